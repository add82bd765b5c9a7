/* The grid's part of the error: the problem is solved again on half the points, and the summary says
   how much u changes. This comes last, when the outputs are complete, so that it can spoil nothing. */
#include "command/problem/run.h"
#include "command/report.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define TOO_COARSE 0.05 /* a change, as a share of the range of u, that earns a warning */
#define RESOLUTION 1e-5 /* of the coarse run, in the same units */
#define ROUND_OFF 1e-11 /* as a share of max |u| */
#define TIME_SHARE 0.75 /* the coarse run may take this much of the run's processor time, */
#define UNNOTICED 0.1   /* or this many seconds */
#define UNCHECKED "the grid's error was not checked: "
enum { CORNER = 2 }; /* cells each way from where two fixed walls meet */

struct change {
    double size, place[SYMFD_MAX_AXES];
    double certain; /* the largest, anywhere, that interpolation cannot explain */
};

static double processor_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static int is_late(void *deadline, size_t done, size_t steps, double expected)
{
    (void)done, (void)steps, (void)expected;
    return processor_seconds() > *(const double *)deadline;
}

static bool can_halve(const struct grid *grid, size_t axis)
{
    return (grid->points[axis] + 1) / 2 >= SYMFD_MIN_POINTS;
}

static const char *obstacle(const struct run *run)
{
    const struct options *const o = run->options;
    if (o->no_grid_check)
        return "--no-grid-check was given";
    if (reads_files(o))
        return "a file gives values on this grid only";
    if (o->steps)
        return "the steps were given; symfd refine measures it";
    if (run->averaged_in_time)
        return "the means of a formula in t would take too much time";
    for (size_t a = 0; a < run->grid.axes; a++)
        if (can_halve(&run->grid, a))
            return NULL;
    return "there are too few points to halve";
}

/* A fixed wall's values are data. Where two such walls meet, u may jump, and no grid resolves it. */
static bool is_telling(const struct run *run, const size_t *index)
{
    size_t near = 0;
    for (size_t k = 0; k < 2 * run->grid.axes; k++) {
        const size_t a = k / 2, n = run->grid.points[a], gap = k % 2 ? n - 1 - index[a] : index[a];
        const bool centre = k == 0 && run->grid.geometry && run->grid.low[0] == 0;
        if (run->options->wall[a][k % 2].kind != SYMFD_FIXED || centre)
            continue;
        if (gap == 0)
            return false;
        near += gap <= CORNER && n / 4 > CORNER;
    }
    return near < 2;
}

/* How far u lies outside the values at the fine points around a place. Between them there may be
   a kink, as at a joint of two materials, which interpolation would miss. */
static double excess(const struct run *fine, const double *place, double u)
{
    const struct grid *const grid = &fine->grid;
    double low = INFINITY, high = -INFINITY;
    for (size_t corner = 0; corner < (size_t)1 << grid->axes; corner++) {
        size_t i = 0;
        for (size_t a = 0; a < grid->axes; a++) {
            const double j = index_at(grid, a, place[a]), slack = 1e-3;
            const double nearest = corner >> a & 1 ? ceil(j - slack) : floor(j + slack);
            i += (size_t)fmax(nearest, 0) % grid->points[a] * stride_of(grid, a);
        }
        low = fmin(low, fine->u[i]);
        high = fmax(high, fine->u[i]);
    }
    return fmax(low - u, u - high);
}

static struct change largest_change(const struct run *fine, const struct run *coarse)
{
    struct change most = {0};
    size_t index[SYMFD_MAX_AXES] = {0};
    for (size_t i = 0; i < coarse->grid.size; i++, advance(&coarse->grid, index)) {
        struct change here = {0};
        for (size_t a = 0; a < coarse->grid.axes; a++)
            here.place[a] = coordinate(&coarse->grid, a, index[a]);
        here.size = fabs(coarse->u[i] - interpolate(&fine->grid, fine->u, here.place));
        if (here.size <= most.certain || !is_telling(coarse, index))
            continue;
        most.certain = here.certain = fmax(most.certain, excess(fine, here.place, coarse->u[i]));
        most = here.size > most.size ? here : most;
    }
    return most;
}

/* A run on half the points of another. It must not move once it is made. */
struct halved {
    struct options options;
    struct run run;
    struct change change;
};

/* Returns why it failed, or NULL. Either way, the caller tears the run down. */
static const char *solve_on_half(const struct run *fine, double tolerance, double *deadline,
                                 struct halved *half)
{
    struct options *const o = &half->options;
    struct run *const run = &half->run;
    *o = *fine->options;
    for (size_t a = 0; a < fine->grid.axes; a++)
        o->points[a] = can_halve(&fine->grid, a) ? (o->points[a] + 1) / 2 : o->points[a];

    excuse_failure(UNCHECKED "on a coarser grid, ");
    *run = (struct run){.options = o, .scheme = named_scheme(o, "exact"), .silent = true};
    run->u = load_initial(o, &run->grid);
    set_up(run);
    if (run->averaged_in_time) {
        excuse_failure(NULL);
        return "it would take too much time";
    }
    require(run, symfd_solver_set_monitor(run->solver, is_late, deadline));
    const symfd_status status = solve_to_the_end(run, tolerance);
    if (!status && o->fluxes) {
        take_measures(run);
        take_inflows(run);
    }
    excuse_failure(NULL);

    if (status == SYMFD_STOPPED || symfd_solver_advice(run->solver) & SYMFD_SAMPLE_MORE)
        return "it would take too much time";
    if (status)
        return symfd_solver_message(run->solver);
    half->change = largest_change(fine, run);
    return NULL;
}

/* At order 2, a change is three times the finer grid's own error. So a quarter of the points are
   tried too: if the changes shrink at order 1 or better, this gives the next one at that rate. */
static double next_change(const struct halved *half, double tolerance, double *deadline)
{
    struct halved quarter;
    const bool failed = solve_on_half(&half->run, tolerance, deadline, &quarter);
    const double rate = failed ? 0 : quarter.change.size / half->change.size;
    tear_down(&quarter.run);
    return half->change.size / (rate < 2 ? 1 : fmin(rate, 4));
}

static void describe(const struct halved *half, double range, char *text, size_t size)
{
    const struct grid *const grid = &half->run.grid;
    char points[80] = "", place[80] = "";
    for (size_t a = 0; a < grid->axes; a++) {
        snprintf(points + strlen(points), sizeof points - strlen(points), "%s%zu", a ? " x " : "",
                 grid->points[a]);
        snprintf(place + strlen(place), sizeof place - strlen(place), "%s%c = %.6g", a ? ", " : "",
                 "xyz"[a], half -> change.place[a]);
    }
    const double percent = 100 * half->change.size / fmax(fmax(range, half->change.size), DBL_MIN);
    snprintf(text, size,
             "on a grid of %s points, u changes by %.2g at %s, which is %.*g%% of its range",
             points, half->change.size, place, percent < 99 ? 2 : 3, percent);
}

/* An inflow may be far less sure than u. Where fixed walls of different values meet, it has no limit. */
static void compare_inflows(const struct run *fine, const struct run *coarse)
{
    double largest = 0, change = 0, certain = 0;
    size_t wall = 0;
    for (size_t k = 0; k < 2 * fine->grid.axes; k++) {
        const double here = fabs(fine->inflow[k] - coarse->inflow[k]);
        const double unexplained = here - fine->inflow_error[k] - coarse->inflow_error[k];
        largest = fmax(largest, fabs(fine->inflow[k]));
        if (unexplained > certain) {
            certain = unexplained;
            change = here;
            wall = k;
        }
    }
    if (certain > ROUND_OFF * largest)
        (certain > TOO_COARSE * largest ? warn : inform)(
            "on half the points, the rate through the %s %c wall changes by %.2g", side_name(wall),
            "xyz"[wall / 2], change);
}

/* What the errors in time could explain says nothing of the grid. */
static void report_change(const struct run *run)
{
    double deadline = processor_seconds() + fmax(UNNOTICED, TIME_SHARE * processor_seconds());
    const bool steady = run->options->steady; /* whose initial values may be any guess */
    const struct measures *const first = steady ? &run->last : &run->first;
    const double range = fmax(first->max, run->last.max) - fmin(first->min, run->last.min);
    const double scale = fmax(fmax(-run->min, run->max), DBL_MIN);
    const double tolerance =
        fmax(RESOLUTION * fmin(range / scale, 1), fmin(run->options->tolerance, RESOLUTION / 10));
    struct halved half = {0};
    const char *const failure = solve_on_half(run, tolerance, &deadline, &half);
    const double noise = scale * (run->error + half.run.error + ROUND_OFF);
    char text[256];
    describe(&half, range, text, sizeof text);
    if (failure)
        inform(UNCHECKED "%s", failure);
    else if (half.change.size <= noise)
        inform("on a grid of half the points, u changes too little to tell from %s",
               steady ? "round-off" : "the time error");
    else if (steady && range <= noise)
        inform("on a grid of half the points, the level of u changes by %.2g", half.change.size);
    else if (half.change.size - noise <= TOO_COARSE * range)
        inform("%s", text);
    else if (half.change.certain - noise <= TOO_COARSE * range)
        inform("%s; but u is steep there, and the two grids' points differ", text);
    else if (next_change(&half, tolerance, &deadline) <= TOO_COARSE * range)
        inform("%s; but the changes shrink quickly as the points double", text);
    else
        warn("%s. Give more --points, or gather them there with --spacing", text);
    if (!failure)
        compare_inflows(run, &half.run);
    tear_down(&half.run);
}

void check_the_grid(struct run *run)
{
    const char *const reason = obstacle(run);
    if (reason) {
        inform(UNCHECKED "%s", reason);
        return;
    }
    symfd_solver_free(run->solver); /* the coarse run fits in its memory */
    run->solver = NULL;
    report_change(run);
}
