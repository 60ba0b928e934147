"""Which rows of a table lie beneath which."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from tropigui.formats.tables.body import Body
from tropigui.formats.tables.cells import is_empty
from tropigui.formats.tables.values import Values
from tropigui.plan.errors import PlanError, quoted
from tropigui.plan.limits import check_nesting

_LEVEL = re.compile(r"([0-9]{1,9})(?:[.,]0+)?")


@dataclass(frozen=True)
class Nesting:
    order: Sequence[int]
    """The rows, each summary followed by all that lie beneath it."""
    levels: Sequence[int]
    """In that order."""


def read_nesting(body: Body, values: Values) -> Nesting | None:
    """None if the table has no outline, or its WBS only labels the tasks."""
    if "outline_level" in body.cells:
        levels = values.each(body, "outline_level", _level, -1)
        if max(levels, default=-1) >= 0:
            top = min(level for level in levels if level >= 0)
            return Nesting(range(len(body)), [max(level, top) for level in levels])
    # Primavera's code names the node that an activity belongs to, not the activity itself.
    titles = body.layout.title("id").key, body.layout.title("wbs").key
    if "wbs" not in body.cells or titles == ("activityid", "wbscode"):
        return None
    return _by_codes(values.each(body, "wbs", _code, ""))


def banded_levels(body: Body, names: list[str]) -> list[int] | None:
    """Primavera copies a summary as a row with no name, whose id is indented less than the next."""
    if "id" not in body.cells or "name" not in body.cells or all(names) or not any(names):
        return None
    levels = [len(cell) - len(cell.lstrip()) for cell in body.cells["id"]]
    above = [row for row in range(len(levels) - 1) if levels[row] < levels[row + 1]]
    return levels if above and not any(names[row] for row in above) else None


def _level(_: int, text: str) -> int:
    if not (match := _LEVEL.fullmatch(text)):
        raise PlanError(f"{quoted(text)} is not a whole number")
    return int(match[1])


def _code(_: int, text: str) -> str:
    """`2.0` and `2.` head `2.1` just as `2` does, and a spreadsheet may have made that `2,1`."""
    code = text.replace(",", ".").rstrip(".")
    check_nesting(code.count(".") + 1)
    while code.endswith(".0"):
        code = code[:-2]
    return "" if is_empty(code) else code


def _by_codes(codes: list[str]) -> Nesting | None:
    row_of = {code: row for row, code in enumerate(codes) if code}
    children: dict[int, list[int]] = {}
    for row, code in enumerate(codes):
        while (code := code.rpartition(".")[0]) and code not in row_of:
            pass
        children.setdefault(row_of.get(code, -1), []).append(row)
    counts = Counter(filter(None, codes))
    if 4 * len(counts) < 3 * counts.total() or any(
        counts[codes[k]] > 1 for k in children if k >= 0
    ):
        return None
    order, levels = [], []
    waiting = [(row, 1) for row in reversed(children.get(-1, []))]
    while waiting:
        row, level = waiting.pop()
        order.append(row)
        levels.append(level)
        waiting += [(child, level + 1) for child in reversed(children.get(row, []))]
    return Nesting(order, levels)
