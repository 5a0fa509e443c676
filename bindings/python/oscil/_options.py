"""The keywords of each kind of call. Their defaults are those of the C++ structs."""

from __future__ import annotations

import enum
import functools
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias, TypedDict, TypeVar

from numpy.typing import ArrayLike

from . import _arguments, _core


class table_end(enum.Enum):
    """What to do where a table stops. Its name, such as "to_zero", serves for a member."""

    cut = 0
    taper = 1
    extrapolate = 2
    to_zero = 3


class table_axes(enum.Enum):
    """Where a table is interpolated. Its name, such as "log_log", serves for a member."""

    linear = 0
    log_x = 1
    log_log = 2


class stencil(enum.Enum):
    """Where the knots of `leibniz` lie. Its name, such as "forward", serves for a member."""

    central = 0
    forward = 1
    backward = 2


class RuleOptions(TypedDict, total=False):
    rel_tol: float
    abs_tol: float
    vectorized: bool | None


class DerivativeOptions(RuleOptions, total=False):
    max_evaluations: int


class Options(DerivativeOptions, total=False):
    breakpoints: ArrayLike | None
    poles: ArrayLike | None
    min_evaluations: int
    find_lines: bool
    noise: float
    reach: float
    abel: bool


class TableOptions(TypedDict, total=False):
    degree: int
    rel_tol: float
    abs_tol: float
    lower: table_end | str
    upper: table_end | str
    taper_width: float
    axes: table_axes | str
    sigmas: ArrayLike | None


def choice(choices: type[enum.Enum], name: str, value: Any) -> int:
    """The number of a member, which may be given by its name."""
    member = choices.__members__.get(value) if isinstance(value, str) else value
    if not isinstance(member, choices):
        error = ValueError if isinstance(value, str) else TypeError
        names = ", ".join(map(repr, choices.__members__))
        raise error(f"oscil: {name} must be one of {names}, but is {value!r}")
    return int(member.value)


def points(name: str, value: Any) -> list[float]:
    if value is None:
        return []
    listed = sorted(value) if isinstance(value, (set, frozenset)) else value
    return list(map(float, _arguments.reals(name, listed).flat))


_Converters: TypeAlias = Mapping[str, Callable[[str, Any], object]]

SAMPLING: _Converters = {"vectorized": _arguments.optional_flag}
RULE: _Converters = {"rel_tol": _arguments.real, "abs_tol": _arguments.real, **SAMPLING}
DERIVATIVE: _Converters = {**RULE, "max_evaluations": _arguments.count}
INTEGRAL: _Converters = {
    **DERIVATIVE,
    "breakpoints": points,
    "poles": points,
    "min_evaluations": _arguments.count,
    "find_lines": _arguments.flag,
    "noise": _arguments.real,
    "reach": _arguments.real,
    "abel": _arguments.flag,
}
_TABLE: _Converters = {
    "degree": _arguments.integer,
    "rel_tol": _arguments.real,
    "abs_tol": _arguments.real,
    "lower": functools.partial(choice, table_end),
    "upper": functools.partial(choice, table_end),
    "taper_width": _arguments.real,
    "axes": functools.partial(choice, table_axes),
}

_Struct = TypeVar("_Struct")


def _filled(
    struct: _Struct, caller: str, known: _Converters, given: Mapping[str, Any], *others: str
) -> _Struct:
    """The caller reads the other options itself."""
    for name, value in given.items():
        if name in known:
            setattr(struct, name, known[name](name, value))
        elif name not in others:
            raise TypeError(
                f"oscil: {caller} got an unexpected keyword argument {name!r}; "
                f"its options are {', '.join([*known, *others]) or 'none'}"
            )
    return struct


def parse(caller: str, known: _Converters, given: Mapping[str, Any]) -> _core.Options:
    return _filled(_core.Options(), caller, known, given)


def parse_table(given: Mapping[str, Any]) -> _core.TableOptions:
    return _filled(_core.TableOptions(), "make_transform of a table", _TABLE, given, "sigmas")
