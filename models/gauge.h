/* gauge.h: the magnets' flux density along a line of constant y in a field. */
#ifndef FB_MODELS_GAUGE_H
#define FB_MODELS_GAUGE_H

#include "solver/field.h"

/* The odd orders 1, 3, 5 and so on. */
enum { FB_GAUGE_ORDERS = 16 };

/* The peak of each order of B along y, at position 0 and without current. The line lies in a
 * gap, or in a body whose elements stand in rows. */
fb_status fb_gauge_flux_density(const fb_field *field, double pole_pitch, double y,
                                double peaks[FB_GAUGE_ORDERS], fb_error *err);

#endif
