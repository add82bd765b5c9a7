/* symfd: symplectic finite differences, on one to three axes, for

       c u_t + div(v u) = div(D grad u) - k u + s.

   Equation numbers are those of S. A. Chin, "Symplectic finite-difference methods for solving
   partial differential equations", arXiv:1206.1743 (2012). r = D dt / dx^2 and eta = v dt / dx.

   The library never prints or exits, and solvers share nothing. A solver serves one thread at a
   time, with a stack of 128 KB or more. After a threaded run, a forked child runs on one thread.
   Ordinary input sets off no floating-point trap: prepare, run and solve disable them while they
   work. A function that can fail returns a status; a failed _alloc leaves its handle NULL; _free
   accepts NULL. The enumerations are ints to a foreign caller, and their values never change.

   Copyright (c) 2026 The symfd authors. MIT licence: see COPYING. */
#ifndef SYMFD_H
#define SYMFD_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define SYMFD_VERSION "1.2.0"
#define SYMFD_MAX_AXES 3
#define SYMFD_MIN_POINTS 3

/* ---- Statuses: what a call returns. ---- */

typedef enum symfd_status {
    SYMFD_OK = 0,
    SYMFD_INVALID = 1,         /* an argument is NULL or out of range */
    SYMFD_NOT_FINITE = 2,      /* a number is NaN or infinite */
    SYMFD_TOO_FEW_POINTS = 3,  /* an axis has fewer than SYMFD_MIN_POINTS */
    SYMFD_TOO_LARGE = 4,       /* a size overflows */
    SYMFD_NO_MEMORY = 5,       /* an allocation failed */
    SYMFD_UNKNOWN_SCHEME = 6,  /* no scheme has that name */
    SYMFD_BAD_BASE = 7,        /* the base is not a symmetric second-order scheme */
    SYMFD_BAD_WEIGHTS = 8,     /* the weights of a composition do not sum to 1 */
    SYMFD_WRONG_TERM = 9,      /* the scheme was given a term that it does not take */
    SYMFD_UNSUPPORTED = 10,    /* the settings do not go together */
    SYMFD_UNDEFINED = 11,      /* the scheme has no real, finite coefficients at this step */
    SYMFD_UNSTABLE = 12,       /* the step is outside the scheme's range */
    SYMFD_NOT_PREPARED = 13,   /* symfd_solver_prepare must come first */
    SYMFD_BLEW_UP = 14,        /* the solution grew without bound */
    SYMFD_OUT_OF_REACH = 15,   /* the tolerance cannot be reached */
    SYMFD_STOPPED = 16,        /* the monitor, or a symfd_function, asked to stop */
    SYMFD_NO_STEADY_STATE = 17 /* the solution does not settle */
} symfd_status;

/* What a status means, in words. */
const char *symfd_status_message(symfd_status status);

/* The version of the library that is running; SYMFD_VERSION is that of this header. */
const char *symfd_version(void);

/* ---- Schemes: how to take one step. A scheme never changes once it is made. ---- */

typedef struct symfd_scheme symfd_scheme;

/* One sweep: the bond matrix ((alpha, lambda), (beta, alpha)) of (4.13), and its determinant. */
typedef struct symfd_coefficients {
    double alpha, beta, gamma, lambda;
} symfd_coefficients;

/* A rule sets all four coefficients from one sweep's own r and eta. */
typedef void symfd_rule(double r, double eta, void *context, symfd_coefficients *result);

/* The names in the catalogue, from index 0; NULL past the last. */
const char *symfd_catalogue_name(size_t index);

/* A scheme by name, in any letter case: "ad2c", "fr:a2" (with a base), "y6+t6" (advection, then
   diffusion). The name "exact" gives the exponential that the others approximate. It is not in the
   catalogue, and has no coefficients; its order and sweeps are given as 0. */
symfd_status symfd_scheme_alloc(symfd_scheme **scheme, const char *name);

/* A scheme from the caller's rules. With both, it is a forward then a backward half step (2.24),
   and claims to be symmetric and of order 2. With one NULL, it is the other's single sweep. `context`
   must last for as long as the scheme, or a solver that has it, is used. On the periodic ring a step
   is refused unless alpha^2 = gamma + beta lambda. */
symfd_status symfd_scheme_alloc_rule(symfd_scheme **scheme, symfd_rule *forward,
                                     symfd_rule *backward, void *context);

/* A scheme by a name in which "own" is the pair of the caller's two rules, and "own-forward" and
   "own-backward" are their single sweeps: "t6:own", say. `terms` are those that the rules take. */
symfd_status symfd_scheme_alloc_own(symfd_scheme **scheme, const char *name, symfd_rule *forward,
                                    symfd_rule *backward, void *context, int terms);

/* The product (1.17) of `count` steps of `base`, over the fractions `weights` of the step. `order`
   is the caller's claim for it; 2 is always safe. */
symfd_status symfd_scheme_alloc_composition(symfd_scheme **scheme, const symfd_scheme *base,
                                            size_t count, const double *weights, int order);

/* The multi-product expansion (2.42) of `base`, of even order from 4 to 16. */
symfd_status symfd_scheme_alloc_expansion(symfd_scheme **scheme, const symfd_scheme *base,
                                          int order);

/* The same over any 1 to 8 different numbers of substeps, each from 1 to 1000. Its order is twice
   `count`. */
symfd_status symfd_scheme_alloc_substeps(symfd_scheme **scheme, const symfd_scheme *base,
                                         size_t count, const size_t *substeps);

/* A solver keeps its own copy, so a scheme may be freed once it is set. */
void symfd_scheme_free(symfd_scheme *scheme);

/* Descriptions, for people. The strings live as long as the scheme, which must not be NULL. */
const char *symfd_scheme_name(const symfd_scheme *scheme);
const char *symfd_scheme_label(const symfd_scheme *scheme);    /* the paper's, or "-" */
const char *symfd_scheme_equation(const symfd_scheme *scheme); /* the paper's number, or "-" */
const char *symfd_scheme_range(const symfd_scheme *scheme);    /* where it is stable on a ring */

enum { SYMFD_DIFFUSION = 1, SYMFD_ADVECTION = 2 };
int symfd_scheme_terms(const symfd_scheme *scheme);     /* those that it takes, or-ed together */
size_t symfd_scheme_sweeps(const symfd_scheme *scheme); /* passes over one axis in a step */

/* The order in dt, at fixed dx, that follows from how the scheme was made. The second is the same,
   unless the scheme has a caller's rule whose gain, at some short steps, shows a lower one. */
int symfd_scheme_claimed_order(const symfd_scheme *scheme);
int symfd_scheme_order(const symfd_scheme *scheme);

/* The kinds of stage in a step, or-ed together. "exact" has none. */
enum { SYMFD_SWEEP = 1, SYMFD_EXPLICIT = 2, SYMFD_IMPLICIT = 4, SYMFD_CRANK_NICOLSON = 8 };
int symfd_scheme_kinds(const symfd_scheme *scheme);

/* The factor g = re + i im by which a step multiplies the mode exp(i j theta). */
symfd_status symfd_scheme_gain(const symfd_scheme *scheme, double r, double eta, double theta,
                               double *re, double *im);

/* The coefficient re + i im of theta^power in -ln g, for a power up to 12. */
symfd_status symfd_scheme_exponent(const symfd_scheme *scheme, double r, double eta, size_t power,
                                   double *re, double *im);

/* The largest factor by which a sweep of the step hands a value on to the next point; 0 if it has no
   sweeps. From 1 on the step is unstable, whatever its gain. */
symfd_status symfd_scheme_carry(const symfd_scheme *scheme, double r, double eta, double *carry);

/* The coefficients of stage `index` of a step, from 0; SYMFD_INVALID past the last. A product that
   repeats is listed once. */
symfd_status symfd_scheme_coefficients(const symfd_scheme *scheme, size_t index, double r,
                                       double eta, symfd_coefficients *result);

/* ---- Solvers: a grid, an equation and a scheme. The caller owns u. ----

   u and the fields are arrays in C order: u(x_i, y_j, z_k) is u[(i * ny + j) * nz + k]. */

typedef struct symfd_solver symfd_solver;

typedef enum symfd_boundary {
    SYMFD_PERIODIC = 0, /* the paper's ring, with its seam. dx = length / points */
    SYMFD_SEAMLESS = 1, /* a ring that conserves mass.      dx = length / points */
    SYMFD_FIXED = 2,    /* the end value is held.           dx = length / (points - 1) */
    SYMFD_CLOSED = 3,   /* no flux through the wall.        dx = length / (points - 1) */
    SYMFD_OUTFLOW = 4,  /* zero gradient at the wall.       dx = length / (points - 1) */
    SYMFD_FLUX = 5,     /* the whole flux inward is Q.      dx = length / (points - 1) */
    SYMFD_ROBIN = 6     /* the whole flux inward: H(U - u). dx = length / (points - 1) */
} symfd_boundary;

typedef enum symfd_side { SYMFD_LOW = 0, SYMFD_HIGH = 1 } symfd_side;

/* On a cylinder or sphere, axis 0 is the radius. A cylinder may have axis 1 along its length. */
typedef enum symfd_geometry {
    SYMFD_CARTESIAN = 0,
    SYMFD_CYLINDER = 1,
    SYMFD_SPHERE = 2
} symfd_geometry;

typedef enum symfd_kernel {
    SYMFD_KERNEL_AUTO = 0,  /* the widest that the processor runs */
    SYMFD_KERNEL_PLAIN = 1, /* the reference method */
    SYMFD_KERNEL_PORTABLE = 2,
    SYMFD_KERNEL_AVX2 = 3,
    SYMFD_KERNEL_AVX512 = 4
} symfd_kernel;

/* The two ways in which "exact" is computed. */
typedef enum symfd_engine {
    SYMFD_ENGINE_NONE = 0,
    SYMFD_ENGINE_SERIES = 1, /* a polynomial in A */
    SYMFD_ENGINE_KRYLOV = 2  /* a polynomial in backward Euler's step, for stiff problems */
} symfd_engine;

/* Called now and then, when `done` of a run's `steps` steps are taken. symfd_solver_solve makes
   several runs, and `expected` is its guess at the steps of the last. While the exact solution is
   being computed, these count work, in terms of its series: `steps` is then a guess, and `done` may
   start again. Return 0 to go on. A setter that needs a new preparation ends the call with
   SYMFD_NOT_PREPARED; but symfd_solver_run goes on if the monitor prepares the solver again, unless
   the scheme is "exact". */
typedef int symfd_monitor(void *context, size_t done, size_t steps, double expected);

/* Data that vary in time: sets `values` to those at `time`, one for each point of the grid or of a
   wall. It is called from the caller's thread, at times in no particular order, and by a
   composition also a little outside the run. It must not call the solver. Return 0 to go on. */
typedef int symfd_function(void *context, double time, double *values);

/* Is shown u at the time `index` of symfd_solver_solve_through, and the steps taken since the time
   before. It may query the solver, but must not change it. Return 0 to go on. */
typedef int symfd_observer(void *context, size_t index, const double *u, size_t steps);

/* A new solver has periodic Cartesian axes, c = 1, D = v = k = s = 0, the scheme ad2c and the time
   0. */
symfd_status symfd_solver_alloc(symfd_solver **solver, size_t axes, const size_t *points,
                                const double *lengths);
void symfd_solver_free(symfd_solver *solver);

/* The cause of this solver's latest failure, and what would work. */
const char *symfd_solver_message(const symfd_solver *solver);

/* What may help, or-ed together, for a program that words its own advice. The first four follow a
   failure. The last follows a success: "exact" was still finding new pulses in a symfd_function
   when its share of the work limit ran out, so the result may be wrong. */
enum {
    SYMFD_RAISE_WORK_LIMIT = 1,
    SYMFD_LOOSEN_TOLERANCE = 2,
    SYMFD_USE_EXACT = 4,
    SYMFD_USE_UPWIND = 8,
    SYMFD_SAMPLE_MORE = 16
};
int symfd_solver_advice(const symfd_solver *solver);

/* ---- The problem and the method. ----

   Schemes and fields are copied. A failed call changes nothing; after any other, the
   solver must be prepared again. */
symfd_status symfd_solver_set_scheme(symfd_solver *solver, const symfd_scheme *scheme);
symfd_status symfd_solver_set_scheme_name(symfd_solver *solver, const char *name);
symfd_status symfd_solver_set_boundary(symfd_solver *solver, size_t axis, symfd_boundary low,
                                       symfd_boundary high); /* forgets the axis's wall data */
/* `radius` is that of the first point. At radius 0 the wall must be closed. */
symfd_status symfd_solver_set_geometry(symfd_solver *solver, symfd_geometry geometry,
                                       double radius);
/* Grades an axis between walls: its points have these coordinates, which must rise, and the faces
   lie half way between them. Only their differences count, and they replace the axis's length. NULL
   spaces the points evenly again, over that length. */
symfd_status symfd_solver_set_coordinates(symfd_solver *solver, size_t axis,
                                          const double *coordinates);

/* The terms. Each call replaces the term's earlier constant, field or function. D must not be
   negative, and c must be positive. A velocity field on several axes needs the scheme "exact". */
symfd_status symfd_solver_set_diffusivity(symfd_solver *solver, double diffusivity);
symfd_status symfd_solver_set_diffusivity_field(symfd_solver *solver, const double *field);
/* D at the faces across one axis, in place of the harmonic mean of the points' values. Each point
   holds the value of the face that follows it; at a high wall there is none, and any valid D will
   do. The two calls above undo this on every axis. */
symfd_status symfd_solver_set_face_diffusivity(symfd_solver *solver, size_t axis,
                                               const double *field);
symfd_status symfd_solver_set_velocity(symfd_solver *solver, size_t axis, double velocity);
symfd_status symfd_solver_set_velocity_field(symfd_solver *solver, size_t axis,
                                             const double *field);
symfd_status symfd_solver_set_capacity(symfd_solver *solver, double capacity);
symfd_status symfd_solver_set_capacity_field(symfd_solver *solver, const double *field);
symfd_status symfd_solver_set_decay(symfd_solver *solver, double decay);
symfd_status symfd_solver_set_decay_field(symfd_solver *solver, const double *field);
symfd_status symfd_solver_set_source(symfd_solver *solver, double source);
symfd_status symfd_solver_set_source_field(symfd_solver *solver, const double *field);
symfd_status symfd_solver_set_source_function(symfd_solver *solver, symfd_function *function,
                                              void *context);
/* The field, or 1 if that is NULL, times one value that the function sets. "exact" can then look at
   the function far more often, and in less memory. */
symfd_status symfd_solver_set_source_product(symfd_solver *solver, const double *field,
                                             symfd_function *function, void *context);

/* The data of a wall. Its value is that of a fixed wall, the Q of a flux wall or the U of a Robin
   wall; its transfer coefficient is the H of a Robin wall, and must not be negative. All are 0
   until they are set, but a fixed wall then holds what u has there. Where two fixed walls meet, the
   later axis gives the value. A wall's points are in C order, with its own axis left out. */
symfd_status symfd_solver_set_wall_field(symfd_solver *solver, size_t axis, symfd_side side,
                                         const double *field);
symfd_status symfd_solver_set_wall_function(symfd_solver *solver, size_t axis, symfd_side side,
                                            symfd_function *function, void *context);
symfd_status symfd_solver_set_wall_product(symfd_solver *solver, size_t axis, symfd_side side,
                                           const double *field, symfd_function *function,
                                           void *context);
symfd_status symfd_solver_set_wall_transfer(symfd_solver *solver, size_t axis, symfd_side side,
                                            double transfer);
symfd_status symfd_solver_set_wall_transfer_field(symfd_solver *solver, size_t axis,
                                                  symfd_side side, const double *field);

/* Exponential fitting in place of central differences: no wiggles, at the price of order 1 in
   dx. */
symfd_status symfd_solver_set_upwind(symfd_solver *solver, int upwind);

/* SYMFD_UNSUPPORTED for a kernel that this processor or build lacks. */
symfd_status symfd_solver_set_kernel(symfd_solver *solver, symfd_kernel kernel);

/* Lets a run take steps that the stability check would refuse, wherever they are defined. */
symfd_status symfd_solver_set_allow_unstable(symfd_solver *solver, int allow);

/* ---- Settings that need no new preparation: they may change between steps. ---- */

/* One value for the whole wall. Only if it replaces a function must the solver be prepared
   again. */
symfd_status symfd_solver_set_wall_value(symfd_solver *solver, size_t axis, symfd_side side,
                                         double value);
/* The clock, by which a symfd_function is called. Each step, run and solve moves it on. */
symfd_status symfd_solver_set_time(symfd_solver *solver, double time);
double symfd_solver_time(const symfd_solver *solver);
/* "exact" looks at a symfd_function at least this often, and can miss a shorter pulse. The default,
   0, means 1024 times in a solve, or in the steps that were prepared. It looks up to 60 times as
   often as that if the function sets few values, and more often again while it finds new pulses. */
symfd_status symfd_solver_set_sample_spacing(symfd_solver *solver, double spacing);
/* The times on the clock, in any order, at which a symfd_function may jump or turn a corner: those of
   a table, say. "exact" cuts the run there, so it need not search for them, and misses no pulse
   between two of them. They are copied, and replace any given before. */
symfd_status symfd_solver_set_breaks(symfd_solver *solver, size_t count, const double *times);
/* At most this many threads, up to 256. The default, 0, leaves the number to OpenMP. */
symfd_status symfd_solver_set_threads(symfd_solver *solver, int threads);
/* NULL, the default, is no monitor. */
symfd_status symfd_solver_set_monitor(symfd_solver *solver, symfd_monitor *monitor, void *context);
/* symfd_solver_solve starts no run that costs more than this, in points times sweeps, and nor does
   "exact". A sweep counts ten times without vector code, or with local terms or cell weights. The
   default is 1e11. */
symfd_status symfd_solver_set_work_limit(symfd_solver *solver, double work);

/* ---- Runs: one call each. ---- */

/* Advances u by `time`, which must not be negative, with a time error below tolerance * max |u|.
   That is the largest at the start; or the largest met, if there is a source, a negative decay, a
   flux or Robin wall, or a wall function. Failure leaves u and the clock as they were. `steps` and
   `estimate` may be NULL; they receive the steps taken and the error, in the units of the
   tolerance.

   "exact" reports one step, and an estimate. Any other scheme takes the first of 1, 2, 4, ... steps
   whose error against "exact" is small enough, reports that error, and is left prepared for them.
   Where all of those steps would be past the work limit, it leaves out the ones that come after the
   exact solution has settled. */
symfd_status symfd_solver_solve(symfd_solver *solver, double *u, double time, double tolerance,
                                size_t *steps, double *estimate);

/* The same, with u shown to the observer at each of `count` times. They are counted from the clock,
   must not fall, and the last ends the run. All share the tolerance and its scale. The work limit
   judges the run without them, so they cause no refusal; but if the earlier times cannot be had
   within the tolerance, the estimate exceeds it. The solver is left unprepared. */
symfd_status symfd_solver_solve_through(symfd_solver *solver, double *u, size_t count,
                                        const double *times, double tolerance,
                                        symfd_observer *observer, void *context, double *estimate);

/* Replaces u by the state that it tends to, whatever the scheme. A part of the grid that nothing
   leaves keeps its mass. The state is found as closely as round-off allows, and refused if its error
   may exceed tolerance * max |u|: the largest in the result, or at the start in such a part.
   `estimate` may be NULL; it receives the error, in the units of the tolerance.

   SYMFD_NO_STEADY_STATE is for a symfd_function, growth that outweighs the losses, a net source with
   no way out, or a flow with nothing to damp it. SYMFD_OUT_OF_REACH leaves open whether there is a
   steady state. Failure leaves u as it was. The clock and any preparation stay as they are. */
symfd_status symfd_solver_solve_steady(symfd_solver *solver, double *u, double tolerance,
                                       double *estimate);

/* Advances u by `time` in equal steps: prepare, start, step and check, in one call. */
symfd_status symfd_solver_run(symfd_solver *solver, double *u, double time, size_t steps);

/* ---- Steps: to drive the loop yourself. ---- */

/* Checks that `steps` steps of dt are stable, computes the coefficients and allocates. Growth
   that stays mild over that many steps is accepted; any further steps are unchecked. dt may be
   negative if there is no diffusion. */
symfd_status symfd_solver_prepare(symfd_solver *solver, double dt, size_t steps);
/* Checks that u is finite, writes the wall values into it and notes its size. */
symfd_status symfd_solver_start(symfd_solver *solver, double *u);
/* Takes `count` steps in place. Allocates nothing, and does not look at the values. But a step of
   "exact", which is right to round-off, calls the monitor, fails if u overflows, and allocates if it
   must cut a symfd_function into thousands of pieces, or change to the plain multigrid. If a
   symfd_function stops it or is not finite, u may be left part of the way through a step. */
symfd_status symfd_solver_step(symfd_solver *solver, double *u, size_t count);
/* SYMFD_BLEW_UP if u is not finite, or has far outgrown what symfd_solver_start saw and the sources
   have added. If both are 0, or unstable steps are allowed, u may have any finite size. A caller
   who adds far more than u began with should call symfd_solver_start again. */
symfd_status symfd_solver_check(symfd_solver *solver, const double *u);

/* ---- Queries: what a solver can report. ---- */

/* A guess, from the gain and the roughness of u, at the time error that the prepared run would
   make from u, as a share of the range of u. It is not a bound: it misses errors
   from a seam, a field, a source or a flow against a wall. */
symfd_status symfd_solver_guess_error(symfd_solver *solver, const double *u, double *guess);

/* These give NaN for an axis that the solver lacks. r and eta are those of the latest step, over
   the capacity, and where they vary the largest in size. A graded axis gives its mean spacing. */
double symfd_solver_spacing(const symfd_solver *solver, size_t axis);
double symfd_solver_r(const symfd_solver *solver, size_t axis);
double symfd_solver_eta(const symfd_solver *solver, size_t axis);
/* Of the cell at a place on an axis: its width; or on a radius, the area of its ring or the volume
   of its shell. A cell's volume is the product of its sizes. NaN for a place that the grid lacks. */
double symfd_solver_cell_size(const symfd_solver *solver, size_t axis, size_t place);

/* Sets rates[2 * axis + side] to the whole rate into the domain through each wall, over its true
   area, for u with the data at the absolute time `clock`; on a ring, to 0. With the sources and the decay,
   these make up the rate of change of the sum of c u times the cells' volumes. So a fixed wall, whose
   values must be in u, also supplies what its own half cells store and lose. If it has a function,
   dU/dt is taken from just before `clock`, or from just after 0, and never across a break.
   A failure leaves both arrays as they were.

   `sensitivities` may be NULL. Errors of up to e in u, outside the fixed walls, change a rate by at
   most e times its sensitivity, which at a fixed wall grows as D / dx. */
symfd_status symfd_solver_inflows(symfd_solver *solver, const double *u, double clock,
                                  double *rates, double *sensitivities);

/* What the terms and the walls come to on the grid. */
typedef enum symfd_property {
    SYMFD_PECLET = 0,      /* the largest cell Peclet number |v| dx / D of any face */
    SYMFD_WALL_PECLET = 1, /* and of any face next to a wall */
    SYMFD_DRIVEN = 2,      /* 1 if a tolerance is a share of the largest |u| met, or else 0 */
    SYMFD_SQUEEZED = 3,    /* 1 if along some axis the flow piles u up or thins it out, or else 0 */
    SYMFD_LAYERED = 4      /* 1 if D or c jumps from some point to the next, or else 0 */
} symfd_property;
symfd_status symfd_solver_property(symfd_solver *solver, symfd_property property, double *value);

/* The engine of the latest exact solution, whether that was the answer or a reference for one. */
symfd_engine symfd_solver_engine(const symfd_solver *solver);

/* The kernel in use, never SYMFD_KERNEL_AUTO. */
symfd_kernel symfd_solver_kernel(const symfd_solver *solver);

#ifdef __cplusplus
}
#endif

#endif
