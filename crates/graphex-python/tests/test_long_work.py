"""Progress, the GIL, Ctrl-C and exit. Nothing is timed: each call would otherwise run for hours."""

import io
import itertools
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from numpy.testing import assert_array_equal

import crm_graphex as gx

ENDLESS = {"seed": 1, "chains": 1, "warmup": 5, "draws": 200_000, "thin": 50}


def interrupt_after(seconds):
    """The signal comes from a Python thread, which can only run while the GIL is free."""
    threading.Timer(seconds, signal.raise_signal, [signal.SIGINT]).start()


def interrupting_at(steps):
    sent = []

    def progress(stage, done, total):
        if done >= steps and not sent:
            sent.append(stage)
            interrupt_after(0.03)

    return progress


def test_ctrl_c_returns_the_draws_so_far(edges, tmp_path):
    with pytest.warns(gx.GraphexWarning, match="interrupted"):
        fit = gx.fit(edges, output=tmp_path, progress=interrupting_at(8), **ENDLESS)
    assert fit.interrupted
    assert not fit.summary()["complete"]
    whole = gx.fit(edges, **ENDLESS | {"draws": 3, "no_report": True})
    assert_array_equal(fit.draws()["eta"][:, :3], whole.draws()["eta"])
    assert_array_equal(gx.load(tmp_path, predictive_graphs=0).draws()["eta"], fit.draws()["eta"])


def test_ctrl_c_in_warm_up_or_in_a_comparison(edges):
    fit = gx.fit(edges, progress=interrupting_at(1), **ENDLESS | {"warmup": 10**6})
    assert "0 draws, incomplete" in repr(fit)
    assert np.isnan(fit.nodes()["mean"]).all()
    with pytest.raises(ValueError, match="no draws"):
        fit.draws()
    comparison = gx.compare(edges, progress=interrupting_at(8), **ENDLESS)
    assert comparison.interrupted and comparison.fit("mgg").interrupted
    assert comparison.fit("mgg").draws()["eta"].size >= 3


def test_ctrl_c_ends_other_work():
    interrupt_after(0.2)
    with pytest.raises(KeyboardInterrupt):
        gx.Mgg.rapid(1, 2, 130).total_mass(2 * 10**8)


def test_an_exception_in_progress_ends_the_fit(edges):
    with pytest.raises(ZeroDivisionError):
        gx.fit(edges, progress=lambda *_: 1 / 0, **ENDLESS)


def test_a_terminal_gets_a_bar_that_is_then_removed(edges, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def flush(self):
            if "s left" in self.getvalue() and next(flushes) == 0:
                raise KeyboardInterrupt

    flushes = itertools.count()
    monkeypatch.setattr(sys, "stderr", Terminal())
    assert gx.fit(edges, **ENDLESS).interrupted
    assert "\rsampling mgg [" in sys.stderr.getvalue()
    assert "/200005" in sys.stderr.getvalue()
    assert sys.stderr.getvalue().endswith(" \r")


def test_a_notebook_gets_a_bar(edges, monkeypatch):
    monkeypatch.setattr(InteractiveShell.instance(), "kernel", None, raising=False)
    with capture_output() as shown:
        publish = InteractiveShell.instance().display_pub.publish

        def interrupt_at_the_first_update(*arguments, **keywords):
            publish(*arguments, **keywords)
            if len(shown.outputs) == 2:
                raise KeyboardInterrupt

        InteractiveShell.instance().display_pub.publish = interrupt_at_the_first_update
        gx.fit(edges, **ENDLESS)
    assert "sampling mgg <progress" in shown.outputs[1].data["text/html"]
    assert shown.outputs[-1].data["text/html"] == ""


# Each is left with workers inside `pause`, which a family's function calls, when Python exits.
LEAVING = """
import atexit, signal, sys, threading, time
atexit.register(lambda: at_exit())  # This runs after the package's own handler.
import crm_graphex as gx

def at_exit(): pass
def pause(): time.sleep(0.002)
def progress(*_): pass
class SlowToFinalize:
    def __del__(self, sleep=time.sleep): sleep(0.2)
sys.modules["slow_to_finalize"] = SlowToFinalize()

busy, members = threading.Event(), iter(range(10**9))
def build(tau, eta):
    if next(members) > 20:
        busy.set()
        pause()
    return gx.GeneralizedGamma(0.2, tau, eta)

def fit():
    family = gx.Family(build, {"tau": "positive", "eta": "rate"})
    edges = [(k, k * k % 17) for k in range(40)]
    gx.fit(edges, family, seed=1, chains=2, threads=2, warmup=10**8, progress=progress)

def fit_in_a_daemon():
    threading.Thread(target=fit, daemon=True).start()
    busy.wait()
    sys.exit(7)
"""
WAYS_TO_LEAVE = {
    "a second Ctrl-C": """
signal.signal(signal.SIGINT, signal.default_int_handler)
def progress(*_):
    if busy.is_set(): signal.raise_signal(signal.SIGINT)
def pause(): time.sleep(0.1)
try: fit()
except KeyboardInterrupt: sys.exit(7)
""",
    "an exit in progress": """
def progress(*_):
    if busy.is_set(): sys.exit(7)
fit()
""",
    "an alarm": """
signal.signal(signal.SIGALRM, lambda *_: sys.exit(7))
def pause():
    if not signal.getitimer(signal.ITIMER_REAL)[0] and not alarms:
        alarms.append(signal.setitimer(signal.ITIMER_REAL, 0.01))
    time.sleep(0.002)
alarms = []
fit()
""",
    "a daemon": "fit_in_a_daemon()",
    "a daemon that is in progress": """
def pause(): pass
def progress(*_):
    shown.set()
    for _ in range(50): time.sleep(0.002)
busy.wait = (shown := threading.Event()).wait
fit_in_a_daemon()
""",
    "a function that never returns": """
def pause():
    while True: pass
fit_in_a_daemon()
""",
    "a function that is blocked": """
def pause(): threading.Event().wait()
fit_in_a_daemon()
""",
    "a later handler that needs a function": """
def at_exit():
    gamma = gx.from_ln_intensity(lambda x: -x - 2.718281828459045**x)
    assert abs(gamma.total_mass_cdf(1.0) - 0.6321206) < 1e-5
fit_in_a_daemon()
""",
}


@pytest.mark.parametrize("way", WAYS_TO_LEAVE)
def test_python_exits_cleanly_from_an_abandoned_fit(way):
    program = [sys.executable, "-c", LEAVING + WAYS_TO_LEAVE[way]]
    done = subprocess.run(program, capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (7, "")
