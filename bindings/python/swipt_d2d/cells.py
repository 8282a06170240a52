"""Instances and batches, as the solver takes them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, Union

from ._connection import call_shared
from .errors import InputError
from .figures import Figure

Instance = Mapping[str, Any]
Batch = Union[Instance, Iterable[Instance]]


def check_is_no_path(given: object, field: str) -> None:
    if isinstance(given, (str, os.PathLike)):
        raise InputError(field, f"expected a dict, got {given!r}; to open a file, call swipt_d2d.read")


def drops_of(batch: Batch) -> object:
    check_is_no_path(batch, "batch")
    if isinstance(batch, Mapping):
        return {"dropAxis": "first", **batch}
    return list(batch) if isinstance(batch, Iterable) and not isinstance(batch, bytes) else batch


def draw_map(instance: Instance, result: object = None) -> Figure:
    return Figure(call_shared({"call": "plotCell", "instance": instance, "result": result})["svg"])


class Cell(dict[str, Any]):
    """An instance: a dict with the keys of the instance format. If it has positions, a notebook shows it as a map."""

    def plot(self) -> Figure:
        """A map of the devices. `Result.plot` adds an allocation to it."""
        return draw_map(self)

    def _repr_svg_(self) -> str | None:
        try:
            return self.plot().svg if "positions" in self else None
        except InputError:
            return None  # The notebook then shows the dict, which its user may be halfway through changing.
