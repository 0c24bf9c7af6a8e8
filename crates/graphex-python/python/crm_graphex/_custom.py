"""CRMs and families from Python functions."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Floats, KindError, invalid, real, reals, switch, text
from ._crm import Crm, measure_of

_DOMAINS = ("positive", "rate", "unit", "below_one", "real")
Function: TypeAlias = Callable[[Floats], ArrayLike]


def _vectorised(name: str, function: Function) -> Callable[[Floats], Floats]:
    if not callable(function):
        raise KindError(invalid(name, function, "a function"))

    def checked(points: Floats) -> Floats:
        # Points reach far enough for exp to overflow, which is expected. NaN is refused in Rust.
        with np.errstate(all="ignore"):
            values = reals(f"the result of {name}", function(points))
        if values.shape not in (points.shape, ()):
            raise ValueError(
                f"{name} must give one value for each point, but for the shape {points.shape} it "
                f"gave {values.shape}"
            )
        return np.full(points.shape, values)

    return checked


def _interval(name: str, ends: ArrayLike) -> list[float]:
    array = reals(name, ends)
    if array.shape != (2,):
        raise ValueError(invalid(name, ends, "two numbers"))
    return [float(end) for end in array]


def _name_of(function: object) -> str:
    return getattr(function, "__name__", type(function).__name__)


def from_ln_intensity(
    ln_rho: Function,
    *,
    support: ArrayLike = (0.0, math.inf),
    breakpoints: ArrayLike = (),
    modes: ArrayLike = (),
) -> Crm:
    """The CRM whose ln ρ(w) is this function of an array of ln w. All else is found numerically.

    ln w can be as far out as ±1e13, so write powers of w as multiples of it, and ln(1 + w) as
    `np.logaddexp(0, ln_w)`. The function must always give the same values; an exception in it is
    raised as itself by whatever called it.

    `support`, `breakpoints` (jumps and corners) and `modes` are weights. They are searched for, so
    declare only an end where ρ is not defined, or a feature narrower than about 0.2 in ln w.
    """
    landmarks: dict[str, Any] = {
        "support": _interval("support", support),
        "breakpoints": reals("breakpoints", breakpoints).ravel().tolist(),
        "modes": reals("modes", modes).ravel().tolist(),
    }
    crm, measure = Crm.__new__(Crm), _native.custom(_vectorised("ln_rho", ln_rho), **landmarks)
    again = partial(from_ln_intensity, **landmarks)
    crm._define(measure, f"from_ln_intensity({_name_of(ln_rho)})", again, ln_rho)
    return crm


class Mixture(Crm):
    """The CRM with intensity h(w) ∫ g(s) w^(−1−s) ds, over an interval within [0, 1].

    `g` is a smooth function of an array of s, and `ln_h` one of an array of ln w.
    """

    def __init__(
        self, interval: ArrayLike, g: Function, ln_h: Function, max_weight: float = math.inf
    ) -> None:
        ends, top = _interval("interval", interval), real("max_weight", max_weight)
        measure = _native.mixture(ends, _vectorised("g", g), _vectorised("ln_h", ln_h), top)
        shown = f"Mixture({ends}, {_name_of(g)}, {_name_of(ln_h)})"
        self._define(measure, shown, Mixture, ends, g, ln_h, top)


@dataclass(frozen=True)
class Parameter:
    """A parameter of a `Family`."""

    domain: str
    """Its range: "positive", "unit" (0 to 1), "below_one" or "real"; or "rate" for a positive
    factor of the whole intensity, of which a family has at most one."""
    fixed: float | None = None
    """The value that it is held at unless it is given a prior."""
    scale: bool = False
    """Whether it sets the unit of weight. Species counts and two-mode networks hold that at 1."""

    def __post_init__(self) -> None:
        if self.domain not in _DOMAINS:
            raise ValueError(invalid("domain", self.domain, f"one of {_DOMAINS}"))


class Family:
    """A parametric family of CRMs, to pass to `fit`, `compare` or `species` as a model.

    `build` takes the parameters as keywords, and returns a CRM. If a CRM's constructor refuses the
    values, they have no probability; any other exception ends the fit and is raised as itself.
    `parameters` maps each name to its domain, or to a `Parameter`. `ln_prior` takes the same
    keywords, and is a joint log density that multiplies each parameter's own prior.

    Folders know a family by its `name` (of a to z, digits and _) and its parameters, so give a
    changed family a new name. `title` is its name in prose and figures.
    """

    def __init__(
        self,
        build: Callable[..., Crm],
        parameters: Mapping[str, str | Parameter],
        *,
        name: str = "custom",
        title: str | None = None,
        ln_prior: Callable[..., float] | None = None,
    ) -> None:
        if not callable(build):
            raise KindError(invalid("build", build, "a function"))
        if not isinstance(parameters, Mapping):
            raise KindError(invalid("parameters", parameters, "a mapping from names to domains"))
        self.name = text("name", name)
        self.title = name if title is None else text("title", title)
        self.parameters = {
            text("a parameter", key): kind if isinstance(kind, Parameter) else Parameter(kind)
            for key, kind in parameters.items()
        }
        if "ln_w" in self.parameters:
            raise ValueError("`ln_w` cannot name a parameter: draws give the weights that name")
        self._build, self._ln_prior = build, ln_prior
        self._model()  # Refuses bad names now, and not at the first fit.

    @classmethod
    def from_ln_intensity(
        cls,
        ln_rho: Callable[..., ArrayLike],
        parameters: Mapping[str, str | Parameter],
        *,
        name: str = "custom",
        title: str | None = None,
        ln_prior: Callable[..., float] | None = None,
        support: ArrayLike = (0.0, math.inf),
        breakpoints: ArrayLike = (),
        modes: ArrayLike = (),
    ) -> Family:
        """The family whose ln ρ is `ln_rho(ln_w, **values)`; see the function of this name."""
        landmarks = {"support": support, "breakpoints": breakpoints, "modes": modes}
        build = partial(_member, ln_rho, landmarks)
        return cls(build, parameters, name=name, title=title, ln_prior=ln_prior)

    def __call__(self, /, **values: float) -> Crm:
        """The member with these values. A fixed parameter may be left out."""
        fixed = {name: p.fixed for name, p in self.parameters.items() if p.fixed is not None}
        if {*fixed, *values} != {*self.parameters}:
            raise ValueError(f"{self} takes {list(self.parameters)}, not {list(values)}")
        return self._build(**{**fixed, **values})

    def __repr__(self) -> str:
        return f"<Family {self.name}({', '.join(self.parameters)})>"

    def _model(self) -> _native.Model:
        names, build, ln_prior = list(self.parameters), self._build, self._ln_prior

        def member(values: list[float]) -> _native.Measure:
            return measure_of("the result of build", build(**dict(zip(names, values, strict=True))))

        def prior(values: list[float]) -> float:
            density = ln_prior(**dict(zip(names, values, strict=True))) if ln_prior else 0.0
            return real("the result of ln_prior", density)

        declared = [
            (name, p.domain, p.fixed and real("fixed", p.fixed), switch("scale", p.scale))
            for name, p in self.parameters.items()
        ]
        joint = None if ln_prior is None else prior
        return _native.Model.family(self.name, self.title, declared, member, joint)


def _member(ln_rho: Callable[..., ArrayLike], landmarks: dict[str, Any], /, **values: float) -> Crm:
    return from_ln_intensity(partial(ln_rho, **values), **landmarks)
