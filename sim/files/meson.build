sources += files(
  'builtin.c',
  'checkpoint.c',
  'comparison_file.c',
  'document.c',
  'h5.c',
  'h5_read.c',
  'h5_table.c',
  'journal.c',
  'output.c',
  'points.c',
  'points_read.c',
  'result.c',
  'seal.c',
  'snapshot.c',
  'stored.c',
  'study_file.c',
  'temporary.c',
)

# With SUNDIALS installed, Debian's plain `hdf5` is the MPI build.
packages += {
  'HDF5': {
    'shared': dependency('hdf5-serial', 'hdf5', version: '>=1.10.7'),
    'archives': ['hdf5_serial', 'sz', 'aec', 'z'],
    'function': 'H5Fcreate',
  },
}
