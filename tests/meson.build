check = dependency('check', required: false)
if not check.found()
  subdir_done()
endif

lenient = ['warning_level=1', 'werror=false']
programs = ['-DFB_PROGRAM="@0@"'.format(fluxbridge.full_path())]
programs += '-DFB_SOURCE="@0@"'.format(meson.project_source_root())
if mpi.found()
  programs += '-DFB_MPI_PROGRAM="@0@"'.format(mpi_twin.full_path())
endif
support = static_library(
  'test-support',
  'support/main.c',
  'support/program.c',
  'support/scratch.c',
  'support/simulate.c',
  'support/stored.c',
  c_args: programs,
  dependencies: [core_dep, check],
  override_options: lenient,
)

subdir('interface')

# One program for each room: its files register their own tests (support/test.h).
foreach room, room_sources : {
  'base': files(
    'base/test_arena.c',
    'base/test_dense.c',
    'base/test_formula.c',
    'base/test_keys.c',
    'base/test_quantity.c',
    'base/test_text.c',
    'base/test_tree.c',
  ),
  'solver': files(
    'solver/bench.c',
    'solver/test_curve.c',
    'solver/test_field.c',
    'solver/test_gap.c',
    'solver/test_kernels.c',
    'solver/test_spaces.c',
  ),
  'models': files(
    'models/test_analytic.c',
    'models/test_axial.c',
    'models/test_curve_file.c',
    'models/test_gmsh.c',
    'models/test_layers.c',
    'models/test_parts.c',
    'models/test_radial.c',
    'models/test_section.c',
    'models/test_slotted_motor.c',
    'models/test_table.c',
    'models/test_winding.c',
    'support/layers.c',
    'support/rings.c',
  ),
  'circuits': files(
    'circuits/test_aim.c',
    'circuits/test_spice.c',
  ),
  'sim': files(
    'sim/random_cases.c',
    'sim/test_compare.c',
    'sim/test_control.c',
    'sim/test_cooling.c',
    'sim/test_design.c',
    'sim/test_document.c',
    'sim/test_drive.c',
    'sim/test_events.c',
    'sim/test_forces.c',
    'sim/test_generator.c',
    'sim/test_inner_faults.c',
    'sim/test_linear.c',
    'sim/test_methods.c',
    'sim/test_netlist.c',
    'sim/test_phasor.c',
    'sim/test_properties.c',
    'sim/test_rectifier.c',
    'sim/test_result.c',
    'sim/test_rotor_loss.c',
    'sim/test_shaft.c',
    'sim/test_sizing.c',
    'sim/test_stator_losses.c',
    'sim/test_tabulated.c',
    'sim/test_trail.c',
    'sim/test_tubular.c',
    'sim/test_wound_core.c',
  ),
  'manual': files(
    'manual/pages.c',
    'manual/test_examples.c',
    'manual/test_includes.c',
    'manual/test_links.c',
    'manual/test_reference.c',
  ),
  'scope-binary': files(
    'scope/binary/samples.c',
    'scope/binary/test_comtrade.c',
    'scope/binary/test_damage.c',
    'scope/binary/test_scopes.c',
  ),
  'faults': files(
    'faults/kept.c',
    'faults/test_format_1.c',
    'faults/test_reading.c',
    'faults/test_writing.c',
  ),
  'fuzz': files('fuzz/targets.c', 'fuzz/test_cases.c'),
  'threads': files('threads/test_races.c'),
  'tools': files(
    '../tools/cli/print/digits.c',
    'tools/scope/test_table.c',
    'tools/test_batch.c',
    'tools/test_commands.c',
    'tools/test_compare.c',
    'tools/test_export.c',
    'tools/test_export_machine.c',
    'tools/test_limits.c',
    'tools/test_machine.c',
    'tools/test_optimise.c',
    'tools/test_page.c',
    'tools/test_pictures.c',
    'tools/test_run.c',
    'tools/test_saved_files.c',
    'tools/test_size.c',
    'tools/test_study_report.c',
    'tools/test_sweep.c',
  ),
}
  runner = executable(
    'test-' + room,
    room_sources,
    c_args: programs,
    link_with: support,
    dependencies: [scope_dep, report_dep, check],
    override_options: lenient,
  )
  # Only the thread sanitizer sees a race.
  if room != 'threads' or get_option('b_sanitize') == 'thread'
    test(room, runner, depends: fluxbridge, timeout: 600)
  endif
endforeach

# For tools/fuzz, whose folder is set up for clang.
executable(
  'fuzz',
  files('fuzz/entry.c', 'fuzz/targets.c'),
  link_args: '-fsanitize=fuzzer',
  dependencies: scope_dep,
  override_options: lenient,
  build_by_default: false,
)
