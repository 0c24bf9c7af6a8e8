"""Node labels: any Python objects here, and distinct text in the Rust libraries and in files."""

from __future__ import annotations

import operator
import reprlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import Integers


@dataclass(frozen=True)
class Labels:
    """The nodes of one side, or of a whole graph, in the order of their numbers."""

    objects: list[Any]
    texts: list[str]


def objects(values: Any) -> NDArray[Any]:
    """A flat array of these objects, which may be tuples."""
    return np.fromiter(values, dtype=object)


def text_of(label: Any) -> str:
    """A label as text. A whole float is that integer, as it is in a column of floats."""
    if isinstance(label, float | np.floating) and float(label).is_integer():
        return str(int(label)) if abs(float(label)) <= 2**53 else f"{label:.1f}"
    return str(label).encode(errors="backslashreplace").decode()


def is_missing(label: Any) -> bool:
    """Whether it is None, NaN, NaT or pandas's NA, or a tuple that holds NaN."""
    if isinstance(label, tuple):
        return any(part is not None and is_missing(part) for part in label)
    try:
        return label is None or bool(label != label)
    except TypeError:
        return True
    except ValueError:
        return False


def distinct_of(values: NDArray[Any]) -> tuple[NDArray[Any], Integers]:
    """The distinct values in order, and each entry's place among them, in the entries' shape."""
    are_indices = values.dtype.kind == "i" and values.size and values.min() >= 0
    if are_indices and values.max() < 4 * values.size:
        is_used = np.zeros(int(values.max()) + 1, dtype=bool)
        is_used[values] = True
        return np.flatnonzero(is_used), (np.cumsum(is_used, dtype=np.int64) - 1)[values]
    distinct, places = np.unique(values, return_inverse=True)
    return distinct, places.astype(np.int64, copy=False).reshape(values.shape)


def factorise(values: NDArray[Any]) -> tuple[list[Any], Integers]:
    """The distinct labels in a flat array, and each entry's place among them. Objects that cannot
    be hashed are all taken to differ."""
    if values.dtype.kind in "uUS":
        distinct, places = distinct_of(values)
        return distinct.tolist(), places
    seen: dict[Any, int] = {}
    try:
        places = np.fromiter((seen.setdefault(x, len(seen)) for x in values), dtype=np.int64)
    except TypeError:
        return values.tolist(), np.arange(len(values))
    return list(seen), places


def _order_in_a_file(text: str) -> tuple[bool, int, str]:
    is_number = text.isascii() and text.isdigit() and (text[0] != "0" or text == "0")
    return not is_number, len(text) * is_number, text


def number(nodes: list[Any], doubts: list[str]) -> tuple[Labels, Integers]:
    """Numbers nodes as an edge list's reader does, so that a seed gives the command's draws.

    Returns the labels in that order, and the number of each object.
    """
    are_indices = set(map(type, nodes)) == {int} and nodes[0] >= 0
    if are_indices and all(map(operator.lt, nodes, nodes[1:])):
        # A matrix's labels are in that order already, and are often many.
        return Labels(nodes, list(map(str, nodes))), np.arange(len(nodes))
    for label in nodes:
        if type(label) not in (int, str) and is_missing(label):
            raise ValueError(
                f"a node's label is missing ({label!r}); drop those edges, or fill in the labels"
            )
    texts = [str(label).encode(errors="backslashreplace").decode() for label in nodes]
    if len(set(texts)) < len(texts):
        doubts.append(tell_apart(texts, nodes))
    keys = [_order_in_a_file(text) for text in texts]
    order = sorted(range(len(texts)), key=keys.__getitem__)
    numbers = np.empty(len(order), dtype=np.int64)
    numbers[order] = np.arange(len(order))
    return Labels([nodes[k] for k in order], [texts[k] for k in order]), numbers


def tell_apart(texts: list[str], nodes: Sequence[Any]) -> str:
    """Makes repeated texts distinct, and returns the warning about it."""
    shared = Counter(texts).most_common(1)[0][0]
    twins = [label for label, text in zip(nodes, texts, strict=True) if text == shared]
    taken, uses = set(texts), Counter[str]()
    for k, text in enumerate(texts):
        uses[text] += 1
        if uses[text] > 1:
            texts[k] = f"{text} ({uses[text]})"
            while texts[k] in taken:
                texts[k] += "'"
            taken.add(texts[k])
    return (
        f"some nodes are written alike, such as {reprlib.repr(twins)}; they are fitted as "
        f"different nodes, and files and figures add a number, as in `{shared} (2)`"
    )


def texts_of(wanted: list[Any], sides: Sequence[Labels]) -> list[str]:
    """The text of each node wanted. With no sides, the labels are a file's, and are text."""
    if not sides:
        return [str(label) for label in wanted]
    texts = []
    for label in wanted:
        known = (node for side in sides for node in zip(side.objects, side.texts, strict=True))
        found = [text for own, text in known if own == label]
        if not found:
            raise ValueError(f"trace: no node with an edge has the label {label!r}")
        texts += found
    return texts


def objects_of(texts: list[str], on_side: Integers, sides: Sequence[Labels]) -> list[Any]:
    """The objects that these texts stand for. A side is 1 or 2, or 0 if there are none."""
    if not sides:
        return texts
    known = [dict(zip(side.texts, side.objects, strict=True)) for side in sides]
    return [known[side == 2][text] for text, side in zip(texts, on_side.tolist(), strict=True)]
