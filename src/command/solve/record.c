#include "command/solve/record.h"

#include "command/output/output.h"
#include "command/report.h"

#include <math.h>

#define MAX_OUTPUT_BYTES 1e11

void check_output_size(const struct run *run, enum format format, double steps)
{
    const struct options *const o = run->options;
    const double row = format == NPY ? 8 : 25 * (double)(run->grid.axes + 1);
    const double blocks = (double)o->time_count + (o->every ? ceil(steps / (double)o->every) : 0);
    const size_t columns = o->probe_count + (o->fluxes ? 2 * run->grid.axes : 0);
    const double bytes = blocks * row * (double)run->grid.size +
                         (o->trace ? (150 + 25 * (double)columns) * steps : 0);
    if (bytes > MAX_OUTPUT_BYTES)
        die(FAILED, "the output could reach %.2g bytes, past the limit of %g; write fewer steps",
            bytes, MAX_OUTPUT_BYTES);
}

struct files open_files(const struct options *o)
{
    struct files f = {.format = format_of(o->output), .written = -1};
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
    f.result = open_output(o->output, o->every || o->times_text);
    f.trace = o->trace ? open_output(o->trace, true) : NULL;
    f.picture = o->plot ? open_output(o->plot, false) : NULL;
    return f;
}

static void write_block(struct run *run, struct files *f, double time)
{
    if (time == f->written)
        return;
    if (f->written < 0)
        write_header(f->result, f->format, run->options, &run->grid, run->steps);
    else if (f->format == TEXT)
        fputs("\n\n", f->result);
    write_values(f->result, f->format, run->options, &run->grid, run->now, time);
    f->written = time;
    look_for_wiggles(run);
}

void record_step(struct run *run, struct files *f, struct part part, size_t done)
{
    const struct options *const o = run->options;
    const bool block = o->every && (part.before + done) % o->every == 0;
    if (block || f->trace)
        take_measures(run);
    if (f->trace && o->fluxes)
        require(run, symfd_solver_inflows(run->solver, run->now, time_after(part, done),
                                          run->inflow, NULL));
    if (f->trace)
        write_trace_row(f->trace, o, &run->grid, run->now, time_after(part, done), &run->last,
                        run->inflow);
    if (f->trace && o->plot)
        add_probes_to_plot(&f->plot, run->now, time_after(part, done));
    if (block)
        write_block(run, f, time_after(part, done));
    check_outputs();
}

void record_time(struct run *run, struct files *f, size_t k)
{
    const struct options *const o = run->options;
    const double time = o->steady ? end_time(o) : o->times[k];
    if (o->plot)
        add_to_plot(&f->plot, run->now, time);
    if (o->plot && k + 1 == o->time_count) /* before the result, which may go to a pipe */
        finish_plot(&f->plot, f->picture);
    write_block(run, f, time);
}
