/* digest.h: a checksum against accidents. A change within one word of eight bytes always shows. */
#ifndef FB_DIGEST_H
#define FB_DIGEST_H

#include <stdint.h>
#include <string.h>

static inline uint64_t fb_little_endian(const unsigned char *at)
{
    return (uint64_t)at[0] | (uint64_t)at[1] << 8 | (uint64_t)at[2] << 16 | (uint64_t)at[3] << 24 |
           (uint64_t)at[4] << 32 | (uint64_t)at[5] << 40 | (uint64_t)at[6] << 48 |
           (uint64_t)at[7] << 56;
}

/* FNV-1a, a word at a time. Files on disk hold its results, so it must never change. */
static inline uint64_t fb_digest_word(uint64_t sum, uint64_t word)
{
    sum = (sum ^ word) * 0x100000001b3U;
    return sum ^ sum >> 29;
}

/* Adds bytes to `sum`, as little-endian words. Only the last piece may end within a word. */
static inline uint64_t fb_digest(uint64_t sum, const void *bytes, size_t size)
{
    const unsigned char *at = bytes;
    for (; size >= sizeof sum; size -= sizeof sum, at += sizeof sum)
        sum = fb_digest_word(sum, fb_little_endian(at));
    if (size == 0)
        return sum;
    unsigned char last[sizeof sum] = {0};
    memcpy(last, at, size);
    return fb_digest_word(sum, fb_little_endian(last));
}

#endif
