"""The line under the answer strip that shows how levelling goes, and how it ended."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QPushButton, QSizePolicy, QWidget

from tropigui.analysis.levelling import sentences
from tropigui.schedule.objectives import has_spread
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.views.resources.leveller import Leveller
from tropigui.ui.widgets.text import PlainLabel
from tropigui.ui.widgets.value_edit import finish_typing

_STEPS = 1000
_LONGER_SECONDS = 120


class LevellingLine(QWidget):
    def __init__(self, document: Document, leveller: Leveller) -> None:
        super().__init__()
        self._document, self._leveller = document, leveller
        self.label = PlainLabel(wrap=True)
        self.label.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._bar = QProgressBar(maximum=_STEPS, textVisible=False)
        self._bar.setAccessibleName(tr("Progress"))
        self._bar.setFixedWidth(10 * self.fontMetrics().height())
        layout = QHBoxLayout(self)
        layout.setContentsMargins(theme.MARGIN, 0, theme.MARGIN, theme.GAP)
        layout.addWidget(self.label, 1)
        layout.addWidget(self._bar)

        def button(text: str, act: Callable[[], object], tip: str = "") -> QPushButton:
            made = QPushButton(text, self)
            made.setToolTip(tip)
            made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            made.clicked.connect(partial(self._act, act))
            layout.addWidget(made)
            return made

        self.late_button = button(tr("Find the Least Late Order"), partial(leveller.start, True))
        self.longer_button = button(
            tr("Search Longer"),
            self._search_longer,
            tr("Go on from this order for up to two minutes"),
        )
        self.stop_button = button(tr("Stop"), leveller.stop, tr("Keep the best so far"))
        self.cancel_button = button(tr("Cancel"), leveller.worker.cancel, tr("Change nothing"))
        self.close_button = button(tr("OK"), leveller.dismiss)
        leveller.changed.connect(self._refresh)
        leveller.worker.progressed.connect(self._advance)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def _act(self, act: Callable[[], object]) -> None:
        finish_typing(self.window())
        act()

    def _advance(self, fraction: float) -> None:
        self._bar.setValue(round(fraction * _STEPS))
        self.label.setText(self._progress_text())

    def _refresh(self) -> None:
        text, color, offered = self._state()
        self.label.setText(text)
        if self.label.palette().color(QPalette.ColorRole.WindowText) != color:
            palette = QPalette()
            palette.setColor(QPalette.ColorRole.WindowText, color)
            self.label.setPalette(palette)
        for widget in (self._bar, *self.findChildren(QPushButton)):
            widget.setVisible(widget in offered)
        if self._bar not in offered:
            self._bar.setValue(0)
        if self.parentWidget():
            self.setVisible(bool(text))
        else:
            self.hide()

    def _state(self) -> tuple[str, QColor, list[QWidget]]:
        leveller, colors = self._leveller, theme.colors()
        if leveller.worker.busy:
            stop: list[QWidget] = [self.stop_button] * bool(leveller.watch)
            return self._progress_text(), colors.text, [self._bar, *stop, self.cancel_button]
        if leveller.problem:
            return f"⚠ {leveller.problem}", colors.conflict, [self.close_button]
        if outcome := leveller.outcome:
            offered: list[QWidget] = [self.close_button]
            offered += [self.late_button] * outcome.may_be_late
            offered += [self.longer_button] * (outcome.status in ("feasible", "unknown"))
            text = sentences.outcome_sentences(outcome)
            if not outcome.after:
                return f"⚠ {text}", colors.conflict, offered
            # A tick would say that nothing better is to be had.
            return f"✓ {text}" if outcome.status == "optimal" else text, colors.text, offered
        return "", colors.quiet, []

    def _progress_text(self) -> str:
        watch, plan = self._leveller.watch, self._document.plan
        words = plan.units.words
        if not watch:
            return tr("Swapping turns…")
        if watch.theta is None:
            return tr("Levelling: looking for a first order…")
        if not has_spread(plan):
            if watch.theta <= watch.bound:
                return tr("Levelling: no order finishes sooner than the best so far. Checking…")
            phrase = tr("Levelling: an order is found. A better one can gain at most {length}…")
            return phrase.format(length=words(watch.theta - watch.bound))
        if watch.theta <= watch.bound:
            phrase = tr(
                "Levelling: the best spread so far, {length}, is least. Seeking other gains…"
            )
            return phrase.format(length=words(watch.theta))
        if watch.bound <= 0:
            return tr("Levelling: the best spread so far is {length}", length=words(watch.theta))
        phrase = tr(
            "Levelling: the best spread so far is {length}, and no order is below {other_length}"
        )
        return phrase.format(length=words(watch.theta), other_length=words(watch.bound))

    def _search_longer(self) -> None:
        self._leveller.start(self._leveller.allows_late, _LONGER_SECONDS)
