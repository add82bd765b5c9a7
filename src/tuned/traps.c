/* The host program's floating-point traps, which are off while the library works. */
#include "tuned/tuned.h"

static _Thread_local size_t holds; /* a callback may enter the library again */
static _Thread_local fenv_t hosts; /* as it was before the first of them */

fenv_t symfd_traps_hold(void)
{
    fenv_t callers;
    feholdexcept(&callers);
    if (holds++ == 0)
        hosts = callers;
    return callers;
}

void symfd_traps_release(const fenv_t *callers)
{
    holds--;
    fesetenv(callers);
}

fenv_t symfd_traps_bequeath(void)
{
    fenv_t held;
    fegetenv(&held);
    if (holds > 0)
        fesetenv(&hosts);
    return held;
}
