"""The call of scipy.integrate.quad, for programs that have it already."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _core, _options, _results, _status, _weights
from ._arguments import Function
from ._status import status

# SciPy's limit counts subintervals, of some 21 samples each. oscil also searches for narrow
# features, so each counts for far more here, and SciPy's default becomes oscil's own budget.
_SAMPLES_PER_INTERVAL = 2000

_ADVICE: _status.Advice = {
    status.limited_by_rounding: (
        "Rounding or noise in func keeps the error above the tolerance. Raise epsabs or epsrel."
    ),
    status.limited_by_resolution: (
        "The samples do not suffice. Raise epsabs or epsrel, or move any oscillation of func into "
        "the weight."
    ),
    status.out_of_evaluations: "Raise limit, or give points where func is rough.",
    status.divergent: (
        "The integral does not exist. Use weight='cauchy' for a principal value, or "
        "oscil.integrate with abel=True for the limit under a damping."
    ),
    status.overflow: "The result or the phase is beyond a float. Scale func.",
    status.non_finite_amplitude: (
        "func is NaN or infinite there. Mend it or the range, or give oscil.integrate a reach."
    ),
}


def quad(
    func: Callable[..., Any],
    a: float,
    b: float,
    args: Any = (),
    full_output: int = 0,
    epsabs: float = 1.49e-8,
    epsrel: float = 1.49e-8,
    limit: int = 50,
    points: ArrayLike | None = None,
    weight: str | None = None,
    wvar: float | None = None,
    wopts: None = None,
    maxp1: None = None,
    limlst: None = None,
    complex_func: bool = False,
    *,
    vectorized: bool | None = None,
) -> tuple[Any, float]:
    """The integral of func(x, *args) and its error, by the arguments of scipy.integrate.quad.

    `weight` may be "cos" or "sin", with the frequency `wvar`, or "cauchy" for the principal value
    of func / (x - wvar). Each goes with any range and with `points`. `limit` allows 2,000 samples
    for each of SciPy's subintervals. The error is real even with `complex_func`.

    Other weights, `full_output`, `wopts`, `maxp1` and `limlst` are refused. A result that has not
    converged comes with an `AccuracyWarning`. `vectorized` is as for `integrate`.
    """
    if full_output:
        raise TypeError("oscil: quad takes no full_output; oscil.integrate gives a full result")
    for name, given in (("wopts", wopts), ("maxp1", maxp1), ("limlst", limlst)):
        if given is not None:
            raise TypeError(f"oscil: quad takes no {name}, which tunes QUADPACK; leave it out")
    a, b = _arguments.real("a", a), _arguments.real("b", b)
    settings = _settings(epsabs, epsrel, limit)
    settings.vectorized = _arguments.optional_flag("vectorized", vectorized)
    if points is not None:
        # SciPy ignores those outside the range. The engine refuses a NaN.
        listed = _options.points("points", points)
        settings.breakpoints = [x for x in listed if not (x <= min(a, b) or x >= max(a, b))]

    f = _with_arguments(_arguments.function("func", func), args)
    if weight is None:
        w = _weights.UNIT
    elif weight in ("cos", "sin"):
        make = _weights.cos_weight if weight == "cos" else _weights.sin_weight
        w = make(_finite("wvar", wvar))
    elif weight == "cauchy":
        w, f = _weights.UNIT, _over_pole(f, _finite("wvar", wvar), a, b, settings)
    else:
        raise ValueError(
            f"oscil: quad takes weight 'cos', 'sin' or 'cauchy', but not {weight!r}; an algebraic "
            "or logarithmic singularity at an end can stay in func"
        )

    with np.errstate(all="ignore"):
        raw = _core.integrate(f, None, w._engine, a, b, settings)
    value = _number(raw[0], raw[1], complex_func=complex_func)
    return value, _results.single(raw, _ADVICE).error


def _finite(name: str, value: object) -> float:
    number = _arguments.real(name, value)
    if not math.isfinite(number):
        raise ValueError(f"oscil: {name} must be finite, but is {number}")
    return number


def _settings(epsabs: float, epsrel: float, limit: int) -> _core.Options:
    # To SciPy a negative tolerance is one that does not apply.
    absolute, relative = max(_finite("epsabs", epsabs), 0.0), max(_finite("epsrel", epsrel), 0.0)
    if absolute == relative == 0:
        raise ValueError("oscil: epsabs or epsrel must be positive")
    intervals = _arguments.count("limit", limit)
    if intervals == 0:
        raise ValueError("oscil: limit must be positive, but is 0")
    settings = _core.Options()
    # What was written for SciPy has never been given an array.
    settings.is_wary = True
    settings.abs_tol, settings.rel_tol = absolute, relative
    settings.max_evaluations = _arguments.count("limit", intervals * _SAMPLES_PER_INTERVAL)
    return settings


def _with_arguments(func: Callable[..., Any], args: Any) -> Function:
    extra = args if isinstance(args, tuple) else (args,)
    return (lambda x: func(x, *extra)) if extra else func


def _over_pole(f: Function, pole: float, a: float, b: float, settings: _core.Options) -> Function:
    if pole in (a, b):
        raise ValueError(f"oscil: wvar = {pole} is a limit, where there is no principal value")
    if min(a, b) < pole < max(a, b):
        settings.poles = [pole]
    return lambda x: f(x) / (x - pole)


def _number(value: Any, error: float, *, complex_func: bool) -> float | complex:
    if isinstance(value, np.ndarray):
        if value.size != 1:
            raise TypeError(
                f"oscil: func must return a number, but gives an array of shape {value.shape}; "
                "oscil.integrate takes arrays"
            )
        value = value.item()
    if isinstance(value, complex) and not complex_func:
        # A root such as (2 - x * x) ** 0.5 turns complex where its end is rounded outward.
        if not abs(value.imag) <= error:
            raise TypeError("oscil: func is complex, so pass complex_func=True")
        value = value.real
    return complex(value) if complex_func else float(value)
