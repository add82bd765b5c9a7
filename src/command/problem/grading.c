/* Graded axes. With --spacing F, the points lie at equal steps of the integral of 1/F. The pieces
   of that integral do not depend on the number of points, so a grid with twice the intervals has
   every point of this one. */
#include "command/formula/tables.h"
#include "command/report.h"

#include <math.h>
#include <stdlib.h>

enum { FEWEST_PIECES = 1024, MOST_PIECES = 1000000, NEWTON_STEPS = 8 };
#define PIECE_ERROR 1e-15 /* as a share of the integral so far */

static const char *const names[SYMFD_MAX_AXES] = {"x", "y", "z"};

static double spacing_at(struct formula *f, double x)
{
    f->variable[f->axis] = x;
    const double value = run_within_tables(f);
    if (!(value > 0 && isfinite(value) && isfinite(1 / value)))
        die(FAILED, "--spacing: '%s' is %g at %s = %.9g: it must be positive and finite",
            excerpt(f->text, 0).text, isnan(value) ? NAN : value, names[f->axis], x);
    return value;
}

/* Lobatto's rule of five points. It looks at both ends, and so cannot step over a jump. */
static double integral(struct formula *f, double a, double b)
{
    const double half = (b - a) / 2, middle = a + half, offset = half * sqrt(3.0 / 7);
    const double ends = 1 / spacing_at(f, a) + 1 / spacing_at(f, b);
    const double inner = 1 / spacing_at(f, middle - offset) + 1 / spacing_at(f, middle + offset);
    return half * (9 * ends + 49 * inner + 64 / spacing_at(f, middle)) / 90;
}

/* A stretch of the axis on which that rule is exact, and the integral up to each of its ends. */
struct piece {
    double from, to, before, after;
};

static struct piece next_piece(struct formula *f, struct piece last)
{
    const double high = f->grid->high[f->axis], a = last.to;
    const double longest = (high - f->grid->low[f->axis]) / FEWEST_PIECES;
    const double length = a > last.from ? fmin(2 * (a - last.from), longest) : longest;
    double b = fmin(fmax(a + length, nextafter(a, high)), high);
    for (;;) {
        const double middle = a + (b - a) / 2, whole = integral(f, a, b);
        const double halves = integral(f, a, middle) + integral(f, middle, b);
        if (middle == a || middle == b ||
            fabs(whole - halves) <= PIECE_ERROR * (last.after + halves))
            return (struct piece){a, b, last.after, last.after + halves};
        b = middle;
    }
}

static double whole_integral(struct formula *f, struct piece p)
{
    for (size_t count = 0; p.to < f->grid->high[f->axis]; count++) {
        if (count == MOST_PIECES)
            die(FAILED, "--spacing: '%s' varies too quickly near %s = %.9g",
                excerpt(f->text, 0).text, names[f->axis], p.to);
        p = next_piece(f, p);
    }
    return p.after;
}

/* The place in a piece at which the integral reaches a goal, by Newton's method. */
static double reach(struct formula *f, struct piece p, double goal)
{
    double x = p.from, lack = goal - p.before;
    for (int k = 0; k < NEWTON_STEPS && fabs(lack) > PIECE_ERROR * goal / 4; k++) {
        x = fmax(p.from, fmin(x + lack * spacing_at(f, x), p.to));
        lack = goal - p.before - integral(f, p.from, x);
    }
    return x;
}

static double *place_points(struct formula *f, size_t count)
{
    const double low = f->grid->low[f->axis], high = f->grid->high[f->axis];
    struct piece p = {low, low};
    const double total = whole_integral(f, p);
    double *const x = allocate(count, sizeof *x);
    x[0] = low;
    for (size_t j = 1; j < count; j++) {
        const double goal = total * ((double)j / (double)(count - 1));
        while (p.after < goal && p.to < high)
            p = next_piece(f, p);
        x[j] = j + 1 < count ? reach(f, p, goal) : high;
        if (!can_tell_apart(x[j - 1], x[j]))
            die(FAILED,
                "--spacing: '%s' is so near 0 at %s = %.9g that double precision cannot tell the "
                "points apart",
                excerpt(f->text, 0).text, names[f->axis], x[j]);
    }
    return x;
}

/* Whether the formula varies along its axis. A lone entry grades the one axis that it names. */
static bool varies(struct formula *f, bool lone)
{
    double value = 0;
    uint64_t used = 0;
    if (!read_number(f->text, &value)) {
        used = open_parser_on(f, f->grid->axes, names, f->variable);
        value = used ? 0 : run_within_tables(f);
    }
    if (!used && !(value > 0 && isfinite(value)))
        die(MISUSED, "--spacing must be positive and finite, but is %s", excerpt(f->text, 0).text);
    const uint64_t own = UINT64_C(1) << f->axis;
    if (used & ~own && (used & own || !lone))
        die(MISUSED,
            "--spacing: '%s' is for the %s axis, and may use only %s; give an entry for each axis, "
            "as in 1+x,1+y",
            excerpt(f->text, 0).text, names[f->axis], names[f->axis]);
    return used & own;
}

double *graded_points(const struct options *o, const struct grid *grid, size_t axis, size_t count)
{
    if (!o->spacings || count < SYMFD_MIN_POINTS)
        return NULL;
    struct formula f = {"spacing", o->spacing[axis], grid, axis};
    const bool graded = varies(&f, o->spacings == 1);
    if (graded && grid->ring[axis])
        die(MISUSED,
            "--spacing: the %s axis is a ring, and only an axis between walls can be graded; give "
            "walls with --boundary",
            names[axis]);
    double *const x = graded ? place_points(&f, count) : NULL;
    close_parser(&f);
    return x;
}

double index_at(const struct grid *grid, size_t axis, double x)
{
    const double *const at = grid->graded[axis];
    if (!at)
        return (x - grid->low[axis]) / spacing(grid, axis);
    size_t below = 0, above = grid->points[axis] - 1;
    while (above - below > 1) {
        const size_t middle = (below + above) / 2;
        *(at[middle] <= x ? &below : &above) = middle;
    }
    return (double)below + fmax(0, fmin((x - at[below]) / (at[above] - at[below]), 1));
}

void free_grid(struct grid *grid)
{
    for (size_t a = 0; a < SYMFD_MAX_AXES; a++) {
        free(grid->graded[a]);
        grid->graded[a] = NULL;
    }
}
