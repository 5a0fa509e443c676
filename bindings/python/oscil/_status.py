"""How a call ended, and the warning that says what to do about it."""

from __future__ import annotations

import enum
import functools
import inspect
import warnings
from collections.abc import Mapping


@functools.total_ordering
class status(enum.Enum):
    """How a call ended, from best to worst. A member equals its name as a string."""

    converged = 0
    limited_by_rounding = 1
    limited_by_resolution = 2
    out_of_evaluations = 3
    divergent = 4
    overflow = 5
    non_finite_amplitude = 6

    def __eq__(self, other: object) -> bool:
        if isinstance(other, str):
            return other in (self.name, str(self))
        return self is other if isinstance(other, status) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.name)

    def __lt__(self, other: status) -> bool:
        return self.value < other.value if isinstance(other, status) else NotImplemented

    def __repr__(self) -> str:
        return f"status.{self.name}"

    def __str__(self) -> str:
        return self.name.replace("non_", "non-").replace("_", " ")


class AccuracyWarning(UserWarning):
    """A result has not converged. The message gives its status and says what to do."""


Advice = Mapping[status, str]

INTEGRAL: Advice = {
    status.limited_by_rounding: (
        "Rounding or noise in f keeps the error above the tolerance. Give an abs_tol if the value "
        "may be zero or tiny, the noise of f if it has any, or a larger rel_tol."
    ),
    status.limited_by_resolution: (
        "The samples do not suffice for this weight. Give an abs_tol, a larger rel_tol or a "
        "greater reach, or move any oscillation of f into the weight."
    ),
    status.out_of_evaluations: (
        "Raise max_evaluations, give breakpoints where f is rough, or give its noise. If f "
        "interpolates a table, pass the table to make_transform."
    ),
    status.divergent: (
        "The integral does not exist. Name simple poles in poles for a principal value, or pass "
        "abel=True for the limit under a damping."
    ),
    status.overflow: (
        "The result or the phase is beyond a float. Scale f, or shift a hyperbolic weight by delta."
    ),
    status.non_finite_amplitude: (
        "f is NaN or infinite there. Mend f or the range, or give a reach beyond which f is not "
        "called."
    ),
}
TRANSFORM: Advice = {
    **INTEGRAL,
    status.limited_by_resolution: (
        "The samples do not suffice for this weight. Give make_transform an abs_tol, as most "
        "spectra need, or call integrate for the frequencies that fall short."
    ),
}
_TABLE_TOLERANCE = (
    "The table does not carry that many digits. Give make_transform the rel_tol or abs_tol that "
    "you need, or try other axes or a higher degree."
)
TABLE: Advice = {
    **INTEGRAL,
    status.limited_by_rounding: _TABLE_TOLERANCE,
    status.limited_by_resolution: _TABLE_TOLERANCE,
    status.divergent: "The integral does not exist. Choose another treatment as lower or upper.",
}
NO_HILBERT_VALUE = (
    "There is no principal value at a jump or a pole, or at an end where f is not zero, and none "
    "at all unless f decays. Leave those points out, or subtract the limit of f."
)
NODES: Advice = {
    **INTEGRAL,
    status.limited_by_resolution: (
        "The plan's nodes do not serve these values. Call the plan with f, so that it can take "
        "more samples, or make a plan with a closer pilot."
    ),
}
DERIVATIVE: Advice = {
    **INTEGRAL,
    status.limited_by_rounding: (
        "Rounding or noise in f keeps the error above the tolerance. Set rel_tol to what you need, "
        "and give an abs_tol if the derivative may be zero."
    ),
    status.limited_by_resolution: "f is smooth at no scale, as at a kink or a jump. Move x off it.",
    status.out_of_evaluations: "Raise max_evaluations.",
    status.non_finite_amplitude: "f is NaN or infinite there. Mend f, or move x into its domain.",
}
RULE: Advice = {
    **INTEGRAL,
    status.limited_by_resolution: (
        "Five samples do not meet the tolerance. Give a larger rel_tol or an abs_tol, or call "
        "integrate."
    ),
    status.non_finite_amplitude: "f is NaN or infinite there. Mend f, or call integrate.",
}


def warn(message: str) -> None:
    """Attributes the warning to the user's line, however deep in the package this is called."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(f"oscil: {message}", AccuracyWarning, stacklevel=level)
