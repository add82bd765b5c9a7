/* Panels of curves: the profiles of one axis, and the probes against time. A long curve is thinned
   to the lowest and the highest point of each bin, so that it keeps its spikes. */
#include "command/output/panels.h"
#include "command/output/results.h"
#include "command/report.h"

#include <string.h>

enum { BINS = 2000 }; /* more than a panel has pixels */
enum { PROFILES_HEIGHT = 440, PROBES_HEIGHT = 280, KEY_SAMPLE = 36 };
enum { COLOURS = 7 }; /* in LINE_COLOURS */
#define LAST_HUE 0.8  /* violet, short of the red that the rainbow begins with */
#define HEADROOM 0.03 /* of the range, to keep a curve off the border */

struct bin {
    bool used;
    struct point {
        double x, u;
    } low, high;
};

static void add_to_bin(struct bin *bin, struct point point)
{
    if (!bin->used || point.u < bin->low.u)
        bin->low = point;
    if (!bin->used || point.u >= bin->high.u) /* a level bin keeps both of its ends */
        bin->high = point;
    bin->used = true;
}

static void write_bin(FILE *script, struct bin bin)
{
    const struct point first = bin.low.x < bin.high.x ? bin.low : bin.high,
                       second = bin.low.x < bin.high.x ? bin.high : bin.low;
    if (bin.used)
        fprintf(script, "%.17g %.17g\n", first.x, first.u);
    if (second.x != first.x)
        fprintf(script, "%.17g %.17g\n", second.x, second.u);
}

void write_profile(const struct plot *p, const double *u)
{
    const size_t n = p->grid->size, width = 1 + (n - 1) / BINS;
    fprintf(p->script, "$frame%zu << END\n", p->frames);
    for (size_t start = 0; start < n; start += width) {
        struct bin bin = {0};
        for (size_t j = start; j < n && j < start + width; j++)
            add_to_bin(&bin, (struct point){coordinate(p->grid, 0, j), u[j]});
        write_bin(p->script, bin);
    }
    fputs("END\n", p->script);
}

void add_probes_to_plot(struct plot *p, const double *u, double time)
{
    const struct options *const o = p->options;
    if (!o->probe_count || o->steady || o->time == 0)
        return;
    if (!p->history)
        p->history = allocate(o->probe_count * BINS, sizeof *p->history);
    const size_t bin = (size_t)fmin(time / o->time * BINS, BINS - 1);
    for (size_t k = 0; k < o->probe_count; k++)
        add_to_bin(&p->history[k * BINS + bin],
                   (struct point){time, interpolate(p->grid, u, o->probe[k].x)});
}

void write_probes(const struct plot *p)
{
    for (size_t k = 0; k < p->options->probe_count; k++) {
        fprintf(p->script, "$probe%zu << END\n", k);
        for (size_t bin = 0; bin < BINS; bin++)
            write_bin(p->script, p->history[k * BINS + bin]);
        fputs("END\n", p->script);
    }
}

/* The curves are the script's blocks of that name, from `first` up to `end`. */
struct chart {
    const char *block, *across;
    size_t first, end;
    struct range x, u;
    double height;
    char title[MAX_PROBES][4 * sizeof(struct label)], style[MAX_PROBES][48];
};
_Static_assert((int)MAX_FRAMES <= (int)MAX_PROBES, "a chart has room for every frame");

static struct chart profiles(const struct plot *p)
{
    struct chart c = {"frame",        axis_name(p->grid, 0), p->first,
                      p->frames,      extent(p->grid, 0),    p->frame[p->first].range,
                      PROFILES_HEIGHT};
    for (size_t k = c.first; k < c.end; k++) {
        c.u = joined(c.u, p->frame[k].range);
        snprintf(c.title[k], sizeof *c.title, "%s", p->frame[k].title);
        if (k == 0)
            snprintf(c.style[k], sizeof *c.style, "lc '#777777' dt 2");
        else
            snprintf(c.style[k], sizeof *c.style, "lt %zu dt %d", k, k > COLOURS ? 4 : 1);
    }
    return c;
}

/* More probes than colours take the rainbow in their order. */
static struct chart probes(const struct plot *p)
{
    const struct options *const o = p->options;
    struct chart c = {"probe",      "t", 0, o->probe_count, {0, o->time}, {INFINITY, -INFINITY},
                      PROBES_HEIGHT};
    for (const struct bin *bin = p->history; bin < p->history + c.end * BINS; bin++)
        if (bin->used)
            c.u = joined(c.u, (struct range){bin->low.u, bin->high.u});
    for (size_t k = 0; k < c.end; k++) {
        for (size_t a = 0; a < p->grid->axes; a++) {
            const size_t used = strlen(c.title[k]);
            snprintf(c.title[k] + used, sizeof *c.title - used, "%s%s%s", a ? ", " : "u(",
                     place_label(p->grid, a, o->probe[k].x[a]).text,
                     a + 1 == p->grid->axes ? ")" : "");
        }
        if (c.end <= COLOURS)
            snprintf(c.style[k], sizeof *c.style, "lt %zu", k + 1);
        else
            snprintf(c.style[k], sizeof *c.style, "lc rgb hsv2rgb(%.3f, 1, 0.8)",
                     LAST_HUE * (double)k / (double)(c.end - 1));
    }
    return c;
}

/* The key is a table above the panel. gnuplot's own would take its room from the panel. */
struct key {
    size_t columns;
    double pitch, height;
};

static struct key key_of(const struct chart *c, double width)
{
    struct key key = {0};
    for (size_t k = c->first; k < c->end; k++)
        key.pitch = fmax(key.pitch, KEY_SAMPLE + (double)(strlen(c->title[k]) + 2) * LETTER);
    key.columns = (size_t)fmax(1, (width - LEFT) / key.pitch);
    key.height = (ceil((double)(c->end - c->first) / (double)key.columns) + 1) * LINE;
    return key;
}

static void draw_chart(FILE *script, const struct chart *c, double top, double width)
{
    const struct key key = key_of(c, width);
    const struct box box = {LEFT, top + key.height, width - LEFT - RIGHT, c->height};
    const double pad = is_flat(c->u) ? 0 : HEADROOM * (c->u.high - c->u.low);
    set_panel(script, box);
    set_axis(script, "x", c->across, c->x, box.width);
    set_axis(script, "y", "u", (struct range){c->u.low - pad, c->u.high + pad}, box.height);
    for (size_t k = c->first; k < c->end; k++) {
        const size_t row = (k - c->first) / key.columns, column = (k - c->first) % key.columns;
        const double x = LEFT + (double)column * key.pitch, y = top + (double)(row + 1) * LINE;
        fprintf(script, "set style line %zu %s lw 2\n", k + 1, c->style[k]);
        fprintf(script, "set arrow from screen X(%g),Y(%g) to screen X(%g),Y(%g) nohead ls %zu\n",
                x, y, x + KEY_SAMPLE, y, k + 1);
        fprintf(script, "set label '%s' at screen X(%g),Y(%g)\n", c->title[k],
                x + KEY_SAMPLE + LETTER / 2.0, y);
    }
    /* A loop, since gnuplot 6 cuts a long line short within a multiplot. */
    fprintf(script,
            "set grid lt 1 lc '#e4e4e4'\nplot for [k = %zu:%zu] '$%s'.k with lines ls k + 1\n"
            "unset label; unset arrow; unset style line\n",
            c->first, c->end - 1, c->block);
}

double profiles_height(const struct plot *p, double width)
{
    const struct chart c = profiles(p);
    return key_of(&c, width).height + c.height + BELOW;
}

double probes_height(const struct plot *p, double width)
{
    const struct chart c = probes(p);
    return key_of(&c, width).height + c.height + BELOW;
}

void draw_profiles(const struct plot *p, double top, double width)
{
    const struct chart c = profiles(p);
    draw_chart(p->script, &c, top, width);
}

void draw_probes(const struct plot *p, double top, double width)
{
    const struct chart c = probes(p);
    draw_chart(p->script, &c, top, width);
}
