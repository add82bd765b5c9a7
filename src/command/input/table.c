/* Rows to a rectangular table of numbers. */
#include "command/input/text.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

struct reader {
    struct source *source;
    struct rows rows;
    struct head head;
    struct table table;
    size_t capacity, line_capacity; /* of the table */
    size_t width, first_line;       /* of its first row, in the file */
    size_t block;                   /* of the command's own output */
    size_t blank_gaps, blank_gap; /* how many rows follow an empty line, and the first such line */
    struct marks marks;
    bool commas; /* part the cells */
};

void *with_room(void *array, size_t *capacity, size_t index, size_t size)
{
    if (index < *capacity)
        return array;
    *capacity += *capacity / 4 + 64;
    return *capacity < SIZE_MAX / size / 2 ? realloc(array, *capacity * size) : NULL;
}

static void note_precision(struct precision *p, const struct cell *cell)
{
    p->digits = cell->digits > p->digits ? cell->digits : p->digits;
    if (cell->value != 0 && cell->last_place < p->last_place)
        p->last_place = cell->last_place;
}

/* How numbers are written tells a header of numbers from a row, and a decimal comma from
   another. */
static void note_spelling(struct reader *r, const struct cell *cell, size_t column)
{
    struct table *const t = &r->table;
    if (column <= MAX_PICKS)
        note_precision(&t->column[column], cell);
    if (t->rows < 2)
        note_precision(&t->row[t->rows], cell);
    if (t->rows == 0) {
        t->bare_first = t->bare_first && !cell->mark;
    } else if (column > 0 || t->columns == 1) {
        t->some_bare = t->some_bare || (!cell->mark && cell->last_place == 0);
        t->marks_wholes = t->marks_wholes || (cell->mark && cell->value == floor(cell->value));
    }
}

bool check_mark(struct source *source, size_t line, const struct cell *cell, struct marks *marks)
{
    if (cell->mark && marks->mark && cell->mark != marks->mark)
        return reject(source, line,
                      "'%.*s' has another decimal mark than the numbers before it; use one mark, "
                      "and no thousands separators",
                      cell->length, cell->text);
    if (cell->mark)
        marks->mark = cell->mark;
    if (cell->mark == ',' &&
        (cell->last_place != -3 || fabs(cell->value) < 1 || fabs(cell->value) >= 1000))
        marks->not_thousands = true;
    return true;
}

void mention_marks(const struct source *source, struct marks marks, bool commas_part_cells)
{
    if (marks.mark != ',' || source->decimal_comma)
        return;
    if (marks.not_thousands)
        note("%s: read its commas as decimal marks", source->name);
    else
        warn("%s: read its commas as decimal marks, but they may part thousands. If so, remove "
             "them%s",
             source->name, commas_part_cells ? "" : "; if not, give --decimal-comma");
}

static bool check_cell(struct reader *r, size_t line, const struct cell *cell, size_t index)
{
    if (cell->kind != NUMBER) {
        const bool spare = !r->head.picks && r->width > 2 &&
                           (r->head.named || r->table.rows == 0) && cell->kind == WORD;
        return reject_cell(r->source, line, cell, index,
                           spare ? columns_advice(r->source, r->head.names, r->width).text : "");
    }
    if (cell->value == r->rows.marker)
        return reject(r->source, line,
                      "cell %zu is %.*s, which the file declares as its marker of a missing value",
                      index + 1, cell->length, cell->text);
    return check_mark(r->source, line, cell, &r->marks);
}

static bool put(struct reader *r, size_t line, size_t column, double value)
{
    struct table *const t = &r->table;
    const size_t index = t->rows * t->columns + column;
    double *const grown = with_room(t->cell, &r->capacity, index, sizeof *grown);
    if (!grown)
        return reject(r->source, line, "out of memory");
    t->cell = grown;
    t->cell[index] = value;
    return true;
}

/* A cell of the file, at `index` in its row, goes in a column of the table. */
static bool store(struct reader *r, size_t line, const struct cell *cell, size_t index,
                  size_t column)
{
    struct table *const t = &r->table;
    const bool label = index == 0 && t->labels == LABELS && cell->kind == WORD;
    if (!label && !check_cell(r, line, cell, index))
        return false;
    if (column >= t->columns)
        return true; /* the row is ragged */
    if (label && t->rows < MAX_PICKS && named_axis(cell) == 0)
        t->x_label = t->rows + 1;
    if (!label)
        note_spelling(r, cell, column);
    return put(r, line, column, label ? NAN : cell->value);
}

/* Whether a line of so many values is the short one that ends a wrapped row of the grid. */
static bool ends_wrapped_row(const struct reader *r, size_t count)
{
    const size_t n = wrapped_length(r->source, &r->table);
    return n > r->width && count == n % r->width && (r->table.rows + 1) % (n / r->width + 1) == 0;
}

/* An empty last column may be one of remarks, unless the header gives it a part. */
static bool check_names(const struct reader *r, const struct row *row, size_t count)
{
    const struct head *const head = &r->head;
    if (head->named <= count || head->picks || r->table.rows > 0)
        return true;
    const size_t u = find_name(head->names, "u");
    const bool has_u = u != SIZE_MAX;
    const struct cell name = cell_at(head->names, has_u && u >= count ? u : count);
    const bool needed = has_u ? u >= count : find_name(head->names, "x") == count - 1;
    if (head->labels || (needed && strchr(row->text, head->names.separator)))
        return reject(r->source, row->line, "an empty cell: the column %.40s is empty",
                      words_of(&name).text);
    return true;
}

static bool check_width(const struct reader *r, const struct row *row, struct cells rest,
                        size_t count)
{
    const struct head *const head = &r->head;
    const char *const tabs = strstr(row->text + strspn(row->text, " \t"), "\t\t");
    /* Two columns may be aligned with tabs. With more, a gap could hide among them. */
    if (count > 2 && rest.separator == ' ' && tabs && tabs < rest.next - 1)
        return reject(r->source, row->line, "an empty cell: two tabs have nothing between them");
    if (count != r->width && !head->picks && row->heading.line)
        return reject(r->source, row->line, "a ragged row: " BLOCKS, row->heading.text);
    if (count != r->width &&
        !(head->picks && rest.separator != ' ' && (count < r->width || count <= head->named)))
        return reject(r->source, row->line,
                      "a ragged row or an empty cell: %zu value%s here, but %zu on line %zu%s",
                      count, count == 1 ? "" : "s", r->width, r->first_line,
                      r->table.bare_commas ? COMMA_HINT : "");
    return check_names(r, row, count);
}

static void begin_table(struct reader *r, const struct row *row)
{
    const struct head *const head = &r->head;
    struct table *const t = &r->table;
    r->width = count_cells(cells_of(head, r->source, row->text));
    r->first_line = row->line;
    r->block = r->rows.blocks;
    *t = (struct table){0,
                        head->picks ? head->picks : r->width,
                        t->cell,
                        t->line,
                        .row = {{0, INT_MAX}, {0, INT_MAX}},
                        .names = head->names,
                        .named = head->named,
                        .labels = head->labels,
                        .picked = head->picks,
                        .bare_first = true};
    for (size_t c = 0; c <= MAX_PICKS; c++)
        t->column[c].last_place = INT_MAX;
}

/* In the command's own output, each block replaces the one before. */
static bool read_row(struct reader *r, const struct row *row)
{
    struct table *const t = &r->table;
    if (t->rows == 0 || r->block != r->rows.blocks)
        begin_table(r, row);
    if ((double)t->rows * (t->columns > MAX_PICKS + 1 ? (double)t->columns : 1) >= MAX_POINTS ||
        row->line > UINT32_MAX)
        return reject(r->source, row->line, "past the limit of %g points", MAX_POINTS);
    struct cells cells = cells_of(&r->head, r->source, row->text);
    for (size_t k = 0; k < r->head.picks; k++) {
        const struct cell cell = cell_at(cells, r->head.pick[k]);
        if (!store(r, row->line, &cell, r->head.pick[k], k))
            return false;
    }
    size_t count = 0;
    for (struct cell cell; next_cell(&cells, &cell); count++)
        if (!r->head.picks && !store(r, row->line, &cell, count, count))
            return false;
    r->commas = r->commas || cells.separator == ',';
    t->bare_commas = r->commas && !r->marks.mark && !t->named;
    if (ends_wrapped_row(r, count)) {
        t->padded = true;
        while (count < r->width)
            if (!put(r, row->line, count++, NAN))
                return false;
    }
    if (!check_width(r, row, cells, count))
        return false;
    uint32_t *const lines = with_room(t->line, &r->line_capacity, t->rows, sizeof *lines);
    if (!lines)
        return reject(r->source, row->line, "out of memory");
    t->line = lines;
    if (t->rows > 0 && row->gap && !row->blank_gap && !t->gap)
        t->gap = row->gap;
    if (t->rows > 0 && row->blank_gap && r->blank_gaps++ == 0)
        r->blank_gap = row->gap;
    if (t->rows > 0 && row->heading.line && t->headings++ == 0) {
        t->heading = row->heading;
        t->first_block = t->rows;
    }
    t->line[t->rows++] = (uint32_t)row->line;
    return true;
}

static void mention_readings(const struct reader *r)
{
    const char *const name = r->source->name;
    const size_t titles = r->head.first;
    bool digits = false; /* a title with one might have been meant as a row */
    for (size_t k = 0; k < titles; k++)
        digits = digits || strpbrk(r->head.row[k].text, "0123456789");
    if (titles)
        (digits ? note
                : inform)("%s: took %zu line%s of words before line %zu as a title or header", name,
                          titles, titles == 1 ? "" : "s", r->head.row[titles].line);
    if (r->rows.blocks > 1)
        note("%s has %zu times; read the last", name, r->rows.blocks);
    mention_marks(r->source, r->marks, r->commas);
}

static bool read_table(struct reader *r)
{
    struct table *const t = &r->table;
    if (!read_head(&r->rows, &r->head))
        return false;
    for (size_t k = r->head.first; k < r->head.count; k++)
        if (!read_row(r, &r->head.row[k]))
            return false;
    for (struct row row; next_row(&r->rows, &row);)
        if (!read_row(r, &row))
            return false;
    if (*r->source->error)
        return false;
    const size_t rows = r->block == r->rows.blocks ? t->rows : 0;
    if (rows == 0 || (r->rows.own_points > 0 && r->rows.own_points != (double)rows))
        return reject(r->source, r->source->line,
                      "its size, %zu rows, disagrees with the %.0f points in its header", rows,
                      r->rows.own_points);
    if (!t->gap && r->blank_gaps + 1 < t->rows) /* unless the file is double-spaced */
        t->gap = r->blank_gap;
    mention_readings(r);
    return true;
}

bool read_text(struct source *source, struct array *array)
{
    struct reader r = {source, {open_lines(source), .marker = NAN}};
    bool good = read_table(&r);
    if (good) {
        array->time = r.rows.time;
        memcpy(array->boundary, r.rows.boundary, sizeof array->boundary);
        snprintf(array->last_line, sizeof array->last_line, ":%zu",
                 line_of(&r.table, r.table.rows - 1));
        good = lay_out(source, &r.table, array);
    }
    free(r.rows.lines.text);
    free_head(&r.head);
    free(r.table.cell);
    free(r.table.line);
    return good;
}
