/* The functions that --table defines. Every formula may call them. */
#ifndef SYMFD_TABLES_H
#define SYMFD_TABLES_H

#include "command/formula/formula.h"
#include "command/input/input.h"

struct table {
    const char *name, *path;
    struct series rows;
    size_t latest; /* answer of rows_up_to */
};

/* tables.c. The tables last as long as the program. */
void load_tables(const struct options *options);
struct table *table_at(size_t index); /* NULL past the last */
struct table *table_named(const char *name, size_t length);

/* How many rows lie at or before x; and whether x is between the first and the last. */
size_t rows_up_to(struct table *table, double x);
bool covers(const struct table *table, double x);

/* Outside the table this gives the value at its end, since a composition steps a little outside the
   run, and a cell's mean outside a ring. The second dies if that happens within the run. */
double look_up(void *table, double x);
double run_within_tables(const struct formula *formula);

/* breaks.c. Adds the times, up to the end, at which a formula passes a row of a table, or turns back in it. It dies if the
   formula leaves the table. The caller frees them. */
enum { MAX_EXTREMES = 2 * MAX_TABLES };
struct breaks {
    size_t count, room;
    size_t most; /* from one call of a table, at one point */
    double *time;
    size_t extremes;
    double extreme[MAX_EXTREMES]; /* the times at which each call is least, and greatest */
};
void find_breaks(struct formula *formula, double end, struct breaks *breaks);

#endif
