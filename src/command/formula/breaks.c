/* The times at which a formula passes the rows of a table. The table's argument may be any formula,
   such as t/3600 or mod(t, 86400), so we parse it by itself and watch it move. */
#include "command/formula/tables.h"

#include <stdlib.h>
#include <string.h>

/* Between two looks, the argument must not turn back past a row. They are shared among the points if
   it varies in space, and the count is not round, so as not to keep step with a day or a week. */
enum { LOOKS = 65543, FEWEST_LOOKS = 17, MAX_BREAKS = 1 << 22 };

struct call {
    struct formula *formula, argument;
    struct table *table;
    struct breaks *breaks;
};

static size_t row_at(struct call *c, double time)
{
    c->argument.variable[CLOCK] = time;
    const double x = run_parser(&c->argument);
    if (!covers(c->table, x)) { /* the formula may not need the table there */
        memcpy(c->formula->variable, c->argument.variable, sizeof c->argument.variable);
        run_within_tables(c->formula);
    }
    return rows_up_to(c->table, x);
}

static void add_break(const struct call *c, double time)
{
    struct breaks *const b = c->breaks;
    if (b->count == MAX_BREAKS)
        die(FAILED, "--%s: '%s' passes a row of %s at more than %d times, which is the limit",
            c->formula->option, c->formula->text, c->table->path, MAX_BREAKS);
    if (b->count == b->room &&
        !(b->time = realloc(b->time, (b->room = 2 * b->room + 1024) * sizeof time)))
        die(FAILED, "out of memory");
    b->time[b->count++] = time;
}

/* Bisection finds the first time after `from` that is in another row, to the last bit. */
static void follow(struct call *c, double from, double to)
{
    for (size_t last = row_at(c, to), row = 0; (row = row_at(c, from)) != last;) {
        double after = to;
        for (double middle = 0; from < (middle = from + (after - from) / 2) && middle < after;)
            *(row_at(c, middle) == row ? &from : &after) = middle;
        add_break(c, from = after);
    }
}

static void watch(struct call *c, double end)
{
    struct formula *const f = &c->argument;
    const struct grid points = points_of(f);
    const size_t places = varies_in_space(f) ? points.size : 1,
                 looks = FEWEST_LOOKS + LOOKS / places;
    size_t index[SYMFD_MAX_AXES] = {0};
    for (size_t k = 0; k < places; k++, advance(&points, index)) {
        move_to(f, index);
        for (size_t j = 0; j < looks; j++)
            follow(c, end * ((double)j / (double)looks), end * ((double)(j + 1) / (double)looks));
    }
}

void find_breaks(struct formula *f, double end, struct breaks *breaks)
{
    if (!f->uses[CLOCK] || !table_at(0))
        return;
    struct formula at_end = {f->option, f->text, f->grid, f->axis, f->side, .may_use_time = true};
    at_end.variable[CLOCK] = end;
    free(parse_formula(&at_end).field);
    close_parser(&at_end);
    for (const char *name = f->text; *name; name += name_length(name) ? name_length(name) : 1) {
        struct table *const table = table_named(name, name_length(name));
        if (!table)
            continue;
        char *const text = copy_text(strchr(name, '(') + 1), *rest = text;
        struct call c = {
            f, {f->option, take(&rest, ')'), f->grid, f->axis, f->side}, table, breaks};
        open_formula(&c.argument);
        if (c.argument.uses[CLOCK])
            watch(&c, end);
        close_parser(&c.argument);
        free(text);
    }
}
