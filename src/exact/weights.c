/**
# The ellipse and the weights

A face has the rates $d = D/\Delta x^2$ and $c = |v|/\Delta x$. Diffusion spreads the spectrum along
the negative axis, to twice the largest $-A_{jj}$, and advection across it. The half-axes

$$
a = h\max(-A_{jj}) + \delta, \qquad b^2 = a\sum_{\text{axes}}\max_{\text{faces}} \frac{(hc)^2}{2hd + \delta/\text{axes}}
$$

enclose both. Past a cell Péclet number of 2 the spectrum hugs the imaginary axis, and the ellipse
needs room to its right: $\delta = 2$, where otherwise $\delta = 0$. A negative decay moves the
right end further. With forcing, $a$ is at least 1, since the ellipse must not shrink to a point.
*/
#include "exact/weights.h"

#include "exact/constants.h"

#include <math.h>

struct ellipse symfd_ellipse(const struct system *system, double h)
{
    const struct grid *const grid = &system->grid;
    const double delta = symfd_system_peclet(system) > 2 ? 2 : 0;
    double a = delta + h * (system->growth + system->loss), across = 0;
    for (size_t axis = 0; axis < grid->axes; axis++) {
        const struct faces *const f = &system->faces[axis];
        const double hc = h * largest(f->eta);
        a += h * f->fastest;
        if (fabs(hc) > DBL_EPSILON) /* the drift is the largest c^2/2d */
            across += 1 / (1 / (h * f->drift) + delta / (double)grid->axes / hc / hc);
    }
    a = fmax(a, system->forced);
    return (struct ellipse){a, sqrt(a * across), delta + h * system->growth};
}

/**
## The weights

$p_k$ is the chance that a walk which steps up at the rate $\beta$ and down at the rate $\lambda$
has moved $k$ places: a Bessel function, $I_k$ for diffusion and $J_k$ for advection. The walk has
the mean $b$ and the variance $a$, and at the front of a wave it spreads over $b^{1/3}$. So the
number of terms is known beforehand, and twelve digits cost little more than six.
*/
static double term_count(struct ellipse e, double tolerance)
{
    const double digits = log(8 / fmin(1, fmax(tolerance, DBL_EPSILON)));
    return e.b + sqrt(2 * e.a * digits) + cbrt(e.b * digits * digits) + digits / 3;
}

double symfd_weight_count(struct ellipse e)
{
    return floor(e.b + 12 * sqrt(e.a) + 12 * cbrt(e.b) + 40);
}

/**
We run $kp_k = \beta p_{k-1} - \lambda p_{k+1}$ downward from where the weights are negligible, as
Miller did for Bessel functions, and scale them so that $p_0 + \sum p_k(1 + \kappa^k) = 1$. What we
keep is $P_k = e^\delta\sum_{j \ge k}p_j$, and $P_0 = e^\delta p_0 + 2P_1$.
*/
void symfd_weights(struct ellipse e, size_t count, double *p)
{
    const double beta = (e.a + e.b) / 2, kappa = (e.a - e.b) / (e.a + e.b);
    p[count - 1] = 0;
    p[count - 2] = 1;
    for (size_t k = count - 2; k > 0; k--) {
        p[k - 1] = (double)k / beta * p[k] + kappa * p[k + 1];
        if (fabs(p[k - 1]) > 1e200)
            for (size_t j = k - 1; j < count; j++)
                p[j] *= 1e-200;
    }
    double images = 0; /* the sum of p_k kappa^k, by Horner's rule */
    for (size_t k = count - 2; k > 0; k--) {
        images = (images + p[k]) * kappa;
        p[k] += p[k + 1];
    }
    const double scale = exp(e.delta) / (p[0] + p[1] + images);
    p[0] += 2 * p[1];
    for (size_t k = 0; k < count; k++)
        p[k] *= scale;
}

/**
## How long an interval

Diffusion is cheapest in one interval, since its terms grow as $\sqrt h$. Advection against a wall
is cheaper in many. Of the intervals $T/2^j$ we take the one with the fewest terms in all.
*/
struct cut symfd_cheapest_cut(const struct system *system, double time, double tolerance)
{
    struct cut best = {1, INFINITY};
    for (double n = 1; n < 1e18 && n < best.terms / 4; n *= 2) {
        const struct ellipse e = symfd_ellipse(system, fabs(time) / n);
        const double terms = n * term_count(e, tolerance / n);
        if (symfd_weight_count(e) <= MAX_WEIGHTS && e.delta <= LARGEST_DELTA && terms < best.terms)
            best = (struct cut){n, terms};
        if (e.b == 0 && isfinite(best.terms))
            break;
    }
    return best;
}
