"""Weights, statuses and results as Python objects, and the package's surface."""

import cmath
import importlib.metadata
import importlib.resources
import inspect
import math
import pickle

import mpmath
import numpy as np
import pytest
from checks import INF, decay, warned

import oscil

WEIGHTS = [
    oscil.cos_weight(3),
    oscil.hyperbolic_pair(3, 0.5),
    oscil.bessel_weight(0.5, 2),
    oscil.spherical_bessel_weight(3, 2) * oscil.cis_weight(1, 2) * oscil.sin_weight(1),
]


@pytest.mark.parametrize("w", WEIGHTS, ids=repr)
def test_weights_print_compare_and_pickle(w):
    assert eval(repr(w), vars(oscil)) == w
    assert {pickle.loads(pickle.dumps(w)), w} == {w}
    assert WEIGHTS.count(w) == 1


def test_the_arguments_of_a_weight():
    w, j = oscil.sin_weight(3, 0.5), oscil.spherical_bessel_weight(4, 2)
    assert (w.omega(), w.delta()) == (3, 0.5)
    assert (j.order(), j.omega(), j.spherical()) == (4, 2, True)
    assert not oscil.bessel_weight(4, 2).spherical()


def test_the_values_of_a_weight():
    with mpmath.workdps(40):
        exact = float(mpmath.cos(mpmath.mpf(1e15) * 0.1 + 0.5))
    assert oscil.cos_weight(1e15, 0.5)(0.1) == pytest.approx(exact, abs=1e-15)
    xs = np.array([[0, 1], [2, 3]])
    assert oscil.sinh_weight(2)(xs) == pytest.approx(np.sinh(2 * xs), rel=1e-15)
    assert oscil.cis_weight(2)(xs) == pytest.approx(np.exp(2j * xs), rel=1e-15)
    assert oscil.cis_weight(2)(1) == pytest.approx(cmath.exp(2j), rel=1e-15)
    assert oscil.trig_pair(2)(1) == pytest.approx([math.cos(2), math.sin(2)], rel=1e-15)


def test_a_status_equals_its_name():
    s = oscil.status.non_finite_amplitude
    assert s == "non_finite_amplitude" == s
    assert s == str(s) == "non-finite amplitude"
    assert s != "converged"
    assert s != oscil.status.converged
    assert {"non_finite_amplitude": 1}[s] == 1
    assert max(oscil.status) is s


def test_the_statuses_of_a_sweep_compare_by_element():
    r = warned(lambda: oscil.make_transform(lambda x: 1 / (1 + x), 0, INF).cos([1, 0]), "divergent")
    assert (r.status == oscil.status.converged).tolist() == [True, False]
    assert (oscil.status.divergent == r.status).tolist() == [False, True]
    assert (r.status != "converged").tolist() == [False, True]
    assert r.status.max() is oscil.status.divergent
    assert "1 converged, 1 divergent" in repr(r)


@pytest.mark.parametrize(
    ("status", "advice", "call"),
    [
        ("limited_by_rounding", "abs_tol", lambda: oscil.integrate(np.sin, -1, 1)),
        ("limited_by_resolution", "reach", lambda: oscil.integrate(np.sinc, 0, INF, reach=3)),
        (
            "out_of_evaluations",
            "max_evaluations",
            lambda: oscil.integrate(decay, 0, INF, max_evaluations=40),
        ),
        ("divergent", "poles", lambda: oscil.integrate(lambda x: 1 / x, 0, 1)),
        ("overflow", "Scale f", lambda: oscil.integrate(decay, oscil.cosh_weight(1e3), 0, 1)),
        ("non_finite_amplitude", "Mend f", lambda: oscil.integrate(np.sqrt, -1, 1)),
    ],
)
def test_each_failure_warns_once_and_says_what_to_do(status, advice, call):
    r = warned(call, f"{status}.*{advice}")
    assert r.status is oscil.status[status]
    assert r.converged is False


def test_results_print():
    r = oscil.result(0.25, 1.234e-16, oscil.status.converged, 17, math.nan)
    assert str(r) == "0.25 +- 1.2e-16 (converged, 17 evaluations)"
    assert repr(r) == "result(value=0.25, error=1.2e-16, status='converged', evaluations=17)"
    r = oscil.result(math.nan, INF, oscil.status.divergent, 9, 0.5)
    assert str(r) == "nan +- inf (divergent at x = 0.5, 9 evaluations)"
    assert "where=0.5" in repr(r)
    assert len(repr(oscil.make_transform(decay, 0, INF).cis(np.arange(900)))) < 400


def test_results_pickle():
    t = oscil.make_transform(decay, 0, INF)
    for r in (t(oscil.cis_weight(1)), t.cis([[1, 2]])):
        again = pickle.loads(pickle.dumps(r))
        for field in ("value", "error", "status", "converged", "evaluations"):
            assert np.array_equal(getattr(again, field), getattr(r, field))
    g = oscil.with_phase(np.exp, np.square, oscil.cos_weight(1))
    assert pickle.loads(pickle.dumps(g)) == g


def test_every_public_name_is_listed_and_documented():
    assert sorted(name for name in vars(oscil) if name[0] != "_") == oscil.__all__
    for name in oscil.__all__:
        thing = getattr(oscil, name)
        assert thing.__doc__, name
        for member, value in vars(thing).items():
            assert member[0] == "_" or not inspect.isfunction(value) or value.__doc__, member


def test_the_installed_package():
    assert oscil.__version__ == importlib.metadata.version("oscil")
    assert [r.split(">")[0] for r in importlib.metadata.requires("oscil")] == ["numpy"]
    for name in ("py.typed", "_core.pyi"):
        assert (importlib.resources.files("oscil") / name).is_file()
    assert oscil.instruction_set() in {"avx512f", "avx2", "avx", "sse2", "neon64", "scalar"}
