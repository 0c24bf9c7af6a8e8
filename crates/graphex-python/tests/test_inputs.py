"""Every form of the data gives the same fit, with its own labels, or is refused."""

import json
import math
import zipfile
from collections import Counter

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_array_equal
from scipy import sparse

import crm_graphex as gx

TINY = {"seed": 1, "chains": 1, "warmup": 0, "draws": 1, "thin": 1, "no_report": True}


def matrix_of(edges, square=True):
    shape = (edges.max() + 1,) * 2 if square else None
    return sparse.coo_array((np.ones(len(edges)), tuple(edges.T)), shape=shape)


def frame_of(edges):
    return pd.DataFrame(edges, columns=["a", "b"])


def checksums(fit):
    return [fit.summary()["input"][name] for name in ("graph_sha256", "nodes_sha256")]


FORMS = {
    "floats": lambda e: e.astype(float),
    "text": lambda e: e.astype(str),
    "shuffled": lambda e: np.random.default_rng(1).permutation(np.vstack([e, e[:, ::-1]])),
    "generator": lambda e: (tuple(row) for row in e.tolist()),
    "networkx": lambda e: nx.Graph(e.tolist()),
    "edge view": lambda e: nx.Graph(e.tolist()).edges,
    "multidigraph": lambda e: nx.MultiDiGraph(e.tolist() * 2),
    "igraph": lambda e: igraph.Graph(e.tolist()),
    "named igraph": lambda e: igraph.Graph.TupleList(e.tolist()),
    "triangle": matrix_of,
    "csr": lambda e: sparse.csr_matrix(matrix_of(e) + matrix_of(e).T),
    "dok": lambda e: matrix_of(e).astype(bool).todok(),
    "dense": lambda e: (matrix_of(e) + matrix_of(e).T).toarray(),
    "adjacency frame": lambda e: nx.to_pandas_adjacency(nx.Graph(e.tolist())),
    "pandas": lambda e: frame_of(e).assign(weight=2.5),
    "named columns": lambda e: pd.DataFrame({"id": 7, "Target": e[:, 1], "Source": e[:, 0]}),
    "mixed types": lambda e: frame_of(e).astype({"a": "uint64", "b": "Int32"}),
    "categories": lambda e: frame_of(e).astype(str).astype("category"),
    "series": lambda e: pd.Series(list(map(tuple, e.tolist()))),
    "records": lambda e: frame_of(e).to_records(index=False),
    "polars": lambda e: pl.DataFrame(e.astype(str).tolist(), orient="row"),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_is_the_same_graph(form, edges, fitted):
    assert checksums(gx.fit(FORMS[form](edges), **TINY)) == checksums(fitted)


@pytest.mark.parametrize(
    ("verb", "flags"),
    [
        ("fit", {}),
        ("fit", {"model": "ggp", "sampler": "hmc", "loops": "model", "tau": 2, "trace": "b10"}),
        ("fit", {"model": "flexible", "ladder": "1:64:7"}),
        ("fit", {"two_mode": True, "prior": "beta_2=gamma(2,1)"}),
        ("fit", {"bipartite": True, "improper_priors": True, "first_chain": 3}),
        ("compare", {"p": 0.6, "models": "ggp,mgg", "splits": 2}),
    ],
)
def test_paths_and_objects_give_the_commands_draws(verb, flags, edges, short, command, tmp_path):
    names = [(str(k), f"b{k}", f"É{k}", f"0{k}")[k % 3] for k in range(edges.max() + 1)]
    pairs = [(names[a], names[b]) for a, b in edges] + [("b10", "3"), ("3", "b10")]
    file, flags = tmp_path / "graph.txt", short | flags
    file.write_text("".join(f"{a} {b}\n" for a, b in pairs), encoding="utf-8")
    summary = json.loads(command(verb, file, output=tmp_path / "command", json=True, **flags))
    assert getattr(gx, verb)(file, output=tmp_path / "path", **flags).summary() == summary
    getattr(gx, verb)(pairs, **flags).save(tmp_path / "pairs")
    tables = [path.relative_to(tmp_path / "command") for path in tmp_path.glob("command/**/[dn]*")]
    assert len(tables) >= 2
    for table in tables:
        assert len({(tmp_path / f / table).read_text() for f in ("command", "path", "pairs")}) == 1


def test_labels_come_back_as_they_were(short):
    odd = [
        (0, "a"),
        frozenset([1]),
        -3,
        2.5,
        "=1+1",
        2**70,
        pd.Timestamp(0),
        object(),
        "\udc80",
        "",
    ]
    graph = nx.star_graph(["hub", *odd])
    graph.add_edge(odd[0], odd[1])
    for given in (graph, list(graph.edges), pd.DataFrame(list(graph.edges))):
        fit = gx.fit(given, trace=[odd[0]], **TINY)
        table = pd.DataFrame(fit.nodes())
        assert dict(zip(table["label"], table["degree"], strict=True)) == dict(graph.degree)
        assert fit.traced()[0] is odd[0]
    grid = nx.grid_2d_graph(9, 9)
    training = gx.compare(grid, **short).fit("ggp").nodes()
    degrees = dict(zip(training["label"], training["degree"], strict=True))
    assert degrees == dict(grid.subgraph(degrees).degree)


def test_nodes_that_look_alike_stay_apart():
    with pytest.warns(gx.GraphexWarning, match="written alike"):
        assert set(gx.fit([(1, "1"), (1, 2)], **TINY).nodes()["label"]) == {1, "1", 2}
    large = pd.DataFrame({"a": np.array([2**63, 2**63 + 1], dtype=np.uint64), "b": [-1, -1]})
    assert set(gx.fit(large, **TINY).nodes()["label"]) == {2**63, 2**63 + 1, -1}


def test_a_matrix_has_an_edge_where_its_value_is_not_zero():
    entries = [(0, 1, 1), (0, 2, 0), (0, 3, 1), (0, 3, -1)] + [(1, 5, 64)] * 4
    rows, columns, values = np.array(entries, dtype=np.int8).T
    matrix = sparse.coo_array((values, (rows, columns)), shape=(10**9, 10**9))
    assert_array_equal(gx.fit(matrix, **TINY).nodes()["label"], [0, 1, 5])
    assert matrix.nnz == len(entries)


def test_each_two_mode_form_is_the_same_network(edges):
    expected = gx.fit(edges, two_mode=True, **TINY)
    assert expected.summary()["input"]["nodes_1"] == len(set(edges[:, 0]))
    matrix = matrix_of(edges, square=False)
    assert checksums(gx.fit(matrix, two_mode=True, **TINY)) == checksums(expected)
    dense = gx.fit(pd.DataFrame(matrix.toarray()), two_mode=True, format="matrix", **TINY)
    assert checksums(dense) == checksums(expected)
    graph = nx.bipartite.from_biadjacency_matrix(matrix)
    backwards = nx.DiGraph(graph.edges).reverse()
    backwards.add_nodes_from(graph.nodes(data=True))
    typed = igraph.Graph.Biadjacency(matrix.toarray().astype(int).tolist())
    for given in (graph, backwards, nx.DiGraph(graph.edges), typed):
        assert checksums(gx.fit(given, two_mode=True, **TINY))[0] == checksums(expected)[0]
    nodes = gx.fit([(1, "1"), (2, "1")], two_mode=True, **TINY).nodes()
    assert (nodes["label"].tolist(), nodes["side"].tolist()) == ([1, 2, "1"], [1, 1, 2])


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (nx.DiGraph([(0, 1), (1, 0), (1, 2)]), {}, "3 edges are fitted as 2"),
        (nx.MultiGraph([(0, 1), (0, 1), (1, 2)]), {}, "3 edges are fitted as 2"),
        (nx.complete_bipartite_graph(1, 3), {}, "two_mode=True"),
        (nx.Graph([(0, 1, {"weight": 0}), (1, 2)]), {}, "zero or negative"),
        (pd.DataFrame({"a": [0, 1], "b": [1, 2], "weight": [0, 1]}), {}, "zero or negative"),
        (np.array([[0, 0.5], [1, 0.25]]), {}, "fractions"),
        (pd.DataFrame({"a": [0], "b": [1], "c": [2]}), {}, "which columns hold the ends"),
        (sparse.csr_array([[0, 1, 0], [0, 0, 1], [1, 0, 0]]), {}, "not symmetric"),
        (sparse.csr_array([[0, 1], [1, 0]]), {"two_mode": True}, "is symmetric"),
    ],
)
def test_doubts_are_warned_of_and_kept(graph, options, message):
    with pytest.warns(gx.GraphexWarning, match=message) as caught:
        fit = gx.fit(graph, **options, **TINY)
    assert {warning.filename for warning in caught} == {__file__}
    assert message in fit.summary()["warnings"][0]


@pytest.mark.parametrize(
    ("graph", "options", "message"),
    [
        (np.array([[0, 1], [1, math.nan]]), {}, "missing"),
        ([("a", "b"), ("b", None)], {}, "missing"),
        (pd.DataFrame({"a": ["x", pd.NA], "b": ["y", "z"]}, dtype="string"), {}, "missing"),
        (pl.DataFrame({"a": [1, None], "b": [2, 3]}), {}, "missing"),
        (nx.Graph([(0, math.nan)]), {}, "missing"),
        (np.ma.masked_equal([[0, 1], [1, 2]], 2), {}, "masked"),
        (sparse.csr_array([[0, math.nan], [1, 0]]), {}, "NaN in row 0"),
        (sparse.csr_array(np.ones((3, 2))), {}, "two_mode=True"),
        (np.arange(10).reshape(2, 5), {}, "transpose"),
        (np.arange(9).reshape(3, 3), {}, "shape"),
        (np.ones((9, 2)), {}, "only 0 and 1"),
        (np.arange(6).reshape(3, 2), {"columns": (1, 2)}, "columns is for"),
        (pd.DataFrame({"a": [0], "b": [1]}), {"columns": "a,z"}, "no column `z`"),
        (pd.DataFrame(np.eye(2), index=["a", "b"]), {"format": "matrix"}, "not the same nodes"),
        ([(0, 1, 0.5)], {}, "not a pair"),
        (["ab", "bc"], {}, "not a pair"),
        ([([0], 1)], {}, "hashable"),
        ({(0, 1): 0}, {}, "is a dict"),
        (None, {}, "must be a path"),
        ([], {}, "no edges"),
        (pd.DataFrame(), {}, "no edges"),
        (nx.empty_graph(3), {}, "no edges"),
        (nx.path_graph(3), {"two_mode": True}, "`bipartite`"),
        ([(0, 1)], {"header": True}, "only for files"),
        (nx.path_graph(3), {"drop_rows": [0]}, "`drop_rows` is only for files and data frames"),
        ([(0, 1)], {"trace": [5]}, "label 5"),
        ([(0, 1)], {"chain": 1}, "did you mean `chains`"),
        ([(0, 1)], {"draws": -1}, "draws = -1"),
        ([(0, 1)], {"two_mode": "no"}, "True or False"),
        ([(0, 1)], {"model": "ba"}, "the models are mgg"),
        ([(0, 1)], {"model": gx.Mgg.rapid(1, 1, 1)}, "or a Family"),
        ([(0, 1)], {"sigma": 0.5}, "no parameter `sigma`"),
        ([(0, 1)], {"further": 3}, "^`further` is only for species"),
        ([(0, 1)], {"model": "bfry", "sampler": "hmc"}, '^sampler="hmc" does not apply'),
        ([(0, 1)], {"model": "flexible", "ladder": "1:2"}, '^ladder="1:2": write'),
    ],
)
def test_what_is_unclear_is_refused(graph, options, message):
    with pytest.raises(ValueError, match=message):
        gx.fit(graph, **(TINY | options))


def test_files_that_cannot_be_used(tmp_path):
    with pytest.raises(FileNotFoundError, match=r"absent\.txt"):
        gx.fit(tmp_path / "absent.txt")
    with pytest.raises((OSError, ValueError), match="absent"):
        gx.load(tmp_path / "absent")
    file = tmp_path / "table.csv"
    file.write_text("x;y;z\na;b;c\nd;e;c\n")
    for columns in ("y,z", ("y", "z"), (2, 3)):
        fit = gx.fit(str(file), columns=columns, header=True, delimiter=";", **TINY)
        assert list(fit.nodes()["label"]) == ["b", "c", "e"]
    with pytest.raises(ValueError, match="raise `max_nodes`"):
        gx.fit(file, columns=(2, 3), max_nodes=2)


def test_messages_name_keywords_and_leave_the_users_own_words(tmp_path):
    file = tmp_path / "graph.txt"
    file.write_text("% bip unweighted\n1 1\n1 2\n2 2\n")
    with pytest.warns(gx.GraphexWarning, match="; two_mode=True models each side"):
        gx.fit(file, **TINY)
    with pytest.raises(ValueError, match=r'^trace="--force": no node'):
        gx.fit(file, trace=["--force"], **TINY)
    with zipfile.ZipFile(tmp_path / "two.zip", "w") as archive:
        for name in ("a.txt", "b.txt"):
            archive.writestr(name, "1 2\n")
    with pytest.raises(ValueError, match="choose with `member` from: "):
        gx.fit(tmp_path / "two.zip", **TINY)

    def build(eta):
        raise ValueError("pass --force")

    with pytest.raises(ValueError, match=r"^pass --force$"):
        gx.fit(file, gx.Family(build, {"eta": "rate"}), **TINY)


def test_each_form_of_counts_gives_the_commands_fit(short, command, tmp_path):
    items = gx.GeneralizedGamma(0.5, 1, 3).partition(200, seed=1).tolist()
    counts, flags = np.bincount(items), short | {"model": "ggp", "further": 50}
    np.savetxt(tmp_path / "counts.txt", counts, fmt="%d")
    printed = command(
        "species", tmp_path / "counts.txt", output=tmp_path / "out", json=True, **flags
    )
    series = pd.Series(items).value_counts()
    table = pd.DataFrame({"id": range(len(counts)), "count": counts})
    forms = [tmp_path / "counts.txt", counts, [0, *counts], Counter(items), series, table]
    spectra = [Counter(counts), series.value_counts(), list(Counter(counts).items())]
    fits = [gx.species(form, **flags) for form in forms]
    for fit in fits + [gx.species(form, spectrum=True, **flags) for form in spectra]:
        for key in ("parameters", "new_species"):
            assert fit.summary()[key] == json.loads(printed)[key]


@pytest.mark.parametrize(
    "counts",
    [[1, -1], [1.5], [1, math.nan], ["a"], [[1, 2]], [], {1, 2}, pd.Series([1, 2], ["a", "a"]), 3],
    ids=repr,
)
def test_bad_counts_are_refused(counts):
    with pytest.raises(ValueError, match=r"count|item"):
        gx.species(counts)


def test_keys_that_are_written_alike_are_different_species():
    with pytest.warns(gx.GraphexWarning) as caught:
        read = gx.species({1: 3, "1": 2, "c": 1}, **TINY).summary()["input"]
    assert (read["species"], read["items"]) == (3, 6)
    assert any("each row was read as a species" in str(doubt.message) for doubt in caught)


def test_tables_of_counts_are_read_as_their_files_are(tmp_path):
    def read(table, **options):
        table.to_csv(tmp_path / "table.csv", index=False)
        return [gx.species(given, **options, **TINY) for given in (table, tmp_path / "table.csv")]

    table = pd.DataFrame({"species": [30, 12, 7], "frequency": [1, 2, 3]})
    for ordered in (table, table[["frequency", "species"]]):
        for fit in read(ordered, spectrum=True):
            assert (fit.summary()["input"]["species"], fit.summary()["input"]["items"]) == (49, 75)
    for fit in read(pd.DataFrame({"m": [1, 2, 3], "n": [30, 12, 7]})):
        assert "looks like a spectrum" in fit.summary()["warnings"][0]
    repeated = pd.DataFrame({"species": ["a", "a", "b"], "count": [3, 4, 1]})
    with pytest.raises(ValueError, match="repeat"):
        gx.species(repeated)
    for fit in read(repeated, count_column="count"):
        assert fit.summary()["input"]["species"] == 3
