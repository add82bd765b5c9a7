/* Holds the options against each other, and fills in what follows from them. */
#include "command/keys.h"
#include "command/report.h"

#include <math.h>
#include <strings.h>

size_t steps_for(double time, double dt)
{
    const double ratio = time / dt, nearest = round(ratio);
    if (ratio > MAX_STEPS)
        die(MISUSED, "--dt %g makes %.3g steps, past the limit of %g", dt, ratio, MAX_STEPS);
    return (size_t)fmax(1, fabs(ratio - nearest) <= 1e-9 * ratio ? nearest : ceil(ratio));
}

/* The end of the run is always the last time. */
static void check_times(struct options *o)
{
    for (size_t k = 0; k < o->time_count; k++)
        if (o->times[k] < 0 || o->times[k] > o->time || (k > 0 && o->times[k] <= o->times[k - 1]))
            die(MISUSED, "--times must rise, from 0 up to the --time %s, but %s does not",
                shortest(o->time).text, shortest(o->times[k]).text);
    if (o->time_count == 0 || o->times[o->time_count - 1] < o->time)
        o->times[o->time_count++] = o->time;
}

static void check_rivals(const bool *given, enum key a, enum key b)
{
    if (given[a] && given[b])
        die(MISUSED, "give --%s or --%s, not both", option_name(a), option_name(b));
}

static void check_run(const char *command, const bool *given, struct options *o)
{
    check_rivals(given, INITIAL, PROFILE);
    for (enum key term = 0; FORMULA + term < FILE_OF; term++)
        check_rivals(given, FORMULA + term, FILE_OF + term);
    check_rivals(given, STEPS, DT);
    check_rivals(given, STEPS, TOL);
    check_rivals(given, DT, TOL);
    static const enum key in_time[] = {TIME,  TIMES,   STEPS,    DT,   EVERY,
                                       TRACE, WEIGHTS, SUBSTEPS, RULE, SAMPLE_SPACING};
    for (size_t k = 0; k < sizeof in_time / sizeof *in_time; k++)
        check_rivals(given, STEADY, in_time[k]);
    if (given[STEADY] && given[SCHEME] && strcasecmp(o->scheme, "exact") != 0)
        die(MISUSED, "--steady takes no steps, so it needs no --scheme");
    if (given[STEP_POWER] && !given[STEPS])
        die(MISUSED, "--step-power multiplies the steps: give --steps N too");
    if (!given[INITIAL] && !given[PROFILE])
        die(MISUSED, "%s needs initial values: give --initial FILE or --profile NAME%s", command,
            given[STEADY]
                ? ". A steady state keeps their mass where it is sealed in, and their values at a "
                  "fixed wall with no U; if it has neither, --profile 0 will do"
                : "");
    if (given[PROFILE] && !(given[DOMAIN] && given[POINTS]))
        die(MISUSED, "--profile needs --domain A:B and --points N");
    if (!given[TIME] && !given[STEADY])
        die(MISUSED, "%s needs --time T, the time at which the run ends", command);
    check_times(o);
    if (given[DT])
        o->steps = steps_for(o->time, o->dt);
    if (!(given[SCHEME] || given[WEIGHTS] || given[SUBSTEPS] || given[RULE] || given[STEPS] ||
          given[DT] || given[EVERY]))
        o->scheme = "exact";
}

static bool names_own(const char *scheme)
{
    while (*scheme && strncasecmp(scheme, "own", 3) != 0)
        scheme++;
    return *scheme;
}

/* A rule is there to be used: by default, or by one of the schemes that are named. */
static void check_rule(const bool *given, struct options *o)
{
    if (given[BACKWARD_RULE] && !given[RULE])
        die(MISUSED, "--backward-rule needs --rule, for the forward sweep");
    if (!given[RULE])
        return;
    o->scheme = given[SCHEME] ? o->scheme : "own";
    bool used = names_own(o->scheme);
    for (size_t i = 0; i < o->compared_schemes; i++)
        used = used || names_own(o->schemes[i]);
    if (!used)
        die(MISUSED, "--rule defines the scheme own, but --scheme does not name it");
}

void settle_options(enum command command, const char *name, const bool *given,
                    struct options *options)
{
    check_rivals(given, WEIGHTS, SUBSTEPS);
    check_rule(given, options);
    options->step_given = given[R] || given[ETA];
    if (command & RUNS)
        check_run(name, given, options);
}
