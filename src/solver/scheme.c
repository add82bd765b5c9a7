/* The public face of a scheme: names, the caller's own schemes, descriptions and the gain. */
#include "method/catalogue.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char depends[] = "checked for each run";

static symfd_status describe(symfd_scheme **scheme, symfd_scheme *plan, const struct row *row)
{
    *scheme = plan;
    if (!plan)
        return SYMFD_NO_MEMORY;
    snprintf(plan->name, sizeof plan->name, "%s", row->name);
    plan->label = row->label;
    plan->equation = row->equation;
    plan->range = row->range;
    plan->order = row->order;
    plan->symmetric = row->shape == PAIR || row->shape == STRANG || row->move == CRANK_NICOLSON;
    return SYMFD_OK;
}

static symfd_status describe_custom(symfd_scheme **scheme, symfd_scheme *plan, const char *name,
                                    const char *equation, int order)
{
    const struct row row = {name, "-", equation, order, .range = depends};
    return describe(scheme, plan, &row);
}

static const struct row *find(const char *name)
{
    const struct row *row = NULL;
    for (size_t i = 0; (row = symfd_row_at(i)) && strcmp(row->name, name) != 0; i++)
        continue;
    return row;
}

static bool takes_base(const struct row *row)
{
    return row->shape == COMPOSITION || row->shape == EXPANSION;
}

/* Ends `text` at its first `mark`, and returns what followed, or NULL. */
static char *cut(char *text, char mark)
{
    char *rest = strchr(text, mark);
    if (rest)
        *rest++ = '\0';
    return rest;
}

/* NAME or NAME:BASE */
static symfd_status parse_part(symfd_scheme **scheme, char *name)
{
    const char *const base_name = cut(name, ':');
    const struct row *const row = find(name), *const under = find(base_name ? base_name : "ad2c");
    if (!row || !under || (base_name && !takes_base(row)))
        return SYMFD_UNKNOWN_SCHEME;
    if (!takes_base(row))
        return describe(scheme, symfd_row_plan(row, NULL), row);
    if (takes_base(under))
        return SYMFD_BAD_BASE;
    symfd_scheme *base = NULL;
    symfd_status status = describe(&base, symfd_row_plan(under, NULL), under);
    if (!status)
        status =
            base->symmetric ? describe(scheme, symfd_row_plan(row, base), row) : SYMFD_BAD_BASE;
    if (!status && base_name)
        (*scheme)->range = depends;
    symfd_scheme_free(base);
    return status;
}

static symfd_status parse_split(symfd_scheme **scheme, char *first, char *second)
{
    symfd_scheme *a = NULL, *d = NULL;
    symfd_status status = parse_part(&a, first);
    if (!status)
        status = parse_part(&d, second);
    if (!status && !(a->terms & SYMFD_ADVECTION && d->terms & SYMFD_DIFFUSION))
        status = SYMFD_WRONG_TERM;
    if (!status)
        status = describe_custom(scheme, symfd_plan_split(a, d), "", "(4.4)",
                                 a->order < d->order ? a->order : d->order);
    symfd_scheme_free(a);
    symfd_scheme_free(d);
    return status;
}

symfd_status symfd_scheme_alloc(symfd_scheme **scheme, const char *name)
{
    if (scheme)
        *scheme = NULL;
    if (!scheme || !name)
        return SYMFD_INVALID;
    char lower[MAX_TEXT] = "", parts[MAX_TEXT];
    for (size_t i = 0; name[i]; i++) { /* not tolower, which depends on the locale */
        if (i == MAX_TEXT - 1)
            return SYMFD_UNKNOWN_SCHEME;
        lower[i] = (char)(name[i] >= 'A' && name[i] <= 'Z' ? name[i] - 'A' + 'a' : name[i]);
    }
    memcpy(parts, lower, sizeof parts);
    char *const second = cut(parts, '+');
    const symfd_status status =
        second ? parse_split(scheme, parts, second) : parse_part(scheme, parts);
    if (!status)
        memcpy((*scheme)->name, lower, sizeof lower);
    return status;
}

symfd_status symfd_scheme_alloc_rule(symfd_scheme **scheme, symfd_rule *forward,
                                     symfd_rule *backward, void *context)
{
    if (scheme)
        *scheme = NULL;
    if (!scheme || (!forward && !backward))
        return SYMFD_INVALID;
    const int sweeps = forward && backward ? 2 : 1;
    const struct stage pair[] = {{FORWARD, BOTH_TERMS, 1.0 / sweeps, NULL, forward, context},
                                 {BACKWARD, BOTH_TERMS, 1.0 / sweeps, NULL, backward, context}};
    const struct row row = {
        "custom", "-", "(4.13)", sweeps, .range = depends, .shape = sweeps == 2 ? PAIR : SINGLE};
    return describe(scheme, symfd_plan_product((size_t)sweeps, forward ? pair : pair + 1), &row);
}

symfd_status symfd_scheme_alloc_composition(symfd_scheme **scheme, const symfd_scheme *base,
                                            size_t count, const double *weights, int order)
{
    if (scheme)
        *scheme = NULL;
    if (!scheme || !base || !weights || order < 1)
        return SYMFD_INVALID;
    if (!base->symmetric)
        return SYMFD_BAD_BASE;
    if (count > SIZE_MAX / 2 / sizeof(struct stage) / base->stages)
        return SYMFD_TOO_LARGE;
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += weights[i];
    if (!isfinite(sum))
        return SYMFD_NOT_FINITE;
    if (fabs(sum - 1) > 1e-12) /* leaves room for weights that were printed to 14 digits */
        return SYMFD_BAD_WEIGHTS;
    return describe_custom(scheme, symfd_plan_compose(base, count, weights), "composition",
                           "(1.17)", order);
}

symfd_status symfd_scheme_alloc_expansion(symfd_scheme **scheme, const symfd_scheme *base,
                                          int order)
{
    if (scheme)
        *scheme = NULL;
    if (!scheme || !base || order < 4 || order > 2 * MAX_PRODUCTS || order % 2)
        return SYMFD_INVALID;
    if (!base->symmetric)
        return SYMFD_BAD_BASE;
    return describe_custom(scheme, symfd_plan_extrapolate(base, (size_t)order / 2, 2), "expansion",
                           "(2.42)", order);
}

void symfd_scheme_free(symfd_scheme *scheme)
{
    free(scheme);
}

const char *symfd_catalogue_name(size_t index)
{
    const struct row *const row = symfd_row_at(index);
    return row ? row->name : NULL;
}

const char *symfd_scheme_name(const symfd_scheme *scheme)
{
    return scheme->name;
}

const char *symfd_scheme_label(const symfd_scheme *scheme)
{
    return scheme->label;
}

const char *symfd_scheme_equation(const symfd_scheme *scheme)
{
    return scheme->equation;
}

const char *symfd_scheme_range(const symfd_scheme *scheme)
{
    return scheme->range;
}

int symfd_scheme_terms(const symfd_scheme *scheme)
{
    return scheme->terms;
}

int symfd_scheme_order(const symfd_scheme *scheme)
{
    return scheme->order;
}

size_t symfd_scheme_sweeps(const symfd_scheme *scheme)
{
    size_t sweeps = 0;
    for (const struct sum *sum = scheme->sum; sum < scheme->sum + scheme->sums; sum++)
        for (const struct product *p = sum->product; p < sum->product + sum->length; p++)
            for (size_t i = p->first; i < p->first + p->length; i++)
                sweeps += p->repeats * (scheme->stage[i].move >= IMPLICIT ? 2 : 1);
    return sweeps;
}

symfd_status symfd_scheme_coefficients(const symfd_scheme *scheme, size_t index, double r,
                                       double eta, symfd_coefficients *result)
{
    if (!scheme || !result || index >= scheme->stages)
        return SYMFD_INVALID;
    if (!isfinite(r) || !isfinite(eta))
        return SYMFD_NOT_FINITE;
    if ((r != 0 && !(scheme->terms & SYMFD_DIFFUSION)) ||
        (eta != 0 && !(scheme->terms & SYMFD_ADVECTION)))
        return SYMFD_WRONG_TERM;
    *result = symfd_stage_coefficients(&scheme->stage[index], r, eta);
    return isfinite(result->beta + result->gamma + result->lambda) ? SYMFD_OK : SYMFD_UNDEFINED;
}

symfd_status symfd_scheme_gain(const symfd_scheme *scheme, double r, double eta, double theta,
                               double *re, double *im)
{
    if (!scheme || !re || !im)
        return SYMFD_INVALID;
    if (!isfinite(theta))
        return SYMFD_NOT_FINITE;
    symfd_coefficients first;
    const symfd_status status = symfd_scheme_coefficients(scheme, 0, r, eta, &first);
    if (status)
        return status;
    const double complex g = symfd_gain_step(scheme, r, eta, cexp(I * theta));
    *re = creal(g);
    *im = cimag(g);
    return isfinite(*re) && isfinite(*im) ? SYMFD_OK : SYMFD_UNDEFINED;
}
