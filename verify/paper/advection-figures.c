/**
# Figures 4 to 6: advection

What the text says about each figure, as numbers. Where it says "much", we ask for a factor of 2.
*/
#include "support/analysis.h"
#include "support/profile.h"

/** ## Figure 4: phase errors at $\eta = 0.7$ */
static double slope_error(const char *name)
{
    return cimag(measured_exponent(name, 0, 0.7).c[1]) - 0.7;
}

static double largest_phase_error(const char *name, int substeps)
{
    double error = 0;
    for (int k = 1; k < 32; k++)
        error = worse(error, fabs(phase_error(name, substeps, 0.7, PI * k / 32)));
    return error;
}

static void beats_substeps(const char *name, int runs)
{
    at_least(fabs(phase_error("a2c", runs, 0.7, 0.2) / phase_error(name, 1, 0.7, 0.2)), 100,
             "(Fig. 4) (E13) at theta = 0.2, %s beats %d runs of a2c a hundredfold", name, runs);
    const double ratio = largest_phase_error("a2c", runs) / largest_phase_error(name, 1);
    ok(ratio > 2 && ratio < 10, "(E13) over all theta, %s beats them by less than tenfold: %.1f",
       name, ratio);
}

static void figure_4(void)
{
    const char *const flat[] = {"rw1a", "rw1b", "rw2", "a2c", "lw"}, *const sloped[] = {
                                                                         "a1a", "a1b", "a2", "a2s"};
    for (size_t i = 0; i < COUNT(flat); i++)
        within(slope_error(flat[i]), round_off(flat[i], 0, 0.7) / RADIUS,
               "(Fig. 4) %s has no error in the slope of its phase", flat[i]);
    for (size_t i = 0; i < COUNT(sloped); i++)
        at_least(fabs(slope_error(sloped[i])) / 0.7, 0.01,
                 "(Fig. 4) %s has the speed of long waves wrong by over 1%%", sloped[i]);
    at_least(least(largest_phase_error("a1a", 1), largest_phase_error("a1b", 1)) /
                 largest_phase_error("a2", 1),
             10, "(Fig. 4) a2 cancels nine tenths of the phase errors of a1a and a1b");
    beats_substeps("s4", 5);
    beats_substeps("y6", 7);
}

/**
## Figure 5: five laps at $\eta = 0.8$

A pair with the same $\tilde s$ in both sweeps moves a pulse by $4\tilde s/(1 - \tilde s^2)$ cells a
step, which tells how far ahead it ends. We allow one cell, for what the seam does.
*/
static const struct flow wind = {.velocity = 1};

static struct profile lapped(const char *name, symfd_boundary ring)
{
    return evolved(name, plateau(-10, 10, 800, 0), (struct flow){0, 1, ring}, 100, 5000);
}

static void ends_at(const char *name, double cells_a_step)
{
    const struct profile p = lapped(name, SYMFD_PERIODIC);
    const double lead = 5000 * (cells_a_step - 0.8) * p.dx;
    within(moment(&p, 1) - lead, p.dx, "(Fig. 5) (3.40) %s ends with its centroid at %.1f", name,
           lead);
}

static void figure_5(void)
{
    ends_at("a2", 4 * sin(0.2) / pow(cos(0.2), 2));
    ends_at("a2s", 4 * 0.2 / (1 - 0.2 * 0.2));
    ends_at("a2c", 0.8);
    ends_at("rw2", 0.8);

    const struct profile a = lapped("rw1a", SYMFD_PERIODIC), b = lapped("rw1b", SYMFD_PERIODIC);
    const struct profile lw = lapped("lw", SYMFD_PERIODIC),
                         no_seam = lapped("rw1b", SYMFD_SEAMLESS);
    at_least(dip(&a) / dip(&b), 2, "(Fig. 5) rw1a oscillates much more than rw1b");
    within(dip(&b), dip(&lw), "(Fig. 5) rw1b oscillates no more than lw");
    within(moment(&b, 1) - 5 * 0.02, b.dx / 100,
           "(E17) rw1b gains v dt at each crossing of the seam, 0.1 in Figure 5");
    within(moment(&no_seam, 1), b.dx / 100, "(E17) with no seam, rw1b ends where it began");
}

/** ## Figure 6: the convergence of $\langle\langle x\rangle\rangle$ */
static double statistic(struct profile p) /* (3.46) */
{
    for (size_t j = 0; j < p.n; j++)
        p.u[j] = fabs(p.u[j]);
    return moment(&p, 1);
}

static void limit(size_t n, double printed)
{
    const struct profile start = plateau(-10, 10, n, -5);
    within(statistic(evolved("y6", start, wind, 10, 1000)) - printed, 5e-7,
           "(Fig. 6) (3.46) y6 gives %.6f on %zu points, to the last digit", printed, n);
    within(statistic(exactly(start, wind, 10)) - printed, 5e-7,
           "(Fig. 6) (3.46) so does the exact step: what is short of 5 is the grid's error");
}

/**
The exponent between one number of steps and twice as many is not constant, so a fit depends on
where it is made. For each scheme we name a place in the paper's range, 50 to 1000 steps, where the
exponent is within 1/4 of the printed one: half the gap between 3/2 and its neighbours. Y6 exceeds its
printed 7 by more, which is part of erratum E9. With `many` steps, the solution itself shows the nominal order.
*/
struct errors {
    double statistic, solution;
};

static struct errors errors(const char *name, size_t steps)
{
    const struct profile start = plateau(-10, 10, 800, -5), exact = exactly(start, wind, 10);
    const struct profile p = evolved(name, start, wind, 10, steps);
    return (struct errors){fabs(statistic(p) - statistic(exact)), gap(&p, &exact)};
}

static double apparent_exponent(const char *name, size_t steps)
{
    return log2(errors(name, steps).statistic / errors(name, 2 * steps).statistic);
}

static void exponent(const char *name, double printed, size_t steps)
{
    within(apparent_exponent(name, steps) - printed, 0.25,
           "(Fig. 6) (3.46) from %zu to %zu steps, %s shows the exponent %g", steps, 2 * steps,
           name, printed);
}

static void true_order(const char *name, size_t many)
{
    within(log2(errors(name, many).solution / errors(name, 2 * many).solution) - paper_order(name),
           ORDER_SLACK, "(E9) the solution by %s converges at order %d", name, paper_order(name));
}

static void beats_a2c(const char *name, size_t runs)
{
    at_least(errors("a2c", runs * 400).statistic / errors(name, 400).statistic, 2,
             "(Fig. 6) at 400 steps, %s is much better than %zu runs of a2c", name, runs);
}

static void figure_6(void)
{
    limit(800, 4.999438);
    limit(1600, 4.999997);
    exponent("rw1a", 1.5, 500);
    exponent("a2c", 2, 500);
    exponent("fr", 5, 100);
    exponent("s4", 5, 75);
    at_least(apparent_exponent("y6", 50), 7.25,
             "(Fig. 6) (E9) from 50 to 100 steps, y6 shows more than the exponent 7");
    true_order("rw1a", 4000);
    true_order("a2c", 1000);
    true_order("fr", 500);
    true_order("s4", 200);
    true_order("y6", 300);
    beats_a2c("fr", 3);
    beats_a2c("s4", 5);
    beats_a2c("y6", 7);
}

static void claims(void)
{
    figure_4();
    figure_5();
    figure_6();
}

int main(void)
{
    on_both_kernels(claims);
    return done_testing();
}
