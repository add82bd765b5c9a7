/* Initial values from a name or a formula. On several axes a named profile is the product of one
   for each axis. */
#include "command/formula/formula.h"
#include "command/report.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum shape { GAUSSIAN, PLATEAU, SINE, STEP, CONSTANT, SHAPES };
enum key { CENTER, WIDTH, MODE, VALUE, KEYS };

static const char *const key_names[KEYS] = {"center", "width", "mode", "value"};
static const struct {
    const char *name, *keys;
} shapes[SHAPES] = {{"gaussian", "center and width"},
                    {"plateau", "center"},
                    {"sine", "mode"},
                    {"step", "center"},
                    {"constant", "value"}};

struct profile {
    enum shape shape;
    double setting[KEYS][SYMFD_MAX_AXES];
};

/* KEY=VALUE, or KEY=VALUE:VALUE... with a value for each axis */
static void parse_setting(char *text, size_t axes, struct profile *p)
{
    const char *const name = take(&text, '=');
    size_t key = 0, count = 0;
    while (key < KEYS && strcmp(name, key_names[key]) != 0)
        key++;
    if (key == KEYS || !strstr(shapes[p->shape].keys, name) || !text)
        die(MISUSED, "--profile: '%s' is unknown or has no value; %s takes %s, as KEY=VALUE",
            excerpt(name, 0).text, shapes[p->shape].name, shapes[p->shape].keys);
    for (; text && count < axes; count++) {
        const double value = parse_number("profile", take(&text, ':'));
        if (key == WIDTH && value <= 0)
            die(MISUSED, "--profile: the width must be positive");
        for (size_t a = count; a < axes; a++)
            p->setting[key][a] = value;
    }
    if (text || (count > 1 && (count < axes || key == VALUE)))
        die(MISUSED, "--profile: %s has the wrong number of values", name);
}

static enum shape shape_of(const char *description)
{
    const size_t length = strcspn(description, ":");
    enum shape shape = GAUSSIAN;
    while (shape < SHAPES && (strlen(shapes[shape].name) != length ||
                              strncasecmp(description, shapes[shape].name, length) != 0))
        shape++;
    return shape;
}

bool is_named_profile(const char *description)
{
    return shape_of(description) != SHAPES;
}

static struct profile parse_profile(const char *description, const struct grid *grid)
{
    struct profile p = {GAUSSIAN, {[WIDTH] = {0.5, 0.5, 0.5}, [MODE] = {1, 1, 1}, [VALUE] = {1}}};
    for (size_t a = 0; a < grid->axes; a++)
        p.setting[CENTER][a] = (grid->low[a] + grid->high[a]) / 2;
    char *const text = copy_text(description), *rest = text;
    take(&rest, ':');
    p.shape = shape_of(description);
    while (rest && p.shape < SHAPES)
        parse_setting(take(&rest, ','), grid->axes, &p);
    free(text);
    return p;
}

static double factor(const struct profile *p, const struct grid *grid, size_t axis, size_t j)
{
    const double x = coordinate(grid, axis, j) - p->setting[CENTER][axis];
    switch (p->shape) {
    case GAUSSIAN:
        return exp(-pow(x / p->setting[WIDTH][axis], 2) / 2);
    case PLATEAU: /* (3.40) */
        return exp(-pow(x / 2, 6));
    case SINE:
        if (grid->graded[axis])
            return sin(2 * PI * p->setting[MODE][axis] * (grid->graded[axis][j] - grid->low[axis]) /
                       (grid->high[axis] - grid->low[axis]));
        return sin(2 * PI * p->setting[MODE][axis] * (double)j / intervals(grid, axis));
    case STEP:
        return x < 0;
    default:
        return axis == 0 ? p->setting[VALUE][0] : 1;
    }
}

double *make_profile(const char *description, const struct grid *grid)
{
    struct profile p = parse_profile(description, grid);
    if (p.shape == SHAPES) {
        struct formula f = {
            "profile", description, grid, WHOLE_GRID,
            .hint = ". The named profiles are gaussian, plateau, sine, step and constant"};
        const struct values values = parse_formula(&f);
        close_parser(&f);
        if (values.field)
            return values.field;
        p = (struct profile){CONSTANT, {[VALUE] = {values.constant}}};
    }
    double *const u = allocate(grid->size, sizeof *u);
    size_t index[SYMFD_MAX_AXES] = {0};
    for (size_t i = 0; i < grid->size; i++, advance(grid, index)) {
        u[i] = 1;
        for (size_t a = 0; a < grid->axes; a++)
            u[i] *= factor(&p, grid, a, index[a]);
    }
    return u;
}
