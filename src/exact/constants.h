/* Every cost and safety factor behind `exact`, with its reason. Work is in the units of the work
   limit, of about 0.6 ns. The costs were measured, and decide only what runs. */
#ifndef SYMFD_EXACT_CONSTANTS_H
#define SYMFD_EXACT_CONSTANTS_H

#include <float.h>

/* ---- The error ---- */

/* Of the tolerance. The intervals' portions add up to less than 2, and the fit has the rest. */
#define ENGINE_SHARE 0.25
#define FIT_SHARE 0.25

/* The first misfit that we try, over the tolerance. It suffices unless the data mostly cancel. */
#define FIRST_MISFIT (1.0 / 16)
#define FINEST_MISFIT 1e-13  /* a polynomial in powers holds no more digits */
#define COARSEST_MISFIT 1e-3 /* data that hardly matter must still be followed, to know that */

enum { ATTEMPTS = 4 }; /* for an engine: each mends a part of the error that was too large */
#define OVERSHOOT 8    /* and aims this much below what would just have done */

#define ROUND_OFF_SAFETY 3 /* random problems have shown up to so many times our count of it */

/* A step aims at round-off. Krylov's is kept if it comes this near, or the second figure if the
   series is past the work limit. */
#define STEP_ERROR 1e-11
#define STIFF_STEP_ERROR 1e-7

/* ---- Magnification ---- */

#define ROUGH 1e-2            /* the tolerance of a run that only measures a size */
#define WORTH_MEASURING 16    /* a bound above this costs Krylov more digits than a measurement */
#define MANY_WINDOWS 256      /* and so does a sum over this many, of errors that may drain away */
#define GROWTH_PER_INTERVAL 2 /* the logarithm. It keeps 1 - hA far from singular */
#define FIRST_LOOK (1.0 / 64) /* of the run. What piles up and drains sooner does so in a solve */
#define HALVED 0.4   /* once a constant has shrunk to this, every error halves in that time */
#define DRAINED 1e-2 /* we wait for this past a cell Peclet number of 2, where that is no bound */

/* ---- Data in time ---- */

enum { POWERS = 13 };             /* of time, in a fit */
enum { SAMPLES = 1024 };          /* in a run, by default */
enum { CHEAP_SIGNALS = 1024 };    /* with fewer, we sample more often, for the same work */
enum { CHEAP_SAMPLES = 1 << 16 }; /* but not past this many, unless we are asked to */
enum { SIGNALS_IN_A_CALL = 16 };  /* what calling a function costs, beside its values */
#define SIGNAL_COST 20            /* of a formula, at one point */
#define SAMPLING_SHARE 0.125      /* of the work limit, for one more pass over the data */
enum { FIRST_WINDOWS = 4096, MOST_WINDOWS = 1 << 22 };

/* The rounding of a time, as a share of it. A formula adds a few roundings of its own. */
#define TIME_ROUNDING (4 * DBL_EPSILON)
#define EARLIEST 1e-100 /* of the run: where we stop closing in on a singular start */
#define UNSEEN                                                                                     \
    8 /* times 1/(1 - p): what a window at a singularity t^-p may miss, over what it shows */
#define STRONGEST 1e4 /* of those 1/(1 - p) that we can tell apart */
#define BULKIEST                                                                                   \
    16 /* the coefficients of a fit, over its size. A sine of 0.9 periods has that much */
#define VALUE_ROUNDING (4 * DBL_EPSILON)
#define FIT_ROUNDING (64 * DBL_EPSILON)
#define SHORTEST_WINDOW 64 /* roundings of the time. A shorter one takes a constant */

/* ---- The series ---- */

enum { MAX_WEIGHTS = 1 << 20 };
#define LARGEST_DELTA 4  /* the sum can lose the digits of e^delta */
#define CANCELLATION 100 /* terms that are this much larger than usual: the ellipse is too small */
#define PILE_UP_SAFETY                                                                             \
    10 /* where a flow gathers u or draws it in, random problems have shown so many times our round-off */
#define TERM_START 300  /* the cost of a term on no points */
#define PLAIN_STENCIL 4 /* for each point and axis, and once more; vector code takes 1/2 or 1 */
#define LOCAL_COST 0.5  /* in vector code, of a loss or a shape at each point of a patch */
#define PATCH_START 80  /* the cost of a patch on no points */

/* ---- Krylov ---- */

#define SHIFTS 12.0         /* in an interval: the best for about six to ten digits */
enum { MOST_VECTORS = 44 }; /* enough for every digit of any diffusion */
enum { FEW_VECTORS = 16 };  /* with no more, the next interval may be twice as long */
#define SHORTER 4           /* the next try, after an interval has failed */
#define SPARE 128    /* an interval that erred this much less than it might had a vector too many */
#define CANCELLED 16 /* times the largest influence: larger terms come from a false mode */
#define MOSTLY_REMOVED 16     /* a vector that shrinks by this much is orthogonalised again */
#define NOTHING 1e-40         /* so small a vector ends the basis, before its squares underflow */
enum { CONTOUR_POINTS = 64 }; /* at which the error is sampled */
#define SAME_LENGTH 1e-6      /* intervals that differ by less share their contour */
#define DEAD 40.0             /* a mode that has decayed by e^-40 is below round-off */
#define SLOW_PHASE 200        /* is always allowed for: u may hop round a ring of pile-ups */

#define HARMONICS 16          /* of the longest wave, in a guess at the cost of a flow */
#define PHASE_PER_INTERVAL 10 /* in radians, likewise */
#define LOOK_COST 4           /* times the cube of the size of the small problem */

/* ---- Krylov's solves ---- */

#define SOLVE_SHARE (1.0 / 32)           /* of an interval's error, for each of 16 or so */
#define NEXT_INFLUENCE 4                 /* of a solve, over the error that the one before left */
#define SOLVE_ROUNDING (4 * DBL_EPSILON) /* of x, below which no cycle helps */

enum { STALLED_CYCLES = 16 }; /* that do not halve the error. One or two do, as a rule */
#define STALLED_ERROR 1e-8    /* a stall above this is no round-off: a shorter step may do better */
enum { DIRECTIONS = 6 };      /* that Anderson's mixing keeps */
#define FLOW_SAFETY 4         /* with a flow, a cycle can underrate a slow error by this much */
#define SLOWEST_PAIR 10.0     /* the most sweeps that a pair of cells may need */

/* The tuned multigrid. It gives way to the plain one if so many cycles do not gain that factor. */
enum { BRISK_CYCLES = 4, BRISK_GAIN = 8 };
enum { LAST_BOX = 256 }; /* cells. No vector helps with fewer */
enum { SMALL_BOX = 16 }; /* with so many times fewer cells, the plain multigrid costs little */
enum { EXCEPTION_RARITY = 256 }; /* cells for each slow pair that a larger box may have */
#define SLOWEST_EXCEPTION 1e5    /* its sweeps. Each tenfold costs a solve one more cycle */
#define WEAKEST_JOIN 16          /* a cell's diagonal, over the rate of a link that is weak */
#define SLOW_FLOW 32 /* Peclet number of the domain. Past it, coarse boxes misjudge a pile-up */

/* On a large grid, the solver and Krylov's vectors share so many arrays. */
enum { LARGE_GRID = 1 << 16, MOST_ARRAYS = 69, LATTICE_ARRAYS = 22 };

#define LINE_SOLVE 14       /* the cost for each point, with its share of the orthogonalisation */
#define CYCLE_COST 30       /* for each point and axis */
#define TUNED_CYCLE_COST 11 /* likewise */
#define LINE_START 30       /* points' worth, for a solve */
#define CYCLE_START 200     /* and for a cycle */

/* ---- The steady state ---- */

#define PASS_SHARE 1e-7    /* of a pass's correction: three passes reach below round-off */
enum { MOST_PASSES = 12 }; /* a contrast of 1e12 takes five or six */
#define LAST_DIGITS 1e-12  /* of x. A smaller correction leaves only roundings to the next */
#define SHAPE_MISFIT 1e-9  /* in its logarithm: more is no rounding, but a flow that circulates */
#define TALLEST_SHAPE 60   /* the logarithm of its range. The passes reach no further */
#define RATE_ROUNDING (8 * DBL_EPSILON) /* in the difference of a conductance and a flow */
#define BALANCED (1000 * DBL_EPSILON)   /* a net source that the rounding of a formula explains */

/* ---- Giving up ---- */

#define PATIENCE (1.0 / 64) /* of its budget, before the pace of a run counts against it */
#define HOPELESS 16         /* times its budget, at that pace. A run often speeds up */

#endif
