/* Formulas, through the C interface of muparser. */
#include "command/formula/tables.h"

#include <math.h>
#include <muParserDLL.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_FORMULA = 19999 }; /* muparser's own limit */

static _Noreturn void refuse(const struct formula *f, ptrdiff_t index, const char *cause)
{
    const size_t end = strlen(f->text),
                 place = index < 0 || (size_t)index > end ? end : (size_t)index;
    explain_name(f, place);
    die(MISUSED, "--%s: '%s' is not a number or a formula: at character %zu, %s%s", f->option,
        excerpt(f->text, place).text, 1 + place, cause, f->hint ? f->hint : "");
}

/* We word the error from its code. To ask muparser 2.3.3 for its message, or for the token, would
   overflow a buffer of 2048 bytes. */
static void check_parser(const struct formula *f)
{
    static const char *const causes[] = {[0] = "an operator is out of place",
                                         [1] = "this character is unknown",
                                         [2] = "it ends too soon",
                                         [3] = "a comma is out of place",
                                         [5] = "an operator is missing",
                                         [6] = "an operator is missing",
                                         [7] = "a bracket is out of place",
                                         [11] = "a bracket is not closed",
                                         [12] = "an operator is missing",
                                         [14] = "a function has too many arguments",
                                         [15] = "a function has too few arguments",
                                         [17] = "quotes have no meaning",
                                         [25] = "it is empty",
                                         [33] = "a ? lacks its :",
                                         [34] = "a : lacks its ?"};
    if (!mupError(f->parser))
        return;
    const size_t code = (size_t)mupGetErrorCode(f->parser);
    const char *cause = code < sizeof causes / sizeof *causes ? causes[code] : NULL;
    const int index = mupGetErrorPos(f->parser);
    char named[64];
    if (code == 1 && name_length(f->text + index)) {
        snprintf(named, sizeof named, "the name \"%.*s\" is unknown",
                 (int)fmin(32, (double)name_length(f->text + index)), f->text + index);
        cause = named;
    }
    refuse(f, index, cause ? cause : "something is out of place");
}

/* To muparser 0,5 is a list, whose value is 5, and x=3 assigns. */
static void check_marks(const struct formula *f)
{
    const char *const comma = find_mark(f->text, ',');
    if (comma)
        refuse(f, comma - f->text, "a comma stands outside brackets; the decimal mark is a point");
    for (const char *c = f->text; *c; c++)
        if (strchr("<>!=", *c) && c[1] == '=')
            c++;
        else if (*c == '=')
            refuse(f, c - f->text, "= would assign; == compares");
}

/* Nor does 0<x<1 mean what it does on paper. */
static void check_comparisons(const struct formula *f)
{
    for (const char *first = f->text; (first = strpbrk(first, "<>"));) {
        int depth = 0;
        for (const char *c = ++first; *c && depth >= 0 && (depth > 0 || !strchr("&|?:,", *c));
             c++) {
            if (depth == 0 && (*c == '<' || *c == '>'))
                refuse(f, c - f->text, "comparisons do not chain; write 0<x && x<1");
            depth += (*c == '(') - (*c == ')');
        }
    }
}

/* muparser's own && and || round constants to whole numbers. */
static double both(double a, double b)
{
    return a != 0 && b != 0;
}

static double either(double a, double b)
{
    return a != 0 || b != 0;
}

static double add(double a, double b)
{
    return a + b;
}

static double subtract(double a, double b)
{
    return a - b;
}

static double multiply(double a, double b)
{
    return a * b;
}

static double power(double a, double b)
{
    return b == 2 ? a * a : pow(a, b);
}

/* muparser's optimiser gathers sums and multiples of a variable into a x + b, and takes x^3 as
   x x x. So (3-x)/10 is not 0 at 3. The C interface cannot turn it off, but it leaves our own
   operators alone. Each takes one character, so the text grows no longer. */
static void keep_order(const struct formula *f, char *text)
{
    static const char usual[] = "+-*^", ours[] = "#~$%";
    int rank = 2; /* of a sum: the first above a comparison's, which differs between versions */
    do {
        mupDefineOprt(f->parser, "#", add, ++rank, muOPRT_ASCT_LEFT, true);
        mupSetExpr(f->parser, "2<1#2");
    } while (mupEval(f->parser) == 2);
    mupDefineOprt(f->parser, "~", subtract, rank, muOPRT_ASCT_LEFT, true);
    mupDefineOprt(f->parser, "$", multiply, rank + 1, muOPRT_ASCT_LEFT, true);
    mupDefineOprt(f->parser, "%", power, rank + 2, muOPRT_ASCT_RIGHT, true);
    bool after_operand = false; /* elsewhere, + and - are signs */
    for (char *c = text; *c; c += token_length(c)) {
        if (after_operand && strchr(usual, *c))
            *c = ours[strchr(usual, *c) - usual];
        if (*c > ' ')
            after_operand = name_length(c) || strchr(".)", *c);
    }
    mupSetExpr(f->parser, text);
}

uint64_t open_parser_on(struct formula *f, size_t count, const char *const *names, double *values)
{
    if (strlen(f->text) > LONGEST_FORMULA)
        die(MISUSED, "--%s: '%s' has %zu characters, but a formula may have at most %d", f->option,
            excerpt(f->text, 0).text, strlen(f->text), LONGEST_FORMULA);
    check_marks(f);
    check_comparisons(f);
    f->parser = mupCreate(muBASETYPE_FLOAT);
    if (!f->parser)
        die(FAILED, "out of memory");
    mupClearConst(f->parser); /* its own pi has 13 digits */
    mupDefineConst(f->parser, "pi", PI);
    mupDefineConst(f->parser, "e", exp(1));
    mupClearFun(f->parser);
    for (const struct function *g = functions; g->name; g++)
        if (g->of_one)
            mupDefineFun1(f->parser, g->name, g->of_one, true);
        else if (g->of_two)
            mupDefineFun2(f->parser, g->name, g->of_two, true);
        else
            mupDefineMultFun(f->parser, g->name, g->of_many, true);
    mupDefineOprtChars(f->parser, "|&#~$%"); /* with its own, x+x+... takes quadratic time */
    mupDefineOprt(f->parser, "|", either, 1, muOPRT_ASCT_LEFT, true); /* the lowest rank */
    mupDefineOprt(f->parser, "&", both, 2, muOPRT_ASCT_LEFT, true);
    for (size_t k = 0; table_at(k); k++)
        mupDefineFunUserData1(f->parser, table_at(k)->name, look_up, table_at(k), false);
    for (size_t v = 0; v < count; v++)
        mupDefineVar(f->parser, names[v], &values[v]);

    char *const text = copy_text(f->text);
    for (char *c = text; *c; c++) /* each doubled sign becomes one, in the same place */
        if (strchr("*&|", *c) && c[1] == *c) {
            c[0] = (char)(*c == '*' ? '^' : *c);
            c[1] = ' ';
        }
    mupSetExpr(f->parser, text);
    check_parser(f);
    mupEval(f->parser);
    check_parser(f);
    keep_order(f, text); /* only now, so that the user cannot write our operators */
    free(text);
    uint64_t used = 0;
    for (int k = mupGetExprVarNum(f->parser); k-- > 0;) {
        const char *name = NULL;
        double *variable = NULL;
        mupGetExprVar(f->parser, (unsigned)k, &name, &variable);
        used |= UINT64_C(1) << (variable - values);
    }
    check_parser(f);
    return used;
}

double run_parser(const struct formula *f)
{
    return mupEval(f->parser);
}

void close_parser(struct formula *f)
{
    if (f->parser)
        mupRelease(f->parser);
    f->parser = NULL;
}
