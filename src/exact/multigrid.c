/**
# Multigrid

On several axes, a *cycle* nearly inverts $\mathbf M$. It is a sweep of Gauss-Seidel, a
correction from the next coarser network, and a sweep back. That correction is in turn a step or
two of conjugate gradients. This is Notay's *K-cycle*: the steps that it needs hardly grow with
the grid, nor with the contrast in $D$, though a random mixture of materials can double them.
*/
#include "exact/network.h"

#include <stdlib.h>
#include <string.h>

static double larger(double a, double b)
{
    return a > b ? a : b;
}

/**
## The cycle

Write $\mathbf M = \mathbf D - \mathbf L - \mathbf U$. The sweep up solves
$(\mathbf D - \mathbf L)z = r$, and leaves the residual $\mathbf Uz$. Each group adds that up,
and the coarse network answers with a correction $c$. The sweep down then solves
$(\mathbf D - \mathbf U)z' = \mathbf Dz + \mathbf Lc$. Until the end, the array holds
$\mathbf Dz$.
*/
static void correct(struct level *l) // NOLINT(misc-no-recursion): at most MAX_LEVELS deep
{
    const struct network n = l->network;
    const struct link *const link = n.link;
    const double *const inverse = l->inverse;
    double *const z = l->z;
    struct level *const coarse = l + 1;
    memset(coarse->x, 0, coarse->network.cells * sizeof *coarse->x);
    memset(coarse->r, 0, coarse->network.cells * sizeof *coarse->r);
    for (size_t k = 0; k < n.links; k++)
        z[link[k].high] += n.up[k] * inverse[link[k].low] * z[link[k].low];
    for (size_t k = 0; k < n.links; k++)
        coarse->r[l->group[link[k].low]] += n.down[k] * inverse[link[k].high] * z[link[k].high];
    coarse->r[0] = coarse->energy = 0;
    for (int step = 0; step < l->steps; step++)
        symfd_multigrid_descend(coarse, coarse->x);
    for (size_t k = 0; k < n.links; k++)
        z[link[k].high] += n.up[k] * coarse->x[l->group[link[k].low]];
    for (size_t k = n.links; k-- > 0;)
        z[link[k].low] += n.down[k] * inverse[link[k].high] * z[link[k].high];
}

void symfd_multigrid_cycle(struct level *l) // NOLINT(misc-no-recursion)
{
    memcpy(l->z, l->r, l->network.cells * sizeof *l->z);
    if (l->group)
        correct(l);
    for (size_t i = 0; i < l->network.cells; i++)
        l->z[i] *= l->inverse[i];
}

/**
## A step of conjugate gradients

The cycle is not linear, so each direction is made conjugate to the last one explicitly. We return
an estimate of the error that $x$ had: the largest $|z|$, since the cycle nearly inverts $\mathbf M$,
or the largest move if that is more. With a flow the energy need not be positive, and the step
along $z$ is kept within bounds.
*/
double symfd_multigrid_descend(struct level *l, double *x) // NOLINT(misc-no-recursion)
{
    const size_t n = l->network.cells;
    const bool flows = l->network.up != l->network.down;
    double *const r = l->r, *const z = l->z, *const p = l->p, *const Mp = l->Mp;
    double overlap = 0, slope = 0, error = 0;
    symfd_multigrid_cycle(l);
    for (size_t i = 0; l->energy > 0 && !flows && i < n; i++)
        overlap += z[i] * Mp[i];
    const double beta = l->energy > 0 ? overlap / l->energy : 0;
    for (size_t i = 0; i < n; i++) {
        p[i] = beta != 0 ? z[i] - beta * p[i] : z[i]; /* a failed solve may have left a NaN */
        slope += p[i] * r[i];
    }
    l->energy = symfd_network_apply(&l->network, p, Mp);
    double alpha = l->energy > 0 ? slope / l->energy : flows;
    alpha = flows ? fmin(fmax(alpha, 1), 2) : alpha;
    for (size_t i = 0; i < n; i++) {
        x[i] += alpha * p[i];
        r[i] -= alpha * Mp[i];
        error = larger(error, larger(fabs(z[i]), fabs(alpha * p[i])));
    }
    return error;
}

/**
## The levels

Each has a quarter of the cells of the one before, or more in a mixture, and the last has no links. A second step on
every other level converges almost as fast as one on each, and costs less.
*/
static bool prepare(struct level *l)
{
    const size_t n = l->network.cells;
    l->inverse = calloc(6 * n, sizeof *l->inverse);
    if (!l->inverse)
        return false;
    l->x = l->inverse + n;
    l->r = l->x + n;
    l->z = l->r + n;
    l->p = l->z + n;
    l->Mp = l->p + n;
    return true;
}

/** The groups were chosen for the longest step. A shorter one is easier, and they serve it too. */
void symfd_multigrid_shift(struct level *finest, double shift)
{
    for (struct level *l = finest; l == finest || l[-1].group; l++) {
        symfd_network_shift(&l->network, shift);
        symfd_network_diagonal(&l->network, l->inverse);
        for (size_t i = 0; i < l->network.cells; i++)
            l->inverse[i] = 1 / l->inverse[i];
    }
}

bool symfd_multigrid_build(struct level *finest)
{
    for (struct level *l = finest; prepare(l); l++) {
        if (l->network.links == 0)
            return true;
        l->group = malloc(l->network.cells * sizeof *l->group);
        if (!l->group || l + 1 == finest + MAX_LEVELS ||
            !symfd_network_coarsen(&l->network, l->group, &l[1].network))
            break;
        l->steps = (l - finest) % 2 == 0 && 2 * l[1].network.cells < l->network.cells ? 2 : 1;
    }
    return false;
}

void symfd_multigrid_free(struct level *finest)
{
    for (size_t k = 0; finest && k < MAX_LEVELS; k++) {
        if (k > 0)
            symfd_network_free(&finest[k].network);
        free(finest[k].group);
        free(finest[k].inverse);
    }
    free(finest);
}
