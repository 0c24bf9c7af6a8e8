"""Checks of arguments, and the errors that they give."""

from __future__ import annotations

import numbers
import os
import reprlib
import secrets
import sys
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]
Seed: TypeAlias = int | np.integer[Any] | np.random.Generator | None
Path: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes]

U32_MAX = 2**32 - 1
U64_MAX = 2**64 - 1


class KindError(TypeError, ValueError):
    """An argument of the wrong type. Like every refusal here, it is a `ValueError`."""


def invalid(name: str, value: object, rule: str) -> str:
    """The message for a bad value."""
    value = value.item() if isinstance(value, np.generic) else value
    return f"{name} = {reprlib.repr(value)} is not valid: it must be {rule}"


def real(name: str, value: object) -> float:
    """A real number. Its range is for the Rust libraries to judge."""
    array = reals(name, value)
    if array.ndim:
        raise KindError(invalid(name, value, "one number"))
    return float(array)


def reals(name: str, values: object) -> Floats:
    """An array of real numbers, of any shape."""
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries; fill them or leave them out")
    array = np.asarray(values)
    is_real = array.dtype.kind in "biuf" or (
        array.dtype.kind == "O" and all(isinstance(x, numbers.Real) for x in array.flat)
    )
    if not is_real:
        raise KindError(invalid(name, values, "real"))
    try:
        return array.astype(np.float64, copy=False)
    except OverflowError:
        raise ValueError(invalid(name, values, "within the range of a float")) from None


def whole(name: str, value: object, least: int = 0, most: int = U32_MAX) -> int:
    """A whole number in a range. A float such as 1e6 will do."""
    message = invalid(name, value, f"a whole number from {least} to {most}")
    if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
        raise KindError(message)
    if not (isinstance(value, int | np.integer) or float(value).is_integer()):
        raise ValueError(message)
    if not least <= int(value) <= most:
        raise ValueError(message)
    return int(value)


def wholes(name: str, values: object, most: int = U32_MAX) -> Integers:
    """An array of whole numbers from 0 to `most`, which is below 2⁵³."""
    array = reals(name, values)
    is_bad = ~((array >= 0) & (array <= most) & (array == np.floor(array)))
    if is_bad.any():
        raise ValueError(invalid(name, array[is_bad][0], f"a whole number from 0 to {most}"))
    return array.astype(np.int64)


def switch(name: str, value: object) -> bool:
    """True or False; text such as "no" would otherwise count as true."""
    if not isinstance(value, bool | np.bool_ | int) or value not in (0, 1):
        raise KindError(invalid(name, value, "True or False"))
    return bool(value)


def text(name: str, value: object) -> str:
    """A string."""
    if not isinstance(value, str):
        raise KindError(invalid(name, value, "a string"))
    return value


def several(value: Any) -> list[Any]:
    """The items of a collection, or a lone value as a list. A string is a lone value."""
    return list(value) if np.iterable(value) and not isinstance(value, str | bytes) else [value]


def seed_of(seed: Seed) -> int:
    """The seed given, or one that is drawn with 32 bits, as the command's is."""
    if seed is None:
        return secrets.randbits(32)
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**53))
    return whole("seed", seed, most=U64_MAX)


def is_instance(value: object, module: str, name: str) -> bool:
    """A library that was never imported has no objects, so none is imported here."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_path(value: object) -> bool:
    """Whether it names a file."""
    return isinstance(value, str | bytes | os.PathLike)


def path_of(name: str, value: Any) -> str:
    """A path as text, with `~` expanded as a shell would."""
    if not is_path(value) or not os.fspath(value):
        raise KindError(invalid(name, value, "a path"))
    return os.path.expanduser(os.fsdecode(value))
