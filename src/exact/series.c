/**
# The series

The first engine computes $e^{h\mathbf A}u$
as a series in the Faber polynomials of an ellipse that contains the numerical range of
$h\mathbf A$. See P. Novati, *Solving linear initial value problems by Faber polynomials*, Numer.
Linear Algebra Appl. 10 (2003) 247.

The ellipse has the real half-axis $a$, the imaginary half-axis $b$, and its right end at $\delta$.
With $\beta = (a + b)/2$, $\lambda = (a - b)/2$ and $\kappa = \lambda/\beta$, the polynomials
applied to $u$ are

$$
y_0 = 2u, \qquad y_k = y_{k-1} + \Delta_k, \qquad
\Delta_1 = \frac{h\mathbf A - \delta}{\beta}u + (\kappa - 1)u, \qquad
\Delta_{k+1} = \kappa\Delta_k + \frac{h\mathbf A - \delta}{\beta}y_k,
$$

and $e^{h\mathbf A}u = e^\delta(p_0u + \sum_k p_ky_k)$. For diffusion $\kappa = 1$, and the
recurrence is the leapfrog scheme for the wave equation: the exact solution is an average of
symplectic steps.

We sum by parts, $e^{h\mathbf A}u = P_0u + \sum_k P_k\Delta_k$, in which $P_k$ is the weight of all
the terms from $k$ on. The sum can then be accumulated in $u$, and a steady state stays exactly as
it is.
*/
#include "exact/series.h"

#include "exact/weights.h"

#include <stdlib.h>

static void add_data(const struct queue *q, size_t p, size_t term)
{
    const struct patch *const patch = &q->system->patch[p];
    const struct load *const load = &q->load[p];
    for (size_t k = 0, count = line_count(&patch->points); load->shapes && k < count; k++) {
        const size_t i = line_offset(&patch->points, k);
        q->delta[i] = is_held(patch) ? -q->y[i] : q->delta[i];
        for (size_t m = 0; m < load->shapes; m++)
            q->delta[i] += load->amount[term * load->shapes + m] * load->shape[m * count + k];
    }
}

static void plain_term(const struct queue *q, size_t term, double *sum)
{
    const struct term t = q->term[term];
    const size_t n = q->system->grid.size;
    double *const y = q->y, *const delta = q->delta;
    for (size_t i = 0; i < n; i++)
        delta[i] = t.keep * delta[i] + t.shift * y[i];
    symfd_system_add_rate(q->system, t.dt, y, delta);
    for (size_t p = 0; p < q->system->patches; p++)
        add_data(q, p, term);
    for (size_t i = 0; i < n; i++) {
        y[i] += delta[i];
        sum[i] += t.weight * delta[i];
    }
}

/** Terms wait in a queue until $y$ or the sum is read, since vector code takes several at once. */
static symfd_status take_terms(struct series *s, struct meter *meter, double *sum)
{
    struct settings *const settings = meter->job.settings;
    const size_t terms = s->queue.terms;
    for (size_t k = 0; settings->kernel == SYMFD_KERNEL_PLAIN && k < terms; k++)
        plain_term(&s->queue, k, sum);
    if (settings->kernel != SYMFD_KERNEL_PLAIN && terms)
        symfd_tuned_terms(settings->kernel, &settings->threads, &s->queue, sum);
    s->queue.terms = 0;
    return symfd_meter_add(meter, (double)terms * s->term_cost);
}

/** Returns $\max|u|$. */
static double begin(struct series *s, const struct interval *interval, struct ellipse e, double *u)
{
    const struct grid *const grid = &s->queue.system->grid;
    symfd_weights(e, (size_t)symfd_weight_count(e), s->weight);
    symfd_tuned_place(&s->queue, s->room, u);
    symfd_powers_begin(s, interval, u);
    const double size = symfd_grid_largest(grid, u);
    for (size_t i = 0; i < grid->size; i++) {
        s->queue.y[i] = 2 * u[i];
        s->queue.delta[i] = 0;
        u[i] *= s->weight[0];
    }
    return size;
}

/* As a share of the size. */
static double allowed_for(const struct interval *interval, double size)
{
    return fmax(allowed_error(interval, size) / size, DBL_EPSILON / 4);
}

/**
## When to stop

Past $k = b$ the weights are positive and fall fast. To stop at $k$ is to give $y_k$ the weight
$P_{k+1}$ of the later terms, which errs by $2P_{k+1}\max|y|$ at most. We allow twice that.
One smooth mode of $y$ swings through 0, so its size is the largest of all the terms so far. A
source may take some terms to show in $y$, so the powers of time must pass the same test.

The series converges for any matrix. But if the ellipse misses some of the spectrum, the terms grow
and cancel, and digits are lost, or they outlast the weights. We then give up, and the caller takes
a shorter interval. The last weight is 0 only because Miller's recurrence starts there, so it proves
nothing.

Roundings of $y$ add up like a random walk. So do those of $\Delta$, but each of them then acts on
every later term, and about $\sqrt a$ of those have any weight.
*/
static symfd_status advance(void *room, struct interval *interval, double *u)
{
    struct series *const s = room;
    const struct grid *const grid = &s->queue.system->grid;
    const double h = interval->time, *const weight = s->weight;
    const struct ellipse e = symfd_ellipse(s->queue.system, fabs(h));
    interval->outcome = TAKEN;
    if (e.a < DBL_EPSILON / 4) {
        interval->error.round_off = 2 * e.a * symfd_grid_largest(grid, u);
        return symfd_meter_add(interval->meter, s->term_cost);
    }
    const double beta = (e.a + e.b) / 2, kappa = (e.a - e.b) / (e.a + e.b);
    const double start = begin(s, interval, e, u) + DBL_MIN, count = symfd_weight_count(e);
    const bool forced = interval->forcing.data != NO_DATA;
    struct term t = {0, h / (2 * beta), (kappa - 1 - e.delta / beta) / 2};
    double y_size = 2 * start, u_size = start, rest = INFINITY;
    double y_total = 0, power_total = 1; /* the terms' sizes, summed with their weights */
    double allowed = allowed_for(interval, u_size);
    const double share = fmax(interval->share, DBL_EPSILON / 4) / fmax(interval->forcing.bulk, 1);
    bool converged = false;
    size_t k = 1;
    for (; !converged && isfinite(y_size) && (double)k + 2 < count; k++) {
        t.weight = weight[k];
        s->queue.term[s->queue.terms++] = t;
        rest = (double)k < e.b ? INFINITY : 4 * fabs(weight[k + 1]);
        const double power = symfd_powers_term(s, interval);
        const bool powers_done = !forced || rest * power < share;
        if (k % MAX_QUEUED == 0 || (double)k + 3 >= count ||
            (powers_done && rest < allowed * (u_size / y_size))) {
            const symfd_status status = take_terms(s, interval->meter, u);
            if (status)
                return status;
            u_size = forced ? fmax(start, symfd_grid_largest(grid, u)) : start;
            const double now = symfd_grid_largest(grid, s->queue.y);
            y_size = isnan(now) ? now : fmax(fmax(y_size, now), 2 * u_size);
            allowed = allowed_for(interval, u_size);
            converged = powers_done && rest < allowed * (u_size / y_size);
        }
        y_total += fabs(weight[k] - weight[k + 1]) * y_size;
        power_total += fabs(weight[k] - weight[k + 1]) * power;
        t = (struct term){kappa, h / beta, -e.delta / beta};
    }
    for (size_t i = 0; i < grid->size; i++)
        u[i] /= s->sum_of_1;

    const double roundings = sqrt((double)k) * fmax(start, symfd_grid_largest(grid, u));
    const double drift =
        pow(e.a, 0.75) * fmin(symfd_grid_largest(grid, s->queue.delta), 4 * u_size);
    const double safety =
        compression(s->queue.system) > 0 || draws_in(s->queue.system) ? PILE_UP_SAFETY : 1;
    const double round_off = safety * DBL_EPSILON * (roundings + y_total + drift),
                 left_out = rest * y_size;
    interval->error = left_out > round_off ? (struct error){left_out, round_off}
                                           : (struct error){0, left_out + round_off};
    if (!converged || y_total > CANCELLATION * roundings * power_total)
        interval->outcome = SPOILED;
    return SYMFD_OK;
}

/** ## The engine */
double symfd_term_cost(const struct job *job)
{
    const struct system *const system = job->system;
    const bool plain = job->settings->kernel == SYMFD_KERNEL_PLAIN;
    const double stencil = plain ? PLAIN_STENCIL : system->faces->varies ? 1 : 0.5;
    double cost = (double)(system->grid.size * (1 + system->grid.axes)) * stencil + TERM_START;
    for (const struct patch *p = system->patch; p < system->patch + system->patches; p++) {
        const size_t values = line_count(&p->points) * (symfd_powers_shapes(p) + (p->loss != NULL));
        cost += (double)values * (plain ? 1 : LOCAL_COST) + PATCH_START;
    }
    return cost;
}

static double cost(const struct job *job, double time, double share, size_t powers, bool first)
{
    (void)first;
    return (symfd_cheapest_cut(job->system, time, share).terms + (double)powers) *
           symfd_term_cost(job);
}

static double longest(const struct job *job, double time, double share, double growth)
{
    (void)growth;
    return time / symfd_cheapest_cut(job->system, time, share).intervals;
}

static void *alloc(const struct job *job, double time)
{
    const struct system *const system = job->system;
    size_t room = 2 * system->grid.size + ROOM_TO_SPARE;
    size_t start[MAX_PATCHES] = {0};
    for (size_t p = 0; p < system->patches; p++) {
        start[p] = room;
        room += symfd_powers_shapes(&system->patch[p]) *
                (MAX_QUEUED + line_count(&system->patch[p].points));
    }
    const double weights = symfd_weight_count(symfd_ellipse(system, fabs(time))) + 1;
    struct series *const s =
        malloc(sizeof *s + (room + (size_t)fmin(weights, MAX_WEIGHTS + 1)) * sizeof *s->room);
    if (s)
        *s = (struct series){{system}, symfd_term_cost(job), s->room + room};
    for (size_t p = 0; s && p < system->patches; p++) {
        struct load *const load = &s->queue.load[p];
        load->amount = s->room + start[p];
        load->shape = load->amount + MAX_QUEUED * symfd_powers_shapes(&system->patch[p]);
    }
    return s;
}

static void release(void *room)
{
    free(room);
}

const struct engine symfd_series_engine = {
    SYMFD_ENGINE_SERIES, true, cost, alloc, release, longest, advance};
