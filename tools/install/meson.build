# What is installed beside the program. Both the page and the completion come from its own --help.
man_page = []
if meson.can_run_host_binaries()
  man_page = custom_target(
    output: 'fluxbridge.1',
    command: [find_program('man_page.py'), fluxbridge, '@OUTPUT@'],
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
endif
install_data(
  'completion.bash',
  rename: 'fluxbridge',
  install_dir: get_option('datadir') / 'bash-completion/completions',
)

manual = get_option('datadir') / 'doc/fluxbridge'
install_data('../../README.md', install_dir: manual)
install_subdir('../../docs', install_dir: manual)
