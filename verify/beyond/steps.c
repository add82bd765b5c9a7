/**
# Every scheme, on every kind of grid

The matrix of one step, measured by stepping each unit vector, is the one that the equations of
`support/problem.c` define: for each pair of ends, with fields, and on two and three axes.
*/
#include "support/measure.h"

static const symfd_boundary walls[] = {SYMFD_FIXED, SYMFD_CLOSED, SYMFD_OUTFLOW};
static double d[MAX_POINTS], v[MAX_POINTS];

/**
The rule (4.10) conserves mass only with one term, and the flux form needs that. So beyond the
paper's grids its schemes are given one term at a time.
*/
static double error_over_bound(const char *name, struct problem p)
{
    const bool exponential_rule =
        paper_term(name, 0).pass[0].formula == paper_term("ad2", 0).pass[0].formula;
    const char *const like[] = {exponential_rule ? "a2" : name, "d2"};
    double ratio = 0;
    for (size_t i = 0; i < (exponential_rule ? 2 : 1); i++) {
        const struct problem q = suited(like[i], p);
        ratio = worse(ratio, distance(measured_step(name, q), dense_step(name, q)) /
                                 step_round_off(name, q));
    }
    return ratio;
}

static double over_the_ends(const char *name, size_t n, const double *d_field,
                            const double *v_field)
{
    struct problem p = seamless(n, 0.23, n % 2 ? 0.31 : -0.31);
    p.d = d_field;
    p.v = v_field;
    double ratio = error_over_bound(name, p);
    for (size_t i = 0; i < 9; i++) {
        p.low[0] = walls[i / 3];
        p.high[0] = walls[i % 3];
        ratio = worse(ratio, error_over_bound(name, p));
    }
    p.low[0] = p.high[0] = SYMFD_PERIODIC;
    p.v = NULL;
    return worse(ratio, error_over_bound(name, p));
}

static void one_axis(const char *name)
{
    within(worse(over_the_ends(name, 3, NULL, NULL), over_the_ends(name, 6, NULL, NULL)), 1,
           "(beyond) %s is its dense step for all 11 pairs of ends, in round-off bounds", name);
    within(worse(over_the_ends(name, 4, d, NULL), over_the_ends(name, 7, d, v)), 1,
           "(beyond) %s is its dense step with variable D and v, in round-off bounds", name);
}

static void two_axes(const char *name)
{
    const struct problem plates[] = {
        {2,
         {3, 4},
         {SYMFD_FIXED, SYMFD_PERIODIC},
         {SYMFD_OUTFLOW, SYMFD_PERIODIC},
         {0.23, 0.11},
         {0.31, -0.17}},
        {2,
         {4, 3},
         {SYMFD_SEAMLESS, SYMFD_CLOSED},
         {SYMFD_SEAMLESS, SYMFD_FIXED},
         {0.11, 0.23},
         {-0.17, 0.31},
         d},
        {2,
         {4, 3},
         {SYMFD_PERIODIC, SYMFD_OUTFLOW},
         {SYMFD_PERIODIC, SYMFD_CLOSED},
         {0.23, 0.11},
         {0.31, 0},
         d},
        {2,
         {4, 5},
         {SYMFD_FIXED, SYMFD_FIXED},
         {SYMFD_FIXED, SYMFD_FIXED},
         {0.11, 0.23},
         {0.17, 0.31}},
    };
    double ratio = 0;
    for (size_t i = 0; i < COUNT(plates); i++)
        ratio = worse(ratio, error_over_bound(name, plates[i]));
    within(ratio, 1, "(beyond) %s is its dense step on two axes, in round-off bounds", name);
}

static void three_axes(const char *name)
{
    const struct problem block = {3,
                                  {3, 4, 3},
                                  {SYMFD_OUTFLOW, SYMFD_SEAMLESS, SYMFD_CLOSED},
                                  {SYMFD_FIXED, SYMFD_SEAMLESS, SYMFD_OUTFLOW},
                                  {0.23, 0.11, 0.19},
                                  {0.31, -0.17, 0.13},
                                  d};
    within(error_over_bound(name, block), 1,
           "(beyond) %s is its dense step on three axes, in round-off bounds", name);
}

static void check(const char *name)
{
    one_axis(name);
    two_axes(name);
    three_axes(name);
}

static void claims(void)
{
    const char *const compound[] = {"fr:a2", "s4:cn",    "t4:strang", "t6:rw2",
                                    "y6+t6", "t4+d2avg", "lw+x2"};
    for (size_t i = 0; symfd_catalogue_name(i); i++)
        check(symfd_catalogue_name(i));
    for (size_t i = 0; i < COUNT(compound); i++)
        check(compound[i]);
}

int main(void)
{
    noise(1, 0.2, 1.2, MAX_POINTS, d);
    noise(2, -0.5, 1.2, MAX_POINTS, v);
    on_both_kernels(claims);
    return done_testing();
}
