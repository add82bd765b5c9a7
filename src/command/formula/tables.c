#include "command/formula/tables.h"

#include <ctype.h>
#include <float.h>
#include <math.h>
#include <string.h>
#include <time.h>

static struct table tables[MAX_TABLES];
static size_t count;
static double end; /* of the run */

static struct {
    const struct table *table;
    double x;
} stray; /* the latest look outside a table */

struct table *table_at(size_t index)
{
    return index < count ? &tables[index] : NULL;
}

struct table *table_named(const char *name, size_t length)
{
    for (struct table *t = tables; t < tables + count; t++)
        if (strlen(t->name) == length && strncmp(t->name, name, length) == 0)
            return t;
    return NULL;
}

static void check_name(const char *name)
{
    if (name[name_length(name)] || isdigit((unsigned char)*name))
        die(MISUSED,
            "--table: '%s' cannot name a function: use a letter, and then letters, digits or _",
            excerpt(name, 0).text);
    if (is_reserved(name) || table_named(name, strlen(name)))
        die(MISUSED, "--table: the name '%s' already has a meaning in formulas; choose another",
            excerpt(name, 0).text);
}

static void name_origin(const struct table *origin)
{
    const time_t whole = (time_t)floor(origin->rows.first);
    const struct tm *const date = gmtime(&whole);
    char text[40] = "";
    if (date)
        strftime(text, sizeof text, "%Y-%m-%d %H:%M:%S", date);
    inform("dates become seconds from the first row of %s, %s%s", origin->path, text,
           origin->rows.zoned ? " UTC" : "");
}

void load_tables(const struct options *o)
{
    const struct table *origin = NULL; /* the first with dates */
    end = o->time;
    for (const struct table_option *given = o->table; given < o->table + o->tables; given++) {
        check_name(given->name);
        struct source source = open_source(o, given->file);
        struct series rows;
        if (!read_series(&source, given->date_format, &rows))
            die(FAILED, "%s", source.error);
        close_source(&source);
        tables[count++] = (struct table){given->name, source.name, rows};
        if (rows.dated && !origin)
            name_origin(origin = &tables[count - 1]);
        if (rows.dated && rows.zoned != origin->rows.zoned)
            die(FAILED,
                "the dates of %s have a zone, but those of %s have none; give zones in both, or in "
                "neither",
                rows.zoned ? source.name : origin->path, rows.zoned ? origin->path : source.name);
        for (size_t k = 0; rows.dated && k < rows.count; k++)
            rows.x[k] -= origin->rows.first;
        inform("%s: read %zu rows of %s, from %.9g to %.9g", source.name, rows.count,
               excerpt(given->name, 0).text, rows.x[0], rows.x[rows.count - 1]);
    }
}

/* Most looks fall between the same two rows as the one before. */
size_t rows_up_to(struct table *t, double x)
{
    size_t rows = t->latest;
    if (rows > 0 && rows < t->rows.count && t->rows.x[rows - 1] <= x && x < t->rows.x[rows])
        return rows;
    rows = 0;
    for (size_t most = t->rows.count; rows < most;)
        if (t->rows.x[(rows + most) / 2] <= x)
            rows = (rows + most) / 2 + 1;
        else
            most = (rows + most) / 2;
    return t->latest = rows;
}

/* The grid's last point may miss the table's by some roundings. */
bool covers(const struct table *t, double x)
{
    const double first = t->rows.x[0], last = t->rows.x[t->rows.count - 1];
    const double slack = 16 * DBL_EPSILON * fmax(fabs(first), fabs(last));
    return x >= first - slack && x <= last + slack;
}

double look_up(void *table, double at)
{
    struct table *const t = table;
    const double *const x = t->rows.x, *const y = t->rows.y;
    const size_t k = rows_up_to(t, at);
    if (k > 0 && k < t->rows.count) {
        const double share = (at - x[k - 1]) / (x[k] - x[k - 1]);
        return y[k - 1] + share * (y[k] - y[k - 1]);
    }
    if (!covers(t, at)) {
        stray.table = t;
        stray.x = at;
    }
    return y[k > 0 ? k - 1 : 0];
}

double run_within_tables(const struct formula *f)
{
    stray.table = NULL;
    const double value = run_parser(f);
    const struct table *const t = stray.table;
    if (t && f->variable[CLOCK] >= 0 && f->variable[CLOCK] <= end)
        die(FAILED, "--%s: '%s' needs %s(%.15g), but %s covers only %.15g to %.15g", f->option,
            excerpt(f->text, 0).text, excerpt(t->name, 0).text, stray.x, t->path, t->rows.x[0],
            t->rows.x[t->rows.count - 1]);
    return value;
}
