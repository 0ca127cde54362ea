/* demagnetisation.h: how near a run's worst currents bring the magnets to their knee. */
#ifndef FB_DEMAGNETISATION_H
#define FB_DEMAGNETISATION_H

#include "models/analysis/analysis.h"

/* At the magnets' temperature that has been found, or else at the stated one. */
fb_status fb_find_demagnetisation(fb_inquiry *inquiry, fb_error *err);

#endif
