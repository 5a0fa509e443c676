"""The hypergeometric function 0F1."""

from __future__ import annotations

from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _core


@overload
def hyp0f1(b: float, z: float) -> float: ...
@overload
def hyp0f1(b: ArrayLike, z: ArrayLike) -> Any: ...
def hyp0f1(b: ArrayLike, z: ArrayLike) -> Any:
    """0F1(b; z) of real numbers, or of arrays that broadcast together.

    It is accurate to a small multiple of epsilon times its condition number. NaN gives NaN, and
    overflow an infinity. An infinite argument or a pole in b raises ValueError.
    """
    if isinstance(b, float) and isinstance(z, float):
        return _core.hyp0f1(b, z)
    bs, zs = np.broadcast_arrays(_arguments.reals("b", b), _arguments.reals("z", z))
    values = _core.hyp0f1_of_arrays(bs.ravel(), zs.ravel()).reshape(zs.shape)
    return values if values.ndim > 0 else float(values)
