/* The benchmark: symfd and its peers behind one interface, so that one clock times them all. */
#ifndef SYMFD_BENCH_H
#define SYMFD_BENCH_H

#include "symfd.h"

#include <stdbool.h>

#define PI 3.14159265358979323846
#define COUNT(array) (sizeof(array) / sizeof *(array))

/* `side` points on each axis, with dx = dt = 1. The peers take one axis, on a ring; LAPACK also
   takes walls, for a constant D alone. Its step is Crank-Nicolson, or for lapack-x1 backward
   Euler. */
struct setting {
    const char *method; /* a scheme, or lapack, lapack-x1, gsl, simd-euler, fftw or two-passes */
    size_t axes, side;
    double r, eta;
    const double *field; /* a factor on r at each point, or NULL */
    symfd_boundary boundary;
    symfd_kernel kernel;
    int threads;
    double tolerance; /* if not 0, a step is a call of symfd_solver_solve */
};

struct stepper {
    struct setting setting;
    size_t n;
    void (*step)(struct stepper *self, double *u, size_t steps);
    symfd_solver *solver;
    double *memory;
    void *forth, *back; /* FFTW's plans */
    size_t reach;
};

/* peers.c. A run of `steps` steps that symfd refuses has no `step`. */
struct stepper set_up(struct setting setting, size_t steps);
void tear_down(struct stepper *stepper);

/* relatives.c. These methods take diffusion alone, and `set_up` knows them by name. */
enum { RELATIVES = 4 };
extern const struct relative {
    const char *name;
    void (*run)(struct stepper *self, double *u, size_t steps);
    size_t check_steps;
} relatives[RELATIVES];
bool set_up_relative(struct stepper *stepper);     /* false if the method is not one of them */
void check_order(const struct relative *relative); /* a wrong order ends the run */

/* bench.c */
bool asked(const char *word);     /* it is on the command line */
bool wanted(const char *section); /* it is asked for, or no part is */
double *array(size_t n);
double seconds(void);
double median(size_t n, double *values);
double largest_difference(size_t n, const double *a, const double *b);
_Noreturn void give_up(const char *what, const char *why);
enum ratio { SPEED, COST }; /* theirs over ours, or ours over theirs */
int decimals(double x);     /* for three figures, and no exponent */
void table(const char *cases, const char *ours, const char *theirs, enum ratio ratio);
void report(const char *what, double ours, double theirs, const char *unit, enum ratio ratio);

void time_family(void);                       /* family.c */
void time_targets(const char *symfd);         /* targets.c */
void time_to_accuracy(const char *data_path); /* precision.c */
void time_terms(void);                        /* terms.c */
void time_steps(void);                        /* steps.c */

/* command.c */
struct cost {
    double megabytes, seconds;
};
struct cost run_command(const char *symfd, const char *arguments);

/* memory.c */
struct footprint {
    struct cost npy, text, small_text, stiff;
};
struct footprint measure_memory(const char *symfd);
void report_memory(struct footprint footprint);

#endif
