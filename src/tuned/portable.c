/* The kernel for any processor. */
#define LANES 2
#define KERNEL symfd_kernel_portable
#define TERMS symfd_terms_portable
#define CYCLE symfd_cycle_portable
#include "tuned/cycle.h"
#include "tuned/kernel.h"
#include "tuned/wavefront.h"
