# The study least-magnet, with the 300 kW taken from a diode bridge.
description: The 300 kW generator with the least magnet, on its bridge
scenario: rectifier            # a built-in name, a path from this file, or the scenario itself
set: {speed: 2300 rpm, load.resistance: 1.7 ohm}
unset: [machine.winding.resistance, machine.winding.end_inductance]   # so they follow the coils
vary:
  machine.magnet.thickness: [6 mm, 14 mm]
  machine.magnet.arc: [0.5, 0.95]
  machine.inner_diameter: [420 mm, 560 mm]
  machine.clearance: [2.75 mm, 4 mm]   # the least is the prototype's
  machine.winding.turns: [39, 62]      # in place of the stator's thickness
derive:
  machine.winding.thickness: 15.7 mm * machine.winding.turns / 51   # the prototype's fill
solve:
  load.resistance: output_power = 300 kW
minimise: magnet_mass          # or maximise; a list gives the Pareto front
subject_to:
  - current_density <= 11 A/mm2
  - line_voltage_rms <= sqrt(3) * 330 V
  - copper_loss <= 5 kW
margin: 0.3 %                  # kept from each limit, for what a finer mesh would change
