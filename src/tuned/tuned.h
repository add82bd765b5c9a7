/* The tuned kernels: the sweeps, and in wavefront.h the terms of the exact series. They compute
   what the reference method does, to round-off.

   Every pass that the sweeps serve is one or two runs of the recurrence

       F[j] = carry F[j-1] + own u[j] - next u[j+1],      u[j] += F[j-1] - F[j],

   which is the flux form when carry = own = beta and next = lambda. recurrence.c says how the
   others come to this shape, and kernel.h runs it. */
#ifndef SYMFD_TUNED_H
#define SYMFD_TUNED_H

#include "problem/system.h"

#include <fenv.h>

#ifdef _OPENMP
#define OMP(...) _Pragma(#__VA_ARGS__)
#else
#define OMP(...)
#endif

enum { MAX_THREADS = 256 };
enum { POINTS_PER_THREAD = 32768 }; /* with fewer, waking a thread costs more than it saves */
enum { MAX_JOINS = 4096 }; /* lines times blocks, when threads share the length of a bundle */

struct recurrence {
    bool backward;
    enum { WALLS, SEAMLESS, SEAM } ends;
    double carry, own, next; /* unless they vary, and are the pass's beta and lambda */
    size_t reach;            /* after this many points, a flux has faded below round-off */
    double closure;          /* 1 / (1 - the product of the carries), on a seamless ring */
    double *closures;        /* or that of each line, where they vary; owned */
    double kappa;            /* the weight of point 0, at a seam */
};

/* How a pass is shared out: in `parts`, which run at once only if `together`. */
struct team {
    size_t parts;
    bool together;
    double *joins; /* room for twice MAX_JOINS */
    double start;  /* of its work, on the clock */
};

struct threads {
    int limit;   /* 0 leaves it to OpenMP */
    double rest; /* passes for which the threads are not to be woken */
};

struct pass;

enum { MAX_QUEUED = 32, ROOM_TO_SPARE = 1024 };

/* One term of the exact series: delta = keep delta + dt A y + shift y + data; then y += delta and
   sum += weight delta. On a fixed wall that varies, delta = data - y. */
struct term {
    double keep, dt, shift, weight;
};

/* The data that the terms add on a patch: a sum of shapes, each times an amount. */
struct load {
    size_t shapes;
    double *shape;  /* one after another, each with a value for every point of the patch */
    double *amount; /* [term * shapes + m] */
};

/* Terms that wait to be taken together. All but the first have the same keep, dt and shift. */
struct queue {
    const struct system *system;
    double *y, *delta;
    size_t terms;
    struct term term[MAX_QUEUED];
    struct load load[MAX_PATCHES];
};

/* recurrence.c. Leaves pass->recurrences at 0 if the pass is not one for the tuned sweeps. */
symfd_status symfd_tuned_plan(struct pass *pass);

/* ends.c */
symfd_status symfd_tuned_plan_ends(struct pass *pass);
void symfd_tuned_before_ends(const struct pass *pass, const double *u);
void symfd_tuned_after_ends(const struct pass *pass, double *u);

/* dispatch.c. The kernel that a wish comes to, or SYMFD_KERNEL_AUTO if it cannot run here. */
symfd_kernel symfd_tuned_choose(symfd_kernel wish);
void symfd_tuned_run(symfd_kernel kernel, struct threads *threads, const struct pass *pass,
                     double *u);

/* Puts y and delta where they run fastest beside this sum, in room for both and ROOM_TO_SPARE. */
void symfd_tuned_place(struct queue *queue, double *room, const double *sum);
void symfd_tuned_terms(symfd_kernel kernel, struct threads *threads, const struct queue *queue,
                       double *sum);

/* threads.c. A team of at most `most` parts for work on so many points; and a review of that work,
   for which `alone` is a generous guess at the seconds that one thread would take. */
struct team symfd_team_make(const struct threads *threads, size_t points, size_t most);
void symfd_team_review(struct threads *threads, struct team team, double alone);

/* Work on a row of slabs, of which each part of a team runs a block. A block's `low` and `high` are 1
   at a cut, and 0 at a wall. The cuts, where blocks meet or a ring closes, are filled in after all. */
struct slabs {
    const void *work;
    ptrdiff_t count;
    bool ring;
    void (*run)(const void *work, ptrdiff_t from, ptrdiff_t to, ptrdiff_t low, ptrdiff_t high);
    void (*fill)(const void *work, ptrdiff_t cut);
};
void symfd_team_run(struct team team, struct slabs slabs);

/* subnormals.c. A tail that decays by more than 1/2 a point sticks at the smallest subnormal number, and those
   are slow. Between these calls the calling thread rounds them to zero. */
unsigned long symfd_tuned_flush_subnormals(void);
void symfd_tuned_restore(unsigned long mode);

/* traps.c. Between the first two, the calling thread has no floating-point traps. Afterwards its
   flags and modes are as they were, that of subnormals too.

   A new thread starts in the state of its parent, and OpenMP keeps it for the host's own work. So
   the third puts the host's state back just before a parallel region, in which each thread holds its
   own traps. It returns the state to set after the region. */
fenv_t symfd_traps_hold(void);
void symfd_traps_release(const fenv_t *callers);
fenv_t symfd_traps_bequeath(void);

typedef void tuned_kernel(const struct pass *pass, const struct recurrence *c, double *u,
                          struct team team);
tuned_kernel symfd_kernel_portable, symfd_kernel_avx2, symfd_kernel_avx512;
typedef void tuned_terms(const struct queue *queue, double *sum, struct team team);
tuned_terms symfd_terms_portable, symfd_terms_avx2, symfd_terms_avx512;

#endif
