"""Formulas that are a shape times a signal, and those that only look it."""
import math
from pathlib import Path

from harness import close, done, fails, ok, symfd, values

# With no diffusion, each point adds up its own source.
LINE = "solve --domain 1:2 --points 5 --boundary closed --profile 0 --time 1 --tol 1e-10 "
X = [1 + j / 4 for j in range(5)]
Path("ramp").write_text("0 1\n3 7\n")
NAMES = {**vars(math), "ramp": lambda s: 1 + 2 * s}


def integrals(text):
    """By Simpson's rule on 1000 panels, whose error is below 1e-12 for these formulas."""
    f = eval("lambda x, t: " + text.replace("^", "**"), NAMES)
    return [sum((f(x, k / 1000) + 4 * f(x, (k + 0.5) / 1000) + f(x, (k + 1) / 1000))
                for k in range(1000)) / 6000 for x in X]


def is_split(text):
    """Only the shape of a product is averaged, so the grid can be checked."""
    said = symfd(LINE + "--points 41 --diffusivity 1 --tol 1e-4 --table ramp=ramp --sample means "
                 "--source", text).said
    return "means of a formula in t" not in said


PRODUCTS = ["x*t", "sin(x)*cos(t)/3", "-x*t", "x*-t", " - ( x * t ) ", "x/-(1+t)*x", "2^-t*x",
            "-x^2*t", "t**2*x**-2", "1e-3*x*t*2.E+2", "x/(x*(1+t))*x", "x/-(-x/(1+t))/2",
            "((x+1)*(t-2))", "(x>0)*t*(t<2)*x", "ramp(x)*ramp(t)", "e*x*exp(-t)", "atan2(t,2)*x"]
OTHERS = ["x*t+1", "1-x*t", "x*t -t", "x*e-3*t", "x^t", "x**t*2", "(x*t)^2", "(x*t)+(x)", "2^-x^t",
          "sin(x*t)", "t*(x+t)", "(x)*(t)-(x*t*t)", "x*t>=-1*t", "ramp(x*t)"]
for texts, splits in (PRODUCTS, True), (OTHERS, False):
    wrong = [text for text in texts if not close(
        values(symfd(LINE + "--table ramp=ramp --source", text)), integrals(text), 5e-9)]
    ok(not wrong, f"{len(texts)} sources have their integrals", wrong)
    wrong = [text for text in texts if is_split(text) != splits]
    ok(not wrong, "and each is split" if splits else "and none is split", wrong)
for text, expected in [("x*t<0.5 ? 0 : 1*t", [(1 - 0.25 / x**2) / 2 for x in X]),
                       ("x*2 && t*3", [1] * 5), ("x*0 || t*3", [1] * 5),
                       ("exp(400)*x*exp(-400-t)*exp(-t-340)*exp(340)",
                        [x * (1 - math.exp(-2)) / 2 for x in X])]:
    run = symfd(LINE + "--sample points --source", text)
    ok(close(values(run), expected, 5e-9), f"{text} is taken whole", run.said)

PLATE = "solve --domain 0:1,0:1 --points 7 --diffusivity 1 --profile 0 --time 0.1 "
for wall in "fixed={}", "flux={}", "robin=(1+x,{})":
    for scheme in "exact --tol 1e-11", "t4 --steps 50":
        split, whole = (symfd(f"{PLATE} --scheme {scheme} --boundary {wall.format(text)}")
                        for text in ("(1+x-y*y)*cos(9*t)", "(1+x-y*y)*cos(9*t)+0"))
        ok(close(values(split), values(whole), 1e-10) and "warning" not in split.said,
           f"{wall.format('a product')} gives what the whole formula does, by {scheme}", split.said)

fails(1, "'(x-1)*sqrt(0.5-t)' is nan at x = 1, t = 0.|finite",
      symfd(LINE + "--source (x-1)*sqrt(0.5-t)"))
fails(1, "'0*x/(t<0.5)' is nan at x = 1, t = |finite", symfd(LINE + "--source 0*x/(t<0.5)"))
fails(1, "is inf at x = |finite", symfd(LINE + "--source 1e300*x*(t<0.5?1:1e10)"))
fails(1, "'x*ramp(4*t)' needs ramp(4)", symfd(LINE + "--table ramp=ramp --source x*ramp(4*t)"))
run = symfd(LINE + "--source (x<1.3)*t")
ok(close(values(run), [0.5, 0.35, 0, 0, 0], 1e-9) and "resolve '(x<1.3)*t'" in run.said,
   "a shape that jumps is averaged, and the note quotes the whole formula", run.said)
done()
