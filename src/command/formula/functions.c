/* The functions of a formula. They are libm's, where it has them: muparser's own lose digits. */
#include "command/formula/formula.h"

#include <math.h>

static double sign(double x)
{
    return (x > 0) - (x < 0);
}

static double modulo(double a, double b)
{
    const double rest = a - b * floor(a / b); /* which rounding may put outside 0 to b */
    return rest / b < 0 ? 0 : rest / b > 1 ? b : rest;
}

static double least(const double *x, int count)
{
    double result = x[0];
    for (int k = 1; k < count; k++)
        result = fmin(result, x[k]);
    return result;
}

static double greatest(const double *x, int count)
{
    double result = x[0];
    for (int k = 1; k < count; k++)
        result = fmax(result, x[k]);
    return result;
}

static double sum(const double *x, int count)
{
    double result = 0;
    for (int k = 0; k < count; k++)
        result += x[k];
    return result;
}

static double average(const double *x, int count)
{
    return sum(x, count) / count;
}

/* clang-format off */
const struct function functions[] = {
    {"sin", sin},   {"cos", cos},   {"tan", tan},   {"asin", asin},   {"acos", acos},   {"atan", atan},
    {"sinh", sinh}, {"cosh", cosh}, {"tanh", tanh}, {"asinh", asinh}, {"acosh", acosh}, {"atanh", atanh},
    {"exp", exp},   {"ln", log},    {"log", log},   {"log10", log10}, {"log2", log2},   {"sqrt", sqrt},
    {"abs", fabs},  {"sign", sign}, {"rint", rint}, {"floor", floor}, {"erf", erf},     {"erfc", erfc},
    {"atan2", .of_two = atan2}, {"min", .of_many = least},    {"sum", .of_many = sum},
    {"mod", .of_two = modulo},  {"max", .of_many = greatest}, {"avg", .of_many = average},
    {NULL}};
/* clang-format on */
