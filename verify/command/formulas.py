"""Formulas: their values, their refusals, and the command that is built without them."""
import math
import re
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
    "atanh(x/2)": lambda x: math.atanh(x / 2),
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
