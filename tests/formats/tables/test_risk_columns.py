"""A plan's uncertainty in the files that it is exported to."""

import csv

import pytest

from tests.plans import link, make, task
from tropigui.formats import registry
from tropigui.formats.options import ReadOptions, WriteOptions
from tropigui.schedule.solve import solve

RISKS = [{"name": "Rain", "chance": 1, "tasks": ["A"], "delay": 2}]
ODD_WEEK = {"start": "2027-03-01", "exceptions": {"2027-03-26": []}}


def risky(**settings):
    tasks, links = [task("A", 3), task("B", 2), task("C", 1)], [link("A", "B", type="FS")]
    return make(tasks, links, objective="finish", risks=RISKS, **settings)


def exported(plan, path):
    return registry.write_schedule(path, solve(plan), WriteOptions())


def test_a_table_has_each_tasks_criticality_and_sure_finish(tmp_path):
    exported(risky(uncertainty=[1, 1]), path := tmp_path / "plan.csv")
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert [x["Simulated criticality"].rstrip("%") for x in rows] == ["100", "100", "0"]
    assert [x["Simulated 80% finish (days)"] for x in rows] == ["5", "7", "1"]


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
@pytest.mark.parametrize("settings", [{}, {"calendar": {"start": "2027-03-01"}}])
def test_reading_a_table_back_passes_over_the_simulated_columns(tmp_path, suffix, settings):
    exported(plan := risky(**settings), path := tmp_path / f"plan{suffix}")
    back = registry.read_file(path, ReadOptions())
    assert not back.plan.columns and "imulated" not in " ".join(back.notes)
    assert solve(back.plan).finish.tolist() == solve(plan).finish.tolist()


def test_plan_details_hold_the_spread_and_the_risks(tmp_path):
    plan = risky(calendar=ODD_WEEK, uncertainty=[0.9, 1.3])
    notes = exported(plan, path := tmp_path / "plan.csv")
    assert "risks" not in " ".join(notes)
    back = registry.read_file(path, ReadOptions()).plan
    assert (back.uncertainty, back.risks) == (plan.uncertainty, plan.risks)


def test_a_planners_file_says_that_it_holds_no_risks(tmp_path):
    notes = " ".join(exported(risky(calendar=ODD_WEEK, uncertainty=[1, 2]), tmp_path / "plan.xml"))
    assert "Uncertainty" in notes and "Risks" in notes


def test_a_risk_loses_a_task_whose_row_was_deleted(tmp_path):
    tasks = [task("A"), task("B"), task("C")]
    plan = make(tasks, risks=[{"chance": 0.5, "tasks": ["A", "C"], "delay": 2}])
    exported(plan, path := tmp_path / "plan.csv")
    path.write_text("\n".join(path.read_text("utf-8").splitlines()[:-1]), "utf-8")
    assert [x.tasks for x in registry.read_file(path, ReadOptions()).plan.risks] == [("A",)]
