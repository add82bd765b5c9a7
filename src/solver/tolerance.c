/* Choosing the steps for a tolerance: run with n, 2n, 4n, ... steps until three runs converge. */
#include "solver/solver.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SAFETY 1.5 /* the estimate must be this far below the tolerance */

struct search {
    double time, tolerance;
    double steps, expected; /* of the latest run, and our guess for the last */
    double before, latest;  /* differences between successive runs, over max |u|; or NaN */
    double estimate;
    int stalls, mishaps;
};

static symfd_status too_long(symfd_solver *s, const struct search *q, double steps)
{
    return symfd_fail(s, SYMFD_OUT_OF_REACH,
                      "the tolerance %g cannot be reached: %s would need %.2g steps or more, which "
                      "is past the work limit of %g points times sweeps",
                      q->tolerance, s->scheme->name, steps, s->work_limit);
}

/* Passes over the runs that would be unstable, or too coarse to compare. */
static symfd_status next_steps(symfd_solver *s, struct search *q, const double *u)
{
    for (;;) {
        q->steps *= 2;
        if (q->steps * symfd_run_cost(s) > s->work_limit)
            return too_long(s, q, q->steps);
        const symfd_status status = symfd_stability_judge(s, q->time / q->steps, q->steps);
        if (!status && symfd_accuracy_can_compare(s, u, q->time, q->steps, q->tolerance * s->scale))
            return SYMFD_OK;
        if (status && status != SYMFD_UNSTABLE && status != SYMFD_UNDEFINED)
            return status;
        q->latest = NAN;
    }
}

/* If each doubling divides the error by `rate`, the error left is latest / (rate - 1). The rate is
   the one observed, since walls and rough data hold the nominal order back, and is never credited
   with more than order 2. A difference that fell faster than the order allows may be luck. */
static bool converged(struct search *q, int order)
{
    const double rate = fmin(q->before / q->latest, order == 1 ? 2 : 4);
    if (isnan(q->before) || isnan(q->latest))
        return false;
    if (q->latest > 0 && rate >= 1.5) {
        q->estimate = fmax(q->latest, ldexp(q->before, -order)) / (rate - 1);
        return SAFETY * q->estimate <= q->tolerance;
    }
    q->estimate = fmax(q->before, q->latest); /* round-off, if it is small */
    return 4 * q->estimate <= q->tolerance;
}

/* Gives up as soon as round-off has taken over, or the trend leads past the work limit. */
static symfd_status look_ahead(symfd_solver *s, struct search *q)
{
    const int order = s->scheme->order;
    const double rate = q->before / q->latest, nominal = pow(2, order);
    const double noise = 1e3 * DBL_EPSILON * q->steps * (double)symfd_scheme_sweeps(s->scheme);
    q->stalls = rate < 1.5 && q->latest < noise ? q->stalls + 1 : 0;
    if (q->stalls == 2)
        return symfd_fail(s, SYMFD_OUT_OF_REACH,
                          "the tolerance %g cannot be reached: round-off holds %s near %.1g",
                          q->tolerance, s->scheme->name, q->estimate);
    if (!(rate > 0.8 * nominal && rate < 1.25 * nominal))
        return SYMFD_OK;
    q->expected = q->steps * pow(SAFETY * q->estimate / q->tolerance, 1.0 / order);
    return q->expected * symfd_run_cost(s) > s->work_limit ? too_long(s, q, q->expected) : SYMFD_OK;
}

/* Moves `trial` into `best`, and returns their largest difference. */
static double replace(size_t n, double *best, const double *trial)
{
    double most = 0;
    for (size_t i = 0; i < n; i++) {
        const double difference = fabs(trial[i] - best[i]);
        most = difference > most ? difference : most;
        best[i] = trial[i];
    }
    return most;
}

static symfd_status search(symfd_solver *s, struct search *q, const double *u, double *best)
{
    double *const trial = best + s->size, previous = 0; /* the steps of the run in `best` */
    symfd_status status = SYMFD_OK;
    while (!status) {
        memcpy(trial, u, s->size * sizeof *u);
        status = symfd_solver_start(s, trial);
        if (!status)
            status = next_steps(s, q, trial);
        if (status)
            break;
        status = symfd_run_steps(s, trial, q->time, (size_t)q->steps, fmax(q->expected, q->steps));
        /* Shorter steps may cure a blow-up, and will miss a zero pivot. */
        if ((status == SYMFD_BLEW_UP || status == SYMFD_UNDEFINED) && ++q->mishaps < 4) {
            status = SYMFD_OK;
            continue;
        }
        if (status)
            break;
        const double difference = replace(s->size, best, trial) / fmax(s->scale, DBL_MIN);
        q->before = q->latest;
        q->latest = q->steps == 2 * previous ? difference : NAN;
        previous = q->steps;
        if (converged(q, s->scheme->order))
            break;
        status = look_ahead(s, q);
    }
    return status;
}

symfd_status symfd_solver_solve(symfd_solver *solver, double *u, double time, double tolerance,
                                size_t *steps, double *estimate)
{
    if (!solver || !u)
        return symfd_fail_plainly(solver, SYMFD_INVALID);
    if (!isfinite(time) || !isfinite(tolerance))
        return symfd_fail(solver, SYMFD_NOT_FINITE, "the time and the tolerance must be finite");
    if (time < 0 || tolerance <= 0)
        return symfd_fail(solver, SYMFD_INVALID,
                          "the tolerance must be positive, and the time not negative");
    if (tolerance < 4 * DBL_EPSILON)
        return symfd_fail(solver, SYMFD_OUT_OF_REACH,
                          "the tolerance %g cannot be reached: it is below the round-off of double "
                          "precision",
                          tolerance);
    double *const best = calloc(2 * solver->size, sizeof *best);
    if (!best)
        return symfd_fail_plainly(solver, SYMFD_NO_MEMORY);
    struct search q = {.time = time, .tolerance = tolerance, .steps = 0.5, .latest = NAN};
    symfd_status status = symfd_grid_survey(solver);
    if (!status && !solver->allow_unstable)
        status = symfd_rehearse_grid(solver, time);
    if (!status)
        status = search(solver, &q, u, best);
    if (!status)
        memcpy(u, best, solver->size * sizeof *u);
    if (!status && steps)
        *steps = (size_t)q.steps;
    if (!status && estimate)
        *estimate = q.estimate;
    free(best);
    return status;
}
