"""--steady, --fluxes and --probe, against closed forms."""
import math
import re
from pathlib import Path

from harness import close, done, fails, ok, rows, symfd, values

ROD = "solve --profile 293+x --domain 0:1 --points 41 --diffusivity 1 "
PLATE = "solve --profile 0 --domain 0:2,0:1 --points 17,13 --diffusivity 1 "
X = [j / 40 for j in range(41)]
DIGITS = 1e-5  # the summary has six


def inflows(run):
    return [float(rate) for rate in re.findall(r"^symfd: inflow at \w+ [xyz] = (\S+)$", run.said,
                                               re.MULTILINE)]


def gives(words, expected, claim, share=DIGITS):
    run = symfd(words + " --fluxes")
    ok(close(inflows(run), expected, share * max(map(abs, expected))) and "warning" not in run.said,
       claim, run.said)


def settles(words, expected, claim):
    """The error is within the default tolerance, here of the range of u if it has one."""
    run = symfd(words + " --steady")
    scale = max(expected) - min(expected) or abs(expected[0])
    ok(close(values(run), expected, 1e-6 * scale), claim, run.said)


# Inflows.
q = 25 / (1 / 8 + 0.33 / 0.04 + 0.67 / 2 + 1 / 25)
gives(ROD + "--steady --diffusivity x<0.33?0.04:2 --boundary robin=(8,293):robin=(25,268)",
      [q, -q], "a layered slab adds its resistances")
SHELL = "solve --steady --profile 0 --domain 1:3 --points 201 --diffusivity 0.7 " \
    "--boundary fixed=5:fixed=1 --spacing x --geometry "
for shape, q in [("cylinder", 2 * math.pi * 0.7 * 4 / math.log(3)),
                 ("sphere", 4 * math.pi * 0.7 * 4 / (1 - 1 / 3))]:
    gives(SHELL + shape, [q, -q], f"a graded {shape} passes its heat, but for dx^2", 1e-4)
gives(ROD + "--steady --geometry sphere --boundary fixed=2 --source 3", [0, -4 * math.pi],
      "a ball gives off all of its source")
gives(PLATE + "--steady --spacing 1+x,2-y --boundary fixed=3*x+5*y", [-3, 3, -10, 10],
      "a linear field has exact inflows, corners included")
q = 70 * (2 - math.exp(-70)) / (1 - math.exp(-70))
gives(ROD + "--steady --velocity 70 --upwind --boundary fixed=2:fixed=1", [q, -q],
      "upwinding gives a boundary layer's flux")
gives(ROD + "--profile x^2 --capacity 3 --boundary fixed=x^2+2*t/3 --time 0.7", [0, 2],
      "a rising wall supplies what its half cell stores")
RAMP = ROD + "--profile 0 --diffusivity 0 --capacity 80 --no-grid-check --boundary closed:fixed="
gives(RAMP + "min(3*t,6) --time 2", [0, 3], "at a kink, dU/dt is that of the past")
gives(RAMP + "(t<2?3*t:50) --time 2", [0, 3], "and at a jump")
gives(RAMP + "3*abs(t) --time 0 --steps 1", [0, 3], "but at the start, that of the future")
gives(RAMP + "3*max(0,t-31535999) --time 31536000", [0, 3], "a switch a second ago is in the past")
gives(RAMP + "1e6*(1-exp(-t/1e4)) --time 1", [0, 100 * math.exp(-1e-4)], "U may lose digits")
Path("late.txt").write_text("0 20\n31535990 20\n31535990 30\n31536000 35\n")
gives(RAMP + "a(t) --table a=late.txt --time 31536000", [0, 0.5], "a row of a table is in the past")
Path("spike.txt").write_text("0 0\n31535998 0\n31535999 7\n31536000 0\n31536001 0\n")
gives(RAMP + "a(t) --table a=spike.txt --time 31536000", [0, -7], "a spike that just ends is seen")
gives(RAMP + "a(t+31535000) --table a=spike.txt --time 1000", [0, -7], "on a shifted clock too")

for method in ["", "--steps 40", "--scheme t4 --tol 1e-4"]:
    words = PLATE + "--boundary flux=2*t:robin=(3,1),fixed=sin(t):closed --time 0.5 --trace t.csv "
    plain = symfd(words + method)
    before = Path("t.csv").read_text().splitlines()
    run = symfd(words + method + " --fluxes --probe 0.25,0")
    head, *lines = Path("t.csv").read_text().splitlines()
    table = [[float(cell) for cell in line.split(",")] for line in lines]
    ok(run.stdout == plain.stdout and [line.rsplit(",", 5)[0] for line in [head] + lines] == before,
       f"fluxes and probes do not change the run: {method or 'exact'}", run.said)
    ok(head.endswith("u_at_0.25_0,inflow_low_x,inflow_high_x,inflow_low_y,inflow_high_y")
       and close([row[-4] for row in table], [2 * row[0] for row in table], 1e-13)
       and close(table[-1][-4:], inflows(run), DIGITS), "and each row has its own time's", head)
ok(f"symfd: u(0.25, 0) = {math.sin(0.5):.6g}\n" in run.said, "the summary has the probe", run.said)

for words, said in [
        (ROD + "--time 1", "note: --fluxes has nothing to report"),
        (ROD + "--steady --diffusivity x<0.5?1e12:1 --boundary fixed=293:fixed=294",
         "warning: the rate through the low x wall may be off"),
        (ROD + "--points 4001 --time 0.1 --tol 1e-3 --boundary fixed=294:fixed",
         "warning: the rate through the low x wall may be off"),
        (ROD + "--time 1 --steps 10 --boundary fixed=294:fixed=293", "may be off .* more steps"),
        (PLATE + "--steady --boundary fixed=0,fixed=1:fixed=0",
         "warning: on half the points, the rate through the low y wall changes")]:
    run = symfd(words + " --fluxes")
    ok(run.returncode == 0 and re.search(said, run.said), f"--fluxes says '{said}'", run.said)
run = symfd(ROD + "--steady --boundary fixed=1:fixed=4 --quiet --probe 0.5 --fluxes")
ok(inflows(run) == [-3, 3] and "u(0.5) = 2.5\n" in run.said and run.said.count("\n") == 3,
   "--quiet keeps the readings, and nothing else", run.said)
for points, place, exact in [(12, 0.5, 50 / 51), (12, 0.47, 47 / 51), (12, 0.4, 40 / 51),
                             (12, 5 / 11, 500 / 561), (11, 0.5, 50 / 51), (11, 0.47, 47 / 51)]:
    said = symfd(ROD + "--steady --diffusivity x<0.5?0.04:2 --boundary fixed=0:fixed=1 "
                 f"--points {points} --probe {place}").said
    right = close([float(re.search(r"u\(.*\) = (.*)", said)[1])], [exact], DIGITS)
    ok(right != ("across a jump in D" in said),
       f"a probe at {place:.3} on {points} points is either right or has a note", said)

# Steady states.
settles(ROD + "--boundary closed --capacity 1+x --profile 293+1/(1+x)", [293 + 1 / 1.5] * 41,
        "a closed rod keeps its mass")
settles(ROD + "--boundary closed --diffusivity abs(x-0.5)>0.01 --sample points --profile x>0.5",
        [0] * 21 + [1] * 20, "and so does each sealed part")
settles(ROD + "--boundary flux=2:flux=-2", [294.5 - 2 * x for x in X], "walls may balance")
rate = (80 * math.sin(math.pi / 40)) ** 2
settles(ROD + "--boundary closed --source cos(2*pi*x)",
        [293.5 + math.cos(2 * math.pi * x) / rate for x in X], "and so may a source")
settles(ROD + "--boundary closed --decay 1e-20 --source 7e-20", [7] * 41, "faint decay counts")
settles(PLATE + "--boundary robin=(1e-20,7)", [7] * 221, "and so does a faint Robin wall")
settles(ROD + "--boundary fixed=1:closed --velocity 300 --upwind", [math.exp(300 * x) for x in X],
        "a flow piles u up against a wall")
run = symfd(PLATE + "--steady --points 61,9 --boundary fixed=1:closed,closed --velocity 15,0 "
            "--upwind")
ok(close(values(run), [math.exp(j / 2) for j in range(61) for _ in range(9)], 1e-6 * math.exp(30)),
   "on two axes too", run.said)
pile = [math.exp(900 * (x - 1)) for x in X]
settles(ROD + "--boundary closed --velocity 900 --upwind",
        [293.5 * 40 * p / (sum(pile) - 0.5) for p in pile], "with all of a closed rod's mass")
settles(ROD + "--boundary outflow --velocity 3 --upwind --diffusivity 0", [293] * 41,
        "a flow through outflow walls spreads what lies upstream")
k = 80 * math.asin(3 / 80)
settles(ROD + "--boundary fixed=1 --decay -9",
        [math.cos(k * (x - 0.5)) / math.cos(k / 2) for x in X],
        "walls can outweigh growth")

for words, cause in [
        ("--boundary fixed=sin(t)", "varies in time"), ("--source t", "varies in time"),
        ("--boundary fixed=1 --decay -10", "negative decay|grows"),
        ("--boundary closed --source x-0.499999", "net source|no way out"),
        ("--boundary flux=-1", "net sink"),
        ("--boundary fixed=1:closed --velocity 1 --diffusivity 0 --upwind", "net source"),
        ("--velocity 1 --diffusivity 0", "nothing to damp|--upwind"),
        ("--velocity 500 --boundary closed", "Peclet|--upwind"),
        ("--velocity 50 --boundary outflow:fixed=1", "outflow wall"),
        ("--boundary fixed --tol 1e-17", "round-off|--tol")]:
    fails(1, cause, symfd(ROD + "--steady " + words))
fails(1, "negative decay|grows", symfd(PLATE + "--steady --boundary closed --decay -1"))
fails(2, "sealed|--profile 0", symfd("solve --steady --domain 0:1 --points 5"))
BALANCED = ROD + "--steady --source x^2 --boundary closed:flux=-1/3 "
fails(1, "net source|take their means", symfd(BALANCED))
run = symfd(BALANCED + "--sample means")
ok(close(values(run), [293.5 + 1 / 60 - x**4 / 12 for x in X], X[1] ** 2),
   "which cures an imbalance that comes from the grid", run.said)

HEATED = PLATE + "--steady --source 1 --boundary fixed=0 "
run = symfd(HEATED + "--plot u.svg")
ok(b"# t = inf\n" in run.stdout and "on a grid of 9 x 7 points" in run.said
   and Path("u.svg").exists(), "a steady state has an infinite time, a check and a plot", run.said)
for name in ["u.txt", "u.csv", "u.npy"]:
    symfd(HEATED + "--output " + name)
    again = symfd(f"solve --initial {name} --domain 0:2,0:1 --boundary fixed --time 0")
    ok(rows(again.stdout) == rows(run.stdout), f"{name} reads back", again.said)
run = symfd("refine --steady --profile 0 --domain 0:1 --points 9 --diffusivity 1 --decay 4 "
            "--boundary fixed=1:closed --solution cosh(2-2*x)/cosh(2) --output orders.csv")
ok(abs(float(Path("orders.csv").read_text().split(",")[-2]) - 2) < 0.02,
   "refine finds a steady state's order", run.said)

# Only a real jump is blamed for an overshoot.
for terms, jumps in [("--diffusivity 1+2*x", False), ("--diffusivity 0.01+x", False),
                     ("--capacity 1+9*x", False), ("--diffusivity x<0.51?1:5", True),
                     ("--diffusivity x<0.51?1:5 --sample points", True)]:
    run = symfd(ROD + "--profile 0 --boundary fixed=1:fixed=0 --time 1 --steps 3 " + terms)
    ok("too long" in run.said and ("a jump in D" in run.said) == jumps,
       f"{terms} is {'' if jumps else 'not '}called a jump", run.said)
done()
