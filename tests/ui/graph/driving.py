"""Where things are in the graph view, for the mouse."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from tests.ui.support import drag, type_over
from tropigui.ui.graph import card


def on_card(view, row, point=None):
    corner = view.scene.frame(row).topLeft()
    point = corner + (card.FIELDS["name"].center() if point is None else point)
    return QPointF(*view.camera.to_screen(np.array(point.toTuple()))).toPoint()


def on_caption(view, row):
    frame = view.frame()
    return QPointF(*view.camera.to_screen(frame.caption_at[frame.routes.rows == row][0])).toPoint()


def double_click(view, point):
    QTest.mouseClick(view, Qt.LeftButton, pos=point)
    QTest.mouseDClick(view, Qt.LeftButton, pos=point)


def set_field(view, row, field, text):
    double_click(view, on_card(view, row, card.FIELDS[field].center()))
    type_over(view.editor, text)


def draw_link(view, source, target, lag):
    drag(view, on_card(view, source, card.HANDLE), on_card(view, target))
    type_over(view.editor, lag)
