/* The local part of a term of the exact series: the losses and the data, on some layers. */
#ifndef SYMFD_PATCHES_H
#define SYMFD_PATCHES_H

#include "tuned/stencil.h"

/* What one term does on one patch, in a copy that no store can change. */
struct local {
    const double *y, *loss, *shape, *amount;
    double *delta, dt;
    size_t shapes, count; /* of the patch's points */
    bool held;
};

/* The new delta at the patch's k-th point, which is the grid's i-th; or at LANES from there on. */
INLINE vector with_local(const struct local *l, size_t shapes, bool wide, size_t k, size_t i)
{
    vector delta = l->held ? -fetch(l->y + i, wide) : fetch(l->delta + i, wide);
    if (l->loss)
        delta -= l->dt * fetch(l->loss + k, wide) * fetch(l->y + i, wide);
    for (size_t m = 0; m < shapes; m++)
        delta += l->amount[m] * fetch(l->shape + m * l->count + k, wide);
    return delta;
}

/* The patch's points from k up to `end`, which lie `step` apart in the grid from i on. */
INLINE void add_along(const struct local *l, size_t shapes, size_t k, size_t end, size_t i,
                      size_t step)
{
    for (; k < end && (step > 1 || to_alignment(l->delta + i)); k++, i += step)
        l->delta[i] = with_local(l, shapes, false, k, i)[0];
    for (; k + LANES <= end; k += LANES, i += LANES)
        save(l->delta + i, with_local(l, shapes, true, k, i));
    for (; k < end; k++, i++)
        l->delta[i] = with_local(l, shapes, false, k, i)[0];
}

/* A patch has as many points in each layer across the first axis, unless it is a wall of that axis.
   They are evenly spaced throughout, unless it is a wall of the middle axis. */
INLINE void add_patch(const struct local *l, size_t shapes, const struct grid *grid,
                      const struct patch *p, size_t from, size_t to)
{
    const size_t layer = grid->axis->stride, origin = p->points.origin,
                 row = grid->axis[grid->axes - 1].points,
                 rows = grid->axes > 2 ? grid->axis[1].points : 1;
    if (l->count == grid->size)
        add_along(l, shapes, from * layer, to * layer, from * layer, 1);
    else if (p->axis == 0 && (origin == 0 ? from == 0 : to == grid->axis->points))
        add_along(l, shapes, 0, l->count, origin, 1);
    else if (p->axis > 0 && p->axis + 1 == grid->axes)
        add_along(l, shapes, from * rows, to * rows, origin + from * layer, row);
    else if (p->axis > 0)
        for (size_t j = from; j < to; j++)
            add_along(l, shapes, j * row, (j + 1) * row, origin + j * layer, 1);
}

static void add_patches(const struct queue *q, size_t term, size_t from, size_t to)
{
    for (size_t p = 0; p < q->system->patches; p++) {
        const struct patch *const patch = &q->system->patch[p];
        const struct load *const data = &q->load[p];
        const struct local l = {q->y,
                                patch->loss,
                                data->shape,
                                data->amount + term * data->shapes,
                                q->delta,
                                q->term[term].dt,
                                data->shapes,
                                line_count(&patch->points),
                                data->shapes && is_held(patch)};
        if (l.shapes == 1) /* the usual case has its own loops */
            add_patch(&l, 1, &q->system->grid, patch, from, to);
        else if (l.shapes || l.loss)
            add_patch(&l, l.shapes, &q->system->grid, patch, from, to);
    }
}

#endif
