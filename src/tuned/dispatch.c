/* Picks the kernel for the processor, and calls it. */
#include "tuned/lattice.h"
#include "tuned/pass.h"

#include <stdint.h>

struct kernels {
    tuned_kernel *sweep;
    tuned_terms *terms;
    tuned_cycle *cycle;
};

static struct kernels find(symfd_kernel kernel)
{
    const struct kernels none = {NULL};
    switch (kernel) {
#ifdef SYMFD_AVX512
    case SYMFD_KERNEL_AVX512:
        return __builtin_cpu_supports("avx512f")
                   ? (struct kernels){symfd_kernel_avx512, symfd_terms_avx512, symfd_cycle_avx512}
                   : none;
#endif
#ifdef SYMFD_AVX2
    case SYMFD_KERNEL_AVX2:
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")
                   ? (struct kernels){symfd_kernel_avx2, symfd_terms_avx2, symfd_cycle_avx2}
                   : none;
#endif
#ifdef SYMFD_PORTABLE
    case SYMFD_KERNEL_PORTABLE:
        return (struct kernels){symfd_kernel_portable, symfd_terms_portable, symfd_cycle_portable};
#endif
    default:
        return none;
    }
}

symfd_kernel symfd_tuned_choose(symfd_kernel wish)
{
    if (wish != SYMFD_KERNEL_AUTO)
        return wish == SYMFD_KERNEL_PLAIN || find(wish).sweep ? wish : SYMFD_KERNEL_AUTO;
    symfd_kernel kernel = SYMFD_KERNEL_AVX512;
    while (kernel > SYMFD_KERNEL_PLAIN && !find(kernel).sweep)
        kernel--;
    return kernel;
}

/* A single line is shared out only if its blocks are much longer than a flux reaches.

   Each part flushes subnormals for itself. If this thread did so first, any new thread would
   inherit the mode, and keep it for the caller's own parallel regions. */
void symfd_tuned_run(symfd_kernel kernel, struct threads *threads, const struct pass *pass,
                     double *u)
{
    tuned_kernel *const run = find(kernel).sweep;
    const size_t lines = line_count(&pass->lines), points = lines * pass->line.n;
    if (pass->at_ends)
        symfd_tuned_before_ends(pass, u);
    for (const struct recurrence *c = pass->recurrence;
         run && c < pass->recurrence + pass->recurrences; c++) {
        const size_t most = !pass->joins            ? 1
                            : lines > 1             ? lines
                            : pass->line.stride > 1 ? 1
                                                    : points / (4 * c->reach);
        struct team team = symfd_team_make(threads, points, most);
        team.joins = pass->joins;
        const unsigned long mode = team.parts > 1 ? 0 : symfd_tuned_flush_subnormals();
        run(pass, c, u, team);
        if (team.parts == 1)
            symfd_tuned_restore(mode);
        symfd_team_review(threads, team, 1e-9 * (double)points);
    }
    if (pass->at_ends) {
        const unsigned long mode = symfd_tuned_flush_subnormals();
        symfd_tuned_after_ends(pass, u);
        symfd_tuned_restore(mode);
    }
}

/* A processor makes a load wait for a recent store that has the same place in another page, and
   large arrays tend to start at the same place. So y and delta are staggered, by a distance that is
   not near a common length of row. All three then share their alignment, too. */
static double *staggered(double *from, const double *other)
{
    enum { PAGE = ROOM_TO_SPARE / 2 };
    return from + (((uintptr_t)other - (uintptr_t)from) / sizeof *from + STAGGER) % PAGE;
}

void symfd_tuned_place(struct queue *queue, double *room, const double *sum)
{
    queue->y = staggered(room, sum);
    queue->delta = staggered(queue->y + queue->system->grid.size, queue->y);
}

void symfd_tuned_terms(symfd_kernel kernel, struct threads *threads, const struct queue *queue,
                       double *sum)
{
    tuned_terms *const run = find(kernel).terms;
    const size_t points = queue->system->grid.size;
    const struct team team = symfd_team_make(threads, points, MAX_THREADS);
    if (run)
        run(queue, sum, team);
    symfd_team_review(threads, team, 1e-9 * (double)points * (double)queue->terms);
}

double symfd_tuned_cycle(symfd_kernel kernel, struct threads *threads, struct lattices *all,
                         struct lattice_task task)
{
    tuned_cycle *const run = find(kernel).cycle;
    const size_t points = all->lattice->grid.size;
    const struct team team = symfd_team_make(threads, points, MAX_THREADS);
    const double result = run ? run(all, task, team) : 0;
    symfd_team_review(threads, team, 1e-8 * (double)points);
    return result;
}
