/* The exact solution of a system, e^{tA}u with its data: to a tolerance, or in steps. */
#ifndef SYMFD_EXACT_H
#define SYMFD_EXACT_H

#include "step/job.h"

/* A run of `time` from u at the clock's `start`. The tolerance is a share of max |u|, as
   symfd_solver_solve defines that; or of `scale`, if that is more. The run may be asked for u at
   some earlier `times` too. */
struct goal {
    const double *u;
    double start, time, tolerance, scale;
    size_t stops;
    const double *times;
};

/* A result, and its error as a share of `scale`. */
struct answer {
    double *u;
    double error, scale;
    symfd_engine engine;
    bool undersampled; /* the data may have pulses that were not seen */
};

/* What is known of one run, and the engines' memory. It copies the job. */
struct exact;
symfd_status symfd_exact_alloc(struct exact **exact, const struct job *job, double time);
void symfd_exact_free(struct exact *exact);

/* The second follows a success of the first, and shows the observer u at the goal's times. It adds
   what it learns of the error to the answer. */
symfd_status symfd_exact_solve(struct exact *exact, struct goal goal, struct answer *answer);
symfd_status symfd_exact_record(struct exact *exact, struct goal goal, struct answer *answer,
                                symfd_observer *observer, void *context);

/* For so many steps of dt. A step leaves u as it was if it fails. A failure here leaves the stepper
   NULL. */
symfd_status symfd_exact_stepper_alloc(struct stepper **stepper, const struct job *job, double dt,
                                       size_t steps);

/* The state that u tends to, with its walls held and constant data. The answer's scale starts at 0. */
symfd_status symfd_steady_solve(const struct job *job, const double *u, struct answer *answer);

/* The time after which nothing more happens; or infinity, if no bound shows that. */
double symfd_settling_time(const struct system *system);

#endif
