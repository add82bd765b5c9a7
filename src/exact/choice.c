/**
# The exact solution

This is symfd's addition, and not in the paper. Here $\mathbf A$ is the whole matrix of the problem,
with advection and all else. Every scheme approximates $e^{t\mathbf A}u$, and to measure them we
compute that itself. There are two engines.

| Engine | A polynomial in | Its work grows with |
|---|---|---|
| the series | $\mathbf A$ | $\sqrt r$ and $\eta$ |
| Krylov | $(1 - h\mathbf A)^{-1}$ | the phase of the waves that survive |

Each says what a run would cost, and the cheaper runs first: for a tolerance and for steps alike.
*/
#include "exact/choice.h"

#include <stdlib.h>

static const struct engine *const engines[ENGINES] = {&symfd_series_engine, &symfd_krylov_engine};

symfd_status symfd_exact_alloc(struct exact **exact, const struct job *job, double time)
{
    struct exact *const x = *exact = calloc(1, sizeof *x);
    if (!x || !symfd_fit_alloc(&x->fit, job))
        return symfd_fail_plainly(job->message, SYMFD_NO_MEMORY);
    x->stepper.job = *job;
    x->time = time;
    x->magnification = symfd_magnification_bound(job->system, time);
    x->response = INFINITY;
    for (size_t e = 0; e < ENGINES; e++)
        x->march[e] = (struct march){engines[e], NULL, &x->meter, .longest = INFINITY};
    return SYMFD_OK;
}

void symfd_exact_free(struct exact *x)
{
    if (!x)
        return;
    for (size_t e = 0; e < ENGINES; e++)
        release_room(&x->march[e]);
    free(x->fit.room);
    free(x->fit.end);
    free(x->result);
    free(x);
}

/**
## The table of costs

An engine's cost is the sum over the windows. Each stop cuts one more, of the mean length.
*/
static double cost_of(const struct exact *x, size_t e, double share, size_t stops)
{
    const struct fit *const fit = &x->fit;
    const symfd_engine only = x->stepper.job.settings->engine;
    const size_t powers = fit->powers                    ? fit->powers / fit->windows
                          : x->stepper.job.system->timed ? POWERS
                                                         : 1;
    const double stretches = (double)(fit->windows + stops);
    double sum = 0, cost = 0;
    if (x->failed[e] || (only && only != x->march[e].engine->name))
        return INFINITY;
    for (size_t k = 0, known = 0; k < fit->windows; k++) {
        const double width = window_end(fit, k) - window_start(fit, k);
        const double cuts = 1 + (double)stops * width;
        if (k < 2 || fabs(width / (window_end(fit, known) - window_start(fit, known)) - 1) > 0.01)
            cost =
                x->march[e].engine->cost(&x->stepper.job, x->time * width / cuts, share / stretches,
                                         powers, (known = k) == 0 && cuts < 2);
        sum += cuts * cost;
    }
    return sum;
}

/* Sets the costs, and returns the cheaper engine. */
size_t symfd_exact_choose(const struct exact *x, double share, size_t stops, double *cost)
{
    for (size_t e = 0; e < ENGINES; e++)
        cost[e] = cost_of(x, e, share, stops);
    return cost[1] < cost[0];
}

/** An engine whose cost is a guess may spend what the other surely would, or twice its guess. */
void symfd_exact_budget(struct exact *x, size_t e, const double *cost, double limit)
{
    const double budget = x->march[e].engine->sure_cost
                              ? fmax(limit, 2 * ATTEMPTS * cost[e])
                              : fmin(limit, cost[!e] > limit ? limit : fmax(2 * cost[e], cost[!e]));
    x->meter = (struct meter){x->stepper.job, 0, budget, cost[e]};
}

/**
## One march

Krylov measures the magnification first, if the bound on it is large or the windows are many. The series has digits to
spare, and measures only if the bound spoils its answer.
*/
symfd_status symfd_exact_march(struct exact *x, struct march *m, struct goal goal, size_t parts,
                               struct audience *audience, double *u)
{
    if (!m->room && !(m->room = m->engine->alloc(&x->stepper.job, x->time)))
        return symfd_fail_plainly(x->stepper.job.message, SYMFD_NO_MEMORY);
    symfd_status status = SYMFD_OK;
    m->time = x->time;
    do {
        m->magnification = x->magnification;
        m->spoiled = false;
        const double windows = (double)x->fit.windows;
        if (!m->magnification.measured && (audience || !m->engine->sure_cost) &&
            (magnified(m->magnification, m->time) > WORTH_MEASURING || windows > MANY_WINDOWS))
            status = symfd_magnification_measure(m, windows, u);
        x->magnification = m->magnification;
        m->floor = goal.scale;
        if (!status && !m->spoiled)
            status = symfd_march_through(m, &x->fit, goal, parts, audience, u);
    } while (!status && m->spoiled);
    return status;
}

/* The fixed walls, to the last bit. */
symfd_status symfd_exact_finish(const struct exact *x, struct goal goal, double *u)
{
    symfd_grid_copy_fixed(&x->stepper.job.system->grid, goal.u, u);
    return symfd_problem_hold_walls(x->stepper.job.system->problem, goal.start + goal.time, u,
                                    x->stepper.job.message);
}

symfd_status symfd_exact_windows(struct exact *x, struct goal goal, double steps)
{
    const struct system *const system = x->stepper.job.system;
    x->fit.goal = goal;
    x->fit.allowed = fmin(fmax(FIRST_MISFIT * goal.tolerance, FINEST_MISFIT), COARSEST_MISFIT);
    if (system->timed && goal.time != 0)
        return symfd_windows_find(&x->fit, goal, steps);
    if (system->timed)
        x->fit.end[0] = 1;
    return SYMFD_OK;
}
