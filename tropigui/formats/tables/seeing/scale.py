"""Where a sheet has the time scale of a chart: a band of tiers, over cells that hold bars."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from tropigui.formats.tables.columns.contents import CellKind, kind_of
from tropigui.formats.tables.columns.headers import PLAIN, named_fields, read_title
from tropigui.formats.tables.notation.date_words import weekdays_of
from tropigui.formats.tables.seeing.scale_times import column_times
from tropigui.formats.tables.seeing.tiers import (
    DAYS_OF_A_MONTH,
    FEWEST_COLUMNS,
    WEEK,
    Tier,
    find_tier,
)
from tropigui.formats.tables.sheets import STYLED_COLUMNS, Merge, Row
from tropigui.support.errors import PlanError

_SEARCHED_ROWS, _COMPARED_ROWS, _MOST_TIERS = 30, 12, 6
_LONGEST_MARK, _MOST_PARTS = 2, 2


@dataclass(frozen=True)
class Scale:
    top: int
    bottom: int
    """The numbers of its first and last row."""
    columns: range
    starts: list[str]
    finishes: list[str]
    """For each column, the text of a start in it, and that of a finish."""
    weekend: frozenset[int]
    """The places, among `columns`, of Saturdays and Sundays."""
    is_guessed: bool
    """Whether nothing says how long a column lasts."""
    slips: Sequence[int]
    """The columns whose labels are out of step, and were dated by their neighbours."""
    may_swap: bool
    """Whether nothing but their closeness says if its dates have the day or the month first."""
    label: str
    """The first of its top tier, and its first start. Charts with the same show the same time."""

    def followed_by(self, other: Scale) -> Scale:
        """One scale for two charts. Where periods are counted anew, the count goes on."""
        starts, finishes = other.starts, other.finishes
        unit, _, last = self.finishes[-1].partition(" ")
        first = starts[0].removeprefix(unit + " ")
        if last.isdigit() and first.isdigit() and (shift := int(last) + 1 - int(first)) > 0:
            starts, finishes = (
                [f"{unit} {int(x.split()[1]) + shift}" for x in own] for own in (starts, finishes)
            )
        return replace(self, starts=self.starts + starts, finishes=self.finishes + finishes)


def find_scale(rows: Sequence[Row], merges: Sequence[Merge], after: int = 0) -> Scale | None:
    """The first band of rows that label a run of columns with times, right of column `after`."""
    head = rows[:_SEARCHED_ROWS]
    merged = {(x.top, x.left): x for x in merges}
    words = Counter(
        k for row in head for k, x in enumerate(row.cells[:STYLED_COLUMNS]) if len(x) > 3
    )
    worded = {k for k, count in words.items() if count > 2}
    tiers = [find_tier(row, merged, after, worded) for row in head]
    numbers = {row.number for row in head}
    for place, tier in enumerate(tiers):
        if not tier or _is_titled(head[:place], tier) or _heads_table(head[place + 1 :], tier):
            continue
        band = _band(tier, head[place + 1 :], tiers[place + 1 :], merged)
        if tier.is_weak and tier.kind == "count" and not all(x.is_weak for x in band):
            continue  # `Sprint 1` or `Column 1` over the scale is no part of it.
        finest = max(band, key=lambda x: (len(x.labels), x.kind != "weekday", x.kind != "count"))
        finest = _without_halves(band, finest)
        is_sparse = len(finest.labels) < FEWEST_COLUMNS or max(finest.widths) > WEEK
        widest = tier if is_sparse else finest
        columns = range(widest.columns[0], widest.stop)
        if tier.kind != "count" and finest.kind == "count":  # Only some months may have weeks.
            months = next((x for x in band if x.kind == "month"), finest)
            if finest.labels[-1].first > DAYS_OF_A_MONTH:
                columns = range(
                    min(columns.start, months.columns[0]), max(columns.stop, months.stop)
                )
        bottom = max(_bottom(x, merged) for x in band)
        # After a gap, another chart may begin.
        tops = (x.row.number for x in tiers if x and x.row.number - 1 not in numbers)
        end = next((k for k in tops if k > bottom + 2), rows[-1].number + 1)
        below = [
            row for row in rows[place : place + 5 * _COMPARED_ROWS] if bottom < row.number < end
        ]
        if _is_chart(band, finest, below[:_COMPARED_ROWS], columns):
            columns = _drawn_on(columns, below)
            with suppress(PlanError, ValueError, OverflowError):  # Its dates are impossible.
                times = column_times(band, finest, columns, [x for x in head if x.number <= bottom])
                label = f"{tier.row.text(tier.columns[0])} {times.starts[0]}"
                scale = Scale(tier.row.number, bottom, columns, *times, label)
                return replace(scale, weekend=scale.weekend or _shaded_weekends(finest, columns))
    return None


def _without_halves(band: list[Tier], finest: Tier) -> Tier:
    """Under weeks, `1 2 1 2` counts their parts, and no days."""
    is_few = finest.is_bare and max(x.first for x in finest.labels) <= _MOST_PARTS
    return next((x for x in band if is_few and x.unit == "week" and x.width > 1), finest)


def _shaded_weekends(tier: Tier, columns: range) -> frozenset[int]:
    """The places of the labels that are filled unlike most, if they come in pairs a week apart."""
    fills = [tier.row.look(k).fill for k in columns]
    usual = Counter(fills).most_common(1)[0][0]
    places = frozenset(k for k, x in enumerate(fills) if x != usual)
    return places if len({k % WEEK for k in places}) == 2 < len(places) else frozenset()


def _band(
    top: Tier,
    rows: Sequence[Row],
    tiers: Sequence[Tier | None],
    merged: Mapping[tuple[int, int], Merge],
) -> list[Tier]:
    """The tier, and those that lie right under it."""
    band = [top]
    for row, other in zip(rows[: _MOST_TIERS - 1], tiers, strict=False):
        is_near = row.number <= _bottom(band[-1], merged) + 2
        if other and is_near and other.columns[0] < top.stop and top.columns[0] < other.stop:
            band.append(other)
        elif other or _is_drawn(row, top):
            break
    return band


def _is_chart(band: list[Tier], finest: Tier, below: Sequence[Row], columns: range) -> bool:
    """Labels that any table may have make a scale only over bars that begin at several places."""
    telling = list(filter(_is_telling, band))
    if not telling or len(columns) < FEWEST_COLUMNS or not _is_canvas(below, columns, finest):
        return False
    if not all(tier.is_weak for tier in telling):
        return True
    firsts = {next((k for k in columns if _is_marked(row, k)), None) for row in below}
    return len(firsts - {None}) >= FEWEST_COLUMNS


def _is_marked(row: Row, column: int) -> bool:
    text = row.text(column)
    return len(text) <= _LONGEST_MARK and bool(row.look(column).fill or text.strip("0123456789-"))


def _drawn_on(columns: range, below: Sequence[Row]) -> range:
    """The columns, and those after the last label into which some bars go on."""
    stop = columns.stop
    while True:
        painted = [row for row in below if row.look(stop).fill]
        goes_on = any(
            row.look(stop).fill == row.look(stop - 1).fill != row.look(columns.start - 1).fill
            for row in painted
        )
        if not goes_on or 2 * len(painted) > len(below) or any(row.text(stop) for row in below):
            return range(columns.start, stop)
        stop += 1


def _bottom(tier: Tier, merged: Mapping[tuple[int, int], Merge]) -> int:
    merge = merged.get((tier.row.number, tier.columns[0]))
    return merge.bottom if merge else tier.row.number


def _is_drawn(row: Row, tier: Tier) -> bool:
    """Whether a row has a name and part of a bar, and so is no part of the scale."""
    looks = {(bool(row.text(k)), row.look(k).fill) for k in range(tier.columns[0], tier.stop)}
    return len(looks) > 1 and any(map(row.text, range(tier.columns[0]))) and not named_fields(row)


def _is_telling(tier: Tier) -> bool:
    """Whether a tier could be a scale by itself. A few bare numbers may be a task's values."""
    if tier.is_bare:
        return len(tier.labels) >= FEWEST_COLUMNS + 2 * (max(tier.widths) > 1)
    return len(tier.labels) >= FEWEST_COLUMNS or min(tier.widths) >= FEWEST_COLUMNS


def _is_titled(above: Sequence[Row], tier: Tier) -> bool:
    """Whether titles head these columns, which then hold values. Over bare numbers any will do."""
    is_few = tier.is_bare and len(tier.labels) < WEEK
    titles = [[row.text(k) for k in tier.columns[:WEEK]] for row in above]
    return any(
        sum(map(_names_field, x)) > 1 or (is_few and all(x) and len(set(x)) > 2) for x in titles
    )


def _heads_table(below: Sequence[Row], tier: Tier) -> bool:
    """Whether a table has its titles under these labels, which then only count its columns."""
    return any(
        sum(k in tier.columns and _names_field(row.text(k)) for k in named_fields(row).values()) > 2
        for row in below[:_MOST_TIERS]
    )


def _names_field(text: str) -> bool:
    return (
        not any(map(str.isdigit, text))
        and not weekdays_of(text)
        and max(read_title(text).claims.values(), default=0) >= PLAIN
    )


def _is_canvas(below: Sequence[Row], columns: range, finest: Tier) -> bool:
    """Whether the cells under a scale hold marks, and are no further rows of the same values."""
    cells = [row.text(k) for row in below for k in columns[:64]]
    figures = [x for x in cells if any(map(str.isdigit, x)) and x not in ("0", "1")]
    if 4 * sum(kind_of(x) in (CellKind.DATE, CellKind.CLOCK) for x in figures) > len(cells):
        return False
    return bool(below) and not (
        finest.is_bare and len(columns) < 6 and 3 * len(figures) > len(cells)
    )
