/* Mass, norm, range and centroid, for the summary and the trace. */
#include "command/results.h"

#include <math.h>

/* Kahan's sum, so that a change in mass of 1e-15 is the scheme's and not ours. */
static void accumulate(double *sum, double *lost, double term)
{
    const double corrected = term + *lost, next = *sum + corrected;
    *lost = corrected - (next - *sum);
    *sum = next;
}

struct measures measure(const struct grid *grid, const double *u)
{
    struct measures m = {.min = u[0], .max = u[0]};
    double lost = 0, cell = 1;
    size_t index[SYMFD_MAX_AXES] = {0};
    for (size_t i = 0; i < grid->size; i++, advance(grid, index)) {
        double content = u[i];
        for (size_t a = 0; a < grid->axes; a++)
            if (!grid->ring[a] && (index[a] == 0 || index[a] == grid->points[a] - 1))
                content /= 2;
        accumulate(&m.mass, &lost, content);
        m.magnitude += fabs(content);
        m.norm += content * u[i];
        m.min = u[i] < m.min ? u[i] : m.min;
        m.max = u[i] > m.max ? u[i] : m.max;
        for (size_t a = 0; a < grid->axes; a++)
            m.centroid[a] += content * (double)index[a];
    }
    for (size_t a = 0; a < grid->axes; a++) {
        m.centroid[a] =
            m.mass != 0 ? grid->low[a] + spacing(grid, a) * m.centroid[a] / m.mass : NAN;
        cell *= spacing(grid, a);
    }
    m.mass *= cell;
    m.magnitude *= cell;
    m.norm = sqrt(m.norm * cell);
    return m;
}

void write_trace_header(FILE *file, enum format format, const struct grid *grid)
{
    fputs(format == CSV ? "t,mass,norm,min,max,centroid" : "# t mass norm min max centroid", file);
    for (size_t a = 1; a < grid->axes; a++)
        fprintf(file, "%ccentroid_%c", format == CSV ? ',' : ' ', a == 1 ? 'y' : 'z');
    fputc('\n', file);
}

void write_trace_row(FILE *file, enum format format, const struct grid *grid, double time,
                     const struct measures *m)
{
    const double row[] = {m->mass,        m->norm,        m->min,        m->max,
                          m->centroid[0], m->centroid[1], m->centroid[2]};
    fprintf(file, "%.15g", time);
    for (size_t i = 0; i < 4 + grid->axes; i++)
        fprintf(file, "%c%.17g", format == CSV ? ',' : ' ', row[i]);
    fputc('\n', file);
}
