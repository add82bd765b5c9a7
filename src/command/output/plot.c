/* What `symfd solve --plot` draws: profiles or heat maps of some times, and the probes below. */
#include "command/output/panels.h"

#include <stdlib.h>

enum { CHART_WIDTH = 900, NOTE_WIDTH = 500 }; /* a page is wide enough for these */

static void write_frame(struct plot *p, const double *u, double time)
{
    struct frame *const f = &p->frame[p->frames];
    f->range = (struct range){u[0], u[0]};
    for (size_t i = 0; i < p->grid->size; i++)
        f->range = joined(f->range, (struct range){u[i], u[i]});
    if (isinf(time))
        snprintf(f->title, sizeof f->title, "steady state");
    else
        snprintf(f->title, sizeof f->title, "t = %g", time);
    if (p->grid->axes == 3)
        f->cut = choose_cut(p->grid, u, f->range);

    /* A constant start is worth a line among profiles, but not a map. */
    if (p->frames == 0 && p->times &&
        (p->options->steady || (p->grid->axes > 1 && is_flat(f->range))))
        p->first = 1;
    else
        (p->grid->axes == 1 ? write_profile : write_maps)(p, u);
    p->frames++;
}

struct plot begin_plot(const struct options *o, const struct grid *grid, const double *u)
{
    struct plot p = {begin_script(o->plot, CHART_WIDTH, CHART_WIDTH), o, grid,
                     o->steady ? 1 : o->time_count - (o->times[0] == 0)};
    write_frame(&p, u, 0);
    return p;
}

/* Of too many times, this takes some that are evenly spread, and the last. */
void add_to_plot(struct plot *p, const double *u, double time)
{
    const size_t room = p->times < MAX_FRAMES ? p->times : MAX_FRAMES - 1;
    if (time > 0 && ++p->shown * room >= p->frames * p->times)
        write_frame(p, u, time);
}

void finish_plot(const struct plot *p, FILE *picture)
{
    const struct box fields = p->grid->axes == 1
                                  ? (struct box){0, 0, CHART_WIDTH, profiles_height(p, CHART_WIDTH)}
                                  : maps_size(p);
    const double width = ceil(fmax(fields.width, p->history ? CHART_WIDTH : NOTE_WIDTH)),
                 height = ceil(fields.height + (p->history ? probes_height(p, width) : 0));
    if (p->history)
        write_probes(p);
    resize_script(p->script, p->options->plot, (int)width, (int)height);
    fprintf(p->script, "X(x) = x / %.1f; Y(y) = 1 - y / %.1f\n", width, height);
    fputs(LINE_COLOURS "unset key; unset colorbox\nset multiplot\n", p->script);
    if (p->grid->axes == 1)
        draw_profiles(p, 0, width);
    else
        draw_maps(p, width);
    if (p->history)
        draw_probes(p, fields.height, width);
    fputs("unset multiplot\n", p->script);
    draw_script(p->script, picture);
    free(p->history);
}
