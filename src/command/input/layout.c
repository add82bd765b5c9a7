/* A table to an array: a column or a row of values, rows of coordinates and a value, or a matrix. */
#include "command/input/text.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The unit of the last digit of x, in a column printed to so many decimals or so many digits. */
static double quantum(const struct column *c, double x)
{
    const double by_digits = x != 0 ? floor(log10(fabs(x))) + 1 - c->digits : -INFINITY;
    return pow(10, fmax(c->last_place, by_digits));
}

/* The row whose step from the one before is most unlike the usual step. */
static size_t culprit(const double *x, size_t n, double *usual)
{
    const double a = x[1] - x[0], b = x[n / 2] - x[n / 2 - 1], c = x[n - 1] - x[n - 2];
    *usual = fmax(fmin(a, b), fmin(fmax(a, b), c));
    size_t worst = 1;
    for (size_t j = 2; j < n; j++)
        if (fabs(x[j] - x[j - 1] - *usual) > 1.5 * fabs(x[worst] - x[worst - 1] - *usual))
            worst = j;
    return worst;
}

/* x must lie on the line through its ends, but for noise, or for rounding that is finer than a third
   of a step. Coarser rounding could hide a missing row. */
static bool find_span(struct source *source, const struct table *t, size_t axis, struct span *span)
{
    const struct column *const c = &t->column[axis];
    const double *const x = c->list.value;
    const size_t n = c->list.count;
    if (n < SYMFD_MIN_POINTS)
        return reject(source, t->last_line, "too few points: an axis needs at least %d",
                      SYMFD_MIN_POINTS);
    const double dx = (x[n - 1] - x[0]) / (double)(n - 1), reach = fmax(fabs(x[0]), fabs(x[n - 1]));
    const double noise = fmin(1e-4 * fabs(dx) + FLT_EPSILON * reach, fabs(dx) / 10);
    const double unit = c->last_place == INT_MAX ? 0 : quantum(c, reach);
    double off = 0;
    for (size_t j = 0; j < n; j++)
        off = fmax(off, fabs(x[j] - x[0] - (double)j * dx));
    span->rounded = off > noise;
    if (dx == 0 || !isfinite(dx) ||
        (span->rounded && !(off < 0.999 * unit && 3 * unit < fabs(dx)))) {
        double usual = 0;
        const size_t j = culprit(x, n, &usual);
        return reject(source, c->line[j],
                      "uneven %c: it steps from %.10g to %.10g, where the usual step is %.10g%s",
                      "xyz"[axis], x[j - 1], x[j], usual, t -> bare_commas ? COMMA_HINT : "");
    }
    const double exact = 4 * DBL_EPSILON * (reach + fabs(dx));
    span->slack = off <= exact ? exact : off < unit && 3 * unit < fabs(dx) ? 0.7 * unit : 2 * off;
    span->slack = fmax(span->slack, exact);
    span->first = fmin(x[0], x[n - 1]);
    span->last = fmax(x[0], x[n - 1]);
    span->last_line = c->line[dx > 0 ? n - 1 : 0];
    return true;
}

/* A grid has a column that counts through its values, and one that moves on when it starts over. */
static bool looks_like_a_grid(const struct table *t)
{
    for (size_t a = 0; a < t->coordinates; a++)
        for (size_t b = 0; b < t->coordinates; b++)
            if (t->column[a].run == 1 && t->column[a].period >= SYMFD_MIN_POINTS &&
                t->column[b].run == t->column[a].period)
                return true;
    return false;
}

/* Every point must come once, whichever axis runs fastest. */
static bool check_grid(struct source *source, const struct table *t)
{
    size_t line = SIZE_MAX, stride = 1;
    for (size_t a = 0; a < t->coordinates; a++)
        if (t->column[a].broken_line && t->column[a].broken_line < line)
            line = t->column[a].broken_line;
    if (line != SIZE_MAX)
        return reject(source, line, "uneven coordinates: this row breaks the pattern of the grid");
    for (size_t found = 0; found < t->coordinates; found++) {
        size_t a = 0;
        while (a < t->coordinates && t->column[a].run != stride)
            a++;
        stride *= a < t->coordinates ? t->column[a].list.count : 0;
    }
    return stride == t->rows ||
           reject(source, t->last_line,
                  "its size, %zu rows, does not fill the grid that they begin", t->rows);
}

static double *take_values(struct table *t)
{
    double *const values = t->values.value;
    t->values.value = NULL;
    free_table(t);
    return values;
}

static bool read_grid(struct source *source, struct table *t, struct array *array)
{
    ptrdiff_t origin = 0, stride[SYMFD_MAX_AXES] = {0};
    if (t->coordinates > 1 && !check_grid(source, t))
        return false;
    array->axes = t->coordinates;
    array->has_spans = true;
    for (size_t a = 0; a < array->axes; a++) {
        const struct column *const c = &t->column[a];
        if (!find_span(source, t, a, &array->span[a]))
            return false;
        array->points[a] = c->list.count;
        stride[a] = c->loose ? 1 : (ptrdiff_t)c->run;
        if (c->list.value[0] != array->span[a].first) { /* descending */
            origin += stride[a] * (ptrdiff_t)(c->list.count - 1);
            stride[a] = -stride[a];
        }
    }
    if (t->bare_commas && array->axes == 1)
        note("%s: read as two columns, x and u" COMMA_HINT, source->name);
    array->u = take_values(t);
    return rearrange(array, origin, stride) || reject(source, 0, "out of memory");
}

static bool read_matrix(struct source *source, struct table *t, struct array *array)
{
    const bool profile = t->rows == 1 || t->columns == 1;
    array->axes = profile ? 1 : 2;
    array->points[0] = profile ? t->rows * t->columns : t->rows;
    array->points[1] = profile ? 1 : t->columns;
    if (array->points[0] < SYMFD_MIN_POINTS)
        return reject(source, t->last_line, "too few points: an axis needs at least %d",
                      SYMFD_MIN_POINTS);
    if (t->coordinates == 0) {
        array->u = take_values(t);
        return true;
    }
    if (!profile)
        note("%s: read as a %zu x %zu matrix of values, since its first columns form no grid",
             source->name, t->rows, t->columns);
    array->u = calloc(t->rows, t->columns * sizeof *array->u);
    if (!array->u)
        return reject(source, 0, "out of memory");
    for (size_t i = 0; i < t->rows; i++)
        for (size_t j = 0; j < t->columns; j++)
            array->u[i * t->columns + j] =
                j < t->coordinates ? column_value(&t->column[j], i) : t->values.value[i];
    return true;
}

bool read_text(struct source *source, struct array *array)
{
    struct table t;
    bool good = read_table(source, &t);
    if (good) {
        memcpy(array->boundary, t.boundary, sizeof array->boundary);
        snprintf(array->last_line, sizeof array->last_line, ":%zu", t.last_line);
        good = t.columns == 2 || looks_like_a_grid(&t) ? read_grid(source, &t, array)
                                                       : read_matrix(source, &t, array);
    }
    free_table(&t);
    return good;
}
