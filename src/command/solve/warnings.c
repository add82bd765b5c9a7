/* The warnings of values that the true solution cannot have. */
#include "command/problem/run.h"
#include "command/report.h"

#include <float.h>
#include <math.h>

#define WIGGLE 0.005 /* the least that earns a warning, as a share of the range of u */

static bool can_wiggle(const struct run *run, double peclet)
{
    return peclet > 2 * (1 + 1e-12) && !run->options->upwind;
}

/* The height of the largest zigzag: up, down and up again, in steps of one or two points. */
static double zigzag(const struct grid *grid, const double *u)
{
    double most = 0;
    for (size_t axis = 0; axis < grid->axes; axis++)
        for (size_t stride = stride_of(grid, axis), lag = stride; lag <= 2 * stride; lag += stride)
            for (size_t first = 0, block = grid->points[axis] * stride; first < grid->size;
                 first += block)
                for (size_t i = first; i + 3 * lag < first + block; i++) {
                    const double a = u[i + lag] - u[i], b = u[i + lag] - u[i + 2 * lag],
                                 c = u[i + 3 * lag] - u[i + 2 * lag];
                    if ((a > most && b > most && c > most) || (a < -most && b < -most && c < -most))
                        most = fmin(fabs(a), fmin(fabs(b), fabs(c)));
                }
    return most;
}

void warn_of_the_grid(struct run *run)
{
    const double peclet = run->survey.wall_peclet;
    if (can_wiggle(run, peclet))
        warn("the cell Peclet number |v| dx / D is %.3g at a wall; above 2, central differences "
             "make wiggles there. Use more points%s, or --upwind",
             peclet, isinf(peclet) ? " and some diffusion" : "");
    run->zigzag = can_wiggle(run, run->survey.peclet) ? zigzag(&run->grid, run->u) : 0;
}

void look_for_wiggles(struct run *run)
{
    if (can_wiggle(run, run->survey.peclet) && !run->wiggled)
        run->wiggled =
            zigzag(&run->grid, run->now) > fmax(2 * run->zigzag, WIGGLE * (run->max - run->min));
}

struct bounds {
    double low, high;
};

static void allow_inflow(struct bounds *b, const struct formula *inflow)
{
    b->low = inflow->min < 0 ? -INFINITY : b->low;
    b->high = inflow->max > 0 ? INFINITY : b->high;
}

/* The maximum principle. The true solution stays between its initial and wall values; but whatever
   scales u keeps only its sign, and a source lifts the bound on its own side. */
static struct bounds true_bounds(const struct run *run)
{
    struct bounds b = {run->first.min, run->first.max};
    allow_inflow(&b, &run->term[SOURCE]);
    for (size_t k = 0; k < 2 * run->grid.axes; k++) {
        const struct formula *const wall = &run->wall[k / 2][k % 2];
        if (run->options->wall[k / 2][k % 2].kind == SYMFD_FLUX)
            allow_inflow(&b, wall);
        else if (wall->text)
            b = (struct bounds){fmin(b.low, wall->min), fmax(b.high, wall->max)};
    }
    if (run->survey.shrinks)
        b = (struct bounds){fmin(b.low, 0), fmax(b.high, 0)};
    if (run->survey.swells)
        b = (struct bounds){b.low < 0 ? -INFINITY : b.low, b.high > 0 ? INFINITY : b.high};
    return b;
}

void warn_of_the_result(const struct run *run)
{
    const struct options *const o = run->options;
    const struct bounds b = true_bounds(run);
    const double low = isfinite(b.low) ? b.low : run->min,
                 high = isfinite(b.high) ? b.high : run->max;
    const double scale = fmax(-low, high), reached = fmax(-run->min, run->max);
    const double slack = fmax((run->survey.peclet > 0 ? WIGGLE : 1e-6) * (high - low),
                              scale * (o->steps ? 1e3 * DBL_EPSILON : o->tolerance));
    static const char wiggles[] = "Central differences wiggle where the cell Peclet number |v| dx "
                                  "/ D is above 2: use more points, or --upwind";
    if (run->min < low - slack || run->max > high + slack)
        warn("the solution reached %.6g, outside the range %.6g to %.6g that its data allow. %s",
             run->min < low - slack ? run->min : run->max, b.low, b.high,
             can_wiggle(run, run->survey.peclet) ? wiggles : "Take more steps");
    else if (run->wiggled)
        warn("the solution zigzags from point to point. %s", wiggles);
    if (!o->steps && run->error > o->tolerance)
        warn("at some of the times the error is %.2g of max |u|, which is past the "
             "tolerance: round-off or the work limit allows no better",
             run->error);
    if (o->trace && !o->steps && run->breaks > run->steps)
        note("the run passes %zu rows of a table, but the trace has only %zu steps, and may show "
             "false waves; give --scheme exact and a --dt as short as the rows are apart",
             run->breaks, run->steps);
    const double start = fmax(-run->first.min, run->first.max);
    if (o->allow_unstable && reached > 100 * (run->survey.driven ? scale : start))
        warn("the solution grew from %.3g to %.3g: the run may be unstable", start, reached);
}
