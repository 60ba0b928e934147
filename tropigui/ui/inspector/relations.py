"""The predecessors and successors of one task or phase, with the driving ones marked."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from tropigui.analysis.link_slack import are_driving, links_round
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text.predecessors import predecessors_text
from tropigui.plan.time.kinds import Ints
from tropigui.schedule import sentences
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.runtime.memo import Memo
from tropigui.ui.widgets.text import Paragraph, plain_tooltip

_MOST_LISTED = 100
_MOST_IN_VIEW = 6
_LONGEST_NAME = 80


class RelationList(QWidget):
    """A list of predecessors or of successors. A click or Enter selects a link's other end."""

    def __init__(self, document: Document, entering: bool) -> None:
        super().__init__()
        self._document, self._entering, self._memo = document, entering, Memo()
        self._title = tr("Predecessors") if entering else tr("Successors")
        self._others: list[Selection] = []
        self._shown: object = None
        self.heading, self.list = Paragraph(bold=True), QListWidget()
        self.list.setAccessibleName(self._title)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.heading)
        layout.addWidget(self.list)
        for signal in (self.list.itemClicked, self.list.itemActivated):
            signal.connect(self._note_choice)

    def show_end(self, end: int | None) -> None:
        """List the links of a task or phase. This runs at every step of the slider."""
        plan, schedule = self._document.plan, self._document.solver.current
        self.setVisible(end is not None)
        if end is None:
            return
        inputs = (plan.links, plan.tasks.parent, plan.phases, self._document.selection)
        every = self._memo.get("links", lambda: links_round(plan, end)[not self._entering], *inputs)
        links = every[:_MOST_LISTED]
        successors = np.full(len(links), end) if self._entering else plan.links.target[links]
        driving = [False] * len(links)
        if schedule and len(links):
            driving = are_driving(schedule, links, successors)
        lines = [self._line(plan, end, *pair) for pair in zip(links.tolist(), driving, strict=True)]
        if (shown := (end, len(every), links.tolist(), lines)) != self._shown:
            self._shown = shown
            self._fill(plan, links, lines, driving, len(every))

    def _fill(
        self, plan: PlanData, links: Ints, lines: list[str], driving: list[bool], count: int
    ) -> None:
        title = self._title
        if count > len(links):
            title = tr(
                "{title} (the first {shown:,} of {count:,})",
                title=title,
                shown=len(links),
                count=count,
            )
        self.heading.setText(title if count else tr("{title}: none", title=self._title))
        self._others = [Selection.of_ends(plan, self._other(plan, link)) for link in links]
        self.list.clear()
        for link, line, drives in zip(links.tolist(), lines, driving, strict=True):
            item, font = QListWidgetItem(line, self.list), QFont()
            font.setBold(drives)
            item.setFont(font)
            item.setToolTip(plain_tooltip("\n".join(sentences.link_limits(plan, link))))
        self.list.setVisible(bool(count))
        rows = min(count, _MOST_IN_VIEW) * self.list.sizeHintForRow(0)
        self.list.setFixedHeight(max(rows, 0) + 2 * self.list.frameWidth() + 2)

    def _other(self, plan: PlanData, link: int) -> int:
        return int((plan.links.source if self._entering else plan.links.target)[link])

    def _line(self, plan: PlanData, end: int, link: int, drives: bool) -> str:
        links, name = plan.links, plan.mention(self._other(plan, link))
        cell = predecessors_text(plan, [link], fields.decimal_mark())
        parts = [" ".join(name[:_LONGEST_NAME].split()), cell.rpartition(" ")[2]]
        if (own := int((links.target if self._entering else links.source)[link])) != end:
            parts.append(tr("by way of {task}", task=plan.mention(own)))
        if links.ignored[link]:
            parts.append(tr("switched off"))
        if drives:
            parts.append(tr("drives it") if self._entering else tr("driven"))
        return " · ".join(parts)

    def _note_choice(self, item: QListWidgetItem) -> None:
        """Selects a moment later, as that refills the list which is still handling the event."""
        other = self._others[self.list.row(item)]
        QTimer.singleShot(0, self, lambda: self._document.select(other.within(self._document.plan)))
