"""Short views of results, as text and as HTML."""

from __future__ import annotations

import html
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

Shown = TypeVar("Shown", bound="Viewed")

_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}
_LONGEST_TEXT = 160
_MOST_NOTES = 3
_MOST_CHANNELS = 15


def _with_unit(unit: str) -> Callable[[float], str]:
    def written(number: float) -> str:
        exponent = 3 * (int(f"{number:.3e}".split("e")[1]) // 3) if math.isfinite(number) else 0
        if exponent not in _PREFIXES:
            return f"{number:.4g} {unit}"
        return f"{number / 10.0**exponent:.4g} {_PREFIXES[exponent]}{unit}"

    return written


_FORMATS: dict[str, Callable[[Any], str]] = {
    **dict.fromkeys(("sum_rate", "rate"), _with_unit("bit/s")),
    **dict.fromkeys(("power", "harvest"), _with_unit("W")),
    **dict.fromkeys(("gap", "violation", "share"), "{:.3%}".format),
    "channels": lambda own: " ".join(map(str, own[:_MOST_CHANNELS])) + " ..." * (len(own) > _MOST_CHANNELS),
}
_NORMALISED_FORMATS: dict[str, Callable[[Any], str]] = {
    **_FORMATS,
    **dict.fromkeys(("sum_rate", "rate"), "{:.4g} bit/s/Hz".format),
    **dict.fromkeys(("power", "harvest"), "{:.4g}".format),
}


def is_normalised(cells: object) -> bool:
    """Whether an instance, or all of a batch, has a bandwidth of 1: rates are then per hertz, and powers plain."""
    if isinstance(cells, list):
        return all(map(is_normalised, cells))
    bandwidth = cells.get("bandwidth") if isinstance(cells, Mapping) else None
    if isinstance(bandwidth, (int, float)):
        return bandwidth == 1
    texts = np.asarray(bandwidth, str).flat
    return all(re.fullmatch(r"\s*1(\.0*)?\s*(hz)?\s*", each, re.IGNORECASE) for each in texts)


def shown(name: str, value: Any, normalised: bool = False) -> str:
    """The field `name` for a reader. Control characters, which a device's label may hold, are escaped."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "-"
    formats = _NORMALISED_FORMATS if normalised else _FORMATS
    text = formats[name](value) if name in formats else f"{value:.5g}" if isinstance(value, float) else str(value)
    text = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 3] + "..."


@dataclass
class View:
    title: str
    columns: Mapping[str, Any]
    """Sequences of one length, by heading."""
    notes: Sequence[str] = ()
    rates: Sequence[str] = ()
    """The columns whose unit depends on the objective, and is a rate's here."""
    normalised: bool = False

    def _rows(self, most: int) -> list[list[str]]:
        """The headings, and the first and last rows."""
        count = len(next(iter(self.columns.values()), ()))
        places = range(count) if count <= most + 1 else [*range(most // 2), None, *range(-(most // 2), 0)]
        named = [("rate" if name in self.rates else name, column) for name, column in self.columns.items()]
        rows = [["..." if k is None else shown(name, at[k], self.normalised) for name, at in named] for k in places]
        return [list(self.columns), *rows] if rows else []

    def _notes(self) -> list[str]:
        more = len(self.notes) - _MOST_NOTES
        return [shown("", note) for note in self.notes[:_MOST_NOTES]] + [f"and {more} more"] * (more > 0)

    def as_text(self) -> str:
        rows = self._rows(most=4)
        widths = [max(map(len, column)) for column in zip(*rows)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        # A console may have no µ.
        return "\n".join([self.title, *lines, *self._notes()]).replace(" µW", " uW")

    def as_html(self) -> str:
        def tagged(tag: str, *texts: str) -> str:
            return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)

        rows = [f"<tr>{tagged('td' if k else 'th', *row)}</tr>" for k, row in enumerate(self._rows(most=10))]
        table = f"<table><thead>{rows[0]}</thead><tbody>{''.join(rows[1:])}</tbody></table>" if rows else ""
        return f"<p>{tagged('strong', self.title)}</p>{table}{tagged('p', *self._notes())}"


class Viewed:
    """Prints in a few lines, and is a table in a notebook."""

    _normalised = False

    def _in_units(self: Shown, normalised: bool) -> Shown:
        if normalised:  # Otherwise `vars` gives the fields alone.
            self._normalised = True
        return self

    def _view(self) -> View:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._view().as_text()

    def _repr_html_(self) -> str:
        return self._view().as_html()
