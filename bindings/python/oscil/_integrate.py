"""One integral, to a tolerance."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

import numpy as np

from . import _arguments, _core, _options, _phase, _results, _status, _weights
from ._arguments import Function
from ._phase import phased_amplitude
from ._results import result
from ._weights import weight

if TYPE_CHECKING:
    from typing_extensions import Unpack


@overload
def integrate(
    f: Function | phased_amplitude,
    w: weight,
    a: float,
    b: float,
    **options: Unpack[_options.Options],
) -> result: ...
@overload
def integrate(f: Function, a: float, b: float, **options: Unpack[_options.Options]) -> result: ...
def integrate(f: Function | phased_amplitude, *args: Any, **options: Any) -> result:
    """The integral of f(x) w(x) from a to b, or of f alone.

        integrate(f, w, a, b, **options)
        integrate(f, a, b, **options)

    Either limit may be infinite, and a may exceed b. f returns a real or complex number or an
    array. It may have kinks, jumps and peaks, and be singular at the ends and the break points.
    If f is smooth, the cost does not grow with the frequency.

    Options:
        rel_tol=2.9e-11, abs_tol=0: The aim is error <= max(abs_tol, rel_tol |value|).
        max_evaluations=100_000: The most samples of f.
        breakpoints=(): Points where f jumps, bends, peaks or is singular.
        poles=(): Simple poles of f. The result is then Cauchy's principal value.
        min_evaluations=0: So many samples go to the search for narrow features.
        find_lines=True: If False, f has no narrow features, and is sampled less.
        noise=0: The relative noise of f, as of a float32, a solver or an inner integral.
        reach=inf: On an infinite range, f is never called at a larger |x|.
        abel=False: Take the limit under a factor exp(-eta |x|) as eta tends to 0.
        vectorized=None: Whether f takes an array of points. By default oscil finds out.

    A result that has not converged comes with an `AccuracyWarning`.
    """
    if len(args) >= 3 or "w" in options or (args and isinstance(args[0], weight)):
        w, a, b = _arguments.bind("integrate", ("w", "a", "b"), args, options)
    elif isinstance(f, phased_amplitude):
        raise TypeError("oscil: integrate needs a weight w to take at the phase")
    else:
        w, a, b = _weights.UNIT, *_arguments.bind("integrate", ("a", "b"), args, options)
    settings = _options.parse("integrate", _options.INTEGRAL, options)
    w, a, b = _weights.as_weight("w", w), _arguments.real("a", a), _arguments.real("b", b)
    engine = _phase.whole_weight(f, w) if isinstance(f, phased_amplitude) else w._engine
    amplitude, phi = _phase.split(f)
    with np.errstate(all="ignore"):
        raw = _core.integrate(amplitude, phi, engine, a, b, settings)
    return _results.single(raw, _status.INTEGRAL)
