/* The tuned multigrid, held to the plain one on seeded random problems. Krylov trusts the error that
   a solve reports, so that is what we test. Usage: multigrid.test [COUNT [FIRST]] */
#include "api/solver.h"
#include "exact/resolvent.h"
#include "support/tap.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST = 140000 };

static double field[MOST], start[MOST], plain[MOST], tuned[MOST];
static uint64_t seed;

static double between(double low, double high)
{
    uint64_t x = ++seed * UINT64_C(0x9E3779B97F4A7C15);
    for (int round = 0; round < 2; round++)
        x = (x ^ x >> 31) * UINT64_C(0xBF58476D1CE4E5B9);
    return low + (high - low) * ldexp((double)(x >> 11), -53);
}

static void must(symfd_status status)
{
    if (status)
        bail_out("%s", symfd_status_message(status));
}

static size_t pick(size_t count)
{
    return (size_t)fmin(between(0, (double)count), (double)count - 1);
}

/* 1, but for a few boxes and balls of other values; some of those are thin layers. */
static const double *material(const struct grid *grid, double decades)
{
    for (size_t i = 0; i < grid->size; i++)
        field[i] = 1;
    for (size_t count = pick(4); count-- > 0;) {
        const double value = pow(10, between(-decades, decades)), ball = (double)pick(2);
        double centre[SYMFD_MAX_AXES], radius[SYMFD_MAX_AXES];
        for (size_t a = 0; a < grid->axes; a++) {
            centre[a] = between(0, 1);
            radius[a] = pow(10, between(-1.5, 0.2));
        }
        for (size_t i = 0; i < grid->size; i++) {
            double far = 0;
            for (size_t a = 0; a < grid->axes; a++) {
                const struct axis *const x = &grid->axis[a];
                const double off =
                    ((double)place_on(x, i) / (double)x->points - centre[a]) / radius[a];
                far = fmax(far, ball * far + off * off);
            }
            field[i] = far < 1 ? value : field[i];
        }
    }
    return field;
}

/* Faces of 1 along one axis, but for a few slivers: two rows side by side that conduct far better. */
static const double *slivers(const struct grid *grid, size_t axis)
{
    const size_t beside = grid->axis[(axis + 1) % grid->axes].stride;
    for (size_t i = 0; i < grid->size; i++)
        field[i] = 1;
    for (size_t count = 1 + pick(2); count-- > 0;) {
        const double value = pow(10, between(1, 6));
        for (size_t i = pick(grid->size), n = 1 + pick(4); n-- > 0 && i + beside < grid->size;
             i += grid->axis[axis].stride)
            field[i] = field[i + beside] = value;
    }
    return field;
}

static symfd_solver *pose(size_t axes, const size_t *points, double decades)
{
    symfd_solver *s = NULL;
    double lengths[SYMFD_MAX_AXES];
    const bool flows = pick(3) == 0;
    for (size_t a = 0; a < axes; a++)
        lengths[a] = (double)points[a] * (pick(3) ? 1 : pow(10, between(-1, 1)));
    must(symfd_solver_alloc(&s, axes, points, lengths));
    for (size_t a = 0; a < axes; a++) {
        static const symfd_boundary walls[] = {SYMFD_FIXED, SYMFD_CLOSED, SYMFD_CLOSED,
                                               SYMFD_ROBIN};
        const bool ring = pick(3) == 0;
        const symfd_boundary end[] = {ring ? SYMFD_PERIODIC : walls[pick(4)], ring ? SYMFD_PERIODIC
                                                                              : pick(8)
                                                                                  ? walls[pick(4)]
                                                                                  : SYMFD_OUTFLOW};
        must(symfd_solver_set_boundary(s, a, end[0], end[1]));
        for (symfd_side side = SYMFD_LOW; side <= SYMFD_HIGH; side++)
            if (end[side] == SYMFD_ROBIN)
                must(symfd_solver_set_wall_transfer(s, a, side, pow(10, between(-6, 3))));
        must(symfd_solver_set_velocity(s, a, flows * pow(10, between(-1, 1.2)) / lengths[a]));
    }
    const struct grid *const grid = &s->problem.grid;
    must(symfd_solver_set_diffusivity_field(s, material(grid, decades)));
    for (size_t a = 0, sliver = decades > 0 && pick(3) == 0; sliver && a < axes; a++)
        must(symfd_solver_set_face_diffusivity(s, a, slivers(grid, a)));
    must(symfd_solver_set_capacity_field(s, material(grid, decades / 2)));
    must(symfd_solver_set_decay(s, pick(4) ? 0 : pow(10, between(-9, 0))));
    for (size_t i = 0, smooth = pick(2); i < grid->size; i++)
        start[i] = smooth ? 3 + sin(7 * (double)i / (double)grid->size) : between(-4, 4);
    return s;
}

/* One step of h, on a solver that was built for a longer one. Returns whether it was tuned. */
static bool step(symfd_solver *s, symfd_kernel kernel, double h, double allowed, double *x,
                 double *error)
{
    struct job job;
    struct resolvent r;
    must(symfd_solver_set_kernel(s, kernel));
    must(symfd_job_make(s, &job));
    struct meter meter = {job, 0, INFINITY};
    struct solve solve = {.size = 4, .allowed = allowed, .meter = &meter};
    if (!symfd_resolvent_alloc(&r, &job, 3 * h))
        bail_out("out of memory");
    symfd_resolvent_set_step(&r, h);
    must(symfd_resolvent_apply(&r, start, x, &solve));
    const bool stayed = r.boxes;
    symfd_resolvent_free(&r);
    *error = total(solve.error);
    return stayed;
}

/* Krylov gives each of some 16 solves 1/32 of what it may err by, so a solve may miss by twice what it
   reports. */
static void agree(symfd_kernel kernel, const char *name, size_t count, size_t first)
{
    double worst = 0, served = 0;
    for (size_t k = first; k < first + count; k++) {
        seed = 100000 * k;
        const size_t axes = 2 + (k % 3 == 0), most = axes == 2 ? 60 : 14;
        size_t points[] = {3 + pick(most), 3 + pick(most), 3 + pick(most)};
        points[axes - 1] += 5;
        symfd_solver *const s = pose(axes, points, (double)(3 * pick(4)));
        const double h = pow(10, between(-1, 7)), allowed = pow(10, between(-12, -1));
        double reported = 0, reference = 0;
        if (step(s, kernel, h, allowed, tuned, &reported)) {
            step(s, SYMFD_KERNEL_PLAIN, h, allowed / 1e4, plain, &reference);
            double miss = 0;
            for (size_t i = 0; i < s->problem.grid.size; i++)
                miss = worse(miss, fabs(plain[i] - tuned[i]) / (reported + reference));
            if (!(miss <= 2))
                printf("# case %zu misses by %g times the %g that it reports\n", k, miss, reported);
            worst = worse(worst, miss);
            served++;
        }
        symfd_solver_free(s);
    }
    within(worst, 2, "(beyond) %s multigrid errs by no more than it reports, in %g solves", name,
           served);
    at_least(served / (double)count, 0.5, "(beyond) and it serves most of the problems");
}

/* The faces of a ball that is off the centre, averaged as by the command: along the line between two
   points, and then across it. */
static const double *averaged_ball(const struct grid *grid, size_t axis)
{
    enum { EACH = 4, LINES = EACH * EACH };
    for (size_t i = 0; i < grid->size; i++) {
        field[i] = 0;
        for (size_t line = 0; line < LINES; line++) {
            double resistance = 0;
            for (size_t along = 0; along < EACH; along++) {
                double square = 0;
                for (size_t a = 0, rest = line; a < grid->axes; a++) {
                    const struct axis *const x = &grid->axis[a];
                    const double off =
                        a == axis ? (double)along : (double)(rest % EACH) - EACH / 2.0;
                    rest /= a == axis ? 1 : EACH;
                    square +=
                        pow(((double)place_on(x, i) + (off + 0.5) / EACH) / (double)x->points -
                                0.43 - 0.047 * (double)a,
                            2);
                }
                resistance += square < 0.05 ? 1e-4 : 1;
            }
            field[i] += EACH / resistance / LINES;
        }
    }
    return field;
}

static void serves_a_curved_joint(size_t axes, size_t side)
{
    symfd_solver *s = NULL;
    must(symfd_solver_alloc(&s, axes, (size_t[]){side, side, side}, (double[]){1, 1, 1}));
    for (size_t a = 0; a < axes; a++) {
        must(symfd_solver_set_boundary(s, a, SYMFD_FIXED, SYMFD_CLOSED));
        must(symfd_solver_set_face_diffusivity(s, a, averaged_ball(&s->problem.grid, a)));
    }
    for (size_t i = 0; i < s->problem.grid.size; i++)
        start[i] = between(-4, 4);
    double reported = 0, reference = 0, miss = 0;
    const bool served = step(s, SYMFD_KERNEL_AUTO, 0.01, 1e-8, tuned, &reported);
    step(s, SYMFD_KERNEL_PLAIN, 0.01, 1e-11, plain, &reference);
    for (size_t i = 0; i < s->problem.grid.size; i++)
        miss = worse(miss, fabs(plain[i] - tuned[i]));
    within(served ? miss : NAN, reported + reference,
           "(beyond) tuned multigrid serves an averaged ball on %zu axes", axes);
    symfd_solver_free(s);
}

static void threads_agree(size_t axes, const size_t *points)
{
    bool same = true;
    for (int ring = 0; ring < 2; ring++) {
        symfd_solver *const s = pose(axes, points, 0);
        double error = 0;
        const symfd_boundary end = ring ? SYMFD_PERIODIC : SYMFD_FIXED;
        must(symfd_solver_set_boundary(s, 0, end, end));
        for (size_t a = 0; a < axes; a++)
            must(symfd_solver_set_velocity(s, a, 0));
        must(symfd_solver_set_threads(s, 1));
        same = same && step(s, SYMFD_KERNEL_AUTO, 1e3, 1e-3, plain, &error);
        must(symfd_solver_set_threads(s, 3));
        same = same && step(s, SYMFD_KERNEL_AUTO, 1e3, 1e-3, tuned, &error) &&
               memcmp(plain, tuned, s->problem.grid.size * sizeof *plain) == 0;
        symfd_solver_free(s);
    }
    ok(same, "(beyond) tuned multigrid on %zu axes gives the same bits on 3 threads as on 1", axes);
}

int main(int argc, char **argv)
{
    static const char *const names[] = {[SYMFD_KERNEL_PORTABLE] = "portable", "AVX2", "AVX-512"};
    const size_t count = argc > 1 ? strtoul(argv[1], NULL, 10) : 60;
    for (symfd_kernel kernel = SYMFD_KERNEL_PORTABLE; kernel <= SYMFD_KERNEL_AVX512; kernel++)
        if (symfd_tuned_choose(kernel) == kernel)
            agree(kernel, names[kernel], count,
                  argc > 2 ? strtoul(argv[2], NULL, 10) : count * kernel);
    if (symfd_tuned_choose(SYMFD_KERNEL_AUTO) != SYMFD_KERNEL_PLAIN) {
        seed = 0;
        serves_a_curved_joint(2, 90);
        serves_a_curved_joint(3, 24);
        threads_agree(2, (size_t[]){401, 250});
        threads_agree(3, (size_t[]){91, 33, 34});
    }
    return done_testing();
}
