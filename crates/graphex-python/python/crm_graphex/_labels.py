"""Node labels: any Python objects here, and distinct text in the Rust libraries and in files."""

from __future__ import annotations

import reprlib
from collections import Counter
from collections.abc import Hashable, Sequence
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


def factorise(values: NDArray[Any]) -> tuple[list[Any], Integers]:
    """The distinct labels in a flat array, and each entry's place among them. Objects that cannot
    be hashed are all taken to differ."""
    if values.dtype.kind in "uUS":
        distinct, places = np.unique(values, return_inverse=True)
        return distinct.tolist(), places.astype(np.int64, copy=False)
    seen: dict[Any, int] = {}
    try:
        places = np.fromiter((seen.setdefault(x, len(seen)) for x in values), dtype=np.int64)
    except TypeError:
        return values.tolist(), np.arange(len(values))
    return list(seen), places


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


def column_of(texts: list[str], sides: Sequence[Labels]) -> NDArray[Any]:
    """The objects that the texts of a one-mode network stand for. Other texts stay as they are."""
    known = {t: own for side in sides for t, own in zip(side.texts, side.objects, strict=True)}
    return as_column([known.get(text, text) for text in texts])


def as_column(labels: list[Any]) -> NDArray[Any]:
    """An array of integers if the labels are all integers, and else of objects."""
    are_integers = all(type(x) is int and abs(x) < 2**63 for x in labels)
    return np.array(labels, dtype=np.int64) if are_integers else objects(labels)


def texts_of_pairs(pairs: list[tuple[Any, Any]], sides: Sequence[Labels]) -> list[tuple[str, str]]:
    """The text of each label: the one that it was fitted under, or else its own."""
    fitted = [node for side in sides for node in zip(side.objects, side.texts, strict=True)]
    known = {own: text for own, text in fitted if isinstance(own, Hashable)}

    def text(label: Any) -> str:
        return known[label] if isinstance(label, Hashable) and label in known else text_of(label)

    return [(text(first), text(second)) for first, second in pairs]
