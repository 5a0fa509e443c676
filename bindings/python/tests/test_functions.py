"""The many ways to write f, and what becomes of its arrays, exceptions and warnings."""

import cmath
import functools
import math
from fractions import Fraction

import numpy as np
import pytest
from checks import INF, Recorder, assert_right, decay, warned
from scipy.interpolate import CubicSpline

import oscil

W = oscil.cos_weight(3)


def overwrites_its_argument(x):
    x *= -1
    return np.exp(x)


def for_arrays_alone(x):
    y = np.empty(len(x))
    y[:] = np.exp(-x)
    return y


@pytest.mark.parametrize(
    "f",
    [
        decay,
        lambda x: math.exp(-x),
        lambda x: np.array(math.exp(-x)),
        lambda x: Fraction(math.exp(-x)),
        lambda x: np.longdouble(np.exp(-x)),
        lambda x: np.exp(-x) if x < 1e3 else 0,
        lambda x: np.exp(-x[0]),
        lambda x: np.ma.exp(-x),
        lambda x: np.exp(-x[:, None] * [1, 1]).mean(axis=1),
        functools.partial(lambda rate, x: np.exp(-rate * x), 1),
        np.vectorize(lambda x: 1 / math.exp(x)),
        overwrites_its_argument,
        for_arrays_alone,
    ],
)
def test_ways_to_write_one_function(f):
    assert_right(oscil.integrate(f, W, 0, INF), 0.1)


@pytest.mark.parametrize("vectorized", [None, True, False])
@pytest.mark.parametrize(
    ("f", "exact"),
    [
        (lambda x: 2, 4.0),
        (lambda x: True, 2.0),
        (lambda x: 2j, 4j),
        (lambda x: (1, 2, 3), [2.0, 4.0, 6.0]),
        (lambda x: x, 2.0),
        (np.exp, math.exp(2) - 1),
        (CubicSpline([0, 0.5, 1, 2], [0, 0.125, 1, 8]), 4.0),
        (np.polynomial.Polynomial([0, 0, 3]), 8.0),
        (lambda x: np.exp(1j * x), (cmath.exp(2j) - 1) / 1j),
        (lambda x: np.array([x, x * x]), [2, 8 / 3]),
        (lambda x: [x, 1j * x, x**3], [2, 2j, 4]),
        (lambda x: np.stack([x, x * x], axis=-1), [2, 8 / 3]),
        (lambda x: np.array([[x, 2 * x, 3 * x], [x * x, 0 * x, -x]]), [[2, 4, 6], [8 / 3, 0, -2]]),
    ],
)
def test_kinds_of_value(f, exact, vectorized):
    assert_right(oscil.integrate(f, 0, 2, vectorized=vectorized), exact)


@pytest.mark.parametrize("length", [1, 2, 3, 15, 19, 32, 33, 64, 65])
def test_rates_as_long_as_a_batch(length):
    rates = np.linspace(1, 2, length)
    each = rates / (rates**2 + 9)
    for f, exact in [
        (lambda x: np.sum(np.exp(-x * rates)), each.sum()),
        (lambda x: np.exp(-x * rates), each),
        (lambda x: np.exp(-x * rates) @ rates, each @ rates),
        (lambda x: np.exp(-np.dot(x, rates)), each),
        (lambda x: np.exp(-np.multiply.outer(x, rates)), each),
        (lambda x: np.exp(-np.multiply.outer(rates, x)), each),
        (lambda x: np.exp(-np.outer(x, rates)), each),
    ]:
        assert_right(oscil.integrate(f, W, 0, INF), exact)
    # The first array of a finite range has 15 points.
    f = lambda x: x * np.mean(x * rates)
    assert_right(oscil.integrate(f, 0, 1), rates.mean() / 3)


@pytest.mark.parametrize("upper", [40, INF])
@pytest.mark.parametrize(
    "f",
    [
        lambda x: np.max(np.exp(-x)),
        lambda x: np.exp(-np.max(x)) + 0 * x,
        lambda x: np.exp(-np.cumsum(x)).reshape(np.shape(x)),
        lambda x: np.exp(-x) * (1 + x) / np.sum(1 + x),
        lambda x: np.exp(-x) * (1 + 1e-9 * np.tanh(x - np.mean(x))),
        lambda x: np.exp(-np.flip(x)),
        lambda x: np.exp(-x) / np.size(x),
        lambda x: 0 * x if np.any(x > 39) else np.exp(-x),
        lambda x: np.exp(-x) * (1 + (np.any(x < 1) != np.all(x < 1))),
    ],
)
def test_an_f_that_mixes_the_points_of_an_array_is_what_it_gives_for_one(f, upper):
    assert_right(oscil.integrate(f, W, 0, upper), 0.1)


def test_an_f_that_goes_wrong_only_in_later_arrays_starts_again():
    f = lambda x: np.exp(-x) * (2 if np.size(x) == 64 else 1)
    assert_right(oscil.integrate(f, W, 0, INF), 0.1)


def test_vectorize_may_truncate_to_the_type_of_its_first_value():
    f = np.vectorize(lambda x: 0 if x < 0.5 else (x - 0.5) ** 2)
    assert_right(oscil.integrate(f, 0, 1), 1 / 24)


@pytest.mark.parametrize("f", [decay, lambda x: [decay(x), decay(2 * x)], for_arrays_alone])
def test_f_gets_whole_arrays_where_it_can(f):
    recorder = Recorder(f)
    r = oscil.integrate(recorder, W, 0, INF)
    assert len(recorder.arguments) < r.evaluations / 10


def test_vectorized_overrides():
    f = Recorder(decay)
    r = oscil.integrate(f, W, 0, INF, vectorized=False)
    assert {type(x) for x in f.arguments} == {float}
    assert len(set(f.arguments)) == len(f.arguments) == r.evaluations

    f = Recorder(decay)
    r = oscil.integrate(f, W, 0, INF, vectorized=True)
    assert {(type(x), x.ndim) for x in f.arguments} == {(np.ndarray, 1)}
    # The arrays that f has kept are still what they were.
    assert np.unique(f.points()).size == f.points().size == r.evaluations


def test_a_false_promise_of_vectorized_is_an_error():
    with pytest.raises(ValueError, match=r"vectorized is True, but f gives the shape \(\)"):
        oscil.integrate(lambda x: np.sum(np.exp(-x)), 0, 1, vectorized=True)
    with pytest.raises(TypeError):
        oscil.integrate(math.exp, 0, 1, vectorized=True)


def test_f_may_reuse_its_output():
    buffer = np.empty(1000)

    def f(x):
        return np.exp(-x, out=buffer[: np.size(x)].reshape(np.shape(x)))

    assert_right(oscil.integrate(f, W, 0, INF), 0.1)


@pytest.mark.parametrize("f", [lambda x: np.emath.sqrt(1 - x), lambda x: (1 - x) ** 0.5])
def test_an_f_that_turns_complex_keeps_its_imaginary_part(f):
    assert_right(oscil.integrate(f, 0, 2, breakpoints=[1]), (2 + 2j) / 3)


def test_an_f_that_is_complex_only_where_its_arrays_are_nan():
    f = lambda x: ((x - 7) * (x - 7.5)) ** 0.5
    g = lambda x: 1 + np.where(abs(x - 7.25) < 0.25, f(x), 0)
    assert_right(oscil.integrate(g, 0, 10, breakpoints=[7, 7.5]), 10 + 1j * math.pi / 32)


@pytest.mark.parametrize("f", [lambda x: 1 / np.sqrt(x), lambda x: 1 / math.sqrt(x)])
def test_f_is_called_only_within_the_range_and_the_reach(f):
    recorder = Recorder(f)
    r = oscil.integrate(recorder, oscil.cos_weight(1), 0, INF, rel_tol=1e-9, reach=1000)
    assert_right(r, math.sqrt(math.pi / 2), 1e-9)
    assert 0 <= recorder.points().min() < recorder.points().max() <= 1000
    recorder = Recorder(f)
    assert_right(oscil.integrate(recorder, 4, 9), 2.0)
    assert 4 <= recorder.points().min() < recorder.points().max() <= 9


@pytest.mark.parametrize("module", [math, np])
def test_overflow_and_division_by_zero_are_values_and_no_warnings(module):
    with np.errstate(all="raise"):
        planck = oscil.integrate(lambda x: x**3 / (module.exp(x) - 1), 0, INF)
        assert np.geterr()["over"] == "raise"
    assert_right(planck, math.pi**4 / 15)
    sech = oscil.integrate(lambda x: 1 / module.cosh(x), W, -INF, INF)
    assert_right(sech, math.pi / math.cosh(1.5 * math.pi))
    assert_right(oscil.integrate(lambda x: 1 / x, oscil.sin_weight(3), 0, INF), math.pi / 2)


def test_an_overflow_that_matters_is_reported():
    r = warned(lambda: oscil.integrate(lambda x: math.exp(1e3 * x), 0, 1), "non_finite_amplitude")
    assert 0.7 < r.where <= 1


def test_a_masked_value_is_not_finite():
    r = warned(lambda: oscil.integrate(lambda x: np.ma.sqrt(x), -1, 1), "non_finite_amplitude")
    assert r.where < 0


def test_a_domain_error_is_a_singularity_at_a_named_point():
    assert_right(oscil.integrate(math.log, 0, 1), -1.0)
    assert_right(oscil.integrate(np.vectorize(math.log), 0, 1, vectorized=True), -1.0)
    assert_right(oscil.integrate(lambda x: math.log(abs(x)), -1, 1, breakpoints=[0]), -2.0)
    with pytest.raises(ValueError, match=r"domain error|expected a"):
        oscil.integrate(math.log, -1, 1)


def test_a_domain_error_elsewhere_is_raised_only_if_it_leaves_no_value():
    # 1 - cos(x) is zero below 1e-8.
    r = oscil.integrate(lambda x: math.log(1 - math.cos(x)), 0, math.pi, rel_tol=1e-6)
    assert_right(r, -math.pi * math.log(2), 1e-6)
    f = lambda x: math.sqrt(2 - x)
    plan = oscil.make_plan(decay, W, 0, 3)
    for call in [
        lambda: oscil.integrate(f, W, 0, 3),
        lambda: oscil.integrate(oscil.with_phase(decay, f), W, 0, 3),
        lambda: oscil.make_transform(f, 0, 3),
        lambda: oscil.make_plan(f, W, 0, 3),
        lambda: plan(f),
        lambda: oscil.make_plan(decay, [W, W], 0, 3)(f),
        lambda: oscil.simpson(f, W, 0, 3),
    ]:
        with pytest.raises(ValueError, match=r"domain error|expected a"):
            call()


class UserError(Exception):
    """No library knows of it."""


@pytest.mark.parametrize("vectorized", [None, True, False])
@pytest.mark.parametrize("beyond", [-1, 0.5, 30])
@pytest.mark.parametrize("kind", [UserError, ValueError, TypeError, KeyboardInterrupt, SystemExit])
def test_other_exceptions_pass_through(kind, beyond, vectorized):
    error = kind("mine")

    def f(x):
        if np.any((beyond < x) & (x < beyond + 2)):
            raise error
        return decay(x)

    with pytest.raises(kind) as caught:
        oscil.integrate(f, W, 0, INF, vectorized=vectorized)
    assert caught.value is error


def test_an_interrupt_in_the_trial_of_an_array_passes_through():
    def f(x):
        if np.ndim(x) > 0:
            raise KeyboardInterrupt
        return x

    with pytest.raises(KeyboardInterrupt):
        oscil.integrate(f, 0, 1)


@pytest.mark.parametrize(
    ("f", "error", "match"),
    [
        (lambda x: None, TypeError, "f must return numbers, but returned None"),
        (lambda x: "1.5", TypeError, "f must return numbers"),
        (lambda x: [1, None], TypeError, "f must return numbers"),
        (lambda x: [1, [2, 3]], ValueError, "inhomogeneous"),
        (lambda x: [x] * (2 if x < 0.5 else 3), ValueError, r"shape \(3,\) at x = 1.0, but had"),
        (lambda x: x if x < 0.5 else [x, x], ValueError, r"but had \(\) before"),
    ],
)
def test_bad_values_are_named(f, error, match):
    with pytest.raises(error, match=match):
        oscil.integrate(f, 0, 1)


def test_nested_integrals():
    inner = lambda x: oscil.integrate(lambda y: np.exp(-(1 + x) * y), 0, INF).value
    assert_right(oscil.integrate(inner, 0, 1), math.log(2))
    t = oscil.make_transform(decay, 0, INF)
    assert_right(oscil.integrate(lambda x: t.cos(x).value, 0, 1), math.pi / 4)
