/* The command line, parsed. A fault in it ends the program with status 2. */
#ifndef SYMFD_OPTIONS_H
#define SYMFD_OPTIONS_H

#include "symfd.h"

#include <stdbool.h>
#include <stdint.h>

#define MAX_STEPS ((double)SIZE_MAX < 1e15 ? (double)SIZE_MAX : 1e15)
enum { MAX_WEIGHTS = 256, MAX_SUBSTEPS = 8, MAX_COMPARED = 64, MAX_TIMES = 10000, MAX_PROBES = 64 };
enum { MAX_LEVELS = 20, MAX_TABLES = 16 };

enum command { SOLVE = 1, GAIN = 2, SCHEMES = 4, COMPARE = 8, ANALYSE = 16, REFINE = 32 };
enum { RUNS = SOLVE | COMPARE | REFINE, STUDIES = GAIN | ANALYSE };

/* The value and the transfer coefficient are formulas, or NULL. */
struct wall_option {
    symfd_boundary kind;
    const char *value, *transfer;
};

/* A term of the equation is a formula, a file or absent. The velocity has one for each axis. */
enum term { DIFFUSIVITY, CAPACITY, DECAY, SOURCE, VELOCITY, TERMS = VELOCITY + SYMFD_MAX_AXES };

struct file_option {
    const char *path, *columns;
};

struct term_option {
    const char *formula;
    struct file_option file;
};

struct table_option {
    const char *name, *date_format;
    struct file_option file;
};

enum sample { AS_NEEDED, AT_POINTS, BY_MEANS };

struct probe {
    size_t axes;
    double x[SYMFD_MAX_AXES];
};

/* A list with one entry has it on every axis. A count of 0 means that the option was not given. */
struct options {
    const char *scheme, *profile, *rule, *backward_rule, *substeps_text;
    size_t substeps[MAX_SUBSTEPS], substep_count;
    struct file_option initial, *last_file;
    const char *output, *trace, *plot, *weights_text, *times_text;
    char *boundary_text;
    size_t domains, point_counts, velocities, velocity_files, boundaries, weight_count;
    double domain[SYMFD_MAX_AXES][2], weights[MAX_WEIGHTS];
    struct term_option term[TERMS];
    char *diffusivity_list; /* a copy of the formula, cut into its entries */
    const char *diffusivity[SYMFD_MAX_AXES];
    size_t diffusivities;
    struct table_option table[MAX_TABLES];
    size_t tables;
    enum sample sample;
    symfd_geometry geometry;
    size_t time_count, probe_count;
    double times[MAX_TIMES + 1]; /* those of --times, and then the end */
    struct probe probe[MAX_PROBES];
    size_t points[SYMFD_MAX_AXES], spacings;
    const char *spacing[SYMFD_MAX_AXES];
    struct wall_option wall[SYMFD_MAX_AXES][2];
    double time, dt, tolerance, work_limit, sample_spacing, r, eta;
    size_t steps, every, samples;
    const char *schemes[MAX_COMPARED + 1]; /* up to a NULL; these four are for `compare` */
    size_t step_counts[MAX_COMPARED], compared_schemes, compared_steps;
    const char *solution; /* these three are for `refine` */
    size_t levels;
    double step_power;
    symfd_kernel kernel;
    bool no_grid_check, steady, fluxes;
    bool upwind, allow_unstable, decimal_comma;
    bool step_given; /* by --r or --eta */
};

/* argv[0] is the name of the command. The options must be zeroed, and keep pointers into argv. */
void parse_options(enum command command, int argc, char **argv, struct options *options);

const char *term_name(enum term term);
bool reads_files(const struct options *options); /* of values on the grid */

/* The fewest equal steps no longer than dt. A dt that misses by rounding still counts. */
size_t steps_for(double time, double dt);

extern const char *const kernel_names[], *const geometry_names[];

/* words.c */

/* Whether the text is a number, or a fraction such as 1/65. */
bool read_number(const char *text, double *x);
int choice(const char *option, const char *text, const char *const *names, const char *list);

/* The first `mark` outside brackets, or NULL. */
const char *find_mark(const char *text, char mark);

/* Ends *text at that mark, moves *text past it or to NULL, and returns the piece. */
char *take(char **text, char mark);

/* numbers.c. A number must be finite, and may be a formula with no variable. */
double parse_number(const char *option, const char *text);
double not_negative(const char *option, const char *text, bool may_be_zero);
size_t whole(const char *option, const char *text, double least, double most);

/* main.c */
_Noreturn void show_help(void);
_Noreturn void show_version(void);

#endif
