/* `symfd compare`: the error, order and cost of schemes, as the paper's Figures 3 and 6 show
   them. */
#include "command/output/output.h"
#include "command/problem/run.h"
#include "command/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BRIEF_RUN 5e8 /* points times sweeps: the most for steps that we choose */

struct comparison {
    struct run run; /* its u stays the initial values */
    double *exact, *trial;
    double scale, resolution; /* max |u|, and the error of `exact` as a share of that */
    FILE *table, *script;
    bool csv;
    size_t drawn; /* schemes that have a row */
    bool swept;   /* and one of them has sweeps */
};

/* As finely as round-off and the work limit allow; but the last digits are not worth a long
   wait. */
static void solve_exactly(struct comparison *c)
{
    const struct run *const run = &c->run;
    symfd_status status = SYMFD_OUT_OF_REACH;
    c->exact = copy_values(run->grid.size, run->u);
    for (int digits = 13; status == SYMFD_OUT_OF_REACH && digits >= 4; digits -= 3) {
        require(run, symfd_solver_set_work_limit(
                         run->solver,
                         fmin(run->options->work_limit, digits > 10 ? 4 * BRIEF_RUN : INFINITY)));
        status = symfd_solver_solve(run->solver, c->exact, run->options->time, pow(10, -digits),
                                    NULL, &c->resolution);
    }
    require(run, status);
    heed_advice(&c->run);
    require(run, symfd_solver_set_work_limit(run->solver, run->options->work_limit));
    const struct measures m = measure(run->solver, &run->grid, run->capacity, c->exact);
    c->scale = fmax(fmax(-m.min, m.max), fmax(-run->min, run->max));
}

/* The error, or NaN for steps that are refused. */
static double try_steps(struct comparison *c, const char *name, size_t steps, double *taken)
{
    const struct run *const run = &c->run;
    memcpy(c->trial, run->u, run->grid.size * sizeof *c->trial);
    symfd_solver_set_time(run->solver, 0);
    const double start = seconds();
    const symfd_status status = symfd_solver_run(run->solver, c->trial, run->options->time, steps);
    *taken = seconds() - start;
    if (status == SYMFD_NO_MEMORY)
        require(run, status);
    if (status && c->csv)
        note("%s %zu: %s", name, steps, symfd_solver_message(run->solver));
    else if (status)
        fprintf(c->table, "# %s %zu: %s\n", name, steps, symfd_solver_message(run->solver));
    if (status)
        return NAN;
    double error = 0;
    for (size_t i = 0; i < run->grid.size; i++)
        error = fmax(error, fabs(c->trial[i] - c->exact[i]));
    return c->scale > 0 ? error / c->scale : 0;
}

/* The k-th number of steps, or 0. Ours go on until they cost too much, or the error nears
   round-off. */
static size_t next_steps(const struct comparison *c, size_t k, size_t sweeps, double error)
{
    const struct options *const o = c->run.options;
    if (o->compared_steps)
        return k < o->compared_steps ? o->step_counts[k] : 0;
    const double steps = pow(4, (double)k + 1),
                 cost = (double)(c->run.grid.size * c->run.grid.axes + 200) * (double)sweeps;
    const bool done =
        k == 8 || steps * cost > BRIEF_RUN || error < fmax(1e-10, 100 * c->resolution);
    return k < 2 || !done ? (size_t)steps : 0;
}

/* Returns whether the scheme got a row. Its rows for the plot are the block $scheme<drawn>. */
static bool compare_scheme(struct comparison *c, const symfd_scheme *scheme, const char *name)
{
    const size_t sweeps = symfd_scheme_sweeps(scheme);
    double before = NAN, steps_before = NAN, error = NAN, taken = 0;
    require(&c->run, symfd_solver_set_scheme(c->run.solver, scheme));
    if (c->script)
        fprintf(c->script, "$scheme%zu << END\n", c->drawn);
    for (size_t k = 0, steps = 0; (steps = next_steps(c, k, sweeps, error)); k++) {
        error = try_steps(c, name, steps, &taken);
        if (isnan(error))
            continue;
        const double order = log(before / error) / log((double)steps / steps_before);
        const double cost = sweeps ? (double)steps * (double)sweeps : NAN; /* exact has none */
        fprintf(c->table,
                c->csv ? "%s,%zu,%.3e,%.2f,%.0f,%.3g\n" : "%-10s %8zu %10.3e %6.2f %10.0f %9.3g\n",
                name, steps, error, isfinite(order) ? order : NAN, cost, taken);
        if (c->script)
            fprintf(c->script, "%zu %g %g\n", steps, fmax(error, 1e-17), cost);
        c->swept = c->swept || sweeps;
        before = error;
        steps_before = (double)steps;
    }
    if (c->script) /* the library has accepted the name, so it is letters, digits and :+/- */
        fprintf(c->script, "END\nname%zu = '%s'\n", c->drawn, name);
    return !isnan(before);
}

static void draw(const struct comparison *c, FILE *picture)
{
    fputs(LINE_COLOURS DECADES("x", "1") DECADES(
              "y",
              "1") "set grid\nset style data linespoints\n"
                   "set ylabel 'error, over max |u|'\nset multiplot layout 1,2\n"
                   "set key at screen 0.5, 0.99 center top horizontal noenhanced\nset tmargin 3\n",
          c->script);
    for (int panel = 0; panel <= c->swept; panel++) {
        fprintf(c->script, "set xlabel '%s'\nplot ", panel ? "sweeps" : "steps");
        for (size_t i = 0; i < c->drawn; i++)
            fprintf(c->script, "%s$scheme%zu using %d:2 lw 2 pt %zu title name%zu", i ? ", " : "",
                    i, panel ? 3 : 1, 4 + i % 10, i);
        fputs("\nunset key\n", c->script);
    }
    fputs("unset multiplot\n", c->script);
    draw_script(c->script, picture);
}

static const char *const *telling_schemes(const struct run *run)
{
    static const char *const diffusion[] = {"d2s", "t4", "t6", "cn", "x6", NULL};
    static const char *const advection[] = {"a2c", "fr", "s4", "y6", "t8", NULL};
    static const char *const both[] = {"ad2c", "t4", "t8", "cn", "x6", NULL};
    return run->survey.peclet == 0 ? diffusion : run->survey.diffuses ? both : advection;
}

/* With --weights or --substeps, the rows are named for the base too. */
static void compare_named(struct comparison *c, const char *name)
{
    const struct options *const o = c->run.options;
    symfd_scheme *const scheme = chosen_scheme(o, name), *const base = named_scheme(o, name);
    const bool built = o->weight_count || o->substep_count;
    char label[128];
    snprintf(label, sizeof label, "%s%s%s", symfd_scheme_name(scheme), built ? ":" : "",
             built ? symfd_scheme_name(base) : "");
    c->drawn += compare_scheme(c, scheme, label);
    symfd_scheme_free(base);
    symfd_scheme_free(scheme);
}

/* By default: the user's own scheme, and the usual ones beside a plain rule. */
static void compare_all(struct comparison *c)
{
    const struct options *const o = c->run.options;
    const bool built = o->weight_count || o->substep_count;
    if (!o->compared_schemes && (built || o->rule))
        compare_named(c, o->rule ? "own" : "ad2c");
    for (const char *const *name = o->compared_schemes || built ? o->schemes
                                                                : telling_schemes(&c->run);
         *name; name++)
        compare_named(c, *name);
}

static void write_heading(const struct comparison *c)
{
    if (c->csv) {
        fputs("scheme,steps,error,order,sweeps,seconds\n", c->table);
        return;
    }
    fprintf(c->table, "# symfd %s: errors against the exact solution, which is good to %.1e\n",
            symfd_version(), c->resolution);
    write_method(c->table, c->run.options);
    write_problem(c->table, c->run.options, &c->run.grid);
    fputs("# scheme      steps      error  order     sweeps   seconds\n", c->table);
}

void compare(const struct options *o)
{
    for (size_t i = 0; i < o->compared_schemes; i++) /* a wrong name is refused before any work */
        symfd_scheme_free(chosen_scheme(o, o->schemes[i]));
    if (format_of(o->output) == NPY)
        die(MISUSED, "compare writes text or .csv, not .npy");
    struct comparison c = {{.options = o, .scheme = named_scheme(o, "exact")},
                           .table = open_output(o->output, false),
                           .csv = format_of(o->output) == CSV};
    FILE *const picture = o->plot ? open_output(o->plot, false) : NULL;
    c.run.u = load_initial(o, &c.run.grid);
    set_up(&c.run);
    c.script = o->plot ? begin_script(o->plot, 1200, 550) : NULL;
    warn_of_the_grid(&c.run);
    solve_exactly(&c);
    c.trial = allocate(c.run.grid.size, sizeof *c.trial);

    write_heading(&c);
    compare_all(&c);
    if (!c.drawn)
        die(FAILED, "every run was refused; the last because %s",
            symfd_solver_message(c.run.solver));
    if (picture)
        draw(&c, picture);
    commit_outputs();
    free(c.exact);
    free(c.trial);
    tear_down(&c.run);
}
