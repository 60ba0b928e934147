"""What an edit costs in memory, and handing freed memory back to the system."""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import fields, is_dataclass
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import NDArray

_SAMPLE = 256


def added_bytes(old: Any, new: Any) -> int:
    """About how much `new` holds that it does not share with `old`, whatever their fields are."""
    if new is old:
        return 0
    if isinstance(new, np.ndarray):
        return _array_bytes(old if isinstance(old, np.ndarray) else new[:0].copy(), new)
    if is_dataclass(new):
        pairs = [(getattr(old, f.name, None), getattr(new, f.name)) for f in fields(new)]
    elif isinstance(new, tuple | list):
        pairs = list(zip_longest(old if isinstance(old, tuple | list) else (), new))
    elif isinstance(new, Mapping):
        known = old if isinstance(old, Mapping) else {}
        pairs = [(known.get(key), value) for key, value in new.items()]
    else:
        pairs = []
    return sys.getsizeof(new) + sum(added_bytes(*pair) for pair in pairs)


def _array_bytes(old: NDArray[Any], new: NDArray[Any]) -> int:
    if new.strides == (0,) or np.may_share_memory(old, new):  # One value repeated, or a view.
        return 0
    if new.dtype != object:
        return new.nbytes
    # Texts are shared, but for those of added or edited rows. A sample tells their size.
    texts = new[old != new] if len(old) == len(new) else new[len(old) :]
    stride = len(texts) // _SAMPLE + 1
    distinct = {id(text): text for text in texts[::stride]}
    return new.nbytes + stride * sum(map(sys.getsizeof, distinct.values()))


def return_free_memory() -> None:
    """Hand freed memory back to the system, which glibc does only when it is asked."""
    if sys.platform == "linux":
        with suppress(AttributeError):
            ctypes.CDLL(None).malloc_trim(0)
