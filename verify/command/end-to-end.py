"""Seeded random command lines, with values that differ on every axis and wall. Each number that
the command writes, in its result, header, trace, plot and summary, is held against model.py.

Run by hand with a number of runs and a seed, it tries more.
"""
import ast
import itertools
import math
import operator
import os
import random
import re
import shlex
import struct
import sys
from collections import Counter
from functools import cache
from pathlib import Path

from harness import close, done, mock_gnuplot, ok, rows, symfd
from model import Axis, Problem, Wall, Wave, random_term, save

COUNT, SEED = map(int, sys.argv[1:] or (80, 1))
TERMS = {"diffusivity": 0.0, "capacity": 1.0, "decay": 0.0, "source": 0.0}
ROUND_OFF = 1e-11  # of max |u|: data in time are fitted to 13 digits, in each of many steps
rng = random.Random(SEED)
decks, covered = {}, Counter()


def chance(p):
    return rng.random() < p


def pick(topic, *choices):
    """Deals from a shuffled deck, so that a few runs make every choice."""
    deck = decks.setdefault((topic, choices), [])
    deck += [] if deck else rng.sample(choices, len(choices))
    covered.update({(topic, choice): choice == deck[-1] for choice in choices})
    return deck.pop()


def dot(a, b):
    return sum(map(operator.mul, a, b))


def near(found, expected, digits):
    """To the digits printed."""
    return len(found) == len(expected) and all(
        math.isclose(float(a), b, rel_tol=0.51 * 10**(1 - digits)) for a, b in zip(found, expected))


def random_problem(size):
    shape = rng.choice([[rng.randint(4, 9)], rng.sample([3, 4, 5], 2), rng.sample([3, 3, 4], 3)])
    rate, steady = rng.uniform(3, 9), chance(0.5)

    def term(name, low, high, *forms):
        form = pick(name, "number", "formula", *forms)
        if form != "formula in t":
            return random_term(rng, shape, low, high, [form])
        return Wave(*(random_term(rng, shape, low, high, ["number", "formula"]) for _ in "ms"),
                    rate)

    def data(name, *forms):
        return term(name, -size, 2 * size, *forms, *["formula in t"] * (not steady))

    def wall(where):
        kind = pick(where, "fixed", "fixed=", "closed", "outflow", "flux", "robin")
        return Wall(kind.strip("="), data(kind) if kind in ("fixed=", "flux", "robin") else None,
                    term("H", 0.2, 1) if kind == "robin" else 0)

    p = Problem([], upwind=pick("upwind", False, True))
    power = pick("geometry", *[[0, 1, 2], [0, 0, 1], [0]][len(shape) - 1])
    for name, n in zip("xyz", shape):
        round_ = power * (name == "x")
        low = rng.choice([0, rng.uniform(0.1, 2)]) if round_ else rng.uniform(-3, 3)
        kind = "walls" if round_ else pick(name, "periodic", "seamless", *["walls"] * 4)
        walls = (wall("low " + name), wall("high " + name)) if kind == "walls" else [Wall(kind)] * 2
        p.axes.append(Axis(n, low, low + rng.uniform(1, 3),
                           (walls[0] if low else Wall("closed"), walls[1]), power=round_))
    if len(shape) > 1 and not power and pick("one boundary", *[False] * 5, True):
        for axis in p.axes:
            axis.walls = p.axes[0].walls
    flow = pick("flow", "none", "numbers", "one number", "some zeros", "formulas", "files")
    for axis in p.axes if flow != "none" else []:
        form = {"formulas": "formula", "files": "file"}.get(flow, "number")
        if flow != "some zeros" or chance(0.5):
            axis.velocity = random_term(rng, shape, -2, 2, [form])
        if flow == "one number":
            axis.velocity = p.axes[0].velocity
    p.diffusivity = term("D", 0.1, 0.5, "file") if chance(0.9) else 0.0
    p.capacity = term("c", 0.5, 3, "file") if chance(0.5) else 1.0
    p.decay = term("k", -1, 2, "file") if chance(0.4) else 0.0
    p.source = data("s", "file") if chance(0.4) else 0.0
    return p


def peclet(p):
    """The largest cell Peclet number of a face between points that can move; and at a wall."""
    most, at_wall = 0, 0
    for (k, axis), index in itertools.product(enumerate(p.axes), p.number):
        after = (*index[:k], (index[k] + 1) % axis.points, *index[k + 1:])
        if (after[k] == 0 and not axis.ring) or (p.held(index) and p.held(after)):
            continue
        v = abs(p.at(axis.velocity, index) + p.at(axis.velocity, after)) / 2
        low, high = p.at(p.diffusivity, index), p.at(p.diffusivity, after)
        d = 2 * low * high / (low + high) if low + high else 0
        number = 0 if p.upwind or not v else v * axis.dx / d if d else math.inf
        most = max(most, number)
        if not axis.ring and index[k] in (0, axis.points - 2):
            at_wall = max(at_wall, number)
    return most, at_wall


class Case:
    """A problem, the words that ask for it, and the lines of the header that they should get."""

    def __init__(self):
        self.size = rng.choice([1, 1, 1e5, 1e-7])
        self.p = random_problem(self.size)
        self.places, self.peclet = self.p.places, peclet(self.p)
        self.groups, self.header = [], []
        self.state_problem()
        self.time = rng.uniform(2, 5.9) / max(self.p.norm, 1)
        self.say("time", self.time)
        self.choose_method()
        self.choose_results()

    def say(self, name, value=None, recorded=True):
        self.groups.append([f"--{name}"] if value is None else rng.choice(
            [[f"--{name}", str(value)], [f"--{name}={value}"]]))
        if recorded:
            self.header.append(f"{name} {'yes' if value is None else value}")

    def words(self):
        """In any order, but for the files, whose order means something."""
        rng.shuffle(self.groups)
        return sum(self.groups, [])

    def file(self, option, field, suffix=""):
        """Returns the words, and whether the file has coordinates."""
        form, name = pick("file", "npy", "table", "columns", "numbers"), option + suffix
        if form == "npy":
            self.header.append(f"{option} {save(name + '.npy', self.p.shape, field)}")
            return [f"--{option}", name + ".npy"], False
        names = [*"xyz"[:len(self.p.axes)], "u"]
        table = [dict(zip(names, (*x, u)), other=rng.random()) for x, u in zip(self.places, field)]
        order = names if form == "table" else rng.sample(names + ["other"], len(names) + 1)
        lines = [order] * (form != "numbers") + [[repr(row[c]) for c in order] for row in table]
        Path(name).write_text("".join(",".join(line) + "\n" for line in lines))
        self.header.append(f"{option} {name}")
        if form == "table":
            return [f"--{option}", name], True
        columns = ",".join(c if form == "columns" else str(order.index(c) + 1) for c in names)
        self.header.append(f"{option.split('-')[0]}-columns {columns}")
        return [f"--{option}", name, "--columns", columns], True

    def profile(self, name):
        """The manual's table of profiles. Each key is left out, or has one value, or one for each
        axis."""
        axes, given = self.p.axes, []

        def key(word, default, low, high):
            count = pick(word, 0, 1, "each")
            chosen = [rng.uniform(low(a), high(a)) for a in axes[:3 if count == "each" else count]]
            given.extend([f"{word}={':'.join(map(str, chosen))}"] * bool(chosen))
            return (chosen * 3 or [default(a) for a in axes])[:len(axes)]

        if name == "sine":
            modes = key("mode", lambda a: 1, lambda a: 0.3, lambda a: 0.9)
            factors = [lambda x, a=a, m=m: math.sin(math.tau * m * (x - a.low) / (a.high - a.low))
                       for a, m in zip(axes, modes)]
        elif name == "constant":
            value = rng.choice([1, self.size * rng.uniform(-2, 2)])
            given += [f"value={value}"] * (value != 1)
            factors = [lambda x: value, lambda x: 1, lambda x: 1]
        else:
            centers = key("center", lambda a: (a.low + a.high) / 2, lambda a: a.low,
                          lambda a: a.high)
            widths = key("width", lambda a: 0.5, lambda a: 1, lambda a: 3) if name == "gaussian" \
                else [2] * 3
            shape = {"gaussian": lambda s: math.exp(-s * s / 2), "step": lambda s: s < 0,
                     "plateau": lambda s: math.exp(-s**6)}[name]
            if name == "step" and any(abs(x - c) < 1e-9 for place in self.places
                                      for x, c in zip(place, centers)):
                return self.profile(name)  # rounding decides the side of a point on the edge
            factors = [lambda x, c=c, w=w: shape((x - c) / w) for c, w in zip(centers, widths)]
        self.p.initial = [float(math.prod(f(x) for f, x in zip(factors, place)))
                          for place in self.places]
        if max(map(abs, self.p.initial)) < 1e-3 and name != "constant":
            return self.profile(name)  # it would be lost in the rounding of the profile
        return name + ":" * bool(given) + ",".join(given)

    def state_problem(self):
        p, axes = self.p, self.p.axes
        start = pick("start", "file", "file", "file", "formula", "gaussian", "plateau", "sine",
                     "step", "constant")
        has_x = False
        if start in ("file", "formula"):
            term = random_term(rng, p.shape, -self.size, 2 * self.size, [start])
            p.initial = [float(p.at(term, index)) for index in p.number]
        if start == "file":
            words, has_x = self.file("initial", p.initial)
            self.groups.append(words)
        else:
            self.say("profile", term if start == "formula" else self.profile(start))
        if not has_x or chance(0.5):
            self.say("domain", ",".join(f"{a.low}:{a.high}" for a in axes), False)
        if start != "file" or chance(0.3):
            self.say("points", ",".join(map(str, p.shape)), False)
        self.header.append("points " + ",".join(map(str, p.shape)))
        self.header.append("columns " + "x y z "[:2 * len(axes)] + "u")

        for name, default in TERMS.items():
            term = getattr(p, name)
            if isinstance(term, list):
                self.groups.append(self.file(name + "-file", term)[0])
            elif term != default:
                self.say(name, term)
            elif name == "diffusivity":
                self.header.append("diffusivity 0")
        if isinstance(axes[0].velocity, list):
            self.groups.append(sum((self.file("velocity-file", a.velocity, name)[0]
                                    for a, name in zip(axes, "xyz")), []))
        else:
            speeds = [str(a.velocity or 0) for a in axes]
            self.header.append("velocity " + ",".join(speeds))
            if set(speeds) != {"0"}:
                self.say("velocity", ",".join(speeds) if len(set(speeds)) > 1 else speeds[0], False)

        ends = [str(a.walls[1]) if a.walls[0] == a.walls[1] or not a.low and chance(0.5)
                else f"{a.walls[0]}:{a.walls[1]}" for a in axes]
        default = "closed" if axes[0].power else "periodic"
        if set(ends) == {default}:
            self.header.append("boundary " + default)
        else:
            self.say("boundary", ",".join(ends) if len(set(ends)) > 1 else ends[0])
        if axes[0].power:
            self.say("geometry", ["", "cylinder", "sphere"][axes[0].power])
        if p.upwind:
            self.say("upwind")

    def choose_method(self):
        """Sets `steps` if they are given. Crank-Nicolson on one axis is dense algebra too."""
        p = self.p
        sweeps = not p.unswept
        self.method = pick("method", "exact", "exact", "exact in steps", *["named"] * 2 * sweeps,
                           *["cn in steps"] * 3 * (sweeps and len(p.axes) == 1 and not p.wave.rate))
        self.scheme = self.method.split()[0]
        self.steps, self.every, self.weights = 0, 0, [1]
        if self.method == "named":
            self.scheme = pick("scheme", "ad2c", "strang", "t4", "cn", "x3")
        if "steps" in self.method:
            self.steps, self.tolerance = rng.randint(1, 9), ROUND_OFF
            if pick("steps", "--steps", "--dt") == "--dt":
                self.say("dt", self.time / (self.steps - rng.choice([0, rng.random()])), False)
            else:
                self.say("steps", self.steps, False)
        elif pick("--tol", False, True, True) or self.method == "named":
            self.tolerance = 10.0**-rng.randint(*(3, 5) if self.method == "named" else (4, 9))
            self.say("tol", self.tolerance, False)
        else:
            self.tolerance = 1e-6
        if self.method == "cn in steps" and pick("--weights", False, True):
            self.weights = [0.25, 0.625, 0.125]
            self.say("weights", "0.25,0.625,0.125")
        self.format = pick("format", "stdout", "stdout", "txt", "csv", "npy")
        if self.format in ("stdout", "txt") and pick("--every", False, True):
            self.every = rng.randint(1, 4) if self.method != "exact" else rng.randint(30, 70)
            self.say("every", self.every, False)
        if self.peclet[0] > 2 and self.method != "exact":  # central differences may have to grow
            self.say("allow-unstable", recorded=False)
        self.header.append("scheme " + self.scheme)
        if self.method != "exact" or self.every:
            self.say("scheme", self.scheme, False)
        self.kernel = pick("kernel", None, "auto", "plain", "portable")
        if self.kernel:
            self.say("kernel", self.kernel, False)

    def choose_results(self):
        if self.format != "stdout":
            self.say("output", "u." + self.format, False)
        given = sorted(rng.uniform(0, self.time) for _ in range(pick("--times", 0, 0, 1, 3)))
        if given:
            given = [0] * pick("from 0", False, True) + given \
                + [self.time] * pick("to the end", False, True)
            self.say("times", ",".join(map(str, given)))
        self.times, self.timed = sorted({*given, self.time}), bool(given)
        self.trace = pick("trace", None, "trace", "trace.csv")
        if self.every and self.method == "named":  # only the trace shows the steps that it chose
            self.trace = "trace"
        self.probes = [[rng.choice([a.low, a.high, *[rng.uniform(a.low, a.high)] * 6])
                        for a in self.p.axes] for _ in range(rng.randint(0, 2)) if self.trace]
        if self.trace:
            self.say("trace", self.trace, False)
            self.groups.append([f"--probe={','.join(map(str, x))}" for x in self.probes])
        self.plot = pick("--plot", False, False, True)
        if self.plot:
            self.say("plot", "u.svg", False)


class Outcome:
    """What a run wrote, beside what it should have. Each check returns whether the two agree."""

    def __init__(self, case, run):
        self.case, self.p, self.said = case, case.p, run.said
        self.data = run.stdout if case.format == "stdout" else Path("u." + case.format).read_bytes()
        if case.trace:
            self.names, body = Path(case.trace).read_text().split("\n", 1)
            self.rows = [list(map(float, line.split("," if "csv" in case.trace else " ")))
                         for line in body.splitlines()]
        self.clock = self.find_clock()
        self.truth = cache(self.crank_nicolson() if case.method == "cn in steps"
                           else self.p.history(case.time))
        clock = self.clock or [0]
        self.sample = {*case.times, *clock[:2], *clock[::1 + len(clock) // 14]}
        met = (abs(u) for t in self.sample for u in self.truth(t))
        self.bound = case.tolerance * max(*met, *map(abs, self.p.start()))
        self.weights = self.p.weights()

    def find_clock(self):
        """The time after each step, or None if the steps are the command's own affair."""
        c = self.case
        given = c.steps or 128 * (c.scheme == "exact" and bool(c.trace or c.every))
        if not given and not c.trace:
            return None
        clock, slack = [0], 1e-14 * c.time
        for a, b in itertools.pairwise(sorted({0, *c.times})):
            n = math.ceil((b - a) / c.time * given * (1 - 1e-9)) if given else sum(
                a + slack < row[0] <= b + slack for row in self.rows)
            clock += [a + (b - a) * k / n for k in range(1, n)] + [b]
        return clock

    def crank_nicolson(self):
        u = self.p.system[1]
        states = {0: u[:-3]}
        for a, b in itertools.pairwise(self.clock):
            for weight in self.case.weights:
                s = 2 / (weight * (b - a))
                u = self.p.resolvent(s, [s * x + y for x, y in zip(u, self.p.times(u))])
            states[b] = u[:-3]
        return states.get

    def promised(self, time):
        """A named scheme's tolerance holds where the run stops, and not between."""
        return self.case.method != "named" or time in (0, *self.case.times)

    def has(self, table, time, chosen=slice(None), axes=3):
        """A coordinate may be off by a few roundings of numbers up to 6."""
        return (close([x for row in table for x in row[:-1]],
                      [x for place in self.case.places[chosen] for x in place[:axes]], 1e-14)
                and (not self.promised(time)
                     or close([row[-1] for row in table], self.truth(time)[chosen], self.bound)))

    def result(self):
        c, n = self.case, len(self.case.places)
        times = sorted({*c.times, *(self.clock[::c.every] if c.every else ())})
        if c.format == "npy":
            end = 10 + struct.unpack("<H", self.data[8:10])[0]
            header = ast.literal_eval(self.data[10:end].decode())
            u = [x for x, in struct.iter_unpack(header["descr"][0] + "d", self.data[end:])]
            return (header["shape"] == (*[len(times)] * c.timed, *self.p.shape)
                    and close(u, [x for t in times for x in self.truth(t)], self.bound))
        text = self.data.decode()
        if c.format == "csv":
            names, *lines = text.splitlines()
            table = [list(map(float, line.split(","))) for line in lines]
            return (names == "t," * c.timed + "x,y,z,"[:2 * len(self.p.axes)] + "u"
                    and len(table) == n * len(times)
                    and (not c.timed or [row[0] for row in table] == sorted(times * n))
                    and all(self.has([row[c.timed:] for row in table[k * n:k * n + n]], t)
                            for k, t in enumerate(times)))
        blocks = [block.split("\n", 1) for block in text[text.index("# t = "):].split("\n\n\n")]
        return (close([float(stamp[6:]) for stamp, _ in blocks], times, 1e-15 * c.time)
                and all(self.has(rows(body), t)
                        and {len(run.splitlines()) for run in body.split("\n\n")}
                        == {self.p.shape[-1]} for (_, body), t in zip(blocks, times)))

    def header(self):
        c = self.case
        if c.format in ("csv", "npy"):
            return None
        first, *lines = self.data.decode().split("\n# t = ")[0].split("\n")
        own = dict(line[2:].split(" ", 1) for line in lines
                   if line.split()[1] in ("domain", "tol", "steps"))
        steps = c.steps or (None if c.timed else int(re.search(r"(\d+) steps? of", self.said)[1]))
        return (bool(re.fullmatch(r"# symfd \S+, text format 1", first))
                and sorted(line for line in lines if line.split()[1] not in own)
                == sorted("# " + line for line in c.header)
                and close(list(map(float, re.split("[:,]", own["domain"]))),
                          [x for a in self.p.axes for x in (a.low, a.high)], 1e-14)
                and float(own.get("tol", ROUND_OFF)) == c.tolerance
                and own.get("steps") == (steps and str(steps)))

    def probe(self, place):
        """The share of each point: a product of hat functions, which go round a ring."""
        def hat(axis, x, j):
            away = abs((x - axis.low) / axis.dx - j)
            return max(0, 1 - (min(away, abs(axis.points - away)) if axis.ring else away))
        return [math.prod(map(hat, self.p.axes, place, index)) for index in self.p.number]

    def trace(self):
        """Each column gets the error that the bound on u allows it."""
        c, e, total = self.case, self.bound, sum(self.weights)
        if not c.trace:
            return None
        names = "t mass norm min max centroid centroid_y centroid_z".split()[:5 + len(self.p.axes)]
        names += ["u_at_" + "_".join(map(str, x)) for x in c.probes]
        probes, coordinates = list(map(self.probe, c.probes)), list(zip(*c.places))

        def right(row, time):
            u = self.truth(time)
            content = list(map(operator.mul, self.weights, u))
            centroids = zip(row[5:], coordinates, self.p.axes)
            return (close(row[1:2], [sum(content)], e * total)
                    and close(row[2:3], [math.sqrt(dot(content, u))], e * math.sqrt(total))
                    and close(row[3:5] + row[5 + len(coordinates):],
                              [min(u), max(u), *(dot(shares, u) for shares in probes)], e)
                    and all(row[1] == 0 if math.isnan(mean) else  # the moment about it is 0
                            abs(dot(content, [x - mean for x in xs]))
                            <= e * total * max(abs(a.low - mean), abs(a.high - mean))
                            for mean, xs, a in centroids))

        return (self.names == (",".join(names) if "csv" in c.trace else "# " + " ".join(names))
                and close([row[0] for row in self.rows], self.clock, 1e-14 * c.time)  # 15 digits
                and all(right(row, t) for row, t in zip(self.rows, self.clock)
                        if t in self.sample and self.promised(t)))

    def plot(self):
        c, shape = self.case, self.p.shape
        if not c.plot:
            return None
        script, times = Path("u.svg").read_text(), sorted({0, *c.times})
        frames = {int(k): sorted(rows(body)) for k, body in re.findall(
            r"\$frame(\d+)(?:_0)? << END\n(.*?)END", script, re.S)}
        drawn = list(range("everywhere" in script, len(times)))
        cuts = re.findall(r"'z = ([^']+)", script)
        z = [place[-1] for place in c.places[:shape[-1]]]
        slices = [slice(min(range(len(z)), key=lambda j: abs(z[j] - float(cut))), None, len(z))
                  for cut in cuts] or [slice(None)] * len(drawn)
        plotted = [*map(int, re.findall(r"plot \$frame(\d+)_0 ", script))]
        for first, last in re.findall(r"plot for \[k = (\d+):(\d+)\] '\$frame", script):
            plotted += range(int(first), int(last) + 1)

        def at_points(pixels, cut):
            return pixels if len(shape) == 1 else [
                [*x[:2], min(pixels, key=lambda pixel: math.dist(pixel[:2], x[:2]))[2]]
                for x in c.places[cut]]

        return (near(re.findall(r"\bt = ([^',]+)", script), times, 6)
                and list(frames) == plotted == drawn and len(cuts) == len(drawn) * (len(shape) == 3)
                and all(self.has(at_points(frames[k], cut), times[k], cut, 2)
                        for k, cut in zip(drawn, slices)))

    def summary(self):
        c, p = self.case, self.p
        steps, dt, time, r, eta, kernel = re.search(
            r"(\d+) steps? of dt (?:=|up to) (\S+) to t = (\S+), r = (\S+), eta = (\S+), (\w+) k",
            self.said).groups()
        before, after, relative, change = re.search(
            r"mass (\S+) -> (\S+), a (relative )?change of (\S+)", self.said).groups()
        masses = [dot(self.weights, self.truth(t)) for t in (0, c.time)]
        slack = (self.bound * (1 + 1e-9 / c.tolerance)) * sum(self.weights)  # it has ten digits
        change = float(change) * (abs(masses[0]) if relative else 1)
        holds = (near([time], [c.time], 6) and (c.kernel != "plain" or kernel == "plain")
                 and close([float(before), float(after)], masses, slack)
                 and close([change], [masses[1] - masses[0]], slack + 0.005 * abs(change)))
        if not self.clock:
            return holds
        longest = max(b - a for a, b in itertools.pairwise(self.clock))
        holds = holds and int(steps) == len(self.clock) - 1 and near([dt], [longest], 6)
        if p.upwind or p.axes[0].power or not all(isinstance(term, float) for term in (
                p.diffusivity, p.capacity, *(a.velocity for a in p.axes))):
            return holds
        return holds and near(r.split(",") + eta.split(","), [
            *(p.diffusivity * longest / p.capacity / a.dx**2 for a in p.axes),
            *(a.velocity * longest / p.capacity / a.dx for a in p.axes)], 6)

    def warnings(self):
        """With no cell Peclet number above 2, the exact solution obeys the maximum principle."""
        most, at_wall = self.case.peclet
        said = re.findall(r"dx / D is (\S+) at a wall", self.said)
        return (near(said, [at_wall] * (at_wall > 2), 3)
                and (most > 2 or self.case.scheme != "exact"
                     or not re.search("warning: (?!on a grid of)", self.said)))


CHECKS = {
    "result": "the times, coordinates and values of the result are right",
    "header": "the header records the settings, and no others",
    "trace": "the trace has every step, and each column is right in a sample of them",
    "plot": "gnuplot gets the right frames, titles and slice",
    "summary": "the summary's steps and masses are right, and its r and eta if they are constant",
    "warnings": "a wall's Peclet number is warned of just when it is above 2"}
faults, checked = {name: [] for name in ("status", *CHECKS)}, Counter()
environment = {**os.environ, "PATH": mock_gnuplot()}
for _ in range(COUNT):
    case = Case()
    run = symfd("solve --sample points", *case.words(), env=environment)
    verdicts = {"status": run.returncode == 0}
    if run.returncode == 0:
        outcome = Outcome(case, run)
        verdicts.update({name: getattr(outcome, name)() for name in CHECKS})
    for name, verdict in verdicts.items():
        checked[name] += verdict is not None
        if verdict is not None and not verdict:
            faults[name].append(f"symfd {shlex.join(run.args[1:])}\n{run.said}")
    if any(faults.values()) and "SYMFD_FAIL_FAST" in os.environ:
        break
for name, claim in {"status": "the command succeeds", **CHECKS}.items():
    ok(checked[name] and not faults[name], f"{claim}, in {checked[name]} random runs",
       f"{len(faults[name])} faults\n" + "".join(faults[name]))
ok(min(covered.values()) > 0, f"those runs made each of {len(covered)} choices of option and form",
   [choice for choice, count in covered.items() if not count])
done()
