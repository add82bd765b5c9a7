/* `symfd refine`: the error and its order in dx, as the spacing is halved from level to level. */
#include "command/input/input.h"
#include "command/output/output.h"
#include "command/problem/run.h"
#include "command/report.h"

#include <math.h>
#include <stdlib.h>

/* It must not move once it is begun. */
struct level {
    struct options options;
    struct run run;
};

struct row {
    size_t points, steps;
    double error, rms, seconds;
};

static size_t steps_at(const struct options *o, size_t k)
{
    const double steps = round((double)o->steps * exp2(o->step_power * (double)k));
    if (steps > MAX_STEPS)
        die(MISUSED, "level %zu would take %.3g steps, past the limit of %g", k + 1, steps,
            MAX_STEPS);
    return o->steps ? (size_t)steps : 0;
}

/* Level k has 2^k times the intervals of level 0, and so has all of its points. */
static void refine_points(struct options *o, size_t k)
{
    const size_t axes = o->domains > o->point_counts ? o->domains : o->point_counts;
    double size = 1;
    for (size_t a = 0; a < axes; a++) {
        const double end = o->wall[a][SYMFD_LOW].kind > SYMFD_SEAMLESS;
        const double points = ldexp(fmax((double)o->points[a] - end, 0), (int)k) + end;
        size *= points;
        if (size > MAX_POINTS)
            die(MISUSED, "level %zu is past the limit of %g points; give fewer --levels", k + 1,
                MAX_POINTS);
        o->points[a] = (size_t)points;
    }
}

static struct run *begin_level(struct level *level, const struct options *o, size_t k,
                               symfd_scheme *scheme)
{
    *level = (struct level){*o, {.options = &level->options, .scheme = scheme, .silent = k > 0}};
    refine_points(&level->options, k);
    level->run.u = load_initial(&level->options, &level->run.grid);
    set_up(&level->run);
    return &level->run;
}

/* As finely as round-off and the work limit allow. */
static void solve_finely(struct run *run)
{
    symfd_status status = SYMFD_OUT_OF_REACH;
    for (int digits = 11; status == SYMFD_OUT_OF_REACH && digits >= 5; digits -= 3)
        status = solve_to_the_end(run, pow(10, -digits));
    require(run, status);
}

/* The true values at the end, on this grid: those of --solution, or of the finer run. */
static struct values truth_on(const struct run *run, const struct run *finer)
{
    const struct grid *const grid = &run->grid;
    if (!finer) {
        struct formula f = {"solution",
                            run->options->solution,
                            grid,
                            WHOLE_GRID,
                            .may_use_time = !run->options->steady,
                            .variable[CLOCK] = run->options->time};
        const struct values values = parse_formula(&f);
        close_parser(&f);
        return values;
    }
    const size_t ratio = (size_t)(intervals(&finer->grid, 0) / intervals(grid, 0));
    double *const u = allocate(grid->size, sizeof *u);
    size_t index[SYMFD_MAX_AXES] = {0};
    for (size_t i = 0; i < grid->size; i++, advance(grid, index)) {
        size_t same = 0;
        for (size_t a = 0; a < grid->axes; a++)
            same += ratio * index[a] * stride_of(&finer->grid, a);
        u[i] = finer->u[same];
    }
    return (struct values){0, u};
}

static struct row measure_level(struct run *run, size_t steps, const struct run *finer)
{
    const struct values truth = truth_on(run, finer);
    const double start = seconds();
    if (steps)
        require(run, symfd_solver_run(run->solver, run->u, run->options->time, steps));
    else
        solve_finely(run);
    struct row row = {run->grid.size, steps ? steps : !run->options->steady,
                      .seconds = seconds() - start};
    heed_advice(run);
    for (size_t i = 0; i < row.points; i++) {
        const double error = fabs(run->u[i] - value_at(truth, i));
        row.error = fmax(row.error, error);
        row.rms = hypot(row.rms, error);
    }
    row.rms /= sqrt((double)row.points);
    free(truth.field);
    return row;
}

static void write_heading(FILE *table, const struct run *run, const struct run *finer)
{
    const struct options *const o = run->options;
    if (format_of(o->output) == CSV) {
        fputs("scheme,points,steps,error,rms,order,seconds\n", table);
        return;
    }
    fprintf(table, "# symfd %s: errors against ", symfd_version());
    if (finer)
        fprintf(table, "exact on %zu points", finer->grid.size);
    else
        put_escaped(o->solution, table);
    fputc('\n', table);
    write_method(table, o);
    write_problem(table, o, &run->grid);
    fputs("# scheme       points      steps      error        rms  order   seconds\n", table);
}

static void draw(const struct options *o, const struct row *rows, FILE *picture)
{
    FILE *const script = begin_script(o->plot, 900, 550);
    fputs("$rows << END\n", script);
    for (size_t k = 0; k < o->levels; k++)
        fprintf(script, "%zu %g %g %g\n", rows[k].points, fmax(rows[k].error, 1e-17),
                fmax(rows[k].rms, 1e-17), ldexp(fmax(rows->error, 1e-17), -2 * (int)k));
    fputs("END\n" LINE_COLOURS DECADES(
              "y", "1") "set logscale x\nset grid\nset key above\n"
                        "set xlabel 'points'\nset ylabel 'error'\nset offsets graph 0.05, graph "
                        "0.05, 0, 0\n"
                        "set autoscale xfix\n"
                        "plot $rows using 1:2:xtic(1) with linespoints lw 2 pt 7 title 'largest', "
                        "$rows using 1:3 with linespoints lw 2 pt 5 title 'rms', "
                        "$rows using 1:4 with lines dt 2 lc '#777777' title 'order 2'\n",
          script);
    draw_script(script, picture);
}

/* What is wrong with the command line is refused before any work. */
static void check_request(const struct options *o)
{
    if (reads_files(o))
        die(MISUSED, "refine lays the problem on finer grids, so it needs formulas, not files");
    if (format_of(o->output) == NPY)
        die(MISUSED, "refine writes text or .csv, not .npy");
    symfd_scheme *const scheme = chosen_scheme(o, o->scheme);
    const bool takes_steps = symfd_scheme_kinds(scheme) != 0;
    symfd_scheme_free(scheme);
    if (takes_steps && !o->steps)
        die(MISUSED, "refine needs --steps N, those of the first level, for any scheme but exact");
    struct options last = *o;
    refine_points(&last, o->levels - 1);
    steps_at(o, o->levels - 1);
}

void refine(const struct options *o)
{
    check_request(o);
    FILE *const table = open_output(o->output, true);
    FILE *const picture = o->plot ? open_output(o->plot, false) : NULL;
    struct level reference, level;
    struct run *const finer =
        o->solution ? NULL : begin_level(&reference, o, o->levels, named_scheme(o, "exact"));
    if (finer) {
        solve_finely(finer);
        heed_advice(finer);
    }
    struct row rows[MAX_LEVELS] = {{0}};
    for (size_t k = 0; k < o->levels; k++) {
        struct run *const run = begin_level(&level, o, k, chosen_scheme(o, o->scheme));
        if (k == 0) {
            note_joined_ends(run);
            write_heading(table, run, finer);
        }
        const struct row row = rows[k] = measure_level(run, steps_at(o, k), finer);
        const double order = k ? log2(rows[k - 1].error / row.error) : NAN;
        fprintf(table,
                format_of(o->output) == CSV ? "%s,%zu,%zu,%.3e,%.3e,%.2f,%.3g\n"
                                            : "%-10s %10zu %10zu %10.3e %10.3e %6.2f %9.3g\n",
                symfd_scheme_name(run->scheme), row.points, row.steps, row.error, row.rms,
                isfinite(order) ? order : NAN, row.seconds);
        tear_down(run);
    }
    if (picture)
        draw(o, rows, picture);
    commit_outputs();
    if (finer)
        tear_down(finer);
}
