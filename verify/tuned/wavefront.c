/* The vector kernels of the exact series, held to the plain series on seeded random problems. */
#include "exact/force.h"
#include "support/measure.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 140000 };

static double field[MOST], start[MOST], plain[MOST], tuned[MOST], alone[MOST];
static unsigned long seed;

static size_t pick(size_t count)
{
    double x = 0;
    noise(++seed * 7919, 0, (double)count, 1, &x);
    return (size_t)x % count;
}

static const double *fresh(size_t n, double low, double high)
{
    noise(++seed, low, high, n, field);
    return field;
}

/* As many signals as the context says, each with its own phase. */
static int waves(void *context, double time, double *values)
{
    for (size_t k = 0; k < *(const size_t *)context; k++)
        values[k] = 0.5 * cos(0.1 * time + (double)(k % 7));
    return 0;
}

/* The source and each wall that takes a value get none, a field, a product or a function. */
static bool set_data(symfd_solver *s, size_t axis, symfd_side side, size_t n)
{
    static size_t one = 1, counts[SYMFD_MAX_AXES + 1];
    const size_t form = pick(4);
    const double *const shape = fresh(n, -0.5, 0.5);
    counts[axis] = n;
    if (axis == SYMFD_MAX_AXES)
        return form == 1   ? symfd_solver_set_source_field(s, shape)
               : form == 2 ? symfd_solver_set_source_product(s, shape, waves, &one)
                           : form && symfd_solver_set_source_function(s, waves, &counts[axis]);
    return form == 1 ? symfd_solver_set_wall_field(s, axis, side, shape)
           : form == 2
               ? symfd_solver_set_wall_product(s, axis, side, shape, waves, &one)
               : form && symfd_solver_set_wall_function(s, axis, side, waves, &counts[axis]);
}

/* A ring, or two of the first few kinds of wall, with data if they have any points for it. */
static bool set_ends(symfd_solver *s, size_t axis, bool ring, size_t kinds, size_t points)
{
    symfd_boundary kind[2];
    for (size_t side = 0; side < 2; side++)
        kind[side] = ring ? SYMFD_SEAMLESS : (symfd_boundary)(SYMFD_FIXED + pick(kinds));
    bool bad = symfd_solver_set_boundary(s, axis, kind[0], kind[1]);
    for (symfd_side side = SYMFD_LOW; side <= SYMFD_HIGH; side++) {
        if (kind[side] == SYMFD_ROBIN)
            bad = bad || symfd_solver_set_wall_transfer(s, axis, side, 0.3 + 0.2 * (double)side);
        if (points &&
            (kind[side] == SYMFD_FIXED || kind[side] == SYMFD_FLUX || kind[side] == SYMFD_ROBIN))
            bad = bad || set_data(s, axis, side, points);
    }
    return bad;
}

/* The nine kinds of problem take each of the stencil's loops. */
static symfd_solver *pose(size_t axes, const size_t *points, size_t n, size_t kind, bool data)
{
    symfd_solver *s = NULL;
    double lengths[SYMFD_MAX_AXES];
    for (size_t a = 0; a < axes; a++)
        lengths[a] = (double)points[a] * (1 + 0.2 * (double)a);
    bool bad = symfd_solver_alloc(&s, axes, points, lengths) ||
               symfd_solver_set_scheme_name(s, "exact") || symfd_solver_set_allow_unstable(s, 1) ||
               symfd_solver_set_diffusivity(s, 0.7);
    for (size_t a = 0; !bad && a < axes; a++) {
        bad = set_ends(s, a, a == 0 ? kind % 2 : pick(3) == 0,
                       data || (kind >= 3 && kind <= 5) ? 5 : 3, data ? n / points[a] : 0) ||
              symfd_solver_set_velocity(s, a, (kind == 6 ? 2.5 : 0.4) - 0.3 * (double)a) ||
              (kind >= 7 && symfd_solver_set_velocity_field(s, a, fresh(n, 0.1, 0.4)));
    }
    bad = bad || (kind / 2 == 1 && symfd_solver_set_diffusivity_field(s, fresh(n, 0.3, 1))) ||
          (kind == 4 && symfd_solver_set_velocity_field(s, axes - 1, fresh(n, 0.1, 0.4))) ||
          (kind == 5 && symfd_solver_set_capacity_field(s, fresh(n, 0.5, 1))) ||
          (kind % 3 == 1 && symfd_solver_set_decay_field(s, fresh(n, 0.1, 0.3))) ||
          (data && set_data(s, SYMFD_MAX_AXES, SYMFD_LOW, n));
    force_engine(s, SYMFD_ENGINE_SERIES);
    if (bad)
        bail_out("%s", symfd_solver_message(s));
    return s;
}

static bool step(symfd_solver *s, symfd_kernel kernel, int threads, size_t n, double *u)
{
    memcpy(u, start, n * sizeof *u);
    if (symfd_solver_set_kernel(s, kernel))
        return false;
    if (symfd_solver_set_threads(s, threads) || symfd_solver_set_time(s, 0) ||
        symfd_solver_set_sample_spacing(s, 0.3) || symfd_solver_run(s, u, 0.9, 1))
        bail_out("%s", symfd_solver_message(s));
    return true;
}

/* A step has up to 40 terms, and each rounds a few times in each kernel. */
static void compare(const size_t *points, int threads, size_t first_kind, size_t kinds, bool data)
{
    const size_t axes = points[2] ? 3 : points[1] ? 2 : 1;
    const size_t n = points[0] * (axes > 1 ? points[1] : 1) * (axes > 2 ? points[2] : 1);
    double error = 0, by_threads = 0;

    for (size_t kind = first_kind; kind < first_kind + kinds; kind++) {
        symfd_solver *const s = pose(axes, points, n, kind, data);
        noise(++seed, -1, 1, n, start);
        step(s, SYMFD_KERNEL_PLAIN, 1, n, plain);
        for (symfd_kernel k = SYMFD_KERNEL_PORTABLE; k <= SYMFD_KERNEL_AVX512; k++)
            if (step(s, k, threads, n, tuned)) {
                error = worse(error, vector_distance(n, plain, tuned));
                if (threads > 1 && step(s, k, 1, n, alone))
                    by_threads = worse(by_threads, vector_distance(n, alone, tuned));
            }
        symfd_solver_free(s);
    }
    within(error, 40 * ROUNDING,
           "every kernel sums the series as plain does, in %zu problems of %zu points on %zu axes, "
           "on up to %d threads, %s data",
           kinds, n, axes, threads, data ? "with" : "without");
    if (threads > 1)
        within(by_threads, 0, "and one thread gives the same bits");
}

int main(void)
{
    static const size_t small[][3] = {{3},      {6},       {11},       {1025},
                                      {5121},   {3, 3},    {7, 13},    {5, 1100},
                                      {900, 5}, {3, 3, 3}, {5, 4, 11}, {9, 35, 31}};
    static const size_t large[][3] = {{100003}, {331, 301}, {61, 35, 33}};
    for (int data = 0; data < 2; data++) {
        for (size_t i = 0; i < COUNT(small); i++)
            compare(small[i], 1, 0, 9, data);
        for (size_t i = 0; i < COUNT(large); i++)
            compare(large[i], 3, i, 2, data);
    }
    return done_testing();
}
