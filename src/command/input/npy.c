/* Reads NumPy's .npy format, versions 1 to 3: a signature, a version, the length of a header, the
   header as a Python dictionary of descr, fortran_order and shape, and then the bare values. */
#include "command/input/text.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_HEADER = 65535, CHUNK = 4096 };

struct layout {
    char kind; /* f, i or u */
    size_t width;
    bool big_endian, fortran;
    size_t times; /* along a first axis, in the command's own output; or 0 */
};

static uint64_t unpack(const unsigned char *bytes, size_t width, bool big_endian)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < width; i++)
        bits = bits << 8 | bytes[big_endian ? i : width - 1 - i];
    return bits;
}

static double value_of(const struct layout *l, const unsigned char *bytes)
{
    const uint64_t bits = unpack(bytes, l->width, l->big_endian);
    if (l->kind == 'i' && bytes[l->big_endian ? 0 : l->width - 1] & 0x80) { /* two's complement */
        const uint64_t mask = l->width < 8 ? ((uint64_t)1 << 8 * l->width) - 1 : UINT64_MAX;
        return -(double)((~bits & mask) + 1);
    }
    if (l->kind != 'f')
        return (double)bits;
    if (l->width == sizeof(float))
        return ((union {
                   uint32_t bits;
                   float x;
               }){(uint32_t)bits})
            .x;
    return ((union {
               uint64_t bits;
               double x;
           }){bits})
        .x;
}

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t\r\n");
}

/* What follows 'key': in the header, or "". */
static const char *entry(const char *header, const char *key)
{
    const char *const found = strstr(header, key);
    const char *const colon = found ? skip_blanks(found + strlen(key)) : "";
    return *colon == ':' ? skip_blanks(colon + 1) : "";
}

static const char *kind_name(char kind)
{
    static const char kinds[] = "cbOUSMmVf";
    static const char *const names[] = {"complex",   "bool",  "object",
                                        "string",    "bytes", "datetime",
                                        "timedelta", "void",  "float of that size"};
    const char *const found = kind ? strchr(kinds, kind) : NULL;
    return found ? names[found - kinds] : "unknown";
}

static bool parse_type(struct source *source, const char *text, struct layout *l)
{
    if (*text == '[')
        return reject(source, 0, "a structured array is not supported; save plain numbers");
    if (*text != '\'' || strlen(text) < 5)
        return reject(source, 0, "the .npy header has no valid descr");
    const char order = text[1];
    l->kind = text[2];
    l->width = text[4] == '\'' && strchr("1248", text[3]) ? (size_t)(text[3] - '0') : 0;
    l->big_endian = order == '>';
    const bool ordered = order == '<' || order == '>' || (order == '|' && l->width == 1);
    if (ordered && l->width > 0 &&
        (l->kind == 'f' ? l->width >= 4 : l->kind == 'i' || l->kind == 'u'))
        return true;
    return reject(source, 0,
                  "the dtype '%.*s' (%s) is not supported; save float64, float32 or integers",
                  (int)fmin(16, (double)strcspn(text + 1, "'")), text + 1,
                  l->kind == 'f' && l->width == 2 ? "float16" : kind_name(l->kind));
}

/* Axes of length 1 are dropped, so that a column is a profile. */
static bool parse_shape(struct source *source, const char *text, struct layout *l,
                        struct array *array)
{
    double size = 1;
    if (*text != '(')
        return reject(source, 0, "the .npy header has no valid shape");
    const size_t digits = strspn(++text, "0123456789");
    if (digits < 10 && !l->fortran && strncmp(text + digits, TIMES_MARK, strlen(TIMES_MARK)) == 0) {
        l->times = strtoul(text, NULL, 10);
        text += digits + 1;
    }
    for (text = skip_blanks(text); *text != ')';) {
        char *end = NULL;
        const double n = *text >= '0' && *text <= '9' ? (double)strtoull(text, &end, 10) : -1;
        if (!end)
            return reject(source, 0, "the .npy header has no valid shape");
        size *= n;
        if (size > MAX_POINTS)
            return reject(source, 0, "the header's shape is past the limit of %g points",
                          MAX_POINTS);
        if (n == 0)
            return reject(source, 0, "no data: the array is empty");
        if (n > 1 && array->axes == SYMFD_MAX_AXES)
            return reject(source, 0, "the array has more than %d axes", SYMFD_MAX_AXES);
        if (n > 1)
            array->points[array->axes++] = (size_t)n;
        text = skip_blanks(end + (*end == 'L')); /* Python 2 wrote 10L */
        text = skip_blanks(text + (*text == ','));
    }
    return array->axes > 0 || reject(source, 0, "too few points: the array has a single value");
}

static bool read_header(struct source *source, struct layout *l, struct array *array)
{
    static const char truncated[] = "truncated: the .npy header is incomplete";
    unsigned char version[2], bytes[4];
    char header[MAX_HEADER + 1];
    if (fread(version, 1, 2, source->file) != 2)
        return reject(source, 0, truncated);
    if (version[0] < 1 || version[0] > 3 || version[1] != 0)
        return reject(source, 0, ".npy version %d.%d is not supported; versions 1.0 to 3.0 are",
                      version[0], version[1]);
    const size_t width = version[0] == 1 ? 2 : 4;
    if (fread(bytes, 1, width, source->file) != width)
        return reject(source, 0, truncated);
    const size_t length = (size_t)unpack(bytes, width, false);
    if (length > MAX_HEADER)
        return reject(source, 0, "the .npy header is past the limit of %d bytes", MAX_HEADER);
    if (fread(header, 1, length, source->file) != length)
        return reject(source, 0, truncated);
    header[length] = '\0';
    for (char *quote = header; (quote = strchr(quote, '"'));)
        *quote = '\'';
    const char *const order = entry(header, "'fortran_order'");
    l->fortran = strncmp(order, "True", 4) == 0;
    if (!l->fortran && strncmp(order, "False", 5) != 0)
        return reject(source, 0, "the .npy header has no valid fortran_order");
    return parse_type(source, entry(header, "'descr'"), l) &&
           parse_shape(source, entry(header, "'shape'"), l, array);
}

/* The bytes that a file has left, or infinity for a pipe. */
static double bytes_left(FILE *file)
{
    const off_t here = ftello(file);
    if (here < 0 || fseeko(file, 0, SEEK_END) != 0)
        return INFINITY;
    const off_t end = ftello(file);
    fseeko(file, here, SEEK_SET);
    return (double)(end - here);
}

static bool too_short(struct source *source, size_t promised, size_t found)
{
    return reject(source, 0, "truncated: the header promises %zu values, but the file holds %zu",
                  promised, found);
}

static bool read_values(struct source *source, struct layout l, struct array *array)
{
    const size_t size = array_size(array), *const n = array->points;
    const double left = bytes_left(source->file) / (double)l.width;
    if (left < (double)size)
        return too_short(source, size, (size_t)left);
    array->u = array->u ? array->u : calloc(size, sizeof *array->u);
    if (!array->u)
        return reject(source, 0, "out of memory");
    for (size_t done = 0; done < size;) {
        unsigned char chunk[CHUNK * sizeof(double)];
        const size_t count =
            fread(chunk, l.width, size - done < CHUNK ? size - done : CHUNK, source->file);
        if (count == 0)
            return too_short(source, size, done);
        for (size_t m = 0; m < count; m++, done++) {
            const size_t i =
                l.fortran ? (done % n[0] * n[1] + done / n[0] % n[1]) * n[2] + done / n[0] / n[1]
                          : done;
            array->u[i] = value_of(&l, chunk + m * l.width);
            if (!isfinite(array->u[i]))
                return reject(source, 0, "the value at flat index %zu is NaN or infinite", i);
        }
    }
    return true;
}

/* An array that has only two rows or columns, or whose columns are chosen, is a table. */
static bool read_as_table(struct source *source, struct array *array)
{
    struct head head = {NULL};
    const size_t rows = array->points[0], width = array->points[1];
    if (source->columns && !pick_columns(source, (struct cells){NULL}, 0, width, &head))
        return false;
    struct table t = {rows, head.picks ? head.picks : width, .row = {{0, INT_MAX}, {0, INT_MAX}},
                      .picked = head.picks};
    for (size_t c = 0; c <= MAX_PICKS; c++)
        t.column[c] = t.row[0];
    t.cell = calloc(rows, t.columns * sizeof *t.cell);
    if (!t.cell)
        return reject(source, 0, "out of memory");
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < t.columns; j++)
            t.cell[i * t.columns + j] = array->u[i * width + (head.picks ? head.pick[j] : j)];
    free(array->u);
    *array = (struct array){.points = {1, 1, 1}, .from_npy = true};
    const bool good = lay_out(source, &t, array);
    free(t.cell);
    return good;
}

bool read_npy(struct source *source, struct array *array)
{
    struct layout l = {'f', sizeof(double)};
    array->from_npy = true;
    array->layout = "an array";
    if (!read_header(source, &l, array))
        return false;
    for (size_t k = 0; k == 0 || k < l.times; k++)
        if (!read_values(source, l, array))
            return false;
    if (getc(source->file) != EOF)
        return reject(source, 0, "the file holds more than the %zu values that its header gives",
                      array_size(array));
    if (l.times > 1)
        note("%s has %zu times; read the last", source->name, l.times);
    if (source->columns && array->axes > 2)
        return reject(source, 0,
                      "--columns needs an array of rows and columns, but this has three axes");
    const bool narrow = array->axes == 2 && (array->points[0] == 2 || array->points[1] == 2);
    return !(narrow || source->columns) || read_as_table(source, array);
}
