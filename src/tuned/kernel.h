/* The kernel: one recurrence over every line of a pass. A file that defines LANES and KERNEL, and
   includes this, is that kernel for one width of vector. */
#include "method/wall.h"
#include "solver/pass.h"
#include "tuned/scan.h"

enum { MAX_BUNDLE = 1024 }; /* lines side by side: their fluxes stay in the nearest cache */

/* Neighbouring lines that are swept together, or a single contiguous one. */
struct bundle {
    double *u;
    ptrdiff_t n, stride, lines;
    struct weights w;
    bool backward, contiguous;
    size_t threads; /* for a contiguous line */
};

/* Where the sweep's j-th point is, and the face by which the sweep leaves it. */
INLINE ptrdiff_t place(struct bundle b, ptrdiff_t j)
{
    return (b.backward ? b.n - 1 - j : j) * b.stride;
}

INLINE ptrdiff_t exit_face(struct bundle b, ptrdiff_t j)
{
    return j == b.n - 1 ? j * b.stride : place(b, j) - (b.backward ? b.stride : 0);
}

static double scan_any(struct bundle b, bool store, ptrdiff_t from, ptrdiff_t count, double flux)
{
    const ptrdiff_t j = place(b, from);
    const struct weights fixed = {false, b.w.carry, b.w.own, b.w.next, NULL, NULL};
    const struct weights varying = {true, 0, 0, 0, b.w.carries, b.w.nexts};
    if (!store)
        return scan(b.w, b.backward, false, b.u, j, count, flux);
    if (b.w.varies)
        return b.backward ? scan(varying, true, true, b.u, j, count, flux)
                          : scan(varying, false, true, b.u, j, count, flux);
    return b.backward ? scan(fixed, true, true, b.u, j, count, flux)
                      : scan(fixed, false, true, b.u, j, count, flux);
}

/* A long line, cut into a block for each thread. The flux into a block comes from a dry run over the
   points within reach before it. That, and the point after each block, are read before any write. */
static double scan_in_blocks(struct bundle b, ptrdiff_t reach, ptrdiff_t from, ptrdiff_t count,
                             double flux)
{
    const ptrdiff_t blocks = (ptrdiff_t)b.threads, length = count / blocks;
    double fluxes[MAX_THREADS], after[MAX_THREADS];
    for (ptrdiff_t k = 0; k < blocks; k++) {
        const ptrdiff_t start = from + k * length;
        fluxes[k] = k == 0 ? flux : scan_any(b, false, start - reach, reach, 0);
        after[k] = b.u[place(b, k + 1 < blocks ? start + length : from + count)];
    }
#ifdef _OPENMP
#pragma omp parallel for num_threads((int)blocks)
#endif
    for (ptrdiff_t k = 0; k < blocks; k++) {
        const unsigned long mode = symfd_tuned_flush_subnormals();
        const ptrdiff_t start = from + k * length;
        const ptrdiff_t last = (k + 1 < blocks ? start + length : from + count) - 1;
        fluxes[k] = scan_any(b, true, start, last - start, fluxes[k]);
        cross(b.w, exit_face(b, last), true, 1, &fluxes[k], b.u + place(b, last), &after[k]);
        symfd_tuned_restore(mode);
    }
    return fluxes[blocks - 1];
}

/* Points `from` up to but not including `to`, none of which is the last. */
INLINE void run(struct bundle b, const struct recurrence *c, bool store, ptrdiff_t from,
                ptrdiff_t to, double *flux)
{
    if (!b.contiguous)
        for (ptrdiff_t j = from; j < to; j++)
            cross(b.w, exit_face(b, j), store, b.lines, flux, b.u + place(b, j),
                  b.u + place(b, j + 1));
    else if (store && b.threads > 1)
        *flux = scan_in_blocks(b, (ptrdiff_t)c->reach, from, to - from, *flux);
    else
        *flux = scan(b.w, b.backward, store, b.u, place(b, from), to - from, *flux);
}

INLINE struct face wall_face(struct bundle b, ptrdiff_t k)
{
    return b.w.varies ? (struct face){b.w.carries[k], b.w.nexts[k]}
                      : (struct face){b.w.carry, b.w.next};
}

INLINE void sweep_between_walls(struct bundle b, const struct recurrence *c,
                                const struct line *line, double *restrict flux)
{
    const struct wall near = wall(first_end(line)), far = wall(last_end(line));
    double *const first = b.u + place(b, 0), *const last = b.u + place(b, b.n - 1);
    const double *const second = b.u + place(b, 1);
    for (ptrdiff_t i = 0; i < b.lines; i++)
        flux[i] = leave_wall(near, wall_face(b, exit_face(b, 0) + i), first + i, second[i]);
    run(b, c, true, 1, b.n - 1, flux);
    for (ptrdiff_t i = 0; i < b.lines; i++)
        reach_wall(far, wall_face(b, exit_face(b, b.n - 2) + i), last + i, flux[i]);
}

INLINE void sweep_seamless(struct bundle b, const struct recurrence *c, const double *closures,
                           double *restrict flux, double *restrict first)
{
    double *const last = b.u + place(b, b.n - 1);
    const double closure = c->closure;
    for (ptrdiff_t i = 0; i < b.lines; i++) {
        first[i] = b.u[place(b, 0) + i];
        flux[i] = 0;
    }
    run(b, c, false, b.n - (ptrdiff_t)c->reach, b.n - 1, flux);
    cross(b.w, exit_face(b, b.n - 1), false, b.lines, flux, last, first);
    for (ptrdiff_t i = 0; i < b.lines; i++)
        flux[i] *= b.w.varies ? closures[i] : closure;
    run(b, c, true, 0, b.n - 1, flux);
    cross(b.w, exit_face(b, b.n - 1), true, b.lines, flux, last, first);
}

/* Either way round, the sweep leaves point 0 first and comes back to it last. */
INLINE void sweep_with_seam(struct bundle b, const struct recurrence *c, double *restrict flux)
{
    const ptrdiff_t wrap = (b.n - 1) * b.stride;
    const double kappa = c->kappa, inverse = 1 / kappa;
    for (ptrdiff_t i = 0; i < b.lines; i++) {
        b.u[i] *= kappa;
        flux[i] = 0;
    }
    if (b.backward)
        cross(b.w, wrap, true, b.lines, flux, b.u, b.u + wrap);
    else
        cross(b.w, 0, true, b.lines, flux, b.u, b.u + b.stride);
    run(b, c, true, !b.backward, b.n - 1, flux);
    if (!b.backward)
        cross(b.w, wrap, true, b.lines, flux, b.u + wrap, b.u);
    for (ptrdiff_t i = 0; i < b.lines; i++)
        b.u[i] = (b.u[i] + flux[i]) * inverse;
}

struct share {
    const struct pass *pass;
    const struct recurrence *c;
    double *u;
    size_t from, to; /* lines */
    size_t threads;
};

INLINE void sweep_lines(const struct share *s, bool contiguous, bool backward, bool varies)
{
    const struct line *const line = &s->pass->line;
    const struct recurrence c = *s->c;
    struct lines lines = s->pass->lines;
    if (lines.step[0] ==
        lines.count[1] * lines.step[1]) /* one row of lines runs on into the next */
        lines = (struct lines){lines.origin, {1, line_count(&lines)}, {0, lines.step[1]}};
    struct bundle b = {.n = (ptrdiff_t)line->n,
                       .stride = contiguous ? 1 : (ptrdiff_t)line->stride,
                       .w = {varies, c.carry, c.own, c.next, NULL, NULL},
                       .backward = backward,
                       .contiguous = contiguous,
                       .threads = s->threads};
    _Alignas(64) double fluxes[MAX_BUNDLE], firsts[MAX_BUNDLE];
    size_t row = s->from ? s->from / lines.count[1] : 0, column = s->from - row * lines.count[1];
    for (size_t i = s->from; i < s->to;) {
        const size_t offset = lines.origin + row * lines.step[0] + column * lines.step[1];
        size_t width = lines.count[1] - column < s->to - i ? lines.count[1] - column : s->to - i;
        width = contiguous ? 1 : width < MAX_BUNDLE ? width : MAX_BUNDLE;
        b.u = s->u + offset;
        b.lines = (ptrdiff_t)width;
        if (varies) {
            b.w.carries = (backward ? line->lambda : line->beta) + offset;
            b.w.nexts = (backward ? line->beta : line->lambda) + offset;
        }
        double one_flux = 0, one_first = 0; /* these can stay in registers */
        double *const flux = contiguous ? &one_flux : fluxes;
        if (c.ends == WALLS)
            sweep_between_walls(b, &c, line, flux);
        else if (c.ends == SEAM)
            sweep_with_seam(b, &c, flux);
        else
            sweep_seamless(b, &c, varies ? c.closures + i : NULL, flux,
                           contiguous ? &one_first : firsts);
        i += width;
        column += width;
        row += column == lines.count[1];
        column = column == lines.count[1] ? 0 : column;
    }
}

static void sweep_share(const struct share *s)
{
    const bool backward = s->c->backward, varies = s->pass->line.face_stride;
    if (s->pass->line.stride > 1)
        varies ? sweep_lines(s, false, backward, true) : sweep_lines(s, false, backward, false);
    else if (backward)
        varies ? sweep_lines(s, true, true, true) : sweep_lines(s, true, true, false);
    else
        varies ? sweep_lines(s, true, false, true) : sweep_lines(s, true, false, false);
}

void KERNEL(const struct pass *pass, const struct recurrence *c, double *u, size_t threads)
{
    const size_t count = line_count(&pass->lines);
    if (threads == 1 || count == 1) {
        sweep_share(&(struct share){pass, c, u, 0, count, threads});
        return;
    }
#ifdef _OPENMP
#pragma omp parallel for num_threads((int)threads)
#endif
    for (size_t k = 0; k < threads; k++) {
        const unsigned long mode = symfd_tuned_flush_subnormals();
        sweep_share(&(struct share){pass, c, u, count * k / threads, count * (k + 1) / threads, 1});
        symfd_tuned_restore(mode);
    }
}
