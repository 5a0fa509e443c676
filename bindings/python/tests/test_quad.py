"""quad, against closed forms and beside SciPy's."""

import inspect
import math

import numpy as np
import pytest
import scipy.integrate
from checks import INF, decay, warned

import oscil

CASES = [
    ((math.exp, 0, 1), {}, math.e - 1),
    ((math.exp, 1, 0), {}, 1 - math.e),
    ((math.log, 0, 1), {}, -1),
    ((lambda x: math.exp(-x * x), -INF, INF), {}, math.sqrt(math.pi)),
    ((math.sin, -1, 1), {}, 0),
    ((lambda x, p, c: c * x**p, 0, 1, (2, 6)), {}, 2),
    ((lambda x, p: x**p, 0, 1), {"args": 3}, 0.25),
    ((lambda x, p: np.sum(x**p), 0, 1), {"args": np.array([1, 3])}, 0.75),
    ((np.sqrt, 0, 1, (), 0, 0, 1e-12, 200), {}, 2 / 3),
    ((lambda x: float(x < 0.3), 0, 1), {"points": [0.3, -5, 1]}, 0.3),
    ((decay, 0, INF), {"weight": "cos", "wvar": 3}, 0.1),
    ((decay, 0, INF), {"weight": "sin", "wvar": -3}, -0.3),
    (
        (lambda x: x, 0, 1),
        {"weight": "sin", "wvar": 100},
        math.sin(100) / 1e4 - math.cos(100) / 100,
    ),
    ((lambda x: x, 0, 3), {"weight": "cauchy", "wvar": 1}, 3 + math.log(2)),
    ((lambda x: 1, 3, 0), {"weight": "cauchy", "wvar": 1}, -math.log(2)),
    ((lambda x: 1, 0, 1), {"weight": "cauchy", "wvar": 2}, -math.log(2)),
    ((lambda x: np.exp(1j * x), 0, math.pi), {"complex_func": True}, 2j),
    ((lambda x: x, 0, 2), {"complex_func": True}, 2),
    ((lambda x: (2 - x * x) ** 0.5, 0, 2**0.5), {}, math.pi / 2),
    # For floats True + True is 2, and for arrays True.
    ((lambda x: 1.0 * ((x < 2) + (x > 1)), 0, 5), {}, 6),
    ((lambda x: x * x * math.log(1 - math.exp(-x)), 0, INF), {}, -(math.pi**4) / 45),
    ((lambda x: math.log(abs(x)), -1, 2), {"epsabs": 1e-10}, 2 * math.log(2) - 3),
]


@pytest.mark.parametrize(("args", "keywords", "exact"), CASES)
def test_quad_means_what_scipy_means(args, keywords, exact):
    value, error = oscil.quad(*args, **keywords)
    assert abs(value - exact) <= error + 4e-16 * abs(exact)
    assert error <= 1.49e-8 * max(1, abs(exact))
    peer = scipy.integrate.quad(*args, **keywords)[0]
    assert type(value) is type(peer)
    assert value == pytest.approx(peer, abs=1e-7)


def test_the_parameters_are_scipys():
    theirs = inspect.signature(scipy.integrate.quad).parameters
    ours = inspect.signature(oscil.quad).parameters
    assert list(ours)[: len(theirs)] == list(theirs)
    for name in theirs.keys() - {"maxp1", "limlst"}:
        assert ours[name].default == theirs[name].default


def test_limit_is_a_budget():
    f = lambda x: np.cos(2000 * x * x)
    _, error = warned(lambda: oscil.quad(f, 0, 1, limit=1), "Raise limit")
    assert error > 1e-8
    assert oscil.quad(f, 0, 1)[1] <= 1.49e-8


@pytest.mark.parametrize(
    ("keywords", "error", "match"),
    [
        ({"full_output": 1}, TypeError, "full_output"),
        ({"wopts": (1, 2)}, TypeError, "wopts"),
        ({"maxp1": 50}, TypeError, "maxp1"),
        ({"limlst": 100}, TypeError, "limlst"),
        ({"weight": "alg", "wvar": (0, 1)}, ValueError, "'alg'"),
        ({"weight": "cos"}, TypeError, "wvar must be a real number"),
        ({"weight": "sin", "wvar": INF}, ValueError, "wvar must be finite"),
        ({"weight": "cauchy", "wvar": 1}, ValueError, "wvar = 1.0 is a limit"),
        ({"epsabs": 0, "epsrel": 0}, ValueError, "epsabs or epsrel"),
        ({"epsrel": math.nan}, ValueError, "epsrel"),
        ({"limit": 0}, ValueError, "limit"),
        ({"points": [math.nan]}, ValueError, "points"),
    ],
)
def test_refusals(keywords, error, match):
    with pytest.raises(error, match=match):
        oscil.quad(decay, 0, 1, **keywords)


def test_values_that_quad_cannot_return():
    with pytest.raises(TypeError, match="complex_func=True"):
        oscil.quad(lambda x: 1j * x, 0, 1)
    with pytest.raises(TypeError, match="func must return a number"):
        oscil.quad(lambda x: [x, x], 0, 1)
