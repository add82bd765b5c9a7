/* The stencil on some layers of the grid, which are cut into blocks that have the same sides. */
#ifndef SYMFD_BLOCKS_H
#define SYMFD_BLOCKS_H

#include "tuned/stencil.h"

/* Of the indices from `from` up to `to` on an axis, those that have this place. */
struct run {
    size_t first, count;
};

static struct run at_place(const struct axis *a, enum place place, size_t from, size_t to)
{
    const size_t edge[] = {0, 1, a->points - 1, a->points};
    const size_t first = edge[place] > from ? edge[place] : from,
                 end = edge[place + 1] < to ? edge[place + 1] : to;
    return (struct run){first, end > first ? end - first : 0};
}

/* Some rows of a plane that begins at `origin`, in up to nine blocks. */
static void change_plane(const struct stencil *c, struct block b, size_t origin, size_t from,
                         size_t to)
{
    const size_t last = c->system->grid.axes - 1;
    const struct axis *const along = &c->system->grid.axis[last], *const across = along - 1;
    b.pitch = (ptrdiff_t)along->points;
    for (enum place band = FIRST; band <= LAST; band++) {
        const struct run rows = at_place(across, band, from, to);
        for (enum place place = FIRST; rows.count && place <= LAST; place++) {
            const struct run points = at_place(along, place, 0, along->points);
            b.first = (ptrdiff_t)(origin + rows.first * along->points + points.first);
            b.width = (ptrdiff_t)points.count;
            b.rows = (ptrdiff_t)rows.count;
            b.place[last - 1] = band;
            b.place[last] = place;
            change_any(c, &b);
        }
    }
}

/* The layers across the first axis, from `from` up to `to`. */
static void change(const struct stencil *c, size_t from, size_t to)
{
    const struct system *const system = c->system;
    const struct axis *const x = system->grid.axis;
    if (system->grid.axes == 2)
        change_plane(c, (struct block){0}, 0, from, to);
    for (enum place place = FIRST; system->grid.axes != 2 && place <= LAST; place++) {
        const struct run layers = at_place(x, place, from, to);
        const struct block b = {(ptrdiff_t)layers.first, (ptrdiff_t)layers.count, 1, 1, {place}};
        if (system->grid.axes == 1)
            change_any(c, &b);
        for (size_t k = 0; system->grid.axes == 3 && k < layers.count; k++)
            change_plane(c, b, (layers.first + k) * x->stride, 0, x[1].points);
    }
}

#endif
