/* The text tells whether a formula is a product, since samples could not prove it. We make two
   copies, and write 1 over each factor in one of them. So 2*sin(x)/(1+t) has the shape 2*sin(x)/1
   and the signal 1*1/(1+t). */
#include "command/formula/product.h"

#include "command/formula/tables.h"

#include <ctype.h>
#include <float.h>
#include <stdlib.h>
#include <string.h>

#define REORDERING 1e-13 /* the share by which the order of its factors may change a product */

static bool uses_any(const char *text, size_t from, size_t to, const char *variables)
{
    for (size_t i = from; i < to; i += token_length(text + i))
        if (token_length(text + i) == 1 && strchr(variables, text[i]))
            return true;
    return false;
}

/* The last * or / outside brackets. It is `to` if there is none, or if an operator there binds less
   tightly. A sign that follows no operand is part of a factor, as a power is. */
static size_t last_operator(const char *text, size_t from, size_t to)
{
    size_t last = to;
    int depth = 0;
    bool after_operand = false;
    for (size_t i = from; i < to; i += token_length(text + i)) {
        const char c = text[i];
        depth += (c == '(') - (c == ')');
        if (depth == 0 && (strchr("<>=!&|?:", c) || (after_operand && strchr("+-", c))))
            return to;
        last = depth == 0 && strchr("*/", c) && token_length(text + i) == 1 ? i : last;
        after_operand = isgraph((unsigned char)c) ? !strchr("+-*/^", c) : after_operand;
    }
    return last;
}

/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the text is long */
static bool separate(const char *text, size_t from, size_t to, char *shape, char *signal)
{
    const bool timed = uses_any(text, from, to, "t");
    if (!timed || !uses_any(text, from, to, "xyz")) {
        *(char *)memset((timed ? shape : signal) + from, ' ', to - from) = '1';
        return true;
    }
    const size_t last = last_operator(text, from, to);
    if (last < to)
        return separate(text, from, last, shape, signal) &&
               separate(text, last + 1, to, shape, signal);

    /* All that is left to try is one pair of brackets. The shape keeps any sign before it. */
    for (; strchr("+-", text[from]) || isspace((unsigned char)text[from]); from++)
        signal[from] = ' ';
    while (isspace((unsigned char)text[to - 1]))
        to--;
    return text[from] == '(' && find_mark(text + from + 1, ')') == text + to - 1 &&
           separate(text, from + 1, to - 1, shape, signal);
}

/* Messages quote the whole formula. */
static void open_part(struct formula *part, const struct formula *f, const char *text)
{
    *part = (struct formula){f->option,       text, f->grid, f->axis, f->side, .min = INFINITY,
                             .max = -INFINITY};
    open_formula(part);
    part->text = f->text;
}

/* A part may overflow where the whole does not. The formula then stays whole. */
static bool take_shape(struct product *p, double *values)
{
    struct formula *const f = &p->shape;
    const struct grid points = points_of(f);
    const double signal = run_parser(&p->signal);
    double *const shape = allocate(points.size, sizeof *shape);
    size_t index[SYMFD_MAX_AXES] = {0};
    bool agrees = true;
    for (size_t k = 0; agrees && k < points.size; k++, advance(&points, index)) {
        move_to(f, index);
        widen_range(f, shape[k] = run_parser(f));
        agrees = fabs(shape[k] * signal - values[k]) <= REORDERING * fabs(values[k]) + DBL_MIN;
    }
    if (agrees)
        memcpy(values, shape, points.size * sizeof *shape);
    free(shape);
    return agrees;
}

bool split_formula(struct formula *whole, double *values, struct product *p)
{
    char *const shape = copy_text(whole->text), *const signal = copy_text(whole->text);
    const bool splits =
        varies_in_space(whole) && separate(whole->text, 0, strlen(whole->text), shape, signal);
    if (splits) {
        p->whole = whole;
        open_part(&p->shape, whole, shape);
        open_part(&p->signal, whole, signal);
    }
    free(shape);
    free(signal);
    return splits && take_shape(p, values);
}

int evaluate_signal(void *context, double time, double *value)
{
    struct product *const p = context;
    p->signal.variable[CLOCK] = time;
    *value = run_within_tables(&p->signal);
    const double a = *value * p->shape.min, b = *value * p->shape.max;
    if (!isfinite(a) || !isfinite(b)) { /* the whole formula can say where */
        double *const values = allocate(points_of(p->whole).size, sizeof *values);
        evaluate_formula(p->whole, time, values);
        free(values);
    }
    widen_range(p->whole, a);
    widen_range(p->whole, b);
    return 0;
}
