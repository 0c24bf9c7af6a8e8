"""Species counts in memory, as a table for the reader in Rust."""

from __future__ import annotations

from collections.abc import Mapping, Set
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _frames
from ._arguments import KindError, is_instance, wholes
from ._frames import Column, Table


def table_of(counts: Any, flags: dict[str, Any]) -> Table:
    """The table of a frame, a mapping, a Series, a matrix or a list. It may add to the `flags`."""
    if isinstance(counts, Mapping) or is_instance(counts, "pandas", "Series"):
        # Every entry is a species, even one that looks like the total of the others.
        flags.setdefault("keep_totals", True)
    if (frame := _frames.table_of(counts)) is not None:
        return frame
    if "tally" in flags and not isinstance(counts, Mapping | Set) and np.ndim(counts) == 1:
        flags["tally"] = "species"
        return Table("observations", [Column.of("species", counts)])
    if isinstance(counts, Mapping):
        keys = Column.of("key", list(counts))
        if len(set(keys.texts)) < len(keys.texts) and not flags.get("spectrum"):
            # Each key is a species, even if two are written alike, as 1 and "1" are.
            flags.setdefault("count_column", "count")
    elif is_instance(counts, "pandas", "Series"):
        keys = Column.of(counts.index.name, counts.index)
        keys.name = "key" if keys.name in (None, "count") else keys.name
    else:
        array = _numbers(counts, dimensions=(1, 2))
        if array.shape[1:] == (2,) and not any(flags[name] for name in flags.keys() - {"species"}):
            raise ValueError(
                "the counts are pairs; pass a dict of labels and counts, or if each pair is a "
                "frequency and a number of species, pass\nspectrum=True"
            )
        if array.ndim == 2:
            return _frames.numbered("counts", enumerate(array.T), len(array))
        flags.setdefault("keep_totals", True)
        return Table("counts", [Column.of("count", array)])
    flags.setdefault("label_column", "1")
    return Table("counts", [keys, Column.of("count", _numbers(counts))])


def spectrum_of(sizes: Any, is_spectrum: bool) -> list[tuple[int, int]]:
    """The (size, number of clusters) pairs of a partition whose sizes are known exactly."""
    if is_spectrum or _frames.column_names(sizes) is not None:
        flags = {"species": True, "spectrum": is_spectrum}
        return table_of(sizes, flags).read(flags).spectrum()
    found, clusters = np.unique(wholes("a count", _numbers(sizes), 2**53 - 1), return_counts=True)
    return list(zip(found.tolist(), clusters.tolist(), strict=True))


def _numbers(counts: Any, dimensions: tuple[int, ...] = (1,)) -> NDArray[Any]:
    if isinstance(counts, Set):
        raise KindError("the counts are in a set, which has lost those that repeat")
    if np.ma.is_masked(counts):
        raise ValueError("the counts have masked entries; fill them or leave them out")
    are_labels = str(getattr(counts, "dtype", "")) == "category"
    if np.iterable(counts) and not hasattr(counts, "__array__"):
        counts = list(counts.values() if isinstance(counts, Mapping) else counts)
    array = np.asarray(counts)
    are_labels |= array.dtype.kind == "O" and any(isinstance(x, str) for x in array.flat)
    # A matrix of truth values is one of presences, but a list of them is one of observations.
    kinds = "iufOb" if array.ndim == 2 else "iufO"
    if array.ndim in dimensions and array.dtype.kind in kinds and not are_labels:
        return array
    raise KindError(
        "the counts must be a path, a table, or one number for each species; if these are single "
        "observations, pass collections.Counter(items), or have them counted with\ntally=1"
    )
