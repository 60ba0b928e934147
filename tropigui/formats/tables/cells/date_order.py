"""What a table's dates settle together: whether the day comes first, and a year left out."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import islice, pairwise
from statistics import median_low

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.tables.notation.dates import (
    WrittenDate,
    loose_date,
    table_order,
    written_date,
)
from tropigui.formats.tables.rows.body import Body
from tropigui.plan.blanks import trimmed
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_ORDER_IN_TITLE = re.compile(r"(?:(dd?|дд|jj|tt|gg)[-./](?:mm?|мм)|mm?[-./]dd?)[-./][yгaj]", re.I)
_WHOLE_DAYS = re.compile(r"\s*([0-9]{1,4})(?:[.,]0+)?(?: ?[dд]\w*\??)?\s*")
_SHORT_DATE = re.compile(r"\d\d[-/.]\d\d?[-/.]\d\d?(?!\d)")
_REMARKED = re.compile(r"([^()]{6,40}) \([^()]{1,40}\)")
_ISO = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_JUDGED_ROWS = 500
_MOST_SWAPPED, _MONTH = 50, 31


class TableDates:
    def __init__(
        self,
        body: Body,
        texts: Mapping[str, list[str]],
        day_first: bool | None,
        notes: Notes,
        keep_alive: Callable[[], None],
    ) -> None:
        """`texts` has the distinct texts of each column of points."""
        self._body, self._texts, self._notes = body, texts, notes
        self._written: dict[str, WrittenDate] = {}
        for count, text in enumerate(dict.fromkeys(x for own in texts.values() for x in own)):
            if count % 1024 == 0:
                keep_alive()
            with suppress(PlanError):  # Reported with its row when the column is read.
                if written := written_date(text, partly=True):
                    self._written[text] = written
        self._put_years_first()
        self.day_first = self._order(day_first)
        self._unswap()
        self._unrotate()
        self._year, self._first_month = self._missing_year()

    def is_date(self, text: str) -> bool:
        return text in self._written

    def read(self, text: str, is_end: bool) -> date | None:
        """Read a cell as a date, or return None if it is none."""
        if not (written := self._written.get(text) or written_date(text, partly=True)):
            if not ((remarked := _REMARKED.fullmatch(text)) and written_date(remarked[1])):
                return None
            self._notes.about(tr("A remark beside a date was left out"), [text])
            return self.read(remarked[1], is_end)
        if written.has_zone:
            self._notes.say(tr("Time zones were left out: times are read as they are written."))
        if not written.day:
            self._notes.say(
                tr("A quarter stands for its first day, or as a finish for its last.")
                if written.is_quarter
                else tr("A month stands for its first day, or as a finish for its last.")
            )
        year = self._year + (written.parts(self.day_first is not False)[1] < self._first_month)
        return written.completed(year, is_end).read(self.day_first)

    def _put_years_first(self) -> None:
        """In `26/03/02` and `26/04/15`, the number that hardly changes is the year."""
        short = [x for x in self._written.values() if x.may_swap and _SHORT_DATE.match(x.text)]
        firsts, lasts = [x.day for x in short], [x.year % 100 for x in short]
        if len(short) < 3 or len(short) < sum(x.may_swap for x in self._written.values()):
            return
        is_steady = min(firsts) > 12 and max(firsts) - min(firsts) <= 1
        if is_steady and min(lasts) > 0 and min(lasts) + 8 < max(lasts) <= 31:
            for x in short:
                self._written[x.text] = replace(
                    x, year=2000 + x.day, day=x.year % 100, may_swap=False
                )
            self._notes.say(
                tr(
                    "Dates such as {text} were read with the year first.",
                    text=quoted(short[0].text),
                )
            )

    def _made_by_spreadsheet(self) -> dict[str, WrittenDate]:
        return {x: w for x, w in self._written.items() if _ISO.fullmatch(x)}

    def _unswap(self) -> None:
        """A spreadsheet that expects the other order turns `5/1/27` round, and leaves `25/1/27`."""
        made = self._made_by_spreadsheet()
        is_mixed = any(x.order_shown() is not None for x in self._written.values())
        if not (made and is_mixed) or any(x.day > 12 for x in made.values()):
            return
        turned = {text: replace(x, day=x.month, month=x.day) for text, x in made.items()}
        columns = (self._body.cells[x][:_JUDGED_ROWS] for x in self._texts if x in self._body.cells)
        texts = [trimmed(x) for row in zip(*columns, strict=True) for x in row]

        def wandering(written: Mapping[str, WrittenDate]) -> int:
            """By about how many days the dates go back, from cell to cell."""
            parts = (written[x].parts(bool(self.day_first)) for x in texts if x in written)
            days = [31 * (12 * year + month) + day for year, month, day in parts if year]
            return sum(max(a - b, 0) for a, b in pairwise(days))

        # The owner may have put some of them right.
        singles = ({x: way[x]} for x in islice(made, _MOST_SWAPPED) for way in (turned, made))
        for some in (turned, *singles):
            if wandering(self._written | some) + _MONTH < wandering(self._written):
                self._written |= some
        self._notes.about(
            tr("A spreadsheet had swapped the day and the month of some dates"),
            [text for text, x in made.items() if self._written[text] != x],
        )

    def _unrotate(self) -> None:
        """A spreadsheet that expects the year first makes 15 February 2010 of `10/2/15`."""
        made = self._made_by_spreadsheet()
        years = {x.year for x in self._written.values() if x.may_swap and x.year}
        if not (made and years) or not years.isdisjoint(x.year for x in made.values()):
            return
        if all(min(years) - 1 <= 2000 + x.day <= max(years) + 1 for x in made.values()):
            for text, x in made.items():
                self._written[text] = replace(x, year=2000 + x.day, day=x.year % 100, may_swap=True)
            self._notes.about(
                tr("A spreadsheet had taken the first number of some dates for the year"), made
            )

    def _order(self, chosen: bool | None) -> bool | None:
        said = chosen
        for name in self._texts:
            titled = _ORDER_IN_TITLE.match(self._body.layout.title(name).remark)
            if titled and chosen is None:
                said = bool(titled[1])
        order = table_order(self._written.values(), said)
        if said not in (None, order):
            self._notes.say(
                tr("Some dates can only have the day first, so all were read so.")
                if order
                else tr("Some dates can only have the month first, so all were read so.")
            )
        if order is None:
            order = self._order_that_fits()
        return self._order_within_months() if order is None else order

    def _order_within_months(self) -> bool | None:
        """Many days of a month or two are likelier than one day or two of many months."""
        found = {(x.year, x.day, x.month) for x in self._written.values() if x.may_swap}
        firsts, seconds = ({x[k] for x in found} for k in (1, 2))
        for days, months, is_day_first in ((firsts, seconds, True), (seconds, firsts, False)):
            is_short = len({x[0] for x in found}) == 1 and max(months) - min(months) < 2
            if is_short and len(days) >= 3 * len(months) + (1 in months) * 12:
                self._notes.say(
                    tr(
                        "The dates lie close together only with the day first, so were read so."
                        " If the month comes first, say so."
                    )
                    if is_day_first
                    else tr(
                        "The dates lie close together only with the month first, so were read so."
                        " If the day comes first, say so."
                    )
                )
                return is_day_first
        return None

    def _order_that_fits(self) -> bool | None:
        """The order in which alone no task ends before it starts, or its duration fits."""
        starts, finishes = (map(trimmed, self._body.cells.get(x, ())) for x in ("start", "finish"))
        pairs = (x for x in enumerate(zip(starts, finishes, strict=False)) if all(x[1]))
        durations = self._body.cells.get("duration")
        faults = Counter[bool]()
        for index, texts in islice(pairs, _JUDGED_ROWS):
            start, finish = map(self._written.get, texts)
            if not (start and finish and start.may_swap):
                continue
            stated = _WHOLE_DAYS.fullmatch(durations[index]) if durations else None
            for order in (True, False):
                with suppress(ValueError):
                    first, last = (
                        date(*x.completed(2000, False).parts(order)) for x in (start, finish)
                    )
                    worked, days = int(np.busday_count(first, last)), (last - first).days
                    is_unfit = stated and not worked - 3 <= int(stated[1]) <= days + 1
                    faults[order] += days < 0 or bool(is_unfit)
        if bool(faults[True]) == bool(faults[False]):
            return None
        self._notes.say(
            tr("The starts and finishes fit only with the month first.")
            if faults[True]
            else tr("The starts and finishes fit only with the day first.")
        )
        return not faults[True]

    def _missing_year(self) -> tuple[int, int]:
        """The year for dates without one, and the month before which they are in the next."""
        bare = [x for x in self._written.values() if not x.year]
        if not bare:
            return 1, 0
        order = self.day_first is not False
        months = sorted({x.parts(order)[1] for x in bare})
        # The plan begins after the longest run of months that it does not touch.
        gaps = [(month - months[k - 1]) % 12 for k, month in enumerate(months)]
        first_month = months[gaps.index(max(gaps))] if max(gaps) > 2 else months[0]
        dated = [x.parts(order) for x in self._written.values() if x.year]
        scale = self._body.layout.scale
        if (
            not dated
            and scale
            and (middle := loose_date(scale.starts[len(scale.starts) // 2]))
            and middle.year
        ):
            dated = [middle.parts(order)]
        given = date.today().year
        if dated:  # December, beside the January of a year, is in the year before.
            usual, month, _ = median_low(dated)
            length = (months[months.index(first_month) - 1] - first_month) % 12
            given = round(usual + (month - first_month - length / 2) / 12)

        def fits(year: int) -> bool:
            try:
                for x in bare[:_JUDGED_ROWS]:
                    x.completed(year + (x.parts(order)[1] < first_month), False).read(order)
            except PlanError:
                return False
            return True

        is_settled = dated and not any(x.weekdays for x in bare)
        years = [] if is_settled else [given + k for k in (0, 1, -1, -2, 2, -3, -4, -5)]
        year = next(filter(fits, years), given)
        self._notes.say(
            tr(
                "Dates without a year, such as {text}, begin in {year}.",
                text=quoted(bare[0].text),
                year=year,
            )
        )
        return year, first_month
