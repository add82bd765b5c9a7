/* The kernel: one recurrence over every line of a pass. A file that defines LANES and KERNEL, and
   includes this, is that kernel for one width of vector. */
#include "method/wall.h"
#include "tuned/bundle.h"
#include "tuned/pass.h"

INLINE struct face wall_face(struct bundle b, ptrdiff_t k)
{
    return b.w.varies ? (struct face){b.w.carries[k], b.w.nexts[k]}
                      : (struct face){b.w.carry, b.w.next};
}

/* In these three, line i starts at k. */
INLINE void sweep_between_walls(struct bundle b, const struct recurrence *c,
                                const struct line *line, double *restrict flux)
{
    const struct wall near = wall(first_end(line)), far = wall(last_end(line));
    double *const first = b.u + place(b, 0), *const last = b.u + place(b, b.n - 1);
    const double *const second = b.u + place(b, 1);
    for (ptrdiff_t i = 0, k = 0; i < b.lines; i++, k += b.pitch)
        flux[i] = leave_wall(near, wall_face(b, exit_face(b, 0) + k), first + k, second[k]);
    run(b, c, true, 1, b.n - 1, flux);
    for (ptrdiff_t i = 0, k = 0; i < b.lines; i++, k += b.pitch)
        reach_wall(far, wall_face(b, exit_face(b, b.n - 2) + k), last + k, flux[i]);
}

INLINE void sweep_seamless(struct bundle b, const struct recurrence *c, const double *closures,
                           double *restrict flux, double *restrict first)
{
    double *const last = b.u + place(b, b.n - 1);
    const ptrdiff_t wrap = exit_face(b, b.n - 1);
    for (ptrdiff_t i = 0, k = 0; i < b.lines; i++, k += b.pitch) {
        first[i] = b.u[place(b, 0) + k];
        flux[i] = 0;
    }
    run(b, c, false, b.n - (ptrdiff_t)c->reach, b.n - 1, flux);
    for (ptrdiff_t i = 0, k = 0; i < b.lines; i++, k += b.pitch)
        flux[i] = cross(b.w, wrap + k, false, flux[i], last + k, first[i]) *
                  (b.w.varies ? closures[i] : c->closure);
    run(b, c, true, 0, b.n - 1, flux);
    for (ptrdiff_t i = 0, k = 0; i < b.lines; i++, k += b.pitch)
        cross(b.w, wrap + k, true, flux[i], last + k, first[i]);
}

/* Either way round, the sweep leaves point 0 first and comes back to it last. */
INLINE void sweep_with_seam(struct bundle b, const struct recurrence *c, double *restrict flux)
{
    const ptrdiff_t wrap = (b.n - 1) * b.stride;
    const ptrdiff_t face = b.backward ? wrap : 0, next = b.backward ? wrap : b.stride;
    const double kappa = c->kappa, inverse = 1 / kappa;
    for (ptrdiff_t i = 0, k = 0; i < b.lines; i++, k += b.pitch) {
        double seam = kappa * b.u[k];
        flux[i] = cross(b.w, face + k, true, 0, &seam, b.u[next + k]);
        b.u[k] = seam;
    }
    run(b, c, true, !b.backward, b.n - 1, flux);
    if (!b.backward)
        for (ptrdiff_t i = 0, k = 0; i < b.lines; i++, k += b.pitch)
            flux[i] = cross(b.w, wrap + k, true, flux[i], b.u + wrap + k, b.u[k]);
    for (ptrdiff_t i = 0, k = 0; i < b.lines; i++, k += b.pitch)
        b.u[k] = (b.u[k] + flux[i]) * inverse;
}

struct share {
    const struct pass *pass;
    const struct recurrence *c;
    double *u;
    size_t from, to; /* lines */
    struct team team;
};

/* The next bundle has `width` lines from `first` on. A backward sweep takes the bundles in reverse,
   so that it reads memory as one stream, and starts with what is still in the cache. */
INLINE void next_bundle(const struct lines *lines, bool backward, size_t widest, size_t *from,
                        size_t *to, size_t *first, size_t *width)
{
    const size_t row = lines->count[1], edge = backward ? *to - 1 : *from;
    const size_t column = edge < row ? edge : edge % row,
                 room = backward ? column + 1 : row - column;
    *width = *to - *from < room ? *to - *from : room;
    *width = *width < widest ? *width : widest;
    *first = backward ? *to - *width : *from;
    if (backward)
        *to -= *width;
    else
        *from += *width;
}

INLINE void sweep_lines(const struct share *s, bool contiguous, bool backward, bool varies,
                        double *restrict flux)
{
    const struct line *const line = &s->pass->line;
    const struct recurrence c = *s->c;
    struct lines lines = s->pass->lines;
    if (lines.step[0] == lines.count[1] * lines.step[1]) /* one row of lines runs into the next */
        lines = (struct lines){lines.origin, {1, line_count(&lines)}, {0, lines.step[1]}};
    struct bundle b = {.n = (ptrdiff_t)line->n,
                       .stride = contiguous ? 1 : (ptrdiff_t)line->stride,
                       .pitch = contiguous ? (ptrdiff_t)lines.step[1] : 1,
                       .w = {varies, c.carry, c.own, c.next, NULL, NULL},
                       .backward = backward,
                       .contiguous = contiguous,
                       .team = s->team};

    for (size_t from = s->from, to = s->to, i = 0, width = 0; from < to;) {
        next_bundle(&lines, backward, contiguous ? END_TO_END : MAX_BUNDLE, &from, &to, &i, &width);
        const size_t offset = line_offset(&lines, i);
        b.u = s->u + offset;
        b.lines = (ptrdiff_t)width;
        if (varies) {
            b.w.carries = (backward ? line->lambda : line->beta) + offset;
            b.w.nexts = (backward ? line->beta : line->lambda) + offset;
        }
        if (c.ends == WALLS)
            sweep_between_walls(b, &c, line, flux);
        else if (c.ends == SEAM)
            sweep_with_seam(b, &c, flux);
        else
            sweep_seamless(b, &c, varies ? c.closures + i : NULL, flux, flux + MAX_BUNDLE);
    }
}

static void sweep_share(const struct share *s)
{
    const bool backward = s->c->backward, varies = s->pass->line.face_stride;
    _Alignas(64) double room[2 * MAX_BUNDLE];
    if (s->pass->line.stride > 1)
        varies ? sweep_lines(s, false, backward, true, room)
               : sweep_lines(s, false, backward, false, room);
    else if (backward)
        varies ? sweep_lines(s, true, true, true, room) : sweep_lines(s, true, true, false, room);
    else
        varies ? sweep_lines(s, true, false, true, room) : sweep_lines(s, true, false, false, room);
}

/* The team shares out the lines, unless there is only one, or they are the long columns of a plane.
   Cutting those leaves each thread the rows that it has on the other axis; to fetch them from
   another core's cache would cost more than the sweep. */
void KERNEL(const struct pass *pass, const struct recurrence *c, double *u, struct team team)
{
    const size_t count = line_count(&pass->lines), parts = team.parts;
    const bool columns = pass->line.stride > 1 && pass->lines.count[0] == 1 &&
                         parts * (count < MAX_BUNDLE ? count : MAX_BUNDLE) <= MAX_JOINS &&
                         pass->line.n >= 3 * parts * c->reach;
    if (parts == 1 || count == 1 || columns) {
        sweep_share(&(struct share){pass, c, u, 0, count, team});
        return;
    }
    const fenv_t held = symfd_traps_bequeath();
    OMP(omp parallel for schedule(static) num_threads((int)parts) if (team.together))
    for (size_t k = 0; k < parts; k++) {
        const fenv_t before = symfd_traps_hold();
        symfd_tuned_flush_subnormals();
        sweep_share(
            &(struct share){pass, c, u, count * k / parts, count * (k + 1) / parts, {1, false}});
        symfd_traps_release(&before);
    }
    fesetenv(&held);
}
