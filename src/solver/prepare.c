/* From a plan and a step to passes: all the coefficients and memory that stepping will need. */
#include "solver/solver.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

void symfd_unprepare(symfd_solver *solver)
{
    for (size_t i = 0; i < solver->passes; i++) {
        free(solver->pass[i].faces);
        free(solver->pass[i].pivots);
        free(solver->pass[i].recurrence->closures);
    }
    free(solver->pass);
    free(solver->work);
    solver->pass = NULL;
    solver->work = NULL;
    solver->passes = 0;
}

/* (4.12), to the rounding of a rule that means to obey it. */
static bool conserves(symfd_coefficients c)
{
    return fabs(c.beta + c.gamma + c.lambda - 1) <=
           8 * DBL_EPSILON * (fabs(c.beta) + fabs(c.gamma) + fabs(c.lambda));
}

static bool same_coefficients(const struct stage *a, const struct stage *b)
{
    return a->rule == b->rule && a->custom == b->custom && a->terms == b->terms &&
           a->fraction == b->fraction &&
           (a->move == b->move || (is_sweep(a->move) && is_sweep(b->move)));
}

static symfd_coefficients at_face(const symfd_solver *s, const struct stage *stage, size_t axis,
                                  double dt, size_t offset, size_t j)
{
    double d = 0, v = 0;
    symfd_grid_face(s, axis, offset, j, &d, &v);
    return symfd_stage_coefficients(stage, face_r(s, axis, dt, d), face_eta(s, axis, dt, v));
}

static symfd_status tabulate(symfd_solver *s, struct pass *p, const struct stage *stage,
                             size_t axis, double dt)
{
    const bool bonds = p->line.low == SYMFD_PERIODIC && is_sweep(p->move);
    p->faces = calloc(bonds ? 3 : 2, s->size * sizeof(double));
    if (!p->faces)
        return symfd_fail_plainly(s, SYMFD_NO_MEMORY);
    double *const beta = p->faces, *const lambda = beta + s->size;
    double *const alpha = bonds ? lambda + s->size : NULL;
    p->line.alpha = alpha;
    p->line.beta = beta;
    p->line.lambda = lambda;
    p->line.face_stride = p->line.stride;
    for (size_t i = 0; i < line_count(&p->lines); i++) {
        const size_t offset = line_offset(&p->lines, i);
        for (size_t j = 0; j < symfd_grid_faces(&s->axis[axis]); j++) {
            const symfd_coefficients c = at_face(s, stage, axis, dt, offset, j);
            const size_t k = offset + j * p->line.stride;
            if (!isfinite(c.beta + c.lambda + (alpha ? c.alpha : 0)))
                return symfd_fail_plainly(s, SYMFD_UNDEFINED);
            p->conserves = p->conserves && conserves(c);
            beta[k] = c.beta;
            lambda[k] = c.lambda;
            if (alpha)
                alpha[k] = c.alpha;
        }
    }
    return SYMFD_OK;
}

/* With constant coefficients one line's factors serve every line. */
static symfd_status factor(symfd_solver *s, struct pass *p)
{
    const bool varies = p->line.face_stride, ring = is_ring(p->line.low);
    const size_t size = varies ? s->size : p->line.n;
    p->pivots = calloc(ring ? 2 : 1, size * sizeof(double));
    if (!p->pivots)
        return symfd_fail_plainly(s, SYMFD_NO_MEMORY);
    p->factors =
        (struct factors){p->pivots, ring ? p->pivots + size : NULL, varies ? p->line.stride : 1};
    for (size_t i = 0; i < (varies ? line_count(&p->lines) : 1); i++) {
        const size_t offset = line_offset(&p->lines, i);
        const struct line line = pass_line(p, NULL, offset);
        const struct factors factors = pass_factors(p, offset);
        symfd_classical_factor(&line, &factors);
    }
    for (size_t i = 0; i < size; i++) /* they are reciprocals: half the digits would be lost */
        if (!(fabs(p->pivots[i]) < 1e8))
            return symfd_fail(s, SYMFD_UNDEFINED,
                              "%s meets a zero pivot at this step, as it can above a cell Peclet "
                              "number of 2; a slightly different step would work",
                              s->scheme->name);
    return SYMFD_OK;
}

static bool needs_flux_form(const struct pass *p)
{
    const struct line *const l = &p->line;
    return is_sweep(p->move) && l->low != SYMFD_PERIODIC &&
           (l->face_stride || l->low != l->high || l->low > SYMFD_FIXED);
}

static symfd_status make_pass(symfd_solver *s, struct pass *p, const struct stage *stage,
                              size_t axis)
{
    const struct axis *const a = &s->axis[axis];
    /* Crank-Nicolson visits each axis but the last twice; see run_stage. */
    const bool twice = stage->move == CRANK_NICOLSON && axis != axis_in_turn(s, s->axes - 1);
    const double dt = twice ? s->dt / 2 : s->dt;
    const bool diffuses = stage->terms & SYMFD_DIFFUSION && a->diffusivity_range.max > 0;
    const bool advects = stage->terms & SYMFD_ADVECTION && largest(a->velocity_range) != 0;
    p->move = stage->move;
    p->idle = dt == 0 || !(diffuses || advects || stage->custom);
    if (p->idle)
        return SYMFD_OK;
    p->lines = symfd_grid_lines(s, axis, true);
    p->constant = at_face(s, stage, axis, dt, p->lines.origin, 0);
    p->conserves = conserves(p->constant);
    p->line = (struct line){.n = a->points,
                            .stride = a->stride,
                            .alpha = &p->constant.alpha,
                            .beta = &p->constant.beta,
                            .lambda = &p->constant.lambda,
                            .gamma = p->constant.gamma,
                            .low = a->end[SYMFD_LOW],
                            .high = a->end[SYMFD_HIGH],
                            .backward = p->move == BACKWARD};
    symfd_status status = SYMFD_OK;
    if ((diffuses && s->diffusivity_field) || (advects && s->velocity_field))
        status = tabulate(s, p, stage, axis, dt);
    if (!status && !p->conserves && needs_flux_form(p))
        return symfd_fail(s, SYMFD_UNSUPPORTED,
                          "%s does not conserve mass, so it needs the periodic boundary, or "
                          "constant coefficients with seamless or two fixed ends; ad2c has no such "
                          "limit",
                          s->scheme->name);

    return status;
}

/* A composition repeats its stages, and they share their tables. */
static symfd_status find_or_make_pass(symfd_solver *s, size_t index, size_t axis)
{
    const struct stage *const stage = &s->scheme->stage[index];
    struct pass *const p = &s->pass[index * s->axes + axis];
    for (size_t i = 0; i < index; i++)
        if (same_coefficients(stage, &s->scheme->stage[i])) {
            *p = s->pass[i * s->axes + axis];
            p->faces = p->pivots = p->recurrence->closures = NULL;
            p->recurrences = 0;
            p->move = stage->move;
            p->line.backward = stage->move == BACKWARD;
            return SYMFD_OK;
        }
    return make_pass(s, p, stage, axis);
}

static symfd_status choose_path(symfd_solver *s, struct pass *p)
{
    if (p->idle)
        return SYMFD_OK;
    if (s->kernel != SYMFD_KERNEL_PLAIN && symfd_tuned_plan(p))
        return symfd_fail_plainly(s, SYMFD_NO_MEMORY);
    const bool factored = p->move >= IMPLICIT && !p->recurrences;
    s->slow = s->slow || !p->recurrences;
    s->factored = s->factored || factored;
    return factored && !p->factors.pivot ? factor(s, p) : SYMFD_OK;
}

symfd_status symfd_prepare_passes(symfd_solver *s, double dt)
{
    s->dt = dt;
    s->slow = s->factored = false;
    const size_t passes = s->scheme->stages * s->axes;
    const bool sum = symfd_plan_has_sum(s->scheme);
    s->pass = calloc(passes, sizeof *s->pass);
    s->work = sum ? malloc(2 * s->size * sizeof *s->work) : NULL;
    if (!s->pass || (sum && !s->work))
        return symfd_fail_plainly(s, SYMFD_NO_MEMORY);
    s->passes = passes;
    symfd_status status = SYMFD_OK;
    for (size_t i = 0; !status && i < passes; i++) {
        status = find_or_make_pass(s, i / s->axes, i % s->axes);
        if (!status)
            status = choose_path(s, &s->pass[i]);
    }
    return status;
}

symfd_status symfd_solver_prepare(symfd_solver *solver, double dt, size_t steps)
{
    if (!solver)
        return SYMFD_INVALID;
    symfd_unprepare(solver);
    if (steps == 0)
        return symfd_fail(solver, SYMFD_INVALID, "a run needs at least one step");
    if (!isfinite(dt))
        return symfd_fail(solver, SYMFD_NOT_FINITE, "the time step must be finite, not %g", dt);
    solver->steps = steps;
    symfd_status status = symfd_grid_survey(solver);
    if (!status)
        status = symfd_stability_require(solver, dt, steps);
    if (!status)
        status = symfd_prepare_passes(solver, dt);
    if (status)
        symfd_unprepare(solver);
    return status;
}
