"""Plans for one weight and for many."""

import math

import numpy as np
import pytest
from checks import INF, Recorder, assert_right, decay, warned

import oscil

W = oscil.cos_weight(3)
PLAN = oscil.make_plan(decay, W, 0, INF)


@pytest.mark.parametrize("module", [math, np])
@pytest.mark.parametrize("rate", [0.9, 1.1, 1000])
def test_a_plan_serves_any_amplitude(rate, module):
    r = PLAN(lambda x: module.exp(-rate * x))
    assert_right(r, rate / (rate**2 + 9))
    assert (r.evaluations == PLAN.nodes().size) == (rate < 2)


def test_a_vectorized_f_is_called_once_with_the_nodes():
    f = Recorder(decay)
    PLAN(f, vectorized=True)
    oscil.make_plan(decay, W, 0, INF, vectorized=True)(f)
    assert [x.tolist() for x in f.arguments] == [PLAN.nodes().tolist()] * 2


def test_an_f_that_broadcasts_against_the_nodes():
    rates = np.linspace(0.9, 1.1, PLAN.nodes().size)
    assert_right(PLAN(lambda x: np.mean(np.exp(-x * rates))), np.mean(rates / (rates**2 + 9)))


def test_apply():
    values = np.exp(-0.9 * PLAN.nodes())
    assert_right(PLAN.apply(values), 0.9 / 9.81)
    assert PLAN.apply(values.tolist()).value == PLAN.apply(values).value
    r = warned(lambda: PLAN.apply(np.exp(-1e-3 * PLAN.nodes())), "nodes do not serve")
    assert r.status == "limited_by_resolution"
    with pytest.raises(ValueError, match="values has length 3, but the plan has"):
        PLAN.apply([1, 2, 3])


def test_the_nodes_cannot_be_changed_from_outside():
    PLAN.nodes()[:] = np.nan
    assert np.all(np.diff(PLAN.nodes()) > 0)


def test_many_weights():
    ks = np.linspace(0.1, 20, 200)
    plan = oscil.make_plan(decay, [oscil.bessel_weight(0, k) for k in ks], 0, INF)
    exact = 1 / np.hypot(0.9, ks)
    near = plan(lambda x: np.exp(-0.9 * x), threads=2)
    assert_right(near, exact)
    assert np.all(near.evaluations == plan.nodes().size)
    assert_right(plan.apply(np.exp(-0.9 * plan.nodes())), exact)
    far = plan(lambda x: math.exp(-1e-3 * x))
    assert_right(far, 1 / np.hypot(1e-3, ks))
    assert np.all(far.evaluations > plan.nodes().size)


def test_containers_of_weights():
    omegas = np.arange(1.0, 7).reshape(2, 3)
    grid = [[oscil.cis_weight(omega) for omega in row] for row in omegas]
    assert_right(oscil.make_plan(decay, grid, 0, INF)(decay), 1 / (1 - 1j * omegas))
    squares = (oscil.sin_weight(k) * oscil.sin_weight(k) for k in omegas[0])
    plan = oscil.make_plan(decay, weights=squares, a=0, b=INF)
    assert_right(plan(decay), 2 * omegas[0] ** 2 / (1 + 4 * omegas[0] ** 2))
    assert oscil.make_plan(decay, [], 0, INF)(decay).value.shape == (0,)


def test_complex_array_and_pair_values():
    plan = oscil.make_plan(lambda x: (1 + 1j) * decay(x), W, 0, INF)
    assert_right(plan(lambda x: 2j * decay(x)), 0.2j)
    assert_right(plan(decay), 0.1 + 0j)
    assert_right(plan.apply(decay(plan.nodes())), 0.1 + 0j)

    plan = oscil.make_plan(lambda x: [decay(x), 2 * decay(x)], W, 0, INF)
    three = lambda x: np.array([decay(x), 2 * decay(x), 3 * decay(x)])
    assert_right(plan(three), [0.1, 0.2, 0.3])
    assert_right(plan.apply(three(plan.nodes())), [0.1, 0.2, 0.3])
    assert_right(plan.apply(three(plan.nodes()).T), [0.1, 0.2, 0.3])

    pair = lambda x: (decay(x), 2 * decay(x))
    assert_right(oscil.make_plan(pair, oscil.trig_pair(3), 0, INF)(pair), 0.7)


def test_a_plan_keeps_its_break_points():
    f = lambda x: math.log(abs(x))
    assert_right(oscil.make_plan(f, oscil.cos_weight(0), -1, 1, breakpoints=[0])(f), -2.0)


@pytest.mark.parametrize(
    "call",
    [
        lambda: PLAN(lambda x: 1j * decay(x)),
        lambda: PLAN(lambda x: decay(x) if x < 5 else 1j * decay(x)),
        lambda: PLAN(lambda x: [x, x]),
        lambda: PLAN.apply(1j * PLAN.nodes()),
        lambda: oscil.make_plan(decay, [W, W], 0, INF)(lambda x: 1j * decay(x)),
    ],
)
def test_f_must_be_like_the_pilot(call):
    with pytest.raises(TypeError, match="but the plan's pilot gave a real number"):
        call()


def test_an_exception_passes_through_a_sweep_without_the_gil():
    with pytest.raises(KeyError):
        oscil.make_plan(decay, [W, W], 0, INF)(lambda x: {}[float(x)])
