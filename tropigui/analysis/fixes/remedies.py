"""Edits that would shorten a chain. None touches what has happened, and none has been tried."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from tropigui.analysis.shortening.cuts import most_cuts, with_cuts
from tropigui.plan import edits
from tropigui.plan.edits.sync_groups import with_limit
from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, DAY, SOONEST
from tropigui.plan.time.units import checked_ticks, is_elapsed, untagged
from tropigui.plan.timeline import point_words, timeline_of
from tropigui.schedule.bound_points import point_for
from tropigui.schedule.explain.steps import Explanation
from tropigui.schedule.result import Result
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.arcs import INTO_HUB, OUT_OF_HUB, Rule
from tropigui.schedule.solver.lateness import MissedBound
from tropigui.schedule.solver.rules.links import LAG, MAX_LAG, counted_lags
from tropigui.support.translation import tr

SENSIBLE = 0.5
"""The greatest strain of a remedy that a planner would think of first."""

_LEAVING_A_GROUP, _WAITING_LESS, _SWITCHING_OFF = 0.6, 0.7, 1.5
_DATES = ("earliest_start", "earliest_finish", "latest_start", "latest_finish", "deadline")
_MOST_CONSIDERED = 150


@dataclass(frozen=True)
class Remedy:
    text: str
    apply: Callable[[PlanData], PlanData]
    """An edit of any plan that poses the same problem."""
    strain: float
    """How much it asks: the share of a length that is given up, or the like."""
    amount: int = 0
    """By how much it eases the chain."""
    moves_bound: bool = False
    """It changes what is asked of the plan, and none of the work."""
    is_priced: bool = False
    """Whether the plan's rates and rush costs tell what it would cost."""
    remark: str = ""
    """A sentence on what else it changes."""


Offer = Callable[[int], Remedy | None]
"""The remedy that eases one rule by up to so many ticks. It may raise `PlanError`."""


class Remedies:
    def __init__(self, result: Result, whole: bool = False) -> None:
        """With `whole`, a rule is eased by all that is asked. Otherwise by half itself at most."""
        self._plan, self._timeline, self._whole = result.plan, result.timeline, whole
        self._words = result.plan.units.words

    def along(self, steps: Explanation) -> Iterator[Offer]:
        """Propose edits along a chain. Of a very long one, only for its weightiest members."""
        chain = steps.chain
        crossed = np.flatnonzero(steps.crosses)
        longest = np.argsort(-self._timeline.work[steps.tasks[crossed]], kind="stable")
        for k in crossed[longest[:_MOST_CONSIDERED]].tolist():
            yield partial(self._duration, int(steps.tasks[k]), bool(steps.crosses[k] > 0))
        weight = np.where(chain.follows(LAG), np.abs(chain.amount), np.inf)
        for k in np.argsort(-weight, kind="stable")[:_MOST_CONSIDERED].tolist():
            rule, owner, row = chain.rule[k], int(chain.owner[k]), max(chain.tail[k], chain.head[k])
            if rule.owner == "link":
                yield from self._of_link(owner, rule)
            elif rule.owner == "group":
                yield partial(self._limit, rule.field, int(row))
            elif rule.field in _DATES:
                yield partial(self._date, rule, owner, int(row), int(chain.amount[k]))
            elif rule in (INTO_HUB, OUT_OF_HUB) and row >= 0 and not steps.is_custom:
                yield partial(self._leaving, int(row))

    def of_missed(self, schedule: Schedule, missed: MissedBound) -> Offer:
        """Propose easing a missed bound by just what the least late schedule needs."""
        rule, owner, row = missed.rule, missed.owner, missed.task
        time = int(schedule.optimum.soonest_times[row])

        def offer(_: int) -> Remedy:
            if rule.field in _DATES:
                return self._moved(rule, owner, row, time, 0)
            if rule.owner == "link":
                found = self._with_lag(owner, rule, self._maximum_lag_for(owner, time))
            else:
                found = Remedies(schedule, whole=True)._limit(rule.field, row, missed.by)
            return replace(found, strain=SENSIBLE, amount=0, moves_bound=True)

        return offer

    def finishing_soonest(self, _: int) -> Remedy:
        text = tr("Finish as soon as possible")
        return Remedy(text, partial(edits.set_settings, deadline=SOONEST), SENSIBLE / 2, 0, True)

    def _of_link(self, row: int, rule: Rule) -> Iterator[Offer]:
        # Without a levelling link a resource may be overloaded, which no trial would show.
        if self._whole or not self._plan.links.resource[row]:
            yield partial(self._lag, row, rule)
            yield partial(self._switching_off, row)

    def _eased(self, length: int, need: int, whole: bool = False) -> tuple[int, int, float]:
        """How much of a typed length to give up: on its own clock, in working time, as a share."""
        ticks, step, day = abs(untagged(length)), self._timeline.bounds.step, self._day
        if is_elapsed(length):
            need, step = -(-need // day) * DAY, DAY if ticks >= 2 * DAY else step
        need = -(-need // step) * step
        cut = need if whole or self._whole else min(need, max(ticks // 2 // step, 1) * step)
        working = cut * day // DAY if is_elapsed(length) else cut
        return cut, working, cut / max(ticks, step)

    @cached_property
    def _most_cuts(self) -> Ints:
        return most_cuts(self._timeline)

    @property
    def _day(self) -> int:
        return self._plan.units.ticks_per("day")

    def _duration(self, row: int, shorter: bool, need: int) -> Remedy | None:
        timeline, is_started = self._timeline, self._timeline.started[row]
        length = timeline.length(int(timeline.work[row]), row)
        cut, amount, strain = self._eased(length, need)
        is_priced = shorter and self._plan.tasks.shortest[row] != ABSENT
        if is_priced:
            asked = self._eased(length, need, whole=True)
            cut = min(asked[0], int(self._most_cuts[row]))
            amount, strain = asked[1] * cut // asked[0], min(strain, SENSIBLE / 2)
        elif self._plan.tasks.has("shortest"):  # Where some tasks can be rushed, others cannot.
            strain += SENSIBLE
        if timeline.finished[row] or not cut or (shorter and cut >= untagged(length)):
            return None
        value = _checked(length - cut if shorter else length + cut)
        if is_started:
            phrase = tr("Change the remaining work of {task} from {length} to {other_length}")
        elif shorter:
            phrase = tr("Shorten {task} from {length} to {other_length}")
        else:
            phrase = tr("Lengthen {task} from {length} to {other_length}")
        text = phrase.format(
            task=self._plan.mention(row),
            length=self._words(length),
            other_length=self._words(value),
        )
        if is_priced:
            cuts = np.where(np.arange(len(timeline.work)) == row, cut, 0)
            return Remedy(text, partial(cutting, cuts), strain, amount, is_priced=True)
        # Time that runs round the clock is curing or drying, which no crew can hurry.
        strain += _WAITING_LESS * bool(is_elapsed(length) or not shorter)
        edit = _setting("tasks", row, "remaining" if is_started else "duration", value)
        return Remedy(text, edit, strain, amount)

    def _lag(self, row: int, rule: Rule, need: int) -> Remedy | None:
        length = int(getattr(self._plan.links, rule.field)[row])
        cut, amount, strain = self._eased(length, need)
        if rule is LAG and untagged(length) < cut:  # The tasks would overlap.
            if not self._whole:
                return None
            strain += _SWITCHING_OFF
        found = self._with_lag(row, rule, length + cut if rule is MAX_LAG else length - cut)
        strain += _WAITING_LESS * bool(is_elapsed(length))
        return replace(found, strain=strain, amount=amount)

    def _with_lag(self, row: int, rule: Rule, length: int) -> Remedy:
        phrase = (
            tr("Raise the maximum lag between {first} and {second} from {old} to {new}")
            if rule is MAX_LAG
            else tr("Lower the lag between {first} and {second} from {old} to {new}")
        )
        old, new = int(getattr(self._plan.links, rule.field)[row]), _checked(length)
        first, second = self._ends(row)
        text = phrase.format(first=first, second=second, old=self._words(old), new=self._words(new))
        return Remedy(text, _setting("links", row, rule.field, new), 0)

    def _maximum_lag_for(self, row: int, time: int) -> int:
        """The least, on its own clock, that lets a link from a fact reach its task at `time`."""
        timeline, link = self._timeline, self._plan.links.take(np.array([row]))
        fact = timeline.facts[int(link.from_finish[0])][link.source]
        end = timeline.work_spans(np.array([time]), link.target)[int(link.to_finish[0])]
        old, clock = counted_lags(timeline, link, link.max_lag)
        worked = partial(timeline.clocks.worked, clock) if timeline.clocks else timeline.ticks
        return int(link.max_lag[0]) + int((worked(end) - worked(fact) - old)[0])

    def _switching_off(self, row: int, _: int) -> Remedy:
        first, second = self._ends(row)
        text = tr("Switch off the link from {first} to {second}", first=first, second=second)
        return Remedy(text, _setting("links", row, "ignored", True), _SWITCHING_OFF)

    def _ends(self, row: int) -> tuple[str, str]:
        links, mention = self._plan.links, self._plan.mention
        return mention(links.source[row]), mention(links.target[row])

    def _limit(self, measure: str, row: int, need: int) -> Remedy:
        group = self._plan.tasks.sync_group[row]
        length = self._plan.group_limits[group][measure]
        cut, amount, strain = self._eased(length, need)
        value, phrase = _checked(length + cut), tr("Raise the limit of {group} to {length}")
        edit = partial(with_limit, group=group, measure=measure, length=value)
        return Remedy(
            phrase.format(group=group, length=self._words(value)),
            edit,
            min(strain, SENSIBLE),
            amount,
        )

    def _leaving(self, row: int, _: int) -> Remedy | None:
        groups = self._plan.tasks.sync_group
        group = groups[row]
        if not group or self._timeline.started[row] or np.count_nonzero(groups == group) < 3:
            return None
        text = tr("Take {task} out of {group}", task=self._plan.mention(row), group=group)
        return Remedy(text, _setting("tasks", row, "sync_group", ""), _LEAVING_A_GROUP)

    def _date(self, rule: Rule, owner: int, row: int, amount: int, need: int) -> Remedy | None:
        """`amount` is the arc's. No bound moves before the project start or the status date."""
        timeline, field, rows = self._timeline, FIELDS[rule.field], np.array([row])
        ticks = -field.loose * amount
        if field.loose < 0:
            now = timeline.bounds.status_date
            need = min(
                need, ticks - max(0 if now == ABSENT else int(timeline.instant_ticks(now)), 0)
            )
        if need <= 0:
            return None
        moved = timeline.position(np.array([ticks + field.loose * need]), field.at_finish)
        times = timeline.greatest_times if field.loose > 0 else timeline.least_times
        time = int(times(timeline.instant_at(moved), rows, field.at_finish)[0])
        return self._moved(rule, owner, row, time, need)

    def _moved(self, rule: Rule, owner: int, row: int, time: int, amount: int) -> Remedy:
        field, point = FIELDS[rule.field], point_for(self._timeline, rule.field, row, time)
        when = point_words(self._plan, point, field.at_finish)
        if not rule.owner:
            text = tr("Move the deadline to {when}", when=when)
            return Remedy(text, partial(edits.set_settings, deadline=point), SENSIBLE, amount, True)
        name = self._plan.mention(~owner if rule.owner == "phase" else owner)
        text = tr("Move the “{title}” of {name} to {when}", title=field.title, name=name, when=when)
        return Remedy(
            text, _setting(f"{rule.owner}s", owner, rule.field, point), SENSIBLE, amount, True
        )


def cutting(cuts: Ints, plan: PlanData) -> PlanData:
    """Cut each task by so many ticks, at its rush cost."""
    return with_cuts(timeline_of(plan), cuts)


def _checked(length: int) -> int:
    return length if checked_ticks(untagged(length), untagged(length)) else 0


def _setting(part: str, row: int, field: str, value: Any) -> Callable[[PlanData], PlanData]:
    return lambda plan: edits.set_values(plan, part, row, **{field: value})
