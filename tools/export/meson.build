export_sources = files('csv.c', 'export.c', 'flux_map.c', 'lumped.c', 'spice.c', 'table.c', 'vtk.c')
