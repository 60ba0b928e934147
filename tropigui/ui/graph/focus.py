"""A part of the plan that the graph shows alone."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tropigui.plan import outline
from tropigui.plan.data import PlanData
from tropigui.plan.time.points import Flags
from tropigui.ui.document.selection import Selection


@dataclass(frozen=True, eq=False)
class Focus:
    items: Selection
    with_neighbours: bool
    newest_key: int
    """Tasks and links that are added later never vanish at once."""

    @classmethod
    def on(cls, plan: PlanData, items: Selection, with_neighbours: bool = False) -> Focus:
        newest = max(int(table.key.max(initial=-1)) for table in (plan.tasks, plan.links))
        return cls(items, with_neighbours, newest)

    def parts(self, plan: PlanData) -> tuple[Flags, Flags]:
        """Return which tasks and links are in focus. A task's phases' links count as its own."""
        tasks, links = plan.tasks, plan.links
        shown = tasks.key > self.newest_key
        shown[self.items.member_rows(plan)] = True
        drawn = np.isin(links.key, self.items.links)
        centre = outline.by_end(shown, outline.gathered(plan, shown, np.logical_or, False))
        if self.with_neighbours:
            drawn |= centre[links.source] | centre[links.target]
        drawn |= links.key > self.newest_key
        ends = np.r_[links.source[drawn], links.target[drawn]]
        shown[ends[ends >= 0]] = True
        return shown, drawn
