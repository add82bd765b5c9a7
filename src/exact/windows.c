/**
# Cutting a run into windows

A fit *holds* if it is right between its own points, at both ends of its window, and at each of the
run's evenly spaced *samples*. Where it does not, we cut the window in two. A pulse that falls
between two samples can be missed, so we go over the run again with twice as many, for as long as
that finds anything.
*/
#include "exact/fit.h"

#include <stdlib.h>
#include <string.h>

/* One trip over the run. The windows that hold are at the front of the array, and those still to
   be judged at its back, from `next` on. */
struct trip {
    double samples;
    size_t next;
    double window_cost; /* the least that a window costs to fit */
    double exposed;     /* the place of the latest sample to fail */
    double narrowest;   /* of the pulses that samples have exposed; or infinity */
};

/**
## Where to cut

Halving would take fifty windows to close in on a jump. Instead we follow the largest second
difference of the worst signal, over a spacing $d$ that we halve. It falls like $d^2$ where the
signal is smooth, like $d$ at a kink, and not at all at a jump. Any cut is a safe one, since the
fits on both sides are judged again.
*/
static symfd_status find_edge(struct fit *fit, const struct window *w, double *cut)
{
    enum { LEAST_HALVINGS = 10, MOST_HALVINGS = 64, SMOOTHER = 4 };
    const struct datum *const datum = fit->meter.job.system->patch[w->patch].datum;
    const double start = w->from + rounding_at(fit, w->from),
                 envelope = fit->envelope[w->patch][w->signal];
    double from = start, d = (w->to - rounding_at(fit, w->to) - from) / 4;
    double value[5], roughest = 0;
    *cut = (w->from + w->to) / 2;
    for (size_t halvings = 0;; halvings++, d /= 2) {
        for (size_t j = halvings > 0; j<5; j += halvings> 0 ? 2 : 1) {
            const symfd_status status = symfd_fit_look(fit, w->patch, from + (double)j * d);
            if (status)
                return status;
            value[j] = datum->signal[w->signal];
        }
        double bend[3];
        size_t j = 0;
        for (size_t k = 0; k < 3; k++) {
            bend[k] = fabs(value[k] - 2 * value[k + 1] + value[k + 2]);
            j = bend[k] > bend[j] ? k : j;
        }
        const double roughness = bend[j] / (d * sqrt(d));
        const bool seen = bend[j] > FIT_ROUNDING * fmax(envelope, fabs(value[j + 1]));
        roughest = fmax(roughest, roughness);
        if (seen && SMOOTHER * roughness < roughest)
            return SYMFD_OK;
        from += (double)j * d;
        const double rounding = rounding_at(fit, from);
        if (!seen || 4 * d <= rounding || halvings == MOST_HALVINGS) {
            const bool inside = fmin(from - start, w->to - from - rounding) > rounding;
            *cut = inside && (seen || halvings >= LEAST_HALVINGS) ? from + d : *cut;
            return SYMFD_OK;
        }
        const double kept[] = {value[j], 0, value[j + 1], 0, value[j + 2]};
        memcpy(value, kept, sizeof kept);
    }
}

/**
## Samples

A caller who asks for $u$ at the start and the end of a pulse has told us of it. So we also look a
few times between each of the goal's times and the next.
*/
static symfd_status check_stops(struct fit *fit, struct window *w, double *cut)
{
    enum { LOOKS = 7 };
    const struct goal *const g = &fit->goal;
    for (size_t k = stops_up_to(g, w->from); g->stops && k <= g->stops; k++) {
        const double from = k > 0 ? g->times[k - 1] / g->time : 0,
                     to = k < g->stops ? g->times[k] / g->time : 1;
        for (int j = 0; j < LOOKS; j++) {
            *cut = from + (to - from) * (j + 0.5) / LOOKS;
            const symfd_status status =
                w->from < *cut && *cut < w->to ? symfd_fit_check(fit, w, *cut, 0) : SYMFD_OK;
            if (status || *cut >= w->to || w->misfit > 2 * fit->allowed)
                return status;
        }
    }
    return SYMFD_OK;
}

/**
A window's own checks are at Lobatto's points, which lie between Gauss's and give the mean misfit too.
A fit whose terms mostly cancel would cost the engines their digits, so we halve its window.
A sample may miss by twice what they may, so that only something new fails it.
We cut right there, and the pulse then shows at an end of both windows. A cut of 0 means none.
*/
static symfd_status judge(struct fit *fit, struct trip *trip, struct window *w, double *cut)
{
    static const double lobatto[][2] = {{1, 1.0 / 182},
                                        {0.11633186888370388, 0.11580639723422849},
                                        {0.34272401334271285, 0.10956312650488541},
                                        {0.550639402928647, 0.09741307468670803},
                                        {0.7288685990913262, 0.080010925881476},
                                        {0.8678010538303472, 0.058293327949355746},
                                        {0.9599350452672609, 0.033418642248840585}};
    symfd_status status = symfd_fit_window(fit, w);
    for (size_t j = 0; !status && j < POWERS + 1; j++) {
        const double tau = j % 2 ? lobatto[j / 2][0] : -lobatto[j / 2][0];
        status =
            symfd_fit_check(fit, w, w->from + (w->to - w->from) * (1 + tau) / 2, lobatto[j / 2][1]);
        if (!status && w->misfit > fit->allowed)
            return find_edge(fit, w, cut);
    }
    if (fit->forcing.bulk > BULKIEST) {
        *cut = (w->from + w->to) / 2;
        return status;
    }
    for (double j = floor(w->from * trip->samples + 0.5) + 0.5;
         !status && j < w->to * trip->samples; j++) {
        status = symfd_fit_check(fit, w, *cut = j / trip->samples, 0);
        if (w->misfit > 2 * fit->allowed) {
            trip->exposed = *cut;
            return status;
        }
    }
    status = status ? status : check_stops(fit, w, cut);
    *cut = w->misfit > 2 * fit->allowed ? *cut : 0;
    return status;
}

/** ## One trip */
static double look_cost(const struct system *system)
{
    double signals = 0;
    for (const struct patch *p = system->patch; p < system->patch + system->patches; p++)
        signals +=
            p->datum && p->datum->function ? (double)(p->datum->signals + SIGNALS_IN_A_CALL) : 0;
    return SIGNAL_COST * signals;
}

/* The data may calm down later. But the more windows there are already, the less we count on that. */
static symfd_status make_room(struct fit *fit, struct trip *trip, double progress)
{
    const size_t waiting = fit->capacity - trip->next, capacity = 2 * fit->capacity;
    struct message *const message = fit->meter.job.message;
    const double done = (double)fit->windows;
    if (capacity > MOST_WINDOWS ||
        (64 * done > MOST_WINDOWS && done > MOST_WINDOWS * sqrt(progress)))
        return advise(message, SYMFD_LOOSEN_TOLERANCE,
                      symfd_fail(message, SYMFD_OUT_OF_REACH,
                                 "the data change too fast, or are too noisy, for the exact "
                                 "solution: they take %zu pieces up to t = %g",
                                 fit->windows, fit->goal.start + progress * fit->goal.time));
    double *const end = malloc(capacity * sizeof *end);
    if (!end)
        return symfd_fail_plainly(message, SYMFD_NO_MEMORY);
    memcpy(end, fit->end, fit->windows * sizeof *end);
    memcpy(end + capacity - waiting, fit->end + trip->next, waiting * sizeof *end);
    free(fit->end);
    fit->end = end;
    fit->capacity = capacity;
    trip->next = capacity - waiting;
    return SYMFD_OK;
}

/** A stiff $u$ follows a jump at once. If a window ends within rounding of a stop, it ends there. */
static double at_stop(const struct fit *fit, double place)
{
    const struct goal *const g = &fit->goal;
    const double slack = rounding_at(fit, place) / 2;
    const size_t k = stops_up_to(g, place + slack);
    return place < 1 && k > 0 && g->times[k - 1] / g->time > place - slack
               ? g->times[k - 1] / g->time
               : place;
}

static symfd_status keep(struct fit *fit, struct trip *trip, struct window *w)
{
    if (w->from == trip->exposed)
        trip->narrowest = fmin(trip->narrowest, w->to - window_start(fit, fit->windows - 1));
    fit->end[fit->windows++] = w->to;
    trip->next++;
    return symfd_fit_keep(fit, w);
}

static symfd_status go_over(struct fit *fit, struct trip *trip)
{
    trip->next = fit->capacity - fit->windows;
    trip->exposed = -1;
    trip->window_cost = 2 * POWERS * look_cost(fit->meter.job.system);
    memmove(fit->end + trip->next, fit->end, fit->windows * sizeof *fit->end);
    fit->windows = fit->powers = 0;
    fit->misfit = (struct misfit){0};
    fit->widened = false;
    while (trip->next < fit->capacity) {
        struct window w = {window_start(fit, fit->windows), at_stop(fit, fit->end[trip->next])};
        double cut = 0;
        symfd_status status = !fit->goal.stops && (double)fit->windows * trip->window_cost >
                                                      fit->meter.job.settings->work_limit
                                  ? symfd_too_much_work(&fit->meter.job, 0)
                                  : judge(fit, trip, &w, &cut);
        if (!status && cut > 0 && trip->next == fit->windows)
            status = make_room(fit, trip, w.from);
        if (status)
            return status;
        if (cut > 0)
            fit->end[--trip->next] =
                fmin(fmax(cut, w.from + rounding_at(fit, cut)), w.to - rounding_at(fit, cut));
        else if ((status = keep(fit, trip, &w)))
            return status;
    }
    return SYMFD_OK;
}

symfd_status symfd_windows_refine(struct fit *fit)
{
    return go_over(fit, &(struct trip){0});
}

/**
## Breaks

The caller may know where the data jump or turn a corner. The first windows then end there.
*/
static symfd_status cut_at_breaks(struct fit *fit)
{
    const struct settings *const s = fit->meter.job.settings;
    const struct goal g = fit->goal;
    const size_t first = count_up_to(s->breaks, s->break_time, fmin(g.start, g.start + g.time)),
                 last = count_up_to(s->breaks, s->break_time, fmax(g.start, g.start + g.time));
    struct trip trip = {.next = fit->capacity};
    fit->windows = 0;
    for (size_t k = first; k < last; k++, trip.next = fit->capacity) {
        const double place =
            (s->break_time[g.time > 0 ? k : first + last - 1 - k] - g.start) / g.time;
        if (fmin(place - window_start(fit, fit->windows), 1 - place) > 2 * rounding_at(fit, place))
            fit->end[fit->windows++] = place;
        const symfd_status status =
            fit->windows + 1 == fit->capacity ? make_room(fit, &trip, place) : SYMFD_OK;
        if (status)
            return status;
    }
    fit->end[fit->windows++] = 1;
    return SYMFD_OK;
}

/**
## How many samples

A few come first, to give the envelopes. The counts are not round, so that the samples do not keep
in step with a daily or weekly signal. Where they have exposed one pulse there may be more like it,
so we go on until the samples are closer than the narrowest. If the work runs out first, the answer
says so.
*/
symfd_status symfd_windows_find(struct fit *fit, struct goal goal, double steps)
{
    const struct settings *const settings = fit->meter.job.settings;
    const double cost = look_cost(fit->meter.job.system);
    const double asked =
        settings->sample_spacing > 0 ? fabs(goal.time) / settings->sample_spacing : SAMPLES / steps;
    const double samples =
        ceil(fmax(asked, fmin(asked * CHEAP_SIGNALS * SIGNAL_COST / cost, CHEAP_SAMPLES))) + 7;
    fit->goal = goal;
    fit->meter = (struct meter){fit->meter.job, 0, INFINITY, samples * cost};
    if (asked * cost > settings->work_limit)
        return advise(fit->meter.job.message, SYMFD_RAISE_WORK_LIMIT,
                      symfd_fail(fit->meter.job.message, SYMFD_OUT_OF_REACH,
                                 "the exact solution would look at the data %.2g times, which is "
                                 "past the work limit of %g points times sweeps",
                                 asked, settings->work_limit));

    struct trip trip = {fmin(samples, fmax(asked + 7, floor(settings->work_limit / cost))),
                        .narrowest = INFINITY};
    symfd_status status = cut_at_breaks(fit);
    status = status ? status : symfd_fit_survey(fit, fmin(ceil(trip.samples / 16), 251));
    for (bool more = true, again = false; !status && more; again = true) {
        status = go_over(fit, &trip);
        const bool exposed = trip.exposed >= 0, too_few = trip.samples * trip.narrowest < 1;
        trip.samples = 2 * trip.samples + 1;
        const bool affordable =
            trip.samples * cost <= SAMPLING_SHARE * settings->work_limit / steps;
        fit->undersampled = !affordable && (too_few || (again && exposed));
        more = affordable && (too_few || exposed);
    }
    return status;
}
