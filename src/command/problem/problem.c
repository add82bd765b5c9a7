/* Settles the grid from the options and the initial file, and fits other files to it. */
#include "command/problem/problem.h"

#include "command/input/input.h"
#include "command/report.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char axis_names[] = "xyz";

static const char *shown(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

static struct number shape(size_t axes, const size_t *points)
{
    struct number n = {""};
    for (size_t a = 0, used = 0; a < axes && used < sizeof n.text; a++)
        used +=
            (size_t)snprintf(n.text + used, sizeof n.text - used, a ? " x %zu" : "%zu", points[a]);
    return n;
}

struct source open_source(const struct options *o, struct file_option file)
{
    const struct source source = {strcmp(file.path, "-") == 0 ? stdin : fopen(file.path, "rb"),
                                  shown(file.path), file.columns,
                                  .decimal_comma = o->decimal_comma};
    if (!source.file)
        die(FAILED, "cannot read %s: %s", file.path, strerror(errno));
    return source;
}

void close_source(const struct source *source)
{
    if (source->file != stdin)
        fclose(source->file);
}

static struct array read_file(const struct options *o, struct file_option file, size_t axes)
{
    struct source source = open_source(o, file);
    source.axes = axes;
    source.points = o->point_counts ? o->points : NULL;
    struct array array;
    if (!read_array(&source, &array))
        die(FAILED, "%s", source.error);
    close_source(&source);
    inform("%s: read %s points, from %s", source.name, shape(array.axes, array.points).text,
           array.layout);
    return array;
}

static void check_count(const char *option, size_t count, size_t axes)
{
    if (count > 1 && count != axes)
        die(MISUSED, "--%s has %zu entries, but the grid has %zu ax%cs", option, count, axes,
            axes == 1 ? 'i' : 'e');
}

static void set_axes(const struct options *o, size_t axes, struct grid *grid)
{
    *grid = (struct grid){.axes = axes, .points = {1, 1, 1}, .geometry = o->geometry};
    check_count("domain", o->domains, axes);
    check_count("points", o->point_counts, axes);
    check_count("spacing", o->spacings, axes);
    check_count("diffusivity", o->diffusivities, axes);
    check_count("velocity", o->velocities, axes);
    check_count("boundary", o->boundaries, axes);
    for (size_t a = 0; a < axes; a++) {
        grid->ring[a] = o->wall[a][SYMFD_LOW].kind <= SYMFD_SEAMLESS;
        grid->low[a] = o->domain[a][0];
        grid->high[a] = o->domain[a][1];
    }
}

static void set_points(const size_t *points, struct grid *grid)
{
    double size = 1;
    for (size_t a = 0; a < grid->axes; a++) {
        size *= (double)(grid->points[a] = points[a]);
        const double reach = fmax(fabs(grid->low[a]), fabs(grid->high[a]));
        if (reach > 1e150 || spacing(grid, a) < fmax(1e-150, 1e-14 * reach))
            die(MISUSED,
                "double precision cannot tell %zu points apart on %s:%s; shift or rescale it",
                points[a], shortest(grid->low[a]).text, shortest(grid->high[a]).text);
    }
    if (size > MAX_POINTS)
        die(MISUSED, "%.3g points are past the limit of %g", size, MAX_POINTS);
    grid->size = (size_t)size;
}

static void grade(const struct options *o, const size_t *points, struct grid *grid)
{
    for (size_t a = 0; a < grid->axes; a++) {
        grid->points[a] = points[a];
        grid->graded[a] = graded_points(o, grid, a, points[a]);
    }
}

/* With neither --points nor --spacing, a file's uneven coordinates are the grid's. */
static void grade_as_file(const char *name, const struct array *array, size_t a, struct grid *grid)
{
    const size_t n = grid->points[a] = array->points[a];
    const double *const x = array->x[a];
    if (grid->ring[a])
        die(FAILED, "%s%s; a ring cannot be graded, so give walls with --boundary%s", name,
            array->uneven[a], grid->axes == 1 ? ", or --points N to interpolate" : "");
    for (size_t j = 1; j < n; j++)
        if (!can_tell_apart(x[j - 1], x[j]))
            die(FAILED, "%s: uneven %c: it has two points at %.10g%s", name, axis_names[a], x[j],
                grid->axes == 1 ? "; --points N interpolates" : "");
    grid->graded[a] = memcpy(allocate(n, sizeof *x), x, n * sizeof *x);
    grid->graded[a][0] = grid->low[a];
    grid->graded[a][n - 1] = grid->high[a];
    note("%s has uneven %c; took its %zu points as a graded axis", name, axis_names[a], n);
}

/* The largest difference between the two ends of an axis, over the largest value. */
static double end_mismatch(const struct array *array, size_t axis)
{
    const size_t n = array->points[axis], size = array_size(array);
    size_t stride = 1;
    for (size_t a = axis + 1; a < array->axes; a++)
        stride *= array->points[a];
    double most = 0, scale = 0;
    for (size_t i = 0; i < size; i++)
        scale = fmax(scale, fabs(array->u[i]));
    for (size_t block = 0; block < size; block += n * stride)
        for (size_t i = block; i < block + stride; i++)
            most = fmax(most, fabs(array->u[i] - array->u[i + (n - 1) * stride]));
    return scale > 0 ? most / scale : 0;
}

/* On a ring, x = high is x = low again. Seven digits of agreement allow for single precision. */
static void drop_repeat(const char *name, struct array *array, size_t axis)
{
    const struct span *const x = &array->span[axis];
    if (end_mismatch(array, axis) > 1e-6)
        die(FAILED,
            "%s:%zu: on a ring %c = %g is the same point as %c = %g, but their values differ; "
            "remove one, or give walls with --boundary",
            name, x->last_line, axis_names[axis], x->last, axis_names[axis], x->first);
    if (!crop_array(array, axis))
        die(FAILED, "out of memory");
    note("%s repeats the ring's end point at %c = %g; dropped the repeat, which leaves %zu points",
         name, axis_names[axis], x->last, array->points[axis]);
}

enum match { DIFFERS, AGREES, REPEATS_AN_END };

/* Holds the ends of a file's coordinates against the domain. */
static enum match match_ends(const struct grid *grid, const struct array *array, size_t a)
{
    const struct span x = array->span[a];
    const double dx = (x.last - x.first) / (double)(array->points[a] - 1);
    const double slack = 2 * x.slack + 1e-3 * dx;
    if (!array->has_spans)
        return AGREES;
    if (fabs(x.first - grid->low[a]) > slack)
        return DIFFERS;
    if (grid->ring[a] && fabs(x.last - grid->high[a]) <= fmin(slack, dx / 2))
        return REPEATS_AN_END;
    return fabs(x.last + (grid->ring[a] ? dx : 0) - grid->high[a]) > slack ? DIFFERS : AGREES;
}

/* The first of a file's points that misses a graded axis's by a thousandth of a step; or SIZE_MAX. */
static size_t first_stray(const struct grid *grid, const struct array *array, size_t a)
{
    for (size_t j = 0; array->has_spans && j < array->points[a] && j < grid->points[a]; j++) {
        const size_t k = j ? j : 1;
        const double step = array_coordinate(array, a, k) - array_coordinate(array, a, k - 1);
        if (fabs(array_coordinate(array, a, j) - grid->graded[a][j]) > 1e-3 * step)
            return j;
    }
    return SIZE_MAX;
}

static enum match match(const struct grid *grid, const struct array *array, size_t a)
{
    if (grid->graded[a])
        return first_stray(grid, array, a) == SIZE_MAX ? AGREES : DIFFERS;
    return array->x[a] ? DIFFERS : match_ends(grid, array, a);
}

static void fit(const char *name, const struct grid *grid, struct array *array)
{
    const char *const advice = grid->axes == 1 ? "; --points N interpolates" : "";
    for (size_t a = 0; a < grid->axes; a++) {
        const struct span x = array->span[a];
        const enum match m = match(grid, array, a);
        const size_t j = grid->graded[a] ? first_stray(grid, array, a) : SIZE_MAX;
        if (m == REPEATS_AN_END)
            drop_repeat(name, array, a);
        else if (j != SIZE_MAX)
            die(FAILED,
                "%s: point %zu of its %zu is at %c = %.10g, but the graded grid's is at %.10g%s",
                name, j + 1, array->points[a], axis_names[a], array_coordinate(array, a, j),
                grid->graded[a][j], advice);
        else if (m == DIFFERS && array->x[a])
            die(FAILED, "%s%s; the grid is even there, unless --spacing grades it%s", name,
                array->uneven[a], advice);
        else if (m == DIFFERS)
            die(FAILED,
                "%s:%zu: its %zu points run from %c = %g to %g, which disagrees with the domain "
                "%g:%g %s%s",
                name, x.last_line, array->points[a], axis_names[a], x.first, x.last, grid->low[a],
                grid->high[a], grid->ring[a] ? "on a ring" : "between walls", advice);
    }
}

/* Row numbers give way to the domain. Then, with --points, a file of one axis that does not lie on
   the grid is interpolated; returns whether it was. */
static bool resample(const struct options *o, const char *name, struct grid *grid, bool level,
                     struct array *array)
{
    if (array->axes != 1 || grid->axes != 1)
        return false;
    if (array->numbered && match_ends(grid, array, 0) == DIFFERS)
        array->has_spans = false;
    const enum match m = match(grid, array, 0);
    if (!o->point_counts ||
        (m != DIFFERS && array->points[0] - (m == REPEATS_AN_END) == o->points[0]))
        return false;
    set_points(o->points, grid);
    if (!array->has_spans) /* bare values are graded as the grid is */
        *array->x = graded_points(o, grid, 0, *array->points);
    interpolate_array(name, grid, level, array);
    return true;
}

/* The number with the fewest digits within `slack` of x: 1 for 0.9999999999999999. */
static double plainest(double x, double slack)
{
    char text[32];
    for (int digits = 1; fabs(x) > slack && digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, x);
        if (fabs(strtod(text, NULL) - x) <= slack)
            return strtod(text, NULL);
    }
    return 0;
}

static void take_domain(const struct options *o, const char *name, const struct array *array,
                        struct grid *grid)
{
    if (!array->has_spans)
        die(MISUSED, "%s has %s values and no coordinates: give --domain %s%s", name,
            shape(array->axes, array->points).text, &"A:B,A:B,A:B"[4 * (3 - array->axes)],
            array -> axes == 2 ? ", or --columns if it is a table" : "");
    if (array->numbered)
        note("%s: took the numbers of its rows as x; --domain gives another", name);
    for (size_t a = 0; a < grid->axes; a++) {
        const struct span x = array->span[a];
        const double dx = (x.last - x.first) / (double)(array->points[a] - 1);
        const bool graded = array->x[a] && (o->spacings || !o->point_counts);
        grid->low[a] = graded ? x.first : plainest(x.first, x.slack);
        grid->high[a] =
            graded ? x.last : plainest(x.last + (grid->ring[a] && !array->x[a] ? dx : 0), x.slack);
        if (x.rounded)
            note("%s has rounded %c; read it as evenly spaced on %s:%s", name, axis_names[a],
                 shortest(grid->low[a]).text, shortest(grid->high[a]).text);
    }
}

static void mention_boundary(const struct options *o, const char *name, const struct grid *grid,
                             const struct array *array)
{
    if (*array->boundary && !o->boundaries && strcasecmp(array->boundary, "periodic") != 0)
        warn("%s was written with --boundary %s, but this run is periodic", name, array->boundary);
    if (!o->domains && !o->boundaries)
        inform("%s: read as a periodic ring, with x on %s:%s; --boundary gives walls", name,
               shortest(*grid->low).text, shortest(*grid->high).text);
}

static void mention_equal_ends(const struct options *o, const char *name, const struct grid *grid,
                               const struct array *array)
{
    if (*array->boundary || array->from_npy || (o->domains && array->has_spans))
        return;
    for (size_t a = 0; a < grid->axes; a++)
        if (grid->ring[a] && end_mismatch(array, a) <= 1e-12)
            note("%s ends as it begins in %c; read it as %zu distinct points on the ring %s:%s. If "
                 "the last repeats the first, %s",
                 name, axis_names[a], grid->points[a], shortest(grid->low[a]).text,
                 shortest(grid->high[a]).text,
                 array->has_spans ? "give --domain, ending at the last" : "remove it");
}

static void check_shape(const char *name, const struct array *array, size_t axes,
                        const size_t *points, const char *other)
{
    if (array->axes != axes || memcmp(array->points, points, axes * sizeof *points) != 0)
        die(FAILED, "%s%s: its size, %s, disagrees with %s, %s", name, array->last_line,
            shape(array->axes, array->points).text, other, shape(axes, points).text);
}

static double *take_values(struct array *array)
{
    free_coordinates(array);
    return array->u;
}

double *load_initial(const struct options *o, struct grid *grid)
{
    if (o->profile) {
        set_axes(o, o->domains > o->point_counts ? o->domains : o->point_counts, grid);
        set_points(o->points, grid);
        grade(o, o->points, grid);
        return make_profile(o->profile, grid);
    }
    const char *const name = shown(o->initial.path);
    struct array array = read_file(o, o->initial, o->domains);
    if (o->domains && o->domains != array.axes)
        die(FAILED, "%s: its size, %s, disagrees with --domain, which has %zu range%s%s", name,
            shape(array.axes, array.points).text, o->domains, o->domains == 1 ? "" : "s",
            array.axes == 2 && array.from_npy ? "; --columns chooses from a table" : "");
    if (o->tables && isnormal(array.time))
        note("%s is from t = %s, but the clock starts again at 0; to go on through a table in "
             "time, add that to its argument",
             name, shortest(array.time).text);
    set_axes(o, array.axes, grid);
    if (!o->domains)
        take_domain(o, name, &array, grid);
    grade(o, o->point_counts ? o->points : array.points, grid);
    for (size_t a = 0; a < array.axes; a++)
        if (array.x[a] && !o->spacings && !o->point_counts)
            grade_as_file(name, &array, a, grid);
    if (resample(o, name, grid, false, &array)) {
        mention_boundary(o, name, grid, &array);
        return take_values(&array);
    }
    if (o->domains || o->spacings || array.x[0] || array.x[1] || array.x[2])
        fit(name, grid, &array);
    if (o->point_counts)
        check_shape(name, &array, array.axes, o->points, "--points");
    for (size_t a = 0; a < array.axes; a++)
        if (array.points[a] < SYMFD_MIN_POINTS)
            die(FAILED, "%s: too few points: an axis needs at least %d", name, SYMFD_MIN_POINTS);
    set_points(array.points, grid);
    mention_boundary(o, name, grid, &array);
    mention_equal_ends(o, name, grid, &array);
    return take_values(&array);
}

double *load_field(const struct options *o, const struct grid *grid, struct file_option file)
{
    const char *const name = shown(file.path);
    struct array array = read_file(o, file, grid->axes);
    struct grid same = *grid;
    if (resample(o, name, &same, true, &array))
        return take_values(&array);
    if (array.axes == grid->axes)
        fit(name, grid, &array);
    check_shape(name, &array, grid->axes, grid->points, "the grid's");
    return take_values(&array);
}
