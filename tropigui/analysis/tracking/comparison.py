"""What changed since the baseline, and why, in sentences."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from tropigui.analysis.tracking.cost_changes import cost_findings
from tropigui.analysis.tracking.delay_causes import Cause, Slip, slips_behind
from tropigui.analysis.tracking.findings import Findings, as_text
from tropigui.analysis.tracking.remarks import out_of_sequence
from tropigui.plan.edits import baselines
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT, DAY, OPEN, SOONEST, moments
from tropigui.plan.timeline import Spans, point_words
from tropigui.schedule import sentences
from tropigui.schedule.explain.figures import Figures, length_between
from tropigui.schedule.objectives import OBJECTIVES, has_spread
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_BRIEF_NAME = 24


class Comparison:
    """A schedule beside its plan's last baseline. Lengths count working time."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self._plan, self._timeline = schedule, schedule.plan, schedule.timeline
        self.name = baselines.title(self._plan)
        self._dates = self._plan.baselines[-1].dates
        self._entries = baselines.entry_bars(self._timeline)
        self._rows = self._plan.tasks.rows_for(self._dates.key)

    @cached_property
    def delay(self) -> int:
        """How much later the plan finishes."""
        if not len(self._rows):
            return 0
        return int(self.schedule.finish.max() - self._timeline.ticks(self._entries.end.max()))

    def brief(self) -> str:
        """Sum the change up as `Since Agreed: θ 7 → 9 days, finish 3 days later`."""
        has_theta = self._measures_spread and not self._plan.tolerance and self._spreads.size
        thetas = self._spreads[1:].max(1).tolist() if has_theta else [0, 0]
        then, now = (
            Figures("", {}, *each, 0) for each in zip(thetas, (0, self.delay), strict=True)
        )
        change = then.change_words(now, self._plan) or tr("same finish")
        name = self.name if len(self.name) <= _BRIEF_NAME else self.name[: _BRIEF_NAME - 1] + "…"
        return tr("Since {name}: {change}", name=name, change=change)

    def findings(self, progress: Progress = unwatched, decimal_mark: str = ".") -> list[Findings]:
        """List the change as a whole, and then each kind of change of which there is any."""
        lines = [self._finish_line(), *self._deadline_lines(), *self._theta_lines()]
        heading = tr("Compared with {name}", name=self.name)
        changes = [self._slips(progress), *self._task_changes()]
        if not (changes := [each for each in changes if len(each)]):
            lines.append(tr("Every task has the same dates"))
        whole = Findings(heading, np.full(len(lines), -1), lines.__getitem__)
        costs = cost_findings(self._timeline, decimal_mark)
        return [whole, *changes, *costs, *filter(len, [out_of_sequence(self.schedule)])]

    @property
    def _measures_spread(self) -> bool:
        return has_spread(self._plan) and not OBJECTIVES[self._plan.objective].is_custom

    @cached_property
    def _spreads(self) -> Ints:
        """Columns of a group's number, its figure in the baseline, and that in the schedule."""
        names, group = self.schedule.optimum.groups
        group = group if names else np.zeros_like(group)
        # Nothing tells a removed task's group, but without groups θ measured it.
        of_entries = np.append(group, -1 if names else 0)[self._rows]
        then = Spans(*map(self._timeline.ticks, self._entries))
        now = Spans(self.schedule.start, self.schedule.finish)
        count = max(len(names), 1)
        figures = [self._spread(then, of_entries, count), self._spread(now, group, count)]
        return np.array([np.arange(count), *figures])[:, figures[0] != ABSENT]

    def _spread(self, ticks: Spans, group: Ints, count: int) -> Ints:
        measure = OBJECTIVES[self._plan.objective]
        low, high = np.full(count + 1, OPEN), np.full(count + 1, ABSENT)
        np.minimum.at(low, group, ticks[measure.from_finish])
        np.maximum.at(high, group, ticks[measure.to_finish])
        return np.where(low == OPEN, ABSENT, high - np.where(low == OPEN, 0, low))[:-1]

    def _finish_line(self) -> str:
        now = self._when(int(self.schedule.bars.end.max()), True)
        if not len(self._rows):
            return tr("The plan finishes on {now}", now=now)
        if not self.delay:
            return tr("The plan still finishes on {now}", now=now)
        phrase = (
            tr("The plan finishes {length} later: on {now}, not {then}")
            if self.delay > 0
            else tr("The plan finishes {length} sooner: on {now}, not {then}")
        )
        then = self._when(int(self._entries.end.max()), True)
        return phrase.format(length=self._working(abs(self.delay)), now=now, then=then)

    def _deadline_lines(self) -> Iterator[str]:
        plan, timeline = self._plan, self._timeline
        if plan.deadline in (ABSENT, SOONEST):
            return
        due = int(timeline.bounds.ticks["deadline"][0])
        last = timeline.last_instant(self.schedule.times)
        if last > due:
            phrase = tr("It misses the deadline, {when}, by {length}")
        elif timeline.instant_ticks(last) == timeline.instant_ticks(due):
            phrase = tr("It meets the deadline, {when}, with no time to spare")
        else:
            phrase = tr("It meets the deadline, {when}, with {length} to spare")
        length = self._working(length_between(timeline, *sorted((last, due))))
        yield phrase.format(when=point_words(plan, plan.deadline, True), length=length)

    def _theta_lines(self) -> Iterator[str]:
        """These lines go to people who have never met θ, so they call it a spread."""
        if not self._measures_spread or not self._spreads.size:
            return
        names = self.schedule.optimum.groups[0]
        whole = tr("The greatest spread") if len(names) > 1 else tr("The spread")
        yield self._figure(whole, *self._spreads[1:].max(1).tolist())
        own = tr("The spread of {names}")
        for number, then, now in self._spreads.T.tolist() if len(names) > 1 else ():
            if then != now:
                yield self._figure(own.format(names=names[number]), then, now)

    def _figure(self, subject: str, then: int, now: int) -> str:
        phrase = (
            tr("{subject} is still {length}")
            if now == then
            else tr("{subject} is {length}, up from {other_length}")
            if now > then
            else tr("{subject} is {length}, down from {other_length}")
        )
        return phrase.format(
            subject=subject, length=self._words(now), other_length=self._words(then)
        )

    def _slips(self, progress: Progress) -> Findings:
        slips = slips_behind(self.schedule, self.delay, self._own_growth, progress)
        slips.sort(key=lambda slip: -slip.amount)
        return Findings(
            tr("Why it finishes {later}", later=self._later(self.delay)),
            np.array([slip.row for slip in slips], np.int64),
            lambda k: f"{self._words(slips[k].amount)}: {self._cause_words(slips[k])}",
        )

    def _cause_words(self, slip: Slip) -> str:
        if slip.wait < 0:
            return self._slip_words(slip)
        wait = sentences.link(self._plan, slip.wait)
        return tr("{change}, and so {wait}", change=self._slip_words(slip), wait=wait)

    def _slip_words(self, slip: Slip) -> str:
        if slip.cause is Cause.LONGER and self._growth[slip.row] > 0:
            if self._timeline.clocks and self._own_growth[slip.row] == 0:
                phrase = tr("{task} now spans more of its own time off")
                return phrase.format(task=self._plan.mention(slip.row))
            return self._length_words(slip.row)
        if slip.cause is Cause.LINK:
            return sentences.link(self._plan, slip.link, slip.maximum)
        phrase = {
            Cause.ADDED: tr("{task} was added"),
            Cause.LONGER: tr("{task} finishes later"),
            Cause.STARTED_LATE: tr("{task} started late, on {start}"),
            Cause.STATUS_DATE: tr("{task} had not started by the status date"),
            Cause.WINDOW: tr("{task} may not start before {start}"),
            Cause.TOGETHER: tr("{task} waits until {start}, to stay near other tasks"),
            Cause.CHOSEN: tr("the slider or a hold puts {task} off until {start}"),
        }[slip.cause]
        start = self._when(int(self.schedule.bars.begin[slip.row]), False)
        return phrase.format(task=self._plan.mention(slip.row), start=start)

    @cached_property
    def _variances(self) -> Spans:
        return self.schedule.variances()

    @cached_property
    def _growth(self) -> Ints:
        """In working time from start to finish, pauses included."""
        return self._variances.end - self._variances.begin

    def _task_changes(self) -> Iterator[Findings]:
        moves, growth = self._variances.begin, self._growth
        added, removed = moves == ABSENT, np.flatnonzero(self._rows < 0)
        if self._timeline.clocks:  # The same work covers more or less of the plan's own time.
            growth = np.where(self._own_growth == 0, 0, growth)
        yield _listed(tr("Added"), added, moves, self._added_words)
        yield Findings(
            tr("Removed"),
            np.full(len(removed), -1),
            lambda k: self._removed_words(int(removed[k])),
        )
        yield _listed(tr("Longer"), growth > 0, growth, self._length_words)
        yield _listed(tr("Shorter"), growth < 0, -growth, self._length_words)
        moved = ~added & (moves != 0)
        yield _listed(tr("Moved"), moved, np.abs(moves), self._move_words)

    @cached_property
    def _own_growth(self) -> Ints:
        """On each task's own clock."""
        rows, found = self._rows[self._rows >= 0], np.zeros(len(self._plan.tasks), np.int64)
        for sign, then, now in zip((-1, 1), self._entries, self.schedule.bars, strict=True):
            times = (self._timeline.times_at(x, rows) for x in (now[rows], then[self._rows >= 0]))
            found[rows] += sign * np.subtract(*times)
        return found

    def _added_words(self, row: int) -> str:
        begin, end = (int(ends[row]) for ends in self.schedule.bars)
        return self._with_dates(self._plan.mention(row), begin, end)

    def _removed_words(self, entry: int) -> str:
        name = tr("Task {id}", id=self._dates.id[entry])
        return self._with_dates(name, *(int(ends[entry]) for ends in self._entries))

    def _with_dates(self, name: str, begin: int, end: int) -> str:
        first, last = self._when(begin, False), self._when(end, True)
        if begin == end or first == last:
            return tr("{name}, on {first}", name=name, first=first)
        return tr("{name}, from {first} to {last}", name=name, first=first, last=last)

    def _length_words(self, row: int) -> str:
        span = int(self.schedule.finish[row] - self.schedule.start[row])
        phrase = (
            tr("{task} took {length}, not {other_length}")
            if self._timeline.finished[row]
            else tr("{task} takes {length}, not {other_length}")
        )
        then = span - int(self._growth[row])
        return phrase.format(
            task=self._plan.mention(row), length=self._words(span), other_length=self._words(then)
        )

    def _move_words(self, row: int) -> str:
        phrase = (
            tr("{task} started {later}, on {when}")
            if self._timeline.started[row]
            else tr("{task} starts {later}, on {when}")
        )
        move, begin = int(self._variances.begin[row]), int(self.schedule.bars.begin[row])
        return phrase.format(
            task=self._plan.mention(row), later=self._later(move), when=self._when(begin, False)
        )

    def _words(self, ticks: int) -> str:
        return self._plan.units.fitted_to(ticks).words(ticks)

    def _working(self, ticks: int) -> str:
        units = self._plan.units.fitted_to(ticks)
        return sentences.working(replace(self._plan, units=units), ticks)

    def _later(self, ticks: int) -> str:
        later, sooner = tr("{length} later"), tr("{length} sooner")
        return (later if ticks > 0 else sooner).format(length=self._words(abs(ticks)))

    def _when(self, position: int, at_finish: bool) -> str:
        """Without the time of day, if that is where the day's work begins or ends."""
        timeline = self._timeline
        if timeline.is_dated:
            midnight = (position - at_finish) // DAY * DAY
            if timeline.ticks(position) in timeline.ticks(np.array([midnight, midnight + DAY])):
                return point_words(self._plan, int(moments(np.array(midnight), whole_days=True)))
        return timeline.words(position)


def _listed(heading: str, chosen: Flags, sizes: Ints, say: Callable[[int], str]) -> Findings:
    """The greatest first."""
    rows = np.flatnonzero(chosen)
    rows = rows[np.argsort(-sizes[rows], kind="stable")]
    return Findings(heading, rows, lambda k: say(int(rows[k])))


def comparison_lines(schedule: Schedule) -> list[str]:
    """Write the whole comparison with the baseline, for a terminal or a script."""
    if not schedule.plan.baselines:
        raise PlanError(
            tr("the plan has no baseline: keep one, or name another plan to compare with")
        )
    return list(as_text(Comparison(schedule).findings())) if len(schedule.times) else []
