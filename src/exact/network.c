/**
# A step as a network

Backward Euler's step takes $u$ to the $x$ that solves $(1 - h\mathbf A)x = u + hf$. Multiply each
row by the volume $V_i$ of its cell, and it is Kirchhoff's law for a network:

$$ (\mathbf Mx)_i = m_ix_i + \sum_j F_{ij} = V_i(u_i + hf_i), \qquad F_{ij} = g(x_i - x_j) + \tfrac12\eta(x_i + x_j). $$

What a link takes from one cell it gives to the other. So the sum of column $i$ is the cell's `own`
conductance $m_i$: its volume, and its *leak* by loss or through walls. A slow mode lives in those
sums. They would be lost in the rounding of a diagonal, so we keep them apart. Without a flow,
$\mathbf M$ is symmetric. A point in a fixed wall has no volume and no links, and $x$ is 0 there.
*/
#include "exact/network.h"

#include <stdlib.h>
#include <string.h>

bool symfd_network_alloc(struct network *n, size_t cells, size_t links, bool flows)
{
    *n = (struct network){cells,
                          0,
                          malloc((links + 1) * sizeof *n->link),
                          malloc((flows ? 2 : 1) * (links + 1) * sizeof *n->up),
                          NULL,
                          calloc(3 * cells, sizeof *n->volume)};
    if (!n->link || !n->up || !n->volume)
        return false;
    n->down = n->up + (flows ? links + 1 : 0);
    n->leak = n->volume + cells;
    n->own = n->leak + cells;
    return true;
}

void symfd_network_trim(struct network *n)
{
    const size_t down = n->down != n->up ? n->links + 1 : 0;
    memmove(n->up + down, n->down, n->links * sizeof *n->up);
    struct link *const link = realloc(n->link, (n->links + 1) * sizeof *link);
    double *const up = realloc(n->up, (down + n->links + 1) * sizeof *up);
    n->link = link ? link : n->link;
    n->up = up ? up : n->up;
    n->down = n->up + down;
}

void symfd_network_free(struct network *n)
{
    free(n->link);
    free(n->up);
    free(n->volume);
}

/* Cell i, at the place j on an axis, whose faces have this area times h. */
static void add_faces(struct network *n, struct inlets *inlets, const struct system *s, size_t axis,
                      size_t i, size_t j, double area)
{
    const struct axis *const a = &s->grid.axis[axis];
    for (size_t side = SYMFD_HIGH + 1; side-- > SYMFD_LOW;) {
        const bool at_end = j == side * (a->points - 1), at_wall = at_end && has_walls(a);
        const size_t place = at_end ? a->points - 1 - j : side == SYMFD_HIGH ? j + 1 : j - 1;
        const size_t other = i - j * a->stride + place * a->stride;
        const size_t face = at_wall ? i - side * a->stride : side == SYMFD_HIGH ? i : other;
        const double g = area * at(&s->faces[axis].conductance, face),
                     outward = (side == SYMFD_HIGH ? area : -area) * at(&s->faces[axis].flow, face);
        if (at_wall) {
            n->leak[i] += a->end[side] == SYMFD_OUTFLOW ? outward : 0;
        } else if (is_fixed(a, place)) {
            n->leak[i] += g + outward / 2;
            inlets->inlet[inlets->count++] =
                (struct inlet){(uint32_t)i, (uint32_t)other, g - outward / 2};
        } else if (other > i && (g > 0 || outward != 0)) {
            n->link[n->links] = (struct link){(uint32_t)i, (uint32_t)other};
            n->up[n->links] = g + outward / 2;
            n->down[n->links++] = g - outward / 2;
        }
    }
}

static void add_cell(struct network *n, struct inlets *inlets, const struct system *s, double h,
                     size_t i, const size_t *place)
{
    const struct axis *const a = s->grid.axis;
    double share = 1;
    bool fixed = false;
    for (size_t k = 0; k < s->grid.axes; k++) {
        share *= cell_share(&a[k], place[k]);
        fixed = fixed || is_fixed(&a[k], place[k]);
    }
    n->volume[i] = fixed ? 0 : at(&s->weight, i) * share;
    n->leak[i] = fixed;
    for (size_t k = s->grid.axes; !fixed && k-- > 0;)
        add_faces(n, inlets, s, k, i, place[k], h * share / cell_share(&a[k], place[k]));
}

bool symfd_network_build(struct network *n, struct inlets *inlets, const struct system *system,
                         double h)
{
    const struct grid *const grid = &system->grid;
    size_t in_walls = 0, place[SYMFD_MAX_AXES] = {0};
    for (size_t a = 0; a < grid->axes; a++)
        in_walls += 2 * grid->size / grid->axis[a].points;
    *inlets = (struct inlets){0, malloc((in_walls + 1) * sizeof *inlets->inlet)};
    if (!inlets->inlet || !symfd_network_alloc(n, grid->size, grid->axes * grid->size,
                                               symfd_system_peclet(system) > 0))
        return false;
    for (size_t i = 0; i < grid->size; i++) {
        add_cell(n, inlets, system, h, i, place);
        for (size_t a = grid->axes; a-- > 0 && ++place[a] == grid->axis[a].points;)
            place[a] = 0;
    }
    for (const struct patch *p = system->patch; p < system->patch + system->patches; p++)
        for (size_t k = 0; p->loss && k < line_count(&p->points); k++)
            n->leak[line_offset(&p->points, k)] +=
                n->volume[line_offset(&p->points, k)] * h * p->loss[k];
    symfd_network_shift(n, 1);
    return true;
}

/** A step that is `shift` times shorter has the same network, with larger volumes. */
void symfd_network_shift(struct network *n, double shift)
{
    for (size_t i = 0; i < n->cells; i++)
        n->own[i] = shift * n->volume[i] + n->leak[i];
}

void symfd_network_diagonal(const struct network *n, double *diagonal)
{
    for (size_t i = 0; i < n->cells; i++)
        diagonal[i] = n->own[i];
    for (size_t k = 0; k < n->links; k++) {
        diagonal[n->link[k].low] += n->up[k];
        diagonal[n->link[k].high] += n->down[k];
    }
}

/** To find the connected parts, each cell points to an earlier one of its part. */
static size_t first_of_part(size_t *label, size_t i)
{
    while (label[i] != i)
        i = label[i] = label[label[i]];
    return i;
}

size_t symfd_network_parts(const struct network *n, const double *weak, size_t *label)
{
    size_t parts = 0;
    for (size_t i = 0; i < n->cells; i++)
        label[i] = i;
    for (size_t k = 0; k < n->links; k++) {
        const struct link l = n->link[k];
        const size_t a = first_of_part(label, l.low), b = first_of_part(label, l.high);
        if (!weak || (n->up[k] > weak[l.low] && n->down[k] > weak[l.high]))
            label[a > b ? a : b] = a > b ? b : a;
    }
    for (size_t i = 0; i < n->cells; i++)
        label[i] = label[i] == i ? parts++ : label[label[i]];
    return parts;
}

/** This sets $\mathbf Mx$, and returns the *energy* $x\cdot\mathbf Mx$. */
double symfd_network_apply(const struct network *network, const double *x, double *restrict product)
{
    const struct network n = *network;
    double energy = 0;
    for (size_t i = 0; i < n.cells; i++) {
        product[i] = n.own[i] * x[i];
        energy += product[i] * x[i];
    }
    for (size_t k = 0; k < n.links; k++) {
        const struct link l = n.link[k];
        const double out = flux(&n, k, x[l.low], x[l.high]);
        product[l.low] += out;
        product[l.high] -= out;
        energy += out * (x[l.low] - x[l.high]);
    }
    return energy;
}

/**
In a long step, far more may flow through a cell than it holds. So the residual $b - \mathbf Mx$ is
summed with Knuth's exact addition, which keeps what each sum loses.
*/
static inline void add_exactly(double *sum, double *lost, double term)
{
    const double next = *sum + term, part = next - *sum;
    *lost += (*sum - (next - part)) + (term - part);
    *sum = next;
}

void symfd_network_residual(const struct network *network, const double *b, const double *x,
                            double *restrict residual, double *restrict lost)
{
    const struct network n = *network;
    for (size_t i = 0; i < n.cells; i++) {
        residual[i] = b[i] - n.own[i] * x[i];
        lost[i] = 0;
    }
    for (size_t k = 0; k < n.links; k++) {
        const struct link l = n.link[k];
        const double out = flux(&n, k, x[l.low], x[l.high]);
        add_exactly(&residual[l.low], &lost[l.low], -out);
        add_exactly(&residual[l.high], &lost[l.high], out);
    }
    for (size_t i = 0; i < n.cells; i++)
        residual[i] += lost[i];
}
