/* The network without its volumes: Mx = b, solved to round-off and with a bound on the error. */
#ifndef SYMFD_BALANCE_H
#define SYMFD_BALANCE_H

#include "exact/resolvent.h"

struct balance {
    struct resolvent resolvent; /* the caller builds its network, for a step of 1 */
    struct meter meter;
    struct resolvent symmetric; /* for x over the shape, where that is not NULL */
    double *shape;
    double *volume; /* of each cell; one allocation with the six below, and the shape */
    double *residual, *noise, *correction, *scratch, *given, *w;
    bool direct;      /* elimination alone is right, and needs no passes */
    double residence; /* a bound on the x that a right side of one for each volume gives */
};

/* Whether no rate between two cells is negative. */
static inline bool is_monotone(const struct system *system)
{
    return symfd_system_peclet(system) <= 2 * (1 + RATE_ROUNDING);
}

/* The logarithm of the x at which no link carries anything, as far as there is one. */
void symfd_balance_heights(const struct network *network, double *height);

/* Makes the solver, and refuses a network in which some mode may not decay. Free it even then. */
symfd_status symfd_balance_begin(struct balance *balance);
void symfd_balance_free(struct balance *balance);

/* The error is the largest at any point, and infinite or NaN if there is no telling. */
symfd_status symfd_balance_solve(struct balance *balance, const double *b, double *x,
                                 double *error);

#endif
