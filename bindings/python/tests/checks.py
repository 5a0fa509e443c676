"""What the tests share."""

import math

import numpy as np
import pytest

import oscil

INF = math.inf


def assert_right(r, exact, rel_tol=3e-11, abs_tol=0.0):
    """The result has converged, and its error covers the truth and meets the tolerance.

    The closed forms are evaluated in floats, for which a few roundings are allowed.
    """
    exact = np.asarray(exact)
    assert np.all(r.converged)
    assert np.shape(r.value) == exact.shape
    assert np.iscomplexobj(r.value) == np.iscomplexobj(exact)
    components = tuple(range(np.ndim(r.error), exact.ndim))
    size = np.abs(exact).max(axis=components)
    distance = np.abs(r.value - exact).max(axis=components)
    assert np.all(distance <= r.error + 4 * np.finfo(float).eps * size)
    assert np.all(r.error <= np.maximum(abs_tol, rel_tol * size))


def warned(call, match):
    """The result of a call that gives one AccuracyWarning, at the caller's line, and no other."""
    with pytest.warns(oscil.AccuracyWarning, match=match) as caught:
        r = call()
    assert len(caught) == 1
    assert caught[0].filename == call.__code__.co_filename
    return r


def decay(x):
    return np.exp(-x)


class Recorder:
    """f, with a list of its arguments."""

    def __init__(self, f):
        self.f = f
        self.arguments = []

    def __call__(self, x):
        """Keeps the very object, as a user's f may."""
        self.arguments.append(x)
        return self.f(x)

    def points(self):
        """All that f was asked for."""
        return np.concatenate([np.ravel(x) for x in self.arguments])
