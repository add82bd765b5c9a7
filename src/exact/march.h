/* An engine's way through a run, interval by interval. */
#ifndef SYMFD_MARCH_H
#define SYMFD_MARCH_H

#include "exact/fit.h"

/* An error is at most factor exp(rate t) times as large after a time t. The rate is negative if
   errors drain away. */
struct magnification {
    double factor, rate;
    bool measured;
};

struct march {
    const struct engine *engine;
    void *room;
    struct meter *meter;
    struct magnification magnification;
    double time;    /* of the whole run */
    double share;   /* of the scale, that the run's truncation may reach */
    bool driven;    /* the scale is the largest |u| met */
    double floor;   /* of the scale, if an earlier march has found it */
    double longest; /* interval, as failures have taught us */

    /* symfd_march_begin sets these. */
    double initial, size, scale; /* max |u|: at the start, now, and for the tolerance */
    double elapsed, intervals;
    struct error error; /* as it will be now, without the factor */
    bool spoiled;       /* start again: the intervals will be shorter */
};

/* march.c. The second takes one stretch of the run. The third takes a goal, window by window, each
   in so many equal parts. With an observer, it shows the stops from *shown on, and ends at the
   last. */
void symfd_march_begin(struct march *march, const double *u);
symfd_status symfd_march_over(struct march *march, double *u, double time, struct forcing forcing);
struct audience {
    symfd_observer *observer;
    void *context;
    size_t shown;
    double worst, most; /* the engine's error in what it was shown, and what it will bear */
};
symfd_status symfd_march_through(struct march *march, struct fit *fit, struct goal goal,
                                 size_t parts, struct audience *audience, double *u);

/* magnification.c. `u` is room for the measurements, which use the march's engine. */
struct magnification symfd_magnification_bound(const struct system *system, double time);
symfd_status symfd_magnification_measure(struct march *march, double intervals, double *u);
symfd_status symfd_response_measure(struct march march, struct fit *fit, double *u,
                                    double *response);

struct error symfd_misfit_error(const struct march *march, const struct fit *fit, double response,
                                bool at_stops);

static inline double engine_error(const struct march *m)
{
    return m->magnification.factor * total(m->error);
}

static inline double magnified(struct magnification m, double time)
{
    return m.factor * exp(fmax(m.rate, 0) * fabs(time));
}

#endif
