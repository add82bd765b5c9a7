/* What a run writes: the solution in each format, the trace and the plot. */
#ifndef SYMFD_RESULTS_H
#define SYMFD_RESULTS_H

#include "command/output/plot.h"

enum format { TEXT, CSV, NPY };

/* The steady state is written as that of an infinite time. */
static inline double end_time(const struct options *options)
{
    return options->steady ? INFINITY : options->time;
}

/* formats.c */
enum format format_of(const char *path);
void write_method(FILE *file, const struct options *options); /* these two as comment lines */
void write_problem(FILE *file, const struct options *options, const struct grid *grid);
void write_header(FILE *file, enum format format, const struct options *options,
                  const struct grid *grid, size_t steps);
void write_values(FILE *file, enum format format, const struct options *options,
                  const struct grid *grid, const double *u, double time);

/* measures.c. Integrals are of the capacity times u, over the true volume. */
struct measures {
    double mass, magnitude, norm, min, max; /* the magnitude is the integral of |u| */
    double centroid[SYMFD_MAX_AXES];
};
struct measures measure(const symfd_solver *solver, const struct grid *grid, struct values capacity,
                        const double *u);
double interpolate(const struct grid *grid, const double *u, const double *x);
void check_probes(const struct options *options, const struct grid *grid);
void write_trace_header(FILE *file, const struct options *options, const struct grid *grid);
void write_trace_row(FILE *file, const struct options *options, const struct grid *grid,
                     const double *u, double time, const struct measures *m, const double *inflows);

/* Of the wall 2 * axis + side. */
static inline const char *side_name(size_t wall)
{
    return wall % 2 ? "high" : "low";
}

#endif
