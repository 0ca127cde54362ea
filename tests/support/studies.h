/* studies.h: quick studies of a lumped motor with saliency. */
#ifndef FB_TEST_STUDIES_H
#define FB_TEST_STUDIES_H

#define SALIENT_SCENARIO                                                                           \
    "scenario:\n"                                                                                  \
    "  machine: {kind: lumped, poles: 8, flux_linkage: 0.1 Wb, resistance: 0.5,\n"                 \
    "    inductance: {d: 3 mH, q: 7 mH}}\n"                                                        \
    "  speed: 1000 rpm\n"                                                                          \
    "  drive: {kind: current, current: 5 A}\n"

#define SALIENT_MOTOR                                                                              \
    SALIENT_SCENARIO "vary: {drive.current: [2 A, 40 A], drive.advance: [0 deg, 80 deg]}\n"

#define MOST_TORQUE SALIENT_MOTOR "maximise: torque\nsubject_to: [copper_loss <= 300 W]\n"

#endif
