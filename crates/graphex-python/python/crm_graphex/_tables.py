"""Networks that are tables: the reader in Rust finds the nodes, and they get their objects back."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np

from . import _native
from ._arguments import KindError
from ._frames import Column, Table
from ._labels import Labels, tell_apart, text_of


def read_network(table: Table, flags: dict[str, Any]) -> tuple[_native.Data, list[Labels]]:
    """The network, and the labels of each side of its nodes."""
    data = table.read(flags)
    places, sides = data.label_columns(), data.labels()
    if not any(sides):
        return data, []
    columns = [table.columns[at] for at in places]
    if len(places) < 2:
        # The nodes of a matrix are named by its index and by its header.
        names: dict[str | None, Any] = {
            text_of(column.name): column.name for column in table.columns[table.row_names :]
        }
        rows = _objects_by_text(columns)
        known = [rows, names] if len(sides) == 2 else [names | rows]
    else:
        are_apart = len(sides) == 2 and not flags.get("either_order")
        groups = [places[:1], places[1:]] if are_apart else [places]
        if doubts := [doubt for group in groups for doubt in _keep_apart(table, group)]:
            data = table.read(flags).with_warnings(doubts)
            sides = data.labels()
        known = [_objects_by_text([table.columns[at] for at in group]) for group in groups]
    return data, [
        Labels([own[text] if text in own else _number(text) for text in texts], texts)
        for texts, own in zip(sides, known * 2, strict=False)
    ]


def _objects_by_text(columns: list[Column]) -> dict[str | None, Any]:
    return {
        text: label
        for column in columns
        for text, label in zip(column.texts, column.labels or [], strict=True)
    }


def _number(text: str) -> Any:
    for kind in (int, float):
        try:
            return kind(text)
        except ValueError:
            pass
    return text


def _keep_apart(table: Table, places: list[int]) -> list[str]:
    """Gives different objects in these columns different texts, and returns any doubts."""
    if all(table.columns[at].labels is None for at in places):
        return []
    for at in places:
        if (column := table.columns[at]).labels is None:
            numbers, cells = np.unique(column.cells, return_inverse=True)
            table.columns[at] = Column.of_labels(column.name, numbers.tolist(), cells)
    columns = [table.columns[at] for at in places]
    found = [pair for c in columns for pair in zip(c.labels or [], c.texts, strict=True)]
    if not all(_is_hashable(label) for label, _ in found):
        raise KindError("a node's label must be hashable, as a tuple is and a list is not")
    first = {label: text for label, text in reversed(found) if text is not None}
    labels = list(dict.fromkeys(label for label, text in found if text is not None))
    texts, doubts = [first[label] for label in labels], []
    if len(set(texts)) < len(texts):
        doubts.append(tell_apart(texts, labels))
    if twins := [x for x in labels if isinstance(x, bytes) and x.decode(errors="replace") in first]:
        doubts.append(
            f"some labels are bytes and others the same text, such as {twins[0]!r}; they are "
            "fitted as different nodes, so decode the bytes if they are one"
        )
    # Objects that are equal, as 1 and True are, are one node however they are written.
    spelling = dict(zip(labels, texts, strict=True))
    if not doubts and any(text is not None and spelling[label] != text for label, text in found):
        doubts.append("some labels are equal but written differently; each is fitted as one node")
    for column in columns:
        old = zip(column.labels or [], column.texts, strict=True)
        column.texts = [None if text is None else spelling[label] for label, text in old]
    return doubts


def _is_hashable(label: Any) -> bool:
    return (
        all(map(_is_hashable, label)) if isinstance(label, tuple) else isinstance(label, Hashable)
    )
