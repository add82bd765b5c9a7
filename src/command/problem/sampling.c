/* --sample: which formulas are averaged, and what the user is told. Also D at the faces. */
#include "command/problem/run.h"
#include "command/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MASS_CHANGE 0.05 /* of the profile, between its points and its means */

static bool wants_means(const struct run *run, struct means *m)
{
    if (run->options->sample == AT_POINTS || !varies_in_space(m->formula))
        return false;
    if (m->weight)
        find_features(m->weight, 0, &m->features);
    find_features(m->formula, run->options->time, &m->features);
    if (run->options->sample == BY_MEANS)
        return true;
    const struct formula *const f = m->formula;
    /* Such a formula would need many samples in every cell, at each of thousands of times. */
    const bool costly =
        f->uses[CLOCK] && spans(f, 0) + spans(f, 1) + spans(f, 2) > 1 && !m->features.broken;
    if (m->features.unresolved && costly && !run->silent)
        warn("--%s: the grid does not resolve '%s'. Give more --points; or --sample means, which "
             "is slow for a formula in t",
             f->option, excerpt(f->text, 0).text);
    return m->features.unresolved && !costly;
}

static bool announce(const struct run *run, const struct formula *f, bool averaged)
{
    if (!run->silent && !averaged)
        warn("--%s: '%s' seems singular between the points, so it was not averaged: the result "
             "depends on where they fall",
             f->option, excerpt(f->text, 0).text);
    else if (!run->silent && run->options->sample != BY_MEANS)
        note("--%s: the grid does not resolve '%s', so took its means; --sample points takes its "
             "values at the points",
             f->option, excerpt(f->text, 0).text);
    return averaged;
}

/* Whether D jumps within a spacing of a thin source from a to b, other than at its edges. */
static bool has_joint_near(struct run *run, size_t axis, double a, double b)
{
    struct features d = {0};
    if (varies_in_space(&run->term[DIFFUSIVITY]))
        find_features(&run->term[DIFFUSIVITY], 0, &d);
    for (size_t k = 0; k < d.jumps[axis]; k++) {
        const double j = index_at(&run->grid, axis, d.jump[axis][k]);
        if (j > b - 1 && j < a + 1 && fmin(fabs(j - a), fabs(j - b)) > 1e-6)
            return true;
    }
    return false;
}

/* A mean keeps a source's total, but not its place in the cell. That matters in a fixed wall's cell,
   which swallows it, and beside a joint, which it may cross. */
static void check_places(struct run *run, const struct features *source)
{
    for (size_t a = 0; a < run->grid.axes; a++)
        for (size_t k = 0, n = source->jumps[a]; k < n; k++) {
            const double j = index_at(&run->grid, a, source->jump[a][k]),
                         next =
                             k + 1 < n ? index_at(&run->grid, a, source->jump[a][k + 1]) : INFINITY;
            const double from_end = intervals(&run->grid, a) - j;
            const bool centre =
                a == 0 && run->grid.geometry && run->grid.low[0] == 0 && j < from_end;
            const bool swallowed = fmin(j, from_end) < 0.5 && !centre &&
                                   run->options->wall[a][from_end < j].kind == SYMFD_FIXED;
            if (swallowed || (next - j < 1 && has_joint_near(run, a, j, next))) {
                warn("--source jumps at %c = %g, in a cell with %s, so its mean may act in the "
                     "wrong "
                     "place. Give more --points, or gather them there with --spacing",
                     "xyz"[a], source -> jump[a][k], swallowed ? "a fixed wall" : "a jump in D");
                return;
            }
        }
}

bool average(struct run *run, struct means *m, double *values)
{
    if (!wants_means(run, m) ||
        !announce(run, m->formula, take_means(m, NO_FACE, run->options->time, values)))
        return false;
    run->averaged_in_time = run->averaged_in_time || m->formula->uses[CLOCK];
    if (m == &run->source_means && !run->silent)
        check_places(run, &m->features);
    return true;
}

/* As the library does with D at the points. */
static void take_harmonic_means(const struct grid *grid, size_t axis, struct values d, double *face)
{
    const size_t stride = stride_of(grid, axis), last = grid->points[axis] - 1;
    size_t index[SYMFD_MAX_AXES] = {0};
    for (size_t i = 0; i < grid->size; i++, advance(grid, index)) {
        const double a = value_at(d, i);
        const double b = value_at(d, index[axis] < last ? i + stride : i - last * stride);
        face[i] = a == b ? a : 2 * a * (b / (a + b));
    }
}

/* Gives one formula to the faces of the axes from `first` up to `end`. */
static void set_faces(struct run *run, struct formula *f, struct values d, size_t first, size_t end)
{
    struct means m = {f};
    const bool wanted = wants_means(run, &m);
    if (!wanted && run->options->diffusivities < 2)
        return;
    bool averaged = wanted;
    double *const face = allocate(run->grid.size, sizeof *face);
    for (size_t a = first; a < end; a++) {
        averaged =
            averaged && take_means(&m, a, 0, memcpy(face, d.field, run->grid.size * sizeof *face));
        if (!averaged)
            take_harmonic_means(&run->grid, a, d, face);
        require(run, symfd_solver_set_face_diffusivity(run->solver, a, face));
    }
    free(face);
    if (wanted)
        announce(run, f, averaged);
}

void set_face_diffusivities(struct run *run, struct values first)
{
    struct formula *const all = &run->term[DIFFUSIVITY];
    const size_t count = run->options->diffusivities;
    set_faces(run, all, first, 0, count > 1 ? 1 : run->grid.axes);
    for (size_t a = 1; a < count; a++) {
        struct formula f = {all->option, run->options->diffusivity[a], all->grid, WHOLE_GRID,
                            .sign = NOT_NEGATIVE};
        const struct values d = parse_formula(&f);
        set_faces(run, &f, d, a, a + 1);
        all->min = fmin(all->min, f.min);
        all->max = fmax(all->max, f.max);
        free(d.field);
        close_parser(&f);
    }
}

static void compare_masses(const struct run *run, const double *means)
{
    const struct measures taken = measure(run->solver, &run->grid, run->capacity, run->u),
                          meant = measure(run->solver, &run->grid, run->capacity, means);
    if (fabs(taken.mass - meant.mass) > MASS_CHANGE * meant.magnitude)
        warn("--profile has a mass of %.4g at the points, but its formula has %.4g; give --sample "
             "means, or more --points",
             taken.mass, meant.mass);
}

void sample_profile(struct run *run)
{
    const struct options *const o = run->options;
    const bool replaces = o->sample == BY_MEANS;
    if (!o->profile || is_named_profile(o->profile) || o->sample == AT_POINTS ||
        (run->silent && !replaces))
        return;
    struct formula f = {"profile", o->profile, &run->grid, WHOLE_GRID};
    struct formula *const capacity = &run->term[CAPACITY];
    struct means m = {&f, varies_in_space(capacity) ? capacity : NULL};
    double *const means = parse_formula(&f).field;
    if (replaces && average(run, &m, means))
        memcpy(run->u, means, run->grid.size * sizeof *means);
    else if (!replaces && (!m.weight || wants_means(run, &(struct means){&f})) &&
             wants_means(run, &m) && take_means(&m, NO_FACE, 0, means))
        compare_masses(run, means);
    free(means);
    close_parser(&f);
}
