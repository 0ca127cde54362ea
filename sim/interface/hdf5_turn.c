#include "sim/interface/hdf5_turn.h"

#include <pthread.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

fb_hdf5_turn fb_hdf5_take_turn(void)
{
    pthread_mutex_lock(&lock);
    H5dont_atexit(); /* As in sim/files/h5.c, where it would come too late. */
    fb_hdf5_turn turn = {0};
    H5Eget_auto2(H5E_DEFAULT, &turn.report, &turn.context);
    return turn;
}

void fb_hdf5_end_turn(fb_hdf5_turn turn)
{
    H5Eset_auto2(H5E_DEFAULT, turn.report, turn.context);
    pthread_mutex_unlock(&lock);
}
