"""The Rust module under the package. It is private, and takes only checked arguments."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

__all__ = [
    "VERSION",
    "CommunityTask",
    "Data",
    "Frame",
    "ForecastTask",
    "Measure",
    "Model",
    "Outcome",
    "Task",
    "ask_forecast",
    "builtin",
    "custom",
    "edge_exchangeable",
    "flexible",
    "graphml",
    "load",
    "memberships",
    "mixture",
    "score_links",
    "simulate",
    "simulate_communities",
    "simulate_two_mode",
    "superpose",
    "top_links",
    "transform",
]

_Floats: TypeAlias = NDArray[np.float64]
_Indices: TypeAlias = NDArray[np.uint32]
_Function: TypeAlias = Callable[[_Floats], _Floats]
_Progress: TypeAlias = Callable[[str, int, int], object]
_Drawn: TypeAlias = tuple[_Indices, _Floats, list[float], int | None]
_Spectrum: TypeAlias = Sequence[tuple[int, int]]
_Cells: TypeAlias = NDArray[Any] | tuple[list[str | None], NDArray[np.int64]]

VERSION: str

@final
class Measure:
    """Any CRM. Arrays are flat and contiguous."""

    def evaluate(self, name: str, x: _Floats) -> _Floats:
        """The function of this name at each point."""
    def psi_complex(self, t: NDArray[np.complex128]) -> NDArray[np.complex128]:
        """ψ at complex points."""
    def ln_kappa(self, m: _Indices, z: _Floats) -> _Floats:
        """ln κ at each pair."""
    def constant(self, name: str) -> float:
        """A number that takes no argument, such as the mean."""
    def asymptote(self, name: str) -> list[float] | None:
        """Its coefficient, power, power of the logarithm and decay."""
    def series(self, decreasing: bool, atoms: int, seed: int) -> tuple[_Floats, _Floats]:
        """Each atom's ln w and first-hit time."""
    def remainder(self, atoms: int) -> tuple[float, float]:
        """The mean and variance of the mass past these size-biased atoms."""
    def ln_total_mass(self, draws: int, seed: int) -> _Floats:
        """Draws of the total mass's logarithm."""
    def partition(self, items: int, seed: int) -> _Indices:
        """Each item's cluster."""
    def features(self, objects: int, bernoulli: bool, seed: int) -> _Indices:
        """(object, feature) pairs, end to end."""
    def ln_eppf(self, spectrum: _Spectrum) -> float:
        """The log probability of one partition with this spectrum."""
    def next_item(self, spectrum: _Spectrum, frequency: int) -> float:
        """The predictive rule."""
    def check(self, seed: int) -> None:
        """The conformance check."""

@final
class Model:
    """A family of CRMs with a name."""

    @staticmethod
    def builtin(name: str) -> Model:
        """The model that the command knows by this name."""
    @staticmethod
    def two_mode(first: Model, second: Model) -> Model:
        """The model that has these two on its sides."""
    @staticmethod
    def family(
        name: str,
        title: str,
        parameters: Sequence[tuple[str, str, float | None, bool]],
        build: Callable[[list[float]], Measure],
        ln_prior: Callable[[list[float]], float] | None,
    ) -> Model:
        """A parameter is its name, domain, fixed value and whether it is the scale."""

@final
class Frame:
    """A table. A column is numbers, or its distinct texts with each cell's place among them."""

    def __new__(cls, columns: Sequence[tuple[str, _Cells]], row_names: int) -> Frame: ...

@final
class Data:
    """A network or species counts."""

    @staticmethod
    def read(path: str, flags: str) -> Data:
        """Reads a file, with the command's reading flags as JSON."""
    @staticmethod
    def read_frame(name: str, frame: Frame, flags: str) -> Data:
        """Reads a table as its file would be read."""
    @staticmethod
    def of_graph(
        name: str,
        flags: str,
        ends: NDArray[np.uint64],
        labels: Sequence[str | None] | None,
        sides: tuple[str, Sequence[bool | None]],
        is_directed: bool,
        weights: Sequence[float],
    ) -> tuple[Data, list[list[int]]]:
        """A library's graph, and the number that each node of each side had there. `sides` is the
        name of their attribute, and whether each node is on the second."""
    @staticmethod
    def of_matrix(
        name: str, flags: str, places: NDArray[np.uint64], values: _Floats, shape: Sequence[int]
    ) -> tuple[Data, list[list[int]]]:
        """The same, from the row and column of each entry, end to end."""
    def with_warnings(self, warnings: Sequence[str]) -> Data:
        """The same data, with more doubts."""
    def warnings(self) -> list[str]:
        """The doubts about how they were read, each with the keywords that follow its advice."""
    def labels(self) -> list[list[str]]:
        """Those of the nodes, or of each side's."""
    def spectrum(self) -> list[tuple[int, int]]:
        """Each frequency with its number of species; empty for a network."""
    def label_columns(self) -> list[int]:
        """The columns of a frame that held the ends of its edges, or the names of its rows."""

@final
class Task:
    """A fit, or with a `design` of p and splits a comparison.

    Its flags are JSON. So are `switches`, the reading keywords that choose the kind of data.
    """

    def __new__(
        cls,
        switches: str,
        models: Sequence[Model],
        design: tuple[float, int] | None,
        flags: str,
        input: str | None,
        output: str | None,
    ) -> Task: ...
    def run(
        self, data: Data, trace: Sequence[str], progress: _Progress | None
    ) -> tuple[Outcome, bool]:
        """The result, and whether Ctrl-C cut it short."""

@final
class ForecastTask:
    """A forecast of new species. Its flags are JSON."""

    def __new__(cls, flags: str, input: str | None, output: str | None) -> ForecastTask: ...
    def run(self, data: Data, progress: _Progress | None) -> Outcome:
        """The result."""

def ask_forecast(
    outcome: Outcome, question: str, values: Sequence[float]
) -> list[tuple[str, _Floats]]:
    """A forecast's answers at these values, as named columns."""

@final
class Outcome:
    """A fit, a comparison, a forecast or communities."""

    def is_comparison(self) -> bool:
        """Whether it is a whole comparison."""
    def is_forecast(self) -> bool:
        """Whether it is a forecast."""
    def of_model(self, model: str) -> Outcome:
        """One fit of a comparison."""
    def is_communities(self) -> bool:
        """Whether it is a network's communities."""
    def summary(self) -> tuple[str, str, str]:
        """The summary as JSON, text and HTML."""
    def warnings(self, of_input: bool) -> list[str]:
        """Those of the summary, with options as keywords."""
    def notices(self) -> list[str]:
        """Warnings about the folder that was written."""
    def report(self) -> str:
        """The text of report.html."""
    def figures(self) -> list[tuple[str, str]]:
        """Each figure's name and SVG."""
    def save(self, folder: str, force: bool) -> list[str]:
        """Writes the folder, and returns any warnings about it."""
    def nodes(self) -> dict[str, Any]:
        """The node table's columns. A `side` or `trace` of 0 is none."""
    def values(self, draw: int, side: int | None) -> list[float]:
        """Every parameter of a side's family, at a draw that is counted through all chains."""
    def tilt(self, draw: int, side: int | None) -> float:
        """The tilt of the atoms not yet seen."""
    def ln_weights(
        self, draw: int, side: int | None, frequencies: Sequence[int], seed: int
    ) -> _Floats:
        """A draw of ln w for an atom of each frequency."""
    def new_species(self, further: Sequence[int], futures: int, seed: int) -> NDArray[np.uint64]:
        """Each future's new species at each size, end to end."""
    def simulate(self, size: float, max_edges: int, seed: int) -> _Drawn:
        """A predictive network, as the function `simulate` gives one."""
    def quantities(self) -> list[str]:
        """The names of a draw's first numbers; ln w of the traced nodes follow them."""
    def chains(self) -> list[tuple[int, int, _Floats]]:
        """Each chain's number, its number of draws, and their rows end to end."""

def builtin(name: str, values: Sequence[float]) -> tuple[Measure, list[float]]:
    """The CRM of this constructor, with the values of its class's parameters."""

def flexible(
    exposure: float, rungs: Sequence[float], sigma: float, ln_leaves: float, theta: Sequence[float]
) -> Measure:
    """A member of the flexible family."""

def custom(
    ln_rho: _Function,
    support: Sequence[float],
    breakpoints: Sequence[float],
    modes: Sequence[float],
) -> Measure:
    """The CRM of a log intensity."""

def mixture(interval: Sequence[float], g: _Function, ln_h: _Function, max_weight: float) -> Measure:
    """The general mixture of stable intensities."""

def transform(measure: Measure, name: str, value: float) -> Measure:
    """Tilts, scales or rates a CRM."""

def superpose(parts: Sequence[Measure]) -> Measure:
    """The sum of independent CRMs."""

_Pairs: TypeAlias = str | Sequence[tuple[str, str]]
_Links: TypeAlias = tuple[list[str], _Floats, list[str]]

@final
class CommunityTask:
    """A search for communities. Its flags are JSON."""

    def __new__(
        cls, model: Model, flags: str, input: str | None, output: str | None
    ) -> CommunityTask: ...
    def run(
        self, data: Data, score: _Pairs | None, progress: _Progress | None
    ) -> tuple[Outcome, bool]:
        """The result, and whether Ctrl-C cut it short."""

def memberships(
    outcome: Outcome,
) -> tuple[list[str], NDArray[np.int64], _Floats, NDArray[np.bool_]]:
    """The columns of memberships.csv."""

def score_links(outcome: Outcome, pairs: _Pairs) -> _Links:
    """The pairs' labels end to end, their chances, and any warnings. A string is a path."""

def top_links(outcome: Outcome, count: int) -> _Links:
    """The same of the likeliest absent links."""

def graphml(outcome: Outcome) -> str:
    """The text of memberships.graphml."""

def simulate_communities(
    measure: Measure, concentrations: Sequence[float], background: float, max_edges: int, seed: int
) -> tuple[_Drawn, NDArray[np.int64]]:
    """A multigraph, and each edge's community."""

def simulate(
    measure: Measure,
    multigraph: bool,
    max_edges: int,
    truncation: tuple[int, bool] | None,
    seed: int,
) -> _Drawn:
    """The edges' ends, each node's ln w, each side's w*, and the number of nodes on side 1 if there
    are two sides. A truncation may keep singletons."""

def simulate_two_mode(
    first: Measure, second: Measure, rate: float, max_edges: int, seed: int
) -> _Drawn:
    """As `simulate`, for a two-mode network."""

def edge_exchangeable(measure: Measure, edges: int, seed: int) -> _Indices:
    """The edges' ends."""

def load(
    folders: Sequence[str], models: Sequence[Model], flags: str, progress: _Progress | None
) -> Outcome:
    """Opens a folder, or merges those of one fit's jobs."""
