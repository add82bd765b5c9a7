/**
# Local terms

Decay, sources, and flux and Robin walls act on each point alone: they add $g\,f(t) - \ell u$ to
$\dot u$, where $f$ is the source, or a wall's $Q$ or $U$. The *supply* $g$ and the *loss* $\ell$ are
kept for each *patch*, which is the whole grid or one wall. Both are 0 at a point in a fixed wall.
*/
#include "problem/system.h"

#include <math.h>
#include <stdlib.h>

static struct patch *add_patch(struct system *s, struct patch patch, bool supplies, bool loses)
{
    struct patch *const p = &s->patch[s->patches++];
    *p = patch;
    p->supply = supplies ? malloc(line_count(&p->points) * sizeof *p->supply) : NULL;
    p->loss = loses ? malloc(line_count(&p->points) * sizeof *p->loss) : NULL;
    s->forced = s->forced || p->datum;
    s->timed = s->timed || (p->datum && p->datum->function);
    return (supplies && !p->supply) || (loses && !p->loss) ? NULL : p;
}

static void set_point(const struct system *s, struct patch *p, size_t k, double supply, double loss,
                      struct range *losses)
{
    const bool fixed = symfd_grid_is_fixed(&s->grid, line_offset(&p->points, k));
    if (p->supply)
        p->supply[k] = fixed ? 0 : supply;
    if (p->loss) {
        p->loss[k] = fixed ? 0 : loss;
        widen(losses, p->loss[k]);
    }
}

/** Inside the grid, $f = s$, $g = 1/c$ and $\ell = k/c$. */
static bool add_volume(struct system *s)
{
    const struct problem *const q = s->problem;
    const bool supplies = q->source.field.values || q->source.field.constant != 0;
    const bool loses = q->decay.values || q->decay.constant != 0;
    if (!supplies && !loses)
        return true;
    const struct patch all = {
        {0, {1, s->grid.size}, {0, 1}}, s->grid.axes - 1, supplies ? &q->source : NULL};
    struct patch *const p = add_patch(s, all, supplies, loses);
    struct range losses = {0, 0};
    for (size_t i = 0; p && i < s->grid.size; i++)
        set_point(s, p, i, 1 / at(&q->capacity, i), at(&q->decay, i) / at(&q->capacity, i),
                  &losses);
    s->loss += losses.max;
    s->growth = 0 - losses.min;
    return p;
}

/**
A flux wall is a closed wall, whose $g$ is the rate at which a unit flux fills its half cell. For a
Robin wall, $g$ and $\ell$ are both $H$ times that.
*/
static double filling_rate(const struct system *s, size_t axis, size_t i)
{
    const struct axis *const a = &s->grid.axis[axis];
    return symfd_system_area(s, axis, i, 0) / (at(&s->weight, i) * cell_share(a, place_on(a, i)));
}

/**
An outflow wall passes $vu$, with the $v$ of the nearest face. The sweeps can do that themselves
only where the weights are equal. Elsewhere it too is a closed wall, and its $H$ is the outward
speed.
*/
double symfd_outward_speed(const struct system *s, size_t axis, size_t side, size_t i)
{
    const struct field *const v = &s->problem->velocity[axis];
    const size_t stride = s->grid.axis[axis].stride;
    return side == SYMFD_LOW ? -(at(v, i) + at(v, i + stride)) / 2
                             : (at(v, i) + at(v, i - stride)) / 2;
}

static bool add_wall(struct system *s, size_t axis, size_t side)
{
    const struct boundary *const wall = &s->problem->wall[axis][side];
    const bool robin = wall->kind == SYMFD_ROBIN, supplies = robin || wall->kind == SYMFD_FLUX;
    const bool outflow = wall->kind == SYMFD_OUTFLOW && s->weight.values;
    if (!supplies && !outflow && !wall->value.function)
        return true;
    const struct patch patch = {symfd_grid_wall(&s->grid, axis, side), axis,
                                outflow ? NULL : &wall->value};
    struct patch *const p = add_patch(s, patch, supplies, robin || outflow);
    struct range losses = {0, 0};
    for (size_t k = 0; p && k < line_count(&p->points); k++) {
        const size_t i = line_offset(&p->points, k);
        const double h = outflow ? symfd_outward_speed(s, axis, side, i)
                         : robin ? at(&wall->transfer, k)
                                 : 1;
        const double rate = h * filling_rate(s, axis, i);
        set_point(s, p, k, rate, rate, &losses);
    }
    if (outflow)
        s->grid.axis[axis].end[side] = SYMFD_CLOSED;
    s->loss += losses.max;
    return p;
}

bool symfd_system_build_patches(struct system *system)
{
    bool built = add_volume(system);
    for (size_t axis = 0; built && axis < system->grid.axes; axis++)
        built = add_wall(system, axis, SYMFD_LOW) && add_wall(system, axis, SYMFD_HIGH);
    return built;
}

/** Adds $\Delta t\,\ell u$ to `change`; or $\Delta t\,\ell$, if `u` is NULL. */
void symfd_patch_add_loss(const struct patch *p, double dt, const double *u, double *change)
{
    for (size_t k = 0; p->loss && k < line_count(&p->points); k++) {
        const size_t i = line_offset(&p->points, k);
        change[i] += dt * p->loss[k] * (u ? u[i] : 1);
    }
}
