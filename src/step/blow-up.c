/* The check of u during a run, for growth that was too slow to show before it. */
#include "step/job.h"

#include <float.h>
#include <math.h>

static const char *remedy(const struct job *job, double dt)
{
    for (const struct faces *f = job->system->faces; f < job->system->faces + SYMFD_MAX_AXES; f++)
        if (symfd_plan_kinds(job->scheme) & SYMFD_SWEEP && dt * f->r.max > 2 &&
            symfd_system_is_layered(job->system))
            return "at large r the sweeps overshoot at a jump in D or c; take shorter steps, or "
                   "use the "
                   "scheme exact or x6";
    return "try shorter steps or a finer grid";
}

/* The peak of u may rightly soar, where a flow piles it against a wall. The mean of |u| can grow
   only by what flows in, a domain's worth for each crossing time. What comes in through an outflow
   wall grows with u itself, and has no such bound. */
symfd_status symfd_check_blow_up(const struct job *job, const double *u, double scale, double dt,
                                 double steps)
{
    const struct grid *const grid = &job->system->grid;
    const double share = 1 / (double)grid->size;
    double mean = 0, crossings = 0;
    bool bounded = !job->settings->allow_unstable && scale > 0;
    for (size_t i = 0; i < grid->size; i++)
        mean += share * at(&job->system->weight, i) * fabs(u[i]);
    for (size_t axis = 0; axis < grid->axes; axis++) {
        const struct axis *const a = &grid->axis[axis];
        const struct faces *const f = &job->system->faces[axis];
        bounded = bounded && !f->draws_in;
        crossings += has_walls(a) ? fabs(largest(f->eta) * dt) * steps / (double)face_count(a) : 0;
    }
    if (!isfinite(mean))
        return symfd_fail(job->message, SYMFD_BLEW_UP,
                          "the solution blew up: it is no longer finite; %s", remedy(job, dt));
    if (bounded && mean / (BLOW_UP * (1 + crossings)) > scale + DBL_MIN)
        return symfd_fail(job->message, SYMFD_BLEW_UP,
                          "the solution blew up: the mean of |u| is %.3g, from values no larger "
                          "than %.3g; %s",
                          mean, scale, remedy(job, dt));
    return SYMFD_OK;
}
