/* SUNDIALS' CVODE on the same central differences, told all that can be known of them. */
#include "bench/sundials.h"

#include <string.h>
#include <sunlinsol/sunlinsol_band.h>
#include <sunlinsol/sunlinsol_pcg.h>
#include <sunlinsol/sunlinsol_spbcgs.h>
#include <sunlinsol/sunlinsol_spgmr.h>
#include <sunmatrix/sunmatrix_sparse.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>
#ifdef __SSE2__
#include <pmmintrin.h>
#endif

/* From sunlinsol_klu.h, which needs klu.h on the path, and each system keeps that elsewhere. */
SUNLinearSolver SUNLinSol_KLU(N_Vector y, SUNMatrix matrix, SUNContext context);
int SUNLinSol_KLUSetOrdering(SUNLinearSolver solver, int ordering);
enum { AMD = 0, COLAMD = 1 };

enum { ITERATIONS = 10000, NEVER = 1000000 };

const char *const variant_names[] = {
    [TRIDIAGONAL] = "BDF and LAPACK's tridiagonal solver",
    [STOPS] = "BDF and LAPACK's tridiagonal solver with a stop at each hour",
    [RESTARTS] = "BDF and LAPACK's tridiagonal solver with a restart at each hour",
    [BAND] = "BDF and the band solver",
    [CG] = "BDF and conjugate gradients",
    [JACOBI_CG] = "BDF and conjugate gradients with Jacobi",
    [BICGSTAB] = "BDF and BiCGStab",
    [JACOBI_BICGSTAB] = "BDF and BiCGStab with Jacobi",
    [GMRES] = "BDF and GMRES",
    [KLU_AMD] = "BDF and KLU with AMD",
    [KLU_COLAMD] = "BDF and KLU with COLAMD",
    [ADAMS] = "Adams and fixed-point iteration",
    [ADAMS_4] = "Adams to order 4 and fixed-point iteration"};

struct run {
    struct rate rate;
    double tolerance;
    SUNContext context;
    void *cvode;
    N_Vector y, diagonal, jacobi; /* the last two: diag A, and 1 / diag (I - gamma A) */
    SUNMatrix matrix;
    SUNLinearSolver linear;
    SUNNonlinearSolver nonlinear;
};

static int right_side(double t, N_Vector y, N_Vector rate, void *data)
{
    const struct rate *const a = &((const struct run *)data)->rate;
    rate_apply(a, NV_DATA_S(y), NV_DATA_S(rate));
    rate_add_drive(a, t, NV_DATA_S(rate));
    return 0;
}

static int jacobian_times(N_Vector v, N_Vector product, double t, N_Vector y, N_Vector fy,
                          void *data, N_Vector work)
{
    (void)t, (void)y, (void)fy, (void)work;
    rate_apply(&((const struct run *)data)->rate, NV_DATA_S(v), NV_DATA_S(product));
    return 0;
}

/* The goal is an absolute error, so every point has the same weight. */
static int error_weights(N_Vector y, N_Vector weights, void *data)
{
    (void)y;
    N_VConst(1 / ((const struct run *)data)->tolerance, weights);
    return 0;
}

static int set_up_jacobi(double t, N_Vector y, N_Vector fy, int reuse, int *fresh, double gamma,
                         void *data)
{
    (void)t, (void)y, (void)fy, (void)reuse;
    const struct run *const run = data;
    const double *const diagonal = NV_DATA_S(run->diagonal);
    double *const jacobi = NV_DATA_S(run->jacobi);
    for (size_t at = 0; at < run->rate.problem->n; at++)
        jacobi[at] = 1 / (1 - gamma * diagonal[at]);
    *fresh = SUNTRUE;
    return 0;
}

static int apply_jacobi(double t, N_Vector y, N_Vector fy, N_Vector r, N_Vector z, double gamma,
                        double delta, int side, void *data)
{
    (void)t, (void)y, (void)fy, (void)gamma, (void)delta, (void)side;
    N_VProd(((const struct run *)data)->jacobi, r, z);
    return 0;
}

/* Writes I - gamma A, which saves CVODE from forming it. */
static int newton_matrix(double t, N_Vector y, N_Vector fy, SUNMatrix matrix, int reuse, int *fresh,
                         double gamma, void *data, N_Vector work1, N_Vector work2, N_Vector work3)
{
    (void)t, (void)y, (void)fy, (void)reuse, (void)work1, (void)work2, (void)work3;
    const struct rate *const a = &((const struct run *)data)->rate;
    sunindextype count = 0;
    SM_INDEXPTRS_S(matrix)[0] = 0;
    for (size_t at = 0; at < a->problem->n; at++) {
        size_t columns[ROW_LENGTH];
        double values[ROW_LENGTH];
        const size_t length = rate_row(a, at, columns, values);
        for (size_t k = 0; k < length; k++, count++) {
            SM_INDEXVALS_S(matrix)[count] = (sunindextype)columns[k];
            SM_DATA_S(matrix)[count] = (k == 0) - gamma * values[k];
        }
        SM_INDEXPTRS_S(matrix)[at + 1] = count;
    }
    *fresh = SUNTRUE;
    return 0;
}

static int band_jacobian(double t, N_Vector y, N_Vector fy, SUNMatrix matrix, void *data,
                         N_Vector work1, N_Vector work2, N_Vector work3)
{
    (void)t, (void)fy, (void)work1, (void)work2, (void)work3;
    const struct rate *const a = &((const struct run *)data)->rate;
    for (sunindextype j = 0; j < NV_LENGTH_S(y); j++) {
        double *const column = SM_COLUMN_B(matrix, j);
        column[-1] = j > 0 ? a->upper[j - 1] : 0;
        column[0] = -a->lower[j] - a->upper[j];
        column[1] = j + 1 < NV_LENGTH_S(y) ? a->lower[j + 1] : 0;
    }
    return 0;
}

/* These return true on failure. A is constant, so only a change of step calls for new factors. */
static bool use_band(struct run *run)
{
    run->matrix = SUNBandMatrix(NV_LENGTH_S(run->y), 1, 1, run->context);
    run->linear = SUNLinSol_Band(run->y, run->matrix, run->context);
    return CVodeSetLinearSolver(run->cvode, run->linear, run->matrix) ||
           CVodeSetJacFn(run->cvode, band_jacobian) || CVodeSetLSetupFrequency(run->cvode, NEVER);
}

static bool use_klu(struct run *run, int ordering)
{
    const sunindextype n = NV_LENGTH_S(run->y);
    run->matrix = SUNSparseMatrix(n, n, ROW_LENGTH * n, CSR_MAT, run->context);
    run->linear = SUNLinSol_KLU(run->y, run->matrix, run->context);
    return SUNLinSol_KLUSetOrdering(run->linear, ordering) ||
           CVodeSetLinearSolver(run->cvode, run->linear, run->matrix) ||
           CVodeSetLinSysFn(run->cvode, newton_matrix) ||
           CVodeSetLSetupFrequency(run->cvode, NEVER);
}

static bool use_krylov(struct run *run, SUNLinearSolver solver)
{
    run->linear = solver;
    return CVodeSetLinearSolver(run->cvode, solver, NULL) ||
           CVodeSetJacTimes(run->cvode, NULL, jacobian_times);
}

/* The problem is linear, so after a full solve one Newton iteration is enough. This loosens the
   test that would ask for another, and keeps the linear solver's tolerance, a share of it. */
static bool iterate_once(const struct run *run)
{
    const double newton = 0.1, share = 0.05, factor = 1e12; /* the first two are the defaults */
    return CVodeSetNonlinConvCoef(run->cvode, newton * factor) ||
           CVodeSetEpsLin(run->cvode, share / factor);
}

static bool use_jacobi(struct run *run)
{
    run->diagonal = N_VClone(run->y);
    run->jacobi = N_VClone(run->y);
    for (size_t at = 0; at < run->rate.problem->n; at++) {
        size_t columns[ROW_LENGTH];
        double values[ROW_LENGTH];
        rate_row(&run->rate, at, columns, values);
        NV_DATA_S(run->diagonal)[at] = values[0];
    }
    return CVodeSetPreconditioner(run->cvode, set_up_jacobi, apply_jacobi);
}

/* A residual is 0 on the walls, so conjugate gradients see only the symmetric part within. */
static bool use(struct run *run, enum variant variant)
{
    const bool jacobi = variant == JACOBI_CG || variant == JACOBI_BICGSTAB;
    const int side = jacobi ? SUN_PREC_LEFT : SUN_PREC_NONE;
    switch (variant) {
    case TRIDIAGONAL:
    case STOPS:
    case RESTARTS:
        run->linear = tridiagonal_solver(&run->rate, run->cvode, run->context);
        return CVodeSetLinearSolver(run->cvode, run->linear, NULL) || iterate_once(run);
    case BAND:
        return use_band(run);
    case CG:
    case JACOBI_CG:
        return use_krylov(run, SUNLinSol_PCG(run->y, side, ITERATIONS, run->context)) ||
               iterate_once(run) || (jacobi && use_jacobi(run));
    case BICGSTAB:
    case JACOBI_BICGSTAB:
        return use_krylov(run, SUNLinSol_SPBCGS(run->y, side, ITERATIONS, run->context)) ||
               iterate_once(run) || (jacobi && use_jacobi(run));
    case GMRES:
        return use_krylov(run, SUNLinSol_SPGMR(run->y, SUN_PREC_NONE, 0, run->context));
    case KLU_AMD:
        return use_klu(run, AMD);
    case KLU_COLAMD:
        return use_klu(run, COLAMD);
    default: /* Adams, whose high orders are stable only for short steps */
        run->nonlinear = SUNNonlinSol_FixedPoint(run->y, 0, run->context);
        return CVodeSetNonlinearSolver(run->cvode, run->nonlinear) ||
               (variant == ADAMS_4 && CVodeSetMaxOrd(run->cvode, 4));
    }
}

/* Subnormal numbers are slow. CVODE runs with them flushed to zero, as symfd does. */
static bool integrate(const struct run *run, enum variant variant, double deadline)
{
#ifdef __SSE2__
    const unsigned mode = _mm_getcsr();
    _mm_setcsr(mode | _MM_FLUSH_ZERO_ON | _MM_DENORMALS_ZERO_ON);
#endif
    const double time = run->rate.problem->time;
    const double leg = variant == STOPS || variant == RESTARTS ? HOUR : time;
    int status = CV_TSTOP_RETURN;
    for (double now = 0; status == CV_TSTOP_RETURN && now < time;) {
        const double stop = now + leg;
        if (variant == RESTARTS && CVodeReInit(run->cvode, now, run->y))
            give_up("CVODE", "a restart failed");
        status = CVodeSetStopTime(run->cvode, stop);
        while (status == CV_SUCCESS && seconds() < deadline)
            status = CVode(run->cvode, stop, run->y, &now, CV_ONE_STEP);
    }
#ifdef __SSE2__
    _mm_setcsr(mode);
#endif
    return status == CV_TSTOP_RETURN;
}

bool solve_by_cvode(const struct problem *p, enum variant variant, double tolerance,
                    double patience, double *u)
{
    const double deadline = seconds() + patience;
    struct run run = {rate_alloc(p), tolerance * p->scale};
    memcpy(u, p->start, p->n * sizeof *u);
    if (SUNContext_Create(SUN_COMM_NULL, &run.context))
        give_up("CVODE", "cannot make a context");
    run.y = N_VMake_Serial((sunindextype)p->n, u, run.context);
    use_native_loops(run.y);
    run.cvode = CVodeCreate(variant >= ADAMS ? CV_ADAMS : CV_BDF, run.context);
    if (CVodeInit(run.cvode, right_side, 0, run.y) || CVodeSetUserData(run.cvode, &run) ||
        CVodeWFtolerances(run.cvode, error_weights) || use(&run, variant))
        give_up("CVODE", "the set-up failed");
    const bool finished = integrate(&run, variant, deadline);
    for (size_t at = 0; p->data == SINE && at < p->n / p->side; at++)
        u[at] = drive(p, p->time);
    CVodeFree(&run.cvode);
    SUNNonlinSolFree(run.nonlinear);
    SUNLinSolFree(run.linear);
    SUNMatDestroy(run.matrix);
    N_VDestroy(run.jacobi);
    N_VDestroy(run.diagonal);
    N_VDestroy(run.y);
    SUNContext_Free(&run.context);
    rate_free(&run.rate);
    return finished;
}
