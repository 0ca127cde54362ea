project(
  'fluxbridge',
  'c',
  version: '0.2.0',
  license: 'GPL-3.0-or-later',
  meson_version: '>=0.61',
  default_options: [
    'c_std=c11',
    'buildtype=release',
    'warning_level=2',
    'b_ndebug=if-release',
    'libdir=lib',
  ],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_XOPEN_SOURCE=700',
  '-DFB_VERSION="@0@"'.format(meson.project_version()),
  '-fno-math-errno',
  '-fvisibility=hidden',
  language: 'c',
)
root = include_directories('.')

# For the source, not the tests. tools/lint and `tools/test --sanitize` make them errors.
strict = cc.get_supported_arguments(
  '-Wpedantic',
  '-Wconversion',
  '-Wno-sign-conversion',
  '-Wformat=2',
  '-Wimplicit-fallthrough',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wundef',
  '-Wvla',
  '-Wwrite-strings',
)

# Each room adds its own. See "Linking" in docs/architecture.md for `packages`.
sources = []
packages = {}
libraries = [cc.find_library('m'), dependency('threads')]

subdir('base')
subdir('solver')
subdir('models')
field_sources = sources
sources = []
subdir('circuits')
subdir('sim')
subdir('sim/files')
subdir('scenarios')

shared_libraries = libraries
foreach name, package : packages
  shared_libraries += package['shared']
endforeach
headers = []
foreach shared : shared_libraries
  headers += shared.partial_dependency(compile_args: true, includes: true)
endforeach

# Loading the shared libraries would take longer than most runs do, so a package is linked from its
# archives wherever they are all there and make a program.
foreach name, package : packages
  archives = []
  complete = true
  foreach archive_name : package['archives']
    archive = cc.find_library(
      archive_name,
      dirs: package.get('folders', []),
      static: true,
      required: false,
    )
    archives += archive
    complete = complete and archive.found()
  endforeach
  probe = '@1@ char @0@(void); int main(void) { return @0@(); }'.format(
    package['function'],
    package.get('supplied', ''),
  )
  if complete and cc.links(probe, dependencies: archives + libraries, name: 'static ' + name)
    libraries += package['shared'].partial_dependency(compile_args: true, includes: true)
    libraries += archives
  else
    libraries += package['shared']
  endif
endforeach

field = static_library(
  'fluxbridge-field',
  field_sources,
  link_whole: wide_kernels,
  c_args: strict,
  include_directories: root,
  dependencies: headers,
)
# The loops of a circuit are too short to gain from -O3, and smaller code starts sooner.
compact = get_option('optimization') == '3' ? ['-O2'] : []
core = static_library(
  'fluxbridge-core',
  sources,
  link_with: field,
  c_args: strict + compact,
  include_directories: root,
  dependencies: headers,
)
core_dep = declare_dependency(link_with: core, include_directories: root, dependencies: libraries)
core_shared_dep = declare_dependency(
  link_with: core,
  include_directories: root,
  dependencies: shared_libraries,
)

subdir('sim/interface')
subdir('tools/scope')
subdir('tools/report')
subdir('tools/export')

# Declared here, so that it is built as build/fluxbridge.
subdir('tools/cli')
fluxbridge = executable(
  'fluxbridge',
  launch_sources,
  c_args: strict + compact,
  # Relocating the tables of its libraries would add a tenth to the shortest runs.
  link_args: cc.get_supported_link_arguments('-no-pie'),
  dependencies: program_dep,
  link_depends: mpi_twin,
  install: true,
)

subdir('tools/install')
if get_option('tests')
  subdir('tests')
endif
