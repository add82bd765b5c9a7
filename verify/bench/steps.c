/* The cost of one step, in nanoseconds for each point and axis. */
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SAMPLES = 9, MAX_RIVALS = 8, SHORT_RUN = 20 };
enum data { SMOOTH, SPIKE };

static void fill(enum data data, size_t n, double *u)
{
    for (size_t j = 0; j < n; j++) /* three waves, near enough, and no call to sin to wait for */
        u[j] = data == SPIKE ? j == n / 2 : 2 + fabs((double)(j * 6 % (2 * n)) / (double)n - 1);
}

/* Against the reference method, which `make check` holds to the paper: a scheme against its plain
   self, and a peer against the plain scheme that it is. FFTW's exact step is t16 in short steps. */
static void check(struct stepper *s, double *u)
{
    struct setting plain = s->setting;
    const bool exact = strcmp(plain.method, "fftw") == 0;
    const size_t steps = exact ? 5 : 1;
    plain.kernel = exact ? SYMFD_KERNEL_AUTO : SYMFD_KERNEL_PLAIN;
    if (!s->solver) {
        plain.method = exact                                     ? "t16"
                       : strcmp(plain.method, "simd-euler") == 0 ? "euler"
                       : strcmp(plain.method, "lapack-x1") == 0  ? "x1"
                                                                 : "cn";
        plain.boundary = plain.boundary == SYMFD_PERIODIC ? SYMFD_SEAMLESS : plain.boundary;
        plain.r = strcmp(s->setting.method, "two-passes") == 0 ? 0 : plain.r / (double)steps;
    }
    struct stepper reference = set_up(plain, steps);
    double *const expected = array(s->n);
    fill(SMOOTH, s->n, expected);
    fill(SMOOTH, s->n, u);
    if (!s->step || !reference.step)
        give_up(s->setting.method, "the step was refused");
    reference.step(&reference, expected, steps);
    s->step(s, u, 1);
    if (!(largest_difference(s->n, u, expected) < 1e-11)) /* a step moves u by 1e-6 or more */
        give_up(s->setting.method, "the answer is wrong");
    tear_down(&reference);
    free(expected);
}

/* The rivals take turns, so that a busy moment falls on them all. Given `data`, every sample is a
   short run from a fresh start. */
static void race(size_t count, const struct setting *settings, const enum data *data, double *ns)
{
    struct stepper s[MAX_RIVALS];
    size_t steps[MAX_RIVALS];
    double *u[MAX_RIVALS], samples[MAX_RIVALS][SAMPLES];
    for (size_t i = 0; i < count; i++) {
        s[i] = set_up(settings[i], 1);
        u[i] = array(s[i].n);
        check(&s[i], u[i]);
        const double start = seconds();
        s[i].step(&s[i], u[i], 1);
        steps[i] = data ? SHORT_RUN : 2 + (size_t)(0.01 / (seconds() - start));
    }
    for (size_t k = 0; k < SAMPLES; k++)
        for (size_t i = 0; i < count; i++) {
            if (data)
                fill(data[i], s[i].n, u[i]);
            else
                s[i].step(&s[i], u[i], 1); /* into the cache */
            const double start = seconds();
            s[i].step(&s[i], u[i], steps[i]);
            samples[i][k] =
                1e9 * (seconds() - start) / (double)(steps[i] * s[i].n * settings[i].axes);
        }
    for (size_t i = 0; i < count; i++) {
        ns[i] = median(SAMPLES, samples[i]);
        tear_down(&s[i]);
        free(u[i]);
    }
}

static struct setting line(const char *method, size_t n, double r, double eta)
{
    return (struct setting){.method = method, .axes = 1, .side = n, .r = r, .eta = eta};
}

static bool runs_here(symfd_kernel kernel)
{
    struct stepper probe = set_up((struct setting){"d2s", 1, 8, .kernel = kernel}, 1);
    tear_down(&probe);
    return probe.step;
}

static const size_t sizes[] = {1000, 10000, 100000, 1000000};

static void overview(void)
{
    static const size_t powers[] = {1 << 10, 1 << 20, 1 << 24};
    puts(
        "\nIn nanoseconds a point:\n\n"
        "| points | d2s | d2s, portable | d2s, plain | LAPACK | GSL | Euler | FFTW | two passes |\n"
        "|---|---|---|---|---|---|---|---|---|");
    for (size_t k = 0; k < COUNT(powers); k++) {
        const size_t n = powers[k];
        struct setting s[] = {line("d2s", n, 5, 0),  line("d2s", n, 5, 0),
                              line("d2s", n, 5, 0),  line("lapack", n, 5, 0),
                              line("gsl", n, 5, 0),  line("simd-euler", n, 0.4, 0),
                              line("fftw", n, 5, 0), line("two-passes", n, 0, 0)};
        s[1].kernel = SYMFD_KERNEL_PORTABLE;
        s[2].kernel = SYMFD_KERNEL_PLAIN;
        double ns[COUNT(s)];
        race(COUNT(s), s, NULL, ns);
        printf("| %zu |", n);
        for (size_t i = 0; i < COUNT(s); i++)
            printf(" %.2f |", ns[i]);
        putchar('\n');
    }
}

/* Reports the worst of the four sizes. */
static void against_lapack(const char *what, struct setting ours)
{
    double worst[2] = {1, INFINITY};
    size_t where = 0;
    for (size_t k = 0; k < COUNT(sizes); k++) {
        struct setting s[] = {ours, ours};
        s[0].side = s[1].side = sizes[k];
        s[1].method = strcmp(ours.method, "x1") == 0 ? "lapack-x1" : "lapack";
        double ns[2];
        race(2, s, NULL, ns);
        if (ns[1] / ns[0] < worst[1] / worst[0]) {
            memcpy(worst, ns, sizeof ns);
            where = sizes[k];
        }
    }
    char title[128];
    snprintf(title, sizeof title, "%s (worst at %zu)", what, where);
    report(title, worst[0], worst[1], "ns", SPEED);
}

static void sweeps_against_lapack(symfd_kernel kernel, const char *name)
{
    struct setting s[] = {line("d2s", 0, 5, 0), line("a2c", 0, 0, 0.7), line("ad2c", 0, 5, 0.7),
                          line("d2s", 0, 5, 0), line("d2s", 0, 5, 0)};
    s[3].boundary = SYMFD_SEAMLESS;
    s[4].boundary = SYMFD_CLOSED;
    for (size_t i = 0; runs_here(kernel) && i < COUNT(s); i++) {
        char what[64];
        snprintf(what, sizeof what, "%s%s, %s", s[i].method,
                 i == 3   ? " seamless"
                 : i == 4 ? " closed"
                          : "",
                 name);
        s[i].kernel = kernel;
        against_lapack(what, s[i]);
    }
}

static void duel(const char *what, struct setting ours, struct setting theirs,
                 const enum data *data, enum ratio ratio)
{
    double ns[2];
    race(2, (struct setting[]){ours, theirs}, data, ns);
    report(what, ns[0], ns[1], "ns", ratio);
}

static void implicit_against_lapack(void)
{
    against_lapack("cn on a ring", line("cn", 0, 5, 0));
    against_lapack("cn between fixed walls",
                   (struct setting){"cn", 1, 0, 5, .boundary = SYMFD_FIXED});
    against_lapack("cn between closed walls",
                   (struct setting){"cn", 1, 0, 5, .boundary = SYMFD_CLOSED});
    against_lapack("x1 between fixed walls",
                   (struct setting){"x1", 1, 0, 5, .boundary = SYMFD_FIXED});
    against_lapack("x1 between closed walls",
                   (struct setting){"x1", 1, 0, 5, .boundary = SYMFD_CLOSED});
}

static void field_against_lapack(void)
{
    const size_t most = sizes[COUNT(sizes) - 1];
    double *const field = array(most);
    for (size_t j = 0; j < most; j++)
        field[j] = 1 + 0.5 * sin(0.1 * (double)j);
    against_lapack("d2s with variable D", (struct setting){"d2s", 1, 0, 5, .field = field});
    free(field);
}

static void against_one_axis(const char *name, size_t axes, size_t side, size_t n)
{
    static const symfd_boundary kinds[] = {SYMFD_PERIODIC, SYMFD_SEAMLESS, SYMFD_CLOSED};
    static const char *const names[] = {"periodic", "seamless", "closed"};
    for (size_t k = 0; k < COUNT(kinds); k++) {
        char what[96];
        snprintf(what, sizeof what, "%s %s against one axis", name, names[k]);
        duel(what, (struct setting){"d2s", axes, side, 5, .boundary = kinds[k]},
             (struct setting){"d2s", 1, n, 5, .boundary = kinds[k]}, NULL, COST);
    }
}

static void against_one_core(const char *what, size_t axes, size_t side)
{
    duel(what, (struct setting){"d2s", axes, side, 5, .threads = 2},
         (struct setting){"d2s", axes, side, 5, .threads = 1}, NULL, SPEED);
}

void time_steps(void)
{
    puts("\n## The cost of a step");
    overview();

    table("for each point", "symfd", "LAPACK", SPEED);
    sweeps_against_lapack(SYMFD_KERNEL_AVX512, "AVX-512");
    sweeps_against_lapack(SYMFD_KERNEL_AVX2, "AVX2");
    field_against_lapack();
    implicit_against_lapack();

    table("for each point and axis", "measured", "against", COST);
    duel("ad2c on 1.6e7 points against two passes", line("ad2c", 16000000, 5, 0.7),
         line("two-passes", 16000000, 0, 0), NULL, COST);
    duel("a spike against smooth data", line("d2s", 100000, 5, 0), line("d2s", 100000, 5, 0),
         (enum data[]){SPIKE, SMOOTH}, COST);
    against_one_axis("1024^2", 2, 1024, 1 << 20);
    against_one_axis("128^3", 3, 128, 1 << 21);

    table("for each point and axis", "two cores", "one core", SPEED);
    against_one_core("1024^2 periodic", 2, 1024);
    against_one_core("128^3 periodic", 3, 128);
}
