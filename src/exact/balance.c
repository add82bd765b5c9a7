/**
# A balance, with a bound

An infinite step leaves the network $\mathbf Mx = b$, in which volumes play no part. Up to a cell
Péclet number of 2, no entry off the diagonal of $\mathbf M$ is positive. Suppose that we find a
$w > 0$ with $\mathbf Mw \ge V/2$. Then $\mathbf M$ is an M-matrix: every mode decays, and
$\mathbf M^{-1}$ has no negative entry. So any $x$ with the residual $r$ has an error of at most

$$ 2 \max w \, \max |r_i|/V_i. $$

This holds whatever the solver has missed. Past that Péclet number it is only an estimate.
*/
#include "exact/balance.h"

#include <stdlib.h>
#include <string.h>

static double size_of(const struct balance *s, const double *x)
{
    return symfd_grid_largest(&s->resolvent.system->grid, x);
}

/* One elimination, or multigrid to this share of x. The right side is scaled to keep its squares. */
static symfd_status invert(struct balance *s, const double *b, double share, double *x)
{
    struct resolvent *const r = s->shape ? &s->symmetric : &s->resolvent;
    const double scale = exp2(logb(fmax(size_of(s, b), DBL_MIN)));
    struct solve solve = {
        .allowed = r->system->grid.axes > 1 ? 0 : INFINITY, .share = share, .meter = &s->meter};
    for (size_t i = 0; i < r->network.cells; i++)
        r->b[i] = b[i] / scale;
    const symfd_status status = symfd_resolvent_solve(r, b, x, &solve);
    for (size_t i = 0; i < r->network.cells; i++)
        x[i] *= s->shape ? scale * s->shape[i] : scale;
    return status;
}

/**
## Passes

Each pass solves for the residual, and corrects $x$. But where $D$ is large, the mere rounding of
$x$ leaves a large residual. So once $x$ has all its digits, we take each correction from the
residual alone, as if $x$ had more. What the residuals' own rounding may hide is their *noise*.
*/
static void take_residual(struct balance *s, const double *b, const double *x, bool afresh)
{
    const struct network *const n = &s->resolvent.network;
    for (size_t i = 0; i < n->cells; i++)
        s->noise[i] =
            (afresh ? 0 : s->noise[i]) + DBL_EPSILON * (fabs(b[i]) + fabs(n->own[i] * x[i]));
    const double *const given = memcpy(s->given, b, n->cells * sizeof *b);
    symfd_network_residual(n, given, x, s->residual, s->scratch);
    for (size_t i = 0; i < n->cells; i++)
        s->noise[i] += DBL_EPSILON * fabs(s->residual[i]);
}

/* The largest |f| / V, or NaN. */
static double density(const struct balance *s, const double *f)
{
    double most = 0;
    for (size_t i = 0; i < s->resolvent.network.cells && !isnan(most); i++)
        if (s->volume[i] > 0 && !(fabs(f[i]) <= most * s->volume[i]))
            most = fabs(f[i]) / s->volume[i];
    return most;
}

/* Until the residual's density is below `allowed`, plus `share` of max |x|; or no pass helps. */
static symfd_status converge(struct balance *s, const double *b, double allowed, double share,
                             double *x)
{
    const size_t n = s->resolvent.network.cells;
    double last = INFINITY;
    bool afresh = true;
    memset(x, 0, n * sizeof *x);
    for (size_t pass = 0; pass < MOST_PASSES; pass++) {
        const symfd_status status = invert(s, pass ? s->residual : b, PASS_SHARE, s->correction);
        if (status)
            return status;
        for (size_t i = 0; i < n; i++)
            x[i] += s->correction[i];
        const double change = size_of(s, s->correction), size = size_of(s, x);
        const bool stalled = !(change < last / 2), hopeless = stalled && !afresh;
        afresh = pass == 0 || (afresh && !stalled && change > LAST_DIGITS * size);
        take_residual(s, afresh ? b : s->residual, afresh ? x : s->correction, afresh);
        if (hopeless || !(density(s, s->residual) > allowed + share * size))
            break;
        last = change;
    }
    return SYMFD_OK;
}

/**
## The solution

To the bound we add what the noise does to $x$. A flow also multiplies a rounding of each rate along
its way. If it piles $u$ up steeply, or if the slowest rate is below the rounding of the fastest, a
residual may say nothing. On one axis we then need none, if nothing is negative: elimination never
subtracts, and each cell adds only a rounding of $\mathbf M^{-1}|b|$.
*/
symfd_status symfd_balance_solve(struct balance *s, const double *b, double *x, double *error)
{
    const struct system *const system = s->resolvent.system;
    double path = 0;
    for (size_t a = 0; a < system->grid.axes; a++)
        path += s->direct || system->faces[a].peclet > 0 ? (double)system->grid.axis[a].points : 1;
    symfd_status status =
        s->direct ? invert(s, b, 0, x) : converge(s, b, 0, DBL_EPSILON / s->residence, x);
    for (size_t i = 0; s->direct && i < system->grid.size; i++)
        s->noise[i] = ROUND_OFF_SAFETY * path * DBL_EPSILON * fabs(b[i]);
    if (status || (status = invert(s, s->noise, ROUGH, s->correction)))
        return status;
    *error = size_of(s, s->correction) + path * DBL_EPSILON * size_of(s, x) +
             (s->direct ? 0 : s->residence * density(s, s->residual));
    return SYMFD_OK;
}

/**
## Whether every mode decays

The $w$ above solves $\mathbf Mw = V$. If it is anywhere negative, $\mathbf M$ is no M-matrix, and
some mode grows. So a negative decay is no obstacle as long as the walls outweigh it.
*/
static symfd_status certify(struct balance *s, bool gains)
{
    double *const w = s->w;
    const struct job *const job = &s->meter.job;
    const symfd_status status =
        s->direct ? invert(s, s->volume, 0, w) : converge(s, s->volume, 0.25, 0, w);
    if (status)
        return status;
    s->residence = 2 * size_of(s, w);
    const bool found =
        isfinite(s->residence) && density(s, s->residual) + density(s, s->noise) <= 0.5;
    const char *const cause =
        job->system->growth > 0 ? "the negative decay" : "what comes in through an outflow wall";
    for (size_t i = 0; found && is_monotone(job->system) && i < job->system->grid.size; i++)
        if (gains && w[i] < 0)
            return symfd_fail(job->message, SYMFD_NO_STEADY_STATE,
                              "there is no steady state: %s outweighs the losses, so u grows",
                              cause);
    if (found)
        return SYMFD_OK;
    if (gains)
        return symfd_fail(job->message, SYMFD_OUT_OF_REACH,
                          "no steady state was found: %s may outweigh the losses, so that u grows",
                          cause);
    return symfd_fail(job->message, SYMFD_OUT_OF_REACH,
                      "no steady state was found: %s. Run to a given time instead",
                      symfd_system_peclet(job->system) > 0
                          ? "the flow is too strong, or traps u where it can hardly leave"
                          : "the conductances and losses differ too widely");
}

/**
## A flow that gathers

Multigrid takes a slow mode to be nearly level, and a pile-up is not. But many flows, such as a
constant one between walls, have a *shape* at which no link carries anything. For $x$ over that
shape the network is symmetric, and the slow mode is level again. Only the corrections come from
that network, so the bound does not rest on it.
*/
static double rise(const struct network *n, size_t k)
{
    return log(fmax(n->up[k], RATE_ROUNDING * n->down[k]) /
               fmax(n->down[k], RATE_ROUNDING * n->up[k]));
}

void symfd_balance_heights(const struct network *n, double *height)
{
    memset(height, 0, n->cells * sizeof *height);
    for (size_t k = 0; n->up != n->down && k < n->links; k++)
        height[n->link[k].high] = height[n->link[k].low] + rise(n, k);
}

static bool find_shape(const struct network *n, double *shape)
{
    struct range range = {0, 0};
    symfd_balance_heights(n, shape);
    for (size_t k = 0; k < n->links; k++)
        if (!(fabs(shape[n->link[k].high] - shape[n->link[k].low] - rise(n, k)) < SHAPE_MISFIT))
            return false;
    for (size_t i = 0; i < n->cells; i++) {
        widen(&range, shape[i]);
        shape[i] = exp(shape[i]);
    }
    return range.max - range.min < TALLEST_SHAPE;
}

static bool make_symmetric(struct balance *s)
{
    const struct network *const n = &s->resolvent.network;
    struct network *const scaled = &s->symmetric.network;
    s->symmetric = (struct resolvent){&s->meter.job, s->resolvent.system, 1};
    if (!symfd_network_alloc(scaled, n->cells, n->links, false))
        return false;
    for (; scaled->links < n->links; scaled->links++) {
        const struct link l = scaled->link[scaled->links] = n->link[scaled->links];
        scaled->up[scaled->links] = n->up[scaled->links] * s->shape[l.low];
    }
    for (size_t i = 0; i < n->cells; i++)
        scaled->own[i] = scaled->leak[i] = n->leak[i] * s->shape[i];
    return true;
}

/** ## The choice */
static symfd_status make_solver(struct balance *s, bool gains)
{
    struct resolvent *const r = s->shape ? &s->symmetric : &s->resolvent;
    if ((s->shape && !make_symmetric(s)) || !symfd_resolvent_make_solver(r))
        return symfd_fail_plainly(s->meter.job.message, SYMFD_NO_MEMORY);
    symfd_resolvent_set_step(r, INFINITY);
    return certify(s, gains && (r->system->growth > 0 || draws_in(r->system)));
}

symfd_status symfd_balance_begin(struct balance *s)
{
    enum { ARRAYS = 8 };
    const struct system *const system = s->resolvent.system;
    struct network *const network = &s->resolvent.network;
    const size_t n = network->cells;
    const bool flows = network->up != network->down, line = system->grid.axes == 1;
    bool gains = false;
    s->volume = calloc(n, ARRAYS * sizeof *s->volume);
    if (!s->volume)
        return symfd_fail_plainly(s->meter.job.message, SYMFD_NO_MEMORY);
    s->residual = s->volume + n;
    s->noise = s->residual + n;
    s->correction = s->noise + n;
    s->scratch = s->correction + n;
    s->given = s->scratch + n;
    s->w = s->given + n;
    for (size_t i = 0; i < n; i++) {
        s->volume[i] = network->volume[i];
        network->volume[i] = 0;
        gains = gains || network->leak[i] < 0;
    }
    symfd_network_shift(network, 0);
    s->direct = line && !gains && is_monotone(system);
    s->shape =
        flows && !line && is_monotone(system) && find_shape(network, s->w + n) ? s->w + n : NULL;
    symfd_status status = make_solver(s, gains);
    if (status == SYMFD_OUT_OF_REACH && s->shape && s->meter.work <= s->meter.budget) {
        s->shape = NULL;
        status = make_solver(s, gains);
    }
    s->direct =
        s->direct && (flows || DBL_EPSILON * s->residence * symfd_system_fastest(system) > 1);
    return status;
}

void symfd_balance_free(struct balance *s)
{
    symfd_resolvent_free(&s->resolvent);
    symfd_resolvent_free(&s->symmetric);
    free(s->volume);
}
