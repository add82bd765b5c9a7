/* Stepping: a stage over every axis, a pass over every line, and the watch for a blow-up. */
#include "solver/solver.h"

#include <float.h>
#include <math.h>

static void sweep(const struct pass *pass, const struct line *line)
{
    const bool fixed_ends = line->low == SYMFD_FIXED && line->high == SYMFD_FIXED;
    if (line->low == SYMFD_PERIODIC)
        symfd_sweep_bonds(line);
    else if (!pass->conserves || (fixed_ends && !line->face_stride))
        symfd_sweep_saulyev(line);
    else
        symfd_sweep_flux(line);
}

static void run_plain(const struct pass *pass, double *u)
{
    for (size_t i = 0; i < line_count(&pass->lines); i++) {
        const size_t offset = line_offset(&pass->lines, i);
        const struct line line = pass_line(pass, u, offset);
        if (is_sweep(pass->move))
            sweep(pass, &line);
        if (pass->move == EXPLICIT || pass->move == CRANK_NICOLSON)
            symfd_classical_explicit(&line);
        if (pass->move == IMPLICIT || pass->move == CRANK_NICOLSON) {
            const struct factors factors = pass_factors(pass, offset);
            symfd_classical_implicit(&line, &factors);
        }
    }
}

static void run_pass(symfd_solver *solver, size_t stage, size_t turn, double *u)
{
    const struct pass *const pass =
        &solver->pass[stage * solver->axes + axis_in_turn(solver, turn)];
    if (pass->idle)
        return;
    if (pass->recurrences) {
        symfd_tuned_run(solver->kernel, &solver->threads, pass, u);
    } else if (solver->kernel == SYMFD_KERNEL_PLAIN) {
        run_plain(pass, u);
    } else {
        const unsigned long mode = symfd_tuned_flush_subnormals();
        run_plain(pass, u);
        symfd_tuned_restore(mode);
    }
}

/* A backward sweep takes the axes in reverse, so that a symmetric scheme stays symmetric.
   Crank-Nicolson is one stage, and is made symmetric by going out and back: x/2, y/2, z, y/2, x/2. */
static void run_stage(void *context, size_t stage, double *u)
{
    symfd_solver *const solver = context;
    const enum move move = solver->scheme->stage[stage].move;
    for (size_t i = 0; i < solver->axes; i++)
        run_pass(solver, stage, move == BACKWARD ? solver->axes - 1 - i : i, u);
    if (move == CRANK_NICOLSON)
        for (size_t i = solver->axes - 1; i-- > 0;)
            run_pass(solver, stage, i, u);
}

symfd_status symfd_solver_step(symfd_solver *solver, double *u, size_t count)
{
    if (!solver || !u)
        return symfd_fail_plainly(solver, SYMFD_INVALID);
    if (!solver->pass)
        return symfd_fail_plainly(solver, SYMFD_NOT_PREPARED);
    symfd_grid_hold_walls(solver, u);

    for (size_t k = 0; k < count; k++)
        symfd_plan_step(solver->scheme, run_stage, solver, solver->size, u, solver->work);

    return SYMFD_OK;
}

symfd_status symfd_solver_start(symfd_solver *solver, double *u)
{
    if (!solver || !u)
        return symfd_fail_plainly(solver, SYMFD_INVALID);
    for (size_t i = 0; i < solver->size; i++)
        if (!isfinite(u[i]))
            return symfd_fail(solver, SYMFD_NOT_FINITE,
                              "the initial value at index %zu is %g: it must be finite", i, u[i]);
    symfd_grid_hold_walls(solver, u);
    double scale = 0;
    for (size_t i = 0; i < solver->size; i++)
        scale = fabs(u[i]) > scale ? fabs(u[i]) : scale;
    solver->scale = scale;
    return SYMFD_OK;
}

static bool lets_in(const struct axis *a)
{
    return (a->end[SYMFD_LOW] == SYMFD_OUTFLOW && a->velocity_range.max > 0) ||
           (a->end[SYMFD_HIGH] == SYMFD_OUTFLOW && a->velocity_range.min < 0);
}

/* The peak of u may rightly soar, where a flow piles it against a wall. The mean of |u| can grow
   only by what flows in, a domain's worth for each crossing time. We allow 100 times that. What
   comes in through an outflow wall grows with u itself, and has no such bound. */
symfd_status symfd_solver_check(symfd_solver *solver, const double *u)
{
    if (!solver || !u)
        return symfd_fail_plainly(solver, SYMFD_INVALID);
    const double share = 1 / (double)solver->size;
    double mean = 0, crossings = 0;
    for (size_t i = 0; i < solver->size; i++)
        mean += share * fabs(u[i]);
    for (const struct axis *a = solver->axis; a < solver->axis + solver->axes; a++)
        if (lets_in(a))
            crossings = INFINITY;
        else if (!is_ring(a->end[SYMFD_LOW]))
            crossings +=
                fabs(largest(a->velocity_range) * solver->dt) * (double)solver->steps / a->length;
    if (!isfinite(mean))
        return symfd_fail(solver, SYMFD_BLEW_UP,
                          "the solution blew up: it is no longer finite; try shorter steps");
    if (!solver->allow_unstable && mean > 100 * (1 + crossings) * solver->scale + DBL_MIN)
        return symfd_fail(solver, SYMFD_BLEW_UP,
                          "the solution blew up: the mean of |u| is %.3g, from values no larger "
                          "than %.3g; try shorter steps or a finer grid",
                          mean, solver->scale);
    return SYMFD_OK;
}

/* Of one step, in points times sweeps of vector code. Starting a sweep costs as much as some 200
   points, and the reference method takes about ten times as long. */
double symfd_run_cost(const symfd_solver *solver)
{
    const size_t sweeps = solver->axes * symfd_scheme_sweeps(solver->scheme);
    return ((double)solver->size * (solver->slow ? 10 : 1) + 200) * (double)sweeps;
}

symfd_status symfd_run_steps(symfd_solver *solver, double *u, double time, size_t steps,
                             double expected)
{
    symfd_status status = symfd_solver_prepare(solver, time / (double)steps, steps);
    if (!status)
        status = symfd_solver_start(solver, u);
    /* The monitor hears many times a second. A check reads all of u, so it comes less often. */
    const size_t batch = 1 + (size_t)(3e7 / symfd_run_cost(solver));
    for (size_t done = 0, batches = 1; !status && done < steps; batches++) {
        const size_t count = steps - done < batch ? steps - done : batch;
        symfd_solver_step(solver, u, count);
        done += count;
        if (done == steps || batches % 16 == 0)
            status = symfd_solver_check(solver, u);
        if (!status && solver->monitor &&
            solver->monitor(solver->monitor_context, done, steps, expected))
            status = symfd_fail_plainly(solver, SYMFD_STOPPED);
    }
    return status;
}

symfd_status symfd_solver_run(symfd_solver *solver, double *u, double time, size_t steps)
{
    return solver ? symfd_run_steps(solver, u, time, steps, (double)steps) : SYMFD_INVALID;
}
