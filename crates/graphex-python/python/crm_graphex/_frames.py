"""Data frames of pandas, Polars and Arrow, and record arrays, read without importing any."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import invalid, several

_ENDS = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("source", "destination"),
    ("origin", "destination"),
    ("sender", "receiver"),
    ("ego", "alter"),
]
_WEIGHT = re.compile("weights?|value|count|freq|sign")
_NOT_NODES = re.compile(
    _WEIGHT.pattern + "|label|type|time|timestamp|date|year|rating|score|index|unnamed.*"
)


def column_names(frame: Any) -> list[Any] | None:
    """The names of a frame's columns; None if it is no frame."""
    if isinstance(frame, np.ndarray):
        return list(frame.dtype.names) if frame.dtype.names else None
    for attribute in ("column_names", "columns"):
        if hasattr(type(frame), attribute):
            return list(getattr(frame, attribute))
    return None


def objects(values: Any) -> NDArray[Any]:
    """A flat array of these objects, which may be tuples."""
    return np.fromiter(values, dtype=object)


def column(frame: Any, name: Any) -> NDArray[Any]:
    """One column, as numbers or as the objects that it holds."""
    names = column_names(frame) or []
    if names.count(name) != 1:
        raise ValueError(f"the table must have one column {name!r}: its columns are {names}")
    values = frame[name]
    array = np.asarray(values)
    if array.dtype.kind in "iuf" and array.ndim == 1:
        return array
    return objects(values.to_pylist() if hasattr(values, "to_pylist") else values)


def simplified(name: Any) -> str:
    """A column's name in lower case, with only its letters and digits."""
    return re.sub(r"[\W_]", "", str(name).lower())


def end_columns(names: list[Any], chosen: Any) -> list[Any]:
    """The two columns of an edge's ends: those chosen, or the only ones that can be meant."""
    if chosen is not None:
        pair = chosen.split(",") if isinstance(chosen, str) else several(chosen)
        if len(pair) != 2 or pair[0] == pair[1]:
            raise ValueError(invalid("columns", chosen, "the names of two columns"))
        return pair
    simple = [simplified(name) for name in names]
    for ends in _ENDS:
        if all(end in simple for end in ends):
            return [names[simple.index(end)] for end in ends]
    possible = [name for name in names if not _NOT_NODES.fullmatch(simplified(name))]
    if len(possible) != 2:
        raise ValueError(
            f"which of the columns {names[:12]} hold an edge's ends? Name them with "
            'columns=(a, b), or pass format="matrix" if the table is an adjacency matrix'
        )
    return possible


def weights(frame: Any, names: list[Any]) -> list[NDArray[Any]]:
    """Those of these columns that are named as weights."""
    return [column(frame, name) for name in names if _WEIGHT.fullmatch(simplified(name))]
