/* What the tests of the library in another program share. */
#ifndef SYMFD_GUEST_H
#define SYMFD_GUEST_H

#include "support/tap.h"
#include "symfd.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { LARGE = 1 << 17 }; /* points: enough for threads, and for the monitor to hear */
enum { PATIENCE = 120 };  /* seconds, after which a child counts as hung */

static double u[LARGE], field[LARGE];

struct shape {
    size_t axes, points[SYMFD_MAX_AXES];
};

static const struct shape small[] = {{1, {40}}, {2, {5, 4}}, {3, {3, 3, 3}}},
                          large[] = {{1, {LARGE}}, {2, {4096, 16}}, {3, {32, 32, 64}}};

static const char *const kinds[] = {"ad2c", "d1as", "euler", "cn", "fr", "t4", "x2", "exact"};

/* Diffusion with D = dx = 1, and a rough u. */
static inline symfd_solver *make(struct shape shape, symfd_boundary ends, const char *scheme)
{
    double lengths[SYMFD_MAX_AXES] = {0};
    size_t size = 1;
    for (size_t a = 0; a < shape.axes; a++) {
        lengths[a] = (double)shape.points[a] - (ends >= SYMFD_FIXED);
        size *= shape.points[a];
    }
    for (size_t i = 0; i < size; i++)
        u[i] = field[i] = 1 + (double)(i % 7) / 8;
    symfd_solver *s = NULL;
    if (symfd_solver_alloc(&s, shape.axes, shape.points, lengths) ||
        symfd_solver_set_scheme_name(s, scheme) || symfd_solver_set_diffusivity(s, 1))
        bail_out("cannot make a solver for %s", scheme);
    for (size_t a = 0; a < shape.axes; a++)
        symfd_solver_set_boundary(s, a, ends, ends);
    return s;
}

static inline int ramp(void *context, double time, double *values)
{
    (void)context;
    values[0] = time / (1 + fabs(time));
    return 0;
}

/* A crash or a hang in the child is a failure here. */
static inline bool holds_in_child(bool (*claim)(void *), void *argument)
{
    const pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE);
        _exit(!claim(argument));
    }
    int status = 1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

#endif
