#include "sim/engine/integrator.h"

#include "base/dense.h"
#include "sim/engine/vectors.h"

#include <ida/ida.h>
#include <math.h>
#include <stdlib.h>

enum { MOST_CORRECTIONS = 6, MOST_REJECTIONS = 40, RETRY = SUN_NLS_CONV_RECVR };

/* IDA would only ever double its step, to spare Jacobians that cost nothing here. After a
 * switching, its error estimate often allows more than that. */
static const double LEAST_GROWTH = 1.5, MOST_GROWTH = 4.0;

struct fb_integrator {
    fb_dae dae;
    int size;
    double stop, reached;
    SUNContext context;
    void *ida;
    SUNNonlinearSolver corrector;
    SUNNonlinSolSysFn residual_of_correction;
    N_Vector y, rate, correction;
    fb_status status; /* of the latest residual */
    fb_error *err;
};

static int residual(double time, N_Vector y, N_Vector rate, N_Vector result, void *data)
{
    fb_integrator *self = data;
    self->status = self->dae.residual(self->dae.context, time, NV_DATA_S(y), NV_DATA_S(rate),
                                      NV_DATA_S(result), self->err);
    return self->status == FB_OK ? 0 : 1;
}

static int weights(N_Vector y, N_Vector weight, void *data)
{
    const fb_integrator *self = data;
    double *of_unknown = NV_DATA_S(weight);
    self->dae.tolerances(self->dae.context, NV_DATA_S(y), of_unknown);
    for (int k = 0; k < self->size; k++)
        of_unknown[k] = 1.0 / of_unknown[k];
    return 0;
}

/* Newton's method in place of IDA's own, which would spend a second residual, and so a second field
 * solution, on each step only to learn that the exact tangent had been enough. */
static int correct(SUNNonlinearSolver solver, N_Vector predicted, N_Vector total, N_Vector weight,
                   double tolerance, int wants_jacobian, void *ida)
{
    (void)predicted, (void)wants_jacobian;
    fb_integrator *self = solver->content;
    double gain;
    IDAGetCurrentCj(ida, &gain);
    for (int k = 0; k < MOST_CORRECTIONS; k++) {
        if (self->residual_of_correction(total, self->correction, ida) != 0)
            return RETRY;
        const bool enough = self->dae.correct(self->dae.context, gain, NV_DATA_S(self->correction));
        fb_add_scaled(self->size, 1.0, NV_DATA_S(self->correction), NV_DATA_S(total));
        if (!isfinite(fb_dot(self->size, NV_DATA_S(total), NV_DATA_S(weight))))
            return RETRY;
        if (enough || N_VWrmsNorm(self->correction, weight) < tolerance)
            return 0;
    }
    return RETRY;
}

static SUNNonlinearSolver_Type corrector_type(SUNNonlinearSolver solver)
{
    (void)solver;
    return SUNNONLINEARSOLVER_ROOTFIND;
}

static int take_residual(SUNNonlinearSolver solver, SUNNonlinSolSysFn function)
{
    fb_integrator *self = solver->content;
    self->residual_of_correction = function;
    return 0;
}

static bool open_quiet_context(fb_integrator *self)
{
#if SUNDIALS_VERSION_MAJOR >= 7
    if (SUNContext_Create(SUN_COMM_NULL, &self->context) != 0)
        return false;
    SUNContext_ClearErrHandlers(self->context);
    self->ida = IDACreate(self->context);
    return self->ida;
#else
    if (SUNContext_Create(NULL, &self->context) != 0)
        return false;
    self->ida = IDACreate(self->context);
    return self->ida && IDASetErrFile(self->ida, NULL) == 0;
#endif
}

static bool assemble(fb_integrator *self)
{
    if (!open_quiet_context(self))
        return false;
    self->y = fb_vector_new(self->size, self->context);
    self->rate = fb_vector_new(self->size, self->context);
    self->correction = fb_vector_new(self->size, self->context);
    self->corrector = SUNNonlinSolNewEmpty(self->context);
    if (!self->y || !self->rate || !self->correction || !self->corrector)
        return false;
    self->corrector->content = self;
    self->corrector->ops->gettype = corrector_type;
    self->corrector->ops->setsysfn = take_residual;
    self->corrector->ops->solve = correct;
    N_VConst(0.0, self->y);
    IDASetEtaFixedStepBounds(self->ida, 1.0, LEAST_GROWTH);
    IDASetEtaMax(self->ida, MOST_GROWTH);
    return IDAInit(self->ida, residual, 0.0, self->y, self->y) == 0 &&
           IDASetUserData(self->ida, self) == 0 && IDAWFtolerances(self->ida, weights) == 0 &&
           IDASetNonlinearSolver(self->ida, self->corrector) == 0 &&
           IDASetMaxErrTestFails(self->ida, MOST_REJECTIONS) == 0;
}

fb_status fb_integrator_create(const fb_dae *dae, int size, fb_integrator **integrator,
                               fb_error *err)
{
    fb_integrator *self = malloc(sizeof *self);
    if (self)
        *self = (fb_integrator){.dae = *dae, .size = size};
    if (!self || !assemble(self)) {
        fb_integrator_free(self);
        return fb_fail(err, FB_FAILED, "out of memory");
    }
    *integrator = self;
    return FB_OK;
}

void fb_integrator_free(fb_integrator *integrator)
{
    if (!integrator)
        return;
    IDAFree(&integrator->ida);
    SUNNonlinSolFreeEmpty(integrator->corrector);
    N_VDestroy(integrator->y);
    N_VDestroy(integrator->rate);
    N_VDestroy(integrator->correction);
    if (integrator->context)
        SUNContext_Free(&integrator->context);
    free(integrator);
}

void fb_integrator_start(fb_integrator *integrator, const double *y, const double *rate,
                         double first_step, double stop)
{
    fb_copy(integrator->size, y, NV_DATA_S(integrator->y));
    fb_copy(integrator->size, rate, NV_DATA_S(integrator->rate));
    integrator->stop = stop;
    IDAReInit(integrator->ida, 0.0, integrator->y, integrator->rate);
    IDASetInitStep(integrator->ida, first_step);
    IDASetStopTime(integrator->ida, stop);
}

fb_status fb_integrator_step(fb_integrator *integrator, double longest, double *time,
                             fb_step_end *end, fb_error *err)
{
    integrator->err = err;
    integrator->status = FB_OK;
    IDASetMaxStep(integrator->ida, longest);
    double reached;
    const int flag = IDASolve(integrator->ida, integrator->stop, &reached, integrator->y,
                              integrator->rate, IDA_ONE_STEP);
    if (flag < 0 || !(reached > *time)) {
        integrator->reached = NAN;
        *end = FB_STEP_STUCK;
        return integrator->status;
    }
    *time = integrator->reached = reached;
    *end = reached >= integrator->stop ? FB_STEP_STOP : FB_STEP_TAKEN;
    return FB_OK;
}

const double *fb_integrator_at(fb_integrator *integrator, double time)
{
    if (time == integrator->reached)
        return NV_DATA_S(integrator->y);
    IDAGetDky(integrator->ida, time, 0, integrator->correction);
    return NV_DATA_S(integrator->correction);
}
