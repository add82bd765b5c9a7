/* The words of a command line: lists, plain numbers and names. A fault ends the program with status
   2. */
#include "command/options.h"
#include "command/report.h"

#include <stdlib.h>
#include <strings.h>

const char *find_mark(const char *text, char mark)
{
    for (int depth = 0; *text; text++) {
        if (*text == mark && depth <= 0)
            return text;
        depth += (*text == '(') - (*text == ')');
    }
    return NULL;
}

char *take(char **text, char mark)
{
    char *const piece = *text;
    const char *const end = find_mark(piece, mark);
    *text = end ? piece + (end - piece) : NULL;
    if (*text)
        *(*text)++ = '\0';
    return piece;
}

bool read_number(const char *text, double *x)
{
    char *end = NULL;
    *x = strtod(text, &end);
    if (end > text && end[0] == '/' && end[1])
        *x /= strtod(end + 1, &end);
    return end > text && !*end;
}

int choice(const char *option, const char *text, const char *const *names, const char *list)
{
    for (int i = 0; names[i]; i++)
        if (strcasecmp(text, names[i]) == 0)
            return i;
    die(MISUSED, "--%s: '%s' is unknown; choose %s", option, excerpt(text, 0).text, list);
}
