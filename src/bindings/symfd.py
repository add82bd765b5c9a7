"""Symplectic finite differences, on one to three axes, for

    c u_t + div(v u) = div(D grad u) - k u + s.

`solve` and `gain` are one call each. `Scheme` and `Solver` give the rest of symfd.h, whose comments
apply here too. An enumerator is a string: "fixed" for SYMFD_FIXED, "avx2" for SYMFD_KERNEL_AVX2.
No call changes an array that it is given.

Copyright (c) 2026 The symfd authors. MIT licence: see COPYING.
"""
from __future__ import annotations

import ctypes
import functools
import inspect
import itertools
import math
import numbers
import os
import signal
import threading
import warnings
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from types import FrameType
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Error", "Scheme", "Solver", "catalogue", "gain", "solve"]

_Array = NDArray[np.float64]
_Shape = tuple[int, ...]
_Rule = Callable[[float, float], ArrayLike]
_Monitor = Callable[[int, int, float], object]
_Data = Union[ArrayLike, Callable[[float], ArrayLike], tuple[ArrayLike, Callable[[float], float]]]

# ---- The header ----

# Where the library may be, from this file's folder. make writes this line.
_PLACES = ["libsymfd.so.1"]

_TYPES: dict[str, Any] = {
    "-": None, "e": ctypes.c_int, "i": ctypes.c_int, "n": ctypes.c_size_t, "d": ctypes.c_double,
    "s": ctypes.c_char_p, "p": ctypes.c_void_p}

# The result, then the arguments: e is a status, p any pointer but a string, and - is void.
_PROTOTYPES = dict(entry.split("=") for entry in """
    rule=-ddpp monitor=ipnnd function=ipdp observer=ipnpn
    status_message=si version=s catalogue_name=sn
    scheme_alloc=eps scheme_alloc_rule=epppp scheme_alloc_own=epspppi
    scheme_alloc_composition=eppnpi scheme_alloc_expansion=eppi scheme_alloc_substeps=eppnp
    scheme_free=-p scheme_name=sp scheme_label=sp scheme_equation=sp scheme_range=sp scheme_terms=ip
    scheme_sweeps=np scheme_claimed_order=ip scheme_order=ip scheme_kinds=ip scheme_gain=epdddpp
    scheme_exponent=epddnpp scheme_carry=epddp scheme_coefficients=epnddp
    solver_alloc=epnpp solver_free=-p solver_message=sp solver_advice=ip
    solver_set_scheme=epp solver_set_scheme_name=eps solver_set_boundary=epnii
    solver_set_geometry=epid solver_set_coordinates=epnp
    solver_set_diffusivity=epd solver_set_diffusivity_field=epp solver_set_face_diffusivity=epnp
    solver_set_velocity=epnd solver_set_velocity_field=epnp
    solver_set_capacity=epd solver_set_capacity_field=epp solver_set_decay=epd
    solver_set_decay_field=epp solver_set_source=epd solver_set_source_field=epp
    solver_set_source_function=eppp solver_set_source_product=epppp
    solver_set_wall_value=epnid solver_set_wall_field=epnip solver_set_wall_function=epnipp
    solver_set_wall_product=epnippp solver_set_wall_transfer=epnid
    solver_set_wall_transfer_field=epnip
    solver_set_upwind=epi solver_set_kernel=epi solver_set_allow_unstable=epi solver_set_time=epd
    solver_set_sample_spacing=epd solver_set_breaks=epnp solver_set_threads=epi
    solver_set_monitor=eppp solver_set_work_limit=epd
    solver_solve=eppddpp solver_solve_through=eppnpdppp solver_solve_steady=eppdp solver_run=eppdn
    solver_prepare=epdn solver_start=epp solver_step=eppn solver_check=epp
    solver_time=dp solver_guess_error=eppp solver_spacing=dpn solver_r=dpn solver_eta=dpn
    solver_cell_size=dpnn solver_inflows=eppdpp solver_property=epip solver_engine=ip
    solver_kernel=ip""".split())

# The names of the values 0, 1, 2, ...; and of the flags 1, 2, 4, ...
_VALUES = {
    "status": """ok invalid not_finite too_few_points too_large no_memory unknown_scheme bad_base
        bad_weights wrong_term unsupported undefined unstable not_prepared blew_up out_of_reach
        stopped no_steady_state""".split(),
    "boundary": "periodic seamless fixed closed outflow flux robin".split(),
    "side": "low high".split(),
    "geometry": "cartesian cylinder sphere".split(),
    "kernel": "auto plain portable avx2 avx512".split(),
    "engine": "none series krylov".split(),
    "property": "peclet wall_peclet driven squeezed layered".split()}
_FLAGS = {
    "terms": "diffusion advection".split(),
    "kinds": "sweep explicit implicit crank_nicolson".split(),
    "advice": "raise_work_limit loosen_tolerance use_exact use_upwind sample_more".split()}


class Error(ValueError):
    """A failure or a refusal. `status` names its kind, and `advice` what may help."""

    def __init__(self, message: str, status: str = "invalid",
                 advice: frozenset[str] = frozenset()) -> None:
        super().__init__(message)
        self.status, self.advice = status, advice


def _load() -> ctypes.CDLL:
    folder, causes = os.path.dirname(os.path.realpath(__file__)), []
    for place in _PLACES:
        try:
            return ctypes.CDLL(os.path.join(folder, place))
        except OSError as cause:
            causes.append(str(cause))
    raise ImportError("symfd cannot load its library: " + "; ".join(causes))


_library = _load()
_SIGNATURES = {name: ctypes.CFUNCTYPE(*(_TYPES[code] for code in codes))
               for name, codes in _PROTOTYPES.items()}
_FUNCTIONS: dict[str, Any] = {
    name: signature(("symfd_" + name, _library)) for name, signature in _SIGNATURES.items()
    if name not in ("rule", "monitor", "function", "observer")}
__version__: str = _FUNCTIONS["version"]().decode()


# ---- From Python's values to C's ----

def _is_masked(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return any(map(_is_masked, value))
    return isinstance(value, np.ma.MaskedArray) and bool(value.mask.any())


def _array(what: str, value: Any, *shapes: _Shape) -> _Array:
    """A new array of doubles in C order, with one of the shapes if any are given."""
    if _is_masked(value):
        raise Error(f"{what} has masked values: fill them first")
    try:
        array = np.asarray(value)
    except ValueError:
        raise Error(f"{what} is ragged: its rows differ in length") from None
    if array.dtype.kind not in "biuf":
        for item in array.flat:
            if array.dtype != object or not isinstance(item, numbers.Real):
                raise Error(f"{what} must be real, not {type(item).__name__}")
    if shapes and array.shape not in shapes:
        wanted = (f"of shape {shape}" if shape else "a number" for shape in dict.fromkeys(shapes))
        raise Error(f"{what} has the shape {array.shape}, but must be {' or '.join(wanted)}")
    return np.array(array, np.float64, order="C")


def _vector(what: str, value: ArrayLike) -> _Array:
    array = _array(what, value)
    if array.ndim != 1:
        raise Error(f"{what} must be a list of numbers, but has the shape {array.shape}")
    return array


def _convert(what: str, code: str, value: Any) -> Any:
    """An argument for ctypes, which by itself would wrap an integer and cut a string short."""
    if code == "d":
        return value if isinstance(value, float) else float(_array(what, value, ()))
    if code in "in":
        if not isinstance(value, (numbers.Integral, np.bool_)):
            raise Error(f"{what} must be an integer, not {value!r}")
        if _TYPES[code](int(value)).value != int(value):
            raise Error(f"{what} is out of range: {value}")
        return int(value)
    if code == "s":
        if not isinstance(value, str) or "\0" in value:
            raise Error(f"{what} must be a name, not {value!r}")
        return value.encode()
    return value.ctypes if isinstance(value, np.ndarray) else value


def _sizes(what: str, values: Any) -> NDArray[np.uintp]:
    return np.array([_convert(what, "n", value) for value in values], np.uintp)


def _index(what: str, name: object) -> int:
    names = _VALUES.get(what) or _FLAGS[what]
    if not isinstance(name, str) or name not in names:
        raise Error(f"unknown {what} {name!r}: choose from {', '.join(names)}")
    return names.index(name)


def _flags(what: str, bits: int) -> frozenset[str]:
    return frozenset(name for k, name in enumerate(_FLAGS[what]) if bits >> k & 1)


def _view(address: int, shape: _Shape) -> _Array:
    """The library's own memory, which lasts only for a callback."""
    memory: Any = (ctypes.c_double * math.prod(shape)).from_address(address)
    return np.frombuffer(memory, np.float64).reshape(shape)


# ---- Calls and callbacks ----

class _Thread(threading.local):
    """An exception cannot pass through C, so it waits here until the library returns."""
    raised: BaseException | None = None


_thread = _Thread()


def _enter(kind: str, function: Callable[..., object], *arguments: Any) -> int:
    """Every callback starts here. After an exception, each only asks the library to stop. A rule
    does so by NaN."""
    try:
        if _thread.raised is None:
            function(*arguments)
    except BaseException as exception:
        _thread.raised = exception
    if kind == "rule" and _thread.raised is not None:
        (ctypes.c_double * 4).from_address(arguments[-1])[:] = [np.nan] * 4
    return _thread.raised is not None


def _callback(kind: str, function: Callable[..., object]) -> Any:
    return _SIGNATURES[kind](functools.partial(_enter, kind, function))


@contextmanager
def _signals_caught() -> Iterator[None]:
    """Python handles a signal that came during C code on its way into `_enter`, before the `try`.
    ctypes would print the KeyboardInterrupt and go on, so the handler must keep it."""
    def handle(number: int, frame: FrameType | None) -> None:
        try:
            handlers[number](number, frame)
        except BaseException as exception:
            if frame is None or frame.f_code is not _enter.__code__:
                raise
            _thread.raised = exception

    handlers: dict[int, Any] = {}
    try:
        if threading.current_thread() is threading.main_thread():
            for number in signal.SIGINT, signal.SIGTERM, signal.SIGALRM:
                if callable(handler := signal.getsignal(number)):
                    handlers[number] = handler
                    signal.signal(number, handle)
        yield
    finally:
        for caught, handler in handlers.items():
            signal.signal(caught, handler)


class _Handle(ctypes.c_void_p):
    """Owns a scheme or a solver, and keeps alive the callbacks that it may use."""

    def __init__(self, kind: str, subject: str, kept: dict[object, Any], alloc: str,
                 **arguments: Any) -> None:
        self.kind, self.subject, self.kept = kind, subject, kept
        self.lock, self.busy = threading.RLock(), False
        self.call(alloc, **arguments)
        release: Any = weakref.finalize(self, _FUNCTIONS[kind + "_free"], self.value)
        release.atexit = False  # a daemon thread may still be at work then

    def call(self, name: str, allowed: str = "ok", /, **arguments: Any) -> Any:
        """The arguments are in C's order, and their names serve the messages. Any status but "ok"
        and the one `allowed` raises an Error."""
        name = f"{self.kind}_{name}"
        codes = _PROTOTYPES[name]
        converted = [_convert(what, code, value)
                     for code, (what, value) in zip(codes[2:], arguments.items())]
        with self.lock, _signals_caught() if any(self.kept.values()) else nullcontext():
            try:
                result = _FUNCTIONS[name](self if self else ctypes.byref(self), *converted)
            finally:
                raised, _thread.raised = _thread.raised, None
            if raised is not None:
                raise raised
            if codes[0] == "e" and _VALUES["status"][result] not in ("ok", allowed):
                raise self.error(result)
        return result.decode(errors="replace") if codes[0] == "s" else result

    @contextmanager
    def replacing(self, key: object, callback: object) -> Iterator[None]:
        """Keeps both the old callback and the new, until it is sure which the library has."""
        self.kept[id(callback)] = callback
        yield
        self.kept[key] = self.kept.pop(id(callback))

    def error(self, code: int) -> Error:
        status = _VALUES["status"][code]
        if self and self.kind == "solver":
            return Error(self.call("message"), status, _flags("advice", self.call("advice")))
        return Error(f"{self.subject}: {_FUNCTIONS['status_message'](code).decode()}", status)


def _warn(message: str) -> None:
    """Blames the first line outside this file."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals is globals():
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RuntimeWarning, level)


# ---- Schemes ----

def catalogue() -> list[str]:
    """The names of the schemes, but for "exact"."""
    names = map(_FUNCTIONS["catalogue_name"], itertools.count())
    return [name.decode() for name in itertools.takewhile(bool, names)]


def _rule(rule: _Rule) -> Any:
    def fill(r: float, eta: float, _: None, result: int) -> None:
        _view(result, (4,))[:] = _array("the rule's result", rule(r, eta), (4,))

    return _callback("rule", fill)


class Scheme:
    """How to take one step: Scheme("t4"), Scheme("fr:a2"), or
    Scheme(rule=f, terms="diffusion").

    A rule maps one sweep's (r, eta) to (alpha, beta, gamma, lambda). It serves both sweeps of a
    pair, unless there is a `backward_rule`. A name may then use "own", "own-forward" and
    "own-backward", as in "t6:own". `terms` are those that it takes: "diffusion", "advection" or a
    list of both. A problem with any other is refused. A scheme can be pickled if its rule can.
    """

    def __init__(self, name: str | None = None, *, rule: _Rule | None = None,
                 backward_rule: _Rule | None = None, terms: str | Iterable[str] | None = None):
        if terms is not None:
            terms = [terms] if isinstance(terms, str) else list(terms)
        self._recipe = functools.partial(Scheme, name, rule=rule, backward_rule=backward_rule,
                                         terms=terms)
        if rule is None:
            if backward_rule is not None or terms is not None:
                raise Error("backward_rule and terms need a rule")
            self._make(f"scheme {name!r}", {}, "alloc", scheme=name)
            return
        rules: dict[Any, Any] = {"forward": _rule(rule), "backward": _rule(backward_rule or rule)}
        if terms is None:
            raise Error("a rule needs its terms: 'diffusion', 'advection' or a list of both")
        bits = {1 << _index("terms", t) for t in terms}
        if name is None and len(bits) == len(_FLAGS["terms"]):
            self._make("the rule", rules, "alloc_rule", **rules, context=None)
            return
        name = name or "own"
        if "own" not in str(name).lower():
            raise Error(f"{name!r} does not use the rule: write '{name}:own'")
        self._make(f"scheme {name!r}", rules, "alloc_own", scheme=name, **rules, context=None,
                   terms=sum(bits))

    def _make(self, subject: str, kept: dict[object, Any], alloc: str, **arguments: Any) -> Scheme:
        self._c = _Handle("scheme", subject, kept, alloc, **arguments)
        self.name: str = self._c.call("name")
        self.label: str = self._c.call("label")
        self.equation: str = self._c.call("equation")
        self.range: str = self._c.call("range")
        self.sweeps: int = self._c.call("sweeps")
        self.claimed_order: int = self._c.call("claimed_order")
        self.terms = _flags("terms", self._c.call("terms"))
        self.kinds = _flags("kinds", self._c.call("kinds"))
        return self

    def _derive(self, how: str, detail: object, **arguments: Any) -> Scheme:
        derived = Scheme.__new__(Scheme)
        derived._recipe = functools.partial(self._derive, how, detail, **arguments)
        return derived._make(f"{how} {detail} of {self.name}", self._c.kept, "alloc_" + how,
                             base=self._c, **arguments)

    def __reduce__(self) -> tuple[Callable[[], Scheme], tuple[()]]:
        return self._recipe, ()

    def __repr__(self) -> str:
        return f"<symfd.Scheme {self.name}>"

    @property
    def order(self) -> int:
        """In dt, at fixed dx. It is below `claimed_order` if a rule's gain shows that."""
        return int(self._c.call("order"))

    def compose(self, weights: ArrayLike, order: int = 2) -> Scheme:
        """The product (1.17) over these fractions of the step. `order` is your claim for it."""
        w = _vector("weights", weights)
        return self._derive("composition", w, count=w.size, weights=w, order=order)

    def expand(self, order: int | None = None, *, substeps: Iterable[int] | None = None) -> Scheme:
        """The expansion (2.42): of an even order from 4 to 16, or over 1 to 8 different numbers of
        substeps."""
        if (order is None) == (substeps is None):
            raise Error("give either the order or the substeps")
        if substeps is None:
            return self._derive("expansion", f"to order {order}", order=order)
        k = _sizes("substeps", substeps)
        return self._derive("substeps", k, count=k.size, substeps=k)

    def _map(self, name: str, parts: int, **arguments: Any) -> Any:
        """Broadcasts a function whose result is one double, or the two of a complex number."""
        grid = np.broadcast(*arguments.values())
        out = [ctypes.c_double() for _ in range(parts)]
        places = dict(zip(("re", "im"), map(ctypes.byref, out)))
        result: Any = np.empty((grid.size, parts))
        for row, values in zip(result, grid):
            self._c.call(name, **dict(zip(arguments, values)), **places)
            row[:] = [part.value for part in out]
        return result.view(complex if parts == 2 else float).reshape(grid.shape)[()]

    def gain(self, r: ArrayLike, eta: ArrayLike, theta: ArrayLike) -> Any:
        """The complex factor g by which a step multiplies the mode exp(i j theta). Here and in
        `exponent` and `carry` the arguments broadcast, and numbers give a number."""
        return self._map("gain", 2, r=_array("r", r), eta=_array("eta", eta),
                         theta=_array("theta", theta))

    def exponent(self, r: ArrayLike, eta: ArrayLike, power: ArrayLike) -> Any:
        """The complex coefficient of theta^power in -ln g, for a power up to 12."""
        _array("power", power)  # refuses a mask, which broadcasting would drop
        return self._map("exponent", 2, r=_array("r", r), eta=_array("eta", eta), power=power)

    def carry(self, r: ArrayLike, eta: ArrayLike) -> Any:
        """The largest factor by which a sweep hands a value on. From 1 on, a step is unstable."""
        return self._map("carry", 1, r=_array("r", r), eta=_array("eta", eta))

    def coefficients(self, r: float, eta: float) -> _Array:
        """A row (alpha, beta, gamma, lambda) for each stage of a step."""
        rows: list[_Array] = []
        while True:
            row = np.empty(4)
            if self._c.call("coefficients", "invalid", index=len(rows), r=r, eta=eta, result=row):
                return np.reshape(rows, (-1, 4))
            rows.append(row)


def gain(scheme: str | Scheme, r: ArrayLike, eta: ArrayLike, theta: ArrayLike) -> Any:
    """The complex factor by which a step multiplies the mode exp(i j theta), where r = D dt / dx^2
    and eta = v dt / dx. The arguments broadcast."""
    return (scheme if isinstance(scheme, Scheme) else Scheme(scheme)).gain(r, eta, theta)


# ---- Solvers ----

def _is_list(value: object) -> bool:
    return isinstance(value, (list, tuple))


def _has_name(value: Any) -> bool:
    return isinstance(value, str) or _is_list(value) and any(map(_has_name, value[:1]))


def _is_wall(value: Any) -> bool:
    """A kind, alone or with its data; and so not a pair of walls."""
    return isinstance(value, str) or (_has_name(value) and isinstance(value[0], str)
                                      and not any(map(_has_name, value[1:])))


class Solver:
    """A grid, an equation, a scheme and a clock: Solver(u.shape, length, **settings).

    The settings are those of `set`. At first the axes are periodic, c = 1, D = v = k = s = 0, the
    scheme is "exact" and the clock is 0. Each run returns a new array and moves the clock on; one
    that fails or is interrupted leaves the clock as it was. After a run, `steps` is the number
    taken, and `estimate` is the error in the units of the tolerance, or None if there was none.
    """
    __slots__ = ("_c", "_shape", "_geometry", "_first", "_stepping", "monitor", "steps", "estimate",
                 "__weakref__")  # so that to assign to a setting is an error

    def __init__(self, shape: int | Sequence[int], length: ArrayLike = 1, **settings: Any) -> None:
        points = _sizes("shape", shape if np.iterable(shape) else [shape])
        self._shape: _Shape = tuple(points.tolist())
        if not 1 <= points.size <= 3:
            raise Error(f"a grid has one to three axes, but the shape is {self.shape}")
        lengths = _array("length", length, (), points.shape) * np.ones(points.shape)
        self._c = _Handle("solver", f"a grid of shape {self.shape} and length {lengths.tolist()}",
                          {}, "alloc", axes=points.size, points=points, lengths=lengths)
        self.monitor: _Monitor | None = None
        self.steps = 0
        self.estimate: float | None = None
        self._geometry: dict[str, Any] = {"geometry": 0, "radius": None}
        self._first: float | None = None  # of the coordinates of axis 0
        self._stepping = False
        self.set(scheme="exact")
        self.set(**settings)

    def __repr__(self) -> str:
        return f"<symfd.Solver of shape {self.shape} at time {self.clock:g}>"

    def __reduce__(self) -> str:
        raise TypeError("a Solver cannot be copied or pickled: make another")

    @contextmanager
    def _changing(self) -> Iterator[None]:
        with self._c.lock:
            if self._c.busy:
                raise Error("a callback may query its solver, but not change or run it")
            try:
                self._c.busy = True
                yield
            finally:
                self._c.busy = False

    def set(self, *, scheme: str | Scheme | None = None,
            boundary: str | Sequence[Any] | None = None, geometry: str | None = None,
            radius: float | None = None, coordinates: ArrayLike | Sequence[Any] | None = None,
            diffusivity: ArrayLike | None = None, face_diffusivity: ArrayLike | None = None,
            velocity: ArrayLike | None = None, capacity: ArrayLike | None = None,
            decay: ArrayLike | None = None, source: _Data | None = None, upwind: bool | None = None,
            kernel: str | None = None, allow_unstable: bool | None = None,
            clock: float | None = None, sample_spacing: float | None = None,
            breaks: ArrayLike | None = None, threads: int | None = None,
            work_limit: float | None = None, monitor: _Monitor | None = None) -> None:
        """Changes the settings that are given. If one is refused, others may have been made.

        A term is a number, or an array of the grid's shape. The source may also be a function of t
        that returns either, or a pair (array, function of t that returns a number) for their
        product, which is far quicker.

        A wall is "periodic", "seamless", "closed", "outflow", "fixed", ("fixed", U), ("flux", Q) or
        ("robin", H, U). H is like a term, and U and Q like the source, on the wall's points. A bare
        "fixed" holds what u has there. The `boundary` is one wall for all, or for each axis a wall
        or a pair (low, high).

        On several axes, `boundary`, `velocity`, `face_diffusivity` and `coordinates` are lists with
        an entry for each axis, and `diffusivity` may be a number for each. None in place of an
        axis's coordinates spaces it evenly. `radius` is that of a cylinder's or sphere's first
        point: by default its first coordinate, or 0. Coordinates replace an axis's length.

        `face_diffusivity` has the grid's shape too: each point holds the value of the face that
        follows it, and at a high wall any valid D will do.

        A run calls monitor(done, steps, expected) now and then. To stop it, raise an exception.
        None leaves a setting as it is, so to remove the monitor, assign `solver.monitor = None`.
        """
        axes = len(self.shape)
        with self._changing():
            if isinstance(scheme, Scheme):
                with self._c.replacing("scheme", scheme._c.kept):
                    self._c.call("set_scheme", scheme=scheme._c)
            elif scheme is not None:
                self._c.call("set_scheme_name", scheme=scheme)
                self._c.kept["scheme"] = None
            if boundary is not None:
                self._set_boundary(boundary)
            for axis, x in self._by_axis("coordinates", coordinates):
                points = None if x is None else _array("coordinates", x, (self.shape[axis],))
                self._c.call("set_coordinates", axis=axis, coordinates=points)
                if axis == 0:
                    self._first = None if points is None else float(points[0])
            if geometry is not None or radius is not None or coordinates is not None:
                self._set_geometry(geometry, radius)
            if diffusivity is not None and _array("diffusivity", diffusivity).shape == (axes,):
                if face_diffusivity is not None:
                    raise Error("give a diffusivity for each axis or face_diffusivity, not both")
                face_diffusivity, diffusivity = diffusivity, None
            for name, term in dict(diffusivity=diffusivity, capacity=capacity, decay=decay).items():
                if term is not None:
                    self._set_term(name, term, self.shape)
            for axis, d in self._by_axis("face_diffusivity", face_diffusivity):
                d = _array("face_diffusivity", d, (), self.shape) * np.ones(self.shape)
                self._c.call("set_face_diffusivity", axis=axis, field=d)
            if axes > 1 and velocity is not None and not np.iterable(velocity) and velocity != 0:
                raise Error(f"on {axes} axes, the velocity is a list with an entry for each")
            for axis, v in self._by_axis("velocity", velocity):
                self._set_term("velocity", v, self.shape, axis=axis)
            if source is not None:
                self._set_data("source", source, self.shape)
            if breaks is not None:
                times = _vector("breaks", breaks)
                self._c.call("set_breaks", count=times.size, times=times)
            for name, value in {
                    "kernel": None if kernel is None else _index("kernel", kernel),
                    "upwind": upwind, "allow_unstable": allow_unstable, "threads": threads,
                    "time": clock, "sample_spacing": sample_spacing, "work_limit": work_limit
            }.items():
                if value is not None:
                    self._c.call("set_" + name, **{name: value})
            if monitor is not None:
                self.monitor = monitor

    def set_wall(self, axis: int, side: str, value: _Data) -> None:
        """Changes the U or Q of the "low" or "high" wall. A number needs no new preparation."""
        if _convert("axis", "n", axis) >= len(self.shape):
            raise Error(f"there is no axis {axis}: the axes are 0 to {len(self.shape) - 1}")
        with self._changing():
            self._set_data("wall", value, self._wall(axis), axis=axis, side=_index("side", side))

    def _set_geometry(self, geometry: str | None, radius: float | None) -> None:
        kind = self._geometry["geometry"] if geometry is None else _index("geometry", geometry)
        if radius and not kind:
            raise Error("a radius needs the geometry 'cylinder' or 'sphere'")
        radius = self._geometry["radius"] if radius is None else radius
        if kind and None not in (radius, self._first) and radius != self._first:
            raise Error(f"the radius is {radius}, but the first coordinate is {self._first}")
        first = (self._first or 0) if radius is None else radius
        self._c.call("set_geometry", geometry=kind, radius=first if kind else 0)
        self._geometry = {"geometry": kind, "radius": radius}

    def _wall(self, axis: int) -> _Shape:
        return self.shape[:axis] + self.shape[axis + 1:]

    def _by_axis(self, what: str, value: Any) -> list[tuple[int, Any]]:
        axes = len(self.shape)
        if value is None:
            return []
        listed = bool(np.iterable(value))
        if not listed or axes == 1 and len(value) != 1:
            value = [value] * axes
        if len(value) != axes:
            raise Error(f"{what} needs an entry for each of the {axes} axes, but has {len(value)}")
        return list(enumerate(value))

    def _set_boundary(self, boundary: Any) -> None:
        if _is_wall(boundary):
            boundary = [boundary] * len(self.shape)
        elif len(self.shape) == 2 and isinstance(boundary, tuple) and all(map(_is_wall, boundary)):
            raise Error("on two axes, a pair of walls is ambiguous: write a list, as in "
                        "[wall of x, wall of y] or [(low, high), (low, high)]")
        for axis, ends in self._by_axis("boundary", boundary):
            ends = [ends] * 2 if _is_wall(ends) else ends
            if not (_is_list(ends) and len(ends) == 2 and all(map(_is_wall, ends))):
                raise Error(f"an axis needs a wall or a pair of walls, not {ends!r}")
            walls = [[end] if isinstance(end, str) else end for end in ends]
            low, high = (_index("boundary", wall[0]) for wall in walls)
            for kind, *data in walls:
                if len(data) not in dict(fixed=(0, 1), flux=(0, 1), robin=(2,)).get(kind, (0,)):
                    raise Error(f"wrong data for a {kind} wall: those with data are ('fixed', U), "
                                "('flux', Q) and ('robin', H, U)")
            self._c.call("set_boundary", axis=axis, low=low, high=high)
            for side, (kind, *data) in enumerate(walls):
                if kind == "robin":
                    self._set_term("wall_transfer", data[0], self._wall(axis), axis=axis, side=side)
                if data:
                    self._set_data("wall", data[-1], self._wall(axis), axis=axis, side=side)

    def _set_term(self, name: str, value: Any, shape: _Shape, **place: int) -> None:
        field = _array(name, value, (), shape)
        suffix = "_field" if field.ndim else "_value" if name == "wall" else ""
        self._c.call(f"set_{name}{suffix}", **place, value=field)

    def _set_data(self, name: str, value: Any, shape: _Shape, **place: int) -> None:
        """A term that may vary in time."""
        def fill(_: None, time: float, values: int) -> None:
            result = value(time)
            if isinstance(result, float) and not shape:  # the usual case, in half the time
                ctypes.c_double.from_address(values).value = result
            else:
                _view(values, shape)[...] = _array(f"the {name} at t = {time:g}", result, (), shape)

        product = _is_list(value) and len(value) == 2 and callable(value[1])
        callback = _callback("function", fill) if product or callable(value) else None
        with self._c.replacing((name, *place.values()), callback):
            if product:
                field = _array(name, value[0], (), shape) * np.ones(shape or 1)
                value, shape = value[1], ()
                self._c.call(f"set_{name}_product", **place, field=field, function=callback,
                             context=None)
            elif callback:
                self._c.call(f"set_{name}_function", **place, function=callback, context=None)
            else:
                self._set_term(name, value, shape, **place)

    @contextmanager
    def _running(self, u: ArrayLike) -> Iterator[_Array]:
        """Gives a copy of u to work on. There is always a monitor, so that Ctrl-C is heard."""
        def tell(_: None, done: int, steps: int, expected: float) -> None:
            if monitor is not None:
                monitor(done, steps, expected)

        with self._changing():
            monitor, clock, callback = self.monitor, self.clock, _callback("monitor", tell)
            self._c.kept["monitor"] = callback
            try:
                self._c.call("set_monitor", monitor=callback, context=None)
                yield _array("u", u, self.shape)
            except BaseException:
                self._c.call("set_time", time=clock)
                raise
            finally:
                self._c.call("set_monitor", monitor=None, context=None)
                del self._c.kept["monitor"]

    def _finish(self, steps: int, estimate: float | None) -> None:
        self.steps, self.estimate = steps, estimate
        if "sample_more" in _flags("advice", self._c.call("advice")):
            _warn("a function of t has short pulses, and there was no work left to look for more: "
                  "the result may be wrong. Set sample_spacing, breaks or a higher work_limit")

    def solve(self, u: ArrayLike, time: ArrayLike, tolerance: float = 1e-6) -> _Array:
        """Advances u by `time`, with a time error below tolerance * max |u|. A list of times gives
        u at each, along a new first axis."""
        times = _array("time", time)
        if times.ndim:
            frames = np.empty((times.size, *self.shape))
            self.solve_through(u, times, lambda k, v, _: np.copyto(frames[k], v), tolerance)
            return frames
        steps, estimate = np.zeros((), np.uintp), np.zeros(())
        with self._running(u) as v:
            self._stepping = False
            self._c.call("solve", u=v, time=times, tolerance=tolerance, steps=steps, error=estimate)
        self._finish(int(steps), float(estimate))
        return v

    def solve_through(self, u: ArrayLike, times: ArrayLike,
                      observer: Callable[[int, _Array, int], object],
                      tolerance: float = 1e-6) -> _Array:
        """Calls observer(index, u, steps since the time before) at each of the times, which are
        counted from the clock. Returns u at the last."""
        def show(_: None, index: int, values: int, steps: int) -> None:
            taken.append(steps)
            observer(index, _view(values, self.shape).copy(), steps)

        taken: list[int] = []
        t, estimate = _vector("times", times), np.zeros(())
        if not t.size:
            raise Error("the list of times is empty")
        with self._running(u) as v:
            self._c.call("solve_through", u=v, count=t.size, times=t, tolerance=tolerance,
                         observer=_callback("observer", show), context=None, error=estimate)
        self._finish(sum(taken), float(estimate))
        if estimate > tolerance:
            _warn(f"the error at the earlier times may be {estimate:.2g}, above the tolerance")
        return v

    def solve_steady(self, u: ArrayLike, tolerance: float = 1e-6) -> _Array:
        """The state that u tends to."""
        estimate = np.zeros(())
        with self._running(u) as v:
            self._c.call("solve_steady", u=v, tolerance=tolerance, error=estimate)
        self.steps, self.estimate = 0, float(estimate)
        return v

    def run(self, u: ArrayLike, time: float, steps: int) -> _Array:
        """Advances u by `time` in equal steps."""
        with self._running(u) as v:
            self._stepping = False
            self._c.call("run", u=v, time=time, steps=steps)
        self._finish(int(steps), None)
        return v

    def prepare(self, u: ArrayLike, dt: float, steps: int) -> _Array:
        """Checks that so many steps of dt are stable, and readies `step` and `check`. Returns u
        with the walls' values in it."""
        with self._running(u) as v:
            self._c.call("prepare", dt=dt, steps=steps)
            self._c.call("start", u=v)
            self._stepping = True
        self._finish(0, None)
        return v

    def step(self, u: ArrayLike, count: int = 1) -> _Array:
        """u after `count` of the prepared steps."""
        count = _convert("count", "n", count)
        if not self._stepping:
            raise Error("call prepare first, and again after solve or run", "not_prepared")
        with self._running(u) as v:
            batch = 1 + 300_000 // v.size  # these steps call no monitor, so Ctrl-C needs a pause
            for done in range(0, count, batch):
                self._c.call("step", u=v, count=min(batch, count - done))
        self._finish(count, None)
        return v

    def check(self, u: ArrayLike) -> None:
        """Raises an Error if u has blown up since `prepare`."""
        self._c.call("check", u=_array("u", u, self.shape))

    def guess_error(self, u: ArrayLike) -> float:
        """A guess at the time error of the prepared run from u, as a share of the range of u."""
        guess = np.zeros(())
        self._c.call("guess_error", u=_array("u", u, self.shape), guess=guess)
        return float(guess)

    def inflows(self, u: ArrayLike, clock: float | None = None) -> tuple[_Array, _Array]:
        """The rates into the domain, indexed by [axis, side], and their sensitivities to errors in
        u. Data that vary in time need `clock`, the absolute time of u."""
        if clock is None and any(f for key, f in self._c.kept.items() if isinstance(key, tuple)):
            raise Error("the data vary in time, so give the clock at which u holds")
        rates, sensitivities = np.zeros((2, len(self.shape), 2))
        self._c.call("inflows", u=_array("u", u, self.shape),
                     clock=0.0 if clock is None else clock, rates=rates, out=sensitivities)
        return rates, sensitivities

    def volumes(self) -> _Array:
        """Of the cells, so that the mass is the sum of c * u * volumes."""
        result = np.ones(())
        for axis, points in enumerate(self.shape):
            sizes = [self._c.call("cell_size", axis=axis, place=j) for j in range(points)]
            result = np.multiply.outer(result, sizes)
        return result

    def properties(self) -> dict[str, float]:
        """What the terms come to on the grid: "peclet", and the rest of symfd_property."""
        values = np.zeros((len(_VALUES["property"]), 1))
        for index, value in enumerate(values):
            self._c.call("property", index=index, value=value)
        return dict(zip(_VALUES["property"], values.ravel().tolist()))

    def _of_axes(self, name: str) -> tuple[float, ...]:
        return tuple(self._c.call(name, axis=axis) for axis in range(len(self.shape)))

    @property
    def shape(self) -> _Shape:
        return self._shape

    @property
    def clock(self) -> float:
        return float(self._c.call("time"))

    @property
    def spacing(self) -> tuple[float, ...]:
        """dx on each axis, or its mean on a graded one."""
        return self._of_axes("spacing")

    @property
    def r(self) -> tuple[float, ...]:
        """The largest D dt / (c dx^2) of the latest step, on each axis."""
        return self._of_axes("r")

    @property
    def eta(self) -> tuple[float, ...]:
        """The largest v dt / (c dx) of the latest step, on each axis."""
        return self._of_axes("eta")

    @property
    def engine(self) -> str:
        """That of the latest exact solution."""
        return _VALUES["engine"][int(self._c.call("engine"))]

    @property
    def kernel(self) -> str:
        return _VALUES["kernel"][int(self._c.call("kernel"))]


def solve(u: ArrayLike, time: ArrayLike, *, length: ArrayLike = 1, scheme: str | Scheme = "exact",
          steps: int | None = None, tolerance: float | None = None, **settings: Any) -> _Array:
    """Returns u after `time`, or at each of a list of times, as a new array.

        solve(u, time=0.1, length=1, diffusivity=1, boundary=("fixed", "closed"))

    It takes `steps` equal steps if they are given, and else keeps the time error below
    tolerance * max |u|, by default 1e-6. The `settings` are those of `Solver.set`: diffusivity,
    velocity, capacity, decay, source, boundary and more. A periodic axis of N points has
    dx = length / N. Between walls both ends are points, and dx = length / (N - 1).
    """
    if steps is not None and tolerance is not None:
        raise Error("give either the steps or the tolerance")
    u = _array("u", u)
    solver = Solver(u.shape, length, scheme=scheme, **settings)
    if steps is None:
        return solver.solve(u, time, 1e-6 if tolerance is None else tolerance)
    return solver.run(u, _convert("time", "d", time), steps)
