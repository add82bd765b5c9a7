/* From the options to a solver. */
#include "command/problem/run.h"
#include "command/report.h"

#include <math.h>
#include <stdlib.h>

#define LONG_RUN 5e9 /* points times sweeps: a few seconds */

bool is_exact(const struct run *run)
{
    return symfd_scheme_kinds(run->scheme) == 0;
}

void require(const struct run *run, symfd_status status)
{
    const char *const message = symfd_solver_message(run->solver);
    const int advice = symfd_solver_advice(run->solver);
    if (status == SYMFD_UNSTABLE)
        die(FAILED, "%s%s. --allow-unstable runs it all the same", message,
            advice & SYMFD_USE_UPWIND ? " (--upwind)" : "");
    if (status && advice & SYMFD_RAISE_WORK_LIMIT)
        die(FAILED, "%s. Raise --work-limit%s", message,
            advice & SYMFD_USE_EXACT ? ", loosen --tol, or try --scheme exact"
                                     : ", or use fewer points");
    if (status && advice & SYMFD_LOOSEN_TOLERANCE && !run->options->steps)
        die(FAILED, "%s. Loosen --tol", message);
    if (status)
        die(status == SYMFD_INVALID || status == SYMFD_WRONG_TERM ? MISUSED : FAILED, "%s",
            message);
}

void heed_advice(struct run *run)
{
    if (run->undersampled || !(symfd_solver_advice(run->solver) & SYMFD_SAMPLE_MORE))
        return;
    warn("the formulas in t have short pulses, and there was no work left to look for more: the "
         "result may be wrong. Give --sample-spacing, shorter than the shortest pulse");
    run->undersampled = true;
}

static int monitor(void *context, size_t done, size_t steps, double expected)
{
    struct run *const run = context;
    const double cost =
        (double)(run->grid.size * run->grid.axes * symfd_scheme_sweeps(run->scheme));
    if (!run->advised && expected > (double)steps && expected * cost > LONG_RUN) {
        note("this tolerance will take %s a very long run; --scheme exact should be far quicker",
             symfd_scheme_name(run->scheme));
        run->advised = true;
    }
    run->heard = done;
    show_progress(done, steps);
    return 0;
}

void set_method(struct run *run)
{
    require(run, symfd_solver_set_scheme(run->solver, run->scheme));
    require(run, symfd_solver_set_monitor(run->solver, monitor, run));
    require(run, symfd_solver_set_work_limit(run->solver, run->options->work_limit));
}

void take_measures(struct run *run)
{
    run->last = measure(run->solver, &run->grid, run->capacity, run->now);
    run->min = fmin(run->min, run->last.min);
    run->max = fmax(run->max, run->last.max);
}

void set_up(struct run *run)
{
    const struct options *const o = run->options;
    double lengths[SYMFD_MAX_AXES];
    for (size_t a = 0; a < run->grid.axes; a++)
        lengths[a] = run->grid.high[a] - run->grid.low[a];
    const symfd_status status =
        symfd_solver_alloc(&run->solver, run->grid.axes, run->grid.points, lengths);
    if (status)
        die(FAILED, "%s", symfd_status_message(status));
    set_method(run);
    require(run, symfd_solver_set_kernel(run->solver, o->kernel));
    require(run, symfd_solver_set_allow_unstable(run->solver, o->allow_unstable));
    require(run, symfd_solver_set_sample_spacing(
                     run->solver,
                     fmin(o->time / 1024, o->sample_spacing > 0 ? o->sample_spacing : INFINITY)));
    set_terms(run);
    sample_profile(run);
    require(run, symfd_solver_start(run->solver, run->u));
    run->now = run->u;
    run->min = run->max = run->u[0];
    take_measures(run);
    run->first = run->last;
}

void tear_down(struct run *run)
{
    symfd_solver_free(run->solver);
    symfd_scheme_free(run->scheme);
    for (size_t term = 0; term < TERMS; term++)
        close_parser(&run->term[term]);
    for (size_t k = 0; k < 2 * run->grid.axes; k++) {
        close_parser(&run->wall[k / 2][k % 2]);
        close_parser(&run->transfer[k / 2][k % 2]);
        close_parser(&run->wall_product[k / 2][k % 2].shape);
        close_parser(&run->wall_product[k / 2][k % 2].signal);
        free(run->wall_means[k / 2][k % 2].level);
    }
    close_parser(&run->source_product.shape);
    close_parser(&run->source_product.signal);
    free(run->source_means.level);
    free_grid(&run->grid);
    free(run->u);
    free(run->capacity.field);
    free(run->check.exact);
}
