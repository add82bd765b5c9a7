/* A pass: one stage of a step, along one axis, with everything that it needs computed. */
#ifndef SYMFD_PASS_H
#define SYMFD_PASS_H

#include "method/line.h"
#include "method/method.h"
#include "tuned/tuned.h"

/* The lines along an axis start at origin + a * step[0] + b * step[1], for a < count[0] and
   b < count[1]. Unless the lines themselves are contiguous, step[1] is 1. */
struct lines {
    size_t origin, count[2], step[2];
};

struct pass {
    enum move move;
    bool idle;        /* r = eta = 0: there is nothing to do */
    bool conserves;   /* beta + gamma + lambda = 1 at every face */
    struct line line; /* without u; fields are laid out like the grid, a face at its low point */
    struct lines lines;
    struct factors factors;
    symfd_coefficients constant;
    double *faces, *pivots; /* owned; NULL where the pass shares another's, or needs none */
    size_t recurrences;     /* 0 if the reference method runs the pass */
    struct recurrence recurrence[2];
};

static inline bool is_sweep(enum move move)
{
    return move == FORWARD || move == BACKWARD;
}

static inline size_t line_count(const struct lines *lines)
{
    return lines->count[0] * lines->count[1];
}

static inline size_t line_offset(const struct lines *lines, size_t i)
{
    if (i == 0) /* spares a short one-axis sweep the divisions */
        return lines->origin;
    return lines->origin + i / lines->count[1] * lines->step[0] +
           i % lines->count[1] * lines->step[1];
}

static inline struct line pass_line(const struct pass *pass, double *u, size_t offset)
{
    struct line line = pass->line;
    line.u = u ? u + offset : NULL;
    if (line.face_stride) {
        line.alpha = line.alpha ? line.alpha + offset : NULL;
        line.beta += offset;
        line.lambda += offset;
    }
    return line;
}

static inline struct factors pass_factors(const struct pass *pass, size_t offset)
{
    struct factors f = pass->factors;
    if (pass->line.face_stride) {
        f.pivot += offset;
        f.response = f.response ? f.response + offset : NULL;
    }
    return f;
}

#endif
