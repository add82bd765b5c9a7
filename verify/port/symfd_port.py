#!/usr/bin/env python3
"""One step of every symfd scheme for u_t + (v u)_x = (D u_x)_x, written from the manual.

Reads cases on standard input and prints u after one step, a line for each. Check it with

    verify/port/check_port.py python3 verify/port/symfd_port.py

Clarity comes before speed. Numbers such as (4.11) are the paper's equations.
"""

import cmath
import sys
from itertools import product
from math import cos, exp, prod, sin, sqrt
from typing import Callable, Dict, Iterator, List, NamedTuple, Sequence, Tuple

Vector = List[float]
RINGS = ("periodic", "seamless")


# Rules: from the r and eta of one sweep to the coefficients of one face.

class Bond(NamedTuple):
    """The matrix [[alpha, lam], [beta, alpha]] on two neighbours, and its determinant gamma."""

    alpha: float
    beta: float
    gamma: float
    lam: float

    def mirrored(self) -> "Bond":
        return self._replace(beta=self.lam, lam=self.beta)


Rule = Callable[[float, float], Bond]


def damped_rotation(gamma: float, s: float) -> Bond:
    """Pure diffusion at s = 0, and a rotation with the sine s at gamma = 1."""
    keep, share = (1 + gamma) / 2, (1 - gamma) / 2
    return Bond(keep * sqrt(1 - s * s), share + keep * s, gamma, share - keep * s)


def saulyev_gamma(r: float) -> float:
    """The gamma with which a sweep damps long waves at the rate r, (1.9)."""
    return (1 - r) / (1 + r)


def diffusion(r: float, eta: float) -> Bond:
    return damped_rotation(exp(-2 * r), 0)


def diffusion_saulyev(r: float, eta: float) -> Bond:
    return damped_rotation(saulyev_gamma(r), 0)


def advection(r: float, eta: float) -> Bond:
    return Bond(cos(eta / 2), sin(eta / 2), 1, -sin(eta / 2))


def advection_saulyev(r: float, eta: float) -> Bond:
    return damped_rotation(1, eta / 2)


def exponential(r: float, eta: float) -> Bond:
    """The true exponential (4.10). When advection dominates, psi is imaginary."""
    psi = cmath.sqrt(r * r - eta * eta / 4)
    slow, fast = cmath.exp(psi - r), cmath.exp(-psi - r)
    if abs(psi) > 1:  # cosh and sinh alone might overflow
        sinhc = (slow - fast) / (2 * psi)
    else:  # the difference would cancel
        sinhc = exp(-r) * (cmath.sinh(psi) / psi if psi else 1)
    beta, lam = (r + eta / 2) * sinhc.real, (r - eta / 2) * sinhc.real
    return Bond((slow + fast).real / 2, beta, exp(-2 * r), lam)


def roberts_weiss(r: float, eta: float) -> Bond:
    """The right mass, speed and damping in a forward sweep alone, (4.18)."""
    gamma = saulyev_gamma(2 * r / ((1 + eta) * (2 + eta)))
    beta = (1 - gamma + eta) / (2 + eta)
    lam = 1 - beta - gamma
    return Bond(sqrt(gamma + beta * lam), beta, gamma, lam)


def roberts_weiss_back(r: float, eta: float) -> Bond:
    return roberts_weiss(r, -eta).mirrored()


def matched(r: float, eta: float) -> Bond:
    """The right mass, speed and damping in a pair of sweeps, (4.28)."""
    s = eta / (1 + sqrt(1 + eta * eta))  # solves 2s / (1 - s^2) = eta
    return damped_rotation(saulyev_gamma(r * (1 - s * s) ** 2 / (1 + 3 * s * s)), s)


def matched_advection(r: float, eta: float) -> Bond:
    return matched(0, eta)


def central(r: float, eta: float) -> Bond:
    """Euler's stencil. It is no bond, and its alpha is never read."""
    return Bond(0, r + eta / 2, 1 - 2 * r, r - eta / 2)


def lax_wendroff(r: float, eta: float) -> Bond:
    return central(eta * eta / 2, eta)


# Passes: each updates one line in place. Face j joins point j to the next.

Pass = Callable[[Vector, List[Bond], str, str], None]


def bond_sweep(u: Vector, faces: List[Bond], order: Sequence[int]) -> None:
    """The paper's ring, (2.13) and (2.14). Either way, point 0 is touched first and last."""
    for j in order:
        k, f = (j + 1) % len(u), faces[j]
        u[j], u[k] = f.alpha * u[j] + f.lam * u[k], f.beta * u[j] + f.alpha * u[k]


def recurrence(u: Vector, f: Bond, ring: bool) -> None:
    """Saul'yev's recurrence (4.11), round a seamless ring or between fixed ends."""
    n = len(u)
    if not ring:
        for j in range(1, n - 1):
            u[j] = f.beta * u[j - 1] + f.gamma * u[j] + f.lam * u[j + 1]
        return
    sources = [f.gamma * u[j] + f.lam * u[(j + 1) % n] for j in range(n)]
    u[-1] = sum(f.beta ** k * s for k, s in enumerate(reversed(sources))) / (1 - f.beta ** n)
    for j in range(n - 1):
        u[j] = f.beta * u[j - 1] + sources[j]


def flux_sweep(u: Vector, faces: List[Bond], low: str, high: str) -> None:
    """The recurrence as a conservation law, for rules with beta + gamma + lam = 1."""
    def carry(x: Vector, flux: float, points: range) -> float:
        ahead = x[1:] + x[:1]
        for j in points:
            out = faces[j].beta * (x[j] + flux) - faces[j].lam * ahead[j]
            x[j] += flux - out
            flux = out
        return flux

    def wall(f: Bond, kind: str) -> Tuple[float, float, float]:
        """The p and q of F = p u'[j] - q u[j+1], and the speed c through the wall."""
        p, q = f.beta / (1 - f.beta), f.lam / (1 - f.beta)
        return p, q, p - q if kind == "outflow" else 0

    if low == "seamless":  # a dry run finds the flux that the sweep will end with
        dry = carry(u[:], 0, range(len(u)))
        carry(u, dry / (1 - prod(f.beta for f in faces)), range(len(u)))
        return
    p, q, c = wall(faces[0], low)
    if low != "fixed":
        u[0] += 2 * ((c - p) * u[0] + q * u[1]) / (1 + 2 * p - c)
    flux = carry(u, p * u[0] - q * u[1], range(1, len(u) - 1))
    p, q, c = wall(faces[-1], high)
    if high != "fixed":
        u[-1] += 2 * (flux - c * u[-1]) / (1 + c)


def forward(u: Vector, faces: List[Bond], low: str, high: str) -> None:
    if low == "periodic":
        bond_sweep(u, faces, range(len(u)))
    elif len(set(faces)) == 1 and (low == "seamless" or low == high == "fixed"):
        recurrence(u, faces[0], ring=low == "seamless")
    else:
        flux_sweep(u, faces, low, high)


def backward(u: Vector, faces: List[Bond], low: str, high: str) -> None:
    if low == "periodic":
        bond_sweep(u, faces, range(len(u))[::-1])
        return
    inner, closing = faces[:len(u) - 1], faces[len(u) - 1:]  # a ring's last face stays last
    u.reverse()
    forward(u, [f.mirrored() for f in inner[::-1] + closing], high, low)
    u.reverse()


def generator(n: int, faces: List[Bond], low: str, high: str) -> List[Vector]:
    """The matrix dt C, assembled from the fluxes beta u[j] - lam u[j+1]."""
    c = [[0.0] * n for _ in range(n)]
    for j, f in enumerate(faces):
        k = (j + 1) % n
        for i, sign in (j, -1), (k, 1):
            c[i][j] += sign * f.beta
            c[i][k] -= sign * f.lam
    for i, kind, f, inward in (0, low, faces[0], 1), (-1, high, faces[-1], -1):
        if kind == "outflow":
            c[i][i] += inward * (f.beta - f.lam)
        if kind not in RINGS:  # a wall's cell is half as wide
            c[i] = [0 if kind == "fixed" else 2 * x for x in c[i]]
    return c


def explicit(u: Vector, faces: List[Bond], low: str, high: str) -> None:
    c = generator(len(u), faces, low, high)
    u[:] = [x + sum(a * b for a, b in zip(row, u)) for x, row in zip(u, c)]


def implicit(u: Vector, faces: List[Bond], low: str, high: str) -> None:
    """Solves (1 - dt C) u' = u by Gauss-Jordan elimination with partial pivoting."""
    n = len(u)
    c = generator(n, faces, low, high)
    rows = [[(i == j) - c[i][j] for j in range(n)] + [u[i]] for i in range(n)]
    for j in range(n):
        rows[j:] = sorted(rows[j:], key=lambda row: -abs(row[j]))
        pivot = [x / rows[j][j] for x in rows[j]]
        rows = [[x - row[j] * y for x, y in zip(row, pivot)] for row in rows]
        rows[j] = pivot
    u[:] = [row[n] for row in rows]


# The grid: a pass over every line of an axis.

class Grid:
    def __init__(self, case: Dict[str, List[str]]) -> None:
        self.shape = [int(n) for n in case["points"]]
        self.axes = range(len(self.shape))
        self.ends = list(zip(case["boundary"][::2], case["boundary"][1::2]))
        self.r, self.eta, self.d, self.v = (
            [float(x) for x in case.get(key, ["1"] * prod(self.shape))]
            for key in ("r", "eta", "d", "v"))

    def lines(self, axis: int) -> Iterator[range]:
        """The indices of each line along an axis, but for those within a fixed wall."""
        strides = [prod(self.shape[a + 1:]) for a in self.axes]
        free = [range(low == "fixed", n - (high == "fixed"))
                for n, (low, high) in zip(self.shape, self.ends)]
        free[axis] = range(1)
        for corner in product(*free):
            start = sum(i * stride for i, stride in zip(corner, strides))
            yield range(start, start + self.shape[axis] * strides[axis], strides[axis])

    def apply(self, update: Pass, rule: Rule, axis: int, u: Vector, hd: float, ha: float) -> None:
        """One pass along one axis, over the fractions hd of r and ha of eta."""
        low, high = self.ends[axis]
        for line in self.lines(axis):
            faces = []
            for j, k in zip(line, [*line[1:], line[0]] if low in RINGS else line[1:]):
                left, right = self.d[j], self.d[k]
                d = 2 * left * right / (left + right) if left and right else 0
                v = (self.v[j] + self.v[k]) / 2
                faces.append(rule(hd * self.r[axis] * d, ha * self.eta[axis] * v))
            values = [u[j] for j in line]
            update(values, faces, low, high)
            u[line.start:line.stop:line.step] = values


# Schemes.

def pair(rule: Rule) -> List[Tuple[Pass, Rule]]:
    return [(forward, rule), (backward, rule)]


# Stages that act in turn, and share the step equally.
STAGES: Dict[str, List[Tuple[Pass, Rule]]] = {
    "d1a": [(forward, diffusion)], "d1b": [(backward, diffusion)], "d2": pair(diffusion),
    "d1as": [(forward, diffusion_saulyev)], "d1bs": [(backward, diffusion_saulyev)],
    "d2s": pair(diffusion_saulyev),
    "a1a": [(forward, advection)], "a1b": [(backward, advection)], "a2": pair(advection),
    "a1as": [(forward, advection_saulyev)], "a1bs": [(backward, advection_saulyev)],
    "a2s": pair(advection_saulyev),
    "ad1a": [(forward, exponential)], "ad1b": [(backward, exponential)], "ad2": pair(exponential),
    "rw1a": [(forward, roberts_weiss)], "rw1b": [(backward, roberts_weiss_back)],
    "rw2": [(forward, roberts_weiss), (backward, roberts_weiss_back)],
    "a2c": pair(matched_advection), "ad2c": pair(matched),
    "euler": [(explicit, central)], "lw": [(explicit, lax_wendroff)], "x1": [(implicit, central)],
}

# The weights of each palindrome before its middle one, which brings the sum to 1.
COMPOSITIONS: Dict[str, Vector] = {
    "fr": [1 / (2 - 2 ** (1 / 3))],
    "s4": [1 / (4 - 4 ** (1 / 3))] * 2,
    "y6": [0.78451361047755726382, 0.23557321335935813368, -1.17767998417887100695],
    "kl8": [0.13020248308889008088, 0.56116298177510838456, -0.38947496264484728641,
            0.15884190655515560090, -0.39590389413323757734, 0.18453964097831570709,
            0.25837438768632204729, 0.29501172360931029887],
}


def step(name: str, grid: Grid, start: Vector, hd: float = 1, ha: float = 1) -> Vector:
    """The result of the named scheme, over the fractions hd of r and ha of eta."""
    def chain(scheme: str, fractions: Vector) -> Vector:
        x = start
        for a in fractions:
            x = step(scheme, grid, x, a * hd, a * ha)
        return x

    def blend(terms: List[Tuple[float, Vector]]) -> Vector:
        """Weighs changes, not values, so that a point that no term moves stays exact."""
        return [x + sum(c * (term[j] - x) for c, term in terms) for j, x in enumerate(start)]

    def extrapolate(scheme: str, n: int, m: int) -> Vector:
        """From k = 1, ..., n substeps to k^-m = 0, by Lagrange's formula."""
        ks = range(1, n + 1)
        weights = [prod(k ** m / (k ** m - j ** m) for j in ks if j != k) for k in ks]
        return blend([(c, chain(scheme, [1 / k] * k)) for k, c in zip(ks, weights)])

    u = start[:]
    head, _, base = name.partition(":")
    if name in STAGES:
        h = 1 / len(STAGES[name])
        for update, rule in STAGES[name]:
            for axis in grid.axes[::-1] if update is backward else grid.axes:
                grid.apply(update, rule, axis, u, h * hd, h * ha)
        return u
    if name == "cn":  # x/2, y/2, z, y/2, x/2, each an explicit half and an implicit one
        *outer, last = grid.axes
        for axis in outer + [last] + outer[::-1]:
            h = 1 / 2 if axis == last else 1 / 4
            for update in explicit, implicit:
                grid.apply(update, central, axis, u, h * hd, h * ha)
        return u
    if name == "d2avg":
        return blend([(1 / 2, chain(sweep, [1])) for sweep in ("d1as", "d1bs")])
    if name == "strang":
        for scheme, h in ("d2s", 1 / 2), ("a2c", 1), ("d2s", 1 / 2):
            u = step(scheme, grid, u, h * hd, h * ha)
        return u
    if name == "a/d" or "+" in name:
        first, second = name.split("+") if "+" in name else ("a2c", "d2s")
        return step(second, grid, step(first, grid, u, 0, ha), hd, 0)
    if head in COMPOSITIONS:
        side = COMPOSITIONS[head]
        return chain(base or "ad2c", side + [1 - 2 * sum(side)] + side[::-1])
    order = int(head[1:])  # t4 to t16, and x2 to x8
    if head[0] == "t":
        return extrapolate(base or "ad2c", order // 2, 2)
    return extrapolate("x1", order, 1)


def main() -> None:
    case: Dict[str, List[str]] = {}
    for key, *values in filter(None, map(str.split, sys.stdin)):
        case[key] = values
        if key == "input":
            u = step(case["scheme"][0], Grid(case), [float(x) for x in values])
            print(*(f"{x:.17g}" for x in u))
            case = {}


if __name__ == "__main__":
    main()
