"""Edits, selections, undo and results in any order leave every panel true to the document."""

import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from tests.plans import DAY, fair
from tests.seeds import seeds
from tests.ui.support import load, wait_solved
from tropigui.plan import edits
from tropigui.plan.model.fields import OBJECTIVE_NAMES
from tropigui.plan.model.layouts import TaskFilter
from tropigui.ui.document.commands.edits import delete_selection, set_objective, start_together
from tropigui.ui.document.commands.outline import move
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.inspector import Inspector
from tropigui.ui.inspector.section import Section
from tropigui.ui.views.maths.view import MathsView


def act(random, document, views):
    plan, maths, view = document.plan, views[-1], views[random.integers(len(views))]

    grid = maths.page.grids[random.choice(list(maths.page.grids))]

    def some(items):
        return random.permutation(len(items))[: random.integers(4)]

    def add_link():
        if len(plan.tasks):
            ends = random.integers(len(plan.tasks), size=2)
            values = {"lag": random.integers(-4, 4) * DAY, "type": random.integers(4)}
            document.edit("Link", edits.add_links(plan, *ends, **values))

    actions = [
        add_link,
        lambda: document.edit("Add", edits.add_tasks(plan)),
        lambda: document.select(Selection.of(plan, some(plan.tasks))),
        lambda: document.select(Selection.of(plan, link_rows=some(plan.links))),
        lambda: delete_selection(document),
        lambda: start_together(document),
        lambda: move(document, down=True),
        lambda: set_objective(document, str(random.choice(OBJECTIVE_NAMES))),
        lambda: document.set_filter(TaskFilter(text=["", "", "i"][random.integers(3)])),
        lambda: view.setVisible(random.random() < 0.7),
        maths.page.fold_button.toggle,
        lambda: maths.isVisible() and grid.go_to(*random.integers(4, size=2)),
        lambda: maths.isVisible() and maths.transfer.clear(grid.matrix, (slice(0, 1),) * 2),
        lambda: maths.isVisible() and maths.page.sliders.sliders[0].setValue(random.integers(9)),
        lambda: views[0].show_topic(["theta", "finish", "problem"][random.integers(3)]),
        lambda: random.choice(views[0].findChildren(Section)).heading.toggle(),
        document.undo_stack.undo,
        document.undo_stack.redo,
    ]
    actions[random.integers(len(actions))]()


@pytest.mark.parametrize("seed", seeds(3))
def test_a_random_walk(qtbot, document, seed):
    random = np.random.default_rng(seed)
    views = [kind(document) for kind in (Inspector, MathsView)]
    for view in views:
        qtbot.addWidget(view)
        view.show()
    load(qtbot, document, fair())
    for _ in range(150):
        act(random, document, views)
        QApplication.processEvents()
        if random.random() < 0.3:
            wait_solved(qtbot, document)
    wait_solved(qtbot, document)
    assert document.undo_stack.count() > 0
    document.set_filter(TaskFilter())
    for view in views:
        view.show()
    inspector, maths = views
    fresh = Inspector(document)
    qtbot.addWidget(fresh)
    fresh.show()
    for each in (inspector, fresh):
        each.show_topic("theta")
    assert fresh.topics.reasons.lead.plain == inspector.topics.reasons.lead.plain
    document.select(Selection())
    document.select(Selection.of(document.plan, range(len(document.plan.tasks))))
    assert np.array_equal(inspector.tasks.keys, document.selection.tasks)
    assert len(maths.page.rows) == len(document.plan.tasks)
