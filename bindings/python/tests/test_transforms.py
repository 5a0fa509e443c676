"""Transforms of functions and of tables, and the arrays that go in and out of their sweeps."""

import copy
import math

import numpy as np
import pandas as pd
import pytest
from checks import INF, assert_right, decay, warned

import oscil

OMEGAS = np.array([0.0, 1, 2, 3, 50, 4096])
T = oscil.make_transform(decay, 0, INF, abs_tol=1e-13)


def test_every_sweep():
    ws = OMEGAS[1:]
    assert_right(T.cos(OMEGAS), 1 / (1 + OMEGAS**2), abs_tol=1e-13)
    assert_right(T.sin(OMEGAS), OMEGAS / (1 + OMEGAS**2), abs_tol=1e-13)
    assert_right(T.cis(OMEGAS), 1 / (1 - 1j * OMEGAS))
    assert_right(T.cosh([0.25, 0.5]), [16 / 15, 4 / 3])
    assert_right(T.sinh([0.25, 0.5]), [4 / 15, 2 / 3])
    assert_right(T.bessel(1, ws), (1 - 1 / np.hypot(1, ws)) / ws, abs_tol=1e-13)
    assert_right(T.spherical_bessel(0, ws), np.arctan(ws) / ws, abs_tol=1e-13)


def test_single_weights():
    assert_right(T(oscil.cos_weight(3)), 0.1)
    assert_right(T(oscil.bessel_weight(0, 2)), 5**-0.5)
    assert_right(T(oscil.sin_weight(1) * oscil.cis_weight(2)), 1 / ((1 - 2j) ** 2 + 1))
    pair = oscil.make_transform(lambda x: (decay(x), 2 * decay(x)), 0, INF)
    assert_right(pair(oscil.trig_pair(3)), 0.7)
    assert_right(pair(oscil.cis_weight(3)), [1 / (1 - 3j), 2 / (1 - 3j)])


def test_hilbert():
    ys = np.array([[-1, 0.5], [2, 1e6]])
    t = oscil.make_transform(lambda x: 1 / (1 + x * x), -INF, INF, abs_tol=1e-13)
    assert_right(t.hilbert(ys), ys / (1 + ys**2), abs_tol=1e-13)
    r = warned(lambda: T.hilbert([0, 1]), "at an end where f is not zero")
    assert r.status.tolist() == [oscil.status.divergent, oscil.status.converged]


def test_what_a_transform_knows():
    assert T.status() is oscil.status.converged
    assert T.evaluations() == T(oscil.cos_weight(1)).evaluations > 0
    assert T.end_levels() == (0, 0)
    assert copy.deepcopy(T)(oscil.cos_weight(3)).value == T(oscil.cos_weight(3)).value
    assert oscil.make_transform(decay, 0, INF, max_evaluations=50).status() == "out_of_evaluations"
    assert oscil.make_transform([0, 1, 2], [4, 2, 1]).end_levels() == (1, 0.25)


@pytest.mark.parametrize("shape", [(), (0,), (1,), (6,), (2, 3), (3, 0, 2), (1, 2, 3)])
def test_fields_have_the_shape_of_omegas(shape):
    omegas = np.arange(math.prod(shape)).reshape(shape)
    r = T.cis(omegas)
    for field in ("value", "error", "status", "converged", "evaluations", "where"):
        assert np.shape(getattr(r, field)) == shape
    assert_right(r, 1 / (1 - 1j * omegas))
    assert np.all(r.evaluations == T.evaluations())
    assert np.all(np.isnan(r.where))


def misaligned(array):
    return np.frombuffer(b"\0" + array.tobytes(), offset=1)


FORMS = {
    "list": np.ndarray.tolist,
    "tuple": tuple,
    "integers": lambda a: a.astype(np.int32),
    "unsigned": lambda a: a.astype(np.uint64),
    "float32": lambda a: a.astype(np.float32),
    "longdouble": lambda a: a.astype(np.longdouble),
    "swapped": lambda a: a.astype(a.dtype.newbyteorder()),
    "objects": lambda a: a.astype(object),
    "strided": lambda a: np.repeat(a, 3)[::3],
    "reversed": lambda a: a[::-1].copy()[::-1],
    "misaligned and read-only": misaligned,
    "column": lambda a: pd.DataFrame({"a": a, "b": a}, index=-np.arange(a.size))["a"],
    "nullable column": lambda a: pd.Series(a, dtype="Int64"),
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_any_array_gives_what_a_clean_one_gives(form):
    clean, other = T.cis(OMEGAS), T.cis(form(OMEGAS))
    assert np.array_equal(other.value, clean.value)
    assert np.array_equal(other.error, clean.error)
    xs = np.arange(9.0)
    clean = oscil.make_transform(xs, xs**2, sigmas=xs, abs_tol=1e3).cis(OMEGAS)
    other = oscil.make_transform(form(xs), form(xs**2), sigmas=form(xs), abs_tol=1e3).cis(OMEGAS)
    assert np.array_equal(other.value, clean.value)
    assert np.array_equal(other.error, clean.error)


def test_a_transposed_array_keeps_its_order():
    omegas = OMEGAS.reshape(2, 3).T
    assert_right(T.cis(omegas), 1 / (1 - 1j * omegas))


@pytest.mark.parametrize(
    ("omegas", "error", "match"),
    [
        (np.ma.array([1.0, 2], mask=[0, 1]), TypeError, "omegas must not be a masked array"),
        (np.array([1 + 0j]), TypeError, "omegas must be real, but is complex"),
        ([1, 2j], TypeError, "omegas must be real, but is complex"),
        (np.array([1, 2j], dtype=object), TypeError, "omegas must be real, but is complex"),
        (["1.5"], TypeError, "omegas must be numbers"),
        (None, TypeError, "omegas must be numbers"),
        (np.array([1], dtype="timedelta64[s]"), TypeError, "omegas must be numbers"),
        ([[1], [1, 2]], ValueError, "omegas makes no array"),
        ([10**400], ValueError, "omegas makes no array"),
        ([1, np.nan], ValueError, r"omegas\[1\] must be finite"),
    ],
)
def test_bad_frequencies_are_refused_by_name(omegas, error, match):
    with pytest.raises(error, match=match):
        T.cos(omegas)


def test_threads_change_nothing():
    omegas = np.linspace(0, 100, 20_000)
    assert np.array_equal(T.cis(omegas, threads=3).value, T.cis(omegas).value)


def test_array_values_follow_the_axes_of_omegas():
    rates = np.array([[1, 2, 3], [4, 5, 6 - 1j]])
    t = oscil.make_transform(lambda x: np.exp(-x * rates), 0, INF)
    omegas = OMEGAS.reshape(3, 2)
    assert_right(t.cis(omegas), 1 / (rates - 1j * omegas[..., None, None]))


def test_a_sweep_says_which_frequencies_fail_and_where():
    t = oscil.make_transform(lambda x: 1 / np.sqrt(1 + x * x), 0, INF)
    r = warned(lambda: t.cos([1, 0, 2]), "1 of 3 results .* divergent at x = inf")
    assert r.converged.tolist() == [True, False, True]
    assert np.array_equal(r.where, [np.nan, INF, np.nan], equal_nan=True)
    assert np.isnan(r.value[1])


def test_a_transform_under_a_phase():
    t = oscil.make_transform(oscil.with_phase(lambda x: 2 * x, np.square), 0, 1)
    ws = OMEGAS[1:]
    assert_right(t.cis(ws), (np.exp(1j * ws) - 1) / (1j * ws))
    assert_right(t(oscil.cos_weight(2)), math.sin(2) / 2)


XS = np.linspace(0, 30, 3001)


@pytest.mark.parametrize(
    ("ys", "factor"),
    [
        (decay(XS), 1),
        (decay(XS) * (1 + 2j), 1 + 2j),
        (np.outer(decay(XS), [1, 2]), [1, 2]),
        (np.outer([1, 2j, 3], decay(XS)), [1, 2j, 3]),
        (np.multiply.outer(decay(XS), [[1], [2]]), [[1], [2]]),
    ],
)
def test_tables_of_each_kind_of_value(ys, factor):
    t = oscil.make_transform(XS, ys, rel_tol=1e-6)
    exact = np.multiply.outer((1 - np.exp(-30 + 30j * OMEGAS)) / (1 - 1j * OMEGAS), factor)
    assert_right(t.cis(OMEGAS), exact, rel_tol=1e-6)


@pytest.mark.parametrize(
    "choices",
    [
        {"lower": "to_zero", "upper": "extrapolate", "axes": "log_log"},
        {
            "lower": oscil.table_end.to_zero,
            "upper": oscil.table_end.extrapolate,
            "axes": oscil.table_axes.log_log,
        },
    ],
)
def test_the_ends_and_axes_of_a_table(choices):
    xs = 1e-4 * 1.25 ** np.arange(55)
    t = oscil.make_transform(xs=xs, ys=decay(xs), degree=7, rel_tol=1e-5, **choices)
    assert_right(t(oscil.cos_weight(3)), 0.1, rel_tol=1e-5)


def test_a_taper():
    xs = np.linspace(0, 1, 201)
    t = oscil.make_transform(xs, np.ones(201), upper="taper", taper_width=0.5, rel_tol=1e-4)
    assert_right(t(oscil.cos_weight(0)), 0.75, rel_tol=1e-4)


def test_sigmas_enter_the_error():
    xs, w = np.linspace(0, 1, 101), oscil.cos_weight(0)
    r = oscil.make_transform(xs, xs, degree=1, sigmas=0.01, abs_tol=1)(w)
    # Three deviations of a sum of 100 cells.
    assert r.error == pytest.approx(3 * 0.01 * 0.01 * math.sqrt(100), rel=0.5)
    each = oscil.make_transform(xs, xs, degree=1, sigmas=np.full(101, 0.01), abs_tol=1)(w)
    assert each.error == r.error


def test_a_table_is_copied():
    xs, ys = np.linspace(0, 1, 9), np.ones(9)
    t = oscil.make_transform(xs, ys)
    xs[:] = ys[:] = np.nan
    assert_right(t(oscil.cos_weight(1)), math.sin(1))


def test_a_coarse_table_says_what_to_do():
    t = oscil.make_transform(XS[::50], decay(XS[::50]))
    warned(lambda: t.cos(OMEGAS), "The table does not carry that many digits")
