/* Writes the solution as text, CSV or .npy. Seventeen digits read back as the same double. */
#include "command/input/input.h"
#include "command/output/output.h"
#include "command/output/results.h"
#include "command/report.h"

#include <stdint.h>

enum format format_of(const char *path)
{
    return has_suffix(path, ".npy") ? NPY : has_suffix(path, ".csv") ? CSV : TEXT;
}

static void setting(FILE *file, const char *name, const char *value)
{
    if (!value)
        return;
    fprintf(file, "# %s ", name);
    put_escaped(value, file);
    fputc('\n', file);
}

static void file_setting(FILE *file, const char *name, const char *suffix, struct file_option given)
{
    char option[32];
    snprintf(option, sizeof option, "%s%s", name, suffix);
    setting(file, option, given.path);
    snprintf(option, sizeof option, "%s-columns", name);
    setting(file, option, given.columns);
}

/* A number in its shortest form, or a formula as it was given. */
static void put_formula(const char *text, FILE *file)
{
    double number = 0;
    put_escaped(!text || read_number(text, &number) ? shortest(number).text : text, file);
}

static void write_terms(FILE *file, const struct options *o, const struct grid *grid)
{
    for (size_t a = 0; a < grid->axes && !o->velocity_files; a++) {
        fputs(a ? "," : "# velocity ", file);
        put_formula(o->term[VELOCITY + a].formula, file);
        fputs(a + 1 < grid->axes ? "" : "\n", file);
    }
    for (size_t k = 0; k < o->velocity_files; k++)
        file_setting(file, "velocity", "-file", o->term[VELOCITY + k].file);
    for (enum term term = DIFFUSIVITY; term < VELOCITY; term++) {
        const struct term_option t = o->term[term];
        file_setting(file, term_name(term), "-file", t.file);
        if (!t.formula && (t.file.path || term != DIFFUSIVITY))
            continue;
        fprintf(file, "# %s ", term_name(term));
        put_formula(t.formula, file);
        fputc('\n', file);
    }
    setting(file, "geometry", o->geometry ? geometry_names[o->geometry] : NULL);
    setting(file, "upwind", o->upwind ? "yes" : NULL);
}

void write_method(FILE *file, const struct options *o)
{
    setting(file, "rule", o->rule);
    setting(file, "backward-rule", o->backward_rule);
    setting(file, "weights", o->weights_text);
    setting(file, "substeps", o->substeps_text);
}

void write_problem(FILE *file, const struct options *o, const struct grid *grid)
{
    file_setting(file, "initial", "", o->initial);
    setting(file, "profile", o->profile);
    for (size_t a = 0; a < grid->axes; a++)
        fprintf(file, "%s%s:%s", a ? "," : "# domain ", shortest(grid->low[a]).text,
                shortest(grid->high[a]).text);
    for (size_t a = 0; a < grid->axes; a++)
        fprintf(file, "%s%zu", a ? "," : "\n# points ", grid->points[a]);
    for (size_t a = 0; a < o->spacings; a++) {
        fputs(a ? "," : "\n# spacing ", file);
        put_formula(o->spacing[a], file);
    }
    fputc('\n', file);
    for (const struct table_option *t = o->table; t < o->table + o->tables; t++) {
        fprintf(file, "# table %s=", t->name);
        put_escaped(t->file.path, file);
        fputc('\n', file);
        setting(file, "table-columns", t->file.columns);
        setting(file, "date-format", t->date_format);
    }
    write_terms(file, o, grid);
    setting(file, "boundary", o->boundary_text ? o->boundary_text : "periodic");
    setting(file, "time", shortest(end_time(o)).text);
}

static void write_settings(FILE *file, const struct options *o, const struct grid *grid,
                           size_t steps)
{
    fprintf(file, OWN_MARK "%s, text format 1\n", symfd_version());
    setting(file, "scheme", o->scheme);
    write_method(file, o);
    write_problem(file, o, grid);
    setting(file, "times", o->times_text);
    setting(file, "tol", o->steps ? NULL : shortest(o->tolerance).text);
    if (o->steps || !o->times_text) /* or else they are not yet known */
        fprintf(file, "# steps %zu\n", o->steps ? o->steps : steps);
    fprintf(file, "# columns %.*su\n", 2 * (int)grid->axes, "x y z ");
}

/* Version 1.0 of NumPy's format, in this machine's byte order, padded to 128 bytes. */
static void write_npy_header(FILE *file, const struct options *o, const struct grid *grid)
{
    enum { PREAMBLE = 10, LENGTH = 128 - PREAMBLE };
    const uint16_t one = 1;
    fprintf(file, NPY_MAGIC "%c%c%c%c", 1, 0, LENGTH, 0);
    int used = fprintf(file, "{'descr': '%cf8', 'fortran_order': False, 'shape': (",
                       *(const unsigned char *)&one ? '<' : '>');
    if (o->times_text)
        used += fprintf(file, "%zu" TIMES_MARK, o->time_count);
    for (size_t a = 0; a < grid->axes; a++)
        used += fprintf(file, a ? " %zu," : "%zu,", grid->points[a]);
    fprintf(file, "%-*s\n", LENGTH - 1 - used, "), }");
}

void write_header(FILE *file, enum format format, const struct options *options,
                  const struct grid *grid, size_t steps)
{
    if (format == NPY)
        write_npy_header(file, options, grid);
    else if (format == CSV)
        fprintf(file, "%s%.*su\n", options->times_text ? "t," : "", 2 * (int)grid->axes, "x,y,z,");
    else
        write_settings(file, options, grid, steps);
}

/* In gnuplot's grid layout, an empty line follows each run of the last axis. */
void write_values(FILE *file, enum format format, const struct options *options,
                  const struct grid *grid, const double *u, double time)
{
    if (format == NPY) {
        fwrite(u, sizeof *u, grid->size, file);
        return;
    }
    const struct number t = shortest(time);
    if (format == TEXT)
        fprintf(file, BLOCK_MARK "%s\n", t.text);
    const size_t last = grid->axes - 1;
    size_t index[SYMFD_MAX_AXES] = {0};
    struct number x[SYMFD_MAX_AXES];
    for (size_t i = 0; i < grid->size && !ferror(file); i++, advance(grid, index)) {
        if (format == TEXT && i > 0 && index[last] == 0)
            fputc('\n', file);
        if (format == CSV && options->times_text)
            fprintf(file, "%s,", t.text);
        for (size_t a = 0; a < grid->axes; a++) {
            if (a == last || index[last] == 0)
                x[a] = shortest(coordinate(grid, a, index[a]));
            fprintf(file, "%s%c", x[a].text, format == CSV ? ',' : ' ');
        }
        fprintf(file, "%.17g\n", u[i]);
    }
}
