"""A progress bar on standard error or in a notebook: tqdm's if that is installed, and otherwise a line of text."""

from __future__ import annotations

import sys
import time
from typing import Any, TextIO

from .errors import InputError

# Unless a bar is asked for, only work that has lasted this long gets one.
_LONG_SECONDS = 1.0
_WIDTH = 30


def _in_notebook() -> bool:
    return type(sys.stdout).__module__.startswith("ipykernel")


def _is_watched() -> bool:
    return _in_notebook() or (hasattr(sys.stderr, "isatty") and sys.stderr.isatty())


class _Line:
    """The little of tqdm's interface that `Bar` uses."""

    def __init__(self, total: int | None, initial: int, unit: str, stream: TextIO) -> None:
        self.total, self.n, self._unit, self._stream = total, initial, unit, stream
        self._note = ""
        self._length = 0
        self.update(0)

    def set_postfix_str(self, note: str, refresh: bool) -> None:
        self._note = note

    def update(self, more: int) -> None:
        self.n += more
        filled = f"[{'#' * (_WIDTH * self.n // self.total):-<{_WIDTH}}] {self.n}/{self.total}" if self.total else self.n
        line = f"{filled}{self._unit} {self._note}"
        print("\r" + line.ljust(self._length), end="", file=self._stream, flush=True)
        self._length = len(line)

    def close(self) -> None:
        print(file=self._stream)


def _open(total: int | None, initial: int, unit: str) -> Any:
    """Text works in every notebook, where a widget may not. Standard error would be shown there as an alarm."""
    stream = sys.stdout if _in_notebook() else sys.stderr
    try:
        from tqdm import tqdm
    except ImportError:
        return _Line(total, initial, unit, stream)
    return tqdm(total=total, initial=initial, unit=unit, file=stream, miniters=0)


class Bar:
    """`wanted` is True, False, or None to show it for long work in a terminal or a notebook."""

    def __init__(self, wanted: bool | None, unit: str) -> None:
        if wanted not in (True, False, None):
            raise InputError("progress", f"expected True, False or None, got {wanted!r}; a function is an on_progress")
        self._wanted, self._unit = wanted, unit
        self._start = time.monotonic()
        self._bar: Any = None

    def __enter__(self) -> Bar:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def show(self, done: int, total: int | None, note: str = "") -> None:
        if self._bar is None:
            is_due = self._wanted is None and time.monotonic() - self._start >= _LONG_SECONDS and _is_watched()
            if not (self._wanted or is_due):
                return
            self._bar = _open(total, done, f" {self._unit}")
        self._bar.set_postfix_str(note, refresh=False)
        self._bar.update(done - self._bar.n)
