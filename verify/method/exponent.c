/**
# What a scheme says of itself

Its exponent must be that of a stepped spike, and its carry that of the paper's coefficients.
*/
#include "method/method.h"
#include "support/analysis.h"
#include "support/tap.h"

static double complex exponent_of(const symfd_scheme *scheme, double r, double eta, size_t power)
{
    double re = NAN, im = NAN;
    must(symfd_scheme_exponent(scheme, r, eta, power, &re, &im));
    return re + I * im;
}

static double carry_of(const symfd_scheme *scheme, double r, double eta)
{
    double carry = NAN;
    must(symfd_scheme_carry(scheme, r, eta, &carry));
    return carry;
}

static void describes(const char *name)
{
    const double r = paper_takes(name) & SYMFD_DIFFUSION ? 0.2 : 0,
                 eta = paper_takes(name) & SYMFD_ADVECTION ? -0.7 : 0;
    symfd_scheme *const scheme = scheme_named(name);
    const struct series h = measured_exponent(name, r, eta);
    double error = 0;
    for (size_t k = 0; k < POWERS; k++)
        error =
            worse(error, cabs(exponent_of(scheme, r, eta, k) - h.c[k]) * pow(RADIUS, (double)k));
    within(error, round_off(name, r, eta), "(beyond) %s knows its exponent", name);
    within(carry_of(scheme, r, eta) - paper_carry(name, r, eta), ROUNDING,
           "(beyond) and its carry");
    symfd_scheme_free(scheme);
}

static double complex exact_exponent(double complex theta, const void *context)
{
    (void)context;
    return 0.7 * I * csin(theta) + 0.4 * (1 - ccos(theta));
}

/** A caller's two rules go to the sweeps that they are named for. */
static void ahead(double r, double eta, void *context, symfd_coefficients *c)
{
    (void)r, (void)eta, (void)context;
    *c = (symfd_coefficients){1, -0.5, 1.25, 0.25};
}

static void behind(double r, double eta, void *context, symfd_coefficients *c)
{
    (void)r, (void)eta, (void)context;
    *c = (symfd_coefficients){1, 0.125, 0.5, 0.375};
}

static void own(const char *name, int order, double carry)
{
    symfd_scheme *s = NULL;
    must(symfd_scheme_alloc_own(&s, name, ahead, behind, NULL, SYMFD_DIFFUSION));
    ok(symfd_scheme_claimed_order(s) == order && carry_of(s, 1, 0) == carry &&
           symfd_scheme_terms(s) == SYMFD_DIFFUSION && symfd_scheme_kinds(s) == SYMFD_SWEEP,
       "(beyond) %s has the order, the carry and the terms of its rules", name);
    symfd_scheme_free(s);
}

static void broken(double r, double eta, void *which, symfd_coefficients *c)
{
    (void)r, (void)eta;
    const int k = *(const int *)which;
    *c = (symfd_coefficients){1, k == 0 ? NAN : 0, k == 1 ? NAN : 1, k == 2 ? NAN : 0};
}

int main(void)
{
    for (size_t i = 0; paper_name(i); i++)
        describes(paper_name(i));
    describes("y6+t4");

    symfd_scheme *const exact = scheme_named("exact"), *const split = scheme_named("t4+t6");
    const struct series h = taylor(exact_exponent, NULL);
    double error = 0;
    for (size_t k = 0; k < POWERS; k++)
        error =
            worse(error, cabs(exponent_of(exact, 0.2, 0.7, k) - h.c[k]) * pow(RADIUS, (double)k));
    within(error, ROUNDING, "(beyond) exact has the exponent of (4.17)");
    within(symfd_plan_total_weight(split) - (1.0 / 3 + 4.0 / 3 + 1.0 / 24 + 16.0 / 15 + 81.0 / 40),
           4 * ROUNDING, "(beyond) the weights of (2.43) and (2.44) add up, for the round-off");
    symfd_scheme_free(exact);
    symfd_scheme_free(split);

    own("own", 2, 0.5);
    own("own-forward", 1, 0.5);
    own("own-backward", 1, 0.375);
    for (int k = 0; k < 3; k++) {
        symfd_scheme *s = NULL;
        double carry = 0;
        must(symfd_scheme_alloc_rule(&s, broken, broken, &k));
        ok(symfd_scheme_carry(s, 1, 1, &carry) == SYMFD_UNDEFINED,
           "(beyond) a rule with one NaN has no carry");
        symfd_scheme_free(s);
    }
    return done_testing();
}
