"""Plain strings and dicts that also render in a notebook."""

from __future__ import annotations

import html
import importlib
import pathlib
from typing import Any

from numpy.typing import NDArray

from ._arguments import Path, path_of


def optional(module: str, purpose: str) -> Any:
    """Imports a package that is not a dependency."""
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ModuleNotFoundError(f"{purpose} needs `pip install {module}`: {error}") from error


class Summary(dict[str, Any]):
    """A dict with the keys of `summary.json`. It prints, and renders, as the command's tables."""

    _text = _html = ""

    def __str__(self) -> str:
        return self._text

    def _repr_html_(self) -> str:
        return self._html


class NodeTable(dict[str, NDArray[Any]]):
    """A dict of columns, with a row for each node. `pandas.DataFrame` and Polars take it."""

    def to_pandas(self) -> Any:
        """The table as a `pandas.DataFrame`."""
        return optional("pandas", "to_pandas").DataFrame(self)


class Document(str):
    """The text of a file."""

    __slots__ = ()

    def save(self, path: Path) -> None:
        """Writes it as UTF-8, replacing any file that is there."""
        pathlib.Path(path_of("path", path)).write_bytes(self.encode())


class Figure(Document):
    """The text of an SVG file."""

    __slots__ = ()

    def _repr_svg_(self) -> str:
        return str(self)


class Report(Document):
    """The text of `report.html`."""

    __slots__ = ()

    def _repr_html_(self) -> str:
        # A frame keeps the report's styles out of the notebook.
        style = "width:100%;height:80vh;border:0"
        return f'<iframe title="Report" style="{style}" srcdoc="{html.escape(self)}"></iframe>'
