"""Many frequencies from one sampling of a function, or from a table."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _core, _options, _phase, _results, _status, _weights
from ._arguments import Function
from ._phase import phased_amplitude
from ._results import result, sweep_result
from ._weights import weight

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A sweep takes only the kind of its weight.
_COS, _SIN, _CIS = _weights.cos_weight(1), _weights.sin_weight(1), _weights.cis_weight(1)
_COSH, _SINH = _weights.cosh_weight(1), _weights.sinh_weight(1)


class amplitude_transform:
    """An amplitude, ready to be integrated against any weight. `make_transform` makes one.

    It is immutable and does not refer to f or to the table, so threads may share it. A sweep, such
    as `cos`, takes real frequencies in an array of any shape, and releases the GIL. Its results do
    not depend on `threads`. Under a phase only the cos, sin, cis and trig_pair weights serve.
    """

    __slots__ = ("__weakref__", "_advice", "_engine", "_has_phase")

    def __init__(
        self, engine: _core.Transform, advice: _status.Advice, /, *, has_phase: bool = False
    ) -> None:
        self._engine = engine
        self._advice = advice
        self._has_phase = has_phase

    def __call__(self, w: weight) -> result:
        """The integral of f w, for any weight."""
        return _results.single(self._engine.evaluate(self._served(w)), self._advice)

    def cos(self, omegas: ArrayLike, *, threads: int = 1) -> sweep_result:
        """The integral of f(x) cos(omega x) at each omega."""
        return self._sweep(_COS, omegas, threads)

    def sin(self, omegas: ArrayLike, *, threads: int = 1) -> sweep_result:
        """The integral of f(x) sin(omega x) at each omega."""
        return self._sweep(_SIN, omegas, threads)

    def cis(self, omegas: ArrayLike, *, threads: int = 1) -> sweep_result:
        """The integral of f(x) exp(i omega x) at each omega."""
        return self._sweep(_CIS, omegas, threads)

    def cosh(self, omegas: ArrayLike, *, threads: int = 1) -> sweep_result:
        """The integral of f(x) cosh(omega x) at each omega."""
        return self._sweep(_COSH, omegas, threads)

    def sinh(self, omegas: ArrayLike, *, threads: int = 1) -> sweep_result:
        """The integral of f(x) sinh(omega x) at each omega."""
        return self._sweep(_SINH, omegas, threads)

    def bessel(self, order: float, omegas: ArrayLike, *, threads: int = 1) -> sweep_result:
        """The integral of f(x) J_order(omega x) at each omega. No factor of x is implied."""
        return self._sweep(_weights.bessel_weight(order, 1), omegas, threads)

    def spherical_bessel(self, l: int, omegas: ArrayLike, *, threads: int = 1) -> sweep_result:
        """The integral of f(x) j_l(omega x) at each omega. No factor of x is implied."""
        return self._sweep(_weights.spherical_bessel_weight(l, 1), omegas, threads)

    def hilbert(self, ys: ArrayLike, *, threads: int = 1) -> sweep_result:
        """The principal value of the integral of f(x) / (y - x), over pi, at each y."""
        if self._has_phase:
            raise TypeError("oscil: an amplitude with a phase has no Hilbert transform")
        points = _arguments.reals("ys", ys)
        raw = self._engine.hilbert(points, _arguments.integer("threads", threads))
        advice = {**self._advice, _status.status.divergent: _status.NO_HILBERT_VALUE}
        return _results.sweep(raw, points.shape, advice)

    def status(self) -> _status.status:
        """How sampling ended. Only a result can say whether its integral exists."""
        return _results.status_of(self._engine.status())

    def evaluations(self) -> int:
        """The number of samples of f."""
        return self._engine.evaluations()

    def end_levels(self) -> tuple[float, float]:
        """The largest |f| near the lower and the upper end of a table, over the largest anywhere.

        If a level is not small and that end is cut, no error counts what is missing there.
        """
        return self._engine.end_levels()

    def __deepcopy__(self, memo: object) -> amplitude_transform:
        return self

    def __repr__(self) -> str:
        return f"<amplitude_transform of {self.evaluations()} samples>"

    def _served(self, w: weight) -> _core.Weight:
        engine = _weights.as_weight("w", w)._engine
        if self._has_phase:
            _weights.require_under_phase(w)
        return engine

    def _sweep(self, w: weight, omegas: ArrayLike, threads: int) -> sweep_result:
        points = _arguments.reals("omegas", omegas)
        raw = self._engine.sweep(self._served(w), points, _arguments.integer("threads", threads))
        return _results.sweep(raw, points.shape, self._advice)


@overload
def make_transform(
    f: Function | phased_amplitude, a: float, b: float, **options: Unpack[_options.Options]
) -> amplitude_transform: ...
@overload
def make_transform(
    xs: ArrayLike, ys: ArrayLike, **options: Unpack[_options.TableOptions]
) -> amplitude_transform: ...
def make_transform(*args: Any, **options: Any) -> amplitude_transform:
    """Samples f finely enough for every frequency, or interpolates a table.

        make_transform(f, a, b, **options)
        make_transform(xs, ys, **options)

    The first takes the amplitudes, ranges and options of `integrate`. Most spectra have zeros or
    decay below rounding, and so want an abs_tol.

    In the second, xs rise or fall, and ys holds a real or complex number or an array for each.

    Options of a table:
        degree=3: From 1 for straight lines and 3 for a cubic spline up to 7.
        rel_tol=2.9e-11, abs_tol=0: These decide the statuses. Few tables meet the default.
        lower="cut", upper="cut": A `table_end`: "cut", "taper", "extrapolate" or "to_zero".
        taper_width=0.25: The share of the range over which a taper falls.
        axes="linear": A `table_axes`: "linear", "log_x" or "log_log".
        sigmas=None: The standard deviation of each sample, or one for all.
    """
    first = args[0] if args else options.get("f")
    if len(args) > 2 or callable(first) or isinstance(first, phased_amplitude):
        f, a, b = _arguments.bind("make_transform", ("f", "a", "b"), args, options)
        return _of_function(f, _arguments.real("a", a), _arguments.real("b", b), options)
    xs, ys = _arguments.bind("make_transform", ("xs", "ys"), args, options)
    return _of_table(_arguments.vector("xs", xs), ys, options)


def _of_function(f: Any, a: float, b: float, options: dict[str, Any]) -> amplitude_transform:
    if isinstance(f, phased_amplitude) and f.factor is not None:
        raise TypeError("oscil: only integrate takes a phase with a factor")
    amplitude, phi = _phase.split(f)
    settings = _options.parse("make_transform of a function", _options.INTEGRAL, options)
    with np.errstate(all="ignore"):
        engine = _core.sample(amplitude, phi, a, b, settings)
    return amplitude_transform(engine, _status.TRANSFORM, has_phase=phi is not None)


def _of_table(xs: _arguments.Reals, ys: Any, options: dict[str, Any]) -> amplitude_transform:
    settings = _options.parse_table(options)
    sigmas = np.empty(0)
    if options.get("sigmas") is not None:
        sigmas = _arguments.reals("sigmas", options["sigmas"])
        if sigmas.ndim == 0:
            sigmas = np.full(xs.size, sigmas)
        if sigmas.shape != xs.shape:
            raise ValueError(f"oscil: sigmas has the shape {sigmas.shape}, but xs has {xs.shape}")
    engine = _core.tabulate(xs, _arguments.rows("ys", ys, xs.size), sigmas, settings)
    return amplitude_transform(engine, _status.TABLE)


def instruction_set() -> str:
    """The instruction set that sweeps run on here, such as "avx512f", "avx2" or "scalar"."""
    return _core.instruction_set()
