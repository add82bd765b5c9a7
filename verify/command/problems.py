"""Problems with known answers, the warnings of wiggles, short pulses, --times and --probe."""
import math
import re
from pathlib import Path

from harness import close, done, fails, ok, rows, symfd, values

ROD = "solve --domain 0:1 "
TOL = 1e-6  # the default, a share of the largest value met


def table(name):
    return rows(Path(name).read_text())


def gives(run, expected, bound, claim):
    ok(close(values(run), expected, bound) and "warning" not in run.said, claim,
       run.said + str(values(run)))


def nafems(x, t):
    """The sine series of the true equation. Its terms fall as n^-3, and alternate."""
    w, u = math.pi / 40, x / 0.1 * math.sin(math.pi * t / 40)
    for n in range(1, 1000):
        k = 35 / (7200 * 440.5) * (n * math.pi / 0.1)**2
        lag = (k * math.cos(w * t) + w * math.sin(w * t) - k * math.exp(-k * t)) / (k * k + w * w)
        u += 2 * (-1)**n / (n * math.pi) * w * lag * math.sin(n * math.pi * x / 0.1)
    return 100 * u


T3 = (f"solve --profile 0 --domain 0:0.1 --diffusivity 35 --capacity {7200 * 440.5} --time 32 "
      "--boundary fixed=0:fixed=100*sin(pi*t/40) --tol 1e-8 --points ")
coarse, fine = (values(symfd(T3 + str(cells + 1)))[cells * 4 // 5] for cells in (200, 400))
truth = nafems(0.08, 32)
ok(close([truth, fine], [36.603] * 2, 5e-4)
   and close([(coarse - truth) / (fine - truth)], [4], 0.1),
   "NAFEMS T3 gives 36.603 on 401 points, and nears its series at order 2", (coarse, fine, truth))
gives(symfd(ROD + "--profile 0 --points 31 --diffusivity 1 --capacity abs(x-0.5)<1/6?10:1 "
            "--boundary fixed=0:fixed=1 --time 100"), [j / 30 for j in range(31)], TOL,
      "a layer of ten times the capacity settles on u = x")
gives(symfd(ROD + "--profile 0 --points 9 --diffusivity 1 --source 1 --decay 2 --boundary closed "
            "--time 1"), [-math.expm1(-2) / 2] * 9, TOL * 0.44,
      "a closed box with source 1 and decay 2 reaches 0.432332")
LAYER = (ROD + "--profile 0 --points 51 --velocity 1 --boundary fixed=1:fixed=0 --time 200 "
         "--diffusivity ")
for d in 0.001, 0.02:
    gives(symfd(LAYER + f"{d} --upwind --tol 1e-10"),
          [math.expm1((j / 50 - 1) / d) / math.expm1(-1 / d) for j in range(51)], 1e-10,
          f"--upwind gives the exact boundary layer at D = {d}")
run, ratio = symfd(LAYER + "0.001"), (1 + 10) / (1 - 10)  # half the cell Peclet number is 10
ok(close(values(run), [(ratio**50 - ratio**j) / (ratio**50 - 1) for j in range(51)], TOL)
   and round(max(values(run)), 1) == 1.8 and re.search("warning: .*--upwind", run.said),
   "central differences peak at 1.8 there, with a warning", run.said)

RING = ROD + "--points 100 --boundary seamless --time 1 --quiet --no-grid-check "
SQUARE = "(abs(x-0.5)<0.1)"
for words, claim in [
        (f"--profile {SQUARE} --velocity 1", "a square pulse"),
        (f"--profile {SQUARE} --velocity 1 --steps 400", "a square pulse, by the sweeps"),
        (f"--profile cos(2*pi*x)+0.3*{SQUARE} --velocity 1", "a pulse in a trough"),
        (f"--profile 1+{SQUARE} --velocity 1+0.5*sin(2*pi*x)", "a pulse in a squeezing flow"),
        (f"--profile 1+{SQUARE} --velocity 1 --source sin(2*pi*x)", "a pulse among sources")]:
    run, fitted = symfd(RING + words), symfd(RING + words + " --upwind")
    ok(values(run) and re.search("warning: .*--upwind", run.said) and values(fitted)
       and not fitted.said, f"the warning of {claim} names --upwind, which ends it",
       run.said + fitted.said)

for words in ["--source 5", "--source -5", "--source 9*sin(9*t)", "--decay 3", "--decay -3",
              "--boundary flux=3:closed", "--boundary closed:flux=-3", "--boundary robin=(4,9)",
              "--boundary robin=(4,-9*t)", "--boundary fixed=1+5*sin(pi*t)", "--velocity 2",
              "--velocity 2 --boundary robin=(0.1,1)", "--velocity 1-2*x --boundary outflow",
              "--geometry sphere --velocity -1 --boundary outflow",
              "--geometry cylinder --velocity 1 --boundary outflow"]:
    runs = [symfd(ROD + "--profile 1+x --points 11 --diffusivity 1 --boundary closed --time 1 "
                  f"--quiet --trace trace {words} {method}")
            for method in ("--no-grid-check", "--steps 400")]
    ok(all(values(run) and not run.said for run in runs)
       and any(row[3] < 1 or row[4] > 2 for row in table("trace")),
       f"with {words}, u leaves its first range and draws no warning", [r.said for r in runs])

# Each pulse adds 1 to the mass. The starts fall at all places between two of 1024 samples.
BOX = ROD + "--profile 0 --points 3 --diffusivity 1 --boundary closed --time 1 "
for option in "--source ", "--boundary closed:flux=":
    def mass(start, length, more=""):
        u = values(symfd(f"{BOX}{option}(t>{start}&&t<{start + length})/{length} {more}"))
        return (u[-3] + 2 * u[-2] + u[-1]) / 4

    # The largest value met is at most 4, when the pulse is all in the half cell at the wall.
    found = [mass((83 * k + k / 12) / 1024, 1e-3) for k in range(12)]
    ok(close(found, [1] * 12, 4 * TOL), f"{option}: 12 pulses of T/1000 are seen in full", found)
    found = [mass(0.3, 1e-8, f"--times 0.3,{0.3 + 1e-8}")]
    ok(close(found, [1], 4 * TOL), f"{option}: so is one of 1e-8 T that --times brackets", found)

# u = x + 2y + t on a plate with no diffusion: every scheme is exact, and so is interpolation.
PLATE = "solve --profile x+2*y --domain 0:1,0:3 --points 3,4 --boundary closed --source 1 --time 1 "
TIMES = [0, 0.1, 0.65, 1]
expected = [[t, i / 2, y, i / 2 + 2 * y + t] for t in TIMES for i in range(3) for y in range(4)]
U, BOUND = [row[3] for row in expected], 8 * TOL


def stamps(run):
    return [float(t) for t in re.findall(r"# t = (.*)", run.stdout.decode())]


for name in "u.csv", "u.npy":
    symfd(PLATE + "--times 0,0.1,0.65 --output " + name)
    run = symfd(f"solve --initial {name} --domain 0:1,0:3 --boundary closed --time 0")
    gives(run, U[-12:], BOUND, f"a run continues from the last of the times in {name}")
run = symfd(PLATE + "--steps 10 --every 4 --times 0.3,0.4,1")
ok(close(stamps(run), [0, 0.3, 0.4, 0.8, 1], 1e-15)
   and close(values(run), [u + t for t in stamps(run) for u in U[:12]], 1e-14),
   "--every and --times write each of their times once", run.stdout.decode() + run.said)
for words, claim in (PLATE, "heat maps"), (BOX + "--source x", "profiles"):
    run = symfd(words + " --times 0.125,0.65 --plot u.svg")
    titles = re.findall(r"\bt = ([^<]*)<", Path("u.svg").read_text())
    ok(set(titles) == {"0", "0.125", "0.65", "1"},
       f"--plot names {claim} at each of --times", run.said)
for words, said in [("--times 0.5,0.2", "--times|rise"), ("--times 2", "--times"),
                    ("--trace trace --probe 0.5,4", "--probe")]:
    fails(2, said, symfd(PLATE + words))
Path("x").write_text("0.4496767204460994 3\n1.2513129557310747 5\n2.05294919101605 4\n")
run = symfd("solve --initial x --boundary closed --time 0 --trace trace "
            "--probe 0.4496767204460994 --probe 2.05294919101605")
ok(run.returncode == 0 and close(table("trace")[0][-2:], [3, 4], 1e-14),
   "a probe may lie at a file's first or last x, though the domain is rounded", run.said)

# Capacity 3 inside the radius 1.25, where two cells meet, and 5 outside. A flux 2 enters at radius
# 2, and the source is 7. The cylinder is 3 long.
for words, volume, area in [
        ("sphere --domain 0:2 --boundary flux=2", lambda r: 4 / 3 * math.pi * r**3, 16 * math.pi),
        ("cylinder --domain 0:2,0:3 --boundary flux=2,closed", lambda r: 3 * math.pi * r**2,
         12 * math.pi)]:
    run = symfd("solve --profile 4 --points 5 --capacity x<1.25?3:5 --diffusivity 1 --source 7 "
                "--time 1 --tol 1e-12 --trace trace --geometry " + words)
    trace, capacity = table("trace"), 5 * volume(2) - 2 * volume(1.25)
    ok(close([row[1] for row in trace] + [trace[0][2]],
             [4 * capacity + (2 * area + 7 * volume(2)) * row[0] for row in trace]
             + [4 * math.sqrt(capacity)], 1e-12 * trace[-1][4] * capacity),
       f"on a {words.split()[0]}, the mass is the heat, and gains what enters", run.said)
done()
