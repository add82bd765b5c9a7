/* The grid and the values on it, as the command line and the input files give them. */
#ifndef SYMFD_PROBLEM_H
#define SYMFD_PROBLEM_H

#include "command/command.h"

#include <math.h>

struct grid {
    size_t axes, size;
    size_t points[SYMFD_MAX_AXES]; /* 1 on an axis that is not there */
    double low[SYMFD_MAX_AXES], high[SYMFD_MAX_AXES];
    bool ring[SYMFD_MAX_AXES];
    double *graded[SYMFD_MAX_AXES]; /* the coordinates, from low to high; NULL if even */
    symfd_geometry geometry;
};

/* A value at each point, or one for all. */
struct values {
    double constant, *field;
};

static inline double value_at(struct values values, size_t i)
{
    return values.field ? values.field[i] : values.constant;
}

static inline double intervals(const struct grid *grid, size_t axis)
{
    return (double)(grid->points[axis] - !grid->ring[axis]);
}

/* On a graded axis, the mean. */
static inline double spacing(const struct grid *grid, size_t axis)
{
    return (grid->high[axis] - grid->low[axis]) / intervals(grid, axis);
}

/* A weighted mean of the ends, which gives 0.1 where low + j dx gives 0.0999999999999996. */
static inline double coordinate(const struct grid *grid, size_t axis, size_t j)
{
    const double n = intervals(grid, axis), k = (double)j;
    if (grid->graded[axis])
        return grid->graded[axis][j];
    if (j == 0 || k == n)
        return j == 0 ? grid->low[axis] : grid->high[axis];
    return (grid->low[axis] * (n - k) + grid->high[axis] * k) / n;
}

/* Whether b is above a by enough for a difference, and its square, to mean something. */
static inline bool can_tell_apart(double a, double b)
{
    return b - a >= fmax(1e-150, 1e-14 * fmax(fabs(a), fabs(b)));
}

static inline size_t stride_of(const struct grid *grid, size_t axis)
{
    return axis == 0 ? grid->points[1] * grid->points[2] : axis == 1 ? grid->points[2] : 1;
}

/* Moves `index` to the next point in C order. */
static inline void advance(const struct grid *grid, size_t index[SYMFD_MAX_AXES])
{
    for (size_t a = grid->axes; a-- > 0 && ++index[a] == grid->points[a];)
        index[a] = 0;
}

struct source;
struct source open_source(const struct options *options, struct file_option file); /* or dies */
void close_source(const struct source *source);

/* problem.c. The caller frees what they return. */
double *load_initial(const struct options *options, struct grid *grid);
double *load_field(const struct options *options, const struct grid *grid, struct file_option file);

/* grading.c. So many coordinates on an axis, as --spacing places them; or NULL if they are even. */
double *graded_points(const struct options *options, const struct grid *grid, size_t axis,
                      size_t count);
double index_at(const struct grid *grid, size_t axis, double x); /* linear between the points */
void free_grid(struct grid *grid);

/* interpolate.c. Moves the values of a file of one axis onto the grid. Past its ends they go on in
   a straight line, or stay level. */
struct array;
void interpolate_array(const char *name, const struct grid *grid, bool level, struct array *array);

/* profile.c */
bool is_named_profile(const char *description);
double *make_profile(const char *description, const struct grid *grid);

#endif
