#include "problem/grid.h"

#include <math.h>
#include <stdint.h>

symfd_status symfd_grid_lay_out(struct grid *grid, size_t axes, const size_t *points,
                                const double *lengths)
{
    *grid = (struct grid){axes, 1};
    for (size_t a = grid->axes; a-- > 0;) {
        if (points[a] < SYMFD_MIN_POINTS)
            return SYMFD_TOO_FEW_POINTS;
        if (points[a] > PTRDIFF_MAX / (4 * sizeof(double)) / grid->size) /* we ask for 3 at most */
            return SYMFD_TOO_LARGE;
        if (!isfinite(lengths[a]))
            return SYMFD_NOT_FINITE;
        if (!(lengths[a] / (double)points[a] > 0))
            return SYMFD_INVALID;
        grid->axis[a] =
            (struct axis){.points = points[a], .stride = grid->size, .length = lengths[a]};
        grid->size *= points[a];
    }
    return SYMFD_OK;
}

static struct lines lines_along(const struct grid *grid, size_t axis, bool skip_fixed)
{
    struct lines lines = {0, {1, 1}, {0, 1}};
    size_t slot = 2;
    for (size_t b = grid->axes; b-- > 0;) {
        const struct axis *const other = &grid->axis[b];
        if (b == axis)
            continue;
        const size_t low = skip_fixed && other->end[SYMFD_LOW] == SYMFD_FIXED;
        const size_t high = skip_fixed && other->end[SYMFD_HIGH] == SYMFD_FIXED;
        slot--;
        lines.origin += low * other->stride;
        lines.count[slot] = other->points - low - high;
        lines.step[slot] = other->stride;
    }
    return lines;
}

struct lines symfd_grid_lines(const struct grid *grid, size_t axis)
{
    return lines_along(grid, axis, false);
}

struct lines symfd_grid_free_lines(const struct grid *grid, size_t axis)
{
    return lines_along(grid, axis, true);
}

struct lines symfd_grid_wall(const struct grid *grid, size_t axis, size_t side)
{
    struct lines points = symfd_grid_lines(grid, axis);
    points.origin += wall_offset(&grid->axis[axis], side);
    return points;
}

bool symfd_grid_is_fixed(const struct grid *grid, size_t i)
{
    for (const struct axis *a = grid->axis; a < grid->axis + grid->axes; a++)
        if (is_fixed(a, place_on(a, i)))
            return true;
    return false;
}

void symfd_grid_copy_fixed(const struct grid *grid, const double *from, double *to)
{
    for (size_t axis = 0; axis < grid->axes; axis++)
        for (size_t side = SYMFD_LOW; side <= SYMFD_HIGH; side++) {
            if (grid->axis[axis].end[side] != SYMFD_FIXED)
                continue;
            const struct lines wall = symfd_grid_wall(grid, axis, side);
            for (size_t k = 0; k < line_count(&wall); k++)
                to[line_offset(&wall, k)] = from ? from[line_offset(&wall, k)] : 0;
        }
}

/* In four lanes, so that no comparison waits for the last. Their sums keep any NaN. */
double symfd_grid_largest(const struct grid *grid, const double *u)
{
    double most[4] = {0}, sum[4] = {0};
    size_t i = 0;
    for (; i + 4 <= grid->size; i += 4)
#pragma GCC unroll 4
        for (size_t lane = 0; lane < 4; lane++) {
            most[lane] = fabs(u[i + lane]) > most[lane] ? fabs(u[i + lane]) : most[lane];
            sum[lane] += fabs(u[i + lane]);
        }
    double all = fmax(fmax(most[0], most[1]), fmax(most[2], most[3]));
    for (; i < grid->size; i++)
        all = fabs(u[i]) > all || isnan(u[i]) ? fabs(u[i]) : all;
    return isnan(sum[0] + sum[1] + sum[2] + sum[3]) ? NAN : all;
}
