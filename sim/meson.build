sources += files(
  'compare/align.c',
  'compare/blocks.c',
  'compare/compare.c',
  'compare/fit.c',
  'compare/leeway.c',
  'compare/prediction.c',
  'compare/signal.c',
  'compare/spectrum.c',
  'compare/verdict.c',
  'datasheet.c',
  'design/blueprint.c',
  'design/design.c',
  'design/draft.c',
  'engine/conserved.c',
  'engine/engine.c',
  'engine/gauge.c',
  'engine/integrator.c',
  'engine/plant.c',
  'engine/roots.c',
  'engine/scales.c',
  'engine/shot.c',
  'engine/steady.c',
  'engine/stretch.c',
  'engine/trail.c',
  'engine/vectors.c',
  'input/control.c',
  'input/drive.c',
  'input/events.c',
  'input/load.c',
  'input/netlist.c',
  'input/scenario.c',
  'input/shaft.c',
  'measure/figures.c',
  'measure/logbook.c',
  'measure/no_load.c',
  'measure/reading.c',
  'measure/recorder.c',
  'measure/sizing.c',
  'measure/tally.c',
  'phasor/balance.c',
  'phasor/obstacle.c',
  'phasor/phasor.c',
  'phasor/waves.c',
  'run.c',
  'summary.c',
  'warm.c',
)
subdir('batch')
subdir('study')

# SUNDIALS has no pkg-config file. From version 7 it has a core library. Debian builds that with MPI,
# so even a serial context is made from MPI_COMM_NULL.
sundials_core = cc.find_library('sundials_core', required: false)
libraries += sundials_core
packages += {
  'IDA': {
    'shared': cc.find_library('sundials_ida'),
    'archives': ['sundials_ida'],
    'function': 'IDASolve',
  },
}
if sundials_core.found()
  libraries += dependency('mpi', language: 'c', required: false).as_system()
endif
