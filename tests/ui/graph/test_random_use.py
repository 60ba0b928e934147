import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from tests.seeds import seeds
from tests.ui.graph.drawings import tangle
from tests.ui.graph.driving import double_click, on_card, on_screen, open_in, settle
from tests.ui.graph.measures import behind_cards
from tests.ui.support import drag, show, type_over
from tropigui.plan import edits
from tropigui.plan.model import outline
from tropigui.plan.model.layouts import TaskFilter
from tropigui.support.errors import PlanError
from tropigui.ui.document.commands.edits import delete_selection, duplicate
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model import phase_boxes
from tropigui.ui.graph.view import GraphView


def moves(view, random):
    document = view.document

    def anywhere():
        return QPoint(int(random.integers(view.width())), int(random.integers(view.height())))

    def some_node():
        return int(random.integers(len(view.scene.diagram.ends)))

    def some(table):
        return random.integers(len(table), size=2) if len(table) else []

    def with_node(act):
        return lambda: len(view.scene.diagram.ends) and view.scene.is_placed and act()

    def change(edit):
        return lambda: document.edit("Edit", edit(document.plan))

    return [
        with_node(lambda: drag(view, on_card(view, some_node()), anywhere())),
        with_node(lambda: double_click(view, on_card(view, some_node()))),
        with_node(
            lambda: drag(
                view, on_screen(view, view.scene.handle(some_node())), on_card(view, some_node())
            )
        ),
        lambda: double_click(view, anywhere()),
        lambda: drag(view, anywhere(), anywhere()),
        lambda: view.editor.isVisible() and type_over(view.editor, "2"),
        lambda: QTest.keyClick(view, [Qt.Key_Escape, Qt.Key_F2, Qt.Key_Left][random.integers(3)]),
        lambda: document.select(Selection.of(document.plan, some(document.plan.tasks))),
        lambda: document.select(Selection.of(document.plan, (), some(document.plan.links))),
        lambda: document.set_folded(
            frozenset(document.plan.phases.key[some(document.plan.phases)].tolist())
        ),
        lambda: document.set_folded(frozenset()),
        lambda: document.set_filter(TaskFilter(text=str(random.choice(["", "1"])))),
        lambda: view.placement.set_scope(boxes=bool(random.integers(2))),
        lambda: delete_selection(document),
        lambda: duplicate(document),
        change(lambda plan: outline.with_paths(plan, some(plan.tasks), ["P1 / New", ""])),
        change(lambda plan: edits.set_link_values(plan, some(plan.links), ignored=True)),
        change(lambda plan: edits.move_tasks(plan, np.unique(some(plan.tasks)), 0)),
        view.focus_on_selection,
        view.focus_on_chain,
        view.placement.lay_out_all,
        view.zoom_to_fit,
        document.undo_stack.undo,
        document.undo_stack.undo,
        document.undo_stack.redo,
    ]


@pytest.mark.parametrize("seed", seeds(3))
def test_whatever_is_done_every_arrow_gets_a_line_that_is_clear_of_the_cards(qtbot, document, seed):
    view, random = show(qtbot, GraphView(document)), np.random.default_rng(seed)
    open_in(qtbot, view, tangle(18 + 12 * (seed % 3), seed, 1.4 + seed % 3, 6))
    choices = moves(view, random)
    for _ in range(60):
        if len(document.plan.tasks) < 3:
            document.undo_stack.undo()
        try:
            random.choice(choices)()
        except PlanError:
            continue  # A task was put into a phase that it is linked to.
        view.repaint()
        if random.random() < 0.5:  # Otherwise the next move meets the workers in mid-job.
            settle(qtbot, view)
            routes = view.route_updater.routes(view.scene)
            assert sorted(routes.arrows) == list(range(view.scene.topology.arrows))
            assert behind_cards(routes.points, phase_boxes.card_rects(view.scene.corners)) == 0
