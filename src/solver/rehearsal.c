/* Growth that comes from walls, or from a variable velocity, which no Fourier mode shows.

   Where it sets in depends on the scheme, both walls, r, eta and the number of points, and no simple
   rule bounds it well. So we rehearse: run noise on a model of one line, and watch. Growth too slow
   to show in the rehearsal is left to symfd_solver_check. */
#include "solver/solver.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { MODEL_POINTS = 16384, BLOCK = 8, MIN_BLOCKS = 8, MAX_BLOCKS = 512 };
#define WORK 4e7 /* points times sweeps */

/* Gives the model the line's r and eta, as its D and v on a grid with dx = dt = 1. */
static symfd_status copy_equation(const symfd_solver *s, size_t axis, double dt,
                                  symfd_solver *model, double *scratch)
{
    const struct axis *const a = &s->axis[axis];
    const double r = face_r(s, axis, dt, 1), eta = face_eta(s, axis, dt, 1);
    const size_t n = model->size;
    symfd_solver_set_boundary(model, 0, a->end[SYMFD_LOW], a->end[SYMFD_HIGH]);
    model->axis->length = (double)symfd_grid_faces(model->axis);
    model->diffusivity = r * a->diffusivity_range.max;
    model->axis->velocity = eta * a->velocity;
    model->kernel = s->kernel;
    symfd_status status = SYMFD_OK;
    if (s->axes == 1 && s->diffusivity_field) {
        for (size_t j = 0; j < n; j++)
            scratch[j] = r * s->diffusivity_field[j * (a->points - 1) / (n - 1)];
        status = symfd_solver_set_diffusivity_field(model, scratch);
    }
    if (!status && s->velocity_field) {
        for (size_t j = 0; j < n; j++)
            scratch[j] = eta * s->velocity_field[j * (a->points - 1) / (n - 1)];
        status = symfd_solver_set_velocity_field(model, 0, scratch);
    }
    return status;
}

/* The growth a step, or 1. It compares the last quarter of the run with the second: a pile-up that
   grows like t or t^2 gives a ratio of 2 or 4, and only more than 8 counts as exponential. */
static double watch(symfd_solver *model, double *u)
{
    const size_t n = model->size;
    const double affordable = WORK / BLOCK / symfd_run_cost(model);
    const size_t quarter = (size_t)fmax(MIN_BLOCKS, fmin(MAX_BLOCKS, affordable)) / 4;
    uint32_t seed = 1;
    for (size_t j = 0; j < n; j++) {
        seed = seed * 1664525U + 1013904223U;
        u[j] = seed / 2147483648.0 - 1;
    }
    symfd_solver_set_wall_value(model, 0, SYMFD_LOW, 0); /* of those walls that are fixed */
    symfd_solver_set_wall_value(model, 0, SYMFD_HIGH, 0);
    double peak[4] = {0};
    for (size_t block = 0; block < 4 * quarter; block++) {
        symfd_solver_step(model, u, BLOCK);
        double mean = 0;
        for (size_t j = 0; j < n; j++)
            mean += fabs(u[j]) / (double)n;
        if (!(mean < 1e30))
            return pow(fmin(mean, 1e300), 1 / (double)((block + 1) * BLOCK));
        if (mean < 1e-30)
            return 1;
        peak[block / quarter] = fmax(peak[block / quarter], mean);
    }
    const double ratio = peak[3] / peak[1];
    return ratio > 8 ? pow(ratio, 1 / (double)(2 * quarter * BLOCK)) : 1;
}

/* Rehearses steps of dt with the solver's own scheme, or with the one named. */
static symfd_status rehearse(symfd_solver *s, size_t axis, const char *name, double dt,
                             double *growth)
{
    const size_t n = s->axis[axis].points < MODEL_POINTS ? s->axis[axis].points : MODEL_POINTS;
    double *const u = malloc(n * sizeof *u);
    symfd_solver *model = NULL;
    symfd_status status = u ? symfd_solver_alloc(&model, 1, &n, &(double){1}) : SYMFD_NO_MEMORY;
    if (!status)
        status = name ? symfd_solver_set_scheme_name(model, name)
                      : symfd_solver_set_scheme(model, s->scheme);
    if (!status)
        status = copy_equation(s, axis, dt, model, u);
    if (!status)
        status = symfd_grid_survey(model);
    if (!status)
        status = symfd_prepare_passes(model, 1);
    *growth = status ? 1 : watch(model, u); /* the real preparation reports any other fault */
    symfd_solver_free(model);
    free(u);
    return status == SYMFD_NO_MEMORY ? symfd_fail_plainly(s, status) : SYMFD_OK;
}

static bool has_edges(const struct axis *a)
{
    return !is_ring(a->end[SYMFD_LOW]) || a->velocity_range.min < a->velocity_range.max;
}

symfd_status symfd_rehearse_step(symfd_solver *solver, double dt, double steps)
{
    const symfd_scheme *const scheme = solver->scheme;
    for (size_t axis = 0; axis < solver->axes; axis++) {
        const struct axis *const a = &solver->axis[axis];
        const double r = face_r(solver, axis, dt, a->diffusivity_range.max);
        const double eta = face_eta(solver, axis, dt, largest(a->velocity_range));
        /* A symmetric pair or an implicit step of pure diffusion is stable between any walls. */
        const bool safe = eta == 0 && (scheme->symmetric || scheme->stage->move == IMPLICIT);
        if (!has_edges(a) || safe || fmax(r, fabs(eta)) <= 0.25)
            continue;
        /* A flow that comes in through an outflow wall can make the true solution grow. */
        double growth = 1, rightful = 1;
        symfd_status status = rehearse(solver, axis, NULL, dt, &growth);
        if (!status && growth > 1 && eta != 0)
            status = rehearse(solver, axis, "cn", dt, &rightful);
        if (status)
            return status;
        if (steps * log(growth / rightful) > log(2))
            return symfd_fail(solver, SYMFD_UNSTABLE,
                              "%s is unstable at r = %.4g, eta = %.4g with %s: a mode grows by "
                              "%.6g a step",
                              scheme->name, r, eta,
                              is_ring(a->end[SYMFD_LOW]) ? "this velocity" : "these walls", growth);
    }
    return SYMFD_OK;
}

/* Past a cell Peclet number of 2, the central differences can grow by themselves, whatever the
   step. Crank-Nicolson at eta = 1 follows them closely enough to tell. */
symfd_status symfd_rehearse_grid(symfd_solver *solver, double time)
{
    for (size_t axis = 0; axis < solver->axes; axis++) {
        const struct axis *const a = &solver->axis[axis];
        const double dx = symfd_solver_spacing(solver, axis);
        const double speed = fabs(largest(a->velocity_range));
        if (!has_edges(a) || !(time > 0) || speed * dx <= 2 * a->diffusivity_range.min)
            continue;
        double growth = 1;
        const symfd_status status = rehearse(solver, axis, "cn", dx / speed, &growth);
        if (status)
            return status;
        if (time * speed / dx * log(growth) > log(2))
            return symfd_fail(solver, SYMFD_UNSTABLE,
                              "central differences are unstable here at any step: with this "
                              "velocity and boundary a mode doubles in a time of %.3g. Bring the "
                              "cell Peclet number |v| dx / D down to 2, with more points or more "
                              "diffusion",
                              dx / speed * log(2) / log(growth));
    }
    return SYMFD_OK;
}
