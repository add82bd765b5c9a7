/* Orders, gains and series, measured from steps of the library. */
#ifndef SYMFD_ANALYSIS_H
#define SYMFD_ANALYSIS_H

#include "support/measure.h"

/* The exponent of the power law y = b x^n that fits best in the logarithms. */
double fitted_exponent(size_t count, const double *x, const double *y);

/* The order in dt, against the exponential of the generator. `like` names a scheme with as much
   round-off. A measured order should be within ORDER_SLACK of the nominal one. */
#define ORDER_SLACK 0.15
double measured_order(const char *name, struct problem p);
double measured_order_of(const symfd_scheme *scheme, const char *like, struct problem p);

/* How far a step takes the Fourier mode of a ring from g times itself, over the points that are at
   least `margin` from point 0. The mode has `waves` waves along the first axis. */
double mode_error(const char *name, struct problem p, size_t waves, double complex g,
                  size_t margin);

/* One step of a spike, half way round the paper's ring from its seam. */
enum { REACH = 256 };
struct response {
    double u[2 * REACH];
};
struct response response(const char *name, double r, double eta);

/* The transform of a response is the gain g = exp(-h), at real and at complex theta. */
double complex measured_gain(const struct response *spike, double complex theta);

/* The phase of `substeps` steps that share eta, less the exact phase. */
double phase_error(const char *name, int substeps, double eta, double theta);

/* The first Taylor coefficients of f at 0, by Cauchy's integral on the circle |z| = RADIUS. If f is
   good to e, and has no singularity within 4 RADIUS, coefficient k is good to e / RADIUS^k. */
#define RADIUS 0.125
enum { POWERS = 8 };
struct series {
    double complex c[POWERS];
};
typedef double complex analytic(double complex z, const void *context);
struct series taylor(analytic *f, const void *context);

/* The measured exponent h of a scheme, in powers of theta. */
struct series measured_exponent(const char *name, double r, double eta);

#endif
