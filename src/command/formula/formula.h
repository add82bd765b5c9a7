/* Numbers and formulas in x, y, z and t, and their values on the grid or on a wall. */
#ifndef SYMFD_FORMULA_H
#define SYMFD_FORMULA_H

#include "command/problem/problem.h"

#include <stdint.h>

enum { CLOCK = SYMFD_MAX_AXES, VARIABLES }; /* t comes after x, y and z */
enum { WHOLE_GRID = SYMFD_MAX_AXES };
enum sign { ANY_SIGN, NOT_NEGATIVE, POSITIVE };

/* It must not move once it is parsed. */
struct formula {
    const char *option, *text;
    const struct grid *grid;
    size_t axis, side; /* of its wall; or the axis is WHOLE_GRID */
    enum sign sign;
    bool may_use_time;
    const char *hint; /* to follow an error, or NULL */

    void *parser; /* NULL for a number */
    double variable[VARIABLES];
    bool uses[VARIABLES];
    double min, max; /* of the values that it has given */
};

static inline bool varies_in_space(const struct formula *f)
{
    return f->uses[0] || f->uses[1] || f->uses[2];
}

static inline void widen_range(struct formula *f, double value)
{
    f->min = value < f->min ? value : f->min;
    f->max = value > f->max ? value : f->max;
}

/* A wall is a grid that is one point thick. */
static inline struct grid points_of(const struct formula *f)
{
    struct grid points = *f->grid;
    if (f->axis != WHOLE_GRID) {
        points.size /= points.points[f->axis];
        points.points[f->axis] = 1;
    }
    return points;
}

/* formula.c. These die of a fault. Parsing gives the values at t = variable[CLOCK]: the caller
   frees the field. A formula that does not vary in space gives one value. */
struct values parse_formula(struct formula *formula);
symfd_function evaluate_formula;
void open_formula(struct formula *formula);                 /* parses it, and checks no value */
void move_to(struct formula *formula, const size_t *index); /* one of its points */

/* functions.c. Each has one of the three forms, and the last has no name. */
extern const struct function {
    const char *name;
    double (*of_one)(double x);
    double (*of_two)(double a, double b);
    double (*of_many)(const double *x, int count);
} functions[];

/* hints.c. The last dies if it can tell what was meant by the name at that index of the text. */
size_t name_length(const char *text);
size_t token_length(const char *text); /* of a number, a name, ** or one character */
bool is_reserved(const char *name);
void explain_name(const struct formula *formula, size_t index);

/* muparser.c; or no-muparser.c, in a build that lacks it. The formula may use these variables, up
   to 64. The result has a bit for each that it does. */
uint64_t open_parser_on(struct formula *formula, size_t count, const char *const *names,
                        double *values);
double run_parser(const struct formula *formula);
void close_parser(struct formula *formula);

#endif
