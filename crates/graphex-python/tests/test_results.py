"""What can be had from a result, against the files of its folder."""

import json
import pickle
from xml.etree import ElementTree

import arviz as az
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import crm_graphex as gx


@pytest.fixture(scope="module")
def folder(fitted, tmp_path_factory):
    path = tmp_path_factory.mktemp("fit")
    fitted.save(path)
    return path


def test_the_command_reads_a_saved_fit_and_load_reads_the_commands(fitted, folder, command):
    assert json.loads(command("report", folder, json=True)) == fitted.summary()
    assert command("report", folder) == str(fitted) == str(fitted.summary())
    loaded = gx.load(folder)
    assert loaded.summary() == fitted.summary()
    assert loaded.report() == (folder / "report.html").read_text(encoding="utf-8")
    assert list(loaded.nodes()["label"]) == [str(label) for label in fitted.nodes()["label"]]
    with pytest.raises(FileExistsError, match="pass force=True"):
        fitted.save(folder)
    fitted.save(folder, force=True)


def test_tables_are_those_of_the_folder(fitted, folder):
    nodes, stored = fitted.nodes().to_pandas(), pd.read_csv(folder / "nodes.csv")
    for name in ("label", "degree", "mean", "sd", "lower", "upper"):
        assert_allclose(nodes[name], stored[name], rtol=1e-4, atol=1e-300, equal_nan=False)
    assert list(nodes["trace"]) == list(stored["trace"].fillna(""))
    assert fitted.traced()[2] == stored.set_index("trace")["label"]["w.3"]
    draws, stored = fitted.draws(), pd.read_csv(folder / "draws.csv")
    ln_w = draws.pop("ln_w").reshape(len(stored), -1)
    assert_allclose(ln_w, stored.filter(like="ln_w."), atol=1e-4, equal_nan=False)
    assert set(draws) == {"lp__", "beta", "c", "eta", "w_star", "w_sum"}
    for name, values in draws.items():
        assert_allclose(values.ravel(), stored[name], equal_nan=False)


def test_arviz_finds_our_diagnostics(fitted, short):
    data = fitted.to_arviz()
    for name in ("beta", "c", "eta", "w_star"):
        ours = fitted.summary()["parameters"][name]
        assert float(data.posterior[name].mean()) == pytest.approx(ours["mean"])
        assert float(az.rhat(data, var_names=[name])[name]) == pytest.approx(ours["rhat"])
    node = fitted.traced()[1]
    assert_array_equal(data.posterior["ln_w"].sel(node=node), fitted.draws()["ln_w"][:, :, 1])
    assert data.sample_stats["lp"].shape == (2, 8)
    two_mode = gx.fit([("a", "a"), ("a", (1, 2)), ("b", "a")], two_mode=True, **short).to_arviz()
    assert "ln_w[2:a]" in az.summary(two_mode).index
    assert "coverage" in az.summary(gx.species([5, 2, 1, 1], **short).to_arviz()).index


def test_results_render(fitted, tmp_path):
    assert "<table" in fitted._repr_html_() == fitted.summary()._repr_html_()
    assert repr(fitted) == "<Fit of mgg to a list of edges: 16 draws, not converged, seed 1>"
    for figure in fitted.figures().values():
        assert ElementTree.fromstring(figure._repr_svg_()).tag.endswith("svg")
    assert fitted.figure("degrees") in fitted.report(tmp_path / "r.html")
    assert (tmp_path / "r.html").read_text(encoding="utf-8") == fitted.report()
    with pytest.raises(ValueError, match="the figures are degrees"):
        fitted.figure("nothing")


def test_results_pickle_with_their_labels(fitted, edges, short, tmp_path):
    copy = pickle.loads(pickle.dumps(fitted))
    assert (copy.summary(), copy.traced()) == (fitted.summary(), fitted.traced())
    assert_array_equal(copy.draws()["eta"], fitted.draws()["eta"])
    comparison = gx.compare(edges, models=["ggp", "flexible"], splits=2, **short)
    pickle.loads(pickle.dumps(comparison)).save(tmp_path)
    loaded = gx.load(tmp_path)
    assert isinstance(loaded, gx.Comparison)
    assert loaded.summary() == comparison.summary()
    assert loaded.fit("ggp").summary() == comparison.summary()["models"]["ggp"]
    with pytest.raises(ValueError, match="no fit of `mgg`"):
        loaded.fit("mgg")


def test_a_pickled_result_keeps_its_check(edges, short, folder):
    for result in (gx.compare(edges, **short).fit("ggp"), gx.load(folder, predictive_graphs=7)):
        copy = pickle.loads(pickle.dumps(result))
        assert copy.summary() == result.summary()
        assert copy.figure("degrees") == result.figure("degrees")


def test_jobs_merge_and_a_drawn_seed_repeats(fitted, edges, short, tmp_path):
    for job in (1, 2):
        gx.fit(edges, **short | {"chains": 1, "first_chain": job, "output": tmp_path / str(job)})
    assert gx.load([tmp_path / "1", tmp_path / "2"]).summary() == fitted.summary()
    first = gx.fit(edges, **short | {"seed": None})
    again = gx.fit(edges, **short | {"seed": first.summary()["seed"], "threads": 1})
    assert np.array_equal(first.draws()["eta"], again.draws()["eta"])


def test_a_result_does_not_depend_on_the_working_directory(edges, short, tmp_path, monkeypatch):
    (tmp_path / "sub").mkdir()

    def wander(*_):
        monkeypatch.chdir(tmp_path / "sub")

    monkeypatch.chdir(tmp_path)
    fresh = gx.compare(edges, splits=3, output="o", progress=wander, **short)
    monkeypatch.chdir(tmp_path)
    loaded = gx.load("o")
    wander()
    for result in (fresh, loaded, pickle.loads(pickle.dumps(fresh))):
        for folder in ("../keep", "../o"):
            result.save(folder, force=True)
            assert gx.load(folder).summary() == fresh.summary()
    assert not list((tmp_path / "sub").iterdir())

    (tmp_path / "o").rename(tmp_path / "moved")
    for attempt in (lambda: fresh.save("../moved", force=True), lambda: pickle.dumps(fresh)):
        with pytest.raises(ValueError, match="no longer holds a fit"):
            attempt()
    assert gx.load("../moved").summary() == fresh.summary()


def test_a_multigraph_gives_the_commands_draws_for_any_family(short, command, tmp_path):
    pairs = gx.Mgg.rapid(1, 2, 12).simulate(seed=1, multigraph=True).edges
    file = tmp_path / "rows.txt"
    file.write_text("".join(f"{a} {b}\n" for a, b in pairs), encoding="utf-8")
    flags = short | {"multigraph": True, "further": 50}
    expected = json.loads(command("fit", file, output=tmp_path / "out", json=True, **flags))
    assert expected["input"]["interactions"] == np.count_nonzero(pairs[:, 0] != pairs[:, 1])
    for given in (file, pairs, nx.MultiDiGraph(pairs.tolist())):
        summary = pickle.loads(pickle.dumps(gx.fit(given, **flags))).summary()
        for key in ("parameters", "new_nodes", "new_pairs", "predictive"):
            assert summary[key] == expected[key]

    own = gx.Family(lambda eta: gx.GeneralizedGamma(0.5, 1, eta), {"eta": "rate"}, name="own")
    fit = gx.fit(pairs, own, **flags)
    fit.save(tmp_path / "own")
    assert gx.load(tmp_path / "own").summary()["new_pairs"] == fit.summary()["new_pairs"]
    with pytest.raises(ValueError, match="not read as a multigraph"):
        gx.fit(np.ones((4, 4)), multigraph=True)
    with pytest.raises(ValueError, match="not as both"):
        gx.fit(pairs, multigraph=True, two_mode=True)
