"""What the results and the scores of a batch share: they are dataclasses of arrays with a row for each drop."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from ._connection import call_shared
from ._display import View, Viewed, shown
from ._extras import require
from ._names import AnyPath, build, keys_of, path_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

One = TypeVar("One", bound=Viewed)
Table = TypeVar("Table", bound="Rows[Any]")


class Rows(Viewed, Generic[One]):
    sum_rate: Any
    value: Any

    @classmethod
    def _from_columns(cls: type[Table], columns: Mapping[str, Any]) -> Table:
        arrays = {name: np.array(each, np.str_) if isinstance(each, list) else each for name, each in columns.items()}
        return build(cls, arrays)

    def _columns(self) -> dict[str, Any]:
        fields = {name: getattr(self, name) for name in getattr(self, "__dataclass_fields__")}
        return {name: column for name, column in fields.items() if column is not None}

    def _one_of(self, row: dict[str, Any]) -> One:
        raise NotImplementedError

    @overload
    def __getitem__(self, drops: int | np.integer[Any]) -> One: ...

    @overload
    def __getitem__(self: Table, drops: slice | list[int] | NDArray[Any]) -> Table: ...

    def __getitem__(self, drops: Any) -> Any:
        if isinstance(drops, (int, np.integer)):
            return self._one_of(self._row(drops))._in_units(self._normalised)
        if isinstance(drops, (str, tuple, float)) or drops is None:
            raise TypeError(f"expected a drop's number, a slice, a mask or a list of drops, got {drops!r}")
        chosen = keys_of({name: column[drops] for name, column in self._columns().items()})
        return self._from_columns(chosen)._in_units(self._normalised)

    def __iter__(self) -> Iterator[One]:
        return (self[k] for k in range(len(self)))

    def _row(self, drop: Any) -> dict[str, Any]:
        """One drop's fields. NaN becomes None, and the padding of a cell smaller than the largest is cut off."""
        row = {name: column[drop] for name, column in self._columns().items()}
        scalars = {name: each.item() for name, each in row.items() if each.ndim == 0}
        scalars = {name: each for name, each in scalars.items() if each == each}
        if "sum_rate" not in scalars:
            return scalars
        arrays = {name: each for name, each in row.items() if each.ndim > 0}
        for name, each in arrays.items():
            # Integers and flags have no NaN, so they are as long as the numbers along their axis.
            filled = ~np.isnan(row[{"owner": "pair_power", "unserved": "split"}.get(name, name)])
            ends = [places.max(initial=-1) + 1 for places in np.nonzero(filled)]
            arrays[name] = each[tuple(map(slice, ends))]
        return {**scalars, **arrays}

    def _view_of(self, verdict: str, names: list[str]) -> View:
        is_rate = self._is_sum_rate()
        columns = {name: getattr(self, name) for name in names if not (is_rate and name == "value")}
        title = f"{type(self).__name__} of {len(self)} drop{'s' * (len(self) != 1)}{verdict and ': '}{verdict}"
        rates = ["upper_bound"] * is_rate
        return View(shown("", title), {"drop": range(len(self)), **columns}, rates=rates, normalised=self._normalised)

    def __len__(self) -> int:
        """The number of drops."""
        return len(self.value)

    def to_frame(self, *, devices: bool = False) -> DataFrame:
        """A pandas DataFrame with a row for each drop.

        Args:
            devices: also give a column to each entry of the arrays, such as `split_2` for pair 2, or `power_2_0` for
                pair 2 on channel 0.
        """
        pandas = require("pandas", "to_frame")
        columns = {
            "_".join([name, *map(str, place)]): column[(slice(None), *place)]
            for name, column in self._columns().items()
            if devices or column.ndim == 1
            for place in np.ndindex(column.shape[1:])
        }
        return pandas.DataFrame(columns).rename_axis("drop")

    def save(self, path: AnyPath) -> None:
        """Writes the arrays as `swipt-d2d batch` does, under the library's names, such as `sumRate`.

        Args:
            path: a .npz file, which `load` reads back, or for other programs a .mat or .csv file.
        """
        call_shared({"call": "saveColumns", "path": path_of(path), "columns": keys_of(self._columns())})

    def plot_cdf(self, ax: Axes | None = None, **style: Any) -> Axes:
        """Draws the distribution of `value` over the drops with Matplotlib. A drop without a value counts as 0.

        Args:
            ax: the axes to draw on; by default, the current ones.
            style: keywords of Matplotlib's `step`, such as `label`.
        """
        ax = ax or require("matplotlib.pyplot", "plot_cdf").gca()
        values = np.sort(np.nan_to_num(self.value))
        ax.step(np.r_[values[:1], values], np.linspace(0, 1, len(self) + 1)[: 2 * len(self)], where="post", **style)
        if not self._normalised:
            ax.xaxis.set_major_formatter(require("matplotlib.ticker", "plot_cdf").EngFormatter())
        unit = "bit/s/Hz" if self._normalised else "bit/s"
        ax.set(xlabel=f"Sum rate ({unit})" if self._is_sum_rate() else "Objective value", ylabel="Share of drops")
        return ax

    def _is_sum_rate(self) -> bool:
        return bool(np.array_equal(self.value, self.sum_rate, equal_nan=True))
