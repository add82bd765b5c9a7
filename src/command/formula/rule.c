/* A rule is NAME=FORMULA, several times over. Each formula may use r, eta and the names before it. */
#include "command/formula/rule.h"

#include "command/formula/formula.h"
#include "command/report.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { R, ETA, GIVEN, MAX_NAMES = GIVEN + 32 };
enum { BETA, GAMMA, LAMBDA, COEFFICIENTS };

/* The program keeps its rules until it ends, since schemes point to them. */
static struct rule {
    const char *option;
    char *text; /* cut up in place */
    size_t count;
    const char *name[MAX_NAMES];
    double value[MAX_NAMES];
    struct formula formula[MAX_NAMES];
    size_t place[COEFFICIENTS]; /* among the names, or 0 for one that the rule leaves out */
    uint64_t used;              /* a bit for each name that a formula uses */
} forward_rule, backward_rule;

static char *trimmed(char *text)
{
    while (isspace((unsigned char)*text))
        text++;
    for (char *end = text + strlen(text); end > text && isspace((unsigned char)end[-1]);)
        *--end = '\0';
    return text;
}

static void check_name(const struct rule *rule, const char *name)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    if (!*name || isdigit((unsigned char)*name) || name[strspn(name, letters)] || strlen(name) > 32)
        die(MISUSED, "--%s: '%s' is not a name; use up to 32 letters and digits, as in gamma or w2",
            rule->option, excerpt(name, 0).text);
    if (strcmp(name, "alpha") == 0)
        die(MISUSED, "--%s: alpha cannot be set: it is sqrt(gamma + beta*lambda)", rule->option);
    bool taken = strcmp(name, "pi") == 0 || strcmp(name, "e") == 0;
    for (size_t k = 0; k < rule->count; k++)
        taken = taken || strcmp(name, rule->name[k]) == 0;
    if (taken)
        die(MISUSED, "--%s: %s already has a value", rule->option, name);
    if (rule->count == MAX_NAMES)
        die(MISUSED, "--%s sets at most %d names", rule->option, MAX_NAMES - GIVEN);
}

static void add_name(struct rule *rule, char *text)
{
    static const char *const coefficients[COEFFICIENTS] = {"beta", "gamma", "lambda"};
    char *const equals = strchr(text, '='), hint[160];
    if (!equals)
        die(MISUSED, "--%s: '%s' is not NAME=FORMULA", rule->option, excerpt(text, 0).text);
    *equals = '\0';
    const char *const name = trimmed(text);
    check_name(rule, name);
    snprintf(hint, sizeof hint,
             ". That is the formula for %s, which may use r, eta and the names before it", name);
    struct formula *const f = &rule->formula[rule->count];
    *f = (struct formula){rule->option, trimmed(equals + 1), .hint = hint};
    rule->used |= open_parser_on(f, rule->count, rule->name, rule->value);
    f->hint = NULL;
    for (size_t c = 0; c < COEFFICIENTS; c++)
        rule->place[c] = strcmp(name, coefficients[c]) == 0 ? rule->count : rule->place[c];
    rule->name[rule->count++] = name;
}

static int terms_of(const struct rule *rule)
{
    return (rule->used >> R & 1 ? SYMFD_DIFFUSION : 0) |
           (rule->used >> ETA & 1 ? SYMFD_ADVECTION : 0);
}

static void parse_rule(struct rule *rule, const char *option, const char *text)
{
    *rule = (struct rule){option, copy_text(text), GIVEN, {"r", "eta"}};
    for (char *piece = rule->text, *end = NULL; piece; piece = end) {
        if ((end = strchr(piece, ';')))
            *end++ = '\0';
        if (*trimmed(piece))
            add_name(rule, trimmed(piece));
    }
    if (!rule->place[BETA] + !rule->place[GAMMA] + !rule->place[LAMBDA] > 1)
        die(MISUSED,
            "--%s must set two or three of beta, gamma and lambda, as in "
            "'gamma=(1-r)/(1+r); beta=(1-gamma)/2'",
            option);
    for (size_t k = GIVEN; k < rule->count; k++)
        if (!(rule->used >> k & 1) && k != rule->place[BETA] && k != rule->place[GAMMA] &&
            k != rule->place[LAMBDA])
            die(MISUSED, "--%s: nothing uses %s, and it is not beta, gamma or lambda", option,
                rule->name[k]);
    if (!terms_of(rule))
        die(MISUSED, "--%s uses neither r nor eta, so it solves no equation", option);
}

/* A coefficient that is left out makes the sum 1, which is (4.12). */
static void apply(struct rule *rule, double r, double eta, symfd_coefficients *result)
{
    rule->value[R] = r;
    rule->value[ETA] = eta;
    for (size_t k = GIVEN; k < rule->count; k++)
        rule->value[k] = run_parser(&rule->formula[k]);
    double c[COEFFICIENTS], rest = 1;
    for (size_t k = 0; k < COEFFICIENTS; k++)
        rest -= rule->place[k] ? rule->value[rule->place[k]] : 0;
    for (size_t k = 0; k < COEFFICIENTS; k++)
        c[k] = rule->place[k] ? rule->value[rule->place[k]] : rest;
    const bool conserves = !(rule->place[BETA] && rule->place[GAMMA] && rule->place[LAMBDA]);
    const double square =
        conserves ? (1 - c[BETA]) * (1 - c[LAMBDA]) : c[GAMMA] + c[BETA] * c[LAMBDA];
    *result = (symfd_coefficients){sqrt(square), c[BETA], c[GAMMA], c[LAMBDA]};
}

static void forward(double r, double eta, void *context, symfd_coefficients *result)
{
    (void)context;
    apply(&forward_rule, r, eta, result);
}

static void backward(double r, double eta, void *context, symfd_coefficients *result)
{
    (void)context;
    apply(backward_rule.text ? &backward_rule : &forward_rule, r, eta, result);
}

symfd_status alloc_own_scheme(symfd_scheme **scheme, const char *name, const struct options *o)
{
    if (!forward_rule.text) {
        parse_rule(&forward_rule, "rule", o->rule);
        if (o->backward_rule)
            parse_rule(&backward_rule, "backward-rule", o->backward_rule);
    }
    return symfd_scheme_alloc_own(scheme, name, forward, backward, NULL,
                                  terms_of(&forward_rule) | terms_of(&backward_rule));
}
