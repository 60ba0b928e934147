"""The time scale of a chart that is drawn in cells: tiers of months, weeks and days."""

from __future__ import annotations

import re
from calendar import monthrange
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import lru_cache
from itertools import accumulate, groupby, pairwise
from statistics import median_low
from typing import NamedTuple

from tropigui.formats.tables.columns.contents import CellKind, kind_of
from tropigui.formats.tables.columns.headers import PLAIN, named_fields, read_title
from tropigui.formats.tables.notation import clock_times, periods
from tropigui.formats.tables.notation.cells import without_remark
from tropigui.formats.tables.notation.date_words import ENGLISH_MONTHS, weekdays_of
from tropigui.formats.tables.notation.dates import WrittenDate, loose_date, table_order
from tropigui.formats.tables.sheets import STYLED_COLUMNS, Merge, Row
from tropigui.plan.time.length_text import unit_of
from tropigui.support.errors import PlanError

FEWEST_COLUMNS = 3
_SEARCHED_ROWS, _COMPARED_ROWS = 30, 12
_WIDEST_LABEL = 31
"""In columns: a month of days."""
_STEADY = 0.75
"""The share of a tier's labels that must follow the one before. People make slips."""
_WEEK, _WEEKS_OF_A_MONTH = 7, 6
_SLIP = timedelta(300)
"""A label that is so much later than expected has the wrong year."""
_NUMBER = re.compile(r"(-?[0-9]{1,4})(?:\.0|[.°ºª]|st|nd|rd|th)?")
_COUNTED = re.compile(r"([^\W\d_]{0,12})[. -]{0,2}([0-9]{1,3})[°ºª.]? ?([^\W\d_]{0,9})")
_MONTH_SIGN = re.compile(r"(?:(20[0-9]{2}) ?[年년] ?)?([0-9]{1,2}) ?[月월]份?")
_DAY = r"[0-3]?[0-9]\.[0-3]?[0-9]"
_DOTTED_DAYS = re.compile(rf"{_DAY}(?:\.|\.? ?[-–~] ?{_DAY}\.?)")
_CHINESE_ORDINAL = re.compile("第([一二三四五六七八九十]{1,3})([天周週月])")
_YEAR = re.compile(r"(?<![0-9])(?:199|20[0-4])[0-9](?![0-9])")
_SHORT_UNITS = {
    **dict.fromkeys(("s", "w", "kw", "cw", "sem", "se", "wk", "v", "주차"), "week"),
    "m": "month",
    "q": "quarter",
    "d": "day",
    "j": "day",
    "일차": "day",
}
_MONTHS = ENGLISH_MONTHS.split()


class _Label(NamedTuple):
    kind: str
    """`date`, `month`, `weekday`, `clock`, `year` or `count`."""
    first: int = 0
    last: int = 0
    unit: str = ""
    when: WrittenDate | None = None
    until: WrittenDate | None = None


@dataclass(frozen=True)
class _Tier:
    row: Row
    columns: list[int]
    labels: list[_Label]
    stop: int
    """The column after the last label's."""

    @property
    def kind(self) -> str:
        return self.labels[0].kind

    @property
    def widths(self) -> list[int]:
        return [b - a for a, b in pairwise([*self.columns, self.stop])]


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
    label: str
    """The first of its top tier. Charts that begin with the same one show the same time."""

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
    worded = Counter(
        k for row in head for k, x in enumerate(row.cells[:STYLED_COLUMNS]) if len(x) > 3
    )
    tiers = [next(_tiers(row, merged, after, worded), None) for row in head]
    for place, tier in enumerate(tiers):
        if not tier or _is_titled(head[:place], tier):
            continue
        band = [tier]
        for row, other in zip(head[place + 1 : place + 6], tiers[place + 1 :], strict=False):
            is_near = row.number <= _bottom(band[-1], merged) + 2
            if other and is_near and other.columns[0] < tier.stop and tier.columns[0] < other.stop:
                band.append(other)
            elif other or _is_drawn(row, tier):
                break
        finest = max(band, key=lambda x: (len(x.labels), x.kind != "weekday"))
        columns = range(finest.columns[0], finest.stop)
        if len(band) > 1 and (len(finest.labels) < FEWEST_COLUMNS or max(finest.widths) > _WEEK):
            columns = range(tier.columns[0], tier.stop)
        bottom = max(_bottom(x, merged) for x in band)
        below = [row for row in rows[place : place + 3 * _COMPARED_ROWS] if row.number > bottom]
        numbers = {row.number for row in head}  # After a gap, another chart may begin.
        ends = [
            x.row.number
            for x in tiers
            if x and x.row.number > bottom + 2 and x.row.number - 1 not in numbers
        ]
        below = [row for row in below if not ends or row.number < ends[0]]
        if (
            any(map(_is_telling, band))
            and len(columns) >= FEWEST_COLUMNS
            and _is_canvas(below[:_COMPARED_ROWS], columns, finest)
        ):
            captions = [row for row in head if tier.row.number - 2 <= row.number <= bottom]
            with suppress(PlanError, ValueError, OverflowError):  # Its dates are impossible.
                found = _ends(band, finest, columns, captions, head[: place + len(band)])
                return Scale(
                    tier.row.number,
                    bottom,
                    columns,
                    *found,
                    tier.row.text(tier.columns[0]),
                )
    return None


def _bottom(tier: _Tier, merged: dict[tuple[int, int], Merge]) -> int:
    merge = merged.get((tier.row.number, tier.columns[0]))
    return merge.bottom if merge else tier.row.number


def _is_drawn(row: Row, tier: _Tier) -> bool:
    """Whether a row has a name and part of a bar, and so is no part of the scale."""
    looks = {(bool(row.text(k)), row.look(k).fill) for k in range(tier.columns[0], tier.stop)}
    return len(looks) > 1 and any(map(row.text, range(tier.columns[0]))) and not named_fields(row)


def _is_telling(tier: _Tier) -> bool:
    """Whether a tier could be a scale by itself. A few bare numbers may be a task's values."""
    if tier.kind == "count" and not tier.labels[0].unit:
        return len(tier.labels) >= FEWEST_COLUMNS + 2 * (max(tier.widths) > 1)
    return len(tier.labels) >= FEWEST_COLUMNS or min(tier.widths) >= FEWEST_COLUMNS


def _is_titled(above: Sequence[Row], tier: _Tier) -> bool:
    """Whether titles head these columns, which then hold values. Over bare numbers any will do."""
    is_few = tier.kind == "count" and not tier.labels[0].unit and len(tier.labels) < _WEEK
    titles = [[row.text(k) for k in tier.columns[:_WEEK]] for row in above]
    return any(
        sum(map(_names_field, x)) > 1 or (is_few and all(x) and len(set(x)) > 2) for x in titles
    )


def _names_field(text: str) -> bool:
    return (
        not any(map(str.isdigit, text))
        and not weekdays_of(text)
        and max(read_title(text).claims.values(), default=0) >= PLAIN
    )


def _is_canvas(below: Sequence[Row], columns: range, finest: _Tier) -> bool:
    """Whether the cells under a scale hold marks, and are no further rows of the same values."""
    cells = [row.text(k) for row in below for k in columns[:64]]
    figures = [x for x in cells if any(map(str.isdigit, x)) and x not in ("0", "1")]
    if 4 * sum(kind_of(x) in (CellKind.DATE, CellKind.CLOCK) for x in figures) > len(cells):
        return False
    is_bare = finest.kind == "count" and not finest.labels[0].unit
    return bool(below) and not (is_bare and len(columns) < 6 and 3 * len(figures) > len(cells))


@lru_cache(4096)
def _label(text: str) -> _Label | None:
    if number := _NUMBER.fullmatch(text):
        value = int(number[1])
        return _Label("year" if _YEAR.fullmatch(text) else "count", value, value)
    if clock_times.is_clock(text):
        return _Label("clock", (clock_times.two_times(f"{text[:5].rstrip(':')}-23:59") or [0])[0])
    if sign := _MONTH_SIGN.fullmatch(text):
        return _Label(
            "month", int(sign[2]), when=WrittenDate(text, int(sign[1] or 0), int(sign[2]), 0)
        )
    if _DOTTED_DAYS.fullmatch(text):  # Elsewhere these could be numbers.
        text = re.sub(r"([0-9]+)\.([0-9]+)\.?", r"\1/\2", text).replace("~", "-")
    if ordinal := _CHINESE_ORDINAL.fullmatch(text):
        tens, ten, ones = ordinal[1].rpartition("十")
        digit = "一二三四五六七八九".find
        value = 10 * bool(ten) * (digit(tens) + 1) + (digit(ones) + 1 if ones else 0)
        text = f"第{value}{ordinal[2]}"
    ends = periods.two_dates(text)
    if when := loose_date(ends[0] if ends else text):
        return _Label(
            "date" if when.day else "month",
            when.month,
            when=when,
            until=loose_date(ends[1]) if ends else None,
        )
    word = text.rstrip(".")
    if word.isalpha() and (len(word) < 3 or weekdays_of(word)):
        return _Label("weekday", unit=word)
    short = without_remark(text.partition("\n")[0]).strip()
    if (counted := _COUNTED.fullmatch(short)) and (word := (counted[1] or counted[3]).lower()):
        unit = _SHORT_UNITS.get(word) or unit_of(word)
        if unit in ("day", "week", "month", "quarter"):
            return _Label("count", int(counted[2]), int(counted[2]), unit)
    found = periods.numbered(short) or periods.numbered(
        " ".join(short.split()[:2]), needs_unit=True
    )
    if found and (found.first + found.last).isdigit():
        return _Label("count", int(found.first), int(found.last), found.unit or "")
    return None


def _tiers(
    row: Row, merged: dict[tuple[int, int], Merge], after: int, worded: Counter[int]
) -> Iterator[_Tier]:
    """A row's runs of labels of one kind that follow one another in time."""
    filled = [k for k in range(after + 1, min(len(row.cells), STYLED_COLUMNS)) if row.text(k)]
    if len(filled) > 1:  # The names of a chart beside this one end its labels.
        filled = sorted({*filled, *(k for k in range(filled[0], filled[-1]) if worded[k] > 2)})
    found = [(k, _label(row.text(k)[:60])) for k in filled]
    kinds = Counter(label.kind for _, label in found if label)
    if kinds["count"] > _WEEK > kinds["date"]:  # Among the numbers of days, a few are whole dates.
        numbers = {k: x.first for k, x in found if x and x.kind == "count"}
        for place, (k, x) in reversed(list(enumerate(found))):
            day = x.when.day if x and x.kind == "date" and x.when else 0
            step = (numbers.get(k + 1, day) - day) % _WIDEST_LABEL
            if x and day and (k - 1 in numbers or 0 < step < _WEEK):
                found[place], numbers[k] = (k, _Label("count", day, day, when=x.when)), day
    for kind, run in groupby(found, lambda pair: pair[1] and pair[1].kind):
        pairs = [(k, label) for k, label in run if label]
        columns, labels = [k for k, _ in pairs], [x for _, x in pairs]
        if not kind or any(
            b - a > _WIDEST_LABEL + 366 * (kind == "year") for a, b in pairwise(columns)
        ):
            continue
        usual = median_low([b - a for a, b in pairwise(columns)] or [1])
        merge = merged.get((row.number, columns[-1]))
        beside = next((k for k in filled if k > columns[-1]), STYLED_COLUMNS)
        stop = min(merge.right + 1 if merge else columns[-1] + usual, beside)
        if kind == "month":  # It may be written again over each of its weeks.
            pairs = [next(own) for _, own in groupby(pairs, lambda pair: pair[1])]
            columns, labels = [k for k, _ in pairs], [x for _, x in pairs]
        tier = _Tier(row, columns, labels, stop)
        is_wide = stop - columns[0] >= FEWEST_COLUMNS
        is_enough = (
            len(labels) >= FEWEST_COLUMNS
            or kind == "month"
            or (kind == "count" and len(labels) > 1 and (usual > 1))
        )
        if is_wide and is_enough and _is_steady(tier):
            yield tier


def _is_steady(tier: _Tier) -> bool:
    labels, widths = tier.labels, tier.widths
    if tier.kind == "weekday":
        is_named = all(len(x.unit) > 1 and weekdays_of(x.unit) for x in labels)
        return len({x.unit for x in labels}) > 2 and (
            is_named or (len(labels) > 6 and max(widths) == 1 and _repeats(labels))
        )
    if tier.kind == "date":
        dates = [x.when for x in labels if x.when]
        orders = ([x.parts(day_first) for x in dates] for day_first in (True, False))
        steps = max(([a <= b and x[0] < x[-1] for a, b in pairwise(x)] for x in orders), key=sum)
    elif tier.kind == "month":
        steps = [(b.first - a.first) % 12 in (1, 3) for a, b in pairwise(labels)]
    elif tier.kind == "clock":
        steps = [a.first < b.first for a, b in pairwise(labels)]
    elif _are_days_of_months(labels):
        return True
    else:
        pairs = zip(pairwise(labels), widths, strict=False)
        steps = [
            b.first - a.last in (1, width, 3 * (len(labels) > 5) or 1)
            or (b.first <= 3 and a.last > b.first)
            for (a, b), width in pairs
        ]
    return sum(steps) >= _STEADY * len(steps)


def _are_days_of_months(labels: list[_Label]) -> bool:
    """Whether numbers go on by a week at most, and into another month: `17 24 31 7 14`."""
    days = [x.first for x in labels if not x.unit]
    steps = [(b - a) % _WIDEST_LABEL for a, b in pairwise(days)]
    return (
        len(days) == len(labels) > _WEEKS_OF_A_MONTH
        and max(days) <= _WIDEST_LABEL
        and days != sorted(days)
        and all(
            0 < step <= _WEEK + 3 * (b < a)
            for step, (a, b) in zip(steps, pairwise(days), strict=True)
        )
    )


def _repeats(labels: list[_Label]) -> bool:
    return any(
        labels[week : 2 * week] == labels[: min(week, len(labels) - week)] for week in (5, 6, 7)
    )


_Ends = tuple[list[str], list[str], frozenset[int]]


def _ends(
    band: list[_Tier], finest: _Tier, columns: range, captions: list[Row], above: Sequence[Row]
) -> _Ends:
    by_kind = {x.kind: x for x in sorted(band, key=lambda x: len(x.labels))}
    year = next(
        (
            int(x[0])
            for row in reversed(above)
            for cell in row.cells
            if (x := _YEAR.search(cell[:200]))
        ),
        0,
    )
    month, count, weekday = (by_kind.get(x) for x in ("month", "count", "weekday"))
    unit = _unit(finest, by_kind, captions)
    if finest.kind == "clock":
        edges = _spread(finest, [x.first for x in finest.labels], columns)
        texts = [clock_times.written(round(x)) for x in edges]
        return texts[:-1], texts[1:], frozenset()
    if dated := by_kind.get("date"):
        days, has_year = _days([x.when for x in dated.labels if x.when], year)
        days = _without_slips(days)
        if (
            max(dated.widths) == 1
            and all(x.until and x.until.day for x in dated.labels)
            and dated is finest
        ):
            lasts, _ = _days([x.until for x in dated.labels if x.until], days[0].year)
            return _dated([(a, max(a, b)) for a, b in zip(days, lasts, strict=True)], has_year)
        if len({x.day for x in days}) == 1 and min(b - a for a, b in pairwise(days)).days > 27:
            days = [x.replace(day=1) for x in days]  # A month's format hides the day.
        return _dated(_day_edges(dated, days, columns), has_year)
    if month:
        days, has_year = _days([x.when for x in month.labels if x.when], year)
        if count and unit == "day" and max(x.first for x in count.labels) <= _WIDEST_LABEL:
            return _dated(_day_edges(count, _days_of_months(month, days, count), columns), has_year)
        is_uneven = finest is month and median_low(month.widths) not in (1, 4, 5, 6)
        if has_year or is_uneven:  # Then a column is neither a month nor a week.
            return _dated(_day_edges(month, days, columns), has_year)
    if finest.kind == "year":
        return _dated(
            _day_edges(finest, [date(x.first, 1, 1) for x in finest.labels], columns), True
        )
    factor, unit = (3, "month") if unit == "quarter" else (1, unit)
    origin, sizes = 1, [1] * len(columns)
    if finest.kind == "count" and max(finest.widths) == 1:
        is_rising = all(a.first < b.first for a, b in pairwise(finest.labels))
        origin = max(finest.labels[0].first, 1) if is_rising else 1
        sizes = [x.last - x.first + 1 for x in finest.labels]
    edges = list(accumulate((factor * x for x in sizes), initial=factor * (origin - 1) + 1))
    if finest.kind == "count" and max(finest.widths) > 1:
        return _parts_of_periods(finest, unit, columns)
    weekend = [
        k - columns.start
        for k, x in (zip(weekday.columns, weekday.labels, strict=True) if weekday else ())
        if len(x.unit) > 1 and set(weekdays_of(x.unit)[:1]) & {5, 6} and k in columns
    ]
    return (
        [f"{unit} {x}" for x in edges[:-1]],
        [f"{unit} {x - 1}" for x in edges[1:]],
        frozenset(weekend),
    )


def _parts_of_periods(tier: _Tier, unit: str, columns: range) -> _Ends:
    """Under numbered periods that are several columns wide, a column is the next smaller unit."""
    width = median_low(tier.widths)
    if smaller := {
        "week": "day" * (width >= 5),
        "month": "week" * (width in (4, 5)),
        "quarter": "month",
    }.get(unit):
        texts = [f"{smaller} {k + 1}" for k in range(len(columns))]
    else:
        is_sparse = tier.labels[1].first - tier.labels[0].first > 1
        numbers = (
            range(len(columns))
            if is_sparse
            else [k for k, x in enumerate(tier.widths) for _ in range(x)]
        )
        texts = [f"{unit} {k + max(tier.labels[0].first, 1)}" for k in numbers]
    return texts, texts, frozenset()


def _unit(finest: _Tier, by_kind: dict[str, _Tier], captions: list[Row]) -> str:
    """What the labels of the finest tier count."""
    month, highest = by_kind.get("month"), max(x.first for x in finest.labels)
    if finest.kind == "month":
        width = median_low(finest.widths)
        return "month" if width == 1 else "week" if width <= _WEEKS_OF_A_MONTH else "day"
    if finest.kind == "weekday" or "weekday" in by_kind:
        return "day"
    if unit := finest.labels[0].unit:
        return unit
    if month and len(month.labels) > 1:
        ends_month = any(28 <= a.first <= 31 and b.first == 1 for a, b in pairwise(finest.labels))
        ends_month |= _are_days_of_months(finest.labels)
        return "week" if max(month.widths) <= _WEEKS_OF_A_MONTH and not ends_month else "day"
    if median_low([b.first - a.first for a, b in pairwise(finest.labels)] or [1]) == _WEEK:
        return "week" if max(finest.widths) == 1 else "day"
    first = finest.columns[0]
    for row in sorted(captions, key=lambda row: abs(row.number - finest.row.number)):
        for text in map(row.text, (first, *range(first - 1, max(first - 3, -1), -1))):
            title = read_title(text)
            if title.unit in ("day", "week", "month") and not title.meanings - {"id", "period"}:
                return "day" if row is not finest.row and _label(text) else title.unit
    restarts = Counter(x.first for x in finest.labels)[1] > 1
    return "week" if restarts and highest < _WEEKS_OF_A_MONTH else "day"


def _days(written: list[WrittenDate], year: int) -> tuple[list[date], bool]:
    """The labels' days, and whether their year is known. They go on into the next year."""
    year = next((x.year for x in written if x.year), year)
    ways = []
    for order in (True, False) if (shown := table_order(written, None)) is None else (shown,):
        days: list[date] = []
        with suppress(PlanError):
            for one in written:
                bare = replace(one, weekdays=(), time=None)
                day = bare.completed(
                    days[-1].year if days else year or date.today().year, False
                ).read(order)
                is_past = days and not one.year and day.month < days[-1].month
                days.append(day.replace(year=day.year + 1) if is_past else day)
            ways.append(days)
    return min(ways, key=lambda days: max(days) - min(days)), bool(year)


def _without_slips(days: list[date]) -> list[date]:
    """Labels with the wrong year, as they often have after New Year, get the right one."""
    usual, found = median_low(abs(b - a) for a, b in pairwise(days)), days[:1]
    for day in days[1:]:
        if abs(day - found[-1] - usual) > _SLIP > 3 * usual:
            years = (found[-1].year + k for k in (0, 1))
            day = min((day.replace(year=x) for x in years), key=lambda x: abs(x - found[-1]))
        found.append(day)
    return found


def _days_of_months(month: _Tier, firsts: list[date], count: _Tier) -> list[date]:
    """The days that numbers under months mean. The month changes where they start again."""
    above = [x for k, x in zip(month.columns, firsts, strict=True) if k <= count.columns[0]]
    first, days = (above or firsts)[-1 if above else 0], list[date]()
    for label in count.labels:
        if label.when and label.when.year:
            first = date(label.when.year, label.when.month, 1)
        elif days and label.first <= days[-1].day:
            first += timedelta(monthrange(first.year, first.month)[1])
        days.append(first + timedelta(label.first - 1))
    return days


def _day_edges(tier: _Tier, days: list[date], columns: range) -> list[tuple[date, date]]:
    """The first and last day of each column."""
    steps = [(b - a).days for a, b in pairwise(days)]
    is_monthly = all(x.day == 1 for x in days)
    months = max(round((steps or [30])[-1] / 30.4), 1)
    after = (
        (days[-1] + timedelta(31 * months)).replace(day=1)
        if is_monthly
        else days[-1] + timedelta(median_low(steps))
    )
    if steps and not is_monthly and all(x == y for x, y in zip(steps, tier.widths, strict=False)):
        after = days[-1] + timedelta(tier.widths[-1])
    ends: dict[int, tuple[date, date]] = {}
    is_daily = bool(steps) and median_low(steps) <= median_low(tier.widths)
    for column, width, (day, following) in zip(
        tier.columns, tier.widths, pairwise([*days, after]), strict=True
    ):
        length = max((following - day).days, 1)
        if (is_daily and length > width) or (
            length == 7 and width in (5, 6)
        ):  # Days off have no column.
            length = width
        # A chart may begin or end within a month, which then has fewer columns.
        if is_monthly and len(days) > 2 and 4 * width < 3 * (usual := median_low(tier.widths)):
            part = length * width // usual
            if day in (days[0], days[-1]):
                day, length = day + timedelta((length - part) * (day == days[0])), part
        for k in range(width):
            first, stop = (day + timedelta(length * x // width) for x in (k, k + 1))
            ends[column + k] = first, max(first, stop - timedelta(1))
    for column in columns:
        if column not in ends:
            near = min(max(column, tier.columns[0]), tier.stop - 1)
            shift = (ends[near][1] - ends[near][0] + timedelta(1)) * (column - near)
            ends[column] = ends[near][0] + shift, ends[near][1] + shift
    return [ends[column] for column in columns]


def _spread(tier: _Tier, values: list[int], columns: range) -> list[float]:
    """The value at each edge of the columns."""
    values = [*values, 2 * values[-1] - values[-2]]
    steps = zip(tier.widths, pairwise(values), strict=True)
    return [
        *(a + (b - a) * k / width for width, (a, b) in steps for k in range(width)),
        values[-1],
    ][: len(columns) + 1]


def _dated(ends: list[tuple[date, date]], has_year: bool) -> _Ends:
    def text(day: date) -> str:
        return day.isoformat() if has_year else f"{day.day} {_MONTHS[day.month - 1]}"

    weekend = frozenset(
        k for k, (a, b) in enumerate(ends) if has_year and a == b and a.weekday() > 4
    )
    return [text(x) for x, _ in ends], [text(x) for _, x in ends], weekend
