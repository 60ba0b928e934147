"""A table's columns as texts, lengths and points in time.

The decimal mark and the order of day and month are each decided once, by all the cells together.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from functools import cache, lru_cache
from typing import TypeVar, cast

import numpy as np

from tropigui.formats.tables.cells.date_order import TableDates
from tropigui.formats.tables.columns.headers import ESTIMATES, Title
from tropigui.formats.tables.notation import cells, clock_times, dates, numbered_dates, periods
from tropigui.formats.tables.notation.money import read_money
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.report import Problem, Report
from tropigui.formats.tables.rows.body import GUESSED_NOTE, Body
from tropigui.formats.tables.sheets import BrokenCell, Choices, NumberCell
from tropigui.plan.blanks import BLANKS, is_empty, trimmed
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.money import money_of
from tropigui.plan.time import points
from tropigui.plan.time.kinds import Flags, Ints, Points
from tropigui.plan.time.length_text import (
    AmbiguousNumber,
    LengthReader,
    decimal_mark_shown,
    is_unit,
    unit_of,
)
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.plan.time.units import MINUTE, UNITS, Units, is_elapsed
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

T = TypeVar("T")

POINT_FIELDS = ("start", "finish", *WINDOW_FIELDS, "actual_start", "actual_finish", "optimal_start")
_LENGTH_FIELDS = (
    "duration",
    "remaining",
    "lag",
    "max_lag",
    *ESTIMATES,
    "shortest",
    "work",
    "actual_duration",
)
_PIECE = 1024
_LAG_WITH_COMMA = re.compile(r"[-+−] ?([0-9]{1,12},[0-9]{1,15}) ?(%|[^\W\d_]{1,10})")
_GROUP_OR_DECIMALS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9.,])")
_DEFINED_UNIT = re.compile(r"of ([0-9]{1,2}(?:[.,][0-9]{1,20})?)([dh])\b")
_HOURS_AND_MINUTES = re.compile(r"[0-9]{1,4} ?h ?[0-5][0-9]")


class Values:
    """Reads the columns of a file's tables, and reports each cell that it cannot read."""

    def __init__(
        self, bodies: Sequence[Body], choices: Choices, report: Report, progress: Progress
    ) -> None:
        self.report, self.choices, self._progress = report, choices, progress
        self.faults: dict[str, set[int]] = {}
        """For each field, the rows whose cells were refused."""
        self._done, self._total = 0, sum(len(b) * len(b.cells) for b in bodies) + 1
        self.units = _units(
            bodies[0], Units() if bodies[0].layout.is_export else choices.into.units
        )
        if self.units.unit == "day" and _counts_unnamed_periods(bodies[0]):
            report.notes.say(tr(GUESSED_NOTE))
        texts = {name: _distinct(bodies[0], name) for name in POINT_FIELDS}
        self._dates = TableDates(bodies[0], texts, choices.day_first, report.notes, self.keep_alive)
        self.day_first, self.currency = self._dates.day_first, ""
        ends = [x for name in ("start", "finish") for x in texts[name]]
        is_bare = not (bodies[0].layout.title("start").unit or "duration" in bodies[0].cells)
        self._counts_years = (
            is_bare
            and all(numbered_dates.is_year(x) or is_no_value(x) for x in ends)
            and bool(ends)
        )
        mark, self._doubted_marks = self._decimal_mark(bodies, choices)
        self.lengths = LengthReader(self.units, mark)
        self._plain_lengths = LengthReader(self.units)

    def keep_elapsed(self) -> None:
        """From now on `2ed` runs round the clock, as it can in a plan with dates."""
        self.lengths.keeps_elapsed = self._plain_lengths.keeps_elapsed = True

    def count_weeks_as(self, days: int) -> Units:
        """Make a week so many days in the lengths that are still to be read."""
        self.units = replace(self.units, days_per_week=days)
        self.lengths.units = self._plain_lengths.units = self.units
        return self.units

    def in_weeks(self, body: Body) -> Flags:
        """Whether each duration is written in weeks or months."""
        bare = body.layout.title("duration").unit or self.units.unit

        @cache
        def is_weeks(text: str) -> bool:
            return (unit_of(text[:40].lstrip("0123456789.,-–~ ")) or bare) in ("week", "month")

        return np.array(list(map(is_weeks, body.cells.get("duration", [""] * len(body)))), bool)

    def each(self, body: Body, name: str, read: Callable[[int, str], T], default: T) -> list[T]:
        """`read(index, text)` for each cell that has a text."""
        found = [default] * len(body)
        for index, text in self._filled(body, name):
            try:
                if isinstance(text, BrokenCell):
                    raise PlanError(_broken(text))
                found[index] = read(index, text)
            except dates.AmbiguousDate as error:
                asked = self.problem(body, name, index, error)
                self.report.open_date = self.report.open_date or asked
            except AmbiguousNumber as error:
                asked = self.problem(body, name, index, error)
                self.report.open_number = self.report.open_number or asked
            except PlanError as error:
                self.refuse(body, name, index, str(error))
        return found

    def by_text(self, body: Body, name: str, read: Callable[[str], T], default: T) -> list[T]:
        """As `each`, where the row does not matter. Most texts recur, and are read only once."""
        once = lru_cache(None, typed=True)(read)
        cells, found = body.cells.get(name, []), list[T]()
        with suppress(PlanError):  # `each` then names every row at fault.
            if BrokenCell not in set(map(type, cells)):
                plain = lru_cache(None, typed=True)(
                    lambda x: (
                        once(text) if (text := trimmed(x) if type(x) is str else x) else default
                    )
                )
                for first in range(0, len(cells), _PIECE):
                    self._done += min(_PIECE, len(cells) - first)
                    self.keep_alive()
                    found += map(plain, cells[first : first + _PIECE])
                return found or [default] * len(body)
        return self.each(body, name, lambda _, text: once(text), default)

    def keep_alive(self) -> None:
        """Report the progress, which is also the moment to be cancelled."""
        self._progress(min(self._done / self._total, 1))

    def refuse(self, body: Body, name: str, index: int, cause: str) -> None:
        self.faults.setdefault(name, set()).add(index)
        self.report.problem(*self.problem(body, name, index, cause))

    def texts(self, body: Body, name: str, may_be_empty: bool = False) -> list[str]:
        """Return a column's texts. With `may_be_empty`, a dash or `none` counts as empty."""

        def read(text: str) -> str:
            return "" if may_be_empty and is_empty(text) else self.text(body, text)

        cells = body.cells.get(name, ())
        if cells and not may_be_empty and BrokenCell not in set(map(type, cells)):
            whole = "".join(cells)  # Ids and names seldom recur, and most need only trimming.
            if "'" not in whole and "\r" not in whole:
                self._done += len(cells)
                return [str(x.strip(BLANKS)) for x in cells]
        return self.by_text(body, name, read, "")

    def text(self, body: Body, cell: str) -> str:
        if cell[:1] != "'" and "\r" not in cell:
            return str(cell)
        return str(cells.unfenced(cells.undefused(cell) if body.sheet.delimiter else cell))

    def times(self, body: Body, name: str, read: Callable[[str], int]) -> Ints:
        """A column of ticks or points, which `read` is asked for once for each distinct text."""
        found = self.by_text(body, name, lambda x: ABSENT if is_no_value(x) else read(x), ABSENT)
        return np.array(found, np.int64)

    def money(self, body: Body, name: str) -> Ints:
        """A column of sums. The first sign of a currency, in a title or a cell, is the plan's."""
        mark = "," if body.sheet.delimiter == ";" else "."
        titled = read_money("0 " + body.layout.title(name).remark)
        self.currency = self.currency or (titled[1] if titled else "")

        def read(text: str) -> int:
            is_plain = body.layout.is_export and re.fullmatch(f"[0-9]+[{mark}][0-9]+", text)
            if not (found := read_money(NumberCell(text.replace(",", ".")) if is_plain else text)):
                raise PlanError(tr("{text} is not a sum of money", text=quoted(text)))
            self.currency = self.currency or found[1]
            if found[1] not in ("", self.currency):
                raise PlanError(
                    tr(
                        "{text} is not in {currency}, as the other sums are",
                        text=quoted(text),
                        currency=self.currency,
                    )
                )
            return money_of(found[0])

        return self.times(body, name, read)

    def length(self, text: str, unit: str | None) -> int:
        ticks = self._length_if_any(text, unit)
        if ticks is None and (plain := periods.without_hedge(text)) != text:
            self.lengths.notes.setdefault(
                "loose", tr("{text} was read as {plain}.", text=quoted(text), plain=quoted(plain))
            )
            return self.length(plain, unit)
        if ticks is None and _HOURS_AND_MINUTES.fullmatch(text):
            ticks = self._length_if_any(f"{text} min", unit)
        if ticks is None and (most := periods.upper_end(text)) != text:
            self.lengths.notes.setdefault(
                "range", tr("A range such as {text} counts in full.", text=quoted(text))
            )
            ticks = self._length_if_any(most, unit)
        return self.lengths.read(text) if ticks is None else ticks  # Which names the fault.

    def _length_if_any(self, text: str, unit: str | None) -> int | None:
        if isinstance(text, NumberCell):
            return self._plain_lengths.read_if_length(text, unit)
        doubt = self._doubted_marks and _GROUP_OR_DECIMALS.search(text[:100])
        if doubt and doubt[1] in self._doubted_marks:
            raise AmbiguousNumber(
                tr(
                    "the mark in {text} may be a decimal mark or group the digits",
                    text=quoted(text),
                )
            )
        return self.lengths.read_if_length(text.removeprefix("'"), unit)

    def points(self, body: Body, name: str) -> Points:
        unit, is_end = title_of(body, name).unit, name.endswith("finish")
        texts = [x for x in map(trimmed, body.cells.get(name, ())[:_PIECE]) if x]
        dated = sum(map(self._dates.is_date, texts))
        may_be_worded = body.keeps_own_dates and dated >= max(3, len(texts) / 2)

        def read(text: str) -> int:
            if may_be_worded and not cells.DIGIT.search(text) and not self._dates.is_date(text):
                self.report.notes.about(tr("Words in place of a date were left out"), [text])
                return ABSENT
            return self._point(text, unit, is_end)

        found = cast(Points, self.times(body, name, read))
        moments = points.is_dated(found) & ~points.is_whole_day(found)
        if body.layout.is_export or not moments.any():
            return found
        times = points.walls(found[moments]) % DAY
        # Databases and data frames write every day with a time of midnight, or the last of the day.
        if times.any() and not (is_end and (times >= DAY - MINUTE).all()):
            return found
        if name in ("finish", "latest_start", "latest_finish") and not times.any():
            self.report.notes.say(tr("A column whose times are all 00:00 was read as whole days."))
        found[moments] += points.dated(date.min) - points.dated(datetime.min) - times
        return found

    def _point(self, text: str, unit: str | None, is_end: bool) -> int:
        if when := self._dates.read(text, is_end):
            return points.dated(when)
        if when := numbered_dates.iso_week(text, is_end):
            return points.dated(when)
        if self._counts_years and numbered_dates.is_year(text):
            self.report.notes.say(tr("Numbers such as 2026 were read as whole years or months."))
            return points.dated(numbered_dates.in_year(text, is_end))
        if (
            not unit
            and self.units.unit in ("day", "week")
            and (when := numbered_dates.serial(text))
        ):
            self.report.notes.say(
                tr("Numbers that stand for dates, such as 46087, were read as dates.")
            )
            return points.dated(when)
        if (found := periods.numbered(text)) and found.unit:
            text, unit = found.last if is_end else found.first, found.unit
        if (ticks := self._length_if_any(clock_times.in_24_hours(text), unit)) is None:
            raise PlanError(
                tr("{text} is neither a date such as 2026-03-06 nor a length", text=quoted(text))
            )
        if is_elapsed(ticks):
            raise PlanError(
                tr(
                    "{text} is an elapsed length, but a point counts working time",
                    text=quoted(text),
                )
            )
        return ticks

    def _filled(self, body: Body, name: str) -> Iterator[tuple[int, str]]:
        for index, cell in enumerate(body.cells.get(name, ())):
            if index % _PIECE == 0:
                self._done += min(_PIECE, len(body) - index)
                self.keep_alive()
            if text := trimmed(cell) if type(cell) is str else cell:
                yield index, text

    def problem(self, body: Body, name: str, index: int, cause: object) -> Problem:
        column = body.column_of(name)
        title = body.layout.column_name(column) if column >= 0 else ""
        return Problem(body.sheet.name, body.numbers[index], str(cause), column, title)

    def _decimal_mark(self, bodies: Sequence[Body], choices: Choices) -> tuple[str | None, str]:
        """The table's decimal mark, and the marks that leave `1,500` or `1.500` in doubt."""
        if choices.decimal_mark:
            return choices.decimal_mark, ""
        numbers = [text for body in bodies for text in self._marked_numbers(body)]
        if not any(map(decimal_mark_shown, numbers)):
            numbers += self._lags_with_commas(bodies[0])
        shown = set(filter(None, map(decimal_mark_shown, numbers)))
        if shown:
            return (shown.pop(), "") if len(shown) == 1 else (None, ".,")
        delimiter = bodies[0].sheet.delimiter
        if delimiter == ";":
            return "," if any("," in text for text in numbers) else None, "."
        return "." if delimiter == "," else None, ""

    def _marked_numbers(self, body: Body) -> set[str]:
        found = (x for name in (*_LENGTH_FIELDS, *POINT_FIELDS) for x in _distinct(body, name))
        marked = (x for x in found if type(x) is str and ("," in x or "." in x))
        return {text for text in marked if not self._dates.is_date(text)}

    def _lags_with_commas(self, body: Body) -> set[str]:
        found: set[str] = set()
        for text in body.cells.get("predecessors", ()):
            if "," in text:
                lags = _LAG_WITH_COMMA.finditer(re.sub(r'"[^"]*"', "", text).replace("..", "+"))
                found.update(lag[1] for lag in lags if lag[2] == "%" or is_unit(lag[2]))
        return found


def _distinct(body: Body, name: str) -> list[str]:
    cells = dict.fromkeys(body.cells.get(name, ()))
    return [text for x in cells if (text := trimmed(x) if type(x) is str else x)]


def title_of(body: Body, name: str) -> Title:
    """Return the title of a field's column. A column of periods is that of both its ends."""
    is_end = name in ("start", "finish") and name not in body.layout.columns
    return body.layout.title("period" if is_end else name)


def counted_unit(body: Body) -> str | None:
    """What a Start such as `3` counts, by its title or a cell such as `Week 3`."""
    name, texts = _first_points(body)
    found = map(periods.numbered, texts)
    return next((x.unit for x in found if x and x.unit), title_of(body, name).unit)


def _first_points(body: Body) -> tuple[str, list[str]]:
    """The field that places the tasks, and its first cells."""
    name = next(filter(body.cells.__contains__, ("start", "finish", "latest_finish")), "start")
    if name != "start" and body.cells.keys() & {"duration", "likely"}:
        return "start", []
    return name, list(map(trimmed, body.cells.get(name, ())[:20]))


def _counts_unnamed_periods(body: Body) -> bool:
    """Whether the starts are bare numbers of a chart's columns, whose length nothing tells."""
    scale, texts = body.layout.scale, list(filter(None, _first_points(body)[1]))
    is_bare = bool(texts) and all(x.isdigit() and len(x) < 4 for x in texts)
    is_named = counted_unit(body) or body.layout.title("duration").unit
    return bool(scale and scale.is_guessed and is_bare and not is_named)


def _units(body: Body, usual: Units) -> Units:
    """The duration's title sets the plan's unit, and may define it: `days of 7.5h`."""
    lengths = ["lag"] if body.layout.of_links else ["duration", "likely", "optimistic"]
    title = body.layout.title(next(filter(body.cells.__contains__, lengths), "duration"))
    unit, texts = title.unit, _first_points(body)[1]
    if not unit and any(map(periods.numbered, texts)):
        unit = counted_unit(body)
    if not unit and (scale := body.layout.scale) and any(map(str.isdigit, texts)):
        unit = "week" * scale.starts[0].startswith("week")  # The starts count its columns.
    if not unit and "duration" not in body.cells and any(map(clock_times.is_clock, texts)):
        unit = "hour"
    unit = {"month": "week", "second": "minute"}.get(unit or "", unit)
    sizes = {k: float(size.replace(",", ".")) for size, k in _DEFINED_UNIT.findall(title.remark)}
    return Units(
        unit if unit in UNITS else usual.unit,
        sizes.get("h", usual.hours_per_day),
        sizes.get("d", usual.days_per_week),
    )


def _broken(text: str) -> str:
    if text.startswith("#"):
        return tr("the cell shows the error {text}", text=quoted(text))
    return tr(
        "the formula {text} has no saved value: open the workbook and save it again",
        text=quoted(text),
    )
