"""Laying out and routing a graph of 300 tasks and 900 links, and dragging a card in it."""

from itertools import cycle

import numpy as np
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtTest import QTest

from tests.benchmarks.timing import medians
from tests.plans import long_plan
from tests.running import wait_while
from tests.ui.graph.drawings import scene_of
from tests.ui.graph.driving import on_card
from tests.ui.graph.measures import behind_cards
from tropigui.ui.document.document import Document
from tropigui.ui.graph.model import phase_boxes
from tropigui.ui.graph.routing.routes import Routes
from tropigui.ui.graph.view import GraphView

COUNT, SIZE = 300, (1280, 720)


def rows():
    plan = long_plan(COUNT)
    scene = scene_of(plan)
    assert behind_cards(Routes.of(scene).points, phase_boxes.card_rects(scene.corners)) == 0
    (whole,) = medians(lambda: Routes.of(scene_of(plan)))
    yield f"lay out and route the graph, {COUNT} tasks, {3 * COUNT} links", whole, None, None

    document = Document()
    view = GraphView(document)
    view.resize(*SIZE)
    view.show()
    document.reset(plan)
    wait_while(lambda: document.solver.solving or view.busy)
    middle = int(np.abs(scene.corners - scene.corners.mean(axis=0)).sum(axis=1).argmin())
    view.look(view.camera.centred(scene.frame(middle).center(), QPointF(view.rect().center())))
    start = on_card(view, middle)
    places = cycle(start + QPoint(12 * k, 5 * k) for k in range(1, 9))
    QTest.mousePress(view, Qt.LeftButton, pos=start)

    def step():
        QTest.mouseMove(view, next(places))
        view.repaint()

    (dragged,) = medians(step, rounds=24)
    assert view.scene is not view.placement.scene and not len(view.frame().straight)
    yield f"drag a card among them, rerouted and painted, {COUNT} tasks", dragged, None, None
