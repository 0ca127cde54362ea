/* hdf5_turn.h: the use of HDF5 in another's process. Not every build of it is safe for threads, and
 * the caller may want the reports of errors that our own reading and writing turn off. */
#ifndef FB_HDF5_TURN_H
#define FB_HDF5_TURN_H

#include <hdf5.h>

typedef struct fb_hdf5_turn {
    H5E_auto2_t report;
    void *context;
} fb_hdf5_turn;

fb_hdf5_turn fb_hdf5_take_turn(void);
void fb_hdf5_end_turn(fb_hdf5_turn turn);

#endif
