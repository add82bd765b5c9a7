/* Everything that the command says on standard error. */
#ifndef SYMFD_REPORT_H
#define SYMFD_REPORT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#ifdef __GNUC__
#define PRINTF(position) __attribute__((format(printf, position, (position) + 1)))
#else
#define PRINTF(position)
#endif

enum { FAILED = 1, MISUSED = 2 }; /* exit statuses */

PRINTF(2) _Noreturn void die(int status, const char *format, ...);
PRINTF(1) void warn(const char *format, ...);
PRINTF(1) void note(const char *format, ...);   /* how an ambiguity was settled */
PRINTF(1) void inform(const char *format, ...); /* the summary, which --quiet drops */
PRINTF(1) void tell(const char *format, ...);   /* a reading that was asked for */
void be_quiet(void);

/* For work that the result does not need. Until this is called with NULL, there are no warnings or
   notes, and to die is to succeed: the cause joins the summary, after the preface. */
void excuse_failure(const char *preface);

double seconds(void); /* on a steady clock */

/* A bar on a terminal, once a run has lasted a second. The next message wipes it. */
void show_progress(size_t done, size_t steps);

/* Writes a user's text on one line, with C escapes for control characters. */
void put_escaped(const char *text, FILE *file);

/* The shortest text that reads back as x. */
struct number {
    char text[32];
};
struct number shortest(double x);

/* A user's text; or if that is long, its part round this index, with ... for the rest. */
enum { LONGEST_QUOTE = 120 };
struct excerpt {
    char text[LONGEST_QUOTE + sizeof "......"];
};
struct excerpt excerpt(const char *text, size_t place);

void *allocate(size_t count, size_t size); /* zeroed, or dies */
double *copy_values(size_t count, const double *values);
char *copy_text(const char *text);

#endif
