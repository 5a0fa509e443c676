"""Times the Python package beside SciPy, mcfit and hankel, with the same NumPy f on both sides.

It prints the lines that bench/main.cpp prints, and fails if a side misses its closed form.
With --check it runs each side once, for the values alone.
"""

from __future__ import annotations

import dataclasses
import math
import statistics
import sys
import timeit
from collections.abc import Callable, Iterator
from typing import Any

import hankel
import mcfit
import numpy as np
from scipy.integrate import quad

import oscil

Function = Callable[[Any], Any]
Side = Callable[[], Any]

# The relative tolerance of the C++ benchmarks.
ASKED = 1e-10
# A peer may miss what it is asked for, but must compute the same integrals.
PEER_ALLOWED = 1e-6
SWEEP_LENGTH = 4096
REPETITIONS = 9
SECONDS_PER_REPETITION = 0.02

# Amplitudes on a half-line, and their cosine transforms. quad fails on a singular one.
AMPLITUDES: dict[str, tuple[Function, Function]] = {
    "exponential": (lambda x: np.exp(-x), lambda w: 1 / (1 + w * w)),
    "lorentzian": (lambda x: 1 / (1 + x * x), lambda w: np.pi / 2 * np.exp(-w)),
    "root": (
        lambda x: np.sqrt(x) * np.exp(-x),
        lambda w: np.real(math.gamma(1.5) / (1 - 1j * w) ** 1.5),
    ),
}


@dataclasses.dataclass
class Case:
    """Two ways to the same values. Errors are relative to the largest of `exact`."""

    row: str
    name: str
    ours: Side
    peer: Side
    exact: Any
    allowed: float = ASKED


def half_line_cases(name: str, f: Function, transform: Function) -> Iterator[Case]:
    """On a half-line quad has only an absolute tolerance, so both sides are given that."""
    exact = transform(3.0)
    tol = float(ASKED * abs(exact))
    yield Case(
        "python_single",
        name,
        lambda: oscil.integrate(f, oscil.cos_weight(3), 0, np.inf, abs_tol=tol).value,
        lambda: quad(f, 0, np.inf, weight="cos", wvar=3, epsabs=tol)[0],
        exact,
    )
    # Each with its defaults, which ask 500 times less of quad.
    yield Case(
        "python_single_defaults",
        name,
        lambda: oscil.integrate(f, oscil.cos_weight(3), 0, np.inf).value,
        lambda: quad(f, 0, np.inf, weight="cos", wvar=3)[0],
        exact,
    )
    omegas = np.geomspace(0.01, 10, SWEEP_LENGTH)
    spectrum = transform(omegas)
    floor = float(ASKED * np.max(np.abs(spectrum)))
    yield Case(
        "python_sweep",
        name,
        lambda: oscil.make_transform(f, 0, np.inf, abs_tol=floor).cos(omegas).value,
        lambda: [quad(f, 0, np.inf, weight="cos", wvar=w, epsabs=floor)[0] for w in omegas],
        spectrum,
    )


def correlation_case(axes: str) -> Case:
    """xi(r) from 1,000 rows of P(k), at the 1,000 r that mcfit chooses, setting up included."""
    ks = np.geomspace(1e-4, 1e4, 1000)
    power = 1 / (1 + ks**2) ** 3
    rs = mcfit.P2xi(ks, lowring=True).y
    exact = (1 + rs) * np.exp(-rs) / (32 * np.pi)
    # mcfit is not meant to be believed near the ends of its range.
    inner = (rs > 1e-2) & (rs < 1e2)
    tol = PEER_ALLOWED * float(exact.max())

    def ours() -> Any:
        t = oscil.make_transform(ks, ks**2 * power / (2 * np.pi**2), axes=axes, abs_tol=tol)
        return t.spherical_bessel(0, rs).value[inner]

    def peer() -> Any:
        return mcfit.P2xi(ks, lowring=True)(power, extrap=True)[1][inner]

    return Case("python_correlation", axes, ours, peer, exact[inner], allowed=PEER_ALLOWED)


def hankel_case() -> Case:
    """The transform of exp(-x) at 256 k. hankel keeps its nodes, the fewest that meet ASKED."""
    ks = np.geomspace(0.1, 10, 256)
    rule = hankel.HankelTransform(nu=0, N=100, h=0.007)

    def f(x: Any) -> Any:
        return np.exp(-x)

    def ours() -> Any:
        t = oscil.make_transform(lambda x: x * f(x), 0, np.inf, abs_tol=ASKED)
        return t.bessel(0, ks).value

    def peer() -> Any:
        return rule.transform(f, ks, ret_err=False)

    return Case("python_hankel", "exponential", ours, peer, (1 + ks**2) ** -1.5)


def cases() -> Iterator[Case]:
    """All of them."""
    for name, (f, transform) in AMPLITUDES.items():
        yield from half_line_cases(name, f, transform)
    yield correlation_case("linear")
    yield correlation_case("log_x")
    yield hankel_case()


def nanoseconds(sides: list[Side]) -> list[float]:
    """The least time of each, as interference only adds. They take turns, to meet it alike."""
    calls = [math.ceil(SECONDS_PER_REPETITION / timeit.timeit(side, number=1)) for side in sides]
    rounds = [
        [timeit.timeit(side, number=n) / n for side, n in zip(sides, calls, strict=True)]
        for _ in range(REPETITIONS)
    ]
    return [1e9 * min(times) for times in zip(*rounds, strict=True)]


def main() -> int:
    """Gives the exit status."""
    failed = False
    ratios: dict[str, list[float]] = {}
    for case in cases():
        sides = [case.ours, case.peer]
        errors = [np.max(np.abs(s() - case.exact)) / np.max(np.abs(case.exact)) for s in sides]
        if not (errors[0] <= case.allowed and errors[1] <= PEER_ALLOWED):
            print(f"FAILED {case.row}/{case.name}: the errors are {errors[0]:.2g}, {errors[1]:.2g}")
            failed = True
        elif "--check" not in sys.argv:
            times = nanoseconds(sides)
            for side, time, error in zip(("oscil", "peer"), times, errors, strict=True):
                print(f"time {case.row} {case.name} {side} {time:.4g} nan {error:.2g} 0")
            ratios.setdefault(case.row, []).append(times[1] / times[0])
            print(f"ratio {case.row} {case.name} {ratios[case.row][-1]:.4g}")
    for row, found in ratios.items():
        print(f"ratio {row} geometric_mean {statistics.geometric_mean(found):.4g}")
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
