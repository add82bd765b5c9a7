/**
# The step on one axis

A line or a ring is solved by Gaussian elimination, in the form of W. K. Grassmann, M. I. Taksar and
D. P. Heyman, Operations Research (1985) 1107. To eliminate a cell is to pass on what enters it. Its pivot
is the sum of its ways out: its own conductance $m$, its link to the next cell, and on a ring its
link to the last. Whatever entered it now takes those ways, in proportion.

Up to a cell Péclet number of 2, and without growth, nothing here is negative. So there is no
subtraction, and a slow mode keeps its digits however large $r$ is.
*/
#include "exact/network.h"

/* For each cell, over its pivot: 1, and the rates to and from the next cell and the last. */
enum { INVERSE, TO_NEXT, FROM_NEXT, TO_LAST, FROM_LAST };

static bool is_a_ring(const struct network *line)
{
    for (size_t k = 0; k < line->links && line->link[k].low == 0; k++)
        if (line->link[k].high > 1)
            return true;
    return false;
}

void symfd_elimination_factor(const struct network *line, double *f)
{
    const size_t n = line->cells;
    const bool ring = is_a_ring(line);
    double own = line->own[0], last_own = 0, to_last = 0, from_last = 0;
    for (size_t j = 0, k = 0; j + 1 < n; j++) {
        double to_next = 0, from_next = 0;
        for (; k < line->links && line->link[k].low == j; k++) {
            *(line->link[k].high == j + 1 ? &to_next : &to_last) = line->up[k];
            *(line->link[k].high == j + 1 ? &from_next : &from_last) = line->down[k];
        }
        const double inverse = f[INVERSE * n + j] = 1 / (own + to_next + to_last);
        f[TO_NEXT * n + j] = to_next * inverse;
        f[FROM_NEXT * n + j] = from_next * inverse;
        if (ring) {
            f[TO_LAST * n + j] = to_last * inverse;
            f[FROM_LAST * n + j] = from_last * inverse;
            last_own += from_last * inverse * own;
            to_last *= from_next * inverse;
            from_last *= to_next * inverse;
        }
        own = line->own[j + 1] + from_next * inverse * own;
    }
    f[INVERSE * n + n - 1] = 1 / (own + last_own);
}

/** Both ways go two cells at a time, so that only every other cell waits for the one before. */
void symfd_elimination_solve(const struct network *line, const double *f, const double *b,
                             double *restrict x)
{
    const size_t n = line->cells;
    const double *const on = f + TO_NEXT * n, *const back = f + FROM_NEXT * n,
                        *const inverse = f + INVERSE * n;
    const bool ring = is_a_ring(line);
    double carry = x[0] = b[0], to_last = 0;
    size_t j = 1;
    for (; j + 1 < n; j += 2) {
        x[j] = b[j] + on[j - 1] * carry;
        x[j + 1] = carry = (b[j + 1] + on[j] * b[j]) + on[j] * on[j - 1] * carry;
    }
    if (j < n)
        x[j] = b[j] + on[j - 1] * carry;
    for (j = 0; ring && j + 1 < n; j++)
        to_last += f[TO_LAST * n + j] * x[j];
    const double last = carry = x[n - 1] = (x[n - 1] + to_last) * inverse[n - 1];
    for (j = n - 1; j > 1; j -= 2) {
        const double near =
                         inverse[j - 1] * x[j - 1] + (ring ? f[FROM_LAST * n + j - 1] * last : 0),
                     far = inverse[j - 2] * x[j - 2] + (ring ? f[FROM_LAST * n + j - 2] * last : 0);
        x[j - 1] = near + back[j - 1] * carry;
        x[j - 2] = carry = (far + back[j - 2] * near) + back[j - 2] * back[j - 1] * carry;
    }
    if (j > 0)
        x[0] = inverse[0] * x[0] + (ring ? f[FROM_LAST * n] * last : 0) + back[0] * carry;
}
