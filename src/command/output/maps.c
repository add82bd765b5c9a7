/* Heat maps. Each time has a cell of the page, which holds a map of two axes or three slices. */
#include "command/output/panels.h"

enum { MAX_PIXELS = 400 }; /* along an axis of an image */

/* The page fits a screen, but grows longer rather than make a map's sides less than the least. */
enum {
    PAGE_WIDTH = 1500,
    PAGE_HEIGHT = 1000,
    LEAST_LONG_SIDE = 260,
    LEAST_SHORT_SIDE = 60, /* for two labels */
    LARGEST = 520,         /* no map has more area than a square of this side */
    BAR = 20,              /* the width of a colour bar */
    BAR_ROOM = 2 * BAR + LEFT
};
#define FAINT 0.1     /* a frame that spans less of the common scale looks blank on it */
#define NEARLY 0.85   /* fewer rows are worth maps this much smaller */
#define STRETCHED 0.3 /* an axis too short to draw to scale gets this share of the longest */

/* The axes across and up each slice, and the one that it cuts. */
static const size_t views[][3] = {{0, 1, 2}, {0, 2, 1}, {1, 2, 0}};

static size_t view_count(const struct grid *grid)
{
    return grid->axes == 3 ? 3 : 1;
}

/* An image has even pixels, each of which shows the cell that it lies in. Two to an interval fit
   the half cells at the walls. */
struct pixels {
    size_t count, offset[MAX_PIXELS];
    double place[MAX_PIXELS];
};

static struct pixels pixels_along(const struct grid *grid, size_t axis)
{
    const size_t n = grid->points[axis];
    const bool fits = !grid->graded[axis] && 2 * intervals(grid, axis) <= MAX_PIXELS;
    struct pixels p = {fits ? 2 * (size_t)intervals(grid, axis) : MAX_PIXELS};
    for (size_t k = 0; k < p.count; k++) {
        const double share = ((double)k + 0.5) / (double)p.count;
        p.place[k] = grid->low[axis] * (1 - share) + grid->high[axis] * share;
        p.offset[k] = (size_t)round(index_at(grid, axis, p.place[k])) % n * stride_of(grid, axis);
    }
    return p;
}

void write_maps(const struct plot *p, const double *u)
{
    for (size_t v = 0; v < view_count(p->grid); v++) {
        const struct pixels x = pixels_along(p->grid, views[v][0]),
                            y = pixels_along(p->grid, views[v][1]);
        const double *const slice =
            u + p->frame[p->frames].cut.index[views[v][2]] * stride_of(p->grid, views[v][2]);
        fprintf(p->script, "$frame%zu_%zu << END\n", p->frames, v);
        for (size_t j = 0; j < y.count; j++)
            for (size_t i = 0; i < x.count; i++)
                fprintf(p->script, "%.17g %.17g %.17g\n", x.place[i], y.place[j],
                        slice[x.offset[i] + y.offset[j]]);
        fputs("END\n", p->script);
    }
}

struct layout {
    struct range common;
    bool own_scales;
    double side[SYMFD_MAX_AXES], stretch[SYMFD_MAX_AXES]; /* a side is a share of the longest */
    double longest;                                       /* in pixels */
    double heading, titles; /* the heights of the page's and a cell's */
    size_t columns;
    struct box cell, all;
};

static void choose_scales(const struct plot *p, struct layout *l)
{
    l->common = p->frame[p->first].range;
    for (size_t k = p->first; k < p->frames; k++)
        l->common = joined(l->common, p->frame[k].range);
    for (size_t k = p->first; k < p->frames; k++) {
        const struct range r = p->frame[k].range;
        l->own_scales |= !is_flat(r) && r.high - r.low < FAINT * (l->common.high - l->common.low);
    }
}

/* A map can be thinner than a slice and still be read, since it has the whole width of the page. */
static void choose_sides(const struct grid *grid, struct layout *l)
{
    const double thinnest = grid->axes == 2 ? 1.0 / 16 : 1.0 / 8;
    double longest = 0;
    for (size_t a = 0; a < grid->axes; a++)
        longest = fmax(longest, grid->high[a] - grid->low[a]);
    for (size_t a = 0; a < grid->axes; a++) {
        const double share = (grid->high[a] - grid->low[a]) / longest;
        l->side[a] = share < thinnest ? STRETCHED : share;
        l->stretch[a] = l->side[a] / share;
    }
}

/* Takes the number of columns that makes the maps largest. */
static void choose_columns(const struct plot *p, struct layout *l)
{
    double across = 0, up = 0, shortest = 1;
    for (size_t v = 0; v < view_count(p->grid); v++) {
        across += l->side[views[v][0]];
        up = fmax(up, l->side[views[v][1]]);
        shortest = fmin(shortest, fmin(l->side[views[v][0]], l->side[views[v][1]]));
    }
    const size_t count = p->frames - p->first;
    const double beside = (double)view_count(p->grid) * LEFT + (l->own_scales ? BAR_ROOM : 0),
                 margin = l->own_scales ? 0 : BAR_ROOM,
                 least = fmax(LEAST_LONG_SIDE, LEAST_SHORT_SIDE / shortest);
    for (size_t columns = 1; columns <= count; columns++) {
        const double rows = ceil((double)count / (double)columns);
        const double wide = ((PAGE_WIDTH - margin) / (double)columns - beside) / across,
                     high = (PAGE_HEIGHT / rows - l->titles - BELOW) / up,
                     longest = fmin(fmin(wide, fmax(high, least)), LARGEST / sqrt(shortest));
        if (longest < NEARLY * l->longest || (double)(columns - 1) * rows >= (double)count)
            continue; /* the maps would be smaller, or the rows could be more even */
        l->longest = longest;
        l->columns = columns;
        l->cell = (struct box){0, 0, beside + longest * across, l->titles + longest * up + BELOW};
        l->all = (struct box){0, 0, margin + (double)columns * l->cell.width,
                              l->heading + rows * l->cell.height};
    }
}

static struct layout lay_out(const struct plot *p)
{
    struct layout l = {.columns = 1, .titles = (p->grid->axes == 3 ? 2.5 : 1.5) * LINE};
    choose_scales(p, &l);
    choose_sides(p->grid, &l);
    size_t notes = (size_t)(p->first && !p->options->steady) + l.own_scales;
    for (size_t a = 0; a < p->grid->axes; a++)
        notes += l.stretch[a] > 1;
    l.heading = (double)notes * LINE;
    choose_columns(p, &l);
    return l;
}

struct box maps_size(const struct plot *p)
{
    return lay_out(p).all;
}

/* Begins a line of centred text, which the caller writes and closes with a quote. */
static void begin_text(FILE *script, double x, double y)
{
    fprintf(script, "set label at screen X(%g),Y(%g) centre '", x, y);
}

static void write_notes(const struct plot *p, const struct layout *l, double middle)
{
    int line = 0;
    if (p->first && !p->options->steady) {
        begin_text(p->script, middle, ++line * LINE - LINE / 4.0);
        fprintf(p->script, "u = %.10g everywhere at t = 0'\n", p->frame[0].range.low);
    }
    if (l->own_scales) {
        begin_text(p->script, middle, ++line * LINE - LINE / 4.0);
        fputs("Each time has its own colour scale' textcolor '#b00000'\n", p->script);
    }
    for (size_t a = 0; a < p->grid->axes; a++)
        if (l->stretch[a] > 1) {
            begin_text(p->script, middle, ++line * LINE - LINE / 4.0);
            fprintf(p->script, "Not to scale: %c is stretched %s times' textcolor '#b00000'\n",
                    "xyz"[a], label_of(l->stretch[a], l->stretch[a] / 10).text);
        }
}

static void draw_frame(const struct plot *p, const struct layout *l, size_t k, double left)
{
    const struct grid *const grid = p->grid;
    const struct frame *const f = &p->frame[k];
    const size_t row = (k - p->first) / l->columns, column = (k - p->first) % l->columns;
    const double x = left + (double)column * l->cell.width,
                 y = l->heading + (double)row * l->cell.height,
                 right = x + l->cell.width - (l->own_scales ? BAR_ROOM : 0),
                 height = l->cell.height - l->titles - BELOW;
    begin_text(p->script, (x + LEFT + right) / 2, y + 0.8 * LINE);
    fprintf(p->script, "%s%s%s'\n", f->title, f->cut.through ? ", through " : "",
            f->cut.through ? f->cut.through : "");
    set_axis(p->script, "cb", "u", l->own_scales ? f->range : l->common, height);

    struct box box = {x};
    for (size_t v = 0; v < view_count(grid); v++) {
        const size_t a = views[v][0], b = views[v][1], c = views[v][2];
        box = (struct box){box.x + box.width + LEFT, y + l->titles, l->longest * l->side[a],
                           l->longest * l->side[b]};
        set_panel(p->script, box);
        set_axis(p->script, "x", axis_name(grid, a), extent(grid, a), box.width);
        set_axis(p->script, "y", axis_name(grid, b), extent(grid, b), box.height);
        if (grid->axes == 3) {
            begin_text(p->script, box.x + box.width / 2, box.y - 0.6 * LINE);
            fprintf(p->script, "%c = %s'\n", "xyz"[c],
                    place_label(grid, c, coordinate(grid, c, f->cut.index[c])).text);
        }
        if (v + 1 == view_count(grid) && (l->own_scales || column + 1 == l->columns))
            fprintf(p->script,
                    "set colorbox user origin screen X(%g),Y(%g) size screen X(%d),1-Y(%g)\n",
                    right + BAR, box.y + height, BAR, height);
        fprintf(p->script, "plot $frame%zu_%zu with image\nunset label; unset colorbox\n", k, v);
    }
}

void draw_maps(const struct plot *p, double page_width)
{
    const struct layout l = lay_out(p);
    fputs("set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')\n",
          p->script);
    fputs("set cblabel offset 1\n", p->script);
    write_notes(p, &l, page_width / 2);
    for (size_t k = p->first; k < p->frames; k++)
        draw_frame(p, &l, k, (page_width - l.all.width) / 2);
}
