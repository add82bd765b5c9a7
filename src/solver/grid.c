/* The grid: spacing, lines, the values of D and v at faces, and fixed walls. */
#include "solver/solver.h"

#include <math.h>

size_t symfd_grid_faces(const struct axis *axis)
{
    return axis->points - !is_ring(axis->end[SYMFD_LOW]);
}

double symfd_solver_spacing(const symfd_solver *solver, size_t axis)
{
    if (!solver || axis >= solver->axes)
        return NAN;
    return solver->axis[axis].length / (double)symfd_grid_faces(&solver->axis[axis]);
}

double symfd_solver_r(const symfd_solver *solver, size_t axis)
{
    if (!solver || axis >= solver->axes)
        return NAN;
    return face_r(solver, axis, solver->dt, solver->axis[axis].diffusivity_range.max);
}

double symfd_solver_eta(const symfd_solver *solver, size_t axis)
{
    if (!solver || axis >= solver->axes)
        return NAN;
    return face_eta(solver, axis, solver->dt, largest(solver->axis[axis].velocity_range));
}

/* A line that lies in another axis's fixed wall never changes, and a sweep skips it. */
struct lines symfd_grid_lines(const symfd_solver *solver, size_t axis, bool skip_fixed)
{
    struct lines lines = {0, {1, 1}, {0, 1}};
    size_t slot = 2;
    for (size_t b = solver->axes; b-- > 0;) {
        const struct axis *const other = &solver->axis[b];
        if (b == axis)
            continue;
        const size_t low = skip_fixed && other->end[SYMFD_LOW] == SYMFD_FIXED;
        const size_t high = skip_fixed && other->end[SYMFD_HIGH] == SYMFD_FIXED;
        slot--;
        lines.origin += low * other->stride;
        lines.count[slot] = other->points - low - high;
        lines.step[slot] = other->stride;
    }
    return lines;
}

/* Face j of the line at `offset`. Two half cells are resistances in series, so D is their harmonic
   mean, and one point with D = 0 insulates. v is the arithmetic mean. */
void symfd_grid_face(const symfd_solver *solver, size_t axis, size_t offset, size_t j,
                     double *diffusivity, double *velocity)
{
    const struct axis *const a = &solver->axis[axis];
    const size_t left = offset + j * a->stride;
    const size_t right = j + 1 < a->points ? left + a->stride : offset;
    const double *const d = solver->diffusivity_field, *const v = solver->velocity_field;
    *diffusivity = solver->diffusivity;
    if (d) {
        const double mean = d[left] / 2 + d[right] / 2;
        *diffusivity = mean > 0 ? d[left] * (d[right] / mean) : 0;
    }
    *velocity = v ? v[left] / 2 + v[right] / 2 : a->velocity;
}

static void measure_faces(symfd_solver *solver, size_t axis)
{
    struct axis *const a = &solver->axis[axis];
    const bool varies = solver->diffusivity_field || solver->velocity_field;
    const struct lines lines = symfd_grid_lines(solver, axis, true);
    a->diffusivity_range = a->velocity_range = (struct range){INFINITY, -INFINITY};
    for (size_t i = 0; i < (varies ? line_count(&lines) : 1); i++)
        for (size_t j = 0; j < (varies ? symfd_grid_faces(a) : 1); j++) {
            double d = 0, v = 0;
            symfd_grid_face(solver, axis, line_offset(&lines, i), j, &d, &v);
            widen(&a->diffusivity_range, d);
            widen(&a->velocity_range, v);
        }
}

/* Finds the range of D and v on each axis, and refuses what no step could mend. */
symfd_status symfd_grid_survey(symfd_solver *solver)
{
    const symfd_scheme *const scheme = solver->scheme;
    for (size_t axis = 0; axis < solver->axes; axis++) {
        measure_faces(solver, axis);
        const struct axis *const a = &solver->axis[axis];
        if (a->diffusivity_range.max > 0 && !(scheme->terms & SYMFD_DIFFUSION))
            return symfd_fail(solver, SYMFD_WRONG_TERM,
                              "%s is an advection scheme and takes no diffusivity; ad2c takes both",
                              scheme->name);
        if (largest(a->velocity_range) != 0 && !(scheme->terms & SYMFD_ADVECTION))
            return symfd_fail(solver, SYMFD_WRONG_TERM,
                              "%s is a diffusion scheme and takes no velocity; ad2c takes both",
                              scheme->name);
        if (a->end[SYMFD_LOW] == SYMFD_PERIODIC && a->velocity_range.min < a->velocity_range.max)
            return symfd_fail(solver, SYMFD_UNSUPPORTED,
                              "the periodic boundary needs a constant velocity; seamless is a ring "
                              "that takes a variable one");
    }
    return SYMFD_OK;
}

/* Axis by axis, so that where two walls meet the later axis gives the value. */
void symfd_grid_hold_walls(const symfd_solver *solver, double *u)
{
    for (size_t axis = 0; axis < solver->axes; axis++)
        for (size_t side = SYMFD_LOW; side <= SYMFD_HIGH; side++) {
            const struct axis *const a = &solver->axis[axis];
            if (!a->valued[side])
                continue;
            const struct lines lines = symfd_grid_lines(solver, axis, false);
            for (size_t i = 0; i < line_count(&lines); i++)
                u[line_offset(&lines, i) + side * (a->points - 1) * a->stride] = a->value[side];
        }
}
