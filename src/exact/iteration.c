/**
# A step on several axes

Each cycle of multigrid proposes a correction to $x$, whose size tells how far off $x$ was.
*/
#include "exact/iteration.h"

#include <stdlib.h>

/**
## With a flow

Conjugate gradients need a symmetric matrix. With a flow we take the move $z$ that the cycle
proposes, less the mixture of the last few moves that leaves the least $z$. This is Anderson's
mixing. It weighs errors and not residuals, so a slow mode counts in full.
Each direction is a change in $z$, of unit length, and the change in $x + z$ that went with it.
*/
static double dot(size_t n, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < n; i++)
        sum += a[i] * b[i];
    return sum;
}

static void subtract(size_t n, double share, const double *from, double *to)
{
    for (size_t i = 0; i < n; i++)
        to[i] -= share * from[i];
}

static double *direction(const struct resolvent *r, size_t k)
{
    return r->b + (1 + 2 * (k % (DIRECTIONS + 1))) * r->network.cells;
}

static double mix(struct resolvent *r, size_t cycle, double *x)
{
    const size_t n = r->network.cells, oldest = cycle > DIRECTIONS ? cycle - DIRECTIONS : 0;
    double *const z = r->finest->z, *const move = r->finest->p;
    symfd_multigrid_cycle(r->finest);
    double *const now = direction(r, cycle), *const last = direction(r, cycle + DIRECTIONS);
    for (size_t i = 0; i < n; i++) {
        last[i] = (move[i] = now[i] = z[i]) - last[i];
        last[n + i] = (now[n + i] = x[i] + z[i]) - last[n + i];
    }
    for (size_t k = oldest; k + 1 < cycle; k++)
        subtract(2 * n, dot(n, direction(r, k), last), direction(r, k), last);
    const double length = cycle > 0 ? sqrt(dot(n, last, last)) : 0;
    for (size_t i = 0; i < 2 * n; i++)
        last[i] = length > 0 ? last[i] / length : 0;
    for (size_t k = oldest; k < cycle; k++)
        subtract(n, dot(n, direction(r, k), z), direction(r, k) + n, move);
    subtract(n, -1, move, x);
    return fmax(size_of(r, z), size_of(r, move));
}

/**
## The iteration

We start from $u$, or from 0 if that leaves less of a residual. We report the error that the last
cycle has *seen*, though it left less: a guess from the rate of convergence can be too low.
Conjugate gradients update their residual, whose round-off hides some more. Once that matters, we
find the residual anew. If the error stops falling, it is round-off or the solve has failed.
*/
static void start_from(const struct resolvent *r, const double *u, double *x)
{
    const struct network *const n = &r->network;
    double with = 0, without = 0;
    for (size_t i = 0; i < n->cells; i++)
        x[i] = n->volume[i] > 0 ? u[i] : 0;
    symfd_network_residual(n, r->b, x, r->finest->r, r->finest->z);
    for (size_t i = 0; i < n->cells; i++) {
        with += fabs(r->finest->r[i]);
        without += fabs(r->b[i]);
    }
    for (size_t i = 0; with > without && i < n->cells; i++) {
        x[i] = 0;
        r->finest->r[i] = r->b[i];
    }
}

/** In a closed system, a constant puts back the mass that the step has lost. It is no larger than the error. */
static void restore_mass(const struct resolvent *r, double *x)
{
    const struct network *const n = &r->network;
    double lost = 0, own = 0;
    for (size_t i = 0; i < n->cells; i++) {
        lost += r->b[i] - n->own[i] * x[i];
        own += n->own[i];
    }
    for (size_t i = 0; i < n->cells; i++)
        x[i] += lost / own;
}

static symfd_status iterate(struct resolvent *r, const double *u, double *x, struct solve *s)
{
    struct level *const l = r->finest;
    double hidden = 0, size = s->size, best = INFINITY;
    start_from(r, u, x);
    l->energy = 0;
    for (size_t cycle = 0, fresh = true, stalls = 0;; cycle++) {
        if (fresh && cycle > 0)
            symfd_network_residual(&r->network, r->b, x, l->r, l->z);
        const double seen =
            flows(r) ? FLOW_SAFETY * mix(r, cycle, x) : symfd_multigrid_descend(l, x);
        const symfd_status status = symfd_meter_add(s->meter, symfd_cycle_cost(r->system, false));
        if (status)
            return status;
        size = fresh ? size_of(r, x) : size;
        const double error = seen + (fresh ? 0 : hidden),
                     least = SOLVE_ROUNDING * (flows(r) ? FLOW_SAFETY : 1) * fmax(size, s->size);
        stalls = error < best / 2 ? 0 : stalls + 1;
        best = stalls ? best : error;
        s->error = error > least && stalls < STALLED_CYCLES
                       ? (struct error){error, 0}
                       : (struct error){0, fmax(error, stalls ? best : 0)};
        if (error <= fmax(least, fmax(s->allowed, s->share * size)) || stalls == STALLED_CYCLES)
            break;
        hidden = fmax(fresh ? 0 : hidden, hidden_share(r) * seen);
        fresh = flows(r) || 16 * hidden >= seen;
    }
    if (!(s->error.round_off <= STALLED_ERROR * fmax(size, s->size)))
        s->error.round_off = INFINITY;
    return SYMFD_OK;
}

/**
## The tuned one

The tuned multigrid goes the same way, with conjugate gradients for a slow flow too. It keeps its
part of $x$ to itself until that is asked for. It counts only if it converges briskly. If it has
joined a pair that needs many sweeps, the error may be that much more than it sees.
*/
static symfd_status iterate_tuned(struct resolvent *r, const double *u, double *x, struct solve *s)
{
    double *const residual = r->b + r->network.cells;
    const double blindness = r->boxes->blindness, safety = (flows(r) ? FLOW_SAFETY : 1) * blindness,
                 *sum = NULL;
    const double *const guess = hidden_share(r) < ROUGH ? u : NULL;
    double hidden = run_on_boxes(r->boxes, (struct lattice_task){BEGIN, r->b, guess}),
           size = s->size, best = INFINITY;
    hidden *= guess ? hidden_share(r) : 0;
    for (size_t stalls = 0; stalls < BRISK_CYCLES;) {
        const double seen = safety * symfd_boxes_descend(r->boxes), error = seen + hidden;
        const symfd_status status = symfd_meter_add(s->meter, symfd_cycle_cost(r->system, true));
        if (status)
            return status;
        size = best == INFINITY && seen / safety > size ? seen / safety : size;
        stalls = error < best / BRISK_GAIN ? 0 : stalls + 1;
        best = stalls ? best : error;
        hidden = fmax(hidden, hidden_share(r) * seen / blindness);
        const double least = SOLVE_ROUNDING * safety / blindness * size;
        const bool done = error <= fmax(least, fmax(s->allowed, s->share * size));
        if (!done && 16 * hidden < seen)
            continue;
        size = fmax(s->size, run_on_boxes(r->boxes, (struct lattice_task){END, NULL, sum, x}));
        if (done) {
            s->error = error > least ? (struct error){error, 0} : (struct error){0, error};
            return SYMFD_OK;
        }
        symfd_network_residual(&r->network, r->b, sum = x, residual, residual + r->network.cells);
        hidden = run_on_boxes(r->boxes, (struct lattice_task){AGAIN, residual});
    }
    s->error.round_off = INFINITY;
    return SYMFD_OK;
}

/**
## The choice

Gauss-Seidel needs rates that are not negative, so the cycle sees a flow with enough diffusion added.
*/
static bool upwind(struct resolvent *r)
{
    const struct network *const n = &r->network;
    double *const rates = r->upwinded = malloc(2 * (n->links + 1) * sizeof *rates);
    for (size_t k = 0; rates && k < n->links; k++) {
        const double added = fmax(0, -fmin(n->up[k], n->down[k]));
        rates[k] = n->up[k] + added;
        rates[n->links + 1 + k] = n->down[k] + added;
    }
    r->finest->network.up = rates;
    r->finest->network.down = rates ? rates + n->links + 1 : NULL;
    return rates;
}

/* The plain solver. It may take over from the tuned one in the middle of a run. If it fails, that one stays. */
bool symfd_iteration_make(struct resolvent *r)
{
    struct level *const finest = r->finest = calloc(MAX_LEVELS, sizeof *finest);
    if (finest)
        finest->network = r->network;
    symfd_network_shift(&r->network, 1);
    const bool made = finest && (symfd_system_peclet(r->system) <= 2 || upwind(r)) &&
                      symfd_multigrid_build(finest);
    if (r->h != 0)
        symfd_network_shift(&r->network, r->longest / r->h);
    if (!made) {
        symfd_multigrid_free(finest);
        r->finest = NULL;
    } else if (r->boxes) {
        symfd_boxes_free(r->boxes);
        r->boxes = NULL;
        symfd_multigrid_shift(finest, r->longest / r->h);
    }
    return made;
}

symfd_status symfd_iteration_solve(struct resolvent *r, const double *u, double *x, struct solve *s)
{
    symfd_status status = r->boxes ? iterate_tuned(r, u, x, s) : SYMFD_OK;
    if (!status && r->boxes && isinf(s->error.round_off) && !symfd_iteration_make(r))
        return symfd_fail_plainly(r->job->message, SYMFD_NO_MEMORY);
    status = status || r->boxes ? status : iterate(r, u, x, s);
    if (!status && r->closed)
        restore_mass(r, x);
    return status;
}
