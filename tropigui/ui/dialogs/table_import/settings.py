"""The row of choices above the preview: sheet, header row, encoding and working week."""

from __future__ import annotations

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QSpinBox, QWidget

from tropigui.formats.importing.encoding import CODE_PAGE_NAMES
from tropigui.formats.tables.reading import Reading
from tropigui.formats.tables.sheets import Choices
from tropigui.formats.tables.times.working_days import WEEKS, working_week
from tropigui.support.translation import tr
from tropigui.ui.widgets.text import PlainLabel


class TableSettings(QWidget):
    """The choices of sheet, header row, encoding and week, as far as the table leaves any."""

    chosen = Signal(str, object)
    """The name of a field of `Choices`, and its new value."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        adjusting = QComboBox.SizeAdjustPolicy.AdjustToContents
        self.sheet, self.encoding, self.week = (
            QComboBox(sizeAdjustPolicy=adjusting) for _ in "123"
        )
        self.header_row = QSpinBox()
        self.header_row.setSpecialValueText(tr("None"))
        self.header_row.setKeyboardTracking(False)
        self.encoding.addItem("Unicode (UTF-8)", "utf-8")
        self.encoding.addItem("Unicode (UTF-16)", "utf-16")
        for codec, name in CODE_PAGE_NAMES.items():
            self.encoding.addItem(f"{tr(name)} ({codec})", codec)
        self._weeks = [None, *WEEKS]
        self.week.addItems(["", *map(self._week_text, WEEKS)])
        self._labels: dict[QWidget, PlainLabel] = {}
        self._lay_out()
        self.sheet.textActivated.connect(self._choose_sheet)
        self.encoding.activated.connect(self._choose_encoding)
        self.week.activated.connect(self._choose_week)
        self.header_row.valueChanged.connect(self._choose_header_row)

    def show_reading(self, reading: Reading, choices: Choices) -> None:
        with QSignalBlocker(self.header_row):
            self.header_row.setMaximum(reading.head[-1].number if reading.head else 0)
            self.header_row.setValue(reading.layout.header_row)
        self.sheet.clear()
        self.sheet.addItems(reading.sheet_names)
        self.sheet.setCurrentText(reading.sheet)
        self._show(self.sheet, len(reading.sheet_names) > 1)
        self._show_encoding(choices.encoding or reading.encoding)
        calendar = reading.imported.plan.calendar if reading.imported else None
        if calendar and not choices.week:
            found = self._week_text(working_week(calendar))
            self.week.setItemText(0, tr("As the dates show ({found})", found=found))
        self._show(self.week, bool(calendar or choices.week) and not choices.into.calendar)

    def _lay_out(self) -> None:
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for text, widget in (
            (tr("&Sheet:"), self.sheet),
            (tr("&Header row:"), self.header_row),
            (tr("&Encoding:"), self.encoding),
            (tr("&Working week:"), self.week),
        ):
            self._labels[widget] = label = PlainLabel(text)
            label.setBuddy(widget)
            layout.addWidget(label)
            layout.addWidget(widget)
            self._show(widget, widget is self.header_row)
        layout.addStretch()

    def _show(self, widget: QWidget, is_shown: bool) -> None:
        widget.setVisible(is_shown)
        self._labels[widget].setVisible(is_shown)

    def _show_encoding(self, codec: str) -> None:
        codec = codec.removesuffix("-sig")
        if codec and self.encoding.findData(codec) < 0:
            self.encoding.addItem(codec, codec)
        self.encoding.setCurrentIndex(self.encoding.findData(codec))
        self._show(self.encoding, bool(codec))

    def _week_text(self, days: tuple[int, ...]) -> str:
        if len(days) == 7:
            return tr("Every day")
        first = next(day for day in days if (day - 1) % 7 not in days)
        name, last = self.locale().dayName, (first + len(days) - 1) % 7
        return tr("{first} to {last}", first=name(first + 1), last=name(last + 1))

    def _choose_sheet(self, name: str) -> None:
        self.chosen.emit("sheet", name)

    def _choose_encoding(self, index: int) -> None:
        self.chosen.emit("encoding", self.encoding.itemData(index))

    def _choose_week(self, index: int) -> None:
        self.chosen.emit("week", self._weeks[index])

    def _choose_header_row(self, row: int) -> None:
        self.chosen.emit("header_row", row)
