/* Making a solver, and its settings. Each is checked here by itself; grid.c checks them together. */
#include "solver/solver.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

symfd_status symfd_fail(symfd_solver *solver, symfd_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (solver)
        vsnprintf(solver->message, sizeof solver->message, format, arguments);
    va_end(arguments);
    return status;
}

symfd_status symfd_fail_plainly(symfd_solver *solver, symfd_status status)
{
    return symfd_fail(solver, status, "%s", symfd_status_message(status));
}

const char *symfd_solver_message(const symfd_solver *solver)
{
    return solver ? solver->message : "there is no solver";
}

static symfd_status lay_out(symfd_solver *s, const size_t *points, const double *lengths)
{
    s->size = 1;
    for (size_t a = s->axes; a-- > 0;) {
        if (points[a] < SYMFD_MIN_POINTS)
            return SYMFD_TOO_FEW_POINTS;
        if (points[a] > PTRDIFF_MAX / (4 * sizeof(double)) / s->size) /* we ask for 3 at most */
            return SYMFD_TOO_LARGE;
        if (!isfinite(lengths[a]))
            return SYMFD_NOT_FINITE;
        if (!(lengths[a] / (double)points[a] > 0))
            return SYMFD_INVALID;
        s->axis[a] = (struct axis){.points = points[a], .stride = s->size, .length = lengths[a]};
        s->size *= points[a];
    }
    return SYMFD_OK;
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
    *s = (symfd_solver){.axes = axes, .work_limit = 1e11, .scale = INFINITY};
    s->kernel = symfd_tuned_choose(SYMFD_KERNEL_AUTO);
    symfd_status status = lay_out(s, points, lengths);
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
    symfd_unprepare(solver);
    symfd_scheme_free(solver->scheme);
    free(solver->diffusivity_field);
    free(solver->velocity_field);
    free(solver);
}

static symfd_status changed(symfd_solver *solver)
{
    symfd_unprepare(solver);
    return SYMFD_OK;
}

static symfd_status check_axis(symfd_solver *solver, size_t axis)
{
    if (!solver)
        return SYMFD_INVALID;
    if (axis >= solver->axes)
        return symfd_fail(solver, SYMFD_INVALID, "there is no axis %zu: the axes are 0 to %zu",
                          axis, solver->axes - 1);
    return SYMFD_OK;
}

static symfd_status adopt(symfd_solver *solver, symfd_scheme *scheme)
{
    if (!scheme)
        return symfd_fail_plainly(solver, SYMFD_NO_MEMORY);
    symfd_scheme_free(solver->scheme);
    solver->scheme = scheme;
    return changed(solver);
}

symfd_status symfd_solver_set_scheme(symfd_solver *solver, const symfd_scheme *scheme)
{
    if (!solver || !scheme)
        return symfd_fail_plainly(solver, SYMFD_INVALID);
    return adopt(solver, symfd_plan_copy(scheme));
}

symfd_status symfd_solver_set_scheme_name(symfd_solver *solver, const char *name)
{
    if (!solver || !name)
        return symfd_fail_plainly(solver, SYMFD_INVALID);
    symfd_scheme *scheme = NULL;
    const symfd_status status = symfd_scheme_alloc(&scheme, name);
    if (status)
        return symfd_fail(solver, status, "scheme '%.80s': %s", name, symfd_status_message(status));
    return adopt(solver, scheme);
}

symfd_status symfd_solver_set_boundary(symfd_solver *solver, size_t axis, symfd_boundary low,
                                       symfd_boundary high)
{
    if (check_axis(solver, axis))
        return SYMFD_INVALID;
    if ((unsigned)low > SYMFD_OUTFLOW || (unsigned)high > SYMFD_OUTFLOW)
        return symfd_fail(solver, SYMFD_INVALID, "unknown kind of boundary");
    if ((is_ring(low) || is_ring(high)) && low != high)
        return symfd_fail(solver, SYMFD_INVALID,
                          "periodic and seamless are rings: give the same kind for both ends");
    struct axis *const a = &solver->axis[axis];
    a->end[SYMFD_LOW] = low;
    a->end[SYMFD_HIGH] = high;
    a->valued[SYMFD_LOW] = a->valued[SYMFD_HIGH] = false;
    return changed(solver);
}

symfd_status symfd_solver_set_wall_value(symfd_solver *solver, size_t axis, symfd_side side,
                                         double value)
{
    if (check_axis(solver, axis))
        return SYMFD_INVALID;
    if ((unsigned)side > SYMFD_HIGH || solver->axis[axis].end[side] != SYMFD_FIXED)
        return symfd_fail(solver, SYMFD_INVALID, "only a fixed wall takes a value");
    if (!isfinite(value))
        return symfd_fail(solver, SYMFD_NOT_FINITE, "a wall value must be finite, not %g", value);
    solver->axis[axis].valued[side] = true;
    solver->axis[axis].value[side] = value;
    if (fabs(value) > solver->scale)
        solver->scale = fabs(value);
    return SYMFD_OK;
}

/* Checks `count` values of D or v. */
static symfd_status check_values(symfd_solver *solver, int term, size_t count, const double *values)
{
    if (!solver || !values)
        return symfd_fail_plainly(solver, SYMFD_INVALID);
    for (size_t i = 0; i < count; i++) {
        const bool finite = isfinite(values[i]);
        if (finite && (term == SYMFD_ADVECTION || values[i] >= 0))
            continue;
        char where[48] = "";
        if (count > 1)
            snprintf(where, sizeof where, " at index %zu", i);
        return symfd_fail(solver, finite ? SYMFD_INVALID : SYMFD_NOT_FINITE,
                          "the %s is %g%s: it must %s",
                          term == SYMFD_ADVECTION ? "velocity" : "diffusivity", values[i], where,
                          finite ? "not be negative" : "be finite");
    }
    return SYMFD_OK;
}

static symfd_status set_field(symfd_solver *solver, int term, const double *field, double **slot)
{
    const symfd_status status = check_values(solver, term, solver->size, field);
    if (status)
        return status;
    if (!*slot)
        *slot = malloc(solver->size * sizeof **slot);
    if (!*slot)
        return symfd_fail_plainly(solver, SYMFD_NO_MEMORY);
    memcpy(*slot, field, solver->size * sizeof **slot);
    return changed(solver);
}

static symfd_status set_constant(symfd_solver *solver, int term, double value, double *slot,
                                 double **field)
{
    const symfd_status status = check_values(solver, term, 1, &value);
    if (status)
        return status;
    *slot = value;
    free(*field);
    *field = NULL;
    return changed(solver);
}

symfd_status symfd_solver_set_diffusivity(symfd_solver *solver, double diffusivity)
{
    if (!solver)
        return SYMFD_INVALID;
    return set_constant(solver, SYMFD_DIFFUSION, diffusivity, &solver->diffusivity,
                        &solver->diffusivity_field);
}

symfd_status symfd_solver_set_diffusivity_field(symfd_solver *solver, const double *field)
{
    return solver ? set_field(solver, SYMFD_DIFFUSION, field, &solver->diffusivity_field)
                  : SYMFD_INVALID;
}

symfd_status symfd_solver_set_velocity(symfd_solver *solver, size_t axis, double velocity)
{
    if (check_axis(solver, axis))
        return SYMFD_INVALID;
    return set_constant(solver, SYMFD_ADVECTION, velocity, &solver->axis[axis].velocity,
                        &solver->velocity_field);
}

symfd_status symfd_solver_set_velocity_field(symfd_solver *solver, size_t axis, const double *field)
{
    if (check_axis(solver, axis))
        return SYMFD_INVALID;
    if (solver->axes > 1)
        return symfd_fail(solver, SYMFD_UNSUPPORTED,
                          "a variable velocity is not supported on more than one axis: give a "
                          "constant velocity for each");
    return set_field(solver, SYMFD_ADVECTION, field, &solver->velocity_field);
}

symfd_status symfd_solver_set_kernel(symfd_solver *solver, symfd_kernel kernel)
{
    if (!solver || (unsigned)kernel > SYMFD_KERNEL_AVX512)
        return symfd_fail_plainly(solver, SYMFD_INVALID);
    kernel = symfd_tuned_choose(kernel);
    if (kernel == SYMFD_KERNEL_AUTO)
        return symfd_fail(solver, SYMFD_UNSUPPORTED, "this processor or build lacks that kernel");
    solver->kernel = kernel;
    return changed(solver);
}

symfd_kernel symfd_solver_kernel(const symfd_solver *solver)
{
    return solver ? solver->kernel : SYMFD_KERNEL_PLAIN;
}

symfd_status symfd_solver_set_allow_unstable(symfd_solver *solver, int allow)
{
    if (!solver)
        return SYMFD_INVALID;
    solver->allow_unstable = allow;
    return changed(solver);
}

symfd_status symfd_solver_set_threads(symfd_solver *solver, int threads)
{
    if (!solver || threads < 0 || threads > MAX_THREADS)
        return symfd_fail(solver, SYMFD_INVALID, "threads must be from 0 to %d", MAX_THREADS);
    solver->threads = (struct threads){threads, 0};
    return SYMFD_OK;
}

symfd_status symfd_solver_set_monitor(symfd_solver *solver, symfd_monitor *monitor, void *context)
{
    if (!solver)
        return SYMFD_INVALID;
    solver->monitor = monitor;
    solver->monitor_context = context;
    return SYMFD_OK;
}

symfd_status symfd_solver_set_work_limit(symfd_solver *solver, double work)
{
    if (!solver || !(work > 0 && work <= 1e18))
        return symfd_fail(solver, SYMFD_INVALID, "the work limit must be above 0 and at most 1e18");
    solver->work_limit = work;
    return SYMFD_OK;
}
