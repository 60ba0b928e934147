"""What stands out in the graph, as one level for each card and arrow."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray
from PySide6.QtGui import QColor

from tropigui.analysis.link_slack import critical_links
from tropigui.plan.model import outline
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags
from tropigui.schedule.objectives import has_spread
from tropigui.schedule.result import Result, RuleConflict
from tropigui.ui.document.selection import Selection, chain_leads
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
    CHAIN = 4
    """What forces θ."""
    CONFLICT = 5
    HIGHLIGHTED = 6
    SELECTED = 7

    def color(self, colors: Colors) -> QColor:
        faint = blend(colors.quiet, colors.canvas, 0.2)
        marked = (colors.critical, colors.theta, colors.conflict, colors.highlight)
        return (faint, colors.quiet, colors.accent, *marked, colors.accent)[self]


@dataclass(frozen=True, eq=False)
class GraphMarks:
    """The emphasis of each card and arrow. A fold has the highest of what it stands for."""

    cards: NDArray[np.uint8]
    selected_cards: Flags
    """A card shows its selection by a ring, so that its own mark stays visible."""
    selected_boxes: Flags
    arrows: NDArray[np.uint8]
    stripes: NDArray[np.uint8]
    """For each card, the path that a later mark has covered, or 0."""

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
        covered = np.zeros(len(tasks), np.uint8)
        for mark, items in (*_paths(result), (Emphasis.HIGHLIGHTED, highlight)):
            if items:
                rows = items.task_rows(plan)
                covered[rows] = tasks[rows] * (tasks[rows] > Emphasis.PLAIN)
                tasks[rows], links[items.link_rows(plan)] = mark, mark
        if shown is not None:
            tasks[~shown & (tasks < Emphasis.CONFLICT)] = Emphasis.FILTERED_OUT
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
        stripes = _highest(covered, diagram.card_of, topology.cards)
        return cls(cards, selected[: topology.cards], selected[topology.cards :], arrows, stripes)


def _paths(result: Result | None) -> list[tuple[Emphasis, Selection]]:
    """What a result marks. A later path is painted over an earlier one."""
    if result is None:
        return []
    if isinstance(result, RuleConflict):
        return [(Emphasis.CONFLICT, Selection.marked_in(result))]
    plan, on_path = result.plan, np.flatnonzero(result.optimum.critical)
    paths = [(Emphasis.CRITICAL, Selection.of(plan, on_path, critical_links(result)))]
    if has_spread(plan):
        paths.insert(chain_leads(plan), (Emphasis.CHAIN, Selection.marked_in(result)))
    return paths


def _highest(marks: NDArray[np.uint8], owners: NDArray[np.int64], count: int) -> NDArray[np.uint8]:
    found = np.zeros(count + 1, np.uint8)
    np.maximum.at(found, owners, marks)
    return found[:HIDDEN]
