/** # Orders, gains and series */
#include "support/analysis.h"

#include <gsl/gsl_fft_complex.h>
#include <gsl/gsl_statistics_double.h>
#include <string.h>

double fitted_exponent(size_t count, const double *x, const double *y)
{
    double s[MAX_POINTS], t[MAX_POINTS];
    for (size_t i = 0; i < count; i++) {
        s[i] = log(x[i]);
        t[i] = log(fabs(y[i]));
    }
    return gsl_stats_covariance(s, 1, t, 1, count) / gsl_stats_variance(s, 1, count);
}

/**
## Order

A scheme of order $p$ makes the error $Ch^{p+1}(1 + ah + \dots)$ in one step of length $h$. At high
order, round-off hides that error until $h$ is so long that $ah$ bends the slope. The geometric mean
of the errors at $h$ and $-h$ has no such term, so we fit that, over the first four steps at which
it stands ten times above the bound on round-off.
*/
static double local_error(const symfd_scheme *scheme, struct problem p)
{
    double u[MAX_POINTS], exact[MAX_POINTS], error = 0;
    const matrix step = exponential(generator(p));
    noise(3, -1, 1, step.n, u);
    memcpy(exact, u, step.n * sizeof *u);
    apply(step, exact);
    advance_with(scheme, p, 1, u);
    for (size_t j = 0; j < step.n; j++)
        error = hypot(error, u[j] - exact[j]);
    return error;
}

double measured_order_of(const symfd_scheme *scheme, const char *like, struct problem p)
{
    enum { SAMPLES = 4 };
    double h[SAMPLES] = {0}, error[SAMPLES] = {0};
    double step = pow(1e-11, 1.0 / (paper_order(like) + 1));
    for (size_t k = 0; k < SAMPLES; step *= k ? 1.1 : 1.25) {
        if (step > 8)
            return NAN;
        h[k] = step;
        error[k] =
            sqrt(local_error(scheme, scaled(p, step)) * local_error(scheme, scaled(p, -step)));
        k += error[k] > 10 * step_round_off(like, scaled(p, step));
    }
    return fitted_exponent(SAMPLES, h, error) - 1;
}

double measured_order(const char *name, struct problem p)
{
    symfd_scheme *const scheme = scheme_named(name);
    const double order = measured_order_of(scheme, name, p);
    symfd_scheme_free(scheme);
    return order;
}

/**
## Gain

The library steps real arrays, so a mode goes through as its real and its imaginary part.
*/
double mode_error(const char *name, struct problem p, size_t waves, double complex g, size_t margin)
{
    const size_t n = p.points[0];
    double complex mode[2 * REACH];
    double re[2 * REACH], im[2 * REACH], error = 0;
    for (size_t j = 0; j < n; j++) {
        mode[j] = cexp(2 * PI * I * (double)(waves * j % n) / (double)n);
        re[j] = creal(mode[j]);
        im[j] = cimag(mode[j]);
    }
    advance(name, p, 1, re);
    advance(name, p, 1, im);
    for (size_t j = margin; j < n - margin; j++)
        error = worse(error, cabs(re[j] + I * im[j] - g * mode[j]));
    return error;
}

struct response response(const char *name, double r, double eta)
{
    struct response spike = {.u[REACH] = 1};
    advance(name, periodic(COUNT(spike.u), r, eta), 1, spike.u);
    return spike;
}

/** $g = \sum_j u_j e^{-ij\theta}$, by Horner's rule from each tail to the spike. */
double complex measured_gain(const struct response *spike, double complex theta)
{
    const double complex z = cexp(I * theta), back = cexp(-I * theta);
    double complex left = 0, right = 0;
    for (size_t j = REACH - 1; j > 0; j--) {
        left = (left + spike->u[REACH - j]) * z;
        right = (right + spike->u[REACH + j]) * back;
    }
    return left + spike->u[REACH] + right;
}

double phase_error(const char *name, int substeps, double eta, double theta)
{
    const struct response spike = response(name, 0, eta / substeps);
    return carg(exact_gain(0, eta, theta) / cpow(measured_gain(&spike, theta), substeps));
}

/**
## Series

The trapezoidal rule turns Cauchy's integral into a discrete Fourier transform. With 32 points,
aliasing adds a relative $4^{-32}$, which is below round-off.
*/
struct series taylor(analytic *f, const void *context)
{
    enum { NODES = 32 };
    double complex values[NODES];
    for (int k = 0; k < NODES; k++)
        values[k] = f(RADIUS * cexp(2 * PI * I * k / NODES), context);
    gsl_fft_complex_radix2_forward((double *)values, 1, NODES);
    struct series s;
    for (int k = 0; k < POWERS; k++)
        s.c[k] = values[k] / (NODES * pow(RADIUS, k));
    return s;
}

static double complex exponent(double complex theta, const void *spike)
{
    return -clog(measured_gain(spike, theta));
}

struct series measured_exponent(const char *name, double r, double eta)
{
    const struct response spike = response(name, r, eta);
    return taylor(exponent, &spike);
}
