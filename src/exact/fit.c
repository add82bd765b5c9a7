/**
# The fit in a window

Over a window of the run, each signal is taken as the polynomial of degree 12 through its values at
Gauss's points. The misfit then has almost no mean, so a system that only adds the data up hardly
feels it.

We measure a misfit against the signal's *envelope*, the largest size that it has in the whole run.
So a tail that is far below the peak needs no digits of its own. A very short spike counts in the
envelope only as if it were spread out, and is fitted against its own height.
`src/exact/magnification.c` says what a misfit does to $u$.
*/
#include "exact/fit.h"

#include <stdlib.h>

/* Each is as far as can be from those before, so that the first few alone make a fair fit. */
static const double node[POWERS] = {-0.9841830547185881, 0.9841830547185881, 0,
                                    -0.6423493394403402, 0.6423493394403402, -0.2304583159551348,
                                    0.8015780907333099,  -0.917598399222978, 0.4484927510364468,
                                    -0.4484927510364468, 0.917598399222978,  -0.8015780907333099,
                                    0.2304583159551348};

static size_t signals(const struct fit *fit, size_t p)
{
    const struct datum *const datum = fit->meter.job.system->patch[p].datum;
    return datum ? datum->signals : 0;
}

static const double *signal(const struct fit *fit, size_t p)
{
    return fit->meter.job.system->patch[p].datum->signal;
}

bool symfd_fit_alloc(struct fit *fit, const struct job *job)
{
    const struct system *const system = job->system;
    *fit = (struct fit){
        {*job, 0, INFINITY}, .forcing = {system->forced ? TRUE_DATA : NO_DATA, 1}, .windows = 1};
    size_t count = 0;
    for (size_t p = 0; p < system->patches; p++)
        count += signals(fit, p);
    if (count == 0)
        return true;
    double *next = fit->room = calloc(count, (4 + POWERS) * sizeof *fit->room);
    for (size_t p = 0; next && p < system->patches; next += (4 + POWERS) * signals(fit, p++))
        if (signals(fit, p)) {
            fit->envelope[p] = next;
            fit->mean[p] = next + signals(fit, p);
            fit->size[p] = next + 2 * signals(fit, p);
            fit->last[p] = next + 3 * signals(fit, p);
            fit->forcing.fit[p] = next + 4 * signals(fit, p);
        }
    fit->capacity = FIRST_WINDOWS;
    fit->end = malloc(fit->capacity * sizeof *fit->end);
    return fit->room && fit->end;
}

symfd_status symfd_fit_look(struct fit *fit, size_t p, double place)
{
    const struct job *const job = &fit->meter.job;
    const size_t count = signals(fit, p);
    const symfd_status status = symfd_datum_evaluate(
        job->system->patch[p].datum, fit->goal.start + place * fit->goal.time, job->message);
    return status ? status
                  : symfd_meter_add(&fit->meter, SIGNAL_COST * (double)(count + SIGNALS_IN_A_CALL));
}

static void widen_envelope(struct fit *fit, size_t p, size_t k, double size)
{
    if (size > fit->envelope[p][k]) {
        fit->widened = fit->widened || size > 2 * fit->envelope[p][k];
        fit->envelope[p][k] = size;
        fit->peak[p] = fmax(fit->peak[p], size);
    }
}

symfd_status symfd_fit_survey(struct fit *fit, double samples)
{
    for (size_t j = 0; (double)j + 0.5 < samples; j++)
        for (size_t p = 0; p < MAX_PATCHES; p++) {
            const symfd_status status =
                fit->envelope[p] ? symfd_fit_look(fit, p, ((double)j + 0.5) / samples) : SYMFD_OK;
            if (status)
                return status;
            for (size_t k = 0; fit->envelope[p] && k < signals(fit, p); k++)
                widen_envelope(fit, p, k, fabs(signal(fit, p)[k]));
        }
    return SYMFD_OK;
}

/**
Values become coefficients in place: Newton's divided differences, and then his form multiplied out.
A constant or a ramp is left with only the powers that it needs, and we return their number.
On these nodes, Newton's $m$-th polynomial is about as large as $2^{2-m}$.
*/
static size_t interpolate(double *c, double negligible)
{
    for (size_t m = 1; m < POWERS; m++)
        for (size_t j = POWERS - 1; j >= m; j--)
            c[j] = (c[j] - c[j - 1]) / (node[j] - node[j - m]);
    size_t powers = POWERS;
    while (powers > 1 && fabs(c[powers - 1]) <= negligible * (double)(1 << powers) / 8)
        c[--powers] = 0;
    for (size_t m = POWERS - 1; m-- > 0;)
        for (size_t j = m; j < POWERS - 1; j++)
            c[j] -= node[m] * c[j + 1];
    return powers;
}

/**
The time itself is rounded, which makes noise in proportion to the slope. A window that is only some
roundings long takes a constant, which cannot overshoot. What that misses counts as round-off.
*/
static symfd_status fit_patch(struct fit *fit, struct window *w, size_t p)
{
    const double half = (w->to - w->from) / 2, spread = fmin(1, 2 * half * SAMPLES);
    double *const c = fit->forcing.fit[p], steepest = 0;
    for (size_t j = 0; j < POWERS; j++) {
        const symfd_status status =
            symfd_fit_look(fit, p, w->from + half * (1 + (w->constant ? 0 : node[j])));
        if (status)
            return status;
        for (size_t k = 0; k < signals(fit, p); k++)
            c[k * POWERS + j] = signal(fit, p)[k];
    }
    for (size_t k = 0; k < signals(fit, p); k++) {
        double size = 0;
        for (size_t j = 0; j < POWERS; j++)
            size = fabs(c[k * POWERS + j]) > size ? fabs(c[k * POWERS + j]) : size;
        widen_envelope(fit, p, k, size * spread);
        size = fit->size[p][k] = size > fit->envelope[p][k] ? size : fit->envelope[p][k];
        w->excess = size > w->excess * fit->envelope[p][k] ? size / (fit->envelope[p][k] + DBL_MIN)
                                                           : w->excess;
        const size_t powers = interpolate(c + k * POWERS, fmin(fit->allowed / 16, 1e-11) * size);
        double bulk = 0, slope = fit->mean[p][k] = 0;
        for (size_t m = 0; m < powers; m++) {
            bulk += fabs(c[k * POWERS + m]);
            slope += (double)m * fabs(c[k * POWERS + m]);
        }
        fit->forcing.bulk = bulk > fit->forcing.bulk * size ? bulk / size : fit->forcing.bulk;
        steepest = slope > steepest * size ? slope / size : steepest;
        fit->forcing.powers = powers > fit->forcing.powers ? powers : fit->forcing.powers;
    }
    w->noise[p] = FIT_ROUNDING + steepest * rounding_at(fit, w->to) / half;
    return SYMFD_OK;
}

symfd_status symfd_fit_window(struct fit *fit, struct window *w)
{
    const struct system *const system = fit->meter.job.system;
    symfd_status status = SYMFD_OK;
    const double width = w->to - w->from, rounding = rounding_at(fit, w->to);
    *w = (struct window){w->from,          w->to,     w->from + rounding_at(fit, w->from),
                         w->to - rounding, 2 / width, width <= SHORTEST_WINDOW * rounding,
                         .excess = 1};
    fit->forcing.data = system->forced ? TRUE_DATA : NO_DATA;
    fit->forcing.powers = 1;
    fit->forcing.bulk = 1;
    for (size_t p = 0; p < MAX_PATCHES && !status; p++)
        status = fit->envelope[p] ? fit_patch(fit, w, p) : SYMFD_OK;
    return status;
}

/* Horner's rule for the even powers and the odd ones, side by side. */
static double polynomial(const double *c, double tau)
{
    double even = c[POWERS - 1], odd = 0;
#pragma GCC unroll 8
    for (size_t m = POWERS - 1; m > 0; m -= 2) {
        even = even * (tau * tau) + c[m - 2];
        odd = odd * (tau * tau) + c[m - 1];
    }
    return even + odd * tau;
}

static void compare(const struct fit *fit, struct window *w, size_t p, double tau, double weight)
{
    const double *const values = signal(fit, p), *const size = fit->size[p];
    double worst = w->misfit;
    size_t where = 0;
    for (size_t k = 0, count = signals(fit, p); k < count; k++) {
        const double value = polynomial(fit->forcing.fit[p] + k * POWERS, tau);
        fit->mean[p][k] += weight * (value - values[k]);
        const double gap = fabs(value - values[k]) - VALUE_ROUNDING * fit->peak[p] - DBL_MIN;
        if (gap > worst * size[k]) {
            worst = gap / size[k];
            where = k;
        }
    }
    if (w->constant || worst == w->misfit)
        return;
    if (worst <= w->noise[p]) {
        w->noisy = worst > w->noisy ? worst : w->noisy;
    } else if (worst > w->misfit) {
        w->misfit = worst;
        w->patch = p;
        w->signal = where;
    }
}

/** A jump may lie at an end of the window, so we look only just inside. */
symfd_status symfd_fit_check(struct fit *fit, struct window *w, double place, double weight)
{
    place = place < w->first ? w->first : place;
    place = place > w->last ? w->last : place;
    for (size_t p = 0, patches = fit->meter.job.system->patches; p < patches; p++) {
        const symfd_status status = fit->envelope[p] ? symfd_fit_look(fit, p, place) : SYMFD_OK;
        if (status)
            return status;
        if (fit->envelope[p])
            compare(fit, w, p, (place - w->from) * w->slope - 1, weight);
    }
    return SYMFD_OK;
}

/**
A window that takes a constant may hold a singularity, such as $|t|^{-p}$. Most of its integral can lie
closer than any time that we can look at: about $1/(1 - p)$ times what we see. We find $p$ on either
side, from the signal's change at two distances.
*/
static symfd_status find_unseen(struct fit *fit, const struct window *w, double *unseen)
{
    static const double widths[] = {0x1p10, 0x1p11, 0x1p20, 0x1p21};
    *unseen = 1;
    for (int side = -1; side <= 1; side += 2) {
        double value[4];
        for (size_t j = 0; j < 4; j++) {
            const double place = w->from + side * widths[j] * (w->to - w->from);
            const symfd_status status =
                symfd_fit_look(fit, w->patch, fmax(rounding_at(fit, 0), fmin(place, 1)));
            if (status)
                return status;
            value[j] = signal(fit, w->patch)[w->signal];
        }
        const double p = log2(fabs((value[0] - value[1]) / (value[2] - value[3]))) / 10;
        if (p > 0 && value[2] != value[3])
            *unseen = fmax(*unseen, UNSEEN / fmax(1 - p, 1 / STRONGEST));
    }
    return SYMFD_OK;
}

/**
The place of a jump is rounded too, so the jump acts for a little too long or too short a time. That *slip*
matters most just before $u$ is asked for.
*/
static void add_slip(struct fit *fit, const struct window *w)
{
    double jump = 0;
    for (size_t p = 0; p < MAX_PATCHES; p++)
        for (size_t k = 0; fit->envelope[p] && k < signals(fit, p); k++) {
            const double *const c = fit->forcing.fit[p] + k * POWERS;
            const double gap = fabs(polynomial(c, -1) - fit->last[p][k]);
            jump = gap > jump * fit->envelope[p][k] ? gap / (fit->envelope[p][k] + DBL_MIN) : jump;
            fit->last[p][k] = polynomial(c, 1);
        }
    const struct goal *const g = &fit->goal;
    const double rounding = rounding_at(fit, w->from), slip = w->from > 0 ? jump * rounding : 0;
    const size_t next = stops_up_to(g, w->from + rounding / 2);
    struct misfit *const m = &fit->misfit;
    m->slips += slip;
    m->late += slip / (1 - w->from);
    m->pending = next == m->next_stop ? m->pending : 0;
    m->pending += next < g->stops ? slip / (g->times[next] / g->time - w->from) : 0;
    m->most_pending = fmax(m->most_pending, m->pending);
    m->next_stop = next;
}

symfd_status symfd_fit_keep(struct fit *fit, struct window *w)
{
    struct misfit *const m = &fit->misfit;
    const double width = (w->to - w->from) * w->excess;
    double bias = 0, noise = 0;
    for (size_t p = 0; p < MAX_PATCHES; p++)
        for (size_t k = 0; fit->envelope[p] && k < signals(fit, p); k++) {
            const double gap = fabs(fit->mean[p][k]) - VALUE_ROUNDING * fit->peak[p] - DBL_MIN;
            const double mean = gap > 0 ? fmin(gap / fit->size[p][k], 1 / DBL_EPSILON) : 0;
            double *const kind = mean > w->noise[p] ? &bias : &noise;
            if (mean > fmax(bias, noise)) {
                w->patch = p;
                w->signal = k;
            }
            *kind = mean > *kind ? mean : *kind;
        }
    double unseen = 1;
    const symfd_status status = w->constant && bias > 0 ? find_unseen(fit, w, &unseen) : SYMFD_OK;
    fit->powers += fit->forcing.powers;
    m->worst = fmax(m->worst, w->misfit * w->excess);
    m->noise = fmax(m->noise, w->noisy * w->excess);
    m->widest = fmax(m->widest, w->misfit * width);
    m->sum += w->misfit * width;
    *(w->constant ? &m->unresolved : &m->bias) += unseen * bias * width;
    m->noise_squares += pow(noise * width, 2);
    add_slip(fit, w);
    return status;
}

void symfd_fit_envelopes(struct fit *fit)
{
    fit->forcing.data = ENVELOPES;
    fit->forcing.powers = 1;
    for (size_t p = 0; p < MAX_PATCHES; p++)
        for (size_t k = 0; fit->envelope[p] && k < signals(fit, p); k++)
            fit->forcing.fit[p][k * POWERS] = fit->envelope[p][k];
}
