/* Multigrid for as long as the network of src/exact/network.c is a grid.

   A *box* is such a network, in C order. Halving some of its axes gives a coarser box. A *lattice* is
   a box laid out for vectors: each row has its even places first and then its odd ones, so that a
   sweep of red-black Gauss-Seidel runs over whole vectors. */
#ifndef SYMFD_LATTICE_H
#define SYMFD_LATTICE_H

#include "tuned/tuned.h"

#include <stdint.h>

/* The link after cell i on an axis carries up[i] x[i] - down[i] x[next]. */
struct box {
    struct grid grid;
    double *volume, *leak;                             /* one allocation with the rates */
    double *up[SYMFD_MAX_AXES], *down[SYMFD_MAX_AXES]; /* without a flow they are the same arrays */
    double slowest; /* the most sweeps that a pair of cells needs, of all that it is made of */
};

/* A pair may need so many sweeps. A few exceptions may need more, up to the most. */
struct pairing {
    double sweeps, most;
    size_t exceptions;
};

/* halving.c. These fail for want of memory. Coarsening halves each axis whose pairs of cells keep to
   the rule, and leaves the coarse box empty if there is none. It empties the fine
   cells that have no links. */
bool symfd_box_alloc(struct box *box, struct grid grid, bool flows);
bool symfd_box_coarsen(struct box *fine, struct pairing rule, struct box *coarse);

/* A row's coefficients, each `pitch` long. (Mx)[i] is REST x[i], plus PULL (x[i] - x[j]) for each
   neighbour j: the low and the high one on each axis. REST is the shift times STORAGE, plus LOSS. */
enum { STORAGE, LOSS, REST, INVERSE, PULL };

struct row {
    const double *coefficients;                 /* which a row shares with a like one before it */
    ptrdiff_t beside[2 * (SYMFD_MAX_AXES - 1)]; /* from this row to its neighbours */
    size_t coarse;                              /* the start of its row on the next lattice */
    size_t parity;                              /* the colour of its even places */
};

struct lattice {
    struct grid grid;
    size_t rows, pitch, kinds; /* of rows */
    struct row *row;
    double *coefficients;
    uint32_t *coarse; /* for each place in a row, that in the next lattice's row */
    double *r, *z;    /* one allocation: a residual, and what a cycle makes of it */
};

enum { STAGGER = 192 }; /* between arrays, for the reason that dispatch.c gives */
enum { MAX_LATTICES = 64, SLAB_SUMS = 4, WIDEST = 8 /* lanes */ };

/* Conjugate gradients on the first of some lattices. Of the last, only r and z are used. */
struct lattices {
    size_t count, doubles; /* that they take */
    struct lattice lattice[MAX_LATTICES];
    double *e, *p, *Mp; /* the solution, and a direction; one allocation with the sums */
    double *sums;       /* of each slab, which makes them the same for any team */
    double energy;      /* p . Mp */
    double step;        /* along p, which e and r have yet to take */
};

/* lattice.c. Free the lattices even if adding one fails. The last two take a row from C order, and
   back. */
bool symfd_lattices_add(struct lattices *all, const struct box *box);
void symfd_lattices_shift(struct lattices *all, double shift);
void symfd_lattices_free(struct lattices *all);
void symfd_lattice_load(const struct lattice *l, size_t row, const double *from, double *to);
void symfd_lattice_store(const struct lattice *l, size_t row, const double *from, double *to);

/* The parts of a solve. BEGIN and a STEP return how far they have moved e, or max |z| if that is more. */
struct lattice_task {
    enum {
        BEGIN,       /* solving Me = b, with a step along the guess if there is one */
        AGAIN,       /* for a new e and b, but with the last direction in mind */
        DOWN,        /* a V-cycle, to r on the last lattice */
        UP,          /* from z there, to z on the first */
        STEP,        /* along that z */
        UP_AND_STEP, /* in one trip fewer */
        END          /* set x to e, plus the guess if there is one; return max |x| */
    } part;
    const double *b, *guess;
    double *x;
};

/* dispatch.c */
double symfd_tuned_cycle(symfd_kernel kernel, struct threads *threads, struct lattices *all,
                         struct lattice_task task);

typedef double tuned_cycle(struct lattices *all, struct lattice_task task, struct team team);
tuned_cycle symfd_cycle_portable, symfd_cycle_avx2, symfd_cycle_avx512;

static inline size_t place_in_row(const struct lattice *l, size_t j)
{
    return j % 2 * (l->pitch / 2) + j / 2;
}

#endif
