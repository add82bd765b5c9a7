/* What stands in for muparser.c in a build without that library. */
#include "command/formula/formula.h"
#include "command/report.h"

#include <math.h>

uint64_t open_parser_on(struct formula *f, size_t count, const char *const *names, double *values)
{
    (void)count, (void)names, (void)values;
    die(MISUSED,
        "--%s: '%s' is not a number, and a formula needs muparser, which this build lacks: install "
        "it (libmuparser-dev) and build again, or give a file%s",
        f->option, excerpt(f->text, 0).text, f->hint ? f->hint : "");
}

double run_parser(const struct formula *f)
{
    (void)f;
    return NAN;
}

void close_parser(struct formula *f)
{
    (void)f;
}
