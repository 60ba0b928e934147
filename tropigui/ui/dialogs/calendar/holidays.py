"""The box that adds a country's public holidays, which are looked up on a worker."""

from __future__ import annotations

from functools import partial

from babel import Locale
from PySide6.QtCore import QLocale, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QGroupBox, QPushButton, QSpinBox

from tropigui.support import translation
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.dialogs.calendar import days_off
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.widgets.text import PlainLabel, as_sentence

_YEARS = (1900, 2100)
_COMBO_LETTERS = 12


class HolidaysBox(QGroupBox):
    found = Signal(object)
    """Carries `Holidays`."""

    def __init__(self, first_year: int, last_year: int) -> None:
        super().__init__()
        self.setTitle(tr("Public holidays"))
        self.country = self._combo(tr("Country"))
        self.region = self._combo(tr("Region"))
        self.first_year = self._year(tr("First year"), first_year)
        self.last_year = self._year(tr("Last year"), last_year)
        self.add_button = QPushButton(tr("Add &Holidays"), autoDefault=False)
        self.add_button.setEnabled(False)
        self.to_all = QCheckBox(tr("To e&very calendar, not only those selected"))
        self.to_all.setChecked(True)
        self.outcome = PlainLabel(quiet=True, wrap=True)
        self._listing, self._finding = Worker(self), Worker(self)
        self._lay_out()
        self.country.currentIndexChanged.connect(self._list_regions)
        self.add_button.clicked.connect(self._find)

    @property
    def busy(self) -> bool:
        return self._finding.busy

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not self.country.count():
            self._listing.start(days_off.countries, self._show_countries)

    def _combo(self, name: str) -> QComboBox:
        combo = QComboBox(placeholderText=name, minimumContentsLength=_COMBO_LETTERS)
        combo.setEnabled(False)
        combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        combo.setStyleSheet("combobox-popup: 0")  # A list that scrolls, not one screen tall.
        combo.setAccessibleName(name)
        return combo

    def _year(self, name: str, year: int) -> QSpinBox:
        spin = QSpinBox(minimum=_YEARS[0], maximum=_YEARS[1], value=year)
        spin.setAccessibleName(name)
        return spin

    def _lay_out(self) -> None:
        grid = QGridLayout(self)
        grid.addWidget(self.country, 0, 0, 1, 3)
        grid.addWidget(self.region, 0, 3)
        row = (self.first_year, PlainLabel(tr("to")), self.last_year, self.add_button)
        for column, widget in enumerate(row):
            grid.addWidget(widget, 1, column)
        for column, stretch in enumerate((1, 0, 1, 2)):
            grid.setColumnStretch(column, stretch)
        grid.addWidget(self.to_all, 2, 0, 1, 4)
        grid.addWidget(self.outcome, 3, 0, 1, 4)
        self.outcome.hide()

    def _show_countries(self, countries: dict[str, str]) -> None:
        local_names = (
            {} if translation.language() == "en" else Locale(translation.language()).territories
        )
        for code, name in countries.items():
            territory = QLocale.codeToTerritory(code)
            known = territory != QLocale.Country.AnyCountry
            english = QLocale.territoryToString(territory) if known else name
            self.country.addItem(local_names.get(code, english), code)
        self.country.model().sort(0)
        self.country.setEnabled(True)
        home = QLocale.territoryToCode(QLocale().territory())
        self.country.setCurrentIndex(self.country.findData(home))

    def _list_regions(self) -> None:
        self.region.clear()
        self.region.setEnabled(False)
        self.add_button.setEnabled(True)
        work = partial(days_off.regions, self.country.currentData())
        self._listing.start(work, self._show_regions)

    def _show_regions(self, regions: dict[str, str]) -> None:
        self.region.addItem(tr("Nationwide"))
        for code in sorted(regions, key=regions.__getitem__):
            self.region.addItem(regions[code], code)
        self.region.setCurrentIndex(0)
        self.region.setEnabled(bool(regions))

    def _find(self) -> None:
        first, last = sorted((self.first_year.value(), self.last_year.value()))
        place = self.country.currentData(), self.region.currentData()
        self.outcome.setText(tr("Looking them up…"))
        self.outcome.show()
        work = partial(days_off.holidays_in, *place, range(first, last + 1))
        self._finding.start(work, self.found.emit, self._fail)

    def _fail(self, error: PlanError) -> None:
        self.outcome.setText(as_sentence(error))
