"""The built-in CRMs."""

from __future__ import annotations

from typing import TYPE_CHECKING, ClassVar

from numpy.typing import ArrayLike

from . import _native
from ._arguments import real, reals
from ._crm import Crm

if TYPE_CHECKING:
    from typing_extensions import Self


class Process(Crm):
    """A CRM with named parameters, which are its read-only attributes."""

    _native_name: ClassVar[str]
    _names: ClassVar[tuple[str, ...]]

    def _build(self, constructor: str, **given: float) -> Self:
        values = [real(name, value) for name, value in given.items()]
        measure, values = _native.builtin(self._native_name + constructor, values)
        named = dict(zip(self._names, values, strict=True))
        vars(self).update(named)
        listed = ", ".join(f"{name}={value}" for name, value in named.items())
        self._define(measure, f"{type(self).__name__}({listed})", type(self), *values)
        return self

    def __setattr__(self, name: str, value: object) -> None:
        if name in self._names:
            raise AttributeError(f"a CRM cannot be changed; make another with the new {name}")
        super().__setattr__(name, value)

    @property
    def parameters(self) -> dict[str, float]:
        """Each parameter's value."""
        return {name: getattr(self, name) for name in self._names}


class Mgg(Process):
    """The mixed generalized gamma CRM, for 0 ≤ τ < α ≤ 1, β ≥ 0, c > 0 and η > 0.

    ρ(w) = η · mean of s cˢ w^(−1−s) e^(−βw/c) / Γ(1 − s), with s uniform on (τ, α).
    """

    _native_name, _names = "Mgg", ("alpha", "tau", "beta", "c", "eta")
    alpha: float
    tau: float
    beta: float
    c: float
    eta: float

    def __init__(self, alpha: float, tau: float, beta: float, c: float, eta: float) -> None:
        self._build("", alpha=alpha, tau=tau, beta=beta, c=c, eta=eta)

    @classmethod
    def rapid(cls, beta: float, c: float, eta: float) -> Self:
        """The rapidly varying mGG, with α = 1 and τ = 0: the model of extremely sparse graphs."""
        return cls.__new__(cls)._build(".rapid", beta=beta, c=c, eta=eta)

    @classmethod
    def mixed_stable(cls, alpha: float, tau: float) -> Self:
        """The mixed stable CRM, with β = 0 and c = η = 1."""
        return cls.__new__(cls)._build(".mixed_stable", alpha=alpha, tau=tau)


class GeneralizedGamma(Process):
    """The generalized gamma process: ρ(w) = η w^(−1−σ) e^(−τw) / Γ(1 − σ), for σ < 1."""

    _native_name, _names = "GeneralizedGamma", ("sigma", "tau", "eta")
    sigma: float
    tau: float
    eta: float

    def __init__(self, sigma: float, tau: float, eta: float) -> None:
        self._build("", sigma=sigma, tau=tau, eta=eta)

    @classmethod
    def gamma(cls, tau: float, eta: float) -> Self:
        """The gamma process, which gives the Dirichlet process with concentration η."""
        return cls.__new__(cls)._build(".gamma", tau=tau, eta=eta)

    @classmethod
    def stable(cls, alpha: float) -> Self:
        """The stable process with ψ(t) = t^α."""
        return cls.__new__(cls)._build(".stable", alpha=alpha)

    @classmethod
    def from_tilted_stable(cls, alpha: float, beta: float, rate: float) -> Self:
        """The process with ψ(t) = rate · ((β + t)^α − β^α)."""
        return cls.__new__(cls)._build(".from_tilted_stable", alpha=alpha, beta=beta, rate=rate)


class StableBeta(Process):
    """The stable beta process, with discount 0 ≤ σ < 1, concentration c > −σ and mean mass η.

    ρ(w) = η Γ(1 + c) w^(−1−σ) (1 − w)^(c+σ−1) / (Γ(1 − σ) Γ(c + σ)) on 0 < w < 1.
    """

    _native_name, _names = "StableBeta", ("sigma", "concentration", "eta")
    sigma: float
    concentration: float
    eta: float

    def __init__(self, sigma: float, concentration: float, eta: float) -> None:
        self._build("", sigma=sigma, concentration=concentration, eta=eta)

    @classmethod
    def beta(cls, concentration: float, eta: float) -> Self:
        """The beta process, ρ(w) = η c (1 − w)^(c−1) / w."""
        return cls.__new__(cls)._build(".beta", concentration=concentration, eta=eta)


class MixedStableBeta(Process):
    """The stable beta process mixed over its index.

    ρ(w) = η (1 − w)^(ξ−1) · mean of s w^(−1−s) / Γ(1 − s) on 0 < w < 1, with s uniform on (τ, α).
    """

    _native_name, _names = "MixedStableBeta", ("alpha", "tau", "xi", "eta")
    alpha: float
    tau: float
    xi: float
    eta: float

    def __init__(self, alpha: float, tau: float, xi: float, eta: float) -> None:
        self._build("", alpha=alpha, tau=tau, xi=xi, eta=eta)

    @classmethod
    def rapid(cls, xi: float, eta: float) -> Self:
        """The rapidly varying process, with α = 1 and τ = 0."""
        return cls.__new__(cls)._build(".rapid", xi=xi, eta=eta)


class DoublePowerLaw(Process):
    """Weights follow w^(−1−σ) when small and w^(−1−τ) when large, for 0 ≤ σ < 1 and τ > σ."""

    _names = ("sigma", "tau", "c", "eta")
    sigma: float
    tau: float
    c: float
    eta: float

    def __init__(self, sigma: float, tau: float, c: float, eta: float) -> None:
        self._build("", sigma=sigma, tau=tau, c=c, eta=eta)


class GeneralizedBfry(DoublePowerLaw):
    """The generalized BFRY process: ρ(w) = η w^(−1−τ) γ(τ − σ, cw) / Γ(1 − σ), for τ > σ."""

    _native_name = "GeneralizedBfry"


class BetaPrime(DoublePowerLaw):
    """The beta prime process: ρ(w) = η Γ(τ − σ) w^(−1−σ) (c + w)^(σ−τ) / Γ(1 − σ), for τ > σ."""

    _native_name = "BetaPrime"


class Flexible(Crm):
    """A member of the flexible family, with one coefficient θ for each rung of a ladder.

    Rungs are expected degrees: weights times `exposure`. A fit's ladders are in its summary's
    `settings`. Below the ladder is a power law of index σ, which gives e^`ln_leaves` leaves.
    """

    def __init__(
        self, exposure: float, rungs: ArrayLike, sigma: float, ln_leaves: float, theta: ArrayLike
    ) -> None:
        values = (
            real("exposure", exposure),
            reals("rungs", rungs).ravel().tolist(),
            real("sigma", sigma),
            real("ln_leaves", ln_leaves),
            reals("theta", theta).ravel().tolist(),
        )
        self._define(_native.flexible(*values), f"Flexible{values}", Flexible, *values)
