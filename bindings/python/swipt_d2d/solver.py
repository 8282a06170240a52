"""The solver's calls. All validation and all numerics happen on the other side of the connection."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Optional, TypeVar, Union

import numpy as np
from numpy.typing import ArrayLike

from ._connection import Connection, call_shared
from ._display import Viewed, is_normalised, shown
from ._extras import require
from ._names import AnyPath, build, keys_of, path_of
from ._progress import Bar
from ._stopping import Stop
from ._studies import Allocator, commands_of, summary_in
from .cells import Batch, Cell, Instance, check_is_no_path, drops_of
from .errors import InputError
from .results import BatchEvaluation, BatchResult, Evaluation, Progress, Result, allocation_of

if TYPE_CHECKING:
    from pandas import DataFrame

Allocation = Union[Result, Mapping[str, Any]]
Allocations = Union[BatchResult, Allocation, Sequence[Optional[Allocation]]]
OnProgress = Callable[[int, int], object]
Keys = Mapping[str, Any]
# With `str`, an editor still offers the names, and a type checker still takes a variable.
Method = Union[
    Literal["local", "dual", "exact", "gcra", "one-to-one", "equal-split", "pbsa", "random"],
    Literal["greedy", "random-sharing", "wmmse", "fp", "fplinq", "itlinq", "full-power"],
    str,
]
Finished = TypeVar("Finished")


def _allocations(given: Allocations | None, **parts: object) -> object:
    if isinstance(given, (list, tuple)):
        return [allocation_of(each, **parts) for each in given]
    return allocation_of(given, **parts)


def _named(arguments: Keys, *others: str) -> dict[str, Any]:
    """A method's `locals()` as it starts, without `self` and the `others`."""
    return {name: value for name, value in arguments.items() if name != "self" and name not in others}


def _scenario(arguments: Keys) -> dict[str, Any]:
    scenario = arguments["scenario"]
    if isinstance(scenario, (str, os.PathLike)):
        scenario = call_shared({"call": "readScenario", "path": path_of(scenario)})
    named = _named(arguments, "scenario", "keys", "count", "progress")
    return {**(scenario or {}), **keys_of({**named, **arguments["keys"]})}


def _options(arguments: Keys, start: object) -> dict[str, Any]:
    named = _named(arguments, "instance", "batch", "options", "progress", "on_progress")
    return keys_of({**named, **arguments["options"], "start": start})


def _check_callback(on_progress: object) -> None:
    if on_progress is not None and not callable(on_progress):
        raise InputError("on_progress", f"expected a function, got {on_progress!r}; for a bar, give progress=True")


class Solver:
    """One long-lived Node.js process that holds the solver.

    It ends with `close()`, with the `with` block, or when nothing refers to the solver. A call after that, or in
    a forked or spawned worker, starts a new one. Threads may share a solver, and then take turns.

    Args:
        workers: the number of threads for a batch or a study; by default, one for each core.
    """

    def __init__(self, workers: int | None = None) -> None:
        self.workers = workers
        self._connection = Connection()

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[Solver], tuple[int | None]]:
        return type(self), (self.workers,)

    def close(self) -> None:
        """Ends the process. A call that another thread is waiting on raises SolverError."""
        self._connection.close()

    def generate(
        self,
        scenario: Keys | AnyPath | None = None,
        *,
        preset: str | None = None,
        seed: int | None = None,
        stream: int | None = None,
        pair_count: int | None = None,
        cellular_count: int | None = None,
        channel_count: int | None = None,
        pairs_per_channel: int | str | None = None,
        objective: str | None = None,
        pairs: Keys | None = None,
        cellular: Keys | None = None,
        harvester: Keys | Sequence[Keys] | None = None,
        **keys: Any,
    ) -> Cell:
        """Draws one cell, such as `generate(preset="urban", pair_count=8, seed=3)`. Its gains are arrays.

        Args:
            scenario: a dict with a scenario's keys, or its JSON or YAML file. Each keyword replaces one of its keys.
            preset: the setting to start from, such as "paper" (the default), "urban", "macro", "freeway" or "adhoc".
            seed: the same seed gives the same cell; 1 by default.
            stream: cells of different streams are independent, whatever their seeds; 0 by default.
            pair_count: the number of D2D pairs.
            cellular_count: the number of cellular users, each with one channel; 0 for D2D links alone.
            channel_count: the number of channels, where there are no users.
            pairs_per_channel: how many pairs may reuse one channel, or "any".
            objective: "sum-rate" (the default), "max-min", "proportional-fair" or "energy-efficiency".
            pairs: the pairs' limits, such as `{"minHarvest": "0.5 mW"}`.
            cellular: the users' limits, such as `{"minRate": "1 Mbit/s"}`.
            harvester: the harvester's model, or one for each pair.
            keys: any other key of a scenario in snake case, such as `radius`, `side`, `path_loss` or `fading`.
        """
        return Cell(self._connection.call({"call": "generate", "scenario": _scenario(locals())}))

    def generate_batch(
        self,
        count: int,
        scenario: Keys | AnyPath | None = None,
        *,
        preset: str | None = None,
        seed: int | None = None,
        stream: int | None = None,
        pair_count: int | None = None,
        cellular_count: int | None = None,
        channel_count: int | None = None,
        pairs_per_channel: int | str | None = None,
        objective: str | None = None,
        pairs: Keys | None = None,
        cellular: Keys | None = None,
        harvester: Keys | Sequence[Keys] | None = None,
        progress: bool | None = None,
        **keys: Any,
    ) -> dict[str, Any]:
        """Draws `count` drops as a batch, whose drop k has the gains of `generate` with the seed `seed + k`.

        So nearby seeds share drops. For an independent batch, such as a test set, pass another `stream`: 1, 2, ...
        `progress` is that of `solve`, and the other arguments are those of `generate`.
        """
        request = {"call": "generateBatch", "count": count, "scenario": _scenario(locals())}
        with Bar(progress, "drops") as bar:
            batch = dict(self._connection.call(request, lambda busy: bar.show(busy["done"], busy["total"])))
            bar.show(count, count)
        return batch

    def solve(
        self,
        instance: Instance,
        *,
        method: Method | None = None,
        time_limit: float | None = None,
        gap: float | None = None,
        admit: bool | None = None,
        owner: ArrayLike | None = None,
        release: bool | None = None,
        start: Allocation | None = None,
        starts: int | None = None,
        seed: int | None = None,
        order: Literal["index", "snr"] | str | None = None,
        eta: float | None = None,
        bound: bool | None = None,
        counts: ArrayLike | None = None,
        trace: bool | None = None,
        progress: bool | None = None,
        on_progress: Callable[[Progress], object] | None = None,
        **options: Any,
    ) -> Result:
        """Solves one cell. Raises InputError for bad input; a cell without an allocation is an answer.

        Ctrl-C raises KeyboardInterrupt with the best result so far as its `finished`.

        Args:
            instance: a dict with the keys of the instance format. Any list in it may be an array.
            method: "local", "dual" (the default), "exact", "gcra", or a baseline.
            time_limit: seconds, after which the best allocation so far is returned; 60 by default for "exact".
            gap: the relative gap that counts as optimal; 0.001 by default.
            admit: serve as many pairs as can be served, when not all can.
            owner: keep this assignment, and optimise only powers and splits. It is each channel's pair, with -1 for
                none, or a 0/1 matrix of pairs x channels.
            release: with `owner`, let a pair leave one of its channels unused where that is better.
            start: a result or an allocation to start from.
            starts: for "wmmse" and "fp", keep the best of this many runs, all but the first from random powers.
            seed: for the methods "random" and "random-sharing", and for `starts`.
            order: for "itlinq", take the links by their "index" (the default), or by descending "snr".
            eta: for "itlinq", the exponent of the SNR in its threshold; 0.7 by default.
            bound: give any method's result the proved bound that "dual" and "exact" always carry.
            counts: for "gcra", the number of channels of each pair, in place of its greedy choice.
            trace: record the course of the solve, for `Result.plot_convergence`.
            progress: whether to show a progress bar. By default, long work in a terminal or a notebook shows one.
            on_progress: is called with a `Progress` up to ten times a second, and at the end. If it returns False,
                the solve stops and returns the best allocation so far.
            options: the same options under the library's names, such as `timeLimit`.
        """
        options = _options(locals(), allocation_of(start))
        check_is_no_path(instance, "instance")
        _check_callback(on_progress)
        began = time.perf_counter()
        with Stop() as stop, Bar(progress, "nodes") as bar:

            def follow(busy: Keys) -> None:
                bar.show(busy["nodes"], None, f"gap {shown('gap', busy['gap'])}")
                goes_on = on_progress(build(Progress, busy)) if on_progress else None
                if goes_on is False or goes_on is np.False_:
                    stop.ask()

            request = {"call": "solve", "instance": instance, "options": options, "stopFile": stop.file}
            answer = self._connection.call({**request, "history": trace}, stop.guard(follow))
            stop.finished = result = build(Result, answer)._in_units(is_normalised(instance))
            nodes = answer["iterations"].get("nodes", 0)
            stop.guard(follow)({**answer, "nodes": nodes, "seconds": time.perf_counter() - began})
        return result

    def solve_batch(
        self,
        batch: Batch,
        *,
        method: Method | None = None,
        time_limit: float | None = None,
        gap: float | None = None,
        admit: ArrayLike | None = None,
        owner: ArrayLike | None = None,
        release: bool | None = None,
        start: Allocations | None = None,
        starts: int | None = None,
        seed: ArrayLike | None = None,
        order: Literal["index", "snr"] | str | None = None,
        eta: float | None = None,
        bound: bool | None = None,
        counts: ArrayLike | None = None,
        progress: bool | None = None,
        on_progress: OnProgress | None = None,
        **options: Any,
    ) -> BatchResult:
        """Solves an instance whose gains have drops along their first axis, or a list of instances.

        A key of "pairs" or "cellular" may be an array of drops x devices, or of drops x 1, such as a weight for each
        drop and pair. "noise" and "bandwidth" may have a value for each drop.

        The options are those of `solve`. `admit`, `owner`, `start` and `seed` may each hold one for all drops, or one
        for each. A bad drop gets the status "error" and a warning, and the rest go on. `on_progress(done, total)` is
        called up to ten times a second.

        Ctrl-C raises KeyboardInterrupt with the drops so far as its `finished`, as does an exception of `on_progress`.
        """
        options = _options(locals(), _allocations(start))
        request = {"call": "solveBatch", "batch": drops_of(batch), "options": options, "workers": self.workers}

        def labels_of(columns: Keys) -> BatchResult:
            return BatchResult._from_columns({**columns, "method": np.full(len(columns["status"]), columns["method"])})

        return self._count_drops(request, labels_of, progress, on_progress)

    def evaluate(
        self,
        instance: Instance,
        allocation: Allocation | None = None,
        *,
        power: ArrayLike | None = None,
        owner: ArrayLike | None = None,
        pair_power: ArrayLike | None = None,
        cellular_power: ArrayLike | None = None,
        split: ArrayLike | None = None,
        unserved: ArrayLike | None = None,
        tolerance: float | None = None,
        **parts: ArrayLike,
    ) -> Evaluation:
        """Scores anyone's allocation by the true equations.

        Args:
            instance: the cell.
            allocation: a result or a dict. The keywords below replace its parts, or stand in its place.
            power: each pair's power on each channel, as a matrix of pairs x channels.
            owner: in place of `power`, each channel's pair, with -1 for none.
            pair_power: with `owner`, that pair's power on each channel.
            cellular_power: each user's power, if there are users.
            split: each receiver's power-splitting or time-switching ratio, if there is a harvester.
            unserved: the pairs that are left out, as a list or a mask.
            tolerance: the share of its limit by which a constraint may be missed; 1e-6 by default.
            parts: the same parts under the library's names, such as `pairPower`.
        """
        given = allocation_of(allocation, **_named(locals(), "instance", "allocation", "tolerance", "parts"), **parts)
        check_is_no_path(instance, "instance")
        options = keys_of({"tolerance": tolerance})
        request = {"call": "evaluate", "instance": instance, "allocation": given, "options": options}
        return build(Evaluation, self._connection.call(request))._in_units(is_normalised(instance))

    def evaluate_batch(
        self,
        batch: Batch,
        allocations: Allocations | None = None,
        *,
        power: ArrayLike | None = None,
        owner: ArrayLike | None = None,
        pair_power: ArrayLike | None = None,
        cellular_power: ArrayLike | None = None,
        split: ArrayLike | None = None,
        unserved: ArrayLike | None = None,
        tolerance: float | None = None,
        progress: bool | None = None,
        on_progress: OnProgress | None = None,
        **parts: ArrayLike,
    ) -> BatchEvaluation:
        """Scores an allocation for each drop, given as for `evaluate` with drops along the first axis.

        Progress and Ctrl-C work as in `solve_batch`.
        """
        named = _named(locals(), "batch", "allocations", "tolerance", "progress", "on_progress", "parts")
        request = {
            "call": "evaluateBatch",
            "batch": drops_of(batch),
            "allocation": _allocations(allocations, **named, **parts),
            "options": keys_of({"tolerance": tolerance}),
            "workers": self.workers,
        }
        return self._count_drops(request, BatchEvaluation._from_columns, progress, on_progress)

    def sweep(
        self,
        study: Keys | AnyPath,
        out: AnyPath,
        *,
        drops: int | None = None,
        allocators: Mapping[str, Allocator] | None = None,
        depends: Sequence[AnyPath] = (),
        allocator_time_limit: float = 60,
        allocations: bool | None = None,
        plots: bool | None = None,
        shard: str | None = None,
        queue: str | None = None,
        progress: bool | None = None,
        on_progress: OnProgress | None = None,
    ) -> DataFrame:
        """Runs, resumes or extends a Monte Carlo study, and gives its summary.csv as a pandas DataFrame.

        `read_figures(out)` shows its figures. Ctrl-C raises KeyboardInterrupt with the summary so far as its
        `finished`, and the same call resumes.

        Args:
            study: a dict with a study's keys, or its JSON or YAML file.
            out: the folder for records, tables and figures. Work that it holds is not done again.
            drops: the number of drops, in place of the study's own.
            allocators: your own algorithms by name. Each is a .py file that calls `serve`, a JavaScript module, or a
                command as a list of words.
            depends: files whose change makes the allocators' stored results stale.
            allocator_time_limit: seconds for one answer of an allocator.
            allocations: keep each allocation in the records.
            plots: False writes only the records and tables.
            shard: such as "2/8", to solve only the second of every eight drops.
            queue: the URL of a Redis server, to leave the solving to `swipt-d2d worker` processes.
            progress: whether to show a progress bar, as in `solve`.
            on_progress: is called with the drops done and their total, up to ten times a second.
        """
        options = _named(locals(), "study", "progress", "on_progress")
        require("pandas", "sweep")
        folder = options["out"] = path_of(out, "out")
        files = [depends] if isinstance(depends, (str, os.PathLike)) else depends
        options.update(allocators=commands_of(allocators), depends=[path_of(file, "depends") for file in files])
        options["workers"] = None if queue else self.workers
        given = study if isinstance(study, Mapping) else path_of(study, "study")

        def summary_of(report: Keys) -> Any:
            for note in report["notes"]:
                print(f"note: {note}", file=sys.stderr)
            return summary_in(folder, report["drops"])

        request = {"call": "sweep", "study": given, "options": keys_of(options), "folder": os.getcwd()}
        return self._count_drops(request, summary_of, progress, on_progress)

    def _count_drops(
        self,
        request: Keys,
        finish: Callable[[Any], Finished],
        progress: bool | None,
        on_progress: OnProgress | None,
    ) -> Finished:
        """Makes a long call, which reports how many drops are done and can be stopped."""
        _check_callback(on_progress)
        with Stop() as stop:
            with Bar(progress, "drops") as bar:

                def follow(busy: Keys) -> None:
                    bar.show(busy["done"], busy["total"])
                    if on_progress:
                        on_progress(busy["done"], busy["total"])

                answer = self._connection.call({**request, "stopFile": stop.file}, stop.guard(follow))
            stop.finished = finished = finish(answer)
            if isinstance(finished, Viewed):
                finished._in_units(is_normalised(request["batch"]))
        return finished
