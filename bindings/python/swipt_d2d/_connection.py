"""Calls to the solver's process, one at a time, across threads, forks and restarts."""

from __future__ import annotations

import os
import sys
import threading
import warnings
import weakref
from typing import Any

from . import _frames
from ._process import OnBusy, Process
from .errors import InputError, InputWarning, SolverError


def _depth_in_package() -> int:
    """The `stacklevel` that puts a warning down to the user's own line."""
    depth, frame = 1, sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        depth, frame = depth + 1, frame.f_back
    return depth


class Connection:
    """Starts a process whenever it has none that can answer."""

    def __init__(self, *, at_once: bool = True) -> None:
        self._lock = threading.RLock()
        self._calling = False
        self._process: Process | None = Process() if at_once else None
        _CONNECTIONS.add(self)

    def call(self, request: dict[str, Any], on_busy: OnBusy | None = None) -> Any:
        frame = _frames.encode(request)
        with self._lock:
            if self._calling:
                raise SolverError("the solver was called from its own on_progress; make a second Solver for that")
            try:
                self._calling = True
                if not (self._process and self._process.usable):
                    self._process = Process()
                reply = self._process.exchange(frame, on_busy)
            finally:
                self._calling = False
        for message in reply["warnings"]:
            warnings.warn(message, InputWarning, stacklevel=_depth_in_package())
        if "refusal" in reply:
            raise InputError(reply["refusal"]["field"], reply["refusal"]["detail"])
        if "failure" in reply:
            raise SolverError(reply["failure"])
        return reply["answer"]

    def close(self) -> None:
        process = self._process
        if process:
            process.interrupt()
        with self._lock:
            if self._process and not self._calling:
                self._process.end()
                self._process = None

    def leave_to_parent(self) -> None:
        """After a fork. Another thread may have held the lock, and that thread is gone."""
        self._lock = threading.RLock()
        self._calling = False
        if self._process:
            self._process.disown()
            self._process = None


_CONNECTIONS: weakref.WeakSet[Connection] = weakref.WeakSet()
_SHARED = Connection(at_once=False)


def call_shared(request: dict[str, Any]) -> Any:
    """For files and figures, which need no `Solver`. Their process starts on the first call, and ends with Python."""
    return _SHARED.call({**request, "folder": os.getcwd()})


def _after_fork() -> None:
    for connection in _CONNECTIONS:
        connection.leave_to_parent()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
