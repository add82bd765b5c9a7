/* Pictures, which gnuplot draws. */
#ifndef SYMFD_PLOT_H
#define SYMFD_PLOT_H

#include "command/problem/problem.h"

#include <stdio.h>

/* gnuplot.c. Sizes are in pixels. Drawing closes the script. */
#define LINE_COLOURS /* Okabe and Ito's */                                                         \
    "do for [i = 1:7] { set linetype i lc rgb '#'.word('0072B2 D55E00 009E73 CC79A7 E69F00 "       \
    "56B4E9 000000', i) }\n"                                                                       \
    "set linetype cycle 7\n"
FILE *begin_script(const char *path, int width, int height);
void resize_script(FILE *script, const char *path, int width, int height);
void draw_script(FILE *script, FILE *picture);

/* Where a log axis has fewer than three decades, gnuplot 6 spaces its ticks evenly, unless they are
   given as a list. They are rounded as the ends of the axis are, so that none falls just outside. */
#define DECADES(axis, step)                                                                        \
    "set logscale " axis "; set " axis "tics ()\n"                                                 \
    "set for [k = -300:300:" step "] " axis "tics add ('10^{'.k.'}' exp(k * log(10)))\n"           \
    "set for [k = -20:20] for [m = 2:9] " axis "tics add (m * 10.0**k 1)\n"

/* plot.c. A plot is begun with the initial values, and shown the solution at each of the times. A
   steady state is shown at an infinite time. */
enum { MAX_FRAMES = 12 };
struct range {
    double low, high;
};
struct cut {
    const char *through; /* in words */
    size_t index[SYMFD_MAX_AXES];
};
struct frame {
    char title[32];
    struct range range;
    struct cut cut; /* where the slices of three axes meet */
};
struct plot {
    FILE *script;
    const struct options *options;
    const struct grid *grid;
    size_t times, shown, frames;
    size_t first; /* 1 if the initial frame is not drawn */
    struct frame frame[MAX_FRAMES];
    struct bin *history; /* of the probes, or NULL */
};
struct plot begin_plot(const struct options *options, const struct grid *grid, const double *u);
void add_to_plot(struct plot *plot, const double *u, double time);
void add_probes_to_plot(struct plot *plot, const double *u, double time); /* a row of the trace */
void finish_plot(const struct plot *plot, FILE *picture);

#endif
