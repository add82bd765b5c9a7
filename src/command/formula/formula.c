#include "command/formula/formula.h"

#include "command/formula/tables.h"

#include <math.h>
#include <string.h>

static const char *fault(const struct formula *f, double value)
{
    if (!isfinite(value))
        return "be finite";
    if (f->sign == POSITIVE && value <= 0)
        return "be positive";
    return f->sign == NOT_NEGATIVE && value < 0 ? "not be negative" : NULL;
}

static _Noreturn void refuse(const struct formula *f, double value)
{
    char where[160] = "";
    for (size_t v = 0; v < VARIABLES; v++)
        if (v < f->grid->axes || (v == CLOCK && f->may_use_time))
            snprintf(where + strlen(where), sizeof where - strlen(where), "%s%c = %.9g",
                     v ? ", " : "", "xyzt"[v], f -> variable[v]);
    die(FAILED, "--%s: '%s' is %g at %s: it must %s", f->option, excerpt(f->text, 0).text,
        isnan(value) ? NAN : value, where, fault(f, value));
}

void move_to(struct formula *f, const size_t *index)
{
    for (size_t a = 0; a < f->grid->axes; a++)
        f->variable[a] =
            coordinate(f->grid, a, a == f->axis ? f->side * (f->grid->points[a] - 1) : index[a]);
}

int evaluate_formula(void *context, double time, double *values)
{
    struct formula *const f = context;
    const struct grid points = points_of(f);
    size_t index[SYMFD_MAX_AXES] = {0};
    const size_t count = varies_in_space(f) ? points.size : 1, last = points.axes - 1;
    f->variable[CLOCK] = time;
    for (size_t k = 0; k < count; k++, advance(&points, index)) {
        if (index[last] == 0)
            move_to(f, index);
        else /* only the last coordinate changes along a row */
            f->variable[last] = coordinate(f->grid, last, index[last]);
        values[k] = run_within_tables(f);
        if (fault(f, values[k]))
            refuse(f, values[k]);
        widen_range(f, values[k]);
    }
    return 0;
}

/* Returns whether it uses any variable. */
static bool check_variables(const struct formula *f)
{
    bool any = false;
    for (size_t v = 0; v < VARIABLES; v++) {
        if (f->uses[v] && f->grid->axes == 0)
            die(MISUSED, "--%s: '%s' is not a number", f->option, excerpt(f->text, 0).text);
        if (f->uses[v] && v == CLOCK && !f->may_use_time)
            die(MISUSED,
                "--%s: '%s' uses t, but only a source, and a wall's U or Q, may change in time",
                f->option, excerpt(f->text, 0).text);
        if (f->uses[v] && v != CLOCK && v >= f->grid->axes)
            die(MISUSED, "--%s: '%s' uses %c, but the grid has no such axis", f->option,
                excerpt(f->text, 0).text, "xyz"[v]);
        any = any || f->uses[v];
    }
    return any;
}

void open_formula(struct formula *f)
{
    static const char *const names[VARIABLES] = {"x", "y", "z", "t"};
    const uint64_t used = open_parser_on(f, VARIABLES, names, f->variable);
    for (size_t v = 0; v < VARIABLES; v++)
        f->uses[v] = used >> v & 1;
}

struct values parse_formula(struct formula *f)
{
    struct values values = {0};
    if (!read_number(f->text, &values.constant))
        open_formula(f);
    if (check_variables(f)) {
        f->min = INFINITY;
        f->max = -INFINITY;
        const size_t count = f->grid->size / (f->axis == WHOLE_GRID ? 1 : f->grid->points[f->axis]);
        values.field = varies_in_space(f) ? allocate(count, sizeof(double)) : NULL;
        evaluate_formula(f, f->variable[CLOCK], values.field ? values.field : &values.constant);
        return values;
    }
    f->min = f->max = values.constant = f->parser ? run_within_tables(f) : values.constant;
    if (fault(f, values.constant))
        die(MISUSED, "--%s must %s, but is %s", f->option, fault(f, values.constant),
            excerpt(f->text, 0).text);
    return values;
}
