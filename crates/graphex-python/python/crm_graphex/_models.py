"""Models as a user names them, and their members."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeAlias

from . import _native
from ._arguments import KindError, invalid, several
from ._crm import Crm
from ._custom import Family
from ._processes import BetaPrime, Flexible, GeneralizedBfry, GeneralizedGamma, Mgg

Model: TypeAlias = str | Family | tuple[str | Family, str | Family]
"""A built-in model's name, a family, or a tuple with one of those for each side."""

_JOINT = "+"
_CLASSES: dict[str, Callable[..., Crm]] = {
    "mgg": Mgg,
    "ggp": GeneralizedGamma,
    "bfry": GeneralizedBfry,
    "betaprime": BetaPrime,
}


def models_of(models: Model | Iterable[Model]) -> list[Model]:
    """Several models, which may be given as the command takes them: "mgg,ggp"."""
    given: list[Any] = models.split(",") if isinstance(models, str) else several(models)
    for model in given:
        if not all(isinstance(side, str | Family) for side in _sides(model)):
            raise KindError(invalid("model", model, 'a name such as "mgg", or a Family'))
    return given


def _sides(model: Model) -> Sequence[str | Family]:
    return model if isinstance(model, tuple) and len(model) == 2 else [model]


def families_in(models: Iterable[Model]) -> list[Family]:
    """Those of the user's own."""
    return [side for model in models for side in _sides(model) if isinstance(side, Family)]


def name_of(model: Model) -> str:
    """Its name in a summary."""
    return _JOINT.join(x.name if isinstance(x, Family) else str(x) for x in _sides(model))


def native_model(model: Model) -> _native.Model:
    """A model as the Rust module takes it."""
    if isinstance(model, tuple):
        return _native.Model.two_mode(native_model(model[0]), native_model(model[1]))
    return _native.Model.builtin(model.strip()) if isinstance(model, str) else model._model()


def member(
    settings: dict[str, Any], families: Sequence[Family], side: int | None, values: list[float]
) -> Crm:
    """The CRM with these values, on one side of the model in a summary's `settings`."""
    place = -1 if side == 2 else 0
    name = settings["model"].split(_JOINT)[place]
    for family in families:
        if family.name == name:
            return family(**dict(zip(family.parameters, values, strict=True)))
    if name == "flexible":
        ladder = settings["ladders"][place]
        return Flexible(ladder["exposure"], ladder["rungs"], values[0], values[1], values[2:])
    return _CLASSES[name](*values)
