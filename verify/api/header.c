/* What symfd.h promises of its enumerations, of schemes and of failures. Its other promises are in
   setters.c, runs.c, clock.c (time), guards.c (stability), tolerance.c, custom.c (the caller's
   rules), errors.c (each status), through.c (earlier times and advice), products.c, queries.c,
   memory.c, guest.c (stacks and forks), traps.c and meddling.c. */
#include "support/measure.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

static void enumerations(void)
{
    /* Each enumeration in the order of its values. A 0 begins the next. */
    static const int values[] = {SYMFD_OK,
                                 SYMFD_INVALID,
                                 SYMFD_NOT_FINITE,
                                 SYMFD_TOO_FEW_POINTS,
                                 SYMFD_TOO_LARGE,
                                 SYMFD_NO_MEMORY,
                                 SYMFD_UNKNOWN_SCHEME,
                                 SYMFD_BAD_BASE,
                                 SYMFD_BAD_WEIGHTS,
                                 SYMFD_WRONG_TERM,
                                 SYMFD_UNSUPPORTED,
                                 SYMFD_UNDEFINED,
                                 SYMFD_UNSTABLE,
                                 SYMFD_NOT_PREPARED,
                                 SYMFD_BLEW_UP,
                                 SYMFD_OUT_OF_REACH,
                                 SYMFD_STOPPED,
                                 SYMFD_PERIODIC,
                                 SYMFD_SEAMLESS,
                                 SYMFD_FIXED,
                                 SYMFD_CLOSED,
                                 SYMFD_OUTFLOW,
                                 SYMFD_FLUX,
                                 SYMFD_ROBIN,
                                 SYMFD_LOW,
                                 SYMFD_HIGH,
                                 SYMFD_CARTESIAN,
                                 SYMFD_CYLINDER,
                                 SYMFD_SPHERE,
                                 SYMFD_KERNEL_AUTO,
                                 SYMFD_KERNEL_PLAIN,
                                 SYMFD_KERNEL_PORTABLE,
                                 SYMFD_KERNEL_AVX2,
                                 SYMFD_KERNEL_AVX512,
                                 0,
                                 SYMFD_DIFFUSION,
                                 SYMFD_ADVECTION};
    const size_t lengths[] = {17, 7, 2, 3, 5, 3},
                 sizes[] = {sizeof(symfd_status),   sizeof(symfd_boundary), sizeof(symfd_side),
                            sizeof(symfd_geometry), sizeof(symfd_kernel),   sizeof(int)};
    bool kept = true;
    for (size_t i = 0, at = 0; i < COUNT(lengths); i++)
        for (size_t k = 0; k < lengths[i]; k++)
            kept = kept && values[at++] == (int)k && sizes[i] == sizeof(int);
    ok(kept, "the enumerations are ints, and keep their values");
}

/* ---- Schemes ---- */

static void saulyev(double r, double eta, void *context, symfd_coefficients *c)
{
    (void)eta, (void)context;
    *c = (symfd_coefficients){1 / (1 + r), r / (1 + r), (1 - r) / (1 + r), r / (1 + r)};
}

static size_t stages_of(const symfd_scheme *scheme)
{
    size_t count = 0;
    symfd_coefficients c;
    while (!symfd_scheme_coefficients(scheme, count, 0, 0, &c))
        count++;
    return symfd_scheme_coefficients(scheme, count, 0, 0, &c) == SYMFD_INVALID ? count : 999;
}

static void described(symfd_scheme *scheme, int order, size_t sweeps, size_t stages)
{
    ok(symfd_scheme_claimed_order(scheme) == order && symfd_scheme_sweeps(scheme) == sweeps &&
           stages_of(scheme) == stages && *symfd_scheme_label(scheme) &&
           *symfd_scheme_equation(scheme) && *symfd_scheme_range(scheme),
       "%s has order %d, %zu sweeps, %zu stages and its descriptions", symfd_scheme_name(scheme),
       order, sweeps, stages);
    symfd_scheme_free(scheme);
}

static double gain_error(const symfd_scheme *scheme, double r, double eta, double complex expected)
{
    double re = NAN, im = NAN;
    must(symfd_scheme_gain(scheme, r, eta, 1.1, &re, &im));
    return cabs(re + I * im - expected);
}

static void schemes(void)
{
    symfd_scheme *const exact = scheme_named("eXact"), *pair = NULL, *s = NULL, *made = NULL;
    bool listed = false;
    for (size_t i = 0; symfd_catalogue_name(i); i++)
        listed = listed || !strcmp(symfd_catalogue_name(i), "exact");
    ok(!listed && !symfd_catalogue_name((size_t)-1), "the catalogue ends, and leaves out exact");
    within(gain_error(exact, 0.3, 0.7, exact_gain(0.3, 0.7, 1.1)), ROUNDING,
           "the gain of exact is the exponential of central differences");
    ok(symfd_scheme_gain(exact, -1000, 0, PI, &(double){0}, &(double){0}) == SYMFD_UNDEFINED,
       "a gain whose real part alone overflows is undefined");
    described(exact, 0, 0, 0);

    must(symfd_scheme_alloc_rule(&pair, saulyev, saulyev, NULL));
    must(symfd_scheme_alloc_rule(&s, NULL, saulyev, NULL));
    ok(symfd_scheme_alloc_expansion(&made, s, 4) == SYMFD_BAD_BASE, "one rule is not symmetric");
    described(s, 1, 1, 1);
    for (int order = 1; order <= 3; order += 2) {
        must(symfd_scheme_alloc_composition(&s, pair, 3, (double[]){0.2, 0.5, 0.3}, order));
        described(s, order, 6, 6);
    }
    bool right = true;
    for (int order = 0; order <= 18; order++) {
        const size_t n = (size_t)order / 2;
        char name[16];
        snprintf(name, sizeof name, "t%d:d2s", order);
        const symfd_status status = symfd_scheme_alloc_expansion(&s, pair, order);
        right =
            right && (order < 4 || order > 16 || order % 2
                          ? status == SYMFD_INVALID
                          : !status && symfd_scheme_claimed_order(s) == order &&
                                symfd_scheme_sweeps(s) == n * (n + 1) && stages_of(s) == 2 * n &&
                                gain_error(s, 0.9, 0, paper_gain(name, 0.9, 0, 1.1)) <=
                                    round_off(name, 0.9, 0));
        symfd_scheme_free(s);
    }
    ok(right, "of the orders 0 to 18, the even ones from 4 to 16 give (2.42), with each product "
              "that repeats listed once");
    described(pair, 2, 2, 2);
}

/* ---- Failures ---- */

static bool fails_cleanly(void)
{
    symfd_scheme *const base = scheme_named("d2s"), *s[] = {base, base, base, base};
    symfd_solver *const good = solver_for("euler", periodic(5, 3, 0)), *bad = good;
    double u[5] = {1, 2, 4};
    const bool clean =
        symfd_scheme_alloc(&s[0], "d3") && symfd_scheme_alloc_rule(&s[1], NULL, NULL, NULL) &&
        symfd_scheme_alloc_composition(&s[2], base, 1, &(double){2}, 2) &&
        symfd_scheme_alloc_expansion(&s[3], base, 3) &&
        symfd_solver_alloc(&bad, 1, &(size_t){2}, &(double){1}) && !s[0] && !s[1] && !s[2] &&
        !s[3] && !bad && symfd_solver_run(good, u, 1000, 1000) == SYMFD_BLEW_UP;
    symfd_scheme_free(NULL);
    symfd_solver_free(NULL);
    symfd_scheme_free(base);
    symfd_solver_free(good);
    return clean;
}

static void failures(void)
{
    FILE *const trap = tmpfile();
    const int out = dup(STDOUT_FILENO), err = dup(STDERR_FILENO);
    if (!trap || out < 0 || err < 0)
        bail_out("cannot catch the output");
    dup2(fileno(trap), STDOUT_FILENO);
    dup2(fileno(trap), STDERR_FILENO);
    const bool clean = fails_cleanly();
    fflush(NULL);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    ok(clean, "each failed _alloc leaves its handle NULL, and each _free accepts NULL");
    ok(lseek(fileno(trap), 0, SEEK_END) == 0, "those failures, and a blow-up, print nothing");
    fclose(trap);

    symfd_solver *const s = solver_for("ad2c", periodic(5, 1, 0)), *const other = solver_for(
                                                                       "ad2c", periodic(5, 1, 0));
    ok(symfd_solver_set_decay(s, NAN) && symfd_solver_set_capacity(s, -1) &&
           symfd_solver_set_source(other, NAN) && strstr(symfd_solver_message(s), "capacity"),
       "the message is that of this solver's latest failure");
    ok(symfd_solver_set_work_limit(NULL, 1) == SYMFD_INVALID &&
           symfd_solver_set_threads(NULL, 1) == SYMFD_INVALID &&
           symfd_solver_set_monitor(NULL, NULL, NULL) == SYMFD_INVALID &&
           symfd_solver_set_threads(s, 257) == SYMFD_INVALID && !symfd_solver_set_threads(s, 256) &&
           !symfd_solver_set_threads(s, 0) && !symfd_solver_set_kernel(s, SYMFD_KERNEL_AUTO) &&
           symfd_solver_kernel(s) != SYMFD_KERNEL_AUTO,
       "the controls refuse NULL, threads go from 0 to 256, and the kernel in use is not auto");
    symfd_solver_free(s);
    symfd_solver_free(other);
}

int main(void)
{
    enumerations();
    schemes();
    failures();
    return done_testing();
}
