/**
# Meeting a tolerance

An engine's answer stands if the sum of three errors is within the tolerance: the intervals'
truncation, their round-off, and the misfit of data that vary in time, each as the system magnifies
it. If not, we mend the part that was too large, or turn to the other engine, or refuse.
*/
#include "exact/choice.h"

#include <stdlib.h>

static symfd_status measure_response(struct exact *x, const struct march *m)
{
    double *const u = malloc(x->stepper.job.system->grid.size * sizeof *u);
    const symfd_status status = u ? symfd_response_measure(*m, &x->fit, u, &x->response)
                                  : symfd_fail_plainly(x->stepper.job.message, SYMFD_NO_MEMORY);
    free(u);
    return status;
}

/**
## One engine's attempts

Between attempts we do all that may help: measure what was only bounded, and ask for less truncation
or a closer fit. A driven $u$ may also have been larger between the ends of a few long intervals, so
we cut those in parts. And the misfit is overrated if it was measured before the envelopes were known.
*/
static symfd_status mend(struct exact *x, struct march *m, double allowed, size_t *parts, double *u,
                         bool *mended)
{
    const double truncation = m->magnification.factor * m->error.truncation;
    *mended = true;
    if (!x->magnification.measured) {
        symfd_status status = SYMFD_OK;
        while (!status && !m->magnification.measured)
            status = symfd_magnification_measure(m, m->intervals, u);
        const struct magnification bound = x->magnification,
                                   by = x->magnification = m->magnification;
        if (status || by.factor < bound.factor || by.rate < bound.rate)
            return status;
    }
    const bool cut = m->driven && m->intervals < 4 && *parts == 1;
    const bool truncated = truncation > ENGINE_SHARE * allowed && m->share > DBL_EPSILON;
    const bool misfits =
        x->misfit.truncation > FIT_SHARE * allowed && x->fit.allowed > FINEST_MISFIT;
    const bool overrated = x->misfit.round_off > FIT_SHARE * allowed && x->fit.widened;
    *mended = cut || truncated || misfits || overrated;
    *parts = cut ? 7 : *parts;
    m->share *= truncated ? allowed / truncation / OVERSHOOT : 1;
    if (!misfits && !overrated)
        return SYMFD_OK;
    if (misfits)
        x->fit.allowed = fmax(FINEST_MISFIT, fmin(x->fit.allowed, x->fit.misfit.worst) * allowed /
                                                 x->misfit.truncation / OVERSHOOT);
    const symfd_status status = symfd_windows_refine(&x->fit);
    for (size_t e = 0; status && e < ENGINES; e++) /* the windows no longer cover the run */
        x->failed[e] = true;
    return status;
}

static symfd_status attempt(struct exact *x, size_t e, struct goal goal, struct answer *answer)
{
    struct march *const m = &x->march[e];
    size_t parts = 1;
    m->share = ENGINE_SHARE * goal.tolerance;
    m->driven = is_driven(x->stepper.job.system);
    for (int k = 1;; k++) {
        symfd_status status = symfd_exact_march(x, m, goal, parts, NULL, answer->u);
        if (status)
            return status;
        const double allowed = goal.tolerance * fmax(m->scale, DBL_MIN);
        x->misfit = symfd_misfit_error(m, &x->fit, x->response, false);
        if (total(x->misfit) > fmax(allowed - engine_error(m), FIT_SHARE * allowed) &&
            isinf(x->response) && (status = measure_response(x, m)))
            return status;
        x->misfit = symfd_misfit_error(m, &x->fit, x->response, false);
        answer->scale = fmax(m->scale, DBL_MIN);
        answer->error = (engine_error(m) + total(x->misfit)) / answer->scale;
        if (answer->error <= goal.tolerance)
            return SYMFD_OK;
        bool mended = k < ATTEMPTS;
        const size_t windows = x->fit.windows;
        if (mended && (status = mend(x, m, allowed, &parts, answer->u, &mended)))
            return status;
        if (!mended)
            return symfd_round_off_holds(&x->stepper.job,
                                         total(x->misfit) > engine_error(m)
                                             ? "the fit of the data in time"
                                             : "the exact solution",
                                         answer->error);
        if (x->fit.windows > windows)
            x->meter.budget =
                fmax(x->meter.budget,
                     fmin(x->stepper.job.settings->work_limit,
                          4 * x->meter.work * (double)x->fit.windows / (double)windows));
    }
}

/**
## Both engines

If both engines fail, the cause that we give is that of the first. An engine that finds no memory
leaves the run to the other too. One that was stopped short of the work limit, only because the other
seemed cheaper, gets its turn again if the other fails.
*/
static bool leaves_it_to_the_other(symfd_status status)
{
    return status == SYMFD_OUT_OF_REACH || status == SYMFD_NO_MEMORY;
}

/* The stops may show more of the data. The work limit grows by as much as that adds. */
static symfd_status heed_stops(struct exact *x, struct goal goal, double *limit)
{
    double before[ENGINES], after[ENGINES];
    const size_t e = symfd_exact_choose(x, ENGINE_SHARE * goal.tolerance, 0, before);
    x->fit.goal = goal;
    if (!goal.stops || !x->stepper.job.system->timed || goal.time == 0 || before[e] > *limit)
        return SYMFD_OK;
    const symfd_status status = symfd_windows_refine(&x->fit);
    if (status)
        return status;
    symfd_exact_choose(x, ENGINE_SHARE * goal.tolerance, 0, after);
    *limit = fmax(*limit, after[e] + (*limit - before[e]));
    return SYMFD_OK;
}

symfd_status symfd_exact_solve(struct exact *x, struct goal goal, struct answer *answer)
{
    double limit = x->stepper.job.settings->work_limit, cost[ENGINES];
    x->time = fmin(goal.time, symfd_settling_time(x->stepper.job.system));
    symfd_status status =
        symfd_exact_windows(x, (struct goal){goal.u, goal.start, goal.time, goal.tolerance}, 1);
    if (status || (status = heed_stops(x, goal, &limit)))
        return status;
    size_t e = symfd_exact_choose(x, ENGINE_SHARE * goal.tolerance, 0, cost);
    symfd_status first = cost[e] > limit ? symfd_too_much_work(&x->stepper.job, cost[e]) : SYMFD_OK;
    struct message cause = *x->stepper.job.message;
    for (bool deferred = false; cost[e] <= limit;
         e = symfd_exact_choose(x, ENGINE_SHARE * goal.tolerance, 0, cost)) {
        symfd_exact_budget(x, e, cost, limit);
        status = attempt(x, e, goal, answer);
        answer->engine = x->march[e].engine->name;
        answer->undersampled = x->fit.undersampled;
        if (!leaves_it_to_the_other(status))
            return status ? status : symfd_exact_finish(x, goal, answer->u);
        if (!first || deferred) {
            first = status;
            cause = *x->stepper.job.message;
        }
        const bool fitted = !x->failed[e]; /* windows that cannot be refined fail both engines */
        x->failed[!e] = x->failed[!e] && !(deferred && fitted);
        x->failed[e] = true;
        deferred =
            x->meter.budget < limit && x->stepper.job.message->advice & SYMFD_RAISE_WORK_LIMIT;
        release_room(&x->march[e]);
    }
    *x->stepper.job.message = cause;
    return first;
}

/**
## The earlier times

These come from a second march, once the first has settled whether there is an answer, and its
scale. So they cannot change it. The other engine may be cheaper for them, and serves for as long as it meets the
tolerance. If they miss the tolerance, the estimate is all that the caller has,
and we give it a margin.
*/
symfd_status symfd_exact_record(struct exact *x, struct goal goal, struct answer *answer,
                                symfd_observer *observer, void *context)
{
    double *const u = malloc(x->stepper.job.system->grid.size * sizeof *u);
    if (!u)
        return symfd_fail_plainly(x->stepper.job.message, SYMFD_NO_MEMORY);
    const size_t first = answer->engine == x->march[1].engine->name;
    struct audience audience = {observer, context, 0};
    double cost[ENGINES];
    size_t e = symfd_exact_choose(x, x->march[first].share, goal.stops, cost);
    symfd_status status = SYMFD_OK;
    goal.scale = answer->scale;
    for (;; e = first) {
        struct march *const m = &x->march[e];
        m->share = fmin(x->march[first].share,
                        ENGINE_SHARE * (goal.tolerance - total(x->misfit) / goal.scale));
        m->driven = x->march[first].driven;
        x->meter = (struct meter){x->stepper.job, 0, e == first ? INFINITY : cost[first], cost[e]};
        audience.most = e == first ? INFINITY : goal.tolerance * goal.scale - total(x->misfit);
        status = symfd_exact_march(x, m, goal, 1, &audience, u);
        if (e == first || !leaves_it_to_the_other(status))
            break;
    }
    const double misfit = total(symfd_misfit_error(&x->march[e], &x->fit, x->response, true)),
                 error = (audience.worst + misfit) / x->march[e].scale;
    if (!status)
        answer->error =
            fmax(answer->error, error > goal.tolerance ? ROUND_OFF_SAFETY * error : error);
    free(u);
    return status;
}
