"""Chains of rules as lines in the planner's terms, one a task, whose amounts add up.

A line holds the rule that leads to a task, any wait for its working time, and its duration
wherever the chain crosses it from end to end.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.timeline import EVERY
from tropigui.schedule import sentences
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import Result, RuleConflict, chain_of_result
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.arcs import INTO_HUB, OUT_OF_HUB, Case, Rule
from tropigui.schedule.solver.rule_chain import Chain
from tropigui.schedule.solver.rules.facts import ACTUAL_START
from tropigui.schedule.solver.rules.links import LAG
from tropigui.schedule.solver.trace_path import bound_chain, chain_of
from tropigui.support.translation import tr, tr_n

_LONG_RUN, _LONG_LIST = 4, 8


@dataclass(frozen=True)
class Step:
    text: str
    amount: int
    """Ticks, with the sign with which they count."""
    rule: Rule | None = None
    """None for a line with only a duration."""
    task: int | None = None
    link: int | None = None


class Explanation:
    """The lines of a chain. Each is worded when it is asked for, so any length is cheap."""

    def __init__(
        self,
        result: Result,
        chain: Chain,
        tolls: Ints | None = None,
        *,
        sign: int = 1,
        to_finish: bool = False,
        backwards: bool = False,
    ) -> None:
        """A cycle has no `tolls`, and a path pays one at each hub. `sign` turns every amount."""
        self.result, self.chain, self._tolls, self._sign = result, chain, tolls, sign
        is_cycle = tolls is None
        onward = chain.leaves_finish[:1] if is_cycle else to_finish
        # Each column has an entry for each arc, and a last one, -1, for where a path begins.
        leaving = np.r_[chain.leaves_finish[1:], onward, chain.leaves_finish[:1] & (not is_cycle)]
        self.tasks = np.r_[chain.head, chain.tail[:1]]
        crosses = leaving[: len(self.tasks)] - np.r_[chain.enters_finish, 0][: len(self.tasks)]
        first_span = chain.tail_span[:1]
        spans = np.r_[chain.tail_span[1:], first_span if is_cycle else chain.head_span[-1:]]
        self._spans = np.r_[spans, first_span]
        lasts = self._spans != 0
        if result.timeline.clocks:  # Work that lies wholly in the plan's time off spans nothing.
            lasts |= (self.tasks >= 0) & (result.timeline.work[self.tasks] > 0)
        self.crosses: Ints = crosses * lasts
        """1 where the chain runs from the start of one of `tasks` to its finish; -1 if back."""
        self._amounts = self.crosses * self._spans
        self._amounts[:-1] += chain.amount + chain.wait
        self._spoken = ~chain.follows(INTO_HUB)
        self.is_custom = OBJECTIVES[result.plan.objective].is_custom
        # An entry of a custom measure is an arc into a hub and the next one, and makes one line.
        weights = np.where(self._spoken, 0, chain.amount)
        self._amounts[:-1] += np.roll(weights, 1) - weights
        if tolls is not None:
            paid = np.flatnonzero(chain.follows(OUT_OF_HUB))
            self._amounts[paid] -= tolls[chain.owner[paid]]
        elif len(chain.hubs) == 1 and not self.is_custom:
            self._spoken &= ~chain.follows(OUT_OF_HUB)
        self.total = sign * int(self._amounts.sum())
        arcs = np.flatnonzero(self._spoken | (chain.wait != 0) | (self.crosses[:-1] != 0))
        self._arcs = np.r_[-np.flatnonzero(self.crosses[-1:]) - 1, arcs][:: -1 if backwards else 1]

    def __len__(self) -> int:
        return len(self._arcs)

    def __iter__(self) -> Iterator[Step]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, index: int) -> Step:
        k, plan = int(self._arcs[index]), self.result.plan
        row, amount = int(self.tasks[k]), self._sign * int(self._amounts[k])
        doings = list(self._doings(k))
        if k < 0 or not self._spoken[k]:
            text = sentences.about(plan, row, doings)
            return Step(text, amount, task=row if row >= 0 else None)
        rule, link = self.chain.rule[k], int(self.chain.link[k])
        text, subject = self._rule_words(k)
        if (
            len(doings) == 1
            and self._is_plain[k]
            and subject == row
            and self.chain.leaves_finish[k]
        ):
            text = sentences.in_turn(plan, link, doings[0])
        elif doings:
            text = sentences.continued(plan, text, None if subject == row else row, doings)
        task = row if row >= 0 else int(self.chain.tail[k - (rule is OUT_OF_HUB)])
        return Step(text, amount, rule, task, link if link >= 0 else None)

    @property
    def driver(self) -> str:
        """The sentence of the last rule on the path: the one that drives its end."""
        return self._rule_words(len(self.chain) - 1)[0]

    @property
    def source(self) -> str:
        """The sentence of the bound from which the path sets out."""
        return self._rule_words(0)[0]

    @property
    def driver_and_wait(self) -> str:
        """The sentence of `driver`, and any wait for working time that follows it."""
        k = len(self.chain) - 1
        (text, subject), row = self._rule_words(k), int(self.tasks[k])
        if not (doings := list(self._doings(k))):
            return text
        return sentences.continued(self.result.plan, text, None if subject == row else row, doings)

    @cached_property
    def runs(self) -> list[range]:
        """The long stretches of lines in which one task simply follows another, in a long list."""
        plain = np.r_[self._is_plain, False][self._arcs] & (len(self) >= _LONG_LIST)
        plain[:1] = False  # What comes first matters most.
        edges = np.flatnonzero(np.diff(np.r_[False, plain, False])).reshape(-1, 2).tolist()
        return [range(begin, end) for begin, end in edges if end - begin >= _LONG_RUN]

    def of_run(self, run: range) -> Step:
        """Return one line that stands for a whole run of lines."""
        arcs, mention = np.sort(self._arcs[run.start : run.stop]), self.result.plan.mention
        ends = {"first": mention(self.tasks[arcs[0]]), "last": mention(self.tasks[arcs[-1]])}
        text = tr_n(
            "{count} task in turn, from {first} to {last}",
            "{count} tasks in turn, from {first} to {last}",
            len(run),
            **ends,
        )
        return Step(text, self._sign * int(self._amounts[arcs].sum()))

    def line_of_link(self, row: int) -> int | None:
        found = np.flatnonzero(np.r_[self.chain.link, -1][self._arcs] == row)
        return int(found[0]) if len(found) else None

    @cached_property
    def _is_plain(self) -> Flags:
        chain = self.chain
        plain: Flags = chain.follows(LAG) & (chain.wait == 0) & ~chain.enters_finish
        plain[plain] = self.result.plan.links.lag[chain.link[plain]] == 0
        return plain

    def _doings(self, k: int) -> Iterator[str]:
        timeline, row = self.result.timeline, int(self.tasks[k])
        if k >= 0 and (wait := int(self.chain.wait[k])):
            closes = isinstance(self.result, RuleConflict) and k == len(self.chain) - 1
            time = int(self.chain.head_time[k])
            # The part of a bound's day in which nothing can start belongs to the bound.
            if closes or self.chain.head[k] >= 0 or self.chain.tail[k] < 0:
                yield sentences.waiting(timeline, -1 if closes else row, time, wait, self._sign)
        if self.crosses[k]:
            yield sentences.lasting(timeline, row, int(self._spans[k]), self.crosses[k] < 0)
            if k >= 0 and (pause := sentences.pausing(timeline, row, int(self.chain.head_time[k]))):
                yield pause

    def _rule_words(self, k: int) -> tuple[str, int]:
        """The arc's sentence, and the task or phase that it is about."""
        chain, rule, plan = self.chain, self.chain.rule[k], self.result.plan
        owner, tail, head, amount = (
            int(x[k]) for x in (chain.owner, chain.tail, chain.head, chain.amount)
        )
        if rule is OUT_OF_HUB:
            last = int(chain.tail[k - 1])
            toll = None if self._tolls is None else int(self._tolls[owner])
            text = sentences.within_theta(plan, head, last, toll, self._sign)
            return text, head if toll is not None and self._sign > 0 else last
        other = head if head >= 0 else int(chain.fact[k])
        case = Case(self.result.timeline, owner, tail, other, amount)
        is_link = rule.owner == "link"
        text = rule.say(case)
        for missed in self.result.optimum.missed if isinstance(self.result, Schedule) else ():
            if (missed.rule, missed.owner) == (rule, owner):
                phrase = tr("{text} (missed by {length})")
                text = phrase.format(text=text, length=plan.units.words(missed.length))
        return text, int(plan.links.target[owner]) if is_link else case.task


def explain_chain(result: Result) -> Explanation:
    """Explain a conflict, in lines that add up to its excess, or else θ."""
    return Explanation(result, chain_of_result(result))


def explain_group(schedule: Schedule, number: int) -> Explanation:
    """The rules that keep a sync group's own θ from being less."""
    return Explanation(schedule, schedule.optimum.chain_of_group(number))


def explain_earliest(schedule: Schedule, row: int, soonest: bool = False) -> Explanation:
    """Why the task cannot start sooner in an optimal schedule or, with `soonest`, in any.

    What drives it comes first, and the amounts add up to that start.
    """
    return _path_to(schedule, row, soonest, to_finish=False)


def explain_start(schedule: Schedule, row: int, latest: bool = False) -> Iterable[Step]:
    """Lines that add up to a task's earliest or `latest` optimal start, which may be a fact."""
    timeline = schedule.timeline
    if not timeline.started[row]:
        return (explain_latest if latest else explain_earliest)(schedule, row)
    start = int(timeline.fact_ticks.begin[row])
    assert ACTUAL_START.say
    return [Step(ACTUAL_START.say(Case(timeline, row, -1, row, start)), start, ACTUAL_START, row)]


def explain_finish(schedule: Schedule, soonest: bool = False) -> Explanation:
    """Why no optimal schedule finishes sooner or, for the `soonest` finish, no schedule at all."""
    times = schedule.optimum.soonest_times if soonest else schedule.optimum.earliest
    ends = schedule.timeline.instants(times, EVERY, True)
    last = np.flatnonzero(ends == ends.max())
    row = int(last[times[last].argmax()])  # A closing milestone, rather than the work before it.
    return _path_to(schedule, row, soonest, to_finish=True)


def explain_missed(schedule: Schedule, row: int) -> Explanation:
    """Why a task that misses a bound cannot finish sooner."""
    return _path_to(schedule, row, soonest=True, to_finish=True)


def explain_latest(schedule: Schedule, row: int) -> Explanation:
    """Why the task cannot start later in an optimal schedule. Adds up to its latest start."""
    optimum, network = schedule.optimum, schedule.optimum.network
    arcs = optimum.late.arcs_to(network.node_of_row[row])[::-1]
    chain = chain_of(network, arcs, -optimum.late.length, optimum.allowed)
    last = int(chain.head[-1]) if len(chain) else row
    if last >= 0:  # The path ends at a task, not at the origin: only the horizon stops that one.
        assert optimum.beyond
        chain = chain.followed_by(bound_chain(network, optimum.beyond, last))
    return Explanation(schedule, chain, optimum.allowed, sign=-1)


def _path_to(schedule: Schedule, row: int, soonest: bool, to_finish: bool) -> Explanation:
    optimum, network = schedule.optimum, schedule.optimum.network
    paths = optimum.unforced if soonest else optimum.early
    chain = chain_of(
        network, paths.arcs_to(network.node_of_row[row]), paths.length, optimum.allowed
    )
    return Explanation(schedule, chain, optimum.allowed, to_finish=to_finish, backwards=True)
