/* The kernel for AVX-512. */
#define LANES 8
#define KERNEL symfd_kernel_avx512
#define TERMS symfd_terms_avx512
#define CYCLE symfd_cycle_avx512
#include "tuned/cycle.h"
#include "tuned/kernel.h"
#include "tuned/wavefront.h"
