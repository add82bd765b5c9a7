/* libFuzzer's target for the readers. With NPY defined, every input gets NumPy's signature. What a
   reader accepts must be whole and finite, and what it refuses must have a message. */
#include "command/input/input.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef NPY
static const char signature[] = NPY_MAGIC;
#else
static const char signature[] = "";
#endif

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[7] = {"x,u", "2", "3,1,2"};
    static const size_t points[] = {3, 4, 5};
    const size_t length = strlen(signature) + size;
    char *const bytes = allocate(length + 1, 1);
    memcpy(bytes, signature, sizeof signature);
    memcpy(bytes + strlen(signature), data, size);
    struct source source = {fmemopen(bytes, length, "rb"),          "input",
                            .columns = columns[size % 7],           .axes = size % 4,
                            .points = size % 5 < 2 ? points : NULL, .decimal_comma = size % 9 == 0};
    struct array array = {0};
    if (source.file && read_array(&source, &array)) {
        for (size_t i = 0; i < array_size(&array); i++)
            if (!isfinite(array.u[i]))
                abort();
        if (array.axes < 1 || *source.error || !crop_array(&array, array.axes - 1))
            abort();
    } else if (source.file && !*source.error) {
        abort();
    }
    free(array.u);
    free_coordinates(&array);
    if (source.file)
        fclose(source.file);
    free(bytes);
    return 0;
}
