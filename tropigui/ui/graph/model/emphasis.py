"""What stands out in the graph, as one level for each card and arrow."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from tropigui.plan.model import outline
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags
from tropigui.schedule.result import Result, RuleConflict
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model.diagram import HIDDEN, Diagram
from tropigui.ui.theme import Colors, blend

_MOST_ATTACHED = 120


class Emphasis(IntEnum):
    """How much a card or an arrow stands out. A higher level is painted over a lower one."""

    FILTERED_OUT = 0
    PLAIN = 1
    ATTACHED = 2
    """An arrow of a selected card."""
    CRITICAL = 3
    CONFLICT = 4
    HIGHLIGHTED = 5
    SELECTED = 6

    def color(self, colors: Colors) -> QColor:
        faint = blend(colors.quiet, colors.canvas, 0.2)
        marked = (colors.accent, colors.critical, colors.conflict, colors.highlight, colors.accent)
        return (faint, colors.quiet, *marked)[self]


@dataclass(frozen=True, eq=False)
class GraphMarks:
    """The emphasis of each card and arrow. A fold has the highest of what it stands for."""

    cards: NDArray[np.uint8]
    selected_cards: Flags
    """A card shows its selection by a ring, so that its own mark stays visible."""
    selected_boxes: Flags
    arrows: NDArray[np.uint8]

    @classmethod
    def of(
        cls,
        plan: PlanData,
        diagram: Diagram,
        result: Result | None,
        selection: Selection | None = None,
        highlight: Selection | None = None,
        shown: Flags | None = None,
    ) -> GraphMarks:
        tasks, links = np.ones(len(plan.tasks), np.uint8), np.ones(len(plan.links), np.uint8)
        if shown is not None:
            passes = outline.by_end(shown, outline.gathered(plan, shown, np.logical_or, False))
            tasks[~shown] = Emphasis.FILTERED_OUT
            links[~(passes[plan.links.source] & passes[plan.links.target])] = Emphasis.FILTERED_OUT
        chain = Emphasis.CONFLICT if isinstance(result, RuleConflict) else Emphasis.CRITICAL
        marked = result and Selection.marked_in(result)
        for mark, items in ((chain, marked), (Emphasis.HIGHLIGHTED, highlight)):
            if items:
                tasks[items.task_rows(plan)], links[items.link_rows(plan)] = mark, mark
        if shown is not None:
            tasks[~shown & (tasks == Emphasis.CRITICAL)] = Emphasis.FILTERED_OUT
        topology = diagram.topology
        selected = np.zeros(topology.cards + topology.boxes, bool)
        if selection:
            selected[diagram.cards_for(selection.member_rows(plan))] = True
            selected |= np.isin(diagram.keys, selection.phases)
            links[selection.link_rows(plan)] = Emphasis.SELECTED
        cards = _highest(tasks, diagram.card_of, topology.cards)
        arrows = _highest(links, diagram.arrow_of, topology.arrows)
        attached = (selected[topology.source] | selected[topology.target]) & (
            arrows == Emphasis.PLAIN
        )
        if np.count_nonzero(attached) <= _MOST_ATTACHED:
            arrows[attached] = Emphasis.ATTACHED
        return cls(cards, selected[: topology.cards], selected[topology.cards :], arrows)


def _highest(marks: NDArray[np.uint8], owners: NDArray[np.int64], count: int) -> NDArray[np.uint8]:
    found = np.zeros(count + 1, np.uint8)
    np.maximum.at(found, owners, marks)
    return found[:HIDDEN]
