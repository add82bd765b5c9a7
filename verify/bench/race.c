/* The time to meet the goal, set-up included. The reference is symfd's answer to a far smaller
   error, and the peers check it in turn, since they must reach it. */
#include "bench/problem.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define TIGHTEST 1e-12 /* of CVODE's tolerances */
#define WILD 1e-2      /* an error that no tolerance here explains */

struct trial open_trial(enum shape shape, enum data data, size_t side)
{
    struct trial t = {pose(shape, data, side)};
    t.reference = reference_of(&t.problem);
    t.u = array(t.problem.n);
    return t;
}

void close_trial(struct trial *t)
{
    free(t->reference);
    free(t->u);
    discard(&t->problem);
}

/* Runs a method once, and notes its time. Returns its error, or NaN if it did not finish. */
static double attempt(struct trial *t, struct method *m, double patience)
{
    const double start = seconds();
    bool finished = true;
    if (m->solver == SYMFD)
        solve_by_symfd(&t->problem, m->threads, t->u);
    else if (m->solver == SINES)
        solve_by_sines(&t->problem, t->u);
    else
        finished = solve_by_cvode(&t->problem, m->variant, m->tolerance, patience, t->u);
    m->seconds = seconds() - start;
    return finished ? error_of(&t->problem, t->u, t->reference) : NAN;
}

double checked_time(struct trial *t, struct method m)
{
    static const char *const names[] = {"exact", "FFTW", "CVODE"};
    if (!(attempt(t, &m, INFINITY) <= GOAL))
        give_up(names[m.solver], "the answer is wrong");
    return m.seconds;
}

/* Sets each rival's time to its median. They take turns, so that a busy moment falls on both. A
   peer whose known time is past the budget does not run again. */
void race(struct trial *t, struct method *ours, struct method *theirs)
{
    enum { MOST = 7 };
    double our_times[MOST + 1], their_times[MOST];
    size_t turns = 0;
    our_times[0] = checked_time(t, *ours);
    for (const double start = seconds(); turns < MOST && seconds() - start < BUDGET; turns++) {
        their_times[turns] = theirs->seconds > BUDGET ? theirs->seconds : checked_time(t, *theirs);
        our_times[turns + 1] = checked_time(t, *ours);
    }
    ours->seconds = median(turns + 1, our_times);
    theirs->seconds = median(turns, their_times);
}

/* Doubles the tolerance while it meets the goal, or halves it until it does. Returns the loosest
   run that met it, or `best` if that is quicker. A run ends once it is slower than `best`. */
static struct method improve(struct trial *t, struct method m, struct method best)
{
    struct method loosest = best;
    for (bool met = false, missed = false; !(met && missed);) {
        const double error = attempt(t, &m, best.seconds);
        if (asked("search"))
            fprintf(stderr, "%s, tolerance %g: error %.2g in %.3g s\n", variant_names[m.variant],
                    m.tolerance, error, m.seconds);
        if (isnan(error))
            break;
        if (error > WILD || m.tolerance < TIGHTEST)
            give_up("CVODE", "its answer is not symfd's");
        if (error <= GOAL) {
            met = true;
            loosest = m;
            m.tolerance *= 2;
        } else {
            missed = true;
            m.tolerance /= 2;
        }
    }
    return loosest.seconds < best.seconds ? loosest : best;
}

/* Only "search" tries the `others`, which end with NO_VARIANT. They start at twice the leader's
   tolerance, in case they are the more accurate. */
struct method best_cvode(struct trial *t, enum variant variant, double guess,
                         const enum variant *others)
{
    struct method best = {CVODE, .seconds = INFINITY};
    best = improve(t, (struct method){CVODE, variant, guess}, best);
    if (isinf(best.seconds))
        give_up(variant_names[variant], "CVODE failed");
    for (; asked("search") && *others != NO_VARIANT; others++)
        if (*others != variant)
            best = improve(t, (struct method){CVODE, *others, 2 * best.tolerance}, best);
    return best;
}
