"""Charts that name their tasks on the bars, whether time runs across the page or down it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import dropwhile
from typing import NamedTuple

from tropigui.formats.tables.columns.contents import MEASURES, kind_of
from tropigui.formats.tables.columns.headers import meaning_of, read_title
from tropigui.formats.tables.notation.cells import shows_work
from tropigui.formats.tables.seeing.bars import GAP, WORK, drawn_bars
from tropigui.formats.tables.seeing.scale import Scale, find_scale
from tropigui.formats.tables.sheets import HEAD_ROWS, STYLED_COLUMNS, Merge, Row

_FEWEST_BARS = 3
_SHORTEST_NAME = 3
_DISTINCT = 0.7
"""The share of labels that must differ. Those that repeat name people or states, not tasks."""
_OWN_ROWS = 0.6
"""The share of rows with a name of their own, from which labels on bars are only remarks."""
_FEW_LANES, _MOST_LANES, _CELLS_PER_LANE = 6, 100, 3
_TITLED = 0.2
"""The share of columns with the titles of fields, over which they are no lanes."""


class Lanes(NamedTuple):
    """A table with a row for each bar: its name, its lane and its signs."""

    rows: list[Row]
    scale: Scale
    caption: str = ""
    """That of the only row which was read, if its cells are the tasks."""


class _Bar(NamedTuple):
    name: str
    lane: str
    signs: str
    is_drawn: bool
    """Whether a colour or a merge gives it a length."""
    is_swatch: bool = False
    """Whether it is one coloured cell with its name beside it."""


def lanes_across(rows: Sequence[Row], merges: Sequence[Merge], scale: Scale) -> Lanes | None:
    """The bars, if their rows have no names, or are lanes that hold several named bars each."""
    if len(rows) > HEAD_ROWS:
        return None
    if scale.columns.start == 1:  # With no column of names, the scale may begin at the edge.
        scale = find_scale(rows, merges, after=-1) or scale
    below = [row for row in rows if row.number > scale.bottom]
    beside = [[x for x in map(row.text, range(scale.columns.start)) if x] for row in below]
    if any(kind_of(x) in MEASURES for texts in beside for x in texts[1:]):
        return None
    lanes = _lanes(below, merges, scale)
    if 0 < len(lanes) <= len(below) <= 2 and (planned := _planned_row(lanes[0], scale)):
        return planned
    if 2 * sum(lane[0].is_swatch for lane in lanes) < len(lanes):
        while lanes[-1][0].is_swatch:  # The legend.
            lanes.pop()
    bars = [bar for lane in lanes for bar in lane]
    if (
        len({bar.lane for bar in bars} - {""}) >= _OWN_ROWS * len(lanes)
        and len(lanes) > len(bars) / 2
    ):
        return None
    names = [x.name for x in bars if _is_name(x.name)]
    if (
        len(set(names)) >= max(_DISTINCT * len(bars), _CELLS_PER_LANE * len({x.lane for x in bars}))
        and len(lanes) <= _FEW_LANES
    ):
        bars = [bar._replace(is_drawn=True) for bar in bars]  # Their cells alone place them.
    is_named = len(set(names) if any(beside) else names) >= _DISTINCT * len(bars)
    return _table(bars, scale) if is_named and 2 * len(lanes) > sum(map(bool, beside)) else None


def _is_name(label: str) -> bool:
    return sum(map(str.isalpha, label)) >= _SHORTEST_NAME and kind_of(label) not in MEASURES


def _planned_row(bars: list[_Bar], scale: Scale) -> Lanes | None:
    """A row with a caption such as `Planned` names the work of each period, with no colour."""
    caption = bars[0].lane
    names = {x.name for x in bars if _is_name(x.name)}
    is_caption = meaning_of(caption) in ("planned", "task") and caption.rstrip(":").isalpha()
    if not is_caption or len(names) < max(_FEWEST_BARS, _DISTINCT * len(bars)):
        return None
    table = _table([x._replace(lane="", is_drawn=True) for x in bars], scale)
    return table and table._replace(caption=caption)


def lanes_down(rows: Sequence[Row], merges: Sequence[Merge]) -> Lanes | None:
    """The bars of a calendar that runs down the page, with a column for each lane."""
    is_painted = any(look.fill for row in rows[2:HEAD_ROWS] for look in row.looks[1:_MOST_LANES])
    is_marked = sum(x in ("x", "X") for row in rows[:HEAD_ROWS] for x in row.cells) > _FEW_LANES
    is_merged = any(x.top < x.bottom for x in merges)
    if len(rows) > STYLED_COLUMNS or not (is_painted or is_marked or is_merged):
        return None
    by_number = {row.number: row for row in rows}
    lines = [by_number.get(k, Row(k, [])) for k in range(min(rows[-1].number + 1, STYLED_COLUMNS))]
    turned = [
        Row(k + 1, [x.text(k) for x in lines], [x.look(k) for x in lines])
        for k in range(min(max(len(x.cells) for x in rows), _MOST_LANES))
    ]
    merges = [Merge(x.top, x.left + 1, x.right + 1, x.bottom) for x in merges]
    if not (scale := find_scale([row for row in turned if any(row.cells)], merges)):
        return None
    below = list(dropwhile(lambda row: not any(row.cells), turned[scale.bottom :]))
    below = below[: next((k for k, row in enumerate(below) if not any(row.cells)), None)]
    titles = [_name_of(row, scale) for row in below]
    if sum(read_title(x).is_plain for x in titles) > _TITLED * len(titles):
        return None  # A table with a column of dates.
    bars = [bar for lane in _lanes(below, merges, scale) for bar in lane]
    if all(len(bar.name) < _SHORTEST_NAME for bar in bars):  # Then each column is a task.
        drawn = zip(titles, drawn_bars(below, merges, scale), strict=True)
        return _table([_Bar(x, "", signs, WORK in signs) for x, signs in drawn if x], scale)
    if len(below) == 1 or len({bar.lane for bar in bars}) == 1:
        return None  # A table with a column of periods.
    is_long = 2 * sum(bar.signs.count(WORK) > 1 for bar in bars) > len(bars)
    return _table(bars, scale) if is_long else None


def _name_of(row: Row, scale: Scale) -> str:
    return next(filter(None, map(row.text, reversed(range(scale.columns.start)))), "")


def _lanes(rows: Sequence[Row], merges: Sequence[Merge], scale: Scale) -> list[list[_Bar]]:
    """The named bars of each row that has any."""
    columns, found, lane = scale.columns, [], ""
    ends = {(x.top, x.left): x.right + 1 for x in merges}
    labelled = [[k for k in columns if shows_work(row.text(k))] for row in rows]
    for row, places, signs in zip(rows, labelled, drawn_bars(rows, merges, scale), strict=True):
        lane = _name_of(row, scale) or lane
        is_painted = any(row.look(k).fill for k in columns)
        texts = [x for x in map(row.text, range(columns.start, len(row.cells))) if x]
        if len(texts) == 1 and is_painted and WORK in signs and GAP not in signs.strip(GAP):
            cells = [k for k, sign in zip(columns, signs, strict=True) if sign == WORK]
            is_swatch = len(cells) == 1 and not row.text(cells[0])
            found.append([_Bar(texts[0], lane, signs, True, is_swatch)])
            continue
        bars = []
        for first in places:
            fill, stop = row.look(first).fill, ends.get((row.number, first), first + 1)
            while fill and stop in columns and row.look(stop).fill == fill and not row.text(stop):
                stop += 1
            run = "".join(WORK if first <= k < stop else GAP for k in columns)
            bars.append(_Bar(row.text(first), lane, run, bool(fill) or (row.number, first) in ends))
        found += [bars] if bars else []
    return found


def _table(bars: list[_Bar], scale: Scale) -> Lanes | None:
    if len(bars) < _FEWEST_BARS or 2 * sum(bar.is_drawn for bar in bars) <= len(bars):
        return None
    cells = [["Name", "Phase"], *([bar.name, bar.lane, bar.signs] for bar in bars)]
    columns = range(2, 2 + len(scale.columns))
    return Lanes(
        [Row(number, own) for number, own in enumerate(cells, 1)],
        replace(scale, top=1, bottom=1, columns=columns),
    )
