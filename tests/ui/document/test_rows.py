"""The order of rows, against a plain walk of the outline."""

import random

import numpy as np
import pytest

from tests.outlines import outline_of, random_outline
from tests.seeds import seeds
from tropigui.columns import filtering
from tropigui.plan import edits
from tropigui.plan.model.layouts import TaskFilter
from tropigui.plan.time.points import ABSENT
from tropigui.ui.document.rows.arrangement import RowChoice, arrange


def walked(plan, choice, parent=-1, depth=0):
    """(key, depth) for each line, and whether any task below passes the filter."""
    items = [(plan.tasks.key[k], None) for k in np.flatnonzero(plan.tasks.parent == parent)]
    items += [(plan.phases.key[k], k) for k in np.flatnonzero(plan.phases.parent == parent)]
    lines = []
    for key, phase in sorted(items, key=lambda item: list(choice.sorted_keys).index(item[0])):
        if phase is None:
            lines += [(key, depth)] * (key not in choice.hidden_keys)
        elif inside := walked(plan, choice, phase, depth + 1):
            lines += [(key, depth), *inside * (key not in choice.folded)]
    return lines


@pytest.mark.parametrize("seed", seeds(25))
def test_sorting_filtering_and_folding_keep_the_outline(seed):
    draw = random.Random(seed)
    plan = random_outline(draw, 16)
    tasks, phases = plan.tasks.key.tolist(), plan.phases.key.tolist()
    choice = RowChoice(
        np.array(draw.sample(tasks + phases, len(tasks + phases))),
        np.array(draw.sample(tasks, draw.randrange(len(tasks))), np.int64),
        frozenset(draw.sample(phases, 2)),
    )
    rows = arrange(plan, choice)
    assert list(zip(rows.key_at, rows.depth_at, strict=True)) == walked(plan, choice)
    assert rows.end_lines[rows.row_at].tolist() == list(range(len(rows)))


def crewed():
    uses = {"a": {"crane": 1}, "b": {"crane": 1, "van": 1}, "d": {"crane": 1}}
    resources = [{"id": "crane"}, {"id": "van"}]
    return outline_of(
        "P(a b) c d", (), {k: {"uses": x} for k, x in uses.items()}, resources=resources
    )


def test_groups_take_the_place_of_phases():
    plan = crewed()
    rows = arrange(plan, RowChoice(group_by="uses", folded_groups=frozenset({""})))
    titles = [rows.title(plan, row) for row in rows.row_at.tolist()]
    assert titles == ["crane", "a", "b", "d", "van", "b", "(none)"]


def test_a_filter_by_a_resource_finds_it_in_any_mix():
    passing = filtering.passing(TaskFilter(resource="crane"), crewed(), None)
    assert passing.tolist() == [True, True, False, True]


def test_lines_stay_where_they_are_for_a_plan_solved_earlier():
    old = outline_of("P(a) Q(b c)")
    new = edits.add_tasks(edits.remove(old, [0]))
    assert arrange(new, RowChoice()).onto(old).row_at.tolist() == [~1, 1, 2, ABSENT]
