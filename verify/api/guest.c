/* The library in another program: on a small stack, and after a fork. */
#include "api/guest.h"

#include <pthread.h>

/* ---- A small stack ---- */

static bool runs(struct shape shape, symfd_kernel kernel, symfd_boundary ends, bool varies,
                 const char *scheme)
{
    symfd_solver *const s = make(shape, ends, scheme);
    symfd_solver_set_threads(s, 2);
    if (varies)
        symfd_solver_set_diffusivity_field(s, field);
    const bool lacking = symfd_solver_set_kernel(s, kernel) == SYMFD_UNSUPPORTED;
    const bool ran = lacking || symfd_solver_run(s, u, 1e-3, 1) == SYMFD_OK;
    symfd_solver_free(s);
    return ran;
}

static void *run_everything(void *result)
{
    bool all = true;
    for (symfd_kernel k = SYMFD_KERNEL_PLAIN; k <= SYMFD_KERNEL_AVX512; k++)
        for (size_t i = 0; i < COUNT(small); i++)
            for (symfd_boundary ends = SYMFD_PERIODIC; ends <= SYMFD_FIXED; ends++) {
                for (size_t j = 0; j < 2 * COUNT(kinds); j++)
                    all = all && runs(small[i], k, ends, j % 2, kinds[j / 2]);
                if (k != SYMFD_KERNEL_PLAIN) /* which has no threads */
                    all = all && runs(large[i], k, ends, ends == SYMFD_FIXED,
                                      ends == SYMFD_SEAMLESS ? "cn" : "ad2c");
            }
    for (size_t j = 0; j < COUNT(kinds); j++) {
        symfd_solver *const s = make(small[0], SYMFD_FIXED, kinds[j]);
        symfd_solver_set_wall_function(s, 0, SYMFD_LOW, ramp, NULL);
        all = all && symfd_solver_solve(s, u, 1, 1e-2, NULL, NULL) == SYMFD_OK;
        symfd_solver_free(s);
    }
    *(bool *)result = all;
    return NULL;
}

/* The guard is wide, so that a large frame cannot leap over it. */
static bool runs_on_small_stack(void *unused)
{
    (void)unused;
    bool all = false;
    pthread_t thread;
    pthread_attr_t attributes;
    return !pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, 128 << 10) &&
           !pthread_attr_setguardsize(&attributes, 4 << 20) &&
           !pthread_create(&thread, &attributes, run_everything, &all) &&
           !pthread_join(thread, NULL) && all;
}

/* ---- A fork ---- */

static double parents[LARGE];

static symfd_solver *make_threaded(void)
{
    return make(large[1], SYMFD_CLOSED, "ad2c");
}

static bool run_threaded(symfd_solver *s)
{
    memcpy(u, field, sizeof u);
    return !symfd_solver_set_threads(s, 2) && !symfd_solver_run(s, u, 1, 1);
}

static bool repeats_parent(void *old)
{
    bool same = run_threaded(old ? old : make_threaded());
    for (size_t i = 0; i < LARGE; i++)
        same = same && u[i] == parents[i];
    return same;
}

static void forks(void)
{
    symfd_solver *const s = make_threaded();
    if (!run_threaded(s))
        bail_out("%s", symfd_solver_message(s));
    memcpy(parents, u, sizeof u);
    ok(holds_in_child(repeats_parent, s), "after a threaded run, a child repeats it to the bit");
    ok(holds_in_child(repeats_parent, NULL), "also with a solver of its own");
    ok(repeats_parent(s), "and so does the parent");
    symfd_solver_free(s);
}

int main(int argc, char **argv)
{
    /* OpenMP reads its settings as the program is loaded. */
    if (argc == 1) {
        char again[] = "again";
        setenv("OMP_STACKSIZE", "128K", 1);
        setenv("OMP_WAIT_POLICY", "passive", 1);
        execv(argv[0], (char *[]){argv[0], again, NULL});
        bail_out("cannot run %s again", argv[0]);
    }
    /* This comes first: once this process has woken threads, a child would use none. */
    ok(holds_in_child(runs_on_small_stack, NULL),
       "every kernel and kind of scheme runs on stacks of 128 KB, also with threads");
    forks();
    return done_testing();
}
