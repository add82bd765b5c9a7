/* The small problem of the Krylov engine. */
#ifndef SYMFD_PROJECTION_H
#define SYMFD_PROJECTION_H

#include "exact/engine.h"

#include <complex.h>

enum { MOST_COLUMNS = POWERS + MOST_VECTORS };
typedef double small_matrix[MOST_COLUMNS + 3][MOST_COLUMNS + 3];

struct projection {
    size_t n;               /* columns so far: R v[j] is the sum of H[i][j] v[i], to i = j + 1 */
    small_matrix H;         /* the caller fills a column before it is added */
    double y[MOST_COLUMNS]; /* the answer is the sum of y[j] v[j] */
    double rate[MOST_COLUMNS + 3]; /* and these give its change in a time tau, at its final pace */

    double time, growth; /* for which the contour was drawn */
    int squarings;
    double complex rho[CONTOUR_POINTS], f[CONTOUR_POINTS];
    double p[MOST_COLUMNS + 1][2][CONTOUR_POINTS]; /* real parts, and imaginary */
    small_matrix step, factor, product;
    double complex lu[MOST_COLUMNS][MOST_COLUMNS], solution[MOST_COLUMNS][MOST_COLUMNS];
};

/* The largest phase, in radians, of a wave that outlives this time. */
double symfd_surviving_phase(const struct system *system, double time);

void symfd_projection_begin(struct projection *small, const struct system *system, double time,
                            double growth);
void symfd_projection_add_column(struct projection *small);

/* Sets y, and returns the answer's error for each unit of H[n][n - 1] v[n]. */
double symfd_projection_solve(struct projection *small);

#endif
