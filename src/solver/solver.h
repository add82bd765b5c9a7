/* The inside of a solver. */
#ifndef SYMFD_SOLVER_H
#define SYMFD_SOLVER_H

#include "solver/pass.h"

#define PI 3.14159265358979323846

struct range {
    double min, max;
};

struct axis {
    size_t points, stride;
    double length, velocity;
    symfd_boundary end[2];
    bool valued[2];
    double value[2];
    struct range diffusivity_range, velocity_range; /* over the faces; see symfd_grid_survey */
};

struct symfd_solver {
    size_t axes, size;
    struct axis axis[SYMFD_MAX_AXES];
    double diffusivity, *diffusivity_field, *velocity_field;
    symfd_scheme *scheme;
    symfd_kernel kernel;
    struct threads threads;
    bool allow_unstable;
    double work_limit;
    symfd_monitor *monitor;
    void *monitor_context;

    bool reversed; /* the axes are taken last to first, for a second opinion */

    double dt;
    size_t steps, passes;
    bool slow,
        factored; /* the latest preparation left a pass to the reference method; to its factors */
    struct pass *pass; /* [stage * axes + axis]; NULL until prepared */
    double *work;      /* for a sum */
    double scale;      /* max |u| at the start */
    char message[512];
};

/* solver.c */
#ifdef __GNUC__
__attribute__((format(printf, 3, 4)))
#endif
symfd_status
symfd_fail(symfd_solver *solver, symfd_status status, const char *format, ...);
symfd_status symfd_fail_plainly(symfd_solver *solver, symfd_status status);

/* grid.c */
struct lines symfd_grid_lines(const symfd_solver *solver, size_t axis, bool skip_fixed);
size_t symfd_grid_faces(const struct axis *axis);
void symfd_grid_face(const symfd_solver *solver, size_t axis, size_t offset, size_t j,
                     double *diffusivity, double *velocity);
symfd_status symfd_grid_survey(symfd_solver *solver);
void symfd_grid_hold_walls(const symfd_solver *solver, double *u);

/* stability.c */
double symfd_total_weight(const symfd_scheme *scheme);
symfd_status symfd_stability_judge(symfd_solver *solver, double dt, double steps);
symfd_status symfd_stability_require(symfd_solver *solver, double dt, size_t steps);

/* rehearsal.c */
symfd_status symfd_rehearse_step(symfd_solver *solver, double dt, double steps);
symfd_status symfd_rehearse_grid(symfd_solver *solver, double time);

/* prepare.c */
symfd_status symfd_prepare_passes(symfd_solver *solver, double dt); /* with no stability check */
void symfd_unprepare(symfd_solver *solver);

/* run.c */
double symfd_run_cost(const symfd_solver *solver);
symfd_status symfd_run_steps(symfd_solver *solver, double *u, double time, size_t steps,
                             double expected);

/* accuracy.c */
bool symfd_accuracy_can_compare(const symfd_solver *solver, const double *u, double time,
                                double steps, double negligible);

/* The axis that a forward stage takes i-th. */
static inline size_t axis_in_turn(const symfd_solver *solver, size_t i)
{
    return solver->reversed ? solver->axes - 1 - i : i;
}

/* r and eta at a face with these D and v. */
static inline double face_r(const symfd_solver *solver, size_t axis, double dt, double diffusivity)
{
    const double dx = symfd_solver_spacing(solver, axis);
    return diffusivity * dt / dx / dx;
}

static inline double face_eta(const symfd_solver *solver, size_t axis, double dt, double velocity)
{
    return velocity * dt / symfd_solver_spacing(solver, axis);
}

static inline void widen(struct range *range, double value)
{
    range->min = value < range->min ? value : range->min;
    range->max = value > range->max ? value : range->max;
}

static inline double largest(struct range range)
{
    return -range.min > range.max ? range.min : range.max;
}

#endif
