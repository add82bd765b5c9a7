/* What symfd.h says of a scheme's kinds, and of a solver's cells and properties. */
#include "exact/box.h"

static void kinds(void)
{
    static const struct {
        const char *name;
        int kinds;
    } cases[] = {{"exact", 0},
                 {"t4", SYMFD_SWEEP},
                 {"euler", SYMFD_EXPLICIT},
                 {"x2", SYMFD_IMPLICIT},
                 {"cn", SYMFD_CRANK_NICOLSON},
                 {"x1+t4", SYMFD_IMPLICIT | SYMFD_SWEEP}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        symfd_scheme *const scheme = scheme_named(cases[i].name);
        ok(symfd_scheme_kinds(scheme) == cases[i].kinds, "the kinds of stage in %s", cases[i].name);
        symfd_scheme_free(scheme);
    }
}

/* The cells of 5 points from 2 to 3 end halfway between them, or at a wall. A difference of cubes
   there cancels a factor of 8, which a rounding of 16 epsilon allows for. */
static void cells(void)
{
    static const double edge[] = {2, 2.125, 2.375, 2.625, 2.875, 3},
                        unit_ball[] = {1, PI, 4 * PI / 3};
    symfd_solver *s = box(5, 0, 0, SYMFD_CLOSED, 1);
    double error = 0;
    for (symfd_geometry g = SYMFD_CARTESIAN; g <= SYMFD_SPHERE; g++) {
        must(symfd_solver_set_geometry(s, g, 2));
        for (size_t j = 0; j < 5; j++) {
            const double size = unit_ball[g] * (pow(edge[j + 1], g + 1) - pow(edge[j], g + 1));
            error = worse(error, fabs(symfd_solver_cell_size(s, 0, j) / size - 1));
        }
    }
    within(error, ROUNDING,
           "a cell's size is its width, the area of its ring or its shell's volume");
    symfd_solver_free(s);

    s = box(5, 4, 0, SYMFD_SEAMLESS, 1);
    must(symfd_solver_set_geometry(s, SYMFD_CYLINDER, 2));
    ok(symfd_solver_cell_size(s, 1, 0) == 0.25 && symfd_solver_cell_size(s, 1, 3) == 0.25,
       "a ring along a cylinder has no half cells");
    ok(isnan(symfd_solver_cell_size(s, 1, 4)) && isnan(symfd_solver_cell_size(s, 2, 0)) &&
           isnan(symfd_solver_cell_size(NULL, 0, 0)),
       "a place that the grid lacks has the size NaN");
    symfd_solver_free(s);
}

static void has(symfd_solver *s, const double *expected, const char *what)
{
    double error = 0;
    for (symfd_property p = SYMFD_PECLET; p <= SYMFD_SQUEEZED; p++) {
        double value = NAN;
        must(symfd_solver_property(s, p, &value));
        error = worse(error, fabs(value - expected[p]) / fmax(expected[p], 1));
    }
    within(error, ROUNDING, "the properties of %s", what);
}

static void properties(void)
{
    symfd_solver *const solver = box(5, 0, 0, SYMFD_SEAMLESS, 0.1);
    double value = 0;
    has(solver, (double[]){0, 0, 0, 0}, "diffusion");
    must(symfd_solver_set_velocity(solver, 0, -3));
    must(symfd_solver_set_decay(solver, 1));
    has(solver, (double[]){6, 0, 0, 0}, "a flow and decay on a ring");
    must(symfd_solver_set_decay(solver, -1));
    has(solver, (double[]){6, 0, 1, 0}, "growth");
    must(symfd_solver_set_decay(solver, 0));
    must(symfd_solver_set_boundary(solver, 0, SYMFD_CLOSED, SYMFD_CLOSED));
    has(solver, (double[]){7.5, 7.5, 0, 1}, "a flow against a wall");
    must(symfd_solver_set_velocity_field(solver, 0, (double[]){1, 1, 5, 1, 1}));
    must(symfd_solver_set_source(solver, 1));
    has(solver, (double[]){7.5, 2.5, 1, 1}, "a source, and a flow that is slow at the walls");
    FAILS(symfd_solver_property(solver, SYMFD_PECLET, NULL), SYMFD_INVALID, "missing");
    FAILS(symfd_solver_property(solver, (symfd_property)5, &value), SYMFD_INVALID, "range");
    ok(symfd_solver_property(NULL, SYMFD_PECLET, &value) == SYMFD_INVALID, "a solver is needed");
    symfd_solver_free(solver);
}

int main(void)
{
    kinds();
    cells();
    properties();
    return done_testing();
}
