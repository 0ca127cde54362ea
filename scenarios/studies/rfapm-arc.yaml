description: The magnets' arc that gives the air-cored radial generator its cleanest gap field
scenario:
  machine: rfapm
  speed: 300 rpm
  load: {kind: open}
vary:
  machine.magnet.arc: [0.5, 0.95]
minimise: gap_field_thd
