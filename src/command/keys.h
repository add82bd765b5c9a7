/* A key for each option: what the parser shares with the checks that follow it. */
#ifndef SYMFD_KEYS_H
#define SYMFD_KEYS_H

#include "command/options.h"

/* clang-format off */
enum key {
    SCHEME, WEIGHTS, SUBSTEPS, RULE, BACKWARD_RULE,
    INITIAL, COLUMNS, PROFILE, DOMAIN, POINTS, SPACING, GEOMETRY, BOUNDARY, TABLE, DATE_FORMAT,
    FORMULA, FILE_OF = FORMULA + VELOCITY + 1, /* each is followed by the rest of the terms */
    TIME = FILE_OF + VELOCITY + 1, STEPS, DT, TOL, WORK_LIMIT, OUTPUT, EVERY, TIMES, TRACE, PROBE, PLOT,
    KERNEL, R, ETA, SAMPLES, SAMPLE_SPACING, SAMPLE,
    LEVELS, SOLUTION, STEP_POWER,
    UPWIND, ALLOW_UNSTABLE, DECIMAL_COMMA, NO_GRID_CHECK, /* from here on they take no value */
    STEADY, FLUXES, QUIET, HELP, SHOW_VERSION,
    KEYS
};
/* clang-format on */

const char *option_name(enum key key); /* options.c */

/* settle.c. `given` has an entry for each key. */
void settle_options(enum command command, const char *name, const bool *given,
                    struct options *options);

#endif
