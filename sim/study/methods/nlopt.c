/* NLopt's methods. The library is loaded only now, so that no other command waits for it. */
#include "base/dense.h"
#include "base/numbers.h"
#include "sim/study/methods/slope.h"

#include <dlfcn.h>
#include <limits.h>
#include <nlopt.h>

enum { MOST_RESTARTS = 8, CALLS_PER_AXIS = 150, MOST_IMPOSSIBLE = 8 };

/* Its own work goes as the square of its calls. */
enum { DIRECT_CALLS_PER_AXIS = 350 };

/* Wide enough that a run's own error, of about 1e-6, hardly shows in a gradient. */
static const double DIFFERENCE = 1e-3;

static const double MOST_GAIN = 1e3;

/* The score of an impossible design: worse than any near the optimum, but of their order. */
static const double IMPOSSIBLE_OBJECTIVE = 10.0, IMPOSSIBLE_EXCESS = 1.0;

/* The share of the evaluations for a global method; a local one then finishes. */
static const double GLOBAL_SHARE = 0.7;

/* clang-format off */
#define NLOPT_FUNCTIONS(F)                                                                         \
    F(create) F(destroy) F(optimize) F(force_stop) F(srand) F(set_min_objective)                   \
    F(add_inequality_mconstraint) F(set_lower_bounds1) F(set_upper_bounds1) F(set_initial_step1)   \
    F(set_xtol_abs1) F(set_ftol_abs) F(set_maxeval) F(set_population)
/* clang-format on */

typedef struct attempt {
#define DECLARE(name) __typeof__(nlopt_##name) *(name);
    NLOPT_FUNCTIONS(DECLARE)
    nlopt_opt optimiser;
    fb_slope *slope;
    double gain; /* on the objective */
    bool exact;  /* to the second order, at twice the cost */
    long most_impossible;
    fb_status status;
    fb_error *err;
    fb_trial here, ahead[FB_MOST_VARIED], behind[FB_MOST_VARIED];
} attempt;

static fb_status load(attempt *s, fb_error *err)
{
    void *library = dlopen("libnlopt.so.0", RTLD_LAZY);
    library = library ? library : dlopen("libnlopt.so.1", RTLD_LAZY);
    bool complete = library != NULL;
#define LOAD(name) complete = complete && (*(void **)&s->name = dlsym(library, "nlopt_" #name));
    NLOPT_FUNCTIONS(LOAD)
    return complete ? FB_OK
                    : fb_fail(err, FB_FAILED,
                              "this method needs NLopt; install libnlopt0, or use method: powell");
}

static fb_status look_aside(attempt *s, double step, fb_trial *aside)
{
    const int n = s->slope->size;
    for (int k = 0; k < n; k++) {
        aside[k] = s->here;
        aside[k].x[k] = fb_clamp(s->here.x[k] + step, 0.0, 1.0);
    }
    FB_TRY(fb_slope_try(s->slope, n, aside, s->err));
    for (int k = 0; k < n; k++)
        aside[k] = aside[k].possible ? aside[k] : s->here;
    return FB_OK;
}

/* Differences are to one side, unless that is impossible or outside the cube, or they are exact. */
static fb_status look_beside(attempt *s)
{
    FB_TRY(look_aside(s, DIFFERENCE, s->ahead));
    bool both = s->exact;
    for (int k = 0; k < s->slope->size; k++) {
        both |= s->ahead[k].x[k] - s->here.x[k] < DIFFERENCE / 2;
        s->behind[k] = s->here;
    }
    return both ? look_aside(s, -DIFFERENCE, s->behind) : FB_OK;
}

/* The slope remembers, so asking for one point twice costs nothing. False if there is no score. */
static bool look(attempt *s, const double *x, bool with_gradient)
{
    fb_copy(s->slope->size, x, s->here.x);
    if (s->status == FB_OK)
        s->status = fb_slope_try(s->slope, 1, &s->here, s->err);
    if (s->status == FB_OK && with_gradient && s->here.possible)
        s->status = look_beside(s);
    if (s->status != FB_OK || (with_gradient && s->slope->impossible > s->most_impossible))
        s->force_stop(s->optimiser);
    return s->status == FB_OK && s->here.possible;
}

static double rate_of(const attempt *s, int k, double change)
{
    const double run = s->ahead[k].x[k] - s->behind[k].x[k];
    return run > 0.0 ? change / run : 0.0;
}

static double objective(unsigned size, const double *x, double *gradient, void *context)
{
    attempt *s = context;
    const bool known = look(s, x, gradient);
    for (int k = 0; gradient && k < (int)size; k++)
        gradient[k] =
            known ? s->gain * rate_of(s, k, s->ahead[k].objective - s->behind[k].objective) : 0.0;
    return known ? s->gain * s->here.objective
                 : s->gain * s->slope->best.objective + IMPOSSIBLE_OBJECTIVE;
}

static void constraints(unsigned count, double *excess, unsigned size, const double *x,
                        double *gradient, void *context)
{
    attempt *s = context;
    const bool known = look(s, x, gradient);
    for (unsigned c = 0; c < count; c++) {
        excess[c] = known ? s->here.excess[c] : IMPOSSIBLE_EXCESS;
        for (int k = 0; gradient && k < (int)size; k++)
            gradient[c * size + k] =
                known ? rate_of(s, k, s->ahead[k].excess[c] - s->behind[k].excess[c]) : 0.0;
    }
}

/* How NLopt says that it ended does not matter: the slope has the best that it saw. */
static fb_status optimise(fb_slope *slope, nlopt_algorithm algorithm, double calls, bool exact,
                          fb_error *err)
{
    attempt s = {.slope = slope,
                 .gain = 1.0,
                 .exact = exact,
                 .most_impossible = slope->impossible + MOST_IMPOSSIBLE,
                 .err = err};
    FB_TRY(load(&s, err));
    s.optimiser = s.create(algorithm, (unsigned)slope->size);
    if (!s.optimiser)
        return fb_fail(err, FB_FAILED, "out of memory");
    const bool local = algorithm == NLOPT_LN_COBYLA || algorithm == NLOPT_LD_SLSQP;
    s.srand((unsigned long)fb_random_bits(&slope->quest->random));
    s.set_lower_bounds1(s.optimiser, 0.0);
    s.set_upper_bounds1(s.optimiser, 1.0);
    s.set_min_objective(s.optimiser, objective, &s);
    s.add_inequality_mconstraint(s.optimiser, (unsigned)slope->quest->constraint_count, constraints,
                                 &s, NULL);
    s.set_initial_step1(s.optimiser, slope->stride);
    s.set_xtol_abs1(s.optimiser, local ? 1e-5 : 0.0);
    s.set_population(s.optimiser, 10 * ((unsigned)slope->size + 1));
    s.set_maxeval(s.optimiser, (int)fb_max(calls, 1.0));
    double x[FB_MOST_VARIED], least;
    fb_slope_best(slope, x);
    if (algorithm == NLOPT_LD_SLSQP) { /* its first step is as long as the gradient */
        double gradient[FB_MOST_VARIED];
        objective((unsigned)slope->size, x, gradient, &s);
        s.gain = fb_clamp(slope->stride / fb_largest(slope->size, gradient), 1.0, MOST_GAIN);
    }
    s.optimize(s.optimiser, x, &least);
    s.destroy(s.optimiser);
    return s.status;
}

/* A method's model of the slope goes stale, so it starts again for as long as that gains. */
static fb_status persist(fb_slope *slope, nlopt_algorithm algorithm, double calls, fb_error *err)
{
    const long most_impossible =
        algorithm == NLOPT_LD_SLSQP ? slope->impossible + MOST_IMPOSSIBLE : LONG_MAX;
    for (int restart = 0; restart < MOST_RESTARTS && slope->impossible <= most_impossible;
         restart++) {
        const double objective = slope->best.objective;
        const double violation = fb_quest_violation(slope->quest, &slope->best);
        FB_TRY(optimise(slope, algorithm, calls, restart > 0, err));
        if (restart > 0 && slope->best.objective > objective - 1e-6 &&
            fb_quest_violation(slope->quest, &slope->best) > violation - 1e-5)
            break;
    }
    return FB_OK;
}

static fb_status by_cobyla(fb_slope *slope, fb_error *err)
{
    return persist(slope, NLOPT_LN_COBYLA, CALLS_PER_AXIS * slope->size, err);
}

/* The edge of what is possible has no gradient, so a search that keeps meeting it is left to
 * COBYLA.
 */
static fb_status by_slsqp(fb_slope *slope, fb_error *err)
{
    const long before = slope->impossible;
    FB_TRY(persist(slope, NLOPT_LD_SLSQP, 40 + 5 * slope->size, err));
    return slope->impossible - before > MOST_IMPOSSIBLE ? by_cobyla(slope, err) : FB_OK;
}

/* Once the levels are fixed, only the polish is left. */
static fb_status globally(fb_slope *slope, nlopt_algorithm algorithm, double most_calls,
                          fb_error *err)
{
    int corners = 1;
    for (int k = 0; k < slope->size; k++)
        corners += slope->quest->levels[slope->axis[k]] > 0;
    if (slope->size == slope->quest->size)
        FB_TRY(optimise(slope, algorithm,
                        fb_min(GLOBAL_SHARE * (double)slope->quest->left / corners, most_calls),
                        false, err));
    return by_slsqp(slope, err);
}

static fb_status by_isres(fb_slope *slope, fb_error *err)
{
    return globally(slope, NLOPT_GN_ISRES, INT_MAX, err);
}

static fb_status by_direct(fb_slope *slope, fb_error *err)
{
    return globally(slope, NLOPT_GN_ORIG_DIRECT_L, DIRECT_CALLS_PER_AXIS * slope->size, err);
}

fb_status fb_cobyla(fb_quest *quest, const fb_trial *starts, int start_count, fb_error *err)
{
    return fb_descend(quest, by_cobyla, starts, start_count, err);
}

fb_status fb_slsqp(fb_quest *quest, const fb_trial *starts, int start_count, fb_error *err)
{
    return fb_descend(quest, by_slsqp, starts, start_count, err);
}

fb_status fb_isres(fb_quest *quest, const fb_trial *starts, int start_count, fb_error *err)
{
    (void)start_count;
    return fb_descend(quest, by_isres, starts, 1, err);
}

fb_status fb_direct(fb_quest *quest, const fb_trial *starts, int start_count, fb_error *err)
{
    (void)start_count;
    return fb_descend(quest, by_direct, starts, 1, err);
}
