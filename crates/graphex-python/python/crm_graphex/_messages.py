"""Warnings, raised at the user's own line."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Iterable


class GraphexWarning(UserWarning):
    """Something to know before using a result."""


def warn(messages: Iterable[str]) -> None:
    """Warns of each message, at the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, GraphexWarning, stacklevel=level)
