"""The colours of a chart that are no bars: bands, stripes, shaded days and a canvas."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import compress, groupby

from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.sheets import Row

_SHADED = 0.9
"""The share of its rows that are filled, in a column that is shaded."""
_COLOURED = 0.7
"""The share of rows that are filled from end to end, in a chart that is coloured all over."""
_FEWEST_SHADED = 10
_BACKGROUND = 0.6
"""The share of a background colour's cells that lie in the columns which it shades."""
_CROSSED_COLUMNS = 3
_HOLES = 0.25
"""The share of a canvas that bars can cut out of it."""
_REPEATED = 0.8
"""The share of rows with two colours that repeat a span, if the paler colour is one."""


def without_spans(painted: list[list[bool]], fills: list[list[int]]) -> list[list[bool]]:
    """A pale colour may repeat a phase's span in its rows, behind each row's own darker bar."""
    colours = [set(compress(*pair)) for pair in zip(fills, painted, strict=True)]
    palest = [max(own, key=_lightness) if len(own) > 1 else 0 for own in colours]
    repeats = Counter(
        pale
        for row, pale in enumerate(palest)
        if pale and painted[max(row - 1, 0) : row + 2].count(painted[row]) > 1
    )
    if 2 * repeats.total() < sum(map(any, painted)) or repeats.total() < _REPEATED * sum(
        map(bool, palest)
    ):
        return painted
    return [
        [x and (fill != pale or pale not in repeats) for x, fill in zip(own, row, strict=True)]
        for own, row, pale in zip(painted, fills, palest, strict=True)
    ]


def _lightness(fill: int) -> int:
    return sum(fill.to_bytes(4))


def cut_out(rows: Sequence[Row], columns: range) -> list[list[int]]:
    """On a chart that is one colour from the names on, the bars are the cells without it."""
    grid = [[row.look(k).fill for k in columns] for row in rows]
    colours = Counter(x for fills in grid for x in fills)
    if len(colours) != 2 or not 0 < colours[0] < _HOLES * colours.total():
        return []
    is_canvas = all(row.look(columns.start - 1).fill == max(colours) for row in rows)
    return [[int(not x) for x in fills] for fills in grid] if is_canvas else []


def unbanded(rows: Sequence[Row], columns: range) -> list[list[int]]:
    """The rows' fills, without colours that run along a whole row from its name on."""
    grid = [[row.look(k).fill for k in columns] for row in rows]
    beside = [
        {row.look(k).fill for k in range(columns.start) if not is_no_value(row.text(k))}
        for row in rows
    ]
    bands = [
        _band(row, fills, own, columns) for row, fills, own in zip(rows, grid, beside, strict=True)
    ]
    # A long bar hides most of a stripe.
    stripes = {x for x, count in Counter(bands).items() if count > 1}
    return [
        [0 if x == band or (is_full and x in own & stripes) else x for x in fills]
        for fills, own, band in zip(grid, beside, bands, strict=True)
        for is_full in [all(fills)]
    ]


def _band(row: Row, fills: list[int], beside: set[int], columns: range) -> int:
    """The colour that a row has beside the chart and in most of it, or 0."""
    usual, count = Counter(fills).most_common(1)[0]
    is_band = usual in beside and all(fills) and 2 * count > len(fills)
    # A band that crosses several columns of the table may end where a narrower chart does.
    crossed = range(columns.start - _CROSSED_COLUMNS, columns.start + 1)
    is_band |= crossed.start >= 0 and all(row.look(k).fill == usual for k in crossed)
    return usual if is_band else 0


def backgrounds(grid: list[list[int]]) -> tuple[set[int], dict[int, int]]:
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
    behind |= _patches(grid, behind)
    return behind | _row_backgrounds(grid, behind) | {0}, {
        k: x for k, x in shaded.items() if is_canvas or x in behind
    }


def _patches(grid: list[list[int]], shading: set[int]) -> set[int]:
    """The colours that lie in several patches in most rows, beside a bar of another colour."""
    runs = [Counter(x for x, _ in groupby(row) if x and x not in shading) for row in grid]
    broken = Counter(x for own in runs for x in own if own[x] > 1 and 1 in own.values())
    return {x for x, count in broken.items() if count > max(2, len(grid) / 2)}


def _row_backgrounds(grid: list[list[int]], shading: set[int]) -> set[int]:
    """The colours that fill the rest of a row beside its bar, in every row or in stripes."""
    full = [row for row in grid if all(row) and len(set(row) - shading) > 1]
    if len(full) > max(2, _COLOURED * len(grid)):
        return {row[0] for row in full if row[0] == row[-1] and 2 * row.count(row[0]) > len(row)}
    of_bars = {x for row in grid if not all(row) for x in row}
    ends = Counter(x for row in full for x in {row[0], row[-1]} - of_bars)
    return {x for x, count in ends.items() if count > max(1, len(full) / 2)}
