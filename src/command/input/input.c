/* Tells a file's format by its first bytes, and holds what the readers share. */
#include "command/input/text.h"

#include "command/output/output.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

bool reject(struct source *source, size_t line, const char *format, ...)
{
    char cause[512], place[24] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    if (line)
        snprintf(place, sizeof place, ":%zu", line);
    snprintf(source->error, sizeof source->error, "%s%s: %s", source->name, place, cause);
    return false;
}

size_t array_size(const struct array *array)
{
    return array->points[0] * array->points[1] * array->points[2];
}

double array_coordinate(const struct array *array, size_t axis, size_t j)
{
    const struct span span = array->span[axis];
    const double share = (double)j / (double)(array->points[axis] - 1);
    return array->x[axis] ? array->x[axis][j] : span.first * (1 - share) + span.last * share;
}

void free_coordinates(struct array *array)
{
    for (size_t a = 0; a < SYMFD_MAX_AXES; a++) {
        free(array->x[a]);
        array->x[a] = NULL;
    }
}

bool rearrange(struct array *array, ptrdiff_t origin, const ptrdiff_t *stride)
{
    double *const u = malloc(array_size(array) * sizeof *u), *next = u;
    if (!u)
        return false;
    for (ptrdiff_t i = 0; i < (ptrdiff_t)array->points[0]; i++)
        for (ptrdiff_t j = 0; j < (ptrdiff_t)array->points[1]; j++)
            for (ptrdiff_t k = 0; k < (ptrdiff_t)array->points[2]; k++)
                *next++ = array->u[origin + i * stride[0] + j * stride[1] + k * stride[2]];
    free(array->u);
    array->u = u;
    return true;
}

bool crop_array(struct array *array, size_t axis)
{
    const size_t *const n = array->points;
    const ptrdiff_t stride[] = {(ptrdiff_t)(n[1] * n[2]), (ptrdiff_t)n[2], 1};
    array->points[axis]--;
    return rearrange(array, 0, stride);
}

static bool begins(const struct source *source, const char *magic)
{
    return source->head_length >= strlen(magic) && memcmp(source->head, magic, strlen(magic)) == 0;
}

bool tell_format(struct source *source, bool *npy)
{
    source->head_length = fread(source->head, 1, sizeof source->head, source->file);
    *npy = begins(source, NPY_MAGIC);
    if (begins(source, "PK\3\4") || begins(source, "\x1f\x8b"))
        return reject(source, 0,
                      "this is an archive, such as .npz, .xlsx or .gz; give text, CSV or .npy");
    return *npy || !has_suffix(source->name, ".npy") ||
           reject(source, 0, "truncated, or not a .npy file: it lacks NumPy's signature");
}

bool read_array(struct source *source, struct array *array)
{
    *array = (struct array){.points = {1, 1, 1}};
    bool npy = false;
    bool good = tell_format(source, &npy) && (npy ? read_npy : read_text)(source, array);
    if (ferror(source->file))
        good = reject(source, 0, "cannot read it: %s", strerror(errno));
    if (!good) {
        free(array->u);
        array->u = NULL;
        free_coordinates(array);
    }
    return good;
}
