/* What an engine is given, and what it gives back. Here an error is absolute. */
#ifndef SYMFD_ENGINE_H
#define SYMFD_ENGINE_H

#include "exact/constants.h"
#include "step/job.h"

#include <math.h>

/* The data in an interval. Each signal is a polynomial in a time tau. */
struct forcing {
    enum { NO_DATA, TRUE_DATA, ENVELOPES } data;
    size_t powers;            /* of tau that it uses, from the 0th */
    double *fit[MAX_PATCHES]; /* [signal * POWERS + m], for the data that vary in time */
    double tau, rate;         /* at the interval's start, and d tau/dt */
    double bulk;              /* the sum of a polynomial's |coefficients| over its size, or 0 */
    double factor;            /* by which u has been scaled */
};

/* The signal at the k-th point of patch p, with these numbers for the powers of tau; and the field that
   it multiplies. An envelope bounds a signal's size, so it goes with the size of the field, and with
   no constant data. */
static inline double signal_at(const struct forcing *f, const struct datum *datum, size_t p,
                               size_t k, const double *power)
{
    double signal = !f->fit[p] && f->data == TRUE_DATA ? power[0] : 0;
    for (size_t m = 0; f->fit[p] && m < f->powers; m++)
        signal += f->fit[p][signal_of(datum, k) * POWERS + m] * power[m];
    return signal;
}

static inline double field_at(const struct forcing *f, const struct datum *datum, size_t k)
{
    const double field = f->factor * at(&datum->field, k);
    return f->data == ENVELOPES ? fabs(field) : field;
}

static inline double forcing_at(const struct forcing *f, const struct system *system, size_t p,
                                size_t k, const double *power)
{
    const struct datum *const datum = system->patch[p].datum;
    return field_at(f, datum, k) * signal_at(f, datum, p, k, power);
}

/* Counts work, tells the monitor of it, and ends a run at its budget. */
struct meter {
    struct job job;
    double work, budget;
    double expected, told; /* in all; and when the monitor last heard */
};
symfd_status symfd_meter_add(struct meter *meter, double work);

/* Truncation is what more work would lessen. Round-off is in proportion to u, point by point. */
struct error {
    double truncation, round_off;
};

static inline double total(struct error e)
{
    return e.truncation + e.round_off;
}

struct interval {
    double time;
    struct forcing forcing;
    double growth;       /* a rate that no mode exceeds */
    double share, scale; /* see allowed_error */
    bool driven;
    struct meter *meter;

    /* The engine sets these. TOO_LONG leaves u as it was, and SPOILED does not. */
    struct error error;
    enum { SPOILED, TOO_LONG, TAKEN, EASY } outcome;
};

/* For a result of this size. An engine that cannot meet it stops at round-off. */
static inline double allowed_error(const struct interval *interval, double size)
{
    return interval->share * fmax(interval->scale, interval->driven ? size : 0);
}

struct engine {
    symfd_engine name;
    bool sure_cost; /* or else the cost is a hopeful guess */

    /* For a stretch of time with `powers` of tau in its data. The `first` starts from any u, and
       the later ones from what the one before has smoothed. */
    double (*cost)(const struct job *job, double time, double share, size_t powers, bool first);

    /* Room for intervals as long as `time`; or NULL, for want of memory. */
    void *(*alloc)(const struct job *job, double time);
    void (*release)(void *room);

    /* The longest interval to try in a stretch of time; and the advance over one, in place. */
    double (*longest)(const struct job *job, double time, double share, double growth);
    symfd_status (*advance)(void *room, struct interval *interval, double *u);
};

extern const struct engine symfd_series_engine, symfd_krylov_engine;

/* series.c. The monitor counts work in these. */
double symfd_term_cost(const struct job *job);

#endif
