"""The results: fits, comparisons, forecasts and communities."""

from __future__ import annotations

import json
import pathlib
import tempfile
import weakref
from collections.abc import Iterable, Sequence
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (
    Floats,
    Integers,
    Path,
    Seed,
    is_path,
    path_of,
    real,
    seed_of,
    several,
    switch,
    whole,
    wholes,
)
from ._crm import Crm
from ._custom import Family
from ._display import Document, Figure, NodeTable, Report, Summary, optional
from ._frames import pairs_of
from ._labels import Labels, as_column, column_of, objects, objects_of, texts_of_pairs
from ._messages import warn
from ._models import Model, member, name_of, native_model
from ._posterior_crm import PosteriorCrm
from ._simulation import MAX_EDGES, Simulation, TwoModeSimulation, simulation_of


class Result:
    """What all results share. They pickle, by way of their folder."""

    def __init__(
        self, outcome: _native.Outcome, labels: Sequence[Labels], families: Sequence[Family]
    ) -> None:
        self._outcome, self._labels, self._families = outcome, labels, families
        self._json, self._text, self._html = outcome.summary()
        self._checking: dict[str, Any] = {}
        """The keywords of `load` that its predictions were made with."""
        self.interrupted = False
        """Whether Ctrl-C cut the work short."""

    def summary(self) -> Summary:
        """A dict with the keys of `summary.json`. Read its `warnings` before you use a number."""
        summary = Summary(json.loads(self._json))
        summary._text, summary._html = self._text, self._html
        return summary

    def report(self, path: Path | None = None) -> Report:
        """The text of `report.html`, which is also written to `path` if that is given."""
        report = Report(self._outcome.report())
        if path is not None:
            report.save(path)
        return report

    def figures(self) -> dict[str, Figure]:
        """Every figure of the report as SVG, by name."""
        return {name: Figure(svg) for name, svg in self._outcome.figures()}

    def figure(self, name: str) -> Figure:
        """One figure, such as "degrees" or "mgg-trace-beta"."""
        figures = self.figures()
        if name not in figures:
            raise ValueError(f"there is no figure `{name}`: the figures are {', '.join(figures)}")
        return figures[name]

    def save(self, folder: Path, *, force: bool = False) -> None:
        """Writes the command's folder, for `load` or `graphex report`. Labels are saved as text.

        An earlier result there is replaced only with `force`. A comparison that has a folder keeps
        its later splits only there, so it cannot be saved or pickled once that folder is moved or
        replaced; nothing is lost by trying.
        """
        notices = self._outcome.save(path_of("folder", folder), switch("force", force))
        warn(notices)

    def __str__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self._html

    def __reduce__(self) -> tuple[Any, ...]:
        with tempfile.TemporaryDirectory() as folder:
            self._outcome.save(folder, False)
            paths = [path for path in pathlib.Path(folder).rglob("*") if path.is_file()]
            files = {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}
        kept = {name: vars(self)[name] for name in ("_json", "_text", "_html", "interrupted")}
        is_checked = self.summary().get("predictive", True) is not None
        checking = self._checking | ({} if is_checked else {"predictive_graphs": 0})
        return _unpickle, (files, checking, self._labels, self._families), kept


def _unpickle(
    files: dict[str, bytes], checking: dict[str, Any], labels: list[Labels], families: list[Family]
) -> Result:
    scratch = tempfile.TemporaryDirectory()
    for name, content in files.items():
        path = pathlib.Path(scratch.name, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    flags = json.dumps(checking)
    outcome = _native.load([scratch.name], list(map(native_model, families)), flags, None)
    result = result_of(outcome, labels, families)
    result._checking = checking
    if outcome.is_comparison():
        # Saving it again reads its later splits from the folder.
        weakref.finalize(result, scratch.cleanup)
    else:
        scratch.cleanup()
    return result


def _printable(name: str) -> str:
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in name)


def _apart_from(taken: Sequence[str], names: Sequence[str]) -> list[str]:
    """The names, with `_` added to any that is taken until it is free, and a warning of each."""
    renamed = list(names)
    for place, name in enumerate(names):
        if name in taken:
            free = name + "_"
            while free in renamed:
                free += "_"
            renamed[place] = free
            warn([f"the parameter `{name}` is given as `{free}`, since its own name is in use"])
    return renamed


class CommunityFit(Result):
    """A network's communities, from `communities` or `load`. Read its summary's verdict first.

    Its tables are dicts of columns, for `pandas.DataFrame`. Communities are numbered from 1. Labels
    are the objects that were fitted, or text if they came from a file or a folder.
    """

    def __repr__(self) -> str:
        summary = self.summary()
        found = len(summary["communities"]) if summary["evidence"]["found"] else "none"
        name = _printable(summary["input"]["name"])
        return f"<Communities of {name}: {found} found, seed {summary['seed']}>"

    def memberships(self) -> NodeTable:
        """`label`, `community`, `share` and `is_member`, for each share of at least 0.01.

        A node is a member of the community of its largest share, and of any with at least 0.25.
        """
        labels, community, share, is_member = _native.memberships(self._outcome)
        label = column_of(labels, self._labels)
        return NodeTable(label=label, community=community, share=share, is_member=is_member)

    def communities(self) -> NodeTable:
        """The columns of `communities.csv`. One chain has NaN `agreement` and None `stable`."""
        rows = self.summary()["communities"]
        types = {"community": np.int64, "size": np.int64, "edge_share": float, "agreement": float}
        table = NodeTable({k: np.array([row[k] for row in rows], t) for k, t in types.items()})
        table["stable"] = np.array([row["stable"] for row in rows])
        texts = [text for row in rows for text in row["leading_nodes"]]
        leaders = iter(column_of(texts, self._labels).tolist())
        table["leading_nodes"] = objects([next(leaders) for _ in r["leading_nodes"]] for r in rows)
        return table

    def score(self, pairs: Any) -> NodeTable:
        """`source`, `target` and the `probability` of a link, for each pair in the order given.

        `pairs` is a list, an array or a data frame of two labels a row, or the path of a file. A
        label that is not in the network is taken for a newcomer, with a warning.
        """
        if is_path(pairs):
            return self._links(*_native.score_links(self._outcome, path_of("pairs", pairs)))
        rows = pairs_of(pairs)
        table = self._links(*_native.score_links(self._outcome, texts_of_pairs(rows, self._labels)))
        table.update(source=as_column([r[0] for r in rows]), target=as_column([r[1] for r in rows]))
        return table

    def top_links(self, count: int) -> NodeTable:
        """The same columns for the likeliest absent links, the likeliest first."""
        return self._links(*_native.top_links(self._outcome, whole("count", count)))

    def _links(self, ends: list[str], probability: Floats, warnings: list[str]) -> NodeTable:
        warn(warnings)
        labels = column_of(ends, self._labels)
        return NodeTable(source=labels[::2], target=labels[1::2], probability=probability)

    def graphml(self, path: Path | None = None) -> Document:
        """The network with its memberships, for Gephi. It is also written to `path` if given."""
        document = Document(_native.graphml(self._outcome))
        if path is not None:
            document.save(path)
        return document


class Fit(Result):
    """One model's posterior, from `fit`, `species` or `load`."""

    _part_of: tuple[Comparison, str] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        # A comparison's fit needs the test side, which only the comparison holds.
        return super().__reduce__() if self._part_of is None else (Comparison.fit, self._part_of)

    def __repr__(self) -> str:
        summary = self.summary()
        draws = sum(chain["draws"] for chain in summary["chains"])
        state = "converged" if summary["converged"] else "not converged"
        state = state if summary["complete"] else "incomplete"
        model, name = summary["settings"]["model"], _printable(summary["input"]["name"])
        return f"<Fit of {model} to {name}: {draws} draws, {state}, seed {summary['seed']}>"

    def nodes(self) -> NodeTable:
        """Each node's posterior weight, as columns for `pandas.DataFrame`.

        They are those of `nodes.csv`, with `side` only in a bipartite network. `ln_lower` and
        `ln_upper` hold the ends of the 95% interval where a float cannot. Labels are the objects
        that were fitted, or text if they came from a file or a folder.
        """
        if "species" in self.summary()["input"]:
            raise ValueError("species counts have no nodes")
        raw = self._outcome.nodes()
        labels = objects_of(raw["label"], raw["side"], self._labels)
        table = NodeTable(
            label=as_column(labels),
            degree=raw["degree"],
            mean=raw["mean"],
            sd=raw["sd"],
            lower=np.exp(raw["ln_lower"]),
            upper=np.exp(raw["ln_upper"]),
            ln_lower=raw["ln_lower"],
            ln_upper=raw["ln_upper"],
            trace=objects(f"w.{k}" if k else "" for k in raw["trace"].tolist()),
        )
        if raw["side"].any():
            table["side"] = raw["side"]
        return table

    @cached_property
    def _traced(self) -> list[tuple[Any, str, int]]:
        """The label, its text and the side of each traced node."""
        raw = self._outcome.nodes()
        rows = np.argsort(raw["trace"])[np.count_nonzero(raw["trace"] == 0) :]
        texts, sides = [raw["label"][row] for row in rows], raw["side"][rows]
        return list(zip(objects_of(texts, sides, self._labels), texts, sides.tolist(), strict=True))

    def traced(self) -> list[Any]:
        """The labels of the nodes whose every draw is kept, in the order of `ln_w`."""
        return [label for label, _, _ in self._traced]

    def chains(self) -> dict[int, dict[str, Floats]]:
        """Every draw of each chain that has any, by the chain's number; see `draws`."""
        names, chains = self._outcome.quantities(), {}
        for number, length, values in self._outcome.chains():
            rows = values.reshape(length, -1)
            names = _apart_from(["ln_w"] if rows.shape[1] > len(names) else [], names)
            chains[number] = dict(zip(names, rows.T, strict=False))
            if rows.shape[1] > len(names):
                chains[number]["ln_w"] = rows[:, len(names) :]
        return chains

    def draws(self) -> dict[str, Floats]:
        """Each quantity of `draws.csv` as an array of chains by draws.

        `ln_w` has a third axis, for the `traced` nodes. Chains of an incomplete fit are cut to the
        shortest, with a warning; `chains` has them whole. If a family written in Rust has a
        parameter named `ln_w`, that is given as `ln_w_`, with a warning.
        """
        chains = list(self.chains().values())
        if not chains:
            raise ValueError("the fit has no draws, since it was stopped during warm-up")
        lengths = [len(chain["lp__"]) for chain in chains]
        least = min(lengths)
        if least < max(lengths):
            warn([f"chains of {lengths} draws are cut to {least}; `chains()` has them whole"])
        return {name: np.stack([chain[name][:least] for chain in chains]) for name in chains[0]}

    def _locate(self, draw: int, side: int | None) -> tuple[int, int | None]:
        count = sum(chain["draws"] for chain in self._parsed["chains"])
        if not count:
            raise ValueError("the fit has no draws, since it was stopped during warm-up")
        side = None if side is None else whole("side", side, 1, 2)
        return whole("draw", draw, -count, count - 1) % count, side

    @cached_property
    def _parsed(self) -> Summary:
        return self.summary()

    def crm(self, draw: int, *, side: int | None = None) -> Crm:
        """The CRM at a posterior draw. A two-mode network has one for each `side`, 1 or 2.

        Draws are counted from 0, one chain after another, as in `draws()["eta"].ravel()`.
        """
        draw, side = self._locate(draw, side)
        values = self._outcome.values(draw, side)
        return member(self._parsed["settings"], self._families, side, values)

    def posterior_crm(self, draw: int, *, side: int | None = None) -> PosteriorCrm:
        """That CRM given the data: what is still unseen, and the weights of what was seen.

        A one-mode network has none, since given it the weights are not independent.
        """
        draw, side = self._locate(draw, side)
        tilt = self._outcome.tilt(draw, side)
        seen = partial(self._outcome.ln_weights, draw, side)
        return PosteriorCrm(self.crm(draw, side=side).tilt(tilt), tilt, seen)

    def new_species(
        self, further: ArrayLike, *, futures: int = 1000, seed: Seed = None
    ) -> Integers:
        """Draws the number of new species among so many further items, or units.

        The result has a row for each future. With several sizes, a row is one path of the
        accumulation curve.
        """
        sizes, count = wholes("further", further, 2**53 - 1), whole("futures", futures)
        drawn = self._outcome.new_species(sizes.ravel().tolist(), count, seed_of(seed))
        return drawn.astype(np.int64).reshape(count, *sizes.shape)

    def simulate(
        self, size: float = 1.0, *, seed: Seed = None, max_edges: int = MAX_EDGES
    ) -> Simulation | TwoModeSimulation:
        """Draws a new network from the posterior predictive distribution.

        The seed chooses a draw, and then the network. `size` multiplies η on each side: at 1 the
        network is like the one fitted, and at 2 it has about four times the edges. It has its
        loops, whether or not the fit ignored loops.
        """
        seed, limit = seed_of(seed), whole("max_edges", max_edges, 0, 10**9)
        return simulation_of(self._outcome.simulate(real("size", size), limit, seed), seed)

    def to_arviz(self) -> Any:
        """The draws as ArviZ's `InferenceData` under 0.x, and as a `DataTree` under 1.x.

        `ln_w` has the dimension `node`. Its coordinates are the labels if those are all integers,
        and else their text, which in a bipartite network starts with the side, as in `2:Ada`.

        A parameter with the name of a dimension, such as `chain`, `draw` or `node`, is exported
        with `_` after its name, and with a warning.
        """
        arviz, xarray = optional("arviz", "to_arviz"), optional("xarray", "to_arviz")
        draws, summary = self.draws(), self.summary()
        density = draws.pop("lp__")
        axes = {"chain": list(self.chains()), "draw": np.arange(density.shape[1])}
        nodes = [f"{side}:{text}" if side else text for _, text, side in self._traced]
        if all(isinstance(x, int | np.integer) and not side for x, _, side in self._traced):
            nodes = self.traced()
        names = _apart_from(["chain", "draw", *(["node"] if nodes else [])], list(draws))
        draws = dict(zip(names, draws.values(), strict=True))
        about = {
            "inference_library": "crm_graphex",
            "inference_library_version": summary["program_version"],
        }
        groups = {
            "posterior": xarray.Dataset(
                {name: (("chain", "draw", "node")[: x.ndim], x) for name, x in draws.items()},
                axes | ({"node": nodes} if nodes else {}),
                about,
            ),
            "sample_stats": xarray.Dataset({"lp": (("chain", "draw"), density)}, axes, about),
        }
        if arviz.__version__.startswith("0."):
            return arviz.InferenceData(**groups)
        return xarray.DataTree.from_dict(groups)


class Comparison(Result):
    """Models scored on held-out data, from `compare` or `load`. Its summary has the `ranking`."""

    def __repr__(self) -> str:
        summary = self.summary()
        ranking = ", ".join(rank["model"] for rank in summary["ranking"]) or "none"
        return f"<Comparison on {_printable(summary['input']['name'])}: ranking {ranking}>"

    def fit(self, model: Model) -> Fit:
        """A model's fit to the training side of the first split, with its check of the test side.

        Its `save` writes no summary or report; those are the comparison's.
        """
        name = name_of(model)
        fit = Fit(self._outcome.of_model(name), self._labels, self._families)
        fit._part_of, fit.interrupted = (self, name), self.interrupted
        return fit


class Forecast(Result):
    """A forecast of new species, from `forecast` or `load`. Its summary has the usual answers.

    Each method below takes a number or several, and returns columns for `pandas.DataFrame`: those
    numbers, the `mean`, the `median`, and the `lower` and `upper` ends of the 95% interval.
    """

    def __repr__(self) -> str:
        summary = self.summary()
        return f"<Forecast for {_printable(summary['input']['name'])}: seed {summary['seed']}>"

    def _ask(self, question: str, name: str, values: Any) -> dict[str, Floats]:
        numbers = [real(name, value) for value in several(values)]
        return dict(_native.ask_forecast(self._outcome, question, numbers))

    def new_species(self, further: int | Iterable[int]) -> dict[str, Floats]:
        """The species not yet seen that will be among so many further items or units."""
        return self._ask("new_species", "further", further)

    def chance_seen(self, frequency: int | Iterable[int]) -> dict[str, Floats]:
        """The share of the population that belongs to the species seen so many times.

        Its mean is the chance that the next item is of such a species. 0 means a new species.
        """
        return self._ask("chance_seen", "frequency", frequency)

    def further_for_coverage(self, target: float | Iterable[float]) -> dict[str, Floats]:
        """The further items or units that reach a coverage, such as 0.99.

        A number is 0 if the sample is there already, and infinite if it is above 1e13.
        """
        return self._ask("further_for_coverage", "target", target)


def result_of(
    outcome: _native.Outcome, labels: Sequence[Labels], families: Sequence[Family]
) -> Result:
    """The class that suits an outcome."""
    if outcome.is_communities():
        return CommunityFit(outcome, labels, families)
    if outcome.is_forecast():
        return Forecast(outcome, labels, families)
    return (Comparison if outcome.is_comparison() else Fit)(outcome, labels, families)
