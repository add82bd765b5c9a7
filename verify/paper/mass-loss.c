/**
# Where the mass goes

With advection, a sweep keeps a mass in which $u_1$ has its own weight. Diffusion keeps the plain
mass. Neither keeps the other's, so together they lose a little at each crossing of the seam.
*/
#include "support/profile.h"

/**
## The mechanism

RW1A leaves alone a constant that is raised at the seam by $k = \sqrt{1 + \eta}$. Diffusion then
flattens the seam, and the modified mass falls. For RW1B, $k = \sqrt{1 - \eta}$, and the same
follows.
*/
static void mechanism(const char *tag, const char *advection, const char *split, double k)
{
    enum { N = 9 };
    double before[N], u[N];
    for (size_t j = 0; j < N; j++)
        u[j] = before[j] = j ? 1 : k;
    advance(advection, periodic(N, 0, 0.66), 1, u);
    within(vector_distance(N, u, before), round_off(advection, 0, 0.66),
           "%s %s holds the seam %s than its neighbours", tag, advection,
           k > 1 ? "higher" : "lower");

    advance(split, periodic(N, 0.3, 0.66), 1, u);
    const double change = sum_of(N, u) + (k - 1) * u[0] - (sum_of(N, before) + (k - 1) * before[0]);
    within(change - (k - 1) * (u[0] - before[0]), N * round_off(split, 0.3, 0.66),
           "%s %s changes the modified mass as printed", tag, split);
    at_least(-change, 0.01, "%s that change is a loss", tag);
}

static void fixed_ends(void)
{
    struct profile p = gaussian(-10, 10, 400, 0);
    const double before = mass(&p);
    advance("rw1a+d2s", segment(p.n, SYMFD_FIXED, SYMFD_FIXED, 0.3, 0.66), 20, p.u);
    within(mass(&p) / before - 1, 20 * round_off("rw1a+d2s", 0.3, 0.66),
           "(4.6) between distant ends that are fixed at 0, rw1a+d2s loses nothing");
}

/** ## The condition (4.12) */
static double defect(const char *name, double r, double eta)
{
    const symfd_coefficients c = measured_coefficients(name, r, eta);
    return c.beta + c.gamma + c.lambda - 1;
}

static void condition(void)
{
    within(worse(fabs(defect("ad1a", 1.3, 0)), fabs(defect("ad1a", 0, 0.66))), ROUNDING,
           "(4.12) the exponential (4.10) conserves mass with one term");
    at_least(-defect("ad1a", 1.3, 0.66), 0.01,
             "(4.12) with both terms it is out by more than 1%% a sweep, at the step of Figure 8");
    within(worse(fabs(defect("rw1a", 1.3, 0.66)),
                 worse(fabs(defect("rw1b", 1.3, 0.66)), fabs(defect("ad2c", 1.3, 0.66)))),
           ROUNDING, "(4.12) rw1a, rw1b and ad2c conserve mass with both terms");
}

/**
## Figures 7 and 8

The pulse starts in the middle of a ring of length 10, and goes round in 10 units of time. We take
$\Delta t = 1/30$, so that a lap is a whole number of steps.
*/
static struct profile at_time(const char *name, double diffusivity, double t)
{
    return evolved(name, gaussian(0, 10, 200, 5), (struct flow){diffusivity, 1}, t,
                   (size_t)(30 * t));
}

static double loss(const char *name, double diffusivity, double t)
{
    const struct profile start = gaussian(0, 10, 200, 5), p = at_time(name, diffusivity, t);
    return 1 - mass(&p) / mass(&start);
}

static void comes_back(const char *name)
{
    const double on_the_seam = fabs(loss(name, 0.005, 35));
    within(loss(name, 0.005, 40) / on_the_seam, 1e-3,
           "(Fig. 7) (4.22) %s regains its mass after each lap, to a thousandth of the error on "
           "the seam",
           name);
}

static double accumulates(const char *name)
{
    const double one = loss(name, 0.005, 10), four = loss(name, 0.005, 40);
    within(four / fabs(one) - 4, 0.1, "(Fig. 7) %s loses %.2g%% a lap, so four times that in four",
           name, 100 * one);
    return four;
}

static void figure_7(void)
{
    comes_back("rw1a");
    comes_back("rw1b");
    const double rw2 = accumulates("rw2"), ad2c = accumulates("ad2c"), fr = accumulates("fr");
    const double split = accumulates("a/d"), t4 = accumulates("t4");
    at_least(least(rw2, ad2c) / worse(split, t4), 10,
             "(Fig. 7) a/d and t4 lose less than a tenth of what rw2 and ad2c do");
    within(log10(fr / ad2c), 0.5,
           "(Fig. 7) fr is stable, and its loss has the order of magnitude of ad2c's");
}

/**
The profiles that are said to agree differ by more than the 2 % of the peak that a plot would hide:
erratum E19. What holds is that they are closer than AD2C is after the seam.
*/
static void figure_8(void)
{
    struct profile rw1a = at_time("rw1a", 0.1, 2), ad2c = at_time("ad2c", 0.1, 2),
                   split = at_time("a/d", 0.1, 2);
    const double before = worse(gap(&rw1a, &split), gap(&ad2c, &split)) / peak(&split);
    rw1a = at_time("rw1a", 0.1, 10), ad2c = at_time("ad2c", 0.1, 10),
    split = at_time("a/d", 0.1, 10);
    const double after = gap(&rw1a, &split) / peak(&split),
                 deficit = 1 - peak(&ad2c) / peak(&split);
    at_least(before, 0.02,
             "(E19) before the seam, the profiles differ by more than 2 %% of the peak");
    at_least(after, 0.02, "(E19) and so do rw1a and a/d after it");
    within(worse(before, after), deficit,
           "(Fig. 8) (E19) both gaps are less than ad2c's deficit after the seam");
    at_least(deficit, 0.05, "(Fig. 8) after it, the peak of ad2c is noticeably lower");
    at_least(loss("ad2c", 0.1, 10), 0.05,
             "(Fig. 8) ad2c has lost more than a twentieth of its mass");
}

static void claims(void)
{
    mechanism("(4.6)", "rw1a", "rw1a+d2s", sqrt(1 + 0.66));
    mechanism("(4.7)", "rw1b", "rw1b+d2s", sqrt(1 - 0.66));
    fixed_ends();
    condition();
    figure_7();
    figure_8();
}

int main(void)
{
    on_both_kernels(claims);
    return done_testing();
}
