/* A table to an array. The rules are those of lay_out, at the end, and the manual repeats them. */
#include "command/input/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* What is left of a table, without its first rows and columns. */
struct part {
    struct table *table;
    size_t row, column, rows, columns;
};

static double get(struct part p, size_t i, size_t j)
{
    return p.table->cell[(p.row + i) * p.table->columns + p.column + j];
}

static struct part without(struct part p, size_t rows, size_t columns)
{
    return (struct part){p.table, p.row + rows, p.column + columns, p.rows - rows,
                         p.columns - columns};
}

/* The header's cells, from that of the part's first column; or none, if it does not name them
   all. */
static struct cells names_of(struct part p)
{
    struct cells names = p.table->names;
    struct cell skipped;
    if (p.table->picked || p.table->named < p.columns)
        return (struct cells){"", ' '};
    for (size_t j = p.columns; j < p.table->named && j < p.table->columns; j++)
        next_cell(&names, &skipped);
    return names;
}

size_t named_axis(const struct cell *cell)
{
    const int letter = cell->length > 0 ? tolower(*cell->text) : 0;
    const bool alone = cell->length == 1 || (cell->length > 1 && strchr(" ([/", cell->text[1]));
    return alone && letter >= 'x' && letter <= 'z' ? (size_t)(letter - 'x') : SYMFD_MAX_AXES;
}

/* A header orders the columns if it names the first axes, once each, and one other thing. */
static bool order_by_header(struct part p, size_t *field)
{
    size_t order[MAX_PICKS] = {0}, seen = 0;
    for (size_t j = 0; j < p.columns; j++) {
        const struct cell name = cell_at(names_of(p), j);
        const size_t role = named_axis(&name) + 1 < p.columns ? named_axis(&name) : p.columns - 1;
        order[role] = j;
        seen |= (size_t)(name.kind != EMPTY) << role;
    }
    if (seen + 1 != (size_t)1 << p.columns)
        return false;
    memcpy(field, order, sizeof order);
    return true;
}

static struct records by_rows(struct part p)
{
    struct table *const t = p.table;
    struct records r = {
        t, p.row * t->columns + p.column, p.rows, t->columns, p.columns - 1, {0, 1, 2, 3}};
    order_by_header(p, r.field);
    for (size_t a = 0; a < r.axes; a++)
        r.precision[a] = &t->column[p.column + r.field[a]];
    return r;
}

static bool read_points(struct source *source, struct part p, struct array *array)
{
    const struct records r = by_rows(p);
    array->layout = r.axes == 1 ? "x and u" : r.axes == 2 ? "x, y and u" : "x, y, z and u";
    if (p.table->bare_commas && r.axes == 1 && !p.table->picked)
        note("%s: read as two columns, x and u" COMMA_HINT, source->name);
    return read_records(source, &r, array);
}

static bool read_two_rows(struct source *source, struct part p, struct array *array)
{
    struct table *const t = p.table;
    array->layout = "a row of x and a row of u";
    const size_t x = t->x_label == 2;
    return read_records(source,
                        &(struct records){t,
                                          p.row * t->columns + p.column,
                                          p.columns,
                                          1,
                                          1,
                                          {x * t->columns, (1 - x) * t->columns},
                                          {&t->row[x]}},
                        array);
}

double *take_cells(struct table *t, size_t count)
{
    double *const shrunk = realloc(t->cell, (count + 1) * sizeof *shrunk);
    double *const cells = shrunk ? shrunk : t->cell;
    free(t->line);
    t->line = NULL;
    t->cell = NULL;
    return cells;
}

static bool is_monotonic(const double *x, size_t stride, size_t count)
{
    for (size_t k = 1; k < count; k++)
        if (!((x[k * stride] - x[(k - 1) * stride]) * (x[stride] - x[0]) > 0))
            return false;
    return count >= SYMFD_MIN_POINTS;
}

/* A comment among bare values begins a new block, unless every row has one. The blocks are joined
   only if the first cannot be the coordinates of the rest. */
static bool check_blocks(struct source *source, struct part p)
{
    const struct table *const t = p.table;
    if (t->headings == 0 || t->headings + 1 == t->rows)
        return true;
    bool coordinates = t->first_block <= SYMFD_MAX_AXES;
    for (size_t i = 0; coordinates && i < t->first_block; i++)
        coordinates = is_monotonic(&t->cell[i * t->columns + p.column], 1, p.columns);
    if (coordinates || (t->columns == 1 && 2 * t->first_block == t->rows &&
                        is_monotonic(t->cell, 1, t->first_block)))
        return reject(source, t->heading.line, BLOCKS, t->heading.text);
    note("%s:%zu: read the rows before and after the comment '%s' as one block", source->name,
         t->heading.line, t->heading.text);
    return true;
}

static bool read_values(struct source *source, struct part p, struct array *array)
{
    const bool profile = p.rows == 1 || p.columns == 1;
    array->layout = profile ? "a list of values" : "a matrix of values";
    array->axes = profile ? 1 : 2;
    array->points[0] = profile ? p.rows * p.columns : p.rows;
    array->points[1] = profile ? 1 : p.columns;
    if (array->points[0] < SYMFD_MIN_POINTS)
        return reject(source, line_of(p.table, p.table->rows - 1),
                      "too few points: an axis needs at least %d", SYMFD_MIN_POINTS);
    if (p.table->gap)
        warn("%s:%zu: this line is among the rows, but has no values. If they are missing, the "
             "later rows are out of place",
             source->name, p.table->gap);
    for (size_t i = 0; i < p.rows; i++)
        for (size_t j = 0; j < p.columns; j++)
            p.table->cell[i * p.columns + j] = get(p, i, j);
    array->u = take_cells(p.table, p.rows * p.columns);
    return true;
}

static bool is_grid(struct part p)
{
    if (p.columns < 3 || p.columns > MAX_PICKS)
        return false;
    size_t field[MAX_PICKS];
    const struct records r = by_rows(p);
    return looks_like_a_grid(&r) || order_by_header(p, field);
}

/* The command's own CSV, with --times. */
static bool has_times(const struct source *source, struct part p)
{
    static const char *const headers[] = {"t,x,u", "t,x,y,u", "t,x,y,z,u"};
    return p.columns >= 3 && p.columns <= 5 && source->axes != p.columns - 1 &&
           strcmp(names_of(p).next, headers[p.columns - 3]) == 0;
}

static struct part last_time(const struct source *source, struct part p)
{
    size_t first = p.rows - 1;
    while (first > 0 && get(p, first - 1, 0) == get(p, first, 0))
        first--;
    note("%s has a column t; read its last time, %g", source->name, get(p, first, 0));
    return without(p, first, 1);
}

/* Whether the first column, or the first row, is 0, 1, 2, ... or 1, 2, 3, ... */
static bool counts(struct part p, bool along_row)
{
    for (size_t k = 0; k < (along_row ? p.columns : p.rows); k++)
        if (get(p, along_row ? 0 : k, along_row ? k : 0) !=
            (double)k + (!along_row && get(p, 0, 0) == 1))
            return false;
    return true;
}

/* Beside one other column, names that are numbers stay, as its x. */
static struct part without_row_names(const struct source *source, struct part p)
{
    bool words = false;
    for (size_t i = 0; i < p.rows; i++)
        words = words || isnan(get(p, i, 0));
    const bool counted = p.rows > 2 && counts(p, false);
    const bool named = p.table->labels == LABELS || (p.table->labels && counted);
    if (!named || (p.columns == 2 && !words))
        return p;
    note("%s: took its first column as the names of the rows; --columns can choose it",
         source->name);
    return without(p, 0, 1);
}

/* pandas heads unnamed columns 0, 1, 2, ..., and writes each value with a point. */
static struct part without_column_numbers(const struct source *source, struct part p)
{
    const struct table *const t = p.table;
    if (!t->line || t->named || !t->bare_first || p.rows < 3 || !counts(p, true))
        return p;
    bool header = p.columns > 2 && (t->marks_wholes || !t->some_bare);
    if (p.columns == 2) {
        const struct records with = by_rows(p), rest = by_rows(without(p, 1, 0));
        header = !is_even(&with) && (is_even(&rest) || get(p, 1, 0) <= 0);
    }
    if (header)
        note("%s:%zu: took this line as a header that numbers the columns; if it holds values, "
             "write its 0 as 0.0",
             source->name, line_of(t, 0));
    else if (p.columns > 2 || (p.columns == 1 ? !t->some_bare : t->marks_wholes))
        note("%s:%zu: read this line as values; if it is a header that numbers the columns, begin "
             "it with #",
             source->name, line_of(t, 0));
    return without(p, header, 0);
}

/* Other than as a program numbers them: 0, V1, X1 or Var1. */
static bool has_named_columns(struct part p)
{
    struct cells names = names_of(p);
    for (struct cell name; next_cell(&names, &name);) {
        const size_t stem =
            strncmp(name.text, "Var", 3) == 0 ? 3 : *name.text == 'V' || *name.text == 'X';
        if (name.kind == WORD && !(stem && isdigit(name.text[stem])))
            return true;
    }
    return false;
}

static bool read_matrix(struct source *source, struct part p, struct array *array)
{
    const struct advice advice = columns_advice(source, p.table->names, p.table->columns);
    if (p.table->x_label)
        return reject(source, line_of(p.table, p.table->x_label - 1),
                      "this row is labelled x, but is one of %zu; keep it and one row of values",
                      p.rows);
    if (source->axes == 1 || (has_named_columns(p) && source->axes != 2))
        return reject(source, line_of(p.table, 0), "the table has %zu columns: %s",
                      p.table->columns, advice.text);
    if (p.column == 0 && counts(p, false))
        note("%s: its first column counts the rows, but was read as values; if it is an index, "
             "remove it, or give --columns",
             source->name);
    else if (has_named_columns(p))
        note("%s: read as a matrix of values, though its columns have names; otherwise, %s",
             source->name, advice.text);
    else if (p.columns <= MAX_PICKS && p.table->named == 0)
        note("%s: read as a %zu x %zu matrix of values, since its first columns form no grid",
             source->name, p.rows, p.columns);
    return read_values(source, p, array);
}

size_t wrapped_length(const struct source *source, const struct table *t)
{
    const bool bare = t->line && !t->picked && t->labels != LABELS;
    return bare && source->points && source->axes > 1 ? source->points[source->axes - 1] : 0;
}

/* Whether the lines are just those of the grid's rows, each begun on a new line and wrapped. */
static bool is_wrapped(const struct source *source, struct part p)
{
    const size_t n = wrapped_length(source, p.table);
    double lines = ceil((double)n / (double)p.columns);
    for (size_t a = 0; n && a + 1 < source->axes; a++)
        lines *= (double)source->points[a];
    size_t padding = 0;
    for (size_t i = 0; p.table->padded && i < p.rows * p.columns; i++)
        padding += isnan(p.table->cell[i]) != 0;
    return n > p.columns && lines == (double)p.rows &&
           p.rows * p.columns - padding == p.rows / ((n - 1) / p.columns + 1) * n &&
           (p.table->padded || !(is_grid(p) || has_named_columns(p)));
}

static bool read_wrapped(struct source *source, struct part p, struct array *array)
{
    const size_t n = wrapped_length(source, p.table);
    note("%s: read each row of %zu values from %zu lines, to fit --points; if the file is "
         "transposed instead, so that a line is a column, this is wrong",
         source->name, n, (n - 1) / p.columns + 1);
    size_t count = 0;
    for (size_t i = 0; i < p.rows * p.columns; i++)
        if (!isnan(p.table->cell[i]))
            p.table->cell[count++] = p.table->cell[i];
    array->layout = "wrapped rows of values";
    array->axes = source->axes;
    memcpy(array->points, source->points, source->axes * sizeof *source->points);
    array->u = take_cells(p.table, count);
    return true;
}

bool lay_out(struct source *source, struct table *t, struct array *array)
{
    struct part p = {t, 0, 0, t->rows, t->columns};

    if (is_wrapped(source, p))
        return read_wrapped(source, p, array);
    if (t->padded)
        return reject(
            source, line_of(t, t->rows - 1),
            "its rows are ragged, and do not fill the grid of --points as wrapped rows would");

    /* 1. What --columns chooses is u, after the coordinates if there are any. The other columns
       may hold words. */
    if (t->picked)
        return (p.columns == 1 ? read_values : read_points)(source, p, array);

    /* 2. Earlier times, row names and a header of column numbers are set aside. */
    if (has_times(source, p))
        return read_points(source, last_time(source, p), array);
    p = without_row_names(source, p);
    if (!is_grid(p))
        p = without_column_numbers(source, p);

    /* 3. One column or one row is u. */
    if (p.rows == 1 || p.columns == 1)
        return check_blocks(source, p) && read_values(source, p, array);

    /* 4. Two columns or two rows are x and u. */
    if (p.rows == 2 && p.columns > 2)
        return read_two_rows(source, p, array);
    array->numbered = p.columns == 2 && p.column == 0 && t->labels && counts(p, false);

    /* 5. Three or four columns are coordinates and u, if they repeat as a grid's do or the header
       says so. */
    if (p.columns == 2 || is_grid(p))
        return read_points(source, p, array);

    /* 6. Anything else is a matrix, with row i at the i-th x; but named columns need --columns,
       unless the grid has two axes. */
    return check_blocks(source, p) && read_matrix(source, p, array);
}
