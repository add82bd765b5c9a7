/* A system, and how the caller wants it run. */
#ifndef SYMFD_JOB_H
#define SYMFD_JOB_H

#include "step/constants.h"
#include "tuned/pass.h"

struct settings {
    symfd_kernel kernel;
    symfd_engine engine; /* if not SYMFD_ENGINE_NONE, the only one that may run: for the tests */
    struct threads threads;
    bool allow_unstable;
    double work_limit, sample_spacing;
    size_t breaks;
    double *break_time; /* owned, and rising */
    symfd_monitor *monitor;
    void *context;
    size_t changes; /* counts the times that the solver has let go of its preparation */
};

struct job {
    const struct system *system;
    const symfd_scheme *scheme;
    struct settings *settings;
    struct message *message;
};

/* The clock, and a bound on |u| from its initial values and what the data have added. */
struct state {
    double time, scale;
};

/* A job, prepared for steps of one length: by a scheme's stages, or by the exact solution. */
struct stepper {
    struct job job;
    double dt, cost; /* of a step */
    symfd_status (*step)(struct stepper *stepper, double *u, struct state *state);
    void (*release)(struct stepper *stepper);
};

/* Whether the velocity varies over a grid of several axes. */
static inline bool has_flow_field(const struct system *system)
{
    const struct field *const v = system->problem->velocity;
    return system->grid.axes > 1 && (v[0].values || v[1].values || v[2].values);
}

/* passes.c. This makes no check of stability. A failure leaves the stepper NULL. */
symfd_status symfd_stages_alloc(struct stepper **stepper, const struct job *job, double dt);

/* stepper.c. Stepping holds the walls, and moves the state on. A run takes the steps from *done on,
   tells the monitor, and watches for a blow-up. */
void symfd_stepper_free(struct stepper *stepper);
symfd_status symfd_stepper_step(struct stepper *stepper, double *u, size_t count,
                                struct state *state);
symfd_status symfd_stepper_run(struct stepper *stepper, double *u, size_t *done, size_t steps,
                               struct state *state, double expected);

/* A callback may change the solver, whose count of changes was `changes` before. After a failure
   here the job's system and scheme may be gone. */
symfd_status symfd_after_callback(struct job job, const char *name, int stop, size_t changes);
symfd_status symfd_tell_monitor(struct job job, size_t done, size_t steps, double expected);

/* refusals.c */
symfd_status symfd_check_geometry(const struct job *job);
symfd_status symfd_check_scheme(const struct job *job);
symfd_status symfd_check_direction(const struct job *job, double dt);
symfd_status symfd_too_much_work(const struct job *job, double work); /* of the exact solution */
symfd_status symfd_round_off_holds(const struct job *job, const char *what, double level);

/* stability.c. The first tells whether steps are stable; the second adds a step that would be. */
symfd_status symfd_stability_judge(const struct job *job, double dt, double steps);
symfd_status symfd_stability_require(const struct job *job, double dt, size_t steps);

/* growth.c */
symfd_status symfd_growth_of_steps(const struct job *job, double dt, double steps);
symfd_status symfd_growth_of_system(const struct job *job, double time);

/* blow-up.c */
symfd_status symfd_check_blow_up(const struct job *job, const double *u, double scale, double dt,
                                 double steps);

/* accuracy.c */
double symfd_accuracy_guess(const struct job *job, const double *u, double time, double steps);

#endif
