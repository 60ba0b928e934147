"""The layers that every chart has, on screen and in pictures. Each is a `BarLayer`."""

from __future__ import annotations

from tropigui.ui.sheet.chart.paint.bars import BarLayer
from tropigui.ui.sheet.chart.paint.labels import LabelLayer
from tropigui.ui.sheet.chart.paint.missed_bounds import LateLayer
from tropigui.ui.sheet.chart.paint.pauses import PauseLayer
from tropigui.ui.sheet.chart.paint.progress import BaselineLayer, DoneLayer
from tropigui.ui.sheet.chart.paint.whiskers import WhiskerLayer

LAYERS: tuple[BarLayer, ...] = (
    BaselineLayer(),
    DoneLayer(),
    PauseLayer(),
    LateLayer(),
    WhiskerLayer(),
    LabelLayer(),
)
"""From the bottom up."""
