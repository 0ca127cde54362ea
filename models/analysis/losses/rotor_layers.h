/* rotor_layers.h: a slice as the uniform layers in which the rotor's eddy currents are solved. */
#ifndef FB_ROTOR_LAYERS_H
#define FB_ROTOR_LAYERS_H

#include "models/anatomy.h"

/* Gives the magnets their sleeve, as a layer of air. A toothed stator that faces one gap becomes
 * smooth ideal steel, with each slot's current as a sheet across its opening. */
fb_status fb_lay_rotor_layers(const fb_anatomy *anatomy, fb_slice *slice, fb_arena *arena,
                              fb_error *err);

#endif
