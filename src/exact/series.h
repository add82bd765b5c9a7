/* The room of the series. */
#ifndef SYMFD_SERIES_H
#define SYMFD_SERIES_H

#include "exact/engine.h"

struct series {
    struct queue queue;
    double term_cost, *weight;
    double power[POWERS], change[POWERS]; /* the y and the delta of 1, tau, tau^2, ... */
    double sum_of_1;
    double signal[MAX_PATCHES]
                 [POWERS]; /* the polynomial, where a patch has one for all its points */
    double room[];         /* for y, delta, the loads and the weights */
};

/* powers.c. The most shapes that a patch needs; and the data of an interval, and of the latest term
   in the queue. */
size_t symfd_powers_shapes(const struct patch *patch);
void symfd_powers_begin(struct series *series, const struct interval *interval, double *u);
double symfd_powers_term(struct series *series, const struct interval *interval);

#endif
