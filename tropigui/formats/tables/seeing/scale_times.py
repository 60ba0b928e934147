"""The time that each column of a chart stands for, by the tiers and the captions over it."""

from __future__ import annotations

import re
from calendar import monthrange
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise, zip_longest
from statistics import median_low, mode
from typing import NamedTuple

from tropigui.formats.tables.columns.headers import read_title
from tropigui.formats.tables.notation import clock_times
from tropigui.formats.tables.notation.date_words import ENGLISH_MONTHS, weekdays_of
from tropigui.formats.tables.notation.dates import WrittenDate, table_order
from tropigui.formats.tables.seeing.labels import YEAR, Label, readings, unit_captioned
from tropigui.formats.tables.seeing.tiers import DAYS_OF_A_MONTH, WEEK, WEEKS_OF_A_MONTH, Tier
from tropigui.formats.tables.sheets import Row
from tropigui.support.errors import PlanError

_SLIP = timedelta(300)
"""A label that is so much later than expected has the wrong year."""
_MONTHS = ENGLISH_MONTHS.title().split()
_IN_MONTHS = {"quarter": 3, "year": 12}
_PARTS = {"week": ("day", 5), "month": ("week", 4), "quarter": ("month", 3), "year": ("month", 12)}
"""The next smaller unit, and how many of them a period has at least."""
_LAST_WEEK = 53
_CAPTION_ROWS, _SOUND_PER_SLIP = 2, 8
_CORNER = re.compile(r" *[/\\] *")
"""Divides a title such as `Tasks / Weeks`, whose second half captions the scale."""


class ColumnTimes(NamedTuple):
    starts: list[str]
    finishes: list[str]
    weekend: frozenset[int] = frozenset()
    is_guessed: bool = False
    slips: Sequence[int] = ()
    may_swap: bool = False


def column_times(
    band: list[Tier], finest: Tier, columns: range, above: Sequence[Row]
) -> ColumnTimes:
    """The time of each column. `above` has the sheet's rows down to the band's last."""
    by_kind = {x.kind: x for x in sorted(band, key=lambda x: len(x.labels))}
    years = (
        YEAR.search(cell[:200])
        for row in reversed(above)
        for cell in row.cells
        if "://" not in cell
    )
    year = next((int(x[0]) for x in years if x), 0)
    captions = [row for row in above if row.number >= band[0].row.number - _CAPTION_ROWS]
    dated = by_kind.get("date")
    if dated and finest.counts_days_of_months and any(x.unit for x in dated.labels):
        # Under `March, week 2`, the numbers say which days those are.
        by_kind["month"] = dated.as_months([x.month for x in dated.dates])
    elif dated:
        first = next(x for x in band if x.kind == "date" and x.columns[:3] == dated.columns[:3])
        if first is dated and _captions_last_days(dated, captions):
            days, has_year = _days(dated.dates, year)
            step = median_low(b - a for a, b in pairwise(days)) - timedelta(1)
            return _dated(_day_edges(dated, [x - step for x in days], columns, days), has_year)
        return _under_dates(first, dated, by_kind.get("weekday"), columns, year)
    if finest.kind == "clock":
        return _under_times_of_day(finest, columns)
    if finest.kind == "year":
        firsts = [date(x.first, 1, 1) for x in finest.labels]
        return _dated(_day_edges(finest, firsts, columns), True)
    count = by_kind.get("count")
    month = by_kind.get("month") or _month_beside(finest, captions)
    unit = _unit(finest, month, "weekday" in by_kind, captions)
    if unit == "week" and year and (weeks := _calendar_weeks(finest, month, year, captions)):
        ends = _day_edges(finest, weeks, columns)
        return _dated(_within_months(ends, finest, month, year, columns), True)
    if not month and _is_under_year(finest, captions) and unit in ("month", "quarter"):
        size = _IN_MONTHS.get(unit, 1)
        month = finest = finest.as_months([(x.first - 1) * size % 12 + 1 for x in finest.labels])
    if month:
        days, has_year = _days(month.dates, year)
        if count and unit == "day" and _may_be_days_of(month, count):
            return _dated(_day_edges(count, _days_of_months(month, days, count), columns), has_year)
        is_uneven = finest is month and month.width not in (1, 4, 5, 6)
        if has_year or is_uneven:  # Then a column is neither a month nor a week.
            return _dated(_day_edges(month, days, columns), has_year)
    weekday = by_kind.get("weekday")
    weekend = [
        k - columns.start
        for k, x in (zip(weekday.columns, weekday.labels, strict=True) if weekday else ())
        if len(x.unit) > 1 and set(weekdays_of(x.unit)[:1]) & {5, 6} and k in columns
    ]
    found = _counted(finest, unit or "day", columns)
    return found._replace(weekend=frozenset(weekend), is_guessed=not unit)


def _calendar_weeks(
    tier: Tier, month: Tier | None, year: int, captions: Sequence[Row]
) -> list[date]:
    """The Mondays, if the numbers are those of a year's weeks. The months, or a year, show it."""
    has_year = _is_under_year(tier, captions) or YEAR.search(tier.row.text(tier.columns[0] - 1))
    if tier.kind != "count" or not (month or has_year):
        return []
    numbers, days = [x.first for x in tier.labels], list[date]()
    with suppress(ValueError):
        for before, number in pairwise([0, *numbers]):
            year += number < before
            days.append(date.fromisocalendar(year, number, 1))
        if not month:
            return days if numbers[0] > 1 else []
        above = [
            x.first
            for k, x in zip(month.columns, month.labels, strict=True)
            if k <= tier.columns[0]
        ]
        is_in_step = above[-1:] in ([days[0].month], [(days[0] + timedelta(WEEK - 1)).month])
        return days if is_in_step and max(numbers) > WEEKS_OF_A_MONTH else []
    return []


def _within_months(
    ends: list[tuple[date, date]], weeks: Tier, month: Tier | None, year: int, columns: range
) -> list[tuple[date, date]]:
    """Where a chart has weeks for only some of its months, the other columns are months."""
    wider = _day_edges(month, _days(month.dates, year)[0], columns) if month else ends
    pairs = zip(columns, ends, wider, strict=True)
    return [own if weeks.columns[0] <= k < weeks.stop else x for k, own, x in pairs]


def _under_dates(
    tier: Tier, below: Tier, weekdays: Tier | None, columns: range, year: int
) -> ColumnTimes:
    """A label may give its last day too, or a second tier `below` may."""
    written = tier.dates
    ranged = [x.when for x in tier.labels if x.when and x.until and x.until.day]
    is_ranged = 2 * len(ranged) > len(written)
    if is_ranged and not written[0].year and not any(x.year for x in ranged):
        # A spreadsheet has made a date in 2028 of the range `1/22-28`.
        year *= year not in {x.year for x in written}
        written = [replace(x, year=0) for x in written]
    is_short = not any(x.year or x.may_swap for x in written)
    if is_short and len({x.day for x in written}) == 1:  # `Jan 27`
        written = [replace(x, year=2000 + x.day, day=1) for x in written]
    typed, has_year = _days(written, year)
    days = _in_step(_with_years_mended(typed))
    slips = [k for k, a, b in zip(tier.columns, typed, days, strict=True) if a != b]
    if len({x.day for x in days}) == 1 and min(b - a for a, b in pairwise(days)).days > 27:
        days = [x.replace(day=1) for x in days]  # A month's format hides the day.
    until = [x.until for x in tier.labels if x.until and x.until.day]
    if below.dates != tier.dates and below is not tier:
        until = below.dates
    lasts = _days(until, days[0].year)[0] if len(until) == len(days) else []
    if is_ranged and not lasts and len(until) == len(ranged):
        lasts = _last_days(tier, days, until)
    if lasts and slips:
        length = median_low(b - a for a, b in zip(days, lasts, strict=True))
        lasts = [
            day + length if k in slips else last
            for k, day, last in zip(tier.columns, days, lasts, strict=True)
        ]
    ends = _day_edges(tier, days, columns, lasts)
    if weekdays and has_year and 1 < tier.width < WEEK:
        ends = _on_weekdays(ends, weekdays, columns)
    may_swap = any(x.may_swap for x in written) and table_order(written, None) is None
    return _dated(ends, has_year)._replace(slips=slips, may_swap=may_swap)


def _captions_last_days(tier: Tier, captions: Sequence[Row]) -> bool:
    """Whether a caption such as `Week ending` says that each date closes its column."""
    first = tier.columns[0]
    texts = [row.text(first) for row in captions] + [tier.row.text(first - 1)]
    titles = [read_title(_CORNER.split(x[:80])[-1]) for x in texts]
    return any(x.unit and x.meanings & {"finish", "last"} for x in titles)


def _last_days(tier: Tier, days: list[date], until: list[WrittenDate]) -> list[date]:
    """A label that lacks its last day lasts as long as most, and so not through a break."""
    places = [k for k, x in enumerate(tier.labels) if x.until and x.until.day]
    known = dict(zip(places, _days(until, days[places[0]].year)[0], strict=True))
    length = median_low(last - days[k] for k, last in known.items())
    return [known.get(k, day + length) for k, day in enumerate(days)]


def _under_times_of_day(tier: Tier, columns: range) -> ColumnTimes:
    values = [x.first for x in tier.labels]
    values.append(2 * values[-1] - values[-2])
    steps = zip(tier.widths, pairwise(values), strict=True)
    edges = [a + (b - a) * k // width for width, (a, b) in steps for k in range(width)]
    edges += [values[-1] + k * (values[-1] - edges[-1]) for k in range(len(columns))]
    texts = list(map(clock_times.written, edges[: len(columns) + 1]))
    return ColumnTimes(texts[:-1], texts[1:])


def _on_weekdays(
    ends: list[tuple[date, date]], weekdays: Tier, columns: range
) -> list[tuple[date, date]]:
    """Where a week has columns for only some of its days, their names say which."""
    found = dict(zip(columns, ends, strict=True))
    for column, label in zip(weekdays.columns, weekdays.labels, strict=True):
        if column in found and len(named := weekdays_of(label.unit)) == 1:
            near = found[column][0]
            day = near + timedelta((named[0] - near.weekday() + 3) % WEEK - 3)
            found[column] = day, day
    return list(found.values())


def _counted(tier: Tier, unit: str, columns: range) -> ColumnTimes:
    """Numbered periods. Where each is several columns wide, a column is a part of one."""
    labels, width = tier.labels, tier.width
    steps = [b.first - a.first for a, b in pairwise(labels)]
    is_count, size = tier.kind == "count", tier.step
    before = max(labels[0].first - 1, 0) if is_count and min(steps) > 0 and size == 1 else 0
    if is_count and width > 1 and unit in _PARTS and unit not in _IN_MONTHS:
        (unit, size), before = _PARTS[unit], 0
        size = max(size, width)
    elif unit in _IN_MONTHS:
        unit, size = _PARTS[unit]
    edges = [size * before]
    sizes = {
        k: size * max(x.last - x.first + 1, 1) for k, x in zip(tier.columns, labels, strict=True)
    }
    # Labels such as `1, 5, 10` leave columns between them, each a period of its own.
    is_spread = is_count and width > 1 and median_low(steps) < width + (size > 1) * width
    firsts = tier.columns if is_spread else list(columns)
    for first, stop in pairwise([*firsts, tier.stop if is_spread else columns.stop]):
        edges += [
            edges[-1] + sizes.get(first, size) * (k + 1) // (stop - first)
            for k in range(stop - first)
        ]
    edges += [edges[-1] + size * (k + 1) // width for k in range(len(columns) + 1 - len(edges))]
    if unit == "hour":
        texts = [clock_times.written(60 * x) for x in edges]
        return ColumnTimes(texts[:-1], texts[1:])
    return ColumnTimes(
        [f"{unit} {x + 1}" for x in edges[:-1]],
        [f"{unit} {max(b, a + 1)}" for a, b in pairwise(edges)],
    )


def _month_beside(tier: Tier, captions: Sequence[Row]) -> Tier | None:
    """The one month that a chart of a month's days is captioned with."""
    if not tier.is_bare or max(x.first for x in tier.labels) > DAYS_OF_A_MONTH:
        return None
    if (when := tier.labels[0].when) and when.year:  # The first day is a whole date.
        first = Label(when.month, when=replace(when, day=0))
        return replace(tier, kind="month", columns=tier.columns[:1], labels=[first])
    is_whole = tier.labels[-1].first >= 4 * WEEK  # Then the caption may stand anywhere near.
    places = range(tier.stop) if is_whole else tier.columns[:1]
    texts = (row.text(k)[:40] for row in captions for k in places)
    found = [label for x in texts if len(x) > 1 and (label := readings(x).get("month"))]
    over = [row.text(tier.columns[0]) for row in captions if row.number < tier.row.number]
    if len(over) == 2 and YEAR.fullmatch(over[0]) and over[1].isdecimal() and 0 < int(over[1]) < 13:
        return replace(tier, columns=tier.columns[:1]).as_months([int(over[1])])
    month = replace(tier, kind="month", columns=tier.columns[:1], labels=found)
    return month if len(found) == 1 else None


def _is_under_year(tier: Tier, captions: Sequence[Row]) -> bool:
    return any("year" in readings(row.text(tier.columns[0])[:9]) for row in captions)


def _unit(finest: Tier, month: Tier | None, has_weekdays: bool, captions: Sequence[Row]) -> str:
    """What the labels of the finest tier count, or an empty text if nothing tells."""
    if finest.kind == "month":
        return (
            "month" if finest.width == 1 else "week" if finest.width <= WEEKS_OF_A_MONTH else "day"
        )
    if has_weekdays or finest.unit:
        return "day" if has_weekdays else finest.unit
    numbers = [x.first for x in finest.labels]
    steps = list(pairwise(numbers))
    if month:
        if finest.counts_days_of_months and max(numbers) > 12:
            return "day"
        ends_month = finest.counts_days_of_months or any(a >= 28 > b for a, b in steps if a < 32)
        return "week" if max(month.widths) <= WEEKS_OF_A_MONTH and not ends_month else "day"
    if median_low([b - a for a, b in steps] or [1]) == WEEK:
        return "week" if finest.width == 1 else "day"
    if (
        finest.counts_days_of_months
        and median_low([b - a for a, b in steps]) == 1
        and max(numbers) > 12
    ):
        return "day"
    if unit := next(_captioned_units(finest, captions), ""):
        return unit
    if max(numbers) <= 12 and ((12, 1) in steps or _is_under_year(finest, captions)):
        return "month" if max(numbers) > 4 else "quarter"
    if Counter(numbers)[1] > 1 and max(numbers) < WEEKS_OF_A_MONTH:
        return "week"
    if numbers[0] > DAYS_OF_A_MONTH and max(numbers) <= _LAST_WEEK:
        return "week"
    return "day" if finest.counts_days_of_months else ""


def _captioned_units(tier: Tier, captions: Sequence[Row]) -> Iterator[str]:
    """What the captions over bare numbers, or right beside them, say that they count."""
    first = tier.columns[0]
    for row in sorted(captions, key=lambda row: abs(row.number - tier.row.number)):
        over = [k for k in range(first, tier.stop) if row.text(k)]
        beside = list(range(first - 1, -1, -1))
        beside = beside[:2] + [k for k in beside if row is tier.row and row.text(k)][:1]
        for column in (*(over if len(over) == 1 else [first]), *beside):
            text = _CORNER.split(YEAR.sub("", row.text(column)[:80]).strip(" /-"))[-1]
            title = read_title(text)
            unit = unit_captioned(title.unit or text.partition(" ")[0] * (len(text) > 2))
            is_apt = title.meanings <= {
                "id",
                "period",
                "project",
                "calendar",
                "time" * (column >= first or not any(row.cells[:column])),
            }
            if row is not tier.row and column >= first and (label := readings(text).get("count")):
                yield from _PARTS.get(label.unit, ())[:1]  # Under `Week 1` they count days.
            elif unit and is_apt and (column < first if row is tier.row else unit != "year"):
                yield unit


def _days(written: list[WrittenDate], year: int) -> tuple[list[date], bool]:
    """The labels' days, and whether their year is known. They go on into the next year."""
    year = next((x.year for x in written if x.year), year)
    ways = []
    for order in (True, False) if (shown := table_order(written, None)) is None else (shown,):
        days, slips = list[date](), 0
        for one in written:
            bare = replace(one, weekdays=(), time=None)
            try:
                day = bare.completed(
                    days[-1].year if days else year or date.today().year, False
                ).read(order)
            except PlanError:  # Such as 31 June. Its neighbours will date it.
                days, slips = days + days[-1:], slips + 1
                continue
            is_past = days and not one.year and day.month < days[-1].month
            days.append(day.replace(year=day.year + 1) if is_past else day)
        if len(days) == len(written) and slips <= len(days) // _SOUND_PER_SLIP:
            ways.append(days)
    return min(ways, key=lambda days: max(days) - min(days)), bool(year)


def _in_step(days: list[date]) -> list[date]:
    """A label that goes back, leaps past the next or repeats a week is dated by its neighbours."""
    usual, found = median_low(b - a for a, b in pairwise(days)), days[:1]
    for day, after in zip_longest(days[1:], days[2:]):
        before = found[-1]
        is_skipped = after == before + 2 * usual if after else usual.days == WEEK
        if day < before or (after and before < after < day) or (day == before and is_skipped):
            day = before + ((after - before) / 2 if after and after > before else usual)
        found.append(day)
    return found if usual.days > 0 else days


def _with_years_mended(days: list[date]) -> list[date]:
    """Labels with the wrong year, as they often have after New Year, get the right one."""
    usual, found = median_low(abs(b - a) for a, b in pairwise(days)), days[:1]
    if len(days) > 2 and days[1] - days[0] > _SLIP > 3 * (days[2] - days[1]):
        found, usual = (
            [days[0].replace(year=(days[1] - (days[2] - days[1])).year)],
            days[2] - days[1],
        )
    for day in days[1:]:
        if abs(day - found[-1] - usual) > _SLIP > 3 * usual:
            years = (found[-1].year + k for k in (0, 1))
            day = min((day.replace(year=x) for x in years), key=lambda x: abs(x - found[-1]))
        found.append(day)
    return found


def _may_be_days_of(month: Tier, count: Tier) -> bool:
    """Numbers that begin again much oftener than the months do count the days of weeks."""
    numbers = [x.first for x in count.labels]
    restarts = sum(b < a for a, b in pairwise(numbers))
    return max(numbers) <= DAYS_OF_A_MONTH and (
        max(numbers) > WEEK or restarts <= len(month.labels)
    )


def _days_of_months(month: Tier, firsts: list[date], count: Tier) -> list[date]:
    """The days that numbers under months mean. The month changes where they start again."""
    above = [x for k, x in zip(month.columns, firsts, strict=True) if k <= count.columns[0]]
    first, days = (above or firsts)[-1 if above else 0], list[date]()
    named = dict(zip(month.columns, firsts, strict=True))
    for column, label in zip(count.columns, count.labels, strict=True):
        if days and label.first <= days[-1].day and named.get(column, first) > first:
            first = named[column]
        elif label.when and label.when.year:
            first = date(label.when.year, label.when.month, 1)
        elif days and label.first <= days[-1].day:
            first += timedelta(monthrange(first.year, first.month)[1])
        days.append(first + timedelta(label.first - 1))
    return days


def _day_edges(
    tier: Tier, days: list[date], columns: range, lasts: Sequence[date] = ()
) -> list[tuple[date, date]]:
    """The first and last day of each column, from each label's first day and perhaps its last."""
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
    is_daily |= len(set(steps)) > 2 and median_low(steps) < WEEK - 2  # Days were picked out.
    has_days = steps[1:] == tier.widths[1:-1]
    stops = [x + timedelta(1) for x in lasts] or [*days[1:], after]
    for column, width, day, following in zip(tier.columns, tier.widths, days, stops, strict=True):
        length = max((following - day).days, 1)
        if (is_daily and length > width) or (length == WEEK and width in (5, 6)):
            length = min(width, max(mode(steps), 1))  # Days off have no column.
        # A chart may begin or end within a month, which then has fewer columns.
        if is_monthly and len(days) > 2 and day in (days[0], days[-1]):
            usual = length if has_days else median_low(tier.widths)
            if has_days or 4 * width < 3 * usual:
                part = length * width // usual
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


def _dated(ends: list[tuple[date, date]], has_year: bool) -> ColumnTimes:
    def text(day: date) -> str:
        return day.isoformat() if has_year else f"{day.day} {_MONTHS[day.month - 1]}"

    weekend = frozenset(
        k for k, (a, b) in enumerate(ends) if has_year and a == b and a.weekday() > 4
    )
    return ColumnTimes([text(x) for x, _ in ends], [text(x) for _, x in ends], weekend)
