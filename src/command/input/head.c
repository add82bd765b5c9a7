/* Where a table begins, which line is its header, and whether its first column names the rows. */
#include "command/input/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_HEAD = 10000 }; /* rows */

struct cells cells_of(const struct head *head, const struct source *source, const char *text)
{
    return head->separator ? (struct cells){text, head->separator}
                           : open_cells(text, source->decimal_comma);
}

bool reject_cell(struct source *source, size_t line, const struct cell *cell, size_t index,
                 const char *advice)
{
    const char *const join = *advice ? "; " : "";
    if (cell->kind == EMPTY)
        return reject(source, line, "cell %zu is empty, among the numbers%s%s", index + 1, join,
                      advice);
    return reject(source, line, "'%.*s' is %s%s%s", cell->length < 40 ? cell->length : 40,
                  cell->text, cell->kind == WORD ? "not a number" : "not finite (NaN or infinity)",
                  join, advice);
}

/* What a row of the head is made of. Past the last, nothing. */
struct census {
    struct cells all;
    struct cell first;
    size_t cells, words, leading_numbers, first_word;
    size_t values; /* cells that stand for one */
    size_t units;  /* those of them that could be a unit: "-", or the like of "1/s" */
};

static struct census census(const struct head *head, const struct source *source, size_t k)
{
    struct cells cells = cells_of(head, source, k < head->count ? head->row[k].text : "");
    struct census c = {cells, cell_at(cells, 0)};
    for (struct cell cell; next_cell(&cells, &cell); c.cells++) {
        c.values += stands_for_a_value(&cell);
        c.units += (cell.length == 1 && *cell.text == '-') ||
                   (strncmp(cell.text, "1/", 2) == 0 && cell.text[2] > '9');
        c.leading_numbers += cell.kind == NUMBER && c.words == 0;
        if (cell.kind == WORD && c.words++ == 0)
            c.first_word = c.cells;
    }
    return c;
}

static bool is_only_words(struct census c)
{
    return c.values == c.units && c.words > c.units;
}

/* Reads up to the first row that has no word, which is where a table of numbers begins, and one
   more. */
static bool gather(struct rows *rows, struct head *head)
{
    struct source *const source = rows->lines.source;
    *head = (struct head){calloc(MAX_HEAD, sizeof *head->row), .first = SIZE_MAX};
    if (!head->row)
        return reject(source, 0, "out of memory");
    for (struct row row; head->count < MAX_HEAD && next_row(rows, &row);) {
        row.text = strdup(row.text);
        if (!row.text)
            return reject(source, 0, "out of memory");
        head->row[head->count++] = row;
        if (head->first != SIZE_MAX)
            break;
        if (census(head, source, head->count - 1).words == 0)
            head->first = head->count - 1;
    }
    return !*source->error;
}

void free_head(struct head *head)
{
    for (size_t k = 0; k < head->count; k++)
        free(head->row[k].text);
    free(head->row);
}

/* A table with a word in every row is the longest run of rows that have values. */
static size_t longest_run(const struct head *head, const struct source *source)
{
    size_t best = SIZE_MAX, longest = 0;
    for (size_t k = 0, run = 0; k < head->count; k++) {
        run = is_only_words(census(head, source, k)) ? 0 : run + 1;
        best = run > longest ? k + 1 - run : best;
        longest = run > longest ? run : longest;
    }
    return best;
}

/* Whether the cells from `from` on are numbers in even steps: three or more, or a count from 0. */
static bool are_column_numbers(struct cells cells, size_t from)
{
    const double first = cell_at(cells, from).value, step = cell_at(cells, from + 1).value - first;
    double n = -(double)from;
    for (struct cell cell; next_cell(&cells, &cell); n++)
        if (n >= 0 && (cell.kind != NUMBER ||
                       (n > 0 && !(fabs(cell.value - first - n * step) < 0.01 * n * fabs(step)))))
            return false;
    return n >= 3 || (first == 0 && (n == 1 || step == 1));
}

/* So pandas and R head a matrix with row names. The corner is empty, a name, or left out. */
static bool is_number_header(const struct head *head, const struct source *source, size_t k)
{
    const struct census c = census(head, source, k), next = census(head, source, k + 1);
    if (next.cells == c.cells + 1)
        return (next.first.kind == WORD || next.first.value == 0 || next.first.value == 1) &&
               are_column_numbers(c.all, 0);
    const bool named = c.first.kind == WORD && !stands_for_a_value(&c.first) &&
                       next.first.kind == NUMBER && c.cells > 3;
    return (c.first.kind == EMPTY || named) && next.cells == c.cells && next.first.kind != EMPTY &&
           are_column_numbers(c.all, 1);
}

/* Whether row k holds the units of the row before it, or more words on the same columns. */
static bool continues_header(const struct head *head, const struct source *source, size_t k)
{
    const struct census last = census(head, source, k), before = census(head, source, k - 1);
    return is_only_words(last) && is_only_words(before) && before.cells >= last.cells &&
           before.cells <= census(head, source, head->first).cells &&
           before.all.separator == last.all.separator && find_name(last.all, "x") == SIZE_MAX &&
           (last.units || open_names(last.all.next, false).separator != ' ' ||
            find_name(before.all, "x") != SIZE_MAX);
}

static size_t find_header(const struct head *head, const struct source *source)
{
    size_t k = head->first - 1;
    while (continues_header(head, source, k))
        k--;
    return k;
}

/* The header says what parts the cells where the table has words, or where that shows a cell under
   each name and blanks would hide an empty one. */
static void set_names(struct head *head, const struct source *source, const char *text, bool worded)
{
    struct cells names = open_names(text, source->decimal_comma);
    const char *const row = head->row[head->first].text;
    if (*row == '\t' || !strchr(row, '\t')) /* a first tab is then no empty name */
        names.next += strspn(names.next, "\t");
    const size_t count = count_cells(names),
                 parted = count_cells((struct cells){row, names.separator});
    head->separator = 0;
    if (names.separator != ' ' && strchr(row, names.separator) &&
        (worded ||
         (parted == count && *row != '\t' && census(head, source, head->first).cells < count)))
        head->separator = names.separator;
    const size_t width = census(head, source, head->first).cells;
    const bool fits = count + 1 >= width && (count <= width || names.separator != ' ');
    head->names = fits ? names : (struct cells){NULL};
    head->named = fits ? count : 0;
}

static bool try_header(struct head *head, struct source *source, const char *text)
{
    set_names(head, source, text, true);
    const size_t width = census(head, source, head->first).cells;
    *source->error = '\0';
    return pick_columns(source, head->names, head->named + 1 == width,
                        width > head->named ? width : head->named, head);
}

/* The names may be in the header, a comment, any other line before the table, or a first row that has numbers among them. If they are in none, the complaint is of the first. */
static bool pick(struct rows *rows, struct head *head, size_t header)
{
    struct source *const source = rows->lines.source;
    const char *const usual = header < head->first ? head->row[header].text : rows->comment;
    if (try_header(head, source, usual) || try_header(head, source, rows->comment))
        return true;
    for (size_t k = head->first; k-- > 0;)
        if (try_header(head, source, head->row[k].text))
            return true;
    if (head->first + 1 < head->count) {
        if (try_header(head, source, head->row[head->first++].text))
            return true;
        head->first--;
    }
    return try_header(head, source, usual);
}

static enum labels find_labels(const struct head *head, const struct source *source)
{
    const struct census row = census(head, source, head->first);
    const struct cell corner = head->named ? cell_at(head->names, 0) : row.first;
    if (row.cells < 2)
        return NO_LABELS;
    if (row.first.kind == WORD ||
        (row.first.quoted && !row.first.mark && !cell_at(row.all, 1).quoted))
        return LABELS;
    if (head->named + 1 == row.cells)
        return LABELS_IF_THEY_COUNT;
    if (head->named == 0)
        return NO_LABELS;
    return corner.kind == EMPTY || strncmp(corner.text, "Unnamed: 0", 10) == 0 ? LABELS
           : find_name(head->names, "index") == 0 ? LABELS_IF_THEY_COUNT
                                                  : NO_LABELS;
}

/* The title just before a table may be its first row, with a slip in it. */
static bool check_last_title(const struct head *head, struct source *source)
{
    const struct census c = census(head, source, head->first - 1);
    const size_t width = census(head, source, head->first).cells;
    if (!(c.values && c.cells == width) && !(c.leading_numbers == width && c.cells == width + 1))
        return true;
    const struct cell word = cell_at(c.all, c.first_word);
    return reject_cell(
        source, head->row[head->first - 1].line, &word, c.first_word,
        "if that line is a title, begin it with #; to leave a column out, give --columns");
}

bool read_head(struct rows *rows, struct head *head)
{
    struct source *const source = rows->lines.source;
    if (!gather(rows, head))
        return false;
    const bool worded = head->first == SIZE_MAX;
    if (worded)
        head->first = longest_run(head, source);
    if (head->first == SIZE_MAX)
        return reject(source, source->line, "no data: no line is a row of numbers");
    head->first += is_number_header(head, source, head->first);
    const bool numbered = head->first > 0 && is_number_header(head, source, head->first - 1);
    for (const size_t width = census(head, source, head->first).cells;
         source->columns && !numbered && head->first > 0; head->first--) {
        const struct census before =
            census(head, source, head->first - 1); /* it may have a remark */
        if (is_only_words(before) || before.cells < width)
            break;
    }
    bool declares = false; /* the last title, which is then no row with a slip */
    for (size_t k = 0; k < head->first; k++)
        declares = look_for_marker(rows, head->row[k].text);

    const size_t header = head->first > 0 ? find_header(head, source) : 0;
    if (source->columns)
        return pick(rows, head, header);
    if (head->first > 0)
        set_names(head, source, head->row[header].text, worded);
    head->labels = numbered ? LABELS : find_labels(head, source);
    return numbered || declares || header + 1 != head->first || check_last_title(head, source);
}
