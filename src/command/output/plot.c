/* What `symfd solve --plot` draws. */
#include "command/output/results.h"

enum { MAX_BINS = 2000, MAX_PIXELS = 400 };

/* A range too narrow for labels of six digits is drawn as flat. */
#define PADDING "pad = high - low > 1e-5 * abs(high) ? 0 : high != 0 ? abs(high) / 10 : 1\n"

/* A long profile is thinned to the lowest and the highest point of each bin. */
static void write_profile(FILE *script, const struct grid *grid, const double *u)
{
    const size_t n = grid->size, bin = 1 + (n - 1) / MAX_BINS;
    for (size_t start = 0; start < n; start += bin) {
        size_t low = start, high = start;
        for (size_t j = start; j < n && j < start + bin; j++) {
            low = u[j] < u[low] ? j : low;
            high = u[j] > u[high] ? j : high;
        }
        const size_t first = low < high ? low : high, second = low + high - first;
        fprintf(script, "%.17g %.17g\n", coordinate(grid, 0, first), u[first]);
        if (second != first)
            fprintf(script, "%.17g %.17g\n", coordinate(grid, 0, second), u[second]);
    }
}

/* An image has even pixels. On a graded axis, each shows the point whose cell it lies in. */
struct pixels {
    size_t count, point[MAX_PIXELS];
    double place[MAX_PIXELS];
};

static struct pixels pixels_along(const struct grid *grid, size_t axis)
{
    const size_t n = grid->points[axis], skip = 1 + (n - 1) / MAX_PIXELS;
    struct pixels p = {grid->graded[axis] ? MAX_PIXELS : 1 + (n - 1) / skip};
    for (size_t k = 0; k < p.count; k++) {
        const double share = (double)k / (MAX_PIXELS - 1);
        p.place[k] = grid->graded[axis] ? grid->low[axis] * (1 - share) + grid->high[axis] * share
                                        : coordinate(grid, axis, k * skip);
        p.point[k] =
            grid->graded[axis] ? (size_t)round(index_at(grid, axis, p.place[k])) : k * skip;
    }
    return p;
}

static void write_slice(FILE *script, const struct grid *grid, const double *u)
{
    const size_t *const n = grid->points;
    const struct pixels x = pixels_along(grid, 0), y = pixels_along(grid, 1);
    for (size_t j = 0; j < y.count; j++)
        for (size_t i = 0; i < x.count; i++)
            fprintf(script, "%.17g %.17g %.17g\n", x.place[i], y.place[j],
                    u[(x.point[i] * n[1] + y.point[j]) * n[2] + n[2] / 2]);
}

static void write_frame(struct plot *p, const double *u, double time)
{
    fprintf(p->script, "$frame%zu << END\n", p->frames);
    (p->grid->axes == 1 ? write_profile : write_slice)(p->script, p->grid, u);
    fputs("END\n", p->script);
    p->time[p->frames++] = time;
}

static size_t frame_count(const struct plot *p)
{
    return p->times < MAX_FRAMES ? p->times + 1 : MAX_FRAMES;
}

static size_t columns(const struct plot *p)
{
    return frame_count(p) == 2 || frame_count(p) == 4 ? 2 : 3;
}

static size_t rows(const struct plot *p)
{
    return 1 + (frame_count(p) - 1) / columns(p);
}

struct plot begin_plot(const struct options *o, const struct grid *grid, const double *u)
{
    struct plot p = {NULL, grid, o->time_count - (o->time_count > 1 && o->times[0] == 0)};
    p.script = grid->axes == 1 ? begin_script(o->plot, 900, 550)
                               : begin_script(o->plot, columns(&p) == 2 ? 1200 : 1500,
                                              (int)rows(&p) * (columns(&p) == 2 ? 550 : 420));
    write_frame(&p, u, 0);
    return p;
}

/* Of too many times, this takes some that are evenly spread, and the last. */
void add_to_plot(struct plot *p, const double *u, double time)
{
    if ((time > 0 || p->times == 1) && ++p->shown * (frame_count(p) - 1) >= p->frames * p->times)
        write_frame(p, u, time);
}

static void draw_profiles(const struct plot *p)
{
    fputs(LINE_COLOURS "low = 1e308; high = -1e308\n", p->script);
    for (size_t k = 0; k < p->frames; k++)
        fprintf(
            p->script,
            "stats $frame%zu using 2 nooutput\n"
            "low = STATS_min < low ? STATS_min : low; high = STATS_max > high ? STATS_max : high\n",
            k);
    fputs(PADDING "pad = pad + 0.03 * (high - low)\n"
                  "set yrange [low - pad : high + pad]\nset ylabel 'u' offset 1\nset key above\n"
                  "plot $frame0 with lines lw 2 dt 2 lc '#777777' title 't = 0'",
          p->script);
    for (size_t k = 1; k < p->frames; k++)
        fprintf(p->script, ", $frame%zu with lines lt %zu lw 2 dt %d title 't = %g'", k, k,
                k > 7 ? 4 : 1, p->time[k]);
    fputc('\n', p->script);
}

static void draw_maps(const struct plot *p)
{
    const struct grid *const grid = p->grid;
    const double aspect = (grid->high[1] - grid->low[1]) / (grid->high[0] - grid->low[0]);
    fprintf(p->script,
            "set ylabel 'y'\nset autoscale yfix\nset tics out nomirror\nset size %s\n"
            "set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', "
            "4 '#fde725')\nset multiplot layout %zu,%zu\n",
            aspect > 0.2 && aspect < 5 ? "ratio -1" : "noratio", rows(p), columns(p));
    for (size_t k = 0; k < p->frames; k++) {
        fprintf(p->script, "set title 'u at t = %g", p->time[k]);
        if (grid->axes == 3)
            fprintf(p->script, ", z = %g", coordinate(grid, 2, grid->points[2] / 2));
        fprintf(p->script,
                "'\nstats [*:*][*:*] $frame%zu using 3 nooutput\n"
                "low = STATS_min; high = STATS_max\n" PADDING
                "set cbrange [low - pad : high + pad]\n"
                "plot $frame%zu using 1:2:3 with image notitle\n",
                k, k);
    }
    fputs("unset multiplot\n", p->script);
}

void finish_plot(const struct plot *p, FILE *picture)
{
    fprintf(p->script, "set xlabel '%s'\nset autoscale xfix\n",
            p->grid->geometry ? "radius x" : "x");
    (p->grid->axes == 1 ? draw_profiles : draw_maps)(p);
    draw_script(p->script, picture);
}

void add_probes_to_plot(struct plot *p, const double *u, double time)
{
    (void)p, (void)u, (void)time;
}
