"""Which rows of a table lie beneath which."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tropigui.formats.tables.notation.cells import leading_code
from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.sheets import HEAD_ROWS, Look
from tropigui.plan.blanks import is_empty, trimmed
from tropigui.plan.model.fields import PHASE_SEPARATOR
from tropigui.plan.text.predecessors import id_key
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.support.limits import check_nesting

_BULLETS = ">•·-–└├│ "


@dataclass(frozen=True)
class Nesting:
    order: Sequence[int]
    """The rows, each summary followed by all that lie beneath it."""
    levels: Sequence[int]
    """In that order."""
    is_coded: bool = False
    """Whether looks or names such as `2.1 Dig` show it, so the dates need agree only roughly."""

    def without(self, rows: Set[int]) -> Nesting:
        """The nesting in which these rows head no others."""
        levels = list(self.levels)
        for place, end in extents(self.levels) if rows else ():
            if self.order[place] in rows:
                levels[place] = min(levels[place + 1 : end])
        return replace(self, levels=levels)

    def with_summaries_of(self, other: Nesting, verdicts: Mapping[int, bool]) -> Nesting:
        """The nesting with those further summaries of another that their times bear out."""
        levels, is_summary = list(self.levels), self.is_summary
        for place, end in extents(other.levels) if list(other.order) == list(self.order) else ():
            if verdicts.get(place) and not is_summary[self.order[place]]:
                stop = next((k for k in range(place, end) if levels[k] < levels[place]), end)
                levels[place + 1 : stop] = [x + 1 for x in levels[place + 1 : stop]]
        return replace(self, levels=levels)

    def under_headings(self, paths: Sequence[str], first: int) -> tuple[Nesting, list[str]]:
        """The nesting with a row for each heading in `paths`, from row `first`; and their names."""
        order, levels, names = list[int](), list[int](), list[str]()
        above: list[tuple[int, list[str], list[object]]] = [(-1, [], [])]
        last: list[object] = []
        for row, level in zip(self.order, self.levels, strict=True):
            while len(above) > 1 and above[-1][0] >= level:
                above.pop()
            (_, outer, chain), path = above[-1], paths[row].split(PHASE_SEPARATOR)
            chain = [*chain, *(x for x in path if x and x not in outer), row]
            for depth, key in enumerate(chain):
                if chain[: depth + 1] != last[: depth + 1]:
                    order.append(row if key == row else first + len(names))
                    names += [key] if isinstance(key, str) else []
                    levels.append(depth + 1)
            above.append((level, path, last := chain))
        return Nesting(order, levels), names

    @property
    def is_summary(self) -> Flags:
        """Whether each row is a summary of the rows beneath it."""
        flags = np.zeros(len(self.order), bool)
        flags[np.array(self.order, np.int64)[:-1]] = np.diff(self.levels) > 0
        return flags


class RowTimes(NamedTuple):
    start: Ints
    finish: Ints
    duration: Ints


def row_looks(body: Body) -> dict[int, Look]:
    """The look of each row's name, or else of its first text, by the row's number."""
    named = body.layout.columns.get("name", body.layout.columns.get("id", 0))
    return {
        number: row.look(next((k for k in (named, *range(len(row.cells))) if row.text(k)), named))
        for number, row in body.styled.items()
    }


def codes_in_names(body: Body) -> list[str]:
    """Split outline codes off the names, where most begin like `2.1 Dig`."""
    names = body.labels
    if not any(map(leading_code, map(trimmed, names[:HEAD_ROWS]))):
        return [""] * len(body)
    codes = [(code := leading_code(trimmed(name))) and outline_code(0, code) for name in names]
    if 2 * sum("." in code for code in codes) <= len(codes):
        return [""] * len(body)
    known = set(codes)
    for row, below in enumerate(codes[1:]):
        if not codes[row] and (top := below.partition(".")[0]) not in known:
            codes[row] = top
            known.add(top)
    return codes


def extents(levels: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The place of each summary, and the place after the last row beneath it."""
    above: list[int] = []
    for place, level in enumerate([*levels, -1]):
        while above and levels[above[-1]] >= level:
            if (top := above.pop()) + 1 < place:
                yield top, place
        above.append(place)


def indents_of(cells: list[str]) -> list[int]:
    """A bullet indents its text too."""
    return [len(cell) - len(cell.lstrip().lstrip(_BULLETS)) for cell in cells]


def outline_code(_: int, text: str) -> str:
    """`2.0` and `2.` head `2.1` just as `2` does, and a spreadsheet may have made that `2,1`."""
    code = id_key(text).replace(",", ".").rstrip(".")
    check_nesting(code.count(".") + 1)
    while code.endswith(".0"):
        code = code[:-2]
    return "" if is_empty(code) else code


def by_codes(codes: list[str]) -> Nesting | None:
    """Where several rows have a code, the parent is the nearest above."""
    row_of = {code: row for row, code in reversed(list(enumerate(codes))) if code}
    parents = []
    for row, own in enumerate(codes):
        code = own
        while (code := code.rpartition(".")[0]) and code not in row_of:
            pass
        parents.append(row_of.get(code, -1))
        row_of |= {own: row} if own else {}
    counts = Counter(filter(None, codes))
    is_shared = any(codes[row] == codes[row - 1] for row in set(parents) if row > 0)
    return None if is_shared or 4 * len(counts) < 3 * counts.total() else by_parents(parents)


def by_parents(parents: list[int]) -> Nesting:
    children: dict[int, list[int]] = {}
    for row, parent in enumerate(parents):
        children.setdefault(parent, []).append(row)
    order, levels = [], []
    waiting = [(row, 1) for row in reversed(children.get(-1, []))]
    while waiting:
        row, level = waiting.pop()
        order.append(row)
        levels.append(level)
        waiting += [(child, level + 1) for child in reversed(children.get(row, []))]
    in_circles = sorted(set(range(len(parents))) - set(order))
    return Nesting(order + in_circles, levels + [1] * len(in_circles))
