"""Messages as frames of JSON and raw arrays. The layout is stated in bindings/bridge/frames.ts."""

from __future__ import annotations

import errno
import json
import re
import struct
from collections.abc import Mapping
from io import RawIOBase
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MARK = b"SD2D"
_HEADER = struct.Struct("<4sIQ")
_FLOAT = np.dtype("<f8")
_TYPES: dict[str, np.dtype[Any]] = {"float64": _FLOAT, "int32": np.dtype("<i4"), "bool": np.dtype("?")}

# A frame up to this size is written at once, so that the solver wakes once.
_SMALL_FRAME = 1 << 16

# The three numbers that Python writes and JSON lacks. Strings are matched only to be passed over.
_STRING_OR_NOT_FINITE = re.compile(r'"(?:[^"\\]|\\.)*"|(NaN|-?Infinity)')


class StrayOutput(Exception):
    """What came in place of a frame."""


class _Arrays:
    """Gathers a message's arrays while its JSON is written."""

    def __init__(self) -> None:
        self.parts: list[NDArray[Any]] = []
        self.size = 0

    def _append(self, array: NDArray[Any]) -> None:
        self.parts.append(array)
        self.size += array.nbytes

    def place(self, value: Any) -> Any:
        """What stands in the JSON for a value that JSON has no form for."""
        if type(value) is not np.ndarray:
            if isinstance(value, Mapping):
                return dict(value)
            if isinstance(value, np.ma.MaskedArray) and value.dtype.kind in "iufc":
                value = np.where(value.mask, np.nan, value.data)
            elif not hasattr(value, "__array__") and not isinstance(value, (complex, range)):
                return f"<{type(value).__name__}>"  # The solver refuses this, and names the field.
            value = np.asarray(value)
        kind = value.dtype.kind
        placeholder = {"byteOffset": self.size, "shape": value.shape, "type": "float64"}
        if kind in "fiu":
            self._append(np.ascontiguousarray(value, _FLOAT))
        elif kind == "c":
            placeholder["type"] = "complex128"
            self._append(np.ascontiguousarray(value.real, _FLOAT))
            self._append(np.ascontiguousarray(value.imag, _FLOAT))
        elif kind == "b":
            placeholder["type"] = "bool"
            self._append(np.ascontiguousarray(value))
            self._append(np.zeros(-value.size % 8, np.uint8))
        else:
            return value.tolist()
        return placeholder

    def place_number(self, match: re.Match[str]) -> str:
        return json.dumps(self.place(np.array(float(match[1])))) if match[1] else match[0]


def encode(message: object) -> list[Any]:
    """The buffers of one frame."""
    arrays = _Arrays()
    text = json.JSONEncoder(default=arrays.place, separators=(",", ":")).encode(message)
    if "NaN" in text or "Infinity" in text:
        text = _STRING_OR_NOT_FINITE.sub(arrays.place_number, text)
    text += " " * (-len(text) % 8)
    start = _HEADER.pack(_MARK, len(text), arrays.size) + text.encode("ascii")
    if arrays.size <= _SMALL_FRAME:
        return [b"".join([start, *(part.data for part in arrays.parts)])]
    return [start, *(part.reshape(-1).view(np.uint8) for part in arrays.parts)]


def write(pipe: RawIOBase, buffers: list[Any]) -> None:
    """Raises EOFError if the other side has gone."""
    for buffer in buffers:
        done = 0
        while done < len(buffer):
            try:
                done += pipe.write(memoryview(buffer)[done:]) or 0
            except OSError as error:
                # Windows reports a closed pipe as EINVAL.
                if error.errno in (errno.EPIPE, errno.EINVAL):
                    raise EOFError from error
                raise


def _read_exactly(pipe: RawIOBase, size: int) -> bytearray:
    buffer = bytearray(size)
    done = 0
    while done < size:
        count = pipe.readinto(memoryview(buffer)[done:])
        if not count:
            raise EOFError
        done += count
    return buffer


def read(pipe: RawIOBase) -> Any:
    """The next message. Raises EOFError if the other side has gone, and StrayOutput for what is no frame."""
    header = _read_exactly(pipe, _HEADER.size)
    mark, text_size, arrays_size = _HEADER.unpack(header)
    if mark != _MARK:
        raise StrayOutput(f"something other than the solver wrote to its output: {bytes(header)!r}")
    body = _read_exactly(pipe, text_size + arrays_size)

    def revive(part: dict[str, Any]) -> Any:
        if "byteOffset" in part:
            return np.ndarray(part["shape"], _TYPES[part["type"]], body, text_size + part["byteOffset"])
        return part

    return json.JSONDecoder(object_hook=revive).raw_decode(body[:text_size].decode())[0]
