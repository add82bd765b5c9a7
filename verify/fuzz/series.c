/* libFuzzer's target for the reader of tables. The first line is the date format, or empty for
   none. What it accepts must be finite and in order, and what it refuses must have a message. */
#include "command/input/input.h"

#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static bool is_sound(const struct series *s)
{
    for (size_t k = 0; k < s->count; k++)
        if (!isfinite(s->x[k]) || !isfinite(s->y[k]) || (k > 0 && s->x[k] < s->x[k - 1]) ||
            (k > 1 && s->x[k] == s->x[k - 2]))
            return false;
    return s->count >= 2 && s->x[0] < s->x[s->count - 1];
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[5] = {"x,u", "1,2", "3,1"};
    char *const bytes = memcpy(allocate(size + 2, 1), data, size);
    const size_t start = strcspn(bytes, "\n") + 1;
    bytes[start - 1] = '\0';
    struct source source = {start < size ? fmemopen(bytes + start, size - start, "rb") : NULL,
                            "input", .columns = columns[size % 5], .decimal_comma = size % 8 == 0};
    if (source.file) {
        struct series series;
        const bool good = read_series(&source, *bytes ? bytes : NULL, &series);
        if (good ? *source.error || !is_sound(&series) : !*source.error)
            abort();
        free(series.x);
        free(series.y);
        fclose(source.file);
    }
    free(bytes);
    return 0;
}
