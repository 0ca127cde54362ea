/* watch.h: what the user sees of work in progress, and how they stop it. */
#ifndef FB_WATCH_H
#define FB_WATCH_H

#include "sim/observer.h"

/* Call it first of all: it readies the program for closed streams and limits on file size. */
void guard_outputs(void);

/* From here on, Ctrl-C and its kin ask the work to stop, so that it can tidy up. */
void catch_interrupts(void);

/* FB_INTERRUPTED once one has come. */
fb_status check_interrupt(fb_error *err);

/* Dies of the signal that was caught, if any: that is how a shell knows to stop its script too. */
void end_if_interrupted(void);

enum { MOST_SHOWN_EVENTS = 12 };

typedef struct watch {
    fb_observer recorder; /* gets the samples and switchings; may be zeroed */
    const char *waiting;  /* shown while there is no share to show */
    double start, next_draw;
    bool on_terminal, bar_shown;
    int event_count; /* of the scenario's events that have taken effect */
    fb_switching events[MOST_SHOWN_EVENTS];
} watch;

/* An observer that prints notes, draws a progress bar once a run is long, and stops at Ctrl-C. */
fb_observer watch_begin(watch *watching, fb_observer recorder);

/* Wipes the bar. */
void watch_end(watch *watching);

#endif
