/**
# The small problem

Krylov has made vectors $v_j$, and a Hessenberg matrix $\mathbf H$ that is $\mathbf R$ in their
basis. With $\gamma = \tau/h$, the answer's coefficients are

$$ y = f(\mathbf H)e_0, \qquad f(\rho) = e^{\gamma(1 - 1/\rho)}. $$

## The function

A stiff mode has $\rho$ near 0, so we must not invert $\mathbf H$. Instead we take Padé's (5,6)
approximation to a step of $2^{-s}\tau$, which damps such a mode, and square it $s$ times. It is a
product of three factors, each with a pair of poles $q$ and $\bar q$. With
$\mathbf Z = 2^{-s}\gamma(\mathbf H - 1)$, such a factor is

$$ 1 + 2\,\mathrm{Re}\left[c\,(\mathbf H - \mathbf Z/q)^{-1}\mathbf Z\right]. $$

We keep each matrix less 1, so that a slow mode keeps its digits.
*/
#include "exact/projection.h"

#include <string.h>

static const struct {
    double pole[2], residue[2]; /* 1/q and c */
} pade[] = {{{0.12752426252015218495, -0.027605246617304981106},
             {0.18777594713432930213, 0.55908740121879482457}},
            {{0.098218543272118323041, -0.074380905641177572164},
             {0.20324641191915147735, 0.25796219452937442117}},
            {{0.046984466935002219283, -0.097085513478025983487},
             {0.10897764094651922053, 0.049389626156588785813}}};

/* Not every C library has CMPLX for every compiler. */
static inline double complex complex_of(double re, double im)
{
    const union {
        double parts[2];
        double complex number;
    } z = {{re, im}};
    return z.number;
}

/* C's own product and quotient are slowed by their care for infinities. */
static inline double complex times(double complex a, double complex b)
{
    return complex_of(creal(a) * creal(b) - cimag(a) * cimag(b),
                      creal(a) * cimag(b) + cimag(a) * creal(b));
}

static double squared(double complex z)
{
    return creal(z) * creal(z) + cimag(z) * cimag(z);
}

static double complex inverse_of(double complex z)
{
    return conj(z) * (1 / squared(z));
}

static void swap(size_t n, double complex *a, double complex *b)
{
    for (size_t j = 0; j < n; j++) {
        const double complex kept = a[j];
        a[j] = b[j];
        b[j] = kept;
    }
}

static void subtract(size_t n, double complex share, const double complex *restrict from,
                     double complex *restrict to)
{
    for (size_t j = 0; j < n; j++)
        to[j] -= times(share, from[j]);
}

/* Gaussian elimination, which changes rows only where it must. */
static void find_factor(struct projection *s, size_t k, small_matrix factor)
{
    const size_t n = s->n;
    const double complex pole = complex_of(pade[k].pole[0], pade[k].pole[1]),
                         residue = complex_of(pade[k].residue[0], pade[k].residue[1]);
    const double step = ldexp(SHIFTS, -s->squarings);
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++) {
            const double z = step * (s->H[i][j] - (i == j));
            s->lu[i][j] = s->H[i][j] - z * pole;
            s->solution[i][j] = z * residue;
        }
    for (size_t i = 0; i + 1 < n; i++) {
        if (squared(s->lu[i + 1][i]) > 4 * squared(s->lu[i][i])) {
            swap(n, s->lu[i], s->lu[i + 1]);
            swap(n, s->solution[i], s->solution[i + 1]);
        }
        const double complex share = s->lu[i + 1][i] * inverse_of(s->lu[i][i]);
        subtract(n - i, share, s->lu[i] + i, s->lu[i + 1] + i);
        subtract(n, share, s->solution[i], s->solution[i + 1]);
    }
    for (size_t i = n; i-- > 0;) {
        const double complex inverse = inverse_of(s->lu[i][i]);
        for (size_t m = i + 1; m < n; m++)
            if (s->lu[i][m] != 0) /* without a flow, few are not */
                subtract(n, s->lu[i][m], s->solution[m], s->solution[i]);
        for (size_t j = 0; j < n; j++)
            factor[i][j] = 2 * creal(s->solution[i][j] = times(s->solution[i][j], inverse));
    }
}

/* 1 + a becomes (1 + a)(1 + b). It goes four columns at a time, and may pass the last. */
static void compose(struct projection *s, small_matrix a, small_matrix b)
{
    for (size_t i = 0; i < s->n; i++) {
        double *restrict const row = s->product[i];
        for (size_t j = 0; j < s->n; j++)
            row[j] = a[i][j] + b[i][j];
        for (size_t j = 0; j < s->n; j += 4) {
            double sum[4] = {row[j], row[j + 1], row[j + 2], row[j + 3]};
            for (size_t m = 0; m < s->n; m++)
#pragma GCC unroll 4
                for (size_t lane = 0; lane < 4; lane++)
                    sum[lane] += a[i][m] * b[m][j + lane];
            memcpy(row + j, sum, sizeof sum);
        }
    }
    for (size_t i = 0; i < s->n; i++)
        memcpy(a[i], s->product[i], s->n * sizeof **a);
}

/* Four rows at a time, so that no sum waits for the last. */
static void multiply(size_t n, small_matrix a, const double *x, double scale, double *product)
{
    for (size_t i = 0; i < n; i += 4) {
        double sum[4] = {0};
        for (size_t j = 0; j < n; j++)
#pragma GCC unroll 4
            for (size_t lane = 0; lane < 4; lane++)
                sum[lane] += a[i + lane][j] * x[j];
        for (size_t lane = 0; lane < 4; lane++)
            product[i + lane] = scale * sum[lane];
    }
}

/** In place of the last four squarings, sixteen steps of the vector are cheaper. */
static void exponentiate(struct projection *s)
{
    for (size_t i = 0; i < s->n; i++)
        s->y[i] = i == 0;
    find_factor(s, 0, s->step);
    for (size_t k = 1; k < sizeof pade / sizeof *pade; k++) {
        find_factor(s, k, s->factor);
        compose(s, s->step, s->factor);
    }
    for (size_t i = 0; i < s->n; i++)
        memcpy(s->factor[i], s->step[i], s->n * sizeof **s->step);
    for (int k = 4; k < s->squarings; k++)
        compose(s, s->factor, s->factor);
    for (int k = 0; k < 16; k++) {
        multiply(s->n, s->factor, s->y, 1, s->rate);
        for (size_t i = 0; i < s->n; i++)
            s->y[i] += s->rate[i];
    }
    multiply(s->n, s->step, s->y, ldexp(1, s->squarings), s->rate);
}

/**
## Where the spectrum lies

Let $P = \tau\sum v^2/cD$, summed over the axes. A mode that decays by $e^{-x}$ turns through at most
$\sqrt{Px}$, and at most $\eta$. So the eigenvalues $z$ of $\tau\mathbf A$ lie within a parabola,
which growth moves to the right. No wave at all is left once the longest has decayed.
*/
static void spread(const struct system *system, double time, double *P, double *eta)
{
    *P = *eta = 0;
    for (const struct faces *f = system->faces; f < system->faces + system->grid.axes; f++) {
        *P += 2 * time * f->drift;
        *eta += time * fabs(largest(f->eta));
    }
}

double symfd_surviving_phase(const struct system *system, double time)
{
    double P, eta, slowest = INFINITY;
    spread(system, time, &P, &eta);
    for (size_t a = 0; a < system->grid.axes; a++) {
        const struct faces *const f = &system->faces[a];
        const double points = (double)system->grid.axis[a].points;
        slowest = fmin(slowest, f->r.min > 0 ? f->strength.min / points / points : 0);
    }
    return slowest * time > DEAD ? 0 : fmin(eta, sqrt(DEAD * P));
}

/**
We sample a contour just outside that parabola, less the waves that cannot survive. Its points are dense where $f$ is not yet 0, and then
run out to the fastest mode.
*/
void symfd_projection_begin(struct projection *s, const struct system *system, double time,
                            double growth)
{
    enum { DENSE = CONTOUR_POINTS / 2 };
    for (size_t j = 0; j < s->n; j++)
        for (size_t i = 0; i <= j + 1; i++)
            s->H[i][j] = 0;
    s->n = 0;
    if (fabs(time - s->time) < SAME_LENGTH * time && growth == s->growth)
        return;
    s->time = time;
    s->growth = growth;
    double P, eta, t = 0.25;
    spread(system, time, &P, &eta);
    const double phase =
        fmax(symfd_surviving_phase(system, time), fmin(fmin(eta, sqrt(DEAD * P)), SLOW_PHASE));
    s->squarings = (int)(eta > 0 ? fmax(6, ceil(log2(4 * phase + 1))) : 4);
    const double furthest = fmin(2 * time * symfd_system_fastest(system) + eta, 1e30) + 1;
    const double dense = pow(fmin(furthest, 500) / t, 1.0 / DENSE),
                 sparse = pow(fmax(1, furthest / 500), 1.0 / (CONTOUR_POINTS - DENSE - 1));
    for (size_t k = 0; k < CONTOUR_POINTS; t *= k++ < DENSE ? dense : sparse) {
        const double y = fmin(fmin(t, eta), sqrt(P * t));
        const double x = y > 0 ? fmax(fmax(y * y / P, t - y),
                                      phase < eta ? DEAD * fmin(1, pow(y / phase, 2)) : 0)
                               : t;
        const double complex z = complex_of(growth * time + 0.5 - x, y + x / 16 + 0.5);
        s->rho[k] = 1 / (1 - z / SHIFTS);
        s->f[k] = cexp(z);
        s->p[0][0][k] = 1;
        s->p[0][1][k] = 0;
    }
}

/**
## The error

Each $v_j$ is a polynomial $p_j(\mathbf R)$ applied to the start, and the columns of $\mathbf H$ are
the recurrence of those polynomials. The answer's polynomial $\sum y_jp_j$ equals $f$ at the roots of
the next one, $p_n$. So the error is $F(\mathbf R)v_n$, where

$$ F(\rho) = \frac{f(\rho) - \sum_j y_jp_j(\rho)}{p_n(\rho)} $$

has no poles, and is largest on the contour. Two answers that agree can both have lost a wave. This
cannot: $v_n$ holds what the basis has yet to take in, and $F$ is large wherever that would matter.
The latest $p$ is kept undivided by its entry of $\mathbf H$, which may be 0. What is only the rounding
of the sum does not count.
*/
static void take_away(double share, const double *restrict from, double *restrict to)
{
    for (size_t k = 0; k < CONTOUR_POINTS; k++)
        to[k] -= share * from[k];
}

static double complex value_of(const struct projection *s, size_t j, size_t k)
{
    return complex_of(s->p[j][0][k], s->p[j][1][k]);
}

void symfd_projection_add_column(struct projection *s)
{
    const size_t j = s->n++;
    const double inverse = j > 0 ? 1 / s->H[j][j - 1] : 1;
    for (size_t k = 0; k < CONTOUR_POINTS; k++) {
        s->p[j][0][k] *= inverse;
        s->p[j][1][k] *= inverse;
        const double complex next = times(s->rho[k], value_of(s, j, k));
        s->p[j + 1][0][k] = creal(next);
        s->p[j + 1][1][k] = cimag(next);
    }
    for (size_t i = 0; i <= j; i++)
        for (size_t part = 0; s->H[i][j] != 0 && part < 2; part++)
            take_away(s->H[i][j], s->p[i][part], s->p[j + 1][part]);
}

double symfd_projection_solve(struct projection *s)
{
    double most = 0, sum = 0, re[CONTOUR_POINTS] = {0}, im[CONTOUR_POINTS] = {0},
           terms[CONTOUR_POINTS] = {0};
    exponentiate(s);
    for (size_t j = 0; j < s->n; j++) {
        const double y = s->y[j];
        sum += y;
        for (size_t k = 0; k < CONTOUR_POINTS; k++) {
            re[k] += y * s->p[j][0][k];
            im[k] += y * s->p[j][1][k];
            terms[k] += fabs(y * s->p[j][0][k]) + fabs(y * s->p[j][1][k]);
        }
    }
    for (size_t k = 0; k < CONTOUR_POINTS; k++) {
        const double complex gap = s->f[k] - complex_of(re[k], im[k]), next = value_of(s, s->n, k);
        const double unit =
            1 / (fabs(creal(next)) + fabs(cimag(next))); /* keeps the squares in range */
        const double size = (sqrt(squared(gap * unit)) - FIT_ROUNDING * terms[k] * unit) /
                            sqrt(squared(next * unit));
        most = size > most ? size : most;
    }
    return isfinite(sum) ? most : INFINITY;
}
