"""Amplitudes under a nonlinear phase."""

from __future__ import annotations

import dataclasses

from . import _arguments, _core, _weights
from ._arguments import Function
from ._weights import weight


@dataclasses.dataclass(frozen=True, slots=True)
class phased_amplitude:
    """An amplitude, its phase and perhaps a factor, as `with_phase` makes them."""

    amplitude: Function
    phase: Function
    factor: weight | None = None

    def __post_init__(self) -> None:
        _arguments.function("f", self.amplitude)
        _arguments.function("phi", self.phase)
        if self.factor is not None:
            _weights.as_factor("factor", self.factor)


def with_phase(f: Function, phi: Function, factor: weight | None = None) -> phased_amplitude:
    """Stands for f(x) factor(x) w(phi(x)) in `integrate`, and without a factor in `make_transform`.

    phi is real, and may have stationary points, kinks, jumps and singularities. The factor is a
    weight in x itself, or a product of such. w must be a cos, sin, cis or trig_pair weight.
    """
    return phased_amplitude(f, phi, factor)


def whole_weight(g: phased_amplitude, w: weight) -> _core.Weight:
    """The engine takes the first factor of a product at the phase, and the others at x."""
    _weights.require_under_phase(w)
    if g.factor is None:
        return w._engine
    if _weights.kind_of(w) == "trig_pair" and _weights.is_complex(g.factor):
        raise TypeError("oscil: a pair weight takes only a real factor")
    return w._engine.times(g.factor._engine)


def split(f: object) -> tuple[Function, Function | None]:
    """The amplitude, and its phase if it has one."""
    if isinstance(f, phased_amplitude):
        return f.amplitude, f.phase
    return _arguments.function("f", f), None
