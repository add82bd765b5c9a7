/**
# Krylov

The terms of the series grow with the grid, and with the largest $D$. A step of backward Euler,
$\mathbf R = (1 - h\mathbf A)^{-1}$, costs the same for each point whatever those are. So the second
engine writes the exponential over an interval $\tau = 12h$ as a function of that step,

$$ e^{\tau\mathbf A} = f(\mathbf R), \qquad f(\rho) = e^{12(1 - 1/\rho)}, $$

and takes $f$ to be the polynomial that suits the modes which $u$ really has. This is
shift-and-invert Arnoldi: see M. A. Botchev, arXiv:1912.02643, and the work that he cites. Some ten
to twenty steps give six digits, however stiff the problem.

As in the series, the data ride on further unknowns, the powers of time. Those are never damped, so
the first vectors are plain differences: $v_0 = u$ and $v_{j+1} = (\mathbf R - 1)v_j$. Each loses one
power. What is left when all are gone is a change that the data no longer drive, and Arnoldi's
process starts from that. So an offset costs no digits, a steady state stays as it is, and a
solution that follows its data smoothly leaves Arnoldi little to do.
*/
#include "exact/projection.h"
#include "exact/resolvent.h"

#include <stdlib.h>
#include <string.h>

struct krylov {
    struct resolvent resolvent;
    struct projection small;
    size_t first;                       /* of Arnoldi's vectors */
    double square;                      /* of the length of each of those */
    double size[MOST_COLUMNS + 1];      /* max |v_j| */
    struct error solve[MOST_COLUMNS];   /* of R v_j */
    double influence[MOST_COLUMNS + 1]; /* of that on the answer */
    double caution;                     /* by which the steps are finer than their influences ask */
    size_t likely;                      /* of Arnoldi's vectors, from the last interval */
    size_t vectors;                     /* that there is room for */
    double *basis; /* the differences' part of the answer, and then Arnoldi's vectors */
};

static size_t cells(const struct krylov *k)
{
    return k->resolvent.network.cells;
}

/* The differences take turns in the places of Arnoldi's first two vectors. */
static double *vector(const struct krylov *k, size_t j)
{
    return k->basis + (1 + (j < k->first ? (k->first - j) % 2 : j - k->first)) * cells(k);
}

/** The inner product weighs each cell by its volume, which makes diffusion symmetric. */
static double dot(const struct krylov *k, const double *a, const double *b)
{
    const double *const volume = k->resolvent.network.volume;
    double sum[4] = {0};
    size_t i = 0;
    for (; i + 4 <= cells(k); i += 4)
#pragma GCC unroll 4
        for (size_t lane = 0; lane < 4; lane++)
            sum[lane] += volume[i + lane] * a[i + lane] * b[i + lane];
    for (; i < cells(k); i++)
        sum[0] += volume[i] * a[i] * b[i];
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

static void add(size_t n, double share, const double *restrict from, double *restrict to)
{
    size_t i = 0;
    for (; i + 4 <= n; i += 4)
        for (size_t lane = 0; lane < 4; lane++)
            to[i + lane] += share * from[i + lane];
    for (; i < n; i++)
        to[i] += share * from[i];
}

/* Of u, or of its first change if that is larger. */
static double scale_of(const struct krylov *k)
{
    return fmax(k->size[0], k->size[k->small.n > 0]);
}

/**
## The next vector

An error in a step reaches the answer multiplied by that step's *influence*. For the $j$-th
difference that is about the largest of $f$'s first Taylor coefficients about 1, which are Laguerre's
polynomials at 12. It then falls as the answer converges, so the late steps can be rough.
*/
static double taylor_influence(const struct interval *interval, size_t j)
{
    return fmin(16 * pow(4, (double)j), 512) * exp(interval->growth * interval->time);
}

static symfd_status step(struct krylov *k, const struct interval *interval, const double *from,
                         struct solve solve)
{
    const size_t j = k->small.n;
    solve.size = k->size[j];
    solve.allowed =
        SOLVE_SHARE * allowed_error(interval, scale_of(k)) / k->influence[j] / k->caution;
    solve.share = j == 0 && interval->driven
                      ? SOLVE_SHARE * interval->share / k->influence[j] / k->caution
                      : 0;
    solve.meter = interval->meter;
    const symfd_status status =
        symfd_resolvent_apply(&k->resolvent, from, vector(k, j + 1), &solve);
    k->solve[j] = solve.error;
    return status;
}

/** A step moves the powers on too, and a fixed wall that varies takes its value from them. */
static symfd_status differ(struct krylov *k, const struct interval *interval, double *u,
                           double *power)
{
    const struct system *const system = k->resolvent.system;
    const struct forcing *const f = &interval->forcing;
    const size_t j = k->small.n;
    double *const from = j > 0 ? vector(k, j) : u, *const to = vector(k, j + 1);
    double after[POWERS] = {0};
    for (size_t m = 0; m < f->powers; m++) {
        const double change = m > 0 ? k->resolvent.h * (double)m * f->rate * after[m - 1] : 0;
        after[m] = power[m] + change;
        power[m] = change;
    }
    for (size_t p = 0; f->data != NO_DATA && p < system->patches; p++) {
        const struct patch *const patch = &system->patch[p];
        for (size_t i = 0; is_held(patch) && i < line_count(&patch->points); i++)
            from[line_offset(&patch->points, i)] = forcing_at(f, system, p, i, after);
    }
    k->size[j] = symfd_grid_largest(&system->grid, from);
    k->influence[j] = taylor_influence(interval, j);
    const symfd_status status =
        step(k, interval, from, (struct solve){f->data != NO_DATA ? f : NULL, after});
    if (status)
        return status;
    add(cells(k), -1, from, to);
    symfd_grid_copy_fixed(&system->grid, NULL, to);
    k->small.H[j][j] = k->small.H[j + 1][j] = 1;
    symfd_projection_add_column(&k->small);
    return SYMFD_OK;
}

/**
A difference's share in the answer is a Taylor coefficient of $f$, whatever comes after it. So we add
each in at once, and need not keep it. The coefficients follow from $\rho^2f' = 12f$.
*/
static symfd_status begin(struct krylov *k, const struct interval *interval, double *u)
{
    double power[POWERS] = {1};
    for (size_t m = 1; m < POWERS; m++)
        power[m] = power[m - 1] * interval->forcing.tau;
    symfd_resolvent_set_step(&k->resolvent, interval->time / SHIFTS);
    symfd_projection_begin(&k->small, k->resolvent.system, interval->time, interval->growth);
    k->first = interval->forcing.powers;
    double taylor = 1, before = 0;
    for (size_t j = 0; j < k->first; j++) {
        const symfd_status status = differ(k, interval, u, power);
        if (status)
            return status;
        if (j == 1)
            memset(k->basis, 0, cells(k) * sizeof *k->basis);
        if (j > 0)
            add(cells(k), taylor, vector(k, j), k->basis);
        const double next =
            ((SHIFTS - 2 * (double)j) * taylor - ((double)j - 1) * before) / (double)(j + 1);
        before = taylor;
        taylor = next;
    }
    k->size[k->first] = symfd_grid_largest(&k->resolvent.system->grid, vector(k, k->first));
    k->square = dot(k, vector(k, k->first), vector(k, k->first));
    k->influence[k->first] = taylor_influence(interval, k->first);
    return SYMFD_OK;
}

/**
Arnoldi's process takes the earlier vectors out of the new one, and does so again if little is left.
Without a flow, only the last two are in it. The vectors all get the length of the first.
*/
static symfd_status extend(struct krylov *k, const struct interval *interval)
{
    const size_t j = k->small.n;
    const bool symmetric = k->resolvent.network.up == k->resolvent.network.down;
    double *const next = vector(k, j + 1), left = 0;
    const symfd_status status = step(k, interval, vector(k, j), (struct solve){NULL});
    if (status)
        return status;
    for (double pass = 0, removed = INFINITY; pass < 2 && MOSTLY_REMOVED * left < sqrt(removed);
         pass++) {
        removed = 0;
        for (size_t i = symmetric && j > k->first + 1 ? j - 1 : k->first; i <= j; i++) {
            const double overlap = dot(k, vector(k, i), next) / k->square;
            add(cells(k), -overlap, vector(k, i), next);
            k->small.H[i][j] += overlap;
            removed += overlap * overlap;
        }
        left = sqrt(dot(k, next, next) / k->square);
    }
    k->small.H[j + 1][j] = left = left < NOTHING ? 0 : left;
    const double inverse = left > 0 ? 1 / left : 0;
    for (size_t i = 0, n = cells(k); i < n; i++)
        next[i] *= inverse;
    k->size[j + 1] = symfd_grid_largest(&k->resolvent.system->grid, next);
    k->influence[j + 1] = k->influence[j];
    symfd_projection_add_column(&k->small);
    return SYMFD_OK;
}

/**
## When to stop

The truncation is the bound of the small problem. Its contour may pass a narrow peak at a wave, by a
factor up to the wave's phase. So we also wait for the answer's last term to be small, unless the
bound has that much to spare. An early $\mathbf H$ may have a growing mode that $\mathbf A$ has not:
no answer counts whose terms are far larger than $f$ allows, and no influence is taken to be so.

The steps add their own errors. A wave that turns through $\varphi$ has $|f'| = \varphi^2/12$, and an
error in a step that makes it counts that much.
*/
static bool has_converged(struct krylov *k, struct interval *interval)
{
    const struct projection *const s = &k->small;
    const size_t last = s->n - 1;
    const double influence = symfd_projection_solve(&k->small), left = s->H[s->n][last];
    const double most = taylor_influence(interval, k->first + 1);
    k->influence[last] = last < k->first ? k->influence[last] : fmin(influence, most);
    k->influence[s->n] = fmin(NEXT_INFLUENCE * influence * left, most) + DBL_MIN;
    double amplitude = DBL_MIN, speed = 0;
    for (size_t j = k->first; j <= last; j++) {
        amplitude += fabs(s->y[j]);
        speed += fabs(s->rate[j]);
    }
    const double phase = speed / amplitude, wave = phase * (1 + phase / SHIFTS);
    struct error e = {0, DBL_EPSILON * k->size[0]};
    for (size_t j = 0; j <= last; j++) {
        const double weight = k->influence[j] + (j >= k->first ? wave * fabs(s->y[j]) : 0);
        e.truncation += weight * k->solve[j].truncation;
        e.round_off += weight * k->solve[j].round_off;
        e.round_off += j > 0 ? SOLVE_ROUNDING * fabs(s->y[j]) * k->size[j] : 0;
    }
    const double bound = left > 0 ? influence * left * k->size[s->n] : 0;
    const double rest = fmax(bound, fmin(fabs(s->y[last]) * k->size[last],
                                         ldexp(4 * bound, s->squarings > 6 ? s->squarings : 6)));
    const double least = fmin(e.round_off, STALLED_ERROR * scale_of(k));
    *(rest > least ? &e.truncation : &e.round_off) += rest;
    interval->error = (struct error){e.truncation, ROUND_OFF_SAFETY * e.round_off};
    return amplitude <= CANCELLED * most && isfinite(total(e)) &&
           rest <= fmax(allowed_error(interval, scale_of(k)) / 2, least);
}

static double look_cost(size_t n)
{
    return LOOK_COST * (double)((n + 4) * (n + 4) * (n + 4));
}

static bool can_extend(const struct krylov *k)
{
    const size_t n = k->small.n;
    double errors = 0;
    for (size_t j = 0; j < n; j++)
        errors += total(k->solve[j]);
    return n - k->first + 2 < k->vectors && k->size[n] > 0 && isfinite(errors + k->size[n]);
}

/**
We solve the small problem whenever the steps since the last time have cost as much, or are a quarter
of all, or as many as the last interval needed. If the last difference is no more than its step could have erred by, the others alone are the
answer, and it counts as that step's error.
*/
static symfd_status converge(struct krylov *k, struct interval *interval, double *u)
{
    struct meter *const meter = interval->meter;
    symfd_status status = begin(k, interval, u);
    if (status)
        return status;
    const size_t last = k->first - 1;
    const double left = k->size[k->first],
                 noise = SOLVE_ROUNDING * k->size[last] + NOTHING * scale_of(k);
    if (left <= fmax(noise, allowed_error(interval, scale_of(k)) / 4 / k->influence[last])) {
        *(left > noise ? &k->solve[last].truncation : &k->solve[last].round_off) += left;
        k->size[k->first] = k->small.H[k->first][last] = 0;
    }
    interval->outcome = TOO_LONG;
    for (bool more = true; !status && more;) {
        const double work = meter->work;
        const size_t made = k->small.n - k->first,
                     most = k->first +
                            (made < k->likely ? k->likely : made + 1 + (made - k->likely) / 4);
        while (!status && can_extend(k) && k->small.n < most &&
               meter->work - work < look_cost(most))
            status = extend(k, interval);
        if (status)
            return status;
        if (has_converged(k, interval))
            interval->outcome = k->small.n - k->first <= FEW_VECTORS ? EASY : TAKEN;
        more = interval->outcome == TOO_LONG && can_extend(k);
        status = symfd_meter_add(meter, look_cost(k->small.n));
    }
    const bool spare = SPARE * interval->error.truncation < allowed_error(interval, scale_of(k));
    k->likely = interval->outcome >= TAKEN ? k->small.n - k->first : 0;
    k->likely -= k->likely > 0 && spare;
    return status;
}

/**
## The engine

A step's influence is foreseen from the steps before. If that proves too hopeful, we take the
interval again with finer steps.
*/
static symfd_status advance(void *room, struct interval *interval, double *u)
{
    struct krylov *const k = room;
    symfd_status status = SYMFD_OK;
    k->caution = 1;
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        if ((status = converge(k, interval, u)) || interval->outcome < TAKEN)
            return status;
        const double excess = interval->error.truncation /
                              fmax(allowed_error(interval, scale_of(k)), interval->error.round_off);
        if (!(excess > 2))
            break;
        k->caution *= OVERSHOOT * excess;
    }
    if (k->first > 1)
        add(cells(k), 1, k->basis, u);
    for (size_t j = k->first; j < k->small.n; j++)
        add(cells(k), k->small.y[j], vector(k, j), u);
    return status;
}

/* Data of low degree have corners, which are harder than what an earlier interval has smoothed.
   Waves are guessed to be a few harmonics of the longest, and to leave if there are walls. They may
   well be fewer, so where a try is cheap, the guess does not put a run past the work limit. */
static double cost(const struct job *job, double time, double share, size_t powers, bool first)
{
    const struct system *const system = job->system;
    if (time < 0 || !isfinite(time * symfd_system_fastest(system)))
        return INFINITY;
    const double digits = -log10(fmax(share, SOLVE_ROUNDING));
    const double solves =
        (double)powers +
        (first ? 3 + 2 * digits : 2 + digits * (powers > 1 && powers < POWERS / 2 ? 1 : 0.5));
    const double interval =
        solves * symfd_resolvent_cost(job, digits) + (first ? 3 : 1) * look_cost((size_t)solves);
    double phase = 0;
    for (size_t a = 0; a < system->grid.axes; a++) {
        const struct axis *const x = &system->grid.axis[a];
        const double crossings = time * fabs(largest(system->faces[a].eta)) / (double)x->points;
        phase += 2 * PI * HARMONICS * (has_walls(x) ? fmin(crossings, 1) : crossings);
    }
    const double intervals = 1 +
                             fmin(phase, symfd_surviving_phase(system, time)) / PHASE_PER_INTERVAL +
                             fmin(system->growth * time, DEAD) / GROWTH_PER_INTERVAL;
    const double limit = job->settings->work_limit;
    return fmin(intervals * interval, SHORTER * interval < PATIENCE * limit ? limit : INFINITY);
}

static double longest(const struct job *job, double time, double share, double growth)
{
    (void)job, (void)share;
    return fmin(time, GROWTH_PER_INTERVAL / growth);
}

static void release(void *room)
{
    struct krylov *const k = room;
    symfd_resolvent_free(&k->resolvent);
    free(k->basis);
    free(k);
}

static void *alloc(const struct job *job, double time)
{
    const size_t n = job->system->grid.size,
                 left = MOST_ARRAYS - symfd_resolvent_arrays(job->system),
                 vectors = n > LARGE_GRID && left < MOST_VECTORS + 2 ? left : MOST_VECTORS + 2;
    struct krylov *const k = calloc(1, sizeof *k);
    if (!k)
        return NULL;
    k->vectors = vectors;
    k->basis =
        n < SIZE_MAX / sizeof(double) / vectors ? malloc(vectors * n * sizeof(double)) : NULL;
    if (k->basis && symfd_resolvent_alloc(&k->resolvent, job, time / SHIFTS))
        return k;
    release(k);
    return NULL;
}

const struct engine symfd_krylov_engine = {
    SYMFD_ENGINE_KRYLOV, false, cost, alloc, release, longest, advance};
