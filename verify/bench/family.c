/* symfd against CVODE on a family of ordinary problems: each shape with each kind of data. */
#include "bench/problem.h"

#include <math.h>
#include <stdio.h>

enum { KINDS = WEATHER + 1 };
static const char *const kinds[KINDS] = {"constant", "flow", "sine", "source", "weather"};

/* `best` holds CVODE's quickest variant for each kind of data, and the loosest tolerance that meets
   the goal. The word "search" finds them among the `variants`; any run confirms the tolerance, or
   moves it. Jacobi cannot help where the diagonal is constant, and KLU's factors of the cube are
   too full. */
static const struct row {
    const char *name, *title;
    enum shape shape;
    size_t side;
    enum variant variants[8];
    struct {
        enum variant variant;
        double tolerance;
    } best[KINDS];
} rows[] = {
    {"line",
     "line of 10001 points",
     LINE,
     10001,
     {TRIDIAGONAL, BAND},
     {{TRIDIAGONAL, 8e-7}, {TRIDIAGONAL, 3.2e-6}, {TRIDIAGONAL, 8e-7}, {TRIDIAGONAL, 1e-7}}},
    {"layers",
     "steel and wool, 1001 points",
     LAYERS,
     1001,
     {TRIDIAGONAL, BAND},
     {{TRIDIAGONAL, 8e-7}, {TRIDIAGONAL, 8e-7}, {TRIDIAGONAL, 1.6e-6}, {TRIDIAGONAL, 2e-7}}},
    {"plate",
     "256^2 plate",
     PLATE,
     256,
     {CG, BICGSTAB, GMRES, KLU_AMD, KLU_COLAMD},
     {{CG, 8e-7}, {CG, 1.6e-6}, {CG, 1.6e-6}, {CG, 1e-7}}},
    {"disc",
     "256^2 with a disc",
     DISC,
     256,
     {JACOBI_CG, JACOBI_BICGSTAB, KLU_AMD, KLU_COLAMD},
     {{JACOBI_CG, 1.6e-6}, {JACOBI_CG, 8e-7}, {KLU_AMD, 4e-7}, {KLU_AMD, 1e-7}}},
    {"cube",
     "64^3 cube",
     CUBE,
     64,
     {CG, BICGSTAB, GMRES},
     {{CG, 2e-7}, {CG, 8e-7}, {CG, 2e-7}, {CG, 5e-8}}},
    {"concrete",
     "concrete, 100 points",
     CONCRETE,
     100,
     {TRIDIAGONAL, STOPS, RESTARTS, BAND},
     {[WEATHER] = {STOPS, 3.2e-6}}}};

/* Naming some shapes leaves out the others, and so does naming some kinds of data. */
static bool is_wanted(const struct row *row, size_t kind)
{
    bool any_row = false, any_kind = false;
    for (size_t i = 0; i < COUNT(rows); i++)
        any_row = any_row || asked(rows[i].name);
    for (size_t k = 0; k < KINDS; k++)
        any_kind = any_kind || asked(kinds[k]);
    return row->best[kind].variant != NO_VARIANT && (any_row || any_kind || wanted("family")) &&
           (!any_row || asked(row->name)) && (!any_kind || asked(kinds[kind]));
}

struct cell {
    struct method ours, cvode;
};

static struct cell measure(const struct row *row, size_t kind)
{
    struct trial t = open_trial(row->shape, (enum data)kind, row->side);
    struct cell c = {{SYMFD, .threads = 1}};
    if (asked("search"))
        fprintf(stderr, "# %s, %s\n", row->name, kinds[kind]);
    if (asked("alone")) {
        c.ours.seconds = checked_time(&t, c.ours);
    } else {
        c.cvode = best_cvode(&t, row->best[kind].variant, row->best[kind].tolerance, row->variants);
        race(&t, &c.ours, &c.cvode);
    }
    close_trial(&t);
    return c;
}

static void print_cell(const struct cell *c)
{
    const int digits = decimals(1e3 * c->ours.seconds);
    const double ratio = c->cvode.seconds / c->ours.seconds;
    if (ratio > 0)
        printf(" %.*f (%.*f ms)", decimals(ratio), ratio, digits, 1e3 * c->ours.seconds);
    else if (c->ours.seconds > 0)
        printf(" %.*f ms", digits, 1e3 * c->ours.seconds);
    fputs(" |", stdout);
    fflush(stdout);
}

/* The worst and the median ratio, then what CVODE used. */
static void summarise(struct cell cells[COUNT(rows)][KINDS])
{
    double ratios[COUNT(rows) * KINDS], worst = INFINITY;
    size_t count = 0;
    for (size_t i = 0; i < COUNT(rows); i++)
        for (size_t k = 0; k < KINDS; k++)
            if (is_wanted(&rows[i], k)) {
                ratios[count] = cells[i][k].cvode.seconds / cells[i][k].ours.seconds;
                worst = fmin(worst, ratios[count++]);
            }
    const double middle = median(count, ratios);
    printf("\nThe worst is %.*f times as fast, and the median %.*f. CVODE's method, with its "
           "tolerances:\n",
           decimals(worst), worst, decimals(middle), middle);
    for (size_t i = 0; i < COUNT(rows); i++) {
        enum variant last = NO_VARIANT;
        for (size_t k = 0; k < KINDS; k++) {
            const struct method *const m = &cells[i][k].cvode;
            if (m->variant == NO_VARIANT)
                continue;
            if (last == NO_VARIANT)
                printf("\n- %s: %s", rows[i].title, variant_names[m->variant]);
            else if (m->variant != last)
                printf("; %s", variant_names[m->variant]);
            printf(", %s %.2g", kinds[k], m->tolerance);
            last = m->variant;
        }
    }
    putchar('\n');
}

static bool has_cells(const struct row *row)
{
    bool any = false;
    for (size_t k = 0; k < KINDS; k++)
        any = any || is_wanted(row, k);
    return any;
}

void time_family(void)
{
    struct cell cells[COUNT(rows)][KINDS] = {0};
    size_t done = 0;
    for (size_t i = 0; i < COUNT(rows); i++) {
        if (!has_cells(&rows[i]))
            continue;
        if (done++ == 0)
            printf("\n## Time to an answer\n\n| %s | constant | slow flow | sine wall | source | "
                   "hourly weather |\n|---|---|---|---|---|---|\n",
                   asked("alone") ? "symfd's time" : "times as fast as CVODE (symfd's time)");
        printf("| %s |", rows[i].title);
        for (size_t k = 0; k < KINDS; k++) {
            if (is_wanted(&rows[i], k))
                cells[i][k] = measure(&rows[i], k);
            print_cell(&cells[i][k]);
        }
        putchar('\n');
    }
    if (done > 0 && !asked("alone"))
        summarise(cells);
}
