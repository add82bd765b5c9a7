/* Backward Euler's step with the whole matrix, R = 1 / (1 - hA). */
#ifndef SYMFD_RESOLVENT_H
#define SYMFD_RESOLVENT_H

#include "exact/boxes.h"

struct resolvent {
    const struct job *job;
    const struct system *system;
    double longest, h; /* the step for which the network was built, and the present one */
    struct network network;
    struct inlets inlets;
    bool closed;          /* no cell leaks */
    double *b;            /* the right side; one allocation with the room of the solver */
    struct boxes *boxes;  /* on several axes, the tuned multigrid; */
    struct level *finest; /* or else the plain one */
    double *upwinded;     /* the finest level's own rates, past a cell Peclet number of 2 */
};

/* Free it even if it finds no memory. */
bool symfd_resolvent_alloc(struct resolvent *r, const struct job *job, double longest);
void symfd_resolvent_free(struct resolvent *r);
void symfd_resolvent_set_step(struct resolvent *r, double h);

/* What a step is asked for, and what came of it. */
struct solve {
    const struct forcing *forcing; /* or NULL; with its powers of tau at the end of the step */
    const double *power;
    double size;           /* max |u| */
    double allowed, share; /* the error may be the first, or that share of max |x| */
    struct meter *meter;
    struct error error; /* infinite if the solver did not converge */
};

/* Takes u to x. It reads the fixed walls in u, and x is 0 there. */
symfd_status symfd_resolvent_apply(struct resolvent *r, const double *u, double *x,
                                   struct solve *solve);
double symfd_resolvent_cost(const struct job *job, double digits);
size_t symfd_resolvent_arrays(const struct system *system); /* that it takes, at most */

/* The same in pieces, for a caller who builds the network and changes it, or has a right side of its
   own. The second adds the walls and the forcing to b, and the third solves for r->b. */
bool symfd_resolvent_make_solver(struct resolvent *r);
void symfd_resolvent_add_data(const struct resolvent *r, const double *u, const struct solve *solve,
                              double *b);
symfd_status symfd_resolvent_solve(struct resolvent *r, const double *u, double *x,
                                   struct solve *solve);

#endif
