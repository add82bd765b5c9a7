/* Whether the grid resolves a formula. It is sampled along lines, between the points, in search of
   a jump, or of a bend too sharp for the spacing. */
#include "command/formula/means.h"
#include "command/formula/tables.h"

#include <stdlib.h>
#include <string.h>

#define SAMPLES 131072.0 /* of a search along one axis: a few milliseconds */
#define ROUNDING 1e-9    /* a smaller share of a value is no feature */
/* The most that a value may stand off the chord across one spacing, as a share of the range. A sine
   of 4 points to the wave passes, and so does a Gaussian whose deviation is 0.9 spacings. */
#define SHARP_BEND 0.15
#define ASIDE 1e-6 /* of a spacing, or of the run */
enum { FINE_LINES = 8, TIMES = 32 };

struct search {
    struct formula *f;
    struct features *found;
    size_t axis;
    double end, min, max, bend;
    bool resists; /* it is a D */
    struct breaks breaks;
};

double scattered(size_t k, size_t variable)
{
    static const double primes[VARIABLES] = {2, 3, 7, 5};
    return fmod((double)(k + 1) * sqrt(primes[variable]), 1);
}

/* The place that lies so many spacings along an axis. */
static double place(const struct grid *grid, size_t axis, double index)
{
    const double *const x = grid->graded[axis];
    const size_t j = (size_t)index;
    return x ? x[j] + (index - (double)j) * (x[j + 1] - x[j])
             : grid->low[axis] + index * spacing(grid, axis);
}

static double look(const struct search *s, double x)
{
    s->f->variable[s->axis] = x;
    const double value = run_parser(s->f);
    return isfinite(value) ? value : NAN;
}

static void add_jump(struct features *found, size_t axis, double x)
{
    double *const jump = found->jump[axis];
    size_t k = 0;
    while (k < found->jumps[axis] && jump[k] < x)
        k++;
    if (found->jumps[axis] == MAX_JUMPS || (k < found->jumps[axis] && jump[k] == x))
        return;
    memmove(jump + k + 1, jump + k, (found->jumps[axis]++ - k) * sizeof *jump);
    jump[k] = x;
}

/* Whether a jump between a and b is still there a little to one side, and a little later. Notes if it moves. */
static bool stays(const struct search *s, double a, double b, double least)
{
    double *const variable = s->f->variable, saved[VARIABLES];
    memcpy(saved, variable, sizeof saved);
    variable[CLOCK] += ASIDE * s->end;
    s->found->moves = s->found->moves || !(fabs(look(s, b) - look(s, a)) > least);
    for (size_t axis = 0; axis < s->f->grid->axes; axis++)
        variable[axis] +=
            spans(s->f, axis) ? ASIDE * scattered(0, axis) * spacing(s->f->grid, axis) : 0;
    const bool there = fabs(look(s, b) - look(s, a)) > least;
    memcpy(variable, saved, sizeof saved);
    return there;
}

/* A smooth rise shrinks with its interval, and a jump does not. */
static void bisect(const struct search *s, double a, double b)
{
    double at_a = look(s, a), at_b = look(s, b);
    const double least = fabs(at_b - at_a) / 4, shortest = 1e-18 * (b - a);
    while (fabs(at_b - at_a) > least) {
        const double middle = a + (b - a) / 2, value = look(s, middle);
        if (middle == a || middle == b || b - a < shortest) {
            s->found->unresolved = s->found->broken = true;
            if (stays(s, a, b, least))
                add_jump(s->found, s->axis, b);
            return;
        }
        const bool in_first_half = fabs(value - at_a) > fabs(at_b - value);
        *(in_first_half ? &b : &a) = middle;
        *(in_first_half ? &at_b : &at_a) = value;
    }
}

/* The samples miss the points, so that a formula such as x == 0 ? 1 : 0 stays at them. The first
   and the last lie just inside the ends. */
static double sample_place(const struct search *s, size_t k, size_t each)
{
    const double n = intervals(s->f->grid, s->axis), index = ((double)k - 0.618034) / (double)each;
    return place(s->f->grid, s->axis, index < 0 ? 1e-6 : index > n ? n - 1e-6 : index);
}

/* A dip in D is a peak in the resistance, however small a share of D's range it is. This one falls
   to half of a level that holds on either side. */
static bool dips(const double *v, size_t half)
{
    const double level = fmin(*(v - half), v[half]);
    return *v < level / 2 && level > fmin(*(v - 2 * half), v[2 * half]) / 2;
}

static void search_line(struct search *s, size_t each, size_t count, double *v)
{
    for (size_t k = 0; k < count; k++) {
        v[k] = look(s, sample_place(s, k, each));
        s->min = v[k] < s->min ? v[k] : s->min;
        s->max = v[k] > s->max ? v[k] : s->max;
    }
    const double size = s->f->sign == ANY_SIGN ? fmax(-s->min, s->max) : 0;
    for (size_t k = 0, half = each / 2; k + 1 < count; k++) {
        const double rise = fabs(v[k + 1] - v[k]);
        const bool stands_out = (k > 0 && rise > 4 * fabs(v[k] - v[k - 1])) ||
                                (k + 2 < count && rise > 4 * fabs(v[k + 2] - v[k + 1]));
        if (stands_out && rise > ROUNDING * (size + fabs(v[k])))
            bisect(s, sample_place(s, k, each), sample_place(s, k + 1, each));
        if (s->resists && k >= 2 * half && k + 2 * half < count && dips(v + k, half))
            s->found->unresolved = true;
        if (k > half && k + half + 1 < count) {
            const double bend = fabs(v[k] - (v[k - half] + v[k + half]) / 2);
            s->found->time = bend > s->bend ? s->f->variable[CLOCK] : s->found->time;
            s->bend = bend > s->bend ? bend : s->bend;
        }
    }
}

/* The lines are scattered over the other axes, and in time. But a table may have a short pulse, so
   every other line is at one of its extremes. */
static void search_lines(struct search *s, double lines, double per_cell)
{
    const struct grid *const grid = s->f->grid;
    const size_t each = 2 * (size_t)fmax(1, per_cell / 2);
    const size_t count = each * (size_t)intervals(grid, s->axis) + 2;
    double *const values = allocate(count, sizeof *values);
    for (size_t line = 0; line < (size_t)lines; line++) {
        for (size_t a = 0; a < grid->axes; a++)
            if (spans(s->f, a))
                s->f->variable[a] = place(grid, a, scattered(line, a) * intervals(grid, a));
        s->f->variable[CLOCK] = line % 2 && s->breaks.extremes
                                    ? s->breaks.extreme[line / 2 % s->breaks.extremes]
                                : line ? s->end * scattered(line, CLOCK)
                                       : 0;
        search_line(s, each, count, values);
    }
    free(values);
}

static double count_cells(const struct formula *f, double *axes)
{
    double cells = 1;
    for (size_t a = 0; a < f->grid->axes; a++) {
        cells *= spans(f, a) ? intervals(f->grid, a) : 1;
        *axes += spans(f, a);
    }
    return cells;
}

double samples_per_cell(const struct formula *f)
{
    double axes = 0;
    const double cells = count_cells(f, &axes);
    return fmax(2, pow(SAMPLES / cells, 1 / fmax(axes, 1)));
}

/* A few fine lines find thin layers, and many coarser ones find spots. */
void find_features(struct formula *f, double end, struct features *found)
{
    struct search s = {f,        found,     0, end,
                       INFINITY, -INFINITY, 0, strcmp(f->option, "diffusivity") == 0};
    double axes = 0;
    const double cells = count_cells(f, &axes), each = samples_per_cell(f);
    find_breaks(f, end, &s.breaks);
    free(s.breaks.time);
    for (; s.axis < f->grid->axes; s.axis++) {
        if (!spans(f, s.axis))
            continue;
        const double n = intervals(f->grid, s.axis);
        const double fine = f->uses[CLOCK] ? TIMES : axes > 1 ? FINE_LINES : 1;
        search_lines(&s, fine, SAMPLES / (fine * n));
        if (axes > 1)
            search_lines(&s, fmax(SAMPLES, cells / axes) / (each * n), each);
    }
    const double magnitude = fmax(0, fmax(-s.min, s.max));
    found->magnitude = fmax(found->magnitude, magnitude);
    if (s.bend > ROUNDING * magnitude && s.bend > SHARP_BEND * (s.max - s.min))
        found->unresolved = true;
}
