/* The kernel for any processor. */
#define LANES 2
#define KERNEL symfd_kernel_portable
#include "tuned/kernel.h"
