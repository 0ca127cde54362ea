/* kept.h: the files of tests/format-1, which no test may change. */
#ifndef FB_TEST_KEPT_H
#define FB_TEST_KEPT_H

#include <stddef.h>

#define KEPT(name) FB_SOURCE "/tests/format-1/" name

/* What made sweep.h5. */
#define KEPT_SWEEP                                                                                 \
    "sweep", "rectifier", "--set", "machine=afpm-300kw-lumped", "--vary",                          \
        "load.resistance=1,2,-1", "--vary", "speed=700rpm,1400rpm"

#define KEPT_CAPTURE KEPT("capture.csv"), "--map", "CH1=current.a", "--probe", "CH1=100"

typedef struct content {
    unsigned char *bytes;
    size_t size;
} content;

content content_of(const char *path);
void save_content(content saved, const char *path);

#endif
