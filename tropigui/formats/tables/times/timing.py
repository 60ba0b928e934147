"""The points, durations and calendars of a task table's rows."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from datetime import MAXYEAR, date, timedelta

import numpy as np

from tropigui.formats.importing.notes import row_numbers
from tropigui.formats.tables.cells.values import POINT_FIELDS, Values, counted_unit
from tropigui.formats.tables.columns.headers import ESTIMATES, meaning_of
from tropigui.formats.tables.notation.words import cell_words, key_of
from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.times import working_days, years
from tropigui.formats.tables.times.working_days import DatedRows
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.calendar import STANDARD_HOURS, Calendar
from tropigui.plan.time.kinds import Flags, Ints, Points
from tropigui.plan.time.length_text import ticks_per
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.plan.time.units import HOUR, MINUTE, is_elapsed
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_CALENDARS, MAX_TICKS
from tropigui.support.translation import N_, tr

_PROJECT_START = re.compile(r"project start ([0-9-]{10})")
_QUARTER_HOUR_IN_SECONDS = 900
_MOSTLY = 0.75
_SOUND_PER_SLIP = 3
_YES_SIGNS = frozenset("◆◇♦★●■✓✔✅")


class Timing:
    def __init__(self, body: Body, values: Values, exported: PlanData) -> None:
        """The calendars of `exported`, or else of the open plan, stand. Others suit the dates."""
        self._body, self._values, self._notes = body, values, values.report.notes
        self._numbers = np.array(body.numbers, np.int64)
        self.units = values.units
        self.points = {name: values.points(body, name) for name in POINT_FIELDS}
        self.keeps_own_dates = body.keeps_own_dates
        self._is_linked = body.is_linked
        has_own_start = self.start != ABSENT
        self._take_actuals_as_dates()
        if self.keeps_own_dates:
            years.mend_years(self.start, self.finish, body.numbers, self._notes)
            if counted_unit(body) == "week":
                years.count_weeks_on(self.points, ticks_per("week", self.units), self._notes)
        self.calendar = exported.calendar or self._first_calendar()
        self.calendars = dict(exported.calendars)
        self._known = dict(exported.calendars)
        if exported.calendar and not values.choices.week:
            self._known[""] = exported.calendar
        self._has_dates = self.calendar is not None
        self._pasted_on = None if exported.calendar else values.choices.into.calendar
        self.calendar_names = np.full(len(body), "", object)
        if self.calendar:
            values.keep_elapsed()
        self.stated = self._stated_durations()
        """`ABSENT` where the table gives none."""
        self._count_calendar_months()
        self._drop_differences()
        self._drop_reversed_finishes(has_own_start)
        self._count_both_ends()
        self._count_both_ends_of_windows()
        self._had_only_finish = self._place_lone_finishes()
        if self._pasted_on:
            self._take_open_calendars(self._pasted_on)

    @property
    def start(self) -> Points:
        return self.points["start"]

    @property
    def finish(self) -> Points:
        return self.points["finish"]

    def durations(self, is_leaf: Flags) -> Ints:
        """Choose the calendars, and settle each duration with the dates beside it."""
        is_working = is_leaf & ~is_elapsed(self.stated)
        if lone := self._numbers[self._had_only_finish & is_leaf].tolist():
            note = N_("With only a finish, a task is a milestone then: {rows}.")
            self._notes.say(tr(note, rows=row_numbers(lone)))
        self._hand_over_at_midday(is_leaf)
        spans = working_days.spans(self.calendar, self.start, self.finish)
        misfits = (self.stated > 0) & (spans != ABSENT) & (spans != self.stated) & is_working
        if self.calendar:
            self._fit_calendars(self.calendar, is_working, spans, misfits)
        elif self._body.is_filled("calendar"):
            self._notes.say(tr("The calendars were left out, as the table has no dates."))
        is_reversed = working_days.is_reversed(self.calendar, self.start, self.finish)
        missing = self.stated == ABSENT
        self._refuse_finishes(missing & is_reversed, N_("{text} is before the start"))
        self._refuse_finishes(
            missing & (spans > MAX_TICKS), N_("{text} is past the limit of 100 years")
        )
        day = max(DAY // 3, self.units.ticks_per("day"))
        misfits |= is_leaf & (self.stated == 0) & (spans > 2 * day)
        if self.keeps_own_dates and not self._is_linked and not self._pasted_on:
            # With no links, nothing makes a task start late in its first day.
            is_short = is_working & (self.stated > 0) & (spans >= self.stated + day)
            misfits |= is_short & (misfits.any() | (self.stated % day == 0))
        yields = misfits & self.keeps_own_dates & ~is_reversed & (spans <= MAX_TICKS)
        if self._pasted_on:  # The dates were worked out on some other calendar.
            yields &= (self.stated == 0) | ~points.is_dated(self.start)
        self._note_misfits(misfits, yields)
        lengthless = missing & is_leaf & (spans <= 0) & self._values.report.is_clean
        if lengthless.any():
            rows = row_numbers(self._numbers[lengthless].tolist())
            self._notes.say(
                tr("With no duration or working time, a task is a milestone: {rows}.", rows=rows)
            )
        self._note_reversed_milestones(is_leaf)
        self._count_back()
        return np.where(missing | yields, spans.clip(0, MAX_TICKS), self.stated)

    def _note_reversed_milestones(self, is_leaf: Flags) -> None:
        """A formula counts 0 days for a finish that was typed a day before its start."""
        is_slip = is_leaf & (self.stated == 0) & self.keeps_own_dates
        is_slip &= points.is_whole_day(self.start) & points.is_whole_day(self.finish)
        is_slip &= points.walls(self.finish) < points.walls(self.start)
        if is_slip.any():
            rows = row_numbers(self._numbers[is_slip].tolist())
            self._notes.say(
                tr("A task that ends before it starts became a milestone: {rows}.", rows=rows)
            )

    def _hand_over_at_midday(self, is_leaf: Flags) -> None:
        """After a short day, which only a summary's length shows, whole days begin at midday."""
        day, stated = self.units.ticks_per("day"), self.stated
        is_part = (stated > 0) & ~is_elapsed(stated) & (stated % day > 0)
        if (
            not (self.calendar and self.keeps_own_dates)
            or not is_part.any()
            or is_part[is_leaf].any()
        ):
            return
        is_bare = is_leaf & points.is_whole_day(self.start) & points.is_whole_day(self.finish)
        spare = working_days.spans(self.calendar, self.start, self.finish) - stated
        is_shifted = is_bare & (stated > 0) & (spare == day)
        hands_over = is_bare & (spare > 0) & np.isin(self.finish, self.start[is_shifted])
        (_, noon), (afternoon, _) = STANDARD_HOURS
        for column, rows, minute in (
            (self.start, is_shifted, afternoon),
            (self.start, hands_over & (stated == 0), noon),
            (self.finish, is_shifted | hands_over, noon),
        ):
            column[rows] = points.moments(points.walls(column[rows]) + minute * MINUTE)

    def _take_open_calendars(self, own: Calendar) -> None:
        first = min(own.start, (self.calendar or own).start)
        if first < own.start:
            self._notes.say(
                tr(
                    "The table begins on {first}, but no work is planned before the project"
                    " start, {start}.",
                    first=first,
                    start=own.start,
                )
            )
        named = self._values.choices.into.calendars
        self.calendar = replace(own, start=first)
        self.calendars = {name: replace(x, start=first) for name, x in named.items()}
        self._known = {**self.calendars, "": self.calendar}

    def _take_actuals_as_dates(self) -> None:
        if self.keeps_own_dates:
            for name in ("start", "finish"):
                own = self.points[name]
                self.points[name] = np.where(own == ABSENT, self.points[f"actual_{name}"], own)

    def _count_calendar_months(self) -> None:
        """In a table of starts and whole months, 3 months from 1 July end on 30 September."""
        is_placed = self.keeps_own_dates and not (self._is_linked or self._pasted_on)
        if not (is_placed and self._body.layout.title("duration").unit == "month"):
            return
        months, rest = np.divmod(self.stated, ticks_per("month", self.units))
        rows = (
            points.is_whole_day(self.start) & (self.finish == ABSENT) & (months > 0) & (rest == 0)
        )
        for row in np.flatnonzero(rows).tolist():
            first = points.datetime_of(int(points.walls(self.start[row : row + 1])[0])).date()
            year, month = divmod(12 * first.year + first.month - 1 + int(months[row]), 12)
            last = date(min(year, MAXYEAR - 1), month + 1, 1) + timedelta(first.day - 2)
            self.finish[row], self.stated[row] = points.dated(last), ABSENT

    def _drop_differences(self) -> None:
        """Durations that are Finish minus Start say nothing that the dates do not."""
        is_dated = points.is_whole_day(self.start) & points.is_whole_day(self.finish)
        is_stated = is_dated & (self.stated > 0)
        days = (points.walls(self.finish) - points.walls(self.start)) // DAY
        fits = is_stated & (self.stated == days * self.units.ticks_per("day"))
        if fits.sum() > max(1, _MOSTLY * is_stated.sum()) and self._shows_last_days():
            self._keep_dates(is_dated)
        if self.keeps_own_dates and not self._is_linked and "milestone" not in self._body.cells:
            # A formula counts no working day in a weekend, which makes no milestone.
            self.stated[is_dated & (self.stated == 0) & (days > 0)] = ABSENT

    def _keep_dates(self, rows: Flags) -> None:
        """Forget these rows' durations, which do not count the day of the Finish."""
        is_milestone = (self.stated == 0) & ("milestone" in self._body.cells)
        is_reversed = working_days.is_reversed(self.calendar, self.start, self.finish)
        self.stated[rows & (self.finish != ABSENT) & ~is_milestone & ~is_reversed] = ABSENT
        self._notes.say(
            tr("The durations do not count the day of the Finish. The dates were kept.")
        )

    def _drop_reversed_finishes(self, has_own_start: Flags) -> None:
        """One slip among sound rows, or work begun after it was due, is no reason to refuse all."""
        is_dated = points.is_dated(self.start) & points.is_dated(self.finish)
        is_reversed = working_days.is_reversed(self.calendar, self.start, self.finish)
        is_reversed &= is_dated & (self.stated == ABSENT) & self.keeps_own_dates
        slips = (is_reversed & has_own_start).sum()
        if is_reversed.any() and _SOUND_PER_SLIP * slips <= is_dated.sum() - slips:
            self.finish[is_reversed] = ABSENT
            rows = row_numbers(self._numbers[is_reversed].tolist())
            self._notes.say(
                tr("A finish that is before its start was left out: {rows}.", rows=rows)
            )

    def _place_lone_finishes(self) -> Flags:
        """A task that has only a finish is a milestone then, as is one in a list of deadlines."""
        others = [self.stated, *(x for name, x in self.points.items() if name != "latest_finish")]
        is_list = (
            self.calendar or counted_unit(self._body) or not self._body.is_filled("predecessors")
        )
        is_due = (np.array(others) == ABSENT).all(axis=0)
        if self.keeps_own_dates and is_list and (is_due.all() or not self._is_linked):
            self.finish[is_due] = self.points["latest_finish"][is_due]
        is_lone: Flags = (self.start == ABSENT) & (self.finish != ABSENT) & (self.stated <= 0)
        is_lone &= self.keeps_own_dates
        self.start[is_lone], self.stated[is_lone] = self.finish[is_lone], 0
        return is_lone

    def _count_back(self) -> None:
        """A task that has a finish and a duration starts so long before."""
        is_open = (self.start == ABSENT) & points.is_dated(self.finish) & (self.stated > 0)
        is_open &= ~is_elapsed(self.stated) & (self.calendar_names == "")
        if self.keeps_own_dates and self.calendar and is_open.any():
            ends = working_days.spans(self.calendar, np.zeros_like(self.start), self.finish)
            walls = self.calendar.start_walls((ends - self.stated)[is_open])
            self.start[is_open] = points.moments(walls)
            first = min(self.calendar.start, points.datetime_of(int(walls.min())).date())
            self.calendar = replace(self.calendar, start=first)
            self.calendars = {k: replace(x, start=first) for k, x in self.calendars.items()}

    def _first_calendar(self) -> Calendar | None:
        """The standard calendar from the table's first date on, or None if it has no dates."""
        is_slip = points.is_dated(self.start) & (
            points.walls(self.finish) < points.walls(self.start)
        )
        every = np.concatenate(list((self.points | {"finish": self.finish[~is_slip]}).values()))
        dated = every[points.is_dated(every)]
        if not len(dated):
            return None
        stated = _PROJECT_START.fullmatch(self._body.layout.title("earliest_start").remark)
        if stated and (start := points.parse_date(stated[1])):
            return Calendar(start)
        return Calendar(points.datetime_of(int(points.walls(dated).min())).date())

    def _stated_durations(self) -> Ints:
        body = self._body
        if all(name in body.cells for name in ESTIMATES) and "duration" not in body.cells:
            least, likely, most = (self.lengths(name) for name in ESTIMATES)
            is_whole = (np.array([least, likely, most]) != ABSENT).all(axis=0)
            is_whole &= ~is_elapsed(np.array([least, likely, most])).any(axis=0)
            self._notes.say(tr("Each duration is (a + 4m + b) / 6 of its three estimates."))
            return np.where(is_whole, (least + 4 * likely + most + 3) // 6, likely)
        stated, title = self.lengths("duration"), body.layout.title("duration")
        # A timesheet has a date and a `Time`, and no finish to check that against.
        is_sheet = (self.calendar or body.styled) and title.meanings == {"time"}
        is_sheet = is_sheet and (self.finish == ABSENT).all()
        may_be_hours = is_sheet or title.meanings == {"effort"}
        if title.remark and not title.unit and not meaning_of(title.remark):
            self._notes.say(
                tr("{text} names no known unit: its numbers are days.", text=quoted(title.text))
            )
        elif may_be_hours and not title.unit and self.units.unit == "day":
            texts = body.cells["duration"][:200]
            if any(x.isdecimal() for x in texts) and not self._unit_of_large_estimates("duration"):
                self._notes.say(
                    tr("{text} names no unit: its numbers are days.", text=quoted(title.text))
                )
        if "milestone" in body.cells:
            is_marked = np.array(self._values.each(body, "milestone", self._is_milestone, False))
            is_instant = (self.finish == self.start) | (self.finish == ABSENT)
            stated[is_marked.astype(bool) & is_instant & (stated == ABSENT)] = 0
        return stated

    def lengths(self, name: str) -> Ints:
        """A column of lengths that cannot be negative."""
        title = self._body.layout.title(name)
        unit = title.unit or self._unit_of_large_estimates(name)

        def read(text: str) -> int:
            if not text[0].isdigit() and meaning_of(text) == "milestone":
                return 0
            if (ticks := self._values.length(text, unit)) < 0 or text[0] in "-−":
                raise PlanError(tr("{text} is negative", text=quoted(text)))
            return ticks

        return self._values.times(self._body, name, read)

    def _unit_of_large_estimates(self, name: str) -> str | None:
        """Jira gives its estimates in seconds, and does not say so."""
        title, cells = self._body.layout.title(name), set(self._body.cells.get(name, ())) - {""}
        if "effort" not in title.meanings or not all(x.isdecimal() and len(x) < 12 for x in cells):
            return None
        if cells <= {"0"} or any(int(x) % _QUARTER_HOUR_IN_SECONDS for x in cells):
            return None
        self._notes.say(
            tr("The numbers under {text} were read as seconds.", text=quoted(title.text))
        )
        return "second"

    def _is_milestone(self, _: int, text: str) -> bool:
        if "milestone" in self._body.layout.title("milestone").meanings:
            return text in _YES_SIGNS or key_of(text[:20]) in cell_words("yes")
        return meaning_of(text) == "milestone"

    def _count_both_ends(self) -> None:
        """Days 1 to 3 are three days, from time 0; from 0 to 3 they are three too."""
        start, finish, unit = self.start, self.finish, counted_unit(self._body)
        one, known = ticks_per(unit or self.units.unit, self.units), start != ABSENT
        if self.calendar or not self.keeps_own_dates or unit in ("hour", "minute"):
            return
        if self._body.layout.scale:  # A template fills its unplanned rows with zeros.
            known[1:] &= ((start != 0) | (self.stated != 0))[1:]
        if not known.any() or (start[known] % one).any():
            return
        if start[known].min() < one:
            # Periods may count from 0, and `Week 0` still lasts a week.
            is_periods = unit and "period" in self._body.layout.columns and (self.stated < 0).all()
            if is_periods and 2 * (start == finish)[known].sum() > known.sum():
                finish[finish != ABSENT] += one
            return
        if any(":" in cell for cell in self._body.cells.get("start", ())[:20]):
            return
        both = known & (finish != ABSENT)
        spans = (points.counted_ticks(finish) - points.counted_ticks(start))[both]
        if (self.stated[both] > 0).any():
            gaps = self.stated[both] - spans
            is_within = (spans == 0) & (gaps > 0)  # Two days, from week 3 to week 3.
            is_inclusive = ((gaps == one) | is_within).sum() > (gaps == 0).sum()
        else:
            after, at = (np.isin(start[both], finish[both] + x).sum() for x in (one, 0))
            is_likely = unit is not None or start[known].min() == one
            is_inclusive = (
                after > at
                or self._body.layout.scale is not None
                or (is_likely and (after == at or (spans == 0).any()))
            )
        if is_inclusive or (not both.any() and unit and start[known].min() == one):
            begun = self.points["actual_start"]
            begun[begun == 0] = ABSENT  # There is no period 0, so the work has not begun.
            for own in (start, begun):
                own[(own != ABSENT) & (own != 0)] -= one
            if self._body.layout.columns.keys() & {"start", "period"}:
                self._notes.say(
                    tr("Start and Finish count from 1, and include both of their periods.")
                )

    def _count_both_ends_of_windows(self) -> None:
        """A worked example of the critical path may count from day 1, as Start and Finish do."""
        first, last = self.points["earliest_start"], self.points["earliest_finish"]
        one = ticks_per(self.units.unit, self.units)
        known = (first != ABSENT) & (last != ABSENT) & (self.stated > 0)
        if self.calendar or self._body.layout.is_export or known.sum() < 2:
            return
        first_ticks, last_ticks = map(points.counted_ticks, (first, last))
        if (
            first_ticks[known].min() == one
            and (last_ticks - first_ticks + one == self.stated)[known].all()
        ):
            for own in (first, self.points["latest_start"]):
                own[own != ABSENT] -= one
            self._notes.say(tr("The earliest and latest starts count from 1."))

    def _fit_calendars(
        self, first: Calendar, is_working: Flags, spans: Ints, misfits: Flags
    ) -> None:
        """Fills in the `spans` and `misfits` of the dated rows, under the calendar of each."""
        names = self._calendar_names()
        is_judged = is_working & points.is_dated(self.start)
        is_judged &= points.is_dated(self.finish) | (self.finish == ABSENT)
        if not self.keeps_own_dates:  # A fact or a milestone may lie in time off.
            is_judged &= (self.stated != 0) & (self.points["actual_start"] == ABSENT)
        misfits &= ~points.is_dated(self.start)
        in_weeks = self._values.in_weeks(self._body) & (self.stated > 0) & self.keeps_own_dates
        in_weeks &= ~is_elapsed(self.stated)
        for name in dict.fromkeys(["", *names.tolist()]):
            self._values.keep_alive()
            own = is_judged & (names == name)
            due = self.points["latest_finish"]
            every = DatedRows(self.start, self.finish, self.stated, due, in_weeks & (not name))
            rows = every.take(own)
            if name in self._known:
                self.calendar_names[names == name] = name
                spans[own] = working_days.spans(self._known[name], self.start, self.finish)[own]
                if self._pasted_on:
                    misfits[own] = rows.misfits(self._known[name])
                continue
            week = None if name else self._values.choices.week or self._week_of_chart()
            fit = working_days.best_fit(rows, first.start, self.units, week)
            if fit.ends_the_day_before and self._shows_last_days():
                self._keep_dates(own)
                rows = replace(rows, duration=self.stated[own], in_weeks=np.zeros(own.sum(), bool))
                fit = working_days.best_fit(rows, first.start, self.units, week)
            if fit.week_factor != 1:
                self.stated = every.with_weeks_times(fit.week_factor).duration
                rows = rows.with_weeks_times(fit.week_factor)
                days = len(working_days.working_week(fit.calendar))
                self.units = self._values.count_weeks_as(days)
                self._notes.say(
                    tr("A week of work counts {days} days, as the calendar's does.", days=days)
                )
            if fit.ends_the_day_before:
                earlier = rows.ending_the_day_before()
                self.finish[own] = np.where(
                    earlier.misfits(fit.calendar), rows.finish, earlier.finish
                )
                rows = replace(rows, finish=self.finish[own])
                self._notes.say(tr("By the durations, a Finish is the day after the task's last."))
            spans[own] = working_days.spans(fit.calendar, rows.start, rows.finish)
            misfits[own] = rows.misfits(fit.calendar)
            self._adopt(name, fit.calendar, names)
            start_off, finish_off = rows.off(fit.calendar)
            if (is_off := start_off | (finish_off & (not fit.ends_the_day_before))).any():
                numbers = row_numbers(self._numbers[own][is_off].tolist())
                self._notes.say(
                    tr(
                        "A date in time off moved to the working time beside it: {numbers}.",
                        numbers=numbers,
                    )
                )

    def _week_of_chart(self) -> tuple[int, ...] | None:
        """With no finishes, a chart that draws a cell for each day of work counts weekends too."""
        body = self._body
        if not (scale := body.layout.scale) or not scale.weekend or body.is_filled("finish"):
            return None
        return tuple(range(7)) if body.bars_show_durations or not body.has_bars else None

    def _shows_last_days(self) -> bool:
        """Whether finishes are days of work, though the durations are Finish minus Start."""
        finishes = self.finish[(self.finish != self.start) & (self.finish != ABSENT)]
        return self.keeps_own_dates and not (
            self._is_linked and np.isin(finishes, self.start).any()
        )

    def _calendar_names(self) -> np.ndarray:
        """The commonest is the plan's own, and has no name."""
        names = self._values.texts(self._body, "calendar", may_be_empty=True)
        uses = Counter(names)
        if len(uses) > MAX_CALENDARS:
            raise PlanError(tr("more than the limit of {limit:,} calendars", limit=MAX_CALENDARS))
        own = "" if "" in uses or self._body.layout.is_export else max(uses, key=uses.__getitem__)
        meant = {name: "" if name == own else name for name in uses}
        if self._pasted_on:
            alike = {name.casefold(): name for name in self.calendars}
            for name in uses:
                unknown = meant[name] if self._has_dates else ""
                meant[name] = name if name in self._known else alike.get(name.casefold(), unknown)
            self._notes.about(
                tr("The plan's own calendar stands in for one that it does not have"),
                [name for name in uses if name and not meant[name]],
            )
        return np.array([meant[name] for name in names], object)

    def _adopt(self, name: str, calendar: Calendar, names: np.ndarray) -> None:
        if name:
            self.calendars[name], self.calendar_names[names == name] = calendar, name
        else:
            self.calendar, length = calendar, working_days.day_length(calendar)
            if not (self.stated > 0).any() and length % MINUTE == 0:
                self.units = replace(self.units, hours_per_day=length / HOUR)
        for sentence in working_days.described(calendar, name):
            self._notes.say(sentence)

    def _note_misfits(self, misfits: Flags, yields: Flags) -> None:
        for chosen, note in (
            (
                yields,
                N_(
                    "The duration differs from the working time between start and finish in"
                    " {rows}. The dates were kept."
                ),
            ),
            (
                misfits & ~yields,
                N_(
                    "The duration differs from the working time between start and finish in"
                    " {rows}. The durations were kept; check the working days and holidays."
                ),
            ),
        ):
            if chosen.any():
                self._notes.say(tr(note, rows=row_numbers(self._numbers[chosen].tolist())))

    def _refuse_finishes(self, bad: Flags, cause: str) -> None:
        name = "finish" if "finish" in self._body.cells else "actual_finish"
        for row in np.flatnonzero(bad).tolist():
            text = self._body.cells[name][row].strip()
            self._values.refuse(self._body, name, row, tr(cause, text=quoted(text)))
