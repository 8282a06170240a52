"""Makes a function into a program that a study can run as an allocator."""

from __future__ import annotations

import inspect
import io
import json
import math
import os
import site
import sys
import sysconfig
import time
import traceback
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from .results import allocation_of


def _own_source_files() -> set[Path]:
    """The files of the loaded modules, but for Python's own, installed packages and this one."""
    paths = sysconfig.get_paths()
    installed = [paths[name] for name in ("stdlib", "platstdlib", "purelib", "platlib")]
    installed += [*site.getsitepackages(), site.getusersitepackages(), os.path.dirname(__file__)]
    installed.append(os.path.join(sys.base_exec_prefix, "DLLs"))
    folders = {Path(folder).absolute() for folder in installed}
    names = [getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values())]
    files = {Path(name).absolute() for name in names if isinstance(name, str)}
    return {file for file in files if file.is_file() and folders.isdisjoint(file.parents)}


def _take_standard_output() -> TextIO:
    """Keeps standard output for the answers. What anything else prints goes to standard error."""
    answers = os.fdopen(os.dup(1), "w", encoding="utf-8", newline="\n")
    os.dup2(2, 1)
    sys.stdout.flush()
    if isinstance(sys.stderr, io.TextIOWrapper):
        # The study reads UTF-8, and on Windows a pipe gets the system's code page.
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    sys.stdout = sys.stderr
    return answers


def _seed_passer(allocator: Callable[..., object]) -> Callable[[dict[str, Any], int], object]:
    """The seed goes to a parameter called `seed`, or else to a second one that has no default."""
    try:
        signature = inspect.signature(allocator)
        second = list(signature.parameters.values())[1:]
        if any(each.name == "seed" and each.kind is not each.POSITIONAL_ONLY for each in second):
            return lambda instance, seed: allocator(instance, seed=seed)
        signature.bind(None)
    except TypeError:
        return allocator
    except ValueError:
        pass  # A compiled function may have no signature.
    return lambda instance, seed: allocator(instance)


def _listed(part: Any) -> Any:
    """An array as a list, or a matrix as its rows, with JSON's null for what is not a finite number."""
    if np.squeeze(part).ndim > 1:
        return [_listed(row) for row in np.squeeze(np.asarray(part))]
    values = np.ravel(part).tolist()
    return [None if isinstance(value, float) and not math.isfinite(value) else value for value in values]


def _as_json(answer: object) -> dict[str, Any] | None:
    allocation = allocation_of(answer)
    if allocation is None:
        return None
    parts = allocation if isinstance(allocation, Mapping) else {"owner": allocation}
    lists = {key: _listed(part) for key, part in parts.items()}
    lists.update({key: lists[key][0] for key in ("upperBound", "status", "release") if key in lists})
    if "owner" in parts and np.ndim(parts["owner"]) == 2:
        # With one pair, only its two axes tell a matrix of zeros from a list of that pair's index.
        lists["owner"] = [_listed(row) for row in np.asarray(parts["owner"])]
    if "unserved" in parts and np.asarray(parts["unserved"]).dtype == bool:
        lists["unserved"] = np.flatnonzero(np.asarray(parts["unserved"])).tolist()
    return lists


def _reply(allocate: Callable[[dict[str, Any], int], object], request: dict[str, Any]) -> str:
    instance = request["instance"]
    for group in ("gains", "positions"):
        if group in instance:
            instance[group] = {name: np.array(values, float) for name, values in instance[group].items()}
    try:
        start = time.perf_counter()
        answer = allocate(instance, request["seed"])
        seconds = time.perf_counter() - start
        return json.dumps({"id": request["id"], "allocation": _as_json(answer), "seconds": seconds})
    except Exception as error:
        traceback.print_exc()
        return json.dumps({"id": request["id"], "error": f"{type(error).__name__}: {error}"})


def serve(allocator: Callable[..., object], *, depends: Iterable[str | os.PathLike[str]] = ()) -> None:
    """Answers a study's drops with `allocator(instance)` or `allocator(instance, seed)`, until the study ends.

    The instance is a dict in SI units whose gains are arrays. The allocator returns a dict with the keywords of
    `Solver.evaluate`, a `Result`, or None for no allocation. If it returns only the owners, or a 0/1 matrix of pairs x
    channels, the study finds the best powers and splits for them. An exception costs that one drop. A dict may also
    hold the `upper_bound` and the `status` that the allocator has proved.

    A study solves again when one of your loaded modules has changed, or a file in `depends`, such as a model's weights.
    """
    extra = [depends] if isinstance(depends, (str, os.PathLike)) else depends
    files = _own_source_files() | {Path(file).resolve(strict=True) for file in extra}
    allocate = _seed_passer(allocator)
    with _take_standard_output() as answers:
        print(json.dumps({"ready": True, "files": sorted(map(str, files))}), file=answers, flush=True)
        for line in sys.stdin.buffer:
            print(_reply(allocate, json.loads(line)), file=answers, flush=True)
