"""The fields of the page set-up. Paper, orientation, fit, loads and columns are remembered."""

from __future__ import annotations

import json
from contextlib import suppress
from dataclasses import replace
from datetime import date

from PySide6.QtCore import QDate, QLocale, QSettings, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QPageSize
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDateEdit,
    QDoubleSpinBox,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QSpinBox,
    QWidget,
)

from tropigui.plan.model.own_columns import own_name
from tropigui.plan.model.use_table import has_crews
from tropigui.plan.time.points import DAY, FIRST_WALL, LAST_WALL, datetime_of, wall_of
from tropigui.schedule.schedule import Schedule
from tropigui.support.limits import MAX_TICKS
from tropigui.support.translation import tr
from tropigui.ui.printing.choices import CREW_COLUMNS, OnScreen, PageSetup
from tropigui.ui.sheet.table.cells.tasks import TaskCells

_PAPERS = ("A4", "A3", "A2", "A1", "A0", "Letter", "Legal", "Tabloid", "AnsiC", "AnsiD", "AnsiE")
_LETTER_LANDS = (QLocale.Country.UnitedStates, QLocale.Country.Canada, QLocale.Country.Mexico)
_MOST_PAGES_ACROSS = 20
_LOADS_KEY = "print/loads"
_FIELD = Qt.ItemDataRole.UserRole
_DAYS = datetime_of(FIRST_WALL), datetime_of(LAST_WALL)


class SetupForm(QWidget):
    changed = Signal()

    def __init__(self, schedule: Schedule, view: str, shown: OnScreen, title: str) -> None:
        super().__init__()
        self._schedule, self._view, self._shown = schedule, view, shown
        self.title = QLineEdit(title)
        self.paper, self.orientation, self.fit = QComboBox(), QComboBox(), QComboBox()
        for name in _PAPERS:
            self.paper.addItem(QPageSize.name(QPageSize.PageSizeId[name]), name)
        self.orientation.addItem(tr("Landscape"), "landscape")
        self.orientation.addItem(tr("Portrait"), "portrait")
        self.fit.addItem(tr("To a width") if view == "gantt" else tr("Legibly"), "pages")
        self.fit.addItem(tr("To one page"), "one")
        self.across = QSpinBox(minimum=1, maximum=_MOST_PAGES_ACROSS)
        self.some_dates = QCheckBox(tr("Only these dates"))
        begin, end = schedule.bars
        self.first = self._moment_field(int(begin.min()))
        self.last = self._moment_field(
            max(int(end.max()) - schedule.timeline.is_dated, int(begin.min()))
        )
        self.columns = QListWidget()
        self.by_crew = QCheckBox(tr("A page for each crew"))
        self.with_loads = QCheckBox(tr("With the loads"))
        for box in (self.by_crew, self.with_loads):
            box.setEnabled(has_crews(schedule.plan))
        self._list_columns()
        self._lay_out()
        self._recall()
        self._connect()

    @property
    def setup(self) -> PageSetup:
        dates = None
        if self.some_dates.isChecked():
            first, last = sorted(map(self._position, (self.first, self.last)))
            unit = self._schedule.plan.units.ticks
            dates = (
                first,
                last + DAY if self._schedule.timeline.is_dated else last + unit * (first == last),
            )
        return PageSetup(
            QPageSize.PageSizeId[self.paper.currentData()],
            self.orientation.currentData() == "landscape",
            self.fit.currentData() == "one",
            self.across.value(),
            dates,
            self.title.text(),
            self.by_crew.isChecked(),
            self.with_loads.isChecked(),
        )

    @property
    def shown(self) -> OnScreen:
        """The window's state, with the columns that are ticked in the form."""
        items = map(self.columns.item, range(self.columns.count()))
        ticked = (x.data(_FIELD) for x in items if x.checkState() == Qt.CheckState.Checked)
        return replace(self._shown, columns=tuple(ticked))

    def remember(self) -> None:
        for key, box in self._remembered().items():
            QSettings().setValue(key, box.currentData())
        if self._view == "gantt":
            ticked, changes = self.shown.columns, self._column_changes()
            for field in (self.columns.item(k).data(_FIELD) for k in range(self.columns.count())):
                if (field in ticked) != (field in self._first_ticked):
                    changes[field] = field in ticked
            QSettings().setValue(self._columns_key, json.dumps(changes))
        if self._view == "gantt" and self.with_loads.isEnabled():
            QSettings().setValue(_LOADS_KEY, self.with_loads.isChecked())

    @property
    def _columns_key(self) -> str:
        return "print/crewColumns" if self.by_crew.isChecked() else "print/columns"

    def _column_changes(self) -> dict[str, bool]:
        """The columns that the user has ticked or unticked. The others follow the sheet."""
        with suppress(ValueError, TypeError):
            return dict(json.loads(str(QSettings().value(self._columns_key))))
        return {}

    def _list_columns(self) -> None:
        plan, changes = self._schedule.plan, self._column_changes()
        known = {x.field: x for x in TaskCells.columns(plan)}
        usual = self._shown.columns
        if self.by_crew.isChecked():
            own = {own_name(x.name) for x in plan.columns}
            usual = (*CREW_COLUMNS, *(field for field in usual if field in own))
        in_use = (x.field for x in known.values() if x.in_use(plan))
        listed = [x for x in dict.fromkeys([*usual, *in_use, *changes]) if x in known]
        self._first_ticked = {x for x in listed if changes.get(x, x in usual)}
        with QSignalBlocker(self.columns):
            self.columns.clear()
            for field in listed:
                item, states = QListWidgetItem(known[field].title, self.columns), Qt.CheckState
                item.setData(_FIELD, field)
                item.setCheckState(
                    states.Checked if field in self._first_ticked else states.Unchecked
                )
                item.setHidden(field == "name")

    def _remembered(self) -> dict[str, QComboBox]:
        return {
            "print/paper": self.paper,
            f"print/{self._view}Orientation": self.orientation,
            f"print/{self._view}Fit": self.fit,
        }

    def _recall(self) -> None:
        wanted = bool(QSettings().value(_LOADS_KEY, False, bool))
        self.with_loads.setChecked(wanted and self.with_loads.isEnabled())
        if QLocale.system().territory() in _LETTER_LANDS:
            self.paper.setCurrentIndex(_PAPERS.index("Letter"))
        for key, box in self._remembered().items():
            if (index := box.findData(str(QSettings().value(key)))) >= 0:
                box.setCurrentIndex(index)

    def _moment_field(self, position: int) -> QDateEdit | QDoubleSpinBox:
        if self._schedule.timeline.is_dated:
            day = datetime_of(position)
            field = QDateEdit(QDate(day.year, day.month, day.day))
            field.setCalendarPopup(True)
            field.setDisplayFormat("d MMM yyyy")
            field.setDateRange(*(QDate(x.year, x.month, x.day) for x in _DAYS))
            return field
        per_unit = self._schedule.plan.units.ticks
        number = QDoubleSpinBox(
            decimals=2, minimum=-MAX_TICKS / per_unit, maximum=MAX_TICKS / per_unit
        )
        number.setValue(position / per_unit)
        return number

    def _position(self, field: QDateEdit | QDoubleSpinBox) -> int:
        if isinstance(field, QDoubleSpinBox):
            return round(field.value() * self._schedule.plan.units.ticks)
        return wall_of(date(field.date().year(), field.date().month(), field.date().day()))

    def _lay_out(self) -> None:
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        form.addRow(tr("&Title:"), self.title)
        form.addRow(tr("P&aper:"), self.paper)
        form.addRow(tr("&Orientation:"), self.orientation)
        form.addRow(tr("&Fit:"), self.fit)
        if self._view == "gantt":
            form.addRow(tr("Pages &wide:"), self.across)
            form.addRow("", self.some_dates)
            form.addRow(tr("F&rom:"), self.first)
            form.addRow(tr("&Until:"), self.last)
            form.addRow("", self.by_crew)
            form.addRow("", self.with_loads)
            form.addRow(tr("Co&lumns:"), self.columns)
            self.columns.setToolTip(tr("An empty column is not printed"))

    def _connect(self) -> None:
        self.by_crew.toggled.connect(self._list_columns)
        for signal in (
            self.by_crew.toggled,
            self.with_loads.toggled,
            self.title.textChanged,
            self.across.valueChanged,
            self.some_dates.toggled,
            self.columns.itemChanged,
            *(box.currentIndexChanged for box in self._remembered().values()),
            *(
                x.dateChanged if isinstance(x, QDateEdit) else x.valueChanged
                for x in (self.first, self.last)
            ),
        ):
            signal.connect(self._announce)
        self._announce()

    def _announce(self) -> None:
        self.across.setEnabled(self.fit.currentData() != "one")
        for field in (self.first, self.last):
            field.setEnabled(self.some_dates.isChecked())
        self.changed.emit()
