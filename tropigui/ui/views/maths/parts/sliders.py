"""A slider for each component of u that is in view, over the paper's range from g to (h⁻G)⁻."""

from __future__ import annotations

import math
from functools import partial

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QGridLayout, QLayout, QSizePolicy, QSlider, QWidget

from tropigui.formats.matrix.write import Notation, shown_number
from tropigui.plan.time.kinds import Ints
from tropigui.support.translation import tr
from tropigui.ui.views.maths.cells.vectors import UPPER, G, U, VectorCells
from tropigui.ui.views.maths.parts.formulas import RichLabel
from tropigui.ui.views.maths.parts.markup import formula_html
from tropigui.ui.views.maths.parts.scale import WHOLE_TASKS, Scale
from tropigui.ui.widgets.text import PlainLabel

_MOST_STOPS = 1000
_LENGTH_IN_EMS = 5


class _Slider(QSlider):
    def __init__(self) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.row, self.low, self.high, self.stride = 0, 0, 0, 1

    def ticks(self) -> int:
        return min(self.low + self.value() * self.stride, self.high)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """The wheel scrolls the page, whatever lies under the pointer."""
        event.ignore()


class USliders(QWidget):
    def __init__(self, vectors: VectorCells) -> None:
        super().__init__()
        self._vectors, self._scale = vectors, Scale()
        self.sliders = [_Slider() for _ in range(WHOLE_TASKS)]
        self._labels = [
            (RichLabel(), PlainLabel(quiet=True), PlainLabel(quiet=True)) for _ in self.sliders
        ]
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self._table = QGridLayout(self)
        self._table.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        self._table.setVerticalSpacing(0)
        for k, (slider, (name, low, high)) in enumerate(
            zip(self.sliders, self._labels, strict=True)
        ):
            low.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            for column, widget in enumerate((name, low, slider, high)):
                self._table.addWidget(widget, k, column)
            slider.valueChanged.connect(partial(self._move, slider))

    def follow(self, rows: Ints, scale: Scale, notation: Notation) -> None:
        """Show the sliders of these tasks. Call it only while the vectors have a schedule."""
        if scale != self._scale:
            self._resize(scale)
        for k, (slider, labels) in enumerate(zip(self.sliders, self._labels, strict=True)):
            for widget in (slider, *labels):
                widget.setVisible(k < len(rows))
            if k < len(rows):
                self._aim(slider, int(rows[k]))
                labels[0].setText(formula_html(f"u_{{{rows[k] + 1}}}"))
                labels[1].setText(shown_number(notation, slider.low))
                labels[2].setText(shown_number(notation, slider.high, is_upper=True))

    def _resize(self, scale: Scale) -> None:
        self._scale = scale
        self._table.setContentsMargins(0, scale.top, 0, 0)
        self._table.setHorizontalSpacing(scale.em // 3)
        for slider, labels in zip(self.sliders, self._labels, strict=True):
            slider.setFixedWidth(_LENGTH_IN_EMS * scale.em)
            for label, font in zip(labels, (scale.formula, scale.text, scale.text), strict=True):
                label.setFont(font)
                label.setFixedHeight(scale.row)

    def _aim(self, slider: _Slider, row: int) -> None:
        schedule = self._vectors.shown
        assert schedule
        low, high, now = (int(self._vectors.value(row, k) or 0) for k in (G, UPPER, U))
        step, unit = schedule.optimum.step, schedule.plan.units.ticks
        if (high - low) // step > _MOST_STOPS:  # As when θ is a fraction of many digits.
            step = unit * math.ceil((high - low) / unit / _MOST_STOPS)
        slider.row, slider.low, slider.high, slider.stride = row, low, high, step
        slider.blockSignals(True)
        slider.setRange(0, -((low - high) // step))
        slider.setPageStep(max(slider.maximum() // 5, 1))
        slider.setValue(-((low - now) // step))
        slider.blockSignals(False)
        slider.setEnabled(high > low)
        slider.setAccessibleName(tr("u of {task}", task=schedule.plan.mention(row)))

    def _move(self, slider: _Slider, _: int) -> None:
        if self._vectors.shown and self._vectors.shown is self._vectors.document.solver.current:
            self._vectors.try_u(np.array([slider.row]), np.array([float(slider.ticks())]))
