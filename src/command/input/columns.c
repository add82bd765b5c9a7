/* --columns: from its names and numbers to cells, and the advice that lists them. */
#include "command/input/text.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct advice columns_advice(const struct source *source, struct cells names, size_t width)
{
    struct advice a = {""};
    snprintf(a.text, sizeof a.text, "choose columns with --columns X,U%s. They are ",
             source->is_series ? "" : " or --columns U");
    const size_t start = strlen(a.text);
    size_t used = start;
    for (struct cell cell; names.next && next_cell(&names, &cell) && used + 50 < sizeof a.text;)
        if (cell.length)
            used += (size_t)snprintf(a.text + used, sizeof a.text - used, "%s%.40s",
                                     used > start ? ", " : "", words_of(&cell).text);
    if (used == start)
        snprintf(a.text + used, sizeof a.text - used, "numbered 1 to %zu", width);
    else if (used + 50 >= sizeof a.text)
        snprintf(a.text + used, sizeof a.text - used, ", ...");
    return a;
}

/* How well a cell bears a name: exactly; but for its letter case; or before a unit, as in "x
   (m)". */
static int likeness(const struct cell *cell, const char *name)
{
    const size_t n = strlen(name);
    const struct words w = words_of(cell);
    if (strncasecmp(w.text, name, n) != 0)
        return 0;
    if (!w.text[n])
        return strcmp(w.text, name) == 0 ? 3 : 2;
    const char next = w.text[n + (w.text[n] == ' ')];
    return next == '(' || next == '[' || next == '/';
}

size_t find_name(struct cells names, const char *name)
{
    size_t found = SIZE_MAX, i = 0;
    int best = 0;
    for (struct cell cell; *name && names.next && next_cell(&names, &cell); i++) {
        const int match = likeness(&cell, name);
        if (match >= best && match > 0)
            found = match > best ? i : SIZE_MAX;
        best = match > best ? match : best;
    }
    return found;
}

/* The names are those of the columns from `offset` on. */
bool pick_columns(struct source *source, struct cells names, size_t offset, size_t width,
                  struct head *head)
{
    head->picks = 0;
    for (const char *next = source->columns; next;
         next = strchr(next, ',') ? strchr(next, ',') + 1 : NULL) {
        char name[256];
        snprintf(name, sizeof name, "%.*s", (int)strcspn(next + strspn(next, " "), ","),
                 next + strspn(next, " "));
        to_ascii(name);
        const bool numbered = /* a larger number, such as a year, may be a name */
            *name && !name[strspn(name, "0123456789")] && strtoul(name, NULL, 10) <= width;
        const size_t found = numbered ? strtoul(name, NULL, 10) - 1 : find_name(names, name);
        const size_t column = numbered || found == SIZE_MAX ? found : found + offset;
        if (head->picks == MAX_PICKS)
            return reject(source, 0, "--columns takes at most %d: X, Y, Z and U", MAX_PICKS);
        if (column >= width)
            return reject(source, 0, "no column, or more than one, is '%.60s'; %s", name,
                          columns_advice(source, names, width).text);
        head->pick[head->picks++] = column;
    }
    return true;
}

bool has_columns(const struct source *source, const char *line)
{
    struct source trial = {.name = "", .columns = source->columns};
    struct head head = {NULL};
    return pick_columns(&trial, open_names(line, source->decimal_comma), 0, MAX_COLUMN, &head);
}
