"""`forecast`."""

from __future__ import annotations

import json
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _native, _options
from ._arguments import U64_MAX, Seed, real, seed_of, several, whole
from ._input import read
from ._messages import warn
from ._options import Options, sort_keywords
from ._progress import Progress, showing
from ._results import Forecast

if TYPE_CHECKING:
    from typing_extensions import Unpack

_RUNNING = {
    name: _options.RUNNING[name] for name in ("further", "draws", "threads", "output", "force")
}


def forecast(
    counts: Any,
    *,
    seed: Seed = None,
    spectrum: bool = False,
    coverage: float | Iterable[float] | None = None,
    seen: int | Iterable[int] | None = None,
    progress: Progress = None,
    **options: Unpack[Options],
) -> Forecast:
    """Forecasts the new species in larger samples, as `graphex forecast` does.

    There is no model to choose: five are fitted and combined, and the result is tested on parts of
    the sample. Ctrl-C raises `KeyboardInterrupt`, and leaves no result.

    Args:
        counts: Counts of species, or their presence and absence, as for `species`.
        seed: It gives the forecast that it gives the command. By default one is drawn.
        spectrum: The data are pairs, or a mapping, of a frequency and its number of species.
        coverage: The coverages for which to find the further sample; by default 0.9 to 0.999.
        seen: The numbers r for the chance that the next item's species has been seen r times; by
            default 1 to 5. The chance of a new species is always given.
        **options: The keywords of `species` that say how to read the data, such as `units` and
            `incidence`; `further`, the numbers of further items or units; `draws` (500) and
            `threads`; and `output`, a folder to write, with `force`.

    Raises:
        ValueError: An argument or the data are not valid.
        OSError: A file cannot be read or written.
    """
    given = {"spectrum": spectrum, **options}
    flags, reading = sort_keywords("forecast", given, _RUNNING, _options.SPECIES_READING)
    flags["seed"] = seed_of(seed)
    if coverage is not None:
        flags["coverage"] = [real("coverage", target) for target in several(coverage)]
    if seen is not None:
        flags["seen"] = [whole("seen", times, 0, U64_MAX) for times in several(seen)]
    path, output = _options.take_paths(counts, flags)
    task = _native.ForecastTask(json.dumps(flags), path, output)
    data, _ = read(counts, reading | {"species": True})
    with showing(progress) as show:
        outcome = task.run(data, show)
    warn(outcome.warnings(False))
    return Forecast(outcome, [], [])
