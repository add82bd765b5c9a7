/* What symfd.h promises of the steady state and the inflows, beside their values. */
#include "support/tap.h"
#include "symfd.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { N = 11, SIDE = 200 };

/* Of length 2, with D = 3, from a wall at 7 to one at 5. */
static symfd_solver *rod(void)
{
    symfd_solver *s = NULL;
    if (symfd_solver_alloc(&s, 1, &(size_t){N}, &(double){2}) ||
        symfd_solver_set_boundary(s, 0, SYMFD_FIXED, SYMFD_FIXED) ||
        symfd_solver_set_wall_value(s, 0, SYMFD_LOW, 7) ||
        symfd_solver_set_wall_value(s, 0, SYMFD_HIGH, 5) || symfd_solver_set_diffusivity(s, 3))
        bail_out("no solver");
    return s;
}

static int stop(void *context, double time, double *values)
{
    (void)context;
    *values = time;
    return 1;
}

static void test_rod(void)
{
    symfd_solver *const s = rod();
    double u[N] = {0}, rates[2] = {NAN, NAN}, slopes[2] = {NAN, NAN};
    ok(!symfd_solver_set_time(s, 4) && !symfd_solver_prepare(s, 0.01, 5) &&
           !symfd_solver_solve_steady(s, u, 1e-14, NULL) &&
           !symfd_solver_inflows(s, u, 4, rates, slopes) && symfd_solver_time(s) == 4 &&
           !symfd_solver_step(s, u, 1),
       "neither call moves the clock, or unprepares the solver");
    within(worse(fabs(rates[0] - 3), fabs(rates[1] + 3)), 1e-13, "the inflow is D times the slope");
    within(worse(fabs(slopes[0] - 15), fabs(slopes[1] - 15)), 1e-13, "its sensitivity is D / dx");

    ok(symfd_solver_solve_steady(NULL, u, 1, NULL) == SYMFD_INVALID &&
           symfd_solver_solve_steady(s, NULL, 1, NULL) == SYMFD_INVALID &&
           symfd_solver_solve_steady(s, u, 0, NULL) == SYMFD_INVALID &&
           symfd_solver_solve_steady(s, u, NAN, NULL) == SYMFD_NOT_FINITE &&
           symfd_solver_inflows(NULL, u, 0, rates, NULL) == SYMFD_INVALID &&
           symfd_solver_inflows(s, NULL, 0, rates, NULL) == SYMFD_INVALID &&
           symfd_solver_inflows(s, u, 0, NULL, NULL) == SYMFD_INVALID &&
           symfd_solver_inflows(s, u, NAN, rates, NULL) == SYMFD_NOT_FINITE &&
           symfd_solver_inflows(s, (double[N]){NAN}, 0, rates, NULL) == SYMFD_NOT_FINITE,
       "bad arguments are refused");
    within(fabs(rates[0] - 3), 1e-13, "and leave the rates alone");
    u[0] = u[3] = 9;
    ok(symfd_solver_solve_steady(s, u, 1e-17, NULL) == SYMFD_OUT_OF_REACH &&
           symfd_solver_advice(s) & SYMFD_LOOSEN_TOLERANCE && u[0] == 9 && u[3] == 9,
       "so is a tolerance below round-off, which leaves u as it was");
    ok(!symfd_solver_set_wall_function(s, 0, SYMFD_LOW, stop, NULL) &&
           symfd_solver_solve_steady(s, u, 1, NULL) == SYMFD_NO_STEADY_STATE &&
           symfd_solver_inflows(s, u, 0, rates, NULL) == SYMFD_STOPPED,
       "a function leaves no steady state, and can stop the inflows");
    symfd_solver_free(s);
}

static int wave(void *context, double time, double *values)
{
    (void)context;
    *values = sin(time);
    return 0;
}

/* With u level, a wall supplies only what its half cell stores. A rounding of the time, eps t, limits a
   difference of order 2 to about (16 eps t)^(2/3), which is 3e-4 at the latest time. */
static void test_late_clock(void)
{
    static const double clocks[] = {0, 0.3, 1e3, 1e6, 1.7e9, -1e6};
    symfd_solver *const s = rod();
    if (symfd_solver_set_wall_function(s, 0, SYMFD_LOW, wave, NULL))
        bail_out("no wall");
    for (const double *t = clocks; t < clocks + sizeof clocks / sizeof *clocks; t++) {
        double u[N] = {0}, rates[2] = {NAN, NAN};
        symfd_solver_inflows(s, u, *t, rates, NULL);
        within(fabs(rates[0] / 0.1 - cos(*t)), 1e-6 + pow(16 * DBL_EPSILON * fabs(*t), 2.0 / 3),
               "a wall at sin t rises at cos t, at t = %g", *t);
    }
    symfd_solver_free(s);
}

static int meddle(void *solver, size_t done, size_t steps, double expected)
{
    (void)done, (void)steps, (void)expected;
    return symfd_solver_set_diffusivity(solver, 2) != SYMFD_OK;
}

static void test_plate(void)
{
    static double u[SIDE * SIDE];
    symfd_solver *s = NULL;
    if (symfd_solver_alloc(&s, 2, (size_t[]){SIDE, SIDE}, (double[]){2, 3}) ||
        symfd_solver_set_boundary(s, 0, SYMFD_FIXED, SYMFD_CLOSED) ||
        symfd_solver_set_diffusivity(s, 3) || symfd_solver_set_source(s, 5))
        bail_out("no solver");
    ok(!symfd_solver_set_monitor(s, meddle, s) &&
           symfd_solver_solve_steady(s, u, 1e-6, NULL) == SYMFD_NOT_PREPARED,
       "a monitor that changes the problem ends the search");
    ok(!symfd_solver_set_work_limit(s, 1e3) &&
           symfd_solver_solve_steady(s, u, 1e-6, NULL) == SYMFD_OUT_OF_REACH &&
           strstr(symfd_solver_message(s), "work limit"),
       "and so does the work limit");
    symfd_solver_free(s);
}

int main(void)
{
    test_rod();
    test_late_clock();
    test_plate();
    return done_testing();
}
