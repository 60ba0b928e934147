"""The links of one task or phase, with the driving ones marked."""

from __future__ import annotations

import numpy as np
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from tropigui.analysis.link_slack import are_driving, links_round
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text.predecessors import predecessors_text
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.explanation_list import LineList
from tropigui.ui.inspector.explanation_rows import Line
from tropigui.ui.inspector.section import stack
from tropigui.ui.runtime.memo import Memo

_MOST_LISTED = 100


class Relations(QWidget):
    """A task's predecessors and then its successors. A click or Enter goes to the other end."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._memo = document, Memo()
        self._item = Selection()
        self._lines: list[Line] = []
        self.list = LineList(document)
        self.list.setAccessibleName(tr("Links"))
        stack(self, self.list)

    def show_item(self, item: Selection) -> None:
        """List the links of a task or phase. This runs at every step of the slider."""
        self._item, plan = item, self._document.plan
        if not self.isVisible() or len(ends := item.ends(plan)) != 1:
            return
        end, schedule, lines = int(ends[0]), self._document.solver.current, list[Line]()
        inputs = (plan.links, plan.tasks.parent, plan.phases, item)
        sides = self._memo.get("links", lambda: links_round(plan, end), *inputs)
        for every, entering in zip(sides, (True, False), strict=True):
            links = every[:_MOST_LISTED]
            successors = np.full(len(links), end) if entering else plan.links.target[links]
            driving = [False] * len(links)
            if schedule and len(links):
                driving = are_driving(schedule, links, successors)
            pairs = zip(links.tolist(), driving, strict=True)
            lines += [_line(plan, end, link, entering, drives) for link, drives in pairs]
            if others := len(every) - len(links):
                lines.append(Line(tr("and {count:,} more", count=others)))
        lines = lines or [Line("", detail=tr("Nothing comes before or after it."))]
        if lines != self._lines:
            self._lines = lines
            self.list.show_content(lambda _: [lines])

    def showEvent(self, event: QShowEvent) -> None:
        self.show_item(self._item)


def _line(plan: PlanData, end: int, link: int, entering: bool, drives: bool) -> Line:
    links, remarks = plan.links, []
    source, target = int(links.source[link]), int(links.target[link])
    other, own = (source, target) if entering else (target, source)
    if own != end:
        remarks.append(tr("by way of {task}", task=plan.mention(own)))
    if resource := links.resource[link]:
        label = plan.resources.label(int(np.argmax(plan.resources.id == resource)))
        remarks.append(tr("taking turns on {resource}", resource=label))
    if links.ignored[link]:
        remarks.append(tr("switched off"))
    phrase = tr("After {task}") if entering else tr("Before {task}")
    role = tr("drives it") if entering else tr("driven")
    kind = predecessors_text(plan, [link], fields.decimal_mark()).rpartition(" ")[2]
    return Line(
        phrase.format(task=plan.mention(other)),
        f"{role} · {kind}" if drives else kind,
        detail=" · ".join(remarks),
        destination=Selection.of_ends(plan, other),
    )
