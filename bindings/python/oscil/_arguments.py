"""From what a user passes to the numbers and arrays that the engine takes.

Only types are checked here. The engine checks the values, and its messages name the argument too.
"""

from __future__ import annotations

import operator
import reprlib
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _core

Function: TypeAlias = Callable[[Any], Any]
Reals: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = NDArray[Any]

_LARGEST_INT = 2**31 - 1
# More than any call could use, and small enough for the engine to take multiples of it.
_LARGEST_COUNT = 2**53


def wrong_type(name: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"oscil: {name} must be {wanted}, but is {reprlib.repr(value)}")


def function(name: str, value: Any) -> Function:
    if not callable(value):
        raise wrong_type(name, "callable", value)
    f: Function = value
    return f


def real(name: str, value: Any) -> float:
    try:
        if isinstance(value, (float, int)):
            return float(value)
        # float() would parse a string, or drop an imaginary part, a mask or an axis.
        if not (
            isinstance(value, (str, bytes, np.ma.MaskedArray))
            or np.ndim(value) > 0
            or np.asarray(value).dtype.kind not in "biufO"
        ):
            return float(value)
    except OverflowError:
        raise ValueError(f"oscil: {name} is too large for a float") from None
    except (TypeError, ValueError):
        pass
    raise wrong_type(name, "a real number", value)


def _whole(name: str, value: Any) -> int:
    if isinstance(value, (float, np.floating)):
        if not float(value).is_integer():
            raise ValueError(f"oscil: {name} must be a whole number, but is {value}")
        return int(value)
    try:
        return operator.index(value)
    except TypeError:
        raise wrong_type(name, "a whole number", value) from None


def integer(name: str, value: Any) -> int:
    number = _whole(name, value)
    if abs(number) > _LARGEST_INT:
        raise ValueError(f"oscil: {name} = {number} is out of range")
    return number


def count(name: str, value: Any) -> int:
    number = _whole(name, value)
    if number < 0:
        raise ValueError(f"oscil: {name} must not be negative, but is {number}")
    return min(number, _LARGEST_COUNT)


def flag(name: str, value: Any) -> bool:
    if not isinstance(value, (int, np.bool_)):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def optional_flag(name: str, value: Any) -> bool | None:
    return None if value is None else flag(name, value)


def _from_objects(objects: Numbers) -> Numbers | None:
    """For the likes of Fraction and mpmath's numbers. None if any is no number."""
    entries = objects.ravel().tolist()
    if any(isinstance(entry, (str, bytes)) for entry in entries):
        return None
    try:
        parts = np.array([complex(entry) for entry in entries]).reshape(objects.shape)
    except TypeError:
        return None
    return parts if parts.imag.any() else parts.real


def _contiguous(value: Any) -> Numbers | None:
    """An array of float64 or complex128, or None if the value holds anything but numbers."""
    array = np.asarray(value)
    if array.dtype.kind == "O":
        converted = _from_objects(array)
        return None if converted is None else _contiguous(converted)
    if array.dtype.kind not in "biufc":
        return None
    dtype = np.complex128 if array.dtype.kind == "c" else np.float64
    array = np.asarray(array, dtype, order="C")
    return array if array.flags.aligned else array.copy()


def _is_masked(value: Any) -> bool:
    if isinstance(value, (list, tuple)):
        return any(_is_masked(entry) for entry in value if not isinstance(entry, (float, int)))
    return type(value) is not np.ndarray and isinstance(value, np.ma.MaskedArray)


def numbers(name: str, value: Any) -> Numbers:
    """A contiguous array of float64 or complex128, of any shape."""
    if _is_masked(value):
        raise TypeError(
            f"oscil: {name} must not be a masked array; pass {name}.compressed() or {name}.filled()"
        )
    try:
        array = _contiguous(value)
    except (ValueError, OverflowError) as error:
        raise ValueError(f"oscil: {name} makes no array of floats: {error}") from None
    if array is None:
        raise wrong_type(name, "numbers", value)
    return array


def reals(name: str, value: Any) -> Reals:
    array = numbers(name, value)
    if array.dtype.kind == "c":
        raise TypeError(f"oscil: {name} must be real, but is complex")
    return array


def vector(name: str, value: Any) -> Reals:
    array = reals(name, value)
    if array.ndim != 1:
        raise ValueError(f"oscil: {name} must have one axis, but has the shape {array.shape}")
    return array


def rows(name: str, value: Any, length: int) -> Numbers:
    """Values at so many points, along the first axis or else along the last, as rows."""
    array = numbers(name, value)
    if array.ndim == 0:
        raise ValueError(f"oscil: {name} must hold {length} values, but is one number")
    if array.shape[0] != length and array.shape[-1] == length:
        return np.ascontiguousarray(np.moveaxis(array, -1, 0))
    return array


def _returned(name: str, value: Any) -> Numbers:
    """What f or phi has returned, if it is no plain float or array."""
    if type(value) is not np.ndarray and isinstance(value, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(value), np.nan, _returned(name, value.data))
    array = _contiguous(value)
    if array is None:
        raise TypeError(f"oscil: {name} must return numbers, but returned {reprlib.repr(value)}")
    return array


_core.set_converter(_returned)


def bind(
    caller: str, names: Sequence[str], args: Sequence[Any], keywords: dict[str, Any]
) -> list[Any]:
    """The leading arguments of one form of an overloaded function. They leave `keywords`."""
    if len(args) == len(names):
        return list(args)
    missing = names[len(args) :]
    if len(args) > len(names) or not all(name in keywords for name in missing):
        raise TypeError(f"oscil: {caller} takes ({', '.join(names)}), and options as keywords")
    return [*args, *(keywords.pop(name) for name in missing)]
