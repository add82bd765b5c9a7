/* The library in another program: a small stack, a fork, a meddling monitor and floating-point
   traps. */
#define _GNU_SOURCE /* for feenableexcept */
#include "support/tap.h"
#include "symfd.h"

#include <fenv.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { LARGE = 1 << 17 }; /* points: enough for threads, and for the monitor to hear */
enum { PATIENCE = 120 };  /* seconds, after which a child counts as hung */

static double u[LARGE], field[LARGE];

struct shape {
    size_t axes, points[SYMFD_MAX_AXES];
};

static const struct shape small[] = {{1, {40}}, {2, {5, 4}}, {3, {3, 3, 3}}},
                          large[] = {{1, {LARGE}}, {2, {4096, 16}}, {3, {32, 32, 64}}};

/* Diffusion with D = dx = 1, and a rough u. */
static symfd_solver *make(struct shape shape, symfd_boundary ends, const char *scheme)
{
    double lengths[SYMFD_MAX_AXES] = {0};
    size_t size = 1;
    for (size_t a = 0; a < shape.axes; a++) {
        lengths[a] = (double)shape.points[a] - (ends >= SYMFD_FIXED);
        size *= shape.points[a];
    }
    for (size_t i = 0; i < size; i++)
        u[i] = field[i] = 1 + (double)(i % 7) / 8;
    symfd_solver *s = NULL;
    if (symfd_solver_alloc(&s, shape.axes, shape.points, lengths) ||
        symfd_solver_set_scheme_name(s, scheme) || symfd_solver_set_diffusivity(s, 1))
        bail_out("cannot make a solver for %s", scheme);
    for (size_t a = 0; a < shape.axes; a++)
        symfd_solver_set_boundary(s, a, ends, ends);
    return s;
}

static int ramp(void *context, double time, double *values)
{
    (void)context;
    values[0] = time / (1 + fabs(time));
    return 0;
}

/* A crash or a hang in the child is a failure here. */
static bool holds_in_child(bool (*claim)(void *), void *argument)
{
    const pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE);
        _exit(!claim(argument));
    }
    int status = 1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

/* ---- A small stack ---- */

static const char *const kinds[] = {"ad2c", "d1as", "euler", "cn", "fr", "t4", "x2", "exact"};

static bool runs(struct shape shape, symfd_kernel kernel, symfd_boundary ends, bool varies,
                 const char *scheme)
{
    symfd_solver *const s = make(shape, ends, scheme);
    symfd_solver_set_threads(s, 2);
    if (varies)
        symfd_solver_set_diffusivity_field(s, field);
    const bool lacking = symfd_solver_set_kernel(s, kernel) == SYMFD_UNSUPPORTED;
    const bool ran = lacking || symfd_solver_run(s, u, 1e-3, 1) == SYMFD_OK;
    symfd_solver_free(s);
    return ran;
}

static void *run_everything(void *result)
{
    bool all = true;
    for (symfd_kernel k = SYMFD_KERNEL_PLAIN; k <= SYMFD_KERNEL_AVX512; k++)
        for (size_t i = 0; i < COUNT(small); i++)
            for (symfd_boundary ends = SYMFD_PERIODIC; ends <= SYMFD_FIXED; ends++) {
                for (size_t j = 0; j < 2 * COUNT(kinds); j++)
                    all = all && runs(small[i], k, ends, j % 2, kinds[j / 2]);
                if (k != SYMFD_KERNEL_PLAIN) /* which has no threads */
                    all = all && runs(large[i], k, ends, ends == SYMFD_FIXED,
                                      ends == SYMFD_SEAMLESS ? "cn" : "ad2c");
            }
    for (size_t j = 0; j < COUNT(kinds); j++) {
        symfd_solver *const s = make(small[0], SYMFD_FIXED, kinds[j]);
        symfd_solver_set_wall_function(s, 0, SYMFD_LOW, ramp, NULL);
        all = all && symfd_solver_solve(s, u, 1, 1e-2, NULL, NULL) == SYMFD_OK;
        symfd_solver_free(s);
    }
    *(bool *)result = all;
    return NULL;
}

/* The guard is wide, so that a large frame cannot leap over it. */
static bool runs_on_small_stack(void *unused)
{
    (void)unused;
    bool all = false;
    pthread_t thread;
    pthread_attr_t attributes;
    return !pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, 128 << 10) &&
           !pthread_attr_setguardsize(&attributes, 4 << 20) &&
           !pthread_create(&thread, &attributes, run_everything, &all) &&
           !pthread_join(thread, NULL) && all;
}

/* ---- A fork ---- */

static double parents[LARGE];

static symfd_solver *make_threaded(void)
{
    return make(large[1], SYMFD_CLOSED, "ad2c");
}

static bool run_threaded(symfd_solver *s)
{
    memcpy(u, field, sizeof u);
    return !symfd_solver_set_threads(s, 2) && !symfd_solver_run(s, u, 1, 1);
}

static bool repeats_parent(void *old)
{
    bool same = run_threaded(old ? old : make_threaded());
    for (size_t i = 0; i < LARGE; i++)
        same = same && u[i] == parents[i];
    return same;
}

static void forks(void)
{
    symfd_solver *const s = make_threaded();
    if (!run_threaded(s))
        bail_out("%s", symfd_solver_message(s));
    memcpy(parents, u, sizeof u);
    ok(holds_in_child(repeats_parent, s), "after a threaded run, a child repeats it to the bit");
    ok(holds_in_child(repeats_parent, NULL), "also with a solver of its own");
    ok(repeats_parent(s), "and so does the parent");
    symfd_solver_free(s);
}

/* ---- Setters, called by the monitor ---- */

/* From WALL_VALUE on, they need no new preparation. */
enum setter { SCHEME, BOUNDARY, CONSTANT, FIELD, WALL_FUNCTION, KERNEL, WALL_VALUE, CONTROLS };
static const char *const setters[] = {"the scheme",     "a boundary",        "a constant",
                                      "a field",        "a function",        "the kernel",
                                      "a wall's value", "threads and limits"};

enum call { RUN, RUN_AND_PREPARE, SOLVE, EXACT_SOLVE, EXACT_STEP };
static const char *const calls[] = {"run", "run, and prepares again", "solve", "an exact solve",
                                    "an exact step"};

enum { STEPS = 2000 };

struct meddler {
    symfd_solver *solver;
    enum setter setter;
    enum call call;
    int heard;
    symfd_status status;
};

static symfd_status set(symfd_solver *s, enum setter setter)
{
    switch (setter) {
    case SCHEME:
        return symfd_solver_set_scheme_name(s, "d2s");
    case BOUNDARY:
        return symfd_solver_set_boundary(s, 0, SYMFD_CLOSED, SYMFD_CLOSED);
    case CONSTANT:
        return symfd_solver_set_diffusivity(s, 2);
    case FIELD:
        return symfd_solver_set_decay_field(s, field);
    case WALL_FUNCTION:
        return symfd_solver_set_wall_function(s, 0, SYMFD_LOW, ramp, NULL);
    case KERNEL:
        return symfd_solver_set_kernel(s, SYMFD_KERNEL_AUTO);
    case WALL_VALUE:
        return symfd_solver_set_wall_value(s, 0, SYMFD_LOW, 1);
    default:
        return symfd_solver_set_threads(s, 1) || symfd_solver_set_sample_spacing(s, 1) ||
                       symfd_solver_set_work_limit(s, 1e12) ||
                       symfd_solver_set_monitor(s, NULL, NULL)
                   ? SYMFD_INVALID
                   : SYMFD_OK;
    }
}

static int meddle(void *context, size_t done, size_t steps, double expected)
{
    (void)done, (void)steps, (void)expected;
    struct meddler *const m = context;
    if (m->heard++ == 0) {
        m->status = set(m->solver, m->setter);
        if (!m->status && m->call == RUN_AND_PREPARE)
            m->status = symfd_solver_prepare(m->solver, 1, STEPS);
    }
    return 0;
}

/* Each call is just long enough for the monitor to hear before its end. It must then finish, or say
   that it has not. The decay and the wall's field give the setters something to free. */
static void meddling(enum setter setter, enum call call)
{
    symfd_solver *const s = make((struct shape){1, {call >= EXACT_SOLVE ? LARGE : 800}},
                                 SYMFD_FIXED, call >= EXACT_SOLVE ? "exact" : "ad2c");
    struct meddler m = {s, setter, call};
    symfd_solver_set_decay(s, 1e-9);
    symfd_solver_set_wall_field(s, 0, SYMFD_LOW, field);
    symfd_solver_set_monitor(s, meddle, &m);
    const double time = call >= EXACT_SOLVE ? 2e6 : STEPS;
    symfd_status status = SYMFD_OK;
    if (call == EXACT_STEP)
        status = symfd_solver_prepare(s, time, 1) ? SYMFD_INVALID : symfd_solver_step(s, u, 1);
    else if (call == EXACT_SOLVE)
        status = symfd_solver_solve(s, u, 2 * time, 1e-10, NULL, NULL);
    else if (call == SOLVE)
        status = symfd_solver_solve(s, u, time, 0.5, NULL, NULL);
    else
        status = symfd_solver_run(s, u, time, STEPS);
    const bool finishes = setter >= WALL_VALUE || call == RUN_AND_PREPARE;
    const double now = symfd_solver_time(s);
    ok(m.heard && !m.status &&
           (finishes ? status == SYMFD_OK && now >= time
                     : status == SYMFD_NOT_PREPARED && now < time &&
                           strstr(symfd_solver_message(s), "monitor")),
       "the monitor sets %s during %s: %s", setters[setter], calls[call],
       finishes ? "it finishes" : "it says why it stopped");
    symfd_solver_free(s);
}

/* ---- Floating-point exceptions ---- */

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

/* ---- What the caller is told ---- */

static void not_a_number(double r, double eta, void *context, symfd_coefficients *c)
{
    (void)r, (void)eta, (void)context;
    *c = (symfd_coefficients){NAN, NAN, NAN, NAN};
}

static void reports(void)
{
    symfd_solver *const s = make(small[0], SYMFD_PERIODIC, "ad2c");
    symfd_solver_run(s, u, 0.5, 2);
    symfd_solver_set_diffusivity(s, 3);
    within(symfd_solver_r(s, 0) - 0.75, 0, "r follows a setter");
    symfd_solver_set_velocity(s, 0, 2);
    within(symfd_solver_eta(s, 0) - 0.5, 0, "and so does eta");

    symfd_scheme *rule = NULL;
    symfd_scheme_alloc_rule(&rule, not_a_number, not_a_number, NULL);
    symfd_solver_set_scheme(s, rule);
    const symfd_status status = symfd_solver_solve(s, u, 1, 1e-3, NULL, NULL);
    ok(status == SYMFD_UNDEFINED && !strstr(symfd_solver_message(s), "work limit"),
       "solve blames a rule that gives NaN: %s", symfd_solver_message(s));
    symfd_scheme_free(rule);
    symfd_solver_free(s);
}

int main(int argc, char **argv)
{
    /* OpenMP reads its settings as the program is loaded. */
    if (argc == 1) {
        char again[] = "again";
        setenv("OMP_STACKSIZE", "128K", 1);
        setenv("OMP_WAIT_POLICY", "passive", 1);
        execv(argv[0], (char *[]){argv[0], again, NULL});
        bail_out("cannot run %s again", argv[0]);
    }
    /* These come first: once this process has woken threads, a child would use none. */
    traps_in_threads();
    ok(holds_in_child(runs_on_small_stack, NULL),
       "every kernel and kind of scheme runs on stacks of 128 KB, also with threads");
    forks();
    for (enum call call = RUN; call <= EXACT_STEP; call++)
        for (enum setter setter = SCHEME; setter <= CONTROLS; setter++)
            if (call != EXACT_SOLVE || setter == FIELD) /* it shares its series with the step */
                meddling(setter, call);
    exceptions();
    reports();
    return done_testing();
}
