"""The side page of the Cost view: the totals, the rates, and time against cost."""

from __future__ import annotations

from PySide6.QtCore import QModelIndex
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from tropigui.analysis.cost_sentences import cost_sentence, standing_sentences
from tropigui.analysis.costs import cost_inputs
from tropigui.plan.edits import set_settings
from tropigui.plan.text.money_text import read_currency
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document import fields
from tropigui.ui.document.commands.edits import set_setting, setting_name
from tropigui.ui.document.document import Document
from tropigui.ui.inspector.fields.editors import FieldRow
from tropigui.ui.inspector.section import Section, stack
from tropigui.ui.runtime.memo import Memo
from tropigui.ui.views.cost.rates import RateTable
from tropigui.ui.views.cost.time_cost import TimeAgainstCost
from tropigui.ui.widgets.text import Callout, Paragraph
from tropigui.ui.widgets.value_edit import ValueEdit

_MARGIN, _WIDTH_IN_DIGITS = theme.GAP + theme.TIGHT, 41


class CostPanel(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._memo = document, Memo()
        self.total, self.standing = Paragraph(bold=True), Paragraph()
        self.currency_edit = ValueEdit(self._set_currency)
        self.currency_edit.setPlaceholderText(tr("a code, such as EUR"))
        self.overhead_edit = ValueEdit(self._set_overhead)
        self.overhead_edit.setPlaceholderText(tr("none"))
        self.overhead_edit.setToolTip(tr("What the site costs for as long as the plan runs"))
        self.table, self.problem = RateTable(document), Callout(alarm=True)
        self.time_cost = TimeAgainstCost(document)
        self._overhead_row = FieldRow(fields.title("overhead"), self.overhead_edit)
        currency = FieldRow(fields.title("currency"), self.currency_edit)
        rates = (self.table, self.problem, self._overhead_row, currency)
        for line in (self.total, self.standing):
            line.hide()
        layout = stack(
            self,
            self.total,
            self.standing,
            Section("timeCost", tr("Time against cost"), self.time_cost),
            Section("rates", tr("Rates"), *rates),
            spacing=theme.TIGHT,
        )
        layout.setContentsMargins(_MARGIN, _MARGIN, _MARGIN, 0)
        layout.addStretch(1)
        layout.addStrut(self.fontMetrics().horizontalAdvance("0" * _WIDTH_IN_DIGITS))
        self.table.delegate.opened.connect(self._watch_editor)
        self.table.delegate.closed.connect(self.problem.hide)
        self.table.delegate.entry_lost.connect(document.noticed)
        document.solved.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        if not self.isVisible():
            return
        plan, schedule = self._document.plan, self._document.solver.feasible
        self.table.rates.follow()
        self._memo.get("settings", self._show_settings, plan.units, *cost_inputs(plan))
        self.total.say(cost_sentence(schedule, fields.decimal_mark()) if schedule else "")
        solved = (schedule.optimum, *cost_inputs(schedule.plan)) if schedule else ()
        self._memo.get("standing", self._show_standing, plan.baselines, *solved)

    def _show_settings(self, force: bool = False) -> None:
        plan = self._document.plan
        title = {
            "minute": tr("Overhead a minute"),
            "hour": tr("Overhead an hour"),
            "day": tr("Overhead a day"),
            "week": tr("Overhead a week"),
        }[plan.units.unit]
        self._overhead_row.set_title(title)
        self.table.setVisible(len(plan.resources) > 0)
        self.currency_edit.show_value(plan.currency)
        self.overhead_edit.show_value(fields.to_text(plan, "overhead", plan.overhead), force)

    def _show_standing(self) -> None:
        schedule, mark = self._document.solver.feasible, fields.decimal_mark()
        self.standing.say(" ".join(standing_sentences(schedule.timeline, mark)) if schedule else "")

    def _set_currency(self, text: str) -> None:
        set_setting(self._document, "currency", read_currency(text))
        self.currency_edit.show_value(self._document.plan.currency, force=True)

    def _set_overhead(self, text: str) -> None:
        plan, read = fields.reader(self._document.plan, "overhead", [text])
        self._document.edit(setting_name("overhead"), set_settings(plan, overhead=read(text)))
        self._show_settings(force=True)

    def _watch_editor(self, _: QModelIndex) -> None:
        assert self.table.delegate.editor
        self.table.delegate.editor.problem_changed.connect(self.problem.say)
