"""Tables are read as their files are, and the keywords that a doubt ends with settle it."""

import csv
import io
import json
import warnings
from collections import Counter
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest

import crm_graphex as gx

TINY = dict(model="ggp", seed=1, chains=1, warmup=0, draws=1, thin=1, no_report=True)
TABLES = Path(__file__).parents[2] / "graphex-io/tests/inputs/tables"
MANIFEST = list(csv.DictReader((TABLES / "manifest.tsv").read_text().splitlines(), delimiter="\t"))

KARATE = pd.DataFrame(nx.karate_club_graph().edges, columns=["source", "target"])  # 34 and 78
DAVIS = nx.davis_southern_women_graph()  # 32 and 89
ATTENDED = pd.DataFrame(DAVIS.edges, columns=["woman", "event"])
PLOTS = pd.DataFrame(  # 6 species, 50 trees
    [[12, 1, 0, 3, 0, 2], [9, 0, 1, 4, 0, 0], [11, 0, 0, 2, 1, 4]],
    pd.Index(["north", "south", "east"], name="plot"),
    pd.Index(["oak", "elm", "ash", "fir", "yew", "box"], name="species"),
)
LONG = PLOTS.stack().reset_index(name="count")
TREES = LONG.loc[LONG.index.repeat(LONG["count"]), ["plot", "species"]]


def read(call, data, **keywords):
    """The summary of the input, or None, and all that was said about it."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            summary = call(data, **TINY, **keywords).summary()["input"]
        except ValueError as error:
            return None, [str(error)]
    return summary, [str(warning.message) for warning in caught]


def counts(summary):
    keys = ("species", "items") if "species" in summary else ("nodes", "edges")
    return tuple(summary[key] for key in keys)


def advice(said):
    lines = [message.splitlines() for message in said]
    return next((eval(f"dict({parts[-1]})") for parts in lines if len(parts) > 1), {})


@pytest.mark.parametrize("row", MANIFEST, ids=lambda row: row["file"])
def test_a_files_advice_is_keywords_and_is_stored_as_the_commands(row, command, tmp_path):
    flag, _, value = row["flags"].removeprefix("--").replace("-", "_").partition(" ")
    given = {flag.replace("bipartite", "two_mode"): value or True} if flag else {}
    verb, path = row["command"].replace("stats", "fit"), TABLES / row["file"]
    summary, said = read(getattr(gx, verb), path, **given)
    assert not any(" --" in message for message in said)
    if summary:
        printed = command(verb, path, output=tmp_path, json=True, **TINY, **given)
        assert summary == json.loads(printed)["input"]
    if advice(said):
        followed, _ = read(getattr(gx, verb), path, **given | advice(said))
        assert counts(followed) == (int(row["nodes_or_species"]), int(row["edges_or_items"]))


def through_csv(frame, **options):
    return pd.read_csv(io.StringIO(frame.to_csv(**options)))


ADJACENCY = nx.to_pandas_adjacency(nx.karate_club_graph(), weight=None)
SIDES = {"two_mode": True}
NETWORKS = {
    "either order": ([e[:: (-1) ** (k // 3)] for k, e in enumerate(DAVIS.edges)], SIDES, (32, 89)),
    "margins": (pd.crosstab(ATTENDED.woman, ATTENDED.event, margins=True), SIDES, (32, 89)),
    "two kinds": (pd.crosstab(ATTENDED.woman, ATTENDED.event), {}, (32, 89)),
    "levels": (ATTENDED.value_counts(), SIDES, (32, 89)),
    "zeros": (
        ATTENDED.astype("category")
        .groupby(["woman", "event"], observed=False)
        .size()
        .reset_index(),
        SIDES,
        (32, 89),
    ),
    "stacked": (ADJACENCY.stack().rename_axis(["source", "target"]).reset_index(), {}, (34, 78)),
    "end in the index": (KARATE.assign(weight=2).set_index("source"), {}, (34, 78)),
    "lost first row": (through_csv(KARATE + 5, header=False, index=False), {}, (34, 78)),
    "names that are positions": (
        through_csv(pd.DataFrame({0: 2001, 1: KARATE.source, 2: KARATE.target}), index=False),
        {},
        (34, 78),
    ),
    "empty label": (pd.concat([KARATE, KARATE[:1].assign(target="")]).astype(str), {}, (34, 78)),
    "igraph": (igraph.Graph.from_networkx(DAVIS), {}, (32, 89)),
}
SPECIES = {
    "plots": (PLOTS, {}, (6, 50)),
    "transposed": (PLOTS.T, {}, (6, 50)),
    "one column": (PLOTS, {"count_column": "oak"}, (6, 50)),
    "covariate": (PLOTS.assign(slope=[0.5, 1.5, 2.25]), {}, (6, 50)),
    "polars": (pl.DataFrame(PLOTS.reset_index().to_dict("list")), {}, (6, 50)),
    "array": (PLOTS.to_numpy(), {"species_in": "columns", "samples": [0, 1]}, (5, 32)),
    "picked": (LONG, {"sum_by": "species", "sample_column": "plot", "samples": "east"}, (4, 18)),
    "blanks": (PLOTS.replace(0, np.nan), {}, (6, 50)),
    "long": (LONG, {}, (6, 50)),
    "stacked": (PLOTS.stack(), {}, (6, 50)),
    "repeated index": (LONG.set_index("species")["count"], {}, (6, 50)),
    "observations": (TREES, {}, (6, 50)),
    "list of observations": (list(TREES.species), {}, (6, 50)),
    "categories": (pd.Series([7, 7, 9], dtype="category"), {}, (2, 3)),
    "total": (pd.concat([PLOTS.sum(), pd.Series({"Total": 50})]), {}, (7, 100)),
    "a word": ({"all": 2, "a": 1, "b": 1}, {}, (3, 4)),
    "dropped total": ({"a": 9, "b": 3, "total": 12}, {"keep_totals": False}, (2, 12)),
    "spectrum": ({1: 346, 2: 57, 3: 19, 9: 1}, {}, (423, 526)),
    "spectrum without gaps": (pd.Series({1: 346, 2: 57, 3: 19}), {}, (422, 517)),
    "pairs": ([(1, 346), (2, 57)], {}, (403, 460)),
}


@pytest.mark.parametrize(
    ("call", "data", "given", "right"),
    [(gx.fit, *case) for case in NETWORKS.values()]
    + [(gx.species, *case) for case in SPECIES.values()],
    ids=[*NETWORKS, *SPECIES],
)
def test_an_object_is_read_rightly_with_its_first_advice(call, data, given, right):
    _, said = read(call, data, **given)
    summary, more = read(call, data, **given | advice(said))
    assert summary, more
    assert counts(summary) == right, said


@pytest.mark.parametrize(
    ("call", "data", "words"),
    [
        (gx.fit, (KARATE + 10**17).astype(float), "rounded"),
        (gx.fit, (KARATE + 2**25).astype("float32"), "rounded"),
        (gx.fit, [(b"a", "b"), (b"b", "c")], "bytes"),
        (gx.fit, KARATE.to_numpy().T.tolist(), "transpose"),
        (gx.species, [2] * 40 + [3] * 20 + [9], "seen once"),
    ],
)
def test_what_no_keyword_can_mend_is_named(call, data, words):
    assert words in read(call, data)[1][0]


@pytest.mark.parametrize("kind", [dict, Counter, pd.Series, lambda words: list(words.values())])
def test_a_count_that_looks_like_a_total_is_a_species(kind):
    summary, said = read(gx.species, kind({"total": 12, "a": 7, "b": 4, "c": 1}))
    assert counts(summary) == (4, 24)
    assert not any("sum of" in message for message in said)


def test_a_frame_of_a_multigraph_takes_its_counts_from_a_column():
    table = pd.DataFrame([("a", "b", 3, 1), ("b", "c", 2, 1), ("b", "a", 1, 1)])
    fit = gx.fit(table, columns=(0, 1), count_column=2, **TINY)
    assert fit.summary()["input"]["interactions"] == 6
    assert "largest: b (6), a (4), c (2)" in str(fit)


def test_other_columns_leave_the_labels_alone():
    table = pd.DataFrame({"from": ["1", "2"], "to": ["2", "3"], "weight": [1, 2], "tags": [[], []]})
    assert list(gx.fit(table, **TINY).nodes()["label"]) == ["1", "2", "3"]
    mixed = pd.DataFrame({"from": [1, 2], "to": ["2", "x"]})
    assert set(gx.fit(mixed, **TINY).nodes()["label"]) == {1, 2, "2", "x"}
