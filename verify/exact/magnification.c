/**
# The measured magnification

Each error counts as many times as the system magnifies it, so that measure must not be too low. Nor
may it be far too high, or easy problems would be refused.
*/
#include "api/solver.h"
#include "exact/choice.h"
#include "support/tap.h"

enum { N = 41 };

static void must(symfd_status status)
{
    if (status)
        bail_out("%s", symfd_status_message(status));
}

static symfd_solver *rod(symfd_boundary wall)
{
    symfd_solver *s = NULL;
    must(symfd_solver_alloc(&s, 1, (size_t[]){N}, (double[]){1}));
    must(symfd_solver_set_diffusivity(s, 1));
    must(symfd_solver_set_boundary(s, 0, wall, wall));
    return s;
}

static struct magnification measured(symfd_solver *s, size_t engine, double time)
{
    struct job job;
    struct exact *x = NULL;
    double u[N];
    must(symfd_job_make(s, &job));
    must(symfd_exact_alloc(&x, &job, time));
    struct march *const m = &x->march[engine];
    x->meter = (struct meter){job, 0, INFINITY};
    if (!(m->room = m->engine->alloc(&job, time)))
        bail_out("out of memory");
    m->time = time;
    for (m->magnification = x->magnification, m->magnification.measured = false;
         !m->magnification.measured;)
        must(symfd_magnification_measure(m, 1, u));
    const struct magnification result = m->magnification;
    symfd_exact_free(x);
    symfd_solver_free(s);
    return result;
}

/** Between closed walls, a flow piles $u = 1$ up until it rises by $(2 + P)/(2 - P)$ in each cell. */
static void piles_up(size_t engine)
{
    const double speed = 20, peclet = speed / (N - 1), rise = (2 + peclet) / (2 - peclet);
    double mass = 0;
    for (size_t j = 0; j < N; j++)
        mass += pow(rise, -(double)j) * (j % (N - 1) ? 1 : 0.5) / (N - 1);
    symfd_solver *const s = rod(SYMFD_CLOSED);
    must(symfd_solver_set_velocity(s, 0, speed));
    within(magnified(measured(s, engine, 2), 2) * mass - 1, 4 * ROUGH, /* in each of four looks */
           "(beyond) engine %zu measures the height of a pile-up", engine);
}

/** Between fixed walls, the slowest mode of $u = 1$ has a height of about $4/\pi$. */
static void drains(size_t engine)
{
    const double slowest = pow(2 * (N - 1) * sin(PI / (2 * (N - 1))), 2);
    const struct magnification m = measured(rod(SYMFD_FIXED), engine, 10);
    ok(m.factor >= 4 / PI && m.rate >= -slowest && m.rate < -slowest / 8,
       "(beyond) and lets errors drain no faster than they do, nor eight times as slowly");
}

int main(void)
{
    for (size_t engine = 0; engine < ENGINES; engine++) {
        piles_up(engine);
        drains(engine);
    }
    return done_testing();
}
