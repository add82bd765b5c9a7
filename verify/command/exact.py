"""Hard but ordinary problems: fine grids, stiff materials, growth, and data that vary in time."""
import cmath
from math import cos, erf, exp, pi, sin, sqrt
from pathlib import Path

from harness import close, done, fails, ok, rows, symfd, values
from model import Axis, Problem, Wall, Wave

TOL = 1e-6  # the default, as a share of the largest |u|
EVEN = "solve --profile 0 --domain 0:1 --points 11 --diffusivity 1e-3 --boundary closed "


def gives(claim, words, expected, scale=0, said="engine"):
    run = symfd(words)
    ok(close(values(run), expected, TOL * max(scale, *map(abs, expected))) and said in run.said
       and "warning" not in run.said, claim, run.said)


def adds_up(claim, words, *integrals, **options):
    """An even source raises a closed rod evenly, by its integral."""
    gives(claim, EVEN + words, [x for x in integrals for _ in range(11)], **options)


# On a ring, central differences give each wave its own rate.
n, theta = 2000, 2 * pi / 2000
rate = -0.002 * (2 * n * sin(theta / 2))**2 - 1j * n * sin(theta)
gives("a wave goes 25 times round a fine ring", "solve --profile cos(2*pi*x) --domain 0:1 "
      "--points 2000 --diffusivity 0.002 --velocity 1 --time 25",
      [cmath.exp(25 * rate + 1j * theta * j).real for j in range(n)], scale=1)
gives("a decay far slower than diffusion, and the summary names Krylov",
      "solve --profile 1 --domain 0:1e-6,0:1e-6 --points 51 --diffusivity 1e-9 --boundary closed "
      "--decay 3.83e-12 --time 1.81e11", [exp(-3.83e-12 * 1.81e11)] * 51**2, said="Krylov engine")
adds_up("an hour a day for a year", "--source mod(t,24)>=7&&mod(t,24)<8 --time 8760", 365)
adds_up("a pulse with a long tail", "--source exp(-(t-5)^2) --time 40 --times 32",
        *[sqrt(pi) / 2 * (1 + erf(5))] * 2)
adds_up("a short run, and the summary names the series", "--source 3 --time 1", 3,
        said="series engine")

# Fourier's series at t = 1, whose third term is below 1e-27. The grid errs by dx^2 = 1e-10.
run = symfd("solve --profile 0 --domain 0:1 --points 100001 --diffusivity 1 "
            "--boundary fixed=t:closed --time 1")
ok(close([float(line.split()[1]) for line in run.stdout.splitlines()[-100001::10000]],
         [1 - x + x * x / 2 + sum(2 * sin(k * x) * exp(-k * k) / k**3 for k in (pi / 2, 3 * pi / 2))
          for x in (j / 10 for j in range(11))], TOL), "a ramp at the wall of a fine rod", run.said)

# A disc in a plate. The dense exponential needs few points, so we take 8^2 with a contrast of 2e6.
# That is as stiff as 300^2 with 1000. The model's slow sine is t to 2e-11.
DISC = [2e6 if (i / 7 - 0.5)**2 + (j / 7 - 0.5)**2 < 0.04 else 1.0
        for i in range(8) for j in range(8)]
CLOSED = Wall("closed")
for words, wall, velocity in [("fixed=1:closed,closed --trace trace", 1.0, 0.0),
                              ("fixed=1:closed,closed --velocity 0.1,0", 1.0, 0.1),
                              ("fixed=t:closed,closed", Wave(0.0, 1e6, 1e-6, 0), 0.0)]:
    plate = Problem([Axis(8, 0, 1, (Wall("fixed", wall), CLOSED), velocity),
                     Axis(8, 0, 1, (CLOSED, CLOSED))], DISC, [0.0] * 64)
    gives("a stiff disc, with " + words, "solve --profile 0 --domain 0:1,0:1 --points 8 --time 10 "
          "--diffusivity (x-.5)^2+(y-.5)^2<.04?2e6:1 --sample points --boundary " + words,
          plate.solution(10))
ok(rows(Path("trace").read_text())[-1][0] == 10, "its trace reaches the end")

# What flows in through an outflow wall grows with u, and a closed wall keeps it.
rod = Problem([Axis(11, 0, 1, (Wall("outflow"), CLOSED), 1.0)], 0.5, [1.0] * 11, "0.01*(1+x)")
grown = rod.solution(0.3)
ok(min(grown) > 5e5, "a rod that draws u in grows by far more than its flow could bring", grown)
for words, tol in [("", TOL), ("--scheme x4 --tol 0.01", 0.01),  # of the initial size, 1
                   ("--scheme exact --steps 10", 1e-10 * max(grown)),  # 11 digits in each step
                   ("--scheme cn --steps 3000", 1e-4 * max(grown))]:  # 46^3 dt^2 t / 12 is 2e-5
    run = symfd("solve --profile 1 --domain 0:1 --points 11 --time 0.3 --diffusivity 0.5 "
                "--velocity 1 --capacity 0.01*(1+x) --boundary outflow:closed " + words)
    ok(close(values(run), grown, tol), "that is no blow-up, with " + (words or "exact"), run.said)

# With a fixed far wall it decays instead, but far more slowly than diffusion crosses the rod.
rod = Problem([Axis(11, 0, 1, (Wall("outflow"), Wall("fixed", 0.0)), 1.0)], 0.06, [1.0] * 11)
gives("a rod that draws u in does not settle early", "solve --profile 1 --domain 0:1 --points 11 "
      "--time 1e8 --diffusivity 0.06 --velocity 1 --boundary outflow:fixed=0", rod.solution(1e8), 1)

# Stability is judged on every stage. These steps would take u from within 1 to 43.
for scheme in "t4", "x1+t4":
    fails(1, f"{scheme} is unstable|would work",
          symfd("solve --profile step --domain 0:1 --points 41 --boundary fixed:closed "
                "--diffusivity 1 --time 250 --steps 40 --scheme " + scheme))

# Data in time.
adds_up("errors do not add up over 10,000 periods", "--source sin(t) --time 62834",
        1 - cos(62834), scale=2)
fails(1, "round-off", symfd("solve --profile 0 --domain 0:1 --points 32 --diffusivity .597 "
                            "--decay 0.0295 --source (mod(t,0.22)<0.11?1:-1)*exp(-30*(x-0.614)^2) "
                            "--boundary closed:robin=(0.0501,0) --time 220 --tol 1e-11"),
      "a refusal does not blame a work limit that it never reached")
PULSE = "--source abs(t-0.6)<4e-6 --time 1 "
adds_up("by default a pulse of 8e-6 of the run can be missed", PULSE, 0)
run = symfd(EVEN + PULSE + "--sample-spacing 7e-6 --work-limit 1e8")  # the limit keeps it quick
ok(close(values(run), [8e-6] * 11, TOL * 8e-6), "--sample-spacing finds it", run.said)
ok("warning" not in run.said, "and is not asked for again", run.said)
for bad in "0", "-1", "nan", "inf", "often":
    fails(2, "--sample-spacing", symfd(EVEN + PULSE + "--sample-spacing " + bad))
fails(1, "look at the data|--work-limit", symfd(EVEN + PULSE + "--sample-spacing 1e-15"))
TRAIN = "--source mod(t,1)<1e-3 --time 100 "
adds_up("one short pulse leads to all the rest", TRAIN, 0.1)
run = symfd(EVEN + TRAIN + "--work-limit 3e7 --quiet")
ok(run.returncode == 0 and "warning" in run.said and "--sample-spacing" in run.said,
   "or to a warning, if the work runs out first", run.said)
adds_up("a stiff u has not yet jumped at the time of the jump, and has just after",
        "--decay 1e12 --source 1e12*(t>0.3) --time 1 --times 0.3,0.300001", 0, 1, 1)
adds_up("a pulse of 1e-15 of the run, at its start", "--source (t<1e-6)*1e6 --time 1e9", 1)
adds_up("a source that is singular at the start", "--source t>0?t^-0.75:0 --time 1", 4)
fails(1, "fit of the data", symfd(EVEN + "--source t>0?t^-0.99:0 --time 1 --tol 0.01"))
adds_up("or nearly as strong as can be", "--source t>0?t^-0.9:0 --time 1", 10)
for source in "t>0.5?(t-0.5)^-0.9:0", "t==0.3?0:abs(t-0.3)^-0.99":  # 3% and 69% cannot be seen
    fails(1, "fit of the data", symfd(EVEN + "--time 1 --tol 0.01 --source " + source))
for degree in 10, 12:  # Chebyshev's polynomials, whose powers cancel most
    run = symfd(EVEN + f"--time 1 --tol 1e-11 --source 1e-2+cos({degree}*acos(2*t-1))")
    ok(close(values(run), [1e-2 + 1 / (1 - degree**2)] * 11, 1e-11 / degree),  # |u| < 1/degree
       f"a source of degree {degree} keeps its digits", run.said)
fails(1, "data change too fast", symfd(EVEN + "--source sin(1e9*t) --time 1"))
done()
