/**
# What comes in through the walls

Summed over all cells, the fluxes through the faces cancel, and the equation becomes

$$ \frac{d}{dt}\sum cVu = \sum_\text{walls} \text{inflow} + \sum V(s - ku). $$

A flux, Robin or outflow wall states its inflow. That of a fixed wall is whatever keeps this balance
in the wall's own half cells, which makes it of order 2 like $u$ itself.
*/
#include "problem/constants.h"
#include "problem/system.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A system at one time. The data have signals of their own, so that a run's are left alone. */
struct instant {
    const struct system *system;
    const double *u;
    struct datum source, wall[SYMFD_MAX_AXES][2]; /* at a fixed wall, dU/dt in place of U */
};

/* A rate, and its derivative by the one free value of u on which it depends. */
struct flux {
    double rate, slope;
};

/**
## One cell

The system's coefficients are rates of filling a whole cell of weight 1. This factor turns one on an
axis into an amount for each unit of time, through the part of the face that cell $i$ has.
*/
static double true_measure(const struct system *s, size_t axis, size_t i)
{
    double measure = s->unit;
    for (size_t b = 0; b < s->grid.axes; b++) {
        const struct axis *const a = &s->grid.axis[b];
        measure *= spacing(a) * (b == axis ? 1 : cell_share(a, place_on(a, i)));
    }
    return measure;
}

static double wall_area(const struct system *s, size_t axis, size_t i)
{
    return symfd_system_area(s, axis, i, 0) * true_measure(s, axis, i);
}

/* The index of point i among those of its wall. */
static size_t along_wall(const struct axis *a, size_t i)
{
    return i / (a->stride * a->points) * a->stride + i % a->stride;
}

/* Out of cell i, through its face on one side. */
static struct flux to_neighbour(const struct instant *now, size_t axis, size_t side, size_t i)
{
    const struct system *const s = now->system;
    const struct axis *const a = &s->grid.axis[axis];
    const size_t other = side             ? point_after(a, i)
                         : place_on(a, i) ? i - a->stride
                                          : i + wall_offset(a, SYMFD_HIGH);
    const size_t face = side ? i : other;
    const double measure = true_measure(s, axis, i), here = now->u[i], there = now->u[other],
                 g = measure * at(&s->faces[axis].conductance, face),
                 outward = (side ? measure : -measure) * at(&s->faces[axis].flow, face);
    return (struct flux){g * (here - there) + outward / 2 * (here + there), outward / 2 - g};
}

/* Into cell i, through a wall that is not fixed. */
static struct flux stated(const struct instant *now, size_t axis, size_t side, size_t i)
{
    const struct system *const s = now->system;
    const struct boundary *const wall = &s->problem->wall[axis][side];
    const size_t k = along_wall(&s->grid.axis[axis], i);
    const double area = wall_area(s, axis, i), value = datum_at(&now->wall[axis][side], k);
    const double h = wall->kind == SYMFD_ROBIN     ? at(&wall->transfer, k)
                     : wall->kind == SYMFD_OUTFLOW ? symfd_outward_speed(s, axis, side, i)
                                                   : 0;
    return (struct flux){area * (wall->kind == SYMFD_FLUX ? value : h * (value - now->u[i])),
                         -area * h};
}

/**
A fixed wall supplies what its cell passes straight on, away from the wall. It also supplies the
rest of the cell's needs: storage, decay less source, and what leaves along the other axes. Where
fixed walls meet, they share that rest by their areas. A linear field has no rest, so its inflows
are exact.
*/
static struct flux balancing(const struct instant *now, size_t axis, size_t side, size_t i)
{
    const struct system *const s = now->system;
    const struct problem *const p = s->problem;
    double volume = 1, rise = 0, rest = 0, fixed_area = 0;
    for (size_t b = 0; b < s->grid.axes; b++) {
        const struct axis *const a = &s->grid.axis[b];
        const size_t j = place_on(a, i);
        volume *= symfd_cell_size(p, b, j);
        if (is_fixed(a, j)) {
            const struct datum *const wall = &now->wall[b][j > 0];
            fixed_area += wall_area(s, b, i);
            if (p->wall[b][j > 0].given) /* the later axis gives the value */
                rise = wall->function ? datum_at(wall, along_wall(a, i)) : 0;
            continue;
        }
        for (size_t end = SYMFD_LOW; end <= SYMFD_HIGH; end++)
            rest += has_walls(a) && j == end * (a->points - 1) ? -stated(now, b, end, i).rate
                                                               : to_neighbour(now, b, end, i).rate;
    }
    rest += volume *
            (at(&p->capacity, i) * rise + at(&p->decay, i) * now->u[i] - datum_at(&now->source, i));
    struct flux flux = to_neighbour(now, axis, !side, i);
    flux.rate += rest * (wall_area(s, axis, i) / fixed_area);
    return flux;
}

/**
## The data at one time

A wall's $\dot U$ is that of the parabola through three times just before $t$; or just after, at
$t = 0$. The nearest is a *gap* from $t$, since $U$ may jump at $t$ or within a rounding of it. The
others are one and two *steps* further, and stop short of the next break.
*/
struct stencil {
    double gap, step; /* negative for the past */
};

static struct stencil first_stencil(double time, double span, size_t breaks,
                                    const double *break_time)
{
    const double step = FIRST_DIFFERENCE * fmax(fabs(time), span);
    const double longest = time == 0 ? step : fmin(step, LONGEST_DIFFERENCE * fabs(time));
    const double sign = time == 0 ? 1 : -1, gap = LAST_DIFFERENCE * longest;
    const size_t k = count_up_to(breaks, break_time, time + sign * gap);
    const double room = time == 0 ? (k < breaks ? break_time[k] : INFINITY)
                                  : (k > 0 ? time - break_time[k - 1] : INFINITY);
    return (struct stencil){sign * fmin(gap, room / 4), sign * fmin(longest, room / 4)};
}

/**
The step shrinks until two slopes agree, but for rounding. Every parabola goes through the nearest
time, so they disagree for as long as they span a switch in $U$. The datum has room for four sets of
signals, and the slopes go in the first.
*/
static symfd_status differentiate(const struct datum *datum, double time, struct stencil s,
                                  struct message *message)
{
    const size_t n = datum->signals;
    double *const slope = datum->signal, *const f = slope + n;
    struct datum sample = *datum;
    for (bool first = true, agreed = false; !agreed && (first || s.step / s.gap >= 1);
         first = false) {
        double t[3], change = 0, steepest = 0, size = 0;
        for (size_t j = 0; j < 3; j++) {
            t[j] = time + s.gap + (double)j * s.step;
            sample.signal = f + j * n;
            const symfd_status status = symfd_datum_evaluate(&sample, t[j], message);
            if (status)
                return status;
        }
        for (size_t k = 0; k < n; k++) {
            const double near = (f[n + k] - f[k]) / (t[1] - t[0]),
                         far = (f[2 * n + k] - f[n + k]) / (t[2] - t[1]);
            const double next =
                near + (far - near) * ((time - t[0] + (time - t[1])) / (t[2] - t[0]));
            change = fmax(change, fabs(next - slope[k]));
            steepest = fmax(steepest, fabs(next));
            size = fmax(size, fabs(f[k]) + fabs(time * next));
            slope[k] = next;
        }
        agreed = !first && change <= SLOPES_AGREE * steepest +
                                         SLOPE_ROUNDINGS * DBL_EPSILON * size / fabs(s.step);
        s.step *= DIFFERENCE_RATIO;
    }
    return SYMFD_OK;
}

/* Makes a copy of a datum, with its signals at this time; or their slopes, given a stencil. */
static symfd_status look_at(const struct datum *datum, double time, const struct stencil *stencil,
                            struct datum *copy, struct message *message)
{
    *copy = *datum;
    if (!datum->function)
        return SYMFD_OK;
    copy->signal = calloc((stencil ? 4 : 1) * datum->signals, sizeof *copy->signal);
    if (!copy->signal)
        return symfd_fail_plainly(message, SYMFD_NO_MEMORY);
    return stencil ? differentiate(copy, time, *stencil, message)
                   : symfd_datum_evaluate(copy, time, message);
}

/** ## Whole walls */
static struct flux through_wall(const struct instant *now, size_t axis, size_t side)
{
    const struct grid *const grid = &now->system->grid;
    const struct lines points = symfd_grid_wall(grid, axis, side);
    const bool fixed = grid->axis[axis].end[side] == SYMFD_FIXED;
    struct flux sum = {0, 0};
    for (size_t k = 0; has_walls(&grid->axis[axis]) && k < line_count(&points); k++) {
        const struct flux f =
            (fixed ? balancing : stated)(now, axis, side, line_offset(&points, k));
        sum.rate += f.rate;
        sum.slope += fabs(f.slope);
    }
    return sum;
}

symfd_status symfd_system_inflows(const struct system *system, const double *u, double time,
                                  double span, size_t breaks, const double *break_time,
                                  double *rates, double *sensitivities, struct message *message)
{
    const struct problem *const p = system->problem;
    const size_t walls = 2 * system->grid.axes;
    const struct stencil stencil = first_stencil(time, span, breaks, break_time);
    struct instant now = {system, u};
    struct flux flux[2 * SYMFD_MAX_AXES] = {{0}};
    symfd_status status = SYMFD_OK;
    bool any_fixed = false;
    for (size_t k = 0; !status && k < walls; k++) {
        const struct boundary *const wall = &p->wall[k / 2][k % 2];
        any_fixed = any_fixed || wall->kind == SYMFD_FIXED;
        status = look_at(&wall->value, time, wall->kind == SYMFD_FIXED ? &stencil : NULL,
                         &now.wall[k / 2][k % 2], message);
    }
    if (!status && any_fixed)
        status = look_at(&p->source, time, NULL, &now.source, message);
    for (size_t k = 0; !status && k < walls; k++) {
        flux[k] = through_wall(&now, k / 2, k % 2);
        if (!isfinite(flux[k].rate))
            status = symfd_fail(message, SYMFD_NOT_FINITE, "an inflow is %g at t = %g",
                                flux[k].rate, time);
    }
    for (size_t k = 0; !status && k < walls; k++) {
        rates[k] = flux[k].rate;
        if (sensitivities)
            sensitivities[k] = flux[k].slope;
    }
    for (size_t k = 0; k < walls; k++)
        free(now.wall[k / 2][k % 2].signal);
    free(now.source.signal);
    return status;
}
