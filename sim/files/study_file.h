/* study_file.h: a study's part of a result file, as docs/results.md describes it. */
#ifndef FB_STUDY_FILE_H
#define FB_STUDY_FILE_H

#include "sim/files/result.h"
#include "sim/study/optimum.h"

/* The study itself, what it has found so far, and each evaluation, from the journal. */
fb_status fb_result_put_search(fb_result *result, const fb_rounds *rounds, fb_arena *arena,
                               fb_error *err);

/* The winner, how it meets the constraints, and the front. */
fb_status fb_result_put_optimum(fb_result *result, const fb_optimum *optimum, fb_arena *arena,
                                fb_error *err);

#endif
