/* The thresholds of the discretisation, with their reasons. */
#ifndef SYMFD_PROBLEM_CONSTANTS_H
#define SYMFD_PROBLEM_CONSTANTS_H

/* Of the time, for a wall's dU/dt. Rounding costs 1e-8 of U/t, and a wave of 1e4 periods 1e-3. */
#define DIFFERENCE_STEP 0x1p-22
#define LONGEST_DIFFERENCE (1.0 / 64) /* of an early time, so that three steps stay near it */

/* A jump changes a field by this factor from one point to the next, and by this share of its range.
   The second spares a smooth field that starts from 0. */
#define JUMP_FACTOR 2
#define JUMP_SHARE 0.25

#endif
