/* The kernel: one recurrence over every line of a pass. A file that defines LANES and KERNEL, and
   includes this, is that kernel for one width of vector. */
#include "method/wall.h"
#include "solver/pass.h"
#include "tuned/scan.h"

/* Lines are swept in bundles. Side by side, they fill the vectors, and their fluxes stay in the
   nearest cache. End to end, a few are enough for the slow work at their ends to overlap. */
enum { MAX_BUNDLE = 1024, END_TO_END = 8 };

struct bundle {
    double *u;
    ptrdiff_t n, stride, lines, pitch; /* the pitch is from one line to the next */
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
        fluxes[k] = cross(b.w, exit_face(b, last), true, fluxes[k], b.u + place(b, last), after[k]);
        symfd_tuned_restore(mode);
    }
    return fluxes[blocks - 1];
}

INLINE struct weights line_weights(struct bundle b, ptrdiff_t i)
{
    if (b.w.varies) {
        b.w.carries += i * b.pitch;
        b.w.nexts += i * b.pitch;
    }
    return b.w;
}

/* Points `from` up to but not including `to`, none of which is the last. */
INLINE void run(struct bundle b, const struct recurrence *c, bool store, ptrdiff_t from,
                ptrdiff_t to, double *flux)
{
    if (!b.contiguous)
        for (ptrdiff_t j = from; j < to; j++)
            cross_row(b.w, exit_face(b, j), store, b.lines, flux, b.u + place(b, j),
                      b.u + place(b, j + 1), b.u + place(b, j + 2 < b.n ? j + 2 : j));
    else if (store && b.threads > 1)
        *flux = scan_in_blocks(b, (ptrdiff_t)c->reach, from, to - from, *flux);
    else
        for (ptrdiff_t i = 0; i < b.lines; i++)
            flux[i] = scan(line_weights(b, i), b.backward, store, b.u + i * b.pitch, place(b, from),
                           to - from, flux[i]);
}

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
                       .pitch = contiguous ? (ptrdiff_t)lines.step[1] : 1,
                       .w = {varies, c.carry, c.own, c.next, NULL, NULL},
                       .backward = backward,
                       .contiguous = contiguous,
                       .threads = s->threads};
    _Alignas(64) double flux[MAX_BUNDLE], first[MAX_BUNDLE];
    const size_t widest = contiguous ? END_TO_END : MAX_BUNDLE;
    size_t row = s->from ? s->from / lines.count[1] : 0, column = s->from - row * lines.count[1];
    for (size_t i = s->from; i < s->to;) {
        const size_t offset = lines.origin + row * lines.step[0] + column * lines.step[1];
        size_t width = lines.count[1] - column < s->to - i ? lines.count[1] - column : s->to - i;
        width = width < widest ? width : widest;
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
            sweep_seamless(b, &c, varies ? c.closures + i : NULL, flux, first);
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
