"""A chart typed into cells: a column for each day, week or month, with a mark where work is."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import accumulate

from tropigui.formats.tables.columns.contents import CellKind, kind_of
from tropigui.formats.tables.notation import periods
from tropigui.formats.tables.notation.cells import without_remark
from tropigui.formats.tables.notation.date_words import ENGLISH_MONTHS, month_of, weekdays_of
from tropigui.formats.tables.notation.dates import WrittenDate, loose_date, table_order
from tropigui.plan.blanks import trimmed
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

FEWEST = 3
_WIDEST = 256
_UNCOUNTED = (-1, -1)
_QUARTER = re.compile(r"Q([1-9])")
_MONTHS = ENGLISH_MONTHS.split()


def is_mark(cell: str) -> bool:
    """Tell whether a cell is empty or holds a mark, such as `x`, of a typed chart."""
    is_symbols = len(cell) < 12 and not any(map(str.isalnum, cell))
    return is_symbols or cell in ("1", "xx", "XX") or (len(cell) == 1 and cell.isalpha())


def shows_work(cell: str) -> bool:
    return bool(cell.strip("0.,%-–—·░□☐⬜○◯ "))


def axis(titles: Sequence[str], with_words: bool = False) -> range:
    """The longest run of titles that count periods or name dates, or perhaps months or days."""
    best, first, last = range(0), 0, None
    texts = [trimmed(title[:40]) for title in titles[:_WIDEST]]
    for column, text in enumerate(texts):
        span = _span(text, with_words)
        # Months begin again with each year, and weeks may with each month.
        if not (span and last and (span == last == _UNCOUNTED or span[0] in (last[1] + 1, 1))):
            first = column
        last = span
        if span and column + 1 - first > max(len(best), FEWEST - 1):
            best = range(first, column + 1)
    return best


def ends(titles: Sequence[str]) -> tuple[list[str], list[str]]:
    """For each column of an axis, the text of a start in it, and that of a finish."""
    if not (written := [x for x in map(loose_date, titles) if x and (x.day or x.year)]):
        return _counted_ends(titles)
    if len(written) < max(len(titles), 2):
        raise PlanError(
            tr("the titles over the chart's marks must be several dates, or count periods")
        )
    if not all(x.year and x.day for x in written):
        return list(titles), list(titles) if _is_whole(written) else _eves(written, titles)
    order = table_order(written, None)
    days = [replace(x, time=None).read(order) for x in written]
    return [day.isoformat() for day in days], [day.isoformat() for day in _last_days(days)]


def weekend_columns(titles: Sequence[str]) -> list[int]:
    """Return the columns of an axis of days that are Saturdays and Sundays."""
    if kind_of(titles[0]) is not CellKind.DATE:
        return [k for k, title in enumerate(titles) if {5, 6} & set(weekdays_of(title))]
    days = enumerate(zip(*ends(titles), strict=True))
    return [k for k, (x, last) in days if x == last and date.fromisoformat(x).weekday() > 4]


def _last_days(days: list[date]) -> list[date]:
    following = [*days[1:], days[-1] + (days[-1] - days[-2])]
    step = min(b - a for a, b in zip(days, following, strict=True))
    return days if step.days < 2 else [day - timedelta(days=1) for day in following]


def _is_whole(written: list[WrittenDate]) -> bool:
    """Whether these are months or quarters."""
    return not any(x.day for x in written)


def _eves(written: list[WrittenDate], titles: Sequence[str]) -> list[str]:
    """The last day of each column, where the titles have no year. Nor then do these."""
    order, days = table_order(written, None), list[date]()
    for one in written:
        day = (
            replace(one, weekdays=()).completed(days[-1].year if days else 2001, False).read(order)
        )
        days.append(day.replace(year=day.year + 1) if days and day < days[-1] else day)
    lasts = _last_days(days)
    return list(titles) if lasts == days else [f"{x.day} {_MONTHS[x.month - 1]}" for x in lasts]


def _counted_ends(titles: Sequence[str]) -> tuple[list[str], list[str]]:
    found = _counted(titles[0])
    unit = (found.unit or "day") if found else "month" if month_of(titles[0]) else "day"
    spans = [_counted(title) for title in titles]
    if (
        found
        and not found.unit
        and titles.count("1") > 1
        and max(map(int, filter(str.isdecimal, titles))) < 6
    ):
        unit = "week"  # They are counted anew under each month.
    sizes = [int(x.last) - int(x.first) + 1 if x else 1 for x in spans]
    edges = list(accumulate(sizes, initial=max(int(found.first), 1) if found else 1))
    return [f"{unit} {x}" for x in edges[:-1]], [f"{unit} {x - 1}" for x in edges[1:]]


def _span(text: str, with_words: bool) -> tuple[int, int] | None:
    """The first and the last number of the periods that a title counts."""
    if not text.rstrip(".").isalpha() and loose_date(text):
        return _UNCOUNTED
    if found := _counted(text):
        return int(found.first), int(found.last)
    if not (with_words and (word := text.rstrip(".")).isalpha() and len(word) > 2):
        return None
    return (
        (month, month) if (month := month_of(word)) else _UNCOUNTED if weekdays_of(word) else None
    )


def _counted(title: str) -> periods.Numbered | None:
    """`S1` is the first semana or semaine."""
    if quarter := _QUARTER.fullmatch(title):
        return periods.Numbered("month", str(3 * int(quarter[1]) - 2), str(3 * int(quarter[1])))
    title = without_remark(title)
    found = periods.numbered(
        "W" + title[1:] if title[:1] == "S" and title[1:2].isdigit() else title
    )
    return found if found and (found.first + found.last).isdigit() else None
