/* The parts that the benchmark adds to SUNDIALS, of version 6 or 7. */
#ifndef SYMFD_BENCH_SUNDIALS_H
#define SYMFD_BENCH_SUNDIALS_H

#include "bench/problem.h"

#include <cvode/cvode.h>
#include <nvector/nvector_serial.h>

#if SUNDIALS_VERSION_MAJOR < 7
#define SUN_COMM_NULL NULL
#endif

void use_native_loops(N_Vector vector); /* vector.c */

/* tridiagonal.c, for a line. */
SUNLinearSolver tridiagonal_solver(const struct rate *a, void *cvode, SUNContext context);

#endif
