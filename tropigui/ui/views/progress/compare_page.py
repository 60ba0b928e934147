"""The baseline that is compared, and what has changed since."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from html import escape

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QAction, QPagedPaintDevice, QTextDocument
from PySide6.QtWidgets import QComboBox

from tropigui.analysis.tracking.comparison import Comparison
from tropigui.analysis.tracking.findings import as_text
from tropigui.plan.edits import baselines
from tropigui.plan.time.points import ABSENT
from tropigui.plan.timeline import point_words
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.document.fields import decimal_mark
from tropigui.ui.views.progress.page import SentencePage, buttons_for
from tropigui.ui.views.progress.sentence_list import MOST_OF_A_KIND, Sentence, sentences_of
from tropigui.ui.views.progress.tracker import Tracker


@dataclass(frozen=True)
class Letter:
    title: str
    body: str
    """Paragraphs of a heading and its `- ` lines."""

    @classmethod
    def of(cls, title: str, schedule: Schedule, progress: Progress) -> Letter:
        plan = schedule.plan
        if plan.status_date != ABSENT:
            phrase = tr("{title}, as of {when}")
            title = phrase.format(title=title, when=point_words(plan, plan.status_date))
        lines = as_text(Comparison(schedule).findings(progress, decimal_mark()), MOST_OF_A_KIND)
        return cls(title, "\n".join(" ".join(line.split()) for line in lines))

    def for_clipboard(self) -> QMimeData:
        data = QMimeData()
        data.setText(f"{self.title}\n\n{self.body}\n")
        data.setHtml(self._html())
        return data

    def print_on(self, printer: QPagedPaintDevice) -> None:
        pages = QTextDocument()
        pages.setHtml(self._html())
        pages.print_(printer)

    def _html(self) -> str:
        parts = [f'<meta charset="utf-8"><h3>{escape(self.title)}</h3>']
        for paragraph in self.body.split("\n\n"):
            heading, *lines = map(escape, paragraph.split("\n"))
            items = "".join(f"<li>{line.removeprefix('- ')}</li>" for line in lines)
            parts.append(f"<p><b>{heading}</b></p><ul>{items}</ul>")
        return "".join(parts)


class ComparePage(SentencePage[list[Sentence]]):
    def __init__(
        self,
        document: Document,
        tracker: Tracker,
        above: Sequence[QAction],
        below: Sequence[QAction],
    ) -> None:
        super().__init__(document, tr("What changed"))
        self.baseline = QComboBox(placeholderText=tr("No baseline yet"))
        self.baseline.setObjectName("baselineBox")
        self.baseline.setAccessibleName(tr("Baseline to compare with"))
        self.baseline.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self._lay_out([self.baseline, buttons_for(*above)], buttons_for(*below))
        self.baseline.activated.connect(tracker.choose_baseline)
        document.changed.connect(self._list_baselines)
        self._list_baselines()

    def _list_baselines(self) -> None:
        box, titles = self.baseline, baselines.titles(self._document.plan)
        if titles != [box.itemText(k) for k in range(box.count())]:
            box.clear()
            box.addItems(titles)
        box.setCurrentIndex(len(titles) - 1)
        box.setEnabled(bool(titles))

    def _refresh(self) -> None:
        plan, schedule = self._document.plan, self._document.solver.current
        if not plan.baselines or not len(plan.tasks):
            self._say_only(tr("Keep the schedule as a baseline, to see later what changed."))
        elif schedule is None:
            self._say_only(tr("Nothing can be compared while the plan has a conflict."))
        else:
            self._found.request(schedule, partial(_compared, schedule))

    def _show(self, found: list[Sentence]) -> None:
        self.list.say(found)


def _compared(schedule: Schedule, progress: Progress) -> list[Sentence]:
    return list(
        sentences_of(schedule.plan, Comparison(schedule).findings(progress, decimal_mark()))
    )
