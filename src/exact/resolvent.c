/**
# Solving a step

Krylov needs $x = \mathbf Ru$, and to know how far off it is. One axis takes elimination, and
several take multigrid. Either way the error is measured, by solving once more for the residual.
*/
#include "exact/iteration.h"

#include <stdlib.h>

double symfd_cycle_cost(const struct system *system, bool tuned)
{
    const double points = (double)system->grid.size, axes = (double)system->grid.axes;
    return axes == 1 ? (points + LINE_START) * LINE_SOLVE
                     : (points + CYCLE_START) * axes * (tuned ? TUNED_CYCLE_COST : CYCLE_COST);
}

/* Multigrid gains about a digit in a cycle, and the late solves need few. */
double symfd_resolvent_cost(const struct job *job, double digits)
{
    const bool tuned = symfd_boxes_suit(job);
    const double cycles =
        (1 + digits / 2) * (!tuned && symfd_system_peclet(job->system) > 0 ? 2 : 1);
    return symfd_cycle_cost(job->system, tuned) * (job->system->grid.axes == 1 ? 1 : cycles);
}

/**
## On one axis

Where nothing is negative, a rounding is carried only as far as the step reaches. If that bound is
good enough we are done. Otherwise one step of refinement both measures the error and removes it.
*/
static symfd_status eliminate(struct resolvent *r, double *x, struct solve *s)
{
    const struct system *const system = r->system;
    const size_t n = system->grid.size;
    double *const z = r->b + n, *const scratch = z + n, *const factors = scratch + n;
    symfd_elimination_solve(&r->network, factors, r->b, x);
    const double size = size_of(r, x), least = DBL_EPSILON * fmax(size, s->size);
    const double reach =
        sqrt(r->h * system->faces->fastest) + r->h * fabs(largest(system->faces->eta));
    const bool positive =
        system->faces->peclet <= 2 && system->growth == 0 && !system->faces->draws_in;
    double error = positive ? least * (2 + fmin((double)n, reach)) : INFINITY, solves = 1;
    for (; solves < 6 && error > fmax(fmax(s->allowed, s->share * size), 8 * least); solves += 2) {
        symfd_network_residual(&r->network, r->b, x, scratch, z);
        symfd_elimination_solve(&r->network, factors, scratch, z);
        const double seen = size_of(r, z);
        if (!(seen < error))
            break;
        for (size_t i = 0; i < n; i++)
            x[i] += z[i];
        error = least + seen * fmin(1, 16 * seen / (size + DBL_MIN) + hidden_share(r));
    }
    s->error = (struct error){0, error};
    return symfd_meter_add(s->meter, solves * symfd_cycle_cost(system, false));
}

/** ## The step */
static void add_supply(const struct resolvent *r, struct forcing f, size_t p, const double *power,
                       double *restrict b)
{
    const struct patch patch = r->system->patch[p];
    const struct datum datum = *patch.datum;
    const double *const volume = r->network.volume, h = r->longest;
    double signal = 0;
    for (size_t k = 0; k < line_count(&patch.points); k++) {
        const size_t i = line_offset(&patch.points, k);
        signal = k == 0 || datum.signals > 1 ? signal_at(&f, &datum, p, k, power) : signal;
        b[i] += h * volume[i] * patch.supply[k] * (field_at(&f, &datum, k) * signal);
    }
}

void symfd_resolvent_add_data(const struct resolvent *r, const double *u, const struct solve *s,
                              double *b)
{
    const struct system *const system = r->system;
    for (const struct inlet *k = r->inlets.inlet; k < r->inlets.inlet + r->inlets.count; k++)
        b[k->cell] += k->rate * u[k->wall];
    for (size_t p = 0; s->forcing && p < system->patches; p++)
        if (system->patch[p].supply)
            add_supply(r, *s->forcing, p, s->power, b);
}

symfd_status symfd_resolvent_solve(struct resolvent *r, const double *u, double *x, struct solve *s)
{
    return r->system->grid.axes == 1 ? eliminate(r, x, s) : symfd_iteration_solve(r, u, x, s);
}

static void weigh(size_t n, double shift, const double *volume, const double *u, double *restrict b)
{
    size_t i = 0;
    for (; i + 4 <= n; i += 4)
        for (size_t lane = 0; lane < 4; lane++)
            b[i + lane] = shift * volume[i + lane] * u[i + lane];
    for (; i < n; i++)
        b[i] = shift * volume[i] * u[i];
}

symfd_status symfd_resolvent_apply(struct resolvent *r, const double *u, double *x, struct solve *s)
{
    weigh(r->network.cells, r->longest / r->h, r->network.volume, u, r->b);
    symfd_resolvent_add_data(r, u, s, r->b);
    return symfd_resolvent_solve(r, u, x, s);
}

void symfd_resolvent_set_step(struct resolvent *r, double h)
{
    if (h == r->h)
        return;
    r->h = h;
    symfd_network_shift(&r->network, r->longest / h);
    if (r->boxes)
        symfd_boxes_shift(r->boxes, r->longest / h);
    else if (r->finest)
        symfd_multigrid_shift(r->finest, r->longest / h);
    else
        symfd_elimination_factor(&r->network, r->b + 3 * r->network.cells);
}

bool symfd_resolvent_alloc(struct resolvent *r, const struct job *job, double longest)
{
    *r = (struct resolvent){job, job->system, longest};
    return job->system->grid.size < UINT32_MAX &&
           symfd_network_build(&r->network, &r->inlets, job->system, longest) &&
           symfd_resolvent_make_solver(r);
}

bool symfd_resolvent_make_solver(struct resolvent *r)
{
    const size_t n = r->system->grid.size;
    const bool line = r->system->grid.axes == 1;
    if (n == 0)
        return false;
    r->closed = true;
    for (size_t i = 0; i < n; i++)
        r->closed = r->closed && r->network.leak[i] == 0;
    const size_t arrays = line ? ELIMINATION_ARRAYS : flows(r) ? 2 * DIRECTIONS : 0;
    r->b = calloc(n, (3 + arrays) * sizeof *r->b);
    return r->b &&
           (line || (r->boxes = symfd_boxes_alloc(r->job, &r->network)) || symfd_iteration_make(r));
}

/* The network and the lattices, or about as many for the plain levels. A flow adds rates, and the
   directions of Anderson's mixing. */
size_t symfd_resolvent_arrays(const struct system *system)
{
    const size_t axes = system->grid.axes;
    const double peclet = symfd_system_peclet(system);
    return axes == 1
               ? 9 + ELIMINATION_ARRAYS
               : 6 + 2 * axes + LATTICE_ARRAYS + 2 * axes * ((size_t)(peclet > 0) + (peclet > 2));
}

void symfd_resolvent_free(struct resolvent *r)
{
    symfd_boxes_free(r->boxes);
    symfd_multigrid_free(r->finest);
    symfd_network_free(&r->network);
    free(r->inlets.inlet);
    free(r->upwinded);
    free(r->b);
}
