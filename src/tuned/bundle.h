/* The inside of a bundle of lines: the points between their ends, on one thread or several. */
#ifndef SYMFD_BUNDLE_H
#define SYMFD_BUNDLE_H

#include "tuned/scan.h"
#include "tuned/tuned.h"

#ifdef _OPENMP
#define OMP(...) _Pragma(#__VA_ARGS__)
#else
#define OMP(...)
#endif

/* Lines are swept in bundles. Side by side, they fill the vectors, and their fluxes stay in the
   nearest cache. End to end, a few are enough for the slow work at their ends to overlap. */
enum { MAX_BUNDLE = 1024, END_TO_END = 8, STRIP = 128 };
enum { AHEAD = 256 }; /* the points to fetch before they are needed */

struct bundle {
    double *u;
    ptrdiff_t n, stride, lines, pitch; /* the pitch is from one line to the next */
    struct weights w;
    bool backward, contiguous;
    struct team team; /* to share out the length of the lines */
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

/* The lines from the i-th on. */
INLINE struct bundle from_line(struct bundle b, ptrdiff_t i)
{
    b.u += i * b.pitch;
    b.lines -= i;
    if (b.w.varies) {
        b.w.carries += i * b.pitch;
        b.w.nexts += i * b.pitch;
    }
    return b;
}

INLINE void cross_rows(struct bundle b, bool store, ptrdiff_t from, ptrdiff_t to, double *flux)
{
    const ptrdiff_t ahead = 2 + AHEAD / b.lines; /* rows */
    for (ptrdiff_t j = from; j < to; j++)
        cross_row(b.w, exit_face(b, j), store, b.lines, flux, b.u + place(b, j),
                  b.u + place(b, j + 1), b.u + place(b, j + ahead < b.n ? j + ahead : j));
}

/* Each thread keeps the rows that it has on the other axis, since to fetch them from another core's
   cache would cost more than the sweep. So the threads form a relay: each takes a strip of lines
   through its own rows, hands on the fluxes, and starts the next strip. */
static void cross_in_relay(struct bundle b, ptrdiff_t from, ptrdiff_t to, double *flux)
{
    const ptrdiff_t legs = (ptrdiff_t)b.team.parts, strips = (b.lines + STRIP - 1) / STRIP;
    OMP(omp parallel num_threads((int)legs) if (b.team.together))
    {
        const unsigned long mode = symfd_tuned_flush_subnormals();
        for (ptrdiff_t round = 0; round < strips + legs - 1; round++) {
            OMP(omp for schedule(static))
            for (ptrdiff_t k = 0; k < legs; k++) {
                const ptrdiff_t leg = b.backward ? legs - 1 - k : k, line = (round - leg) * STRIP;
                if (line < 0 || line >= b.lines)
                    continue;
                struct bundle strip = from_line(b, line);
                strip.lines = strip.lines < STRIP ? strip.lines : STRIP;
                cross_rows(strip, true, from + (to - from) * leg / legs,
                           from + (to - from) * (leg + 1) / legs, flux + line);
            }
        }
        symfd_tuned_restore(mode);
    }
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
    const ptrdiff_t blocks = (ptrdiff_t)b.team.parts, length = count / blocks;
    double fluxes[MAX_THREADS], after[MAX_THREADS];
    for (ptrdiff_t k = 0; k < blocks; k++) {
        const ptrdiff_t start = from + k * length;
        fluxes[k] = k == 0 ? flux : scan_any(b, false, start - reach, reach, 0);
        after[k] = b.u[place(b, k + 1 < blocks ? start + length : from + count)];
    }
    OMP(omp parallel for schedule(static) num_threads((int)blocks) if (b.team.together))
    for (ptrdiff_t thread = 0; thread < blocks; thread++) {
        const ptrdiff_t k = b.backward ? blocks - 1 - thread : thread; /* its own block again */
        const unsigned long mode = symfd_tuned_flush_subnormals();
        const ptrdiff_t start = from + k * length;
        const ptrdiff_t last = (k + 1 < blocks ? start + length : from + count) - 1;
        fluxes[k] = scan_any(b, true, start, last - start, fluxes[k]);
        fluxes[k] = cross(b.w, exit_face(b, last), true, fluxes[k], b.u + place(b, last), after[k]);
        symfd_tuned_restore(mode);
    }
    return fluxes[blocks - 1];
}

/* Points `from` up to but not including `to`, none of which is the last. */
INLINE void run(struct bundle b, const struct recurrence *c, bool store, ptrdiff_t from,
                ptrdiff_t to, double *flux)
{
    const bool shared = store && b.team.parts > 1;
    if (shared && b.contiguous)
        *flux = scan_in_blocks(b, (ptrdiff_t)c->reach, from, to - from, *flux);
    else if (shared)
        cross_in_relay(b, from, to, flux);
    else if (!b.contiguous)
        cross_rows(b, store, from, to, flux);
    else
        for (ptrdiff_t turn = 0; turn < b.lines; turn++) {
            const ptrdiff_t i = b.backward ? b.lines - 1 - turn : turn;
            const struct bundle line = from_line(b, i);
            flux[i] = scan(line.w, b.backward, store, line.u, place(b, from), to - from, flux[i]);
        }
}

#endif
