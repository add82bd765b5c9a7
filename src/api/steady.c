/* The public functions for the steady state, and for the inflows at the walls. */
#include "api/solver.h"
#include "exact/constants.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static symfd_status solve_steady(symfd_solver *solver, double *u, double tolerance,
                                 double *estimate)
{
    struct job job;
    symfd_status status = symfd_check_finite(solver, u);
    if (status)
        return status;
    if (!isfinite(tolerance) || tolerance <= 0)
        return symfd_fail(&solver->message, isfinite(tolerance) ? SYMFD_INVALID : SYMFD_NOT_FINITE,
                          "the tolerance must be finite and positive, not %g", tolerance);
    if ((status = symfd_job_make(solver, &job)) || (status = symfd_check_geometry(&job)))
        return status;
    const size_t n = solver->problem.grid.size;
    double *const start = malloc(2 * n * sizeof *start);
    if (!start)
        return symfd_fail_plainly(job.message, SYMFD_NO_MEMORY);
    struct answer answer = {start + n};
    if (job.system->timed)
        status = symfd_fail(job.message, SYMFD_NO_STEADY_STATE,
                            "there is no steady state: the source or a wall varies in time");
    status = status ? status : symfd_problem_copy_state(&solver->problem, 0, u, start, job.message);
    status = status ? status : symfd_steady_solve(&job, start, &answer);
    if (!status && answer.error > tolerance)
        status = symfd_round_off_holds(&job, "the steady state", answer.error);
    if (!status) {
        memcpy(u, answer.u, n * sizeof *u);
        solver->message.advice = 0;
        if (estimate)
            *estimate = answer.error;
    }
    free(start);
    return status;
}

symfd_status symfd_solver_solve_steady(symfd_solver *solver, double *u, double tolerance,
                                       double *estimate)
{
    const fenv_t callers = hold_traps();
    return release_traps(&callers, solve_steady(solver, u, tolerance, estimate));
}

/* A time over which the data may be expected to change, for want of a clock that has run: the run
   that the samples' spacing implies, or else the time in which a cell drains. */
static double typical_time(const struct job *job)
{
    const double fastest = symfd_system_fastest(job->system);
    return job->settings->sample_spacing > 0 ? SAMPLES * job->settings->sample_spacing
           : isnormal(fastest)               ? 1 / fastest
                                             : 1;
}

symfd_status symfd_solver_inflows(symfd_solver *solver, const double *u, double clock,
                                  double *rates, double *sensitivities)
{
    if (!solver || !u || !rates)
        return symfd_fail_plainly(message_of(solver), SYMFD_INVALID);
    if (!isfinite(clock))
        return symfd_fail(&solver->message, SYMFD_NOT_FINITE, "the time must be finite, not %g",
                          clock);
    struct job job;
    const fenv_t callers = hold_traps();
    symfd_status status = symfd_job_make(solver, &job);
    status = status ? status : symfd_check_geometry(&job);
    if (!status)
        status =
            symfd_system_inflows(job.system, u, clock, typical_time(&job), job.settings->breaks,
                                 job.settings->break_time, rates, sensitivities, job.message);
    return release_traps(&callers, status);
}
