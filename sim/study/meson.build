sources += files(
  'conditions.c',
  'design.c',
  'front.c',
  'keys.c',
  'methods/nlopt.c',
  'methods/pbil.c',
  'methods/powell.c',
  'methods/quest.c',
  'methods/random.c',
  'methods/slope.c',
  'optimum.c',
  'record.c',
  'rounds.c',
  'search.c',
  'solve.c',
  'study.c',
)

# Only NLopt's header: methods/nlopt.c loads the library when it is needed.
libraries += dependency('nlopt').as_system().partial_dependency(compile_args: true, includes: true)
libraries += cc.find_library('dl', required: false)
