/* The numbers of a command line. A fault ends the program with status 2. */
#include "command/formula/formula.h"
#include "command/report.h"

#include <math.h>

double parse_number(const char *option, const char *text)
{
    struct formula f = {option, text, &(struct grid){0}, WHOLE_GRID};
    const double x = parse_formula(&f).constant;
    close_parser(&f);
    return x;
}

double not_negative(const char *option, const char *text, bool may_be_zero)
{
    const double x = parse_number(option, text);
    if (x < 0 || (x == 0 && !may_be_zero))
        die(MISUSED, "--%s must %s, but is %s", option,
            may_be_zero ? "not be negative" : "be positive", excerpt(text, 0).text);
    return x;
}

size_t whole(const char *option, const char *text, double least, double most)
{
    const double x = parse_number(option, text);
    if (x != floor(x) || x < least)
        die(MISUSED, "--%s must be a whole number, at least %g, but is %s", option, least,
            excerpt(text, 0).text);
    if (x > most)
        die(MISUSED, "--%s: %s is past the limit of %g", option, excerpt(text, 0).text, most);
    return (size_t)x;
}
