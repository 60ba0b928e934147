"""A link is an arc, and its maximum lag is the reverse arc."""

from __future__ import annotations

from typing import Any

import numpy as np

from tropigui.plan.model.fields import Links
from tropigui.plan.model.outline import by_end
from tropigui.plan.time.clocks import ALWAYS, OWN
from tropigui.plan.time.kinds import Ints, Lengths
from tropigui.plan.time.units import is_elapsed, untagged
from tropigui.plan.timeline import Timeline
from tropigui.schedule import sentences
from tropigui.schedule.solver.arcs import Arcs, Case, Ends, Rule
from tropigui.schedule.solver.rules import facts
from tropigui.schedule.solver.rules.phases import with_phase_nodes


def _say_lag(case: Case) -> str:
    return sentences.link(case.timeline.plan, case.owner)


def _say_max_lag(case: Case) -> str:
    return sentences.link(case.timeline.plan, case.owner, maximum=True)


LAG = Rule("lag", "link", _say_lag)
MAX_LAG = Rule("max_lag", "link", _say_max_lag, reverses=True)


def add(arcs: Arcs) -> None:
    links, timeline = arcs.plan.links, arcs.timeline
    numbers = np.arange(len(links))
    if timeline.has_facts or links.has("ignored"):
        # A link into the start of a started task binds the rest of its work.
        numbers = np.flatnonzero(~links.ignored & ~facts.are_facts(timeline, links.target, True))
        links = links.take(numbers)
    typed = links.has("type")
    from_finish, to_finish = (links.from_finish, links.to_finish) if typed else (False, False)
    tail = facts.leaving(arcs, links.source, from_finish)
    tail = Ends(with_phase_nodes(arcs, tail.node, at_finish=True), tail.at_finish)
    head = Ends(with_phase_nodes(arcs, links.target, at_finish=False), to_finish)
    lag, clock = counted_lags(timeline, links, links.lag, zero_is_own=True)
    arcs.add(LAG, tail, head, lag, numbers, clock, onward=True)
    capped = links.rows_with("max_lag")
    capped = (
        capped[~facts.are_facts(timeline, links.target[capped], links.to_finish[capped])]
        if len(capped)
        else capped
    )
    _add_maximum_lags(arcs, links.take(capped), numbers[capped])


def _add_maximum_lags(arcs: Arcs, links: Links, numbers: Ints) -> None:
    timeline = arcs.timeline
    if (from_fact := facts.are_facts(timeline, links.source, links.from_finish)).any():
        fixed = links.take(from_fact)
        since = facts.instants(timeline, fixed.source, fixed.from_finish)
        until = timeline.last_within(since, *counted_lags(timeline, fixed, fixed.max_lag))
        arcs.not_after(
            MAX_LAG, fixed.target, fixed.to_finish, until, numbers[from_fact], fixed.source
        )
        links, numbers = links.take(~from_fact), numbers[~from_fact]
    lag, clock = counted_lags(timeline, links, links.max_lag)
    tail, head = Ends(links.target, links.to_finish), Ends(links.source, links.from_finish)
    arcs.add(MAX_LAG, tail, head, -lag, numbers, clock)


def counted_lags(
    timeline: Timeline, links: Links, lags: Lengths, zero_is_own: bool = False
) -> tuple[Ints, Any]:
    """The ticks of each lag, and the clock that counts them."""
    if not timeline.clocks:
        return untagged(lags), OWN
    plan = timeline.plan
    successors = by_end(timeline.clocks_named(plan.tasks.calendar), np.full(len(plan.phases), OWN))
    clock, own = successors[links.target], links.rows_with("calendar")
    clock[own] = timeline.clocks_named(links.calendar[own])
    clock[is_elapsed(lags)] = ALWAYS
    if zero_is_own:
        theirs = by_end(timeline.clock, np.full(len(plan.phases), ALWAYS))[links.target]
        # Nothing may end before days away which its predecessor works through.
        theirs = np.where(links.to_finish, timeline.clocks.shared[theirs], theirs)
        clock = np.where(lags == 0, theirs, clock)
    return untagged(lags), clock
