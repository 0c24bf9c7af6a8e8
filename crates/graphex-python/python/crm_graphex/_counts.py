"""Species counts in memory, as a frequency spectrum."""

from __future__ import annotations

from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from . import _frames
from ._arguments import Integers, KindError, wholes

_MOST = 2**53 - 1
_FREQUENCY = ("frequency", "abundance")


def spectrum_of(
    counts: Any, is_spectrum: bool = False, count_column: Any = None
) -> tuple[list[tuple[int, int]], list[str]]:
    """The (frequency, number of species) pairs, and any doubts about them."""
    names = _frames.column_names(counts)
    if count_column is not None and (names is None or is_spectrum):
        raise ValueError("count_column is for files and data frames with a count for each species")
    if isinstance(counts, Set):
        raise KindError("the counts are in a set, which has lost those that repeat")
    if hasattr(counts, "items") and getattr(getattr(counts, "index", 0), "has_duplicates", False):
        label = counts.index[counts.index.duplicated()][0]
        raise ValueError(f"{label!r} has two rows of counts; add them up, or reset the index")
    doubts = []
    if names is not None and count_column is None and not is_spectrum:
        count_column = _count_column(counts, names)
        doubts += _check_other_columns(counts, [name for name in names if name != count_column])
    if is_spectrum:
        frequencies, species = _spectrum_columns(counts, names)
        if len(np.unique(frequencies)) < len(frequencies):
            raise ValueError("a frequency is on two rows, so this is no spectrum")
    else:
        frequencies, species = np.unique(_counts(counts, names, count_column), return_counts=True)
    unseen = int(species[frequencies == 0].sum())
    doubts += [f"{unseen} species with a count of zero are dropped"] if unseen else []
    return list(zip(frequencies.tolist(), species.tolist(), strict=True)), doubts


def _counts(counts: Any, names: list[Any] | None, chosen: Any) -> Integers:
    if names is not None:
        counts = _frames.column(counts, chosen)
    elif isinstance(counts, Mapping):
        counts = list(counts.values())
    elif np.iterable(counts) and not hasattr(counts, "__array__"):
        counts = list(counts)
    array = np.asanyarray(counts)
    if array.ndim != 1 or array.dtype.kind in "bUS":
        raise KindError(
            "the counts must be a path, or one number for each species. For a list of items, pass "
            "collections.Counter(items); for (frequency, species) pairs, spectrum=True"
        )
    return wholes("a count", array, _MOST)


def _count_column(frame: Any, names: list[Any]) -> Any:
    numeric = [name for name in names if _frames.column(frame, name).dtype.kind in "iuf"]
    named = [name for name in numeric if str(name).lower() in ("count", "counts", "n", "abundance")]
    if len(named or numeric) != 1:
        raise ValueError(f"which of the columns {names[:12]} holds the counts? Pass count_column")
    return (named or numeric)[0]


def _check_other_columns(frame: Any, others: list[Any]) -> list[str]:
    """Refuses a table that has a species on two rows, and doubts one that may be a spectrum."""
    columns = {name: _frames.column(frame, name) for name in others}
    words = [name for name, column in columns.items() if column.dtype.kind == "O"]
    if words and all(len(set(map(str, columns[name]))) < len(frame) for name in words):
        raise ValueError(
            f"the labels in {words} repeat; add up each species' counts, or if every row is a "
            "species of its own, pass count_column"
        )
    if words or len(others) != 1 or _frames.simplified(others[0]).endswith(("id", "index", "rank")):
        return []
    steps = np.diff(columns[others[0]].astype(np.float64))
    if not (np.all(steps > 0) or np.all(steps < 0)):
        return []
    return [
        "the table was read as one count per species, but it looks like a spectrum; if its rows "
        "are a frequency and a number of species, pass spectrum=True"
    ]


def _frequency_first(names: list[Any]) -> list[Any]:
    """A spectrum's columns, which are swapped where a file's would be."""
    if len(names) != 2:
        return names
    first, second = map(_frames.simplified, names)
    is_swapped = "species" in first and "per" not in first and second in _FREQUENCY
    return names[::-1] if is_swapped else names


def _spectrum_columns(spectrum: Any, names: list[Any] | None) -> tuple[Integers, Integers]:
    if names is not None:
        columns = [_frames.column(spectrum, name) for name in _frequency_first(names)]
        spectrum = np.column_stack(columns)
    elif hasattr(spectrum, "items"):
        spectrum = list(spectrum.items())
    elif np.iterable(spectrum):
        spectrum = list(spectrum)
    rows = wholes("an entry of the spectrum", spectrum, _MOST)
    if rows.ndim != 2 or rows.shape[1] != 2:
        raise ValueError("a spectrum is a mapping, or rows, of a frequency and a number of species")
    return rows[:, 0], rows[:, 1]
