"""Reads and writes cells and results, in the formats of the command `swipt-d2d`."""

from __future__ import annotations

import zipfile
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._connection import call_shared
from ._names import AnyPath, build, path_of
from .cells import Batch, Cell, check_is_no_path, drops_of
from .errors import InputError
from .results import BatchEvaluation, BatchResult, Result


def read(path: AnyPath) -> Any:
    """Reads an instance from JSON or YAML, with the files of gains and harvester curves that it names.

    It gives a `Cell`, whose gains are arrays. A batch's file (.npz, .mat, or an instance with `dropAxis`) gives a dict
    for `Solver.solve_batch`, and a list of instances (.jsonl) gives a list of cells.
    """
    cells = call_shared({"call": "read", "path": path_of(path)})["cells"]
    if isinstance(cells, list):
        return [Cell(each) if isinstance(each, dict) else each for each in cells]
    return cells if "dropAxis" in cells else Cell(cells)


def write(cells: Batch, path: AnyPath) -> None:
    """Writes a file that `read` and the command take.

    Args:
        cells: an instance, a batch, or a list of instances.
        path: .json or .yaml for an instance, .npz or .mat for a batch, and .jsonl for a list.
    """
    name = path_of(path)
    if isinstance(cells, Cell) and "dropAxis" not in cells and name.lower().endswith((".npz", ".mat")):
        raise InputError("path", "a .npz or .mat file holds a batch; write one cell as .json or .yaml")
    check_is_no_path(cells, "cells")
    call_shared({"call": "write", "path": name, "batch": cells if isinstance(cells, Mapping) else drops_of(cells)})


def _arrays_in(path: str) -> dict[str, Any]:
    try:
        with open(path, "rb") as file:
            if not zipfile.is_zipfile(file):
                raise InputError(path, "is not in .npz format, or is cut short")
            file.seek(0)
            return dict(np.load(file, allow_pickle=False))
    except InputError:
        raise
    except (OSError, ValueError, EOFError, zipfile.BadZipFile) as error:
        raise InputError(path, f"cannot be read: {getattr(error, 'strerror', None) or error}") from None


def load(path: AnyPath) -> Result | BatchResult | BatchEvaluation:
    """Loads what `save` or the command wrote: a result from .json, a batch's from .npz or .jsonl, or scores from .npz.

    Instances are read by `read`.
    """
    name = path_of(path)
    if name.lower().endswith((".mat", ".csv")):
        raise InputError(name, "is in a format for other programs; results are loaded from .npz, .json and .jsonl")
    if not name.lower().endswith(".npz"):
        stored = call_shared({"call": "loadResults", "path": name})
        return build(Result, stored["result"]) if "result" in stored else BatchResult._from_columns(stored["columns"])
    columns = _arrays_in(name)
    missing = [key for key in ("sumRate", "value", "error") if key not in columns]
    if missing:
        raise InputError(name, f"holds no results, as it has no array {missing[0]}; drops are opened by read")
    return BatchEvaluation._from_columns(columns) if "feasible" in columns else BatchResult._from_columns(columns)
