/**
# Graded axes, and D at the faces

On a graded axis the error against a solution of the differential equation must still fall as
$\Delta x^2$, and mass must still balance to round-off. A steady flux through layers is exact, if each face
has the harmonic mean of $D$ between its two points.
*/
#include "support/analysis.h"

#include <float.h>
#include <gsl/gsl_sf_bessel.h>
#include <stdlib.h>

enum { MOST = 65 };

static void must_work(symfd_solver *s, bool failed)
{
    if (failed)
        bail_out("%s", symfd_solver_message(s));
}

/* From 0 to 1. The last gap is about e^2 times the first. */
static void grade(double *x, size_t n)
{
    for (size_t j = 0; j < n; j++)
        x[j] = expm1(2 * (double)j / (double)(n - 1)) / expm1(2);
}

/* Every axis is graded, and closed. The lengths that we allocate are wrong on purpose. */
static symfd_solver *graded_box(size_t axes, size_t n, const char *scheme, double *x)
{
    symfd_solver *s = NULL;
    if (symfd_solver_alloc(&s, axes, (size_t[]){n, n}, (double[]){7, 7}))
        bail_out("cannot make a solver");
    grade(x, n);
    for (size_t a = 0; a < axes; a++)
        must_work(s, symfd_solver_set_coordinates(s, a, x) ||
                         symfd_solver_set_boundary(s, a, SYMFD_CLOSED, SYMFD_CLOSED));
    must_work(s, symfd_solver_set_scheme_name(s, scheme));
    return s;
}

/**
## Order 2

Each mode is closed at both ends, and decays at the rate $D\kappa^2$: $\cos\kappa x$ on a slab,
$J_0(\kappa x)$ on a cylinder and $j_0(\kappa x)$ on a sphere. A second axis adds $\cos\pi y$, with a $D$ of its own.
A named scheme takes $\Delta t \propto \Delta x^2$.
*/
static double grid_error(symfd_geometry geometry, size_t axes, const char *scheme, size_t n)
{
    const double kappa[] = {M_PI, gsl_sf_bessel_zero_J1(1), gsl_sf_bessel_zero_Jnu(1.5, 1)};
    const double k = kappa[geometry], d = 0.7, across = 0.2, t = 0.05;
    const size_t columns = axes > 1 ? n : 1, size = n * columns;
    static double x[MOST], u[MOST * MOST], mode[MOST * MOST], faces[MOST * MOST];
    symfd_solver *const s = graded_box(axes, n, scheme, x);
    for (size_t i = 0; i < size; i++) {
        const double z = k * x[i / columns];
        u[i] = mode[i] =
            cos(M_PI * x[i % columns]) * (geometry == SYMFD_CARTESIAN  ? cos(z)
                                          : geometry == SYMFD_CYLINDER ? gsl_sf_bessel_J0(z)
                                                                       : gsl_sf_bessel_j0(z));
        faces[i] = across;
    }
    must_work(s, symfd_solver_set_geometry(s, geometry, 0) || symfd_solver_set_diffusivity(s, d) ||
                     (axes > 1 && symfd_solver_set_face_diffusivity(s, 1, faces)) ||
                     symfd_solver_set_decay(s, 0) || /* a later setter must leave the faces alone */
                     symfd_solver_run(s, u, t, *scheme == 'e' ? 1 : (n - 1) * (n - 1)));
    symfd_solver_free(s);
    const double decay = exp(-t * (d * k * k + (axes > 1 ? across * M_PI * M_PI : 0)));
    double error = 0;
    for (size_t i = 0; i < size; i++)
        error = worse(error, fabs(u[i] - decay * mode[i]));
    return error;
}

static void order(const char *what, symfd_geometry geometry, size_t axes, const char *scheme)
{
    const double ratio =
        grid_error(geometry, axes, scheme, 33) / grid_error(geometry, axes, scheme, 65);
    within(log2(ratio) - 2, ORDER_SLACK, "(beyond) %s has order 2 in dx on a graded %s", scheme,
           what);
}

/** ## Mass, with a capacity, a flow and a flux wall */
static void balance(const char *scheme)
{
    enum { N = 12, STEPS = 40 };
    double x[N], c[N], u[N], gained = 0, error = 0;
    symfd_solver *const s = graded_box(1, N, scheme, x);
    for (size_t j = 0; j < N; j++)
        c[j] = 1 + x[j], u[j] = 1;
    must_work(s, symfd_solver_set_boundary(s, 0, SYMFD_FLUX, SYMFD_CLOSED) ||
                     symfd_solver_set_wall_value(s, 0, SYMFD_LOW, 3) ||
                     symfd_solver_set_capacity_field(s, c) ||
                     symfd_solver_set_diffusivity(s, 0.3) || symfd_solver_set_velocity(s, 0, 0.4) ||
                     symfd_solver_run(s, u, 0.1, STEPS));
    for (size_t j = 0; j < N; j++) {
        const double width = (x[j + 1 < N ? j + 1 : j] - x[j > 0 ? j - 1 : j]) / 2;
        gained += c[j] * width * (u[j] - 1);
        error = worse(error, fabs(symfd_solver_cell_size(s, 0, j) - width));
    }
    within(worse(error, fabs(gained - 0.3)), STEPS * ROUNDING,
           "(beyond) %s gains just the mass that enters a graded line, whose cells are as wide as "
           "said",
           scheme);
    symfd_solver_free(s);
}

/** ## Two layers, with $D = 1$ up to the joint and 0.01 beyond */
static double resistance(double x, double joint)
{
    return fmin(x, joint) + fmax(x - joint, 0) / 0.01;
}

static void layers(double joint)
{
    enum { N = 9 };
    double x[N], d[N] = {0}, u[N] = {[N - 1] = 1}, error = 0;
    symfd_solver *const s = graded_box(1, N, "exact", x);
    for (size_t j = 0; j + 1 < N; j++)
        d[j] = (x[j + 1] - x[j]) / (resistance(x[j + 1], joint) - resistance(x[j], joint));
    must_work(s, symfd_solver_set_boundary(s, 0, SYMFD_FIXED, SYMFD_FIXED) ||
                     symfd_solver_set_face_diffusivity(s, 0, d) ||
                     symfd_solver_solve(s, u, 1e5, 1e-11, NULL, NULL));
    for (size_t j = 0; j < N; j++)
        error = worse(error, fabs(u[j] - resistance(x[j], joint) / resistance(1, joint)));
    within(error, 1e-11, "(beyond) a layered wall is exact with its joint at %g", joint);
    symfd_solver_free(s);
}

/** ## What is refused, and what is undone */
static void setters(void)
{
    double x[4];
    symfd_solver *const s = graded_box(1, 4, "d2s", x);
    ok(symfd_solver_set_coordinates(s, 0, (double[]){0, 1, 1, 2}) == SYMFD_INVALID &&
           symfd_solver_set_coordinates(s, 0, (double[]){0, NAN, 1, 2}) == SYMFD_NOT_FINITE &&
           symfd_solver_set_coordinates(s, 1, x) == SYMFD_INVALID &&
           symfd_solver_set_face_diffusivity(s, 0, (double[]){1, -1, 1, 1}) == SYMFD_INVALID &&
           symfd_solver_set_face_diffusivity(s, 0, NULL) == SYMFD_INVALID &&
           fabs(symfd_solver_cell_size(s, 0, 0) - x[1] / 2) <= ROUNDING,
       "(beyond) coordinates that do not rise, and a negative D, are refused and change nothing");
    must_work(s, symfd_solver_set_boundary(s, 0, SYMFD_SEAMLESS, SYMFD_SEAMLESS));
    ok(symfd_solver_prepare(s, 1, 1) == SYMFD_UNSUPPORTED, "(beyond) a graded ring is refused");
    must_work(s, symfd_solver_set_face_diffusivity(s, 0, (double[]){5, 6, 7, 8}) ||
                     symfd_solver_set_coordinates(s, 0, NULL) ||
                     symfd_solver_set_diffusivity(s, 2) || symfd_solver_prepare(s, 1, 1));
    within(symfd_solver_r(s, 0) / 32 - 1, ROUNDING,
           "(beyond) NULL makes the axis even again, and a D for the points replaces the faces'");
    symfd_solver_free(s);
}

int main(void)
{
    const char *const schemes[] = {"exact", "d2s", "cn", "t4"};
    for (size_t k = 0; k < COUNT(schemes); k++) {
        order("slab", SYMFD_CARTESIAN, 1, schemes[k]);
        order("cylinder", SYMFD_CYLINDER, 1, schemes[k]);
        order("sphere", SYMFD_SPHERE, 1, schemes[k]);
    }
    order("plate, with a D for each axis", SYMFD_CARTESIAN, 2, "exact");
    order("plate, with a D for each axis", SYMFD_CARTESIAN, 2, "d2s");
    order("cylinder of two axes", SYMFD_CYLINDER, 2, "exact");
    const char *const both[] = {"exact", "ad2c", "rw2", "strang", "t4", "cn", "x2"};
    for (size_t k = 0; k < COUNT(both); k++)
        balance(both[k]);
    for (size_t k = 0; k < 4; k++)
        layers(0.01 + 0.31 * (double)k);
    setters();
    return done_testing();
}
