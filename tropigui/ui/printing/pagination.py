"""Sharing items of one or more lines out among pages."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple


class Piece(NamedTuple):
    """Some lines of an item, and where on its page they begin."""

    item: int
    lines: slice
    top: int


class Pagination(NamedTuple):
    pages: list[list[Piece]]
    lines_a_page: int


def paginate(lines: Sequence[int], leads: Sequence[bool], capacity: int) -> Pagination:
    """Share items out among the fewest pages, and on those as evenly as can be.

    An item that `leads` stays with the next. Only one that is taller than a page is split.
    """
    count = len(_filled(lines, leads, capacity))
    least = min(max([1, *lines, -(-sum(lines) // count)]), capacity)
    least += bisect_left(
        range(least, capacity), True, key=lambda size: len(_filled(lines, leads, size)) <= count
    )
    return Pagination(_filled(lines, leads, least), least)


def _filled(lines: Sequence[int], leads: Sequence[bool], capacity: int) -> list[list[Piece]]:
    pages: list[list[Piece]] = [[]]
    used, together = 0, list(lines)
    for item in reversed(range(len(lines) - 1)):
        if leads[item] and lines[item] + together[item + 1] <= capacity // 2:
            together[item] += together[item + 1]
    for item, count in enumerate(lines):
        for first in range(0, count, capacity):
            part = min(count - first, capacity)
            if used and used + (part if first else together[item]) > capacity:
                pages.append([])
                used = 0
            pages[-1].append(Piece(item, slice(first, first + part), used))
            used += part
    return pages
