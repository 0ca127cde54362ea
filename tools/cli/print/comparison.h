/* comparison.h: a comparison on standard output, for people or as JSON. */
#ifndef FB_COMPARISON_H
#define FB_COMPARISON_H

#include "sim/compare/compare.h"

void print_comparison(const fb_comparison *comparison);
void print_comparison_json(const fb_comparison *comparison);

#endif
