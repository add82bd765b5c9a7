/* A problem after central differences: the system du/dt = Au + f(t), which every scheme
   approximates. It is a weight for each cell, a conductance and a flow for each face, and local
   terms. Nothing that reads those needs to know a spacing, an area or a capacity. */
#ifndef SYMFD_SYSTEM_H
#define SYMFD_SYSTEM_H

#include "problem/problem.h"

struct range {
    double min, max;
};

static inline void widen(struct range *range, double value)
{
    range->min = value < range->min ? value : range->min;
    range->max = value > range->max ? value : range->max;
}

/* The end that is further from 0. */
static inline double largest(struct range range)
{
    return -range.min > range.max ? range.min : range.max;
}

/* The faces across one axis. Each stands in the fields at the index of its low point. All of these
   but the Peclet numbers are rates: times dt, a conductance is an r, and a flow is an eta. */
struct faces {
    struct field conductance, flow;

    /* The rest is surveyed on the lines that can change. */
    bool varies;                /* the fields, or the weights, differ from face to face */
    struct range r, eta;        /* of the two over face_weight */
    struct range strength;      /* of the conductances that are not 0 */
    double peclet, wall_peclet; /* the largest cell Peclet number, and that next to a wall */
    double drift;               /* the largest v^2 / 2D */
    double fastest;             /* the largest rate at which these faces drain a point: -A_jj */
    struct range compression;   /* the rates at which the flow raises a constant u; 0 included */
    bool draws_in;              /* the flow comes in through an outflow wall */
};

/* The grid or a wall, where a local term adds supply[k] datum[k] - loss[k] u to du/dt at the k-th
   point. A fixed wall that varies in time is a patch too, with no supply: u there is the datum. */
struct patch {
    struct lines points;
    size_t axis;               /* the wall's; the whole grid counts with the last axis */
    const struct datum *datum; /* any of these three may be NULL */
    double *supply, *loss;
};

enum { MAX_PATCHES = 1 + 2 * SYMFD_MAX_AXES };

struct system {
    const struct problem *problem; /* for its data */
    struct grid grid;
    struct field weight; /* of each cell, were it whole: at most 1, and 1 in a fixed wall */
    double lightest;
    double unit; /* the capacity times relative size that has the weight 1 */
    struct faces faces[SYMFD_MAX_AXES];
    size_t patches;
    struct patch patch[MAX_PATCHES];
    double loss;        /* a bound on the patches' total loss at any point */
    double growth;      /* the largest -k/c, or 0 */
    bool forced, timed; /* some patch has a datum; and one that varies in time */
};

/* system.c. Building fails only for want of memory; free the system even then. */
bool symfd_system_build(struct system *system, const struct problem *problem);
void symfd_system_free(struct system *system);
double symfd_cell_size(const struct problem *problem, size_t axis, size_t j);
double symfd_system_area(const struct system *system, size_t axis, size_t i, double offset);

/* patches.c */
bool symfd_system_build_patches(struct system *system);
void symfd_patch_add_loss(const struct patch *patch, double dt, const double *u, double *change);
double symfd_outward_speed(const struct system *system, size_t axis, size_t side, size_t i);

/* inflow.c. As symfd_solver_inflows; the data may be expected to change over the time `span`. */
symfd_status symfd_system_inflows(const struct system *system, const double *u, double time,
                                  double span, size_t breaks, const double *break_time,
                                  double *rates, double *sensitivities, struct message *message);

/* How many of n rising times are at or before this one. */
static inline size_t count_up_to(size_t n, const double *times, double time)
{
    size_t count = 0;
    while (count < n)
        if (times[(count + n) / 2] <= time)
            count = (count + n) / 2 + 1;
        else
            n = (count + n) / 2;
    return count;
}

/* survey.c */
void symfd_system_survey(struct system *system); /* sets what follows from the fields */
double symfd_system_peclet(const struct system *system);
double symfd_system_fastest(const struct system *system);  /* a bound on -A_jj */
bool symfd_system_is_layered(const struct system *system); /* D or c jumps between neighbours */

/* rate.c. Adds dt A u to `change`. */
void symfd_system_add_rate(const struct system *system, double dt, const double *u, double *change);

/* Whether u can outgrow its initial and wall values by more than a flow piles up. */
static inline bool is_driven(const struct system *system)
{
    return system->forced || system->growth > 0;
}

/* A bound on the rate at which the flow raises a constant u. */
static inline double compression(const struct system *system)
{
    double rate = 0;
    for (const struct faces *f = system->faces; f < system->faces + system->grid.axes; f++)
        rate += f->compression.max > 0 ? f->compression.max : 0;
    return rate;
}

static inline bool draws_in(const struct system *system)
{
    return system->faces[0].draws_in || system->faces[1].draws_in || system->faces[2].draws_in;
}

static inline bool has_patches_or_weights(const struct system *system)
{
    return system->patches || system->weight.values;
}

/* A fixed wall that varies in time. */
static inline bool is_held(const struct patch *patch)
{
    return patch->datum && !patch->supply;
}

/* Two conductances in series. */
static inline double in_series(double a, double b)
{
    return a > 0 && b > 0 ? a * (b / (a + b)) : 0;
}

/* The lighter of the two cells at the face above point i. */
static inline double face_weight(const struct system *system, const struct axis *a, size_t i)
{
    const double *const w = system->weight.values;
    return !w ? 1 : w[i] < w[point_after(a, i)] ? w[i] : w[point_after(a, i)];
}

#endif
