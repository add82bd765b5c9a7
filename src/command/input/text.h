/* The layers of the text reader: bytes to lines, lines to cells, cells to a table. */
#ifndef SYMFD_TEXT_H
#define SYMFD_TEXT_H

#include "command/input/input.h"

#include <stdint.h>

#define COMMA_HINT "; if the commas are decimal marks, give --decimal-comma"

/* lines.c */
struct lines {
    struct source *source;
    enum { BYTES, UTF16_LE, UTF16_BE } encoding;
    bool after_cr;
    char *text; /* the latest line, in ASCII; the caller frees it */
    size_t capacity;
};

struct lines open_lines(struct source *source);
/* False at the end of the file, and on an error, which sets source->error. */
bool next_line(struct lines *lines);

/* cells.c */
struct cells {
    const char *next;
    char separator; /* ' ' stands for any run of blanks */
};

struct cell {
    enum { EMPTY, NUMBER, NOT_FINITE, WORD } kind;
    const char *text;
    int length;
    double value;
    char mark;              /* the decimal mark, or 0 */
    int digits, last_place; /* significant digits, and the power of ten of the last */
};

/* Cuts any comment off the line. */
struct cells open_cells(char *line, bool decimal_comma);
/* False when nothing but separators is left. */
bool next_cell(struct cells *cells, struct cell *cell);

/* A number, something that begins like one, or a mark for a missing one. */
bool stands_for_a_value(const struct cell *cell);

/* table.c */
struct list {
    double *value;
    size_t count, capacity;
};

/* A column that may hold coordinates. While it follows a grid's pattern, in which each value stands
   `run` times and all recur after `period` values, only the distinct values are kept. */
struct column {
    struct list list;
    uint32_t *line;         /* of each value */
    size_t run, period;     /* 0 until seen */
    bool loose;             /* every row is kept */
    size_t broken_line;     /* where the pattern failed, or 0 */
    int digits, last_place; /* the most, and the finest */
};

struct table {
    size_t rows, columns, first_line, last_line;
    size_t coordinates; /* the columns before the last, when there are 2 to 4 */
    struct column column[SYMFD_MAX_AXES];
    struct list values; /* all other cells, row by row */
    bool bare_commas;   /* commas part the cells, and no number has a decimal point */
    char boundary[128];
};

bool read_table(struct source *source, struct table *table);
double column_value(const struct column *column, size_t row);
void free_table(struct table *table);

#endif
