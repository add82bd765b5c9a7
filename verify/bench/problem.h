/* Whole problems, as symfd and its peers all see them. */
#ifndef SYMFD_BENCH_PROBLEM_H
#define SYMFD_BENCH_PROBLEM_H

#include "bench/bench.h"

#define GOAL 1e-6  /* the largest error, as a share of the largest |u| in the run */
#define BUDGET 3.0 /* seconds, after which a measurement is not repeated */
#define BLOB_DIFFUSIVITY 0.002
#define OUTDOOR_TRANSFER 25.0 /* the H of the concrete's two walls, in W/(m^2 K) */
#define INDOOR_TRANSFER 7.7
#define HOUR 3600.0
enum { HOURS = 8760 };

/* All but the blob start at 0. Those of unit size have D = 1, and run to t = 0.1. */
enum shape {
    LINE,     /* of unit length */
    LAYERS,   /* 1 cm of steel, then 9 cm of mineral wool, for an hour */
    PLATE,    /* the unit square */
    DISC,     /* that square, with D = 1e4 within 1/4 of its centre */
    CUBE,     /* the unit cube */
    CONCRETE, /* 20 cm of it, for a year; u is the temperature above the room's */
    BLOB      /* the rotating flow of doc/examples.md, on a periodic square of side 2 */
};

/* The first wall is the low one of axis 0. Walls are held at 0 unless said. */
enum data {
    CONSTANT, /* the first wall is at 100 */
    FLOW,     /* the same, with a flow away from it whose Peclet number over the domain is 4 */
    SINE,     /* the first wall follows a sine of height 100, for a period and a quarter */
    SOURCE, /* a Gaussian heater off the centre, whose power rises and falls as that sine squared */
    WEATHER /* Robin walls; the air at the first is linear between hourly values */
};

struct problem {
    enum shape shape;
    enum data data;
    size_t axes, side, n;
    double length, dx, time;
    double speed;          /* of the FLOW */
    double scale;          /* the largest |u| in the run */
    double sample_spacing; /* for symfd, or 0 */
    double *start;
    double *diffusivity, *capacity; /* NULL for 1 */
    double *velocity[2];            /* of the BLOB */
    double *heater;                 /* the SOURCE's factor in space */
    double *air;                    /* the WEATHER */
};

/* problem.c */
struct problem pose(enum shape shape, enum data data, size_t side);
void discard(struct problem *p);
double drive(const struct problem *p, double time); /* the wall, the heater's power or the air */
double error_of(const struct problem *p, const double *u, const double *reference);

/* exact.c. Each solve_ function sets u to the answer, and does all of its own set-up. */
symfd_solver *exact_solver(struct problem *p, int threads);
void solve_by_symfd(struct problem *p, int threads, double *u);
double *reference_of(struct problem *p); /* also finds the scale, if that is not known */

/* rate.c: the central differences, du/dt = A u + drive(t) b. The rows of a held wall are 0. */
struct rate {
    const struct problem *problem;
    double *face[2];       /* of the disc: D / dx^2 between a point and the next along each axis */
    double *lower, *upper; /* of a line: the weights of a point's two neighbours */
    double *b;             /* its `count` values from the point `first` on; the rest are 0 */
    size_t first, count;
};
enum { ROW_LENGTH = 5 };
struct rate rate_alloc(const struct problem *p);
void rate_free(struct rate *a);
void rate_apply(const struct rate *a, const double *u, double *rate);
void rate_add_drive(const struct rate *a, double time, double *rate);
size_t rate_row(const struct rate *a, size_t point, size_t *columns, double *values);

/* sine.c, for a PLATE or CUBE with CONSTANT data. */
void solve_by_sines(const struct problem *p, double *u);

/* cvode.c. False if CVODE fails, or is still running after `patience` seconds. */
enum variant {
    NO_VARIANT,
    TRIDIAGONAL,
    STOPS,    /* the same, with a stop at every hour */
    RESTARTS, /* or a fresh start */
    BAND,
    CG,
    JACOBI_CG,
    BICGSTAB,
    JACOBI_BICGSTAB,
    GMRES,
    KLU_AMD,
    KLU_COLAMD,
    ADAMS,
    ADAMS_4
};
extern const char *const variant_names[];
bool solve_by_cvode(const struct problem *p, enum variant variant, double tolerance,
                    double patience, double *u);

/* race.c */
struct method {
    enum { SYMFD, SINES, CVODE } solver;
    enum variant variant;
    double tolerance; /* CVODE's */
    int threads;      /* symfd's */
    double seconds;
};
struct trial {
    struct problem problem;
    double *reference, *u;
};
struct trial open_trial(enum shape shape, enum data data, size_t side);
void close_trial(struct trial *t);
double checked_time(struct trial *t, struct method m);
void race(struct trial *t, struct method *ours, struct method *theirs);
struct method best_cvode(struct trial *t, enum variant variant, double guess,
                         const enum variant *others);

#endif
