"""Results kept for as long as their inputs are the very same objects, as columns allow."""

from __future__ import annotations

from collections.abc import Callable
from operator import is_
from typing import Any, TypeVar

T = TypeVar("T")


class Memo:
    def __init__(self) -> None:
        self._known: dict[str, tuple[tuple[object, ...], Any]] = {}

    def get(self, name: str, make: Callable[[], T], *inputs: object) -> T:
        known = self._known.get(name)
        if not known or len(known[0]) != len(inputs) or not all(map(is_, known[0], inputs)):
            known = self._known[name] = (inputs, make())
        result: T = known[1]
        return result
