/**
# From intervals to a run

An engine advances $u$ over one interval, and says by how much it may have erred. Here we string the
intervals together and add their errors up. Each gets a portion of the tolerance: its share of the
time for which errors last, or $1/(n + 2)^2$ for the $n$-th if that is more.
*/
#include "exact/march.h"

#include <stdint.h>

/** The monitor hears many times a second. To it, the work of a term of the series is a step. */
symfd_status symfd_meter_add(struct meter *m, double work)
{
    m->work += work;
    if (m->work > m->budget)
        return symfd_too_much_work(&m->job, m->work);
    if (m->work - m->told < WORK_BETWEEN_CALLS)
        return SYMFD_OK;
    m->told = m->work;
    const double term = symfd_term_cost(&m->job), done = floor(m->work / term);
    const double all = fmin(fmax(ceil(m->expected / term), done + 1), (double)(SIZE_MAX / 2));
    return symfd_tell_monitor(m->job, (size_t)fmin(done, all), (size_t)all, all);
}

void symfd_march_begin(struct march *m, const double *u)
{
    m->initial = m->size = symfd_grid_largest(&m->meter->job.system->grid, u);
    m->scale = m->initial;
    m->elapsed = m->intervals = 0;
    m->error = (struct error){0, 0};
    m->spoiled = false;
}

/** Very large or very small values are first scaled by a power of 2, which rounds nothing. */
static double unit_for(const struct march *m, const struct forcing *f, double time)
{
    const struct system *const system = m->meter->job.system;
    double size = m->size;
    for (size_t p = 0; f->data != NO_DATA && p < system->patches; p++) {
        const struct patch *const patch = &system->patch[p];
        const struct datum *const datum = patch->datum;
        double signal = 0;
        for (size_t k = 0; datum && k < line_count(&patch->points); k++) {
            static const double power[POWERS] = {1,    0.71, 0.53, 0.37, 0.29, 0.19, 0.13,
                                                 0.11, 0.07, 0.05, 0.03, 0.02, 0.01};
            const double reach = patch->supply ? fabs(time) * patch->supply[k] : 1;
            signal = k == 0 || datum->signals > 1 ? signal_at(f, datum, p, k, power) : signal;
            const double effect =
                (reach < 1e30 ? reach : 1e30) * fabs(field_at(f, datum, k) * signal);
            size = effect > size ? effect : size;
        }
    }
    return size == 0 || fabs(logb(size)) < 64 ? 1 : exp2(fmax(-1000, fmin(1000, logb(size))));
}

static void scale_by(const struct grid *grid, double factor, double *u)
{
    for (size_t i = 0; factor != 1 && i < grid->size; i++)
        u[i] *= factor;
}

/**
A flow that gathers $u$ magnifies an error just as much. But round-off is in proportion to $u$, so
once $u$ has piled up, its round-off has no further to go. Likewise with growth, within the
interval.
*/
static void add_error(struct march *m, struct error e, double time, double size_before)
{
    const struct magnification by = m->magnification;
    const double growth = exp(by.rate * fabs(time)), size = fmax(size_before, m->size) + DBL_MIN;
    const double to_go =
        fmin(1, fmax(1 / by.factor, m->initial / size)) * fmax(1, growth * (size_before / size));
    m->error.truncation = growth * m->error.truncation + e.truncation;
    m->error.round_off = growth * m->error.round_off + to_go * e.round_off;
}

static symfd_status take(struct march *m, double *u, struct interval *interval)
{
    const struct job *const job = &m->meter->job;
    const double unit = unit_for(m, &interval->forcing, interval->time), before = m->size;
    const double memory = fmin(fabs(m->time), 1 / fmax(-m->magnification.rate, DBL_MIN));
    const double portion =
        fmin(1, fmax(fabs(interval->time) / memory, 1 / pow(m->intervals + 2, 2)));
    interval->share = m->share * portion / m->magnification.factor;
    const double to_grow =
        exp(interval->growth * fmax(0, fabs(m->time - m->elapsed) - fabs(interval->time)));
    interval->scale = fmax(m->driven ? m->scale : m->scale / to_grow, m->floor / to_grow) / unit;
    interval->forcing.factor = 1 / unit;
    scale_by(&job->system->grid, 1 / unit, u);
    const symfd_status status = m->engine->advance(m->room, interval, u);
    if (status)
        return status;
    scale_by(&job->system->grid, unit, u);
    if (interval->outcome < TAKEN)
        return SYMFD_OK;
    m->size = symfd_grid_largest(&job->system->grid, u);
    if (!isfinite(m->size))
        return symfd_fail(job->message, SYMFD_BLEW_UP,
                          "the exact solution grows past the range of double precision");
    m->scale = m->driven ? fmax(m->scale, m->size) : m->scale;
    m->elapsed += interval->time;
    m->intervals++;
    add_error(m,
              (struct error){unit * interval->error.truncation, unit * interval->error.round_off},
              interval->time, before);
    return SYMFD_OK;
}

/** We do not wait for the budget to run out, if the pace so far shows that it will. */
static symfd_status check_pace(struct march *m, double next)
{
    struct meter *const meter = m->meter;
    const double expected = meter->work * fabs(m->time) / (fabs(m->elapsed) + next);
    meter->expected = expected;
    return (m->intervals > 1 || next > 0) && meter->work > PATIENCE * meter->budget &&
                   expected > HOPELESS * meter->budget
               ? symfd_too_much_work(&meter->job, fmin(expected, HOPELESS * meter->budget))
               : SYMFD_OK;
}

symfd_status symfd_march_over(struct march *m, double *u, double time, struct forcing forcing)
{
    const double growth = fmax(m->magnification.rate, 0), tau = forcing.tau;
    const double most = m->engine->longest(&m->meter->job, fabs(time), m->share, growth);
    for (double h = 0, left = time, count = 0, longest = 0; left != 0 && !m->spoiled;) {
        if (longest != fmin(most, m->longest)) {
            longest = fmin(most, m->longest);
            count = fmax(1, ceil(fabs(left) / longest * (1 - 8 * DBL_EPSILON)));
            h = left / count;
        }
        forcing.tau = tau + forcing.rate * (time - left);
        struct interval interval = {h, forcing, growth, .driven = m->driven, .meter = m->meter};
        symfd_status status = take(m, u, &interval);
        if (!status && !m->engine->sure_cost)
            status = check_pace(m, interval.outcome >= TAKEN ? 0 : fabs(h) / SHORTER);
        if (!status && interval.outcome < TAKEN && fabs(h) / SHORTER < DBL_MIN)
            status = symfd_too_much_work(&m->meter->job, INFINITY);
        if (status)
            return status;
        if (interval.outcome >= TAKEN)
            left = count < 1 / DBL_EPSILON ? --count * h : left - h;
        m->longest = interval.outcome == EASY    ? 2 * m->longest
                     : interval.outcome == TAKEN ? m->longest
                                                 : fabs(h) / SHORTER;
        m->spoiled = interval.outcome == SPOILED;
    }
    return SYMFD_OK;
}

/** ## Windows and stops */
static symfd_status show(const struct march *m, struct goal goal, struct audience *a, double *u)
{
    const struct job *const job = &m->meter->job;
    if (engine_error(m) > a->most)
        return symfd_round_off_holds(job, "the exact solution", engine_error(m) / goal.scale);
    a->worst = fmax(a->worst, engine_error(m));
    const size_t changes = job->settings->changes, stop = a->shown++;
    const symfd_status status = symfd_problem_hold_walls(
        job->system->problem, goal.start + goal.times[stop], u, job->message);
    if (status)
        return status;
    return symfd_after_callback(*job, "observer", a->observer(a->context, stop, u, 1), changes);
}

/* Takes u from the share *place of the run up to `to`, within the window. */
static symfd_status move(struct march *m, const struct fit *fit, const struct window *w,
                         double *place, double to, double *u)
{
    struct forcing forcing = fit->forcing;
    forcing.tau = 2 * (*place - w->from) / (w->to - w->from) - 1;
    forcing.rate = m->time != 0 ? 2 / ((w->to - w->from) * m->time) : 0;
    forcing.factor = 1;
    const double time = (to - *place) * m->time;
    *place = to;
    return time != 0 ? symfd_march_over(m, u, time, forcing) : SYMFD_OK;
}

static double place_of(const struct march *m, struct goal goal, size_t stop)
{
    return goal.times[stop] < m->time ? goal.times[stop] / m->time : 1;
}

symfd_status symfd_march_through(struct march *m, struct fit *fit, struct goal goal, size_t parts,
                                 struct audience *audience, double *u)
{
    const struct job *const job = &m->meter->job;
    const size_t stops = audience ? goal.stops : 0;
    symfd_status status =
        symfd_problem_copy_state(job->system->problem, goal.start, goal.u, u, job->message);
    if (!status)
        symfd_march_begin(m, u);
    double place = 0;
    for (size_t k = 0, stop = 0; !status && !m->spoiled && k < fit->windows * parts; k++) {
        struct window w = {window_start(fit, k / parts), window_end(fit, k / parts)};
        const double end = w.to - (w.to - w.from) * (double)(parts - 1 - k % parts) / (double)parts;
        status = k % parts == 0 ? symfd_fit_window(fit, &w) : SYMFD_OK;
        for (; !status && !m->spoiled && stop < stops && place_of(m, goal, stop) <= end; stop++) {
            status = move(m, fit, &w, &place, place_of(m, goal, stop), u);
            if (!status && !m->spoiled && stop == audience->shown)
                status = show(m, goal, audience, u);
        }
        if (audience && stop == stops)
            break;
        status = status || m->spoiled ? status : move(m, fit, &w, &place, end, u);
    }
    m->scale = fmax(m->scale, m->floor);
    return status;
}
