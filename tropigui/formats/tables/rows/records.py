"""Tasks that have several rows each, as for the plan and for what was done."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

from tropigui.formats.tables.columns.headers import meaning_of
from tropigui.formats.tables.seeing.blocks import Block
from tropigui.formats.tables.seeing.layout import Layout
from tropigui.formats.tables.sheets import Row

_TALLEST_NAME = 4
_FEWEST_PAIRS = 3
_TAGGED_COLUMNS = 40


def second_rows(block: Block, layout: Layout) -> set[int]:
    """The numbers of the rows that go on with the task above them."""
    named = layout.named_column
    if named is None or layout.is_export:
        return set()
    rows = {row.number: row for row in block.rows if row.number > layout.header_row}
    found = {
        k
        for x in block.sheet.merges
        if x.left <= named <= x.right and x.top in rows and x.bottom - x.top < _TALLEST_NAME
        if named == max(layout.roles.ladder, default=named) and rows[x.top].text(x.left)
        for k in range(x.top + 1, x.bottom + 1)
        if k in rows and not _has_own_dates(rows[k], rows[x.top], layout)
    }
    for column in set(range(_TAGGED_COLUMNS)) - set(layout.columns.values()):
        if tag := _second_tag(block.head, column, named):
            found |= {k for k, row in rows.items() if row.text(column) == tag and k - 1 in rows}
    return found


def _has_own_dates(row: Row, top: Row, layout: Layout) -> bool:
    start = layout.columns.get("start")
    return start is not None and bool(row.text(start)) and not top.text(start)


def _second_tag(rows: list[Row], column: int, named: int) -> str:
    """The second of two words, such as `Plan` and `Actual`, that take turns down a column."""
    tagged = [row for row in rows if row.text(column)]
    pairs = Counter(
        (a.text(column), b.text(column))
        for a, b in pairwise(tagged)
        if a.number + 1 == b.number and a.text(named)
        if b.text(named) in ("", a.text(named)) and a.text(column) != b.text(column)
    )
    for (first, second), count in pairs.most_common(1):
        is_worded = first.isalpha() or meaning_of(second) == "actual"
        if is_worded and count >= _FEWEST_PAIRS and 3 * count > len(tagged):
            return second
    return ""
