/* What multigrid does to the rows of a lattice, on vectors. */
#ifndef SYMFD_ROWS_H
#define SYMFD_ROWS_H

#include "tuned/lattice.h"
#include "tuned/vector.h"

enum task {
    NO_TASK,
    LOAD,
    START,
    RED,
    BLACK,
    RESTRICT,
    PROLONG,
    OVERLAP,
    DIRECT,
    APPLY,
    MOVE,
    STORE
};
enum { DOT, ENERGY, LARGEST_Z, LARGEST_P }; /* the SLAB_SUMS */

/* Some tasks, on one lattice. */
struct trip {
    struct lattices *all;
    const struct lattice *l;
    const enum task *task;
    struct lattice_task given;
    double beta; /* of the last direction, which the new one is without */
    ptrdiff_t tasks, slabs;
    size_t slab; /* in rows */
};

/* Half a row, in a copy that no store can change. */
struct half {
    const double *c;
    ptrdiff_t first, pitch, width, beside[2 * SYMFD_MAX_AXES];
};

INLINE struct half half_of(const struct lattice *l, size_t axes, size_t row, size_t odd)
{
    const ptrdiff_t half = (ptrdiff_t)l->pitch / 2, start = odd ? half : 0;
    struct half h = {l->row[row].coefficients + start, (ptrdiff_t)(row * l->pitch) + start,
                     2 * half, (ptrdiff_t)(l->grid.axis[axes - 1].points + 1 - odd) / 2};
    memcpy(h.beside, l->row[row].beside, sizeof l->row->beside);
    h.beside[2 * axes - 2] = odd ? -half : half - 1;
    h.beside[2 * axes - 1] = h.beside[2 * axes - 2] + 1;
    return h;
}

INLINE vector coefficient(const struct half *h, ptrdiff_t which, ptrdiff_t j)
{
    return load(h->c + which * h->pitch + j);
}

INLINE vector product(const struct half *h, size_t axes, const double *x, ptrdiff_t j)
{
    const vector own = load(x + j);
    vector sum = coefficient(h, REST, j) * own;
#pragma GCC unroll 6
    for (ptrdiff_t s = 0; s < 2 * (ptrdiff_t)axes; s++)
        sum += coefficient(h, PULL + s, j) * (own - load(x + j + h->beside[s]));
    return sum;
}

INLINE void close_ring(const struct lattice *l, size_t axes, size_t row)
{
    const struct axis *const a = &l->grid.axis[axes - 1];
    double *const z = l->z + row * l->pitch;
    if (!has_walls(a)) {
        z[l->pitch / 2 - 1] = z[place_in_row(l, a->points - 1)];
        z[place_in_row(l, a->points)] = z[0];
    }
}

/* From z = 0, the red cells need no neighbours. */
INLINE void relax(const struct lattice *l, size_t axes, size_t row, enum task task)
{
    const struct half h = half_of(l, axes, row, l->row[row].parity ^ (task == BLACK));
    const double *const r = l->r + h.first;
    double *const z = l->z + h.first;
    for (ptrdiff_t j = 0; j < h.width; j += LANES) {
        vector sum = load(r + j);
#pragma GCC unroll 6
        for (ptrdiff_t s = 0; s < 2 * (ptrdiff_t)axes; s++)
            sum += task == START ? splat(-0.0)
                                 : coefficient(&h, PULL + s, j) * load(z + j + h.beside[s]);
        save(z + j, coefficient(&h, INVERSE, j) * sum);
    }
    close_ring(l, axes, row);
}

/* The black cells have no residual left, and their next sweep overwrites any correction. But a ring
   of odd length has black neighbours. */
static size_t colours(const struct lattice *l)
{
    for (const struct axis *a = l->grid.axis; a < l->grid.axis + l->grid.axes; a++)
        if (!has_walls(a) && a->points % 2)
            return 2;
    return 1;
}

INLINE void restrict_half(const struct lattice *l, size_t axes, size_t row, size_t odd)
{
    const struct half h = half_of(l, axes, row, odd);
    const uint32_t *const place = l->coarse + odd * l->pitch / 2;
    const double *const r = l->r + h.first, *const z = l->z + h.first;
    double *const coarse = l[1].r + l->row[row].coarse;
    for (ptrdiff_t j = 0; j < h.width; j += LANES) {
        const vector left = load(r + j) - product(&h, axes, z, j);
#pragma GCC unroll 8
        for (ptrdiff_t k = 0; k < LANES; k++)
            coarse[place[j + k]] += left[k];
    }
}

INLINE void prolong_half(const struct lattice *l, size_t axes, size_t row, size_t odd)
{
    const struct half h = half_of(l, axes, row, odd);
    const uint32_t *const place = l->coarse + odd * l->pitch / 2;
    const double *const coarse = l[1].z + l->row[row].coarse;
    double *const z = l->z + h.first;
#pragma GCC unroll 4
    for (ptrdiff_t j = 0; j < h.width; j++)
        z[j] += coarse[place[j]];
}

INLINE vector greater(vector most, vector x)
{
    typedef int64_t mask __attribute__((vector_size(sizeof x)));
    const vector size = (vector)((mask)x & INT64_MAX);
    const mask more = (mask)(size > most);
    return (vector)(((mask)size & more) | ((mask)most & ~more));
}

/* The tasks of conjugate gradients. */
INLINE void search(const struct trip *t, size_t axes, size_t row, enum task task, vector *sums)
{
    const double beta = t->beta, step = t->all->step;
    vector dot = sums[DOT], energy = sums[ENERGY], most_z = sums[LARGEST_Z],
           most_p = sums[LARGEST_P];
    for (size_t odd = 0; odd < 2; odd++) {
        const struct half h = half_of(t->l, axes, row, odd);
        double *const z = t->l->z + h.first, *const r = t->l->r + h.first,
                      *const p = t->all->p + h.first, *const Mp = t->all->Mp + h.first,
                      *const e = t->all->e + h.first;
        for (ptrdiff_t j = 0; j < (task == DIRECT ? h.pitch / 2 : h.width); j += LANES)
            if (task == OVERLAP) {
                dot += load(z + j) * load(Mp + j);
            } else if (task == DIRECT) {
                const vector direction = load(z + j) - beta * load(p + j);
                most_z = greater(most_z, load(z + j));
                most_p = greater(most_p, direction);
                dot += direction * load(r + j);
                save(p + j, direction);
            } else if (task == APPLY) {
                save(Mp + j, product(&h, axes, p, j));
                energy += load(p + j) * load(Mp + j);
            } else {
                save(e + j, load(e + j) + step * load(p + j));
                save(r + j, load(r + j) - step * load(Mp + j));
            }
    }
    sums[DOT] = dot, sums[ENERGY] = energy, sums[LARGEST_Z] = most_z, sums[LARGEST_P] = most_p;
}

/* The guess stands in for what a cycle would give. A fixed cell has no volume, and must stay 0. */
INLINE void load_row(const struct trip *t, size_t axes, size_t row)
{
    const struct lattice *const l = t->l;
    double *const z = l->z + row * l->pitch;
    symfd_lattice_load(l, row, t->given.b, l->r);
    memset(t->all->e + row * l->pitch, 0, l->pitch * sizeof *z);
    if (!t->given.guess)
        return;
    symfd_lattice_load(l, row, t->given.guess, l->z);
    for (size_t j = 0; j < l->pitch; j++)
        z[j] = l->row[row].coefficients[STORAGE * l->pitch + j] > 0 ? z[j] : 0;
    close_ring(l, axes, row);
}

/* z is free to hold the guess. */
INLINE void store_row(const struct trip *t, size_t row, vector *sums)
{
    const struct lattice *const l = t->l;
    if (t->given.guess)
        symfd_lattice_load(l, row, t->given.guess, l->z);
    for (size_t j = row * l->pitch, end = j + l->pitch; j < end; j += LANES) {
        const vector e = load(t->all->e + j) + t->all->step * load(t->all->p + j);
        save(l->z + j, t->given.guess ? load(l->z + j) + e : e);
        sums[LARGEST_Z] = greater(sums[LARGEST_Z], load(l->z + j));
    }
    symfd_lattice_store(l, row, l->z, t->given.x);
}

INLINE void run_rows(const struct trip *t, size_t axes, enum task task, size_t from, size_t to,
                     vector *sums)
{
    const struct lattice *const l = t->l;
    const size_t count = colours(l);
    if (task == RESTRICT)
        memset(l[1].r + l->row[from].coarse, 0,
               (l->row[to - 1].coarse - l->row[from].coarse + l[1].pitch) * sizeof *l->r);
    for (size_t row = from; row < to; row++)
        switch (task) { /* clang-format off */
        case LOAD:     load_row(t, axes, row); break;
        case START:    if (count > 1)
                           memset(l->z + row * l->pitch, 0, l->pitch * sizeof *l->z);
                       relax(l, axes, row, START); break;
        case RED:
        case BLACK:    relax(l, axes, row, task == RED ? RED : BLACK); break;
        case RESTRICT: for (size_t c = 0; c < count; c++)
                           restrict_half(l, axes, row, l->row[row].parity ^ c);
                       break;
        case PROLONG:  for (size_t c = 0; c < count; c++)
                           prolong_half(l, axes, row, l->row[row].parity ^ c);
                       close_ring(l, axes, row);
                       break;
        case OVERLAP:  close_ring(l, axes, row); /* an island may have moved */
                       search(t, axes, row, OVERLAP, sums); break;
        case DIRECT:   search(t, axes, row, DIRECT, sums); break;
        case APPLY:    search(t, axes, row, APPLY, sums); break;
        case MOVE:     search(t, axes, row, MOVE, sums); break;
        default:       store_row(t, row, sums);
        } /* clang-format on */
}

#endif
