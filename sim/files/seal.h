/* seal.h: a checksum of a whole HDF5 file, in a few bytes after its end.
 *
 * HDF5 reads past no end of its own, and cuts the file back to that whenever it has had it open for
 * writing. So an edit, as with h5py, takes the seal off, and only damage leaves one that is wrong.
 */
#ifndef FB_SEAL_H
#define FB_SEAL_H

#include <stdbool.h>

/* To a file that HDF5 has closed. False, with errno, if that fails. */
bool fb_seal_add(int file);

/* Reads only the file's end. */
bool fb_seal_is_there(const char *path);

/* Whether there is a seal, and it does not fit the rest of the file. */
bool fb_seal_is_broken(const char *path);

#endif
