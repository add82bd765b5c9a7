/* From boxes to lattices, and between their two orders. */
#include "tuned/lattice.h"

#include <stdlib.h>
#include <string.h>

/* How many rows apart two neighbours on another axis are. */
static size_t rows_apart(const struct lattice *l, size_t axis)
{
    return axis + 2 < l->grid.axes ? l->grid.axis[1].points : 1;
}

static const struct axis *along(const struct lattice *l)
{
    return &l->grid.axis[l->grid.axes - 1];
}

static size_t block_size(const struct lattice *l)
{
    return (PULL + 2 * l->grid.axes) * l->pitch;
}

static double *zeros(size_t n)
{
    double *const memory = aligned_alloc(WIDEST * sizeof *memory, n * sizeof *memory);
    return memory ? memset(memory, 0, n * sizeof *memory) : NULL;
}

/* Each axis is taken as a ring. Between walls, the link that closes it is 0. */
static void fill_row(struct lattice *l, const struct box *b, size_t row, double *c)
{
    const size_t n = along(l)->points, first = row * n, pitch = l->pitch;
    struct row *const r = &l->row[row];
    memset(c, 0, block_size(l) * sizeof *c);
    for (size_t j = 0; j < n; j++) {
        c[STORAGE * pitch + place_in_row(l, j)] = b->volume[first + j];
        c[LOSS * pitch + place_in_row(l, j)] = b->leak[first + j];
    }
    for (size_t axis = 0; axis < l->grid.axes; axis++) {
        const struct axis *const a = &l->grid.axis[axis];
        const size_t place = place_on(a, first), around = (a->points - 1) * a->stride;
        for (size_t j = 0, i = first; j < n; j++, i++) {
            const size_t low = (a == along(l) ? j : place) > 0 ? i - a->stride : i + around;
            double *const cell = c + place_in_row(l, j);
            cell[(PULL + 2 * axis) * pitch] = b->up[axis][low];
            cell[(PULL + 2 * axis + 1) * pitch] = b->down[axis][i];
            cell[LOSS * pitch] +=
                (b->up[axis][i] - b->down[axis][i]) - (b->up[axis][low] - b->down[axis][low]);
        }
        if (a == along(l))
            break;
        const ptrdiff_t step = (ptrdiff_t)(rows_apart(l, axis) * pitch),
                        wrap = has_walls(a) ? 0 : step * (ptrdiff_t)(a->points - 1);
        r->beside[2 * axis] = place > 0 ? -step : wrap;
        r->beside[2 * axis + 1] = place + 1 < a->points ? step : -wrap;
        r->parity ^= place % 2;
    }
}

/* Tells each row and each place of a lattice where it is on the next. */
static void join(struct lattice *l, const struct lattice *next)
{
    const size_t n = along(l)->points, m = along(next)->points;
    for (size_t j = 0; j < n; j++)
        l->coarse[place_in_row(l, j)] = (uint32_t)place_in_row(next, m < n ? j / 2 : j);
    for (size_t row = 0; row < l->rows; row++)
        for (size_t axis = 0; axis + 1 < l->grid.axes; axis++) {
            const struct axis *const a = &l->grid.axis[axis], *const c = &next->grid.axis[axis];
            l->row[row].coarse += (place_on(a, row * n) >> (c->points < a->points)) *
                                  rows_apart(next, axis) * next->pitch;
        }
}

/* A ring's row has room for a copy of each end beyond the other. */
bool symfd_lattices_add(struct lattices *all, const struct box *box)
{
    struct lattice *const l = &all->lattice[all->count++];
    *l = (struct lattice){box->grid};
    const size_t n = along(l)->points, half = (n + 1) / 2 + (has_walls(along(l)) ? 0 : 2);
    l->rows = l->grid.size / n;
    l->pitch = (1 + (half - 1) / WIDEST) * WIDEST * 2;
    const size_t size = l->rows * l->pitch + STAGGER, block = block_size(l);
    l->row = calloc(l->rows, sizeof *l->row);
    l->coarse = calloc(l->pitch, sizeof *l->coarse);
    l->coefficients = aligned_alloc(WIDEST * sizeof(double), l->rows * block * sizeof(double));
    l->r = zeros(2 * size);
    if (all->count == 1)
        all->e = zeros(3 * size + l->grid.axis->points * SLAB_SUMS * WIDEST);
    if (!l->row || !l->coarse || !l->coefficients || !l->r || !all->e)
        return false;
    l->z = l->r + size;
    if (all->count > 1) {
        join(l - 1, l);
    } else {
        all->p = all->e + size;
        all->Mp = all->p + size;
        all->sums = all->Mp + size;
    }
    const size_t layer = l->rows / l->grid.axis->points;
    for (size_t row = 0; row < l->rows; row++) {
        double *const c = l->coefficients + l->kinds * block;
        fill_row(l, box, row, c);
        const double *like = row > 0 ? l->row[row - 1].coefficients : NULL;
        if (row >= layer && like && memcmp(like, c, block * sizeof *c) != 0)
            like = l->row[row - layer].coefficients;
        l->row[row].coefficients = like && memcmp(like, c, block * sizeof *c) == 0 ? like : c;
        l->kinds += l->row[row].coefficients == c;
    }
    all->doubles += (all->count > 1 ? 2 : 5) * size + l->kinds * block;
    return true;
}

void symfd_lattices_shift(struct lattices *all, double shift)
{
    for (const struct lattice *l = all->lattice; l < all->lattice + all->count; l++)
        for (size_t kind = 0, pitch = l->pitch; kind < l->kinds; kind++)
            for (double *c = l->coefficients + kind * block_size(l), *end = c + pitch; c < end;
                 c++) {
                double diagonal = c[REST * pitch] = shift * c[STORAGE * pitch] + c[LOSS * pitch];
                for (size_t side = 0; side < 2 * l->grid.axes; side++)
                    diagonal += c[(PULL + side) * pitch];
                c[INVERSE * pitch] = diagonal != 0 ? 1 / diagonal : 0;
            }
}

void symfd_lattices_free(struct lattices *all)
{
    for (struct lattice *l = all->lattice; l < all->lattice + all->count; l++) {
        free(l->row);
        free(l->coarse);
        free(l->coefficients);
        free(l->r);
    }
    free(all->e);
}

void symfd_lattice_load(const struct lattice *l, size_t row, const double *from, double *to)
{
    for (size_t j = 0, n = along(l)->points; j < n; j++)
        to[row * l->pitch + place_in_row(l, j)] = from[row * n + j];
}

void symfd_lattice_store(const struct lattice *l, size_t row, const double *from, double *to)
{
    for (size_t j = 0, n = along(l)->points; j < n; j++)
        to[row * n + j] = from[row * l->pitch + place_in_row(l, j)];
}
