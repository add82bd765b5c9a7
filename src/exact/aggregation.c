/**
# Coarser networks

We join cells in pairs, and the pairs in pairs again. The links choose the groups, so they follow
the materials and need no grid. See Y. Notay, *An aggregation-based algebraic multigrid method*,
Electron. Trans. Numer. Anal. 37 (2010) 123.

Gauss-Seidel's sweeps must remove the error that a group cannot show: the difference between its
halves. Let those have the diagonals $d_i$ and $d_j$, and write $a \parallel b = ab/(a + b)$. After
A. Napov and Y. Notay, SIAM J. Sci. Comput. 34 (2012) A1079, that takes about

$$ \mu = \frac{d_i \parallel d_j}{g_{ij} + m_i \parallel m_j} $$

sweeps. Each cell takes the free neighbour with the least $\mu$, unless that is too large. A cell
whose own conductance is half its diagonal needs no coarser network. It joins group 0, the *ground*,
where $x = 0$.
*/
#include "exact/network.h"

#include <stdlib.h>

#define FREE UINT32_MAX

/** Returns the number of groups. Near ties go to the first link, so that a grid stays regular. */
static size_t choose_pairs(const struct network *n, const double *d, uint32_t *group)
{
    for (size_t i = 0; i < n->cells; i++)
        group[i] = 2 * n->own[i] >= d[i] ? 0 : FREE;
    uint32_t groups = 1;
    for (size_t i = 0, k = 0; i < n->cells; i++) {
        size_t partner = i;
        for (double least = SLOWEST_PAIR; k < n->links && n->link[k].low == i; k++) {
            const struct link l = n->link[k];
            const double g = (n->up[k] + n->down[k]) / 2,
                         mu = in_series(d[i], d[l.high]) /
                              (g + in_series(n->own[i], n->own[l.high]));
            if (group[l.high] == FREE && mu < least) {
                partner = l.high;
                least = 0.9 * mu;
            }
        }
        if (group[i] == FREE)
            group[i] = group[partner] = groups++;
    }
    return groups;
}

/** A link inside a group drops out, and one to the ground adds to the group's leak. */
static void add_link(struct network *n, struct link l, double up, double down)
{
    if (l.low == 0)
        n->leak[l.high] += down;
    if (l.low == 0 || l.low == l.high)
        return;
    size_t k = n->links;
    while (k > 0 && n->link[k - 1].low == l.low && n->link[k - 1].high != l.high)
        k--;
    if (k > 0 && n->link[k - 1].low == l.low) {
        up += n->up[--k];
        down += n->down[k];
    } else {
        k = n->links++;
    }
    n->link[k] = l;
    n->up[k] = up;
    n->down[k] = down;
}

static uint32_t lower_group(struct link l, const uint32_t *group)
{
    return group[l.low] < group[l.high] ? group[l.low] : group[l.high];
}

/** A counting sort brings parallel links together, and they are added up in place. */
static bool join(const struct network *fine, const uint32_t *group, size_t groups,
                 struct network *coarse)
{
    size_t *const start = calloc(groups + 1, sizeof *start);
    if (!symfd_network_alloc(coarse, groups, fine->links, fine->up != fine->down) || !start) {
        free(start);
        return false;
    }
    for (size_t i = 0; i < fine->cells; i++) {
        coarse->volume[group[i]] += fine->volume[i];
        coarse->leak[group[i]] += fine->leak[i];
    }
    for (size_t k = 0; k < fine->links; k++)
        start[lower_group(fine->link[k], group) + 1]++;
    for (size_t i = 0; i < groups; i++)
        start[i + 1] += start[i];
    for (size_t k = 0; k < fine->links; k++) {
        const uint32_t a = group[fine->link[k].low], b = group[fine->link[k].high];
        const size_t place = start[lower_group(fine->link[k], group)]++;
        coarse->link[place] = a < b ? (struct link){a, b} : (struct link){b, a};
        coarse->up[place] = a < b ? fine->up[k] : fine->down[k];
        coarse->down[place] = a < b ? fine->down[k] : fine->up[k];
    }
    for (size_t k = 0; k < fine->links; k++)
        add_link(coarse, coarse->link[k], coarse->up[k], coarse->down[k]);
    symfd_network_trim(coarse);
    coarse->volume[0] = 0;
    coarse->leak[0] = 1;
    symfd_network_shift(coarse, 1);
    free(start);
    return true;
}

/** The sweeps run on the cells and not on the pairs, so a pair's $d$ is the sum of its cells'. */
bool symfd_network_coarsen(const struct network *fine, uint32_t *group, struct network *coarse)
{
    struct network pairs = {0};
    double *const d = calloc(2 * fine->cells + 1, sizeof *d);
    uint32_t *const second = calloc(fine->cells + 1, sizeof *second);
    bool made = d && second;
    if (made) {
        symfd_network_diagonal(fine, d);
        made = join(fine, group, choose_pairs(fine, d, group), &pairs);
    }
    if (made) {
        double *const sums = d + fine->cells;
        for (size_t i = 0; i < fine->cells; i++)
            sums[group[i]] += group[i] ? d[i] : 0;
        made = join(&pairs, second, choose_pairs(&pairs, sums, second), coarse);
    }
    for (size_t i = 0; made && i < fine->cells; i++)
        group[i] = second[group[i]];
    symfd_network_free(&pairs);
    free(d);
    free(second);
    return made;
}
