"""Between Python's snake_case keywords and the solver's camelCase keys."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from functools import lru_cache
from inspect import signature
from typing import Any, TypeVar, Union

from .errors import InputError

Answer = TypeVar("Answer")
AnyPath = Union[str, "os.PathLike[str]"]


@lru_cache(maxsize=256)
def _camel(name: str) -> str:
    first, *rest = str(name).split("_")
    return first + "".join(word.capitalize() for word in rest)


def keys_of(keywords: Mapping[str, Any], *, keep_none: bool = False) -> dict[str, Any]:
    """The keywords that were given, under the solver's names."""
    return {_camel(name): value for name, value in keywords.items() if keep_none or value is not None}


def path_of(given: object, field: str = "path") -> str:
    """A file's name as the solver takes it. To the solver, "-" would be standard input, where the requests come."""
    if not isinstance(given, (str, os.PathLike)):
        raise InputError(field, f"expected a file's name, got a {type(given).__name__}")
    path = os.path.expanduser(os.fsdecode(given))
    return os.path.join(os.curdir, path) if path == "-" else path


@lru_cache(maxsize=None)
def _field_keys(kind: Callable[..., object]) -> list[str]:
    return [_camel(name) for name in signature(kind).parameters]


def build(kind: Callable[..., Answer], answer: Mapping[str, Any]) -> Answer:
    """One of the dataclasses of results.py, from the solver's answer."""
    return kind(*map(answer.get, _field_keys(kind)))
