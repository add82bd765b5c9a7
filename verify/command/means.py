"""Formulas that the grid does not resolve are averaged, and each axis may have its own D."""
from math import exp, pi, sin, sqrt

from harness import close, done, fails, ok, rows, symfd, values

NOTE = "does not resolve"
ROUND_OFF = 1e-10  # a jump is located to 1e-12 of a cell, and a run is asked for 1e-11
QUADRATURE = 1e-6  # Simpson's rule on panels that bend by 1e-5, with room for their number
FIXED_PANELS = 1e-3  # a formula in t: 1e-4 of the largest mean, in each of a few cells


def solve(words, *more):
    return symfd(f"solve --no-grid-check {words}", *more)


def mass(run, power=0):
    """Over cells that end half way between the points, with the measure x^power dx."""
    x, u = zip(*rows(run.stdout)) if run.returncode == 0 else ((0,), (0,))
    ends = [x[0], *((a + b) / 2 for a, b in zip(x, x[1:])), x[-1]]
    return sum(v * (b ** (power + 1) - a ** (power + 1)) / (power + 1)
               for v, a, b in zip(u, ends, ends[1:]))


def near(found, expected, share, claim, run):
    ok(abs(found - expected) <= share * abs(expected), claim, f"{found}, {expected}\n{run.said}")


# A heater of 500 in all, 1.005e-3 from the cold wall.
for n in 100, 101, 500, 501:
    run = solve("--profile 0 --domain -1.005e-3:1.005e-3 --diffusivity 1 --time 1 --points", str(n),
                "--boundary", "closed:fixed=0", "--source", "abs(x)<5e-6 ? 5e7 : 0")
    ok(close(values(run)[:1], [0.5025], 0.005 * 0.5025) and run.said.count(NOTE) == 1,
       f"a thin heater is right on {n} points, with a note", run.said)

# The values and the bound of 0.1 are those of the standard.
run = solve("--profile 10 --domain 0:0.5,0:0.0475 --points 200,50 --time 10 "
            "--boundary closed,robin=(1/0.11,20):robin=(1/0.06,0) --diffusivity",
            "y>0.0415 ? 1.15 : (y>0.0365 && x<0.015) ? 0.12 : (y<0.0015 || (x<0.0015 && y<0.0365)"
            " || (x<0.015 && y>0.035 && y<0.0365)) ? 230 : 0.029")
bottom, top = values(run)[::50], values(run)[49::50]
found = [top[0], top[-1], bottom[0], bottom[-1],
         (sum(top) - (top[0] + top[-1]) / 2) * 0.5 / 199 / 0.06]
ok(close(found, [7.1, 0.8, 16.8, 18.3, 9.5], 0.1), "ISO 10211's case 2: corners and flow", found)

# Resistances in series. The second wall has a foil between two points, the third a joint at one.
for a, b, grid in ((0.2137, 0.7411, "--points 7"), (0.41, 0.4103, "--points 11"),
                   (0.5, 0.77, "--points 11"), (0.2137, 0.7411, "--points 9 --spacing 1+3*x"),
                   (0.2137, 0.7411, "--points 7,4 --domain 0:1,0:1 "
                    "--boundary fixed=0:fixed=1,closed")):
    def resistance(x):
        return min(x, a) / 2 + max(0, min(x, b) - a) / 0.03 + max(0, x - b) / 5
    run = solve(f"--profile 0 --domain 0:1 --boundary fixed=0:fixed=1 --time 1e4 {grid}",
                "--tol", "1e-11", "--diffusivity", f"x<{a} ? 2 : x<{b} ? 0.03 : 5")
    ok(close(values(run), [resistance(row[0]) / resistance(1) for row in rows(run.stdout)],
             ROUND_OFF), f"a wall with joints at {a} and {b} is exact: {grid}", run.said)

BOX = ("--profile 0 --domain 0:1 --points 11 --boundary closed --diffusivity 0.3 --time 2 "
       "--tol 1e-11")
for power, geometry in enumerate(("cartesian", "cylinder", "sphere")):
    for spacing in "1", "1+2*x":
        run = solve(f"{BOX} --geometry {geometry} --spacing {spacing} --source",
                    "x>0.312 && x<0.333 ? 7 : 0")
        near(mass(run, power), 14 * (0.333 ** (power + 1) - 0.312 ** (power + 1)) / (power + 1),
             ROUND_OFF, f"a thin source gives its mass: {geometry}, spacing {spacing}", run)
PEAK = "exp(-((x-0.537)/0.002)^2)"
for source, expected, share in ((PEAK, 0.004 * sqrt(pi), QUADRATURE),
                                (f"{PEAK}*t^2", 0.002 * sqrt(pi) * 8 / 3, QUADRATURE),
                                (f"({PEAK}*t)^2", 0.002 * sqrt(pi / 2) * 8 / 3, FIXED_PANELS),
                                ("abs(x-0.52)<0.003 ? t^2 : 0", 0.006 * 8 / 3, ROUND_OFF)):
    run = solve(f"{BOX} --source", source)
    near(mass(run), expected, share, f"{source} is found between the points", run)
run = solve(f"{BOX} --boundary periodic --source", "x>0.97 && x<0.98 ? 3 : 0")
near(sum(values(run)) / 11, 0.06, ROUND_OFF, "the first cell of a ring reaches over the seam", run)
run = solve(f"{BOX} --time 100 --source 3 --decay", "abs(x-0.52)<0.01 ? 100 : 0")
near(values(run)[5], 3 / 2, ROUND_OFF, "a thin sink takes all that a source gives", run)
run = solve(f"{BOX} --diffusivity 0 --source 3 --capacity", "abs(x-0.52)<0.01 ? 12 : 2")
near(values(run)[5], 6 / 4, ROUND_OFF, "a cell has the mean of its capacity", run)


def plate_mass(run):
    return sum(u / 100 / (1 + (x in (0, 1))) / (1 + (y in (0, 1))) for x, y, u in rows(run.stdout))


PLATE = f"{BOX} --domain 0:1,0:1"
for flux, expected in ("3", 0.12), ("3*t^2", 0.16):
    run = solve(f"{PLATE} --boundary", f"flux=(abs(y-0.53)<0.01 ? {flux} : 0):closed,closed")
    near(plate_mass(run), expected, ROUND_OFF, f"a narrow flux of {flux} gives its mass", run)
run = solve(f"{PLATE} --time 1e4 --boundary",
            "robin=((abs(y-0.53)<0.01 ? 40 : 0),(y<0.525 ? 8 : 4)):closed,closed")
ok(close(values(run), [5] * 121, 8 * ROUND_OFF), "a Robin wall's U is weighted by H", run.said)
run = solve(f"{PLATE} --source", "(x-0.53)^2 + (y-0.46)^2 < 0.02^2 ? 3 : 0")
near(plate_mass(run), 6 * pi * 0.02 ** 2, 0.005, "a disc between the points, to the heater's 0.5 %",
     run)

for more in ("--source sin(2*pi*x) --diffusivity 1+x^2 --capacity exp(x) --decay sqrt(x)",
             "--source exp(-((x-t/2)/0.2)^2)", "--source x==0.5", "--source max(0,x-0.33)",
             "--source sin(x)^2+cos(x)^2", "--source sin(x-0.55)/(x-0.55)",
             "--domain 0:1,0:1 --diffusivity 1+x*y --boundary robin=(1+x,y*t)"):
    run, points = solve(f"{BOX} {more}"), solve(f"{BOX} {more} --sample points")
    ok(values(run) and values(run) == values(points) and NOTE not in run.said,
       f"stays at the points: {more}", run.said)
WAVES = f"{PLATE} --points 4 --tol 1e-6 --source sin(7*x+3*y+t)^2*sin(3*t)"
run = solve(WAVES)
ok(values(run) == values(solve(f"{WAVES} --sample points")) != [] and "warning" in run.said,
   "an unresolved, smooth formula in x, y and t stays at the points, with a warning", run.said)
run = solve(f"{BOX} --source x^2 --sample means")
near(mass(run), 2 / 3, ROUND_OFF, "--sample means averages a smooth formula too", run)
run = solve(f"{BOX} --source abs(x-0.52)<0.01 --sample points")
ok(values(run) == [0] * 11 and NOTE not in run.said, "--sample points averages nothing", run.said)
for more in ("--source 1/(x-0.55)", "--decay 1/(x-0.537)^2", "--source t/(x-0.537)",
             "--source sqrt(abs(x-0.55)-0.01)", "--diffusivity abs(x-0.55)<0.01?-1:1",
             "--capacity abs(x-0.55)<0.01?0:1", "--source sin(1/(x-0.537))"):
    run = solve(f"{BOX} --tol 1e-6 {more}")
    ok(run.returncode == 0 and all(abs(u) < 100 for u in values(run)),
       f"valid only at the points, and runs: {more}", run.said)
run = solve(f"{BOX} --boundary fixed=0:fixed=1 --time 1e3 --diffusivity abs(x-0.55)>0.01")
ok(close(values(run), [0] * 6 + [1] * 5, ROUND_OFF), "a thin layer of D = 0 insulates", run.said)

run = solve(f"{BOX} --profile abs(x-0.5)<0.01")
ok(abs(mass(run) - 0.1) < ROUND_OFF and "mass of 0.1 at the points, but its formula has 0.02"
   in run.said, "a narrow profile stays at the points, with a warning", run.said)
run = solve(f"{BOX} --profile x<0.56")
ok("its formula has" not in run.said, "2 % of the mass draws no warning", run.said)
run = solve(f"{BOX} --profile abs(x-0.5)<0.01 --sample means")
near(mass(run), 0.02, ROUND_OFF, "--sample means gives a profile its mass", run)
run = solve(f"{BOX} --profile x<0.33 --capacity x<0.33?1:1000 --sample means --time 0")
ok(close(values(run), [1, 1, 1, 0.08 / 20.08] + [0] * 7, ROUND_OFF),
   "and weights it by the capacity", run.said)

for words, cause in [("--source x<0.01?200:0 --boundary fixed=0:closed", "a fixed wall"),
                     ("--source abs(x-0.48)<0.002 --diffusivity x<0.49?1:0.01", "a jump in D"),
                     ("--source x<0.49 --diffusivity x<0.49?1:0.01 --boundary fixed", None)]:
    run = solve(f"{BOX} {words}")
    told = f"in a cell with {cause}" in run.said if cause else "warning" not in run.said
    ok(values(run) and told,
       f"a source shares a cell with {cause or 'nothing that matters'}", run.said)
run = solve(f"{BOX} --diffusivity exp(5*x)*(1-0.999*exp(-((x-0.113)/0.003)^2))")
ok(NOTE in run.said and NOTE not in solve(f"{BOX} --diffusivity (x-0.53)^2").said,
   "a narrow dip in D is found, though it is small in D's range", run.said)

# On a ring of n points, a sine decays at the rate D (2 n sin(pi/n))^2.
for points, ds in ((8, 12), (0.3, 0.02)), ((5, 6, 7), (0.2, 0, 0.05)):
    words = (f"--profile sine --domain 0:1 --points {','.join(map(str, points))} --tol 1e-11 "
             f"--diffusivity {','.join(map(str, ds))} --time")
    gain = exp(-0.1 * sum(d * (2 * n * sin(pi / n)) ** 2 for n, d in zip(points, ds)))
    run = solve(words, "0.1")
    ok(close(values(run), [gain * u for u in values(solve(words, "0"))], ROUND_OFF),
       f"each axis has its own D: {ds}", run.said)
run = solve(f"{PLATE} --time 1e3 --boundary closed,fixed=0:fixed=1 --diffusivity 7+x,y<0.33?1:4")
ok(close(values(run), [(min(y, 0.33) + max(0, y - 0.33) / 4) / (0.33 + 0.67 / 4)
                       for _, y, _ in rows(run.stdout)], ROUND_OFF),
   "the D of the second axis may be layered", run.said)

fails(2, "--sample|auto, points or means", solve(f"{BOX} --sample often"))
fails(2, "--diffusivity has 2 entries|1 axis", solve(f"{BOX} --diffusivity 1,2"))
fails(2, "at most 3 axes", solve(f"{BOX} --diffusivity 1,2,3,4"))
fails(2, "--diffusivity must not be negative", solve(f"{PLATE} --diffusivity 1,-2"))
fails(2, "--diffusivity", solve(f"{PLATE} --diffusivity 1,"))
fails(2, "uses t", solve(f"{PLATE} --diffusivity 1,t"))
done()
