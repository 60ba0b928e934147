"""Whatever an edit accepts, reopens."""

import random
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import tropigui
from tests.plans import DAY, fair, link, make, reopened, task
from tests.seeds import seeds
from tropigui.formats import tropi
from tropigui.formats.options import ReadOptions
from tropigui.formats.result_json import result_dict
from tropigui.plan import edits
from tropigui.plan.edits.calendar import with_calendar, with_holds, with_units
from tropigui.plan.edits.paste import append_plan
from tropigui.plan.model.fields import Kind, fields_of
from tropigui.plan.model.plan_data import TABLES, PlanData
from tropigui.plan.model.validation.plan_faults import check
from tropigui.plan.text import field_text
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.points import ABSENT, dated
from tropigui.plan.time.units import Units, elapsed
from tropigui.schedule.solve import solve
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_TICKS

RICH = (Path(__file__).parents[2] / "compatibility" / "version-3.tropi").read_bytes()
LENGTHS = [
    0,
    1,
    -1,
    3 * DAY,
    DAY // 7,
    MAX_TICKS,
    MAX_TICKS + 1,
    elapsed(DAY),
    elapsed(0),
    elapsed(-5),
]
TEXTS = [
    "",
    " ",
    "dig",
    "S",
    "a / b",
    "crane",
    "Roofer",
    "survey",
    "soonest",
    "7",
    "\ud800\n",
    "x, y x2",
]
VALUES = {
    Kind.LENGTH: LENGTHS,
    Kind.DURATION: LENGTHS,
    Kind.POINT: [
        *LENGTHS,
        ABSENT,
        dated(date(2027, 3, 6)),
        dated(datetime.max),
        dated(date.min) - 1,
    ],
    Kind.POSITION: [0.1, -1e9, 1.1e9, np.nan, np.inf],
    Kind.FLAG: [True, False],
    Kind.AMOUNT: [0, 150, -1, 10**12],
    Kind.MONEY: [0, 12345, -1, 10**18 + 1],
    Kind.DAYS: [frozenset(), *(frozenset({(date(2027, 3, 8), date(2027, 3, k))}) for k in (1, 9))],
    Kind.VALUES: [frozenset({pair}) for pair in (("Area", 1.5), ("Area", "x"), ("gone", "x"))],
    Kind.USES: [frozenset(), frozenset({("crane", 0)}), frozenset({("gone", 100)})],
    **{kind: range(-3, 6) for kind in (Kind.END, Kind.PHASE, Kind.LINK_TYPE)},
}


def edited(plan, draw):
    part = draw.choice(list(TABLES))
    field, count = draw.choice(list(fields_of(TABLES[part]).values())), len(getattr(plan, part))
    setting = draw.choice(list(fields_of(PlanData).values()))
    rows = np.array(draw.sample(range(len(plan.tasks)), min(len(plan.tasks), 2)), int)

    def value(of):
        return draw.choice(of.names or VALUES.get(of.kind, TEXTS))

    def set_one():
        if not count:
            return plan
        if field.kind == Kind.POSITION:
            return edits.set_task_values(plan, 0, x=value(field), y=value(field))
        return edits.set_values(plan, part, [draw.randrange(count)], **{field.name: value(field)})

    def typed():
        name, text = draw.choice(["parent", "uses"]), draw.choice(TEXTS)
        named, read = field_text.reader(plan, name, [text])
        return edits.set_task_values(named, rows, **{name: read(text)})

    return draw.choice(
        [
            *[set_one] * 8,
            typed,
            lambda: edits.set_settings(plan, **{setting.name: value(setting)}),
            lambda: edits.add_tasks(plan),
            lambda: edits.add_links(
                plan, draw.randint(-2, 3), draw.randint(-2, 3), type=draw.randrange(4)
            ),
            lambda: edits.remove(plan, rows[:1]),
            lambda: edits.move_tasks(plan, np.sort(rows), 0),
            lambda: append_plan(plan, edits.pick_tasks(plan, rows)),
            lambda: with_calendar(plan, draw.choice([None, Calendar(date(2027, 2, 1))])),
            lambda: with_units(plan, Units("hour", draw.choice([6, 24])), keep_days=True),
        ]
    )()


@pytest.mark.parametrize("seed", seeds(80))
def test_whatever_an_edit_accepts_reopens_and_solves(seed):
    draw, plan = random.Random(seed), tropi.read(RICH, ReadOptions()).plan
    for _ in range(25):
        try:
            plan = edited(plan, draw)
        except PlanError:
            continue
        assert reopened(plan) == plan
    with suppress(PlanError):  # Its dates may pass the year 9999.
        assert result_dict(solve(plan))["status"] in ("optimal", "infeasible")


def test_a_position_past_the_limit_is_refused():
    with pytest.raises(PlanError, match="within 1,000,000,000"):
        edits.add_tasks(fair(), x=2e9, y=0)


def test_a_baseline_follows_a_change_of_id():
    plan = make([task("A"), task("B")], baselines=[{"tasks": {"A": [1, 2], "B": [3, 4]}}])
    plan = edits.set_task_values(edits.remove(plan, [1]), 0, id="B")
    assert list(solve(reopened(plan)).variances().begin) == [-DAY]


@pytest.mark.parametrize("typed", [5, "2026-03-09"])
def test_a_held_date_stays_when_a_day_off_is_added_before_it(typed):
    plan = make(
        [task("A")], calendar={"start": "2026-03-02"}, deadline=30, choice={"held": {"A": typed}}
    )
    assert field_text.to_text(plan, "held", plan.tasks.held[0]).startswith("2026-03-09")
    for held in (plan, with_holds(plan, 0, 5 * DAY)):
        later = with_calendar(held, Calendar(date(2026, 3, 2), exceptions={date(2026, 3, 4): ()}))
        assert result_dict(solve(later))["tasks"][0]["start_date"] == "2026-03-09T08:00"


@pytest.mark.parametrize("seventh", [1 / 7, Fraction(1, 7)])
def test_a_cycle_of_fractions_that_cancel_holds(seventh):
    cycle = [link("A", "B", seventh), link("B", "C", seventh), link("C", "A", -2 * seventh)]
    capped = [*cycle[:2], link("A", "C", max_lag=2 * seventh)]
    for links in (cycle, capped):
        assert tropigui.solve(tropigui.Plan(map(task, "ABC"), links)).theta == pytest.approx(2 / 7)


@pytest.mark.parametrize("unit", ["minute", "day", "week"])
def test_no_amount_reads_as_nothing(unit):
    assert Units(unit).words(1) == "0.00002 minutes"
    assert Units(unit).words(-12) == "−0.0002 minutes"


def test_ids_that_clash_are_refused_even_when_the_rows_are_old_ones():
    plan = fair()
    shuffled = plan.tasks.take(np.arange(len(plan.tasks))[::-1])
    renamed = shuffled.with_values(0, id=shuffled.id[1])
    repeated = plan.tasks.take(np.r_[0, np.arange(len(plan.tasks))])
    check(replace(plan, tasks=shuffled), plan)
    for tasks in (renamed, repeated):
        with pytest.raises(tropigui.PlanError, match="same id"):
            check(replace(plan, tasks=tasks), plan)
