/* forces.h: what pulls on an axial machine's discs and stator, and how fast any rotor's rim is. */
#ifndef FB_FORCES_H
#define FB_FORCES_H

#include "models/analysis/analysis.h"

fb_status fb_find_forces(fb_inquiry *inquiry, fb_error *err);

#endif
