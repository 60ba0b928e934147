import pytest

from tests.oracle import Program, random_record
from tests.plans import DAY, fair, link, make, task
from tests.seeds import seeds
from tropigui.plan.records.read import read_plan
from tropigui.plan.timeline import timeline_of
from tropigui.schedule.explain import topics
from tropigui.schedule.explain.steps import explain_chain, explain_earliest, explain_latest
from tropigui.schedule.explain.summary import chain_heading, headline
from tropigui.schedule.result import RuleConflict
from tropigui.schedule.sentences import task_time
from tropigui.schedule.solve import solve


def told(explanation):
    return [(step.amount / DAY, step.text) for step in explanation]


def total(explanation):
    return sum(step.amount for step in explanation)


@pytest.mark.parametrize("seed", seeds(300))
def test_the_amounts_add_up(seed):
    found = solve(read_plan(random_record(seed)))
    if isinstance(found, RuleConflict):
        assert total(explain_chain(found)) == found.excess > 0
        return
    assert -(-total(explain_chain(found)) // len(found.optimum.chain.hubs)) == found.optimum.theta
    for row in range(len(found.optimum.earliest)):
        assert total(explain_earliest(found, row)) == found.optimum.earliest[row]
        assert total(explain_latest(found, row)) == found.optimum.latest[row]


def only(record, steps):
    """The record with no rule but those of `steps`."""
    tasks = [
        {k: t[k] for k in ("id", "duration", "sync_group") if k in t} | {"earliest_start": -999}
        for t in record["tasks"]
    ]
    links = []
    for step in steps:
        field = step.rule.field if step.rule is not None else None
        if step.link is not None:
            stated = record["links"][step.link]
            ends = {k: stated[k] for k in ("from", "to", "type") if k in stated}
            links.append(ends | {"lag": -999, field: stated[field]})
        elif field == "deadline":
            tasks[step.task]["latest_finish"] = record["deadline"]
        elif field and field.startswith(("earliest", "latest")):
            tasks[step.task][field] = record["tasks"][step.task].get(field, 0)
    return {"tasks": tasks, "links": links, "objective": record["objective"]}


@pytest.mark.parametrize("seed", seeds(120))
def test_the_chain_alone_forces_the_answer(seed):
    record = random_record(seed)
    found = solve(read_plan(record))
    alone = only(record, explain_chain(found))
    if not isinstance(found, RuleConflict):
        assert Program(alone).theta() == pytest.approx(found.optimum.theta / DAY, abs=1e-6)
        return
    assert Program(alone).theta() is None


def test_links_are_told_as_typed_with_the_durations_between_them():
    tasks = [task("Pour", 3), task("Cure", 2), task("Tile", 1)]
    found = solve(make(tasks, [link("Pour", "Cure", 1, type="FF"), link("Cure", "Tile", 4)]))
    assert headline(found) == "All tasks can start within 6 days of each other. Finishes day 7"
    assert chain_heading(explain_chain(found)).startswith("From the start of Pour to that of Tile")
    assert told(explain_chain(found)) == [
        (3, "Pour lasts 3 days"),
        (
            -1,
            "Cure finishes at least 1 day after Pour finishes,"
            " and starts 2 days before it finishes",
        ),
        (4, "Tile starts at least 4 days after Cure starts"),
    ]


def test_a_delay_for_the_sake_of_theta_says_so():
    assert told(explain_earliest(solve(fair()), 3)) == [
        (-5, "Print tickets is delayed to stay within 5 days of Open fair"),
        (6, "Open fair starts no sooner than day 6"),
    ]


def test_the_sentence_follows_the_objective_and_the_groups():
    assert (
        headline(solve(fair(objective="makespan")))
        == "All the work can fit into 6 days. Finishes day 7"
    )
    grouped = make([task("A", sync_group="g"), task("B")])
    assert headline(solve(grouped)) == "g starts all at once. Finishes day 1"


def test_a_task_known_only_by_a_number_is_called_a_task():
    found = solve(make([task("1"), task("2")], [link("1", "2", 2)]))
    assert told(explain_chain(found)) == [(2, "Task 2 starts at least 2 days after Task 1 starts")]


def test_an_endless_name_is_cut_in_sentences():
    clash = solve(make([task("A", name="x" * 300, latest_start=-1)]))
    assert explain_chain(clash)[0].text == "x" * 99 + "… starts no sooner than the project"


def test_a_milestone_has_the_same_date_in_sentences_as_in_the_schedule():
    plan = make([task("M", 0), task("A")], calendar={"start": "2026-03-02"})
    assert task_time(timeline_of(plan), 0, 5 * DAY) == "Fri 6 Mar 2026 17:00"
    assert task_time(timeline_of(plan), 1, 5 * DAY) == "Mon 9 Mar 2026 08:00"


def in_turn(count, **settings):
    tasks = [task(f"T{k}", k + 1) for k in range(count)]
    return make(
        tasks, [link(f"T{k}", f"T{k + 1}", type="FS") for k in range(count - 1)], **settings
    )


def test_a_task_takes_one_line_with_its_driver_first_and_the_project_last():
    assert told(explain_earliest(solve(in_turn(3, objective="finish")), 2)) == [
        (0, "T2 starts no sooner than T1 finishes"),
        (2, "T1 follows T0, and lasts 2 days"),
        (1, "T0 starts no sooner than the project, and lasts 1 day"),
    ]


def test_a_long_run_of_plain_links_folds_into_a_line_with_its_sum():
    steps = explain_earliest(solve(in_turn(9, objective="finish")), 8)
    assert steps.runs == [range(1, 8)]
    folded = steps.of_run(steps.runs[0])
    assert (folded.text, folded.amount) == ("7 tasks in turn, from T1 to T7", 35 * DAY)
    assert explain_earliest(solve(in_turn(7, objective="finish")), 6).runs == []


def test_tasks_that_share_a_name_are_told_apart():
    tasks = [task("A1", name="Dig"), task("A2", name="Dig"), task("A3", name="Fill")]
    found = solve(make(tasks, [link("A1", "A2", 1), link("A2", "A3", 1)]))
    assert [step.text for step in explain_chain(found)] == [
        "Dig (A2) starts at least 1 day after Dig (A1) starts",
        "Fill starts at least 1 day after Dig (A2) starts",
    ]


def test_a_wait_for_another_calendar_is_named_and_counted():
    roofer = {"hours": {"wed": ["08:00-12:00", "13:00-17:00"]}}
    plan = make(
        [task("Frame", 3), task("Tile", calendar="the roofer")],
        [link("Frame", "Tile", type="FS")],
        calendar={"start": "2026-03-02"},
        calendars={"the roofer": roofer},
        objective="finish",
    )
    assert told(explain_earliest(solve(plan), 1))[0] == (
        4,
        "Tile starts no sooner than Frame finishes, and waits 4 days for Wed 11 Mar 2026 08:00,"
        " when the roofer next works",
    )


def test_rules_that_fit_in_no_week_say_so():
    days = {day: {"hours": {day: ["08:00-16:00"]}} for day in ("mon", "fri")}
    tasks = [task("A", calendar="mon"), task("B", calendar="fri")]
    links = [link("A", "B", type="FS", max_lag="2eh")]
    found = solve(make(tasks, links, calendar={"start": "2026-03-02"}, calendars=days))
    assert "in any week" in headline(found)
    assert "in no week" in chain_heading(explain_chain(found))
    assert total(explain_chain(found)) == found.excess


def test_the_finish_is_explained_with_what_togetherness_costs():
    tasks = [task("Long", 9), task("Late", 1, earliest_start=3)]
    found = solve(make(tasks))
    assert headline(found).endswith("Finishes day 12, 3 days later than possible")
    topic = topics.of_finish(found)
    assert [total(section.steps) for section in topic.sums] == [9 * DAY, 12 * DAY]
    assert topic.note == "Keeping the tasks together costs 3 days, so it finishes on day 12."


def test_a_late_plan_is_explained_by_the_bound_that_it_misses_most():
    tasks = [
        task("A", 4, latest_finish=3),
        task("B", 9, latest_finish=4),
        task("C", latest_start=-2),
    ]
    assert solve(make(tasks)).excess == 5 * DAY


def test_the_least_late_schedule_says_which_of_its_bounds_are_missed():
    late = solve(make([task("A", 5, latest_finish=3)])).least_late
    assert told(explain_latest(late, 0))[-1] == (5, "A finishes by day 3 (missed by 2 days)")
