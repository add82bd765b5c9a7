/* Data that vary in time, cut into windows in each of which they are polynomials. A place in the
   run is a share of it, from 0 to 1. */
#ifndef SYMFD_FIT_H
#define SYMFD_FIT_H

#include "exact/engine.h"
#include "exact/exact.h"

/* Of all the windows, as shares of the envelope. What rounding explains is kept apart, as noise. */
struct misfit {
    double worst, noise;
    double widest;        /* the largest misfit times width */
    double sum, bias;     /* the sums of misfit, and of |mean misfit|, times width */
    double unresolved;    /* the bias of the windows that are too short to fit */
    double noise_squares; /* the sum of (mean noise times width) squared */
    double slips;         /* their sum. A slip is a jump times the rounding of its place */
    double late;          /* the sum of each slip over the time that is left */
    double pending;       /* likewise up to the next stop, for the slips since the last one */
    double most_pending;
    size_t next_stop;
};

struct fit {
    struct meter meter;
    struct goal goal;
    double allowed; /* misfit */
    double
        *envelope[MAX_PATCHES]; /* of each signal, as far as it has been seen. NULL if constant */
    double *mean[MAX_PATCHES];  /* of each signal's misfit, in the latest window */
    double *size[MAX_PATCHES];  /* of each signal there, or its envelope if that is more */
    double *last[MAX_PATCHES];  /* of each signal, at the end of the window before */
    double peak[MAX_PATCHES];   /* of the envelope */
    struct forcing forcing;     /* in the latest window */
    double *room;               /* of all those arrays */

    size_t windows, capacity;
    double *end;   /* of each window. Constant data have one, and no array */
    size_t powers; /* that they use in all, or 0 before they are fitted */
    struct misfit misfit;
    bool widened; /* an envelope has doubled since the first window was judged */
    bool undersampled;
};

/* A window, and what has been seen of its fit. */
struct window {
    double from, to;
    double first, last, slope; /* the places just inside its ends, and d tau/d place */
    bool constant;             /* it is too short for any other fit */
    double noise[MAX_PATCHES]; /* the misfit that rounding could explain */
    double misfit, noisy;      /* the worst above that, and the worst below */
    double excess; /* the largest size over envelope. The three above are shares of the size */
    size_t patch, signal; /* of the worst */
};

/* Of a place, since the time is rounded. */
static inline double rounding_at(const struct fit *fit, double place)
{
    return TIME_ROUNDING * (fabs(fit->goal.start / fit->goal.time) + place) + EARLIEST;
}

static inline double window_start(const struct fit *fit, size_t k)
{
    return k > 0 ? fit->end[k - 1] : 0;
}

static inline double window_end(const struct fit *fit, size_t k)
{
    return fit->end ? fit->end[k] : 1;
}

static inline size_t stops_up_to(const struct goal *g, double place)
{
    return count_up_to(g->stops, g->times, place * g->time);
}

/* fit.c. Looking evaluates a patch's signals. A check holds the window's polynomials against the data,
   and adds the misfit to the means with that weight. Keeping adds the window to the fit's misfit. */
bool symfd_fit_alloc(struct fit *fit, const struct job *job);
symfd_status symfd_fit_look(struct fit *fit, size_t patch, double place);
symfd_status symfd_fit_survey(struct fit *fit, double samples);
symfd_status symfd_fit_window(struct fit *fit, struct window *window);
symfd_status symfd_fit_check(struct fit *fit, struct window *window, double place, double weight);
symfd_status symfd_fit_keep(struct fit *fit, struct window *window);
void symfd_fit_envelopes(struct fit *fit); /* makes them the forcing */

/* windows.c. The second cuts finer, after `allowed` has been lowered. */
symfd_status symfd_windows_find(struct fit *fit, struct goal goal, double steps);
symfd_status symfd_windows_refine(struct fit *fit);

#endif
