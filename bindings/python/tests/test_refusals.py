"""Bad arguments raise ValueError or TypeError, which names the cause."""

import math

import numpy as np
import pytest
from checks import decay

import oscil

W, J, H = oscil.cos_weight(1), oscil.bessel_weight(0, 1), oscil.cosh_weight(1)
PAIR = oscil.trig_pair(1)
G = oscil.with_phase(decay, np.square)
T, PHASED = oscil.make_transform(decay, -1, 1), oscil.make_transform(G, 0, 1)
XS = [1, 2, 3, 4]


def integrate(**options):
    return oscil.integrate(decay, W, 0, 1, **options)


def table(**options):
    return oscil.make_transform(XS, XS, **options)


WRONG_VALUES = {
    "omega must be finite": lambda: oscil.cos_weight(math.inf),
    "delta must be finite": lambda: oscil.trig_pair(1, math.nan),
    "omega is too large": lambda: oscil.cos_weight(10**400),
    "the order must be above -1": lambda: oscil.bessel_weight(-1.5, 1),
    "l must be a whole number": lambda: oscil.spherical_bessel_weight(1.5, 1),
    "l must be from 0": lambda: T.spherical_bessel(-1, [1]),
    "limit a must be a number": lambda: oscil.integrate(decay, math.nan, 1),
    "Bessel": lambda: oscil.integrate(decay, J, -1, 1),
    "rel_tol must be finite and not negative": lambda: integrate(rel_tol=-1),
    "max_evaluations must be positive": lambda: integrate(max_evaluations=0),
    "max_evaluations must not be negative": lambda: integrate(max_evaluations=-1),
    "min_evaluations = .* exceeds": lambda: integrate(min_evaluations=2**70),
    r"breakpoints\[0\] = 2": lambda: integrate(breakpoints=[2]),
    r"poles\[0\] = 1 is at an end": lambda: integrate(poles=[1]),
    "noise must be": lambda: integrate(noise=1),
    "reach must be positive": lambda: integrate(reach=0),
    "pair .* gives a real number": lambda: oscil.integrate(decay, PAIR, 0, 1),
    r"pair .* shape \(3,\)": lambda: oscil.simpson(lambda x: [x, x, x], PAIR, 0, 1),
    "a pair weight needs an f": lambda: T(PAIR),
    "in a transform or a plan": lambda: oscil.make_transform(lambda x: [1j, x], 0, 1)(PAIR),
    "needs two real numbers": lambda: oscil.make_plan(lambda x: [1j, x], PAIR, 0, 1),
    "threads must be at least 1": lambda: T.cos([1], threads=0),
    "threads = .* out of range": lambda: T.cos([1], threads=2**40),
    r"ys\[0\] must be finite": lambda: T.hilbert([math.nan]),
    "at least two samples": lambda: oscil.make_transform([], []),
    "ys has length 3": lambda: oscil.make_transform(XS, XS[:3]),
    "ys must hold 4 values": lambda: oscil.make_transform(XS, 1),
    "xs must have one axis": lambda: oscil.make_transform([XS], XS),
    r"xs\[2\]": lambda: oscil.make_transform([1, 2, 2, 3], XS),
    "degree": lambda: table(degree=8),
    "axes must be one of 'linear', 'log_x', 'log_log'": lambda: table(axes="loglog"),
    "sigmas has the shape": lambda: table(sigmas=[]),
    "n must be from 1 to 8": lambda: oscil.differentiate(decay, W, 0, 9),
    "x must be finite": lambda: oscil.differentiate(decay, W, math.inf),
    "but is -1$": lambda: oscil.differentiate(decay, oscil.cis_weight(1), 0, rel_tol=-1),
    "n must be from 1 to 4": lambda: oscil.leibniz(decay, W, 0, 1, 0),
    "order must be even": lambda: oscil.leibniz(XS, W, XS, order=3),
    "h must not be zero": lambda: oscil.leibniz(decay, W, 0, 0),
    "ys has 3 values": lambda: oscil.leibniz(XS[:3], W, XS),
    "inner must lie strictly between": lambda: oscil.simpson(decay, W, 0, 2, 1),
    "panels must be positive": lambda: oscil.composite_simpson(decay, W, 0, 1, 0),
    "pole at b = -1": lambda: oscil.hyp0f1([1, -1], 2),
}

WRONG_TYPES = {
    "omega must be a real number, but is 1j": lambda: oscil.cos_weight(1j),
    "omega must be a real number, but is '3'": lambda: oscil.cos_weight("3"),
    r"omega must be a real number, but is array\(\[1": lambda: oscil.cos_weight(np.ones(1)),
    "omega must be a real number": lambda: oscil.cos_weight(np.complex64(1)),
    "delta must be a real number": lambda: oscil.cos_weight(1, np.ma.masked),
    "at most three factors": lambda: W * W * (J * W),
    "a factor must be": lambda: W * H,
    "unsupported operand": lambda: W * 2,
    "has no omega": lambda: (W * W).omega(),
    "has no values": lambda: J(1),
    "f must be callable": lambda: oscil.integrate(None, W, 0, 1),
    "w must be a weight": lambda: oscil.integrate(decay, 3, 0, 1),
    "b must be a real number": lambda: oscil.integrate(decay, W, 0, None),
    r"integrate takes \(w, a, b\)": lambda: oscil.integrate(decay, W, 0),
    "and options as keywords": lambda: oscil.integrate(decay, W, 0, 1, 1e-8),
    "'epsrel'; its options are rel_tol": lambda: integrate(epsrel=1e-8),
    "abel must be True or False": lambda: integrate(abel="no"),
    "poles must be real": lambda: integrate(poles=[1j]),
    "phi must be callable": lambda: oscil.with_phase(decay, 1),
    "factor must be a cos": lambda: oscil.with_phase(decay, decay, PAIR),
    "phi must give a real number": lambda: oscil.integrate(
        oscil.with_phase(decay, lambda x: 1j * x), W, 0, 1
    ),
    "needs a weight": lambda: oscil.integrate(G, 0, 1),
    "but not bessel_weight": lambda: oscil.integrate(G, J, 0, 1),
    "but not cosh_weight": lambda: PHASED.cosh([1]),
    r"but not cos_weight\(1.0\) \*": lambda: PHASED(W * W),
    "no Hilbert transform": lambda: PHASED.hilbert([1]),
    "only a real factor": lambda: oscil.integrate(
        oscil.with_phase(decay, decay, oscil.cis_weight(1)), PAIR, 0, 1
    ),
    "only integrate takes": lambda: oscil.make_transform(oscil.with_phase(decay, decay, W), 0, 1),
    "a plan takes no phase": lambda: oscil.make_plan(G, W, 0, 1),
    "weights must be of one kind": lambda: oscil.make_plan(decay, [W, oscil.sin_weight(1)], 0, 1),
    r"one kind.*\* cos.*\* cos.*\* cos": lambda: oscil.make_plan(decay, [W * W, W * W * W], 0, 1),
    r"weights\[1\] must be a weight": lambda: oscil.make_plan(decay, [W, 2], 0, 1),
    "xs must be real": lambda: oscil.make_transform([1j, 2], [1, 2]),
    "ys must not be a masked array": lambda: oscil.make_transform(XS, np.ma.array(XS)),
    "lower must be one of": lambda: table(lower=oscil.table_axes.log_x),
    "of a table got an unexpected keyword argument 'reach'": lambda: table(reach=1),
    "differentiate takes no Bessel weight": lambda: oscil.differentiate(decay, J, 1),
    "N and n are the same": lambda: oscil.differentiate(decay, W, 1, n=1, N=2),
    "takes n once": lambda: oscil.differentiate(decay, W, 1, 2, n=1),
    "z must be real": lambda: oscil.hyp0f1(1, 1j),
}


@pytest.mark.parametrize("message", WRONG_VALUES)
def test_wrong_values(message):
    with pytest.raises(ValueError, match=message):
        WRONG_VALUES[message]()


@pytest.mark.parametrize("message", WRONG_TYPES)
def test_wrong_types(message):
    with pytest.raises(TypeError, match=message):
        WRONG_TYPES[message]()


def test_a_mask_inside_a_list_is_refused():
    t = oscil.make_transform(np.exp, 0, 1)
    for omegas in [[1, np.ma.masked], [np.ma.array([1, 2], mask=[0, 1])]]:
        with pytest.raises(TypeError, match="omegas must not be a masked array"):
            t.cos(omegas)
