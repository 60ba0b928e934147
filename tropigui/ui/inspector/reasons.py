"""An explanation as the inspector shows it: one sentence with links, and its sums folded away."""

from __future__ import annotations

import html
import re
from collections.abc import Callable, Mapping

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QTextDocumentFragment
from PySide6.QtWidgets import QWidget

from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.explain.topics import Topic
from tropigui.schedule.result import Result, chain_of_result
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.explanation_list import LineList
from tropigui.ui.inspector.explanation_rows import ChainLines
from tropigui.ui.inspector.section import stack
from tropigui.ui.widgets.text import Paragraph


class LinkedText(Paragraph):
    """Text that can be selected, in which some words are links. A user's text stays text."""

    followed = Signal(object)
    """Carries what the link stands for."""

    def __init__(self, quiet: bool = False) -> None:
        super().__init__(quiet=quiet)
        self._targets: list[object] = []
        self.setTextFormat(Qt.TextFormat.RichText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        self.linkActivated.connect(self._follow)
        self.hide()

    @property
    def plain(self) -> str:
        return QTextDocumentFragment.fromHtml(self.text()).toPlainText()

    def say(self, text: str, links: Mapping[str, object] | None = None, tail: str = "") -> None:
        """Show `text`, where the first of each key of `links` is a link, and then rich `tail`."""
        left, self._targets = dict(links or {}), []
        names = "|".join(map(re.escape, sorted(left, key=len, reverse=True)))
        pieces = re.split(rf"(?<!\w)({names})(?!\w)", text) if names else [text]
        shown = list(map(html.escape, pieces))
        for k in range(1, len(pieces), 2):
            if pieces[k] in left:
                number = len(self._targets)
                shown[k] = f'<a href="{number}" style="text-decoration: none">{shown[k]}</a>'
                self._targets.append(left.pop(pieces[k]))
        self.setText(f'<span dir="ltr">{"".join(shown)}{tail}</span>' if text else "")
        self.setVisible(bool(text))

    def _follow(self, number: str) -> None:
        self.followed.emit(self._targets[int(number)])


class Reasons(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._subject: object = None
        self._sources: tuple[object, ...] = ()
        """What the text was made from, so that a slider step leaves it alone."""
        self.lead, self.note, self.list = LinkedText(), LinkedText(quiet=True), LineList(document)
        self._layout = stack(self, self.lead, self.note, self.list, spacing=theme.TIGHT)
        for text in (self.lead, self.note):
            text.followed.connect(self.list.go_to)

    def add_remark(self, remark: QWidget) -> None:
        """Put a widget between the sentences and the sums."""
        self._layout.insertWidget(self._layout.indexOf(self.list), remark)

    def explain(self, result: Result, subject: object, topic_of: Callable[[], Topic]) -> None:
        """Show a topic, which is worked out only if `subject` or the problem has changed."""
        plan = result.plan
        self.list.set_outdated(self._document.solver.catching_up)
        sources = (chain_of_result(result), plan.tasks.name, plan.tasks.id, plan.phases.name)
        is_same = subject == self._subject
        if not is_same or list(map(id, sources)) != list(map(id, self._sources)):
            self._subject, self._sources = subject, sources
            self._show(topic_of(), plan, is_same)

    def say_only(self, text: str) -> None:
        self._subject, self._sources = None, ()
        self._show(Topic(text, []), self._document.plan, False)

    def _show(self, topic: Topic, plan: PlanData, keep_place: bool) -> None:
        links = {plan.mention(end): Selection.of_ends(plan, end) for end in topic.named}
        self.lead.say(topic.lead, links)
        self.note.say(topic.note, links)
        self.list.show_content(
            lambda opened: [ChainLines(x, k, opened) for k, x in enumerate(topic.sums)], keep_place
        )
