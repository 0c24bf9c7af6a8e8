"""Progress in a terminal and in a notebook."""

from __future__ import annotations

import html
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeAlias

from ._arguments import switch

Callback: TypeAlias = Callable[[str, int, int], object]
Progress: TypeAlias = bool | Callback | None

_QUIET_SECONDS = 0.5


class _Bar:
    """Text on standard error, drawn over itself."""

    def __init__(self, delay: float) -> None:
        self._shown_from = time.monotonic() + delay
        self._stage, self._stage_start = "", (0.0, 0)
        self._line = ""

    def __call__(self, stage: str, done: int, total: int) -> None:
        now = time.monotonic()
        if stage != self._stage or done < self._stage_start[1]:
            self._stage, self._stage_start = stage, (now, done)
        seconds, steps = now - self._stage_start[0], done - self._stage_start[1]
        counts = f"{done}/{total}" if total else ""
        left = f", about {seconds / steps * (total - done):.0f} s left" if steps else ""
        if now >= self._shown_from:
            self.draw(stage or "starting", done / max(total, 1), counts + left)

    def draw(self, stage: str, share: float, detail: str) -> None:
        line = f"{stage} [{'=' * round(20 * share):20}] {detail}"
        line = line[: shutil.get_terminal_size().columns - 1]
        if line.rstrip() != self._line.rstrip():
            self._line = line.ljust(len(self._line))
            self._write("\r" + self._line)

    def clear(self) -> None:
        if self._line:
            self._write("\r" + " " * len(self._line) + "\r")

    @staticmethod
    def _write(text: str) -> None:
        # A closed stream is no reason to lose a fit.
        with suppress(OSError, ValueError, AttributeError):
            sys.stderr.write(text)
            sys.stderr.flush()


class _NotebookBar(_Bar):
    """An HTML element that is updated in place, and needs no widgets."""

    _handle: Any = None

    def draw(self, stage: str, share: float, detail: str) -> None:
        label = html.escape(stage)
        self._show(
            f'{label} <progress value="{share:.3f}"></progress> {detail}', f"{stage} {detail}"
        )

    def clear(self) -> None:
        if self._handle is not None:
            self._show("", "")

    def _show(self, markup: str, plain: str) -> None:
        bundle = {"text/html": markup, "text/plain": plain}
        if self._handle is None:
            self._handle = sys.modules["IPython.display"].display(bundle, raw=True, display_id=True)
        else:
            self._handle.update(bundle, raw=True)


def _is_in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython.display" in sys.modules else None
    return hasattr(shell, "kernel")


@contextmanager
def showing(progress: Progress) -> Iterator[Callback | None]:
    """The function to call as work goes on, if any. A bar is removed at the end."""
    if callable(progress):
        yield progress
        return
    in_notebook = _is_in_notebook()
    is_watched = in_notebook or getattr(sys.stderr, "isatty", bool)()
    if not (is_watched if progress is None else switch("progress", progress)):
        yield None
        return
    bar = (_NotebookBar if in_notebook else _Bar)(_QUIET_SECONDS if progress is None else 0.0)
    try:
        yield bar
    finally:
        bar.clear()
