description: An ironless axial generator
kind: axial
poles: 40
inner_diameter: 500 mm
outer_diameter: 720 mm
clearance: 2.75 mm
slices: 1
magnet: {thickness: 10.7 mm, arc: 0.72, remanence: 1.11 T, permeability: 1.05}
disc: {thickness: 17 mm, steel: {permeability: 1000}}
winding: {layout: overlapping, coils: 60, thickness: 15.7 mm, side_width: 12 mm, turns: 51,
  parallel: 20, strands: 12, strand_diameter: 0.42 mm, temperature: 85 degC}
