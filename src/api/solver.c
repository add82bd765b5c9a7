/* Making a solver, its settings, and what can be asked of it. */
#include "api/solver.h"

#include <math.h>
#include <stdlib.h>

const char *symfd_solver_message(const symfd_solver *solver)
{
    return solver ? solver->message.text : "there is no solver";
}

int symfd_solver_advice(const symfd_solver *solver)
{
    return solver ? solver->message.advice : 0;
}

symfd_engine symfd_solver_engine(const symfd_solver *solver)
{
    return solver ? solver->message.engine : SYMFD_ENGINE_NONE;
}

const char *symfd_version(void)
{
    return SYMFD_VERSION;
}

symfd_status symfd_solver_alloc(symfd_solver **solver, size_t axes, const size_t *points,
                                const double *lengths)
{
    if (solver)
        *solver = NULL;
    if (!solver || axes < 1 || axes > SYMFD_MAX_AXES || !points || !lengths)
        return SYMFD_INVALID;
    symfd_solver *const s = malloc(sizeof *s);
    if (!s)
        return SYMFD_NO_MEMORY;
    *s = (symfd_solver){
        .problem.capacity.constant = 1, .settings.work_limit = 1e11, .state.scale = INFINITY};
    s->settings.kernel = symfd_tuned_choose(SYMFD_KERNEL_AUTO);
    symfd_status status = symfd_grid_lay_out(&s->problem.grid, axes, points, lengths);
    if (!status)
        status = symfd_scheme_alloc(&s->scheme, "ad2c");
    if (status)
        symfd_solver_free(s);
    else
        *solver = s;
    return status;
}

void symfd_solver_free(symfd_solver *solver)
{
    if (!solver)
        return;
    unprepare(solver);
    symfd_system_free(&solver->system);
    symfd_problem_free(&solver->problem);
    symfd_scheme_free(solver->scheme);
    free(solver->settings.break_time);
    free(solver);
}

static symfd_status adopt(symfd_solver *solver, symfd_scheme *scheme)
{
    if (!scheme)
        return symfd_fail_plainly(message_of(solver), SYMFD_NO_MEMORY);
    unprepare(solver);
    symfd_scheme_free(solver->scheme);
    solver->scheme = scheme;
    return SYMFD_OK;
}

symfd_status symfd_solver_set_scheme(symfd_solver *solver, const symfd_scheme *scheme)
{
    if (!solver || !scheme)
        return symfd_fail_plainly(message_of(solver), SYMFD_INVALID);
    return adopt(solver, symfd_plan_copy(scheme));
}

symfd_status symfd_solver_set_scheme_name(symfd_solver *solver, const char *name)
{
    if (!solver || !name)
        return symfd_fail_plainly(message_of(solver), SYMFD_INVALID);
    symfd_scheme *scheme = NULL;
    const symfd_status status = symfd_scheme_alloc(&scheme, name);
    if (status)
        return symfd_fail(message_of(solver), status, "scheme '%.80s': %s", name,
                          symfd_status_message(status));
    return adopt(solver, scheme);
}

symfd_status symfd_solver_set_kernel(symfd_solver *solver, symfd_kernel kernel)
{
    if (!solver || (unsigned)kernel > SYMFD_KERNEL_AVX512)
        return symfd_fail_plainly(message_of(solver), SYMFD_INVALID);
    kernel = symfd_tuned_choose(kernel);
    if (kernel == SYMFD_KERNEL_AUTO)
        return symfd_fail(message_of(solver), SYMFD_UNSUPPORTED,
                          "this processor or build lacks that kernel");
    solver->settings.kernel = kernel;
    return changed(solver);
}

symfd_kernel symfd_solver_kernel(const symfd_solver *solver)
{
    return solver ? solver->settings.kernel : SYMFD_KERNEL_PLAIN;
}

symfd_status symfd_solver_set_allow_unstable(symfd_solver *solver, int allow)
{
    if (!solver)
        return SYMFD_INVALID;
    solver->settings.allow_unstable = allow;
    return changed(solver);
}

symfd_status symfd_solver_set_threads(symfd_solver *solver, int threads)
{
    if (!solver || threads < 0 || threads > MAX_THREADS)
        return symfd_fail(message_of(solver), SYMFD_INVALID, "threads must be from 0 to %d",
                          MAX_THREADS);
    solver->settings.threads = (struct threads){threads, 0};
    return SYMFD_OK;
}

symfd_status symfd_solver_set_monitor(symfd_solver *solver, symfd_monitor *monitor, void *context)
{
    if (!solver)
        return SYMFD_INVALID;
    solver->settings.monitor = monitor;
    solver->settings.context = context;
    return SYMFD_OK;
}

symfd_status symfd_solver_set_work_limit(symfd_solver *solver, double work)
{
    if (!solver || !(work > 0 && work <= 1e18))
        return symfd_fail(message_of(solver), SYMFD_INVALID,
                          "the work limit must be above 0 and at most 1e18");
    solver->settings.work_limit = work;
    return SYMFD_OK;
}

symfd_status symfd_solver_set_sample_spacing(symfd_solver *solver, double spacing)
{
    if (!solver || !isfinite(spacing) || spacing < 0)
        return symfd_fail(message_of(solver), SYMFD_INVALID,
                          "the spacing of the samples must be finite, and not negative");
    solver->settings.sample_spacing = spacing;
    return SYMFD_OK;
}

static int compare_times(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

symfd_status symfd_solver_set_breaks(symfd_solver *solver, size_t count, const double *times)
{
    if (!solver || (count > 0 && !times))
        return symfd_fail_plainly(message_of(solver), SYMFD_INVALID);
    double *const copy = count > 0 ? calloc(count, sizeof *copy) : NULL;
    if (count > 0 && !copy)
        return symfd_fail_plainly(&solver->message, SYMFD_NO_MEMORY);
    for (size_t k = 0; k < count; k++)
        if (!isfinite(copy[k] = times[k])) {
            free(copy);
            return symfd_fail(&solver->message, SYMFD_NOT_FINITE, "break %zu is not finite", k);
        }
    if (copy)
        qsort(copy, count, sizeof *copy, compare_times);
    free(solver->settings.break_time);
    solver->settings.break_time = copy;
    solver->settings.breaks = count;
    return SYMFD_OK;
}

symfd_status symfd_solver_set_time(symfd_solver *solver, double time)
{
    if (!solver)
        return SYMFD_INVALID;
    if (!isfinite(time))
        return symfd_fail(&solver->message, SYMFD_NOT_FINITE, "the time must be finite, not %g",
                          time);
    solver->state.time = time;
    return SYMFD_OK;
}

double symfd_solver_time(const symfd_solver *solver)
{
    return solver ? solver->state.time : NAN;
}

double symfd_solver_spacing(const symfd_solver *solver, size_t axis)
{
    return solver && axis < solver->problem.grid.axes ? spacing(&solver->problem.grid.axis[axis])
                                                      : NAN;
}

/* For the latest step, on the problem as it now stands. */
static double largest_of(const symfd_solver *solver, size_t axis, int term)
{
    if (!solver || axis >= solver->problem.grid.axes)
        return NAN;
    struct system fresh = {NULL};
    const struct system *const system = solver->system.problem ? &solver->system : &fresh;
    double result = NAN;
    if (system->problem || symfd_system_build(&fresh, &solver->problem))
        result = solver->dt * (term == SYMFD_DIFFUSION ? system->faces[axis].r.max
                                                       : largest(system->faces[axis].eta));
    symfd_system_free(&fresh);
    return result;
}

double symfd_solver_r(const symfd_solver *solver, size_t axis)
{
    return largest_of(solver, axis, SYMFD_DIFFUSION);
}

double symfd_solver_eta(const symfd_solver *solver, size_t axis)
{
    return largest_of(solver, axis, SYMFD_ADVECTION);
}

double symfd_solver_cell_size(const symfd_solver *solver, size_t axis, size_t place)
{
    return solver && axis < solver->problem.grid.axes &&
                   place < solver->problem.grid.axis[axis].points
               ? symfd_cell_size(&solver->problem, axis, place)
               : NAN;
}

symfd_status symfd_solver_property(symfd_solver *solver, symfd_property property, double *value)
{
    if (!solver || !value || (unsigned)property > SYMFD_LAYERED)
        return symfd_fail_plainly(message_of(solver), SYMFD_INVALID);
    struct job job;
    const fenv_t callers = hold_traps();
    const symfd_status status = symfd_job_make(solver, &job);
    *value = 0;
    for (size_t a = 0; !status && a < job.system->grid.axes; a++) {
        const struct faces *const f = &job.system->faces[a];
        const double values[] = {[SYMFD_PECLET] = f->peclet,
                                 [SYMFD_WALL_PECLET] = f->wall_peclet,
                                 [SYMFD_DRIVEN] = is_driven(job.system),
                                 [SYMFD_SQUEEZED] = largest(f->compression) != 0,
                                 [SYMFD_LAYERED] = property == SYMFD_LAYERED && a == 0 &&
                                                   symfd_system_is_layered(job.system)};
        *value = fmax(*value, values[property]);
    }
    return release_traps(&callers, status);
}
