description: A bridge whose load steps up, and which then loses a diode
machine: machine.yaml
speed: 1400 rpm
cable: {resistance: 2 mohm, inductance: 10 uH}
load:
  kind: rectifier
  resistance: 1.25 ohm
  diode: {drop: 0.8 V, resistance: 1 mohm}
events:
  - {at: 0.5 ms, set: {load.resistance: 1 ohm}}
  - {at: 1.5 ms, open: D1}
run: {until: 2 periods, samples_per_period: 48}
