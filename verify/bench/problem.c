/* The problems' grids, materials and data. */
#include "bench/problem.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#define HOT 100.0
#define PECLET 4.0
#define PERIODS 1.25

/* In SI units. D is the conductivity, and c the heat capacity of a volume. */
static const struct material {
    double diffusivity, capacity;
} steel = {45, 3.75e6}, wool = {0.04, 8.4e4}, concrete = {1.4, 2e6};

static void fill_blob(struct problem *p)
{
    p->dx = p->length / (double)p->side;
    p->scale = 1;
    p->velocity[0] = array(p->n);
    p->velocity[1] = array(p->n);
    for (size_t i = 0, at = 0; i < p->side; i++)
        for (size_t j = 0; j < p->side; j++, at++) {
            const double x = (double)i * p->dx - 1, y = (double)j * p->dx - 1;
            p->start[at] = exp(-(pow(x - 0.5, 2) + y * y) / 0.02);
            p->velocity[0][at] = -2 * PI * y;
            p->velocity[1][at] = 2 * PI * x;
        }
}

static void fill_disc(struct problem *p)
{
    p->diffusivity = array(p->n);
    for (size_t i = 0, at = 0; i < p->side; i++)
        for (size_t j = 0; j < p->side; j++, at++)
            p->diffusivity[at] =
                hypot((double)i * p->dx - 0.5, (double)j * p->dx - 0.5) < 0.25 ? 1e4 : 1;
}

/* The first tenth of the line is of one material, and the rest of another. */
static void fill_materials(struct problem *p, struct material first, struct material rest)
{
    p->diffusivity = array(p->n);
    p->capacity = array(p->n);
    for (size_t j = 0; j < p->n; j++) {
        const struct material here = j < p->n / 10 ? first : rest;
        p->diffusivity[j] = here.diffusivity;
        p->capacity[j] = here.capacity;
    }
}

/* It lies at 0.3 of each axis, and its standard deviation is 0.1. */
static void fill_heater(struct problem *p)
{
    p->heater = array(p->n);
    for (size_t at = 0; at < p->n; at++) {
        double square = 0;
        for (size_t axis = 0, rest = at; axis < p->axes; axis++, rest /= p->side)
            square += pow((double)(rest % p->side) / (double)(p->side - 1) - 0.3, 2);
        p->heater[at] = 1e4 * exp(-square / 0.02);
    }
}

/* The seasons, the days, and noise of up to a degree an hour that fades in about a day. */
static void fill_air(struct problem *p)
{
    p->air = array(HOURS + 1);
    uint32_t random = 1;
    double noise = 0;
    for (size_t hour = 0; hour <= HOURS; hour++) {
        random = 1664525 * random + 1013904223;
        noise = 0.96 * noise + ldexp(random, -31) - 1;
        const double angle = 2 * PI * (double)hour;
        p->air[hour] = -10 - 10 * cos(angle / HOURS) - 4 * cos(angle / 24) + noise;
    }
}

struct problem pose(enum shape shape, enum data data, size_t side)
{
    static const struct {
        size_t axes;
        double length, time;
    } sizes[] = {
        [LINE] = {1, 1, 0.1}, [LAYERS] = {1, 0.1, HOUR}, [PLATE] = {2, 1, 0.1},
        [DISC] = {2, 1, 0.1}, [CUBE] = {3, 1, 0.1},      [CONCRETE] = {1, 0.2, HOURS * HOUR},
        [BLOB] = {2, 2, 1}};
    const size_t axes = sizes[shape].axes, wall = (size_t)pow((double)side, (double)axes - 1);
    struct problem p = {shape, data, axes, side, wall * side, sizes[shape].length};
    p.dx = p.length / (double)(side - 1);
    p.time = sizes[shape].time;
    p.speed = data == FLOW ? PECLET * (shape == LAYERS ? wool.diffusivity : 1) / p.length : 0;
    p.scale = data < SOURCE ? HOT : 0;
    p.start = array(p.n);
    for (size_t at = 0; at < p.n; at++)
        p.start[at] = at < wall && data < SINE ? HOT : 0;
    if (shape == LAYERS)
        fill_materials(&p, steel, wool);
    if (shape == CONCRETE)
        fill_materials(&p, concrete, concrete);
    if (shape == DISC)
        fill_disc(&p);
    if (shape == BLOB)
        fill_blob(&p);
    if (data == SOURCE)
        fill_heater(&p);
    if (data == WEATHER)
        fill_air(&p);
    return p;
}

void discard(struct problem *p)
{
    free(p->start);
    free(p->diffusivity);
    free(p->capacity);
    free(p->velocity[0]);
    free(p->velocity[1]);
    free(p->heater);
    free(p->air);
}

double drive(const struct problem *p, double time)
{
    if (p->data == WEATHER) {
        const size_t row = (size_t)fmax(0, fmin(time / HOUR, HOURS - 1));
        return p->air[row] + (time / HOUR - (double)row) * (p->air[row + 1] - p->air[row]);
    }
    const double sine = sin(2 * PI * PERIODS * time / p->time);
    return p->data == SINE ? HOT * sine : sine * sine;
}

double error_of(const struct problem *p, const double *u, const double *reference)
{
    return largest_difference(p->n, u, reference) / p->scale;
}
