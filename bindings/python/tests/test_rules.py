"""Derivatives, the fixed rules and 0F1, against mpmath and closed forms."""

import math

import mpmath
import numpy as np
import pytest
from checks import Recorder, assert_right, warned

import oscil

mpmath.mp.dps = 40

# Each weight at omega = 7 and delta = 1/2, as a function of its phase.
WEIGHTS = {
    oscil.cos_weight: mpmath.cos,
    oscil.sin_weight: mpmath.sin,
    oscil.cosh_weight: mpmath.cosh,
    oscil.sinh_weight: mpmath.sinh,
    oscil.cis_weight: mpmath.expj,
}
W = oscil.cos_weight(7, 0.5)


def product(f, g=mpmath.cos):
    return lambda x: f(x) * g(7 * x + 0.5)


def rounded(number):
    return complex(number) if isinstance(number, mpmath.mpc) else float(number)


def derivative(h, x, n=1):
    return rounded(mpmath.diff(h, x, n))


def integral(h, a, b):
    return rounded(mpmath.quad(h, mpmath.linspace(a, b, 5)))


@pytest.mark.parametrize("rate", [0.5, 0.5 + 2j])
@pytest.mark.parametrize("make", WEIGHTS)
def test_differentiate_with_each_weight(make, rate):
    r = oscil.differentiate(lambda x: np.exp(rate * x), make(7, 0.5), 0.3)
    assert_right(r, derivative(product(lambda x: mpmath.exp(rate * x), WEIGHTS[make]), 0.3))


@pytest.mark.parametrize("n", range(1, 9))
def test_differentiate_to_each_order(n):
    r = oscil.differentiate(math.exp, W, 0.3, n, rel_tol=1e-8)
    assert_right(r, derivative(product(mpmath.exp), 0.3, n), rel_tol=1e-8)


@pytest.mark.parametrize("name", ["n", "N", "order"])
def test_the_order_as_a_keyword(name):
    r = oscil.differentiate(np.exp, W, 0.3, **{name: 2})
    assert_right(r, derivative(product(mpmath.exp), 0.3, 2))


def test_differentiate_arrays_and_pairs():
    f = Recorder(lambda x: [np.exp(x), 1j * np.sin(x)])
    first = derivative(product(mpmath.exp), 0.3)
    r = oscil.differentiate(f, W, 0.3)
    assert_right(r, [first, 1j * derivative(product(mpmath.sin), 0.3)])
    assert r.evaluations == np.unique(f.points()).size
    second = 1j * derivative(product(mpmath.sin, mpmath.sin), 0.3)
    assert_right(oscil.differentiate(f, oscil.trig_pair(7, 0.5), 0.3), first + second)


def test_differentiate_reports_what_it_cannot_do():
    r = warned(lambda: oscil.differentiate(abs, W, 0), "smooth at no scale")
    assert r.error == math.inf
    r = warned(lambda: oscil.differentiate(lambda x: [x, np.log(x)], W, -1), "into its domain")
    assert r.where == -1
    assert np.isnan(r.value).all()
    call = lambda: oscil.differentiate(np.exp, oscil.cis_weight(1), 1, max_evaluations=30)
    assert warned(call, "Raise max_evaluations").evaluations <= 30


@pytest.mark.parametrize("side", oscil.stencil)
@pytest.mark.parametrize("order", [2, 4, 6, 8])
@pytest.mark.parametrize("n", [1, 2, 3, 4])
def test_leibniz_is_exact_for_a_polynomial_through_its_knots(n, order, side):
    count = n + order - (side is oscil.stencil.central and n % 2 == 0)
    first = {"central": -(count // 2), "forward": 0, "backward": 1 - count}[side.name]
    knots = [1 + 0.25 * (first + j) for j in range(count)]
    # About the middle of the knots, so that no sample is far larger than the result.
    power = lambda x: 1 + (x - (knots[0] + knots[-1]) / 2) ** (count - 1)
    f = Recorder(power)
    value = oscil.leibniz(f, W, 1, 0.25, n, order, side, vectorized=False)
    assert value == pytest.approx(derivative(product(power), 1, n), rel=1e-10)
    assert sorted(f.arguments) == knots


def test_the_spellings_of_leibniz():
    value = oscil.leibniz(np.exp, W, 1, 0.1, 2, 4, oscil.stencil.forward)
    assert value == oscil.leibniz(np.exp, W, x=1, h=0.1, n=2, order=4, side="forward")
    assert value == oscil.leibniz(np.exp, W, 1, 0.1, N=2, Order=4, Side="forward")
    assert value == oscil.leibniz(np.exp, W, 1, 0.1, 2, 4, stencil="forward")
    assert oscil.leibniz(np.exp, W, 1, 0.1) == oscil.leibniz(np.exp, W, 1, 0.1, 1, 2, "central")


@pytest.mark.parametrize("factor", [1, 1 + 2j])
@pytest.mark.parametrize("make", WEIGHTS)
def test_the_fixed_rules_are_exact_for_parabolas(make, factor):
    f, w = lambda x: factor * (1 + x * x), make(7, 0.5)
    h = product(f, WEIGHTS[make])
    exact = pytest.approx(integral(h, 0, 1), rel=1e-13)
    assert oscil.simpson(f, w, 0, 1) == exact
    assert oscil.composite_simpson(f, w, 0, 1, 40) == exact
    assert_right(oscil.simpson5(f, w, 0, 1), integral(h, 0, 1))
    assert oscil.leibniz(f, w, 1, 0.5) == pytest.approx(derivative(h, 1), rel=1e-13)
    xs = np.array([0, 0.5, 1.25, 2])
    slopes = [derivative(h, x) for x in xs]
    assert oscil.leibniz(f(xs), w, xs) == pytest.approx(slopes, rel=1e-13)


def test_the_knots_of_simpson():
    for args, keywords, inner in [
        ((0, 1), {}, 0.5),
        ((0, 0.25, 1), {}, 0.25),
        ((0, 1), {"inner": 0.25}, 0.25),
        ((), {"a": 0, "inner": 0.25, "b": 1}, 0.25),
    ]:
        f = Recorder(np.exp)
        oscil.simpson(f, W, *args, **keywords)
        assert f.arguments == [0, inner, 1]


def test_the_fixed_rules_on_arrays_and_pairs():
    f = lambda x: np.array([x, x * x])
    both = [integral(product(lambda x, p=p: x**p), 0, 1) for p in (1, 2)]
    assert oscil.composite_simpson(f, W, 0, 1, 50) == pytest.approx(both, rel=1e-13)
    assert oscil.simpson(f, W, 1, 1).tolist() == [0, 0]
    h = lambda x: x * mpmath.cosh(x) + x * x * mpmath.sinh(x)
    pair = oscil.hyperbolic_pair(1)
    assert oscil.simpson(f, pair, 0, 1) == pytest.approx(integral(h, 0, 1), rel=1e-13)
    xs = np.linspace(0, 1, 5)
    second = [derivative(h, x, 2) for x in xs]
    assert oscil.leibniz(f(xs).T, pair, xs, n=2) == pytest.approx(second, rel=1e-13)
    assert oscil.leibniz(f(xs), W, xs).shape == (5, 2)


def test_simpson5_covers_its_error():
    r = warned(lambda: oscil.simpson5(np.exp, W, 0, 1), "Five samples")
    assert r.evaluations == 5
    assert abs(r.value - integral(product(mpmath.exp), 0, 1)) <= r.error < 0.01
    assert oscil.simpson5(np.exp, W, 0, 1, abs_tol=0.01).converged


def test_hyp0f1():
    bs, zs = np.array([[0.5], [2.5], [3.3]]), [-30, -1, 0, 2, 100]
    exact = [[float(mpmath.hyp0f1(b, z)) for z in zs] for b in bs[:, 0]]
    assert oscil.hyp0f1(bs, zs) == pytest.approx(np.array(exact), rel=1e-13)
    assert oscil.hyp0f1(0.5, -0.25) == pytest.approx(math.cos(1), rel=1e-15)
    assert type(oscil.hyp0f1(1, 2)) is float
    assert oscil.hyp0f1(1, []).shape == (0,)
    assert math.isnan(oscil.hyp0f1(1, math.nan))
    assert oscil.hyp0f1(1, 1e10) == math.inf
    many = np.linspace(0, 10, 10_000)
    assert oscil.hyp0f1(0.5, many**2 / 4) == pytest.approx(np.cosh(many), rel=1e-14)
