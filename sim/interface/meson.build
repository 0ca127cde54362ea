# libfluxbridge. Its interface only ever grows, so its soname stays.
exports = files('exports.map')
library = shared_library(
  'fluxbridge',
  'handle.c',
  'hdf5_turn.c',
  'input.c',
  'outcome.c',
  'results.c',
  'subject.c',
  c_args: strict + compact,
  link_args: '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  link_depends: exports,
  dependencies: core_shared_dep,
  version: meson.project_version(),
  soversion: 0,
  install: true,
)
install_headers('../fluxbridge.h')

# Outside the system's own folders, a program has to remember where the library is.
remember = get_option('prefix') == '/usr' ? [] : ['-Wl,-rpath,${libdir}']
import('pkgconfig').generate(
  name: 'fluxbridge',
  description: 'Simulates a permanent-magnet machine together with its circuit',
  libraries: ['-L${libdir}'] + remember + ['-lfluxbridge'],
)

library_dep = declare_dependency(link_with: library, include_directories: '..')
executable('example', '../../docs/examples/example.c', c_args: strict, dependencies: library_dep)
