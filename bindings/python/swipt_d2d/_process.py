"""The Node.js process that holds the solver: starting it, and never leaving it behind."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import weakref
from collections.abc import Callable
from io import RawIOBase
from typing import IO, Any, cast

from . import _frames, _node
from .errors import SolverError

OnBusy = Callable[[dict[str, Any]], object]

_SHOWN_ERROR_BYTES = 2000
_SECONDS_TO_EXIT = 1.0


def _spawn(command: list[str], errors: IO[bytes]) -> subprocess.Popen[bytes]:
    """Apart from the terminal, so that a Ctrl-C meant for other code does not reach it."""
    apart: dict[str, Any] = {"start_new_session": True}
    if sys.platform == "win32":
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW}
    try:
        return subprocess.Popen(command, 0, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, **apart)
    except OSError as error:
        errors.close()
        raise SolverError(f"{command[0]} cannot be started: {error}. {_node.GET_NODE}") from error


def _end(child: subprocess.Popen[bytes], errors: IO[bytes]) -> None:
    child.kill()
    for file in (child.stdin, child.stdout, errors):
        if file:
            file.close()
    child.wait()


class Process:
    """Ends with `end()`, when it is collected, or when Python exits.

    If Python is killed, the process finds its pipes closed, and ends by itself.
    """

    def __init__(self) -> None:
        command = _node.command("serve")
        # A notebook may have no standard error to inherit, and a pipe that nobody reads would fill.
        self._errors = tempfile.TemporaryFile()
        self._child = _spawn(command, self._errors)
        self._requests = cast(RawIOBase, self._child.stdin)
        self._replies = cast(RawIOBase, self._child.stdout)
        self._in_step = False
        self.end = weakref.finalize(self, _end, self._child, self._errors)
        try:
            self.exchange(_frames.encode({"call": "start"}))
        except SolverError as error:
            raise SolverError(f"{error}\n{_node.GET_NODE}") from None

    @property
    def usable(self) -> bool:
        return self._in_step and self._child.poll() is None

    def exchange(self, request: list[Any], on_busy: OnBusy | None = None) -> Any:
        """Sends a frame, and waits for its reply. Anything that breaks the wait, such as Ctrl-C, ends the process.

        A busy solver sends a frame ten times a second. On Windows, where a read cannot be interrupted, that is what
        lets Ctrl-C through.
        """
        self._in_step = False
        try:
            while True:
                try:
                    _frames.write(self._requests, request)
                    reply = _frames.read(self._replies)
                except (EOFError, _frames.StrayOutput) as error:
                    raise self._failure(error) from None
                if "busy" not in reply:
                    self._in_step = True
                    return reply
                request = []
                if on_busy and reply["busy"]:
                    on_busy(reply["busy"])
        finally:
            if not self._in_step:
                self.end()

    def _failure(self, cause: Exception) -> SolverError:
        if isinstance(cause, _frames.StrayOutput):
            return SolverError(str(cause))
        try:
            status = self._child.wait(_SECONDS_TO_EXIT)
            what = f"was killed by signal {-status}" if status < 0 else f"ended with status {status}"
        except subprocess.TimeoutExpired:
            what = "closed its pipes"
        self._errors.seek(max(0, self._errors.seek(0, os.SEEK_END) - _SHOWN_ERROR_BYTES))
        said = self._errors.read().decode(errors="replace").strip()
        return SolverError(f"the solver's process {what}" + (f":\n{said}" if said else ""))

    def interrupt(self) -> None:
        """Makes an exchange in another thread fail."""
        self._child.kill()

    def disown(self) -> None:
        """After a fork: closes the copies of the pipes, and leaves the process to the parent."""
        self._child.returncode = 0  # Popen neither kills nor awaits what it believes has ended.
        self.end()
