"""The command's flags as keywords."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, Literal, TypeAlias, TypedDict

from ._arguments import (
    U64_MAX,
    KindError,
    Path,
    invalid,
    is_path,
    path_of,
    real,
    several,
    switch,
    text,
    whole,
)
from ._labels import text_of

Prior: TypeAlias = float | str
Check: TypeAlias = Callable[[str, Any], Any]


class ReportOptions(TypedDict, total=False):
    """The keywords of `load`, which every other call takes too."""

    threads: int | None
    predictive_graphs: int | None
    predictive_max_edges: int | None
    further: int | Iterable[int] | None


class Options(ReportOptions, total=False):
    """The keywords of every call that reads data. None is the default of each."""

    output: Path | None
    force: bool
    chains: int | None
    warmup: int | None
    draws: int | None
    thin: int | None
    sampler: Literal["collapsed", "hmc"] | None
    loops: Literal["ignore", "model"] | None
    ladder: str | Iterable[float] | None
    prior: Mapping[str, Prior] | str | Iterable[str] | None
    improper_priors: bool
    alpha: Prior | None
    tau: Prior | None
    beta: Prior | None
    c: Prior | None
    eta: Prior | None
    sigma: Prior | None
    first_chain: int | None
    trace: Iterable[Any] | None
    no_report: bool
    format: str | None
    delimiter: str | None
    columns: str | tuple[Any, Any] | list[Any] | None
    header: bool | Literal["yes", "no"] | None
    encoding: str | None
    member: str | None
    bipartite: bool
    either_order: bool
    nonzero: Any
    drop_rows: Any
    drop_columns: Any
    label_column: Any
    blank_as_zero: bool
    keep_totals: bool
    count_column: Any
    species_in: Literal["rows", "columns"] | None
    samples: Any
    sample_column: Any
    sum_by: Any
    tally: Any
    incidence: bool
    units: int | None
    max_line_bytes: int | None
    max_nodes: int | None
    max_unpacked_bytes: int | None


def _spec(name: str, prior: Any) -> str:
    return prior if isinstance(prior, str) else repr(real(name, prior))


def _priors(name: str, priors: Any) -> list[tuple[str, str]]:
    if isinstance(priors, Mapping):
        return [(text(name, key), _spec(key, prior)) for key, prior in priors.items()]
    parts = [text(name, prior).partition("=") for prior in several(priors)]
    if not all(equals for _, equals, _ in parts):
        raise ValueError(invalid(name, priors, 'a mapping, such as {"c": "gamma(2,1)"}'))
    return [(key.strip(), prior) for key, _, prior in parts]


def _listed(name: str, values: Any) -> str:
    return ",".join(_spec(name, value) for value in several(values))


def _header(name: str, value: Any) -> str:
    return value if isinstance(value, str) else ("no", "yes")[switch(name, value)]


def _as_given(_: str, value: Any) -> Any:
    return value


def _label(_: str, value: Any) -> str:
    return text_of(value)


def _labels(_: str, values: Any) -> list[str]:
    return [text_of(value) for value in several(values)]


def _whole(least: int, most: int) -> Check:
    return partial(whole, least=least, most=most)


SHORT_PRIORS = dict.fromkeys(("alpha", "tau", "beta", "c", "eta", "sigma"), _spec)
REPORTING: dict[str, Check] = {
    "threads": _whole(1, 4096),
    "predictive_graphs": _whole(0, 10**6),
    "predictive_max_edges": _whole(0, 10**9),
    "further": lambda name, counts: [whole(name, n, 1, 10**13) for n in several(counts)],
}
RUNNING: dict[str, Check] = REPORTING | {
    "output": _as_given,
    "force": switch,
    "chains": _whole(1, 1000),
    "warmup": _whole(0, 10**9),
    "draws": _whole(1, 10**9),
    "thin": _whole(1, 10**9),
    "sampler": text,
    "loops": text,
    "ladder": _listed,
    "prior": _priors,
    "improper_priors": switch,
}
ONE_FIT: dict[str, Check] = {
    "first_chain": _whole(1, 100_000),
    "trace": lambda _, labels: several(labels),
    "no_report": switch,
    **SHORT_PRIORS,
}
FOR_FILES: dict[str, Check] = {
    "delimiter": text,
    "encoding": text,
    "member": text,
    "max_line_bytes": _whole(0, U64_MAX),
    "max_unpacked_bytes": _whole(0, U64_MAX),
}
READING: dict[str, Check] = FOR_FILES | {
    "columns": _as_given,
    "header": _header,
    "drop_rows": _labels,
    "drop_columns": _labels,
    "label_column": _label,
    "blank_as_zero": switch,
    "keep_totals": switch,
    "max_nodes": _whole(0, U64_MAX),
}
NETWORK_READING: dict[str, Check] = READING | {
    "format": text,
    "bipartite": switch,
    "either_order": switch,
    "nonzero": _label,
}
MULTIGRAPH_READING: dict[str, Check] = NETWORK_READING | {"count_column": _label}
SPECIES_READING: dict[str, Check] = READING | {
    "spectrum": switch,
    "count_column": _label,
    "species_in": text,
    "samples": _labels,
    "sample_column": _label,
    "sum_by": _label,
    "tally": _label,
    "incidence": switch,
    "units": _whole(0, U64_MAX),
}


def sort_keywords(call: str, given: Mapping[str, Any], *groups: dict[str, Check]) -> list[Any]:
    """The checked keywords of each group. One that is in no group is refused."""
    known = [name for group in groups for name in group]
    for name in given.keys() - known:
        close = ["prior"] if name in SHORT_PRIORS else difflib.get_close_matches(name, known, 1)
        advice = f"did you mean `{close[0]}`?" if close else f"see help({call})"
        raise KindError(f"{call} has no keyword `{name}`; {advice}")
    present = {name: value for name, value in given.items() if value is not None}
    return [
        {name: group[name](name, value) for name, value in present.items() if name in group}
        for group in groups
    ]


def gather_priors(flags: dict[str, Any]) -> None:
    """Moves the short priors, such as `alpha`, to the front of `prior`."""
    short = [(name, flags.pop(name)) for name in SHORT_PRIORS if name in flags]
    flags["prior"] = short + flags.get("prior", [])


def take_paths(given: Any, flags: dict[str, Any]) -> tuple[str | None, str | None]:
    """The file that will be read, if `given` is one, and any `output`, which leaves the flags."""
    path = path_of("the input", given) if is_path(given) else None
    return path, path_of("output", flags.pop("output")) if "output" in flags else None
