/* Usage: print-series [COLUMNS [DATE-FORMAT]] <FILE. Prints what read_series reads, for series.py.
   An empty argument is none. */
#include "command/input/input.h"

#include <stdlib.h>

int main(int argc, char **argv)
{
    struct source source = {stdin, "f", .columns = argc > 1 && *argv[1] ? argv[1] : NULL};
    struct series series;
    if (!read_series(&source, argc > 2 && *argv[2] ? argv[2] : NULL, &series))
        die(FAILED, "%s", source.error);
    puts(series.dated ? "# dates" : "# numbers");
    for (size_t k = 0; k < series.count; k++)
        printf("%.17g %.17g\n", series.x[k], series.y[k]);
    free(series.x);
    free(series.y);
    return 0;
}
