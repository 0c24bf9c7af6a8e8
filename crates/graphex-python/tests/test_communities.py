"""Communities and missing links, against the command and the truth of a simulation."""

import pickle

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from test_docs import PACKAGE, code_of

import crm_graphex as gx

pytestmark = pytest.mark.filterwarnings("ignore::crm_graphex.GraphexWarning")
SHORT = {"seed": 1, "chains": 2, "warmup": 40, "draws": 10, "predictive_graphs": 4}


@pytest.fixture(scope="module")
def drawn():
    return gx.GeneralizedGamma(-2, 16, 150_000).simulate_communities([0.03] * 3, 0.02, seed=1)


@pytest.fixture(scope="module")
def found(drawn):
    return gx.communities(drawn, 3, **SHORT)


def test_the_planted_communities_are_found(drawn, found):
    truth = pd.crosstab(drawn.edges.ravel(), drawn.communities.repeat(2))[[1, 2, 3]].idxmax(axis=1)
    largest = found.memberships().to_pandas().groupby("label")["community"].first()
    assert pd.crosstab(truth, largest).max().sum() > 0.95 * len(largest)
    table, shares = found.communities().to_pandas(), found.memberships().to_pandas()
    assert table["size"].tolist() == shares[shares.is_member].groupby("community").size().tolist()
    assert table.stable.all() and repr(found).endswith("3 found, seed 1>")


def test_a_seed_gives_the_commands_result(drawn, found, command, tmp_path):
    np.savetxt(tmp_path / "g.txt", drawn.edges, "%d")
    command("communities", tmp_path / "g.txt", output=tmp_path / "out", k=3, top_links=5, **SHORT)
    for name, table in [("memberships", found.memberships()), ("top-links", found.top_links(5))]:
        pd.testing.assert_frame_equal(pd.read_csv(tmp_path / f"out/{name}.csv"), table.to_pandas())
    assert gx.load(tmp_path / "out").summary()["communities"] == found.summary()["communities"]


def test_it_is_saved_and_pickled_whole(found, tmp_path):
    pairs = [(5, 3), (0, 7), (5, 3)]
    found.save(tmp_path)
    for copy in gx.load(tmp_path), pickle.loads(pickle.dumps(found)):
        assert copy.report() == found.report()
        assert (copy.score(pairs)["probability"] == found.score(pairs)["probability"]).all()
    frame = pd.DataFrame({"y": 1, "target": [3.0, 7.0, 3.0], "source": [5, 0, 5]})
    assert (found.score(frame)["probability"] == found.score(np.array(pairs))["probability"]).all()


def test_pairs_may_be_an_arrow_table(found):
    class Column(tuple):
        def to_pylist(self):
            return list(self)

    class Table(dict):
        """As PyArrow's, whose `columns` are the values and not the names."""

        column_names = property(list)
        columns = property(lambda self: list(self.values()))

    table = Table(y=Column([1, 1]), target=Column([3, 7]), source=Column([5, 0]))
    scores, expected = found.score(table), found.score([(5, 3), (0, 7)])
    assert all((scores[name] == expected[name]).all() for name in expected)


def test_a_header_that_may_be_a_pair_is_named(found, tmp_path):
    (tmp_path / "pairs.txt").write_text("Ann Bob\n5 3\n")
    with pytest.warns(gx.GraphexWarning, match="taken for a header"):
        assert len(found.score(tmp_path / "pairs.txt")["probability"]) == 1


def test_labels_are_the_callers_objects(tmp_path):
    graph = nx.relabel_nodes(nx.connected_caveman_graph(3, 8), lambda k: ("a<b", k))
    pair = (("a<b", 0), ("a<b", 1))
    found = gx.communities(graph, score=[pair], output=tmp_path, holdout=0.2, **SHORT)
    assert set(found.memberships()["label"]) == set(graph)
    assert all(node in graph for node in found.communities()["leading_nodes"][0])
    assert found.summary()["holdout"]["model"]["auc"] > 0.9
    best = found.top_links(1)
    assert best["source"][0][1] // 8 == best["target"][0][1] // 8
    written = pd.read_csv(tmp_path / "scores.csv").probability
    assert written.tolist() == pytest.approx(found.score([pair])["probability"])
    exported = nx.parse_graphml(found.graphml())
    assert set(exported) == set(map(str, graph)) and len(exported.edges) == len(graph.edges)
    assert len(set(nx.get_node_attributes(exported, "community").values())) == 3


def test_bad_arguments_are_refused(drawn, found):
    for keywords in {"k": 0}, {"k": 2, "max_k": 3}, {"holdout": 1}, {"sampler": "hmc"}:
        with pytest.raises(ValueError, match=list(keywords)[-1]):
            gx.communities(drawn, **keywords)
    for pairs in [(1, 1)], [1, 2], [(1, 2, 3)], [(1, None)], [("x", "y")]:
        with pytest.raises(ValueError, match="pair"):
            found.score(pairs)
    with pytest.warns(gx.GraphexWarning, match="newcomer"):
        assert 0 < found.score([(1, "new")])["probability"][0] < 1
    with pytest.raises(ValueError, match="concentration"):
        gx.GeneralizedGamma(0, 1, 10).simulate_communities([1, -1])


def test_the_guide(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(code_of(PACKAGE / "../../docs/guides/communities.md"), {})
    assert len(gx.load("found").communities()["size"]) >= 3
