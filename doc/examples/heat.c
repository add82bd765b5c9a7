/* A rod between two baths at 0 cools from u = sin(pi x). */
#include <math.h>
#include <stdio.h>
#include <symfd.h>

int main(void)
{
    enum { N = 101 };
    const size_t points = N;
    const double length = 1, pi = acos(-1);
    double u[N];
    for (size_t j = 0; j < N; j++)
        u[j] = sin(pi * (double)j / (N - 1));

    symfd_solver *solver = NULL;
    const symfd_status status = symfd_solver_alloc(&solver, 1, &points, &length);
    if (status) {
        fprintf(stderr, "%s\n", symfd_status_message(status));
        return 1;
    }
    size_t steps = 0;
    const int failed = symfd_solver_set_scheme_name(solver, "t6") ||
                       symfd_solver_set_boundary(solver, 0, SYMFD_FIXED, SYMFD_FIXED) ||
                       symfd_solver_set_diffusivity(solver, 1) ||
                       symfd_solver_solve(solver, u, 0.1, 1e-9, &steps, NULL);
    if (failed)
        fprintf(stderr, "%s\n", symfd_solver_message(solver));
    else
        printf("u(1/2) = %.12f after %zu steps\n", u[N / 2], steps);
    symfd_solver_free(solver);
    return failed;
}
