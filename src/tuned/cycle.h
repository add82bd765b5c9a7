/* A V-cycle over the lattices, and a step of conjugate gradients. A file that defines LANES and CYCLE,
   and includes this, is that kernel for one width of vector.

   The work on a lattice is a few *tasks*, each of which needs the one before in the neighbouring rows.
   As in wavefront.h they follow each other through memory, a slab apart, and the wedges at the cuts
   are filled in afterwards. */
#include "tuned/rows.h"

#include <math.h>

#define TASKS(...)                                                                                 \
    (const enum task[])                                                                            \
    {                                                                                              \
        __VA_ARGS__, NO_TASK                                                                       \
    }

static void run_task(const struct trip *t, ptrdiff_t k, ptrdiff_t slab)
{
    const size_t from = (size_t)slab * t->slab,
                 to = slab + 1 < t->slabs ? from + t->slab : t->l->rows;
    vector *const sums = (vector *)t->all->sums + SLAB_SUMS * slab;
    if (k == 0 && t->l == t->all->lattice)
        memset(sums, 0, SLAB_SUMS * sizeof *sums);
    if (t->l->grid.axes == 2)
        run_rows(t, 2, t->task[k], from, to, sums);
    else
        run_rows(t, 3, t->task[k], from, to, sums);
}

static void run_tasks(const void *trip, ptrdiff_t from, ptrdiff_t to, ptrdiff_t low, ptrdiff_t high)
{
    const struct trip *const t = trip;
    for (ptrdiff_t front = from; front < to + t->tasks; front++)
        for (ptrdiff_t k = 0, i = front; k < t->tasks; k++, i--)
            if (i >= from + low * (k + 1) && i < to - high * (k + 1))
                run_task(t, k, i);
}

static void fill_cut(const void *trip, ptrdiff_t cut)
{
    const struct trip *const t = trip;
    for (ptrdiff_t k = 0; k < t->tasks; k++)
        for (ptrdiff_t i = cut - k - 1; i <= cut + k; i++)
            run_task(t, k, (i + t->slabs) % t->slabs);
}

/* A slab is an even number of layers, so that it has its coarse rows to itself. A block between cuts
   needs 2 slabs for each task, and a shorter ring takes its tasks one after another. */
static struct trip run_trip(struct trip t, struct team team)
{
    enum { SLAB_POINTS = 512, SHARED_POINTS = 8192 };
    const struct axis *const x = t.l->grid.axis;
    const size_t layers = 2 * (1 + (SLAB_POINTS / 2 - 1) / x->stride);
    t.slab = layers * (t.l->rows / x->points);
    t.slabs = (ptrdiff_t)(1 + (x->points - 1) / layers);
    while (t.task[t.tasks] != NO_TASK)
        t.tasks++;
    const bool ring = !has_walls(x);
    const size_t most = (size_t)(t.slabs / (2 * t.tasks));
    team.parts = t.l->grid.size < SHARED_POINTS ? 1 : team.parts;
    team.parts = team.parts < most ? team.parts : most + !most;
    if (ring && !most)
        for (ptrdiff_t k = 0; k < t.tasks * t.slabs; k++)
            run_task(&t, k / t.slabs, k % t.slabs);
    else
        symfd_team_run(team, (struct slabs){&t, t.slabs, ring, run_tasks, fill_cut});
    return t;
}

static double gathered(struct trip t, ptrdiff_t which)
{
    double total = 0;
    for (ptrdiff_t slab = 0; slab < t.slabs; slab++)
        for (ptrdiff_t k = 0; k < LANES; k++) {
            const double part = t.all->sums[(SLAB_SUMS * slab + which) * LANES + k];
            total = which < LARGEST_Z ? total + part : fmax(total, part);
        }
    return total;
}

/* As in src/exact/multigrid.c. The step is taken on the next trip over the lattice. */
static double step_along_z(struct lattices *all, double beta, struct team team)
{
    const struct trip t =
        run_trip((struct trip){all, all->lattice, TASKS(DIRECT, APPLY), .beta = beta}, team);
    const double slope = gathered(t, DOT);
    all->energy = gathered(t, ENERGY);
    all->step = all->energy > 0 ? slope / all->energy : 0;
    return isfinite(slope + all->energy)
               ? fmax(gathered(t, LARGEST_Z), fabs(all->step) * gathered(t, LARGEST_P))
               : NAN;
}

/* The last of the tasks finds how much of the last direction z has. */
static double step_after(struct lattices *all, const enum task *tasks, struct team team)
{
    const double overlap = gathered(run_trip((struct trip){all, all->lattice, tasks}, team), DOT);
    return step_along_z(all, all->energy > 0 ? overlap / all->energy : 0, team);
}

/* Two sweeps each way gain about as much for their time as any number. */
#define SWEEPS_DOWN START, BLACK, RED, BLACK, RESTRICT
#define SWEEPS_UP PROLONG, BLACK, RED, BLACK, RED

double CYCLE(struct lattices *all, struct lattice_task task, struct team team)
{
    const struct lattice *const first = all->lattice, *const last = first + all->count - 1;
    switch (task.part) {
    case BEGIN:
    case AGAIN:
        run_trip((struct trip){all, first, TASKS(LOAD), task}, team);
        all->energy = task.part == BEGIN ? 0 : all->energy;
        all->step = 0;
        return task.guess ? step_along_z(all, 0, team) : 0;
    case DOWN:
        run_trip((struct trip){all, first, TASKS(MOVE, SWEEPS_DOWN)}, team);
        for (const struct lattice *l = first + 1; l < last; l++)
            run_trip((struct trip){all, l, TASKS(SWEEPS_DOWN)}, team);
        return 0;
    case UP:
    case UP_AND_STEP:
        for (const struct lattice *l = last - 1; l >= first + (task.part != UP); l--)
            run_trip((struct trip){all, l, TASKS(SWEEPS_UP)}, team);
        return task.part == UP ? 0 : step_after(all, TASKS(SWEEPS_UP, OVERLAP), team);
    case STEP:
        return step_after(all, TASKS(OVERLAP), team);
    default:
        return gathered(run_trip((struct trip){all, first, TASKS(STORE), task}, team), LARGEST_Z);
    }
}
