"""Stops long work without losing what it has finished."""

from __future__ import annotations

import os
import signal
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

# A signal sent to a whole job can arrive twice: directly, and relayed by a launcher. That is one request.
_ECHO_SECONDS = 0.2


class Stop:
    """In its `with` block, holds back the exception of Ctrl-C or of a guarded callback, and asks the solver to stop.

    Raised at once, the exception could fall between a read and the use of its bytes. So it is raised at the block's
    end, with `finished` on it. A second Ctrl-C is not held back.
    """

    def __init__(self) -> None:
        # The solver stops when this file appears. A busy solver reads no request, and Windows has no signal for it.
        self.file = os.path.join(tempfile.gettempdir(), f"swipt-d2d-stop-{os.urandom(16).hex()}")
        self.finished: object = None
        self._cause: BaseException | None = None
        self._asked = False
        self._asked_at = 0.0
        self._handler: Any = None

    def __enter__(self) -> Stop:
        handler = signal.getsignal(signal.SIGINT)
        if callable(handler) and threading.current_thread() is threading.main_thread():
            self._handler = handler
            signal.signal(signal.SIGINT, self._on_signal)
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if self._handler:
            signal.signal(signal.SIGINT, self._handler)
        if self._asked:
            Path(self.file).unlink(missing_ok=True)
        if self._cause is None:
            return
        raised = error if isinstance(error, KeyboardInterrupt) else self._cause
        vars(raised)["finished"] = self.finished
        raise raised

    def ask(self) -> None:
        """Asks the solver to stop, and to answer with what it has."""
        if not self._asked:
            self._asked = True
            Path(self.file).touch(exist_ok=False)

    def guard(self, callback: Callable[..., object]) -> Callable[..., None]:
        """The callback, which is no longer called once the work is stopping."""

        def guarded(*arguments: object) -> None:
            if not self._asked:
                self._hold_back(callback, *arguments)

        return guarded

    def _on_signal(self, *arguments: object) -> None:
        if self._cause is None or time.monotonic() - self._asked_at > _ECHO_SECONDS:
            self._hold_back(self._handler, *arguments)

    def _hold_back(self, call: Callable[..., object], *arguments: object) -> None:
        try:
            call(*arguments)
        except BaseException as error:
            if self._cause is not None:
                raise
            self._cause, self._asked_at = error, time.monotonic()
            self.ask()
