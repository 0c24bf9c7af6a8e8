"""Networks in memory, from each library's form to a table, or to pairs of numbered nodes."""

from __future__ import annotations

import reprlib
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _frames, _native
from ._arguments import Integers, KindError, is_instance
from ._frames import Column, Table
from ._labels import Labels, distinct_of, number
from ._simulation import Drawn, TwoModeSimulation

PAIRS = "a list of edges"
_KINDS = "a path, a NetworkX or igraph graph, a SciPy sparse matrix, a data frame or pairs of nodes"


@dataclass
class Edges:
    """Rows of two indices into `nodes`, which has one list for a graph and two for sides."""

    pairs: Integers
    nodes: Sequence[Sequence[Any]]
    doubts: list[str] = field(default_factory=list)
    are_entries: bool = False
    """Whether they are a matrix's entries, which do not say how often a pair has met."""
    merging: str | None = None
    """The doubt to raise if repeats are merged."""

    def to_data(self, name: str, kind: str) -> tuple[_native.Data, list[Labels]]:
        """Drops the nodes without an edge and numbers the rest, as their edge list would."""
        if kind != "multigraph":
            self.doubts.extend(filter(None, [self.merging]))
        elif self.are_entries:
            raise ValueError(
                "a matrix is not read as a multigraph; pass a row for each interaction"
            )
        elif len(np.unique(self.pairs, axis=0)) == len(self.pairs):
            self.doubts.append(
                "no pair occurs twice in the same direction, and weights are not read as counts; "
                "pass a row for each interaction, or a table with `count_column`"
            )
        ends, sides, count = np.empty(self.pairs.shape, dtype=np.uint32), [], 0
        columns = [slice(0, 2)] if len(self.nodes) == 1 else [slice(0, 1), slice(1, 2)]
        for nodes, column in zip(self.nodes, columns, strict=True):
            used, places = distinct_of(self.pairs[:, column])
            labels, numbers = number([nodes[k] for k in used.tolist()], self.doubts)
            ends[:, column] = numbers[places] + count
            count += len(numbers)
            sides.append(labels)
        texts = [text for side in sides for text in side.texts]
        on_first = len(sides[0].texts) if len(sides) == 2 else None
        data = _native.Data.network(name, ends.ravel(), texts, on_first, kind, self.doubts)
        return data, sides


def convert(graph: Any, sided: bool, as_matrix: bool) -> Table | tuple[str, Edges]:
    """A network as a table for the reader, or else its name and its edges. If `sided`, their two
    ends are of different sets."""
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(graph):
        return "a sparse matrix", _from_sparse(graph, sided)
    if (table := _frames.table_of(graph)) is not None:
        return table
    if as_matrix or _is_adjacency(graph):
        return "a matrix", _from_dense(graph, sided)
    if is_instance(graph, "networkx", "Graph"):
        return str(graph.name or "a NetworkX graph"), _from_networkx(graph, sided)
    if is_instance(graph, "igraph", "Graph"):
        return "an igraph graph", _from_igraph(graph, sided)
    if isinstance(graph, Drawn):
        if sided != isinstance(graph, TwoModeSimulation):
            raise ValueError(f"a {type(graph).__name__} is fitted with two_mode={not sided}")
        return "a simulated network", Edges(graph.edges, [range(2**32)] * (1 + sided))
    first, second = _ends(graph, sided)
    return Table(PAIRS, [Column.of("source", first), Column.of("target", second)])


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


def _doubting_weights(edges: Edges, weights: NDArray[Any]) -> Edges:
    if weights.dtype.kind in "iuf" and (count := np.count_nonzero(weights <= 0)):
        edges.doubts.append(
            f"{count} weights are zero or negative; weights are not used, so each is an edge"
        )
    return edges


def _is_adjacency(array: Any) -> bool:
    """Whether it is a symmetric array that is too wide to be edges with their weights."""
    is_wide = isinstance(array, np.ndarray) and array.ndim == 2 and array.shape[1] > 3
    return is_wide and np.array_equal(array, array.T)


def _from_dense(matrix: Any, sided: bool) -> Edges:
    array = np.asarray(matrix)
    if array.dtype.kind == "O" and all(isinstance(x, int | float | np.bool_) for x in array.flat):
        array = array.astype(np.float64)
    if array.ndim != 2 or array.dtype.kind not in "biuf" or np.ma.is_masked(matrix):
        raise KindError("a matrix must have two dimensions, and hold only real numbers")
    rows, columns = np.nonzero(array)
    return _from_entries(rows, columns, array[rows, columns], array.shape, sided)


def _from_sparse(matrix: Any, sided: bool) -> Edges:
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise KindError("a matrix must have two dimensions, and hold only real numbers")
    entries = matrix.tocoo(copy=True)
    if not getattr(matrix, "has_canonical_format", False):
        # As floats, so that a small integer type cannot wrap round to 0.
        entries.data = entries.data.astype(np.float64)
        entries.sum_duplicates()
    kept = entries.data != 0
    rows, columns = entries.row[kept], entries.col[kept]
    return _from_entries(rows, columns, entries.data[kept], matrix.shape, sided)


def _from_entries(
    rows: NDArray[Any], columns: NDArray[Any], values: NDArray[Any], shape: Any, sided: bool
) -> Edges:
    """A matrix's entries that are not zero."""
    height, width = shape
    if height != width and not sided:
        raise ValueError(
            f"an adjacency matrix is square, not {height} by {width}; pass two_mode=True if its "
            "rows and columns are two sets of nodes"
        )
    if np.isnan(values).any():
        k = np.argmax(np.isnan(values))
        raise ValueError(
            f"the matrix has NaN in row {rows[k]}, column {columns[k]}: is it an edge?"
        )
    pairs = np.column_stack([rows, columns]).astype(np.int64)
    edges = Edges(pairs, [range(height), range(width)][: 1 + sided], are_entries=True)
    has_both_triangles = height == width and np.any(rows < columns) and np.any(rows > columns)
    if has_both_triangles:
        forward, backward = (np.sort(pairs @ order) for order in ([width, 1], [1, width]))
        is_symmetric = np.array_equal(forward, backward)
        if sided and is_symmetric:
            edges.doubts.append(
                "the matrix is symmetric, but its rows and columns are read as two sets of nodes; "
                "if it is the adjacency matrix of both sides, pass only the block that joins them"
            )
        elif not sided and not is_symmetric:
            edges.doubts.append(
                "the matrix is not symmetric, so an entry in either direction is an edge; pass "
                "two_mode=True if its rows and columns are two sets of nodes"
            )
    return _doubting_weights(edges, values)


def _from_networkx(graph: Any, sided: bool) -> Edges:
    nodes = list(graph)
    place = {node: k for k, node in enumerate(nodes)}
    rows = list(graph.edges(data="weight", default=1))
    pairs = np.fromiter((place[end] for row in rows for end in row[:2]), dtype=np.int64)
    marks = [mark for _, mark in graph.nodes(data="bipartite")]
    edges = _from_library(nodes, pairs, ("bipartite", marks), graph.is_directed(), sided)
    return _doubting_weights(edges, _numbers([row[2] for row in rows]))


def _from_igraph(graph: Any, sided: bool) -> Edges:
    def of_nodes(attribute: str, default: list[Any]) -> list[Any]:
        return graph.vs[attribute] if attribute in graph.vs.attributes() else default

    nodes = of_nodes("name", list(range(graph.vcount())))
    pairs = np.array(graph.get_edgelist(), dtype=np.int64)
    # A graph that came from NetworkX keeps that library's name for the sides.
    attribute = (
        "bipartite"
        if {"type", "bipartite"} & set(graph.vs.attributes()) == {"bipartite"}
        else "type"
    )
    marks = of_nodes(attribute, [None] * len(nodes))
    edges = _from_library(nodes, pairs, (attribute, marks), graph.is_directed(), sided)
    return _doubting_weights(edges, _numbers(graph.es["weight"] if graph.is_weighted() else []))


def _numbers(values: list[Any]) -> NDArray[Any]:
    return np.array([x for x in values if isinstance(x, int | float | np.integer | np.floating)])


def _from_library(
    nodes: list[Any], ends: Integers, marks: tuple[str, list[Any]], is_directed: bool, sided: bool
) -> Edges:
    """A graph object, whose `marks` are the name and the values of its attribute for sides."""
    attribute, values = marks
    pairs = ends.reshape(-1, 2)
    codes = [int(v == 1) if np.isscalar(v) and v in (0, 1) else -1 for v in values]
    sides = np.array(codes, dtype=np.int64)[pairs]
    is_within = (sides < 0).any(axis=1) | (sides[:, 0] == sides[:, 1])
    edges = Edges(pairs, [nodes] * (1 + sided))
    if sided and is_directed and (sides < 0).all() and not np.isin(pairs[:, 0], pairs[:, 1]).any():
        pass  # Every edge runs from side 1 to side 2.
    elif sided and is_within.any():
        a, b = pairs[np.argmax(is_within)]
        raise ValueError(
            f"a two-mode network needs the node attribute `{attribute}` to be 0 at one end of each "
            f"edge and 1 at the other, but {nodes[a]!r} has {values[a]!r} and its neighbour "
            f"{nodes[b]!r} has {values[b]!r}"
        )
    elif sided:
        edges.pairs = np.where(sides[:, :1] == 0, pairs, pairs[:, ::-1])
    elif len(pairs) and not is_within.any():
        edges.doubts.append(
            f"the attribute `{attribute}` marks the network as bipartite, but it is fitted as "
            "one-mode; pass two_mode=True to give each side a CRM"
        )
    merged = len(pairs) - len(np.unique(np.sort(pairs, axis=1) @ [len(nodes), 1]))
    if merged or (is_directed and not sided):
        edges.merging = (
            "the model is of undirected graphs without repeated edges, so any directions are "
            f"ignored, and the {len(pairs)} edges are fitted as {len(pairs) - merged}"
        )
    return edges
