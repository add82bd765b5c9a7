/* What stands behind the caller's handle. */
#ifndef SYMFD_SOLVER_H
#define SYMFD_SOLVER_H

#include "exact/exact.h"

struct symfd_solver {
    struct problem problem;
    symfd_scheme *scheme;
    struct settings settings;
    struct message message;

    struct system system;    /* of the problem, once a run has needed it */
    struct stepper *stepper; /* NULL unless the solver is prepared */
    struct stepper *running; /* while a step may call the monitor, which must not free it */
    size_t steps;            /* that the stepper is prepared for */
    double dt;
    struct state state;
};

static inline bool is_exact(const symfd_scheme *scheme)
{
    return scheme->order == 0;
}

static inline struct message *message_of(symfd_solver *solver)
{
    return solver ? &solver->message : NULL;
}

static inline void unprepare(symfd_solver *solver)
{
    if (solver->stepper != solver->running)
        symfd_stepper_free(solver->stepper);
    solver->stepper = NULL;
    solver->steps = 0;
    solver->settings.changes++;
}

/* After a setting has changed. */
static inline symfd_status changed(symfd_solver *solver)
{
    unprepare(solver);
    symfd_system_free(&solver->system);
    return SYMFD_OK;
}

/* Code that tries things out meets infinities and NaNs on purpose. It holds the caller's
   floating-point traps off meanwhile, and leaves its flags as they were. */
static inline fenv_t hold_traps(void)
{
    return symfd_traps_hold();
}

static inline symfd_status release_traps(const fenv_t *callers, symfd_status status)
{
    symfd_traps_release(callers);
    return status;
}

/* steps.c. The first builds the system, if need be. The second begins a run that goes by `time`. */
symfd_status symfd_job_make(symfd_solver *solver, struct job *job);
symfd_status symfd_job_begin(symfd_solver *solver, struct job *job, double time);
symfd_status symfd_job_prepare(symfd_solver *solver, const struct job *job, double dt,
                               size_t steps);
symfd_status symfd_check_finite(symfd_solver *solver, const double *u);

/* search.c. A named scheme's run to a tolerance, which shows the observer the goal's times if it has
   any. It gives the steps since the last of those, and the longest of all. */
struct steps {
    double count, longest;
};
symfd_status symfd_search(const struct job *job, struct goal goal, symfd_observer *observer,
                          void *context, struct answer *answer, struct steps *steps);

#endif
