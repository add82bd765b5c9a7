/* Rows to a series: an abscissa of numbers or dates, and values that may be missing. The table
   begins at the first row that has an abscissa. */
#include "command/input/text.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct sample {
    double x, y; /* y is NaN in a gap */
    size_t line;
};

struct reader {
    struct source *source;
    struct rows rows;
    struct date_format format;
    struct head head; /* its names, picks and separator */
    char *header;     /* holds the names */
    bool by_name;
    size_t width; /* of the first row */
    enum abscissa kind;
    struct marks marks;
    struct sample *sample;
    size_t count, capacity;
};

struct stamp {
    char text[128];
    size_t extra_cells;
};

/* A time of day, a zone, AM or PM. */
static bool continues_a_date(const struct cell *cell)
{
    const size_t digits = strspn(cell->text, "+-0123456789");
    return cell->kind == WORD && ((digits > 0 && cell->text[digits] == ':') ||
                                  (cell->length == 2 && (strncasecmp(cell->text, "AM", 2) == 0 ||
                                                         strncasecmp(cell->text, "PM", 2) == 0)));
}

/* The text of a row's abscissa. A date goes on into the next column, if that is its time of day. */
static struct stamp stamp_of(const struct reader *r, struct cells cells)
{
    struct cell cell = cell_at(cells, r->head.pick[0]);
    struct stamp s = {""};
    snprintf(s.text, sizeof s.text, "%.*s", cell.length, cell.text);
    const bool date = cell.kind == WORD || *r->format.text;
    while (date && (cells.separator == ' ' || !strchr(s.text, ':')) && s.extra_cells < 3) {
        cell = cell_at(cells, r->head.pick[0] + s.extra_cells + 1);
        if (!continues_a_date(&cell))
            break;
        const size_t used = strlen(s.text);
        snprintf(s.text + used, sizeof s.text - used, " %.*s", cell.length, cell.text);
        s.extra_cells++;
    }
    return s;
}

/* The header's separator is the table's, if it fits. Tabs may align columns instead of parting
   them, and a comma that follows a time of day is no decimal mark. */
static struct cells split(const struct reader *r, const char *text)
{
    const struct cells headed = {text, r->head.names.separator}, tabbed = {text, '\t'};
    struct cells own = open_cells(text, r->source->decimal_comma);
    const char *const clock = strchr(text, ':');
    if (r->head.named > 1 && headed.separator != ' ' && strchr(text, headed.separator) &&
        count_cells(headed) <= r->head.named)
        return headed;
    if (own.separator != ';' && *text != '\t' && !strstr(text, "\t\t") && !strstr(text, ",\t") &&
        count_cells(tabbed) > 1)
        return tabbed;
    if (own.separator == ' ' && clock && clock[strspn(clock, "0123456789:.+-")] == ',')
        own.separator = ',';
    return own;
}

/* The header is the line that has the names in --columns, or else the widest that has no value. */
static bool consider_header(struct reader *r, const char *text)
{
    struct head *const head = &r->head;
    const struct cells names = open_names(text, r->source->decimal_comma);
    const size_t count = count_cells(names);
    bool values = false;
    struct cells rest = names;
    for (struct cell cell; next_cell(&rest, &cell);)
        values = values || cell.kind == NUMBER;
    const bool wanted = r->by_name && has_columns(r->source, text);
    if (!wanted && (values || count <= head->named || (r->by_name && head->picks)))
        return true;
    free(r->header);
    r->header = strdup(names.next);
    head->names = (struct cells){r->header, names.separator};
    head->named = count;
    return r->header ? !wanted || pick_columns(r->source, names, 0, MAX_COLUMN, head)
                     : reject(r->source, 0, "out of memory");
}

static bool has_abscissa(const struct reader *r, struct cells cells)
{
    const struct cell cell = cell_at(cells, r->head.pick[0]);
    double seconds = 0;
    return r->head.picks &&
           (cell.kind == NUMBER || (stands_for_a_value(&cell) && !is_missing(&cell)) ||
            read_date(stamp_of(r, cells).text, r->format.text, &seconds) != UNREADABLE);
}

/* How surely a name is an abscissa's. A capital T is a temperature, and y is as often a value. */
static int abscissa_rank(struct cells names, size_t column)
{
    const struct cell cell = cell_at(names, column);
    struct words name = words_of(&cell);
    name.text[strcspn(name.text, " ([/")] = '\0';
    if (strcmp(name.text, "u") == 0)
        return -1;
    return strcmp(name.text, "t") == 0 || strcasecmp(name.text, "time") == 0 ||
           strcasecmp(name.text, "date") == 0 || strcasecmp(name.text, "x") == 0 ||
           strcasecmp(name.text, "z") == 0;
}

/* Settles the columns from the first row. Where blanks part a date from its time, the header tells
   whether they count as one column or two. */
static bool begin_series(struct reader *r, size_t line, struct cells cells)
{
    struct head *const head = &r->head;
    if (!r->source->columns && head->named == 2 && cell_at(cells, 0).kind == NUMBER &&
        abscissa_rank(head->names, 1) > abscissa_rank(head->names, 0)) {
        note("%s: by its header, took column 2 as the abscissa; --columns 1,2 takes the first",
             r->source->name);
        head->pick[0] = 1;
        head->pick[1] = 0;
    }
    const size_t extra = stamp_of(r, cells).extra_cells;
    head->separator = cells.separator;
    r->width = count_cells(cells);
    const bool joined = cells.separator == ' ' && head->named + extra == r->width;
    if (head->pick[1] > head->pick[0] && (joined || !r->source->columns))
        head->pick[1] += extra;
    if (r->by_name && !joined && (cells.separator == ' ' || r->width > head->named) &&
        r->width != head->named && r->width > 1)
        return reject(r->source, line,
                      "this row has %zu cells, but the header has %zu names; give --columns by "
                      "number",
                      r->width, head->named);
    if (cells.separator != ' ') { /* the first row may end in empty cells */
        for (const char *c = strchr(cells.next, '\0'); c > cells.next && *--c == cells.separator;)
            r->width++;
        r->width = r->width > head->named ? r->width : head->named;
    }
    r->width = r->width > 2 + extra ? r->width : 2 + extra;
    return true;
}

static bool check_width(const struct reader *r, size_t line, struct cells cells, size_t extra)
{
    const size_t count = count_cells(cells);
    if (!r->source->columns &&
        (count > 2 + extra || (cells.separator != ' ' && count > 1 + extra && r->head.pick[1] > 0 &&
                               r->head.pick[1] != 1 + extra)))
        return reject(r->source, line, "a table has two columns, but this has %zu: %s", count,
                      columns_advice(r->source, r->head.names, count).text);
    /* Between blanks, an empty cell would move the later ones. */
    if (count > r->width || (cells.separator == ' ' && count < r->width && count > 1 + extra))
        return reject(r->source, line, "a ragged row: %zu cells here, but %zu in the table", count,
                      r->width);
    return true;
}

static bool read_abscissa(struct reader *r, size_t line, const struct cell *cell, const char *text,
                          double *x)
{
    static const char *const kinds[] = {[PLAIN_NUMBER] = "a number",
                                        [LOCAL_DATE] = "a date with no zone",
                                        [ZONED_DATE] = "a date with a zone"};
    const char *const format = r->format.text;
    const enum abscissa kind =
        cell->kind == NUMBER && !*format ? PLAIN_NUMBER : read_date(text, format, x);
    if (kind == PLAIN_NUMBER)
        *x = cell->value;
    if (kind == UNREADABLE &&
        (cell->kind != WORD ? cell->kind != NUMBER : r->count > 0 && r->kind == PLAIN_NUMBER))
        return reject_cell(r->source, line, cell, r->head.pick[0], "");
    if (kind == UNREADABLE && *format)
        return reject(r->source, line, "'%s' is not a date in the --date-format '%s'", text,
                      format);
    if (kind == UNREADABLE)
        return reject(r->source, line,
                      "'%s' is neither a number nor a date such as 2026-03-01 14:30; for other "
                      "dates, give --date-format, such as '%%d/%%m/%%Y %%H:%%M'",
                      text);
    if (kind == IMPOSSIBLE_DATE)
        return reject(r->source, line, "'%s' is a date or time that does not exist", text);
    if (r->count > 0 && kind != r->kind)
        return reject(r->source, line, "'%s' is %s, but line %zu has %s", text, kinds[kind],
                      r->sample->line, kinds[r->kind]);
    r->kind = kind;
    return kind != PLAIN_NUMBER || check_mark(r->source, line, cell, &r->marks);
}

static bool check_order(const struct reader *r, struct sample s, const char *text)
{
    const struct sample *const before = r->sample;
    if (r->count > 0 && s.x < before[r->count - 1].x)
        return reject(r->source, s.line, "the table falls back to '%s'; sort the rows%s", text,
                      r->kind == LOCAL_DATE ? ", or give each time its zone if the clocks changed"
                                            : "");
    if (r->count > 1 && s.x == before[r->count - 2].x)
        return reject(r->source, s.line, "a third row at '%s'; two make a jump, but no more", text);
    return true;
}

static bool read_sample(struct reader *r, const struct row *row)
{
    const struct cells cells = {row->text, r->head.separator};
    const struct cell x = cell_at(cells, r->head.pick[0]), y = cell_at(cells, r->head.pick[1]);
    const struct stamp stamp = stamp_of(r, cells);
    const bool gap = is_missing(&y) || (y.kind == NUMBER && y.value == r->rows.marker);
    struct sample s = {0, gap ? NAN : y.value, row->line};
    if (!read_abscissa(r, row->line, &x, stamp.text, &s.x) ||
        !check_width(r, row->line, cells, stamp.extra_cells))
        return false;
    if (!gap && y.kind != NUMBER)
        return reject_cell(
            r->source, row->line, &y, r->head.pick[1],
            r->count
                ? ""
                : "--columns chooses the abscissa and the value, and a title may begin with #");
    if ((!gap && !check_mark(r->source, row->line, &y, &r->marks)) ||
        !check_order(r, s, stamp.text))
        return false;
    struct sample *const grown = with_room(r->sample, &r->capacity, r->count, sizeof s);
    if (!grown)
        return reject(r->source, row->line, "out of memory");
    r->sample = grown;
    r->sample[r->count++] = s;
    return true;
}

static bool choose_columns(struct reader *r)
{
    r->head = (struct head){.picks = 2, .pick = {0, 1}};
    if (!r->source->columns)
        return true;
    const char *const comma = strchr(r->source->columns, ',');
    if (!comma || strchr(comma + 1, ','))
        return reject(r->source, 0, "--columns takes two for a table: the abscissa and the value");
    r->by_name = !has_columns(r->source, "");
    r->head.picks = 0;
    return r->by_name || pick_columns(r->source, r->head.names, 0, MAX_COLUMN, &r->head);
}

/* Leaves the first row of the table in `row`. */
static bool skip_titles(struct reader *r, struct row *row)
{
    struct source *const source = r->source;
    size_t width = 0;
    size_t doubtful = 0; /* a title that may be a first row with a slip in it */
    while (next_row(&r->rows, row)) {
        if (r->rows.count == 1 && has_columns(source, r->rows.comment) && r->by_name &&
            !consider_header(r, r->rows.comment))
            return false;
        const struct cells cells = split(r, row->text);
        if (has_abscissa(r, cells)) {
            if (doubtful)
                warn("%s:%zu: took this line as a title, though it has a value", source->name,
                     doubtful);
            return begin_series(r, row->line, cells);
        }
        const bool declares =
            look_for_marker(&r->rows, row->text) || (r->by_name && has_columns(source, row->text));
        doubtful = !declares && r->head.picks && cell_at(cells, r->head.pick[1]).kind == NUMBER
                       ? row->line
                       : 0;
        width = count_cells(cells);
        if (!consider_header(r, row->text))
            return false;
    }
    if (!*source->error && r->rows.count == 0)
        return reject(source, 0, "no data: the file has no rows");
    if (*source->error ||
        (!r->head.picks && !pick_columns(source, r->head.names, 0, width, &r->head)))
        return false;
    return reject(source, 0, "no data: column %zu has no number, and no date %s",
                  r->head.pick[0] + 1,
                  *r->format.text ? "in that --date-format"
                                  : "such as 2026-03-01 14:30; other dates need --date-format");
}

static bool is_near(double step, double usual)
{
    return fabs(step - usual) <= 0.05 * usual;
}

/* The usual step is that of most rows, if there is one: Boyer and Moore's vote finds it. */
static void mention_absent_rows(const struct reader *r)
{
    const struct sample *const s = r->sample;
    double usual = 0;
    size_t lead = 0, even = 0, long_steps = 0, first = 0;
    for (size_t k = 1; k < r->count; k++) {
        usual = lead ? usual : s[k].x - s[k - 1].x;
        lead = is_near(s[k].x - s[k - 1].x, usual) ? lead + 1 : lead - 1;
    }
    for (size_t k = 1; k < r->count; k++) {
        even += is_near(s[k].x - s[k - 1].x, usual);
        if (s[k].x - s[k - 1].x > 1.5 * usual && long_steps++ == 0)
            first = k;
    }
    if (long_steps && usual > 0 && 2 * even >= r->count)
        warn("%s:%zu: rows seem to be absent: this comes %g s after the last, where the usual step "
             "is %g s. Bridged %zu such gap%s with a straight line",
             r->source->name, s[first].line, s[first].x - s[first - 1].x, usual, long_steps,
             long_steps == 1 ? "" : "s");
}

static bool keep_values(const struct reader *r, struct series *series)
{
    size_t gap = 0, first = 0, last = 0; /* lines: of the first gap, and of the outermost values */
    series->x = calloc(r->count, sizeof *series->x);
    series->y = calloc(r->count, sizeof *series->y);
    if (!series->x || !series->y)
        return reject(r->source, 0, "out of memory");
    for (const struct sample *s = r->sample; s < r->sample + r->count; s++) {
        if (isnan(s->y)) {
            gap = gap ? gap : s->line;
            continue;
        }
        first = first ? first : s->line;
        last = s->line;
        series->x[series->count] = s->x;
        series->y[series->count++] = s->y;
    }
    if (series->count < 2 || series->x[0] == series->x[series->count - 1])
        return reject(r->source, 0,
                      "too few values: a table needs two rows at different places, and column %zu "
                      "has %zu",
                      r->head.pick[1] + 1, series->count);
    char ends[128] = "";
    if (first != r->sample->line || last != r->sample[r->count - 1].line)
        snprintf(ends, sizeof ends, ", and the table runs only from line %zu to line %zu", first,
                 last);
    const size_t gaps = r->count - series->count;
    if (gaps)
        warn("%s:%zu: the value is missing, in %zu row%s in all; a gap is bridged with a straight "
             "line%s",
             r->source->name, gap, gaps, gaps == 1 ? "" : "s", ends);
    return true;
}

static bool read_samples(struct reader *r, struct series *series)
{
    struct row row;
    if (!choose_columns(r) || !skip_titles(r, &row))
        return false;
    do
        if (!read_sample(r, &row))
            return false;
    while (next_row(&r->rows, &row));
    if (*r->source->error || !keep_values(r, series))
        return false;
    series->first = r->sample->x;
    series->dated = r->kind != PLAIN_NUMBER;
    series->zoned = r->kind == ZONED_DATE;
    if (series->dated)
        mention_absent_rows(r);
    mention_marks(r->source, r->marks, r->head.separator == ',');
    return true;
}

bool read_series(struct source *source, const char *date_format, struct series *series)
{
    *series = (struct series){0};
    source->is_series = true;
    bool npy = false;
    bool good =
        tell_format(source, &npy) &&
        (!npy || reject(source, 0, "a table cannot be a .npy file; save it as text or CSV"));
    struct reader r = {source, {open_lines(source), .marker = NAN}};
    good = good && (!date_format || expand_format(source, date_format, &r.format)) &&
           read_samples(&r, series);
    if (ferror(source->file))
        good = reject(source, 0, "cannot read it: %s", strerror(errno));
    free(r.rows.lines.text);
    free(r.header);
    free(r.sample);
    if (!good) {
        free(series->x);
        free(series->y);
        *series = (struct series){0};
    }
    return good;
}
