"""A call's first argument as data to fit."""

from __future__ import annotations

import json
from typing import Any

from . import _native
from ._arguments import invalid, several
from ._counts import spectrum_of
from ._graphs import edges_of
from ._labels import Labels


def read_file(path: str, flags: dict[str, Any]) -> _native.Data:
    """Reads a file as the command does."""
    columns = flags.pop("columns", None)
    pair = several(columns)
    if len(pair) == 2 and all(isinstance(name, str) for name in pair):
        flags["column_names"] = pair
    elif columns is not None:
        flags["columns"] = ",".join(map(str, pair))
    if "count_column" in flags:
        flags["count_column"] = str(flags["count_column"])
    return _native.Data.read(path, json.dumps(flags))


def kind_of(flags: dict[str, Any]) -> str:
    """The kind of data that the reading keywords ask for."""
    kinds = [kind for kind in ("species", "two_mode", "multigraph") if flags.get(kind)]
    if len(kinds) > 1:
        raise ValueError("a network is fitted as two-mode or as a multigraph, not as both")
    return kinds[0] if kinds else "network"


def from_memory(given: Any, flags: dict[str, Any]) -> tuple[_native.Data, list[Labels]]:
    """Converts an object, and returns the labels of each side of its nodes too."""
    kind = kind_of(flags)
    flags.pop("multigraph", None)
    if flags.pop("species", False):
        is_spectrum, column = flags.pop("spectrum"), flags.pop("count_column", None)
        _refuse(flags)
        return _native.Data.species("counts", *spectrum_of(given, is_spectrum, column)), []
    two_mode, bipartite = flags.pop("two_mode"), flags.pop("bipartite", False)
    layout, columns = flags.pop("format", "edgelist"), flags.pop("columns", None)
    _refuse(flags)
    if layout not in ("matrix", "edgelist"):
        raise ValueError(invalid("format", layout, "matrix or edgelist, except for a file"))
    name, edges = edges_of(given, two_mode or bipartite, layout == "matrix", columns)
    if bipartite and not two_mode:
        edges.doubts.append(
            "the network is bipartite, but is fitted as one-mode; pass two_mode=True to give each "
            "side a CRM"
        )
    return edges.to_data(name, kind)


def _refuse(unused: dict[str, Any]) -> None:
    if unused:
        raise ValueError(f"{', '.join(unused)}: only for files, and these data are in memory")
