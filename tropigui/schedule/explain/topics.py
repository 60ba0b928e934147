"""The questions that a result answers: each in one plain sentence, with the sums behind it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tropigui.plan.model.plan_data import FIELDS
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.explain import leads, steps, summary
from tropigui.schedule.explain.figures import delay_for_theta, worst_missed
from tropigui.schedule.explain.steps import Explanation
from tropigui.schedule.objectives import has_spread
from tropigui.schedule.result import Result, RuleConflict
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import is_levelled, task_time, working
from tropigui.schedule.solver.rules.windows import HORIZON
from tropigui.support.translation import tr, tr_n


class Sum(NamedTuple):
    steps: Explanation
    title: str
    """What it is called while it is folded."""
    heading: str
    total: str
    """What the last line calls the sum of the steps."""


@dataclass(frozen=True)
class Topic:
    lead: str
    """The one sentence that a client would understand."""
    sums: list[Sum]
    named: tuple[int, ...] = ()
    """The tasks and phases that `lead` and `note` may name."""
    note: str = ""


def of_answer(result: Result) -> Topic:
    """Explain what is wrong; or else θ, where it is a spread; or else the finish."""
    if isinstance(result, RuleConflict):
        return of_conflict(result)
    return of_theta(result) if has_spread(result.plan) else of_finish(result)


def of_conflict(conflict: RuleConflict) -> Topic:
    chain, late = steps.explain_chain(conflict), conflict.least_late
    excess = _whole(chain, summary.chain_heading(chain), tr("Total: the excess"))
    if not (late and (worst := worst_missed(late))):
        lead, named = leads.of_conflict(chain)
        return Topic(lead, [excess], named)
    at_finish = worst.rule.field in FIELDS and FIELDS[worst.rule.field].at_finish
    if chain.total != worst.length:  # That conflict would give a second figure for the lateness.
        path = (
            steps.explain_missed(late, worst.task)
            if at_finish
            else steps.explain_earliest(late, worst.task, soonest=True)
        )
        excess = _path(path, task=late.plan.mention(worst.task))
    lead = leads.of_missed(late, worst, at_finish)
    return Topic(lead, [excess], (worst.task,), summary.least_late_notice(late.plan))


def of_theta(schedule: Schedule, group: int | None = None) -> Topic:
    """Explain the plan's θ, or that of one sync group."""
    chain = steps.explain_chain(schedule) if group is None else steps.explain_group(schedule, group)
    if group is not None and group not in chain.chain.hubs:
        lead = tr("Nothing presses this group together: it only keeps within the widest spread.")
        return Topic(lead, [])
    total = tr("Total: θ")
    if (count := len(chain.chain.hubs)) > 1:
        total = tr_n("Total: the θ of {count} group", "Total: the θ of {count} groups", count)
        total = tr("Total: {count} × θ", count=count) if chain.is_custom else total
    lead, named = leads.of_theta(schedule, chain)
    sums = [_whole(chain, summary.chain_heading(chain), total)] if len(chain) else []
    return Topic(lead, sums, named)


def of_finish(schedule: Schedule) -> Topic:
    plan, optimum, timeline = schedule.plan, schedule.optimum, schedule.timeline
    soonest, earliest = (
        summary.end_words(schedule, timeline.spans(times).end)
        for times in (optimum.soonest_times, optimum.earliest)
    )
    unforced, notes = steps.explain_finish(schedule, soonest=True), []
    lead, named = leads.of_finish(unforced, soonest)
    sums = [_path(unforced, task=plan.mention(named[-1]))]
    if unforced.chain.amount[0]:  # The chain begins at a date, and not with the project.
        notes.append(unforced.source + ".")
    if delay := delay_for_theta(schedule):
        phrase = tr("Keeping the tasks together costs {length}, so it finishes on {when}.")
        notes.append(phrase.format(length=working(plan, delay), when=earliest))
        forced = _path(steps.explain_finish(schedule), task=plan.mention(named[-1]))
        sums.append(forced._replace(title=tr("Why not before {when}?", when=earliest), heading=""))
    if is_levelled(plan):
        notes.append(tr("That holds for the present levelling order. Another may be sooner."))
    return Topic(lead, sums, named, " ".join(notes))


def of_task(schedule: Schedule, row: int) -> Topic:
    timeline, optimum = schedule.timeline, schedule.optimum
    if timeline.finished[row]:
        when = task_time(timeline, row, int(schedule.times[row]), finish=True)
        return Topic(tr("It finished on {when}.", when=when), [])
    first, last = steps.explain_earliest(schedule, row), steps.explain_latest(schedule, row)
    sooner = tr("Why not before {when}?", when=_resuming(schedule, row, optimum.earliest))
    later = tr("Why not after {when}?", when=_resuming(schedule, row, optimum.latest))
    total = tr("Total, from the project start")
    lead, named = leads.of_task(first, row)
    note, pulling = leads.of_pull(schedule, first, row)
    if has_spread(schedule.plan) and len(last.chain) and last.chain.rule[-1] is HORIZON:
        note = note or tr("Nothing limits how late it can start. Set a deadline.")
    sums = [Sum(first, sooner, "", total), Sum(last, later, "", total)]
    return Topic(lead, sums, named + pulling, note)


def range_words(schedule: Schedule, row: int) -> str:
    """Say where the slider or a hold can put a task, or nothing if it has one place."""
    optimum, timeline = schedule.optimum, schedule.timeline
    if timeline.finished[row] or not optimum.room[row]:
        return ""
    if row in schedule.holds.active:
        phrase = tr("It is held at {held}, and could start from {first} to {last}.")
    elif timeline.started[row]:
        phrase = tr("In the best schedules the rest of it starts from {first} to {last}.")
    else:
        phrase = tr("In the best schedules it starts from {first} to {last}.")
    times = {"first": optimum.earliest, "last": optimum.latest, "held": schedule.times}
    return phrase.format(**{k: _resuming(schedule, row, x) for k, x in times.items()})


def _whole(chain: Explanation, heading: str, total: str) -> Sum:
    count = len(chain.chain.task_rows)
    title = tr_n("The whole chain, {count} task", "The whole chain, {count} tasks", count)
    return Sum(chain, title, heading, total)


def _path(path: Explanation, task: str) -> Sum:
    heading = tr("From {task} back to the project start:", task=task)
    return _whole(path, heading, tr("Total, from the project start"))


def _resuming(schedule: Schedule, row: int, times: Ints) -> str:
    """When the task's work, or the rest of it, starts."""
    rows, timeline = np.array([row]), schedule.timeline
    return leads.moment_words(timeline, int(timeline.work_spans(times[rows], rows).begin[0]))
