/* A run of the solver, as `symfd solve` and `symfd compare` make it. */
#ifndef SYMFD_RUN_H
#define SYMFD_RUN_H

#include "command/formula/means.h"
#include "command/formula/product.h"
#include "command/output/results.h"

/* What the terms of the equation allow u to do. */
struct survey {
    double peclet, wall_peclet; /* the largest cell Peclet number, and that at a wall */
    bool diffuses, layered;     /* D is somewhere above 0; it jumps, or the capacity does */
    bool shrinks, swells;       /* decay, growth or a flow that squeezes may scale u down, or up */
    bool driven;                /* the tolerance is a share of the largest |u| met */
};

/* The error of steps given by hand. */
struct check {
    double *exact;    /* the exact solution so far; or NULL, if it takes too much memory or time */
    const char *lack; /* which of the two */
    double error, low, high, tolerance;
    double guess; /* from the gain */
};

struct run {
    const struct options *options;
    struct grid grid;
    symfd_scheme *scheme;
    symfd_solver *solver;
    double *u;
    const double *now; /* u; or what the library shows of it, during a solve */
    struct formula term[TERMS], wall[SYMFD_MAX_AXES][2];
    struct means source_means, wall_means[SYMFD_MAX_AXES][2];
    struct product source_product, wall_product[SYMFD_MAX_AXES][2];
    struct formula transfer[SYMFD_MAX_AXES][2];
    struct values capacity;
    bool silent; /* no notes or warnings */
    struct survey survey;
    struct check check;
    size_t steps, left_out; /* with --tol, a run that has settled may leave some steps out */
    size_t breaks;          /* the most rows that one call of a table passes */
    size_t heard;           /* the steps of the monitor's latest call */
    double dt, r[SYMFD_MAX_AXES], eta[SYMFD_MAX_AXES]; /* of the longest step */
    double error;                                      /* in time, with --tol: a share of max |u| */
    double zigzag;                                     /* of the initial values */
    bool advised, wiggled;       /* of a quicker scheme; u has zigzags that it did not start with */
    bool averaged_in_time;       /* a formula in t is averaged, which is slow */
    bool undersampled;           /* and the user has been told */
    struct measures first, last; /* at the start, and the latest taken */
    double min, max;             /* over all that were taken */
    double inflow[2 * SYMFD_MAX_AXES], inflow_error[2 * SYMFD_MAX_AXES]; /* at the end */
};

/* setup.c */
void set_up(struct run *run); /* makes the solver for the grid, and starts it on u */
void set_method(struct run *run);
void tear_down(struct run *run);
void take_measures(struct run *run);
void require(const struct run *run, symfd_status status); /* dies of a failure, with advice */
void heed_advice(struct run *run);                        /* that came with a success */
bool is_exact(const struct run *run);

/* sampling.c. As --sample asks, means may replace the values at the points; returns whether. */
bool average(struct run *run, struct means *means, double *values);
void set_face_diffusivities(struct run *run, struct values first); /* given the first D's values */
void sample_profile(struct run *run);

/* terms.c */
void set_terms(struct run *run);

/* check.c. Each part of a run is checked at its end, which leaves the solver unprepared. */
void prepare_to_check(struct run *run);
void check_part(struct run *run, double from, double to, double seconds_taken);
void report_check(const struct run *run);

/* coarse.c. It frees the solver, and may end the program, with success. */
void check_the_grid(struct run *run);

/* boundary.c */
void note_joined_ends(const struct run *run); /* of the initial values */
void name_boundary(const struct run *run);

/* readings.c */
void take_inflows(struct run *run);
void report_inflows(const struct run *run);
void report_probes(struct run *run);

/* solve.c. Takes u to the end in one call: to --time, or to the steady state. */
symfd_status solve_to_the_end(struct run *run, double tolerance);

/* summary.c */
void summarise(struct run *run);

/* warnings.c */
void warn_of_the_grid(struct run *run);
void look_for_wiggles(struct run *run);
void warn_of_the_result(const struct run *run);

#endif
