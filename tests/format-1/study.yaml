description: The most torque for 300 W of copper loss
scenario:
  machine: {kind: lumped, poles: 8, flux_linkage: 0.1 Wb, resistance: 0.5 ohm,
    inductance: {d: 3 mH, q: 7 mH}}
  speed: 1000 rpm
  drive: {kind: current, current: 5 A}
  run: {samples_per_period: 24}
vary: {drive.current: [2 A, 40 A], drive.advance: [0 deg, 80 deg]}
maximise: torque
subject_to: [copper_loss <= 300 W]
method: random
evaluations: 20
