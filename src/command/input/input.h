/* Reading an array of values from a file, in any form that the command takes. The readers never
   exit: they return false, with the file, the line and the cause in source->error. */
#ifndef SYMFD_INPUT_H
#define SYMFD_INPUT_H

#include "command/report.h"
#include "symfd.h"

#define MAX_POINTS 1e9
#define MAX_LINE ((size_t)1 << 26) /* bytes */

#define NPY_MAGIC "\x93NUMPY"
#define OWN_MARK "# symfd " /* begins the command's own text output */
#define TIMES_MARK ",  "    /* in a .npy shape, follows a first axis that is time */
#define BLOCK_MARK "# t = " /* begins each of its blocks */

struct source {
    FILE *file;
    const char *name;
    const char *columns;  /* the text of --columns, or NULL */
    size_t axes;          /* that the grid is known to have, or 0 */
    const size_t *points; /* on each of those axes, if --points gives them; or NULL */
    bool decimal_comma;
    bool is_series;        /* so it needs an abscissa */
    unsigned char head[6]; /* the first bytes, read ahead to tell the format */
    size_t head_length, head_used;
    size_t line; /* the number of the latest line; 0 in a binary file */
    char error[8192];
};

/* The coordinates that a file gives for an axis, in rising order, and how far off they may be. */
struct span {
    double first, last, slack;
    bool rounded;

    size_t last_line;
};

struct array {
    size_t axes, points[SYMFD_MAX_AXES];
    double *u;                        /* in C order; the caller frees it, and x */
    double *x[SYMFD_MAX_AXES];        /* an axis's rising coordinates, if uneven; or NULL */
    char uneven[SYMFD_MAX_AXES][512]; /* then, where: ":LINE: CAUSE" */
    const char *layout;               /* how it was read, for people */
    bool has_spans, from_npy;
    bool numbered; /* the coordinates may be mere row numbers */
    struct span span[SYMFD_MAX_AXES];
    char last_line[24]; /* ":N", for a message about the size of a text file */
    char boundary[128]; /* as the command's own output records it, or "" */
    double time;        /* likewise, or 0 */
};

/* The rows of a function: x does not fall, and a repeated x is a jump. The caller frees x and y. */
struct series {
    size_t count;
    double *x, *y;
    bool dated;   /* x is then in seconds from 1970 */
    bool zoned;   /* and in UTC */
    double first; /* the x of the first row, even if that has no value */
};

/* series.c. The format is as for strptime, or NULL. */
bool read_series(struct source *source, const char *date_format, struct series *series);

/* input.c */
bool read_array(struct source *source, struct array *array);
PRINTF(3) bool reject(struct source *source, size_t line, const char *format, ...);
size_t array_size(const struct array *array);
double array_coordinate(const struct array *array, size_t axis, size_t j);
void free_coordinates(struct array *array);
/* Makes element [i, j, k] what was at origin + i stride[0] + j stride[1] + k stride[2]. */
bool rearrange(struct array *array, ptrdiff_t origin, const ptrdiff_t *stride);
bool crop_array(struct array *array, size_t axis); /* drops the last point of an axis */

#endif
