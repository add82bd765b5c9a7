"""Graded axes: where the points lie, what is solved on them, and how their files read back."""
from math import asinh, exp, factorial, log, log2, pi, sin, sinh, sqrt
from pathlib import Path

from harness import close, done, fails, ok, rows, symfd, values

ROUND_OFF = 1e-12  # of a sum of some thousand terms, with room for a logarithm's condition
STILL = "solve --time 0 --boundary closed "


def places(spacing, domain, points):
    run = symfd(f"{STILL} --profile 0 --domain {domain} --points {points} --spacing", spacing)
    return [row[0] for row in rows(run.stdout)]


# Each map from a share s of the points to x inverts the integral of 1/F.
for spacing, domain, place in [
        ("x", "0.2:5000", lambda s: 0.2 * 25000**s),
        ("x", "1e-9:1e3", lambda s: 1e-9 * 1e12**s),
        ("x^2", "1:9", lambda s: 1 / (1 - s * 8 / 9)),
        ("sqrt(1e-4+(x-2)^2)", "1:3", lambda s: 2 + 0.01 * sinh((2 * s - 1) * asinh(100))),
        ("x<1.3 ? 1 : 7", "1:2", lambda s: 1 + 0.4 * s if s < 0.75 else 2 - 2.8 * (1 - s))]:
    x = places(spacing, domain, 31)
    ok(close([a / place(j / 30) for j, a in enumerate(x)], [1] * 31, ROUND_OFF),
       f"the spacing {spacing} on {domain} follows its closed form", x)
    ok(places(spacing, domain, 61)[::2] == x, "and twice the intervals keep every point")

RING = "solve --profile sine --domain 0:1 --points 16 --diffusivity 1 --time 0.01 "
for constant in "1", "2*pi":
    ok(rows(symfd(RING + "--spacing " + constant).stdout) == rows(symfd(RING).stdout) != [],
       f"the spacing {constant} is the even grid, even on a ring")
PLATE = STILL + "--profile 0 --domain 1:4,1:4 --points 3 --spacing "
for spacing, middle in ("x", [2, 2.5]), ("y", [2.5, 2]), ("1,y", [2.5, 2]), ("x,y", [2, 2]):
    ok(close(rows(symfd(PLATE + spacing).stdout)[4][:2], middle, ROUND_OFF),
       f"on two axes, {spacing} grades what it names")

# Theis's drawdown is Q W(a) / (4 pi T), with a = r^2 S / (4 T t) and W the exponential integral.
run = symfd("solve --profile 0 --geometry cylinder --domain 0.2:5000 --points 101 --spacing x "
            "--diffusivity 462.6 --capacity 1.779e-4 --boundary flux=-788/(2*pi*0.2):fixed=0 "
            "--time 830/1440")
for r, u in rows(run.stdout)[0], rows(run.stdout)[50]:
    a = r * r * 1.779e-4 / (4 * 462.6 * 830 / 1440)
    well = -0.5772156649015329 - log(a) - sum((-a)**k / k / factorial(k) for k in range(1, 9))
    ok(abs(u / (-788 / (4 * pi * 462.6) * well) - 1) < 0.002 and "warning" not in run.said,
       f"a pumped well has Theis's drawdown at r = {r:.3g}, within 0.2%", (u, run.said))

# Each solution is written once, for the command and for Python. The time error is kept a hundred
# times below the grid's, and the next term in dx shifts the order by less than 0.1.
for name, words, solution in [
        ("a slab", "--domain 0:1 --spacing 0.2+x --boundary fixed=U", "sin(pi*x)*exp(-pi**2*t)"),
        ("a slab, by sweeps", "--domain 0:1 --spacing 0.5+x --boundary fixed=U --scheme t4",
         "sin(pi*x)*exp(-pi**2*t)"),
        ("a cylinder", "--domain 0:1 --spacing 0.2+x --geometry cylinder --boundary fixed=U",
         "exp(-x**2/(4*t+0.1))/(40*t+1)"),
        ("a sphere", "--domain 0:1 --spacing 0.2+x --geometry sphere --boundary fixed=U",
         "exp(-x**2/(4*t+0.1))/(40*t+1)**1.5"),
        ("a flow", "--domain 0:1 --spacing 1.3-x --velocity 5 --boundary fixed=U",
         "exp(-(x-0.3-5*t)**2/(4*t+0.1))/sqrt(40*t+1)"),
        ("two axes", "--domain 0:1,0:2 --spacing 0.5+x,3-y --boundary fixed=0",
         "sin(pi*x)*sin(pi*y/2)*exp(-1.25*pi**2*t)")]:
    errors, truth = [], compile(solution, name, "eval")
    for points in 21, 41:
        run = symfd(f"solve {words.replace('U', solution)} --points {points} --diffusivity 1 "
                    "--time 0.05 --tol 1e-7 --profile", solution.replace("*t", "*0"))
        errors.append(max(abs(row[-1] - eval(truth, dict(zip("xy", row), t=0.05, pi=pi, sin=sin,
                                                         exp=exp, sqrt=sqrt)))
                          for row in rows(run.stdout)))
    ok(abs(log2(errors[0] / errors[1]) - 2) < 0.1, f"order 2 in dx for {name}", errors)

# With c = 2 on 1 < x < 3, u = 1 has the mass 4, and the wall and the source add 3 + 2 * 5 a second.
for method in "--tol 1e-12", "--scheme ad2c --steps 50":
    run = symfd("solve --profile 1 --domain 1:3 --points 21 --spacing x^2 --diffusivity 0.1 "
                "--velocity 0.1 --capacity 2 --source 5 --boundary flux=3:closed --time 0.5 "
                f"--trace trace {method}")
    x, u = zip(*rows(run.stdout))
    mass = sum((b - a) * (v + w) for a, b, v, w in zip(x, x[1:], u, u[1:]))
    ok(close([mass, rows(Path("trace").read_text())[-1][1]], [10.5] * 2, 10.5 * ROUND_OFF),
       f"the mass balances, in the result and the trace, with {method}", mass)

# On the points 1, 2, 4, 8 the cells are 0.5, 1.5, 3 and 2 long. A bilinear u is probed exactly.
symfd(STILL + "--profile x*y --domain 1:8,1:8 --points 4 --spacing x,y --trace trace "
      "--probe 3,1.25 --probe 8,1 --probe 7,5")
row = rows(Path("trace").read_text())[0]
ok(close(row[5:7], [182.5 / 31.5] * 2, 8 * ROUND_OFF), "the centroid weighs the true places", row)
ok(close(row[7:], [3.75, 8, 35], 64 * ROUND_OFF), "and probes lie between the true places", row)
run = symfd(STILL + "--profile sine --domain 1:8 --points 4 --spacing x")
ok(close(values(run), [sin(2 * pi * k / 7) for k in (0, 1, 3, 7)], 8 * ROUND_OFF),
   "the profile sine is of x, and not of the point's number", run.stdout)

RUN = "solve --boundary closed --diffusivity 1 --time 0.1 --scheme d2s --steps 4 "
for axes, profile in enumerate(["2+sin(x)", "2+sin(x*y)", "2+sin(x*y+z)"], 1):
    domain, spacing = (",".join(entries[:axes]) for entries in
                       (["pi/10:7", "0:1", "-1:2"], ["x", "1", "3-z"]))
    grid = f"--domain {domain} --points {','.join('756'[:axes])} --spacing {spacing} "
    whole = rows(symfd(f"{RUN} {grid} --profile {profile} --time 0.2 --steps 8").stdout)
    for name in "u.npy", "u.txt", "u.csv":
        symfd(f"{RUN} {grid} --profile {profile} --output {name}")
        ways = [grid, f"--domain {domain} --spacing {spacing}"]
        for way in ways + ["", f"--domain {domain}", f"--spacing {spacing}"] * (name != "u.npy"):
            run = symfd(f"{RUN} --initial {name} {way}")
            ok(rows(run.stdout) == whole != [] and "interpolated" not in run.said,
               f"{name} continues a run to the same doubles on {axes} axes, with '{way}'", run.said)
        run = symfd(f"{STILL} {grid} --profile 0 --time 1 --tol 1e-12 --source-file {name}")
        field = values(symfd(f"{STILL} {grid} --initial {name}"))
        ok(close(values(run), field, 3 * ROUND_OFF), "and serves as a source", run.said)
    run = symfd(f"{STILL} --initial u.txt --time 1 --tol 1e-12 --source-file u.csv")
    ok(close(values(run), [2 * u for u in field], 6 * ROUND_OFF),
       "on a grid that a file grades, too", run.said)

# All of these files hold u = x, which linear interpolation keeps.
Path("uneven").write_text("1 1\n2 2\n4 4\n16 16\n")
Path("even").write_text("1 1\n6 6\n11 11\n16 16\n")
Path("bare").write_text("1\n4\n16\n")
Path("twice").write_text("1 1\n2 2\n2 2\n16 16\n")
for words, expected in [("uneven --points 4", [1, 6, 11, 16]),
                        ("uneven --points 5 --spacing x", [1, 2, 4, 8, 16]),
                        ("even --points 5 --spacing x", [1, 2, 4, 8, 16]),
                        ("bare --domain 1:16 --points 5 --spacing x", [1, 2, 4, 8, 16])]:
    found = rows(symfd(f"{STILL} --initial {words}").stdout)
    ok(close(sum(found, []), sorted(2 * expected), 16 * ROUND_OFF), f"interpolates {words}", found)

ROD = STILL + "--profile 0 --domain 0:1 --points 11 --spacing "
for status, cause, words in [
        (2, "must be positive", ROD + "0"), (2, "must be positive", ROD + "1-pi"),
        (1, "is 0 at x = 0|positive", ROD + "x"), (1, "at x = 0.5|positive", ROD + "0.5-x"),
        (1, "is 0 at x = 0.3|positive", ROD + "abs(x-0.3)"),
        (1, "is nan|positive", ROD + "sqrt(x-2)"),
        (1, "cannot tell the points apart", ROD + "1e-30+(x-0.5)^2"),
        (2, "x axis is a ring|--boundary", ROD + "1+x --boundary seamless"),
        (2, "y axis is a ring", PLATE + "x,y --boundary closed,periodic"),
        (2, "2 entries", ROD + "1,1"), (2, "--spacing|\"t\"", ROD + "1+t"),
        (2, "may use only y", PLATE + "x,x"), (2, "may use only x", PLATE + "x+y"),
        (1, "uneven x|ring cannot be graded", "solve --time 0 --initial uneven"),
        (1, "two points at 2", STILL + "--initial twice"),
        (1, "point 2|x = 6|--points", STILL + "--initial even --spacing x"),
        (1, "point 4|x = 16|17", STILL + "--initial uneven --domain 1:17"),
        (1, "uneven x|--points", STILL + "--initial uneven --spacing 1"),
        (1, "uneven x|--spacing", STILL + "--initial u.txt --points 7,5,6"),
        (1, "uneven x|--spacing", STILL + "--initial even --source-file uneven"),
        (1, "point 2|graded grid", STILL + "--initial uneven --source-file even")]:
    fails(status, cause, symfd(words))
done()
