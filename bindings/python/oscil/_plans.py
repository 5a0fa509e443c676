"""Many amplitudes from one choice of nodes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _core, _options, _results, _status, _weights
from ._arguments import Function
from ._phase import phased_amplitude
from ._results import result, sweep_result
from ._weights import weight

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack


class _Plan:
    __slots__ = ("__weakref__", "_engine", "_shape", "_vectorized")

    def __init__(
        self, engine: _core.Plan, vectorized: bool | None, shape: tuple[int, ...], /
    ) -> None:
        self._engine = engine
        self._vectorized = vectorized
        self._shape = shape

    def nodes(self) -> _arguments.Reals:
        """The points at which f is sampled, in rising order. Empty if no fixed nodes serve."""
        return self._engine.nodes()

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {self._engine.node_count()} nodes>"

    def _call(self, f: Function, vectorized: bool | None, threads: int) -> Any:
        vectorized = _arguments.optional_flag("vectorized", vectorized)
        with np.errstate(all="ignore"):
            return self._engine.call(
                _arguments.function("f", f),
                self._vectorized if vectorized is None else vectorized,
                threads,
            )

    def _apply(self, values: ArrayLike, threads: int) -> Any:
        samples = _arguments.rows("values", values, self._engine.node_count())
        if self._engine.is_complex():
            samples = samples.astype(np.complex128, copy=False)
        return self._engine.apply(samples, threads)


class integral_plan(_Plan):
    """Fixed nodes for the integrals of many amplitudes against one weight.

    It is immutable and does not refer to the pilot. f must be real if the pilot was, and a number
    or an array as the pilot was.
    """

    __slots__ = ()

    def __call__(self, f: Function, *, vectorized: bool | None = None) -> result:
        """The integral of f. If the nodes do not serve, it goes on as `integrate` would.

        `vectorized` defaults to what `make_plan` was given.
        """
        return _results.single(self._call(f, vectorized, 1), _status.INTEGRAL)

    def apply(self, values: ArrayLike) -> result:
        """The same from f at `nodes()`. If those do not serve, it is limited_by_resolution."""
        return _results.single(self._apply(values, 1), _status.NODES)


class sweep_plan(_Plan):
    """The same as an `integral_plan`, for many weights."""

    __slots__ = ()

    def __call__(
        self, f: Function, *, threads: int = 1, vectorized: bool | None = None
    ) -> sweep_result:
        """The integrals of f. If the nodes do not serve, it goes on as `make_transform` would."""
        raw = self._call(f, vectorized, _arguments.integer("threads", threads))
        return _results.sweep(raw, self._shape, _status.TRANSFORM)

    def apply(self, values: ArrayLike, *, threads: int = 1) -> sweep_result:
        """The same from f at `nodes()`. Where those do not serve, it is limited_by_resolution."""
        raw = self._apply(values, _arguments.integer("threads", threads))
        return _results.sweep(raw, self._shape, _status.NODES)


@overload
def make_plan(
    pilot: Function, w: weight, a: float, b: float, **options: Unpack[_options.Options]
) -> integral_plan: ...
@overload
def make_plan(
    pilot: Function,
    weights: Iterable[weight],
    a: float,
    b: float,
    **options: Unpack[_options.Options],
) -> sweep_plan: ...
def make_plan(pilot: Function, *args: Any, **options: Any) -> integral_plan | sweep_plan:
    """Samples the pilot, and fixes the nodes that serve it and the amplitudes near it.

        make_plan(pilot, w, a, b, **options)
        make_plan(pilot, weights, a, b, **options)

    The range, the pilot and the options are as for `integrate`. The weights are of one kind, and
    may differ in omega, delta and order. A plan does not search for lines that the pilot lacks.
    """
    name = "weights" if "weights" in options else "w"
    w, a, b = _arguments.bind("make_plan", (name, "a", "b"), args, options)
    if isinstance(pilot, phased_amplitude):
        raise TypeError("oscil: a plan takes no phase; call integrate or make_transform")
    pilot = _arguments.function("pilot", pilot)
    a, b = _arguments.real("a", a), _arguments.real("b", b)
    settings = _options.parse("make_plan", _options.INTEGRAL, options)
    if not isinstance(w, Iterable):
        with np.errstate(all="ignore"):
            engine = _core.make_plan(
                pilot, _weights.as_weight("w", w)._engine, None, a, b, settings
            )
        return integral_plan(engine, settings.vectorized, ())

    grid = np.array(list(w), dtype=object)
    many = _of_one_type(grid.flat)
    like = many[0] if many else _weights.UNIT
    with np.errstate(all="ignore"):
        engine = _core.make_plan(pilot, like._engine, [v._engine for v in many], a, b, settings)
    return sweep_plan(engine, settings.vectorized, grid.shape)


def _of_one_type(entries: Iterable[object]) -> list[weight]:
    many = [_weights.as_weight(f"weights[{i}]", w) for i, w in enumerate(entries)]
    for i, w in enumerate(many):
        if _weights.type_of(w) != _weights.type_of(many[0]):
            raise TypeError(
                f"oscil: a plan's weights must be of one kind, but weights[0] is {many[0]!r} and "
                f"weights[{i}] is {w!r}"
            )
    return many
