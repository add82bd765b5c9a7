#include "support/tap.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

static int tests, failures;
static const char *claim_suffix = "";

#ifdef __GNUC__
__attribute__((format(printf, 3, 0)))
#endif
static void
report(bool holds, const char *figures, const char *claim, va_list arguments)
{
    failures += !holds;
    printf("%sok %d - ", holds ? "" : "not ", ++tests);
    vprintf(claim, arguments);
    printf("%s%s\n", claim_suffix, figures);
    fflush(stdout); /* a crash must not leave half a line */
    if (!holds && getenv("SYMFD_FAIL_FAST"))
        exit(EXIT_FAILURE);
}

bool ok(bool holds, const char *claim, ...)
{
    va_list arguments;
    va_start(arguments, claim);
    report(holds, "", claim, arguments);
    va_end(arguments);
    return holds;
}

bool within(double error, double bound, const char *claim, ...)
{
    char figures[64];
    snprintf(figures, sizeof figures, " (error %.2g, bound %.2g)", fabs(error), bound);
    va_list arguments;
    va_start(arguments, claim);
    report(fabs(error) <= bound, figures, claim, arguments);
    va_end(arguments);
    return fabs(error) <= bound;
}

bool at_least(double measured, double least, const char *claim, ...)
{
    char figures[64];
    snprintf(figures, sizeof figures, " (measured %.6g, at least %.6g)", measured, least);
    va_list arguments;
    va_start(arguments, claim);
    report(measured >= least, figures, claim, arguments);
    va_end(arguments);
    return measured >= least;
}

double worse(double a, double b)
{
    return isnan(a) || a > b ? a : b;
}

void tap_suffix(const char *suffix)
{
    claim_suffix = suffix;
}

void bail_out(const char *reason, ...)
{
    va_list arguments;
    va_start(arguments, reason);
    printf("Bail out! ");
    vprintf(reason, arguments);
    printf("\n");
    va_end(arguments);
    exit(EXIT_FAILURE);
}

int done_testing(void)
{
    printf("1..%d\n", tests);
    return failures || !tests ? EXIT_FAILURE : EXIT_SUCCESS;
}
