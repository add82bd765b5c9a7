/* The kernel for AVX2 with FMA. */
#define LANES 4
#define KERNEL symfd_kernel_avx2
#define TERMS symfd_terms_avx2
#define CYCLE symfd_cycle_avx2
#include "tuned/cycle.h"
#include "tuned/kernel.h"
#include "tuned/wavefront.h"
