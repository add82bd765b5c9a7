/* A caller who changes the settings, in the middle of a run or after it. */
#include "api/guest.h"

/* ---- Setters, called by the monitor ---- */

/* From WALL_VALUE on, they need no new preparation. */
enum setter { SCHEME, BOUNDARY, CONSTANT, FIELD, WALL_FUNCTION, KERNEL, WALL_VALUE, CONTROLS };
static const char *const setters[] = {"the scheme",     "a boundary",        "a constant",
                                      "a field",        "a function",        "the kernel",
                                      "a wall's value", "threads and limits"};

enum call { RUN, RUN_AND_PREPARE, SOLVE, EXACT_SOLVE, EXACT_STEP };
static const char *const calls[] = {"run", "run, and prepares again", "solve", "an exact solve",
                                    "an exact step"};

enum { STEPS = 2000 };

struct meddler {
    symfd_solver *solver;
    enum setter setter;
    enum call call;
    int heard;
    symfd_status status;
};

static symfd_status set(symfd_solver *s, enum setter setter)
{
    switch (setter) {
    case SCHEME:
        return symfd_solver_set_scheme_name(s, "d2s");
    case BOUNDARY:
        return symfd_solver_set_boundary(s, 0, SYMFD_CLOSED, SYMFD_CLOSED);
    case CONSTANT:
        return symfd_solver_set_diffusivity(s, 2);
    case FIELD:
        return symfd_solver_set_decay_field(s, field);
    case WALL_FUNCTION:
        return symfd_solver_set_wall_function(s, 0, SYMFD_LOW, ramp, NULL);
    case KERNEL:
        return symfd_solver_set_kernel(s, SYMFD_KERNEL_AUTO);
    case WALL_VALUE:
        return symfd_solver_set_wall_value(s, 0, SYMFD_LOW, 1);
    default:
        return symfd_solver_set_threads(s, 1) || symfd_solver_set_sample_spacing(s, 1) ||
                       symfd_solver_set_work_limit(s, 1e12) ||
                       symfd_solver_set_monitor(s, NULL, NULL)
                   ? SYMFD_INVALID
                   : SYMFD_OK;
    }
}

static int meddle(void *context, size_t done, size_t steps, double expected)
{
    (void)done, (void)steps, (void)expected;
    struct meddler *const m = context;
    if (m->heard++ == 0) {
        m->status = set(m->solver, m->setter);
        if (!m->status && m->call == RUN_AND_PREPARE)
            m->status = symfd_solver_prepare(m->solver, 1, STEPS);
    }
    return 0;
}

/* Each call is just long enough for the monitor to hear before its end. It must then finish, or say
   that it has not. The decay and the wall's field give the setters something to free. */
static void meddling(enum setter setter, enum call call)
{
    symfd_solver *const s = make((struct shape){1, {call >= EXACT_SOLVE ? LARGE : 800}},
                                 SYMFD_FIXED, call >= EXACT_SOLVE ? "exact" : "ad2c");
    struct meddler m = {s, setter, call};
    symfd_solver_set_decay(s, 1e-9);
    symfd_solver_set_wall_field(s, 0, SYMFD_LOW, field);
    symfd_solver_set_monitor(s, meddle, &m);
    const double time = call >= EXACT_SOLVE ? 2e6 : STEPS;
    symfd_status status = SYMFD_OK;
    if (call == EXACT_STEP)
        status = symfd_solver_prepare(s, time, 1) ? SYMFD_INVALID : symfd_solver_step(s, u, 1);
    else if (call == EXACT_SOLVE)
        status = symfd_solver_solve(s, u, 2 * time, 1e-10, NULL, NULL);
    else if (call == SOLVE)
        status = symfd_solver_solve(s, u, time, 0.5, NULL, NULL);
    else
        status = symfd_solver_run(s, u, time, STEPS);
    const bool finishes = setter >= WALL_VALUE || call == RUN_AND_PREPARE;
    const double now = symfd_solver_time(s);
    ok(m.heard && !m.status &&
           (finishes ? status == SYMFD_OK && now >= time
                     : status == SYMFD_NOT_PREPARED && now < time &&
                           strstr(symfd_solver_message(s), "monitor")),
       "the monitor sets %s during %s: %s", setters[setter], calls[call],
       finishes ? "it finishes" : "it says why it stopped");
    symfd_solver_free(s);
}

/* ---- What the caller is told ---- */

static void not_a_number(double r, double eta, void *context, symfd_coefficients *c)
{
    (void)r, (void)eta, (void)context;
    *c = (symfd_coefficients){NAN, NAN, NAN, NAN};
}

static void reports(void)
{
    symfd_solver *const s = make(small[0], SYMFD_PERIODIC, "ad2c");
    symfd_solver_run(s, u, 0.5, 2);
    symfd_solver_set_diffusivity(s, 3);
    within(symfd_solver_r(s, 0) - 0.75, 0, "r follows a setter");
    symfd_solver_set_velocity(s, 0, 2);
    within(symfd_solver_eta(s, 0) - 0.5, 0, "and so does eta");

    symfd_scheme *rule = NULL;
    symfd_scheme_alloc_rule(&rule, not_a_number, not_a_number, NULL);
    symfd_solver_set_scheme(s, rule);
    const symfd_status status = symfd_solver_solve(s, u, 1, 1e-3, NULL, NULL);
    ok(status == SYMFD_UNDEFINED && !strstr(symfd_solver_message(s), "work limit"),
       "solve blames a rule that gives NaN: %s", symfd_solver_message(s));
    symfd_scheme_free(rule);
    symfd_solver_free(s);
}

int main(void)
{
    for (enum call call = RUN; call <= EXACT_STEP; call++)
        for (enum setter setter = SCHEME; setter <= CONTROLS; setter++)
            if (call != EXACT_SOLVE || setter == FIELD) /* it shares its series with the step */
                meddling(setter, call);
    reports();
    return done_testing();
}
