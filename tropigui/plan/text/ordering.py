"""Sorting as a permutation of rows."""

from __future__ import annotations

import re
import unicodedata
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropigui.plan.model.columns import Texts
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT

_NUMBER = re.compile(r"0*([0-9]+)")
_COMPARED = 100  # Characters.


def text_ranks(texts: Texts) -> Ints:
    """Each text's place in the order that people expect, `a2` before `A10`; `ABSENT` if empty."""
    keys = np.array([_sort_key(text) for text in texts.tolist()], str)
    return np.where(keys == "", ABSENT, np.unique(keys, return_inverse=True)[1])


def sorted_rows(values: NDArray[Any], descending: bool) -> Ints:
    """Return the order that sorts some values. Empty cells come last, and ties keep order."""
    ranks = text_ranks(values) if values.dtype == object else values
    ranks = np.where(ranks == ABSENT, -ABSENT, -ranks if descending else ranks)
    return np.argsort(ranks, kind="stable")


def _sort_key(text: str) -> str:
    plain = unicodedata.normalize("NFKD", text[:_COMPARED].casefold())
    return _NUMBER.sub(lambda number: f"{len(number[1]):02}{number[1]}", plain)[:_COMPARED]
