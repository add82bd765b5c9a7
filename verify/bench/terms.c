/* The cost of one term of the exact series, in nanoseconds a point, with one hot wall. The monitor
   counts the terms, and the clock runs from its first call to its last. */
#include "bench/problem.h"
#include "exact/force.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 5 };

struct reading {
    size_t terms;
    double seconds;
};

struct watch {
    struct reading first, last;
};

static int monitor(void *context, size_t done, size_t steps, double expected)
{
    (void)expected;
    struct watch *const watch = context;
    if (done > watch->last.terms && done < steps)
        watch->last = (struct reading){done, seconds()};
    if (watch->first.terms == 0)
        watch->first = watch->last;
    return 0;
}

/* The answer is checked against the sine transform's. */
static double sample(struct problem *p, int threads, const double *reference, double *u)
{
    struct watch watch = {{0, 0}, {0, 0}};
    symfd_solver *const solver = exact_solver(p, threads);
    force_engine(solver, SYMFD_ENGINE_SERIES);
    memcpy(u, p->start, p->n * sizeof *u);
    if (symfd_solver_set_monitor(solver, monitor, &watch) ||
        symfd_solver_run(solver, u, p->time, 1))
        give_up("exact", symfd_solver_message(solver));
    symfd_solver_free(solver);
    if (!(error_of(p, u, reference) < 1e-10))
        give_up("exact", "the answer is wrong");
    if (watch.last.terms == watch.first.terms)
        give_up("exact", "the monitor heard too little to time a term");
    return 1e9 * (watch.last.seconds - watch.first.seconds) /
           (double)((watch.last.terms - watch.first.terms) * p->n);
}

/* A step to round-off takes about sqrt(140 r axes) terms. */
static struct problem pose_terms(size_t axes, size_t side)
{
    const double terms = fmax(200, 1e8 / pow((double)side, (double)axes));
    struct problem p = pose(axes == 2 ? PLATE : CUBE, CONSTANT, side);
    p.time = pow(terms / (double)(side - 1), 2) / (140 * (double)axes);
    return p;
}

struct costs {
    double small, large, two_cores;
};

/* The three take turns, so that a busy moment falls on them all. */
static struct costs measure(size_t axes, size_t small_side, size_t large_side)
{
    struct problem small = pose_terms(axes, small_side), large = pose_terms(axes, large_side);
    double *const small_answer = array(small.n), *const large_answer = array(large.n);
    double *const u = array(large.n), ns[3][SAMPLES];
    solve_by_sines(&small, small_answer);
    solve_by_sines(&large, large_answer);
    for (size_t k = 0; k < SAMPLES; k++) {
        ns[0][k] = sample(&small, 1, small_answer, u);
        ns[1][k] = sample(&large, 1, large_answer, u);
        ns[2][k] = sample(&large, 2, large_answer, u);
    }
    free(small_answer);
    free(large_answer);
    free(u);
    discard(&small);
    discard(&large);
    return (struct costs){median(SAMPLES, ns[0]), median(SAMPLES, ns[1]), median(SAMPLES, ns[2])};
}

void time_terms(void)
{
    const struct costs plate = measure(2, 128, 1024), cube = measure(3, 32, 128);
    puts("\n## The cost of a term");
    table("for each point", "large grid", "small grid", COST);
    report("1024^2 against 128^2", plate.large, plate.small, "ns", COST);
    report("128^3 against 32^3", cube.large, cube.small, "ns", COST);
    table("for each point", "two cores", "one core", SPEED);
    report("1024^2", plate.two_cores, plate.large, "ns", SPEED);
    report("128^3", cube.two_cores, cube.large, "ns", SPEED);
}
