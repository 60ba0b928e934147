"""The side page of the Risk view: the spread, the risks, and what the runs say of them."""

from __future__ import annotations

from functools import partial

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QToolTip, QWidget

from tropigui.columns.computed import CRITICALITY
from tropigui.plan.edits.tasks import set_settings
from tropigui.support.translation import tr
from tropigui.ui import theme
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.reasons import LinkedText
from tropigui.ui.inspector.section import Section, stack
from tropigui.ui.sheet.chart.source import ChartSource
from tropigui.ui.views.risk import findings
from tropigui.ui.views.risk.entries import spread_texts, typed_spread
from tropigui.ui.views.risk.findings import Finding
from tropigui.ui.views.risk.forecaster import Forecaster
from tropigui.ui.views.risk.risk_editor import RiskEditor
from tropigui.ui.widgets.text import Callout, Paragraph, PlainLabel
from tropigui.ui.widgets.value_edit import ValueEdit

_MOST_FINDINGS = 10


class FindingList(QWidget):
    """Sentences, in which a click on a name selects what it names."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.lines: list[LinkedText] = []
        self._layout = stack(self, spacing=theme.TIGHT)

    def say(self, found: list[Finding]) -> None:
        while len(self.lines) < len(found):
            self.lines.append(line := LinkedText())
            line.followed.connect(self._select)
            self._layout.addWidget(line)
        for place, line in enumerate(self.lines):
            line.say(*found[place] if place < len(found) else Finding("", {}))

    def _select(self, subject: Selection) -> None:
        self._document.select(subject.within(self._document.plan))


class RiskPanel(QWidget):
    def __init__(self, document: Document, forecaster: Forecaster, chart: ChartSource) -> None:
        super().__init__()
        self._document, self._forecaster, self._chart = document, forecaster, chart
        self.under, self.over = (ValueEdit(partial(self._set_spread, x)) for x in (False, True))
        self.problem, self.risks = Callout(alarm=True), RiskEditor(document)
        self.drivers, self.breaks, self.groups = (FindingList(document) for _ in range(3))
        self.remark = Paragraph(quiet=True)
        self.color_box = QCheckBox(tr("Colour bars by criticality"))
        self._breaks = Section("riskBreaks", tr("What may break"), self.breaks)
        self._groups = Section("riskGroups", tr("Staying together"), self.groups)
        self._lay_out()
        self.color_box.clicked.connect(self._color_bars)
        chart.changed.connect(self._follow_look)
        document.changed.connect(self._show_spread)
        forecaster.changed.connect(self._show_findings)
        self._show_spread()
        self._follow_look()

    def showEvent(self, event: QShowEvent) -> None:
        for part in (self.drivers, self.breaks, self.groups):
            part.say([])  # They may be of another plan.
        self._forecaster.want_drivers(True)
        self._show_findings()

    def hideEvent(self, event: QHideEvent) -> None:
        self._forecaster.want_drivers(False)

    def _lay_out(self) -> None:
        row = QHBoxLayout(spread := QWidget())
        row.setContentsMargins(0, 0, 0, 0)
        for edit, title in ((self.under, tr("Under by")), (self.over, tr("Over by"))):
            edit.setAccessibleName(title)
            edit.setPlaceholderText("0%")
            edit.problem_changed.connect(self.problem.say)
            edit.problem_changed.connect(QToolTip.hideText)
            edit.accepted.connect(partial(self._show_typed, edit))
            row.addWidget(PlainLabel(title))
            row.addWidget(edit)
        scope = Paragraph(tr("For each task that has no estimates of its own."), quiet=True)
        page = stack(
            self,
            Section("riskSpread", tr("How far durations may vary"), spread, self.problem, scope),
            Section("riskList", tr("Risks"), self.risks),
            self._breaks,
            self._groups,
            Section(
                "riskDrivers", tr("What matters most"), self.color_box, self.drivers, self.remark
            ),
            spacing=0,
        )
        page.setContentsMargins(theme.MARGIN, 0, theme.MARGIN, theme.GAP)
        page.addStretch()
        self.setFocusProxy(self.under)

    def _set_spread(self, is_over: bool, text: str) -> None:
        plan = self._document.plan
        spread = typed_spread(plan, is_over, text)
        self._document.edit(tr("Set uncertainty"), set_settings(plan, uncertainty=spread))

    def _show_spread(self) -> None:
        for edit, text in zip(
            (self.under, self.over), spread_texts(self._document.plan), strict=True
        ):
            edit.show_value(text)

    def _show_typed(self, edit: ValueEdit) -> None:
        edit.show_value(spread_texts(self._document.plan)[edit is self.over], force=True)

    def _color_bars(self, wanted: bool) -> None:
        self._chart.set_look(color_by=CRITICALITY if wanted else "")

    def _follow_look(self) -> None:
        self.color_box.setChecked(self._chart.look.color_by == CRITICALITY)

    def _show_findings(self) -> None:
        """Those of an older schedule stay, greyed, so that the page does not jump at each edit."""
        if not self.isVisible():
            return
        forecaster, fresh, drivers = (
            self._forecaster,
            self._forecaster.fresh,
            self._forecaster.drivers,
        )
        if fresh or not self._document.outlook:
            for part, section, find in (
                (self.breaks, self._breaks, findings.break_findings),
                (self.groups, self._groups, findings.group_findings),
            ):
                part.say(found := find(fresh, _MOST_FINDINGS) if fresh else [])
                section.setVisible(bool(found))
        if fresh and drivers is not None:
            self.drivers.say(findings.driver_findings(fresh, drivers))
        elif forecaster.is_stopped or not self._document.outlook:
            self.drivers.say([])
        self.breaks.setEnabled(bool(fresh))
        self.groups.setEnabled(bool(fresh))
        self.drivers.setEnabled(drivers is not None)
        self.remark.say(self._remark())

    def _remark(self) -> str:
        forecaster = self._forecaster
        if not forecaster.is_in_use:
            return tr("Nothing is uncertain yet.")
        if forecaster.is_stopped or self._document.solver.stranded:
            return tr("It has not been worked out.")
        if forecaster.drivers is None:
            return tr("Working it out…")
        if forecaster.drivers:
            return tr("Each is the gain in the 80% date. They do not add up.")
        return tr("No single task or risk moves the 80% date.")
