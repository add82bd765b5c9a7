/* With no --boundary a slab becomes a ring, which the user may not have meant. */
#include "command/problem/run.h"
#include "command/report.h"

#include <math.h>

#define LEAST_JUMP 0.01 /* as a share of the range of u */
/* No step of a sine wave, however short, is more than twice the largest of the four around it. */
#define ABRUPT 3

/* Whether a line of n values steps far more across the seam than on either side of it. */
static bool jumps(const double *u, size_t n, size_t stride, double least)
{
    const double *const last = u + (n - 1) * stride;
    double beside = 0;
    for (size_t k = 0; k < 2; k++)
        beside = fmax(beside, fmax(fabs(u[(k + 1) * stride] - u[k * stride]),
                                   fabs(*(last - k * stride) - *(last - (k + 1) * stride))));
    return fabs(*u - *last) > fmax(ABRUPT * beside, least);
}

void note_joined_ends(const struct run *run)
{
    const struct grid *const grid = &run->grid;
    const struct measures m = run->first;
    const double least = fmax(LEAST_JUMP * (m.max - m.min), 1e-12 * fmax(-m.min, m.max));
    for (size_t a = 0; a < grid->axes && !run->options->boundaries; a++) {
        const size_t n = grid->points[a], stride = stride_of(grid, a);
        for (size_t line = 0; line < grid->size / n; line++) {
            const double *const u = run->u + line / stride * stride * n + line % stride;
            if (!jumps(u, n, stride, least))
                continue;
            note("with no --boundary, %c is a ring, which joins u = %.6g at its low end to %.6g at "
                 "its high end. Give walls, or --boundary periodic if a ring is meant",
                 "xyz"[a], u[0], u[(n - 1) * stride]);
            return;
        }
    }
}

void name_boundary(const struct run *run)
{
    const struct options *const o = run->options;
    if (o->boundaries)
        inform("the boundary is %s", excerpt(o->boundary_text, 0).text);
    else if (o->profile && (run->survey.driven || o->term[CAPACITY].formula))
        inform("the domain is a periodic ring; --boundary gives walls");
    else
        inform("the boundary is periodic, by default");
}
