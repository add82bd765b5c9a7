/* The time to an answer outside the family: against other peers, on two cores, and through the
   command. */
#include "bench/problem.h"

#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define ANSWER "bench.npy"

static void duel(const char *what, struct trial t, struct method ours, struct method theirs)
{
    race(&t, &ours, &theirs);
    report(what, 1e3 * ours.seconds, 1e3 * theirs.seconds, "ms", SPEED);
    close_trial(&t);
}

/* The family's two worst cells, for a caller who knows that the signal has no short pulses. */
static void with_few_samples(const char *what, enum data data, double guess)
{
    struct trial t = open_trial(LAYERS, data, 1001);
    t.problem.sample_spacing = t.problem.time / 16;
    const struct method cvode =
        best_cvode(&t, TRIDIAGONAL, guess, (enum variant[]){BAND, NO_VARIANT});
    duel(what, t, (struct method){SYMFD, .threads = 1}, cvode);
}

static void against_peers(void)
{
    static const enum variant others[] = {ADAMS, BICGSTAB, GMRES, KLU_AMD, KLU_COLAMD, NO_VARIANT};
    const struct method one = {SYMFD, .threads = 1}, two = {SYMFD, .threads = 2}, sines = {SINES};
    table("to 1e-6 of the largest value", "symfd", "peer", SPEED);
    struct trial blob = open_trial(BLOB, CONSTANT, 256);
    const struct method cvode = best_cvode(&blob, ADAMS_4, 1.6e-8, others);
    char what[160];
    snprintf(what, sizeof what, "256^2 rotating flow, against CVODE (%s, tolerance %.2g)",
             variant_names[cvode.variant], cvode.tolerance);
    duel(what, blob, one, cvode);
    with_few_samples("steel and wool, sine wall, samples 1/16 of the run apart, against CVODE",
                     SINE, 1.6e-6);
    with_few_samples("the same with the source", SOURCE, 2e-7);
    duel("256^2 plate, against FFTW's sine transform", open_trial(PLATE, CONSTANT, 256), one,
         sines);
    duel("1024^2 plate, against FFTW's sine transform", open_trial(PLATE, CONSTANT, 1024), one,
         sines);
    duel("512^2 with a disc, two cores against one", open_trial(DISC, CONSTANT, 512), two, one);
}

/* Both closed forms solve the central differences. This one is the periodic state, a cosh
   of complex wavenumber; the start fades in seconds. */
static double steel(size_t j)
{
    const double omega = 2 * PI / (24 * HOUR), dx = 1e-4;
    const double complex q = 2 * casinh(csqrt(I * omega / 1.2e-5) * dx / 2);
    return cimag(cexp(I * omega * HOURS * HOUR) * ccosh(q * (double)(100 - j)) / ccosh(q * 100));
}

/* The source is an eigenvector of A. */
static double heated_plate(size_t at)
{
    const size_t i = at / 201, j = at % 201;
    const double dx = 1.0 / 200, rate = 2 * pow(2 * sin(PI * dx / 2) / dx, 2);
    return sin(PI * (double)i * dx) * sin(PI * (double)j * dx) *
           (rate * cos(1) + sin(1) - rate * exp(-rate)) / (rate * rate + 1);
}

/* The values of a .npy file are its last bytes. */
static void check_answer(size_t n, double (*closed_form)(size_t), double scale)
{
    double *const u = array(n);
    FILE *const file = fopen(ANSWER, "rb");
    if (!file || fseek(file, -(long)(n * sizeof *u), SEEK_END) || fread(u, sizeof *u, n, file) != n)
        give_up(ANSWER, "cannot read it");
    fclose(file);
    remove(ANSWER);
    for (size_t at = 0; at < n; at++)
        if (!(fabs(u[at] - closed_form(at)) <= GOAL * scale))
            give_up("the command", "the answer is wrong");
    free(u);
}

static void through_the_command(const char *symfd)
{
    enum { REPEATS = 5 };
    static const struct {
        const char *title, *arguments;
        size_t n;
        double (*closed_form)(size_t at);
        double scale; /* the largest |u| in the run */
    } runs[] = {{"1 cm of steel, 101 points, a daily sine at a wall for a year",
                 "--domain 0:0.01 --points 101 --diffusivity 1.2e-5 --time 31536000 "
                 "--boundary 'fixed=sin(2*pi*t/86400):closed'",
                 101, steel, 1},
                {"201^2 with the source sin(pi x) sin(pi y) cos(t), to t = 1",
                 "--domain 0:1,0:1 --points 201,201 --diffusivity 1 --time 1 --boundary fixed "
                 "--source 'sin(pi*x)*sin(pi*y)*cos(t)'",
                 (size_t)201 * 201, heated_plate, 0.049}};
    puts("\n| the command, with --no-grid-check | time |\n|---|---|");
    setenv("OMP_NUM_THREADS", "1", 1);
    for (size_t i = 0; i < COUNT(runs); i++) {
        char arguments[256];
        snprintf(arguments, sizeof arguments, "%s --profile 0 --no-grid-check --output " ANSWER,
                 runs[i].arguments);
        double times[REPEATS];
        size_t k = 0;
        for (const double start = seconds(); k < REPEATS && seconds() - start < BUDGET; k++) {
            times[k] = run_command(symfd, arguments).seconds;
            check_answer(runs[i].n, runs[i].closed_form, runs[i].scale);
        }
        const double ms = 1e3 * median(k, times);
        printf("| %s | %.*f ms |\n", runs[i].title, decimals(ms), ms);
    }
}

void time_targets(const char *symfd)
{
    puts("\n## Time to other answers");
    against_peers();
    through_the_command(symfd);
}
