/* The names in a formula, and what was probably meant by one that has no meaning. */
#include "command/formula/tables.h"
#include "command/output/output.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

size_t name_length(const char *text)
{
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_')
        length++;
    return length;
}

size_t token_length(const char *text)
{
    char *end = NULL;
    if (isdigit((unsigned char)*text) || *text == '.')
        (void)strtod(text, &end);
    return end && end > text   ? (size_t)(end - text)
           : name_length(text) ? name_length(text)
                               : 1 + (size_t)(text[0] == '*' && text[1] == '*');
}

bool is_reserved(const char *name)
{
    static const char values[] = "x y z t r eta alpha beta gamma lambda pi e inf nan ";
    for (const char *c = values; *c; c += name_length(c) + 1)
        if (name_length(c) == strlen(name) && strncmp(c, name, name_length(c)) == 0)
            return true;
    const struct function *f = functions;
    while (f->name && strcmp(f->name, name) != 0)
        f++;
    return f->name != NULL;
}

static bool is_a_file(const char *text)
{
    static const char *const endings[] = {".csv", ".tsv", ".txt", ".dat", ".npy"};
    for (size_t i = 0; i < sizeof endings / sizeof *endings; i++)
        if (has_suffix(text, endings[i]))
            return true;
    return strpbrk(text, "./") && access(text, F_OK) == 0;
}

static void explain_file(const struct formula *f)
{
    char instead[64] = "";
    for (enum term term = 0; term <= VELOCITY; term++)
        if (strcmp(f->option, term_name(term)) == 0)
            snprintf(instead, sizeof instead, "--%s-file for a value at each point, or ",
                     f->option);
    if (strcmp(f->option, "profile") == 0)
        strcpy(instead, "--initial for a value at each point, or ");
    die(MISUSED,
        "--%s: '%s' looks like a file, but a number or a formula goes here. Give %s--table "
        "data=%s and write data(%c) in its place",
        f->option, excerpt(f->text, SIZE_MAX).text, instead, excerpt(f->text, SIZE_MAX).text,
        f->may_use_time ? 't' : 'x');
}

/* A rule has names of its own, and a plain number has none. */
void explain_name(const struct formula *f, size_t index)
{
    if (!f->grid || !f->grid->axes)
        return;
    if (is_a_file(f->text))
        explain_file(f);
    char *const name = copy_text(f->text + index), *const end = name + name_length(name);
    const bool called = *end == '(';
    *end = '\0';
    const struct excerpt quoted = excerpt(f->text, index), word = excerpt(name, 0);
    const bool table = table_named(name, strlen(name));
    if (table && !called)
        die(MISUSED, "--%s: in '%s', the table %s is a function: write %s(%c)", f->option,
            quoted.text, word.text, word.text, f->may_use_time ? 't' : 'x');
    if (!table && !called && strcmp(name, "u") == 0)
        die(MISUSED,
            "--%s: '%s' uses u, but symfd solves linear equations, and no formula may. For a term "
            "-K u give --decay K, and for a wall whose flux is H (U - u), 'robin=(H,U)'",
            f->option, quoted.text);
    if (!table && called && isalpha((unsigned char)*name) && !is_reserved(name))
        die(MISUSED,
            "--%s: '%s' is not a number or a formula: at character %zu, there is no function %s; "
            "--table %s=FILE would define one%s",
            f->option, quoted.text, index + 1, word.text, word.text, f->hint ? f->hint : "");
    free(name);
}
