program_sources = files(
  'batch.c',
  'capture.c',
  'compare.c',
  'comparison.c',
  'core.c',
  'digits.c',
  'export.c',
  'figures.c',
  'heap.c',
  'job.c',
  'json.c',
  'library.c',
  'machine.c',
  'main.c',
  'optimise.c',
  'optimum.c',
  'options.c',
  'points.c',
  'report.c',
  'run.c',
  'size.c',
  'sweep.c',
  'team.c',
  'traces.c',
  'vet.c',
  'watch.c',
)
program_sources += export_sources

# Under mpirun or srun the program hands over to a twin that is linked with MPI (ranks.h).
libexec = get_option('libexecdir') / 'fluxbridge'
mpi = dependency('ompi-c', required: get_option('mpi'))
mpi_twin = []
if mpi.found()
  mpi_twin = executable(
    'fluxbridge-mpi',
    program_sources + files('ranks_mpi.c'),
    c_args: strict,
    dependencies: [scope_dep, report_dep, mpi.as_system()],
    install: true,
    install_dir: libexec,
  )
endif
program_sources += files('ranks_launch.c')
program_sources += configure_file(
  output: 'places.h',
  configuration: {'FB_LIBEXEC': '"@0@"'.format(libexec)},
)
