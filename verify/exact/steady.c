/**
# Steady states and inflows, on random problems

The reference is the dense model, in long double. Its state after a very long time is the steady
state, and its rates give the change in mass that the inflows must explain.

For other cases, give `COUNT FIRST` as arguments.
*/
#include "support/pose.h"
#include "support/tap.h"

#include <gsl/gsl_rng.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { MOST = 40, CASES = 200 };
#define PI 3.14159265358979323846
#define TOLERANCE 1e-6

static gsl_rng *rng;
static struct rates g, timer;
static double pool[32][MOST];
static size_t used;

/** ## The problems */
static double uniform(double low, double high)
{
    return low + (high - low) * gsl_rng_uniform(rng);
}

static bool chance(double probability)
{
    return uniform(0, 1) < probability;
}

/* A constant or a field, from `least` to `contrast` times that. */
static struct coefficient draw(double least, double contrast)
{
    double *const values = pool[used++];
    const bool two_materials = chance(0.5);
    for (size_t i = 0; i < MOST; i++)
        values[i] = least * pow(contrast, two_materials ? chance(0.5) : uniform(0, 1));
    return (struct coefficient){*values, chance(0.3) ? NULL : values};
}

static void draw_walls(struct model *m, size_t axis, bool sealed, double offset)
{
    const bool ring = (axis > 0 || !m->geometry) && chance(0.2);
    for (size_t side = 0; side < 2; side++) {
        struct wall *const w = &m->wall[axis][side];
        w->kind = ring     ? SYMFD_PERIODIC
                  : sealed ? SYMFD_CLOSED
                           : (symfd_boundary)(SYMFD_FIXED + gsl_rng_uniform_int(rng, 5));
        w->given = w->kind == SYMFD_FLUX || w->kind == SYMFD_ROBIN ||
                   (w->kind == SYMFD_FIXED && chance(0.8));
        if (w->given)
            w->value[0] = draw(w->kind == SYMFD_FLUX ? -1 : 1 + offset, 1 + 1 / (1 + offset));
        if (w->kind == SYMFD_ROBIN)
            w->h = draw(chance(0.3) ? 1e-12 : 1, 10);
    }
}

/* A harsh problem has large contrasts. */
static struct model draw_problem(bool harsh, double *u)
{
    static const size_t most_points[] = {30, 6, 3};
    const size_t axes = 1 + gsl_rng_uniform_int(rng, 5) / 2;
    struct model m = {axes, .upwind = chance(0.5)};
    const bool sealed = chance(0.25), flows = chance(0.5);
    const double offset = chance(0.3) ? 293 : 0;
    used = 0;
    if (axes < 3 && chance(0.3)) {
        m.geometry = axes == 1 && chance(0.5) ? SYMFD_SPHERE : SYMFD_CYLINDER;
        m.radius = uniform(0.1, 2);
    }
    for (size_t a = 0; a < axes; a++) {
        m.points[a] = 3 + gsl_rng_uniform_int(rng, most_points[axes - 1] - 2);
        m.length[a] = uniform(0.5, 2);
        draw_walls(&m, a, sealed, offset);
        if (flows && chance(0.7)) {
            const double speed = pow(m.upwind ? 12 : 2, uniform(-0.5, 1));
            m.v[a] = draw(chance(0.5) ? speed : -speed, 2);
        }
    }
    m.c = draw(0.7, harsh ? 1e3 : 3);
    m.d = draw(1.3, harsh && !flows ? 1e12 : 10);
    for (size_t i = 0; m.d.values && !flows && chance(0.4); i = gsl_rng_uniform_int(rng, MOST))
        pool[used - 1][i] = 0;
    if (!sealed && chance(0.4))
        m.k = draw(chance(0.3) ? 1e-14 : chance(0.3) ? -0.3 : 0.3, 10);
    if (!sealed && chance(0.5))
        m.s[0] = draw(0.4, 10);
    for (size_t i = 0; i < MOST; i++)
        u[i] = offset + uniform(-1, 2);
    return m;
}

/* The second part of each datum is multiplied by t. */
static void factors(const void *context, double time, long double *factor)
{
    (void)context;
    factor[0] = 1;
    factor[1] = time;
    factor[2] = 0;
}

/* The unknowns are u, 1, t and what is lost. */
static void set_model(const struct model *m, const double *u, double time, long double *y)
{
    const size_t n = model_size(m);
    long double factor[PARTS];
    timer.n = 2;
    timer.a[1][0] = 1;
    model_rates(m, &timer, (size_t[]){0, 1, 0}, &g);
    for (size_t i = 0; i < n; i++)
        y[i] = u[i];
    factors(NULL, time, factor);
    model_hold(m, factor, y);
    y[n] = 1;
    y[n + 1] = time;
    y[n + 2] = 0;
}

/**
## The balance of mass

The model's weights are for each unit of angle. We give the imbalance as a share of the sizes of all
the terms.
*/
static double imbalance(void)
{
    double u[MOST], rates[2 * SYMFD_MAX_AXES];
    long double y[MOST + 3], sum = 0, size = 0;
    struct model m = draw_problem(false, u);
    const double time = chance(0.2) ? 0 : uniform(0.1, 3);
    const double angle = m.geometry == SYMFD_SPHERE ? 4 * PI : m.geometry ? 2 * PI : 1;
    m.s[1] = draw(0.3, 5);
    for (size_t k = 0; k < 2 * m.axes; k++)
        if (m.wall[k / 2][k % 2].given && chance(0.6))
            m.wall[k / 2][k % 2].value[1] = draw(-0.6, 5);
    set_model(&m, u, time, y);
    for (size_t i = 0; i < model_size(&m); i++) {
        const long double weight = angle * model_weight(&m, i), volume = weight / value_at(m.c, i);
        u[i] = (double)y[i];
        sum +=
            volume * (value_at(m.s[0], i) + time * value_at(m.s[1], i) - value_at(m.k, i) * y[i]);
        for (size_t j = 0; j < g.n; j++) {
            sum -= weight * g.a[i][j] * y[j];
            size += fabsl(weight * g.a[i][j] * y[j]);
        }
    }
    struct posing posing = {&m, factors, .products = chance(0.5)};
    symfd_solver *const solver = pose(&posing);
    const symfd_status status = symfd_solver_inflows(solver, u, time, rates, NULL);
    symfd_solver_free(solver);
    for (size_t k = 0; !status && k < 2 * m.axes; k++)
        sum += rates[k];
    return status ? NAN : (double)(fabsl(sum) / size);
}

/**
## The steady state

The slowest rate here is about 1e-17. A flow through outflow walls has a mode that stands still with
no sum to conserve it, so the model's own rounding would drift in so long a time. That gets a
shorter one, in proportion to the capacity. A run has settled if twice the time changes nothing.
*/
static long double distance(size_t n, const long double *a, const long double *b)
{
    double most = 0;
    for (size_t i = 0; i < n; i++)
        most = worse(most, (double)fabsl(a[i] - b[i]));
    return most;
}

static bool settles(const struct model *m, const double *u, long double time, long double *y)
{
    static const long double zero[MOST];
    const size_t n = model_size(m);
    long double later[MOST + 3];
    set_model(m, u, 0, y);
    set_model(m, u, 0, later);
    struct propagator *const p = propagator_alloc(&g);
    propagate(p, time, y);
    propagate(p, 2 * time, later);
    propagator_free(p);
    const long double size = distance(n, y, zero);
    return isfinite(size) && distance(n, y, later) <= 1e-12 * (1 + size);
}

static bool has_only_outflow(const struct model *m)
{
    bool outflow = false, loses = is_present(m->k);
    for (size_t k = 0; k < 2 * m->axes; k++) {
        const symfd_boundary kind = m->wall[k / 2][k % 2].kind;
        outflow = outflow || (kind == SYMFD_OUTFLOW && is_present(m->v[k / 2]));
        loses = loses || kind == SYMFD_FIXED || kind == SYMFD_ROBIN;
    }
    return outflow && !loses;
}

struct tally {
    size_t solved, refused, unsure, wrong;
    double excess; /* of an error over its estimate */
};

static void try_steady(size_t number, struct tally *tally)
{
    double u[MOST], estimate = NAN, error = 0, size = 0;
    long double y[MOST + 3];
    const struct model m = draw_problem(chance(0.5), u);
    double capacity = 0;
    for (size_t i = 0; i < model_size(&m); i++)
        capacity = fmax(capacity, value_at(m.c, i));
    const bool exists = settles(&m, u, has_only_outflow(&m) ? 1e3L * capacity : 1e22L, y);
    for (size_t i = 0; i < model_size(&m); i++)
        size = fmax(size, fmax(fabs(u[i]), (double)fabsl(y[i])));
    struct posing posing = {&m, factors};
    symfd_solver *const solver = pose(&posing);
    const symfd_status status = symfd_solver_solve_steady(solver, u, TOLERANCE, &estimate);
    for (size_t i = 0; i < model_size(&m); i++)
        error = worse(error, (double)fabsl(u[i] - y[i]) / size);
    const bool unsure = status == SYMFD_OUT_OF_REACH;
    const bool wrong =
        !unsure && (exists ? status || !(error <= TOLERANCE) : status != SYMFD_NO_STEADY_STATE);
    if (wrong || (unsure && exists) || (!status && error > fmax(estimate, 1e-12)))
        printf("# case %zu, %zu axes, %s: error %.2g, estimate %.2g, size %.2g; %s\n", number,
               m.axes, exists ? "settles" : "does not settle", error, estimate, size,
               status ? symfd_solver_message(solver) : "solved");
    tally->solved += !status;
    tally->refused += status == SYMFD_NO_STEADY_STATE;
    tally->unsure += unsure && exists;
    tally->wrong += wrong;
    tally->excess = status ? tally->excess : worse(tally->excess, error - estimate);
    symfd_solver_free(solver);
}

int main(int argc, char **argv)
{
    const size_t count = argc > 1 ? strtoul(argv[1], NULL, 10) : CASES,
                 first = argc > 2 ? strtoul(argv[2], NULL, 10) : 1;
    struct tally tally = {0};
    double worst = 0;
    rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (size_t number = first; number < first + count; number++) {
        gsl_rng_set(rng, number);
        try_steady(number, &tally);
        worst = worse(worst, imbalance());
    }
    gsl_rng_free(rng);
    within(worst, 1e-7,
           "inflows, sources and decay balance the change in mass, but for the rounding of dU/dt");
    ok(tally.wrong == 0, "%zu steady states are within the tolerance, and %zu refusals are right",
       tally.solved, tally.refused);
    within(tally.excess, 1e-12, "no error passes its estimate by more than the model's own");
    within((double)tally.unsure / (double)count, 0.02, "few that settle are out of reach");
    at_least((double)tally.refused, (double)count / 50,
             "the cases include some that do not settle");
    return done_testing();
}
