"""The examples of the manual and of --help run as typed and give the right answers, and the
manual's listings are the files that are tested."""
import cmath
import math
import os
import re
import shlex
import struct
import subprocess
import sys
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path

from harness import BUILD, SOURCE, close, done, mock_gnuplot, ok, rows, symfd
from model import Axis, Problem, Wall, Wave, gap

sys.path.append(str(SOURCE / "verify/port"))
import symfd_port  # noqa: E402

TOL = 1e-6  # the default, a share of the largest value met
REPORTING = {"--times", "--output", "--plot", "--trace", "--probe", "--quiet", "--samples",
             "--fluxes"}
checks = {}


def options_of(command):
    words = shlex.split(command.replace("\\\n", "").split(" | ")[0])
    pairs = re.findall(r"\0(--[a-z-]+)(?:[=\0](?!--)([^\0]*))?", "\0".join(words))
    return words[1], [(name, value.replace(" ", "").replace("data/", "")) for name, value in pairs]


def key_of(command):
    """The words that decide the numbers, in any order."""
    name, options = options_of(command)
    return name, *sorted(option for option in options if option[0] not in REPORTING)


def checked(*commands):
    def register(check):
        checks.update({key_of("symfd " + command): check for command in commands})
        return check
    return register


@dataclass
class Example:
    options: list
    printed: str
    said: str
    page: str  # its text, if the figure for this example must be in it

    def all(self, name):
        return [value for option, value in self.options if option == name]

    @property
    def times(self):
        return [float(t) for t in ",".join(self.all("--times") + self.all("--time")).split(",")]

    @property
    def data(self):
        return b"".join(Path(name).read_bytes() for name in self.all("--output")) or self.printed

    def quotes(self, figure, *numbers):
        """Each of the numbers rounds to the figure."""
        return (all(f"{x:.{len(figure.split('.')[1])}f}" == figure for x in numbers)
                and figure in (self.page or figure))

    def follows(self, problem, truth, largest):
        """At each of its times, on a rod."""
        expected = [(x, u) for t in self.times for (x,), u in zip(problem.places, truth(t))]
        found = rows(self.data)
        return (close([x for x, _ in found], [x for x, _ in expected], 1e-15 * expected[-1][0])
                and close([u for _, u in found], [u for _, u in expected], TOL * largest))


def rod(points, length, walls, start, velocity=0.0, power=0, **terms):
    p = Problem([Axis(points, 0, length, walls, velocity, power)], **terms)
    p.initial = [float(p.at(start, index)) for index in p.number]
    return p


SLAB = rod(51, 1, (Wall("fixed", 100), Wall("closed")), 20, diffusivity=1)
SLAB_WORDS = "--initial slab.csv --boundary fixed=100:closed --diffusivity 1 --time 0.2"
slab_at = cache(SLAB.solution)


@checked("solve " + SLAB_WORDS)
def slab(example):
    """the dense exponential"""
    return example.follows(SLAB, slab_at, 100)


@checked("solve --profile 'sin(pi*x)' --domain 0:1 --points 101 --diffusivity 'x<0.5 ? 1 : 10' "
         "--boundary 'fixed=100*sin(pi*t/40):robin=(25,20)' --time 32")
def layered_rod(example):
    """the Laplace transform"""
    p = rod(101, 1, (Wall("fixed", Wave(0, 100, math.pi / 40, 0)), Wall("robin", 20, 25)),
            "sin(pi*x)", diffusivity="1 if x < 0.5 else 10", joints={(49,): 1})
    return example.follows(p, p.inverted, 100)


@checked("solve --profile 'sin(pi*x)' --domain 0:1 --points 101 --diffusivity 1 "
         "--boundary 'fixed=sin(t):robin=(25,0)' --time 2")
def driven_rod(example):
    """the Laplace transform"""
    p = rod(101, 1, (Wall("fixed", Wave(0, 1, 1, 0)), Wall("robin", 0, 25)), "sin(pi*x)",
            diffusivity=1)
    return example.follows(p, p.inverted, 1)


@checked("solve --profile 12 --domain 0:0.3 --points 120 --diffusivity 'x < 0.2 ? 0.8 : 0.04' "
         "--capacity 'x < 0.2 ? 1.6e6 : 4e4' --table air=weather.csv --time 259200 "
         "--boundary 'robin=(8,20):robin=(25,air(t))'")
def wall(example):
    """the Laplace transforms of the weather's ramps, and the heat that the room loses"""
    def layers(room, outside, start):
        capacity = [1.6e6] * 79 + [(5 * 1.6e6 + 4e4) / 6] + [4e4] * 40  # the joint is at 79 1/3
        return rod(120, 0.3, (Wall("robin", room, 8), Wall("robin", outside, 25)), start,
                   diffusivity="0.8 if x < 0.2 else 0.04", capacity=capacity,
                   joints={(79,): Fraction(3 / (1 / 0.8 + 2 / 0.04))})

    air = [float(line.split(",")[1]) for line in Path("data/weather.csv").read_text("utf-8")
           .splitlines()[2:]]
    slopes = [0] + [(b - a) / 10800 for a, b in zip(air, air[1:])]
    p, step = layers(20, air[0], 12), layers(0, 1, 0)
    ramp = cache(lambda t: step.inverted(t, 1))

    def truth(t):
        u = p.inverted(t)
        for k in range(int(t) // 10800):
            u = [a + (slopes[k + 1] - slopes[k]) * b for a, b in zip(u, ramp(t - 10800 * k))]
        return u

    u, said = truth(259200), [float(x) for x in re.findall(r"inflow at .* = (\S+)", example.said)]
    return (example.follows(p, truth, 20) and example.quotes("7.13", 8 * (20 - u[0]), said[0])
            and example.quotes("7.85", 25 * (u[-1] - air[-1]), -said[1]))


@checked("solve --profile 10 --domain 0:0.5,0:0.0475 --points 300,96 --steady --diffusivity "
         "'y > 0.0415 ? 1.15 : y > 0.0365 && x < 0.015 ? 0.12 : y < 0.0015 || (y < 0.0365 && "
         "(x < 0.0015 || (x < 0.015 && y > 0.035))) ? 230 : 0.029' "
         "--boundary 'closed,robin=(1/0.11,20):robin=(1/0.06,0)'")
def bridge(example):
    """the corners and the flow of ISO 10211, within its 0.1"""
    u = [row[-1] for row in rows(example.data)]
    found = u[95], u[-1], u[0], u[-96], (sum(u[95::96]) - (u[95] + u[-1]) / 2) * 0.5 / 299 / 0.06
    said = float(re.search(r"inflow at low y = (\S+)", example.said)[1])
    return (close(found, [7.1, 0.8, 16.8, 18.3, 9.5], 0.1) and example.quotes("9.49", said)
            and all(map(example.quotes, ("7.06", "0.76", "16.77", "18.33", "9.49"), found)))


def quenched_centre(time):
    """The series of the true equation, over the roots of 1 - z cot z = Biot's number."""
    biot, fourier, u = 1500 * 0.05 / 40, 40 / 3.6e6 * time / 0.05**2, 50
    for n in range(5):  # the next term is below e^-150
        z = (n + 0.5) * math.pi
        for _ in range(60):
            z = (n + 0.5) * math.pi + math.atan((biot - 1) / z)
        share = 4 * (math.sin(z) - z * math.cos(z)) / (2 * z - math.sin(2 * z))
        u += 800 * share * math.exp(-z * z * fourier)
    return u


@checked("solve --profile 850 --geometry sphere --domain 0:0.05 --points 101 --diffusivity 40 "
         "--capacity 3.6e6 --boundary 'robin=(1500,50)' --time 120")
def sphere(example):
    """the Laplace transform, and the series' 192.3 at the centre"""
    p = rod(101, 0.05, (Wall("closed"), Wall("robin", 50, 1500)), 850, power=2, diffusivity=40,
            capacity=3.6e6)
    truth, weights = cache(p.inverted), p.weights()
    for name in example.all("--trace"):
        trace = {row[0]: row for row in rows(Path(name).read_text().split("\n", 1)[1]
                                             .replace(",", " "))}
        for t in example.times:
            heat = sum(w * u for w, u in zip(weights, truth(t)))
            if not close([trace[t][1] / sum(weights), trace[t][-1]],
                         [heat / sum(weights), truth(t)[0]], TOL * 850):
                return False
    return (example.follows(p, truth, 850)
            and example.quotes("192.3", quenched_centre(120), rows(example.data)[-101][1]))


@checked("solve --profile 0 --geometry cylinder --domain 0.2:5000 --points 101 --spacing x "
         "--diffusivity 462.6 --capacity 1.779e-4 --boundary 'flux=-788/(2*pi*0.2):fixed=0' "
         "--time 830/1440")
def well(example):
    """Theis's 2.47 in the well, within 0.2%"""
    a = 0.2**2 * 1.779e-4 / (4 * 462.6 * 830 / 1440)  # so small that W(a) = -gamma - log a
    theis = 788 / (4 * math.pi * 462.6) * (-0.5772157 - math.log(a))
    found = -rows(example.data)[0][1]
    return abs(found / theis - 1) < 0.002 and example.quotes("2.47", theis, found)


@checked("solve --profile 'exp(-((x - 0.5)^2 + y^2) / 0.02)' --domain -1:1,-1:1 --points 200 "
         "--velocity '-2*pi*y,2*pi*x' --diffusivity 0.002 --time 1")
def blob(example):
    """the mass, centre and spread of the closed form, and a peak of 0.713 for its 0.714"""
    # In a linear flow, central differences keep those moments exactly. But a tail of up to
    # 1.2e-5 of the mass, 4.2 deviations out, passes each of four edges, and is displaced by 2.
    u = struct.unpack(f"{40000 * len(example.times)}d", example.data[128:])
    places = [complex(i / 100 - 1, j / 100 - 1) for i in range(200) for j in range(200)]
    for k, t in enumerate(example.times):
        centre, frame = 0.5 * cmath.exp(2j * math.pi * t), u[40000 * k:40000 * (k + 1)]
        shares = [(x * 1e-4 / (0.02 * math.pi), z - centre) for x, z in zip(frame, places)]
        if not close([sum(w for w, _ in shares), abs(sum(w * z for w, z in shares)),
                      sum(w * abs(z)**2 for w, z in shares)], [1, 0, 0.02 + 4 * 0.002 * t],
                     4 * 2 * 1.2e-5):
            return False
    return example.quotes("0.713", max(frame)) and example.quotes("0.714", 0.02 / 0.028)


@checked("solve --profile gaussian:width=0.5 --domain -6:6 --points 120 --diffusivity 0.5 "
         "--time 1 --steps 10 --scheme d2s")
def gaussian(example):
    """the Python port"""
    x = [j / 10 - 6 for j in range(120)]
    u = ported("d2s", 10, 0.5 / 0.1**2, "periodic periodic", [math.exp(-2 * a * a) for a in x])
    return close(sum(rows(example.data), []), [a for pair in zip(x, u) for a in pair], 1e-14)


@checked("solve --profile plateau:center=-5 --domain -10:10 --points 800 --velocity 1 --time 10 "
         "--steps 1000 --scheme y6")
def plateau(example):
    """the paper's 4.999438"""
    return example.printed == b"4.999438\n"


def ported(scheme, steps, r, walls, u):
    grid = symfd_port.Grid({"points": [len(u)], "boundary": walls.split(), "r": [r / steps],
                            "eta": [0]})
    for _ in range(steps):
        u = symfd_port.step(scheme, grid, u)
    return u


def slab_error(scheme, steps):
    """Of the port's sweeps; or of an implicit scheme, from its gain on each of the slab's modes."""
    if scheme not in ("cn", "x6"):
        u = ported(scheme, steps, 0.2 * 50**2, "fixed closed", SLAB.start())
        return gap(u, slab_at(0.2)) / 100
    error = [0] * 51
    for angle in (math.pi * (k + 0.5) / 50 for k in range(50)):
        z = 0.2 * (100 * math.sin(angle / 2))**2 / steps
        gain = (2 - z) / (2 + z) if scheme == "cn" else 1 + sum(
            math.prod(k / (k - j) for j in range(1, 7) if j != k)
            * math.expm1(-k * math.log1p(z / k)) for k in range(1, 7))
        share = 0.8 / 50 / math.tan(angle / 2) * (gain**steps - math.exp(-z * steps))
        error = [e + share * math.sin(angle * j) for j, e in enumerate(error)]
    return max(map(abs, error))


@checked("compare " + SLAB_WORDS, f"compare {SLAB_WORDS} --scheme d2s --scheme t4 "
         "--steps 100,200,400")
def comparison(example):
    """every order and count of sweeps, and the errors of cn, x6 and runs of up to 600 sweeps"""
    sweeps = {"d2s": 2, "t4": 6, "t6": 12, "cn": 2, "x6": 42}
    table = [line.split() for line in example.data.decode().splitlines() if line[0] != "#"]
    holds = list(dict.fromkeys(row[0] for row in table)) == (example.all("--scheme") or [*sweeps])
    for name in sweeps:
        mine = [list(map(float, row[1:])) for row in table if row[0] == name]
        for k, (steps, error, order, cost, _) in enumerate(mine):
            before = mine[k - 1]
            holds &= (steps == (100 * 2**k if example.all("--steps") else 4**(k + 1))
                      and cost == steps * sweeps[name]
                      and (close([order], [math.log(before[1] / error, steps / before[0])], 0.007)
                           if k else math.isnan(order)))  # two decimals, from errors of four digits
            if cost <= 600 or name in ("cn", "x6"):  # exact has 13 digits, and each sweep rounds
                holds &= close([error], [slab_error(name, int(steps))],
                               5e-4 * error + 1e-13 + cost * sys.float_info.epsilon)
    return holds


@checked("gain --scheme a2c --eta 0.7")
def gain(example):
    """the gain of Crank-Nicolson"""
    count, expected = int(*example.all("--samples") or [181]), []
    for theta in (math.pi * k / (count - 1) for k in range(count)):
        z = 0.7j * math.sin(theta)
        g, exact = (2 - z) / (2 + z), cmath.exp(-z)
        expected += [theta, g.real, g.imag, 1, -cmath.phase(g), exact.real, exact.imag]
    return close(sum(rows(example.data), []), expected, 1e-14)


def true_bond(r, eta):
    """beta, gamma and lambda of (4.10), where psi is real."""
    psi = math.sqrt(r * r - eta * eta / 4)
    f = math.exp(-r) * math.sinh(psi) / psi
    return f * (r + eta / 2), math.exp(-2 * r), f * (r - eta / 2)


def conserving_bond(gamma, s):
    return (1 - gamma + (1 + gamma) * s) / 2, gamma, (1 - gamma - (1 + gamma) * s) / 2


def ad2c_bond(r, eta):
    s = math.tan(math.atan(eta) / 2)
    w = (1 - s * s)**2 / (1 + 3 * s * s)
    return conserving_bond((1 - w * r) / (1 + w * r), s)


DESIGNS = [  # the rule and the substeps of each command in design.md
    (true_bond, [1]),
    (lambda r, eta: conserving_bond(math.exp(-2 * r), eta / 2), [1]),
    (lambda r, eta: conserving_bond(math.exp(-2 * r), math.tan(math.atan(eta) / 2)), [1]),
    (ad2c_bond, [1]), (ad2c_bond, [1, 2]), (ad2c_bond, [1, 2, 4])]


def design_exponent(rule, substeps):
    """The lines h1 to h3 at r = 1 and eta = 1/2, by Cauchy's integral of (2.42) and (4.23)."""
    def pairs(k, z):
        beta, gamma, lam = rule(0.5 / k, 0.25 / k)
        return ((gamma + lam * z) / (1 - beta / z) * (gamma + beta / z) / (1 - lam * z))**k

    def h(theta):
        return -cmath.log(sum(math.prod(k * k / (k * k - j * j) for j in substeps if j != k)
                              * pairs(k, cmath.exp(1j * theta)) for k in substeps))

    circle = [cmath.rect(0.25, math.pi * k / 32) for k in range(64)]
    found = [sum(h(theta) / theta**k for theta in circle) / 64 for k in (1, 2, 3)]
    exact = 0.5j, 1, -0.5j / 6
    return [x for a, b in zip(found, exact) for x in (a.real, a.imag, b.real, b.imag)]


def split_analysis(text):
    """Its lines of words, and the numbers of its exponent."""
    lines = [line.split() for line in text.splitlines()]
    return ([line[:1] if line[0][0] == "h" else line for line in lines],
            [float(x) for line in lines if line[0][0] == "h" for x in line[1:]])


def check_design(text):
    """The page's commands share one shell. It shows twelve digits, of which the last may differ."""
    blocks = re.findall(r"^```sh\n(.*?)^```", text, re.M | re.S)
    shown = re.findall(r"^```sh\n[^`]*```\n\n```text\n([^`]*)```", text, re.M)
    run = subprocess.run(["sh", "-ec", "echo ---\n".join(blocks)], capture_output=True, text=True,
                         stdin=subprocess.DEVNULL)
    printed = run.stdout.split("---\n")[1:]
    ok(run.returncode == 0 and not run.stderr and len(printed) == len(shown) == len(DESIGNS)
       and "plot " in Path("design.png").read_text("utf-8"),
       "design.md: its commands run as typed, and draw the figure", run.stderr)
    for k, (said, quoted, design) in enumerate(zip(printed, shown, DESIGNS), 1):
        (words, h), (quoted_words, quoted_h) = split_analysis(said), split_analysis(quoted)
        ok(words == quoted_words and close(h, quoted_h, 1e-11)
           and close(h, design_exponent(*design), 1e-11),
           f"design.md: analysis {k} is as shown, and has the exponent of Cauchy's integral", said)


os.symlink(SOURCE / "data", "data")
os.symlink(SOURCE / "data/slab.csv", "slab.csv")
os.symlink(BUILD, "build")
os.environ["PATH"] = f"{BUILD}:{mock_gnuplot()}"
pages = {page: page.read_text(encoding="utf-8")
         for page in [SOURCE / "README.md", *sorted(SOURCE.glob("doc/*.md"))]}
for page, text in {**pages, Path("--help"): symfd("--help").stdout.decode()}.items():
    for command in re.findall(r"^[ $]*((?:\S*/)?symfd (?:solve|compare|gain) +-(?:.*[\\|]\n)*.*)",
                              text, re.M):
        claim, check = f"{page.name}: {command[:50]}", checks.get(key_of(command))
        if not check:
            ok(False, claim + ": manual.py has no check of this example", command)
            continue
        run = subprocess.run(command, shell=True, capture_output=True, stdin=subprocess.DEVNULL)
        example = Example(options_of(command)[1], run.stdout, run.stderr.decode(),
                          text * (page.name == "examples.md"))
        ok(run.returncode == 0 and b"warning" not in run.stderr and check(example)
           and all("\nplot " in Path(name).read_text() for name in example.all("--plot")),
           f"{claim}: {check.__doc__}", run.stderr.decode())
unguarded = [page.name for page, text in pages.items()
             if re.search(r"(?<!LC_ALL=C )awk +['-]", text)]
ok(not unguarded, "each awk has LC_ALL=C: mawk would read numbers in the user's locale", unguarded)
check_design(pages[SOURCE / "doc/design.md"])
for page, text in pages.items():
    links = re.findall(r"\]\((?!http)([^)#]+)", text)
    if links:
        ok(all((page.parent / link).exists() for link in links), f"the links of {page.name}", links)

library = (SOURCE / "doc/library.md").read_text(encoding="utf-8")
for name in "heat.c", "heat.py", "heat.f90":
    ok((SOURCE / "doc/examples" / name).read_text() in library, f"library.md lists {name}")
ok((SOURCE / "doc/examples/ad2c.h").read_text() in (SOURCE / "doc/method.md").read_text("utf-8"),
   "method.md lists the AD2C that is tested")
functions = set(re.findall(r"(symfd_\w+)\(", (SOURCE / "src/symfd.h").read_text()))
missing = [name for name in functions - {"symfd_rule", "symfd_monitor"} if name not in library]
ok(len(functions) > 30 and not missing, "library.md names every function", missing)

# Central differences damp sin(pi x) at this rate, and the example asks for 1e-9.
rate = 4 * 100**2 * math.sin(math.pi / 200)**2
said = subprocess.run(BUILD / "doc/examples/heat", capture_output=True, text=True).stdout
ok(close([float(said.split()[2])], [math.exp(-0.1 * rate)], 1e-9), "heat.c is right", said)
done()
