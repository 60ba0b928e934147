"""Where things are in the graph view, for the mouse."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from tests.ui.support import PATIENCE_MS, drag, load, type_over
from tropigui.ui.graph.model import card


def settle(qtbot, view):
    qtbot.waitUntil(lambda: not view.busy, timeout=PATIENCE_MS)


def open_in(qtbot, view, plan):
    load(qtbot, view.document, plan)
    settle(qtbot, view)


def node(view, own_id):
    plan = view.document.plan
    return [plan.id_at(end) for end in view.scene.diagram.ends].index(own_id)


def card_ids(view):
    ends = view.scene.diagram.ends[: view.scene.topology.cards]
    return [view.document.plan.id_at(end) for end in ends]


def on_screen(view, point):
    return QPointF(*view.camera.to_screen(np.array(point.toTuple()))).toPoint()


def on_card(view, number, point=None):
    corner = view.scene.frame(number).topLeft()
    return on_screen(view, corner + (card.FIELDS["name"].center() if point is None else point))


def on_caption(view, arrow):
    routes = view.frame().routes
    return on_screen(view, QPointF(*routes.caption_at[routes.arrows == arrow][0]))


def pixels(view, color):
    image = view.grab().toImage()
    return int((np.frombuffer(image.constBits(), np.uint32) == color.rgba()).sum())


def double_click(view, point):
    QTest.mouseClick(view, Qt.LeftButton, pos=point)
    QTest.mouseDClick(view, Qt.LeftButton, pos=point)


def set_field(view, row, field, text):
    double_click(view, on_card(view, row, card.FIELDS[field].center()))
    type_over(view.editor, text)


def draw_link(view, source, target, lag):
    drag(view, on_screen(view, view.scene.handle(source)), on_card(view, target))
    type_over(view.editor, lag)
