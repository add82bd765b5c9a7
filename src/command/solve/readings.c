/* What the summary reads off the final u: the probes, and the inflows with their errors. */
#include "command/problem/run.h"
#include "command/report.h"

#include <float.h>
#include <math.h>
#include <string.h>

#define DOUBTFUL 0.05    /* an error, as a share of the largest inflow, that earns a warning */
#define NOTEWORTHY 1e-4  /* and as a share of its own, a line in the summary */
#define STEP_ERROR 1e-11 /* of max |u|: the round-off in given steps of `exact` */
#define ON_A_POINT 1e-6  /* of a spacing */

/* Whether the probe and a jump in D both lie between the same two points of an axis. */
static bool spans_a_joint(const struct grid *grid, const struct features *d, const struct probe *p)
{
    for (size_t a = 0; a < p->axes; a++)
        for (size_t k = 0; k < d->jumps[a]; k++) {
            const double i = index_at(grid, a, p->x[a]), j = index_at(grid, a, d->jump[a][k]);
            if (ceil(fmax(i, j) + ON_A_POINT) - floor(fmin(i, j) - ON_A_POINT) == 1)
                return true;
        }
    return false;
}

void report_probes(struct run *run)
{
    const struct options *const o = run->options;
    struct features d = {0};
    if (o->probe_count && varies_in_space(&run->term[DIFFUSIVITY]))
        find_features(&run->term[DIFFUSIVITY], 0, &d);
    for (const struct probe *p = o->probe; p < o->probe + o->probe_count; p++) {
        char place[SYMFD_MAX_AXES * (sizeof(struct number) + 2)] = "";
        for (size_t a = 0; a < p->axes; a++)
            snprintf(place + strlen(place), sizeof place - strlen(place), "%s%s", a ? ", " : "",
                     shortest(p->x[a]).text);
        (o->trace ? inform : tell)("u(%s) = %.6g", place, interpolate(&run->grid, run->u, p->x));
        if (spans_a_joint(&run->grid, &d, p))
            note("u(%s) is interpolated across a jump in D, where u has a corner, so it may be far "
                 "off; put a point there, or give more --points",
                 place);
    }
}

/* An error in u is divided by dx, so the tolerance alone says little of an inflow. Given steps have
   the exact solution to compare with, if they were checked. */
void take_inflows(struct run *run)
{
    const struct options *const o = run->options;
    double *const rates = run->inflow, *const errors = run->inflow_error;
    const double size = fmax(-run->min, run->max);
    const double error = size * (DBL_EPSILON + (!o->steps       ? run->error
                                                : is_exact(run) ? STEP_ERROR
                                                                : 0));
    double exact[2 * SYMFD_MAX_AXES];
    require(run, symfd_solver_inflows(run->solver, run->u, o->time, rates, errors));
    require(run, symfd_solver_inflows(run->solver, run->check.exact ? run->check.exact : run->u,
                                      o->time, exact, NULL));
    for (size_t k = 0; k < 2 * run->grid.axes; k++)
        errors[k] = errors[k] * error + fabs(rates[k] - exact[k]);
}

void report_inflows(const struct run *run)
{
    const struct options *const o = run->options;
    const double *const rate = run->inflow, *const error = run->inflow_error;
    const char *const remedy = o->steady  ? "round-off in u allows no better on this grid"
                               : o->steps ? "take more steps, or give --tol"
                                          : "a smaller --tol lessens that, down to round-off";
    double largest = 0;
    size_t walls = 0;
    for (size_t k = 0; o->fluxes && k < 2 * run->grid.axes; k++) {
        if (run->grid.ring[k / 2])
            continue;
        (o->trace ? inform : tell)("inflow at %s %c = %.6g", side_name(k), "xyz"[k / 2], rate[k]);
        largest = fmax(largest, fabs(rate[k]));
        walls++;
    }
    if (o->fluxes && !walls)
        note("--fluxes has nothing to report, since a ring has no walls; --boundary gives some");
    /* With nothing to drive it, a level u has no inflows to get wrong. */
    const double size = fmax(-run->min, run->max);
    const bool at_rest = !run->survey.driven && !run->survey.shrinks &&
                         run->last.max - run->last.min <= 2 * size * (run->error + DBL_EPSILON);
    for (size_t k = 0; walls && k < 2 * run->grid.axes; k++)
        if (error[k] > NOTEWORTHY * fabs(rate[k]))
            (error[k] > DOUBTFUL * largest && !at_rest ? warn : inform)(
                "the rate through the %s %c wall may be off by %.2g: %s", side_name(k),
                "xyz"[k / 2], error[k], remedy);
}
