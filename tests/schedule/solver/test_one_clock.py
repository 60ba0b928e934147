"""Groups, limits, tolerance, late plans, phases and facts, against linear programs."""

import numpy as np
import pytest
from scipy.optimize import linprog

import tropigui
from tests.plans import DAY, link, long_record, make, task
from tests.schedule import rules_in_full as full
from tests.schedule.rich_plans import inside, rich_record
from tests.seeds import seeds
from tropigui.cli.text_report import result_lines
from tropigui.plan.records.read import read_plan
from tropigui.schedule.explain.steps import (
    explain_chain,
    explain_earliest,
    explain_finish,
    explain_latest,
)
from tropigui.schedule.explain.summary import suspension_notice
from tropigui.schedule.result import RuleConflict, allowing_late
from tropigui.schedule.solve import solve

FAR = 1e5


class Linear:
    """A row is `r @ (times, θ, 1) <= 0`. A task's time is when the rest of it starts."""

    def __init__(self, record):
        self.record, self.count = record, len(record["tasks"])
        self.unit = np.eye(self.count + 2)
        self.rows, self.upper = [], []
        for window in full.windows(record):
            row = (self.end(window.end) - window.point * self.unit[-1]) * (
                1 if window.at_most else -1
            )
            self.upper.append((window.name, row)) if window.at_most else self.rows.append(row)
        for gap in full.gaps(record):
            is_upper = gap.at_most and full.is_fact(record, gap.first)
            self.upper.append((gap.name, self.row(gap))) if is_upper else self.rows.append(
                self.row(gap)
            )
        for k, each in enumerate(record["tasks"]):
            if "actual_finish" in each:
                self.rows += [
                    s * (self.unit[k] - each["actual_finish"] * self.unit[-1]) for s in (1, -1)
                ]

    def end(self, end):
        each = self.record["tasks"][end[0]]
        if full.is_fact(self.record, end):
            return each[f"actual_{end[1]}"] * self.unit[-1]
        return (
            self.unit[end[0]]
            + (end[1] == "finish") * each.get("remaining", each["duration"]) * self.unit[-1]
        )

    def row(self, gap):
        return (self.end(gap.last) - self.end(gap.first) - gap.length * self.unit[-1]) * (
            1 if gap.at_most else -1
        )

    def spreads(self, rows, figure):
        """With no `figure`, they are within θ."""
        theta = self.unit[-2] if figure is None else (figure + 1e-7) * self.unit[-1]
        if self.record["objective"] == "finish":
            return [self.end((k, "finish")) - theta for k in rows]
        return [self.row(gap) - theta for gap in full.within(rows, self.record["objective"], 0)]

    def least(self, cost, more=()):
        rows = np.array([*self.rows, *more])
        found = linprog(cost[:-1], rows[:, :-1], -rows[:, -1], bounds=(-FAR, FAR)).x
        return None if found is None else np.append(found, 1)

    def extreme(self, sign):
        return self.least(sign * self.unit[: self.count].sum(axis=0))

    def ends(self, x, which):
        return np.array([self.end((k, which)) @ x for k in range(self.count)])

    def thetas(self):
        sets, found = full.measured_sets(self.record), {}
        while free := [k for k in range(len(sets)) if k not in found]:
            known = [row for k in found for row in self.spreads(sets[k], found[k])]
            level = self.least(
                self.unit[-2], known + [r for k in free for r in self.spreads(sets[k], None)]
            )[-2]
            known += [row for k in free for row in self.spreads(sets[k], level)]
            for k in free:
                alone = self.least(self.unit[-2], known + self.spreads(sets[k], None))[-2]
                if self.record["tighten"] == "worst" or alone > level - 1e-5:
                    found[k] = level
        return [found[k] for k in range(len(sets))]


def column(answer, field):
    return [each[field] for each in answer["tasks"]]


@pytest.mark.parametrize("seed", seeds(150))
def test_the_answer_is_that_of_the_linear_programs(seed):
    record = rich_record(seed)
    program, answer = Linear(record), tropigui.solve(tropigui.Plan(**record)).to_dict(at=0.4)
    least = program.extreme(1)
    if least is None:
        assert (answer["status"], answer["late"], answer["least_late"]) == ("infeasible", [], None)
        return
    late = {}
    for name, row in program.upper:
        late |= {name: max(late.get(name, 0), row @ least)} if row @ least > 1e-6 else {}
    assert (answer["status"] == "infeasible") == bool(late)
    if late:
        owners = ("task", "phase", "link", "group")
        said = {
            (next((x[k] for k in owners if k in x), None), x["field"]): x["by"]
            for x in answer["late"]
        }
        assert said == pytest.approx(late)
        answer = answer["least_late"]
    program.rows += [row - late.get(name, 0) * program.unit[-1] for name, row in program.upper]
    soonest = program.ends(least, "finish").max()
    assert answer["soonest_finish"] == pytest.approx(soonest)

    def finishing_by(time, rows):
        return [program.end((k, "finish")) - (time + 1e-6) * program.unit[-1] for k in rows]

    if record.get("deadline") == "soonest":
        program.rows += finishing_by(soonest, range(program.count))
    thetas = program.thetas()
    assert answer["theta"] == pytest.approx(max(thetas), abs=1e-4)
    if record["objective"] != "finish" and answer["groups"]:
        assert [group["theta"] for group in answer["groups"]] == pytest.approx(thetas, abs=1e-4)
    for rows, theta in zip(full.measured_sets(record), thetas, strict=True):
        program.rows += program.spreads(rows, theta + record.get("tolerance", 0))
    if answer["horizon"] is not None:
        program.rows += finishing_by(
            answer["horizon"], np.flatnonzero(program.extreme(-1)[:-2] > FAR / 2)
        )
    for field, sign in (("earliest", 1), ("latest", -1)):
        assert column(answer, field) == pytest.approx(
            program.ends(program.extreme(sign), "start"), abs=1e-4
        )

    work = [
        0 if "actual_finish" in x else x.get("remaining", x["duration"]) for x in record["tasks"]
    ]
    shown, rows = np.r_[np.subtract(column(answer, "finish"), work), 0, 1], np.array(program.rows)
    assert (rows @ shown).max() < 1e-4
    slack = [(-rows @ shown)[rows[:, k] > 0].min() for k in range(program.count)]
    assert column(answer, "free_float") == pytest.approx(slack, abs=1e-4)
    for phase in answer["phases"]:
        members = [answer["tasks"][k] for k in inside(record, phase["id"])]
        assert phase["start"] == min(each["start"] for each in members)
        assert phase["finish"] == max(each["finish"] for each in members)


@pytest.mark.parametrize("seed", seeds(150))
def test_every_explanation_adds_up(seed):
    found = solve(read_plan(rich_record(seed)))
    if isinstance(found, RuleConflict):
        assert sum(step.amount for step in explain_chain(found)) == found.excess > 0
    if isinstance(found := allowing_late(found), RuleConflict):
        return
    optimum = found.optimum
    assert sum(step.amount for step in explain_finish(found, soonest=True)) == optimum.soonest
    for row in range(len(found.times)):
        assert sum(step.amount for step in explain_earliest(found, row)) == optimum.earliest[row]
        assert sum(step.amount for step in explain_latest(found, row)) == optimum.latest[row]
    for k in range(len(optimum.thetas)):
        chain = optimum.chain_of_group(k)
        assert 0 <= optimum.thetas[chain.hubs].sum() - chain.total < len(chain.hubs)


def test_groups_that_meet_on_cycles_are_each_made_tight():
    record = long_record(60, seed=2) | {"tighten": "each", "objective": "start-spread"}
    for each in record["tasks"]:
        each["sync_group"] = str(int(each["id"]) % 12)
    program = Linear(record)
    program.rows += [row for _, row in program.upper]
    assert solve(read_plan(record)).optimum.thetas / DAY == pytest.approx(
        program.thetas(), abs=1e-4
    )


def test_the_horizon_never_cuts_a_range_that_own_bounds_give():
    tasks = [task("A", 1, latest_start=10, sync_group="g"), task("B", 2)]
    found = solve(make(tasks, [link("A", "B", 1)]))
    assert (found.optimum.horizon, *found.optimum.latest) == (13 * DAY, 10 * DAY, 11 * DAY)


def test_a_tolerance_adds_itself_to_the_horizon():
    found = solve(make([task("A"), task("B")], [link("A", "B", 4)], tolerance=3)).optimum
    assert (found.theta, found.horizon, *found.latest) == (4 * DAY, 8 * DAY, 3 * DAY, 7 * DAY)


def test_the_text_and_a_suspended_hold_say_where_the_horizon_stands_in():
    held = solve(make([task("A", 3), task("B")], choice={"held": {"B": 9}}))
    assert "so they stop at day 3. Set a deadline" in suspension_notice(held)
    assert any("Nothing limits how late" in line for line in result_lines(held))
    bounded = solve(make([task("A", 3), task("B")], choice={"held": {"B": 9}}, deadline=5))
    assert "Nothing limits" not in suspension_notice(bounded) + "".join(result_lines(bounded))


def test_a_late_task_and_those_before_it_have_negative_float():
    tasks = [task("A", 3), task("B", 2, latest_finish=4), task("C")]
    late = solve(make(tasks, [link("A", "B", type="FS")])).least_late
    assert list(late.optimum.total_floats / DAY) == [-1, -1, 4]


def test_a_link_between_large_phases_is_one_arc_and_names_its_tasks():
    tasks = [task(f"{p}-{k}", 1 + (k == 7), parent=f"P{p}") for p in range(3) for k in range(2000)]
    links = [link(f"P{p}", f"P{p + 1}", type="FS") for p in range(2)]
    plan = tropigui.Plan(
        tasks, links, phases=[{"id": f"P{p}"} for p in range(3)], objective="finish"
    )
    answer = tropigui.solve(plan).to_dict()
    assert answer["theta"] == 6
    assert [(x["from"], x["to"]) for x in answer["critical"] if "link" in x] == [
        ("0-7", "1-7"),
        ("1-7", "2-7"),
    ]


def test_overloads_are_unbroken_stretches_with_their_peak():
    tasks = [
        task(name, length, earliest_start=start, uses={"crane": amount})
        for name, start, length, amount in (
            ("A", 0, 4, 1),
            ("B", 1, 2, 1),
            ("C", 2, 1, 0.5),
            ("D", 4, 1, 1),
            ("M", 4, 0, 5),
        )
    ]
    plan = tropigui.Plan(tasks, resources=[{"id": "crane"}], objective="finish")
    assert tropigui.solve(plan).to_dict()["overloads"] == [
        {"resource": "crane", "start": 1, "finish": 3, "load": 2.5, "tasks": ["A", "B", "C"]}
    ]
