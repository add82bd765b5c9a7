/**
# Errata

For each row of `doc/errata.md`, the printed form fails and the right one holds. E9, E13 and E17 are
with the figures that they concern, in `advection-figures.c`.
*/
#include "support/analysis.h"
#include "support/profile.h"

enum { N = 7 };

/** ## Misprints */
static void index_of_the_sum(double eta)
{
    const matrix b = generator(periodic(N, 0, eta));
    matrix over_i = zero(N), over_j = zero(N);
    for (size_t j = 0; j < N; j++) {
        over_i = combine(1, over_i, eta / 2, with_block(zero(N), 0, 0, -1, 1, 0));
        over_j = combine(1, over_j, eta / 2, with_block(zero(N), j, 0, -1, 1, 0));
    }
    at_least(distance(over_i, b), eta, "(E1) (3.6) the sum over i is not B");
    within(distance(over_j, b), ROUNDING, "(E1) (3.6) the sum over j is B");
}

static void denominator(double eta)
{
    const double s = measured_coefficients("a2c", 0, eta).beta;
    at_least(2 * s / (1 - s) + 2 * s / (1 - s) - eta, 0.1,
             "(E2) (3.30) the printed s does not solve the equation with 1 - s twice");
    within(2 * s / (1 - s) + 2 * s / (1 + s) - eta, ROUNDING,
           "(E2) (3.30) it solves the one with 1 - s and 1 + s");
}

/** The only $c_1$, $c_2$ and $c_3$ in the paper are the weights of (2.44). */
static const double a1 = -1.17767998417887, a2 = 0.235573213359357, a3 = 0.784513610477560;

static void central_weight(void)
{
    const double printed = 1 - 2 * (1.0 / 24 - 16.0 / 15 + 81.0 / 40),
                 right = 1 - 2 * (a1 + a2 + a3);
    const double cubes = 2 * (pow(a1, 3) + pow(a2, 3) + pow(a3, 3));
    at_least(fabs(pow(printed, 3) + cubes), 1, "(E3) (3.45) a0 from the c's breaks (1.19)");
    within(pow(right, 3) + cubes, 30 * 5e-15,
           "(E3) (3.45) a0 from the a's meets it, to the printed digits");
}

static void corners(double r, double eta)
{
    const symfd_coefficients c = measured_coefficients("ad1a", r, eta);
    const matrix exact = exponential(with_block(zero(N), N - 1, -r, r - eta / 2, r + eta / 2, -r));
    matrix m = with_block(identity(N), N - 1, c.alpha, 0, 0, c.alpha);
    m.a[0][N - 1] = c.lambda, m.a[N - 1][0] = c.beta;
    at_least(distance(m, exact), 0.1,
             "(E4) (4.9) with lambda top right, the last bond is not the exponential");
    within(distance(transpose(m), exact), ROUNDING * (1 + 2 * r + eta / 2),
           "(E4) (4.9) with beta top right, it is");
}

/** The value at the seam, as a share of the peak. We read it to one part in a hundred. */
static double height_at_the_edge(double t)
{
    const struct profile p =
        evolved("t4", gaussian(0, 10, 200, 5), (struct flow){0.005, 1}, t, (size_t)(30 * t));
    return p.u[0] / peak(&p);
}

static void captions(void)
{
    within(height_at_the_edge(35) - 1, 0.01,
           "(E5) (Fig. 7) the peak's fourth time at the edge is t = 35");
    within(height_at_the_edge(30), 0.01, "(E5) (Fig. 7) it has left the edge after t = 25");

    const size_t points = 200;
    symfd_solver *solver = NULL;
    symfd_solver_alloc(&solver, 1, &points, &(double){10});
    symfd_solver_set_diffusivity(solver, 0.1);
    symfd_solver_set_velocity(solver, 0, 1);
    symfd_solver_prepare(solver, 0.033, 1);
    within(symfd_solver_eta(solver, 0) - 0.66, ROUNDING,
           "(3.5) (Fig. 8) dt = 0.033 gives eta = 0.66");
    within(symfd_solver_r(solver, 0) - 1.32, ROUNDING,
           "(E6) (1.3) (Fig. 8) dt = 0.033 gives r = 1.32, not 1.33");
    symfd_solver_prepare(solver, 1.0 / 30, 1);
    within(symfd_solver_r(solver, 0) - 1.33, 0.005, "(E6) (1.3) (Fig. 8) dt = 1/30 gives r = 1.33");
    symfd_solver_free(solver);
}

/** ## Claims that need qualifying */
static void seam(double r)
{
    const double complex g = paper_gain("d1as", r, 0, 2 * PI * 9 / 128);
    const struct problem p = periodic(128, r, 0);
    at_least(mode_error("d1as", p, 9, g, 0), 0.01,
             "(E7) (2.25) a Fourier mode is not an eigenvector on the paper's ring");
    within(mode_error("d1as", p, 9, g, 11) - r / (1 + r) * mode_error("d1as", p, 9, g, 10),
           round_off("d1as", r, 0), "(E7) (2.25) the seam's effect falls by beta at each point");
}

/**
By (2.35) a step has the error $r^3\theta^4/4$, and at fixed $\Delta t$ that goes as
$\Delta x^{-2}$.
*/
static double time_error(const char *name, size_t n, size_t steps)
{
    const struct flow heat = {.diffusivity = 0.5};
    const struct profile start = gaussian(-6, 6, n, 0), p = evolved(name, start, heat, 1, steps),
                         exact = exactly(start, heat, 1);
    return gap(&p, &exact);
}

static void finer_grids(void)
{
    within(log2(time_error("d2s", 480, 200) / time_error("d2s", 240, 200)) - 2, ORDER_SLACK,
           "(E8) (2.35) at fixed dt, the error of d2s grows as 1/dx^2");
    within(log2(time_error("cn", 480, 200) / time_error("cn", 240, 200)), ORDER_SLACK,
           "(E8) (2.37) that of cn does not grow");
    const struct profile start = gaussian(-6, 6, 1600, 0),
                         p = evolved("d2s", start, (struct flow){500}, 1, 10);
    at_least(peak(&p), 0.99,
             "(E8) at r = 9e5, d2s leaves a peak of 1 that should have spread round the ring");
}

static void expansions_are_not_unitary(const char *name)
{
    const double eta[] = {0.4, 0.5};
    double excess[2];
    for (size_t i = 0; i < 2; i++) {
        const struct response spike = response(name, 0, eta[i]);
        excess[i] = cabs(measured_gain(&spike, PI / 2)) - 1;
    }
    within(fitted_exponent(2, eta, excess) - (paper_order(name) + 2), ORDER_SLACK,
           "(E10) %s |g| - 1 of %s goes as eta^%d, not eta^%d", paper_equation(name), name,
           paper_order(name) + 2, paper_order(name) + 3);
}

static void gain_is_not_enough(void)
{
    double largest = 0, stable[200], explodes[200];
    for (int k = 0; k <= 256; k++)
        largest = worse(largest, cabs(paper_gain("fr", 1, 0.66, PI * k / 256)));
    noise(6, -1, 1, COUNT(stable), stable);
    noise(6, -1, 1, COUNT(explodes), explodes);
    advance("fr", periodic(COUNT(stable), 0.5, 0.66), 100, stable);
    advance("fr", periodic(COUNT(explodes), 1, 0.66), 1, explodes);
    const double none[200] = {0};
    within(largest - 1, 6 * ROUNDING, "(E11) fr at r = 1, eta = 0.66 has max |g| = 1");
    at_least(vector_distance(COUNT(none), explodes, none), 1e6,
             "(E11) yet one step multiplies noise by millions");
    within(vector_distance(COUNT(none), stable, none), 1,
           "(E11) at r = 0.5, noise stays below its first size for 100 steps");
}

static void positivity(void)
{
    double u[] = {0, 1, 0, 0};
    advance("d2s", segment(4, SYMFD_FIXED, SYMFD_FIXED, 4, 0), 1, u);
    within(vector_distance(4, u, (double[]){0, 1.0 / 81, -4.0 / 27, 0}), round_off("d2s", 4, 0),
           "(E12) between fixed ends, d2s at r = 4 takes (0, 1, 0, 0) to (0, 1/81, -4/27, 0)");
    struct profile spike = {N, .u[1] = 1};
    advance("d2s", segment(N, SYMFD_FIXED, SYMFD_FIXED, 2, 0), 1, spike.u);
    within(dip(&spike), round_off("d2s", 2, 0), "(E12) at r = 2 it stays positive");
}

static void norm_is_mass(void)
{
    double u[N] = {[3] = 1}, length = 0;
    advance("d1a", periodic(N, 0.7, 0), 1, u);
    for (size_t j = 0; j < N; j++)
        length = hypot(length, u[j]);
    at_least(1 - length, 0.1, "(E14) (2.17) d1a does not keep the 2-norm");
    within(sum_of(N, u) - 1, round_off("d1a", 0.7, 0), "(E14) (2.17) it keeps the sum");
}

/**
The sums of powers do not depend on the order of the weights, but a commutator's coefficient does.
*/
static void sixth_order(void)
{
    symfd_scheme *const s =
        scheme_composed("a2c", 7, (double[]){a1, a2, a3, 1 - 2 * (a1 + a2 + a3), a3, a2, a1});
    within(measured_order_of(s, "y6", periodic(N, 0, 1.3)) - 4, ORDER_SLACK,
           "(E15) (1.20) Yoshida's weights in another order give order 4 on the paper's ring");
    within(measured_order_of(s, "y6", seamless(N, 0, 1.3)) - 6, ORDER_SLACK,
           "(E15) (1.20) with no seam they give order 6");
    symfd_scheme_free(s);
}

static void composed_diffusion(void)
{
    at_least(two_norm(measured_step("d2s", periodic(8, -0.5 * cbrt(2) / (2 - cbrt(2)), 0))), 2,
             "(E16) (2.38) the middle step of fr:d2s amplifies at r = 0.5");
    within(two_norm(measured_step("fr:d2s", periodic(8, 0.5, 0))) - 1, round_off("fr:d2s", 0.5, 0),
           "(E16) (2.38) the whole step is stable");
    within(measured_order("fr:d2s", periodic(8, 0.5, 0)) - 4, ORDER_SLACK,
           "(E16) (2.38) and it has order 4");
}

static void sine_reaches_one(void)
{
    const double complex z = cexp(2 * PI * I * 5 / 32);
    within(mode_error("a1a", periodic(32, 0, PI), 5, -z, 3), ROUNDING,
           "(E18) (3.9) at eta = pi, a1a flips a wave and moves it the wrong way");
    within(two_norm(measured_step("a1a", periodic(32, 0, PI))) - 1, ROUNDING,
           "(E18) (3.9) it is still unitary");
}

static void claims(void)
{
    captions();
    seam(1.7);
    finer_grids();
    expansions_are_not_unitary("t4");
    expansions_are_not_unitary("t6");
    expansions_are_not_unitary("t8");
    gain_is_not_enough();
    positivity();
    norm_is_mass();
    sixth_order();
    composed_diffusion();
    sine_reaches_one();
}

int main(void)
{
    index_of_the_sum(0.6);
    denominator(1.3);
    central_weight();
    corners(0.7, 0.6);
    on_both_kernels(claims);
    return done_testing();
}
