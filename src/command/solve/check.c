/* Steps given by hand are measured against the exact solution, where that is cheap enough. */
#include "command/problem/run.h"
#include "command/report.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define INACCURATE 0.05      /* an error, as a share of the range of u, that earns a warning */
#define RESOLUTION 1e-4      /* of the check, in the same units */
#define CHECKED_POINTS 4e6   /* on more, the check's four arrays would spoil a run made in place */
#define WORK_IN_A_SECOND 2e9 /* in the units of --work-limit */

static bool needs_a_check(const struct run *run)
{
    return run->options->steps && !is_exact(run);
}

void prepare_to_check(struct run *run)
{
    if (!needs_a_check(run))
        return;
    run->check = (struct check){NULL, "memory", 0, run->first.min, run->first.max};
    symfd_solver_guess_error(run->solver, run->u, &run->check.guess);
    if ((double)run->grid.size <= CHECKED_POINTS)
        run->check.exact = copy_values(run->grid.size, run->u);
}

/* The exact solution may take a second in all, or as long as the run did. */
void check_part(struct run *run, double from, double to, double seconds_taken)
{
    struct check *const c = &run->check;
    if (!c->exact)
        return;
    const double low = run->survey.driven ? run->min : run->first.min,
                 high = run->survey.driven ? run->max : run->first.max;
    const double allowed = fmax(1 / (double)run->options->time_count, seconds_taken);
    c->tolerance =
        fmax(RESOLUTION * (low < high ? fmin(1, (high - low) / fmax(-low, high)) : 1), 1e-12);
    if (symfd_solver_set_scheme_name(run->solver, "exact") ||
        symfd_solver_set_time(run->solver, from) ||
        symfd_solver_set_monitor(run->solver, NULL, NULL) ||
        symfd_solver_set_work_limit(run->solver, WORK_IN_A_SECOND * allowed) ||
        symfd_solver_solve(run->solver, c->exact, to - from, c->tolerance, NULL, NULL) ||
        symfd_solver_advice(run->solver) & SYMFD_SAMPLE_MORE) {
        free(c->exact);
        c->exact = NULL;
        c->lack = "time";
    }
    for (size_t i = 0; c->exact && i < run->grid.size; i++) {
        c->error = fmax(c->error, fabs(run->u[i] - c->exact[i]));
        c->low = fmin(c->low, c->exact[i]);
        c->high = fmax(c->high, c->exact[i]);
    }
    set_method(run);
}

static const char *cause(const struct run *run)
{
    if (!(symfd_scheme_kinds(run->scheme) & SYMFD_SWEEP))
        return "";
    if (run->survey.layered && run->r[0] > 2)
        return ". At large r the sweeps overshoot at a jump in D or c; --scheme exact does not";
    return run->options->wall[0][0].kind == SYMFD_PERIODIC ? "; --boundary seamless may help too"
                                                           : "";
}

/* The error is a share of the range of u; or of its size, if it starts flat. */
void report_check(const struct run *run)
{
    const struct check *const c = &run->check;
    if (!needs_a_check(run))
        return;
    const double least = fmax(-run->first.min, run->first.max) * c->tolerance / RESOLUTION;
    const double error =
        c->exact ? c->error / fmax(fmax(c->high - c->low, least), DBL_MIN) : c->guess;
    if (!c->exact)
        inform(
            "the steps were not checked against the exact solution, which would take too much %s",
            c->lack);
    else if (error < 10 * RESOLUTION)
        inform("measured time error below %g%% of the range of u", 1000 * RESOLUTION);
    else if (error <= INACCURATE)
        inform("measured time error %.1f%% of the range of u", 100 * error);
    if (error > INACCURATE)
        warn("the steps are too long to be accurate: the time error %s %.3g%% of the range of u. "
             "Take more steps, or let --tol choose them%s",
             c->exact ? "is" : "may be some", round(100 * error), cause(run));
}
