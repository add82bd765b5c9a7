/* Coarser boxes. Cells are joined in pairs along one axis after another, by the test of
   src/exact/aggregation.c. But the links are not merely added up: a coarse link reaches from the
   middle of one pair to that of the next, and takes in the resistance on the way. That is what lets a
   V-cycle do the work of a K-cycle. */
#include "tuned/lattice.h"

#include <math.h>
#include <stdlib.h>

#define STEEPEST 0.25 /* cell Peclet number. Past it, each grid would pile u up differently */

bool symfd_box_alloc(struct box *b, struct grid grid, bool flows)
{
    const size_t n = grid.size;
    *b = (struct box){grid, calloc(n, (2 + (flows ? 2 : 1) * grid.axes) * sizeof(double))};
    for (size_t a = 0; b->volume && a < grid.axes; a++) {
        b->leak = b->volume + n;
        b->up[a] = b->volume + (2 + a) * n;
        b->down[a] = b->up[a] + (flows ? grid.axes * n : 0);
    }
    return b->volume;
}

static double conductance(const struct box *b, size_t axis, size_t i)
{
    return (b->up[axis][i] + b->down[axis][i]) / 2;
}

/* A cell at an even place on an axis, and the next; or the same again, at an odd end. */
struct pair {
    size_t place, first, second;
};

/* The pairs come in the C order of the halved box. */
static struct pair next_pair(const struct axis *a, struct pair p, size_t *across)
{
    p.first++;
    if (++*across == a->stride) {
        *across = 0;
        p.first += p.place + 1 < a->points ? a->stride : 0;
        p.place = p.place + 2 < a->points ? p.place + 2 : 0;
    }
    p.second = p.first + (p.place + 1 < a->points ? a->stride : 0);
    return p;
}

static bool is_gentle(const struct box *b, size_t axis, size_t i)
{
    return fabs(b->up[axis][i] - b->down[axis][i]) <= STEEPEST * conductance(b, axis, i);
}

/* The sweeps that the slowest pair needs; or infinity, if the axis is not to be halved. */
static double slowest_pair(const struct box *b, const double *d, size_t axis, struct pairing rule)
{
    const struct axis *const a = &b->grid.axis[axis];
    bool can = a->points >= (has_walls(a) ? 2 : 2 * SYMFD_MIN_POINTS);
    double slowest = rule.sweeps;
    size_t across = 0, exceptions = 0;
    for (struct pair p = {0, 0, a->stride}; can && p.first < b->grid.size;
         p = next_pair(a, p, &across)) {
        const size_t i = p.first, k = p.second;
        const double g = conductance(b, axis, i);
        const double sweeps =
            k == i || d[i] <= rule.sweeps * g || in_series(d[i], d[k]) == 0
                ? 0
                : in_series(d[i], d[k]) /
                      (g + in_series(b->volume[i] + b->leak[i], b->volume[k] + b->leak[k]));
        exceptions += sweeps > rule.sweeps;
        slowest = sweeps > slowest ? sweeps : slowest;
        can = is_gentle(b, axis, i) && is_gentle(b, axis, k) && exceptions <= rule.exceptions &&
              sweeps <= rule.most;
    }
    return can ? slowest : INFINITY;
}

/* The resistance from the middle of a pair to either of its cells. */
static double inner_resistance(const struct box *b, size_t axis, size_t i, size_t j)
{
    const double g = j + 1 < b->grid.axis[axis].points ? conductance(b, axis, i) : 0;
    return g > 0 ? 0.5 / g : 0;
}

/* What g loses in series with that. It keeps at least half, as in an even medium: where a pair is of
   two materials, its value is that of the better conductor, wherever that lies. */
static double lost_in_series(double g, double resistance)
{
    return g * resistance < 1 ? g - g / (1 + g * resistance) : g / 2;
}

/* What one cell of a pair leaks more than the other goes through a wall, and so over half the pair. */
static void halve(const struct box *b, double *d, size_t axis, struct box *c)
{
    const struct axis *const a = &b->grid.axis[axis];
    struct pair p = {0, 0, a->stride};
    for (size_t pair = 0, across = 0; pair < c->grid.size; pair++, p = next_pair(a, p, &across)) {
        const size_t i = p.first, k = p.second, j = p.place, after = j + 2 < a->points ? j + 2 : 0;
        const double two = k > i;
        const double inner = inner_resistance(b, axis, i, j),
                     outer =
                         inner_resistance(b, axis, i - j * a->stride + after * a->stride, after);
        const double lost = lost_in_series(conductance(b, axis, k), inner + outer);
        d[pair] = d[i] + two * d[k];
        c->volume[pair] = b->volume[i] + two * b->volume[k];
        c->leak[pair] =
            b->leak[i] + two * b->leak[k] - lost_in_series(fabs(b->leak[i] - b->leak[k]), inner);
        for (size_t e = 0; e < b->grid.axes; e++) {
            c->up[e][pair] = e == axis ? b->up[e][k] - lost : b->up[e][i] + two * b->up[e][k];
            c->down[e][pair] =
                e == axis ? b->down[e][k] - lost : b->down[e][i] + two * b->down[e][k];
        }
    }
}

static struct grid halved(struct grid grid, size_t axis)
{
    grid.axis[axis].points -= grid.axis[axis].points / 2;
    grid.size = 1;
    for (size_t a = grid.axes; a-- > 0; grid.size *= grid.axis[a].points)
        grid.axis[a].stride = grid.size;
    return grid;
}

/* A sweep solves a cell that has no links, such as a fixed one, so the coarse box leaves it out. */
static void find_diagonal(struct box *b, double *d)
{
    for (size_t axis = 0; axis < b->grid.axes; axis++) {
        const size_t stride = b->grid.axis[axis].stride, block = b->grid.axis[axis].points * stride;
        for (size_t first = 0; first < b->grid.size; first += block)
            for (size_t i = first; i < first + block; i++)
                d[i] += b->up[axis][i] +
                        b->down[axis][i < first + stride ? i + block - stride : i - stride];
    }
    for (size_t i = 0; i < b->grid.size; i++) {
        if (d[i] == 0)
            b->volume[i] = b->leak[i] = 0;
        d[i] += b->volume[i] + b->leak[i];
    }
}

bool symfd_box_coarsen(struct box *fine, struct pairing rule, struct box *coarse)
{
    double *const d = calloc(fine->grid.size, sizeof *d);
    bool made = d;
    *coarse = (struct box){{0}};
    if (made)
        find_diagonal(fine, d);
    for (size_t axis = 0; made && axis < fine->grid.axes; axis++) {
        const struct box from = coarse->volume ? *coarse : *fine;
        const double slowest = slowest_pair(&from, d, axis, rule);
        if (isinf(slowest))
            continue;
        made = symfd_box_alloc(coarse, halved(from.grid, axis), fine->up[0] != fine->down[0]);
        if (made)
            halve(&from, d, axis, coarse);
        coarse->slowest = fmax(from.slowest, slowest);
        if (from.volume != fine->volume)
            free(from.volume);
    }
    free(d);
    return made;
}
