#include "command/report.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static bool quiet, bar_shown;
static const char *excuse;

void be_quiet(void)
{
    quiet = true;
}

void excuse_failure(const char *preface)
{
    excuse = preface;
}

void put_escaped(const char *text, FILE *file)
{
    for (const unsigned char *c = (const unsigned char *)text; *c; c++)
        if (*c == '\n')
            fputs("\\n", file);
        else if (*c < ' ' || *c == 0x7f)
            fprintf(file, "\\%03o", *c);
        else
            fputc(*c, file);
}

#ifdef __GNUC__
__attribute__((format(printf, 2, 0)))
#endif
static void
say(const char *kind, const char *format, va_list arguments)
{
    char text[8192];
    vsnprintf(text, sizeof text, format, arguments);
    fprintf(stderr, "%ssymfd: %s", bar_shown ? "\r\033[K" : "", kind);
    put_escaped(text, stderr);
    fputc('\n', stderr);
    bar_shown = false;
}

void die(int status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!excuse || !quiet)
        say(excuse ? excuse : "", format, arguments);
    va_end(arguments);
    exit(excuse ? EXIT_SUCCESS : status);
}

void warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!excuse)
        say("warning: ", format, arguments);
    va_end(arguments);
}

void note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!excuse)
        say("note: ", format, arguments);
    va_end(arguments);
}

void inform(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (!quiet)
        say("", format, arguments);
    va_end(arguments);
}

void tell(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
}

double seconds(void)
{
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    return (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
}

void show_progress(size_t done, size_t steps)
{
    static double due;
    const double now = seconds();
    if (due == 0)
        due = now + 1;
    if (done == steps && bar_shown) {
        fputs("\r\033[K", stderr);
        bar_shown = false;
    }
    if (quiet || done == steps || now < due)
        return;
    due = now + 0.1;
    if (!isatty(STDERR_FILENO))
        return;
    const double share = (double)done / (double)steps;
    fprintf(stderr, "\r[%-30.*s] %3.0f%% of %zu steps or terms\033[K", (int)(30 * share),
            "##############################", 100 * share, steps);
    bar_shown = true;
}

struct number shortest(double x)
{
    struct number n;
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(n.text, sizeof n.text, "%.*g", digits, x);
        if (strtod(n.text, NULL) == x)
            break;
    }
    return n;
}

struct excerpt excerpt(const char *text, size_t place)
{
    const size_t length = strlen(text), width = length > LONGEST_QUOTE ? LONGEST_QUOTE / 2 : length;
    size_t from = place > width / 2 ? place - width / 2 : 0;
    from = from < length - width ? from : length - width;
    size_t to = from + width;
    while (from > 0 && from < to && (text[from] & 0xc0) == 0x80) /* within a letter of UTF-8 */
        from++;
    while (to > from && (text[to] & 0xc0) == 0x80)
        to--;
    struct excerpt e;
    snprintf(e.text, sizeof e.text, "%s%.*s%s", from ? "..." : "", (int)(to - from), text + from,
             to < length ? "..." : "");
    return e;
}

void *allocate(size_t count, size_t size)
{
    void *const memory = calloc(count, size);
    if (!memory)
        die(FAILED, "out of memory: %.3g bytes were needed", (double)count * (double)size);
    return memory;
}

char *copy_text(const char *text)
{
    return memcpy(allocate(strlen(text) + 1, 1), text, strlen(text) + 1);
}

double *copy_values(size_t count, const double *values)
{
    return memcpy(allocate(count, sizeof *values), values, count * sizeof *values);
}
