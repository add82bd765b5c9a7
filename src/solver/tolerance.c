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
        if (!status &&
            symfd_accuracy_can_compare(s, u, q->time, q->steps, q->tolerance * s->scale / 4))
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

/* Elimination loses digits with the distance over which it carries, in every run alike. */
static double elimination_error(const symfd_solver *s, const struct search *q)
{
    double reach = 0;
    for (size_t a = 0; s->factored && a < s->axes; a++)
        reach += fmin((double)s->axis[a].points, sqrt(q->steps * symfd_solver_r(s, a)));
    return DBL_EPSILON / 2 * symfd_total_weight(s->scheme) * reach;
}

static symfd_status round_off(symfd_solver *s, const struct search *q, double level)
{
    return symfd_fail(s, SYMFD_OUT_OF_REACH,
                      "the tolerance %g cannot be reached: round-off holds %s near %.1g",
                      q->tolerance, s->scheme->name, level);
}

/* Gives up as soon as round-off has taken over, or the trend leads past the work limit. */
static symfd_status look_ahead(symfd_solver *s, struct search *q)
{
    const int order = s->scheme->order;
    const double rate = q->before / q->latest, nominal = pow(2, order);
    const double noise = 1e3 * DBL_EPSILON * q->steps * (double)symfd_scheme_sweeps(s->scheme);
    q->stalls = rate < 1.5 && q->latest < noise + 100 * elimination_error(s, q) ? q->stalls + 1 : 0;
    if (q->stalls == 2)
        return round_off(s, q, q->estimate);
    if (!(rate > 0.8 * nominal && rate < 1.25 * nominal))
        return SYMFD_OK;
    q->expected = q->steps * pow(SAFETY * q->estimate / q->tolerance, 1.0 / order);
    const double sweeps = q->expected * (double)symfd_scheme_sweeps(s->scheme);
    const double walk = DBL_EPSILON / 2 * sqrt(sweeps / (double)s->size); /* of the longest wave */
    if (exp2(ceil(log2(q->expected))) * symfd_run_cost(s) > s->work_limit)
        return too_long(s, q, q->expected);
    return walk > q->tolerance ? round_off(s, q, walk) : SYMFD_OK;
}

/* The largest difference between two runs, over max |u| at the start. */
static double difference(const symfd_solver *s, const double *a, const double *b)
{
    double most = 0;
    for (size_t i = 0; i < s->size; i++)
        most = fabs(a[i] - b[i]) > most ? fabs(a[i] - b[i]) : most;
    return most / fmax(s->scale, DBL_MIN);
}

static symfd_status attempt(symfd_solver *s, const struct search *q, const double *u, double *trial)
{
    memcpy(trial, u, s->size * sizeof *u);
    return symfd_run_steps(s, trial, q->time, (size_t)q->steps, fmax(q->expected, q->steps));
}

/* Two faults look alike at every long step, and no gain shows them. A seam can drain the whole ring,
   and axes that do not commute settle on a false balance. So where either can arise, we make the
   run again, with no seam and the axes reversed. If both runs are good, they agree. */
static symfd_status second_opinion(symfd_solver *s, struct search *q, const double *u,
                                   const double *best, double *trial)
{
    struct axis saved[SYMFD_MAX_AXES];
    memcpy(saved, s->axis, sizeof saved);
    bool doubtful = s->axes > 1 && s->diffusivity_field;
    for (struct axis *a = s->axis; a < s->axis + s->axes; a++) {
        const bool seam = a->end[SYMFD_LOW] == SYMFD_PERIODIC && largest(a->velocity_range) != 0;
        const bool held = a->end[SYMFD_LOW] == SYMFD_FIXED || a->end[SYMFD_HIGH] == SYMFD_FIXED;
        doubtful = doubtful || seam || (held && s->axes > 1);
        if (seam)
            a->end[SYMFD_LOW] = a->end[SYMFD_HIGH] = SYMFD_SEAMLESS;
    }
    if (!doubtful)
        return SYMFD_OK;
    s->reversed = true;
    const symfd_status status = attempt(s, q, u, trial);
    s->reversed = false;
    memcpy(s->axis, saved, sizeof saved);
    if (status == SYMFD_STOPPED || status == SYMFD_NO_MEMORY) {
        symfd_unprepare(s);
        return status;
    }
    if (status != SYMFD_UNSUPPORTED) /* as (4.10) is, with a field and no seam */
        q->estimate = status ? INFINITY : fmax(q->estimate, difference(s, best, trial) / SAFETY);
    return symfd_solver_prepare(s, q->time / q->steps, (size_t)q->steps);
}

static symfd_status search(symfd_solver *s, struct search *q, const double *u, double *best)
{
    double *const trial = best + s->size, previous = 0; /* the steps of the run in `best` */
    for (;;) {
        memcpy(trial, u, s->size * sizeof *u);
        symfd_status status = symfd_solver_start(s, trial);
        if (!status)
            status = next_steps(s, q, trial);
        if (!status)
            status = attempt(s, q, u, trial);
        /* Shorter steps may cure a blow-up, and will miss a zero pivot. */
        if ((status == SYMFD_BLEW_UP || status == SYMFD_UNDEFINED) && ++q->mishaps < 4)
            continue;
        if (status)
            return status;
        if (SAFETY * elimination_error(s, q) > q->tolerance)
            return round_off(s, q, SAFETY * elimination_error(s, q));
        q->before = q->latest;
        q->latest = q->steps == 2 * previous ? difference(s, best, trial) : NAN;
        memcpy(best, trial, s->size * sizeof *u);
        previous = q->steps;
        const bool hopeful = converged(q, s->scheme->order);
        status = hopeful ? second_opinion(s, q, u, best, trial) : look_ahead(s, q);
        if (status || (hopeful && SAFETY * q->estimate <= q->tolerance))
            return status;
    }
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
        *estimate = fmax(q.estimate, elimination_error(solver, &q));
    free(best);
    return status;
}
