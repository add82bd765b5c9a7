/* Lines to a rectangular table of numbers. Words may come before the first row and nowhere else. */
#include "command/input/text.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* A line of words before the first row. */
struct title {
    size_t cells, leading_numbers;
    bool has_values, names_columns;
    size_t order[SYMFD_MAX_AXES + 1]; /* where each column belongs, if it names them */
};

struct reader {
    struct source *source;
    struct table *table;
    size_t titles;
    bool titles_have_digits;
    struct title title; /* the last */
    char complaint[sizeof((struct source *)0)->error];
    char mark;        /* the file's decimal mark, once seen */
    bool commas, own; /* own: the command wrote the file */
    size_t blocks;

    double own_points;
};

static bool append(struct list *list, double value)
{
    if (list->count == list->capacity) {
        const size_t capacity = list->capacity + list->capacity / 4 + 64;
        double *const grown = realloc(list->value, capacity * sizeof *grown);
        if (!grown)
            return false;
        list->value = grown;
        list->capacity = capacity;
    }
    list->value[list->count++] = value;
    return true;
}

static bool keep(struct column *c, double value, size_t line)
{
    const size_t capacity = c->list.capacity;
    if (!append(&c->list, value))
        return false;
    if (c->list.capacity != capacity) {
        uint32_t *const grown = realloc(c->line, c->list.capacity * sizeof *grown);
        if (!grown)
            return false;
        c->line = grown;
    }
    c->line[c->list.count - 1] = (uint32_t)line;
    return true;
}

double column_value(const struct column *c, size_t row)
{
    const size_t k = c->loose ? row : c->run ? row / c->run : 0;
    return c->list.value[c->period && !c->loose ? k % c->period : k];
}

static void free_column(struct column *c)
{
    free(c->list.value);
    free(c->line);
}

/* The pattern has failed, so the table may be a matrix: spell the column out. */
static bool loosen(struct column *c, size_t rows, size_t line)
{
    struct column full = *c;
    full.list = (struct list){0};
    full.line = NULL;
    full.loose = true;
    full.broken_line = line;
    bool good = true;
    for (size_t row = 0; good && row < rows; row++)
        good = keep(&full, column_value(c, row), line);
    free_column(c);
    *c = full;
    return good;
}

static bool push(struct column *c, size_t row, const struct cell *cell, size_t line)
{
    const double value = cell->value;
    c->digits = cell->digits > c->digits ? cell->digits : c->digits;
    if (value != 0 && cell->last_place < c->last_place)
        c->last_place = cell->last_place;
    if (c->loose || row == 0)
        return keep(c, value, line);
    if (!c->run && value != c->list.value[0])
        c->run = row;
    if (c->run && !c->period && row / c->run == c->list.count) {
        if (value != c->list.value[0])
            return keep(c, value, line);
        c->period = c->list.count;
    }
    return value == column_value(c, row) || (loosen(c, row, line) && keep(c, value, line));
}

void free_table(struct table *table)
{
    for (size_t a = 0; a < SYMFD_MAX_AXES; a++) {
        free_column(&table->column[a]);
        table->column[a] = (struct column){0};
    }
    free(table->values.value);
    table->values = (struct list){0};
}

static bool reject_cell(struct source *source, const struct cell *cell, size_t column)
{
    if (cell->kind == EMPTY)
        return reject(source, source->line, "cell %zu is empty, among the numbers", column + 1);
    return reject(source, source->line, "'%.*s' is %s", cell->length < 40 ? cell->length : 40,
                  cell->text, cell->kind == WORD ? "not a number" : "not finite (NaN or infinity)");
}

/* The axis that a cell names, as in "y" or "x (m)", or else SYMFD_MAX_AXES. */
static size_t named_axis(const struct cell *cell)
{
    const int letter = cell->length > 0 ? tolower(*cell->text) : 0;
    const bool alone = cell->length == 1 || (cell->length > 1 && strchr(" ([/", cell->text[1]));
    return alone && letter >= 'x' && letter <= 'z' ? (size_t)(letter - 'x') : SYMFD_MAX_AXES;
}

/* A header orders the columns if it names the first axes, once each, and one other thing. */
static void read_header(struct title *title, struct cells cells)
{
    unsigned seen = 0;
    size_t i = 0;
    for (struct cell cell; i <= SYMFD_MAX_AXES && next_cell(&cells, &cell); i++) {
        const size_t axis = named_axis(&cell);
        title->order[i] = axis + 1 < title->cells ? axis : title->cells - 1;
        seen |= 1U << (title->order[i] % 8);
    }
    title->names_columns = i == title->cells && i > 1 && seen == (1U << i) - 1;
}

/* Before the first row: sets the table up, or finds a title. A title may turn out to be a row with a
   slip in it, so we keep the complaint at hand. */
static bool starts_table(struct reader *r, struct cells cells)
{
    const struct cells whole = cells;
    struct title title = {0};
    size_t words = 0;
    for (struct cell cell; next_cell(&cells, &cell); title.cells++) {
        title.has_values = title.has_values || stands_for_a_value(&cell);
        title.leading_numbers += cell.kind == NUMBER && words == 0;
        if (cell.kind == WORD && words++ == 0) {
            reject_cell(r->source, &cell, title.cells);
            memcpy(r->complaint, r->source->error, sizeof r->complaint);
            *r->source->error = '\0';
        }
    }
    const size_t count = title.cells;
    if (words) {
        read_header(&title, whole);
        r->title = title;
        r->titles++;
        r->titles_have_digits = r->titles_have_digits || strpbrk(whole.next, "0123456789");
    }
    if (words || count == 0)
        return false;
    struct table *const t = r->table;
    t->columns = count;
    t->first_line = r->source->line;
    t->coordinates = count <= SYMFD_MAX_AXES + 1 ? count - 1 : 0;
    for (size_t a = 0; a < t->coordinates; a++)
        t->column[a] = (struct column){.loose = count == 2, .last_place = INT_MAX};
    return true;
}

static bool store(struct reader *r, const struct cell *cell, size_t position, size_t column)
{
    struct table *const t = r->table;
    const size_t line = r->source->line;
    if (cell->kind != NUMBER)
        return reject_cell(r->source, cell, position);
    if (cell->mark && r->mark && cell->mark != r->mark)
        return reject(r->source, line,
                      "'%.*s' has another decimal mark than the numbers before it; use one mark, "
                      "and no thousands separators",
                      cell->length, cell->text);
    if (cell->mark)
        r->mark = cell->mark;
    if ((double)t->values.count >= MAX_POINTS || line > UINT32_MAX)
        return reject(r->source, line, "past the limit of %g points", MAX_POINTS);
    return (column < t->coordinates ? push(&t->column[column], t->rows, cell, line)
                                    : append(&t->values, cell->value)) ||
           reject(r->source, line, "out of memory");
}

static bool read_row(struct reader *r, char *text)
{
    struct table *const t = r->table;
    struct cells cells = open_cells(text, r->source->decimal_comma);
    if (t->rows == 0 && !starts_table(r, cells))
        return true;
    const struct title *const title = &r->title;
    if (t->rows == 0 &&
        ((title->has_values && title->cells == t->columns) ||
         (title->leading_numbers == t->columns && title->cells == t->columns + 1))) {
        snprintf(r->source->error, sizeof r->source->error,
                 "%.8000s; if that line is a title, begin it with #", r->complaint);
        return false;
    }
    size_t count = 0;
    const size_t ordered = title->names_columns && title->cells == t->columns ? t->columns : 0;
    for (struct cell cell; next_cell(&cells, &cell); count++)
        if (!store(r, &cell, count, count < ordered ? title->order[count] : count))
            return false;
    if (count == 0)
        return true;
    const char *const tabs = strstr(text + strspn(text, " \t"), "\t\t");
    /* Two columns may be aligned with tabs. With more, a gap could hide among them. */
    if (count > 2 && tabs && tabs < cells.next - 1)
        return reject(r->source, r->source->line,
                      "an empty cell: two tabs have nothing between them");
    r->commas = r->commas || cells.separator == ',';
    t->bare_commas = r->commas && !r->mark;
    if (count != t->columns)
        return reject(r->source, r->source->line,
                      "a ragged row or an empty cell: %zu value%s here, but %zu on line %zu%s",
                      count, count == 1 ? "" : "s", t->columns, t->first_line,
                      t->bare_commas ? COMMA_HINT : "");
    if (count == 1 && cells.separator != ' ' && title->names_columns)
        return reject(r->source, r->source->line, "an empty cell: the header names more columns");
    t->rows++;
    t->last_line = r->source->line;
    return true;
}

static const char *after(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* In the command's own output, each block replaces the one before. */
static void read_own_comment(struct reader *r, const char *text)
{
    const char *const boundary = after(text, "# boundary "), *points = after(text, "# points ");
    if (boundary)
        snprintf(r->table->boundary, sizeof r->table->boundary, "%s", boundary);
    if (points)
        r->own_points = 1;
    for (; points; points = strchr(points, ',') ? strchr(points, ',') + 1 : NULL)
        r->own_points *= strtod(points, NULL);
    if (after(text, BLOCK_MARK)) {
        r->blocks++;
        r->table->rows = 0;
        free_table(r->table);
    }
}

static bool finish(const struct reader *r)
{
    struct source *const source = r->source;
    const struct table *const t = r->table;
    if (t->rows == 0)
        return reject(source, source->line, "no data: no line is a row of numbers alone%s%.200s",
                      r->titles ? "; for instance, " : "", r->complaint);

    if (r->own_points > 0 && r->own_points != (double)t->rows)
        return reject(source, t->last_line,
                      "its size, %zu rows, disagrees with the %.0f points in its header", t->rows,
                      r->own_points);
    if (r->titles) /* one with a digit might have been meant as a row */
        (r->titles_have_digits ? note : inform)(
            "%s: took %zu line%s of words before line %zu as a title or header", source->name,
            r->titles, r->titles == 1 ? "" : "s", t->first_line);
    if (r->blocks > 1)
        note("%s has %zu times; read the last", source->name, r->blocks);
    if (r->mark == ',' && !source->decimal_comma)
        note("%s: read its commas as decimal marks", source->name);
    return true;
}

bool read_table(struct source *source, struct table *table)
{
    struct lines lines = open_lines(source);
    struct reader r = {.source = source, .table = table};
    *table = (struct table){0};
    while (next_line(&lines)) {
        if (source->line == 1)
            r.own = after(lines.text, OWN_MARK) && strstr(lines.text, ", text format ");
        if (r.own && *lines.text == '#')
            read_own_comment(&r, lines.text);
        if (!read_row(&r, lines.text))
            break;
    }
    free(lines.text);
    return !*source->error && finish(&r);
}
