/* CVODE spends most of its time in vector operations, and Debian 12 compiles them without
   optimisation. These replace the ones that a step uses, and are compiled for the processor. */
#include "bench/sundials.h"

#include <math.h>

/* The result may be one of the operands, so `restrict` cannot say that the loops are safe. */
#ifdef _OPENMP
#define SIMD _Pragma("omp simd")
#else
#define SIMD
#endif

enum { LANES = 16 }; /* partial sums, so that a sum does not wait on itself */

static size_t length(N_Vector v)
{
    return (size_t)NV_LENGTH_S(v);
}

static void linear_sum(double a, N_Vector first, double b, N_Vector second, N_Vector result)
{
    const size_t n = length(result);
    const double *const x = NV_DATA_S(first), *const y = NV_DATA_S(second);
    double *const z = NV_DATA_S(result);
    SIMD for (size_t j = 0; j < n; j++) z[j] = a * x[j] + b * y[j];
}

static void constant(double c, N_Vector result)
{
    const size_t n = length(result);
    double *const z = NV_DATA_S(result);
    SIMD for (size_t j = 0; j < n; j++) z[j] = c;
}

static void scale(double c, N_Vector vector, N_Vector result)
{
    const size_t n = length(result);
    const double *const x = NV_DATA_S(vector);
    double *const z = NV_DATA_S(result);
    SIMD for (size_t j = 0; j < n; j++) z[j] = c * x[j];
}

static void product(N_Vector first, N_Vector second, N_Vector result)
{
    const size_t n = length(result);
    const double *const x = NV_DATA_S(first), *const y = NV_DATA_S(second);
    double *const z = NV_DATA_S(result);
    SIMD for (size_t j = 0; j < n; j++) z[j] = x[j] * y[j];
}

static void quotient(N_Vector first, N_Vector second, N_Vector result)
{
    const size_t n = length(result);
    const double *const x = NV_DATA_S(first), *const y = NV_DATA_S(second);
    double *const z = NV_DATA_S(result);
    SIMD for (size_t j = 0; j < n; j++) z[j] = x[j] / y[j];
}

static inline double sum_of_products(N_Vector first, N_Vector second, bool squared)
{
    const size_t n = length(first), whole = n - n % LANES;
    const double *const x = NV_DATA_S(first), *const y = NV_DATA_S(second);
    double part[LANES] = {0}, sum = 0;
    for (size_t j = 0; j < whole; j += LANES)
#pragma GCC unroll 16
        for (size_t k = 0; k < LANES; k++) {
            const double term = x[j + k] * y[j + k];
            part[k] += squared ? term * term : term;
        }
    for (size_t j = whole; j < n; j++)
        sum += squared ? pow(x[j] * y[j], 2) : x[j] * y[j];
    for (size_t k = 0; k < LANES; k++)
        sum += part[k];
    return sum;
}

static double dot(N_Vector x, N_Vector y)
{
    return sum_of_products(x, y, false);
}

static double weighted_norm(N_Vector x, N_Vector weight)
{
    return sqrt(sum_of_products(x, weight, true) / (double)length(x));
}

/* CVODE's own vectors are clones of this one, and inherit them. */
void use_native_loops(N_Vector vector)
{
    vector->ops->nvlinearsum = linear_sum;
    vector->ops->nvconst = constant;
    vector->ops->nvscale = scale;
    vector->ops->nvprod = product;
    vector->ops->nvdiv = quotient;
    vector->ops->nvdotprod = dot;
    vector->ops->nvwrmsnorm = weighted_norm;
}
