"""The bars under a time scale: marks, or cells that differ from their column's usual look."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate, groupby, pairwise, takewhile
from operator import add

from tropigui.formats.tables.columns.contents import CellKind, kind_of, plain_number
from tropigui.formats.tables.notation.cells import shows_work
from tropigui.formats.tables.seeing.backgrounds import backgrounds, cut_out, unbanded, without_spans
from tropigui.formats.tables.seeing.scale import Scale
from tropigui.formats.tables.sheets import HEAD_ROWS, Merge, Row

WORK, GAP, IDLE = "x", ".", "-"
"""The signs of a drawn bar, one for each column. A column that is idle breaks no bar."""

LEGEND = "?"
"""In place of the signs of a row that only explains a colour, or sums the chart's columns."""
_TALLEST = 4
"""How many rows one task may have."""
_WIDEST_SWATCH = 5
_RARE, _CAPTIONED = 0.25, 0.8


def named_bars(
    rows: Sequence[Row], painted: Sequence[Row], merges: Sequence[Merge], scale: Scale
) -> list[str]:
    """The signs of each of the rows. Those of remarks and of a legend below a gap are empty."""
    table = rows[: _table_length(rows, scale)]
    bars = _bars_by_row(table, merges, scale)
    records = _records(table, painted, scale)
    if further := {k for own in records.values() for k in own}:
        every = sorted([*table, *(row for row in painted if row.number in further)])
        every_bar = _bars_by_row(every, merges, scale)
        drawn = {
            number: [x for k in own if {WORK, GAP} <= {*(x := every_bar[k])}]
            for number, own in records.items()
        }
        is_regular = 2 * sum(map(bool, drawn.values())) > len(records)
        is_regular |= 2 * sum(WORK not in bars[k] for k in records) > len(records)
        tall = {x.top for x in merges if x.top + 1 in further and x.right < scale.columns.start}
        bars = every_bar if is_regular else bars
        for number in records.keys() if is_regular else tall & records.keys():
            bars |= dict.fromkeys(records[number], "")
            if WORK not in bars[number] and drawn[number]:
                bars[number] = drawn[number][0]
    bars |= {row.number: LEGEND for row in _closing_legend(table, bars, scale)}
    bars |= {row.number: LEGEND for row in _closing_sums(table, bars, scale)}
    return [bars.get(row.number, "") for row in rows]


def _records(rows: Sequence[Row], painted: Sequence[Row], scale: Scale) -> dict[int, list[int]]:
    """The bare rows right under each name, which may hold its bar, or a second one."""
    named = {row.number for row in rows if _is_named(row, scale)}
    bare = {row.number for row in (*rows, *painted)} - named
    return {
        k: [x for x in takewhile(lambda x: x not in named, range(k + 1, k + _TALLEST)) if x in bare]
        for k in named
    }


def _bars_by_row(rows: Sequence[Row], merges: Sequence[Merge], scale: Scale) -> dict[int, str]:
    return dict(zip((x.number for x in rows), drawn_bars(rows, merges, scale), strict=True))


def _is_named(row: Row, scale: Scale) -> bool:
    return any(map(row.text, range(scale.columns.start)))


def _table_length(rows: Sequence[Row], scale: Scale) -> int:
    """How many rows come before a legend, and before remarks that lie under the chart alone."""
    starts = [k for k in range(1, len(rows)) if rows[k].number > rows[k - 1].number + 1]
    end = len(rows)
    for start, stop in reversed(list(pairwise([*starts, len(rows)]))):
        group = rows[start:stop]
        group = group[1:] if _heads_legend(group[0], group[1:], scale) else group
        is_named = any(_is_named(row, scale) for row in group)
        if _is_legend(group, scale) or (stop == end and not is_named):
            end = start
        elif any(row.text(k) or row.look(k).fill for row in group for k in scale.columns):
            break
    return end


def _heads_legend(row: Row, rest: Sequence[Row], scale: Scale) -> bool:
    """Whether a row has titles over a legend's swatches and over the texts beside them."""
    titled = [k for k in scale.columns if row.text(k)]
    is_over = len(titled) > 1 and all(any(x.text(k) for x in rest) for k in titled[1:])
    return is_over and _is_legend(rest, scale) and any(x.look(titled[0]).fill for x in rest)


def _closing_legend(rows: Sequence[Row], bars: Mapping[int, str], scale: Scale) -> Sequence[Row]:
    """Right under a late bar, swatches of the bars' colours at the start of the chart."""
    count = len(list(takewhile(lambda x: bars[x.number].startswith(WORK + GAP), reversed(rows))))
    above, legend = rows[:-count], rows[-count:]
    if not 1 < count < len(above) or 2 * bars[above[-1].number].rfind(WORK) < len(scale.columns):
        return ()
    colours = {row.look(k).fill for row in above[:HEAD_ROWS] for k in scale.columns}
    is_used = 2 * sum(row.look(scale.columns.start).fill in colours for row in legend) >= count
    return legend if is_used and _is_legend(legend, scale) else ()


def _closing_sums(rows: Sequence[Row], bars: Mapping[int, str], scale: Scale) -> list[Row]:
    """Under the last bar, rows with a figure in most columns and no date of their own."""
    figures = [[plain_number(row.text(k)) or 0 for k in scale.columns] for row in rows[:HEAD_ROWS]]
    sums = accumulate(figures, lambda above, own: list(map(add, above, own)))
    totals = {
        row.number
        for row, own, above in zip(rows[1:], figures[1:], sums, strict=False)
        if sum(a == b > 1 for a, b in zip(own, above, strict=True))
        > max(2, sum(map(bool, own)) / 2)
    }
    return [
        row
        for row in takewhile(
            lambda x: x.number in totals or WORK not in bars[x.number], reversed(rows)
        )
        if 2 * sum(kind_of(row.text(k)) is CellKind.NUMBER for k in scale.columns)
        > len(scale.columns)
        and any(shows_work(row.text(k)) for k in scale.columns)
        and not any(kind_of(row.text(k)) is CellKind.DATE for k in range(scale.columns.start))
    ]


def _is_legend(rows: Sequence[Row], scale: Scale) -> bool:
    """Whether rows have swatches of different colours, one under another near the chart's start."""
    swatches = [x for row in rows if (x := [k for k in scale.columns if row.look(k).fill])]
    if len(swatches) < max(2, len(rows) / 2) or any(x != swatches[0] for x in swatches):
        return False
    first = swatches[0][0]
    colours = {row.look(first).fill for row in rows} - {0}
    is_early = 2 * (first - scale.columns.start) < len(scale.columns)
    return is_early and len(swatches[0]) <= _WIDEST_SWATCH and len(colours) == len(swatches)


def drawn_bars(rows: Sequence[Row], merges: Sequence[Merge], scale: Scale) -> list[str]:
    """The signs of each of the rows under a scale."""
    columns = scale.columns
    typed = _marks(rows, columns)
    labelled = [[bool(row.text(k)) for k in columns] for row in rows]
    fills = cut_out(rows, columns) or unbanded(rows, columns)
    bands = _spread_merges(rows, merges, scale, typed, fills)
    behind, shaded = backgrounds([row for row in fills if any(row)])
    painted = [[x not in behind and x != shaded.get(k) for k, x in enumerate(row)] for row in fills]
    painted = without_spans(painted, fills)
    # Where colours draw the bars, a text in the chart is a remark or marks a milestone.
    # A band down the chart may spell a caption.
    unshaded = [[x and k not in shaded for k, x in enumerate(row)] for row in typed]
    is_painted = sum(map(any, painted)) >= max(sum(map(any, unshaded)), 1)
    typed = unshaded if is_painted else typed
    # On a chart that is shaded all over, labels in most rows tell the bars from the shades.
    if 2 * len(shaded) > len(columns) and 2 * sum(map(any, labelled)) > len(rows):
        painted = [_labelled_runs(*row) for row in zip(painted, labelled, fills, strict=True)]
    bars = [
        paint if any(paint) and (is_painted or not any(marks)) else marks
        for paint, marks in zip(painted, typed, strict=True)
    ]
    idle = {k for k in scale.weekend | shaded.keys() | bands if not any(bar[k] for bar in bars)}
    # Among coloured bars, a row that has only a text in each column captions the columns.
    return [
        LEGEND
        if is_painted and not any(paint) and sum(labels) >= _CAPTIONED * len(labels) > 3
        else "".join(WORK if x else IDLE if k in idle else GAP for k, x in enumerate(bar))
        for bar, paint, labels in zip(bars, painted, labelled, strict=True)
    ]


def _spread_merges(
    rows: Sequence[Row],
    merges: Sequence[Merge],
    scale: Scale,
    typed: list[list[bool]],
    fills: list[list[int]],
) -> set[int]:
    """Give each merged cell its first one's mark and fill. Return the places of tall captions."""
    numbers, columns, bands = [row.number for row in rows], scale.columns, set[int]()
    for left, top, bottom, right in (x for x in merges if x.left in columns):
        inside = range(bisect_left(numbers, top), bisect_right(numbers, bottom))
        places = slice(first := left - columns.start, min(right + 1, columns.stop) - columns.start)
        width = places.stop - first
        if len(inside) > max(_TALLEST, len(rows) / 3):  # Such as a holiday.
            bands.update(range(first, places.stop))
            mark, fill = False, 0
        elif inside and numbers[inside[0]] == top:
            is_caption = width == len(columns) and not _is_named(rows[inside[0]], scale)
            mark, fill = typed[inside[0]][first] and not is_caption, fills[inside[0]][first]
        else:
            continue
        for index in inside:
            typed[index][places] = [mark] * width
            if fill or not mark:  # A shape hides no shading.
                fills[index][places] = [fill] * width
    return bands


def _marks(rows: Sequence[Row], columns: range) -> list[list[bool]]:
    """Which cells hold a mark. Where few rows have figures, those are sums or dates, and none."""
    kinds = [{kind_of(x) for x in row.cells[columns.start : columns.stop] if x} for row in rows]
    marks = [[shows_work(row.text(k)) for k in columns] for row in rows]
    has_figures = [any(own) and CellKind.NUMBER in x for own, x in zip(marks, kinds, strict=True)]
    is_rare = sum(has_figures) < _RARE * len(rows)
    for index, own in enumerate(marks):
        is_sum = is_rare and has_figures[index] and 2 * sum(own) > len(own)
        if is_sum or (
            kinds[index] == {CellKind.DATE} and kinds.count(kinds[index]) < _RARE * len(rows)
        ):
            marks[index] = [False] * len(columns)
    return marks


def _labelled_runs(painted: list[bool], labelled: list[bool], fills: list[int]) -> list[bool]:
    """Only those runs of one colour that hold a label."""
    runs = (list(run) for _, run in groupby(range(len(fills)), fills.__getitem__))
    return [
        painted[k] and is_kept
        for run in runs
        for is_kept in [any(labelled[k] for k in run)]
        for k in run
    ]
