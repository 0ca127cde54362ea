# These take the shared libraries, as libfluxbridge does: archives in the same program would stand
# in for parts of them.
runner = executable(
  'test-interface',
  'test_calls.c',
  'test_host.c',
  'test_machine.c',
  c_args: programs,
  objects: support.extract_all_objects(recursive: false),
  dependencies: [library_dep, core_shared_dep, check],
  override_options: lenient,
)
test('interface', runner, depends: fluxbridge, timeout: 600)

test(
  'installed',
  find_program('installed'),
  env: {
    'BUILD': meson.project_build_root(),
    'SOURCE': meson.project_source_root(),
    'PREFIX': get_option('prefix'),
    'LIBDIR': get_option('libdir'),
    'VERSION': meson.project_version(),
    'COMPILER': ' '.join(cc.cmd_array()),
    'SANITIZE': get_option('b_sanitize'),
  },
  depends: [fluxbridge, library, mpi_twin, man_page],
  timeout: 600,
)
