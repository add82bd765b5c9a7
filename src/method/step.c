/**
# One step

A product runs its stages in place. `run` takes one stage over the whole grid: it picks the sweep
that the boundary calls for, and applies it to every line of every axis.
*/
#include "method.h"

#include <string.h>

static void multiply(const struct product *product, stage_runner *run, void *context, double *u)
{
    for (size_t k = 0; k < product->repeats; k++)
        for (size_t i = 0; i < product->length; i++)
            run(context, product->first + i, u);
}

/**
A sum needs two more arrays, which `work` holds: one to run each product in, and one for the total.
The weights add up to 1 but are large and of both signs, so we add up *changes*,
$u' = u + \sum_k c_k (T_k u - u)$. A value that no product moves then stays exactly as it was.
*/
static void add(const struct sum *sum, stage_runner *run, void *context, size_t n, double *u,
                double *work)
{
    double *const trial = work, *const change = work + n;
    memset(change, 0, n * sizeof *u);
    for (size_t k = 0; k < sum->length; k++) {
        const double weight = sum->product[k].weight;
        memcpy(trial, u, n * sizeof *u);
        multiply(&sum->product[k], run, context, trial);
        for (size_t j = 0; j < n; j++)
            change[j] += weight * (trial[j] - u[j]);
    }
    for (size_t j = 0; j < n; j++)
        u[j] += change[j];
}

void symfd_plan_step(const symfd_scheme *scheme, stage_runner *run, void *context, size_t n,
                     double *u, double *work)
{
    for (size_t i = 0; i < scheme->sums; i++)
        if (scheme->sum[i].length == 1)
            multiply(scheme->sum[i].product, run, context, u);
        else
            add(&scheme->sum[i], run, context, n, u, work);
}

bool symfd_plan_has_sum(const symfd_scheme *scheme)
{
    return scheme->sum[0].length > 1 || scheme->sum[1].length > 1;
}
