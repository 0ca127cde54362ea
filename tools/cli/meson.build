program_sources = files(
  'batch.c',
  'commands/capture.c',
  'commands/compare.c',
  'commands/core.c',
  'commands/export.c',
  'commands/library.c',
  'commands/machine.c',
  'commands/optimise.c',
  'commands/report.c',
  'commands/run.c',
  'commands/size.c',
  'commands/sweep.c',
  'heap.c',
  'job.c',
  'main.c',
  'options.c',
  'print/comparison.c',
  'print/digits.c',
  'print/figures.c',
  'print/json.c',
  'print/optimum.c',
  'print/points.c',
  'team.c',
  'traces.c',
  'vet.c',
  'watch.c',
)
program = static_library(
  'fluxbridge-program',
  program_sources + export_sources,
  c_args: strict + compact,
  dependencies: [scope_dep, report_dep],
)
program_dep = declare_dependency(link_whole: program, dependencies: [scope_dep, report_dep])

# Under mpirun or srun the program hands over to a twin that is linked with MPI (ranks.h).
libexec = get_option('libexecdir') / 'fluxbridge'
mpi = dependency('ompi-c', required: get_option('mpi'))
mpi_twin = []
if mpi.found()
  mpi_twin = executable(
    'fluxbridge-mpi',
    'ranks_mpi.c',
    c_args: strict,
    dependencies: [program_dep, mpi.as_system()],
    install: true,
    install_dir: libexec,
  )
endif
launch_sources = files('ranks_launch.c')
launch_sources += configure_file(
  output: 'places.h',
  configuration: {'FB_LIBEXEC': '"@0@"'.format(libexec)},
)
