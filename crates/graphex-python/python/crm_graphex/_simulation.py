"""Simulated networks."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ._arguments import Floats, Integers

MAX_EDGES = 50_000_000


def as_pairs(ends: NDArray[np.uint32]) -> Integers:
    """The rows of two that a flat array holds."""
    return ends.astype(np.int64).reshape(-1, 2)


@dataclass(frozen=True, eq=False, repr=False)
class Drawn:
    """What every simulated network has."""

    edges: Integers
    """A row of two nodes for each edge or loop. Nodes are numbered from 0."""
    ln_weights: Floats
    """Each node's true ln w."""
    seed: int
    """The seed that gives this network again."""

    @property
    def weights(self) -> Floats:
        """Each node's true weight, which is 0 if it is too small for a float."""
        return np.exp(self.ln_weights)

    def __repr__(self) -> str:
        sizes = f"{len(self.ln_weights):,} nodes, {len(self.edges):,} edges"
        return f"<{type(self).__name__}: {sizes}, seed {self.seed}>"


@dataclass(frozen=True, eq=False, repr=False)
class Simulation(Drawn):
    """A graph from `Crm.simulate`, with the weights that made it. `fit` takes it as it is."""

    w_star: float
    """The total weight of the atoms that are not nodes."""


@dataclass(frozen=True, eq=False, repr=False)
class CommunitySimulation(Simulation):
    """A multigraph from `Crm.simulate_communities`. `communities` takes it as it is."""

    communities: Integers
    """Each edge's community, from 1, or 0 for the background. Edges keep their repeats."""


@dataclass(frozen=True, eq=False, repr=False)
class TwoModeSimulation(Drawn):
    """A network from `Crm.simulate_two_mode`. Each edge has its node of side 1 first."""

    w_star: tuple[float, float]
    """For each side, the total weight of the atoms that are not nodes."""
    sides: Integers
    """Each node's side, 1 or 2."""


def simulation_of(
    drawn: tuple[NDArray[np.uint32], Floats, list[float], int | None], seed: int
) -> Simulation | TwoModeSimulation:
    """A network as the Rust module returns it."""
    ends, ln_weights, w_star, on_first = drawn
    if on_first is None:
        return Simulation(as_pairs(ends), ln_weights, seed, w_star[0])
    sides = np.where(np.arange(len(ln_weights)) < on_first, 1, 2)
    return TwoModeSimulation(as_pairs(ends), ln_weights, seed, (w_star[0], w_star[1]), sides)
