/* What can be told of a system from its coefficients. */
#include "problem/constants.h"
#include "problem/system.h"

#include <math.h>

static void survey_face(struct faces *f, size_t i, double weight, bool at_wall)
{
    const double r = at(&f->conductance, i) / weight, eta = at(&f->flow, i) / weight;
    widen(&f->r, r);
    widen(&f->eta, eta);
    if (r > 0)
        widen(&f->strength, at(&f->conductance, i));
    if (eta == 0)
        return;
    const double peclet = r > 0 ? fabs(eta) / r : INFINITY;
    f->peclet = fmax(f->peclet, peclet);
    f->wall_peclet = fmax(f->wall_peclet, at_wall ? peclet : 0);
    f->drift = fmax(f->drift, peclet * fabs(eta) / 2);
}

/* The point i, at the place j. An outflow wall passes the flow of the nearest face. The system may
   have made that a loss, so `kind` is the problem's. */
static void survey_point(struct system *system, size_t axis, size_t i, size_t j)
{
    const struct axis *const a = &system->grid.axis[axis];
    struct faces *const f = &system->faces[axis];
    const size_t below = j > 0 ? i - a->stride : i + wall_offset(a, SYMFD_HIGH);
    const double weight = at(&system->weight, i) * cell_share(a, j);
    double in = at(&f->flow, below), out = at(&f->flow, i);
    double drain = at(&f->conductance, below) + at(&f->conductance, i) + (out - in) / 2;
    if (cell_share(a, j) < 1) {
        const size_t side = j > 0, face = side ? below : i;
        const double inward = side ? -in : out;
        const bool outflow = system->problem->wall[axis][side].kind == SYMFD_OUTFLOW;
        drain = at(&f->conductance, face) + (a->end[side] == SYMFD_OUTFLOW ? -inward : inward) / 2;
        in = outflow ? inward : 0;
        out = inward;
        f->draws_in = f->draws_in || in > 0;
    }
    f->fastest = fmax(f->fastest, drain / weight);
    widen(&f->compression, (in - out) / weight);
}

/* With constant coefficients, the points next to the ends stand for all between. */
static void survey_line(struct system *system, size_t axis, size_t first)
{
    const struct axis *const a = &system->grid.axis[axis];
    struct faces *const f = &system->faces[axis];
    const size_t last = a->points - 1;
    for (size_t j = 0; j <= last; j = f->varies || j != 1 ? j + 1 : last) {
        const size_t i = first + j * a->stride;
        if (j < face_count(a))
            survey_face(f, i, face_weight(system, a, i), has_walls(a) && (j == 0 || j == last - 1));
        if (!is_fixed(a, j))
            survey_point(system, axis, i, j);
    }
}

void symfd_system_survey(struct system *system)
{
    for (size_t axis = 0; axis < system->grid.axes; axis++) {
        struct faces *const f = &system->faces[axis];
        const struct lines lines = symfd_grid_free_lines(&system->grid, axis);
        f->varies = f->conductance.values || f->flow.values || system->weight.values;
        f->r = f->eta = f->strength = (struct range){INFINITY, -INFINITY};
        for (size_t k = 0; k < (f->varies ? line_count(&lines) : 1); k++)
            survey_line(system, axis, line_offset(&lines, k));
        if (system->problem->upwind) { /* whatever the rounding */
            f->peclet = fmin(f->peclet, 2);
            f->wall_peclet = fmin(f->wall_peclet, 2);
        }
    }
}

double symfd_system_peclet(const struct system *system)
{
    double most = 0;
    for (size_t axis = 0; axis < system->grid.axes; axis++)
        most = fmax(most, system->faces[axis].peclet);
    return most;
}

double symfd_system_fastest(const struct system *system)
{
    double sum = system->loss;
    for (size_t axis = 0; axis < system->grid.axes; axis++)
        sum += system->faces[axis].fastest;
    return sum;
}

/* Along an axis, where each line has `count` values that are in use. */
static bool jumps(const struct grid *grid, const struct axis *a, const struct field *f,
                  size_t count)
{
    struct range range = {INFINITY, -INFINITY};
    double step = 0;
    for (size_t i = 0; f->values && i < grid->size; i++) {
        if (place_on(a, i) >= count || (has_walls(a) && place_on(a, i) + 1 == count))
            continue;
        const double here = f->values[i], next = f->values[point_after(a, i)];
        widen(&range, here);
        widen(&range, next);
        if (fmax(here, next) / JUMP_FACTOR > fmin(here, next))
            step = fmax(step, fabs(next - here));
    }
    return step > 0 && step > JUMP_SHARE * (range.max - range.min);
}

bool symfd_system_is_layered(const struct system *system)
{
    const struct problem *const p = system->problem;
    for (size_t axis = 0; axis < p->grid.axes; axis++) {
        const struct axis *const a = &p->grid.axis[axis];
        if (jumps(&p->grid, a, &p->capacity, a->points) ||
            (p->at_faces[axis] ? jumps(&p->grid, a, &p->face_diffusivity[axis], face_count(a))
                               : jumps(&p->grid, a, &p->diffusivity, a->points)))
            return true;
    }
    return false;
}
