"""`fit`, `compare`, `species` and `load`."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

from . import _native, _options
from ._arguments import (
    Path,
    Seed,
    invalid,
    path_of,
    real,
    seed_of,
    several,
    switch,
    whole,
)
from ._custom import Family
from ._input import read, switches_of
from ._labels import texts_of
from ._messages import warn
from ._models import Model, families_in, models_of, native_model
from ._options import Options, ReportOptions, sort_keywords
from ._progress import Progress, showing
from ._results import Comparison, Fit, Result, result_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_ONE_FIT = _options.RUNNING | _options.ONE_FIT


def fit(
    graph: Any,
    model: Model = "mgg",
    *,
    seed: Seed = None,
    two_mode: bool = False,
    multigraph: bool = False,
    progress: Progress = None,
    **options: Unpack[Options],
) -> Fit:
    """Fits a model to a network, as `graphex fit` does. Ctrl-C returns the draws so far.

    Args:
        graph: A path, a NetworkX or igraph graph, a SciPy sparse matrix, a data frame, pairs of
            nodes, or a simulation. Directions and weights are not used, and nor are repeats
            except with `multigraph`.
        model: "mgg", "ggp", "bfry", "betaprime", "flexible", or a `Family`. With `two_mode`, a
            tuple of two gives each side its own.
        seed: It gives the draws that it gives the command. By default one is drawn, and is in the
            summary.
        two_mode: Gives each side a CRM. Side 1 is the first column, a matrix's rows, or the nodes
            whose `bipartite` (NetworkX) or `type` (igraph) is 0.
        multigraph: Fits how often each pair occurs. `count_column` implies it, and takes those
            counts from a column. `further` gives the numbers of further interactions among which
            to predict the new nodes and pairs.
        progress: Whether to show a bar; by default, in a terminal or a notebook. A function is
            called ten times a second with the stage, the steps done and their total.
        **options: The command's other flags, with `_` for `-`:

            - `chains` (4), `warmup` (200), `draws` (500), `thin`, `threads`, `first_chain`,
              `sampler` ("collapsed" or "hmc") and `loops` ("ignore" or "model").
            - `prior`, such as `{"c": "gamma(2,1)", "alpha": "estimate"}`, where a number fixes a
              parameter. `alpha`, `tau`, `beta`, `c`, `eta` and `sigma` are short for it. Also
              `improper_priors`, and the flexible model's `ladder`.
            - `trace`: a list of labels, of more nodes whose every draw is kept.
            - `predictive_graphs`, `predictive_max_edges` and `no_report`.
            - `output`, a folder that the draws stream to, and `force`.
            - `columns` (a frame's by name; a file's by name, or by position from 1), `bipartite`
              and `format` ("matrix" for a dense array or frame).
            - For files and frames: `drop_rows` and `drop_columns` (lists), `label_column`,
              `blank_as_zero`, `keep_totals`, `nonzero`, `either_order`, `header` and `max_nodes`.
            - Only for files: `delimiter`, `encoding`, `member`, `max_line_bytes` and
              `max_unpacked_bytes`.

    A warning or an error about how the data were read may end with a line of keywords, which read
    them in the other way.

    Raises:
        ValueError: An argument or the data are not valid, or the sampler failed.
        OSError: A file cannot be read or written.
    """
    flags, reading = sort_keywords("fit", options, _ONE_FIT, _options.MULTIGRAPH_READING)
    reading["multigraph"] = switch("multigraph", multigraph) or "count_column" in reading
    reading["two_mode"] = switch("two_mode", two_mode)
    models = (
        models_of([model])
        if two_mode and isinstance(model, tuple) and len(model) == 2
        else _one(model)
    )
    return cast(Fit, _run(graph, reading, models, None, seed, flags, progress))


def species(
    counts: Any,
    model: str | Family = "mgg",
    *,
    seed: Seed = None,
    spectrum: bool = False,
    progress: Progress = None,
    **options: Unpack[Options],
) -> Fit:
    """Fits species counts and predicts the new species, as `graphex species` does.

    Args:
        counts: A path or a data frame; or a count for each species, as an array, a `Counter` or
            other mapping, or a Series.
        spectrum: The data are instead pairs, or a mapping, of a frequency and the number of species
            seen that often.
        **options: Those of `fit` that are not about networks, and:

            - `further`: the numbers of further items among which to predict the new species.
            - `count_column`: the column of the counts.
            - `species_in`: "rows" or "columns", for a matrix whose samples are to be summed.
            - `sum_by`: the column of species in a long table, whose counts are to be added up.
            - `tally`: the column of species in a table of single observations; 1 for a list.
            - `samples`: the labels of the samples to read. A long table's are in `sample_column`.
            - `incidence`: fit presence and absence, in the samples of a matrix or a long table.
            - `units`: the counts are of units, such as plots or genomes, of which there are so
              many. `further` then counts units too.
    """
    flags, reading = sort_keywords("species", options, _ONE_FIT, _options.SPECIES_READING)
    reading |= {"species": True, "spectrum": spectrum is not None and switch("spectrum", spectrum)}
    return cast(Fit, _run(counts, reading, _one(model), None, seed, flags, progress))


def compare(
    graph: Any,
    models: str | Iterable[Model] = ("mgg", "ggp"),
    *,
    p: float = 0.5,
    splits: int = 1,
    seed: Seed = None,
    two_mode: bool = False,
    progress: Progress = None,
    **options: Unpack[Options],
) -> Comparison:
    """Fits each model to part of a network and scores it on the rest, as `graphex compare` does.

    Args:
        p: The probability that a node goes to the training side.
        splits: The number of splits to rank the models over, each with the next seed.
        **options: Those of `fit`, without `trace`, `first_chain`, `no_report` and the short
            priors. A prior names its model, as in `prior={"mgg.alpha": "estimate"}`.
    """
    flags, reading = sort_keywords("compare", options, _options.RUNNING, _options.NETWORK_READING)
    reading["two_mode"] = switch("two_mode", two_mode)
    design = (real("p", p), whole("splits", splits, 1, 100))
    return cast(Comparison, _run(graph, reading, models_of(models), design, seed, flags, progress))


def load(
    folder: Path | Iterable[Path],
    *,
    models: Family | Iterable[Family] = (),
    progress: Progress = None,
    **options: Unpack[ReportOptions],
) -> Any:
    """Opens a saved `Fit`, `Comparison`, `Forecast` or `CommunityFit`. It writes nothing.

    Args:
        folder: The folder; or several, of one fit's jobs, which are merged.
        models: Any families of your own that it holds. Without one, its fit opens with a warning,
            and with no new predictions.
        **options: `predictive_graphs`, `predictive_max_edges`, `further` and `threads`.
    """
    (flags,) = sort_keywords("load", options, _options.REPORTING)
    folders = [path_of("folder", path) for path in several(folder)]
    families = families_in(models_of(models))
    with showing(progress) as show:
        outcome = _native.load(folders, list(map(native_model, families)), json.dumps(flags), show)
    result = result_of(outcome, [], families)
    result._checking = {name: value for name, value in flags.items() if name != "threads"}
    warn(outcome.warnings(True))
    return result


def _one(model: Model) -> list[Model]:
    models = models_of(model)
    if len(models) != 1:
        raise ValueError(invalid("model", model, "one model; `compare` takes several"))
    return models


def _run(
    given: Any,
    reading: dict[str, Any],
    models: list[Model],
    design: tuple[float, int] | None,
    seed: Seed,
    flags: dict[str, Any],
    progress: Progress,
) -> Result:
    if seed is None and "first_chain" in flags:
        raise ValueError("first_chain needs a seed, which all the jobs of a fit must share")
    _options.gather_priors(flags)
    flags["seed"] = seed_of(seed)
    path, output = _options.take_paths(given, flags)
    trace, natives = flags.pop("trace", []), list(map(native_model, models))
    task = _native.Task(switches_of(reading), natives, design, json.dumps(flags), path, output)
    data, labels = read(given, reading)
    with showing(progress) as show:
        outcome, interrupted = task.run(data, texts_of(trace, labels), show)

    result = result_of(outcome, labels, families_in(models))
    result.interrupted = interrupted
    if interrupted:
        warn(["interrupted: the result has the draws so far, and may lack its predictions"])
    warn(outcome.notices() + outcome.warnings(False))
    return result
