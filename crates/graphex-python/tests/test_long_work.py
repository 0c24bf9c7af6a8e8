"""Progress, the GIL and Ctrl-C. Nothing here is timed: each call would otherwise run for hours."""

import io
import itertools
import signal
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
