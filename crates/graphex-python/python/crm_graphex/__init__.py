"""Completely random measures (CRMs), and the sparse networks and partitions that they give.

>>> import crm_graphex as gx
>>> crm = gx.Mgg.rapid(1, 2, 130)
>>> fit = gx.fit(crm.simulate(seed=1), seed=1)
>>> fit.summary()["parameters"]["eta"]["median"]  # doctest: +SKIP
"""

from . import _native
from ._communities import communities
from ._crm import Asymptote, Atoms, Crm, Remainder, Superposition
from ._custom import Family, Mixture, Parameter, from_ln_intensity
from ._display import Figure, NodeTable, Report, Summary
from ._forecast import forecast
from ._inference import compare, fit, load, species
from ._messages import GraphexWarning
from ._posterior_crm import PosteriorCrm
from ._processes import (
    BetaPrime,
    Flexible,
    GeneralizedBfry,
    GeneralizedGamma,
    Mgg,
    MixedStableBeta,
    StableBeta,
)
from ._results import CommunityFit, Comparison, Fit, Forecast
from ._simulation import CommunitySimulation, Simulation, TwoModeSimulation

__version__: str = _native.VERSION

__all__ = [
    "Asymptote",
    "Atoms",
    "BetaPrime",
    "CommunityFit",
    "CommunitySimulation",
    "Comparison",
    "Crm",
    "Family",
    "Figure",
    "Fit",
    "Flexible",
    "Forecast",
    "GeneralizedBfry",
    "GeneralizedGamma",
    "GraphexWarning",
    "Mgg",
    "MixedStableBeta",
    "Mixture",
    "NodeTable",
    "Parameter",
    "PosteriorCrm",
    "Remainder",
    "Report",
    "Simulation",
    "StableBeta",
    "Summary",
    "Superposition",
    "TwoModeSimulation",
    "communities",
    "compare",
    "fit",
    "forecast",
    "from_ln_intensity",
    "load",
    "species",
]
