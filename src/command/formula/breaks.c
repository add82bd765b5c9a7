/* The times at which a formula passes the rows of a table. The table's argument may be any formula,
   such as t/3600 or mod(t, 86400), so we parse it by itself and watch it move. */
#include "command/formula/tables.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* A turn of the argument shows if it is two looks from the next. The looks are shared among the points
   if it varies in space, and the count is not round, so as not to keep step with a day or a week. */
enum { LOOKS = 65543, FEWEST_LOOKS = 17, MAX_BREAKS = 1 << 22 };

struct call {
    struct formula *formula, argument;
    struct table *table;
    struct breaks *breaks;
    double least, greatest, when[2]; /* of the table's values at the breaks */
};

static double argument_at(struct call *c, double time)
{
    c->argument.variable[CLOCK] = time;
    const double x = run_parser(&c->argument);
    if (!covers(c->table, x)) { /* the formula may not need the table there */
        memcpy(c->formula->variable, c->argument.variable, sizeof c->argument.variable);
        run_within_tables(c->formula);
    }
    return x;
}

static size_t row_at(struct call *c, double time)
{
    return rows_up_to(c->table, argument_at(c, time));
}

static void add_break(struct call *c, double time)
{
    struct breaks *const b = c->breaks;
    const double value = look_up(c->table, argument_at(c, time));
    c->when[0] = value < c->least ? time : c->when[0];
    c->when[1] = value > c->greatest ? time : c->when[1];
    c->least = fmin(c->least, value);
    c->greatest = fmax(c->greatest, value);
    if (b->count == MAX_BREAKS)
        die(FAILED, "--%s: '%s' passes a row of %s at more than %d times, which is the limit",
            c->formula->option, excerpt(c->formula->text, 0).text, c->table->path, MAX_BREAKS);
    if (b->count == b->room &&
        !(b->time = realloc(b->time, (b->room = 2 * b->room + 1024) * sizeof time)))
        die(FAILED, "out of memory");
    b->time[b->count++] = time;
}

/* The argument must be monotone from `from` to `to`. Bisection finds each first time that is in
   another row, to the last bit. */
static void follow(struct call *c, double from, double to)
{
    for (size_t last = row_at(c, to), row = 0; (row = row_at(c, from)) != last;) {
        double after = to;
        for (double middle = 0; from < (middle = from + (after - from) / 2) && middle < after;)
            *(row_at(c, middle) == row ? &from : &after) = middle;
        add_break(c, from = after);
    }
}

/* Closes in on a peak of the argument, or with a sign of -1 a trough, from the best time so far. One
   side of a jump is such a peak too. */
static double find_turn(struct call *c, double sign, double before, double best, double after)
{
    const double finest = DBL_EPSILON * (after - before); /* near 0, the last bit is far off */
    for (double height = sign * argument_at(c, best); after - before > finest;) {
        const bool early = best - before > after - best;
        const double trial = best + ((early ? before : after) - best) / 2;
        if (trial == before || trial == best || trial == after)
            break;
        const double there = sign * argument_at(c, trial);
        if (there > height) {
            *(early ? &after : &before) = best;
            best = trial;
            height = there;
        } else {
            *(early ? &before : &after) = trial;
        }
    }
    return best;
}

/* A look that stands above or below both its neighbours moves to the turn that is near it. The first
   and the last have only one neighbour, so a turn is always sought there. */
static void watch_point(struct call *c, double end, size_t looks)
{
    double followed = 0, before = 0, now = 0, x = argument_at(c, 0), rise = 0;
    for (size_t j = 1; j <= looks + 1; j++) {
        const double after = j < looks ? end * ((double)j / (double)looks) : end;
        const double next = argument_at(c, after);
        rise = j == 1 ? x - next : rise;
        const bool turns = (rise > 0 && next <= x) || (rise < 0 && next >= x);
        const double stop = turns ? find_turn(c, copysign(1, rise), before, now, after) : now;
        if (stop > followed) {
            follow(c, followed, stop);
            followed = stop;
            if (turns && stop < end)
                add_break(c, stop);
        }
        rise = next - x;
        x = next;
        before = now;
        now = after;
    }
    follow(c, followed, end);
}

static void watch(struct call *c, double end)
{
    struct formula *const f = &c->argument;
    const struct grid points = points_of(f);
    const size_t places = varies_in_space(f) ? points.size : 1,
                 looks = FEWEST_LOOKS + LOOKS / places;
    size_t index[SYMFD_MAX_AXES] = {0};
    for (size_t k = 0; k < places; k++, advance(&points, index)) {
        const size_t earlier = c->breaks->count;
        move_to(f, index);
        watch_point(c, end, looks);
        if (c->breaks->count - earlier > c->breaks->most)
            c->breaks->most = c->breaks->count - earlier;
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
        struct call c = {f,        {f->option, take(&rest, ')'), f->grid, f->axis, f->side},
                         table,    breaks,
                         INFINITY, -INFINITY};
        open_formula(&c.argument);
        if (c.argument.uses[CLOCK])
            watch(&c, end);
        for (size_t k = 0; k < 2 && c.least < c.greatest && breaks->extremes < MAX_EXTREMES; k++)
            breaks->extreme[breaks->extremes++] = c.when[k];
        close_parser(&c.argument);
        free(text);
    }
}
