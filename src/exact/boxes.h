/* The tuned multigrid of src/tuned/lattice.h, at work on a network. */
#ifndef SYMFD_BOXES_H
#define SYMFD_BOXES_H

#include "exact/network.h"
#include "tuned/lattice.h"

static inline size_t axis_of(const struct grid *grid, struct link l)
{
    size_t a = 0;
    while (l.high - l.low < grid->axis[a].stride)
        a++;
    return a;
}

/* islands.c. Finding fails if they are too large a part of the network, or for want of memory: free
   them even then. Balancing adds to the z of the network's lattice. */
struct islands {
    const struct network *network;
    size_t *label; /* of each cell: its island, or 0 */
    size_t count, cells, shores;
    size_t *cell, *shore; /* one allocation: the islands' cells, and the links that leave them */
    struct island_balance {
        double residual, diagonal;
    } * balance;
};

bool symfd_islands_find(struct islands *islands, const struct network *network,
                        const struct grid *grid);
void symfd_islands_balance(const struct islands *islands, const struct lattice *lattice);
void symfd_islands_free(struct islands *islands);

struct boxes {
    struct settings *settings;
    struct lattices lattices;
    struct level *last;     /* the last lattice as a network, and the plain multigrid below it */
    double blindness;       /* by which a cycle may underrate an error that lies in a slow pair */
    struct islands islands; /* if there are such pairs */
};

/* Whether it is worth a try. Allocating gives NULL if not, or for want of memory, or if the
   network's cells cannot be paired along any axis. */
bool symfd_boxes_suit(const struct job *job);
struct boxes *symfd_boxes_alloc(const struct job *job, const struct network *network);
void symfd_boxes_free(struct boxes *boxes);
void symfd_boxes_shift(struct boxes *boxes, double shift);

/* As symfd_multigrid_descend, between a BEGIN and an END. */
double symfd_boxes_descend(struct boxes *boxes);

static inline double run_on_boxes(struct boxes *b, struct lattice_task task)
{
    return symfd_tuned_cycle(b->settings->kernel, &b->settings->threads, &b->lattices, task);
}

#endif
