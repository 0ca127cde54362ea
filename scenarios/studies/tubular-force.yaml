# Section IV of the paper behind the machine tubular: an outer radius of 50 mm, and a rise of 100 K
# at 20 W/m²K on the outer surface. Its steel is linear here, so the teeth, the yoke and the tube
# keep their proportions to the pole's flux, and with them their flux densities.
description: The tubular machine with the greatest force density under its thermal limit
scenario:
  machine:
    base: tubular
    stator: {steel: {permeability: 2000}}
    tube: {steel: {permeability: 2000}}
    winding: {temperature: 140 degC}
  speed: 6 m/s
  drive: {kind: current, current: 4.35 A}
unset: [machine.winding.resistance]
vary:
  machine.bore_radius: [18 mm, 35 mm]
  machine.pole_pitch: [6 mm, 20 mm]
  machine.magnet.arc: [0.3, 0.9]
derive:
  machine.stator.tooth_width: 0.533 * machine.pole_pitch
  machine.stator.yoke_thickness: 0.3 * machine.pole_pitch * machine.bore_radius / 25.5 mm
  machine.tube.thickness: 0.3 * machine.pole_pitch
  machine.winding.thickness:
    50 mm - machine.bore_radius - machine.stator.tip_thickness - machine.stator.yoke_thickness
solve:
  drive.current: copper_loss = 20 * 100 * 2 * pi * 50 mm * machine.poles * machine.pole_pitch
maximise: force_density
