"""Derivatives, and the fixed rules of Adam and Adam."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _core, _options, _results, _status, _weights
from ._arguments import Function
from ._options import stencil
from ._results import result
from ._weights import weight

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _respell(keywords: dict[str, Any], **spellings: str) -> None:
    """Gives keywords their Python names. The manual writes template arguments in capitals."""
    for other, name in spellings.items():
        if other in keywords:
            if name in keywords:
                raise TypeError(f"oscil: {other} and {name} are the same argument")
            keywords[name] = keywords.pop(other)


def _trailing(
    caller: str, args: tuple[Any, ...], keywords: dict[str, Any], **defaults: Any
) -> list[Any]:
    """The optional arguments, by position or by name. They leave `keywords`."""
    names = list(defaults)
    if len(args) > len(names) or any(name in keywords for name in names[: len(args)]):
        raise TypeError(f"oscil: {caller} takes {', '.join(names)} once, and options as keywords")
    return [*args, *(keywords.pop(name, defaults[name]) for name in names[len(args) :])]


@overload
def differentiate(
    f: Function, w: weight, x: float, **options: Unpack[_options.DerivativeOptions]
) -> result: ...
@overload
def differentiate(
    f: Function, w: weight, x: float, n: int, **options: Unpack[_options.DerivativeOptions]
) -> result: ...
def differentiate(f: Function, w: weight, x: float, *args: Any, **options: Any) -> result:
    """The n-th derivative of f(x) w(x) at x, for n from 1 to 8, with its error.

        differentiate(f, w, x, n=1, **options)

    It finds the scale and the noise of f by itself, and may call f far from x. Outside its domain
    f should return NaN, as NumPy's functions do. w is trigonometric or hyperbolic. The options are
    rel_tol, abs_tol, max_evaluations and vectorized, as for `integrate`.
    """
    _respell(options, N="n", order="n")
    (n,) = _trailing("differentiate", args, options, n=1)
    with np.errstate(all="ignore"):
        raw = _core.differentiate(
            _arguments.function("f", f),
            _weights.as_basic("differentiate", w)._engine,
            _arguments.real("x", x),
            _arguments.integer("n", n),
            _options.parse("differentiate", _options.DERIVATIVE, options),
        )
    return _results.single(raw, _status.DERIVATIVE)


@overload
def leibniz(
    f: Function,
    w: weight,
    x: float,
    h: float,
    n: int = 1,
    order: int = 2,
    side: stencil | str = stencil.central,
    *,
    vectorized: bool | None = None,
) -> Any: ...
@overload
def leibniz(
    ys: ArrayLike, w: weight, xs: ArrayLike, n: int = 1, order: int = 2
) -> _arguments.Numbers: ...
def leibniz(*args: Any, **options: Any) -> Any:
    """The n-th derivative of f(x) w(x), with those of f taken from differences.

        leibniz(f, w, x, h, n=1, order=2, side="central", *, vectorized=None)
        leibniz(ys, w, xs, n=1, order=2)

    The first has knots h apart, where the `stencil` named by `side` puts them. The second gives
    the derivative at every point of a rising grid, from ys = f(xs). The grid has to resolve f
    alone. n is from 1 to 4, and the error is O(h^order) for an order of 2, 4, 6 or 8.
    """
    _respell(options, N="n", Order="order", Side="side", stencil="side")
    if not callable(args[0] if args else options.get("f")):
        ys, w, xs = _arguments.bind("leibniz", ("ys", "w", "xs"), args[:3], options)
        n, order = _trailing("leibniz", args[3:], options, n=1, order=2)
        _options.parse("leibniz on a grid", {}, options)
        ys, xs = _arguments.numbers("ys", ys), _arguments.vector("xs", xs)
        return _core.leibniz_on_grid(
            _arguments.rows("ys", ys, xs.size),
            _weights.as_basic("leibniz", w)._engine,
            xs,
            _arguments.integer("n", n),
            _arguments.integer("order", order),
        )
    f, w, x, h = _arguments.bind("leibniz", ("f", "w", "x", "h"), args[:4], options)
    n, order, side = _trailing("leibniz", args[4:], options, n=1, order=2, side=stencil.central)
    with np.errstate(all="ignore"):
        return _core.leibniz(
            f,
            _weights.as_basic("leibniz", w)._engine,
            _arguments.real("x", x),
            _arguments.real("h", h),
            _arguments.integer("n", n),
            _arguments.integer("order", order),
            _options.choice(stencil, "side", side),
            _options.parse("leibniz", _options.SAMPLING, options),
        )


@overload
def simpson(
    f: Function, w: weight, a: float, b: float, *, vectorized: bool | None = None
) -> Any: ...
@overload
def simpson(
    f: Function, w: weight, a: float, inner: float, b: float, *, vectorized: bool | None = None
) -> Any: ...
def simpson(f: Function, w: weight, *args: Any, **options: Any) -> Any:
    """The integral of f(x) w(x), with f replaced by its parabola through a, inner and b.

        simpson(f, w, a, b, *, vectorized=None)
        simpson(f, w, a, inner, b, *, vectorized=None)

    inner defaults to the middle. The rule is exact for a quadratic f at every frequency.
    """
    if len(args) + ("a" in options) + ("b" in options) > 2:
        a, inner, b = _arguments.bind("simpson", ("a", "inner", "b"), args, options)
    else:
        inner = options.pop("inner", None)
        a, b = _arguments.bind("simpson", ("a", "b"), args, options)
    with np.errstate(all="ignore"):
        return _core.simpson(
            _arguments.function("f", f),
            _weights.as_basic("simpson", w)._engine,
            _arguments.real("a", a),
            None if inner is None else _arguments.real("inner", inner),
            _arguments.real("b", b),
            _options.parse("simpson", _options.SAMPLING, options),
        )


def composite_simpson(
    f: Function, w: weight, a: float, b: float, panels: int, *, vectorized: bool | None = None
) -> Any:
    """The sum of `simpson` over equal panels, from 2 panels + 1 samples of f."""
    with np.errstate(all="ignore"):
        return _core.composite_simpson(
            _arguments.function("f", f),
            _weights.as_basic("composite_simpson", w)._engine,
            _arguments.real("a", a),
            _arguments.real("b", b),
            _arguments.count("panels", panels),
            _options.parse("composite_simpson", _options.SAMPLING, {"vectorized": vectorized}),
        )


def simpson5(
    f: Function, w: weight, a: float, b: float, **options: Unpack[_options.RuleOptions]
) -> result:
    """The five-point rule, which is exact for a quartic f at every frequency.

    Its error bounds its distance from `simpson`. The options rel_tol and abs_tol decide only the
    status, and vectorized is as for `integrate`.
    """
    with np.errstate(all="ignore"):
        raw = _core.simpson5(
            _arguments.function("f", f),
            _weights.as_basic("simpson5", w)._engine,
            _arguments.real("a", a),
            _arguments.real("b", b),
            _options.parse("simpson5", _options.RULE, options),
        )
    return _results.single(raw, _status.RULE)
