"""Read-only arrays, for results that several views and threads share."""

from collections.abc import Callable
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")


def frozen(value: T) -> T:
    """Make an array, or each in a tuple, read-only, and return it."""
    for each in value if isinstance(value, tuple) else (value,):
        if isinstance(each, np.ndarray):
            each.flags.writeable = False
    return value


class frozen_property(cached_property[T]):
    """A `cached_property` whose arrays are read-only."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        super().__init__(wraps(compute)(lambda owner: frozen(compute(owner))))
