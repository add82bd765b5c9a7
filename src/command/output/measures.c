/* Mass, norm, range, centroid and probes, for the summary and the trace. */
#include "command/output/results.h"
#include "command/report.h"

#include <math.h>

/* Kahan's sum, so that a change in mass of 1e-15 is the scheme's and not ours. */
static void accumulate(double *sum, double *lost, double term)
{
    const double corrected = term + *lost, next = *sum + corrected;
    *lost = corrected - (next - *sum);
    *sum = next;
}

struct measures measure(const symfd_solver *solver, const struct grid *grid, struct values capacity,
                        const double *u)
{
    struct measures m = {.min = u[0], .max = u[0]};
    const size_t last = grid->axes - 1;
    double lost = 0, across = 1;
    size_t index[SYMFD_MAX_AXES] = {0};
    for (size_t i = 0; i < grid->size; i++, advance(grid, index)) {
        for (size_t a = 0; index[last] == 0 && a < last; a++)
            across = (a ? across : 1) * symfd_solver_cell_size(solver, a, index[a]);
        const double content = u[i] * value_at(capacity, i) * across *
                               symfd_solver_cell_size(solver, last, index[last]);
        accumulate(&m.mass, &lost, content);
        m.magnitude += fabs(content);
        m.norm += content * u[i];
        m.min = u[i] < m.min ? u[i] : m.min;
        m.max = u[i] > m.max ? u[i] : m.max;
        for (size_t a = 0; a < grid->axes; a++)
            m.centroid[a] +=
                content * (grid->graded[a] ? grid->graded[a][index[a]] : (double)index[a]);
    }
    for (size_t a = 0; a < grid->axes; a++) {
        const double mean = m.mass != 0 ? m.centroid[a] / m.mass : NAN;
        m.centroid[a] = grid->graded[a] ? mean : grid->low[a] + spacing(grid, a) * mean;
    }
    m.norm = sqrt(m.norm);
    return m;
}

/* A domain that is taken from a file's coordinates may miss the first or last by rounding. */
void check_probes(const struct options *o, const struct grid *grid)
{
    for (const struct probe *p = o->probe; p < o->probe + o->probe_count; p++) {
        if (p->axes != grid->axes)
            die(MISUSED, "--probe needs a number for each axis: here %zu, not %zu", grid->axes,
                p->axes);
        for (size_t a = 0; a < grid->axes; a++)
            if (fmax(grid->low[a] - p->x[a], p->x[a] - grid->high[a]) > 1e-9 * spacing(grid, a))
                die(MISUSED, "--probe: %c = %s lies outside the domain %s:%s", "xyz"[a],
                    shortest(p->x[a]).text, shortest(grid->low[a]).text,
                    shortest(grid->high[a]).text);
    }
}

/* Linearly along each axis, between the corners of the probe's cell. */
double interpolate(const struct grid *grid, const double *u, const double *x)
{
    double sum = 0;
    for (size_t corner = 0; corner < (size_t)1 << grid->axes; corner++) {
        double share = 1;
        size_t i = 0;
        for (size_t a = 0; a < grid->axes; a++) {
            const double place = index_at(grid, a, x[a]);
            const double j = fmin(floor(fmax(place, 0)), intervals(grid, a) - 1);
            const size_t high = corner >> a & 1;
            share *= high ? place - j : 1 - (place - j);
            i += ((size_t)j + high) % grid->points[a] * stride_of(grid, a);
        }
        sum += share * u[i];
    }
    return sum;
}

void write_trace_header(FILE *file, const struct options *o, const struct grid *grid)
{
    const bool csv = format_of(o->trace) == CSV;
    fputs(csv ? "t,mass,norm,min,max,centroid" : "# t mass norm min max centroid", file);
    for (size_t a = 1; a < grid->axes; a++)
        fprintf(file, "%ccentroid_%c", csv ? ',' : ' ', a == 1 ? 'y' : 'z');
    for (const struct probe *p = o->probe; p < o->probe + o->probe_count; p++) {
        fprintf(file, "%cu_at", csv ? ',' : ' ');
        for (size_t a = 0; a < grid->axes; a++)
            fprintf(file, "_%s", shortest(p->x[a]).text);
    }
    for (size_t k = 0; o->fluxes && k < 2 * grid->axes; k++)
        if (!grid->ring[k / 2])
            fprintf(file, "%cinflow_%s_%c", csv ? ',' : ' ', side_name(k), "xyz"[k / 2]);
    fputc('\n', file);
}

void write_trace_row(FILE *file, const struct options *o, const struct grid *grid, const double *u,
                     double time, const struct measures *m, const double *inflows)
{
    const char separator = format_of(o->trace) == CSV ? ',' : ' ';
    const double row[] = {m->mass, m->norm, m->min, m->max};
    fprintf(file, "%.15g", time);
    for (size_t i = 0; i < sizeof row / sizeof *row; i++)
        fprintf(file, "%c%.17g", separator, row[i]);
    for (size_t a = 0; a < grid->axes; a++)
        fprintf(file, "%c%.17g", separator, m->centroid[a]);
    for (size_t k = 0; k < o->probe_count; k++)
        fprintf(file, "%c%.17g", separator, interpolate(grid, u, o->probe[k].x));
    for (size_t k = 0; o->fluxes && k < 2 * grid->axes; k++)
        if (!grid->ring[k / 2])
            fprintf(file, "%c%.17g", separator, inflows[k]);
    fputc('\n', file);
}
