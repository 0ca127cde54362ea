/* waves.h: phasors as waveforms, for the figures and analyses that need more than means. */
#ifndef FB_WAVES_H
#define FB_WAVES_H

#include "sim/measure/logbook.h"
#include "sim/phasor/balance.h"

typedef struct fb_waves {
    const fb_balance *balance;
    fb_series current; /* a channel for each winding, and a last one for line a */
} fb_waves;

fb_status fb_waves_of(const fb_balance *balance, fb_arena *arena, fb_waves *waves, fb_error *err);

fb_range_seen fb_waves_line_current(fb_waves *waves);

/* On the shaft, in a motor's sign. */
fb_range_seen fb_waves_torque(fb_waves *waves);

/* Fills an open logbook with one period. */
void fb_waves_log(const fb_waves *waves, fb_logbook *logbook);

#endif
