/* Gives the solver the terms of the equation and the walls, and notes what they allow u to do. */
#include "command/formula/tables.h"
#include "command/problem/run.h"

#include <math.h>
#include <stdlib.h>

/* One entry for both ends of a radius that starts at 0 is for the outer end. */
static symfd_boundary wall_kind(const struct run *run, size_t axis, size_t side)
{
    const struct wall_option *const w = run->options->wall[axis];
    const bool centre =
        run->grid.geometry && axis == 0 && side == SYMFD_LOW && run->grid.low[0] == 0;
    const bool one_entry = w[0].kind == w[1].kind && w[0].value == w[1].value;
    return centre && one_entry && !run->grid.ring[0] ? SYMFD_CLOSED : w[side].kind;
}

static void set_transfer(struct run *run, size_t axis, symfd_side side)
{
    struct formula *const f = &run->transfer[axis][side];
    *f = (struct formula){
        "boundary", run->options->wall[axis][side].transfer, &run->grid, axis, side, NOT_NEGATIVE};
    const struct values h = parse_formula(f);
    average(run, &(struct means){f}, h.field);
    require(run, h.field ? symfd_solver_set_wall_transfer_field(run->solver, axis, side, h.field)
                         : symfd_solver_set_wall_transfer(run->solver, axis, side, h.constant));
    free(h.field);
}

/* A source or a wall's value in t, given its values at t = 0. Of a product, only the shape is
   averaged. */
static void set_timed(struct run *run, struct means *m, struct product *p, double *field,
                      bool may_average)
{
    struct formula *const f = m->formula;
    const bool splits = split_formula(f, field, p), product = splits || !field;
    m->formula = splits ? &p->shape : f;
    const bool averaged = may_average && average(run, m, field);
    symfd_function *const function = splits     ? evaluate_signal
                                     : averaged ? evaluate_means
                                                : evaluate_formula;
    void *const context = splits ? (void *)p : averaged ? (void *)m : (void *)f;
    symfd_solver *const s = run->solver;
    const symfd_side side = (symfd_side)f->side;
    if (f->axis == WHOLE_GRID)
        require(run, product ? symfd_solver_set_source_product(s, field, function, context)
                             : symfd_solver_set_source_function(s, function, context));
    else
        require(run, product
                         ? symfd_solver_set_wall_product(s, f->axis, side, field, function, context)
                         : symfd_solver_set_wall_function(s, f->axis, side, function, context));
}

static void set_wall(struct run *run, size_t axis, symfd_side side)
{
    const struct wall_option *const w = &run->options->wall[axis][side];
    struct formula *const f = &run->wall[axis][side];
    if (!w->value || wall_kind(run, axis, side) == SYMFD_CLOSED)
        return;
    *f = (struct formula){"boundary", w->value, &run->grid, axis, side, .may_use_time = true};
    const struct values u = parse_formula(f);
    symfd_solver *const s = run->solver;
    if (w->transfer)
        set_transfer(run, axis, side);
    struct means *const m = &run->wall_means[axis][side];
    *m = (struct means){f, w->transfer ? &run->transfer[axis][side] : NULL};
    if (f->uses[CLOCK]) {
        set_timed(run, m, &run->wall_product[axis][side], u.field, w->kind != SYMFD_FIXED);
    } else {
        if (w->kind != SYMFD_FIXED)
            average(run, m, u.field);
        require(run, u.field ? symfd_solver_set_wall_field(s, axis, side, u.field)
                             : symfd_solver_set_wall_value(s, axis, side, u.constant));
    }
    free(u.field);
}

static symfd_status give(symfd_solver *s, enum term term, struct values v)
{
    switch (term) {
    case DIFFUSIVITY:
        return v.field ? symfd_solver_set_diffusivity_field(s, v.field)
                       : symfd_solver_set_diffusivity(s, v.constant);
    case CAPACITY:
        return v.field ? symfd_solver_set_capacity_field(s, v.field)
                       : symfd_solver_set_capacity(s, v.constant);
    case DECAY:
        return v.field ? symfd_solver_set_decay_field(s, v.field)
                       : symfd_solver_set_decay(s, v.constant);
    case SOURCE:
        return v.field ? symfd_solver_set_source_field(s, v.field)
                       : symfd_solver_set_source(s, v.constant);
    default:
        return v.field ? symfd_solver_set_velocity_field(s, term - VELOCITY, v.field)
                       : symfd_solver_set_velocity(s, term - VELOCITY, v.constant);
    }
}

/* On one axis, the last --velocity-file counts, as with any option that is repeated. */
static struct file_option file_of(const struct run *run, enum term term)
{
    const size_t files = run->options->velocity_files, axes = run->grid.axes;
    if (term < VELOCITY || files == 0)
        return run->options->term[term].file;
    if (axes > 1 && files != axes)
        die(FAILED, "on more than one axis, give --velocity-file once for each: here, %zu times",
            axes);
    return run->options->term[axes > 1 ? term : VELOCITY + files - 1].file;
}

/* The caller frees the field. */
static struct values set_term(struct run *run, enum term term)
{
    const char *const text =
        term == DIFFUSIVITY ? run->options->diffusivity[0] : run->options->term[term].formula;
    const struct file_option given = file_of(run, term);
    const char *const file = given.path;
    struct formula *const f = &run->term[term];
    *f = (struct formula){term_name(term),
                          text               ? text
                          : term == CAPACITY ? "1"
                                             : "0",
                          &run->grid,
                          WHOLE_GRID,
                          .sign = term == CAPACITY      ? POSITIVE
                                  : term == DIFFUSIVITY ? NOT_NEGATIVE
                                                        : ANY_SIGN,
                          .may_use_time = term == SOURCE};
    const struct values values =
        file ? (struct values){0, load_field(run->options, &run->grid, given)} : parse_formula(f);
    for (size_t i = 0; file && i < run->grid.size; i++) {
        f->min = fmin(i ? f->min : INFINITY, value_at(values, i));
        f->max = fmax(i ? f->max : -INFINITY, value_at(values, i));
    }
    struct means steady, *const m = term == SOURCE ? &run->source_means : &steady;
    *m = (struct means){f};
    if (f->uses[CLOCK]) {
        set_timed(run, m, &run->source_product, values.field, true);
        return values;
    }
    if (term != DIFFUSIVITY && term < VELOCITY)
        average(run, m, values.field);
    const symfd_status status = give(run->solver, term, values);
    if (status && file)
        die(FAILED, "%s: %s", file, symfd_solver_message(run->solver));
    require(run, status);
    if (term == DIFFUSIVITY)
        set_face_diffusivities(run, values);
    return values;
}

static double property(const struct run *run, symfd_property which)
{
    double value = 0;
    require(run, symfd_solver_property(run->solver, which, &value));
    return value;
}

static struct survey survey(const struct run *run)
{
    const struct formula *const term = run->term;
    const bool squeezed = property(run, SYMFD_SQUEEZED) > 0;
    return (struct survey){.peclet = property(run, SYMFD_PECLET),
                           .wall_peclet = property(run, SYMFD_WALL_PECLET),
                           .diffuses = term[DIFFUSIVITY].max > 0 || run->options->upwind,
                           .layered = property(run, SYMFD_LAYERED) > 0,
                           .shrinks = squeezed || term[DECAY].max > 0,
                           .swells = squeezed ||
                                     term[DECAY].min<0, .driven = property(run, SYMFD_DRIVEN)> 0};
}

static void set_breaks(struct run *run)
{
    struct breaks breaks = {0};
    find_breaks(&run->term[SOURCE], run->options->time, &breaks);
    for (size_t k = 0; k < 2 * run->grid.axes; k++)
        find_breaks(&run->wall[k / 2][k % 2], run->options->time, &breaks);
    require(run, symfd_solver_set_breaks(run->solver, breaks.count, breaks.time));
    run->breaks = breaks.most;
    free(breaks.time);
}

void set_terms(struct run *run)
{
    const struct grid *const grid = &run->grid;
    require(run, symfd_solver_set_geometry(run->solver, grid->geometry,
                                           grid->geometry ? grid->low[0] : 0));
    require(run, symfd_solver_set_upwind(run->solver, run->options->upwind));
    for (size_t a = 0; a < grid->axes; a++) {
        require(run, symfd_solver_set_boundary(run->solver, a, wall_kind(run, a, SYMFD_LOW),
                                               wall_kind(run, a, SYMFD_HIGH)));
        require(run, symfd_solver_set_coordinates(run->solver, a, grid->graded[a]));
        set_wall(run, a, SYMFD_LOW);
        set_wall(run, a, SYMFD_HIGH);
    }
    run->capacity = set_term(run, CAPACITY);
    for (enum term term = DIFFUSIVITY; term < VELOCITY + grid->axes; term++)
        if (term != CAPACITY)
            free(set_term(run, term).field);
    set_breaks(run);
    run->survey = survey(run);
}
