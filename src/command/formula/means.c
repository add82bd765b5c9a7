/* Means of a formula, by Simpson's rule on one axis inside another. An interval is cut at the jumps
   that are known, then into panels, and a panel is halved for as long as the formula bends in it. */
#include "command/formula/means.h"

#include "command/report.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* The work is a power of the number of axes that the formula uses, so the care falls with it. */
static const struct care {
    double bend;       /* that a panel may keep, as a share of its values */
    int depth, splits; /* the most halvings of a panel, and in an interval */
    int level;         /* the highest, for a formula in t */
} cares[SYMFD_MAX_AXES + 1] = {{0}, {1e-5, 40, 4096, 11}, {1e-2, 10, 64, 4}, {1e-1, 1, 8, 2}};

#define SINGULAR 100.0 /* a panel that never settles, at so many times the largest value seen */
#define AGREEMENT 1e-4 /* of fixed panels with halved ones, as a share of the largest mean */
enum { TRIAL_TIMES = 8 };

struct cell {
    const struct means *means;
    size_t face, axes, axis[SYMFD_MAX_AXES]; /* the outermost first, and that of the face last */
    double from[SYMFD_MAX_AXES], to[SYMFD_MAX_AXES];
    size_t panels;
    struct care care;
    bool weight_alone, singular;
    double fallback; /* the value at the point, for places where the formula has none */
};

struct node {
    double x, value;
};

struct sum {
    double integral, volume;
    int splits;
};

static double mean_from(struct cell *c, size_t k);

static double valid(const struct formula *f, double otherwise)
{
    const double value = run_parser(f);
    const bool allowed = f->sign == ANY_SIGN || value > 0 || (value == 0 && f->sign != POSITIVE);
    return isfinite(value) && allowed ? value : otherwise;
}

static double integrand(const struct cell *c)
{
    const struct formula *const f = c->means->formula;
    struct formula *const weight = c->means->weight;
    if (!weight)
        return valid(f, c->fallback);
    memcpy(weight->variable, f->variable, sizeof f->variable);
    return valid(weight, 0) * (c->weight_alone ? 1 : valid(f, c->fallback));
}

/* NOLINTBEGIN(misc-no-recursion): no deeper than the axes times the halvings */

/* The first cell of a ring starts before the seam. */
static struct node node_at(struct cell *c, size_t k, double x)
{
    struct formula *const f = c->means->formula;
    const size_t a = c->axis[k];
    f->variable[a] = x < f->grid->low[a] ? x + (f->grid->high[a] - f->grid->low[a]) : x;
    const double value = mean_from(c, k + 1);
    return (struct node){x, a == c->face ? 1 / value : value};
}

static double area(const struct cell *c, size_t k, double x)
{
    const symfd_geometry geometry = c->means->formula->grid->geometry;
    return !geometry || c->axis[k] != 0 || c->face == 0 ? 1 : geometry == SYMFD_SPHERE ? x * x : x;
}

static void add_panel(struct cell *c, size_t k, struct node a, struct node b, int depth,
                      struct sum *sum)
{
    const struct means *const means = c->means;
    const struct node m = node_at(c, k, (a.x + b.x) / 2);
    const double seen = means->features.magnitude, size = fabs(a.value) + fabs(b.value);
    const double slight = means->formula->sign == ANY_SIGN && !means->weight ? 1e-3 * seen : 0;
    const bool bends = fabs(a.value - 2 * m.value + b.value) > c->care.bend * (size + slight);
    if (bends && depth < c->care.depth && sum->splits++ < c->care.splits) {
        add_panel(c, k, a, m, depth + 1, sum);
        add_panel(c, k, m, b, depth + 1, sum);
        return;
    }
    if (bends && c->care.depth >= cares[2].depth && c->axis[k] != c->face && !means->weight &&
        size > SINGULAR * seen)
        c->singular = true;
    const double wa = area(c, k, a.x), wm = 4 * area(c, k, m.x), wb = area(c, k, b.x);
    sum->integral += (b.x - a.x) * (wa * a.value + wm * m.value + wb * b.value);
    sum->volume += (b.x - a.x) * (wa + wm + wb);
}

/* The ends take their values from just inside, since either may be at a jump. */
static void add_piece(struct cell *c, size_t k, double from, double to, struct sum *sum)
{
    const double inset = 1e-13 * (c->to[k] - c->from[k]) + DBL_EPSILON * (fabs(from) + fabs(to));
    if (to - from <= 2 * inset)
        return;
    struct node a = {from, node_at(c, k, from + inset).value};
    for (size_t p = 1; p <= c->panels; p++) {
        const struct node b =
            p < c->panels ? node_at(c, k, from + (to - from) * (double)p / (double)c->panels)
                          : (struct node){to, node_at(c, k, to - inset).value};
        add_panel(c, k, a, b, 0, sum);
        a = b;
    }
}

/* The first known jump past x on an axis; or infinity. */
static double next_jump(const struct features *found, size_t axis, double x)
{
    size_t below = 0, above = found->jumps[axis];
    while (below < above) {
        const size_t middle = (below + above) / 2;
        if (found->jump[axis][middle] > x)
            above = middle;
        else
            below = middle + 1;
    }
    return below < found->jumps[axis] ? found->jump[axis][below] : INFINITY;
}

static double next_cut(const struct cell *c, size_t k, double x)
{
    const struct features *const found = &c->means->features;
    const size_t a = c->axis[k];
    const double low = c->means->formula->grid->low[a];
    if (x >= low)
        return fmin(next_jump(found, a, x), c->to[k]);
    const double length = c->means->formula->grid->high[a] - low;
    double jump = next_jump(found, a, x + length);
    while (jump - length <= x)
        jump = next_jump(found, a, jump);
    return fmin(jump - length, low);
}

/* The mean over the cell's axes from the kth inward. */
static double mean_from(struct cell *c, size_t k)
{
    if (k == c->axes)
        return integrand(c);
    struct sum sum = {0};
    double x = c->from[k];
    while (x < c->to[k]) {
        const double cut = next_cut(c, k, x);
        add_piece(c, k, x, cut, &sum);
        x = cut;
    }
    return c->axis[k] == c->face ? sum.volume / sum.integral : sum.integral / sum.volume;
}

/* NOLINTEND(misc-no-recursion) */

static double mean_of(struct cell *c)
{
    c->weight_alone = true;
    const double weight = c->means->weight ? mean_from(c, 0) : 1;
    c->weight_alone = false;
    const double mean = mean_from(c, 0) / weight;
    return isfinite(mean) ? mean : c->fallback;
}

static bool averages_over(const struct means *m, size_t axis)
{
    return spans(m->formula, axis) || spans(m->weight, axis);
}

static struct cell first_cell(const struct means *m, size_t face)
{
    struct cell c = {m, face};
    for (size_t a = 0; a < m->formula->grid->axes; a++)
        if (a != face && averages_over(m, a))
            c.axis[c.axes++] = a;
    if (face != NO_FACE && averages_over(m, face))
        c.axis[c.axes++] = face;
    c.care = cares[c.axes];
    c.panels = (size_t)(samples_per_cell(m->formula) / 2);
    c.panels = c.axes > 1 && c.panels > 16 ? 16 : c.panels;
    return c;
}

/* A high wall has no face after it, and repeats the one before. */
static void move_cell(struct cell *c, const size_t *index)
{
    const struct grid *const grid = c->means->formula->grid;
    for (size_t k = 0; k < c->axes; k++) {
        const size_t a = c->axis[k], j = index[a];
        const bool at_high_wall = !grid->ring[a] && j + 1 == grid->points[a];
        const double x = coordinate(grid, a, j);
        const double after = at_high_wall ? x : coordinate(grid, a, j + 1);
        const double before = j ? coordinate(grid, a, j - 1) : grid->ring[a] ? 2 * x - after : x;
        c->from[k] = a != c->face ? (before + x) / 2 : at_high_wall ? before : x;
        c->to[k] = a != c->face ? (x + after) / 2 : after;
    }
}

static bool is_cut(const struct cell *c)
{
    for (size_t k = 0; k < c->axes; k++)
        if (next_cut(c, k, c->from[k]) < c->to[k])
            return true;
    return false;
}

/* Where the grid is as fine as the search, a cell with no jump, among equal values, is level. */
static bool is_level(const struct cell *c, const struct grid *points, const size_t *index,
                     const double *value)
{
    for (size_t k = 0; k < c->axes; k++) {
        const size_t a = c->axis[k], stride = stride_of(points, a);
        if (index[a] == 0 || index[a] + 1 == points->points[a] || *(value - stride) != *value ||
            value[stride] != *value)
            return false;
    }
    return c->panels == 1 && !is_cut(c);
}

static double fixed_mean(struct cell c, int level)
{
    if (level == 0)
        return c.fallback;
    c.panels = (size_t)1 << (level - 1);
    c.care.depth = 0;
    return mean_of(&c);
}

enum job { HALVE, SET_LEVELS, KEEP_LEVELS };

/* From the values at the points to the means, which are already known when levels are set. */
static bool visit_cells(const struct means *m, size_t face, enum job job, const double *values,
                        double *means)
{
    const struct grid points = points_of(m->formula);
    struct cell c = first_cell(m, face);
    double largest = 0;
    for (size_t i = 0; job == SET_LEVELS && i < points.size; i++)
        largest = fmax(largest, fabs(means[i]));
    size_t index[SYMFD_MAX_AXES] = {0};
    for (size_t i = 0; i < points.size && !c.singular; i++, advance(&points, index)) {
        size_t twin = 0; /* how far back the same cell lies, along an axis that is not used */
        for (size_t a = 0; a < points.axes; a++)
            twin = index[a] && !averages_over(m, a) ? stride_of(&points, a) : twin;
        if (twin) {
            means[i] = means[i - twin];
            continue;
        }
        if (job == KEEP_LEVELS && m->level[i] == 0)
            continue;
        move_cell(&c, index);
        c.fallback = values[i];
        if (job == HALVE)
            means[i] = is_level(&c, &points, index, values + i) ? values[i] : mean_of(&c);
        else if (job == KEEP_LEVELS)
            means[i] = fixed_mean(c, m->level[i]);
        else
            while (m->level[i] < c.care.level &&
                   ((m->level[i] == 0 && is_cut(&c)) ||
                    fabs(fixed_mean(c, m->level[i]) - means[i]) > AGREEMENT * largest))
                m->level[i]++;
    }
    return !c.singular;
}

static void add_to_range(struct formula *f, size_t count, const double *values)
{
    for (size_t i = 0; i < count; i++)
        widen_range(f, values[i]);
}

/* A formula in t keeps the same panels throughout, so its means are quick, and as smooth in time as
   it is. Each cell gets as many as it needs at a few trial times; or one, if a jump moves. */
bool take_means(struct means *m, size_t face, double end, double *values)
{
    struct formula *const f = m->formula;
    const size_t count = points_of(f).size;
    double *const means = allocate(count, sizeof *means);
    bool regular = true;
    if (f->uses[CLOCK])
        m->level = allocate(count, 1);
    for (size_t k = m->level ? TRIAL_TIMES : 1; regular && k-- > 0;) {
        if (m->level)
            evaluate_formula(f,
                             k == 1 ? m->features.time
                             : k    ? end * scattered(k, CLOCK)
                                    : 0,
                             values);
        regular = visit_cells(m, face, HALVE, values, means);
        if (m->level && m->features.moves)
            memset(m->level, 1, count);
        else if (regular && m->level)
            visit_cells(m, face, SET_LEVELS, values, means);
    }
    if (regular)
        add_to_range(f, count, memcpy(values, means, count * sizeof *means));
    else if (m->level)
        evaluate_formula(f, 0, values);
    free(means);
    return regular;
}

int evaluate_means(void *context, double time, double *values)
{
    const struct means *const m = context;
    evaluate_formula(m->formula, time, values);
    visit_cells(m, NO_FACE, KEEP_LEVELS, values, values);
    add_to_range(m->formula, points_of(m->formula).size, values);
    return 0;
}
