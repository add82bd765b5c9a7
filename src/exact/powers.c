/**
# Mass and data in the series

We carry one more unknown through the recurrence: a 1 that $\mathbf A$ does not change. The mass of
a closed system follows it term by term, so dividing by its sum conserves mass wherever we stop.

A constant source is then a column of a larger matrix, which multiplies that 1. Data that vary in
time are polynomials in a time $\tau$, and its powers are unknowns too:
$(\tau^m)^\cdot = m\dot\tau\,\tau^{m-1}$. So $\dot u = \mathbf Au + f(t)$ is again an exponential,
and the same series sums it.
*/
#include "exact/series.h"

#include <string.h>

/**
The data of a patch are a sum of *shapes*, each times an amount that changes from term to term. With
a signal for each point, each power of $\tau$ has a shape. With one signal or none, one shape will
do. It takes the size of the signal, so that neither factor overflows.
*/
static bool has_many_signals(const struct patch *patch)
{
    return patch->datum && patch->datum->signals > 1;
}

size_t symfd_powers_shapes(const struct patch *patch)
{
    return has_many_signals(patch) ? POWERS : patch->datum != NULL;
}

static void set_shapes(struct series *s, const struct forcing *f, size_t p, double h)
{
    static const double constant[POWERS] = {1};
    const struct patch *const patch = &s->queue.system->patch[p];
    const double *const c = f->fit[p] ? f->fit[p] : constant;
    const bool many = f->fit[p] && has_many_signals(patch);
    struct load *const load = &s->queue.load[p];
    double size = 0;
    for (size_t m = 0; m < f->powers; m++)
        size = fmax(size, fabs(c[m]));
    for (size_t m = 0; m < f->powers; m++)
        s->signal[p][m] = size > 0 ? c[m] / size : 0;
    load->shapes = many ? f->powers : 1;
    for (size_t k = 0, count = line_count(&patch->points); k < count; k++) {
        const double field = field_at(f, patch->datum, k);
        for (size_t m = 0; m < load->shapes; m++)
            load->shape[m * count + k] = (patch->supply ? h * patch->supply[k] : 1) *
                                         (field * (many ? c[k * POWERS + m] : size));
    }
}

void symfd_powers_begin(struct series *s, const struct interval *interval, double *u)
{
    const struct system *const system = s->queue.system;
    const struct forcing *const f = &interval->forcing;
    for (size_t m = 0; m < f->powers; m++) {
        s->power[m] = m > 0 ? f->tau * s->power[m - 1] : 2;
        s->change[m] = 0;
    }
    s->sum_of_1 = s->weight[0];
    for (size_t p = 0; p < system->patches; p++) {
        const struct patch *const patch = &system->patch[p];
        s->queue.load[p].shapes = 0;
        if (!patch->datum || f->data == NO_DATA || (f->data == ENVELOPES && !f->fit[p]))
            continue;
        set_shapes(s, f, p, interval->time);
        for (size_t k = 0; is_held(patch) && k < line_count(&patch->points); k++)
            u[line_offset(&patch->points, k)] = forcing_at(f, system, p, k, s->power) / 2;
    }
}

/**
A source adds to $\Delta$, and takes the powers as they were before the term. At a fixed wall that
varies, $\Delta$ is set so that $y$ becomes the wall's value, which takes them as they are after it.
We return the largest $|y|$ among the powers, or 0 if there are no data.
*/
double symfd_powers_term(struct series *s, const struct interval *interval)
{
    const struct forcing *const f = &interval->forcing;
    const struct system *const system = s->queue.system;
    const size_t k = s->queue.terms - 1;
    const struct term t = s->queue.term[k];
    double size = 1, supplied[POWERS];
    for (size_t m = f->powers; m-- > 0;) {
        const double slope = m > 0 ? (double)m * f->rate * s->power[m - 1] : 0;
        supplied[m] = t.dt / interval->time * s->power[m];
        s->change[m] = t.keep * s->change[m] + t.shift * s->power[m] + t.dt * slope;
        s->power[m] += s->change[m];
        size = fabs(s->power[m]) > size ? fabs(s->power[m]) : size;
    }
    s->sum_of_1 += t.weight * s->change[0];
    for (size_t p = 0; p < system->patches; p++) {
        const struct load *const load = &s->queue.load[p];
        const double *const power = is_held(&system->patch[p]) ? s->power : supplied;
        double *const amount = load->amount + k * load->shapes, signal = 0;
        if (has_many_signals(&system->patch[p])) {
            memcpy(amount, power, load->shapes * sizeof *amount);
        } else if (load->shapes) {
            for (size_t m = 0; m < f->powers; m++)
                signal += s->signal[p][m] * power[m];
            *amount = signal;
        }
    }
    return f->data != NO_DATA ? size : 0;
}
