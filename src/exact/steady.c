/**
# The steady state

If the data are constant and every mode decays, a run tends to the solution of $\mathbf Mx = b$,
whatever its start. But a *part* of the network may be sealed off, with no leak. It then has a mode
$\pi$ that stands still, and it keeps its mass.

We give one cell of such a part a leak, and call it the *pin*. If the part's sources balance, nothing
passes through the pin, and we get one solution $y$. A source at the pin gives $\pi$. The steady
state is the $y + \alpha\pi$ that has the initial mass.
*/
#include "exact/balance.h"
#include "exact/exact.h"

#include <stdlib.h>
#include <string.h>

enum total { NET_SOURCE, GROSS_SOURCE, VOLUME, MODE, MISSING_MASS, TOTALS };

struct part {
    bool leaks;
    size_t pin;
    double rate; /* of the pin's leak */
    double total[TOTALS], lost;
};

struct steady {
    struct balance balance;
    bool level;    /* see `keeps_its_level` */
    size_t *label; /* of each cell: its part */
    size_t parts;
    struct part *part;
    double *b, *mode, *work; /* one allocation */
};

/**
## The network

Upwinding leaves no rate against a fast flow, but for a rounding, which must not pass for a way out.
*/
static void drop_roundings(struct resolvent *r)
{
    struct network *const n = &r->network;
    for (size_t k = 0; k < n->links; k++) {
        n->up[k] *= fabs(n->up[k]) > RATE_ROUNDING * n->down[k];
        n->down[k] *= fabs(n->down[k]) > RATE_ROUNDING * n->up[k];
    }
    for (const struct inlet *k = r->inlets.inlet; k < r->inlets.inlet + r->inlets.count; k++)
        if (r->system->problem->upwind && fabs(n->leak[k->cell]) <= RATE_ROUNDING * k->rate)
            n->leak[k->cell] = 0;
}

/**
Past a cell Péclet number of 2, we know that no mode grows only if $x\cdot\mathbf Mx$ cannot be
negative. That is so if each cell's row and column have a sum that is not negative. Every mode then
decays if the flow has diffusion, or if all those sums are positive.
*/
static symfd_status check_damping(struct steady *s)
{
    const struct job *const job = &s->balance.meter.job;
    const struct network *const n = &s->balance.resolvent.network;
    const double peclet = symfd_system_peclet(job->system);
    double *const sum = s->work, *const size = s->mode, least = INFINITY;
    if (is_monotone(job->system))
        return SYMFD_OK;
    for (size_t i = 0; i < n->cells; i++)
        size[i] = fabs(sum[i] = 2 * n->leak[i]);
    for (size_t k = 0; k < n->links; k++) {
        sum[n->link[k].low] += n->up[k] - n->down[k];
        sum[n->link[k].high] -= n->up[k] - n->down[k];
        size[n->link[k].low] += fabs(n->up[k]) + fabs(n->down[k]);
        size[n->link[k].high] += fabs(n->up[k]) + fabs(n->down[k]);
    }
    for (size_t i = 0; i < n->cells; i++)
        least = size[i] > 0 ? fmin(least, sum[i] / size[i]) : least;
    if (least > (isinf(peclet) ? RATE_ROUNDING : -RATE_ROUNDING))
        return SYMFD_OK;
    return advise(job->message, SYMFD_USE_UPWIND,
                  isinf(peclet)
                      ? symfd_fail(job->message, SYMFD_NO_STEADY_STATE,
                                   "there is no steady state: the flow has nothing to damp it. "
                                   "Give it diffusion, or use upwinding")
                      : symfd_fail(job->message, SYMFD_OUT_OF_REACH,
                                   "no steady state was found: at a cell Peclet number of %.3g, "
                                   "central differences may let u grow. Use more points, or "
                                   "upwinding",
                                   peclet));
}

/**
## Sealed parts

A flow that only passes through, from one outflow wall to another, leaves a constant as it is. So
$\pi = 1$ stands still there too, and what is kept is a mass that counts the cells upstream for more.
*/
static bool keeps_its_level(const struct resolvent *r)
{
    const struct system *const system = r->system;
    bool level = draws_in(system) && r->inlets.count == 0;
    for (size_t a = 0; a < system->grid.axes; a++)
        level = level && largest(system->faces[a].compression) == 0;
    for (size_t i = 0; i < system->grid.size; i++)
        level = level && at(&system->problem->decay, i) == 0;
    for (const struct patch *p = system->patch; p < system->patch + system->patches; p++)
        for (size_t k = 0; p->loss && p->datum && k < line_count(&p->points); k++)
            level = level && p->loss[k] == 0;
    return level;
}

/**
Any cell would do as the pin, but for round-off. We take the one that exchanges most: where $D$ is
large, and where the flow gathers $u$ or, if it keeps its level, comes from. Returns whether there
are pins.
*/
static bool place_pins(struct steady *s)
{
    struct network *const n = &s->balance.resolvent.network;
    double *const height = s->mode, *const d = s->work;
    bool pinned = false;
    symfd_balance_heights(n, height);
    memset(d, 0, n->cells * sizeof *d);
    for (size_t k = 0; k < n->links; k++) {
        d[n->link[k].low] += fabs(n->up[k]) + fabs(n->down[k]);
        d[n->link[k].high] += fabs(n->up[k]) + fabs(n->down[k]);
    }
    for (size_t i = 0; i < n->cells; i++) {
        struct part *const p = &s->part[s->label[i]];
        p->leaks = p->leaks || (n->leak[i] != 0 && !s->level);
        if (p->rate == 0 ||
            log(d[i] / p->rate) > (s->level ? -1 : 1) * (height[p->pin] - height[i])) {
            p->pin = i;
            p->rate = d[i] > 0 ? d[i] : 1;
        }
    }
    for (const struct part *p = s->part; p < s->part + s->parts; p++) {
        n->leak[p->pin] += p->leaks ? 0 : p->rate;
        pinned = pinned || !p->leaks;
    }
    return pinned;
}

/**
The *total* of a right side over a part is what it would drive through the pin. In a sealed part
that is its sum, which we take by Kahan's rule. We give the error as a share of the part's volume.
*/
static symfd_status add_up(struct steady *s, enum total which, const double *f, double *error)
{
    const size_t n = s->balance.resolvent.network.cells;
    double *const x = s->work + n, off = 0;
    const symfd_status status = s->level ? symfd_balance_solve(&s->balance, f, x, &off) : SYMFD_OK;
    for (struct part *p = s->part; p < s->part + s->parts; p++) {
        p->total[which] = s->level ? p->rate * x[p->pin] : 0;
        p->lost = 0;
        if (s->level && error && !(off * p->rate <= *error * p->total[VOLUME]))
            *error = off * p->rate / p->total[VOLUME];
    }
    for (size_t i = 0; !s->level && i < n; i++) {
        struct part *const p = &s->part[s->label[i]];
        const double term = f[i] + p->lost, next = p->total[which] + term;
        p->lost = term - (next - p->total[which]);
        p->total[which] = next;
    }
    return status;
}

static symfd_status check_sources(struct steady *s)
{
    const struct job *const job = &s->balance.meter.job;
    for (size_t i = 0; i < job->system->grid.size; i++)
        s->work[i] = fabs(s->b[i]);
    symfd_status status = add_up(s, NET_SOURCE, s->b, NULL);
    status = status ? status : add_up(s, GROSS_SOURCE, s->work, NULL);
    for (const struct part *p = s->part; !status && p < s->part + s->parts; p++) {
        const double net = p->total[NET_SOURCE], gross = p->total[GROSS_SOURCE];
        if (!p->leaks && fabs(net) > BALANCED * gross)
            return symfd_fail(
                job->message, SYMFD_NO_STEADY_STATE,
                "there is no steady state: a net %s has no way %s, so u %s for ever. "
                "It is %.2g of all that the sources and walls give and take there. "
                "A small share may come from sampling them at the points; if so, take their means",
                net > 0 ? "source" : "sink", net > 0 ? "out" : "in", net > 0 ? "rises" : "falls",
                fabs(net) / gross);
    }
    return status;
}

/**
An error in $y$, or in $\pi$, also puts $\alpha$ off, as if the flow had gathered it. The scale of
the errors takes in the initial values of these parts, whose mass may cancel.
*/
static symfd_status restore_masses(struct steady *s, const double *u, struct answer *answer)
{
    const struct network *const n = &s->balance.resolvent.network;
    const double *const volume = s->balance.volume;
    double *const x = answer->u, mode_error = 0, mass_error = 0, error = answer->error;
    for (size_t i = 0; i < n->cells; i++) {
        const struct part *const p = &s->part[s->label[i]];
        s->mode[i] = 1;
        s->work[i] = !p->leaks && p->pin == i ? p->rate : 0;
    }
    symfd_status status = n->up == n->down || s->level
                              ? SYMFD_OK
                              : symfd_balance_solve(&s->balance, s->work, s->mode, &mode_error);
    status = status ? status : add_up(s, VOLUME, volume, NULL);
    for (size_t i = 0; i < n->cells; i++)
        s->work[i] = volume[i] * s->mode[i];
    status = status ? status : add_up(s, MODE, s->work, &mode_error);
    for (size_t i = 0; i < n->cells; i++)
        s->work[i] = volume[i] * (u[i] - x[i]);
    status = status ? status : add_up(s, MISSING_MASS, s->work, &mass_error);
    for (size_t i = 0; !status && i < n->cells; i++) {
        const struct part *const p = &s->part[s->label[i]];
        if (p->leaks)
            continue;
        const double alpha = p->total[MISSING_MASS] / p->total[MODE];
        const double gathering = fabs(s->mode[i] * p->total[VOLUME] / p->total[MODE]);
        const double off =
            (1 + gathering) * (error + mass_error + fabs(alpha) * mode_error) +
            ROUND_OFF_SAFETY * DBL_EPSILON * fmax(fabs(u[i]), fabs(alpha * s->mode[i]));
        x[i] += alpha * s->mode[i];
        answer->error = off > answer->error || isnan(off) ? off : answer->error;
        answer->scale = fmax(answer->scale, fabs(u[i]));
    }
    return status;
}

/** ## The whole */
static symfd_status find(struct steady *s, const double *u, struct answer *answer)
{
    struct resolvent *const r = &s->balance.resolvent;
    const struct system *const system = r->system;
    drop_roundings(r);
    symfd_status status = check_damping(s);
    if (status)
        return status;
    const struct forcing data = {TRUE_DATA, 1, .factor = 1};
    symfd_resolvent_add_data(r, u, &(struct solve){&data, &(double){1}}, s->b);
    s->level = keeps_its_level(r);
    const bool pinned = place_pins(s);
    status = symfd_balance_begin(&s->balance);
    status = status || !pinned ? status : check_sources(s);
    status = status ? status : symfd_balance_solve(&s->balance, s->b, answer->u, &answer->error);
    status = status || !pinned ? status : restore_masses(s, u, answer);
    if (status)
        return status;
    symfd_grid_copy_fixed(&system->grid, u, answer->u);
    const double size = symfd_grid_largest(&system->grid, answer->u);
    answer->scale = fmax(fmax(answer->scale, size), DBL_MIN);
    answer->error /= answer->scale;
    return isfinite(size) && isfinite(answer->error)
               ? SYMFD_OK
               : symfd_fail(s->balance.meter.job.message, SYMFD_OUT_OF_REACH,
                            "no steady state was found: u overflows");
}

symfd_status symfd_steady_solve(const struct job *job, const double *u, struct answer *answer)
{
    const struct system *const system = job->system;
    const size_t n = system->grid.size;
    struct steady s = {{{job, system, 1}, {*job, 0, job->settings->work_limit}},
                       .label = calloc(n, sizeof *s.label),
                       .b = calloc(4 * n, sizeof *s.b)};
    struct resolvent *const r = &s.balance.resolvent;
    if (s.label && s.b && n < UINT32_MAX &&
        symfd_network_build(&r->network, &r->inlets, system, 1)) {
        s.mode = s.b + n;
        s.work = s.mode + n;
        s.parts = symfd_network_parts(&r->network, NULL, s.label);
        s.part = calloc(s.parts + 1, sizeof *s.part);
    }
    const symfd_status status =
        s.part ? find(&s, u, answer) : symfd_fail_plainly(job->message, SYMFD_NO_MEMORY);
    symfd_balance_free(&s.balance);
    free(s.label);
    free(s.part);
    free(s.b);
    return status;
}
