"""A program written against a release keeps working. Add to these lists; never take away."""

import csv
import inspect
import json
import re

import numpy as np
import pytest

import tropigui
from tropigui import Link, Plan, Task, maxplus
from tropigui.cli.main import main

SIGNATURES = {
    tropigui: {
        "level": "(plan, seconds=10, *, allow_late=False)",
        "Levelling": "(status, plan, theta, bound)",
        "load": "(path, *, day_first=None, encoding=None, sheet=None, columns=None, projects=(),"
        " accept=False)",
        "save": "(plan, path, *, allow_late=False, view='gantt', resource=None, layout=None,"
        " crews=False, loads=False)",
        "shorten": "(plan, by=None)",
        "Shortening": "(status, plan, extra_cost)",
        "cost_curve": "(plan)",
        "simulate": "(plan, runs=10000, seed=0)",
        "solve": "(plan, *, allow_late=False)",
        "Plan": "(tasks=(), links=(), *, name=None, unit='day', hours_per_day=8, days_per_week=5,"
        " objective='start-spread', deadline=None, calendar=None, choice=None, tighten='worst',"
        " group_limits=None, tolerance=0, phases=None, resources=None, status_date=None,"
        " baselines=None, calendars=None, columns=None, currency=None, overhead=0,"
        " uncertainty=None, risks=None, measure=None, carried=None, layouts=None, uid=None)",
        "Task": "(id, name=None, *, duration=0, earliest_start=None, latest_start=None,"
        " earliest_finish=None, latest_finish=None, sync_group=None, phase=None, notes=None,"
        " position=None, parent=None, uses=None, actual_start=None, actual_finish=None,"
        " remaining=None, calendar=None, milestone_at=None, ignore_resource_calendars=False,"
        " fixed_cost=0, actual_cost=None, shortest=None, rush_cost=0,"
        " optimistic=None,"
        " likely=None, pessimistic=None, values=None, carried=None)",
        "Link": "(source, target, *, type='SS', lag=0, max_lag=None, ignored=False,"
        " resource=None, calendar=None)",
        "Phase": "(id, name=None, *, parent=None, notes=None, earliest_start=None,"
        " latest_finish=None, values=None, carried=None)",
        "Resource": "(id, name=None, *, capacity=1, calendar=None, away=None,"
        " rate=0, material=None, values=None, carried=None)",
    },
    Plan: {
        "replace": "(self, **changes)",
        "with_task": "(self, id, /, **changes)",
        "without_unseen_data": "(self)",
        "from_matrix": "(C, g=None, h=None, A=None)",
        "to_matrix": "(self)",
    },
    tropigui.Solution: {
        "explain": "(self, id=None, *, latest=False)",
        "with_baseline": "(self, name)",
        "compare": "(self, baseline=None)",
        "to_dict": "(self, at=None)",
    },
    tropigui.Simulation: {"durations": "(self, run)", "to_dict": "(self)"},
    tropigui.Conflict: {"explain": "(self)", "fixes": "(self)", "to_dict": "(self, at=None)"},
    maxplus: {
        "conjugate": "(A)",
        "eigenvectors": "(A)",
        "identity": "(n)",
        "kleene_star": "(A)",
        "matmul": "(A, B)",
        "minimize": "(A, B=None, g=None, h=None)",
        "minimize_spread": "(C, g=None, h=None)",
        "norm": "(A)",
        "power": "(A, k)",
        "residual": "(A, B)",
        "spectral_radius": "(A)",
        "trace": "(A)",
        "trace_sum": "(A)",
    },
    maxplus.Optimum: {"solution": "(self, u)"},
}
READING_FLAGS = "--day-first --month-first --encoding --sheet --column --project --accept"
FLAGS = {
    "": f"--help --version {READING_FLAGS}",
    "solve": f"--help {READING_FLAGS} --at --objective --allow-late --json",
    "export": f"--help {READING_FLAGS} --at --objective --allow-late --semicolon --view"
    " --drop-unseen"
    " --layout --ahead --from --until --only --resource --where --sort --group --crews --loads",
    "level": f"--help {READING_FLAGS} --objective --allow-late --seconds --json",
    "shorten": f"--help {READING_FLAGS} --by --json",
    "simulate": f"--help {READING_FLAGS} --runs --seed --json",
    "compare": f"--help {READING_FLAGS} --at --objective --allow-late --baseline",
}
CHOICES = {
    "solve": "start-spread finish-spread makespan finish"
    " .tropi .csv .tsv .txt .xlsx .xml .xer .gan .sch .sm",
    "export": "gantt graph .png .svg .pdf",
}
TASK_FIELDS = {"id", "name", "start", "finish", "earliest", "latest", "free_float"}
TASK_FIELDS |= {"total_float", "on_critical_path", "work", "cost"}
DATE_FIELDS = {"start_date", "finish_date", "earliest_date", "latest_date"}
LINK_FIELDS = {"link", "from", "to", "field"}
CSV_COLUMNS = (
    "Task,Name,Start (days),Finish (days),Duration (days),Earliest optimal start (days),"
    "Latest optimal start (days),Float (days),Predecessors,Earliest start (days),"
    "Latest start (days),Earliest finish (days),Latest finish (days),Sync group,Phase,"
    "Notes,Free float (days),Total float,Critical"
)

FEASIBLE = Plan([Task("A", duration=1), Task("B", latest_start=3)], [Link("A", "B", lag=2)])
INFEASIBLE = FEASIBLE.replace(links=[Link("A", "B", lag=4)])


def without_types(function):
    parameters = inspect.signature(function).parameters.values()
    return str(inspect.Signature([p.replace(annotation=p.empty) for p in parameters]))


def attributes(thing):
    return {name for name in set(dir(thing)) - set(dir(Exception)) if not name.startswith("_")}


def help_words(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    return capsys.readouterr().out


def solved(plan, tmp_path, capsys):
    tropigui.save(plan, tmp_path / "plan.tropi")
    status = main(["solve", str(tmp_path / "plan.tropi"), "--json"])
    return status, json.loads(capsys.readouterr().out)


def test_the_names():
    others = {"Conflict", "PlanError", "Simulation", "Solution", "__version__", "maxplus"}
    assert set(tropigui.__all__) == {*SIGNATURES[tropigui], *others}
    assert set(maxplus.__all__) == {*SIGNATURES[maxplus], "Infeasible", "Optimum"}
    assert all(hasattr(module, name) for module in (tropigui, maxplus) for name in module.__all__)


@pytest.mark.parametrize("owner", SIGNATURES, ids=lambda owner: owner.__name__)
def test_the_signatures(owner):
    expected = SIGNATURES[owner]
    assert {name: without_types(getattr(owner, name)) for name in expected} == expected


def test_the_attributes():
    keywords = set(inspect.signature(Plan).parameters)
    assert attributes(FEASIBLE) == keywords | {"import_notes", *SIGNATURES[Plan]}
    assert attributes(tropigui.solve(FEASIBLE)) == {
        "theta",
        "earliest",
        "latest",
        "with_baseline",
        "compare",
        "explain",
        "to_dict",
    }
    assert attributes(tropigui.solve(INFEASIBLE)) == {"excess", "explain", "fixes", "to_dict"}
    optimum = maxplus.minimize_spread(np.zeros((1, 1)), [0], [1])
    assert attributes(optimum) == {"theta", "generator", "lower", "upper", "solution"}
    with pytest.raises(maxplus.Infeasible) as raised:
        maxplus.kleene_star(np.ones((1, 1)))
    assert attributes(raised.value) == {"cycle", "excess", "through_bounds"}


@pytest.mark.parametrize("command", FLAGS)
def test_the_flags(command, capsys):
    listed = re.findall(r"^  (?:-h, )?(--[\w-]+)", help_words(command, capsys), re.MULTILINE)
    assert set(listed) == set(FLAGS[command].split())


@pytest.mark.parametrize("command", CHOICES)
def test_the_choices_and_extensions(command, capsys):
    assert set(re.findall(r"[\w.-]+", help_words(command, capsys))) >= set(CHOICES[command].split())


def test_the_json_of_a_solution(tmp_path, capsys):
    status, answer = solved(FEASIBLE, tmp_path, capsys)
    assert (status, answer["status"]) == (0, "optimal")
    assert set(answer) == {
        "status",
        "objective",
        "unit",
        "theta",
        "horizon",
        "tasks",
        "critical",
        "finish",
        "soonest_finish",
        "groups",
        "phases",
        "overloads",
        "work",
        "cost",
        "earned_value",
        "suspended",
    }
    assert set(answer["tasks"][0]) == TASK_FIELDS
    assert set(answer["critical"][0]) == LINK_FIELDS
    _, dated = solved(FEASIBLE.replace(calendar={"start": "2026-03-02"}), tmp_path, capsys)
    assert set(dated["tasks"][0]) == TASK_FIELDS | DATE_FIELDS


def test_the_json_of_a_conflict(tmp_path, capsys):
    status, answer = solved(INFEASIBLE, tmp_path, capsys)
    assert (status, answer["status"]) == (1, "infeasible")
    assert set(answer) == {"status", "unit", "excess", "conflict", "late", "least_late"}
    assert {member["field"]: set(member) for member in answer["conflict"]} == {
        "earliest_start": {"task", "field"},
        "lag": LINK_FIELDS,
        "latest_start": {"task", "field"},
    }


def test_the_status_of_bad_input(tmp_path):
    assert main(["solve", str(tmp_path / "absent.tropi")]) == 2


def test_a_doubted_table_opens_only_if_it_is_accepted(tmp_path, capsys):
    path = tmp_path / "plan.csv"
    rows = [f"{name},2027-03-01,2027-03-02" for name in "ABC"] + ["D,2072-03-01,2072-03-02"]
    path.write_text("\n".join(["Task,Start,End", *rows]))
    assert main(["solve", str(path), "--column", "End=finish"]) == 2
    assert "--accept" in capsys.readouterr().err
    assert main(["solve", str(path), "--accept"]) == 0
    with pytest.raises(tropigui.PlanError, match="row 5"):
        tropigui.load(path)
    plan = tropigui.load(path, accept=True)
    assert len(plan.tasks) == 4
    assert any("row 5" in note for note in plan.import_notes)


def test_the_csv_columns(tmp_path):
    tropigui.save(FEASIBLE, tmp_path / "plan.csv")
    lines = (tmp_path / "plan.csv").read_text(encoding="utf-8-sig").splitlines()
    assert next(csv.reader(lines)) == CSV_COLUMNS.split(",")


def test_whole_days_stay_bare_dates_in_a_phase_that_begins_with_a_milestone(tmp_path):
    tasks = [Task("A", duration=1), Task("M", phase="P"), Task("B", duration=1, phase="P")]
    links = [Link("A", "M", type="FS"), Link("M", "B", type="FS")]
    tropigui.save(Plan(tasks, links, calendar={"start": "2026-03-02"}), tmp_path / "plan.csv")
    rows = (tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()[1:]
    assert [row.split(",")[2] for row in rows] == ["2026-03-02", "2026-03-02", "2026-03-03"]
