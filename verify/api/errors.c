/* Every error that the library can return, provoked through its header. */
#include "support/measure.h"

#include <math.h>
#include <stdint.h>
#include <string.h>

enum { N = 8 };

static symfd_solver *solver;

static void fresh(const char *name, symfd_boundary kind, double r, double eta)
{
    symfd_solver_free(solver);
    const double length = kind <= SYMFD_SEAMLESS ? N : N - 1;
    if (symfd_solver_alloc(&solver, 1, &(size_t){N}, &length) ||
        symfd_solver_set_scheme_name(solver, name) ||
        symfd_solver_set_boundary(solver, 0, kind, kind) ||
        symfd_solver_set_diffusivity(solver, r) || symfd_solver_set_velocity(solver, 0, eta))
        bail_out("%s: %s", name, symfd_solver_message(solver));
}

#define GIVES(call, status) ok((call) == (status), "%s gives %s", #call, #status)

static symfd_status named(const char *name)
{
    symfd_scheme *scheme = NULL;
    const symfd_status status = symfd_scheme_alloc(&scheme, name);
    const bool consistent = !status == !!scheme;
    symfd_scheme_free(scheme);
    return consistent ? status : SYMFD_STOPPED;
}

static void names(void)
{
    static const char *const unknown[] = {"",    "d3",  "t5",       "t18",   "x9",
                                          "fr:", ":a2", "d2s:a2",   "x2:cn", "fr:t4:a2",
                                          "a2+", "+d2", "a2+d2+d2", " d2s"};
    for (size_t i = 0; i < COUNT(unknown); i++)
        ok(named(unknown[i]) == SYMFD_UNKNOWN_SCHEME, "'%s' is no scheme", unknown[i]);
    char endless[4096] = "";
    memset(endless, 'a', sizeof endless - 1);
    GIVES(named(endless), SYMFD_UNKNOWN_SCHEME);
    GIVES(named("FR:A2c+T4:d2S"), SYMFD_OK);
    GIVES(named("fr:d1a"), SYMFD_BAD_BASE);
    GIVES(named("t4:d2avg"), SYMFD_BAD_BASE);
    GIVES(named("t4:a/d"), SYMFD_BAD_BASE);
    GIVES(named("t4:fr"), SYMFD_BAD_BASE);
    GIVES(named("d2s+a2c"), SYMFD_WRONG_TERM);
    GIVES(named("y6+t6:a2"), SYMFD_WRONG_TERM);
    GIVES(named(NULL), SYMFD_INVALID);
}

static void schemes(void)
{
    symfd_scheme *const base = scheme_named("a2c"), *const lopsided = scheme_named("rw1b"),
                        *s = NULL;
    double re = 0, im = 0;
    GIVES(symfd_scheme_alloc_rule(&s, NULL, NULL, NULL), SYMFD_INVALID);
    GIVES(symfd_scheme_alloc_composition(&s, base, 1, &(double){0.9}, 2), SYMFD_BAD_WEIGHTS);
    GIVES(symfd_scheme_alloc_composition(&s, base, 0, &(double){1}, 2), SYMFD_BAD_WEIGHTS);
    GIVES(symfd_scheme_alloc_composition(&s, base, 1, &(double){NAN}, 2), SYMFD_NOT_FINITE);
    GIVES(symfd_scheme_alloc_composition(&s, base, 1, &(double){1}, 0), SYMFD_INVALID);
    GIVES(symfd_scheme_alloc_composition(&s, base, SIZE_MAX, &(double){1}, 2), SYMFD_TOO_LARGE);
    GIVES(symfd_scheme_alloc_composition(&s, lopsided, 1, &(double){1}, 2), SYMFD_BAD_BASE);
    GIVES(symfd_scheme_alloc_expansion(&s, lopsided, 4), SYMFD_BAD_BASE);
    GIVES(symfd_scheme_gain(base, 0.3, 0.6, 1, &re, &im), SYMFD_WRONG_TERM);
    GIVES(symfd_scheme_gain(base, 0, INFINITY, 1, &re, &im), SYMFD_NOT_FINITE);
    GIVES(symfd_scheme_gain(base, 0, 0.6, NAN, &re, &im), SYMFD_NOT_FINITE);
    GIVES(symfd_scheme_gain(lopsided, 0.3, 2, 1, &re, &im), SYMFD_UNDEFINED);
    GIVES(symfd_scheme_gain(base, 0, 0.6, 1, NULL, &im), SYMFD_INVALID);
    symfd_scheme_free(base);
    symfd_scheme_free(lopsided);
}

static symfd_status shaped(size_t axes, size_t points, double length)
{
    symfd_solver *s = NULL;
    const symfd_status status = symfd_solver_alloc(&s, axes, (size_t[]){points, points, points},
                                                   (double[]){length, length, length});
    symfd_solver_free(s);
    return status;
}

static void settings(void)
{
    GIVES(shaped(0, 8, 1), SYMFD_INVALID);
    GIVES(shaped(4, 8, 1), SYMFD_INVALID);
    GIVES(shaped(1, 2, 1), SYMFD_TOO_FEW_POINTS);
    GIVES(shaped(1, 8, -1), SYMFD_INVALID);
    GIVES(shaped(1, 8, NAN), SYMFD_NOT_FINITE);
    GIVES(shaped(1, SIZE_MAX, 1), SYMFD_TOO_LARGE);
    GIVES(shaped(3, (size_t)1 << 22, 1), SYMFD_TOO_LARGE);

    fresh("ad2c", SYMFD_FIXED, 0.3, 0.6);
    FAILS(symfd_solver_set_scheme_name(solver, "d3"), SYMFD_UNKNOWN_SCHEME, "'d3'");
    FAILS(symfd_solver_set_diffusivity(solver, -2), SYMFD_INVALID, "negative");
    FAILS(symfd_solver_set_diffusivity(solver, NAN), SYMFD_NOT_FINITE, "diffusivity");
    FAILS(symfd_solver_set_velocity(solver, 0, INFINITY), SYMFD_NOT_FINITE, "velocity");
    FAILS(symfd_solver_set_velocity(solver, 1, 2), SYMFD_INVALID, "no axis 1");
    const double negative[N] = {1, 2, -3}, broken[N] = {1, NAN};
    FAILS(symfd_solver_set_diffusivity_field(solver, negative), SYMFD_INVALID, "index 2");
    FAILS(symfd_solver_set_velocity_field(solver, 0, broken), SYMFD_NOT_FINITE, "index 1");
    FAILS(symfd_solver_set_diffusivity_field(solver, NULL), SYMFD_INVALID, "missing");
    FAILS(symfd_solver_set_boundary(solver, 0, SYMFD_PERIODIC, SYMFD_FIXED), SYMFD_INVALID,
          "rings");
    FAILS(symfd_solver_set_boundary(solver, 0, 7, 7), SYMFD_INVALID, "unknown");
    FAILS(symfd_solver_set_wall_value(solver, 0, SYMFD_LOW, NAN), SYMFD_NOT_FINITE, "wall value");
    FAILS(symfd_solver_set_wall_value(solver, 0, 2, 1), SYMFD_INVALID, "side");
    FAILS(symfd_solver_set_kernel(solver, 5), SYMFD_INVALID, "range");
    FAILS(symfd_solver_set_threads(solver, -1), SYMFD_INVALID, "threads");
    FAILS(symfd_solver_set_work_limit(solver, NAN), SYMFD_INVALID, "work limit");
    ok(!symfd_solver_prepare(solver, 1, 1) && symfd_solver_r(solver, 0) == 0.3 &&
           symfd_solver_eta(solver, 0) == 0.6 && isnan(symfd_solver_spacing(solver, 1)),
       "the failed calls changed nothing");
    GIVES(symfd_solver_prepare(NULL, 1, 1), SYMFD_INVALID);
    GIVES(symfd_solver_run(NULL, NULL, 1, 1), SYMFD_INVALID);
    GIVES(symfd_solver_set_scheme(solver, NULL), SYMFD_INVALID);
}

static int stop(void *context, size_t done, size_t steps, double expected)
{
    return context && done <= steps && expected >= (double)steps;
}

static void runs(void)
{
    double u[N] = {1, 2, 4, 3, 0.5, 1.5, 7, 2}, bad[N] = {1, 2, 3, NAN};
    fresh("ad2c", SYMFD_CLOSED, 0.3, 0.6);
    FAILS(symfd_solver_set_wall_value(solver, 0, SYMFD_LOW, 1), SYMFD_INVALID, "only a fixed");
    FAILS(symfd_solver_step(solver, u, 1), SYMFD_NOT_PREPARED, "prepare");
    FAILS(symfd_solver_guess_error(solver, u, &(double){0}), SYMFD_NOT_PREPARED, "prepare");
    FAILS(symfd_solver_prepare(solver, NAN, 1), SYMFD_NOT_FINITE, "time step");
    FAILS(symfd_solver_run(solver, u, 1, 0), SYMFD_INVALID, "one step");
    FAILS(symfd_solver_run(solver, bad, 1, 1), SYMFD_NOT_FINITE, "index 3");
    FAILS(symfd_solver_run(solver, NULL, 1, 1), SYMFD_INVALID, "missing");
    FAILS(symfd_solver_solve(solver, u, -1, 1e-6, NULL, NULL), SYMFD_INVALID, "time");
    FAILS(symfd_solver_solve(solver, u, 1, NAN, NULL, NULL), SYMFD_NOT_FINITE, "tolerance");
    FAILS(symfd_solver_check(solver, bad), SYMFD_BLEW_UP, "no longer finite");
    symfd_solver_start(solver, u);
    FAILS(symfd_solver_check(solver, (double[N]){1e9}), SYMFD_BLEW_UP, "mean of |u|");
    symfd_solver_prepare(solver, 1, 1);
    symfd_solver_set_diffusivity(solver, 2);
    FAILS(symfd_solver_step(solver, u, 1), SYMFD_NOT_PREPARED, "after changing");
    FAILS(symfd_solver_run(solver, u, -1, 2), SYMFD_UNSTABLE, "backward");
    symfd_solver_set_monitor(solver, stop, u);
    FAILS(symfd_solver_run(solver, u, 1, 2), SYMFD_STOPPED, "monitor");

    fresh("d2s", SYMFD_PERIODIC, 0.3, 0.6);
    FAILS(symfd_solver_prepare(solver, 1, 1), SYMFD_WRONG_TERM, "takes no velocity");
    fresh("fr:a2", SYMFD_PERIODIC, 0.3, 0.6);
    FAILS(symfd_solver_prepare(solver, 1, 1), SYMFD_WRONG_TERM, "takes no diffusivity");
    fresh("ad2", SYMFD_CLOSED, 0.3, 0.6);
    FAILS(symfd_solver_prepare(solver, 1, 1), SYMFD_UNSUPPORTED, "ad2 does not conserve");
    fresh("ad2c", SYMFD_PERIODIC, 0.3, 0);
    symfd_solver_set_velocity_field(solver, 0, u);
    FAILS(symfd_solver_prepare(solver, 1, 1), SYMFD_UNSUPPORTED, "seamless");
    fresh("x1", SYMFD_CLOSED, 0, -1);
    FAILS(symfd_solver_prepare(solver, 1, 1), SYMFD_UNDEFINED, "pivot");
    fresh("euler", SYMFD_PERIODIC, 3, 0);
    symfd_solver_set_allow_unstable(solver, 1);
    FAILS(symfd_solver_run(solver, u, 1000, 1000), SYMFD_BLEW_UP, "blew up");
    symfd_solver_free(solver);
    symfd_solver_alloc(&solver, 2, (size_t[]){3, 3}, (double[]){1, 1});
    symfd_solver_set_velocity_field(solver, 0, (double[9]){1});
    FAILS(symfd_solver_prepare(solver, 1, 1), SYMFD_UNSUPPORTED, "exact does");
}

static void messages(void)
{
    bool distinct = true;
    for (int a = SYMFD_OK; a <= SYMFD_NO_STEADY_STATE; a++)
        for (int b = a + 1; b <= SYMFD_NO_STEADY_STATE + 1; b++)
            distinct = distinct && strcmp(symfd_status_message((symfd_status)a),
                                          symfd_status_message((symfd_status)b)) != 0;
    ok(distinct, "every status has a message of its own");
    ok(strcmp(symfd_version(), SYMFD_VERSION) == 0, "the library has its header's version");
}

int main(void)
{
    names();
    schemes();
    settings();
    runs();
    messages();
    symfd_solver_free(solver);
    return done_testing();
}
