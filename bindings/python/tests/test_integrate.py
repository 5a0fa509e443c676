"""integrate, with every weight and option, against closed forms."""

import cmath
import math
from fractions import Fraction

import numpy as np
import pytest
from checks import INF, Recorder, assert_right, decay, warned

import oscil

CIS = cmath.exp(0.5j) / (1 - 3j)
COSH, SINH = (math.exp(0.25) * 2 + sign * math.exp(-0.25) / 1.5 for sign in (1, -1))


@pytest.mark.parametrize(
    ("w", "exact"),
    [
        (oscil.cos_weight(3), 0.1),
        (oscil.cos_weight(1e12), 1e-24),
        (oscil.cos_weight(3, 0.5), CIS.real),
        (oscil.sin_weight(3, delta=0.5), CIS.imag),
        (oscil.cis_weight(3, 0.5), CIS),
        (oscil.cosh_weight(0.5, 0.25), COSH / 2),
        (oscil.sinh_weight(0.5, 0.25), SINH / 2),
        (oscil.bessel_weight(0, 2), 5**-0.5),
        (oscil.bessel_weight(1.5, 2), ((5**0.5 - 1) / 2) ** 1.5 / 5**0.5),
        (oscil.spherical_bessel_weight(0, 2), math.atan(2) / 2),
        (oscil.cos_weight(3) * oscil.cos_weight(1), (1 / 5 + 1 / 17) / 2),
        (oscil.sin_weight(1) * oscil.cis_weight(2), 1 / ((1 - 2j) ** 2 + 1)),
        (oscil.bessel_weight(0, 2) * oscil.cis_weight(1), 1 / cmath.sqrt((1 - 1j) ** 2 + 4)),
        (oscil.sin_weight(1) * oscil.sin_weight(1) * oscil.sin_weight(1), 0.3),
    ],
    ids=repr,
)
def test_weights(w, exact):
    r = oscil.integrate(decay, w, 0, np.inf, abs_tol=1e-26)
    assert_right(r, exact, abs_tol=1e-26)
    assert math.isnan(r.where)


def test_random_amplitudes_have_honest_errors():
    random = np.random.default_rng(1)
    for rate, omega in 10 ** random.uniform((-3, -3), (3, 6), (50, 2)):
        r = oscil.integrate(lambda x, p=rate: np.exp(-p * x), oscil.cis_weight(omega), 0, INF)
        assert_right(r, 1 / complex(rate, -omega))


def test_forms_of_the_call():
    unit = oscil.cos_weight(0)
    for r in (
        oscil.integrate(np.exp, 0, 1),
        oscil.integrate(np.exp, 0, b=1),
        oscil.integrate(f=np.exp, a=0, b=1),
        oscil.integrate(np.exp, unit, a=0, b=1),
        oscil.integrate(np.exp, w=unit, a=0, b=1),
        oscil.integrate(np.exp, np.float32(0), np.int8(1)),
        oscil.integrate(np.exp, np.array(0), Fraction(1)),
    ):
        assert_right(r, math.e - 1)
    assert_right(oscil.integrate(np.exp, 1, 0), 1 - math.e)


def test_an_empty_range_gives_zero_in_the_shape_of_f():
    assert oscil.integrate(np.exp, 2, 2).value == 0
    assert oscil.integrate(lambda x: [x, 1j, 0], 2, 2).value.tolist() == [0j, 0j, 0j]
    assert oscil.integrate(math.log, 0, 0).value == 0


@pytest.mark.parametrize(
    ("f", "w", "exact"),
    [
        (lambda x: (decay(x), 2 * decay(x)), oscil.trig_pair(3), 0.7),
        (lambda x: (decay(x), 2j * decay(x)), oscil.trig_pair(3), 0.1 + 0.6j),
        (lambda x: [decay(x), -decay(x)], oscil.hyperbolic_pair(0.5), 1 / 1.5),
        # Neither half of the imaginary part has an integral by itself at the other weight.
        (lambda x: (decay(x), 1j / x), oscil.trig_pair(3), 0.1 + 0.5j * math.pi),
        (lambda x: np.arange(6).reshape(2, 3) * math.exp(-x), oscil.trig_pair(3), [0.9, 1.3, 1.7]),
    ],
)
def test_pairs(f, w, exact):
    assert_right(oscil.integrate(f, w, 0, INF), exact)


def test_the_parts_of_a_complex_pair_share_samples_and_budget():
    f = Recorder(lambda x: (np.sqrt(abs(x - 0.3)), 1j * np.sqrt(abs(x - 0.6))))
    call = lambda: oscil.integrate(f, oscil.trig_pair(3), 0, 1, max_evaluations=200)
    r = warned(call, "max_evaluations")
    assert np.unique(f.points()).size == r.evaluations <= 200


def test_tolerances():
    loose = oscil.integrate(lambda x: abs(x - 0.3), 0, 1, rel_tol=1e-4)
    tight = oscil.integrate(lambda x: abs(x - 0.3), 0, 1, rel_tol=1e-12)
    assert_right(loose, 0.29, rel_tol=1e-4)
    assert_right(tight, 0.29, rel_tol=1e-12)
    assert loose.evaluations < tight.evaluations
    assert_right(oscil.integrate(np.sin, -1, 1, abs_tol=1e-12), 0.0, abs_tol=1e-12)


@pytest.mark.parametrize("points", [[0.3], (0.3,), np.array([0.3]), 0.3, {0.3}])
def test_breakpoints(points):
    step = lambda x: 1 if x < 0.3 else 2
    r = oscil.integrate(step, 0, 1, breakpoints=points)
    assert_right(r, 1.7)
    assert r.evaluations < oscil.integrate(step, 0, 1, breakpoints=None).evaluations


def test_poles():
    r = oscil.integrate(lambda x: 1 / (x * x - 25), oscil.cos_weight(3), -INF, INF, poles=[-5, 5])
    assert_right(r, -math.pi / 5 * math.sin(15))


def test_min_evaluations_finds_a_narrow_line():
    f = lambda x: 1 + np.exp(-(((x - 0.3217) / 1e-4) ** 2))
    assert_right(oscil.integrate(f, 0, 1, min_evaluations=1e4), 1 + 1e-4 * math.sqrt(math.pi))


def test_find_lines():
    lean = oscil.integrate(decay, oscil.cos_weight(3), 0, INF, find_lines=False)
    assert_right(lean, 0.1)
    assert lean.evaluations < oscil.integrate(decay, oscil.cos_weight(3), 0, INF).evaluations


def test_noise():
    f = lambda x: np.float32(decay(x))
    quiet = oscil.integrate(f, oscil.cos_weight(3), 0, INF, rel_tol=1e-5, noise=1e-7)
    chased = oscil.integrate(f, oscil.cos_weight(3), 0, INF, rel_tol=1e-5)
    assert_right(quiet, 0.1, rel_tol=1e-5)
    assert_right(chased, 0.1, rel_tol=1e-5)
    assert quiet.evaluations < chased.evaluations


def test_abel():
    r = oscil.integrate(lambda x: x, oscil.bessel_weight(1, 1), 0, INF, abel=True)
    assert_right(r, 1.0)


def test_phases():
    fresnel = oscil.with_phase(lambda x: 1, lambda x: x * x)
    assert_right(oscil.integrate(fresnel, oscil.cos_weight(1), 0, INF), math.sqrt(math.pi / 8))
    # The phase overflows, as an exception, where the integral has long been decided.
    chirp = oscil.with_phase(lambda x: math.exp(x - math.exp(x)), math.exp)
    exact = cmath.exp(2j - 1) / (1 - 2j)
    assert_right(oscil.integrate(chirp, oscil.cis_weight(2), 0, INF), exact)
    pair = oscil.with_phase(lambda x: (2 * x, 2j * x), np.square)
    assert_right(oscil.integrate(pair, oscil.trig_pair(5), 0, 1), (cmath.exp(5j) - 1) / 5j)


def test_a_phase_with_a_factor():
    f = lambda x: x * np.exp(-x * x)
    g = oscil.with_phase(f, np.square, oscil.bessel_weight(0, 2))
    exact = cmath.exp(-1 / (1 - 3j)) / (2 - 6j)
    assert_right(oscil.integrate(g, oscil.cis_weight(3), 0, INF, rel_tol=1e-9), exact, 1e-9)
    # A complex factor makes a real weight's result complex.
    g = oscil.with_phase(decay, lambda x: x, oscil.cis_weight(2))
    r = oscil.integrate(g, oscil.sin_weight(1), 0, INF, rel_tol=1e-9)
    assert_right(r, 1 / ((1 - 2j) ** 2 + 1), 1e-9)
