"""Charts one under another that name the same tasks."""

from __future__ import annotations

from itertools import zip_longest

from tropigui.formats.tables.seeing.bars import GAP, LEGEND, WORK
from tropigui.formats.tables.sheets import Row

_REPEATED = 0.7
"""The share of a chart's names that must stand in the charts above."""
_FEWEST_REPEATED = 3


def with_chart_added(above: list[Row], below: list[Row], column: int, is_rival: bool) -> list[Row]:
    """The rows of both, whose bars are in `column`. A rival chart has the same scale again.

    Where the tasks are the same, a rival is another version, and any other chart goes on with them.
    """

    def name(row: Row) -> tuple[str, ...]:
        return tuple(map(row.text, range(column)))

    places = {name(row): k for k, row in enumerate(above) if any(name(row))}
    named = [row for row in below if any(name(row))]
    new = [row for row in named if name(row) not in places]
    # Under a heading, which may stand over their scale, they are another phase's tasks.
    last = max((row.number for row in named if WORK in row.text(column)), default=0)
    is_headed = any(WORK not in x.text(column) and x.number < last for x in (*new, *above[-1:]))
    is_unique = len({*map(name, named)}) == len(named)
    least = max(_FEWEST_REPEATED, _REPEATED * len(named))
    if is_headed or not is_unique or len(named) - len(new) < least:
        return above + below
    if is_rival:
        return above + [row.with_cells({column: LEGEND}) for row in named]
    joined = list(above)
    for row in (x for x in named if name(x) in places):
        first = joined[places[name(row)]]
        signs = zip_longest(first.text(column), row.text(column), fillvalue=GAP)
        bar = "".join(b if a == GAP else a for a, b in signs)
        joined[places[name(row)]] = first.with_cells({column: bar})
    return joined + new
