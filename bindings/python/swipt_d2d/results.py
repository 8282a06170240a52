"""What the solver answers. Rates are in bit/s and powers in W. A cell has ND pairs and NC channels."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._connection import call_shared
from ._display import View, Viewed, shown
from ._extras import require
from ._names import AnyPath, build, keys_of, path_of
from ._rows import Rows
from .cells import Instance, draw_map
from .errors import InputError
from .figures import Figure

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Flags = NDArray[np.bool_]
Texts = NDArray[np.str_]

ALLOCATION_FIELDS = ("owner", "pair_power", "power", "cellular_power", "split", "unserved")


def _allocation_in(result: object) -> dict[str, Any]:
    parts = {name: getattr(result, name) for name in ALLOCATION_FIELDS}
    return {name: part for name, part in parts.items() if part is not None}


@dataclass(eq=False, repr=False)
class Result(Viewed):
    """One cell's answer. Without an allocation, its numbers and arrays are None, and `reasons` says why."""

    method: str
    status: str
    """"optimal", "feasible", "infeasible" (proved) or "not-found"."""
    stop_reason: str
    """"converged", "time-limit", or "stopped" by Ctrl-C or by `on_progress`."""
    sum_rate: float | None
    """The sum of the pairs' rates, by the true equations."""
    value: float | None
    """The objective's value, which `upper_bound` and `gap` refer to."""
    upper_bound: float | None
    """No allocation has a higher value. This is proved."""
    gap: float | None
    """1 - value / upper_bound."""
    owner: Indices | None
    """(NC,): the pair that reuses each channel, or -1. None where pairs may share a channel."""
    pair_power: Floats | None
    """(NC,): the owner's power on each channel."""
    cellular_power: Floats | None
    """(NC,): each cellular user's power."""
    split: Floats | None
    """(ND,): the share of the received power or, with time switching, of the time that goes to the decoder."""
    unserved: Flags | None
    """(ND,): true for the pairs that `admit` left out."""
    pair_rates: Floats | None
    """(ND,): each pair's rate."""
    harvests: Floats | None
    """(ND,): the power that each receiver harvests."""
    cellular_rates: Floats | None
    """(NC,): each cellular user's rate."""
    reasons: list[dict[str, Any]]
    """Why there is no allocation, or why `admit` left pairs out. Each reason has a `message`."""
    iterations: dict[str, int]
    """Counts of the method's steps, by name."""
    trace: list[dict[str, Any]] | None
    """With `trace=True`, the steps of "gcra"."""
    power: Floats | None = None
    """(ND, NC): each pair's power on each channel, in place of `owner` and `pair_power` where pairs may share."""
    history: dict[str, Any] | None = None
    """With `trace=True`, how the value and the bound moved over time, for `plot_convergence`."""

    @property
    def allocation(self) -> dict[str, Any] | None:
        """The allocation as keywords for `evaluate`, or None."""
        return _allocation_in(self) or None

    def to_frame(self) -> DataFrame:
        """A pandas DataFrame with a row for each pair: its channels, total power, split, rate and harvest."""
        return require("pandas", "to_frame").DataFrame(self._pairs()).set_index("pair")

    def save(self, path: AnyPath) -> None:
        """Writes a .json file, which `load` reads back, and `swipt-d2d check` and `--start` take."""
        call_shared({"call": "saveResult", "path": path_of(path), "result": self._handed_back()})

    def plot(self, instance: Instance) -> Figure:
        """A map of the cell that was solved, which shows who reuses whose channel. The cell must have positions."""
        return draw_map(instance, self._handed_back())

    def plot_convergence(self) -> Figure:
        """The value and its bound, by iteration for "gcra" and otherwise over time. Solve with `trace=True`."""
        if self.history is None:
            raise InputError("trace", "was not recorded; solve with trace=True to plot the convergence")
        request = {"call": "plotConvergence", "result": self._handed_back(), "history": self.history}
        return Figure(call_shared(request)["svg"])

    def plot_powers(self, ax: Axes | None = None) -> Axes:
        """Draws each pair's power on each channel with Matplotlib. It needs no positions.

        Args:
            ax: the axes to draw on; by default, the current ones.
        """
        if self.split is None:
            raise InputError("result", f"is {self.status}, so it has no powers to draw")
        ticker = require("matplotlib.ticker", "plot_powers")
        ax = ax or require("matplotlib.pyplot", "plot_powers").gca()
        power = self._power_matrix()
        image = ax.imshow(np.where(power > 0, power, np.nan), aspect="auto", interpolation="nearest", vmin=0)
        in_watts = None if self._normalised else ticker.EngFormatter("W")
        ax.figure.colorbar(image, ax=ax, label="Transmit power", format=in_watts)
        ax.set(xlabel="Channel", ylabel="Pair")
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(ticker.MaxNLocator(integer=True, min_n_ticks=1))
        return ax

    def _power_matrix(self) -> Any:
        if self.power is not None:
            return self.power
        if self.split is None:
            return np.zeros((0, 0))
        return np.where(self.owner == np.arange(len(self.split))[:, None], np.asarray(self.pair_power), 0)

    def _pairs(self) -> dict[str, Any]:
        power = self._power_matrix()
        return {
            "pair": range(len(power)),
            "channels": [np.flatnonzero(row).tolist() for row in power],
            "power": power.sum(axis=1),
            "split": self.split,
            "rate": self.pair_rates,
            "harvest": self.harvests,
        }

    def _handed_back(self) -> dict[str, Any]:
        parts = {name: part for name, part in vars(self).items() if name not in (*ALLOCATION_FIELDS, "_normalised")}
        parts = {name: part for name, part in parts.items() if part is not None or name not in ("trace", "history")}
        return {**keys_of(parts, keep_none=True), "allocation": self.allocation and keys_of(self.allocation)}

    def _view(self) -> View:
        unit = "rate" if self.value == self.sum_rate is not None else "value"
        figures = {"sum rate": ("rate", self.sum_rate), "value": (unit, self.value if unit == "value" else None)}
        figures.update({"upper bound": (unit, self.upper_bound), "gap": ("gap", self.gap)})
        verdict = self.status + (f" ({self.stop_reason})" if self.stop_reason not in ("converged", "", None) else "")
        known = {name: figure for name, figure in figures.items() if figure[1] is not None}
        words = [f"{name} {shown(kind, number, self._normalised)}" for name, (kind, number) in known.items()]
        title = shown("", f"Result{f' of {self.method}' if self.method else ''}: {', '.join([verdict, *words])}")
        unused = ("split", "harvest") if self.harvests is not None and not self.harvests.any() else ()
        columns = {name: column for name, column in self._pairs().items() if name not in unused}
        return View(title, columns, [reason["message"] for reason in self.reasons or ()], normalised=self._normalised)


@dataclass
class Progress:
    """How far a solve has come. A figure that is not known yet is None."""

    seconds: float
    nodes: int
    """The nodes of the tree search so far."""
    sum_rate: float | None
    value: float | None
    """Of the best allocation so far."""
    upper_bound: float | None
    gap: float | None


@dataclass(eq=False, repr=False)
class Evaluation(Viewed):
    """What an allocation achieves in one cell, by the true equations."""

    feasible: bool
    sum_rate: float
    value: float
    pair_rates: Floats
    harvests: Floats
    cellular_rates: Floats
    constraints: list[dict[str, Any]]
    """Each with its kind, device, index, value, limit, slack, and whether it is met."""

    def to_frame(self) -> DataFrame:
        """A pandas DataFrame with a row for each constraint."""
        return require("pandas", "to_frame").DataFrame(self.constraints)

    def _view(self) -> View:
        broken = [each for each in self.constraints if not each["met"]]
        verdict = "feasible" if self.feasible else "not feasible"
        value = "" if self.value == self.sum_rate else f", value {shown('value', self.value)}"
        columns = {key: [each[key] for each in broken] for key in ("device", "index", "kind", "value", "limit")}
        rate = shown("rate", self.sum_rate, self._normalised)
        return View(f"Evaluation: {verdict}, sum rate {rate}{value}", columns)


@dataclass(eq=False, repr=False)
class BatchResult(Rows[Result]):
    """The fields of `Result`, with drops along the first axis: NaN where there is no number, and -1 for no owner.

    `labels[3]` is one drop's `Result`, without its reasons and iterations. A slice, a mask or a list of drops gives a
    smaller `BatchResult`.
    """

    status: Texts
    """As in `Result`, "error" for a drop that was refused, or "unsolved" for one that Ctrl-C left out."""
    stop_reason: Texts
    error: Texts
    """Why a drop was refused, or ""."""
    sum_rate: Floats
    value: Floats
    upper_bound: Floats
    gap: Floats
    owner: Indices
    """None, as is `pair_power`, where pairs may share a channel."""
    pair_power: Floats
    cellular_power: Floats
    split: Floats
    unserved: Flags
    pair_rates: Floats
    harvests: Floats
    cellular_rates: Floats
    power: Floats | None = None
    """(drops, ND, NC), where pairs may share a channel."""
    method: Texts | None = None
    """None for results that were loaded from a file that does not name it."""

    def _one_of(self, row: dict[str, Any]) -> Result:
        reasons = [{"message": row["error"]}] if row["error"] else []
        return build(Result, keys_of({"method": "", **row, "reasons": reasons, "iterations": {}}))

    @property
    def found(self) -> Flags:
        """True for the drops that have an allocation."""
        return np.asarray(np.isfinite(self.sum_rate))

    @property
    def allocation(self) -> dict[str, Any]:
        """The allocations as keywords for `evaluate_batch`."""
        return _allocation_in(self)

    def _view(self) -> View:
        counts = Counter(self.status.tolist()).most_common()
        statuses = ", ".join(f"{count} {status}" for status, count in counts)
        return self._view_of(statuses, ["status", "sum_rate", "value", "upper_bound", "gap"])


@dataclass(eq=False, repr=False)
class BatchEvaluation(Rows[Evaluation]):
    """What allocations achieve, with drops along the first axis. A drop without one is not feasible.

    It indexes as a `BatchResult` does. `scores[3]` is an `Evaluation` whose list of constraints is empty.
    """

    feasible: Flags
    violation: Floats
    """The largest shortfall of a constraint, relative to its limit."""
    broken: Texts
    """That constraint, or ""."""
    error: Texts
    """Why a drop was refused, "unsolved" for one that Ctrl-C left out, or ""."""
    sum_rate: Floats
    value: Floats
    pair_rates: Floats
    harvests: Floats
    cellular_rates: Floats
    share: Floats | None = None
    """value / optimum. This field and those below it are only in scores that `swipt-d2d batch --score` wrote."""
    optimum: Floats | None = None
    """The value that the solver reached."""
    upper_bound: Floats | None = None
    status: Texts | None = None

    def _one_of(self, row: dict[str, Any]) -> Evaluation:
        return build(Evaluation, keys_of({**row, "constraints": []}))

    def _view(self) -> View:
        names = ["feasible", "sum_rate", "value", "violation", "broken"]
        return self._view_of(f"{self.feasible.sum()} feasible", names)


def allocation_of(source: object, **parts: object) -> object:
    """An allocation from a result or a dict, with `parts` in place of its own. Anything else is left as it is."""
    if isinstance(source, (Result, BatchResult)):
        source = source.allocation
    changes = keys_of(parts)
    if isinstance(source, Mapping):
        replaced = ("owner", "pairPower") if "power" in changes else ("power",) if "pairPower" in changes else ()
        return {**{key: part for key, part in keys_of(source).items() if key not in replaced}, **changes}
    return changes if source is None and changes else source
