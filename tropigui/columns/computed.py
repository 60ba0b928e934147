"""The columns that are worked out from a schedule. An entry here is all that a new one needs."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from tropigui.analysis.costs import costs_of, has_costs
from tropigui.analysis.risk.draws import has_uncertainty
from tropigui.analysis.risk.outlook import Outlook
from tropigui.columns.column import Column, Figure, Spelling, Values
from tropigui.plan import completion
from tropigui.plan.edits import baselines
from tropigui.plan.edits.actuals import has_progress, with_percent
from tropigui.plan.edits.work import with_work
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.outline import gathered
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.clocks import ALWAYS
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.length_text import LengthReader
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.plan.time.units import untagged
from tropigui.plan.timeline import Spans
from tropigui.schedule.schedule import Schedule
from tropigui.support.translation import N_

PERCENT = "percent_complete"
TRACKING_COLUMNS = (PERCENT, "start_variance", "finish_variance")
"""What a print of a plan under way has without being asked."""
CRITICALITY, SURE_FINISH = RISK_COLUMNS = ("criticality", "p80")


def _unless_finished(schedule: Schedule, values: Ints) -> Ints:
    timeline = schedule.timeline
    return np.where(timeline.finished, ABSENT, values) if timeline.has_facts else values


def _criticality(outlook: Outlook) -> Ints:
    return _unless_finished(outlook.schedule, completion.percents(outlook.criticality))


def _least_in_phases(of_tasks: Values, schedule: Schedule) -> Ints:
    values = of_tasks(schedule)
    least = gathered(schedule.plan, np.where(values == ABSENT, OPEN, values), np.minimum, OPEN)
    return np.where(least == OPEN, ABSENT, least)


def _exported_total_float(schedule: Schedule) -> Ints:
    path = schedule.optimum.critical_path
    return _unless_finished(schedule, schedule.timeline.ticks_between(path.early, path.late))


def _shown(on_own_clock: Values, in_calendar: Values, schedule: Schedule) -> Ints:
    """A float counts its task's working time, and the plan's for a milestone or elapsed task."""
    values, runs_on = on_own_clock(schedule), schedule.timeline.clock == ALWAYS
    if runs_on.any():
        values = np.where(runs_on, in_calendar(schedule), values)
    return _unless_finished(schedule, values)


def _exported_room(schedule: Schedule) -> Ints:
    return schedule.timeline.ticks_between(schedule.optimum.earliest, schedule.optimum.latest)


def _exported_free_float(schedule: Schedule) -> Ints:
    return schedule.timeline.ticks_between(schedule.times, schedule.times + schedule.free_floats)


def _percents(shares: Floats, begun: Flags) -> Ints:
    return np.where(begun, completion.percents(shares), ABSENT)


def _store_percent(
    plan: PlanData, part: str, rows: Ints, values: Sequence[Any], planned: Spans | None
) -> PlanData:
    typed = np.broadcast_to(np.array(values, float), len(rows))  # A blank, None, becomes NaN.
    given = ~np.isnan(typed)
    return with_percent(plan, rows[given], typed[given], planned) if given.any() else plan


def _work(schedule: Schedule) -> Ints:
    return costs_of(schedule.timeline).work


def _cost(schedule: Schedule) -> Ints:
    return costs_of(schedule.timeline).cost


def _summed_in_phases(of_tasks: Values, schedule: Schedule) -> Ints:
    return gathered(schedule.plan, of_tasks(schedule), np.add, 0)


def _work_reader(
    plan: PlanData, _: Sequence[str], spelling: Spelling
) -> tuple[PlanData, Callable[[str], int | None]]:
    hours = LengthReader(replace(plan.units, unit="hour"), spelling.decimal_mark)
    return plan, lambda text: untagged(hours.read(text)) if text.strip() else None


def _store_work(
    plan: PlanData, part: str, rows: Ints, values: Sequence[Any], planned: Spans | None
) -> PlanData:
    typed = np.broadcast_to(np.array(values, float), len(rows))
    given = ~np.isnan(typed)
    return with_work(plan, rows[given], typed[given].astype(np.int64)) if given.any() else plan


def _variance(name: str, title: str, at_finish: bool) -> Column:
    def of_tasks(schedule: Schedule) -> Ints:
        if not schedule.plan.baselines:
            return np.full(len(schedule.times), ABSENT)
        return schedule.variances()[at_finish]

    def of_phases(schedule: Schedule) -> Ints:
        plan, timeline = schedule.plan, schedule.timeline
        if not plan.baselines:
            return np.full(len(plan.phases), ABSENT)
        then = baselines.phase_bars(plan, baselines.task_bars(timeline))[at_finish]
        known, found = then != ABSENT, np.full(len(then), ABSENT)
        found[known] = schedule.phase_ticks[at_finish][known] - timeline.ticks(then[known])
        return found

    return Column(
        name,
        title,
        N_("Working time after the baseline. Negative: before."),
        figure=Figure.SLIP,
        of_tasks=of_tasks,
        of_phases=of_phases,
        heading=title,
        in_json=("tasks",),
        always_in_json=False,
        in_use=lambda plan: bool(plan.baselines),
    )


_COLUMNS = (
    Column(
        "start",
        N_("Start"),
        N_("In the schedule that the slider chooses. Typing one holds or pushes the bar."),
        figure=Figure.START,
        of_tasks=lambda schedule: schedule.bars.begin,
        of_phases=lambda schedule: schedule.phase_bars.begin,
    ),
    Column(
        "finish",
        N_("Finish"),
        N_("In the schedule that the slider chooses"),
        figure=Figure.FINISH,
        of_tasks=lambda schedule: schedule.bars.end,
        of_phases=lambda schedule: schedule.phase_bars.end,
    ),
    Column(
        "total_float",
        N_("Total float"),
        N_(
            "How far the task can slip without delaying the finish. Negative: by how much it is"
            " late."
        ),
        figure=Figure.LENGTH,
        of_tasks=partial(_shown, lambda x: x.optimum.total_floats, _exported_total_float),
        of_phases=partial(_least_in_phases, _exported_total_float),
        exported=_exported_total_float,
        heading="Total float",
        in_json=("tasks",),
    ),
    Column(
        "on_critical_path",
        N_("Critical"),
        N_("Whether the task is on the critical path, so that a slip of it delays the plan"),
        figure=Figure.FLAG,
        of_tasks=lambda schedule: schedule.optimum.critical.astype(np.int64),
        heading="Critical",
        in_json=("tasks",),
    ),
    Column(
        "room",
        N_("Room"),
        N_("How far the task can move among the best schedules"),
        figure=Figure.LENGTH,
        of_tasks=partial(_shown, lambda x: x.optimum.room, _exported_room),
        of_phases=partial(_least_in_phases, lambda x: _unless_finished(x, _exported_room(x))),
        exported=_exported_room,
        heading="Float",
    ),
    Column(
        "free_float",
        N_("Free float"),
        N_("How far the task can slip with no other task moving"),
        figure=Figure.LENGTH,
        of_tasks=partial(_shown, lambda x: x.free_floats, _exported_free_float),
        exported=_exported_free_float,
        answered=lambda schedule: schedule.free_floats,
        heading="Free float",
        in_json=("tasks",),
    ),
    Column(
        PERCENT,
        N_("% complete"),
        N_("The part of the duration that is done. 100 finishes the task."),
        figure=Figure.PERCENT,
        of_tasks=lambda schedule: _percents(
            schedule.timeline.share_done, schedule.timeline.started
        ),
        of_phases=lambda schedule: _percents(
            completion.phase_shares_done(schedule.timeline),
            gathered(schedule.plan, schedule.timeline.started, np.logical_or, False),
        ),
        exported=lambda schedule: completion.percents(schedule.timeline.share_done),
        heading="% complete",
        in_use=has_progress,
        reader=lambda plan, *_: (
            plan,
            lambda x: completion.parse_percent(x) if x.strip() else None,
        ),
        store=_store_percent,
    ),
    Column(
        "work",
        N_("Work"),
        N_("The hours of all its people. Typing it sets the duration."),
        figure=Figure.WORK,
        of_tasks=_work,
        of_phases=partial(_summed_in_phases, _work),
        heading="Work",
        in_json=("tasks", "phases"),
        in_use=lambda plan: plan.tasks.has("uses"),
        reader=_work_reader,
        store=_store_work,
    ),
    Column(
        "cost",
        N_("Cost"),
        N_("Fixed cost, work and materials. With an actual cost, that plus what is still to do."),
        figure=Figure.MONEY,
        of_tasks=_cost,
        of_phases=partial(_summed_in_phases, _cost),
        heading="Cost",
        in_json=("tasks", "phases"),
        in_use=has_costs,
    ),
    _variance("start_variance", N_("Start variance"), False),
    _variance("finish_variance", N_("Finish variance"), True),
    Column(
        CRITICALITY,
        N_("Criticality"),
        N_("The share of the simulated runs in which the task drives the plan's finish"),
        figure=Figure.PERCENT,
        of_runs=_criticality,
        heading="Simulated criticality",
        in_use=has_uncertainty,
    ),
    Column(
        SURE_FINISH,
        N_("80% finish"),
        N_("The task has finished by then in 80% of the simulated runs"),
        figure=Figure.FINISH,
        of_runs=lambda outlook: outlook.p80,
        heading="Simulated 80% finish",
        in_use=has_uncertainty,
    ),
)
COMPUTED = {column.name: column for column in _COLUMNS}
