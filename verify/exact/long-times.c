/**
# Long times

A run may be far longer than any time of its problem. It must then end at the steady state, and must
not take a slow change for none. An error is given as a share of the tolerance.
*/
#include "exact/box.h"

enum { N = 9 };

/** ## Before, while and after it settles, against the dense exponential */
// clang-format off
static const struct equation equations[] = {
    {"a rod", 1, {7}, {SYMFD_FIXED}, {SYMFD_CLOSED}, CONSTANT, .wall = CONSTANT},
    {"a closed rod with decay", 1, {5}, {SYMFD_CLOSED}, {SYMFD_CLOSED}, CONSTANT, .k = CONSTANT},
    {"a heated rod", 1, {5}, {SYMFD_ROBIN}, {SYMFD_CLOSED}, FIELD, ABSENT, FIELD, .s = FIELD, .h = CONSTANT},
    {"a flow through a plate", 2, {5, 4}, {SYMFD_FIXED, SYMFD_CLOSED}, {SYMFD_OUTFLOW, SYMFD_CLOSED}, FIELD, CONSTANT,
     .wall = FIELD},
    {"a cylinder with every term", 2, {5, 4}, {SYMFD_CLOSED, SYMFD_FLUX}, {SYMFD_ROBIN, SYMFD_OUTFLOW}, FIELD, ABSENT,
     FIELD, FIELD, FIELD, FIELD, FIELD, .geometry = SYMFD_CYLINDER},
    {"a box with every term", 3, {3, 3, 3}, {SYMFD_ROBIN, SYMFD_SEAMLESS, SYMFD_FIXED},
     {SYMFD_FIXED, SYMFD_SEAMLESS, SYMFD_FLUX}, FIELD, ABSENT, FIELD, CONSTANT, CONSTANT, CONSTANT, CONSTANT},
};
// clang-format on

static void settles(const struct equation *e)
{
    double share = 0;
    for (int digits = 2; digits <= 14; digits += 3)
        share = worse(share, miss_of_equation(e, pow(10, digits)));
    within(share, 1, "(beyond) exact meets each tolerance for %s, from t = 100 to 1e14", e->what);
}

/** ## Between fixed walls the end is a straight line, and the walls keep their last bit */
static void for_ever(double size)
{
    double u[N], line[N];
    noise(4, -size, size, N, u);
    for (size_t i = 0; i < N; i++)
        line[i] = i + 1 < N ? u[0] + (u[N - 1] - u[0]) * (double)i / (N - 1) : u[i];
    const double share = miss(box(N, 0, 0, SYMFD_FIXED, 0.7), u, 1e30, 1e-12, N, line);
    within(u[0] == line[0] && u[N - 1] == line[N - 1] ? share : NAN, 1,
           "(beyond) a rod of size %g comes to its steady state at t = 1e30", size);
}

/**
## What must not settle

A slow leak, or a faint source, changes little while heat crosses the rod, and much in the end. The
rod is then level, at

$$ u = \bar u\,e^{-2Ht} \qquad\text{or}\qquad u = \bar u + st, $$

to one part in $D/H$, which is a thousandth of the tolerance.
*/
static void creeps(double transfer, double source, double time)
{
    double u[N], level[N];
    noise(5, 0, 1, N, u);
    const double mean = (sum_of(N, u) - (u[0] + u[N - 1]) / 2) / (N - 1);
    for (size_t i = 0; i < N; i++)
        level[i] = mean * exp(-2 * transfer * time) + source * time;
    symfd_solver *const s = box(N, 0, 0, SYMFD_ROBIN, 0.7);
    must(symfd_solver_set_wall_transfer(s, 0, SYMFD_LOW, transfer));
    must(symfd_solver_set_wall_transfer(s, 0, SYMFD_HIGH, transfer));
    must(symfd_solver_set_source(s, source));
    within(miss(s, u, time, 1e-6, N, level), 1,
           "(beyond) exact follows a rod with H = %g and s = %g to t = %g", transfer, source, time);
}

/** A strong leak does not hurry slow diffusion. These walls are as if fixed, to one part in $H/D$. */
static void seeps(void)
{
    const double d = 1e-10, time = 1e9;
    double u[N], expected[N];
    for (size_t i = 0; i < N; i++) {
        u[i] = sin(PI * (double)i / (N - 1));
        expected[i] = u[i] * exp(-d * time * pow(root_of_rate(1, N - 1), 2));
    }
    symfd_solver *const s = box(N, 0, 0, SYMFD_ROBIN, d);
    must(symfd_solver_set_wall_transfer(s, 0, SYMFD_LOW, 1));
    must(symfd_solver_set_wall_transfer(s, 0, SYMFD_HIGH, 1));
    within(miss(s, u, time, 1e-6, N, expected), 1, "(beyond) exact follows a rod with D = 1e-10 H");
}

static void claims(void)
{
    for (size_t i = 0; i < COUNT(equations); i++)
        settles(&equations[i]);
    for_ever(0.8);
    for_ever(1e-200);
    for_ever(1e200);
    creeps(7e-10, 0, 1e6);
    creeps(0, 1e-10, 1e6);
    creeps(0, 0.3, 1e11);
    seeps();
    within(miss_of_equation(&(struct equation){"a wave", 1, {5}, .v = CONSTANT}, 3000), 1,
           "(beyond) exact follows a wave, which never rests, to t = 3000");
}

int main(void)
{
    on_both_kernels(claims);
    return done_testing();
}
