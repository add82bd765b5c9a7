/* The layers of the reader: bytes to lines, lines to cells, rows of cells to a table, and a table
   to an array. */
#ifndef SYMFD_TEXT_H
#define SYMFD_TEXT_H

#include "command/input/input.h"

#include <stdint.h>

#define COMMA_HINT "; if the commas are decimal marks, give --decimal-comma"
#define BLOCKS "the comment '%s' parts two blocks of numbers; keep only the block of values"

/* input.c. False for a format that no reader takes. */
bool tell_format(struct source *source, bool *npy);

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
void to_ascii(char *text);

/* cells.c */
struct cells {
    const char *next;
    char separator; /* ' ' stands for any run of blanks */
};

struct cell {
    enum { EMPTY, NUMBER, NOT_FINITE, WORD } kind;
    const char *text;
    int length;
    bool quoted;
    double value;
    char mark;              /* the decimal mark, or 0 */
    int digits, last_place; /* significant digits, and the power of ten of the last */
};

/* The start of a line's comment, or NULL. */
char *find_comment(char *line);
bool has_cells(const char *line);
struct cells open_cells(const char *line, bool decimal_comma);
struct cells open_names(const char *line, bool decimal_comma);
/* False when nothing but separators is left. */
bool next_cell(struct cells *cells, struct cell *cell);
/* The cell at an index from 0; past the last, an empty one. */
struct cell cell_at(struct cells cells, size_t index);
size_t count_cells(struct cells cells);
struct words {
    char text[256];
};
struct words words_of(const struct cell *cell); /* in a quoted cell, "" is one quote */

bool is_missing(const struct cell *cell); /* empty, NaN, NA, #N/A or the like */
/* A number, something that begins like one, or a mark for a missing one. */
bool stands_for_a_value(const struct cell *cell);

/* rows.c: the lines that have cells, and what the comments between them declare. */
struct heading { /* a comment of words just before a row */
    size_t line; /* or 0 */
    char text[40];
};

struct row {
    char *text; /* without its comment */
    size_t line;
    size_t gap;     /* a line just before it that may be a row of missing values, or 0 */
    bool blank_gap; /* that line has nothing on it */
    struct heading heading;
};

struct rows {
    struct lines lines;
    size_t count;
    char
        comment[1024]; /* before the first row: the last with the names in --columns, or the last */
    double marker;     /* of a missing value, or NaN */
    char variable[64]; /* the first that Octave names */
    bool typed;        /* and gives a type, as a comment by hand would not */
    bool own;          /* the command wrote the file; then: */
    size_t blocks;
    double own_points, time; /* of the last block */
    char boundary[128];
};

/* As next_line. The row's text lasts until the next call. */
bool next_row(struct rows *rows, struct row *row);
bool look_for_marker(struct rows *rows, const char *text); /* true if the text declares one */

/* head.c: the first rows, from which to tell where the table begins. */
enum { MAX_PICKS = SYMFD_MAX_AXES + 1 };
enum labels { NO_LABELS, LABELS, LABELS_IF_THEY_COUNT }; /* in the first column */

struct head {
    struct row *row;
    size_t count, first; /* the rows before the first are titles */
    char separator;      /* of the table, or 0 if each line tells its own */
    struct cells names;  /* of the columns, or of all but the first */
    size_t named;
    enum labels labels;
    size_t picks, pick[MAX_PICKS]; /* the cells that --columns asks for */
};

bool read_head(struct rows *rows, struct head *head);
void free_head(struct head *head);
struct cells cells_of(const struct head *head, const struct source *source, const char *text);
bool reject_cell(struct source *source, size_t line, const struct cell *cell, size_t index,
                 const char *advice);

/* columns.c */
enum { MAX_COLUMN = 999 }; /* where the width is unknown, a larger number is a name */

bool has_columns(const struct source *source, const char *line); /* all those of --columns */
size_t find_name(struct cells names, const char *name); /* the one best match, or SIZE_MAX */
bool pick_columns(struct source *source, struct cells names, size_t offset, size_t width,
                  struct head *head);
struct advice {
    char text[400];
};
struct advice columns_advice(const struct source *source, struct cells names, size_t width);

/* dates.c */
enum abscissa { PLAIN_NUMBER, LOCAL_DATE, ZONED_DATE, IMPOSSIBLE_DATE, UNREADABLE };

struct date_format {
    char text[256];
};

/* Checks a format, and spells out the likes of %F. */
bool expand_format(struct source *source, const char *format, struct date_format *plain);
/* The format is an expanded one, or "" for ISO 8601. A date with no zone is taken as UTC. */
enum abscissa read_date(const char *text, const char *format, double *seconds);

/* table.c */
struct marks {
    char mark;          /* the file's decimal mark, once seen */
    bool not_thousands; /* some decimal comma could not be a separator of thousands */
};

bool check_mark(struct source *source, size_t line, const struct cell *cell, struct marks *marks);
void mention_marks(const struct source *source, struct marks marks, bool commas_part_cells);
void *with_room(void *array, size_t *capacity, size_t index, size_t size);

struct precision {
    int digits, last_place; /* the most, and the finest */
};

struct table {
    size_t rows, columns;
    double *cell;   /* row by row; NaN for a label that is a word */
    uint32_t *line; /* of each row; NULL in a binary file */
    struct precision column[MAX_PICKS + 1], row[2];
    struct cells names; /* as in the head */
    size_t named;
    enum labels labels;
    bool picked;
    bool bare_commas;  /* commas part the cells, and no number has a decimal point */
    bool bare_first;   /* no number of the first row has a decimal mark; of the later rows: */
    bool some_bare;    /* some number has none */
    bool marks_wholes; /* some whole number has one */
    size_t x_label;    /* one more than the row that is labelled x, among the first few; or 0 */
    struct heading heading;       /* the first among the rows */
    size_t headings, first_block; /* how many there are, and the rows before the first */
    bool padded;                  /* with NaN, where a wrapped row ends in a short line */
    size_t gap; /* a line among the rows that may be a row of missing values, or 0 */
};

static inline size_t line_of(const struct table *table, size_t row)
{
    return table->line ? table->line[row] : 0;
}

bool read_text(struct source *source, struct array *array);
bool read_npy(struct source *source, struct array *array); /* npy.c */

/* layout.c. It takes the table's cells, or leaves them for the caller to free. */
bool lay_out(struct source *source, struct table *table, struct array *array);
size_t named_axis(const struct cell *cell); /* as in "y" or "x (m)", or else SYMFD_MAX_AXES */
/* The length of a row of the grid, if the table could hold such rows wrapped; or 0. */
size_t wrapped_length(const struct source *source, const struct table *table);
double *take_cells(struct table *table, size_t count); /* the first so many */

/* coordinates.c: a part of a table, in which each record is a point's coordinates and its value. */
struct records {
    struct table *table;
    size_t first, count, step; /* in the table's cells */
    size_t axes,
        field[MAX_PICKS]; /* from the start of a record to each coordinate, and then to u */
    const struct precision *precision[SYMFD_MAX_AXES];
};

bool looks_like_a_grid(const struct records *records);
bool is_even(const struct records *records); /* of one axis */
bool read_records(struct source *source, const struct records *records, struct array *array);

#endif
