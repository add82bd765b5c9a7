/* The tuned multigrid of src/tuned/lattice.h, at work on a network. */
#ifndef SYMFD_BOXES_H
#define SYMFD_BOXES_H

#include "exact/network.h"
#include "tuned/lattice.h"

struct boxes {
    struct settings *settings;
    struct lattices lattices;
    struct level *last; /* the last lattice as a network, and the plain multigrid below it */
    double blindness;   /* by which a cycle may underrate an error that lies in a slow pair */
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
