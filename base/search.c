#include "base/search.h"

#include <math.h>
#include <stddef.h>

enum { MOST_SECANTS = 200, PATIENCE = 3, GOLDEN_STEPS = 24 };

/* False position, with the Illinois rule: an end that is kept twice counts half. Where even that
 * crawls, as along a plateau, the interval is halved. */
double fb_search_zero(fb_function *curve, void *context, fb_spot above, fb_spot below)
{
    const double close = 1e-13 * fabs(below.x - above.x);
    const fb_spot *moved_last = NULL;
    int repeats = 0;
    for (int k = 0; k < MOST_SECANTS && below.y < 0.0 && fabs(below.x - above.x) > close; k++) {
        const double share = repeats < PATIENCE ? above.y / (above.y - below.y) : 0.5;
        const double x = above.x + (below.x - above.x) * share;
        if (x == below.x)
            break;
        const fb_spot tried = {x == above.x ? nextafter(x, below.x) : x, 0.0};
        const double y = curve(context, tried.x);
        fb_spot *moved = y > 0.0 ? &above : &below, *kept = y > 0.0 ? &below : &above;
        *moved = (fb_spot){tried.x, y};
        repeats = moved == moved_last ? repeats + 1 : 0;
        if (repeats > 0)
            kept->y /= 2;
        moved_last = moved;
    }
    return below.x;
}

/* Golden sections. */
fb_spot fb_search_least(fb_function *curve, void *context, double from, double to, double enough)
{
    const double section = (3.0 - sqrt(5.0)) / 2;
    fb_spot best = {from + section * (to - from), 0.0};
    best.y = curve(context, best.x);
    for (int k = 0; k < GOLDEN_STEPS && best.y >= enough; k++) {
        /* `best` is always the nearer to `from`. */
        const double x = best.x + section * (to - best.x);
        const double y = curve(context, x);
        if (y < best.y) {
            from = best.x;
            best = (fb_spot){x, y};
        } else {
            to = from;
            from = x;
        }
    }
    return best;
}
