"""The libraries' warnings and errors, which name options as flags, in the words of Python."""

from __future__ import annotations

import inspect
import re
import traceback
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from types import FrameType

from ._options import NETWORK_READING, ONE_FIT, RUNNING, SPECIES_READING

_SWITCHES = {"force", "two_mode", "bipartite", "spectrum", "no_report", "improper_priors"}
_KEYWORDS = {"seed", "model", "models", "p", "splits", *_SWITCHES}
_KEYWORDS.update(RUNNING, ONE_FIT, NETWORK_READING, SPECIES_READING)
# A flag, with its value where that cannot be the sentence's next word.
_FLAG = re.compile(
    r"(?:(?P<opens>^)|(?<=[\s(]))--(?P<flag>[a-z]+(?:-[a-z]+)*)"
    r"(?: (?P<value>(?:yes|no|edgelist|adjlist|matrix|hmc|model)\b|\d+,\d+"
    r"|(?(opens)\S+(?=: )|(?!))))?"
)


class GraphexWarning(UserWarning):
    """Something to know before using a result."""


def _as_keyword(match: re.Match[str]) -> str:
    name, value = match["flag"].replace("-", "_"), match["value"]
    if name not in _KEYWORDS:
        return match[0]
    if name in _SWITCHES:
        return f"{name}=True" + (f" {value}" if value else "")
    if value is None:
        return f"`{name}`"
    if name == "header":
        return f"header={value == 'yes'}"
    is_literal = re.fullmatch(r'[-+.e\d]+|".*"', value)
    return f"{name}={value}" if is_literal else f'{name}="{value}"'


def _with_keywords(message: str) -> str:
    return _FLAG.sub(_as_keyword, message)


def _is_ours(frame: FrameType) -> bool:
    return frame.f_globals.get("__package__") == __package__


@contextmanager
def naming_keywords() -> Iterator[None]:
    """Rewords an error of the libraries. One from a function of the user's is left as it is."""
    try:
        yield
    except (ValueError, OSError) as error:
        *_, (origin, _line) = traceback.walk_tb(error.__traceback__)
        if _is_ours(origin) and len(error.args) == 1:
            error.args = (_with_keywords(str(error)),)
        raise


def warn(messages: Iterable[str]) -> None:
    """Warns of each message, at the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and _is_ours(frame):
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(_with_keywords(message), GraphexWarning, stacklevel=level)
