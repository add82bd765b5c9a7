/* Formulas, through the C interface of muparser. */
#include "command/formula/tables.h"

#include <math.h>
#include <muParserDLL.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void refuse(const struct formula *f, ptrdiff_t index, int length,
                             const char *cause)
{
    const ptrdiff_t end = (ptrdiff_t)strlen(f->text);
    index = index < 0 || index > end ? end : index;
    explain_name(f, (size_t)index);
    die(MISUSED, "--%s: '%s' is not a number or a formula: at character %td, %.*s%s", f->option,
        f->text, 1 + index, length, cause, f->hint ? f->hint : "");
}

/* muparser's message may end with a position, which it counts from 0. */
static void check_parser(const struct formula *f)
{
    if (!mupError(f->parser))
        return;
    const char *const text = mupGetErrorMsg(f->parser), *end = text + strlen(text);
    static const char *const tails[] = {" found at position", " at position",
                                        " at expression position"};
    for (size_t i = 0; i < sizeof tails / sizeof *tails; i++)
        end = strstr(text, tails[i]) && strstr(text, tails[i]) < end ? strstr(text, tails[i]) : end;
    while (end > text && strchr(".!", end[-1]))
        end--;
    refuse(f, mupGetErrorPos(f->parser), (int)(end - text), text);
}

/* To muparser 0,5 is a list, whose value is 5, and x=3 assigns. */
static void check_marks(const struct formula *f)
{
    const char *const comma = find_mark(f->text, ',');
    if (comma)
        refuse(f, comma - f->text, -1,
               "a comma stands outside brackets; the decimal mark is a point");
    for (const char *c = f->text; *c; c++)
        if (strchr("<>!=", *c) && c[1] == '=')
            c++;
        else if (*c == '=')
            refuse(f, c - f->text, -1, "= would assign; == compares");
}

/* Nor does 0<x<1 mean what it does on paper. */
static void check_comparisons(const struct formula *f)
{
    for (const char *first = f->text; (first = strpbrk(first, "<>"));) {
        int depth = 0;
        for (const char *c = ++first; *c && depth >= 0 && (depth > 0 || !strchr("&|?:,", *c));
             c++) {
            if (depth == 0 && (*c == '<' || *c == '>'))
                refuse(f, c - f->text, -1, "comparisons do not chain; write 0<x && x<1");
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

static double modulo(double a, double b)
{
    const double rest = a - b * floor(a / b); /* which rounding may put outside 0 to b */
    return rest / b < 0 ? 0 : rest / b > 1 ? b : rest;
}

uint64_t open_parser_on(struct formula *f, size_t count, const char *const *names, double *values)
{
    check_marks(f);
    check_comparisons(f);
    f->parser = mupCreate(muBASETYPE_FLOAT);
    if (!f->parser)
        die(FAILED, "out of memory");
    mupClearConst(f->parser); /* its own pi has 13 digits */
    mupDefineConst(f->parser, "pi", PI);
    mupDefineConst(f->parser, "e", exp(1));
    mupDefineFun1(f->parser, "erf", erf, true);
    mupDefineFun1(f->parser, "erfc", erfc, true);
    mupDefineFun1(f->parser, "floor", floor, true);
    mupDefineFun2(f->parser, "mod", modulo, true);
    mupDefineOprt(f->parser, "|", either, 1, 0, true); /* the lowest precedence, from the left */
    mupDefineOprt(f->parser, "&", both, 2, 0, true);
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
    free(text);
    check_parser(f);
    mupEval(f->parser);
    check_parser(f);
    uint64_t used = 0;
    for (int k = mupGetExprVarNum(f->parser); k-- > 0;) {
        const char *name = NULL;
        double *variable = NULL;
        mupGetExprVar(f->parser, (unsigned)k, &name, &variable);
        used |= UINT64_C(1) << (variable - values);
    }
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
