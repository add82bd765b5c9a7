/* The thresholds of the discretisation, with their reasons. */
#ifndef SYMFD_PROBLEM_CONSTANTS_H
#define SYMFD_PROBLEM_CONSTANTS_H

/* The differences for a wall's dU/dt. The first step is a share of the time, long enough that U may
   lose five digits to cancellation; but three steps must stay near an early time. */
#define FIRST_DIFFERENCE 0x1p-16
#define LONGEST_DIFFERENCE (1.0 / 64)
#define LAST_DIFFERENCE 0x1p-22   /* of the first: 2^14 roundings, as U may add a date to t */
#define DIFFERENCE_RATIO 0.381966 /* the golden section, which keeps step with no period */
#define SLOPES_AGREE 1e-6         /* the default tolerance of the command */
#define SLOPE_ROUNDINGS 16        /* in two differences, each of whose weights add up to 4 */

/* A jump changes a field by this factor from one point to the next, and by this share of its range.
   The second spares a smooth field that starts from 0. */
#define JUMP_FACTOR 2
#define JUMP_SHARE 0.25

#endif
