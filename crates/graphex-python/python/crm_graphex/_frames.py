"""Tables in memory, converted for the readers in Rust, which decide what each column is.

Frames of pandas, Polars and Arrow, and record arrays, are read without importing any of those.
"""

from __future__ import annotations

import json
import reprlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import Integers, is_instance
from ._labels import factorise, is_missing, objects, text_of


@dataclass
class Column:
    """Numbers that Rust takes as they are, or each cell's place among the column's `labels`."""

    name: Any
    cells: NDArray[Any]
    labels: list[Any] | None = None
    texts: list[str | None] = field(default_factory=list)
    """The text of each label, or None for a missing one."""

    @classmethod
    def of(cls, name: Any, values: Any) -> Column:
        """From an array, a Series, an index or a list."""
        array = objects(values) if isinstance(values, list) else np.asarray(values)
        kind, size = array.dtype.kind, array.dtype.itemsize
        if array.ndim == 1 and kind == "f":
            return cls(name, array.astype(np.float32 if size <= 4 else np.float64, copy=False))
        if array.ndim == 1 and kind in "iu" and array.max(initial=0) < 2**63:
            return cls(name, array.astype(np.int64, copy=False))
        if array.ndim != 1 or kind not in "uUSO":
            array = objects(values.to_pylist() if hasattr(values, "to_pylist") else values)
        labels, places = factorise(array)
        return cls.of_labels(name, labels, places)

    @classmethod
    def of_labels(cls, name: Any, labels: list[Any], places: Integers) -> Column:
        """From its distinct objects, and each cell's place among them."""
        texts = [None if is_missing(label) else text_of(label) for label in labels]
        return cls(name, places, labels, texts)

    def native(self) -> tuple[str, Any]:
        """Its name and cells, for `_native.Frame`."""
        name = "" if self.name is None else text_of(self.name)
        return name, self.cells if self.labels is None else (self.texts, self.cells)


@dataclass
class Table:
    """Columns, of which the first `row_names` are its index. Results call it `name`."""

    name: str
    columns: list[Column]
    row_names: int = 0

    def read(self, flags: dict[str, Any]) -> _native.Data:
        """Reads it with the keywords of a file."""
        frame = _native.Frame([column.native() for column in self.columns], self.row_names)
        return _native.Data.read_frame(self.name, frame, json.dumps(flags))


def column_names(frame: Any) -> list[Any] | None:
    """The names of a frame's columns; None if it is no frame."""
    if isinstance(frame, np.ndarray):
        return list(frame.dtype.names) if frame.dtype.names else None
    for attribute in ("column_names", "columns"):
        if hasattr(type(frame), attribute):
            return list(getattr(frame, attribute))
    return None


def table_of(frame: Any) -> Table | None:
    """The table of a frame, or of a Series whose index has levels; None for anything else."""
    if is_instance(frame, "pandas", "Series") and frame.index.nlevels > 1:
        frame = frame.to_frame("count" if frame.name is None else frame.name)
    names = column_names(frame)
    if names is None:
        return None
    if not is_instance(frame, "pandas", "DataFrame"):
        return numbered("a data frame", ((name, frame[name]) for name in names), len(frame))
    levels = [frame.index.get_level_values(k) for k in range(frame.index.nlevels)]
    columns = [(level.name, level) for level in levels] + list(frame.items())
    return Table("a data frame", [Column.of(*column) for column in columns], len(levels))


def numbered(name: str, columns: Iterable[tuple[Any, Any]], rows: int) -> Table:
    """A table whose rows are named 0, 1, …, as pandas would name them."""
    return Table(name, [Column.of(*column) for column in [(None, np.arange(rows)), *columns]], 1)


def pairs_of(pairs: Any) -> list[tuple[Any, Any]]:
    """The rows of a list, an array or a data frame, each of which must be two labels."""
    if (names := column_names(pairs)) is not None:
        names = ["source", "target"] if {"source", "target"} <= set(names) else names[:2]
        pairs = zip(*(_listed(pairs[name]) for name in names), strict=True)
    rows = list(pairs.tolist() if isinstance(pairs, np.ndarray) else pairs)
    for row in rows:
        if not isinstance(row, tuple | list | np.ndarray) or len(row) != 2:
            raise ValueError(f"a pair must be two labels, but one is {reprlib.repr(row)}")
        if any(type(label) not in (int, str) and is_missing(label) for label in row):
            raise ValueError(f"a pair has a missing label: {reprlib.repr(row)}")
    return [(first, second) for first, second in rows]


def _listed(column: Any) -> list[Any]:
    if isinstance(column, np.ndarray):
        return list(column.tolist())
    return list(column.to_pylist() if hasattr(column, "to_pylist") else column.to_list())
