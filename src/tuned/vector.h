/* Vectors of LANES doubles, and what the kernels share. */
#ifndef SYMFD_VECTOR_H
#define SYMFD_VECTOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Without optimisation, each inlined copy would keep its own variables, in a frame of up to 240
   KB. */
#ifdef __OPTIMIZE__
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static inline
#endif

typedef double vector __attribute__((vector_size(LANES * sizeof(double))));

INLINE vector load(const double *p)
{
    vector v;
    memcpy(&v, p, sizeof v);
    return v;
}

INLINE void save(double *p, vector v)
{
    memcpy(p, &v, sizeof v);
}

/* The points from p to the next address that suits a vector. */
INLINE ptrdiff_t to_alignment(const double *p)
{
    return (ptrdiff_t)(-((uintptr_t)p / sizeof *p) % LANES);
}

INLINE vector splat(double x)
{
    return x - (vector){0};
}

#endif
