/* What the solves on one axis and on several share. */
#ifndef SYMFD_ITERATION_H
#define SYMFD_ITERATION_H

#include "exact/resolvent.h"

static inline bool flows(const struct resolvent *r)
{
    return r->network.up != r->network.down;
}

static inline double size_of(const struct resolvent *r, const double *x)
{
    return symfd_grid_largest(&r->system->grid, x);
}

/* The share of a correction that rounding can hide in the residual from which it came. */
static inline double hidden_share(const struct resolvent *r)
{
    return DBL_EPSILON * (1 + r->h * symfd_system_fastest(r->system));
}

/* resolvent.c. Of one cycle, or of one elimination. */
double symfd_cycle_cost(const struct system *system, bool tuned);

/* iteration.c */
bool symfd_iteration_make(struct resolvent *r);
symfd_status symfd_iteration_solve(struct resolvent *r, const double *u, double *x,
                                   struct solve *s);

#endif
