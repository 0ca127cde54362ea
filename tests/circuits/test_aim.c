/* The current that a drive aims for, against a search of the whole d-q plane. */
#include "base/numbers.h"
#include "circuits/drive/aim.h"
#include "tests/support/random.h"
#include "tests/support/test.h"

enum { GRID = 100 };

static bool is_allowed(const fb_limits *limits, fb_dq i, double slack)
{
    const fb_motor *m = limits->motor;
    const double d = m->resistance * i.d - limits->speed * m->inductance.q * i.q;
    const double q = m->resistance * i.q + limits->speed * (m->flux + m->inductance.d * i.d);
    return hypot(d, q) <= slack * limits->voltage && hypot(i.d, i.q) <= slack * limits->current;
}

/* The current limit is always enough to weaken the field to the voltage limit. */
TEST_EACH(no_current_within_the_limits_does_better, 60)
{
    fb_random random = {_i};
    const double ld = random_scale(&random, 2e-3, 8e-3);
    const fb_motor motor = {
        .flux = 0.1,
        .resistance = random_scale(&random, 0.01, 0.5),
        .inductance = {ld, ld * random_scale(&random, 0.7, 3)},
        .angle_per_travel = 4,
    };
    const fb_limits limits = {.motor = &motor,
                              .speed = fb_random_between(&random, -3500, 3500),
                              .current = 30,
                              .voltage = 180};
    const double wanted = fb_random_between(&random, -25, 25);
    const fb_dq aim = fb_aim_at_torque(&limits, wanted);
    const double share = fb_motor_torque(&motor, aim) / wanted;
    ck_assert(is_allowed(&limits, aim, 1 + 1e-9) && share < 1 + 1e-9);
    for (int d = -GRID; d <= GRID; d++)
        for (int q = -GRID; q <= GRID; q++) {
            const fb_dq other = {30.0 * d / GRID, 30.0 * q / GRID};
            const double its_share = fb_motor_torque(&motor, other) / wanted;
            if (its_share < share + 1e-3 || !is_allowed(&limits, other, 1))
                continue;
            ck_assert(share > 1 - 1e-9 && fb_dq_length(other) > fb_dq_length(aim));
        }
}
