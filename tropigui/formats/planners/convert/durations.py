"""Each task's calendar, duration and remaining work, such that it spans its stored dates."""

from __future__ import annotations

import numpy as np

from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.convert.calendars import FileCalendars
from tropigui.formats.planners.convert.stored_dates import Stored
from tropigui.formats.planners.convert.time_off import misses_days
from tropigui.formats.planners.model import Reason, Source, column
from tropigui.plan.model.columns import Texts
from tropigui.plan.time.clocks import ALWAYS
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT, DAY, FIRST_WALL, LAST_WALL
from tropigui.plan.time.units import HOUR, MINUTE, elapsed
from tropigui.plan.timeline import EVERY
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_TICKS
from tropigui.support.translation import tr


class Lengths:
    """Each row's clock, duration and remaining work. It fills in the dates that they imply."""

    def __init__(
        self, source: Source, stored: Stored, is_task: Flags, calendars: FileCalendars,
        calendar: Ints, notes: Notes,
    ) -> None:  # fmt: skip
        rows = source.rows
        self._stored, self._is_task, self._notes = stored, is_task, notes
        self._clocks = calendars.clocks
        self._labels: Texts = np.array([row.label for row in rows], object)
        self._duration, self._is_elapsed = column(rows, "duration"), column(rows, "is_elapsed") > 0
        self._remaining = np.full(len(rows), ABSENT)
        self.calendar = calendar
        self.status_date = source.status_date

        is_negative = is_task & (self._duration < 0) & (self._duration != ABSENT)
        self._note(tr("A negative duration became 0"), is_negative)
        self._duration[is_negative] = 0
        was_dated = stored.is_dated
        self._complete_dates(source.bars_stay)
        self._span_stored_dates(was_dated)
        self._read_progress(source)
        self._settle_status_date()
        self._duration = np.where(is_task, np.maximum(self._duration, 0), 0)
        check_lengths(np.maximum(self._duration, self._remaining), self._labels, tr("the duration"))

    @property
    def clock(self) -> Ints:
        return np.where(self._is_elapsed, ALWAYS, self.calendar)

    @property
    def duration(self) -> Ints:
        return self._tagged(self._duration)

    @property
    def remaining(self) -> Ints:
        return self._tagged(self._remaining)

    def worked(self, walls: Ints, rows: Ints | slice = EVERY) -> Ints:
        """The ticks of each row's wall time on its own clock. They mean nothing if it is absent."""
        return self._clocks.worked(self.clock[rows], np.where(walls == ABSENT, 0, walls))

    def walls(self, ticks: Ints, at_finish: bool) -> Ints:
        ticks = ticks.clip(-200 * MAX_TICKS, 200 * MAX_TICKS)
        return self._clocks.walls(self.clock, ticks, at_finish).clip(FIRST_WALL, LAST_WALL)

    def milestone_sides(self) -> Texts:
        """Tell for each milestone that is stored at a break on which side of it."""
        stored = self._stored
        ticks = self.worked(stored.start)
        after, before = self.walls(ticks, False), self.walls(ticks, True)
        at_break = self._is_task & (self._duration == 0) & ~stored.started & (before < after)
        # One inside a break, as after the calendar was edited, takes the side that is on its day.
        is_after = (stored.start > before) & (stored.start // DAY == after // DAY)
        is_before = (stored.start == before) | (stored.start // DAY == (before - 1) // DAY)
        is_after &= (stored.start == after) | ~is_before
        sides = [at_break & is_after, at_break & is_before]
        return np.select(sides, ["start", "finish"], "").astype(object)

    def _tagged(self, lengths: Ints) -> Ints:
        return np.where(self._is_elapsed & (lengths > 0), elapsed(lengths), lengths)

    def _note(self, change: str, flags: Flags) -> None:
        self._notes.about(change, self._labels[flags])

    def _span(self) -> Ints:
        return self.worked(self._stored.finish) - self.worked(self._stored.start)

    def _complete_dates(self, in_whole_days: bool) -> None:
        stored, duration = self._stored, self._duration
        has_start, is_given = stored.start != ABSENT, duration != ABSENT
        if in_whole_days:
            stored.start = np.where(has_start, self.walls(self.worked(stored.start), False), ABSENT)
        lasts = np.maximum(duration, 0)
        end = np.where(lasts > 0, self.walls(self.worked(stored.start) + lasts, True), stored.start)
        is_reversed = stored.is_dated & (stored.finish < stored.start)
        change = tr("An actual finish before the actual start was moved to it")
        self._note(change, is_reversed & stored.finished & self._is_task)
        # A finish at midnight may stand for the day that begins then.
        means_day = (
            (stored.finish % DAY == 0) & (stored.finish < end) & (end <= stored.finish + DAY)
        )
        means_day &= ~stored.started
        is_open = (stored.finish == ABSENT) & (in_whole_days | stored.finished | ~stored.started)
        is_stale = ~stored.finished & (
            is_reversed | ((stored.finish == stored.start) & (lasts > 0))
        )
        stored.finish = np.select(
            [has_start & (is_open | is_stale | means_day), is_reversed],
            [end, stored.start],
            stored.finish,
        )
        begin = self.walls(self.worked(stored.finish) - lasts, False)
        lacks_start = ~has_start & is_given & (stored.finish != ABSENT)
        stored.start = np.where(lacks_start, np.minimum(begin, stored.finish), stored.start)
        stored.started = stored.started & (stored.start != ABSENT) & self._is_task
        stored.finished = stored.finished & stored.started

    def _span_stored_dates(self, was_dated: Flags) -> None:
        stored = self._stored
        waiting = self._is_task & stored.is_dated & ~stored.started
        start, finish = (np.where(stored.is_dated, x, 0) for x in (stored.start, stored.finish))
        # The actual start of work under way is a fact, whatever the calendar says.
        ends_off = self.walls(self.worked(finish), True) <= (finish - 1) // DAY * DAY
        is_off = np.where(
            stored.started, ends_off, misses_days(self._clocks, self.clock, start, finish)
        )
        may_work_then = stored.overrides_links | (stored.reason == Reason.RESOURCES)
        lasts = was_dated & (stored.finish > stored.start) & (self._duration != 0)
        is_open = self._is_task & stored.is_dated & ~stored.finished
        in_time_off = is_open & lasts & is_off & may_work_then & ~self._is_elapsed
        self._note(tr("A task that is stored in time off got an elapsed duration"), in_time_off)
        self._is_elapsed = self._is_elapsed | in_time_off

        span, given = self._span(), self._duration
        is_spanned = (waiting & (span > 0)) | (stored.is_dated & stored.started & (given <= 0))
        is_spanned |= in_time_off
        differs = is_spanned & waiting & ~in_time_off & (given != ABSENT)
        self._note(
            tr(
                "The stored dates span more or less than the duration, as with a split or with"
                " resources on several calendars, so the span became the duration"
            ),
            differs & (np.abs(span - given) >= HOUR / 10),
        )
        self._duration = np.where(is_spanned, span, given)
        stored.resume = np.where(stored.started, stored.resume, stored.start)

    def _read_progress(self, source: Source) -> None:
        stored, duration = self._stored, np.maximum(self._duration, 0)
        going = stored.started & ~stored.finished
        if not going.any():
            return
        share = np.array([row.share_done for row in source.rows], float).clip(0, 1)
        stated, has_finish = column(source.rows, "remaining"), stored.finish != ABSENT
        begin, end = self.worked(stored.start), self.worked(stored.finish)
        now = self.worked(np.full(len(going), self.status_date))
        since = begin if self.status_date == ABSENT else np.maximum(begin, now)
        remaining = np.select(
            [
                has_finish & (stored.resume != ABSENT),
                # Libraries write 0 for a remaining duration that they do not know.
                (stated > 0) | ((stated == 0) & ((share == 0) | (share > 0.98))),
                share > 0,
                has_finish,
            ],
            [
                end - self.worked(stored.resume),
                stated,
                np.rint(duration * (1 - share) / MINUTE).astype(np.int64) * MINUTE,
                end - np.where(since < end, since, begin),
            ],
            ABSENT,
        )
        is_timed = going & has_finish
        remaining = np.where(is_timed, remaining.clip(0, np.maximum(end - begin, 0)), remaining)
        self._remaining = np.where(going, remaining, ABSENT)
        self._duration = np.where(going & (duration == 0), np.maximum(remaining, 0), self._duration)
        resume = np.where(remaining > 0, self.walls(end - remaining, False), stored.finish)
        stored.resume = np.select([is_timed, going], [resume, ABSENT], stored.resume)

    def _settle_status_date(self) -> None:
        """A status date holds all remaining work back, which in MS Project it does not."""
        stored = self._stored
        is_timed = self._is_task & ~stored.finished & (stored.resume != ABSENT)
        resume = self.worked(stored.resume)
        if self.status_date != ABSENT:
            behind = is_timed & (resume < self.worked(np.full(len(resume), self.status_date)))
            self._note(tr("The status date was set aside, as work is stored before it"), behind)
            if not behind.any():
                return
        self.status_date = ABSENT
        # Without one, work resumes as long after its start as the part that is done.
        most = self._remaining + np.maximum(resume - self.worked(stored.start), 0)
        is_ahead = is_timed & stored.started & (self._duration > most) & (most > 0)
        self._note(tr("A started task that is ahead of its duration got a shorter one"), is_ahead)
        self._duration = np.where(is_ahead, most, self._duration)


def check_lengths(lengths: Ints, labels: Texts, what: str) -> None:
    if len(lengths) and lengths.max() > MAX_TICKS:
        name = quoted(labels[lengths.argmax()])
        raise PlanError(
            tr(
                "task {name}: {what} is beyond the limit of 100 years for one time value",
                name=name,
                what=what,
            )
        )
