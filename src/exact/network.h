/* Backward Euler's step as a network of cells, and the ways to solve it. A function that returns a
   bool fails for want of memory: free what it made even then. */
#ifndef SYMFD_NETWORK_H
#define SYMFD_NETWORK_H

#include "exact/engine.h"

#include <stdint.h>

struct link {
    uint32_t low, high; /* two cells */
};

/* The matrix M. Link k carries up[k] x[low] - down[k] x[high] out of its low cell and into its high
   one, and (Mx)[i] is own[i] x[i] plus what cell i's links carry out. The links are in the order of
   their low cells. */
struct network {
    size_t cells, links;
    struct link *link;
    double *up, *down;           /* without a flow they are one array */
    double *volume, *leak, *own; /* one allocation. own = volume times the shift, plus leak */
};

/* What link k carries. Taking the difference first keeps the digits of x where the rates are large. */
static inline double flux(const struct network *n, size_t k, double low, double high)
{
    return n->down[k] * (low - high) + (n->up[k] - n->down[k]) * low;
}

/* A free cell, and what it receives for each unit of u in a fixed wall. */
struct inlet {
    uint32_t cell, wall;
    double rate;
};

struct inlets {
    size_t count;
    struct inlet *inlet;
};

/* network.c. The rates are multiplied by h, so the shift is 1 for a step of h. */
bool symfd_network_alloc(struct network *network, size_t cells, size_t links, bool flows);
bool symfd_network_build(struct network *network, struct inlets *inlets,
                         const struct system *system, double h);
void symfd_network_trim(struct network *network); /* gives back the room for more links */
void symfd_network_free(struct network *network);
void symfd_network_shift(struct network *network, double shift);
void symfd_network_diagonal(const struct network *network, double *diagonal);
double symfd_network_apply(const struct network *network, const double *x, double *product);
void symfd_network_residual(const struct network *network, const double *b, const double *x,
                            double *residual, double *scratch);

/* Numbers the connected parts, and returns how many they are. If each cell has a `weak` rate, a link
   counts only if it is stronger at both ends. */
size_t symfd_network_parts(const struct network *network, const double *weak, size_t *label);

/* elimination.c. The factors of a line take ELIMINATION_ARRAYS arrays. */
enum { ELIMINATION_ARRAYS = 5 };
void symfd_elimination_factor(const struct network *line, double *factors);
void symfd_elimination_solve(const struct network *line, const double *factors, const double *b,
                             double *x);

/* aggregation.c. The coarse cell of each fine one is its `group`. */
bool symfd_network_coarsen(const struct network *fine, uint32_t *group, struct network *coarse);

/* multigrid.c. The levels are an allocated array of MAX_LEVELS, in which only the first network is
   set. Building also fails if they are too few. Freeing leaves the first network. */
enum { MAX_LEVELS = 32 };

struct level {
    struct network network;
    uint32_t *group; /* of each cell, on the next level; NULL on the last */
    int steps;       /* that the next level takes in a cycle */
    double *inverse; /* of the diagonal; one allocation with the five below */
    double *x, *r;   /* a coarse level's solution; and the residual */
    double *z;       /* what the cycle makes of r */
    double *p, *Mp;  /* the direction of the search */
    double energy;   /* p . Mp. Set it to 0 before a new solve */
};

bool symfd_multigrid_build(struct level *finest);
void symfd_multigrid_shift(struct level *finest, double shift);
void symfd_multigrid_cycle(struct level *level);
double symfd_multigrid_descend(struct level *level, double *x);
void symfd_multigrid_free(struct level *finest);

#endif
