/* Several terms of the exact series in one trip through memory. A file that defines LANES and
   TERMS, and includes this, is that kernel for one width of vector.

   The grid is cut across its first axis into slabs. A term *changes* a slab, which needs the old y
   of its neighbours, and then *moves* it: y += delta and sum += weight delta. So a slab can move
   once the next has changed, and the next term can follow two slabs behind, while they are still in
   the cache.

   A cut, where two threads' blocks meet or a ring closes, holds each term back two more slabs on
   either side. Those wedges are filled in afterwards. The results do not depend on the cuts. */
#include "tuned/blocks.h"
#include "tuned/patches.h"

enum { SLAB = 1024, SHALLOWEST = 4, DEEPEST = 8 }; /* in points, and in terms */

struct wave {
    const struct queue *queue;
    const struct stencil *stencil; /* of the queue's first term, and of the rest */
    size_t done;                   /* the terms of earlier waves */
    ptrdiff_t terms, slabs;
    size_t slab; /* in layers */
    double *sum;
};

static size_t first_layer(const struct wave *w, ptrdiff_t slab)
{
    return slab < w->slabs ? (size_t)slab * w->slab : w->queue->system->grid.axis->points;
}

static void change_slab(const struct wave *w, ptrdiff_t k, ptrdiff_t slab)
{
    const size_t term = w->done + (size_t)k, from = first_layer(w, slab),
                 to = first_layer(w, slab + 1);
    change(&w->stencil[term > 0], from, to);
    add_patches(w->queue, term, from, to);
}

static void move_slab(const struct wave *w, ptrdiff_t k, ptrdiff_t slab)
{
    const struct queue *const q = w->queue;
    const double weight = q->term[w->done + (size_t)k].weight, *const delta = q->delta;
    double *const y = q->y, *const sum = w->sum;
    const size_t layer = q->system->grid.axis->stride, end = layer * first_layer(w, slab + 1);
    size_t i = layer * first_layer(w, slab);
    for (; i < end && to_alignment(y + i); i++) {
        y[i] += delta[i];
        sum[i] += weight * delta[i];
    }
#pragma GCC unroll 4
    for (; i + LANES <= end; i += LANES) {
        const vector d = load(delta + i);
        save(y + i, load(y + i) + d);
        save(sum + i, load(sum + i) + weight * d);
    }
    for (; i < end; i++) {
        y[i] += delta[i];
        sum[i] += weight * delta[i];
    }
}

static void run_wave(const void *wave, ptrdiff_t from, ptrdiff_t to, ptrdiff_t low, ptrdiff_t high)
{
    const struct wave *const w = wave;
    for (ptrdiff_t front = from; front < to + 2 * w->terms; front++)
        for (ptrdiff_t k = 0, i = front; k < w->terms; k++, i -= 2) {
            if (i >= from + low * 2 * k && i < to - high * 2 * k)
                change_slab(w, k, i);
            if (i > from + low * (2 * k + 1) && i <= to - high * (2 * k + 1))
                move_slab(w, k, i - 1);
        }
}

static void fill_wedge(const void *wave, ptrdiff_t cut)
{
    const struct wave *const w = wave;
    for (ptrdiff_t k = 0; k < w->terms; k++) {
        for (ptrdiff_t i = cut - 2 * k; i < cut + 2 * k; i++)
            change_slab(w, k, (i + w->slabs) % w->slabs);
        for (ptrdiff_t i = cut - 2 * k - 1; i <= cut + 2 * k; i++)
            move_slab(w, k, (i + w->slabs) % w->slabs);
    }
}

/* The terms in a wave, each of which holds this many bytes: as many as fit the second cache, or the
   third if that would be too few. The sizes are modest guesses at one core's share. */
static size_t wave_depth(size_t bytes)
{
    enum { SECOND_CACHE = 400000, THIRD_CACHE = 7000000 };
    const size_t depth = (SHALLOWEST * bytes <= SECOND_CACHE ? SECOND_CACHE : THIRD_CACHE) / bytes;
    return depth < SHALLOWEST ? SHALLOWEST : depth < DEEPEST ? depth : DEEPEST;
}

/* A block between cuts needs 4 slabs for each term. */
void TERMS(const struct queue *queue, double *sum, struct team team)
{
    const struct grid *const grid = &queue->system->grid;
    const bool ring = !has_walls(grid->axis);
    const size_t layer = grid->axis->stride, slab = 1 + (SLAB - 1) / layer,
                 slabs = 1 + (grid->axis->points - 1) / slab;
    const size_t arrays =
        3 + (queue->system->faces->varies ? grid->axes : 0) +
        (line_count(&queue->system->patch->points) == grid->size ? queue->load->shapes : 0);
    size_t depth = wave_depth(2 * arrays * slab * layer * sizeof(double));
    team.parts = team.parts * 4 <= slabs ? team.parts : 1 + slabs / 8;
    if ((ring || team.parts > 1) && depth > slabs / (4 * team.parts))
        depth = slabs / (4 * team.parts);

    struct stencil stencil[2];
    set_stencil(&stencil[0], queue, queue->term[0]);
    set_stencil(&stencil[1], queue, queue->term[queue->terms - 1]);
    struct wave w = {queue, stencil, 0, 0, (ptrdiff_t)slabs, slab, sum};
    if (depth == 0 || slabs == 1) { /* a small grid or ring is one slab, which needs no wave */
        const unsigned long mode = symfd_tuned_flush_subnormals();
        for (w.slabs = 1; w.done < queue->terms; w.done++) {
            change_slab(&w, 0, 0);
            move_slab(&w, 0, 0);
        }
        symfd_tuned_restore(mode);
    }
    for (; w.done < queue->terms; w.done += depth) {
        w.terms = (ptrdiff_t)(depth < queue->terms - w.done ? depth : queue->terms - w.done);
        symfd_team_run(team, (struct slabs){&w, w.slabs, ring, run_wave, fill_wedge});
    }
}
