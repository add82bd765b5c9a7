/* Usage: bench SYMFD DATA [WORD...]. Prints the tables of doc/performance.md, or only the named
   parts of them. A wrong answer ends the run.

   family targets precision terms steps memory   the sections; precision writes its curves to DATA
   line layers plate disc cube concrete          only these rows of the family
   constant flow sine source weather             only these columns of it
   alone                                         the family without CVODE, timed once
   search                                        try every variant of CVODE, and log each run */
#include "bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const char *const known[] = {"family", "targets",  "precision", "terms", "steps",
                                    "memory", "line",     "layers",    "plate", "disc",
                                    "cube",   "concrete", "constant",  "flow",  "sine",
                                    "source", "weather",  "alone",     "search"};
static bool given[COUNT(known)];
static size_t parts; /* the words given, other than "alone" and "search" */

static size_t index_of(const char *word)
{
    for (size_t k = 0; k < COUNT(known); k++)
        if (strcmp(word, known[k]) == 0)
            return k;
    give_up(word, "no such word; the top of verify/bench/bench.c lists them");
}

bool asked(const char *word)
{
    return given[index_of(word)];
}

bool wanted(const char *section)
{
    return asked(section) || (parts == 0 && (!asked("alone") || strcmp(section, "family") == 0));
}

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
    return (values[(n - 1) / 2] + values[n / 2]) / 2;
}

double largest_difference(size_t n, const double *a, const double *b)
{
    double most = 0;
    for (size_t j = 0; j < n && !isnan(most); j++)
        if (!(fabs(a[j] - b[j]) <= most))
            most = fabs(a[j] - b[j]);
    return most;
}

void table(const char *cases, const char *ours, const char *theirs, enum ratio ratio)
{
    printf("\n| %s | %s | %s | %s |\n|---|---|---|---|\n", cases, ours, theirs,
           ratio == SPEED ? "times as fast" : "times as much");
}

int decimals(double x)
{
    return (int)fmax(0, 2 - floor(log10(x)));
}

void report(const char *what, double ours, double theirs, const char *unit, enum ratio ratio)
{
    const double times = ratio == SPEED ? theirs / ours : ours / theirs;
    printf("| %s | %.*f %s | %.*f %s | %.*f |\n", what, decimals(ours), ours, unit,
           decimals(theirs), theirs, unit, decimals(times), times);
    fflush(stdout);
}

int main(int argc, char **argv)
{
    if (argc < 3)
        give_up("usage", "bench SYMFD DATA [WORD...]");
    for (int i = 3; i < argc; i++) {
        given[index_of(argv[i])] = true;
        parts += strcmp(argv[i], "alone") != 0 && strcmp(argv[i], "search") != 0;
    }

    /* This comes first, since a child inherits the high-water mark of its parent's memory. */
    const struct footprint footprint =
        wanted("memory") ? measure_memory(argv[1]) : (struct footprint){0};
    time_family(); /* which picks its own cases */
    if (wanted("targets"))
        time_targets(argv[1]);
    if (wanted("precision"))
        time_to_accuracy(argv[2]);
    if (wanted("terms"))
        time_terms();
    if (wanted("steps"))
        time_steps();
    if (wanted("memory"))
        report_memory(footprint);
    return fflush(stdout) != 0;
}
