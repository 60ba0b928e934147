"""A path or a cycle of rules, in the plan's terms."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tropigui.plan.time.kinds import Flags, Ints
from tropigui.schedule.solver.arcs import INTO_HUB, Rule


@dataclass(frozen=True, eq=False)
class Chain:
    """Arcs in the order of travel. Tasks are rows, or -1, and times count the plan's calendar."""

    rule: NDArray[np.object_]
    owner: Ints
    tail: Ints
    head: Ints
    leaves_finish: Flags
    enters_finish: Flags
    amount: Ints
    """As the rule states it, without durations or tolls."""
    wait: Ints
    """With several clocks, what time off adds to the amount."""
    tail_span: Ints
    head_span: Ints
    """From the start of each task's work to its finish."""
    head_time: Ints
    """With several clocks, the head's time, for which the wait holds."""
    link: Ints
    fact: Ints
    """For a bound that counts from another task's fact, that task."""

    def __len__(self) -> int:
        return len(self.rule)

    def take(self, arcs: Any) -> Chain:
        return Chain(*(getattr(self, spec.name)[arcs] for spec in fields(self)))

    def followed_by(self, other: Chain) -> Chain:
        return Chain(
            *(np.append(getattr(self, x.name), getattr(other, x.name)) for x in fields(self))
        )

    def follows(self, rule: Rule) -> Flags:
        flags: Flags = self.rule == np.array(rule)
        return flags

    @property
    def total(self) -> int:
        """The sum of the chain's amounts, waits and durations, before any θ is taken off."""
        spans = self.tail_span * self.leaves_finish - self.head_span * self.enters_finish
        return int((self.amount + self.wait + spans).sum())

    @property
    def task_rows(self) -> Ints:
        rows = np.unique(np.r_[self.tail, self.head, self.fact])
        return rows[rows >= 0]

    @property
    def link_rows(self) -> Ints:
        return self.link[self.link >= 0]

    @property
    def hubs(self) -> Ints:
        """The numbers of the hubs that the chain passes through."""
        return self.owner[self.follows(INTO_HUB)]
