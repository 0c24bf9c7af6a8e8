"""`communities`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

from . import _native, _options
from ._arguments import Seed, invalid, is_path, path_of, real, seed_of, whole
from ._custom import Family
from ._frames import pairs_of
from ._input import read
from ._labels import texts_of_pairs
from ._messages import warn
from ._models import families_in, models_of, native_model
from ._options import Options, sort_keywords
from ._progress import Progress, showing
from ._results import CommunityFit

if TYPE_CHECKING:
    from typing_extensions import Unpack


def communities(
    graph: Any,
    k: int | None = None,
    *,
    model: str | Family = "ggp",
    max_k: int | None = None,
    holdout: float | None = None,
    score: Any = None,
    top_links: int | None = None,
    seed: Seed = None,
    progress: Progress = None,
    **options: Unpack[Options],
) -> CommunityFit:
    """Finds overlapping communities and missing links, as `graphex communities` does.

    Ctrl-C returns the draws so far, once there are any.

    Args:
        graph: A one-mode network, in any form that `fit` takes.
        k: The number of communities. By default it is learnt, up to `max_k`, which is 50.
        model: The model of the degrees: a name, as for `fit`, or a `Family`.
        holdout: A fraction of the edges to leave out of a second fit. The summary then says how
            well they are predicted.
        score: Pairs for the folder's `scores.csv`. The result's `score` takes any pairs later.
        top_links: How many absent links to list in the report and in `top-links.csv`. The
            result's `top_links` gives any number later.
        **options: Those of `fit`, without `sampler`, `first_chain`, `trace` and `further`. There
            are 100 `warmup` steps and 100 `draws` by default.

    Raises:
        ValueError: An argument or the data are not valid, or the sampler failed.
        OSError: A file cannot be read or written.
    """
    running = (
        _options.RUNNING | _options.SHORT_PRIORS | {"no_report": _options.ONE_FIT["no_report"]}
    )
    flags, reading = sort_keywords("communities", options, running, _options.NETWORK_READING)
    _options.gather_priors(flags)
    flags["seed"] = seed_of(seed)
    counts = {"k": k, "max_k": max_k, "top_links": top_links}
    flags |= {name: whole(name, count) for name, count in counts.items() if count is not None}
    flags |= {} if holdout is None else {"holdout": real("holdout", holdout)}
    models = models_of(model)
    if len(models) != 1:
        raise ValueError(invalid("model", model, "one model"))
    path, output = _options.take_paths(graph, flags)
    task = _native.CommunityTask(native_model(models[0]), json.dumps(flags), path, output)

    data, labels = read(graph, reading)
    if score is not None:
        score = (
            path_of("score", score) if is_path(score) else texts_of_pairs(pairs_of(score), labels)
        )
    with showing(progress) as show:
        outcome, interrupted = task.run(data, score, show)
    result = CommunityFit(outcome, labels, families_in(models))
    result.interrupted = interrupted
    if interrupted:
        warn(["interrupted: the result has the draws so far, and may lack its checks"])
    warn(outcome.notices() + outcome.warnings(False))
    return result
