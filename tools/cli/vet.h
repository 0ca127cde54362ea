/* vet.h: keeps a damaged result from bringing the program down.
 *
 * HDF5 trusts what it reads: wrong bytes can crash it, hang it, or make it take all memory. A seal
 * shows that a file is whole. One that has none is first read by a process that can be lost. */
#ifndef FB_CLI_VET_H
#define FB_CLI_VET_H

#include "base/error.h"

/* Call it before any thread starts. It passes what is no HDF5 file. */
fb_status vet_result(const char *path, fb_error *err);

#endif
