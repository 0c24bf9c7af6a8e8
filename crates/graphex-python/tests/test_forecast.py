"""`forecast` gives the command's numbers, and its result can be asked for more."""

import json
import pickle

import numpy as np
import pytest

import crm_graphex as gx

SPECTRUM = {1: 60, 2: 25, 3: 12, 4: 9, 6: 5, 15: 1, 99: 1}
pytestmark = pytest.mark.filterwarnings("ignore:The chains of")


@pytest.fixture(scope="module")
def forecast():
    counts = np.repeat(list(SPECTRUM), list(SPECTRUM.values()))
    return gx.forecast(counts, seed=1, draws=100, further=[100, 900], coverage=0.9, seen=2)


def test_it_is_the_commands_forecast(forecast, command, tmp_path):
    (tmp_path / "s.txt").write_text("".join(f"{m} {f}\n" for m, f in SPECTRUM.items()))
    flags = {"seed": 1, "draws": 100, "further": "100,900", "coverage": 0.9, "seen": 2}
    out = tmp_path / "out"
    printed = command("forecast", tmp_path / "s.txt", output=out, spectrum=True, json=True, **flags)
    assert json.loads(printed) | {"input": None} == forecast.summary() | {"input": None}
    assert gx.load(out).summary() == json.loads(printed)


def test_its_methods_agree_with_its_summary(forecast):
    summary = forecast.summary()
    for columns, rows in [
        (forecast.new_species([100, 900]), summary["new_species"]),
        (forecast.chance_seen([0, 2]), summary["chance_seen"]),
        (forecast.further_for_coverage(0.9), summary["further_for_coverage"]),
    ]:
        for key in ("lower", "median", "upper"):
            assert columns[key].tolist() == [row[key] for row in rows]
    assert list(forecast.figures())[:3] == ["accumulation", "backtest", "ggp-curve"]
    assert "900 further items will find" in str(forecast)
    again = pickle.loads(pickle.dumps(forecast))
    assert again.report() == forecast.report()
    assert again.new_species(7)["mean"] == forecast.new_species(7)["mean"]


def test_presence_and_absence():
    summary = gx.forecast({1: 40, 2: 12, 3: 6}, spectrum=True, units=3, seed=1, draws=100).summary()
    assert [new["further"] for new in summary["new_species"]] == [2, 3, 6, 30]
    assert summary["backtest"] == []


def test_bad_arguments_are_named(forecast):
    with pytest.raises(ValueError, match="coverage=95: it must be above 0 and below 1"):
        gx.forecast("missing.csv", coverage=95)
    with pytest.raises(ValueError, match="no keyword `chains`"):
        gx.forecast([1, 2], chains=2)
    with pytest.raises(ValueError, match=r"a further size must be a whole number, but is 2\.5"):
        forecast.new_species(2.5)
    with pytest.raises(ValueError, match="below 1, but is 1"):
        forecast.further_for_coverage(1)
