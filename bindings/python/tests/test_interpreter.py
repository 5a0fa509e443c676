"""oscil as a guest of the interpreter: signals, threads, memory and floating-point flags."""

import concurrent.futures
import contextlib
import gc
import math
import signal
import subprocess
import sys
import threading
import tracemalloc
import warnings
import weakref

import numpy as np
import pytest
from checks import INF, Recorder, assert_right, decay

import oscil

W = oscil.cos_weight(3)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer signal")
@pytest.mark.parametrize("f", [math.sin, np.sin])
def test_ctrl_c_stops_a_call_that_runs_no_python_code(f):
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.05)
    try:
        with pytest.raises(KeyboardInterrupt):
            oscil.composite_simpson(f, W, 0, 1, 10**15)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


def runs_others(call, most_calls=10**6):
    """Whether another thread runs during some call, though none is ever made to give way."""
    go, ran = threading.Event(), []
    other = threading.Thread(target=lambda: go.wait() and ran.append(True))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        other.start()
        go.set()
        return any(call() and ran for _ in range(most_calls))
    finally:
        other.join()
        sys.setswitchinterval(interval)


def test_sweeps_release_the_gil():
    # NumPy releases it too, but not for arrays as short as these.
    omegas = np.linspace(1, 2, 100)
    t = oscil.make_transform(decay, 0, INF, abs_tol=1e-10)
    plan = oscil.make_plan(math.exp, [oscil.cos_weight(w) for w in omegas], 0, 1)
    assert runs_others(lambda: t.cos(omegas))
    assert runs_others(lambda: t.hilbert(omegas))
    assert runs_others(lambda: plan(math.exp, vectorized=False))
    assert not runs_others(lambda: oscil.cos_weight(1), most_calls=10**4)


def test_threads_share_transforms_and_plans():
    t = oscil.make_transform(decay, 0, INF)
    plan = oscil.make_plan(decay, [oscil.cis_weight(w) for w in (1, 2)], 0, INF)

    def work(k):
        f = lambda x: np.exp(-k * x)
        return t.cis(np.full(500, k)), plan(f), oscil.integrate(f, 0, INF)

    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        for k, (swept, planned, single) in enumerate(pool.map(work, range(1, 40)), 1):
            assert_right(swept, np.full(500, 1 / (1 - 1j * k)))
            assert_right(planned, 1 / (k - 1j * np.array([1, 2])))
            assert_right(single, 1 / k)


def test_endless_recursion_is_an_exception():
    def f(x):
        return oscil.integrate(f, W, 0, INF).value

    with pytest.raises(RecursionError):
        f(0)
    assert_right(oscil.integrate(decay, W, 0, INF), 0.1)


def test_daemon_threads_may_be_at_work_at_the_exit():
    program = """if True:
        import math, threading, time, oscil
        t = oscil.make_transform(math.exp, 0, 1, abs_tol=1)
        def repeat(call):
            while True:
                call()
        for call in lambda: t.cos(range(1000)), lambda: oscil.integrate(lambda x: x * x, 0, 1):
            threading.Thread(target=repeat, args=[call], daemon=True).start()
        time.sleep(0.1)
    """
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (done.returncode, done.stderr) == (0, b"")


def test_no_floating_point_flag_reaches_a_numpy_loop_around_a_call():
    def call(omega):
        f = lambda x: 1 / math.sqrt(x) / math.cosh(x)
        t = oscil.make_transform(f, 0, INF)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", oscil.AccuracyWarning)
            t.cosh([1e3, omega])
            oscil.integrate(lambda x: 1 / x, 0, 1)
        return oscil.hyp0f1(omega, 1e10)

    with np.errstate(all="raise"):
        assert np.vectorize(call)([1.0, 2.0]).tolist() == [INF, INF]


def test_nothing_refers_to_f_afterward():
    f = Recorder(decay)
    kept = [oscil.make_transform(f, 0, INF), oscil.make_plan(f, W, 0, INF)]
    kept.append(kept[1](f))
    gone = [weakref.ref(x) for x in (f, *f.arguments) if not isinstance(x, float)]
    del f
    assert not any(ref() is not None for ref in gone)


def exercise():
    for f in (
        decay,
        lambda x: math.exp(-x) / x**0.5,
        lambda x: [1j * decay(x), decay(x)],
        lambda x: decay(x[:]),
        lambda x: None,
        lambda x: x.missing,
        lambda x: math.log(x - 0.5),
    ):
        with contextlib.suppress(TypeError, ValueError, AttributeError):
            oscil.integrate(f, W, 0, 1)
            oscil.make_transform(f, 0, 1).cis([1, 2])
            oscil.simpson(f, W, 1, 2)
    oscil.make_transform([0, 1, 2], [1, 1, 1]).hilbert([0.5])
    oscil.make_plan(np.exp, [W], 0, 1)(np.exp)


def test_nothing_leaks():
    def memory_after(rounds):
        for _ in range(rounds):
            exercise()
        gc.collect()
        # It keeps the names of attributes that were looked up.
        (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        before = memory_after(50)
        # One float that is lost in each round would make 4,800 bytes.
        assert memory_after(200) - before < 4000
    finally:
        tracemalloc.stop()
