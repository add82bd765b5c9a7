/* `symfd solve`: drives the solver, in given steps or to a tolerance. */
#include "command/output/output.h"
#include "command/report.h"
#include "command/solve/record.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

enum { RECORDED_STEPS = 128 }; /* of `exact`, when none are given */

struct driver {
    struct run run;
    struct files files;
    struct part *part; /* up to each of the times */
    size_t k, done;    /* the part that is under way, and its steps so far */
};

static bool records_steps(const struct options *o)
{
    return o->every || o->trace;
}

/* The steps are shared out so that none is longer than it would be without --times. A first time of
   0 takes none. */
static void share_out(struct driver *d, size_t steps)
{
    const struct options *const o = d->run.options;
    for (size_t k = 0; k < o->time_count; k++) {
        struct part *const p = &d->part[k];
        *p = (struct part){k ? o->times[k - 1] : 0, o->times[k]};
        p->steps = p->to - p->from == o->time ? steps
                   : p->to > 0                ? steps_for(p->to - p->from, o->time / (double)steps)
                                              : 0;
    }
}

static void begin_part(struct driver *d)
{
    struct part *const p = &d->part[d->k];
    if (p->steps > SIZE_MAX - d->run.steps)
        die(FAILED, "the steps to t = %g are more than this machine can count, %zu", p->to,
            (size_t)SIZE_MAX);
    p->before = d->run.steps;
    d->run.steps += p->steps;
    d->run.left_out += p->left_out;
    d->run.dt = fmax(d->run.dt, p->steps ? (p->to - p->from) / (double)p->steps : 0);
    check_output_size(&d->run, d->files.format, (double)(d->run.steps - d->run.left_out));
}

/* After the solver has taken the longest step so far. */
static void note_r_and_eta(struct run *run)
{
    for (size_t a = 0; a < run->grid.axes; a++) {
        run->r[a] = symfd_solver_r(run->solver, a);
        run->eta[a] = symfd_solver_eta(run->solver, a);
    }
}

/* ---- Given steps ---- */

static void step_and_record(struct run *run, struct files *f, struct part part)
{
    const struct options *const o = run->options;
    const size_t stride = o->every && !f->trace ? o->every : 1, taken = part.steps - part.left_out;
    const size_t batch =
        1 + (is_exact(run) ? 0 : 10000000 / run->grid.size / symfd_scheme_sweeps(run->scheme));
    require(run,
            symfd_solver_prepare(run->solver, (part.to - part.from) / (double)part.steps, taken));
    if (part.before == 0)
        record_step(run, f, part, 0);
    for (size_t done = 0; done < taken;) {
        size_t count = stride - (part.before + done) % stride;
        count = count < batch ? count : batch;
        count = count < taken - done ? count : taken - done;
        require(run, symfd_solver_set_time(run->solver, time_after(part, done)));
        require(run, symfd_solver_step(run->solver, run->u, count));
        require(run, symfd_solver_check(run->solver, run->u));
        done += count;
        record_step(run, f, part, done);
        show_progress(done, taken);
    }
    if (part.left_out)
        record_step(run, f, part, part.steps);
}

static void take_steps(struct driver *d)
{
    struct run *const run = &d->run;
    for (d->k = 0; d->k < run->options->time_count; d->k++) {
        const double start = seconds(), longest = run->dt;
        begin_part(d);
        const struct part p = d->part[d->k];
        if (p.steps) {
            require(run, symfd_solver_set_time(run->solver, p.from));
            if (records_steps(run->options))
                step_and_record(run, &d->files, p);
            else
                require(run, symfd_solver_run(run->solver, run->u, p.to - p.from, p.steps));
            heed_advice(run);
            if (run->dt > longest)
                note_r_and_eta(run);
            take_measures(run);
            check_part(run, p.from, p.to, seconds() - start);
        }
        record_time(run, &d->files, d->k);
    }
}

/* ---- A tolerance ---- */

/* The library shows u at the end of each part; or, for the steps of `exact`, of each step. */
static size_t stops_in(const struct driver *d, size_t k)
{
    return is_exact(&d->run) && d->part[k].steps ? d->part[k].steps : 1;
}

static int note_steps(void *context, size_t k, const double *u, size_t steps)
{
    struct driver *const d = context;
    (void)u;
    if (d->part[k].steps) {
        d->part[k].steps = steps;
        d->part[k].left_out = steps - d->run.heard;
    }
    return 0;
}

static int record(void *context, size_t index, const double *u, size_t steps)
{
    struct driver *const d = context;
    struct run *const run = &d->run;
    if (!is_exact(run))
        note_steps(d, index, u, steps);
    if (d->done++ == 0)
        begin_part(d);
    const struct part p = d->part[d->k];
    if (p.steps && p.before == 0 && d->done == 1)
        record_step(run, &d->files, p, 0);
    run->now = u;
    if (p.steps)
        record_step(run, &d->files, p, d->done);
    if (d->done == stops_in(d, d->k)) {
        take_measures(run);
        record_time(run, &d->files, d->k++);
        d->done = 0;
    }
    run->now = run->u;
    return 0;
}

static void solve_through(struct driver *d, double *u, symfd_observer *observer)
{
    struct run *const run = &d->run;
    const struct options *const o = run->options;
    double *const times = allocate(2 * o->time_count + RECORDED_STEPS, sizeof *times);
    size_t count = 0;
    for (size_t k = 0; k < o->time_count; k++)
        for (size_t n = stops_in(d, k), j = 1; j <= n; j++)
            times[count++] = j < n ? time_after(d->part[k], j) : o->times[k];
    require(run, symfd_solver_solve_through(run->solver, u, count, times, o->tolerance, observer, d,
                                            &run->error));
    heed_advice(run);
    note_r_and_eta(run);
    free(times);
}

/* To record a named scheme's steps, the search runs on a copy, and the chosen steps are taken
   again. */
static void solve_to_tolerance(struct driver *d)
{
    struct run *const run = &d->run;
    const bool recorded = records_steps(run->options);
    share_out(d, recorded && is_exact(run) ? RECORDED_STEPS : 1);
    if (!recorded || is_exact(run)) {
        solve_through(d, run->u, record);
        return;
    }
    double *const u = copy_values(run->grid.size, run->u);
    solve_through(d, u, note_steps);
    free(u);
    take_steps(d);
}

symfd_status solve_to_the_end(struct run *run, double tolerance)
{
    return run->options->steady
               ? symfd_solver_solve_steady(run->solver, run->u, tolerance, &run->error)
               : symfd_solver_solve(run->solver, run->u, run->options->time, tolerance, NULL,
                                    &run->error);
}

static void solve_steady(struct driver *d)
{
    struct run *const run = &d->run;
    const symfd_status status = solve_to_the_end(run, run->options->tolerance);
    if (status && symfd_solver_advice(run->solver) & SYMFD_USE_UPWIND)
        die(FAILED, "%s (--upwind)", symfd_solver_message(run->solver));
    require(run, status);
    take_measures(run);
    record_time(run, &d->files, 0);
}

/* In a very short step, a rule that converges has the exact gain (4.17) to first order. */
static void check_rule(const struct run *run)
{
    const double step = 1e-7, r = run->survey.diffuses ? step : 0,
                 eta = run->survey.peclet > 0 ? step : 0;
    double re = NAN, im = NAN;
    symfd_scheme_gain(run->scheme, r, eta, PI / 2, &re, &im);
    if (!(hypot(re - (1 - 2 * r), im + eta) > 1e-3 * step))
        return;
    static const char fault[] =
        "--rule does not converge to this equation, however short the steps; "
        "symfd analyse shows where its exponent differs";
    if (!run->options->steps)
        die(FAILED, "%s", fault);
    warn("%s", fault);
}

void solve(const struct options *o)
{
    struct driver d = {{.options = o, .scheme = chosen_scheme(o, o->scheme)},
                       open_files(o),
                       allocate(o->time_count, sizeof *d.part)};
    struct run *const run = &d.run;
    run->u = load_initial(o, &run->grid);
    check_probes(o, &run->grid);
    check_output_size(run, d.files.format, (double)o->steps);
    set_up(run);
    if (o->rule)
        check_rule(run);
    if (o->steps)
        require(run, symfd_solver_prepare(run->solver, o->time / (double)o->steps, o->steps));
    if (o->plot)
        d.files.plot = begin_plot(o, &run->grid, run->u);
    note_joined_ends(run);
    warn_of_the_grid(run);
    prepare_to_check(run);
    if (o->trace)
        write_trace_header(d.files.trace, o, &run->grid);
    if (o->steps) {
        share_out(&d, o->steps);
        take_steps(&d);
    } else if (o->steady) {
        solve_steady(&d);
    } else {
        solve_to_tolerance(&d);
    }
    if (o->fluxes)
        take_inflows(run);
    commit_outputs();
    summarise(run);
    warn_of_the_result(run);
    free(d.part);
    check_the_grid(run);
    tear_down(run);
}
