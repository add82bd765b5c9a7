/* A date to seconds from 1970. The formats are those of strptime, which is not used: it takes 31
   February, and whether it heeds a zone depends on the C library. */
#include "command/input/text.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { YEAR, MONTH, DAY, DAY_OF_YEAR, HOUR, MINUTE, SECOND, WEEKDAY, HALF_DAY, FIELDS };

struct scan {
    const char *next;
    int field[FIELDS]; /* HALF_DAY is 1 for AM and 2 for PM */
    double extra;      /* seconds: a fraction, less the zone's offset */
    bool zoned;
};

static bool skip(struct scan *s, const char *word)
{
    const bool found = strncasecmp(s->next, word, strlen(word)) == 0;
    s->next += found ? strlen(word) : 0;
    return found;
}

static bool scan_digits(struct scan *s, int fewest, int most, int *value)
{
    int count = 0;
    for (*value = 0; count < most && isdigit(*s->next); count++)
        *value = 10 * *value + (*s->next++ - '0');
    return count >= fewest;
}

static bool scan_fraction(struct scan *s)
{
    const char *const start = s->next;
    double unit = 1;
    while (isdigit(*s->next))
        s->extra += (*s->next++ - '0') * (unit /= 10);
    return s->next > start;
}

/* A name, whole or in three letters. They count from 1. */
static bool scan_name(struct scan *s, const char *const *names, int *value)
{
    for (*value = 1; *names; names++, ++*value) {
        char brief[4];
        snprintf(brief, sizeof brief, "%.3s", *names);
        if (skip(s, *names) || skip(s, brief))
            return true;
    }
    return false;
}

/* Z, UTC or GMT; an offset such as +01, +0100 or +01:00; or both. */
static bool scan_zone(struct scan *s)
{
    const bool named = skip(s, "Z") || skip(s, "UTC") || skip(s, "GMT");
    const int sign = skip(s, "+") ? 1 : -skip(s, "-");
    int hours = 0, minutes = 0;
    s->zoned = true;
    if (!sign)
        return named;
    if (!scan_digits(s, 2, 2, &hours) ||
        ((skip(s, ":") || isdigit(*s->next)) && !scan_digits(s, 2, 2, &minutes)))
        return false;
    s->extra -= sign * (3600 * hours + 60 * minutes);
    return hours < 24 && minutes < 60;
}

static bool scan_field(struct scan *s, char letter)
{
    static const char *const months[] = {"January",  "February", "March",  "April",     "May",
                                         "June",     "July",     "August", "September", "October",
                                         "November", "December", NULL};
    static const char *const days[] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                       "Friday", "Saturday", "Sunday",    NULL};
    static const char *const halves[] = {"AM", "PM", NULL};
    static const struct {
        char letter;
        int field, fewest, most, low, high;
    } numbers[] = {{'Y', YEAR, 4, 4, 1, 9999}, {'y', YEAR, 2, 2, 0, 99},
                   {'m', MONTH, 1, 2, 1, 12},  {'d', DAY, 1, 2, 1, 31},
                   {'e', DAY, 1, 2, 1, 31},    {'j', DAY_OF_YEAR, 1, 3, 1, 366},
                   {'H', HOUR, 1, 2, 0, 24},   {'I', HOUR, 1, 2, 1, 12},
                   {'M', MINUTE, 1, 2, 0, 59}, {'S', SECOND, 1, 2, 0, 60}};
    s->next += strspn(s->next, " ");
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++) {
        int *const value = &s->field[numbers[k].field];
        if (numbers[k].letter != letter)
            continue;
        const bool good = scan_digits(s, numbers[k].fewest, numbers[k].most, value) &&
                          *value >= numbers[k].low && *value <= numbers[k].high;
        if (letter == 'y')
            *value += *value < 69 ? 2000 : 1900;
        return good;
    }
    if (letter == 's') {
        const size_t length = strspn(s->next, "0123456789");
        for (size_t k = 0; k < length && k < 12; k++)
            s->extra = 10 * s->extra + (*s->next++ - '0');
        s->zoned = true; /* it counts in UTC */
        return length > 0;
    }
    return strchr("bBh", letter)  ? scan_name(s, months, &s->field[MONTH])
           : strchr("aA", letter) ? scan_name(s, days, &s->field[WEEKDAY])
           : strchr("zZ", letter) ? scan_zone(s)
           : letter == 'p'        ? scan_name(s, halves, &s->field[HALF_DAY])
           : letter == 'f'        ? scan_fraction(s)
                                  : skip(s, "%");
}

/* Of a format that has no abbreviations. Seconds may have a fraction that it does not mention. */
static bool scan(struct scan *s, const char *format)
{
    for (const char *f = format; *f; f++)
        if (*f == ' ') {
            s->next += strspn(s->next, " ");
        } else if (*f != '%') {
            if (!skip(s, (char[]){*f, '\0'}))
                return false;
        } else if (!scan_field(s, *++f) || (strchr("Ss", *f) && f[1] != *s->next &&
                                            (skip(s, ".") || skip(s, ",")) && !scan_fraction(s))) {
            return false;
        }
    return true;
}

bool expand_format(struct source *source, const char *format, struct date_format *plain)
{
    static const char letters[] = "FDTRrnt";
    static const char *const meanings[] = {"%Y-%m-%d",    "%m/%d/%y", "%H:%M:%S", "%H:%M",
                                           "%I:%M:%S %p", " ",        " "};
    size_t used = 0;
    for (const char *f = format; *f; f++) {
        const bool field = *f == '%';
        f += field;
        const char *const brief = field && *f ? strchr(letters, *f) : NULL;
        if (field && !brief && !(*f && strchr("YymdejHIMSsbBhaAzZpf%", *f)))
            return reject(source, 0, "--date-format has %%%.1s, which is not supported", f);
        if (used + 16 > sizeof plain->text)
            return reject(source, 0, "--date-format is too long");
        used += (size_t)snprintf(plain->text + used, 16, "%.*s", brief ? 15 : 1 + field,
                                 brief ? meanings[brief - letters] : f - field);
    }
    plain->text[used] = '\0';
    to_ascii(plain->text);
    return used > 0 || reject(source, 0, "--date-format is empty");
}

static bool scan_iso(struct scan *s)
{
    if (strlen(s->next) > 8 && s->next[8] == 'T' && isdigit(s->next[4]))
        return scan(s, "%Y%m%dT%H%M") && (!isdigit(*s->next) || scan(s, "%S")) &&
               (!*s->next || scan(s, "%z"));
    if (!scan(s, "%Y-%m-%d"))
        return false;
    if (!skip(s, "T") && !skip(s, " "))
        return true;
    return scan(s, "%H:%M") && (!skip(s, ":") || scan(s, "%S")) && (!*s->next || scan(s, "%z"));
}

/* From 1 March of the year 0, so that a leap day ends its year. Month 13 is the next January. */
static int day_number(int year, int month, int day)
{
    const int y = year - (month < 3), m = (month + 9) % 12;
    return 365 * y + y / 4 - y / 100 + y / 400 + (153 * m + 2) / 5 + day - 1;
}

enum abscissa read_date(const char *text, const char *format, double *seconds)
{
    struct scan s = {text, {[YEAR] = 1970, [MONTH] = 1, [DAY] = 1}};
    if (!(*format ? scan(&s, format) : scan_iso(&s)) || *s.next)
        return UNREADABLE;
    const int *const f = s.field;
    const int day = f[DAY_OF_YEAR] ? day_number(f[YEAR], 1, f[DAY_OF_YEAR])
                                   : day_number(f[YEAR], f[MONTH], f[DAY]);
    const int end = day_number(f[YEAR], f[DAY_OF_YEAR] ? 13 : f[MONTH] + 1, 1);
    const int hour = f[HALF_DAY] ? f[HOUR] % 12 + 12 * (f[HALF_DAY] - 1) : f[HOUR];
    const int clock = 3600 * hour + 60 * f[MINUTE] + f[SECOND];
    if (day >= end || clock > 86400 || (f[HALF_DAY] && f[HOUR] > 12))
        return IMPOSSIBLE_DATE;
    *seconds = 86400.0 * (day - day_number(1970, 1, 1)) + clock + s.extra;
    return s.zoned ? ZONED_DATE : LOCAL_DATE;
}
