/* What is known of one run, and the engines' memory. */
#ifndef SYMFD_CHOICE_H
#define SYMFD_CHOICE_H

#include "exact/march.h"

enum { ENGINES = 2 };

struct exact {
    struct stepper stepper; /* first, so that each leads to the other */
    double time;            /* of the run, or of a step; no more than it takes to settle */
    struct fit fit;
    struct meter meter;
    struct march march[ENGINES];
    bool failed[ENGINES];
    struct magnification magnification;
    double response; /* to the envelopes, once it is measured */
    struct error misfit;
    double steps, *result; /* once steps are prepared */
};

/* choice.c. Choosing sets the cost of each engine, and returns the cheaper. */
symfd_status symfd_exact_windows(struct exact *x, struct goal goal, double steps);
size_t symfd_exact_choose(const struct exact *x, double share, size_t stops, double *cost);
void symfd_exact_budget(struct exact *x, size_t e, const double *cost, double limit);
symfd_status symfd_exact_march(struct exact *x, struct march *m, struct goal goal, size_t parts,
                               struct audience *audience, double *u);
symfd_status symfd_exact_finish(const struct exact *x, struct goal goal, double *u);

static inline void release_room(struct march *m)
{
    if (m->room)
        m->engine->release(m->room);
    m->room = NULL;
}

#endif
