import random
from dataclasses import replace
from decimal import Decimal

import numpy as np
import pytest
from scipy.optimize import linprog

from tests.oracle import Program, random_record
from tests.plans import DAY, link, make, task
from tropigui.analysis.tracking.closest_to_baseline import closest_to_baseline
from tropigui.analysis.tracking.comparison import Comparison
from tropigui.analysis.tracking.delay_causes import slips_behind
from tropigui.analysis.tracking.due import due_in
from tropigui.analysis.tracking.findings import as_text
from tropigui.analysis.tracking.new_baseline import with_baseline_of, with_other_plan
from tropigui.analysis.tracking.remarks import remarks_on
from tropigui.plan import edits
from tropigui.plan.edits import actuals
from tropigui.plan.records.read import read_plan
from tropigui.plan.text.field_text import reader
from tropigui.plan.time.points import ABSENT
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import unwatched
from tropigui.support.errors import PlanError

MARCH = {"start": "2027-03-01"}  # A Monday.
ROOFER = {"Roofer": {"hours": {"tue": ["07:00-15:00"], "sat": ["07:00-15:00"]}}}


def row_of_four(**settings):
    tasks = [task(k, days, name=k) for k, days in (("Dig", 3), ("Pour", 4), ("Build", 5))]
    links = [link("Dig", "Pour", type="FS"), link("Pour", "Build", type="FS")]
    return make([*tasks, task("Paint", 2)], links, objective="finish", **settings)


def agreed(plan):
    return with_baseline_of(plan, solve(plan), "Agreed")


def moved_to(plan, text):
    return edits.set_settings(plan, status_date=reader(plan, "status_date")[1](text))


def typed(plan, row, field, text):
    return actuals.with_fact(plan, row, field, reader(plan, field)[1](text))


def said(due):
    return [due.words(row) for row in due.rows]


def random_plan(seed):
    """By turns without dates, with a calendar and phases, and on several clocks."""
    record, draw = random_record(seed) | {"objective": "finish"}, random.Random(seed)
    if seed % 3:
        record["calendar"] = MARCH
        record["tasks"] = [x | {"phase": draw.choice(["", "P", "P / Q"])} for x in record["tasks"]]
    if seed % 3 == 2:
        record["calendars"] = ROOFER
        for each in record["tasks"]:
            each |= draw.choice([{}, {}, {"calendar": "Roofer"}, {"duration": "2ed"}])
    return read_plan(record)


def feasible(seeds, plan_of=random_plan):
    found = (solve(plan_of(seed)) for seed in seeds)
    return [schedule for schedule in found if isinstance(schedule, Schedule)]


def test_marking_week_after_week_leaves_the_schedule_as_it_was():
    marked = 0
    for schedule in feasible(range(90)):
        plan = schedule.plan
        if plan.links.has("max_lag"):  # Out of a fact it binds otherwise than into one.
            continue
        for day in (2, 5, 9, 200):
            plan = due_in(moved_to(plan, str(day)), plan).recorded()
            after = solve(plan)
            assert after.start.tolist() == schedule.start.tolist()
            assert after.finish.tolist() == schedule.finish.tolist()
            assert [list(x) for x in remarks_on(after)] == []
        assert after.timeline.finished.all()
        marked += 1
    assert marked > 25


@pytest.mark.parametrize("objective", ["start-spread", "makespan", "finish"])
@pytest.mark.parametrize("at", ["0.25", "1"])
def test_marking_moves_no_date_wherever_the_slider_stands(objective, at):
    marked = 0
    for schedule in feasible(range(30)):
        plan = replace(schedule.plan, objective=objective, at=Decimal(at), deadline=60 * DAY)
        if plan.links.has("max_lag") or not isinstance(shown := solve(plan), Schedule):
            continue
        for day in (3, 16, 45):
            plan = due_in(moved_to(plan, str(day)), plan).recorded()
            after = solve(plan)
            assert after.start.tolist() == shown.start.tolist()
            assert after.finish.tolist() == shown.finish.tolist()
        marked += 1
    assert marked > 5


def test_what_is_due_follows_the_exceptions_typed_since():
    before = row_of_four(calendar=MARCH)
    plan = moved_to(before, "2027-03-08")
    assert said(due_in(plan, before)) == [
        "Dig should have finished on Wed 3 Mar 2027",
        "Paint should have finished on Tue 2 Mar 2027",
        "Pour should have started on Thu 4 Mar 2027",
    ]
    slipped = typed(typed(plan, 0, "actual_start", "2027-03-01"), 0, "actual_finish", "2027-03-04")
    assert "Pour should have started on Fri 5 Mar 2027" in said(due_in(slipped, before))
    assert due_in(typed(plan, 0, "remaining", "1"), before).rows.tolist() == [3]
    assert due_in(plan, before, stalled=np.array([0])).rows.tolist() == [3]
    only_one = due_in(plan, before).recorded(np.array([3, 2]))
    assert (only_one.tasks.actual_start != ABSENT).tolist() == [False, False, False, True]


def test_remaining_work_of_last_week_is_worked_off():
    before = typed(moved_to(row_of_four(), "2"), 0, "remaining", "6")
    due = due_in(moved_to(before, "5"), before)
    assert due.words(0) == "Dig should have 3 days to go"
    assert not len(due_in(due.recorded(), before).rows)


def test_the_first_status_date_keeps_to_the_schedule_that_was_on_screen():
    before = typed(typed(row_of_four(), 0, "actual_start", "1"), 0, "remaining", "2")
    assert said(due_in(moved_to(before, "5"), before))[1:] == [
        "Dig should have finished on day 4",
        "Pour should have started on day 4",
    ]


def test_remarks_name_what_history_did_against_the_rules():
    plan = make(
        [
            task("A", 3, actual_start=2, latest_start=1, sync_group="G", parent="P"),
            task("B", 2, actual_start=3, actual_finish=9, sync_group="G"),
            task("C", 1, actual_start=4, actual_finish=5),
        ],
        [link("P", "B", type="FS"), link("A", "C", max_lag=1), link("B", "C", 5, ignored=True)],
        phases=[{"id": "P", "earliest_start": 3}],
        group_limits={"G": {"start-spread": 0}},
        status_date=6,
    )
    assert list(as_text(remarks_on(solve(plan)))) == [
        "Out of sequence",
        "- B started on day 3, though the plan says: B starts no sooner than P finishes",
        "",
        "Bounds that were missed",
        "- A started on day 2, though it was to start by day 1",
        "- A started on day 2, though P was not to start before day 3",
        "- C started on day 4, though the plan says: C starts at most 1 day after A starts",
        "- B started on day 3, 1 day past the limit of G",
        "",
        "Recorded after the status date",
        "- B finished on day 9",
    ]


def test_the_comparison_reads_as_an_email():
    plan = edits.remove(agreed(row_of_four(calendar=MARCH)), [3])
    plan = typed(typed(plan, 0, "actual_start", "2027-03-02"), 0, "actual_finish", "2027-03-09")
    plan = edits.add_links(edits.add_tasks(plan, name="Clean", duration=2 * DAY), 2, 3, type=2)
    comparison = Comparison(solve(replace(plan, objective="start-spread")))
    assert comparison.brief() == "Since Agreed: θ 7 → 15 working days, finish 6 working days later"
    assert list(as_text(comparison.findings(), most=3)) == [
        "Compared with Agreed",
        "- The plan finishes 6 working days later: on Wed 24 Mar 2027, not Tue 16 Mar 2027",
        "- The spread is 15 days, up from 7 days",
        "",
        "Why it finishes 6 days later",
        "- 3 days: Dig took 6 days, not 3 days",
        "- 2 days: Clean was added",
        "- 1 day: Dig started late, on Tue 2 Mar 2027",
        "",
        "Added",
        "- Clean, from Tue 23 Mar 2027 to Wed 24 Mar 2027",
        "",
        "Removed",
        "- Task Paint, from Mon 1 Mar 2027 to Tue 2 Mar 2027",
        "",
        "Longer",
        "- Dig took 6 days, not 3 days",
        "",
        "Moved",
        "- Pour starts 4 days later, on Wed 10 Mar 2027",
        "- Build starts 4 days later, on Tue 16 Mar 2027",
        "- Dig started 1 day later, on Tue 2 Mar 2027",
    ]


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        (lambda x: moved_to(x, "2"), "2 days: Dig had not started by the status date"),
        (
            lambda x: edits.set_task_values(x, 3, duration=13 * DAY),
            "1 day: Paint takes 13 days, not 2 days",
        ),
        (
            lambda x: edits.set_task_values(x, 1, earliest_start=5 * DAY),
            "2 days: Pour may not start before day 5",
        ),
        (
            lambda x: edits.set_link_values(x, 1, lag=DAY),
            "1 day: Build starts at least 1 day after Pour finishes",
        ),
    ],
)
def test_each_kind_of_slip_is_named(edit, reason):
    assert list(Comparison(solve(edit(agreed(row_of_four())))).findings()[1]) == [reason]


def test_a_wait_for_a_resource_passes_the_blame_on_to_what_changed():
    def turns(*pairs):
        return [link(*pair.split(), type="FS", resource="Crane") for pair in pairs]

    settings = {"objective": "finish", "resources": [{"id": "Crane"}], "deadline": 12}
    tasks = [task("Lift", 2), task("Trays", 2), task("Close", 5)]
    closing = link("Trays", "Close", type="FS")
    before = make(tasks, [*turns("Trays Lift"), closing], **settings)

    def blamed(tasks, links):
        plan = make(tasks, [*turns("Lift Trays"), closing, *links], **settings)
        return Comparison(solve(with_other_plan(plan, before, "Agreed"))).findings()

    wait = "Trays waits for Crane, busy with Lift first"
    assert list(blamed(tasks, [])[1]) == [f"2 days: {wait}"]
    whole, causes, *_ = blamed([*tasks, task("Weld", 1)], [link("Weld", "Lift", type="FS")])
    assert list(causes) == [f"2 days: {wait}", f"1 day: Weld was added, and so {wait}"]
    assert "It meets the deadline, day 12, with 2 days to spare" in list(whole)


def test_one_longer_task_is_blamed_for_the_whole_delay():
    blamed = 0
    for schedule in feasible(range(0, 450, 3)):
        for row in range(len(schedule.times)):
            plan = with_baseline_of(schedule.plan, schedule, "Agreed")
            after = solve(edits.set_task_values(plan, row, duration=plan.tasks.duration[row] + DAY))
            if isinstance(after, Schedule) and (delay := Comparison(after).delay) > 0:
                slips = slips_behind(after, delay, np.zeros_like(after.times), unwatched)
                assert [(slip.row, slip.amount) for slip in slips] == [(row, delay)]
                blamed += 1
    assert blamed > 100


def test_a_loop_of_tight_rules_does_not_hide_the_slip():
    tasks = [task(k, 2) for k in ("Deliver", "Garage", "House", "Dig", "Twin", "Last")]
    links = [link("Deliver", "Garage"), link("Dig", "Garage", type="FS")]
    links += [link("Garage", "House", 2), link("Deliver", "House", max_lag=2)]
    links += [link("Twin", "Last", type="FS")]
    tasks[2]["sync_group"] = tasks[4]["sync_group"] = "Together"
    plan = edits.set_task_values(agreed(make(tasks, links)), 3, duration=5 * DAY)
    assert list(Comparison(solve(plan)).findings()[1]) == ["3 days: Dig takes 5 days, not 2 days"]


def test_time_off_is_not_called_a_longer_task():
    tasks = [task("Dig", 1), task("Roof", 2, calendar="Roofer")]
    plan = make(tasks, [link("Dig", "Roof", type="FS")], calendar=MARCH, calendars=ROOFER)
    agreed_plan = agreed(edits.set_task_values(plan, 0, duration=3 * DAY))  # Saturday and Tuesday.
    plan = edits.set_task_values(agreed_plan, 0, duration=6 * DAY)
    sections = Comparison(solve(replace(plan, objective="finish"))).findings()
    assert any(line.endswith("Roof now spans more of its own time off") for line in sections[1])
    assert list(sections[2]) == ["Dig takes 6 days, not 3 days"]


def test_another_file_is_matched_by_id():
    plan, other = row_of_four(calendar=MARCH), make([task("Pour", 4), task("Gone", 9)])
    compared = solve(with_other_plan(plan, other, "old"))
    assert compared.variances().begin.tolist() == [ABSENT, 3 * DAY, ABSENT, ABSENT]
    assert Comparison(compared).delay == 3 * DAY
    with pytest.raises(PlanError, match="none of its tasks"):
        with_other_plan(plan, make([task("Gone")]), "old")


def least_greatest_move(record, theta, latest, targets):
    """By linear programming, with one more variable for the move."""
    program, count = Program(record), len(targets)
    rules = np.pad(program.matrix.toarray(), ((0, 0), (0, 1)))
    starts, move = np.eye(count, program.size + 1), np.eye(1, program.size + 1, program.size)
    box = [(low, last) for (low, _), last in zip(program.box, latest, strict=False)]
    return linprog(
        move[0],
        np.vstack([rules, starts - move, -starts - move]),
        [*program._limits, *targets, *-targets],
        bounds=[*box, *program.box[count:], (None, theta + 1e-7), (0, None)],
    ).fun


def test_staying_close_moves_as_little_as_a_linear_program():
    checked = 0
    for seed in range(150):
        record, draw = random_record(seed), np.random.default_rng(seed)
        targets = 2 * draw.integers(0, 8, len(record["tasks"]))
        dates = {f"t{row}": [at, at + 1] for row, at in enumerate(targets.tolist())}
        extra = {"baselines": [{"tasks": dates}], "choice": {"at": draw.choice([0, 0.4, 1]).item()}}
        if not isinstance(schedule := solve(read_plan(record | extra)), Schedule):
            continue
        optimum, closest = schedule.optimum, closest_to_baseline(schedule)
        after = solve(closest.plan)
        assert not len(after.holds.suspended)
        assert np.abs(after.start - targets * DAY).max() == closest.greatest_move
        least = least_greatest_move(record, optimum.theta / DAY, optimum.latest / DAY, targets)
        assert closest.greatest_move == np.ceil(least * DAY / optimum.step - 1e-3) * optimum.step
        checked += 1
    assert checked > 60


def test_a_baseline_that_is_still_optimal_is_regained_exactly():
    for schedule in feasible(range(60)):
        middle = schedule.following(replace(schedule.plan, at=Decimal("0.6")))
        closest = closest_to_baseline(solve(with_baseline_of(schedule.plan, middle, "Agreed")))
        assert closest.greatest_move == 0
        assert solve(closest.plan).times.tolist() == middle.times.tolist()


def test_one_forced_move_leaves_the_other_tasks_where_they_were():
    plan = row_of_four(choice={"at": 0.5})
    plan = edits.set_task_values(agreed(plan), 0, duration=9 * DAY)
    assert (solve(closest_to_baseline(solve(plan)).plan).start // DAY).tolist() == [0, 9, 13, 5]
