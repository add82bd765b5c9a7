/* Test output in the Test Anything Protocol. With SYMFD_FAIL_FAST set, the first failure exits. */
#ifndef SYMFD_TAP_H
#define SYMFD_TAP_H

#include <stdbool.h>

#ifdef __GNUC__
#define TAP_PRINTF(position) __attribute__((format(printf, position, (position) + 1)))
#else
#define TAP_PRINTF(position)
#endif

/* "ok 7 - CLAIM" */
TAP_PRINTF(2) bool ok(bool holds, const char *claim, ...);

/* "ok 7 - CLAIM (error 4e-16, bound 1e-13)", if |error| <= bound. NaN fails. */
TAP_PRINTF(3) bool within(double error, double bound, const char *claim, ...);

/* "ok 7 - CLAIM (measured 0.3, at least 0.1)", if measured >= least. NaN fails. */
TAP_PRINTF(3) bool at_least(double measured, double least, const char *claim, ...);

/* The larger of two errors, and NaN if either is: fmax would drop it. */
double worse(double a, double b);

/* Text that follows every claim from now on, such as " [plain]". It is not copied. */
void tap_suffix(const char *suffix);

/* Ends a test that cannot go on. */
TAP_PRINTF(1) _Noreturn void bail_out(const char *reason, ...);

/* Prints the plan, and returns the exit status. */
int done_testing(void);

#endif
