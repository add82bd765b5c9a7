/* How many threads a piece of work gets, and how they share it. */
#include "tuned/tuned.h"

#ifdef _OPENMP
#include <omp.h>
#include <stdatomic.h>
#include <unistd.h>

/* OpenMP's threads do not survive a fork, and GCC's runtime would wait for them for ever. So they
   serve only the process that first woke them. */
static bool threads_are_ours(void)
{
    static _Atomic pid_t owner;
    pid_t first = 0;
    const pid_t self = getpid();
    return atomic_compare_exchange_strong(&owner, &first, self) || first == self;
}

struct team symfd_team_make(const struct threads *threads, size_t points, size_t most)
{
    if (points / POINTS_PER_THREAD < 2)
        return (struct team){1, false};
    const size_t limits[] = {(size_t)(threads->limit ? threads->limit : omp_get_max_threads()),
                             points / POINTS_PER_THREAD, MAX_THREADS};
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++)
        most = limits[i] < most ? limits[i] : most;
    if (most < 2)
        return (struct team){1, false};
    return (struct team){most, threads->rest <= 0 && threads_are_ours(), .start = omp_get_wtime()};
}

/* On a busy machine, threads that wait for each other can be a hundred times slower than one. After
   work like that, this thread runs all the parts for a while; the results are the same. */
void symfd_team_review(struct threads *threads, struct team team, double alone)
{
    if (team.parts < 2)
        return;
    const double taken = omp_get_wtime() - team.start;
    threads->rest =
        team.together && taken > 1e-3 + 3 * alone ? 20 * taken / alone : threads->rest - 1;
}
#else
struct team symfd_team_make(const struct threads *threads, size_t points, size_t most)
{
    (void)threads, (void)points, (void)most;
    return (struct team){1, false};
}

void symfd_team_review(struct threads *threads, struct team team, double alone)
{
    (void)threads, (void)team, (void)alone;
}
#endif

void symfd_team_run(struct team team, struct slabs s)
{
    const ptrdiff_t blocks = (ptrdiff_t)team.parts;
    if (blocks == 1) {
        const unsigned long mode = symfd_tuned_flush_subnormals();
        s.run(s.work, 0, s.count, s.ring, s.ring);
        if (s.ring)
            s.fill(s.work, 0);
        symfd_tuned_restore(mode);
        return;
    }
    const fenv_t held = symfd_traps_bequeath();
    OMP(omp parallel num_threads((int)blocks) if (team.together))
    {
        const fenv_t before = symfd_traps_hold();
        symfd_tuned_flush_subnormals();
        OMP(omp for schedule(static))
        for (ptrdiff_t b = 0; b < blocks; b++)
            s.run(s.work, s.count * b / blocks, s.count * (b + 1) / blocks, s.ring || b > 0,
                  s.ring || b + 1 < blocks);
        OMP(omp for schedule(static) nowait)
        for (ptrdiff_t b = 0; b < blocks; b++)
            if (s.ring || b > 0)
                s.fill(s.work, s.count * b / blocks);
        symfd_traps_release(&before);
    }
    fesetenv(&held);
}
