# Chapter 4 of the thesis behind flywheel-a: the requirements of its table 4.1 and the materials of
# its table 4.2. The ranges are wider than those of its front.
description: The front of a 30 kW flywheel machine, from 1.5 million random designs
scenario:
  machine:
    base: flywheel-a
    model: analytic
    poles: 12
    magnet: {permeability: 1.05}
    winding: {coils: 18, turns: 5, strands: 55, strand_diameter: 0.5 mm}
  speed: 30000 rpm
  prices: {magnet: 160}            # which its costs imply; its table says 82
  drive: {kind: current, current: 65 A}
  cooling: {air_density: 0}        # a vacuum
vary:
  machine.poles: [4, 20]
  machine.winding.thickness: [6 mm, 15 mm]
  machine.clearance: [1 mm, 2 mm]
  machine.magnet.thickness: [1.8 mm, 7.6 mm]
  machine.length: [60 mm, 200 mm]
  machine.winding.turns: [2, 12]
  machine.winding.strands: [50, 90]
derive:
  machine.winding.coils: 1.5 * machine.poles
  machine.winding.inner_radius:    # the magnets' tips reach 300 m/s at 50,000 rpm
    57.3 mm - machine.magnet.thickness - machine.clearance - machine.winding.thickness
solve:
  drive.current: shaft_power = 30 kW
minimise: [material_cost, active_mass, overall_length]
maximise: efficiency
subject_to:
  - line_voltage_rms <= sqrt(3) * 155 V
  - current_density <= 6 A/mm2
  - magnet_loss <= 1 W
  - fill_factor <= pi / 4          # round wire, packed in squares
method: random
evaluations: 1500000
