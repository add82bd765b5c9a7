/* Usage: bench SYMFD DATA. Prints the tables of doc/performance.md, and writes the work-precision
   curves to DATA. A wrong answer ends it; a missed target is only marked. */
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

void give_up(const char *what, const char *why)
{
    fprintf(stderr, "bench: %s: %s\n", what, why);
    exit(EXIT_FAILURE);
}

double *array(size_t n)
{
    double *const memory = aligned_alloc(64, (n + 7) / 8 * 64);
    if (!memory)
        give_up("an array", "out of memory");
    return memory;
}

double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int compare(const void *a, const void *b)
{
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

double median(size_t n, double *values)
{
    qsort(values, n, sizeof *values, compare);
    return values[n / 2];
}

double largest_difference(size_t n, const double *a, const double *b)
{
    double most = 0;
    for (size_t j = 0; j < n && !isnan(most); j++)
        if (!(fabs(a[j] - b[j]) <= most))
            most = fabs(a[j] - b[j]);
    return most;
}

void report(const char *what, double ours, double theirs, const char *unit, double ratio,
            const char *sense, double target)
{
    const bool met = *sense == '>' ? ratio >= target : ratio <= target;
    printf("| %s | %.3g %s | %.4g %s | %.3g | %s %g | %s |\n", what, ours, unit, theirs, unit,
           ratio, sense, target, met ? "met" : "MISSED");
    fflush(stdout);
}

struct cost {
    double megabytes, seconds;
};

/* Runs `symfd solve`, with arguments that are ours alone. A child's own children are the only ones
   in its accounts, so a child does the measuring. */
static struct cost run_command(const char *symfd, const char *arguments)
{
    char script[256];
    snprintf(script, sizeof script, "exec \"$0\" solve --quiet --diffusivity 1 --steps 4 %s",
             arguments);
    int channel[2], status = 0;
    struct rusage usage = {0};
    const double start = seconds();
    if (pipe(channel) != 0)
        give_up(symfd, "cannot make a pipe");
    if (fork() == 0) {
        if (fork() == 0) {
            execl("/bin/sh", "sh", "-c", script, symfd, (char *)NULL);
            _exit(EXIT_FAILURE);
        }
        _exit(wait(&status) < 0 || status != 0 || getrusage(RUSAGE_CHILDREN, &usage) != 0 ||
              write(channel[1], &usage, sizeof usage) < 0);
    }
    if (wait(&status) < 0 || status != 0 || read(channel[0], &usage, sizeof usage) < 0)
        give_up(symfd, "the command failed");
    close(channel[0]);
    close(channel[1]);
    return (struct cost){(double)usage.ru_maxrss * 1024 / 1e6, seconds() - start};
}

struct costs {
    struct cost npy, text, small_text;
};

/* This comes first, since a child inherits the high-water mark of its parent's memory. */
static struct costs measure_command(const char *symfd)
{
    struct costs c;
    run_command(symfd,
                "--profile sine --domain 0:1 --points 1.6e7 --time 1e-14 --output bench.npy");
    c.npy = run_command(symfd, "--initial bench.npy --domain 0:1 --time 1e-14 --output bench.npy");
    run_command(
        symfd, "--profile gaussian:center=0 --domain 0:1 --points 1e6 --time 0 --output bench.txt");
    c.small_text = run_command(symfd, "--initial bench.txt --time 0 --output bench.npy");
    run_command(
        symfd, "--profile gaussian:center=0 --domain 0:1 --points 1e7 --time 0 --output bench.txt");
    c.text = run_command(symfd, "--initial bench.txt --time 0 --output bench.npy");
    remove("bench.npy");
    remove("bench.txt");
    return c;
}

int main(int argc, char **argv)
{
    if (argc != 3)
        give_up("usage", "bench SYMFD DATA");
    const struct costs c = measure_command(argv[1]);
    time_steps();
    time_to_accuracy(argv[2]);
    report("peak memory, 1.6e7 points, .npy in and out, against the array", c.npy.megabytes, 128,
           "MB", c.npy.megabytes / 128, "<=", 1.2);
    report("peak memory, reading 1e7 rows of x and u, against u", c.text.megabytes, 80, "MB",
           c.text.megabytes / 80, "<=", 3);
    report("time to read 1e7 rows, against 1e6", c.text.seconds, c.small_text.seconds, "s",
           c.text.seconds / c.small_text.seconds, "<=", 12);
    return fflush(stdout) != 0;
}
