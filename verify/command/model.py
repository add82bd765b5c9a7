"""A problem, as a command line and as a dense matrix, which follows the manual and not the code.

A term is a number, a list with a value for each point, or a formula that Python can read too.
A source, and a wall's U or Q, may also be a Wave.
"""
import itertools
import math
import operator
import struct
import subprocess
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property
from pathlib import Path

from harness import BUILD, npy


def save(name, shape, values):
    Path(name).write_bytes(npy("<f8", tuple(shape), struct.pack(f"<{len(values)}d", *values)))
    return name


def exponential(matrix, time, u):
    """The entries are fractions, so that the matrix still conserves mass as a long double."""
    def text(x):
        power = x.numerator.bit_length() - x.denominator.bit_length() - 70
        return f"{round(x / Fraction(2)**power):#x}p{power}" if x else "0"
    entries = [text(x * Fraction(time)) if x else "0" for row in matrix for x in row]
    said = subprocess.run(BUILD / "verify/command/expm", capture_output=True, text=True, check=True,
                          input=" ".join([str(len(u)), *entries, *map(repr, u)]))
    return [float(word) for word in said.stdout.split()]


@cache
def evaluate(formula, *place):
    return Fraction(eval(formula, vars(math), dict(zip("xyz", place))))


@cache
def along(low, dx, j):
    return Fraction(low) + Fraction(j) * Fraction(dx)


@dataclass
class Wave:
    """mean + swing sin(rate t + phase). The waves of one problem share their rate and phase."""
    mean: object
    swing: object
    rate: float
    phase: float = 1

    def __str__(self):
        return f"{self.mean}+({self.swing})*sin({self.rate}*t+{self.phase})"


@dataclass
class Wall:
    kind: str
    value: object = None
    transfer: object = 0.0

    def __str__(self):
        if self.kind == "robin":
            return f"robin=({self.transfer},{self.value})"
        return self.kind if self.value is None else f"{self.kind}={self.value}"


@dataclass
class Axis:
    points: int
    low: float
    high: float
    walls: tuple
    velocity: object = 0.0
    power: int = 0  # of the radius in a face's area: 1 on a cylinder, and 2 on a sphere

    @property
    def ring(self):
        return self.walls[0].kind in ("periodic", "seamless")

    @property
    def dx(self):
        return (self.high - self.low) / (self.points - (not self.ring))

    def wall_at(self, j):
        return None if self.ring else {0: self.walls[0], self.points - 1: self.walls[1]}.get(j)

    def place(self, j):
        """A cell ends at j + 0.5, or at the wall."""
        j = j if self.ring else min(max(j, 0), self.points - 1)
        return along(self.low, self.dx, j)

    @cached_property
    def shares(self):
        """For each cell, the area of its low and high face over its volume."""
        return [{side: self.place(j + side / 2)**self.power / volume for side in (-1, 1)}
                for j, volume in enumerate(self.volumes)]

    @cached_property
    def volumes(self):
        n = self.power + 1
        return [(self.place(j + 0.5)**n - self.place(j - 0.5)**n) / n for j in range(self.points)]


@dataclass
class Problem:
    axes: list
    diffusivity: object = 0.0
    initial: list = field(default_factory=list)
    capacity: object = 1.0
    decay: object = 0.0
    source: object = 0.0
    upwind: bool = False
    joints: dict = field(default_factory=dict)  # D at some faces, by the lesser of their points
    faces: dict = field(default_factory=dict)

    @property
    def shape(self):
        return [axis.points for axis in self.axes]

    @property
    def unswept(self):
        """The terms that the manual lets a named scheme refuse."""
        periodic = any(axis.walls[0].kind == "periodic" for axis in self.axes)
        flow = any(isinstance(axis.velocity, (str, list)) for axis in self.axes)
        return (["velocity"] * (flow and (periodic or len(self.axes) > 1))
                + ["capacity"] * (periodic and isinstance(self.capacity, (str, list))))

    @cached_property
    def number(self):
        return {index: i for i, index in enumerate(itertools.product(*map(range, self.shape)))}

    @cached_property
    def wave(self):
        data = [self.source, *(wall.value for axis in self.axes for wall in axis.walls)]
        return next((term for term in data if isinstance(term, Wave)), Wave(0, 0, 0))

    def at(self, term, index):
        if isinstance(term, str):
            return evaluate(term, *self.places[self.number[index]])
        return Fraction(term[self.number[index]] if isinstance(term, list) else term)

    def parts(self, term, index):
        """Its mean and its swing."""
        mean, swing = (term.mean, term.swing) if isinstance(term, Wave) else (term or 0, 0)
        return self.at(mean, index), self.at(swing, index)

    def option(self, name, term, suffix=""):
        if isinstance(term, list):
            return f" --{name}-file {save(name + suffix + '.npy', self.shape, term)}"
        return f" --{name} {term}"

    def words(self):
        words = (f"--initial {save('initial.npy', self.shape, self.initial)}"
                 + " --domain " + ",".join(f"{a.low}:{a.high}" for a in self.axes)
                 + " --boundary " + ",".join(f"{a.walls[0]}:{a.walls[1]}" for a in self.axes)
                 + ["", " --geometry cylinder", " --geometry sphere"][self.axes[0].power]
                 + " --upwind" * self.upwind)
        for name, default in ("diffusivity", 0), ("capacity", 1), ("decay", 0), ("source", 0):
            if getattr(self, name) != default:
                words += self.option(name, getattr(self, name))
        if not any(isinstance(a.velocity, list) for a in self.axes):
            return words + " --velocity " + ",".join(str(a.velocity) for a in self.axes)
        return words + "".join(
            self.option("velocity", [float(self.at(a.velocity, i)) for i in self.number], name)
            for name, a in zip("xyz", self.axes))

    def held(self, index):
        """The mean and swing of a point of a fixed wall. Where two meet, the later gives them."""
        walls = [axis.wall_at(j) for axis, j in zip(self.axes, index)]
        fixed = [wall.value for wall in walls if wall and wall.kind == "fixed"]
        given = [self.initial, *(value for value in fixed if value is not None)]
        return self.parts(given[-1], index) if fixed else None

    def start(self):
        parts = (self.held(index) or (u, 0) for index, u in zip(self.number, self.initial))
        return [float(mean) + float(swing) * math.sin(self.wave.phase) for mean, swing in parts]

    def face(self, axis, one, other):
        """Half its v, and its D over dx."""
        if (other, one) in self.faces:
            return self.faces[other, one]
        left, right = self.at(self.diffusivity, one), self.at(self.diffusivity, other)
        d = 2 * left * right / (left + right) if left and right else 0
        d = self.joints.get(min(one, other), d)
        v = (self.at(axis.velocity, one) + self.at(axis.velocity, other)) / 2
        if self.upwind and v:
            half = abs(v) * Fraction(axis.dx) / 2
            d = half / Fraction(math.tanh(half / d)) if d else half
        return self.faces.setdefault((one, other), (v / 2, d / Fraction(axis.dx)))

    def gains(self, index):
        """The terms of c du/dt at a point: pairs of a factor, and a point or "1" or "sin"."""
        yield -self.at(self.decay, index), index
        yield from zip(self.parts(self.source, index), ("1", "sin"))
        for k, (axis, j) in enumerate(zip(self.axes, index)):
            def beside(side):
                return index[:k] + ((j + side) % axis.points,) + index[k + 1:]
            for side, wall in zip((-1, 1), axis.walls):
                share = axis.shares[j][side]
                if axis.ring or 0 <= j + side < axis.points:
                    half, d = self.face(axis, index, beside(side))
                    inward = half if side < 0 else -half
                    yield share * (inward - d), index
                    yield share * (inward + d), beside(side)
                elif wall.kind == "outflow":
                    yield share * -2 * side * self.face(axis, index, beside(-side))[0], index
                elif wall.kind in ("flux", "robin"):
                    h = self.at(wall.transfer, index)
                    yield share * -h, index
                    for part, name in zip(self.parts(wall.value, index), ("1", "sin")):
                        yield share * part * (h if wall.kind == "robin" else 1), name

    @cached_property
    def system(self):
        """The matrix and its start. Three more unknowns are 1, sin and cos, times the scale that
        keeps their columns no larger than the rest."""
        n = len(self.number)
        column = {**self.number, "1": n, "sin": n + 1, "cos": n + 2}
        rate, phase = Fraction(self.wave.rate), self.wave.phase
        a = [[0] * (n + 3) for _ in column]
        a[n + 1][n + 2], a[n + 2][n + 1] = rate, -rate
        for index, row in zip(self.number, a):
            if held := self.held(index):
                row[n + 2] = held[1] * rate
                continue
            capacity = self.at(self.capacity, index)
            for factor, name in self.gains(index):
                if factor:
                    j, factor = column[name], factor if capacity == 1 else factor / capacity
                    row[j] = row[j] + factor if row[j] else factor
        most = max(abs(a[i][i]) for i in range(n)) or 1
        scale = float(max(abs(x) for row in a[:n] for x in row[n:]) / most) or 1.0
        for row in a[:n]:
            row[n:] = [x / Fraction(scale) for x in row[n:]]
        return a, self.start() + [scale, scale * math.sin(phase), scale * math.cos(phase)]

    def solution(self, time):
        matrix, start = self.system
        return exponential(matrix, time, start)[:-3]

    @cached_property
    def sparse(self):
        """The rows of the matrix, as dictionaries of floats."""
        return [{j: float(x) for j, x in enumerate(row) if x} for row in self.system[0]]

    @property
    def norm(self):
        return max(sum(map(abs, row.values())) for row in self.sparse)

    def times(self, u):
        return [sum(x * u[j] for j, x in row.items()) for row in self.sparse]

    def history(self, end):
        """u as a function of t, up to `end`, by Taylor's series. With norm * end at most 6, the
        sum loses under three digits, and the first term left out is below 1e-19."""
        assert self.norm * end <= 6
        terms = [self.system[1]]
        for k in range(1, 42):
            terms.append([x * end / k for x in self.times(terms[-1])])
        series = list(zip(*terms))[:-3]

        def at(time):
            powers = [(time / end)**k for k in range(len(terms))]
            return [sum(map(operator.mul, point, powers)) for point in series]
        return at

    def resolvent(self, s, b):
        """Solves (s - A) x = b by Gauss's elimination, which keeps a rod's band."""
        rows = [{**{j: -x for j, x in row.items()}, i: s - row.get(i, 0)}
                for i, row in enumerate(self.sparse)]
        x = list(b)
        for i, row in enumerate(rows):
            while (k := min(row)) < i:
                factor = row.pop(k)
                x[i] -= factor * x[k]
                for j, entry in rows[k].items():
                    row[j] = row.get(j, 0) - factor * entry
            pivot = row.pop(i)
            x[i] /= pivot
            for j in row:
                row[j] /= pivot
        for i in reversed(range(len(x))):
            x[i] -= sum(entry * x[j] for j, entry in rows[i].items())
        return x

    def inverted(self, time, integrals=0):
        """For a rod with too many points for `solution`: the Laplace transform, inverted by the
        trapezoidal rule on a vertical line, with Euler's mean of the last partial sums. The rule
        errs by e^-20 of u. Its nodes reach past the poles of a wave of up to ten periods.
        It may first be integrated over time."""
        whole, tail = 36, 14
        u = [0.0] * len(self.number)
        for k in range(whole + tail + 1):
            share = sum(math.comb(tail, j) for j in range(max(k - whole, 0), tail + 1)) / 2**tail
            weight = (-1)**k * math.exp(10) / time * (share if k else 0.5)
            s = complex(10, k * math.pi) / time
            x = self.resolvent(s, self.system[1])
            u = [a + weight * (b / s**integrals).real for a, b in zip(u, x)]
        return u

    def weights(self):
        """c times the true volume of each cell."""
        turn = [1, 2 * math.pi, 4 * math.pi][self.axes[0].power]
        return [turn * float(self.at(self.capacity, index) * math.prod(
            axis.volumes[j] for axis, j in zip(self.axes, index))) for index in self.number]

    @cached_property
    def places(self):
        return list(itertools.product(*([float(a.place(j)) for j in range(a.points)]
                                        for a in self.axes)))


def random_term(rng, shape, low, high, forms=("number", "formula", "file")):
    """Its values lie between low and high."""
    form = rng.choice(forms)
    if form == "formula":
        angle = "+".join(f"{rng.uniform(1, 5):.2f}*{name}" for name in "xyz"[:len(shape)])
        return f"{low}+{high - low}*sin({angle})**2"
    if form == "file":
        return [rng.uniform(low, high) for _ in range(math.prod(shape))]
    return rng.uniform(low, high)


def gap(found, expected):
    if len(found) != len(expected) or any(map(math.isnan, found + expected)):
        return math.nan
    return max(abs(a - b) for a, b in zip(found, expected))
