/* What the gain tells of a run's accuracy, before the run. */
#include "solver/solver.h"

#include <math.h>

/* Over a whole run, what the scheme and what the exact solution (4.17) do to one mode. */
struct outcome {
    double complex scheme, exact;
};

static struct outcome outcome(const symfd_solver *s, size_t axis, double diffusivity, double time,
                              double steps, double theta)
{
    const double r = face_r(s, axis, time, diffusivity);
    const double eta = face_eta(s, axis, time, largest(s->axis[axis].velocity_range));
    const double complex g = symfd_gain_step(s->scheme, r / steps, eta / steps, cexp(I * theta));
    return (struct outcome){pow(cabs(g), steps) * cexp(I * (steps * carg(g))),
                            cexp(-4 * r * pow(sin(theta / 2), 2) - I * (eta * sin(theta)))};
}

static double longest_wave(const struct axis *a)
{
    return (is_ring(a->end[SYMFD_LOW]) ? 2 : 0.5) * PI / (double)symfd_grid_faces(a);
}

/* Runs of n and 2n steps can agree and both be wrong: at huge r a sweep leaves a mode frozen, at
   huge eta its phase sticks at pi, and backward Euler wipes out a wave that it cannot follow. Their
   difference measures the error only when no mode of the grid is in such a state. */
bool symfd_accuracy_can_compare(const symfd_solver *solver, double time, double steps)
{
    for (size_t axis = 0; axis < solver->axes; axis++) {
        const struct axis *const a = &solver->axis[axis];
        const double eta = fabs(face_eta(solver, axis, time, largest(a->velocity_range)));
        const double ends[] = {a->diffusivity_range.min, a->diffusivity_range.max};
        const int octaves = (int)log2(PI / longest_wave(a));
        for (int k = 0; k < 4 * (octaves + 1); k++) {
            const int half_octaves = k / 2;
            const double theta = PI * pow(2, -half_octaves / 2.0);
            const struct outcome o = outcome(solver, axis, ends[k % 2], time, steps, theta);
            if (!(fabs(cabs(o.scheme) - cabs(o.exact)) < 0.5) ||
                (cabs(o.exact) > 0.1 && steps * steps < eta * sin(theta)))
                return false;
        }
    }
    return true;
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

/* Octave by octave, how much of u lies there, times how wrongly the run treats it. */
static double axis_error(const symfd_solver *s, size_t axis, const double *u, double range)
{
    const struct axis *const a = &s->axis[axis];
    const double steps = (double)s->steps, time = s->dt * steps;
    double worst = 0;
    for (ptrdiff_t lag = 1; 2 * lag < (ptrdiff_t)a->points; lag *= 2) {
        const double rough = roughness(s, axis, u, lag) / range;
        for (int k = 0; k < 8; k++) {
            const int eighths = 8 - k / 2;
            const double turn = PI * eighths / 8, theta = turn / (double)lag;
            const double d = k % 2 ? a->diffusivity_range.min : a->diffusivity_range.max;
            const struct outcome o = outcome(s, axis, d, time, steps, fmax(theta, longest_wave(a)));
            const double share = fmin(1, rough / pow(2 * sin(turn / 2), 4));
            worst = fmax(worst, share * cabs(o.scheme - o.exact));
        }
    }
    return worst;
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
    *guess = 0;
    for (size_t axis = 0; range.min < range.max && axis < solver->axes; axis++)
        *guess = fmax(*guess, axis_error(solver, axis, u, range.max - range.min));
    return SYMFD_OK;
}
