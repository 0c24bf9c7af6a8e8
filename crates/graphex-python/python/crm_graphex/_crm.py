"""What every CRM can do."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple, cast, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import (
    U64_MAX,
    Floats,
    Integers,
    KindError,
    Seed,
    invalid,
    real,
    reals,
    seed_of,
    several,
    switch,
    whole,
    wholes,
)
from ._counts import spectrum_of
from ._simulation import (
    MAX_EDGES,
    CommunitySimulation,
    Simulation,
    TwoModeSimulation,
    as_pairs,
    simulation_of,
)

_MOST_DRAWS = 200_000_000


class Atoms(NamedTuple):
    """The first atoms of a series."""

    weights: Floats
    """Their weights, which are 0 if too small for a float."""
    ln_weights: Floats
    """Their logarithms."""
    times: Floats
    """The time of each one's first hit. Increasing time is size-biased order."""


class Remainder(NamedTuple):
    """The mean and variance of the mass that a truncated series leaves out."""

    mean: float
    variance: float


class Asymptote(NamedTuple):
    """The function x ↦ coefficient · x^power · |ln x|^log_power · exp(−decay · x)."""

    coefficient: float
    power: float
    log_power: float
    decay: float


def measure_of(name: str, crm: object) -> _native.Measure:
    """The native CRM under an argument that must be one."""
    if not isinstance(crm, Crm):
        raise KindError(invalid(name, crm, "a CRM"))
    return crm._measure


class Crm:
    """A homogeneous completely random measure with Lévy intensity ρ. It cannot be changed.

    Its functions take a number or an array, and give the same shape back. A point outside their
    domain is a `ValueError`. A `seed` is an integer or a NumPy generator; None gives fresh draws.
    """

    _measure: _native.Measure
    _recipe: tuple[Callable[..., Any], tuple[Any, ...]]
    _text: str

    def __init__(self) -> None:
        raise KindError("make a CRM with one of its subclasses, or with from_ln_intensity")

    def _define(
        self, measure: _native.Measure, text: str, make: Callable[..., Any], *arguments: Any
    ) -> None:
        """`make(*arguments)` must give this CRM again."""
        self._measure, self._text, self._recipe = measure, text, (make, arguments)

    def __repr__(self) -> str:
        return self._text

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        return self._recipe

    def _at(self, function: str, points: Floats) -> Any:
        return self._measure.evaluate(function, points.flatten()).reshape(points.shape)[()]

    def psi(self, t: ArrayLike) -> Any:
        """The Laplace exponent ψ(t) = ∫ (1 − e^(−tw)) ρ(w) dw, for t of real part ≥ 0."""
        if np.iscomplexobj(t):
            points = np.asarray(t, dtype=np.complex128)
            return self._measure.psi_complex(points.flatten()).reshape(points.shape)[()]
        return self._at("psi", reals("t", t))

    def psi_inv(self, y: ArrayLike) -> Any:
        """The t with ψ(t) = y; infinite if ψ does not reach y within the range of a float."""
        return self._at("psi_inv", reals("y", y))

    def ln_kappa(self, m: ArrayLike, z: ArrayLike) -> Any:
        """ln κ(m, z), where κ(m, z) = ∫ wᵐ e^(−zw) ρ(w) dw. The two are broadcast together."""
        orders, tilts = np.broadcast_arrays(wholes("m", m).astype(np.uint32), reals("z", z))
        return self._measure.ln_kappa(orders.flatten(), tilts.flatten()).reshape(tilts.shape)[()]

    def kappa(self, m: ArrayLike, z: ArrayLike) -> Any:
        """κ(m, z). Use `ln_kappa` where it may over- or underflow."""
        return np.exp(self.ln_kappa(m, z))

    def rho(self, w: ArrayLike) -> Any:
        """The intensity ρ(w), for w > 0."""
        return np.exp(self.ln_rho(w))

    def ln_rho(self, w: ArrayLike) -> Any:
        """ln ρ(w), for w > 0."""
        return self._at("ln_rho", reals("w", w))

    def ln_rho_at_ln(self, ln_w: ArrayLike) -> Any:
        """ln ρ(w) as a function of ln w, which reaches weights that a float cannot hold."""
        return self._at("ln_rho_at_ln", reals("ln_w", ln_w))

    def tail(self, x: ArrayLike) -> Any:
        """The mean number of atoms heavier than x."""
        return self._at("tail", reals("x", x))

    def tail_inv(self, count: ArrayLike) -> Any:
        """The weight above which there are `count` atoms on average; 0 if it underflows."""
        return np.exp(self.ln_tail_inv(count))

    def ln_tail_inv(self, count: ArrayLike) -> Any:
        """The logarithm of `tail_inv`."""
        return self._at("ln_tail_inv", reals("count", count))

    def mean(self) -> float:
        """The mean of the total mass, which may be infinite."""
        return self._measure.constant("mean")

    def variance(self) -> float:
        """The variance of the total mass, which may be infinite."""
        return self._measure.constant("variance")

    def max_weight(self) -> float:
        """The upper end of the weights."""
        return self._measure.constant("max_weight")

    def asymptote(
        self, of: Literal["rho_at_zero", "rho_at_infinity", "psi_at_infinity"]
    ) -> Asymptote | None:
        """How ρ or ψ behaves at one end; None if the weights are bounded or it has no such form."""
        known = ("rho_at_zero", "rho_at_infinity", "psi_at_infinity")
        if of not in known:
            raise ValueError(invalid("of", of, f"one of {known}"))
        terms = self._measure.asymptote(of)
        return None if terms is None else Asymptote(*terms)

    def index_of_variation(self) -> float:
        """The α in ψ(t) ~ t^α ℓ(t): 0 for slow variation, and 1 for rapid variation."""
        return Asymptote(*self._measure.asymptote("psi_at_infinity") or ()).power

    def _transformed(self, name: str, value: float) -> Crm:
        crm, measure = Crm.__new__(Crm), _native.transform(self._measure, name, value)
        crm._define(measure, f"{self}.{name}({value})", getattr(Crm, name), self, value)
        return crm

    def tilt(self, theta: float) -> Crm:
        """The CRM with intensity e^(−θw) ρ(w)."""
        return self._transformed("tilt", real("theta", theta))

    def scale(self, c: float) -> Crm:
        """The CRM whose weights are c times these."""
        return self._transformed("scale", real("c", c))

    def rate(self, eta: float) -> Crm:
        """The CRM with intensity η ρ(w)."""
        return self._transformed("rate", real("eta", eta))

    def superpose(self, *others: Crm) -> Crm:
        """The sum of this CRM and independent ones, whose intensities add. So does `a + b`."""
        return Superposition([self, *others])

    def __add__(self, other: Crm) -> Crm:
        return self.superpose(other) if isinstance(other, Crm) else NotImplemented

    def _series(self, decreasing: bool, n: int, seed: Seed) -> Atoms:
        ln, times = self._measure.series(decreasing, whole("n", n, 0, _MOST_DRAWS), seed_of(seed))
        return Atoms(np.exp(ln), ln, times)

    def size_biased(self, n: int, *, seed: Seed = None) -> Atoms:
        """The first n atoms in size-biased order; fewer if the measure has no more."""
        return self._series(False, n, seed)

    def ferguson_klass(self, n: int, *, seed: Seed = None) -> Atoms:
        """The n heaviest atoms in decreasing order; fewer if the measure has no more."""
        return self._series(True, n, seed)

    def remainder(self, n: int) -> Remainder:
        """The mean and variance of the mass left after n size-biased atoms."""
        return Remainder(*self._measure.remainder(whole("n", n, 1, U64_MAX)))

    @overload
    def total_mass(self, size: None = None, *, seed: Seed = None, log: bool = False) -> float: ...
    @overload
    def total_mass(
        self, size: int | tuple[int, ...], *, seed: Seed = None, log: bool = False
    ) -> Floats: ...
    def total_mass(
        self, size: int | tuple[int, ...] | None = None, *, seed: Seed = None, log: bool = False
    ) -> Any:
        """Draws the sum of all weights, or its logarithm, with no truncation."""
        shape = [] if size is None else [whole("size", length) for length in several(size)]
        count = whole("size", np.prod(shape, dtype=float), 0, _MOST_DRAWS)
        ln_masses = self._measure.ln_total_mass(count, seed_of(seed)).reshape(shape)[()]
        return ln_masses if switch("log", log) else np.exp(ln_masses)

    def total_mass_pdf(self, x: ArrayLike) -> Any:
        """The density of the total mass. Far above the mean it is only known to be small."""
        return self._at("total_mass_pdf", reals("x", x))

    def total_mass_cdf(self, x: ArrayLike) -> Any:
        """The chance that the total mass is at most x."""
        return self._at("total_mass_cdf", reals("x", x))

    def partition(self, items: int, *, seed: Seed = None) -> Integers:
        """Draws each item's cluster from the normalised CRM, numbered in order of appearance."""
        return self._measure.partition(whole("items", items), seed_of(seed)).astype(np.int64)

    def features(self, objects: int, *, seed: Seed = None, bernoulli: bool = False) -> Integers:
        """Draws a feature allocation, as rows of an object and a feature that it has.

        An atom's feature is had with probability 1 − e^(−w), or with `bernoulli` w itself.
        """
        count, bernoulli = whole("objects", objects), switch("bernoulli", bernoulli)
        return as_pairs(self._measure.features(count, bernoulli, seed_of(seed)))

    def mean_clusters(self, items: ArrayLike) -> Any:
        """The mean number of clusters in a partition of this many items."""
        return self._at("mean_clusters", wholes("items", items, 10**11).astype(np.float64))

    def ln_eppf(self, counts: Any, *, spectrum: bool = False) -> float:
        """The log probability of one partition of labelled items into clusters of these sizes.

        With `spectrum`, they are pairs, or a mapping, of a size and its number of clusters.
        """
        return self._measure.ln_eppf(spectrum_of(counts, switch("spectrum", spectrum)))

    def next_item(self, counts: Any, frequency: int = 0, *, spectrum: bool = False) -> float:
        """Given these clusters, the chance that the next item joins one given cluster of this
        size; or, for 0, that it starts a new one. `spectrum` is as in `ln_eppf`."""
        pairs = spectrum_of(counts, switch("spectrum", spectrum))
        return self._measure.next_item(pairs, whole("frequency", frequency))

    def simulate(
        self,
        *,
        seed: Seed = None,
        multigraph: bool = False,
        max_edges: int = MAX_EDGES,
        truncate: int | None = None,
        leftover: Literal["dropped", "singletons"] = "dropped",
    ) -> Simulation:
        """Draws a Caron–Fox graph with no truncation, as `graphex simulate` does.

        With `multigraph`, edges keep their directions and repeats. A draw with over `max_edges`,
        counting repeats, is refused. `truncate` is the paper's approximation by that many atoms,
        and `leftover` is what becomes of the rest of the mass.
        """
        if leftover not in ("dropped", "singletons") or (
            truncate is None and leftover != "dropped"
        ):
            raise ValueError(invalid("leftover", leftover, "dropped, or singletons with truncate"))
        cut = None if truncate is None else (whole("truncate", truncate, 1), leftover != "dropped")
        seed, limit = seed_of(seed), whole("max_edges", max_edges, 0, 10**9)
        drawn = _native.simulate(self._measure, switch("multigraph", multigraph), limit, cut, seed)
        return cast(Simulation, simulation_of(drawn, seed))

    def simulate_communities(
        self,
        concentrations: ArrayLike,
        background: float = 0.0,
        *,
        seed: Seed = None,
        max_edges: int = MAX_EDGES,
    ) -> CommunitySimulation:
        """Draws a multigraph with overlapping communities, and with the degrees of `simulate`.

        Each node's shares of the communities are Dirichlet(`concentrations`), so small values give
        little overlap. An edge end ignores the communities with chance `background`. A community
        with an odd number of ends gives one to the background.
        """
        seed, limit = seed_of(seed), whole("max_edges", max_edges, 0, 10**9)
        listed = reals("concentrations", concentrations).ravel().tolist()
        (ends, ln_weights, w_star, _), communities = _native.simulate_communities(
            self._measure, listed, real("background", background), limit, seed
        )
        return CommunitySimulation(as_pairs(ends), ln_weights, seed, w_star[0], communities)

    def simulate_two_mode(
        self, other: Crm, lambda_: float = 1.0, *, seed: Seed = None, max_edges: int = MAX_EDGES
    ) -> TwoModeSimulation:
        """Draws a network that joins atoms of this CRM and the other with chance 1 − e^(−λww′)."""
        seed, limit = seed_of(seed), whole("max_edges", max_edges, 0, 10**9)
        drawn = _native.simulate_two_mode(
            self._measure, measure_of("other", other), real("lambda_", lambda_), limit, seed
        )
        return cast(TwoModeSimulation, simulation_of(drawn, seed))

    def edge_exchangeable(self, edges: int, *, seed: Seed = None) -> Integers:
        """Draws this many edges, whose ends are independent draws from the normalised CRM."""
        count = whole("edges", edges)
        return as_pairs(_native.edge_exchangeable(self._measure, count, seed_of(seed)))

    def mean_nodes(self, degree: ArrayLike | None = None) -> Any:
        """A graph's mean number of nodes with a neighbour, or of nodes of this degree."""
        if degree is None:
            return self._measure.constant("mean_nodes")
        return self._at("mean_nodes_of_degree", wholes("degree", degree).astype(np.float64))

    def mean_edges(self) -> float:
        """A graph's mean number of edges, without loops."""
        return self._measure.constant("mean_edges")

    def mean_loops(self) -> float:
        """A graph's mean number of loops."""
        return self._measure.constant("mean_loops")

    def check(self, *, seed: Seed = 0) -> None:
        """Tests the functions and samplers against the intensity, and searches that for features
        too narrow to have been found. A failure is a `ValueError`."""
        self._measure.check(seed_of(seed))


class Superposition(Crm):
    """The sum of any number of independent CRMs."""

    def __init__(self, parts: Iterable[Crm]) -> None:
        given = several(parts)
        measure = _native.superpose([measure_of("a part", part) for part in given])
        self._define(measure, f"Superposition({given})", Superposition, given)
