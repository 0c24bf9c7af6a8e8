"""The CRM given the data."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from numpy.typing import ArrayLike

from ._arguments import Floats, Seed, seed_of, wholes
from ._crm import Crm


@dataclass(frozen=True, eq=False)
class PosteriorCrm:
    """The CRM given the data at one draw, from `Fit.posterior_crm`.

    It is the sum of independent parts: the CRM of what is `unseen`, and one atom for each species
    or node that was seen.
    """

    unseen: Crm
    """The CRM of what is not yet seen, with intensity e^(−uw) ρ(w)."""
    tilt: float
    """That u. For presence and absence it is the number of units."""
    _draw: Callable[[list[int], int], Floats] = field(repr=False)

    def ln_weights(self, frequencies: ArrayLike, *, seed: Seed = None) -> Floats:
        """Draws ln w for a species with each of these frequencies, in items or in units.

        For a node of a two-mode network, the frequency is its degree with the repeats that the
        network hides, of which a node of low degree has few.
        """
        given = wholes("a frequency", frequencies)
        return self._draw(given.ravel().tolist(), seed_of(seed)).reshape(given.shape)
