/**
# What the system does to an error

Up to a cell Péclet number of 2, $e^{t\mathbf A}$ has no negative entry. An error of at most 1 at
every point then stays below $e^{t\mathbf A}1$, so the solution from $u = 1$ tells how much any
error can be magnified. Past that number we use the same measure, though it is no longer a bound.

## A bound

Diffusion and loss magnify nothing. Growth, and a flow that compresses, do so no faster than their
local rates. A flow conserves mass unless it comes in through an outflow wall, so at worst it
gathers all of $u$ in the lightest cell.
*/
#include "exact/march.h"

struct magnification symfd_magnification_bound(const struct system *system, double time)
{
    const double rate = compression(system);
    const double gathered = (double)(system->grid.size << system->grid.axes) / system->lightest;
    if (draws_in(system) || rate * fabs(time) < log(gathered))
        return (struct magnification){1, system->growth + rate,
                                      rate + system->growth == 0 && !system->timed};
    return (struct magnification){gathered, system->growth};
}

/**
## A measurement

That bound can be far too large. We then solve from $u = 1$ with no data, roughly, at times that
rise fourfold, and fit a factor and a rate to the sizes. Where there may be true growth we start
from a time that the bound shows to be safe, and never go so far that the size could soar unseen.
If $u$ has drained by the time $t$, every error halves in each further $t$. That spares a run of many
intervals the sum of all their errors.
*/
symfd_status symfd_magnification_measure(struct march *outer, double intervals, double *u)
{
    enum { MOST_LOOKS = 64 };
    const struct system *const system = outer->meter->job.system;
    const double time = fabs(outer->time);
    struct march m = {outer->engine, outer->room, outer->meter, {1}, outer->time, ROUGH, true};
    double at[MOST_LOOKS] = {0}, size[MOST_LOOKS] = {1}, t = 0, rate = 0;
    const double bound = system->growth + compression(system);
    double step = fmin(FIRST_LOOK, 1 / intervals) * time;
    step = draws_in(system) || system->growth > 0 ? fmin(step, 1 / bound) : step;
    m.longest = outer->longest;
    for (size_t i = 0; i < system->grid.size; i++)
        u[i] = 1;
    symfd_grid_copy_fixed(&system->grid, NULL, u);
    symfd_march_begin(&m, u);
    const double little = symfd_system_peclet(system) <= 2 ? HALVED : DRAINED;
    size_t looks = 1;
    while (t < time && m.size > little && m.size < 1e280 && !m.spoiled) {
        const double before = m.size;
        step = (time - t) / ceil((time - t) / step);
        m.time = copysign(step, outer->time);
        m.elapsed = m.intervals = m.scale = 0;
        const symfd_status status =
            symfd_march_over(&m, u, m.time, (struct forcing){NO_DATA, 1, .factor = 1});
        if (status)
            return status;
        t = step < time - t ? t + step : time;
        m.magnification.rate = rate = fmax(0, log(m.size / before) / step);
        looks += looks < MOST_LOOKS;
        at[looks - 1] = t;
        size[looks - 1] = m.size;
        step = fmin(3 * t, GROWTH_PER_INTERVAL / rate);
    }
    const bool drained = m.size <= little;
    double factor = 1;
    for (size_t k = 0; k < looks; k++)
        factor = fmax(factor, exp(log(size[k]) - rate * at[k]));
    outer->magnification = m.spoiled ? outer->magnification
                           : drained ? (struct magnification){2 * factor, -log(2) / t, true}
                                     : (struct magnification){factor, rate, true};
    outer->longest = m.spoiled ? m.longest : outer->longest;
    outer->spoiled = m.spoiled;
    return SYMFD_OK;
}

/**
## The response to the data

By the same argument, a misfit that is within some share of the envelopes changes $u$ by no more
than that share of the *response*: the solution from $u = 0$, with the envelopes as constant data.
*/
symfd_status symfd_response_measure(struct march m, struct fit *fit, double *u, double *response)
{
    const struct system *const system = m.meter->job.system;
    symfd_status status = SYMFD_OK;
    symfd_fit_envelopes(fit);
    fit->forcing.factor = 1;
    m.share = ROUGH;
    m.driven = true;
    m.floor = 0;
    do {
        for (size_t i = 0; i < system->grid.size; i++)
            u[i] = 0;
        symfd_march_begin(&m, u);
        status = symfd_march_over(&m, u, m.time, fit->forcing);
    } while (!status && m.spoiled);
    *response = m.scale + m.magnification.factor * m.error.truncation;
    return status;
}

/**
A misfit also does no more than its mean size times what the envelopes would *add* if nothing
drained. And most of it cancels within its own window. Integration by parts turns that part into the
misfit of one window times $\int\|\mathbf Ae^{t\mathbf A}\|\,dt$, which is a logarithm for
diffusion, and the phase for a wave. What is left is the bias, and noise, which adds up like a random
walk.

The slips of periodic jumps can all go the same way, so they add up in full. But a time $t$ after its cause, the
response grows no faster than its size over $t$, times the steepness of a front: that is the phase, and at
most $\sqrt n$ once it has crossed $n$ cells.

Until the response is `measured`, we know that a fixed or Robin wall gives no more than its
own value.
*/
struct error symfd_misfit_error(const struct march *m, const struct fit *fit, double measured,
                                bool at_stops)
{
    const struct system *const system = m->meter->job.system;
    double added = 0, response = 0;
    for (size_t p = 0; p < system->patches; p++) {
        const struct patch *const patch = &system->patch[p];
        double value = 0, rate = 0;
        for (size_t k = 0; fit->envelope[p] && k < line_count(&patch->points); k++) {
            const double size =
                fit->envelope[p][signal_of(patch->datum, k)] * fabs(at(&patch->datum->field, k));
            value = fmax(value, size);
            rate = fmax(rate,
                        size * (patch->supply ? patch->supply[k] : symfd_system_fastest(system)));
        }
        const bool wall = line_count(&patch->points) < system->grid.size;
        const bool bounded =
            wall && (is_held(patch) || patch->loss) && magnified(m->magnification, m->time) < 2;
        added += rate * fabs(m->time);
        response += fmin(rate * fabs(m->time), bounded ? value : INFINITY);
    }
    added *= magnified(m->magnification, m->time);
    response = fmin(measured, response * magnified(m->magnification, m->time));
    const struct misfit f = fit->misfit;
    double turns = 1;
    for (const struct faces *a = system->faces; a < system->faces + system->grid.axes; a++)
        turns += fmin(fabs(m->time * largest(a->eta)), 2 * sqrt(2 * fabs(m->time) * a->drift));
    const double share = fmin(f.sum, f.bias + (turns + log((double)fit->windows)) * f.widest),
                 noise = sqrt(f.noise_squares);
    const double late =
        (f.late + at_stops * f.most_pending) * fmin(turns, sqrt((double)system->grid.size));
    return (struct error){f.worst > 0 ? fmin(f.worst * response, share * added) : 0,
                          (f.noise > 0 ? fmin(f.noise * response, noise * added) : 0) +
                              (f.slips > 0 ? fmin(late * response, f.slips * added) : 0) +
                              (f.unresolved > 0 ? f.unresolved * added : 0)};
}

/**
## When nothing more happens

With no source, no growth, no compression and no inflow through an outflow wall, every mode of a connected network of $n$ cells either
stands still or decays. The slowest rate is at least $g/n^2$, where $g$ is the weakest conductance or
loss, since a path of at most $n$ links joins any two cells. After this time all that decays is
below round-off, even in the lightest cell, and a longer run can stop. Otherwise it is infinite.
*/
double symfd_settling_time(const struct system *system)
{
    const double cells = (double)(system->grid.size << system->grid.axes);
    double weakest = INFINITY;
    bool settles = !system->timed && system->growth == 0;
    for (const struct faces *f = system->faces; f < system->faces + system->grid.axes; f++) {
        weakest = fmin(weakest, f->strength.min);
        settles = settles && isfinite(f->peclet) && f->compression.min == 0;
    }
    for (size_t p = 0; p < system->patches; p++) {
        const struct patch *const patch = &system->patch[p];
        for (size_t k = 0; k < line_count(&patch->points); k++) {
            const double loss = patch->loss ? patch->loss[k] : 0;
            weakest = loss > 0 ? fmin(weakest, loss * system->lightest) : weakest;
            settles = settles && (loss > 0 || !patch->supply ||
                                  patch->supply[k] * at(&patch->datum->field, k) == 0);
        }
    }
    settles = settles && compression(system) == 0 && !draws_in(system) && isfinite(weakest);
    return settles ? (DEAD + log(cells / system->lightest)) * cells * cells / weakest : INFINITY;
}
