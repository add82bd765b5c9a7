/* A line to cells, and a cell to a number. */
#include "command/input/text.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char blanks[] = " \t\f\v";

static bool is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

/* A spreadsheet's error is a failed cell and no comment. In every language it is # and capitals:
   with a mark or a letter beyond ASCII, which is ? by now, as in #DIV/0!; or one of a few short
   words, such as #N/A. A separator or another error may follow it, but no text. */
static bool is_spreadsheet_error(const char *text)
{
    const size_t length = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?_.");
    const char *const rest = text + 1 + length;
    return *text == '#' && length > 1 && strchr(",;\t\"#", rest[strspn(rest, " ")]) &&
           (strcspn(text, "!?") <= length || (length <= 3 && text[1] == 'N') ||
            (length == 3 && (strncmp(text, "#I/T", 4) == 0 || strncmp(text, "#YOK", 4) == 0)));
}

bool is_missing(const struct cell *cell)
{
    static const char *const missing[] = {"NA", "N/A", "null", "None", "-", "?"};
    for (size_t i = 0; i < sizeof missing / sizeof *missing; i++)
        if (strlen(missing[i]) == (size_t)cell->length &&
            strncasecmp(cell->text, missing[i], strlen(missing[i])) == 0)
            return true;
    return cell->kind == EMPTY || (cell->kind == NOT_FINITE && isnan(cell->value)) ||
           is_spreadsheet_error(cell->text);
}

bool stands_for_a_value(const struct cell *cell)
{
    const char *const digits = cell->text + strspn(cell->text, "+-.");
    return cell->kind == NOT_FINITE || (cell->kind != EMPTY && is_missing(cell)) ||
           (digits < cell->text + cell->length && isdigit(*digits));
}

char *find_comment(char *line)
{
    line += strspn(line, blanks);
    if (*line == '%' || *line == '!' || strncmp(line, "//", 2) == 0)
        return line;
    if (line[0] == '"' && line[1] == '#' && !is_spreadsheet_error(line + 1))
        return line;
    bool quoted = false;
    for (char *c = line; *(c += strcspn(c, "#\"")); c++)
        if (*c == '"')
            quoted = !quoted;
        else if (!quoted && (c == line || is_blank(c[-1])) && !is_spreadsheet_error(c))
            return c;
    return NULL;
}

/* Semicolons part cells wherever they appear. Commas do, unless blanks already part the numbers and
   every comma stands between two digits, as in "0,5 1,25". */
struct cells open_cells(const char *line, bool decimal_comma)
{
    line += strspn(line, blanks);

    bool quoted = false, comma = false, stray_comma = false, gap = false;
    char last = ',';
    for (const char *c = line; *c; c++) {
        quoted = quoted != (*c == '"');
        if (!quoted && *c == ';')
            return (struct cells){line, ';'};
        if (!quoted && *c == ',') {
            comma = true;
            stray_comma = stray_comma || c == line || !isdigit(c[-1]) || !isdigit(c[1]);
        }
        if (!quoted && !is_blank(*c) && *c != ',' && last != ',' && is_blank(c[-1]))
            gap = true;
        if (!is_blank(*c))
            last = *c;
    }
    return (struct cells){line, comma && (stray_comma || !(gap || decimal_comma)) ? ',' : ' '};
}

/* Names may have spaces in them where tabs part them, and the first may be empty. */
struct cells open_names(const char *line, bool decimal_comma)
{
    const struct cells names = open_cells(line, decimal_comma);
    const bool tabbed = names.separator != ';' && strchr(names.next, '\t') &&
                        !strstr(names.next, "\t\t") && !strstr(names.next, ",\t") &&
                        (names.separator == ' ' || count_cells((struct cells){line, '\t'}) > 1);
    return tabbed ? (struct cells){line, '\t'} : names;
}

/* Takes a sign, digits with a point or a comma, and an exponent with E or Fortran's D. Fortran
   leaves the letter out of a three-digit exponent, as in 1.0-100. */
static void parse(struct cell *cell)
{
    char plain[512], *out = plain;
    if ((size_t)cell->length + 2 > sizeof plain)
        return;
    const char *c = cell->text, *const end = c + cell->length;
    int seen = 0;
    if (*c == '+' || *c == '-')
        *out++ = *c++;
    for (; c < end && (isdigit(*c) || (!cell->mark && (*c == '.' || *c == ','))); c++) {
        if (isdigit(*c)) {
            seen++;
            cell->digits += cell->digits > 0 || *c != '0';
            cell->last_place -= cell->mark != 0;
            *out++ = *c;
        } else {
            cell->mark = *c;
            *out++ = '.';
        }
    }
    const bool lettered = c < end && strchr("eEdD", *c);
    const char *const exponent = out + 1;
    if (seen && (lettered || (cell->mark && end - c == 4 && (*c == '+' || *c == '-')))) {
        *out++ = 'e';
        c += lettered;
    } else if (seen && c < end) {
        return;
    }
    memcpy(out, c, (size_t)(end - c));
    out[end - c] = '\0';
    cell->value = strtod(plain, &out);
    if (*out == '\0' && (seen || !isfinite(cell->value)))
        cell->kind = isfinite(cell->value) ? NUMBER : NOT_FINITE;
    if (cell->kind == NUMBER && exponent < out)
        cell->last_place += (int)fmax(-999, fmin(999, strtod(exponent, NULL)));
}

static void trim(const char **start, const char **end)
{
    while (*start < *end && is_blank(**start))
        ++*start;
    while (*start < *end && is_blank((*end)[-1]))
        --*end;
}

/* Separators, blanks and empty pairs of quotes. A lone "" is how a missing value is saved. */
static bool only_separators(const char *text, char separator)
{
    for (; *text; text++)
        if (separator != ' ' && text[0] == '"' && text[1] == '"')
            text++;
        else if (*text != separator && !is_blank(*text))
            return false;
    return true;
}

bool has_cells(const char *line)
{
    return !only_separators(line, *(strchr(line, ';') ? ";" : strchr(line, ',') ? "," : " "));
}

bool next_cell(struct cells *cells, struct cell *cell)
{
    if (only_separators(cells->next, cells->separator))
        return false;
    const char *start = cells->next + strspn(cells->next, cells->separator == '\t' ? " " : blanks),
               *end = start;
    for (bool inside = false; *end; end++) {
        inside = inside != (*end == '"');
        if (!inside && (cells->separator == ' ' ? is_blank(*end) : *end == cells->separator))
            break;
    }
    cells->next = *end ? end + 1 : end;
    trim(&start, &end);
    const bool quoted = end - start >= 2 && (*start == '"' || *start == '\'') && end[-1] == *start;
    if (quoted) {
        start++;
        end--;
        trim(&start, &end);
    }
    *cell = (struct cell){.kind = start == end ? EMPTY : WORD,
                          .text = start,
                          .length = (int)(end - start),
                          .quoted = quoted};
    if (start < end)
        parse(cell);
    return true;
}

struct cell cell_at(struct cells cells, size_t index)
{
    struct cell cell = {EMPTY, ""};
    for (size_t i = 0; i <= index; i++)
        if (!next_cell(&cells, &cell))
            return (struct cell){EMPTY, ""};
    return cell;
}

struct words words_of(const struct cell *cell)
{
    struct words w = {""};
    for (size_t i = 0, n = 0; i < (size_t)cell->length && n + 1 < sizeof w.text; i++) {
        w.text[n++] = cell->text[i];
        i += cell->quoted && cell->text[i] == '"' && cell->text[i + 1] == '"';
    }
    return w;
}

size_t count_cells(struct cells cells)
{
    size_t count = 0;
    for (struct cell cell; next_cell(&cells, &cell);)
        count++;
    return count;
}
