/* The inside of a bundle of lines: the points between their ends, on one thread or several. */
#ifndef SYMFD_BUNDLE_H
#define SYMFD_BUNDLE_H

#include "tuned/scan.h"
#include "tuned/tuned.h"

/* Lines are swept in bundles. Side by side, they fill the vectors, and their fluxes stay in the
   nearest cache. End to end, a few are enough for the slow work at their ends to overlap. */
enum { MAX_BUNDLE = 1024, END_TO_END = 8 };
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
                  b.u + place(b, j + 1), b.u + place(b, j + ahead < to ? j + ahead : j));
}

/* Points `from` up to but not including `to`, none of which is the last. */
INLINE void run_alone(struct bundle b, bool store, ptrdiff_t from, ptrdiff_t to, double *flux)
{
    if (!b.contiguous)
        cross_rows(b, store, from, to, flux);
    else
        for (ptrdiff_t turn = 0; turn < b.lines; turn++) {
            const ptrdiff_t i = b.backward ? b.lines - 1 - turn : turn;
            const struct bundle line = from_line(b, i);
            flux[i] = scan(line.w, b.backward, store, line.u, place(b, from), to - from, flux[i]);
        }
}

INLINE struct bundle known(struct bundle b, bool backward, bool varies)
{
    b.backward = backward;
    b.w.varies = varies;
    return b;
}

/* The same, for a caller to which the bundle's flags are not constants. */
static void run_block(struct bundle b, bool store, ptrdiff_t from, ptrdiff_t to, double *flux)
{
    if (!store)
        run_alone(b, false, from, to, flux);
    else if (b.w.varies)
        b.backward ? run_alone(known(b, true, true), true, from, to, flux)
                   : run_alone(known(b, false, true), true, from, to, flux);
    else
        b.backward ? run_alone(known(b, true, false), true, from, to, flux)
                   : run_alone(known(b, false, false), true, from, to, flux);
}

/* Long lines, cut into a block for each thread. First each thread makes a dry run over the end of
   its own block, which gives the flux into the next, and notes the point after it. Then all sweep.
   A thread has the same block in either direction, so its values stay in its own cache. */
__attribute__((noinline)) static void run_in_blocks(struct bundle b, ptrdiff_t reach,
                                                    ptrdiff_t from, ptrdiff_t to, double *flux)
{
    const ptrdiff_t blocks = (ptrdiff_t)b.team.parts;
    const size_t bytes = (size_t)b.lines * sizeof *flux;
    double *const fluxes = b.team.joins, *const after = fluxes + MAX_JOINS;
    memcpy(fluxes, flux, bytes);
    const fenv_t held = symfd_traps_bequeath();
    OMP(omp parallel num_threads((int)blocks) if (b.team.together))
    {
        const fenv_t before = symfd_traps_hold();
        symfd_tuned_flush_subnormals();
        _Alignas(64) double own[MAX_BUNDLE]; /* beside another's, prefetching would steal it */
        for (int dry = 1; dry >= 0; dry--) {
            OMP(omp for schedule(static) nowait)
            for (ptrdiff_t thread = 0; thread < blocks; thread++) {
                const ptrdiff_t k = b.backward ? blocks - 1 - thread : thread;
                const ptrdiff_t start = from + (to - from) * k / blocks,
                                end = from + (to - from) * (k + 1) / blocks;
                double *const join = fluxes + k * b.lines, *const next = after + k * b.lines;
                if (dry) {
                    memcpy(next, b.u + place(b, end), bytes);
                    if (k + 1 == blocks)
                        continue;
                    run_block(b, false, end - reach, end, memset(own, 0, bytes));
                    memcpy(join + b.lines, own, bytes);
                } else {
                    run_block(b, true, start, end - 1, memcpy(own, join, bytes));
                    cross_row(b.w, exit_face(b, end - 1), true, b.lines, own,
                              b.u + place(b, end - 1), next, next);
                    if (k + 1 == blocks)
                        memcpy(flux, own, bytes);
                }
            }
            if (dry) {
                OMP(omp barrier)
            }
        }
        symfd_traps_release(&before);
    }
    fesetenv(&held);
}

INLINE void run(struct bundle b, const struct recurrence *c, bool store, ptrdiff_t from,
                ptrdiff_t to, double *flux)
{
    if (store && b.team.parts > 1)
        run_in_blocks(b, (ptrdiff_t)c->reach, from, to, flux);
    else
        run_alone(b, store, from, to, flux);
}

#endif
