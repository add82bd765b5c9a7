/* The parts of the picture that plot.c draws. Places and sizes are in pixels, from the top left of
   the page; the script's X() and Y() turn them into gnuplot's. */
#ifndef SYMFD_PANELS_H
#define SYMFD_PANELS_H

#include "command/output/plot.h"

enum {
    LETTER = 10, /* the width of a digit */
    LINE = 26,   /* the height of a line of text */
    LONGEST_LABEL = 8,
    LEFT = (LONGEST_LABEL + 6) * LETTER,      /* for a panel's labels and the name of its axis */
    RIGHT = (LONGEST_LABEL / 2 + 1) * LETTER, /* for half of its last label */
    BELOW = 82 /* for the labels and the name of the axis, which an SVG sets lowest */
};

struct box {
    double x, y, width, height;
};

static inline struct range joined(struct range a, struct range b)
{
    return (struct range){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static inline struct range extent(const struct grid *grid, size_t axis)
{
    return (struct range){grid->low[axis], grid->high[axis]};
}

static inline const char *axis_name(const struct grid *grid, size_t axis)
{
    static const char *const names[] = {"x", "y", "z"};
    return axis == 0 && grid->geometry ? "radius x" : names[axis];
}

/* axes.c. The axis is gnuplot's "x", "y" or "cb". */
struct label {
    char text[32];
};
struct label label_of(double x, double resolution);
struct label place_label(const struct grid *grid, size_t axis, double x);
bool is_flat(struct range range);
void set_axis(FILE *script, const char *axis, const char *name, struct range range, double pixels);
void set_panel(FILE *script, struct box box);

/* cut.c */
struct cut choose_cut(const struct grid *grid, const double *u, struct range range);

/* curves.c. Each drawing fills the width of the page, from `top` down. */
void write_profile(const struct plot *plot, const double *u);
void write_probes(const struct plot *plot);
double profiles_height(const struct plot *plot, double width);
double probes_height(const struct plot *plot, double width);
void draw_profiles(const struct plot *plot, double top, double width);
void draw_probes(const struct plot *plot, double top, double width);

/* maps.c */
void write_maps(const struct plot *plot, const double *u);
struct box maps_size(const struct plot *plot);
void draw_maps(const struct plot *plot, double page_width);

#endif
