/**
# Data that vary in time

`exact` sees such data only where it samples them, and fits them by polynomials. An error is given
as a share of the tolerance. `api/clock.c` has the short pulses.
*/
#include "exact/box.h"

/** ## Sines, against the dense exponential */
// clang-format off
static const struct equation equations[] = {
    {"a source alone", 1, {3}, .s = FUNCTION},
    {"a source on a ring", 1, {5}, .d = CONSTANT, .s = FUNCTION},
    {"two fixed walls and a steady source", 2, {4, 3}, {SYMFD_FIXED}, {SYMFD_FIXED}, CONSTANT, .s = FIELD, .wall = FUNCTION},
    {"a wall in a flow", 1, {6}, {SYMFD_FIXED}, {SYMFD_OUTFLOW}, .v = CONSTANT, .wall = FUNCTION},
    {"flux walls, a source and growth", 1, {5}, {SYMFD_FLUX}, {SYMFD_FLUX}, CONSTANT, ABSENT, FIELD, CONSTANT, FUNCTION,
     FUNCTION, .growth = true},
};
// clang-format on

/**
## A source and six walls

Central differences are exact for $u = (1 + t)\,q$ with $q = \sum_a (a + 1)(x_a + 1)^2$. With
$D = 1$ that has the source $q - 12(1 + t)$, and the flux $\mp 2(a + 1)(x_a + 1)(1 + t)$ through the
walls of axis $a$.
*/
enum { SIDE = 3, CUBE = SIDE * SIDE * SIDE };

static double bowl(size_t i)
{
    double q = 0;
    for (size_t weight = SYMFD_MAX_AXES; weight > 0; weight--, i /= SIDE)
        q += (double)weight * pow((double)(i % SIDE) / (SIDE - 1) + 1, 2);
    return q;
}

static int heating(void *context, double time, double *values)
{
    (void)context;
    for (size_t i = 0; i < CUBE; i++)
        values[i] = bowl(i) - 12 * (1 + time);
    return 0;
}

static int inflow(void *flux, double time, double *values)
{
    for (size_t i = 0; i < CUBE / SIDE; i++)
        values[i] = *(const double *)flux * (1 + time);
    return 0;
}

static void six_walls(void)
{
    double flux[SYMFD_MAX_AXES][2], u[CUBE], expected[CUBE];
    symfd_solver *const s = box(SIDE, SIDE, SIDE, SYMFD_FLUX, 1);
    must(symfd_solver_set_source_function(s, heating, NULL));
    for (size_t a = 0; a < SYMFD_MAX_AXES; a++)
        for (symfd_side side = SYMFD_LOW; side <= SYMFD_HIGH; side++) {
            flux[a][side] = 2 * (double)(a + 1) * (side ? 2 : -1);
            must(symfd_solver_set_wall_function(s, a, side, inflow, &flux[a][side]));
        }
    for (size_t i = 0; i < CUBE; i++) {
        u[i] = bowl(i);
        expected[i] = 3 * bowl(i);
    }
    within(miss(s, u, 2, 1e-11, CUBE, expected), 1,
           "(beyond) exact meets its tolerance with a source and six walls that vary in time");
}

/**
## An even source

It raises a ring evenly, by its integral, whatever its shape and size and wherever the clock starts.
*/
enum { N = 3 };

static struct source {
    double (*shape)(double time);
    double size, start;
    size_t looks, last_look; /* the one that stops the run, if not 0 */
} source;

static int supply(void *context, double time, double *values)
{
    (void)context;
    for (size_t i = 0; i < N; i++)
        values[i] = source.size * source.shape(time - source.start);
    return ++source.looks == source.last_look;
}

static symfd_solver *supplied(struct source given)
{
    symfd_solver *const s = box(N, 0, 0, SYMFD_SEAMLESS, 0.1);
    source = given;
    must(symfd_solver_set_time(s, source.start));
    must(symfd_solver_set_source_function(s, supply, NULL));
    return s;
}

static double switched_on(double time)
{
    return time > 1.1;
}

static double kinked(double time)
{
    return fabs(time - 1.1);
}

static double septic(double time)
{
    return pow(time / 4, 7);
}

/** Breaks show a pulse that is 1e-7 of the run, whichever way the clock goes. */
static double flash(double time)
{
    return time >= 1 && time < 1 + 0x1p-21 ? 0x1p21 : 0;
}

static void breaks(void)
{
    const double times[] = {9, 3 + 0x1p-21, -1, 3, 3, 2, 6};
    symfd_solver *s = supplied((struct source){flash, 0.8, 2});
    must(symfd_solver_set_breaks(s, COUNT(times), times));
    ok(symfd_solver_set_breaks(s, 1, (double[]){NAN}) == SYMFD_NOT_FINITE &&
           symfd_solver_set_breaks(s, 1, NULL) == SYMFD_INVALID,
       "(beyond) breaks must be given, and finite");
    within(miss(s, (double[N]){0}, 4, 1e-6, N, (double[]){0.8, 0.8, 0.8}), 1,
           "(beyond) exact finds a pulse between two breaks, which may come in any order");

    double u[N] = {0};
    s = supplied((struct source){flash, 0.8, 2});
    must(symfd_solver_set_breaks(s, COUNT(times), times));
    must(symfd_solver_set_diffusivity(s, 0));
    must(symfd_solver_set_time(s, 6));
    must(symfd_solver_run(s, u, -4, 1));
    within(fabs(u[0] + 0.8), 4 * DBL_EPSILON * 0x1p21, /* the rounding of the pulse's ends */
           "(beyond) and so does a step back in time");
    symfd_solver_free(s);
}

static void adds_up(const char *what, double (*shape)(double), double integral)
{
    const struct source sources[] = {{shape, 0.8}, {shape, 3e-270, -2}, {shape, 7e270, 1e4}};
    double share = 0;
    for (const struct source *s = sources; s < sources + COUNT(sources); s++) {
        const double end = s->size * integral;
        share =
            worse(share, miss(supplied(*s), (double[N]){0}, 4, 1e-9, N, (double[]){end, end, end}));
    }
    within(share, 1, "(beyond) exact adds up a source with %s, at any size and clock", what);
}

/**
## A late jump

Both walls of a line of three points go from 0 to 1, a time $s$ before the end of a long run. The middle is then at
$1 - e^{-8Ds}$, so the rounding of that time shows in it.
*/
static bool is_refused(symfd_solver *s, double *u, double time, double tolerance)
{
    const bool refused =
        symfd_solver_solve(s, u, time, tolerance, NULL, NULL) == SYMFD_OUT_OF_REACH;
    symfd_solver_free(s);
    return refused;
}

static int step_up(void *when, double time, double *value)
{
    *value = time >= *(const double *)when;
    return 0;
}

static void late_jump(void)
{
    double share = 0;
    bool refused = true;
    for (int k = 0; k < 9; k++)
        for (int digits = 6; digits <= 12; digits += 6) {
            const double end = 1.1e6 * pow(1.3, k);
            double when = end - 0.1, u[N] = {0};
            symfd_solver *const s = box(N, 0, 0, SYMFD_FIXED, 1);
            must(symfd_solver_set_breaks(s, 1, &when));
            for (symfd_side side = SYMFD_LOW; side <= SYMFD_HIGH; side++)
                must(symfd_solver_set_wall_function(s, 0, side, step_up, &when));
            if (digits == 6)
                share = worse(
                    share, miss(s, u, end, 1e-6, N, (double[]){1, -expm1(-8 * (end - when)), 1}));
            else
                refused = is_refused(s, u, end, 1e-12) && refused;
        }
    within(share, 1, "(beyond) exact meets 1e-6 just after a jump at the end of a long run");
    ok(refused, "(beyond) and refuses 1e-12, since the time of the jump is rounded by 1e-10");
}

/** A square wave adds nothing in a period, but the roundings of its jumps can all go one way. */
static double square_wave(double time)
{
    return fmod(time, 1) <= 0.5 ? 1 : -1;
}

static void many_jumps(void)
{
    double u[N] = {0};
    within(solves(supplied((struct source){square_wave, 2}), u, 4096, 1e-6) ? fabs(u[0]) : NAN,
           1e-6, "(beyond) exact meets 1e-6 over 4096 periods of a square wave");
    memset(u, 0, sizeof u);
    ok(is_refused(supplied((struct source){square_wave, 2}), u, 4096, 1e-9) || fabs(u[0]) <= 1e-9,
       "(beyond) and meets 1e-9 or refuses it");
}

/** ## A function can stop the run at any look, and the work limit counts the looks */
static void stopping(void)
{
    double u[N] = {0};
    bool stopped = solves(supplied((struct source){switched_on, 0.8}), u, 4, 1e-3);
    const size_t looks = source.looks;
    for (size_t last = looks; last > 0; last = last * 7 / 8) {
        symfd_solver *const s = supplied((struct source){switched_on, 0.8, .last_look = last});
        memset(u, 0, sizeof u);
        stopped = stopped && symfd_solver_solve(s, u, 4, 1e-3, NULL, NULL) == SYMFD_STOPPED &&
                  source.looks == last && largest_size(N, u) == 0;
        symfd_solver_free(s);
    }
    ok(stopped, "(beyond) a function stops exact at once, early or late in its %zu looks", looks);

    symfd_solver *const s = supplied((struct source){switched_on, 0.8});
    must(symfd_solver_set_sample_spacing(s, 1e-15));
    ok(symfd_solver_solve(s, u, 4, 1e-3, NULL, NULL) == SYMFD_OUT_OF_REACH,
       "(beyond) exact refuses a sample spacing that is past the work limit");
    symfd_solver_free(s);
}

static void claims(void)
{
    for (const struct equation *e = equations; e < equations + COUNT(equations); e++)
        within(worse(miss_of_equation(e, 1.5), miss_of_equation(e, 20)), 1,
               "(beyond) exact meets each tolerance for %s", e->what);
    six_walls();
    adds_up("a jump", switched_on, 2.9);
    adds_up("a kink", kinked, (1.1 * 1.1 + 2.9 * 2.9) / 2);
    adds_up("a power that is too high to fit", septic, 0.5);
    breaks();
    late_jump();
    many_jumps();
    stopping();
}

int main(void)
{
    on_both_kernels(claims);
    return done_testing();
}
