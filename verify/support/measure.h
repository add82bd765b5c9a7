/* What the library does, seen through its public header alone. A refusal ends the test. */
#ifndef SYMFD_MEASURE_H
#define SYMFD_MEASURE_H

#include "support/problem.h"
#include "support/tap.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Runs `claims` on the plain kernel and then on the default one, and marks each line with which.
   Outside such a call the kernel is the plain one. */
void on_both_kernels(void (*claims)(void));

/* The caller frees these. A solver comes prepared for one step of the problem, stable or not. That
   step is dt = 1, or -1 if r is negative, and the first axis has dx = 1. */
symfd_scheme *scheme_named(const char *name);
symfd_solver *solver_with(const symfd_scheme *scheme, struct problem p);
symfd_solver *solver_for(const char *name, struct problem p);

/* Takes steps in place. */
void advance(const char *name, struct problem p, size_t steps, double *u);

/* One step of each unit vector. */
matrix measured_step(const char *name, struct problem p);
matrix measured_step_of(const symfd_scheme *scheme, struct problem p);

/* Fills u with numbers between `low` and `high` that depend on `seed` alone. */
void noise(unsigned long seed, double low, double high, size_t n, double *u);

#endif
