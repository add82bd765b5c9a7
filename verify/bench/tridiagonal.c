/* LAPACK's quickest tridiagonal solver, behind CVODE's interface. It needs a symmetric matrix, so
   each row of I - gamma A is multiplied by a weight that makes it so. The factors are renewed
   whenever gamma changes, and so every solve is exact. */
#include "bench/sundials.h"

#include <lapack.h>
#include <stdlib.h>

struct factors {
    void *cvode;
    size_t n;
    double gamma;
    double *weight, *centre, *side; /* the weights, and the weighted diagonals of A */
    double *d, *e;                  /* L D L^T */
};

static SUNLinearSolver_Type type(SUNLinearSolver solver)
{
    (void)solver;
    return SUNLINEARSOLVER_MATRIX_EMBEDDED;
}

static int solve(SUNLinearSolver solver, SUNMatrix matrix, N_Vector x, N_Vector b, double tolerance)
{
    (void)matrix, (void)tolerance;
    struct factors *const f = solver->content;
    const lapack_int size = (lapack_int)f->n, one = 1;
    lapack_int info = 0;
    double gamma = 0;
    CVodeGetCurrentGamma(f->cvode, &gamma);
    if (gamma != f->gamma) {
        f->gamma = gamma;
        for (size_t j = 0; j < f->n; j++) {
            f->d[j] = f->weight[j] - gamma * f->centre[j];
            f->e[j] = -gamma * f->side[j];
        }
        LAPACK_dpttrf(&size, f->d, f->e, &info);
    }
    for (size_t j = 0; j < f->n; j++)
        NV_DATA_S(x)[j] = f->weight[j] * NV_DATA_S(b)[j];
    if (info == 0)
        LAPACK_dpttrs(&size, &one, f->d, f->e, NV_DATA_S(x), &size, &info);
    return info != 0;
}

static int release(SUNLinearSolver solver)
{
    struct factors *const f = solver->content;
    free(f->weight);
    free(f);
    SUNLinSolFreeEmpty(solver);
    return 0;
}

SUNLinearSolver tridiagonal_solver(const struct rate *a, void *cvode, SUNContext context)
{
    const size_t n = a->problem->n;
    SUNLinearSolver solver = SUNLinSolNewEmpty(context);
    struct factors *const f = malloc(sizeof *f);
    if (!solver || !f)
        give_up("CVODE", "out of memory");
    double *const w = array(5 * n);
    *f = (struct factors){cvode, n, 0, w, w + n, w + 2 * n, w + 3 * n, w + 4 * n};
    double weight = 1;
    for (size_t j = 0; j < n; j++) {
        const bool coupled = j + 1 < n && a->upper[j] > 0 && a->lower[j + 1] > 0;
        f->weight[j] = weight;
        f->centre[j] = -weight * (a->lower[j] + a->upper[j]);
        f->side[j] = coupled ? weight * a->upper[j] : 0;
        weight = coupled ? f->side[j] / a->lower[j + 1] : 1;
    }
    solver->content = f;
    solver->ops->gettype = type;
    solver->ops->solve = solve;
    solver->ops->free = release;
    return solver;
}
