/* The library in a program that traps floating-point exceptions. */
#define _GNU_SOURCE /* for feenableexcept */
#include "api/guest.h"

#include <fenv.h>

enum { TRAPPED = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW };

static const char *first_raised; /* the first call that raised one */

static void watch(const char *call)
{
    if (fetestexcept(TRAPPED) && !first_raised)
        first_raised = call;
}

#define WATCH(call) ((void)(call), watch(#call))

static void use_scheme(const char *name)
{
    symfd_scheme *scheme = NULL, *made = NULL;
    symfd_coefficients c;
    double re = 0, im = 0;
    WATCH(symfd_scheme_alloc(&scheme, name));
    const double r = symfd_scheme_terms(scheme) & SYMFD_DIFFUSION ? 0.2 : 0,
                 eta = symfd_scheme_terms(scheme) & SYMFD_ADVECTION ? 0.3 : 0;
    for (int i = 0; i < 8; i++) {
        WATCH(symfd_scheme_gain(scheme, i & 1 ? r : 0, i & 2 ? eta : 0, i & 4 ? 1 : 0, &re, &im));
        WATCH(symfd_scheme_coefficients(scheme, 0, i & 1 ? r : 0, i & 2 ? eta : 0, &c));
    }
    WATCH(symfd_scheme_alloc_expansion(&made, scheme, 4));
    symfd_scheme_free(made);
    WATCH(symfd_scheme_alloc_composition(&made, scheme, 2, (double[]){0.5, 0.5}, 2));
    symfd_scheme_free(made);
    symfd_scheme_free(scheme);
}

enum terms { NOTHING, DIFFUSION, ADVECTION, FIELDS, EVERYTHING };

static void set_terms(symfd_solver *s, enum terms terms)
{
    static const double insulated[40] = {1, 1, 0, 0, 1, 1};
    WATCH(symfd_solver_set_diffusivity(s, terms == DIFFUSION || terms == EVERYTHING));
    WATCH(symfd_solver_set_velocity(s, 0, terms >= ADVECTION ? 0.5 : 0));
    if (terms == FIELDS) {
        WATCH(symfd_solver_set_diffusivity_field(s, insulated));
        WATCH(symfd_solver_set_velocity_field(s, 0, field));
        WATCH(symfd_solver_set_upwind(s, 1));
    }
    if (terms == EVERYTHING) {
        WATCH(symfd_solver_set_geometry(s, SYMFD_CYLINDER, 1));
        WATCH(symfd_solver_set_capacity_field(s, field));
        WATCH(symfd_solver_set_decay(s, 0.1));
        WATCH(symfd_solver_set_source_field(s, field));
        WATCH(symfd_solver_set_wall_transfer(s, 0, SYMFD_LOW, 2));
        WATCH(symfd_solver_set_wall_value(s, 0, SYMFD_HIGH, 1));
        WATCH(symfd_solver_set_wall_function(s, 0, SYMFD_LOW, ramp, NULL));
    }
}

/* Some of these are refused, which must raise nothing either. */
static void use_solver(const char *scheme, symfd_boundary ends, enum terms terms, bool zero)
{
    double guess = 0;
    symfd_solver *const s = make((struct shape){1, {8}}, ends, scheme);
    watch("making the solver");
    set_terms(s, terms);
    if (zero)
        memset(u, 0, 8 * sizeof *u);
    WATCH(symfd_solver_r(s, 0));
    WATCH(symfd_solver_check(s, u));
    WATCH(symfd_solver_prepare(s, 0.1, 2));
    WATCH(symfd_solver_check(s, u));
    WATCH(symfd_solver_start(s, u));
    WATCH(symfd_solver_guess_error(s, u, &guess));
    WATCH(symfd_solver_step(s, u, 2));
    WATCH(symfd_solver_check(s, u));
    WATCH(symfd_solver_run(s, u, 0.1, 1));
    WATCH(symfd_solver_solve(s, u, zero ? 0 : 0.1, 1e-2, NULL, NULL));
    WATCH(symfd_solver_check(s, u));
    WATCH(symfd_solver_eta(s, 0));
    WATCH(symfd_solver_spacing(s, 0));
    symfd_solver_free(s);
}

static void exceptions(void)
{
    for (size_t j = 0; j < COUNT(kinds); j++) {
        first_raised = NULL;
        feclearexcept(TRAPPED);
        for (symfd_boundary ends = SYMFD_PERIODIC; ends <= SYMFD_ROBIN; ends++)
            for (enum terms terms = NOTHING; terms <= EVERYTHING; terms++) {
                use_solver(kinds[j], ends, terms, false);
                use_solver(kinds[j], ends, terms, true);
            }
        ok(!first_raised, "with %s, a floating-point exception is raised by %s", kinds[j],
           first_raised ? first_raised : "no call");
    }
    first_raised = NULL;
    feclearexcept(TRAPPED);
    for (size_t i = 0; symfd_catalogue_name(i); i++)
        use_scheme(symfd_catalogue_name(i));
    ok(!first_raised, "over the catalogue, one is raised by %s",
       first_raised ? first_raised : "no call");

    symfd_solver *const s = make(small[0], SYMFD_FIXED, "ad2c");
    feraiseexcept(FE_DIVBYZERO);
    symfd_solver_solve(s, u, 1, 1e-2, NULL, NULL);
    ok(fetestexcept(TRAPPED) == FE_DIVBYZERO, "solve leaves the caller's own flag raised");
    symfd_solver_free(s);
}

#if defined _OPENMP && defined __GLIBC__
/* Whether both of the host's threads have just these traps. */
static bool threads_have(int traps)
{
    bool all = true;
#pragma omp parallel num_threads(2) reduction(&& : all)
    all = fegetexcept() == traps;
    return all;
}

/* One for each parallel region. The host traps even a rounding, so any work would set it off. */
static const struct trial {
    const char *name, *scheme;
    struct shape shape;
    double time;
} trials[] = {{"a sweep of one line", "ad2c", {1, {LARGE}}, 1},
              {"a sweep of many lines", "ad2c", {3, {48, 48, 48}}, 1},
              {"the series", "exact", {2, {512, 256}}, 1},
              {"multigrid", "exact", {2, {512, 256}}, INFINITY}};
static bool host_starts_threads;

static bool keeps_traps(void *argument)
{
    const struct trial *const t = argument;
    symfd_solver *const s = make(t->shape, SYMFD_FIXED, t->scheme);
    symfd_solver_set_threads(s, 2);
#pragma omp parallel num_threads(2) if (host_starts_threads)
    feenableexcept(TRAPPED | FE_INEXACT);
    feenableexcept(TRAPPED | FE_INEXACT); /* LLVM's OpenMP undoes that of the first thread */
    const symfd_status status = isinf(t->time) ? symfd_solver_solve_steady(s, u, 1e-3, NULL)
                                               : symfd_solver_run(s, u, t->time, 1);
    return status == SYMFD_OK && threads_have(TRAPPED | FE_INEXACT);
}

static void traps_in_threads(void)
{
    if (feenableexcept(FE_DIVBYZERO) < 0 || fedisableexcept(FE_DIVBYZERO) <= 0) {
        ok(true, "traps in threads # SKIP this processor has none");
        return;
    }
    for (size_t k = 0; k < 2 * COUNT(trials); k++) {
        struct trial t = trials[k / 2];
        host_starts_threads = k % 2;
        ok(holds_in_child(keeps_traps, &t),
           "in threads that %s starts, %s sets off no trap, and leaves the host's on",
           host_starts_threads ? "the host" : "symfd", t.name);
    }
}
#else
static void traps_in_threads(void)
{
    ok(true, "traps in threads # SKIP this needs OpenMP and feenableexcept");
}
#endif

int main(void)
{
    traps_in_threads(); /* first: once this process has woken threads, a child would use none */
    exceptions();
    return done_testing();
}
