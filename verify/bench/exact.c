/* symfd's answer to a problem. */
#include "bench/problem.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define REFERENCE_TOLERANCE 1e-8
enum { LOOKS = 20 }; /* at u, to find its largest value under a source */

static int drive_function(void *problem, double time, double *value)
{
    *value = drive(problem, time);
    return 0;
}

/* The ends of `count` equal parts of the run. */
static double *even_times(const struct problem *p, size_t count)
{
    double *const times = array(count);
    for (size_t k = 0; k < count; k++)
        times[k] = p->time / (double)count * (double)(k + 1);
    return times;
}

/* These return true on failure. */
static bool set_weather(symfd_solver *s, const struct problem *p)
{
    double *const hours = even_times(p, HOURS);
    const bool bad = symfd_solver_set_boundary(s, 0, SYMFD_ROBIN, SYMFD_ROBIN) ||
                     symfd_solver_set_wall_transfer(s, 0, SYMFD_LOW, OUTDOOR_TRANSFER) ||
                     symfd_solver_set_wall_transfer(s, 0, SYMFD_HIGH, INDOOR_TRANSFER) ||
                     symfd_solver_set_breaks(s, HOURS, hours);
    free(hours);
    return bad;
}

static bool set_problem(symfd_solver *s, struct problem *p)
{
    for (size_t a = 0; a < p->axes; a++)
        if (p->shape == BLOB ? symfd_solver_set_velocity_field(s, a, p->velocity[a])
                             : symfd_solver_set_boundary(s, a, SYMFD_FIXED, SYMFD_FIXED))
            return true;
    return (p->diffusivity
                ? symfd_solver_set_diffusivity_field(s, p->diffusivity)
                : symfd_solver_set_diffusivity(s, p->shape == BLOB ? BLOB_DIFFUSIVITY : 1)) ||
           (p->capacity && symfd_solver_set_capacity_field(s, p->capacity)) ||
           (p->data == FLOW && symfd_solver_set_velocity(s, 0, p->speed)) ||
           (p->heater && symfd_solver_set_source_product(s, p->heater, drive_function, p)) ||
           (p->air && set_weather(s, p)) ||
           ((p->data == SINE || p->air) &&
            symfd_solver_set_wall_product(s, 0, SYMFD_LOW, NULL, drive_function, p));
}

symfd_solver *exact_solver(struct problem *p, int threads)
{
    symfd_solver *s = NULL;
    if (symfd_solver_alloc(&s, p->axes, (size_t[]){p->side, p->side, p->side},
                           (double[]){p->length, p->length, p->length}) ||
        symfd_solver_set_scheme_name(s, "exact") || symfd_solver_set_threads(s, threads) ||
        symfd_solver_set_work_limit(s, 1e12) ||
        symfd_solver_set_sample_spacing(s, p->sample_spacing) || set_problem(s, p))
        give_up("exact", "the problem was refused");
    return s;
}

static void solve(struct problem *p, int threads, double tolerance, double *u)
{
    memcpy(u, p->start, p->n * sizeof *u);
    symfd_solver *const solver = exact_solver(p, threads);
    if (symfd_solver_solve(solver, u, p->time, tolerance, NULL, NULL))
        give_up("exact", symfd_solver_message(solver));
    symfd_solver_free(solver);
}

void solve_by_symfd(struct problem *p, int threads, double *u)
{
    solve(p, threads, GOAL, u);
}

static int note_scale(void *problem, size_t index, const double *u, size_t steps)
{
    (void)index, (void)steps;
    struct problem *const p = problem;
    for (size_t at = 0; at < p->n; at++)
        p->scale = fmax(p->scale, fabs(u[at]));
    return 0;
}

static void find_scale(struct problem *p, double *u)
{
    const size_t count = p->air ? HOURS : LOOKS;
    double *const times = even_times(p, count);
    memcpy(u, p->start, p->n * sizeof *u);
    symfd_solver *const solver = exact_solver(p, 1);
    if (symfd_solver_solve_through(solver, u, count, times, 1e-3, note_scale, p, NULL))
        give_up("exact", symfd_solver_message(solver));
    symfd_solver_free(solver);
    free(times);
}

double *reference_of(struct problem *p)
{
    double *const u = array(p->n);
    if (p->scale == 0)
        find_scale(p, u);
    solve(p, 1, REFERENCE_TOLERANCE, u);
    return u;
}
