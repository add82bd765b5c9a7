/* `symfd solve`: sets the solver up, drives it and writes what was asked for. */
#include "command/advice.h"
#include "command/output.h"
#include "command/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_OUTPUT_BYTES 1e11

struct files {
    FILE *result, *trace, *picture;
    enum format format;
};

static void require(const struct run *run, symfd_status status)
{
    const char *const message = symfd_solver_message(run->solver);
    if (status == SYMFD_UNSTABLE)
        die(FAILED, "%s. --allow-unstable runs it all the same", message);
    if (status == SYMFD_OUT_OF_REACH && strstr(message, "work limit"))
        die(FAILED, "%s. Loosen --tol or raise --work-limit%s%s", message,
            better_scheme(run) ? ", or try --scheme " : "",
            better_scheme(run) ? better_scheme(run) : "");
    if (status == SYMFD_OUT_OF_REACH)
        die(FAILED, "%s. Loosen --tol", message);
    if (status)
        die(status == SYMFD_INVALID || status == SYMFD_WRONG_TERM ? MISUSED : FAILED, "%s",
            message);
}

static void set_walls(const struct run *run)
{
    for (size_t a = 0; a < run->grid.axes; a++) {
        const struct wall_option *const w = run->options->wall[a];
        require(run, symfd_solver_set_boundary(run->solver, a, w[0].kind, w[1].kind));
        for (symfd_side side = SYMFD_LOW; side <= SYMFD_HIGH; side++)
            if (w[side].valued)
                require(run, symfd_solver_set_wall_value(run->solver, a, side, w[side].value));
    }
}

static void set_coefficients(struct run *run)
{
    const struct options *const o = run->options;
    symfd_solver *const solver = run->solver;
    double *const d = o->diffusivity_file ? load_field(o, &run->grid, o->diffusivity_file) : NULL;
    double *const v = o->velocity_file ? load_field(o, &run->grid, o->velocity_file) : NULL;
    require(run, symfd_solver_set_diffusivity(solver, o->diffusivity));
    for (size_t a = 0; a < run->grid.axes; a++)
        require(run, symfd_solver_set_velocity(solver, a, o->velocity[a]));
    if (d && symfd_solver_set_diffusivity_field(solver, d))
        die(FAILED, "%s: %s", o->diffusivity_file, symfd_solver_message(solver));
    if (v && symfd_solver_set_velocity_field(solver, 0, v))
        die(FAILED, "%s: %s", o->velocity_file, symfd_solver_message(solver));
    survey_flow(run, d, v);
    free(d);
    free(v);
}

static int monitor(void *context, size_t done, size_t steps, double expected)
{
    suggest_scheme(context, expected);
    show_progress(done, steps);
    return 0;
}

static void set_up(struct run *run)
{
    const struct options *const o = run->options;
    double lengths[SYMFD_MAX_AXES];
    for (size_t a = 0; a < run->grid.axes; a++)
        lengths[a] = run->grid.high[a] - run->grid.low[a];
    const symfd_status status =
        symfd_solver_alloc(&run->solver, run->grid.axes, run->grid.points, lengths);
    if (status)
        die(FAILED, "%s", symfd_status_message(status));
    require(run, symfd_solver_set_scheme(run->solver, run->scheme));
    require(run, symfd_solver_set_kernel(run->solver, o->kernel));
    require(run, symfd_solver_set_allow_unstable(run->solver, o->allow_unstable));
    require(run, symfd_solver_set_monitor(run->solver, monitor, run));
    if (o->work_limit > 0)
        require(run, symfd_solver_set_work_limit(run->solver, o->work_limit));
    set_walls(run);
    set_coefficients(run);
}

static void check_output_size(const struct run *run, enum format format)
{
    const struct options *const o = run->options;
    const double row = format == NPY ? 8 : 25 * (double)(run->grid.axes + 1);
    const double blocks = o->every ? 1 + ceil((double)run->steps / (double)o->every) : 1;
    const double bytes =
        blocks * row * (double)run->grid.size + (o->trace ? 150 * (double)run->steps : 0);
    if (bytes > MAX_OUTPUT_BYTES)
        die(FAILED, "the output could reach %.2g bytes, past the limit of %g; write fewer steps",
            bytes, MAX_OUTPUT_BYTES);
}

static struct files open_files(const struct options *o)
{
    struct files f = {.format = format_of(o->output)};
    if (o->every && f.format != TEXT)
        die(MISUSED, "--every writes gnuplot data blocks, which .csv and .npy cannot hold; give "
                     "--output another ending");
    static const char *const foreign[] = {".npz", ".xlsx", ".png", ".svg", ".pdf"};
    for (size_t i = 0; i < sizeof foreign / sizeof *foreign; i++)
        if (has_suffix(o->output, foreign[i]))
            die(MISUSED, "--output writes text, .csv or .npy, not %s; --plot draws pictures",
                foreign[i]);
    if (format_of(o->trace) == NPY)
        die(MISUSED, "--trace writes text or .csv, not .npy");
    f.result = open_output(o->output, o->every > 0);
    f.trace = o->trace ? open_output(o->trace, true) : NULL;
    f.picture = o->plot ? open_output(o->plot, false) : NULL;
    return f;
}

static void take_measures(struct run *run)
{
    run->last = measure(&run->grid, run->u);
    run->min = fmin(run->min, run->last.min);
    run->max = fmax(run->max, run->last.max);
}

/* Writes what falls due after `done` steps, except the final solution. */
static void record(struct run *run, const struct files *f, size_t done)
{
    const struct options *const o = run->options;
    const double time = done == run->steps ? o->time : o->time * (double)done / (double)run->steps;
    const bool block = o->every && done % o->every == 0 && done < run->steps;
    if (block || f->trace)
        take_measures(run);
    if (f->trace)
        write_trace_row(f->trace, format_of(o->trace), &run->grid, time, &run->last);
    if (block) {
        write_values(f->result, TEXT, &run->grid, run->u, time);
        fputs("\n\n", f->result);
    }
    check_outputs();
}

static void step_and_record(struct run *run, const struct files *f)
{
    const size_t every = run->options->every, stride = every && !f->trace ? every : 1;
    const size_t batch = 1 + 10000000 / run->grid.size / symfd_scheme_sweeps(run->scheme);
    if (every)
        write_header(f->result, TEXT, run->options, &run->grid, run->steps);
    if (f->trace)
        write_trace_header(f->trace, format_of(run->options->trace), &run->grid);
    record(run, f, 0);
    for (size_t done = 0; done < run->steps;) {
        size_t count = stride - done % stride;
        count = count < batch ? count : batch;
        count = count < run->steps - done ? count : run->steps - done;
        require(run, symfd_solver_step(run->solver, run->u, count));
        require(run, symfd_solver_check(run->solver, run->u));
        done += count;
        record(run, f, done);
        show_progress(done, run->steps);
    }
}

/* If the steps are to be recorded, the search runs on a copy, and the chosen run is made again. */
static void search(struct run *run, bool recorded)
{
    const struct options *const o = run->options;
    double *const u = recorded ? copy_values(run->grid.size, run->u) : run->u;
    require(run,
            symfd_solver_solve(run->solver, u, o->time, o->tolerance, &run->steps, &run->estimate));
    if (recorded)
        free(u);
}

void solve(const struct options *o)
{
    struct run run = {.options = o, .steps = o->steps, .scheme = chosen_scheme(o)};
    const bool recorded = o->every || o->trace;
    const struct files f = open_files(o);
    run.u = load_initial(o, &run.grid);
    check_output_size(&run, f.format);
    set_up(&run);
    require(&run, symfd_solver_start(run.solver, run.u));
    if (o->steps)
        require(&run, symfd_solver_prepare(run.solver, o->time / (double)o->steps, o->steps));
    FILE *const script = o->plot ? begin_plot(o->plot, &run.grid, run.u) : NULL;
    run.first = measure(&run.grid, run.u);
    run.min = run.first.min;
    run.max = run.first.max;
    warn_before(&run);

    if (!o->steps) {
        search(&run, recorded);
        check_output_size(&run, f.format);
    }
    run.advised = true;
    if (recorded)
        step_and_record(&run, &f);
    else if (o->steps)
        require(&run, symfd_solver_run(run.solver, run.u, o->time, o->steps));
    take_measures(&run);

    if (script)
        finish_plot(script, f.picture, &run.grid, run.u, o->time);
    if (!o->every)
        write_header(f.result, f.format, o, &run.grid, run.steps);
    write_values(f.result, f.format, &run.grid, run.u, o->time);
    commit_outputs();
    summarise(&run);
    symfd_solver_free(run.solver);
    symfd_scheme_free(run.scheme);
    free(run.u);
    free(run.reference);
}
