"""Integrals and derivatives of f(x) w(x), where the weight w oscillates.

oscil approximates only the amplitude f and treats the weight exactly, so neither the accuracy nor
the cost depends on the frequency. Every result has an error estimate and a status.

    r = oscil.integrate(lambda x: np.exp(-x), oscil.cos_weight(1e6), 0, np.inf)
    spectrum = oscil.make_transform(lambda x: np.exp(-x), 0, np.inf).cos(omegas)

The names are those of the C++ library, whose manual serves here too. Options are keywords.
"""

from . import _core
from ._integrate import integrate
from ._options import stencil, table_axes, table_end
from ._phase import phased_amplitude, with_phase
from ._plans import integral_plan, make_plan, sweep_plan
from ._quad import quad
from ._results import result, sweep_result
from ._rules import composite_simpson, differentiate, leibniz, simpson, simpson5
from ._special import hyp0f1
from ._status import AccuracyWarning, status
from ._transforms import amplitude_transform, instruction_set, make_transform
from ._weights import (
    bessel_weight,
    cis_weight,
    cos_weight,
    cosh_weight,
    hyperbolic_pair,
    sin_weight,
    sinh_weight,
    spherical_bessel_weight,
    trig_pair,
    weight,
)

__version__: str = _core.version

__all__ = [
    "AccuracyWarning",
    "amplitude_transform",
    "bessel_weight",
    "cis_weight",
    "composite_simpson",
    "cos_weight",
    "cosh_weight",
    "differentiate",
    "hyp0f1",
    "hyperbolic_pair",
    "instruction_set",
    "integral_plan",
    "integrate",
    "leibniz",
    "make_plan",
    "make_transform",
    "phased_amplitude",
    "quad",
    "result",
    "simpson",
    "simpson5",
    "sin_weight",
    "sinh_weight",
    "spherical_bessel_weight",
    "status",
    "stencil",
    "sweep_plan",
    "sweep_result",
    "table_axes",
    "table_end",
    "trig_pair",
    "weight",
    "with_phase",
]

# Pickles and tracebacks then name no private module.
for _name in __all__:
    globals()[_name].__module__ = __name__
