"""A study's allocators on their way to the solver, and its summary on the way back."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Union

from ._extras import require
from ._names import AnyPath, path_of
from .errors import InputError

Allocator = Union[AnyPath, Sequence[AnyPath]]


def commands_of(allocators: Mapping[str, Allocator] | None) -> object:
    """A Python file is run by this Python, which has the user's packages."""
    if not isinstance(allocators, Mapping):
        return allocators
    commands: dict[str, object] = {}
    for name, given in allocators.items():
        field = f"allocators.{name}"
        if callable(given):
            raise InputError(field, "runs in processes of its own; give a .py file that passes it to swipt_d2d.serve")
        if isinstance(given, (list, tuple)):
            commands[name] = [os.fspath(word) if isinstance(word, os.PathLike) else word for word in given]
        else:
            path = path_of(given, field)
            commands[name] = [sys.executable, path] if path.endswith(".py") else path
    return commands


def summary_in(folder: str, drops: int) -> Any:
    pandas = require("pandas", "sweep")
    if drops == 0:
        return pandas.DataFrame()
    # Only an empty cell is missing: a method may be labelled "None" or "NA".
    blanks = {"keep_default_na": False, "na_values": [""]}
    return pandas.read_csv(Path(folder, "summary.csv"), dtype={"method": str}, float_precision="round_trip", **blanks)
