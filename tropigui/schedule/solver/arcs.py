"""What the rules of a plan add to its graph. Each arc says where it came from.

An arc reads `head >= tail + lag`, between two *ends*: starts or finishes of nodes. The first nodes
are the tasks, by row. A rule may add *helper* nodes, and *hubs*, which cost a *toll* to leave.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.clocks import ALWAYS, OWN
from tropigui.plan.time.kinds import Ints
from tropigui.plan.timeline import Timeline, timeline_of

ORIGIN = -1
"""The node of time 0. Hub k is the node `ORIGIN - 1 - k`."""

ADDITIVE, OF_THE_HUB = -1, -2
"""In place of the clock that a lag counts on: none, as it is simply added; or its hub's."""


class Case(NamedTuple):
    """One arc of a rule, to be put into words. Tasks are rows, and -1 is none."""

    timeline: Timeline
    owner: int
    tail: int
    head: int
    amount: int
    """Ticks of the plan's calendar. For a bound, where it lies, or minus that for an upper one."""

    @property
    def task(self) -> int:
        return self.tail if self.tail >= 0 else self.head


@dataclass(frozen=True, eq=False)
class Rule:
    """A kind of arc."""

    field: str = ""
    """The plan's field that states it, and its name in the JSON."""
    owner: str = ""
    """What an arc's owner is the number of: a `task`, `link`, `phase` or `group`; or the plan."""
    say: Callable[[Case], str] | None = None
    reverses: bool = False
    """Whether the arc runs from the later end to the earlier, as that of a maximum lag does."""


INTO_HUB, OUT_OF_HUB = Rule(), Rule()
PASSAGE = Rule()
"""Leads into or out of a helper node, and says nothing itself."""


class Ends(NamedTuple):
    """The starts or finishes of some nodes. Either part may be one value for all."""

    node: Any
    at_finish: Any = False


class ArcSet(NamedTuple):
    rule: Rule
    size: int
    tail: Ends
    head: Ends
    lag: Any
    owner: Any
    clock: Any


@dataclass(frozen=True)
class Bound:
    """Bounds on some tasks, from or to the origin. A task may stand more than once."""

    rule: Rule
    rows: Ints
    at_finish: Any
    instants: Ints
    times: Ints
    owner: Ints
    fact: int | Ints = -1
    """The task whose fact the bound is counted from."""


class Arcs:
    def __init__(self, plan: PlanData) -> None:
        self.plan, self.timeline = plan, timeline_of(plan)
        self.sets: list[ArcSet] = []
        self.onward: list[ArcSet] = []
        """Those of `sets` that mostly lead forward in time, by which the nodes are ordered."""
        self.floors: list[Bound] = []
        self.ceilings: list[Bound] = []
        self.node_count = len(plan.tasks)
        self.helpers: list[tuple[Ints, int]] = []
        """For each batch of helper nodes, the tasks that they stand for, and their clock."""
        self.hub_count, self.hub_clock = 0, OWN

    def new_nodes(self, tasks: Ints, clock: int = ALWAYS) -> Ints:
        """A helper node for each entry: a task that it stands for, or -1."""
        self.helpers.append((tasks, clock))
        self.node_count += len(tasks)
        return np.arange(self.node_count - len(tasks), self.node_count)

    def add(
        self, rule: Rule, tail: Ends, head: Ends, lag: Any = 0, owner: Any = -1,
        clock: Any = ALWAYS, onward: bool = False,
    ) -> None:  # fmt: skip
        """Add arcs `head >= tail + lag`. `clock` counts the lag in a plan with several."""
        if count := np.broadcast(tail.node, head.node).size:
            self.sets.append(ArcSet(rule, count, tail, head, lag, owner, clock))
            self.onward += self.sets[-1:] * onward

    def not_before(self, rule: Rule, rows: Ints, at_finish: Any, instants: Any, owner: Any) -> None:
        times = self.timeline.least_times(instants, rows, at_finish)
        self.floors.append(_bound(rule, rows, at_finish, instants, times, owner))

    def not_after(
        self, rule: Rule, rows: Ints, at_finish: Any, instants: Any, owner: Any, fact: Any = -1
    ) -> None:
        times = self.timeline.greatest_times(instants, rows, at_finish)
        self.ceilings.append(
            replace(_bound(rule, rows, at_finish, instants, times, owner), fact=fact)
        )


def _bound(rule: Rule, rows: Ints, at_finish: Any, *columns: Any) -> Bound:
    instants, times, owner = (np.broadcast_to(column, len(rows)) for column in columns)
    return Bound(rule, rows, at_finish, instants, times, owner)
