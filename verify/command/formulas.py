"""Formulas: their values, their refusals, and the command that is built without them."""
import math
import random
import re
from contextlib import suppress
from pathlib import Path

from harness import BUILD, SOURCE, close, done, fails, ok, rows, symfd, values

LINE = "solve --domain -1:1 --points 9 --boundary closed --time 0 "
X = [j / 4 - 1 for j in range(9)]

OPERATORS = {
    "1+x*3-x/4-2": lambda x: 1 + x * 3 - x / 4 - 2, "1/2/4*x": lambda x: x / 8,
    "-x^2": lambda x: -x * x, "-x**2*3": lambda x: -3 * x * x, "2^3**x": lambda x: 2**3**x,
    "2**-x": lambda x: 2**-x, "x<0.5": lambda x: x < 0.5, "x<=0.5": lambda x: x <= 0.5,
    "x>0.5": lambda x: x > 0.5, "x>=0.5": lambda x: x >= 0.5, "x==0.5": lambda x: x == 0.5,
    "x!=0.5": lambda x: x != 0.5, "x<0 || x>0 && x>0.5": lambda x: not 0 <= x <= 0.5,
    "x && 0.5": lambda x: x != 0,
    "x<0 ? 1 : x<0.5 ? 2 : 3": lambda x: 1 + (x >= 0) + (x >= 0.5)}
NAMES = {
    "pi": lambda x: math.pi, "e": lambda x: math.e, "abs(x)": abs,
    "atan2(x,-0.3)": lambda x: math.atan2(x, -0.3), "sign(x)": lambda x: (x > 0) - (x < 0),
    "rint(2.9*x)": lambda x: round(2.9 * x), "mod(x,0.75)": lambda x: x % 0.75,
    "min(x,0.3,-x)": lambda x: min(x, 0.3, -x), "max(x,0.3)": lambda x: max(x, 0.3),
    "ln(x+2)": lambda x: math.log(x + 2), "sum(x,0.3,x)": lambda x: x + 0.3 + x,
    "avg(x,0.3,x)": lambda x: (x + 0.3 + x) / 3, "atanh(x/2)": lambda x: math.atanh(x / 2),
    **{f"{name}(x)": getattr(math, name) for name in
       "sin cos tan asin acos atan sinh cosh tanh asinh exp floor erf erfc".split()},
    **{f"{name}(x+2)": lambda x, name=name: getattr(math, name)(x + 2) for name in
       "acosh log log10 log2 sqrt".split()}}
manual = (SOURCE / "doc/command.md").read_text(encoding="utf-8")
listed = re.findall(r"\w+", " ".join(re.findall(r"\| (?:constants|functions) (.*)", manual)))
ok(sorted(listed) == sorted(text.split("(")[0] for text in NAMES),
   f"the {len(listed)} constants and functions of the manual are those tried here", listed)
for formulas, kind in (OPERATORS, "operators"), (NAMES, "constants and functions"):
    # A few roundings of values below 10.
    wrong = [text for text, f in formulas.items()
             if not close(values(symfd(LINE + "--profile", text)), [f(x) for x in X], 4e-15)]
    ok(not wrong, f"{len(formulas)} formulas of {kind} have their values at 9 points", wrong)


def at_points(text, xs):
    """The values of a formula in v, which takes each of these numbers in turn."""
    v = "".join(f"x=={k} ? {x!r} : " for k, x in enumerate(xs)) + "0"
    return values(symfd(LINE + f"--sample points --domain 0:{len(xs) - 1} --points {len(xs)} "
                        "--profile", text.replace("(v", f"(({v})")))


# Python's math calls the same libm, so the values agree to the bit.
HARD = [-1e300, -1e9, -2.5, -1 + 2**-40, -0.5, -1e-9, 1e-300, 0.5, 1 + 2**-40, 2.5, 8, 2**29, 1e300]
LIBM = {"ln(v)": math.log, "abs(v)": math.fabs, "rint(v)": round,
        "atan2(v,-3)": lambda x: math.atan2(x, -3), "min(v,1,2)": lambda x: min(x, 1),
        "max(v,1,-2)": lambda x: max(x, 1),
        **{f"{name}(v)": getattr(math, name) for name in listed if
           hasattr(math, name) and name not in ("pi", "e", "atan2")}}
for text, f in LIBM.items():
    expected = {}
    for x in HARD:
        with suppress(ValueError, OverflowError):
            expected[x] = float(f(x))
    found = at_points(text, list(expected))
    ok(close(found, list(expected.values()), 0), f"{text} is libm's at {len(expected)} hard points",
       f"{found}\n{expected}")
Path("table").write_text("-1 0\n1 2\n")
taken = [name for name in listed if "already has a meaning"
         not in symfd(LINE + f"--profile 1 --table {name}=table").said]
ok(not taken, "no table may take the name of a function or a constant", taken)


def random_formula(depth):
    if depth == 0 or random.random() < 0.15:
        return random.choice(["x", "x", "x", "-x", "0.1", "3.", ".7", "1e-1", "3E+0", "e", "x^3"])
    text = random.choice(["+", "-", "*", " - ", "/7.*", "/-3.+"]).join(
        random_formula(depth - 1) for _ in range(2))
    return random.choice([text, f"({text})", f"({text})/10", f"({text})**3"])


random.seed(1)
wrong = []
for text in ["(3-x)/10", "(x+0.1)*3", "x*0.1*3", "x+0.1+0.2", "x+1e16-1e16", "x^3", "x^4", "e-x",
             "x*1e-200*1e-200*1e300", "0.1*x+0.2*x", "x+x+x+x+x+x+x", "x/3*7", "x/-3*7", "2^-x*3",
             *(random_formula(3) for _ in range(40))]:
    found = rows(symfd(LINE + "--domain 0:3 --points 32 --sample points --profile", text).stdout)
    if not close([u for _, u in found],
                 [eval(text.replace("^", "**"), {"x": x, "e": math.e}) for x, _ in found], 0):
        wrong.append(text)
ok(not wrong, "54 formulas are evaluated in the order written: Python's values, to the bit", wrong)
for words in "--domain 0:3 --diffusivity (3-x)/10", "--domain 0:0.3 --source sqrt((0.3-x)/0.1)":
    run = symfd(LINE + "--profile 1 " + words)
    ok(run.returncode == 0, f"{words} is 0 at the end, and so allowed", run.said)
fails(2, "--profile|character 6|&&", symfd(LINE + "--profile 0.2<x<0.4"))
ok(close([float(symfd(LINE + "--profile 0 --domain 0:2*pi").stdout.split()[-2])], [2 * math.pi], 0),
   "any number may be a formula")
run = symfd(LINE + "--profile", "(0.5 && 0.5) + 2*(0 || 0.5)")
ok(values(run) == [3] * 9, "0.5 is true among constants too, as it is beside x", values(run))
run = symfd(LINE + "--domain 0:1,2:4,5:8 --points 3 --profile x+10*y+100*z")
ok(close(values(run), [x + 10 * y + 100 * z for x, y, z, _ in rows(run.stdout)], 0),
   "x, y and z are the three axes", run.said)

BOX = LINE + "--profile 1 --time 1 "
for option, text, place in [
        ("--profile ", "1+", 3), ("--diffusivity ", "sin(x", 6), ("--capacity ", "x)", 2),
        ("--decay ", "1+foo(x)", 3), ("--source ", "x**2*q", 6), ("--velocity ", "2x", 2),
        ("--source ", "0,5", 2), ("--source ", "x=3", 2), ("--source ", "x<1?2", 6),
        ("--source ", "atan2(1)", 8), ("--source ", "_pi", 1), ("--source ", '"a"', 4),
        ("--boundary closed:flux=", "1+*2", 3)]:
    fails(2, f"{option.split()[0]}: '{text}'|at character {place},", symfd(BOX + option + text),
          option + text)
for text, cause in [
        ("1+*2", "operator is out of place"), ("1#2", "unknown"), ("1+", "ends too soon"),
        ("min(,1)", "comma"), ("x 2", "operator is missing"), ("2x", "operator is missing"),
        ("2sin(x)", "operator is missing"), ("x)", "bracket is out"), ("(x", "not closed"),
        ("sin(1,2)", "too many"), ("min()", "too few"), ('"a"', "quotes"), (" ", "empty"),
        ("x?1", "? lacks"), ("x:1", ": lacks")]:
    fails(2, cause, symfd(BOX + "--source", text), repr(text))

TAIL, NAME = "+x" * 1500, "a" * 3000
ok(close(values(symfd(LINE + "--sample points --profile", "x" + "+x" * 9999)),
         [10000 * x for x in X], 0), "a formula may have 19,999 characters")
for status, said, option, text in [
        (2, "20000 characters|at most 19999", "--source", "-x" + "+x" * 9999),
        (2, "'1;+x+x|...'|character 2,", "--source", "1;" + TAIL),
        (2, "'...|+x;+x|...'|character 3002,", "--source", f"1{TAIL};{TAIL}"),
        (2, "operator is missing", "--source", "x 0." + "1" * 3000),
        (2, "no function aaa", "--source", NAME + "(x)"),
        (2, "character 3,|formula for gamma", "--rule", "beta=r; gamma=r+@" + TAIL),
        (2, "is not a name", "--rule", NAME + "=r"), (2, "NAME=FORMULA", "--rule", NAME),
        (2, "cannot name", "--table", f"1{NAME}=table"),
        (2, "few arguments", f"--table {NAME}=table --source", NAME + "()"),
        (1, "covers only", f"--table {NAME}=table --source", NAME + "(3*x)"),
        (2, "uses t", "--decay", "t" + TAIL), (1, "be finite", "--source", "1/x" + TAIL),
        (1, "positive", "--spacing", "x" + TAIL), (2, "whole", "--steps", "0.5" + "+1" * 1500),
        (0, "took its means", "--source", f"(x>0.1)+0*(1{TAIL[:120]})")]:
    run = symfd(BOX + option, text)
    ok(run.returncode == status and all(word in run.said for word in said.split("|"))
       and max(map(len, run.said.splitlines())) < 400,
       f"a long {option.split()[0]} gets status {status} and a short message: {said}", run.said)
for words, said in [
        ("--profile y", "--profile|no such axis"), ("--capacity 1+t", "--capacity|uses t"),
        ("--boundary robin=(t,1)", "--boundary|uses t"), ("--boundary fixed=t<1?1:0", "brackets")]:
    fails(2, said, symfd(BOX + words), words)
for words, said in [
        ("--profile 1/x", "--profile|inf at x = 0:"),
        ("--diffusivity 0.5-x", "--diffusivity|-0.25 at x = 0.75:|negative"),
        ("--capacity 0.5-x", "--capacity|0 at x = 0.5:|positive"),
        ("--domain 0:1,0:2 --decay 1/(x+abs(y-1.5))", "--decay|x = 0, y = 1.5:"),
        ("--boundary robin=(0.5-x,1)", "--boundary|-0.5 at x = 1:|negative"),
        ("--boundary closed:fixed=log(0.5-t) --steps 4", "--boundary|at x = 1, t = 0.5:"),
        ("--source x==0.25&&t>0.7?sqrt(-1):0 --times 0.2", "--source|nan at x = 0.25, t = 0.7")]:
    fails(1, said, symfd(BOX + words), words)

run = symfd(BOX + "--output u.txt --plot u.svg --profile", "x\n+1", "--source", "1\r\n+x",
            "--boundary", "flux=0\n*t")
head, _, body = Path("u.txt").read_bytes().decode().partition("# t = 1\n")
ok(all(line.startswith("# ") for line in head.splitlines()) and r"x\n+1" in head
   and close([u for _, u in rows(body)], [2 * x + 2 for x in X], 4e-6),
   "a formula of several lines stays in the header's comments", run.said + head)
fails(2, "--source|at character", symfd(BOX + "--plot quoted.svg --source", "1'\"`"),
      "a formula with quotes")

SINE = "solve --domain 0:1 --points 8 --diffusivity 0.1 "
Path("commas").write_text("0,5\n1,5\n2,5\n")
ok(values(symfd(SINE + "--pro sine --tim 1")) == values(symfd(SINE + "--profile sine --time 1"))
   != [] and values(symfd("solve --initial commas --dec --domain 0:1 --time 0")) == [0.5, 1.5, 2.5],
   "--pro, --tim and --dec still mean --profile, --time and --decimal-comma")


def bare(words):
    return symfd(words, executable=BUILD / "verify/command/symfd-bare")


Path("field").write_text("1 2 3 4 5 6 7 8 9\n")
run = bare(BOX + "--profile 3 --capacity-file field --decay 1/2 --source 2 "
           "--boundary robin=(1/8,4):fixed=5")
# Alone, each point nears 4 at the rate k/c; the Robin wall adds H over half a cell to its k.
ok(close(values(run), [4 - math.exp(-k / c) for c, k in enumerate([1.5] + [0.5] * 7, 1)] + [5],
         5e-6), "without muparser, the command takes numbers, fractions and files", run.said)
for words in "--profile x", "--source 2*x", "--boundary fixed=t":
    fails(2, words.split()[0] + "|needs muparser|libmuparser-dev", bare(BOX + words),
          "without muparser, " + words)
done()
