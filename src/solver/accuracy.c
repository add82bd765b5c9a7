/* What the gain tells of a run's accuracy, before the run. */
#include "solver/solver.h"

#include <math.h>

/* Over a whole run, what the scheme and what the exact solution (4.17) do to one mode. */
struct outcome {
    double complex scheme, exact;
};

static struct outcome outcome(const symfd_solver *s, size_t axis, double diffusivity,
                              double velocity, double time, double steps, double theta)
{
    const double r = face_r(s, axis, time, diffusivity);
    const double eta = face_eta(s, axis, time, velocity);
    const double complex g = symfd_gain_step(s->scheme, r / steps, eta / steps, cexp(I * theta));
    return (struct outcome){pow(cabs(g), steps) * cexp(I * (steps * carg(g))),
                            cexp(-4 * r * pow(sin(theta / 2), 2) - I * (eta * sin(theta)))};
}

static double longest_wave(const struct axis *a)
{
    return (is_ring(a->end[SYMFD_LOW]) ? 2 : 0.5) * PI / (double)symfd_grid_faces(a);
}

/* u at any index of a line: wrapped round a ring, or mirrored in a wall. At a fixed wall the image
   is also turned over, so that a straight profile stays straight. */
static double extended(const struct axis *a, const double *u, ptrdiff_t j)
{
    const ptrdiff_t n = (ptrdiff_t)a->points, stride = (ptrdiff_t)a->stride;
    if (j >= 0 && j < n)
        return u[j * stride];
    if (is_ring(a->end[SYMFD_LOW]))
        return u[(j + n) % n * stride];
    const ptrdiff_t end = j < 0 ? 0 : n - 1;
    const double image = u[(2 * end - j) * stride];
    return a->end[j > 0] == SYMFD_FIXED ? 2 * u[end * stride] - image : image;
}

/* The largest fourth difference over `lag` points, which picks out waves 2 to 4 lags long. */
static double roughness(const symfd_solver *s, size_t axis, const double *u, ptrdiff_t lag)
{
    const struct axis *const a = &s->axis[axis];
    const struct lines lines = symfd_grid_lines(s, axis, true);
    double most = 0;
    for (size_t i = 0; i < line_count(&lines); i++) {
        const double *const line = u + line_offset(&lines, i);
        double w[5] = {0};
        for (ptrdiff_t j = -2 * lag; j < (ptrdiff_t)a->points + 2 * lag; j += lag) {
            for (size_t k = 0; k < 4; k++)
                w[k] = w[k + 1];
            w[4] = extended(a, line, j);
            const double difference = fabs(w[0] - 4 * w[1] + 6 * w[2] - 4 * w[3] + w[4]);
            most = j >= 2 * lag && difference > most ? difference : most;
        }
    }
    return most;
}

/* Octave by octave, how much of u lies there, times how wrongly the run treats it. Octaves that it
   gets right to within `forgiven` do not count. */
static double axis_error(const symfd_solver *s, size_t axis, const double *u, double time,
                         double steps, double forgiven)
{
    const struct axis *const a = &s->axis[axis];
    double worst = 0;
    for (ptrdiff_t lag = 1; 2 * lag < (ptrdiff_t)a->points; lag *= 2) {
        double rough = NAN;
        for (int k = 0; k < 8; k++) {
            const int eighths = 8 - k / 2;
            const double turn = PI * eighths / 8, theta = turn / (double)lag;
            const double d = k % 2 ? a->diffusivity_range.min : a->diffusivity_range.max;
            const struct outcome o = outcome(s, axis, d, largest(a->velocity_range), time, steps,
                                             fmax(theta, longest_wave(a)));
            const double error = cabs(o.scheme - o.exact);
            if (error <= forgiven)
                continue;
            rough = isnan(rough) ? roughness(s, axis, u, lag) : rough;
            worst = fmax(worst, error * rough / pow(2 * sin(turn / 2), 4));
        }
    }
    return worst;
}

/* At huge r a sweep leaves a mode frozen, backward Euler wipes out a wave that it cannot follow, and
   the rule (4.10) drains even a constant. A field, or a flow against a wall, can excite modes that u
   lacks, and then all of the grid's are looked at: at rest too, since the flow
   may stall or be trapped. */
static bool keeps_amplitudes(const symfd_solver *s, size_t axis, double time, double steps)
{
    const struct axis *const a = &s->axis[axis];
    const bool excites = s->diffusivity_field || s->velocity_field ||
                         (!is_ring(a->end[SYMFD_LOW]) && a->velocity != 0);
    const int samples = excites ? 2 * (int)log2(2 * PI / longest_wave(a)) : 0;
    for (int k = 0; k <= samples; k++)
        for (int corner = 0; corner < (excites ? 4 : 1); corner++) {
            const double v = corner & 2 ? 0 : largest(a->velocity_range);
            const double d = corner & 1 ? a->diffusivity_range.min : a->diffusivity_range.max;
            const double theta = k < samples ? PI * pow(2, -k / 2.0) : 0;
            const struct outcome o = outcome(s, axis, d, v, time, steps, theta);
            if (!(fabs(cabs(o.scheme) - cabs(o.exact)) < 0.5))
                return false;
        }
    return true;
}

/* Runs of n and 2n steps can agree and both be wrong: because both freeze a mode or wipe it out, or
   because its phase is lost in both and happens to match. Their difference measures the error only
   when the gain rules that out. */
bool symfd_accuracy_can_compare(const symfd_solver *solver, const double *u, double time,
                                double steps, double negligible)
{
    for (size_t axis = 0; axis < solver->axes; axis++)
        if (!keeps_amplitudes(solver, axis, time, steps) ||
            axis_error(solver, axis, u, time, 2 * steps, 0.5) > negligible)
            return false;
    return true;
}

symfd_status symfd_solver_guess_error(symfd_solver *solver, const double *u, double *guess)
{
    if (!solver || !u || !guess)
        return symfd_fail_plainly(solver, SYMFD_INVALID);
    if (!solver->pass)
        return symfd_fail_plainly(solver, SYMFD_NOT_PREPARED);
    struct range range = {u[0], u[0]};
    for (size_t i = 0; i < solver->size; i++)
        widen(&range, u[i]);
    const double steps = (double)solver->steps, time = solver->dt * steps;
    *guess = 0;
    for (size_t axis = 0; range.min < range.max && axis < solver->axes; axis++)
        *guess =
            fmax(*guess, axis_error(solver, axis, u, time, steps, 0) / (range.max - range.min));
    return SYMFD_OK;
}
