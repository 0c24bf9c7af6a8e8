"""Networks in memory, from each library's form to the arrays or the table that Rust takes."""

from __future__ import annotations

import json
import reprlib
import sys
from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import KindError, is_instance
from ._frames import Column, Table
from ._labels import Labels, is_missing, text_of
from ._simulation import Drawn, TwoModeSimulation

Network: TypeAlias = tuple[_native.Data, list[Labels]]
_KINDS = "a path, a NetworkX or igraph graph, a SciPy sparse matrix, a data frame or pairs of nodes"


def convert(graph: Any, flags: dict[str, Any], sided: bool) -> Network | None:
    """The network of a graph, a matrix or a simulation; None if it is none of those."""
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return _from_sparse(graph, flags)
    if flags.get("format") == "matrix" or _is_adjacency(graph):
        return _from_dense(graph, flags)
    if is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph, flags)
    if is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph, flags)
    if not isinstance(graph, Drawn):
        return None
    if sided != isinstance(graph, TwoModeSimulation):
        raise ValueError(f"a {type(graph).__name__} is fitted with two_mode={not sided}")
    sides = (graph.sides == 2).tolist() if isinstance(graph, TwoModeSimulation) else []
    name, ends = "a simulated network", _flat(graph.edges)
    return _labelled(
        *_native.Data.of_graph(name, json.dumps(flags), ends, None, ("sides", sides), False, [])
    )


def table_of_pairs(pairs: Any, sided: bool) -> Table:
    """Pairs of nodes as an edge list. If `sided`, their two ends are of different sets."""
    first, second = _ends(pairs, sided)
    return Table("a list of edges", [Column.of("source", first), Column.of("target", second)])


def _ends(pairs: Any, sided: bool) -> Any:
    """The first and the second end of each pair."""
    if hasattr(pairs, "__array__") and np.ndim(pairs) != 1:
        return _array_of_pairs(pairs).T
    if isinstance(pairs, dict) or not np.iterable(pairs):
        raise KindError(f"the network is a {type(pairs).__name__}, and must be {_KINDS}")
    rows = list(pairs)
    for k, row in enumerate(rows):
        if not isinstance(row, tuple | list | np.ndarray | set | frozenset) or len(row) != 2:
            fix = "transpose these two lists, or " if len(rows) == 2 else ""
            raise ValueError(
                f"edge {k} is {reprlib.repr(row)}, not a pair of nodes; {fix}leave out any "
                f"weights. A network is {_KINDS}"
            )
        if sided and isinstance(row, set | frozenset):
            raise ValueError(f"edge {k} is a set, which does not say which end is on side 1")
    ends = [end for row in rows for end in row]
    return ends[0::2], ends[1::2]


def _array_of_pairs(pairs: Any) -> NDArray[Any]:
    if np.ma.is_masked(pairs):
        raise ValueError("the array of edges has masked entries; drop those rows")
    array = np.asarray(pairs)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(
            f"an array of edges has a row of two nodes for each, but this one's shape is "
            f'{array.shape}; transpose it, take two of its columns, or pass format="matrix" if it '
            "is an adjacency matrix"
        )
    if array.dtype.kind in "biuf" and len(array) > 4 and np.isin(array, (0, 1)).all():
        raise ValueError('the array holds only 0 and 1; if it is a matrix, pass\nformat="matrix"')
    return array


def _is_adjacency(array: Any) -> bool:
    """Whether it is a symmetric array that is too wide to be edges with their weights."""
    is_wide = isinstance(array, np.ndarray) and array.ndim == 2 and array.shape[1] > 3
    return is_wide and np.array_equal(array, array.T)


def _from_dense(matrix: Any, flags: dict[str, Any]) -> Network:
    array = np.asarray(matrix)
    if array.dtype.kind == "O" and all(isinstance(x, int | float | np.bool_) for x in array.flat):
        array = array.astype(np.float64)
    if array.ndim != 2 or array.dtype.kind not in "biuf" or np.ma.is_masked(matrix):
        raise KindError("a matrix must have two dimensions, and hold only real numbers")
    places = np.nonzero(array)
    return _from_entries("a matrix", flags, places, array[places], array.shape)


def _from_sparse(matrix: Any, flags: dict[str, Any]) -> Network:
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise KindError("a matrix must have two dimensions, and hold only real numbers")
    coo = matrix.tocoo()
    return _from_entries("a sparse matrix", flags, (coo.row, coo.col), coo.data, matrix.shape)


def _from_entries(
    name: str, flags: dict[str, Any], places: Any, values: Any, shape: Any
) -> Network:
    entries = _flat(np.column_stack(places)), np.ascontiguousarray(values, dtype=np.float64)
    return _labelled(*_native.Data.of_matrix(name, json.dumps(flags), *entries, shape))


def _from_networkx(graph: Any, flags: dict[str, Any]) -> Network:
    place = {node: k for k, node in enumerate(graph)}
    rows = list(graph.edges(data="weight", default=1))
    return _from_library(
        str(graph.name or "a NetworkX graph"),
        flags,
        nodes=list(graph),
        ends=[place[end] for row in rows for end in row[:2]],
        marks=("bipartite", [mark for _, mark in graph.nodes(data="bipartite")]),
        is_directed=graph.is_directed(),
        weights=[row[2] for row in rows],
    )


def _from_igraph(graph: Any, flags: dict[str, Any]) -> Network:
    attributes = graph.vs.attributes()
    # A graph that came from NetworkX keeps that library's name for the sides.
    attribute = next((name for name in ("type", "bipartite") if name in attributes), "type")
    return _from_library(
        "an igraph graph",
        flags,
        nodes=graph.vs["name"] if "name" in attributes else range(graph.vcount()),
        ends=graph.get_edgelist(),
        marks=(attribute, graph.vs[attribute] if attribute in attributes else []),
        is_directed=graph.is_directed(),
        weights=graph.es["weight"] if graph.is_weighted() else [],
    )


def _from_library(
    name: str,
    flags: dict[str, Any],
    *,
    nodes: Sequence[Any],
    ends: Any,
    marks: tuple[str, list[Any]],
    is_directed: bool,
    weights: list[Any],
) -> Network:
    """A graph object, whose `marks` are the name and the values of its attribute for sides."""
    texts = [None if is_missing(node) else text_of(node) for node in nodes]
    sides = [bool(mark == 1) if np.isscalar(mark) and mark in (0, 1) else None for mark in marks[1]]
    reals = [float(x) for x in weights if isinstance(x, int | float | np.integer | np.floating)]
    converted = _native.Data.of_graph(
        text_of(name), json.dumps(flags), _flat(ends), texts, (marks[0], sides), is_directed, reals
    )
    return _labelled(*converted, nodes)


def _flat(ends: Any) -> NDArray[np.uint64]:
    return np.asarray(ends, dtype=np.uint64).ravel()


def _labelled(
    data: _native.Data, numbers: list[list[int]], nodes: Sequence[Any] | None = None
) -> Network:
    """Gives each side's nodes their objects, which are their `numbers` if there are no `nodes`."""
    own = numbers if nodes is None else [[nodes[k] for k in side] for side in numbers]
    return data, [Labels(*side) for side in zip(own, data.labels(), strict=False)]
