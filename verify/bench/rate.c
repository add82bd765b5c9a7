/* The central differences for the peers: a loop of its own for each problem, which the compiler
   vectorises, and the rows of the matrix. */
#include "bench/problem.h"

#include <stdlib.h>
#include <string.h>

static double face(const struct problem *p, size_t at, size_t next)
{
    const double *const d = p->diffusivity;
    return (d ? 2 / (1 / d[at] + 1 / d[next]) : 1) / (p->dx * p->dx);
}

/* At a Robin wall the cell is half as wide, and the air is its other neighbour. */
static void weigh_line(struct rate *a)
{
    const struct problem *const p = a->problem;
    const size_t last = p->n - 1;
    const double half = p->speed / (2 * p->dx);
    a->lower = array(p->n);
    a->upper = array(p->n);
    for (size_t j = 0; j <= last; j++) {
        const double share = j > 0 && j < last ? 1 : p->data == WEATHER ? 2 : 0;
        const double factor = share / (p->capacity ? p->capacity[j] : 1);
        a->lower[j] = factor * (j > 0 ? face(p, j - 1, j) + half : OUTDOOR_TRANSFER / p->dx);
        a->upper[j] = factor * (j < last ? face(p, j, j + 1) - half : INDOOR_TRANSFER / p->dx);
    }
}

static bool is_held(const struct problem *p, size_t at)
{
    if (p->shape == BLOB || p->data == WEATHER)
        return false;
    for (size_t axis = 0; axis < p->axes; axis++, at /= p->side)
        if (at % p->side == 0 || at % p->side == p->side - 1)
            return true;
    return false;
}

/* A wall that follows a sine stays at 0 in u, and acts on the layer next to it through b. */
static void weigh_drive(struct rate *a)
{
    const struct problem *const p = a->problem;
    const size_t wall = p->n / p->side;
    a->first = p->data == SINE ? wall : 0;
    a->count = p->heater ? p->n : wall;
    a->b = array(a->count);
    for (size_t k = 0, at = a->first; k < a->count; k++, at++)
        if (is_held(p, at))
            a->b[k] = 0;
        else if (p->heater)
            a->b[k] = p->heater[at] / (p->capacity ? p->capacity[at] : 1);
        else
            a->b[k] = a->lower ? a->lower[at] : face(p, k, at);
}

struct rate rate_alloc(const struct problem *p)
{
    struct rate a = {p};
    for (size_t axis = 0; p->shape == DISC && axis < 2; axis++) {
        const size_t stride = axis ? 1 : p->side;
        a.face[axis] = array(p->n);
        for (size_t at = 0; at + stride < p->n; at++)
            a.face[axis][at] = face(p, at, at + stride);
    }
    if (p->axes == 1)
        weigh_line(&a);
    if (p->data >= SINE)
        weigh_drive(&a);
    return a;
}

void rate_free(struct rate *a)
{
    free(a->face[0]);
    free(a->face[1]);
    free(a->lower);
    free(a->upper);
    free(a->b);
}

static void line(size_t last, const double *lower, const double *upper, const double *restrict u,
                 double *restrict rate)
{
    rate[0] = upper[0] * (u[1] - u[0]) - lower[0] * u[0];
    for (size_t j = 1; j < last; j++)
        rate[j] = lower[j] * (u[j - 1] - u[j]) + upper[j] * (u[j + 1] - u[j]);
    rate[last] = lower[last] * (u[last - 1] - u[last]) - upper[last] * u[last];
}

/* In these three, c is v / (2 dx) along axis 0. */
static void plate(size_t m, double r, double c, const double *restrict u, double *restrict rate)
{
    for (size_t at = m; at < m * m - m; at++)
        rate[at] =
            (r + c) * u[at - m] + (r - c) * u[at + m] + r * (u[at - 1] + u[at + 1] - 4 * u[at]);
}

static void cube(size_t m, double r, double c, const double *restrict u, double *restrict rate)
{
    const size_t plane = m * m;
    for (size_t at = plane; at < m * plane - plane; at++)
        rate[at] = (r + c) * u[at - plane] + (r - c) * u[at + plane] +
                   r * (u[at - m] + u[at + m] + u[at - 1] + u[at + 1] - 6 * u[at]);
    for (size_t at = plane; at < m * plane; at += plane)
        memset(rate + at - m, 0, 2 * m * sizeof *rate);
}

static void disc(size_t m, double c, const double *x, const double *y, const double *restrict u,
                 double *restrict rate)
{
    for (size_t at = m; at < m * m - m; at++)
        rate[at] = (x[at] - c) * (u[at + m] - u[at]) + (x[at - m] + c) * (u[at - m] - u[at]) +
                   y[at] * (u[at + 1] - u[at]) + y[at - 1] * (u[at - 1] - u[at]);
}

static inline double blob_at(double r, double cx, double cy, double u, double west, double east,
                             double south, double north)
{
    return r * (west + east + south + north - 4 * u) + cx * (west - east) + cy * (south - north);
}

/* The velocity along x depends only on y, and that along y only on x. */
static void blob(const struct problem *p, const double *restrict u, double *restrict rate)
{
    const size_t m = p->side, last = m - 1;
    const double r = BLOB_DIFFUSIVITY / (p->dx * p->dx), half = 0.5 / p->dx;
    const double *const vx = p->velocity[0];
    for (size_t i = 0; i < m; i++, rate += m) {
        const double *const c = u + i * m, *const w = u + (i ? i - 1 : last) * m;
        const double *const e = u + (i < last ? i + 1 : 0) * m;
        const double cy = half * p->velocity[1][i * m];
        rate[0] = blob_at(r, half * vx[0], cy, c[0], w[0], e[0], c[last], c[1]);
        for (size_t j = 1; j < last; j++)
            rate[j] = blob_at(r, half * vx[j], cy, c[j], w[j], e[j], c[j - 1], c[j + 1]);
        rate[last] = blob_at(r, half * vx[last], cy, c[last], w[last], e[last], c[last - 1], c[0]);
    }
}

/* Between walls, one long loop runs over the side walls too, and they are cleared after it. */
void rate_apply(const struct rate *a, const double *u, double *rate)
{
    const struct problem *const p = a->problem;
    const size_t m = p->side, wall = p->n / m;
    const double c = p->speed / (2 * p->dx);
    if (p->shape == BLOB) {
        blob(p, u, rate);
        return;
    }
    if (p->axes == 1) {
        line(m - 1, a->lower, a->upper, u, rate);
        return;
    }
    if (p->shape == DISC)
        disc(m, c, a->face[0], a->face[1], u, rate);
    else
        (p->axes == 2 ? plate : cube)(m, 1 / (p->dx * p->dx), c, u, rate);
    memset(rate, 0, wall * sizeof *rate);
    memset(rate + p->n - wall, 0, wall * sizeof *rate);
    for (size_t at = wall; at < p->n - wall; at += m)
        rate[at] = rate[at + m - 1] = 0;
}

void rate_add_drive(const struct rate *a, double time, double *rate)
{
    const double factor = a->count > 0 ? drive(a->problem, time) : 0;
    for (size_t k = 0; k < a->count; k++)
        rate[a->first + k] += factor * a->b[k];
}

/* A row of A on two axes, with the diagonal first. Returns its length. The walls never change, so
   their columns are left out. */
size_t rate_row(const struct rate *a, size_t point, size_t *columns, double *values)
{
    const struct problem *const p = a->problem;
    const size_t m = p->side, i = point / m, j = point % m;
    const size_t near[4][2] = {
        {(i + m - 1) % m, j}, {(i + 1) % m, j}, {i, (j + m - 1) % m}, {i, (j + 1) % m}};
    const double r = (p->shape == BLOB ? BLOB_DIFFUSIVITY : 1) / (p->dx * p->dx);
    const bool held = is_held(p, point);
    size_t count = 1;
    columns[0] = point;
    values[0] = 0;
    for (size_t k = 0; k < 4 && !held; k++) {
        const size_t axis = k / 2, other = near[k][0] * m + near[k][1];
        const double d = p->shape == DISC ? a->face[axis][k % 2 ? point : other] : r;
        const double c = (p->shape == BLOB ? p->velocity[axis][point]
                          : axis           ? 0
                                           : p->speed) /
                         (2 * p->dx);
        values[0] -= d;
        columns[count] = other;
        values[count] = k % 2 ? d - c : d + c;
        count += !is_held(p, other);
    }
    return count;
}
