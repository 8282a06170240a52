"""Figures that the solver has drawn. A notebook shows them inline."""

from __future__ import annotations

import base64
import html
from pathlib import Path

from ._connection import call_shared
from ._names import AnyPath, path_of
from .errors import InputError


class Figure:
    """A figure as it will be printed."""

    def __init__(self, svg: str) -> None:
        self.svg = svg
        """The figure as SVG text."""

    def __repr__(self) -> str:
        return "<Figure: show it in a notebook, or call save(path)>"

    def _repr_svg_(self) -> str:
        return self.svg

    def save(self, path: AnyPath) -> None:
        """Writes the figure to a .svg file, or to a .pdf file with its fonts embedded."""
        call_shared({"call": "savePlot", "path": path_of(path), "svg": self.svg})


class Figures(dict[str, Figure]):
    """A study's figures by name, such as "sum-rate"."""

    def _repr_html_(self) -> str:
        def image(name: str) -> str:
            data = base64.b64encode(self[name].svg.encode()).decode()
            return f'<img title="{html.escape(name)}" alt="{html.escape(name)}" src="data:image/svg+xml;base64,{data}">'

        return " ".join(map(image, self))


def read_figures(folder: AnyPath) -> Figures:
    """The figures that a study has drawn in its folder."""
    files = sorted(Path(path_of(folder, "folder")).glob("*.svg"))
    if not files:
        raise InputError(path_of(folder), "holds no figures; give the folder that a study wrote to")
    return Figures({file.stem: Figure(file.read_text(encoding="utf-8")) for file in files})
