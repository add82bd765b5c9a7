"""The Python module: it has all of the header, meets closed forms, and is safe to misuse."""
import copy
import gc
import pickle
import signal
import warnings
import weakref
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import symfd
from declared import CALLBACKS, ENUMERATORS, PROTOTYPES
from harness import done, ok
from symfd import Scheme, Solver


def near(claim, found, expected, bound):
    error = np.max(np.abs(np.subtract(found, expected)))
    ok(np.shape(found) == np.shape(expected) and error <= bound, claim, f"error {error}")


def raised(function, *arguments, **keywords):
    try:
        function(*arguments, **keywords)
    except BaseException as exception:
        return exception


def refuses(words, function, *arguments, **keywords):
    error = raised(function, *arguments, **keywords)
    ok(isinstance(error, symfd.Error) and words in str(error), f"refused: {words}", repr(error))


# ---- The header ----

def code(kind):
    plain = {"void": "-", "size_t": "n", "double": "d", "char *": "s", "const char *": "s"}
    whole = kind == "int" or kind.startswith("symfd_")
    return plain.get(kind, "p" if "*" in kind else "i" if whole else "?")


header = {name[6:]: "".join(map(code, kinds)) for name, kinds in PROTOTYPES.items()}
header.update({name[6:]: "e" + header[name[6:]][1:] for name, kinds in PROTOTYPES.items()
               if kinds[0] == "symfd_status"})
ok(header == symfd._PROTOTYPES, "the module has every function, with its types",
   header.items() ^ symfd._PROTOTYPES.items())
values = {(f"{kind}_" * (kind in ("kernel", "engine")) + name, 2**k if kind in symfd._FLAGS else k)
          for kind, names in {**symfd._VALUES, **symfd._FLAGS}.items()
          for k, name in enumerate(names)}
lacking = values ^ {(name[6:].lower(), value) for name, value in ENUMERATORS.items()}
ok(not lacking, "and every enumerator, with its value", lacking)

called = {"version"}  # on import
for name, function in symfd._FUNCTIONS.items():
    symfd._FUNCTIONS[name] = lambda *arguments, name=name, function=function: (
        called.add(name), function(*arguments))[1]


# ---- Schemes ----

def saulyev(r, eta):
    return np.array([1, r, 1 - r, r]) / (1 + r)


def pair_gain(r, theta):
    """Of Saul'yev's two half steps, (2.24)."""
    z = np.exp(1j * theta)
    return abs((1 - r / 2 + r / 2 * z) / (1 + r / 2 - r / 2 / z))**2


theta, r = np.linspace(0, np.pi), np.array([[0.3], [1.7]])
near("(3.31) a2c has the Crank-Nicolson gain", symfd.gain("a2c", r=0, eta=0.7, theta=theta),
     (2 - 0.7j * np.sin(theta)) / (2 + 0.7j * np.sin(theta)), 1e-14)
BOTH = ["diffusion", "advection"]
own = Scheme(rule=saulyev, terms=BOTH)
near("a rule's gain broadcasts", own.gain(r, 0, theta), pair_gain(r, theta), 1e-14)
near("a single sweep's coefficients",
     Scheme("own-backward", rule=min, backward_rule=saulyev, terms=BOTH)
     .coefficients(0.3, 0), [saulyev(0.3, 0)], 0)
near("a composition", own.compose([0.25, 0.75]).gain(0.8, 0, theta),
     pair_gain(0.2, theta) * pair_gain(0.6, theta), 1e-14)
for scheme, k in ((own.expand(4), 2), (own.expand(substeps=[1, 3]), 3),
                  (Scheme("t4:own", rule=saulyev, terms="diffusion"), 2)):
    near(f"(2.42) {scheme.name} over 1 and {k} substeps", scheme.gain(0.8, 0, theta),
         (k * k * pair_gain(0.8 / k, theta)**k - pair_gain(0.8, theta)) / (k * k - 1), 1e-14)
near("the exponent of exact", Scheme("exact").exponent(0.3, 0.7, [1, 2, 3]),
     [0.7j, 0.3, -0.7j / 6], 1e-15)
near("the carry", own.carry(0.6, 0), 0.3 / 1.3, 1e-15)
ok((scheme.order, scheme.claimed_order, scheme.sweeps, scheme.terms, scheme.kinds)
   == (4, 4, 6, {"diffusion"}, {"sweep"}) and "ad2c" in symfd.catalogue(), "descriptions")
ok(isinstance(symfd.gain(own, 0.3, 0, 1), complex), "numbers give a number")

# ---- Solvers ----

x = np.linspace(0, 2, 21)
mode, rate = np.sin(np.pi * x / 4), 0.7 * (20 * np.sin(np.pi / 80))**2
rod = dict(length=2, diffusivity=0.7, boundary=("fixed", "closed"))
near("a mode decays, under exact", symfd.solve(mode, time=0.3, tolerance=1e-11, **rod),
     mode * np.exp(-0.3 * rate), 1e-11)
near("and in given steps", symfd.solve(mode, time=0.3, scheme="cn", steps=4, **rod),
     mode * ((8 - 0.3 * rate) / (8 + 0.3 * rate))**4, 1e-14)
near("and at several times", symfd.solve(mode, [0.1, 0.3], **rod),
     np.outer(np.exp([-0.1 * rate, -0.3 * rate]), mode), 1e-6)

i, j = np.meshgrid(np.arange(6) * np.pi / 3, np.arange(8) * np.pi / 4, indexing="ij")
wave, one = np.exp(1j * (i + j)), np.ones((6, 8))
exponent = sum(4 * d * np.sin(a / 2)**2 / dx**2 + 1j * v * np.sin(a) / dx for d, v, a, dx in
               [(0.2, 0.4, np.pi / 3, 0.5), (0.3, -0.6, np.pi / 4, 0.25)])
for unit in 1, one:
    near(f"each term on each axis, of shape {np.shape(unit)}",
         symfd.solve(wave.real, 0.4, length=(3, 2), diffusivity=(0.2, 0.3), capacity=2 * unit,
                     velocity=[0.4 * unit, -0.6 * unit], decay=0.5 * unit, source=3 * unit),
         (wave * np.exp(-0.2 * (exponent + 0.5))).real + 6 * (1 - np.exp(-0.1)), 1e-6)
for source in lambda t: t * wave.imag, (wave.imag, lambda t: t):
    near(f"a source as a {type(source).__name__}, from the clock",
         symfd.solve(one, 2, source=source, clock=1, breaks=[2], sample_spacing=0.1),
         1 + 4 * wave.imag, 5e-6)

# Central differences are exact for u = t y + x^2 y / 2 between these walls.
X, Y = np.meshgrid(x[::4], x[:4], indexing="ij")
plate = Solver(X.shape, (2, 0.3), diffusivity=np.ones(X.shape), boundary=[
    (("fixed", (Y[0], lambda t: t)), ("flux", 2 * Y[0])),
    (("fixed", 0), ("fixed", lambda t: 0.3 * (t + X[:, 0]**2 / 2)))])
near("walls as products, arrays and functions", plate.solve(X**2 * Y / 2, 0.5, 1e-9),
     (0.5 + X**2 / 2) * Y, 1e-9)

graded = x**2 / 2
for transfer, shape in (3, (21,)), (np.full(3, 3), (21, 3)):
    slab = Solver(shape, diffusivity=2, coordinates=[graded, None][:len(shape)],
                  boundary=[(("robin", transfer, 9), ("fixed", 1)), "closed"][:len(shape)])
    u = slab.solve_steady(np.zeros(shape), 1e-10)
    near("a steady, graded slab", u.reshape(21, -1)[:, 0], 7 - 3 * graded, 7e-10)
    near("its inflows", slab.inflows(u)[0][0], [6, -6], 1e-6)
ball = Solver(9, 2, geometry="sphere", boundary="closed")
ball.set(radius=1)
near("a shell's volume", ball.volumes().sum(), 4 / 3 * np.pi * 26, 1e-12)

ring = Solver(8, 4, scheme=own, diffusivity=0.5, kernel="plain", threads=1, allow_unstable=True)
u = ring.prepare(np.cos(j[0]), 0.25, 3)
ring.check(ring.step(u, 3))
ok((ring.clock, *ring.r, *ring.eta, *ring.spacing, ring.kernel) == (0.75, 0.5, 0, 0.5, "plain")
   and 0 < ring.guess_error(u) < 1 and plate.engine in ("series", "krylov"), "queries")
ring.set(velocity=3, upwind=False)
near("the Peclet number", ring.properties()["peclet"], 3, 1e-15)
solver = Solver(21, scheme="cn", **rod)
u = solver.step(solver.prepare(mode, 0.075, 4), 4)
near("steps, one by one", u, mode * ((8 - 0.3 * rate) / (8 + 0.3 * rate))**4, 1e-14)
solver.set_wall(0, "low", 5)
ok(solver.step(u)[0] == 5 and u[0] == 0, "a wall's value changes between steps")

# ---- Arrays and numbers ----

data = np.arange(48.).reshape(6, 8)
unaligned = np.frombuffer(b"-" + data.tobytes(), offset=1).reshape(6, 8)
for claim, form in {
        "Fortran's order": np.asfortranarray(data), "strides": np.repeat(data, 2, 1)[:, ::2],
        "negative strides": data[::-1].copy()[::-1], "unaligned and read-only": unaligned,
        "lists": data.tolist(), "fractions": data.astype(int) * Fraction(1),
        "an empty mask": np.ma.array(data), "doubles": data.copy(),
        **{kind: data.astype(kind) for kind in (">f8", "<f4", "f2", "g", ">i2", "u1")}}.items():
    found = [symfd.solve(form, 0.5, source=source, scheme="d2s", steps=1)
             for source in (form, lambda t: form)]
    near(f"{claim}: read rightly, and left alone", [*found, np.array(form, float)],
         [1.5 * data, 1.5 * data, data], 1e-13)

solver = Solver((6, 8))
for words, bad in {"shape (8, 6)": data.T, "shape (48,)": data.ravel(), "complex": wave,
                   "masked": np.ma.masked_less(data, 1), "must be real": data.astype(str),
                   "has masked": list(np.ma.masked_less(data, 1))}.items():
    refuses(words, solver.solve, bad, 1)
    refuses(words, solver.set, decay=bad)
    refuses(words, symfd.solve, data, 1, source=lambda t: bad)
refuses("time must be real", solver.run, data, np.complex128(1), 1)
refuses("steps is out of range", solver.run, data, 1, -1)
refuses("steps is out of range", solver.run, data, 1, 2**64 + 1)
refuses("steps must be an integer", solver.run, data, 1, 2.5)
refuses("threads is out of range", solver.set, threads=2**32 + 1)
refuses("shape is out of range", Solver, (4, np.int8(-4)))
refuses("substeps is out of range", own.expand, substeps=[1, -2])
refuses("power is out of range", own.exponent, 1, 0, -1)
refuses("a grid of shape (2,)", Solver, 2)
refuses("one to three axes", symfd.solve, 3, 1)
refuses("times is empty", solver.solve, data, [])
refuses("must be a name", Scheme, "t4\0")
refuses("scheme 't5'", symfd.solve, data, 1, scheme="t5")
refuses("unknown boundary 'open'", solver.set, boundary="open")
refuses("ambiguous", solver.set, boundary=("fixed", "closed"))
refuses("wrong data for a robin wall", solver.set, boundary=("robin", 1))
refuses("each of the 2 axes", solver.set, velocity=data)
refuses("no axis 2", solver.set_wall, 2, "low", 1)
refuses("either the steps or the tolerance", symfd.solve, data, 1, steps=1, tolerance=0.1)
refuses("the rule's result has the shape (3,)",
        Scheme(rule=lambda r, eta: (1, 2, 3), terms=BOTH).carry, 1, 0)
error = raised(solver.solve, data, 1, 1e-20)
ok((error.status, error.advice) == ("out_of_reach", {"loosen_tolerance"})
   and "round-off" in str(error), "an Error has the library's message, status and advice", error)


# ---- Callbacks ----
# Calls that could be taken to mean something else.
radii = np.linspace(1, 2, 41)
tube = Solver(41, coordinates=radii, geometry="cylinder", diffusivity=1, source=1,
              boundary=("closed", ("fixed", 0)))
near("a tube's radius is its first coordinate", tube.solve_steady(0 * radii),
     (4 - radii**2) / 4 + np.log(radii / 2) / 2, 0.025**2)  # of order dx^2
refuses("first coordinate", tube.set, radius=3)
refuses("a radius needs", Solver, 9, radius=1)
for scheme in Scheme("t4"), own, own.expand(substeps=[1, 3]), Scheme("a2c").compose([0.5, 0.5]):
    twin = pickle.loads(pickle.dumps(scheme))
    ok(twin.name == scheme.name and twin.gain(0, 0.7, 1) == scheme.gain(0, 0.7, 1),
       f"{scheme.name} can be pickled, as for a pool of processes")
refuses("needs its terms", Scheme, rule=saulyev)
refuses("t4:own", Scheme, "t4", rule=saulyev, terms="diffusion")
refuses("velocity is a list", Solver, (4, 4), velocity=1)
refuses("not both", Solver, (4, 4), diffusivity=[1, 2], face_diffusivity=[1, 2])
tube.set(source=lambda t: t)
refuses("give the clock", tube.inflows, radii)
tube.run(tube.prepare(radii, 1e-3, 1), 0.1, 1)
refuses("prepare", tube.step, radii)
ok(isinstance(raised(setattr, tube, "diffusivity", 5), AttributeError)
   and isinstance(raised(copy.copy, tube), TypeError), "a solver is neither assigned to nor copied")


def fail(*arguments):
    raise mistake


mistake = KeyError("the caller's own")
for claim, settings in {"source": dict(source=fail), "wall": dict(boundary=("flux", (2, fail))),
                        "rule": dict(scheme=Scheme(rule=fail, terms=BOTH)),
                        "monitor": dict(monitor=fail, scheme="d2s")}.items():
    solver = Solver(21, diffusivity=1, **settings)
    ok(raised(solver.run, mode, 0.1, 9) is mistake and solver.clock == 0,
       f"an exception in a {claim} reaches the caller, and the clock stays")
solver = Solver(21, **rod)
ok(raised(solver.solve_through, mode, [1, 2], fail) is mistake,
   "and one in an observer")
ok(raised(lambda: Scheme(rule=fail, terms=BOTH).order) is mistake,
   "and one in a call that has no status")
refuses("not change or run", solver.solve_through, mode, [1], lambda *_: solver.set(decay=1))
seen = []
solver.solve_through(mode, [1, 2], lambda k, u, steps: seen.append((u, solver.spacing)))
near("an observer may query the solver, and keep u", seen[0][0], mode * np.exp(-rate), 1e-6)

functions = [lambda r, eta: saulyev(r, eta), lambda t: 3]
alive = [weakref.ref(function) for function in functions]
solver = Solver(8, scheme=Scheme(rule=functions[0], terms=BOTH).expand(4),
                source=functions[1], diffusivity=1)
del functions
raised(solver.set, source=np.nan)
raised(solver.set, scheme="t5")
gc.collect()
ok(all(function() for function in alive), "a solver keeps its callbacks, past a refused change")
near("and they work", solver.run(np.ones(8), 0.01, 4), np.full(8, 1.03), 1e-14)
solver.set(scheme="d2s", source=0)
ok(not any(function() for function in alive), "it lets them go once they are replaced")

with ThreadPoolExecutor(2) as pool:
    found = list(pool.map(lambda s: raised(symfd.solve, mode, 1, source=s), [fail, np.sin] * 2))
ok(found == [mistake, None] * 2, "an exception stays in its thread", found)

# These runs would take years. The alarm is handled just as Ctrl-C is, and comes while C is at work.
for number in signal.SIGINT, signal.SIGALRM:
    signal.signal(number, signal.default_int_handler)
solver = Solver(21, scheme="d2s", **rod)
for claim, run in {"run": lambda: solver.run(mode, 1, 10**16),
                   "step": lambda: solver.step(solver.prepare(mode, 1e-9, 1), 10**16)}.items():
    signal.setitimer(signal.ITIMER_REAL, 0.02)
    ok(isinstance(raised(run), KeyboardInterrupt) and solver.clock == 0, f"a signal stops {claim}")
solver.monitor = lambda *_: signal.raise_signal(signal.SIGINT)
ok(isinstance(raised(solver.run, mode, 1, 10**6), KeyboardInterrupt)
   and signal.getsignal(signal.SIGINT) is signal.default_int_handler,
   "so does Ctrl-C in a callback, and the handler is put back")
solver.monitor = None
near("the solver still works", solver.solve(mode, 0.3, 1e-4), mode * np.exp(-0.3 * rate), 1e-4)

with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    symfd.solve(np.zeros(16), 100, length=16, diffusivity=0.6, tolerance=0.1, work_limit=3e7,
                source=(1, lambda t: t % 1 < 1e-3))
ok([w.filename for w in caught if "short pulses" in str(w.message)] == [__file__],
   "missed pulses draw a warning, at the caller's line", caught)

gc.collect()
lacking = {name[6:] for name in PROTOTYPES.keys() - CALLBACKS} - called
ok(not lacking, "these tests reached every function through the module", lacking)
done()
