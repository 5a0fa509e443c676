"""What a call reports: values, their errors, and statuses that say whether to trust them."""

from __future__ import annotations

import dataclasses
import functools
import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from . import _status

if TYPE_CHECKING:
    from . import _core

_STATUSES = tuple(_status.status)
_STATUS_OBJECTS = np.array(_STATUSES, dtype=object)


@dataclasses.dataclass(slots=True, eq=False, repr=False)
class result:
    """One integral or derivative.

    Attributes:
        value: A float, a complex or an array, as f is. NaN if there is none.
        error: An estimate from above of |value - truth|; for an array, of the largest.
        status: How the call ended.
        evaluations: The number of samples of f.
        where: The x at which f is not finite or the integral diverges; otherwise NaN.
    """

    value: Any
    error: float
    status: _status.status
    evaluations: int
    where: float

    @property
    def converged(self) -> bool:
        """Whether error <= max(abs_tol, rel_tol |value|)."""
        return self.status is _status.status.converged

    def __repr__(self) -> str:
        place = "" if math.isnan(self.where) else f", where={self.where!r}"
        return (
            f"result(value={self.value!r}, error={self.error:.2g}, status={self.status.name!r}, "
            f"evaluations={self.evaluations}{place})"
        )

    def __str__(self) -> str:
        return (
            f"{self.value} +- {self.error:.2g} "
            f"({self.status}{_place(self.where)}, {self.evaluations} evaluations)"
        )


class sweep_result:
    """Many integrals. Each field of a `result` is here an array of the frequencies' shape.

    If f is array-valued, its axes follow those of the frequencies in `value`.
    """

    def __init__(self, raw: _core._Sweep, shape: tuple[int, ...]) -> None:
        values, errors, codes, _, self._evaluations, self._where = raw
        # Indexing by () gives a scalar for a scalar frequency, as a ufunc does.
        self.value: NDArray[Any] = values.reshape(shape + values.shape[1:])[()]
        self.error: NDArray[np.float64] = errors.reshape(shape)[()]
        self._codes = codes.reshape(shape)

    # Most callers read few of these, and making all would take as long as a short sweep.

    @functools.cached_property
    def status(self) -> NDArray[Any]:
        """Members of `oscil.status`. Compare it with one, or with a name; max() is the worst."""
        found: NDArray[Any] = _STATUS_OBJECTS[self._codes]
        return found

    @functools.cached_property
    def converged(self) -> NDArray[np.bool_]:
        """Whether each error <= max(abs_tol, rel_tol |value|)."""
        met: NDArray[np.bool_] = self._codes == _status.status.converged.value
        return met

    @functools.cached_property
    def evaluations(self) -> NDArray[np.int64]:
        """The number of samples of f, which all frequencies share."""
        return np.full(self._codes.shape, self._evaluations, np.int64)[()]

    @functools.cached_property
    def where(self) -> NDArray[np.float64]:
        """As in a `result`, but always NaN for `hilbert` and for a plan."""
        if self._where is None:
            return np.full(self._codes.shape, np.nan)[()]
        return self._where.reshape(self._codes.shape)[()]

    def _summary(self) -> str:
        tally = np.bincount(self._codes.ravel(), minlength=len(_STATUSES))
        return ", ".join(f"{n} {s}" for s, n in zip(_STATUSES, tally, strict=True) if n > 0)

    def __repr__(self) -> str:
        # A few entries from each end of an axis are enough to see what it is.
        values = np.array2string(np.asarray(self.value), threshold=10, separator=", ")
        return (
            f"<sweep_result {values}, error up to {np.max(self.error, initial=0):.2g} "
            f"({self._summary() or 'empty'}; {self._evaluations} evaluations)>"
        )


def _place(where: float) -> str:
    return "" if math.isnan(where) else f" at x = {where:.15g}"


def status_of(code: int) -> _status.status:
    return _STATUSES[code]


def single(raw: _core._Result, advice: _status.Advice) -> result:
    """Warns unless it has converged."""
    value, error, code, evaluations, where = raw
    r = result(value, error, _STATUSES[code], evaluations, where)
    if code:
        _status.warn(
            f"the result has not converged: its status is {r.status.name}{_place(where)}, and "
            f"its error {error:.2g}. {advice[r.status]}"
        )
    return r


def sweep(raw: _core._Sweep, shape: tuple[int, ...], advice: _status.Advice) -> sweep_result:
    """Warns once, of the worst status, unless all have converged."""
    r = sweep_result(raw, shape)
    _, errors, codes, worst_code, _, where = raw
    if worst_code:
        worst = _STATUSES[worst_code]
        place = "" if where is None else _place(where[codes.argmax()])
        _status.warn(
            f"{np.count_nonzero(codes)} of {codes.size} results have not converged: the worst "
            f"status is {worst.name}{place}, and the largest error {errors.max():.2g}. "
            f"{advice[worst]}"
        )
    return r
