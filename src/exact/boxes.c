#include "exact/boxes.h"

#include <stdlib.h>
#include <string.h>

bool symfd_boxes_suit(const struct job *job)
{
    const struct system *const system = job->system;
    const struct grid *const grid = &system->grid;
    double peclet = 0;
    for (size_t a = 0; a < grid->axes; a++)
        peclet += system->faces[a].peclet * (double)grid->axis[a].points;
    return job->settings->kernel != SYMFD_KERNEL_PLAIN && grid->axes > 1 && grid->size > LAST_BOX &&
           grid->axis[grid->axes - 1].points >= WIDEST && peclet <= SLOW_FLOW &&
           symfd_system_peclet(system) <= 2 && !draws_in(system);
}

static bool fill_box(struct box *b, const struct grid *grid, const struct network *n)
{
    if (!symfd_box_alloc(b, *grid, n->up != n->down))
        return false;
    memcpy(b->volume, n->volume, n->cells * sizeof *b->volume);
    memcpy(b->leak, n->leak, n->cells * sizeof *b->leak);
    for (size_t k = 0; k < n->links; k++) {
        const struct link l = n->link[k];
        const size_t a = axis_of(grid, l);
        const bool closes_a_ring = l.high - l.low > grid->axis[a].stride;
        b->up[a][closes_a_ring ? l.high : l.low] = closes_a_ring ? n->down[k] : n->up[k];
        b->down[a][closes_a_ring ? l.high : l.low] = closes_a_ring ? n->up[k] : n->down[k];
    }
    return true;
}

static void add_link(struct network *n, size_t low, size_t high, double up, double down)
{
    n->link[n->links] = (struct link){(uint32_t)low, (uint32_t)high};
    n->up[n->links] = up;
    n->down[n->links] = down;
    n->links += up + down > 0;
}

/* It spoils the box. */
static bool fill_network(struct network *n, const struct box *b)
{
    const struct grid *const grid = &b->grid;
    if (!symfd_network_alloc(n, grid->size, grid->axes * grid->size, b->up[0] != b->down[0]))
        return false;
    for (size_t i = 0; i < grid->size; i++) {
        n->volume[i] = b->volume[i];
        n->leak[i] = b->leak[i];
        for (size_t k = grid->axes; k-- > 0;) {
            const struct axis *const a = &grid->axis[k];
            const size_t last = i + wall_offset(a, SYMFD_HIGH);
            if (place_on(a, i) + 1 < a->points)
                add_link(n, i, i + a->stride, b->up[k][i], b->down[k][i]);
            if (place_on(a, i) == 0)
                add_link(n, i, last, b->down[k][last], b->up[k][last]);
        }
    }
    symfd_network_shift(n, 1);
    symfd_network_diagonal(n, b->volume);
    for (size_t i = 0; i < grid->size; i++) /* an empty cell becomes a fixed one */
        n->own[i] += b->volume[i] == 0 ? n->leak[i] = 1 : 0;
    return true;
}

/* An averaged curved joint has a few slivers that pair badly. On a large box we bear with them. */
static bool coarsen(const struct boxes *b, struct box *box, struct box *coarse)
{
    const size_t cells = box->grid.size;
    const struct pairing strict = {SLOWEST_PAIR, SLOWEST_PAIR},
                         lenient = {SLOWEST_PAIR, SLOWEST_EXCEPTION, cells / EXCEPTION_RARITY};
    return symfd_box_coarsen(box, strict, coarse) &&
           (coarse->volume || cells < b->lattices.lattice->grid.size / SMALL_BOX ||
            symfd_box_coarsen(box, lenient, coarse));
}

static bool build(struct boxes *b, struct box *box)
{
    const size_t room =
        LATTICE_ARRAYS * (box->grid.size > LARGE_GRID ? box->grid.size : LARGE_GRID);
    for (struct box coarse; symfd_lattices_add(&b->lattices, box); *box = coarse) {
        coarse.volume = NULL;
        b->blindness = fmax(1, box->slowest / SLOWEST_PAIR);
        if (b->lattices.doubles > room || (box->grid.size > LAST_BOX && !coarsen(b, box, &coarse)))
            break;
        if (!coarse.volume)
            return b->lattices.count > 1 && fill_network(&b->last->network, box) &&
                   symfd_multigrid_build(b->last);
        free(box->volume);
    }
    return false;
}

struct boxes *symfd_boxes_alloc(const struct job *job, const struct network *network)
{
    struct boxes *const b = symfd_boxes_suit(job) ? calloc(1, sizeof *b) : NULL;
    struct box box = {{0}};
    const bool built =
        b && (b->settings = job->settings) && (b->last = calloc(MAX_LEVELS, sizeof *b->last)) &&
        fill_box(&box, &job->system->grid, network) && build(b, &box) &&
        (b->blindness == 1 || symfd_islands_find(&b->islands, network, &job->system->grid));
    free(box.volume);
    if (!built)
        symfd_boxes_free(b);
    return built ? b : NULL;
}

void symfd_boxes_free(struct boxes *b)
{
    if (!b)
        return;
    if (b->last)
        symfd_network_free(&b->last->network);
    symfd_multigrid_free(b->last);
    symfd_lattices_free(&b->lattices);
    symfd_islands_free(&b->islands);
    free(b);
}

void symfd_boxes_shift(struct boxes *b, double shift)
{
    symfd_lattices_shift(&b->lattices, shift);
    symfd_multigrid_shift(b->last, shift);
}

double symfd_boxes_descend(struct boxes *b)
{
    const struct lattice *const l = &b->lattices.lattice[b->lattices.count - 1];
    struct level *const last = b->last;
    run_on_boxes(b, (struct lattice_task){DOWN});
    for (size_t row = 0; row < l->rows; row++)
        symfd_lattice_store(l, row, l->r, last->r);
    memset(last->x, 0, l->grid.size * sizeof *last->x);
    last->energy = 0;
    symfd_multigrid_descend(last, last->x);
    symfd_multigrid_descend(last, last->x);
    for (size_t row = 0; row < l->rows; row++)
        symfd_lattice_load(l, row, last->x, l->z);
    if (b->islands.cells == 0)
        return run_on_boxes(b, (struct lattice_task){UP_AND_STEP});
    run_on_boxes(b, (struct lattice_task){UP});
    symfd_islands_balance(&b->islands, b->lattices.lattice);
    return run_on_boxes(b, (struct lattice_task){STEP});
}
