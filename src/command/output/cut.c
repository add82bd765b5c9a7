/* Where to slice a field of three axes: through its hot spot or its cold spot, whichever stands out
   more from the mean. An extreme that fills a wall is no spot, and a slice of it would be blank. */
#include "command/output/panels.h"

#define TIE 1e-9     /* of the range: values that differ by round-off */
#define UNSEEN 1e-3  /* of the range: values that get one colour */
#define ON_WALL 0.25 /* a spot on a wall counts less, so that a cooling block shows its core */

/* Of the points that have the value, the nearest to the centre. */
static struct cut find(const struct grid *grid, const double *u, double value, double tolerance)
{
    struct cut cut = {0};
    double nearest = INFINITY;
    size_t index[SYMFD_MAX_AXES] = {0};
    for (size_t i = 0; i < grid->size; i++, advance(grid, index)) {
        if (fabs(u[i] - value) > tolerance)
            continue;
        double distance = 0;
        for (size_t a = 0; a < grid->axes; a++) {
            const double share =
                (coordinate(grid, a, index[a]) - grid->low[a]) / (grid->high[a] - grid->low[a]);
            distance += (share - 0.5) * (share - 0.5);
        }
        if (distance < nearest) {
            nearest = distance;
            cut = (struct cut){NULL, {index[0], index[1], index[2]}};
        }
    }
    return cut;
}

/* The rim is left out, since it may belong to another wall. */
static bool fills_slice(const struct grid *grid, const double *u, size_t axis, size_t index,
                        double value, double tolerance)
{
    const size_t b = (axis + 1) % 3, c = (axis + 2) % 3;
    const double *const slice = u + index * stride_of(grid, axis);
    for (size_t j = 1; j + 1 < grid->points[b]; j++)
        for (size_t k = 1; k + 1 < grid->points[c]; k++)
            if (fabs(slice[j * stride_of(grid, b) + k * stride_of(grid, c)] - value) > tolerance)
                return false;
    return true;
}

static double weight(const struct grid *grid, const double *u, struct cut cut, double value,
                     double tolerance)
{
    double result = 1;
    for (size_t a = 0; a < grid->axes; a++)
        if (!grid->ring[a] && (cut.index[a] == 0 || cut.index[a] + 1 == grid->points[a]))
            result =
                fills_slice(grid, u, a, cut.index[a], value, tolerance) ? 0 : fmin(result, ON_WALL);
    return result;
}

struct cut choose_cut(const struct grid *grid, const double *u, struct range range)
{
    const double span = range.high - range.low;
    double mean = 0, best = 0;
    for (size_t i = 0; i < grid->size; i++)
        mean += u[i] / (double)grid->size;
    struct cut chosen = find(grid, u, 0, INFINITY);
    chosen.through = "the centre";
    for (size_t k = 0; k < 2 && !is_flat(range); k++) {
        const double value = k ? range.low : range.high;
        const struct cut cut = find(grid, u, value, TIE * span);
        const double score = fabs(value - mean) * weight(grid, u, cut, value, UNSEEN * span);
        if (score > best + TIE * span) {
            best = score;
            chosen = cut;
            chosen.through = k ? "the minimum" : "the maximum";
        }
    }
    return chosen;
}
