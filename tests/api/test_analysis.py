"""What analysts and lecturers do: data frames, matrices, small changes and notebooks."""

import base64
import re
import subprocess
import sys
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import tropigui
from tests.seeds import seeds
from tropigui import Conflict, Link, Plan, PlanError, Task, maxplus

EVERY_FIELD = Path(__file__).parents[1] / "compatibility" / "version-3.tropi"
MARCH = {"start": "2026-03-02"}


@pytest.fixture(scope="module")
def rich():
    return tropigui.load(EVERY_FIELD)


@pytest.mark.parametrize("convert", [lambda frame: frame, pd.DataFrame.convert_dtypes])
def test_tasks_and_links_come_back_from_a_data_frame(rich, convert):
    tasks, links = (convert(pd.DataFrame(part)) for part in (rich.tasks, rich.links))
    assert tuple(Task(**row) for row in tasks.to_dict("records")) == rich.tasks
    assert tuple(Link(**row) for row in links.to_dict("records")) == rich.links
    assert rich.replace(tasks=tasks, links=links.to_dict("records")) == rich


@pytest.mark.parametrize(
    ("key", "given", "meant"),
    [
        *(("latest_start", x, None) for x in (np.nan, pd.NaT, pd.NA, np.inf, Decimal("sNaN"))),
        ("earliest_start", -np.inf, None),
        ("earliest_start", np.datetime64("NaT", "ns"), None),
        ("duration", np.float32("nan"), 0),
        ("duration", timedelta(hours=12), 1.5),
        ("duration", pd.Timedelta(minutes=240), 0.5),
        ("duration", np.timedelta64(16 * 3600 * 10**9, "ns"), 2),
        ("latest_finish", np.datetime64("2026-03-06"), date(2026, 3, 6)),
        ("latest_finish", np.datetime64("2026-03-06", "ns"), datetime(2026, 3, 6)),
        ("latest_finish", pd.Timestamp("2026-03-06 14:00"), "2026-03-06T14:00"),
        ("sync_group", 3.0, "3"),
    ],
)
def test_foreign_values_mean_what_plain_ones_do(key, given, meant):
    wanted = Plan([Task("A", **{key: meant})], calendar=MARCH)
    assert Plan([Task("A", **{key: given})], calendar=MARCH) == wanted
    assert Plan([{"id": "A", key: given}], calendar=MARCH) == wanted
    assert (
        Plan([Task("A", duration=1)], calendar=MARCH)
        .with_task("A", duration=0)
        .with_task("A", **{key: given})
        == wanted
    )


def test_settings_take_them_too():
    calendar = {
        "start": pd.Timestamp("2026-03-02"),
        "exceptions": {np.datetime64("2026-03-03"): []},
    }
    plan = Plan([Task("A")], calendar=calendar, deadline=np.inf, tolerance=timedelta(hours=8))
    assert plan.calendar == MARCH | {"exceptions": {"2026-03-03": []}}
    assert (plan.deadline, plan.tolerance, plan.replace(deadline=pd.NaT)) == (None, 1, plan)


@pytest.mark.parametrize("key", ["duration", "earliest_start", "name", "position", "uses"])
@pytest.mark.parametrize(
    "value",
    [np.inf, 1j, object(), np.timedelta64(1, "M"), np.datetime64("99999-01-01"), np.ones((2, 2)),
     pd.Series([1, 2]), pd.Timestamp("2026-03-02", tz="UTC"), timedelta.max, b"1", {1, 2}],
    ids=lambda value: type(value).__name__,
)  # fmt: skip
def test_anything_else_is_a_plan_error(key, value):
    with pytest.raises(PlanError, match=key):
        Plan([Task("A", **{key: value})], calendar=MARCH)
    with pytest.raises(PlanError, match=key):
        Plan([{"id": "A", key: value}], calendar=MARCH)


def test_one_change_equals_making_the_plan_again(rich):
    last = rich.tasks[-1]
    for changes in (
        {"duration": "3h", "notes": "new", "position": (4, 5)},
        {"name": None, "latest_finish": "2027-01-05", "uses": {rich.resources[0].id: 0.5}},
        {"phase": "New / Inner"},
        {"phase": None},
    ):
        again = rich.replace(tasks=[*rich.tasks[:-1], replace(last, **changes)])
        assert rich.with_task(last.id, **changes) == again
    assert rich.with_task(last.id, duration=9)._data.links is rich._data.links


def test_changes_that_leave_the_tasks_alone_do_not_read_them_again(rich):
    calendar = rich.calendar | {"exceptions": {"2026-12-24": []}}
    for changes in ({"links": rich.links[1:]}, {"calendar": calendar}, {"baselines": None}):
        changed = rich.replace(**changes)
        assert changed == rich.replace(tasks=rich.tasks, **changes) != rich
        assert changed._data.tasks is rich._data.tasks


@pytest.mark.parametrize(
    ("name", "changes", "message"),
    [("Z", {}, "no task"), ("A", {"durtion": 1}, "did you mean"), ("A", {"id": "B"}, "B"),
     ("A", {"duration": -1}, "duration.*negative"), ("A", {"parent": "P"}, "no phase")],
)  # fmt: skip
def test_a_bad_change_names_its_place(name, changes, message):
    with pytest.raises(PlanError, match=message):
        Plan([Task("A"), Task("B")]).with_task(name, **changes)


@pytest.mark.parametrize("seed", seeds(60))
def test_a_plan_from_matrices_has_the_dense_solution(seed):
    random = np.random.default_rng(seed)
    C, g, h = random.integers(-9, 4, (4, 4)), random.integers(-5, 3, 4), random.integers(-2, 12, 4)
    C = np.where(random.random((4, 4)) < 0.4, C, -np.inf)
    assert all(map(np.array_equal, Plan.from_matrix(C, g, h).to_matrix(), (C, g, h)))
    g = np.where(random.random(4) < 0.3, -np.inf, g)
    ours = tropigui.solve(Plan.from_matrix(C, g, h))
    try:
        dense = maxplus.minimize(np.zeros((4, 4)), C, g, h)
    except maxplus.Infeasible:
        assert isinstance(ours, Conflict)
    else:
        assert ours.theta == dense.theta


def test_matrices_that_are_none_are_refused(rich):
    for arguments in (([[0, 1]],), ([[np.inf]],), ([["x"]],), ([[0]], [1, 2]), ([[0]], 0, -np.inf)):
        with pytest.raises(PlanError):
            Plan.from_matrix(*arguments)
    with pytest.raises(PlanError, match="several calendars"):
        rich.to_matrix()


def test_a_script_saves_a_picture_without_loading_qt(tmp_path):
    script = """if True:
        import sys, tropigui
        tropigui.save(tropigui.Plan([tropigui.Task("A", "Dig", duration=2)]), sys.argv[1])
        assert "PySide6" not in sys.modules
    """
    subprocess.run([sys.executable, "-c", script, tmp_path / "chart.svg"], check=True)
    assert "Dig" in (tmp_path / "chart.svg").read_text(encoding="utf-8")
    with pytest.raises(PlanError, match=r"chart\.png"):
        tropigui.save(Plan([Task("A")]), tmp_path / "nowhere" / "chart.png")


def test_a_notebook_shows_the_headline_and_the_chart():
    plan = Plan([Task("A", duration=2), Task("B")], [Link("A", "B", lag=3)])
    html = tropigui.solve(plan)._repr_html_()
    assert "within 3 days" in html
    assert base64.b64decode(re.search('base64,([^"]+)', html)[1]).startswith(b"\x89PNG")
