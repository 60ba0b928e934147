"""The bars under a time scale: marks, or cells that differ from their column's usual look."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import groupby, takewhile

from tropigui.formats.tables.notation.cells import shows_work
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.seeing.scale import Scale
from tropigui.formats.tables.sheets import Merge, Row

WORK, GAP, IDLE = "x", ".", "-"
"""The signs of a drawn bar, one for each column. A column that is idle breaks no bar."""

_NEXT_ROWS = (1, 2)
_SHADED = 0.9
"""The share of its rows that are filled, in a column that is shaded."""
_COLOURED = 0.7
"""The share of rows that are filled from end to end, in a chart that is coloured all over."""
_FEWEST_SHADED = 10
_BACKGROUND = 0.6
"""The share of a background colour's cells that lie in the columns which it shades."""


def named_bars(
    rows: Sequence[Row], painted: Sequence[Row], merges: Sequence[Merge], scale: Scale
) -> list[str]:
    """The signs of each of the rows. A name that has no bar takes that of a bare row below."""
    bars = dict(zip((row.number for row in rows), drawn_bars(rows, merges, scale), strict=True))
    named = {row.number for row in rows if any(map(row.text, range(scale.columns.start)))}
    lacking = sorted(k for k in named if WORK not in bars[k])
    if 2 * len(lacking) <= len(named):
        return list(bars.values())
    near = {k + step for k in lacking for step in _NEXT_ROWS}
    every = sorted([*rows, *(row for row in painted if row.number in near)])
    drawn = dict(zip((row.number for row in every), drawn_bars(every, merges, scale), strict=True))
    for number in lacking:
        bare = takewhile(lambda k: k not in named, (number + step for step in _NEXT_ROWS))
        for other in (k for k in bare if {WORK, GAP} <= {*drawn.get(k, "")}):
            if WORK not in drawn[number]:
                drawn[number], drawn[other] = drawn[other], ""
    return [drawn[row.number] for row in rows]


def drawn_bars(rows: Sequence[Row], merges: Sequence[Merge], scale: Scale) -> list[str]:
    """The signs of each of the rows under a scale."""
    columns = scale.columns
    typed = [[shows_work(row.text(k)) for k in columns] for row in rows]
    labelled = [[bool(row.text(k)) for k in columns] for row in rows]
    fills = [_unbanded(row, columns) for row in rows]
    place = {row.number: k for k, row in enumerate(rows)}
    for left, top, _, right in merges:
        if top in place and left in columns:
            first, end = left - columns.start, min(right + 1, columns.stop) - columns.start
            is_caption = end - first == len(columns) and not any(
                map(rows[place[top]].text, range(left))
            )
            typed[place[top]][first:end] = [typed[place[top]][first] and not is_caption] * (
                end - first
            )
            fills[place[top]][first:end] = [fills[place[top]][first]] * (end - first)
    behind, shaded = _backgrounds([row for row in fills if any(row)])
    painted = [[x not in behind and x != shaded.get(k) for k, x in enumerate(row)] for row in fills]
    # Where colours draw the bars, a text in the chart is a remark or marks a milestone.
    is_painted = sum(map(any, painted)) >= sum(map(any, typed))
    # On a chart that is shaded all over, labels in most rows tell the bars from the shades.
    if 2 * len(shaded) > len(columns) and 2 * sum(map(any, labelled)) > len(rows):
        painted = [_labelled_runs(*row) for row in zip(painted, labelled, fills, strict=True)]
    bars = [
        paint if any(paint) and (is_painted or not any(marks)) else marks
        for paint, marks in zip(painted, typed, strict=True)
    ]
    idle = {k for k in scale.weekend | shaded.keys() if not any(bar[k] for bar in bars)}
    return [
        "".join(WORK if x else IDLE if k in idle else GAP for k, x in enumerate(bar))
        for bar in bars
    ]


def _labelled_runs(painted: list[bool], labelled: list[bool], fills: list[int]) -> list[bool]:
    """Only those runs of one colour that hold a label."""
    runs = (list(run) for _, run in groupby(range(len(fills)), fills.__getitem__))
    return [
        painted[k] and is_kept
        for run in runs
        for is_kept in [any(labelled[k] for k in run)]
        for k in run
    ]


def _unbanded(row: Row, columns: range) -> list[int]:
    """A row's fills, without a colour that runs along the whole row from its name on."""
    fills = [row.look(k).fill for k in columns]
    beside = {row.look(k).fill for k in range(columns.start) if not is_no_value(row.text(k))}
    usual, count = Counter(fills).most_common(1)[0]
    is_band = usual in beside and all(fills) and 2 * count > len(fills)
    # A band that crosses several columns of the table may end where a narrower chart does.
    is_band |= columns.start > 2 and all(
        row.look(columns.start - k).fill == usual for k in range(4)
    )
    return [0 if is_band and x == usual else x for x in fills]


def _backgrounds(grid: list[list[int]]) -> tuple[set[int], dict[int, int]]:
    """The colours that lie behind the bars, and the colour of each column that is shaded."""
    shading, shaded = Counter[int](), dict[int, int]()
    for place, column in enumerate(zip(*grid, strict=True) if len(grid) > 1 else ()):
        usual, count = Counter(column).most_common(1)[0]
        if sum(map(bool, column)) >= _SHADED * len(column) and 2 * count > len(column):
            shading[usual] += count
            shaded[place] = usual
    cells = Counter(x for row in grid for x in row)
    behind = {x for x, count in shading.items() if count >= _BACKGROUND * cells[x]}
    is_canvas = bool(behind) and len(grid) >= _FEWEST_SHADED  # Then bars cannot fill a column.
    return behind | _flanking(grid) | {0}, {
        k: x for k, x in shaded.items() if is_canvas or x in behind
    }


def _flanking(grid: list[list[int]]) -> set[int]:
    """On a chart that is coloured all over, the colour at both ends of a row is no bar."""
    full = [row for row in grid if all(row) and len(set(row)) > 1]
    is_coloured = len(full) > max(2, _COLOURED * len(grid))
    return (
        {row[0] for row in full if row[0] == row[-1] and row.count(row[0]) * 2 > len(row)}
        if is_coloured
        else set()
    )
