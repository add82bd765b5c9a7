/* The summary of a run: its steps, its error and its mass. */
#include "command/problem/run.h"
#include "command/report.h"

#include <math.h>

static struct number per_axis(const struct run *run, const double *values, size_t axis)
{
    struct number n = {""};
    if (axis < run->grid.axes)
        snprintf(n.text, sizeof n.text, axis ? ",%.6g" : "%.6g", values[axis]);
    return n;
}

/* Whether nothing but a seam can have changed the mass. */
static bool only_a_seam_leaks(const struct run *run)
{
    bool seam = false;
    if (run->survey.driven || run->term[DECAY].max > 0)
        return false;
    for (size_t a = 0; !is_exact(run) && a < run->grid.axes; a++) {
        const struct wall_option *const w = run->options->wall[a];
        if (!run->grid.ring[a] && (w[0].kind != SYMFD_CLOSED || w[1].kind != SYMFD_CLOSED))
            return false;
        double re = 0, im = 0; /* the rule (4.10) leaks everywhere, and has g(0) != 1 */
        symfd_scheme_gain(run->scheme, run->r[a], run->eta[a], 0, &re, &im);
        if (fabs(re - 1) > 1e-9)
            return false;
        seam = seam || (w->kind == SYMFD_PERIODIC && run->eta[a] != 0);
    }
    return seam;
}

static void report_mass(const struct run *run)
{
    const double before = run->first.mass, change = run->last.mass - before;
    const double size = run->first.magnitude;
    if (fabs(before) > 1e-6 * size)
        inform("mass %.10g -> %.10g, a relative change of %.3g", before, run->last.mass,
               change / fabs(before));
    else
        inform("mass %.10g -> %.10g, a change of %.3g", before, run->last.mass, change);
    if (fabs(change) > 1e-9 * size && only_a_seam_leaks(run))
        inform(
            "the periodic ring %s %.3g%% of the mass at its seam; --boundary seamless conserves it",
            change < 0 ? "lost" : "gained", 100 * fabs(change) / size);
}

static void report_steps(const struct run *run)
{
    static const char *const engines[] = {"", ", series engine", ", Krylov engine"};
    const struct options *const o = run->options;
    inform("%s: %zu step%s of dt %s %.6g to t = %.6g, r = %s%s%s, eta = %s%s%s, %s kernel%s",
           symfd_scheme_name(run->scheme), run->steps, run->steps == 1 ? "" : "s",
           o->times_text ? "up to" : "=", run->dt, o->time, per_axis(run, run->r, 0).text,
           per_axis(run, run->r, 1).text, per_axis(run, run->r, 2).text,
           per_axis(run, run->eta, 0).text, per_axis(run, run->eta, 1).text,
           per_axis(run, run->eta, 2).text, kernel_names[symfd_solver_kernel(run->solver)],
           is_exact(run) ? engines[symfd_solver_engine(run->solver)] : "");
    name_boundary(run);
    if (run->left_out)
        inform("the solution had settled after %zu of those steps, and the rest were left out",
               run->steps - run->left_out);
    if (run->grid.axes > 1 && symfd_scheme_kinds(run->scheme) & SYMFD_CRANK_NICOLSON)
        inform("Crank-Nicolson is split by axis");
    if (!o->steps)
        inform("%s time error %.2g of max |u|, for a tolerance of %g",
               is_exact(run) ? "estimated" : "measured", run->error, o->tolerance);
}

void summarise(struct run *run)
{
    if (run->options->steady) {
        inform(
            "the steady state, with an estimated error of %.2g of max |u|, for a tolerance of %g",
            run->error, run->options->tolerance);
        name_boundary(run);
    } else {
        report_steps(run);
    }
    report_mass(run);
    report_check(run);
    report_probes(run);
    report_inflows(run);
}
