/**
# Random problems

`symfd_solver_solve` promises an error below the tolerance times a scale, or else a refusal. We hold
it to that on seeded random problems (`random-families.c`), against
answers that owe nothing to the library (`random-reference.c`). Each problem is solved by the engine
that the library chooses, and by each engine in turn; half of them again with intermediate times.

    random.test [COUNT [FIRST [FAMILY]]]

A case's number is its seed. With a COUNT of 1, the case and all its runs are printed.
*/
#include "exact/random.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "exact/force.h"

/* The ways to solve are numbered as symfd_engine is. */
enum { CHOSEN, SERIES, KRYLOV, WAYS, MOST_DIGITS = 12 };
static const char *const way_name[] = {"as chosen", "forced to the series", "forced to Krylov"};

static struct tally {
    size_t cases, chosen[WAYS], forced[WAYS], refused, ordinary_refused, failed;
    double over_tolerance, over_estimate;
} by_family[FAMILIES], by_digits[MOST_DIGITS + 1], total;

/** ## A run */
struct run {
    size_t way, engine, n;
    bool through; /* with the intermediate times */
    bool unstable;
    symfd_status status;
    double *u, error, estimate;
    char message[256];
};

static void factors(const void *context, double time, long double *factor)
{
    const struct trial *const t = context;
    signal_factors(t->signal, (long double)time - t->clock, factor);
}

static int observe(void *context, size_t index, const double *u, size_t steps)
{
    const struct run *const r = context;
    (void)steps;
    memcpy(r->u + index * r->n, u, r->n * sizeof *u);
    return 0;
}

/**
The library has a tenth of its usual limit on work. A forced engine has less, so that it soon gives
up where it is hopeless. An output that is never given stays NaN. Central differences that are
unstable in themselves are refused unless we insist, so then we do.
*/
static void solve_case(const struct trial *t, const double *expected, struct run *r)
{
    struct posing posing = {&t->model, factors, t, t->products};
    symfd_solver *const solver = pose(&posing);
    const size_t n = r->n, count = t->outputs * n, first = r->through ? 0 : count - n;
    double *const u = r->u + count;
    for (size_t i = 0; i < count; i++)
        r->u[i] = NAN;
    memcpy(u, t->start, n * sizeof *u);
    must(symfd_solver_set_scheme_name(solver, "exact"));
    must(symfd_solver_set_allow_unstable(solver, r->unstable));
    must(symfd_solver_set_time(solver, t->clock));
    must(symfd_solver_set_sample_spacing(solver, t->sample_spacing));
    must(symfd_solver_set_work_limit(solver, r->way ? fmin(1e6 * (double)n, 1e9) : 1e10));
    force_engine(solver, (symfd_engine)r->way);
    r->status = r->through
                    ? symfd_solver_solve_through(solver, u, t->outputs, t->times, t->tolerance,
                                                 observe, r, &r->estimate)
                    : symfd_solver_solve(solver, u, t->time, t->tolerance, NULL, &r->estimate);
    r->engine = symfd_solver_engine(solver);
    memcpy(u - n, u, n * sizeof *u);
    r->error = vector_distance(count - first, r->u + first, expected + first);
    snprintf(r->message, sizeof r->message, "%s", symfd_solver_message(solver));
    symfd_solver_free(solver);
}

/** ## What is printed of a case */
static void print_values(const char *name, struct coefficient f, size_t count)
{
    double low = value_at(f, 0), high = low;
    for (size_t i = 0; i < count; i++) {
        low = fmin(low, value_at(f, i));
        high = fmax(high, value_at(f, i));
    }
    if (is_present(f))
        printf(f.values ? " %s %.3g..%.3g" : " %s %.6g", name, low, high);
}

static void print_datum(const struct coefficient *part, size_t count)
{
    const char *const names[] = {"steady", "first signal", "second signal"};
    for (size_t p = 0; p < PARTS; p++)
        print_values(names[p], part[p], count);
}

static void print_case(const struct trial *t)
{
    const char *const walls[] = {"periodic", "seamless", "fixed", "closed",
                                 "outflow",  "flux",     "robin"},
                      *const shapes[] = {"cartesian", "cylinder", "sphere"},
                      *const signals[] = {"none", "sine", "ramp", "switch", "gaussian"};
    const struct model *const m = &t->model;
    const size_t n = model_size(m);
    printf("# case %zu, %s: time %.6g from %g, tolerance %g, %zu outputs, sample spacing %g%s\n",
           t->number, family_name(t->number), t->time, t->clock, t->tolerance, t->outputs,
           t->sample_spacing, t->products ? ", products" : "");
    printf("#   %s, radius %g%s:", shapes[m->geometry], m->radius, m->upwind ? ", upwind" : "");
    print_values("u", (struct coefficient){0, t->start}, n);
    print_values("c", m->c, n);
    print_values("D", m->d, n);
    print_values("k", m->k, n);
    printf("; source");
    print_datum(m->s, n);
    for (size_t axis = 0; axis < m->axes; axis++) {
        printf("\n#   %zu points over %.6g", m->points[axis], m->length[axis]);
        print_values("v", m->v[axis], n);
        for (const struct wall *w = m->wall[axis]; w < m->wall[axis] + 2; w++) {
            printf("; %s", walls[w->kind]);
            if (w->kind == SYMFD_ROBIN)
                print_values("H", w->h, n / m->points[axis]);
            print_datum(w->value, n / m->points[axis]);
        }
    }
    for (const struct signal *s = t->signal; s < t->signal + SIGNALS && s->kind; s++)
        printf("\n#   %s at %g, width %g, period %g, degree %d", signals[s->kind], s->at, s->width,
               s->period, s->degree);
    printf("\n");
}

/**
## The verdict

The scale is that of `symfd.h`. The largest value met, and the doubt in the reference, cost more
than the answer did. Both can only excuse an error, so we find them only when there is one to
excuse, or a refusal to judge.
*/
struct truth {
    const struct trial *t;
    double *u, scale, largest, doubt;
    bool refined, printed;
};

static void refine(struct truth *truth)
{
    if (truth->refined)
        return;
    truth->refined = true;
    truth->largest = worse(truth->scale, largest_met(truth->t));
    truth->doubt = doubt_of(truth->t, truth->u);
    if (scale_grows(&truth->t->model))
        truth->scale = truth->largest;
}

/**
A case is *ordinary* if its tolerance is $10^{-6}$ or looser, $u$ stays within 1000 times the scale,
a rounding of long double is magnified no more than some $10^4$ times, and on several axes $r$ is
within the manual's limit for multigrid.
*/
static double largest_r(const struct trial *t)
{
    const struct model *const m = &t->model;
    double most = 0;
    for (size_t axis = 0; axis < m->axes; axis++)
        for (size_t i = 0; i < model_size(m); i++)
            most = fmax(most, value_at(m->d, i) / (is_present(m->c) ? value_at(m->c, i) : 1) *
                                  pow((double)m->points[axis] / m->length[axis], 2));
    return most * t->time;
}

static bool is_ordinary(struct truth *truth)
{
    if (truth->t->tolerance < 1e-6 || (truth->t->model.axes > 1 && largest_r(truth->t) > 1e26))
        return false;
    refine(truth);
    return isfinite(truth->largest) && truth->largest <= 1e3 * truth->scale &&
           truth->doubt <= 1e-14 * truth->scale;
}

/* The error that is beyond doubt, as a share of a bound. */
static double share_of(const struct truth *truth, const struct run *r, double bound)
{
    return r->error <= truth->doubt ? 0 : (r->error - truth->doubt) / (bound * truth->scale);
}

static void print_run(struct truth *truth, const struct run *r, const char *verdict)
{
    if (!truth->printed)
        print_case(truth->t);
    truth->printed = true;
    printf("#   %s, %s%s: ", verdict, way_name[r->way], r->through ? ", with times" : "");
    if (r->status)
        printf("%s\n", r->message);
    else
        printf("%s has the error %.3g, and estimates %.3g (scale %.3g, doubt %.1g)\n",
               r->engine == KRYLOV ? "Krylov" : "the series", r->error / truth->scale, r->estimate,
               truth->scale, truth->doubt / truth->scale);
    fflush(stdout);
}

/** With intermediate times the estimate may pass the tolerance, and is then the bound. */
static void judge(struct truth *truth, const struct run *r, struct tally *tally, bool verbose)
{
    const struct trial *const t = truth->t;
    const char *verdict = NULL;
    if (!r->status) {
        const double bound = r->through ? worse(t->tolerance, r->estimate) : t->tolerance;
        if (verbose || !(share_of(truth, r, fmin(bound, r->estimate)) <= 1))
            refine(truth);
        const double share = share_of(truth, r, bound);
        tally->over_tolerance = worse(tally->over_tolerance, share);
        tally->over_estimate = worse(tally->over_estimate, share_of(truth, r, r->estimate));
        (r->way ? tally->forced : tally->chosen)[r->engine] += !r->through;
        verdict = share <= 1 ? NULL : "WRONG";
        tally->failed |= verdict != NULL;
    } else if (r->way == CHOSEN && r->through) {
        verdict = "REFUSED FOR ITS TIMES";
        tally->failed = 1;
    } else if (r->way == CHOSEN) {
        tally->refused = 1;
        tally->ordinary_refused = is_ordinary(truth);
        tally->failed |= tally->ordinary_refused && t->number < QUICK_CASES;
        verdict = tally->ordinary_refused ? "REFUSED THOUGH ORDINARY" : NULL;
    }
    if (verdict || verbose)
        print_run(truth, r, verdict ? verdict : r->status ? "refused" : "right");
}

static struct tally try_case(const struct trial *t, bool verbose)
{
    const size_t n = model_size(&t->model), count = t->outputs * n;
    double *const room = malloc((2 * count + n) * sizeof *room);
    struct truth truth = {t, room, largest_at_start(t)};
    struct tally tally = {1};
    if (!room)
        bail_out("no memory for case %zu", t->number);
    reference(t, truth.u);
    if (scale_grows(&t->model))
        truth.scale = worse(truth.scale, largest_size(count, truth.u));
    for (size_t way = CHOSEN; way < WAYS; way++) {
        struct run r = {way, .n = n, .u = room + count};
        solve_case(t, truth.u, &r);
        r.unstable = r.status == SYMFD_UNSTABLE;
        if (r.unstable)
            solve_case(t, truth.u, &r);
        judge(&truth, &r, &tally, verbose);
        r.through = !r.status && t->outputs > 1;
        if (r.through) {
            solve_case(t, truth.u, &r);
            judge(&truth, &r, &tally, verbose);
        }
    }
    free(room);
    return tally;
}

/** ## The counts */
static void add(struct tally *sum, const struct tally *one)
{
    sum->cases += one->cases;
    for (size_t engine = SERIES; engine < WAYS; engine++) {
        sum->chosen[engine] += one->chosen[engine];
        sum->forced[engine] += one->forced[engine];
    }
    sum->refused += one->refused;
    sum->ordinary_refused += one->ordinary_refused;
    sum->failed += one->failed;
    sum->over_tolerance = worse(sum->over_tolerance, one->over_tolerance);
    sum->over_estimate = worse(sum->over_estimate, one->over_estimate);
}

static void print_row(const char *name, const struct tally *t)
{
    if (t->cases)
        printf("# %-14s %6zu %7zu %6zu %7zu %8zu %7zu %6zu %6zu %10.2g %9.2g\n", name, t->cases,
               t->chosen[SERIES], t->chosen[KRYLOV], t->refused, t->ordinary_refused,
               t->forced[SERIES], t->forced[KRYLOV], t->failed, t->over_tolerance,
               t->over_estimate);
}

static void print_table(void)
{
    printf("#%21s %14s %16s %14s %27s\n", "", "answered by", "refused", "when forced",
           "worst error over");
    printf("#%21s %14s %16s %14s %27s\n", "cases", "series Krylov", "all ordinary", "series Krylov",
           "failed  tolerance  estimate");
    for (size_t f = 0; f < FAMILIES; f++)
        print_row(family_name(f), &by_family[f]);
    for (int digits = 0; digits <= MOST_DIGITS; digits++) {
        char name[32];
        snprintf(name, sizeof name, "within 1e-%d", digits);
        print_row(name, &by_digits[digits]);
    }
    print_row("all", &total);
}

static size_t number_from(const char *text)
{
    char *end = NULL;
    const size_t number = strtoul(text, &end, 10);
    if (*end || *text < '0' || *text > '9')
        bail_out("usage: random.test [COUNT [FIRST [FAMILY]]]");
    return number;
}

int main(int argc, char **argv)
{
    const size_t count = argc > 1 ? number_from(argv[1]) : QUICK_CASES,
                 first = argc > 2 ? number_from(argv[2]) : 0;
    for (size_t number = first; number < first + count; number++) {
        if (argc > 3 && strcmp(argv[3], family_name(number)) != 0)
            continue;
        const struct trial *const t = draw_trial(number);
        const struct tally tally = try_case(t, count == 1);
        add(&by_family[number % FAMILIES], &tally);
        add(&by_digits[lround(-log10(t->tolerance))], &tally);
        add(&total, &tally);
    }
    if (argc == 1) {
        ok(!try_case(draw_trial(3263), false).failed,
           "(beyond) exact goes on in shorter intervals after multigrid has overflowed");
        ok(!try_case(draw_trial(3209), false).failed,
           "(beyond) exact does not underrate its round-off where a flow piles u up");
        ok(!try_case(draw_trial(4834), false).failed,
           "(beyond) the estimate covers the earlier times, though the engine changes among them");
    }
    forget_trial();
    for (size_t f = 0; f < FAMILIES; f++)
        if (by_family[f].cases)
            ok(!by_family[f].failed,
               "(beyond) exact keeps its promises on %zu random problems of the family %s",
               by_family[f].cases, family_name(f));
    print_table();
    return done_testing();
}
