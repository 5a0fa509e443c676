"""The weights, which every operation treats exactly."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _core

# The name of the function that makes a weight, and its two arguments.
_Factor: TypeAlias = tuple[str, float, float]

# In the order of oscil::weight_kind.
_BASIC = (
    "cos_weight",
    "sin_weight",
    "cosh_weight",
    "sinh_weight",
    "cis_weight",
    "trig_pair",
    "hyperbolic_pair",
)
_BESSEL = ("bessel_weight", "spherical_bessel_weight")
_FACTORS = ("cos_weight", "sin_weight", "cis_weight", *_BESSEL)
_TRIGONOMETRIC = ("cos_weight", "sin_weight", "cis_weight", "trig_pair")
_MOST_FACTORS = 3


class weight:
    """A weight, as `cos_weight` and its like make it. It is immutable.

    Up to three cos, sin, cis and Bessel weights multiply with `*`.
    """

    __slots__ = ("_engine", "_factors")

    def __init__(self, engine: _core.Weight, factors: tuple[_Factor, ...], /) -> None:
        self._engine = engine
        self._factors = factors

    def _only(self, member: str, kinds: tuple[str, ...]) -> _Factor:
        if kind_of(self) not in kinds:
            raise TypeError(f"oscil: {self!r} has no {member}")
        return self._factors[0]

    def omega(self) -> float:
        """The frequency, of any weight but a product."""
        kind, first, second = self._only("omega", _BASIC + _BESSEL)
        return second if kind in _BESSEL else first

    def delta(self) -> float:
        """The phase at x = 0, of a trigonometric or hyperbolic weight."""
        return self._only("delta", _BASIC)[2]

    def order(self) -> float:
        """The order of a Bessel weight."""
        return self._only("order", _BESSEL)[1]

    def spherical(self) -> bool:
        """Whether a Bessel weight is spherical."""
        return self._only("order", _BESSEL)[0] == "spherical_bessel_weight"

    def __call__(self, x: ArrayLike) -> Any:
        """A trigonometric or hyperbolic weight at x, from the unrounded phase.

        A pair gives both of its functions, along a new first axis.
        """
        kind = self._only("values here; scipy.special gives Bessel functions", _BASIC)[0]
        xs = _arguments.reals("x", x)
        both = self._engine.weigh(xs).reshape(2, *xs.shape)
        if kind == "cis_weight":
            return np.stack(tuple(both), axis=-1).view(np.complex128)[..., 0][()]
        return both if kind.endswith("pair") else both[int(kind.startswith("sin"))]

    def __mul__(self, other: weight) -> weight:
        if not isinstance(other, weight):
            return NotImplemented
        factors = as_factor("a factor", self)._factors + as_factor("a factor", other)._factors
        if len(factors) > _MOST_FACTORS:
            raise TypeError("oscil: a product has at most three factors; write the slowest into f")
        return weight(self._engine.times(other._engine), factors)

    def __eq__(self, other: object) -> bool:
        return self._factors == other._factors if isinstance(other, weight) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._factors)

    def __reduce__(self) -> tuple[Callable[..., weight], tuple[Any, ...]]:
        singles = [functools.partial(globals()[kind], *rest) for kind, *rest in self._factors]
        if len(singles) == 1:
            return singles[0].func, singles[0].args
        return functools.reduce, (operator.mul, [make() for make in singles])

    def __repr__(self) -> str:
        return " * ".join(
            f"{kind}({first!r})"
            if kind in _BASIC and second == 0
            else f"{kind}({first!r}, {second!r})"
            for kind, first, second in self._factors
        )


def kind_of(w: weight) -> str:
    return w._factors[0][0] if len(w._factors) == 1 else "product"


def is_complex(w: weight) -> bool:
    return any(factor[0] == "cis_weight" for factor in w._factors)


def type_of(w: weight) -> tuple[str, int, bool]:
    """It is equal for weights that have one type in C++."""
    kind = kind_of(w)
    return _BESSEL[0] if kind in _BESSEL else kind, len(w._factors), is_complex(w)


def as_weight(name: str, w: object) -> weight:
    if not isinstance(w, weight):
        raise _arguments.wrong_type(name, "a weight, such as oscil.cos_weight(omega)", w)
    return w


def as_factor(name: str, w: object) -> weight:
    checked = as_weight(name, w)
    if any(factor[0] not in _FACTORS for factor in checked._factors):
        raise TypeError(
            f"oscil: {name} must be a cos, sin, cis, bessel or spherical_bessel weight, but is "
            f"{w!r}; write a hyperbolic one into f, and integrate the halves of a pair apart"
        )
    return checked


def as_basic(caller: str, w: object) -> weight:
    checked = as_weight("w", w)
    if kind_of(checked) not in _BASIC:
        raise TypeError(f"oscil: {caller} takes no Bessel weight and no product, but w is {w!r}")
    return checked


def require_under_phase(w: weight) -> None:
    if kind_of(w) not in _TRIGONOMETRIC:
        raise TypeError(
            f"oscil: with_phase serves only cos, sin, cis and trig_pair weights, but not {w!r}"
        )


def _basic(kind: str, omega: float, delta: float) -> weight:
    omega, delta = _arguments.real("omega", omega), _arguments.real("delta", delta)
    return weight(_core.basic_weight(_BASIC.index(kind), omega, delta), ((kind, omega, delta),))


def _bessel(order: float, omega: float, *, spherical: bool) -> weight:
    omega = _arguments.real("omega", omega)
    factor = (_BESSEL[spherical], order, omega)
    return weight(_core.bessel_weight(order, omega, spherical), (factor,))


def cos_weight(omega: float, delta: float = 0.0) -> weight:
    """cos(omega x + delta)."""
    return _basic("cos_weight", omega, delta)


def sin_weight(omega: float, delta: float = 0.0) -> weight:
    """sin(omega x + delta)."""
    return _basic("sin_weight", omega, delta)


def cosh_weight(omega: float, delta: float = 0.0) -> weight:
    """cosh(omega x + delta)."""
    return _basic("cosh_weight", omega, delta)


def sinh_weight(omega: float, delta: float = 0.0) -> weight:
    """sinh(omega x + delta)."""
    return _basic("sinh_weight", omega, delta)


def cis_weight(omega: float, delta: float = 0.0) -> weight:
    """exp(i (omega x + delta)). Results are complex."""
    return _basic("cis_weight", omega, delta)


def trig_pair(omega: float, delta: float = 0.0) -> weight:
    """For an f that returns (f1, f2): f1 cos(omega x + delta) + f2 sin(omega x + delta)."""
    return _basic("trig_pair", omega, delta)


def hyperbolic_pair(omega: float, delta: float = 0.0) -> weight:
    """For an f that returns (f1, f2): f1 cosh(omega x + delta) + f2 sinh(omega x + delta)."""
    return _basic("hyperbolic_pair", omega, delta)


def bessel_weight(order: float, omega: float) -> weight:
    """J_order(omega x), for x >= 0. The order is above -1 or whole, and up to 10,000 in size."""
    return _bessel(_arguments.real("order", order), omega, spherical=False)


def spherical_bessel_weight(l: int, omega: float) -> weight:
    """j_l(omega x), for x >= 0 and a whole l from 0 to 10,000."""
    return _bessel(_arguments.integer("l", l), omega, spherical=True)


# Where there is no weight.
UNIT = cos_weight(0)
