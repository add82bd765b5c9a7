/* Lines to rows. On the way, this heeds what the comments declare. */
#include "command/input/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char *after(const char *text, const char *prefix)
{
    return strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

/* A line that ends in a key and a number, such as "NODATA_value -9999" or "# _FillValue = 1e20". A
   small number after "missing" alone is more likely a count. */
bool look_for_marker(struct rows *rows, const char *text)
{
    static const char *const keys[] = {"missing",   "nodata",     "no_data",   "no data",
                                       "fillvalue", "fill_value", "fill value"};
    for (; *text; text++)
        for (size_t k = 0; k < sizeof keys / sizeof *keys; k++) {
            const char *rest = after(text, keys[k]);
            if (!rest)
                continue;
            const char *const value = after(rest + (*rest != '\0'), "value");
            const bool named = k > 0 || (value && *value != 's');
            while (isalpha(*rest) || (*rest && strchr("_ \t:=,;\"", *rest)))
                rest++;
            char *end = NULL;
            const double marker = strtod(rest, &end);
            if (end > rest && !end[strspn(end, " \t,;\"")] && (named || fabs(marker) >= 99)) {
                rows->marker = marker;
                return true;
            }
        }
    return false;
}

static void read_own_comment(struct rows *rows, const char *text)
{
    const char *const boundary = after(text, "# boundary "), *points = after(text, "# points ");
    if (boundary)
        snprintf(rows->boundary, sizeof rows->boundary, "%s", boundary);
    if (points)
        rows->own_points = 1;
    for (; points; points = strchr(points, ',') ? strchr(points, ',') + 1 : NULL)
        rows->own_points *= strtod(points, NULL);
    const char *const time = after(text, BLOCK_MARK);
    rows->blocks += time != NULL;
    rows->time = time ? strtod(time, NULL) : rows->time;
}

/* Octave's own text format gives each variable a name and a type, and lists some kinds by other
   than their values. */
static bool read_octave_comment(struct rows *rows, const char *text)
{
    struct source *const source = rows->lines.source;
    const char *const name = after(text, "# name: "), *const type = after(text, "# type: ");
    if (name && rows->typed && rows->count > 0)
        return reject(source, source->line,
                      "the file holds more than one variable, %s and %.60s; save one matrix, such "
                      "as [%s(:) %.60s(:)]",
                      rows->variable, name, rows->variable, name);
    if (name)
        snprintf(rows->variable, sizeof rows->variable, "%s", name);
    rows->typed = rows->typed || (type && *rows->variable);
    const char *const axes = after(text, "# ndims: ");
    if (axes && rows->typed)
        return reject(
            source, source->line,
            "Octave saved %s as an array of %.8s dimensions, in an order of its own; save "
            "a matrix with -ascii, or rows of coordinates and a value",
            rows->variable, axes);
    if (type && rows->typed &&
        (strstr(type, "range") || strstr(type, "diagonal") || strstr(type, "permutation")))
        return reject(source, source->line, "Octave saved %s as a %.60s; save it with -ascii",
                      rows->variable, type);
    return true;
}

static bool read_comment(struct rows *rows, const char *text)
{
    if (rows->lines.source->line == 1)
        rows->own = after(text, OWN_MARK) && strstr(text, ", text format ");
    if (rows->own) {
        read_own_comment(rows, text);
        return true;
    }
    if (rows->count == 0) {
        const char *const words = text + strspn(text, "#%!/ ");
        if (has_columns(rows->lines.source, words) ||
            !has_columns(rows->lines.source, rows->comment))
            snprintf(rows->comment, sizeof rows->comment, "%s", words);
        look_for_marker(rows, text);
    }
    return read_octave_comment(rows, text);
}

/* Its first word is such as #####, or the error of a spreadsheet that we do not know. */
static bool may_be_a_cell(const char *comment)
{
    const size_t length = strcspn(comment, " ");
    return comment[0] == '#' && length > 1 && (!comment[length] || comment[1] != '#') &&
           strcspn(comment, "abcdefghijklmnopqrstuvwxyz123456789=-:") >= length;
}

bool next_row(struct rows *rows, struct row *row)
{
    struct source *const source = rows->lines.source;
    *row = (struct row){NULL};
    while (next_line(&rows->lines)) {
        char *const text = rows->lines.text, *const comment = find_comment(text);
        const char *const start = text + strspn(text, " \t\f\v");
        if (comment == start && !read_comment(rows, comment))
            return false;
        const bool gap = comment != start || may_be_a_cell(comment), blank = !*text;
        if (comment == start && !gap && !row->heading.line &&
            isalpha(start[strspn(start, "#%!/ -=*[")])) {
            row->heading.line = source->line;
            snprintf(row->heading.text, sizeof row->heading.text, "%s", start);
        }
        if (comment)
            *comment = '\0';
        if (has_cells(text)) {
            rows->count++;
            row->text = text;
            row->line = source->line;
            return true;
        }
        if (gap && (!row->gap || row->blank_gap))
            *row = (struct row){.gap = source->line, .blank_gap = blank, .heading = row->heading};
    }
    return false;
}
