"""The status date, what should have happened by then, and where history left the plan."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFormLayout, QPushButton, QVBoxLayout

from tropigui.analysis.tracking.due import Due
from tropigui.analysis.tracking.remarks import remarks_on
from tropigui.plan import completion
from tropigui.plan.model.carried import set_aside_status_date
from tropigui.plan.timeline import Timeline
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.document.document import Document
from tropigui.ui.views.progress.fact_form import FactForm
from tropigui.ui.views.progress.page import SentencePage, buttons_for
from tropigui.ui.views.progress.sentence_list import (
    MOST_OF_A_KIND,
    Sentence,
    beyond_the_most,
    sentences_of,
)
from tropigui.ui.views.progress.tracker import Tracker
from tropigui.ui.widgets.text import PlainLabel
from tropigui.ui.widgets.value_edit import ValueEdit

_SOLVED_UNSEEN = 20_000  # Tasks and links up to which a second solve goes unnoticed.

Finder = Callable[[Progress], Due | None]


class UpdatePage(SentencePage[tuple[Due | None, str, list[Sentence]]]):
    def __init__(self, document: Document, tracker: Tracker, *actions: QAction) -> None:
        super().__init__(document, tr("Due work and remarks"))
        self._tracker = tracker
        self.status_date = ValueEdit(tracker.set_status_date)
        self.status_date.setObjectName("statusDate")
        self.status_date.setToolTip(tr("What is not recorded resumes as this day begins"))
        self.summary = PlainLabel(wrap=True, quiet=True)
        form = QFormLayout()
        form.addRow(fields.title("status_date"), self.status_date)
        self.take_stored = QPushButton(self)
        self.take_stored.clicked.connect(lambda: tracker.set_status_date(self._stored_date()))
        form.addRow(self.take_stored)
        self.facts, below = FactForm(document), QVBoxLayout()
        below.addWidget(self.facts)
        below.addLayout(buttons_for(*actions))
        self._lay_out([form, self.summary], below)
        self.list.ticked.connect(self._take_tick)
        document.changed.connect(self._show_status_date)
        self._show_status_date()

    def _show_status_date(self) -> None:
        plan = self._document.plan
        self.status_date.offer_dates(plan.calendar)
        self.status_date.show_value(fields.to_text(plan, "status_date", plan.status_date))
        self.take_stored.setVisible(bool(stored := self._stored_date()))
        self.take_stored.setText(tr("Use the File's Status Date, {date}", date=stored))

    def _stored_date(self) -> str:
        plan = self._document.plan
        return fields.to_text(plan, "status_date", set_aside_status_date(plan))

    def _take_tick(self, key: int, ticked: bool) -> None:
        update = self._document.update
        update.stalled = update.stalled - {key} if ticked else update.stalled | {key}
        self.outdate()

    def _is_wanted(self) -> bool:
        """Facts typed elsewhere take their missing dates from what is found here."""
        plan = self._document.plan
        is_small = len(plan.tasks) + len(plan.links) < _SOLVED_UNSEEN
        return self.isVisible() or (is_small and self._tracker.has_status_date)

    def _refresh(self) -> None:
        schedule, update = self._document.solver.current, self._document.update
        if schedule is None:
            self._say_only(tr("Nothing can be listed while the plan has a conflict."))
            return
        finders = [update.finder(schedule.plan, x) for x in (frozenset[int](), update.stalled)]
        work = partial(_review, schedule, finders[: 1 + bool(update.stalled)], update.stalled)
        self._found.request(work, work)

    def _show(self, review: tuple[Due | None, str, list[Sentence]]) -> None:
        self._document.update.due, summary, sentences = review
        self.summary.setText(summary)
        self.summary.setVisible(bool(summary))
        hint = (
            tr("All that was due by the status date is recorded.")
            if self._tracker.has_status_date
            else tr("Type a status date to see what should have happened by then.")
        )
        is_due = any(sentence.ticked is not None for sentence in sentences)
        self.list.say(sentences if is_due else [Sentence(hint, is_quiet=True), *sentences])


def _review(
    schedule: Schedule, finders: list[Finder], stalled: frozenset[int], progress: Progress
) -> tuple[Due | None, str, list[Sentence]]:
    found = [find(stretch(progress, k / 2, (k + 1) / 2)) for k, find in enumerate(finders)]
    whole, due = found[0], found[-1]
    sentences = list(_due_sentences(whole, due, stalled)) if whole and due else []
    expected = due.expected if due and len(due.rows) else None
    sentences += sentences_of(schedule.plan, remarks_on(schedule, expected))
    return due, _summary(schedule.timeline), sentences


def _due_sentences(whole: Due, due: Due, stalled: frozenset[int]) -> Iterator[Sentence]:
    """Unticking a task keeps every line in its place, though it holds up some of the others."""
    rows = np.append(whole.rows, np.setdiff1d(due.rows, whole.rows))
    if len(rows):
        yield Sentence(whole.heading, is_heading=True)
        advice = tr(
            "Until it is marked, this work delays the plan. First type or untick what differed."
        )
        yield Sentence(advice, is_quiet=True)
    for row in rows[:MOST_OF_A_KIND].tolist():
        key, name = int(due.plan.tasks.key[row]), due.plan.mention(row)
        if row in due.rows:
            yield Sentence(due.words(row), key, ticked=True)
        elif key in stalled:
            phrase = tr("{name} got no further")
            yield Sentence(phrase.format(name=name), key, ticked=False)
        else:
            phrase = tr("{name} is held up by that")
            yield Sentence(phrase.format(name=name), key, is_quiet=True)
    yield from beyond_the_most(len(rows))


def _summary(timeline: Timeline) -> str:
    if not timeline.has_facts:
        return ""
    finished, started = int(timeline.finished.sum()), int(timeline.started.sum())
    phrase = tr("{percent}% done: {finished:,} finished, {begun:,} begun, {waiting:,} to come")
    percent = completion.percents(np.array(completion.share_of_plan_done(timeline)))
    begun, waiting = started - finished, len(timeline.started) - started
    return phrase.format(percent=percent, finished=finished, begun=begun, waiting=waiting)
