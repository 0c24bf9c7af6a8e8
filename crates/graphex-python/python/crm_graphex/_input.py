"""A call's first argument as data to fit."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import Any

from . import _counts, _frames, _graphs, _native, _options, _tables
from ._arguments import invalid, is_path, path_of, several
from ._frames import Table
from ._labels import Labels, text_of
from ._messages import warn


def switches_of(flags: dict[str, Any]) -> str:
    """The reading keywords that choose the kind of data, as JSON."""
    names = ("species", "two_mode", "multigraph", "incidence", "units")
    return json.dumps({name: flags[name] for name in names if name in flags})


def read(given: Any, flags: dict[str, Any]) -> tuple[_native.Data, list[Labels]]:
    """Reads a file or an object with the checked keywords, and warns of any doubts.

    A network in memory comes with the labels of each side of its nodes.
    """
    labels: list[Labels] = []
    if is_path(given):
        data = _native.Data.read(path_of("the input", given), json.dumps(_with_columns(flags)))
    else:
        _refuse(flags.keys() & _options.FOR_FILES, "files")
        if flags.get("species"):
            table = _counts.table_of(given, flags := dict(flags))
            data = table.read(_with_columns(flags, table))
        else:
            data, labels = _network(given, flags)
    warn(data.warnings())
    return data, labels


def _network(given: Any, flags: dict[str, Any]) -> tuple[_native.Data, list[Labels]]:
    if (layout := flags.get("format", "edgelist")) not in ("matrix", "edgelist"):
        raise ValueError(invalid("format", layout, "matrix or edgelist, except for a file"))
    if (table := _frames.table_of(given)) is not None:
        return _tables.read_network(table, _with_columns(flags, table))
    if "columns" in flags:
        raise ValueError("columns is for files and data frames; of an array, pass two columns")
    _refuse(flags.keys() & {"header", "count_column"}, "files and data frames")
    sided = bool(flags.get("two_mode") or flags.get("bipartite"))
    if (network := _graphs.convert(given, flags, sided)) is None:
        return _tables.read_network(_graphs.table_of_pairs(given, sided), flags)
    return network


def _with_columns(flags: dict[str, Any], table: Table | None = None) -> dict[str, Any]:
    """`columns` as two names, or as the command's text. Only a file's integers are positions."""
    columns = flags.get("columns")
    if columns is None or isinstance(columns, str):
        return flags
    pair = [text_of(column) for column in several(columns)]
    are_names = table is not None or all(isinstance(name, str) for name in several(columns))
    return flags | {"columns": pair if are_names else ",".join(pair)}


def _refuse(unused: Iterable[str], meant_for: str) -> None:
    if unused := sorted(unused):
        raise ValueError(f"{', '.join(unused)}: only for {meant_for}, and not for these data")
