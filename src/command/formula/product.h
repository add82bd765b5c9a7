/* A formula that is a shape in space times a signal in time. */
#ifndef SYMFD_PRODUCT_H
#define SYMFD_PRODUCT_H

#include "command/formula/formula.h"

/* It must not move once it is split. The owner closes the parsers of the shape and the signal. */
struct product {
    struct formula *whole, shape, signal;
};

/* Takes a parsed formula and its values at t = 0. If it is a product, the shape's values replace
   those. */
bool split_formula(struct formula *whole, double *values, struct product *product);
symfd_function evaluate_signal; /* of a product. It dies where the whole formula would */

#endif
