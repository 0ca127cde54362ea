page_files = custom_target(
  input: files('page/page.css', 'page/chart.js', 'page/pointer.js'),
  output: 'page_files.c',
  command: [find_program('page/embed.py'), '@OUTPUT@', '@INPUT@'],
)

# Only cairo's headers: draw/png.c loads the library when it is needed.
cairo = dependency('cairo').as_system().partial_dependency(compile_args: true, includes: true)
loader = cc.find_library('dl', required: false)

report = static_library(
  'fluxbridge-report',
  'contours.c',
  'draw/picture.c',
  'draw/png.c',
  'draw/svg.c',
  'draw/ticks.c',
  'page/page.c',
  'report.c',
  'sheet.c',
  'subjects/cogging.c',
  'subjects/comparison.c',
  'subjects/flux_linkage.c',
  'subjects/losses.c',
  'subjects/points.c',
  'subjects/reading.c',
  'subjects/section.c',
  'subjects/spectra.c',
  'subjects/study/answer.c',
  'subjects/study/constraints.c',
  'subjects/study/convergence.c',
  'subjects/study/front.c',
  'subjects/study/scatter.c',
  'subjects/study/study.c',
  'subjects/summary.c',
  'subjects/waveforms.c',
  'units.c',
  page_files,
  c_args: strict,
  dependencies: [core_dep, cairo, loader],
)
report_dep = declare_dependency(link_with: report, dependencies: [core_dep, loader])
