/* The first half of a term of the exact series, delta = keep delta + shift y + dt A y, on vectors.

   A point has two sides on each axis. With r and eta those of the face there, and eta signed
   inward, the side adds (r + eta/2)(y' - y) + eta y, where y' is the neighbour. At a wall the cell
   is half as wide, so both count twice; and the outer side has y' = y, and counts only if the flow
   passes. */
#ifndef SYMFD_STENCIL_H
#define SYMFD_STENCIL_H

#include "tuned/tuned.h"
#include "tuned/vector.h"

enum coefficients { CONSTANT, DIFFUSIVITIES, VELOCITIES, ANY_FIELDS }; /* which are fields */

struct side {
    ptrdiff_t neighbour, face; /* from the point */
    double r, half_eta;        /* times the fields, where there are any */
};

/* The low and the high side of the points at one place on an axis. */
struct sides {
    struct side side[2];
};

enum place { FIRST, INSIDE, LAST };

struct stencil {
    const struct system *system;
    enum coefficients kind;
    const double *d[SYMFD_MAX_AXES], *v[SYMFD_MAX_AXES], *weight, *y;
    double *delta;
    struct term term;
    struct sides sides[SYMFD_MAX_AXES][LAST + 1];
};

static void set_sides(struct sides *sides, const struct axis *a, const struct faces *f, double dt)
{
    const ptrdiff_t stride = (ptrdiff_t)a->stride, around = (ptrdiff_t)wall_offset(a, SYMFD_HIGH);
    const double r = dt * (f->conductance.values ? 1 : f->conductance.constant);
    const double e = dt * (f->flow.values ? 1 : f->flow.constant) / 2;
    const double in = 2 * (a->end[SYMFD_LOW] == SYMFD_OUTFLOW),
                 out = 2 * (a->end[SYMFD_HIGH] == SYMFD_OUTFLOW);
    const struct side low = {-stride, -stride, r, e}, high = {stride, 0, r, -e};
    sides[INSIDE] = (struct sides){{low, high}};
    sides[FIRST] = has_walls(a) ? (struct sides){{{0, 0, 0, in * e}, {stride, 0, 2 * r, -2 * e}}}
                                : (struct sides){{{around, around, r, e}, high}};
    sides[LAST] =
        has_walls(a) ? (struct sides){{{-stride, -stride, 2 * r, 2 * e}, {0, -stride, 0, -out * e}}}
                     : (struct sides){{low, {-around, 0, r, -e}}};
}

static void set_stencil(struct stencil *s, const struct queue *queue, struct term term)
{
    const struct system *const system = queue->system;
    *s = (struct stencil){system, .weight = system->weight.values, .y = queue->y,
                          .delta = queue->delta, .term = term};
    size_t diffusivities = 0, velocities = 0;
    for (size_t a = 0; a < system->grid.axes; a++) {
        s->d[a] = system->faces[a].conductance.values;
        s->v[a] = system->faces[a].flow.values;
        diffusivities += s->d[a] != NULL;
        velocities += s->v[a] != NULL;
        set_sides(s->sides[a], &system->grid.axis[a], &system->faces[a], term.dt);
    }
    const size_t fields = diffusivities + velocities + (s->weight != NULL);
    s->kind = fields == 0                   ? CONSTANT
              : fields != system->grid.axes ? ANY_FIELDS
              : fields == diffusivities     ? DIFFUSIVITIES
              : fields == velocities        ? VELOCITIES
                                            : ANY_FIELDS;
}

/* The sides of some points in a row, in a copy that no store can change. */
struct stretch {
    struct side side[2 * SYMFD_MAX_AXES];
    const double *d[SYMFD_MAX_AXES], *v[SYMFD_MAX_AXES], *weight, *y;
    double *delta, keep, shift;
};

INLINE vector fetch(const double *p, bool wide)
{
    return wide ? load(p) : splat(*p);
}

/* With VELOCITIES, away from walls. An axis's two sides mirror each other there, which spares
   operations and registers. */
INLINE vector add_flow(const struct stretch *s, size_t axes, bool wide, ptrdiff_t i, vector total)
{
    const vector y = fetch(s->y + i, wide);
#pragma GCC unroll 3
    for (size_t a = 0; a < axes; a++) {
        const struct side low = s->side[2 * a], high = s->side[2 * a + 1];
        const vector below = fetch(s->y + i + low.neighbour, wide),
                     above = fetch(s->y + i + high.neighbour, wide);
        total += low.r * ((below - y) + (above - y));
        total += low.half_eta * (fetch(s->v[a] + i + low.face, wide) * (below + y) -
                                 fetch(s->v[a] + i + high.face, wide) * (above + y));
    }
    return total;
}

/* The new delta at LANES points from i on, or at the one. */
INLINE vector new_delta(const struct stretch *s, size_t axes, enum coefficients kind, bool wide,
                        ptrdiff_t i)
{
    const vector y = fetch(s->y + i, wide), kept = s->keep * fetch(s->delta + i, wide);
    if (kind == VELOCITIES)
        return add_flow(s, axes, wide, i, kept + s->shift * y);
    /* The compiler may drop an addition of -0, but not of 0. */
    vector inflow[2] = {kind == ANY_FIELDS ? splat(-0.0) : kept, splat(-0.0)},
           half_eta = splat(-0.0);
#pragma GCC unroll 6
    for (size_t k = 0; k < 2 * axes; k++) {
        const struct side side = s->side[k];
        const double *const d = s->d[k / 2], *const v = s->v[k / 2];
        vector r = splat(side.r), e = splat(side.half_eta);
        if (kind == DIFFUSIVITIES || (kind == ANY_FIELDS && d))
            r *= fetch(d + i + side.face, wide);
        if (kind == ANY_FIELDS && v)
            e *= fetch(v + i + side.face, wide);
        inflow[k % 2] -= (r + e) * (y - fetch(s->y + i + side.neighbour, wide));
        half_eta += e;
    }
    if (kind != ANY_FIELDS)
        return inflow[0] + (inflow[1] + (s->shift + 2 * half_eta) * y);
    const vector total = inflow[0] + inflow[1] + 2 * half_eta * y;
    return kept + s->shift * y + (s->weight ? total / fetch(s->weight + i, wide) : total);
}

/* The vectors at the two ends overlap the aligned ones, so they are computed first and stored
   last. */
INLINE void change_row(const struct stretch *s, size_t axes, enum coefficients kind, ptrdiff_t from,
                       ptrdiff_t to)
{
    const vector first = new_delta(s, axes, kind, true, from),
                 last = new_delta(s, axes, kind, true, to - LANES);
#pragma GCC unroll 2
    for (ptrdiff_t i = from + 1 + to_alignment(s->delta + from + 1); i < to - LANES; i += LANES)
        save(s->delta + i, new_delta(s, axes, kind, true, i));
    save(s->delta + from, first);
    save(s->delta + to - LANES, last);
}

/* Points that have the same place on every axis: `width` of them, in each of `rows` rows. */
struct block {
    ptrdiff_t first, width, rows, pitch;
    enum place place[SYMFD_MAX_AXES];
};

INLINE void change_block(const struct stencil *c, const struct block *block, size_t axes,
                         enum coefficients kind)
{
    const struct block b = *block;
    struct stretch s = {.weight = c->weight,
                        .y = c->y,
                        .delta = c->delta,
                        .keep = c->term.keep,
                        .shift = c->term.shift};
#pragma GCC unroll 6
    for (size_t k = 0; k < 2 * axes; k++) {
        s.side[k] = c->sides[k / 2][b.place[k / 2]].side[k % 2];
        s.d[k / 2] = c->d[k / 2];
        s.v[k / 2] = c->v[k / 2];
    }
    const ptrdiff_t end = b.first + b.rows * b.pitch;
    if (b.width < LANES) {
        for (ptrdiff_t row = b.first; row < end; row += b.pitch)
            for (ptrdiff_t i = row; i < row + b.width; i++)
                s.delta[i] = new_delta(&s, axes, kind, false, i)[0];
        return;
    }
    /* The last axis's sides are these already, but now the compiler knows it. */
    const struct side low = s.side[2 * axes - 2];
    s.side[2 * axes - 2] = (struct side){-1, -1, low.r, low.half_eta};
    s.side[2 * axes - 1] = (struct side){1, 0, low.r, -low.half_eta};
    for (ptrdiff_t row = b.first; row < end; row += b.pitch)
        change_row(&s, axes, kind, row, row + b.width);
}

INLINE void change_kind(const struct stencil *c, const struct block *b, size_t axes, bool at_wall)
{
    c->kind == CONSTANT                 ? change_block(c, b, axes, CONSTANT)
    : c->kind == DIFFUSIVITIES          ? change_block(c, b, axes, DIFFUSIVITIES)
    : c->kind == VELOCITIES && !at_wall ? change_block(c, b, axes, VELOCITIES)
                                        : change_block(c, b, axes, ANY_FIELDS);
}

/* A fixed point has no rate. */
static void change_any(const struct stencil *c, const struct block *b)
{
    const struct grid *const grid = &c->system->grid;
    bool at_wall = false, fixed = false;
    for (size_t a = 0; a < grid->axes; a++)
        if (b->place[a] != INSIDE && has_walls(&grid->axis[a])) {
            at_wall = true;
            fixed = fixed || grid->axis[a].end[b->place[a] == LAST] == SYMFD_FIXED;
        }
    if (!fixed)
        grid->axes == 1   ? change_kind(c, b, 1, at_wall)
        : grid->axes == 2 ? change_kind(c, b, 2, at_wall)
                          : change_kind(c, b, 3, at_wall);
    for (ptrdiff_t row = 0; fixed && row < b->rows; row++)
        for (ptrdiff_t i = b->first + row * b->pitch, end = i + b->width; i < end; i++)
            c->delta[i] = c->term.keep * c->delta[i] + c->term.shift * c->y[i];
}

#endif
