/* Where a curved joint is averaged, a *sliver* is a cell whose links along some axis are all weak.
   Slivers that are strongly joined make an *island*. No sweep moves one as a whole, and a coarse box
   ties it to whatever lies beside it. So after each cycle we give every island the constant that
   balances it. */
#include "exact/boxes.h"

#include <stdlib.h>

/* Sets the rate up to which a link is weak: for a cell that is no sliver, infinity. `held` has a bit
   for each axis. */
static void find_slivers(const struct network *n, const struct grid *grid, double *weak,
                         size_t *held)
{
    symfd_network_diagonal(n, weak);
    for (size_t i = 0; i < n->cells; i++) {
        weak[i] /= WEAKEST_JOIN;
        held[i] = 0;
    }
    for (size_t k = 0; k < n->links; k++) {
        const struct link l = n->link[k];
        held[l.low] |= (size_t)(n->up[k] > weak[l.low]) << axis_of(grid, l);
        held[l.high] |= (size_t)(n->down[k] > weak[l.high]) << axis_of(grid, l);
    }
    for (size_t i = 0; i < n->cells; i++)
        weak[i] = held[i] + 1 == (size_t)1 << grid->axes ? INFINITY : weak[i];
}

/* The mainland is island 0. */
static size_t number_islands(const struct network *n, const struct grid *grid, size_t *label,
                             double *scratch)
{
    find_slivers(n, grid, scratch, label);
    const size_t parts = symfd_network_parts(n, scratch, label);
    size_t count = 1;
    for (size_t p = 0; p < parts; p++)
        scratch[p] = 0;
    for (size_t i = 0; i < n->cells; i++)
        scratch[label[i]]++;
    for (size_t p = 0; p < parts; p++)
        scratch[p] = scratch[p] > 1 && scratch[p] * EXCEPTION_RARITY <= (double)n->cells
                         ? (double)count++
                         : 0;
    for (size_t i = 0; i < n->cells; i++)
        label[i] = (size_t)scratch[label[i]];
    return count;
}

bool symfd_islands_find(struct islands *s, const struct network *n, const struct grid *grid)
{
    double *const scratch = malloc(n->cells * sizeof *scratch);
    *s = (struct islands){n, malloc(n->cells * sizeof *s->label)};
    s->count = scratch && s->label ? number_islands(n, grid, s->label, scratch) : 0;
    free(scratch);
    size_t cells = 0;
    for (size_t i = 0; s->count && i < n->cells; i++)
        cells += s->label[i] > 0;
    if (s->count == 0 || cells > n->cells / SMALL_BOX)
        return false;
    s->cell = malloc((1 + cells * (1 + 2 * SYMFD_MAX_AXES)) * sizeof *s->cell);
    s->balance = malloc(s->count * sizeof *s->balance);
    if (!s->cell || !s->balance)
        return false;
    s->shore = s->cell + cells;
    for (size_t i = 0; i < n->cells; i++)
        if (s->label[i])
            s->cell[s->cells++] = i;
    for (size_t k = 0; k < n->links; k++)
        if (s->label[n->link[k].low] != s->label[n->link[k].high])
            s->shore[s->shores++] = k;
    return true;
}

void symfd_islands_free(struct islands *s)
{
    free(s->label);
    free(s->cell);
    free(s->balance);
}

static size_t place_of(const struct lattice *l, size_t cell)
{
    const size_t n = l->grid.axis[l->grid.axes - 1].points;
    return cell / n * l->pitch + place_in_row(l, cell % n);
}

void symfd_islands_balance(const struct islands *s, const struct lattice *l)
{
    const struct network *const n = s->network;
    for (size_t k = 0; k < s->count; k++)
        s->balance[k] = (struct island_balance){0, 0};
    for (const size_t *i = s->cell; i < s->cell + s->cells; i++) {
        struct island_balance *const b = &s->balance[s->label[*i]];
        b->residual += l->r[place_of(l, *i)] - n->own[*i] * l->z[place_of(l, *i)];
        b->diagonal += n->own[*i];
    }
    for (const size_t *k = s->shore; k < s->shore + s->shores; k++) {
        const struct link link = n->link[*k];
        struct island_balance *const low = &s->balance[s->label[link.low]],
                                     *const high = &s->balance[s->label[link.high]];
        const double out = flux(n, *k, l->z[place_of(l, link.low)], l->z[place_of(l, link.high)]);
        low->residual -= out;
        high->residual += out;
        low->diagonal += n->up[*k];
        high->diagonal += n->down[*k];
    }
    for (const size_t *i = s->cell; i < s->cell + s->cells; i++) {
        const struct island_balance b = s->balance[s->label[*i]];
        l->z[place_of(l, *i)] += b.diagonal > 0 ? b.residual / b.diagonal : 0;
    }
}
