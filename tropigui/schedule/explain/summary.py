"""A whole result in a sentence or two."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.units import Units
from tropigui.plan.timeline import point_words
from tropigui.schedule.bound_points import day_of
from tropigui.schedule.explain.figures import last_instant, length_between, worst_missed
from tropigui.schedule.explain.steps import Explanation, explain_latest
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import Result, RuleConflict
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.lateness import MissedBound
from tropigui.schedule.solver.rules.windows import HORIZON
from tropigui.support.errors import first_few
from tropigui.support.translation import tr, tr_n

_NAMED_AT_MOST = 3


def headline(result: Result) -> str:
    """θ and the finish, or what rules every schedule out."""
    return ". ".join(headline_parts(result))


def headline_parts(result: Result) -> list[str]:
    if isinstance(result, RuleConflict):
        return [_conflict_words(result)]
    if not len(result.plan.tasks):
        return [tr("The plan has no tasks yet")]
    return [theta_words(result), finish_words(result)]


def finish_words(schedule: Schedule) -> str:
    """When the schedule shown finishes, and how much later that is than it could or should be."""
    plan, timeline = schedule.plan, schedule.timeline
    last = last_instant(timeline, schedule.times)
    text = tr("Finishes {when}", when=end_words(schedule, schedule.bars.end))
    if (delay := length_between(timeline, schedule.optimum.soonest, last)) > 0:
        phrase = tr("{text}, {length} later than possible")
        text = phrase.format(text=text, length=plan.units.words(delay))
    return ". ".join(filter(None, (text, lateness_words(schedule))))


def lateness_words(schedule: Schedule) -> str:
    """Say by how much the plan is late, or nothing if it is on time."""
    if not (worst := worst_missed(schedule)):
        return ""
    phrase = tr("The plan is {length} late")
    return phrase.format(length=schedule.plan.units.words(worst.length))


def end_words(schedule: Schedule, ends: Ints) -> str:
    """Word the last of some positions, without a time of day in a plan that counts days."""
    plan, last = schedule.plan, int(ends.max())
    if schedule.timeline.is_dated and plan.units.unit in ("day", "week"):
        return point_words(plan, day_of(last, at_finish=True))
    return schedule.timeline.words(last)


def _conflict_words(conflict: RuleConflict) -> str:
    phrase = (
        tr("No schedule fits in any week: the working times miss by {length}")
        if conflict.in_no_week
        else tr("No schedule fits: the plan misses by {length}")
    )
    return phrase.format(length=conflict.plan.units.words(conflict.excess))


def theta_words(schedule: Schedule) -> str:
    text, plan = _optimum_words(schedule), schedule.plan
    if not plan.tolerance:
        return text
    return tr("{text} ({length} more allowed)", text=text, length=plan.units.words(plan.tolerance))


def _optimum_words(result: Schedule) -> str:
    plan = result.plan
    objective = OBJECTIVES[plan.objective]
    wording, theta = objective.wording(), plan.units.words(result.optimum.theta)
    if result.optimum.groups[0]:
        free = tr("{at_once}; other tasks are free")
        at_once = "" if result.optimum.theta else wording.groups_at_once
        return free.format(at_once=at_once or wording.for_groups.format(theta=theta))
    if result.optimum.theta == 0 and wording.at_once:
        return wording.at_once
    return wording.for_all.format(theta=theta)


def instant_words(result: Result, instant: int) -> str:
    """Word an instant as the finish of something."""
    return result.timeline.words(int(result.timeline.instant_position(instant, True)))


def horizon_notice(schedule: Schedule) -> str:
    """Say that the horizon stands in for an open bound, or nothing if it does not."""
    if schedule.optimum.horizon is None:
        return ""
    phrase = tr(
        "Where nothing bounds a task, the horizon stands in: it finishes by {when}. A “Finish by”"
        " replaces that."
    )
    return phrase.format(when=instant_words(schedule, schedule.optimum.horizon))


def lateness_lines(schedule: Schedule) -> Iterator[str]:
    """For each bound that a least late schedule misses, by how much."""
    return (missed_words(schedule.plan, missed) for missed in schedule.optimum.missed)


def missed_words(plan: PlanData, missed: MissedBound) -> str:
    rule, owner = missed.rule, missed.owner
    if rule.owner == "link":
        phrase = tr("its maximum lag after {task}")
        bound = phrase.format(task=plan.mention(plan.links.source[owner]))
    elif rule.owner == "group":
        bound = tr("the limit of {sync_group}", sync_group=plan.tasks.sync_group[missed.task])
    elif rule.owner == "phase":
        phrase = tr("the “{title}” of {task}")
        bound = phrase.format(title=FIELDS[rule.field].title, task=plan.mention(~owner))
    else:
        bound = f"“{FIELDS[rule.field].title}”"
    phrase = tr("{task} misses {bound} by {length}")
    return phrase.format(
        task=plan.mention(missed.task), bound=bound, length=plan.units.words(missed.length)
    )


def chain_heading(steps: Explanation) -> str:
    """What the lines of `explain_chain` or `explain_group` add up to."""
    result, chain, plan = steps.result, steps.chain, steps.result.plan
    total = plan.units.words(steps.total)
    if isinstance(result, RuleConflict):
        if result.in_no_week:
            return tr("These fit in no week, as the working times never suit:")
        return tr("These cannot all hold. They miss by {total}:", total=total)
    if not len(chain):
        return ""
    if len(chain.hubs) > 1:
        return tr_n(
            "These add up to {total}, which {count} sync group shares:",
            "These add up to {total}, which {count} sync groups share:",
            len(chain.hubs),
            total=total,
        )
    if not len(steps):
        return tr("Nothing keeps the tasks apart, so θ is 0.")
    objective = OBJECTIVES[plan.objective]
    start = tr("the start of {task}")
    finish = tr("the finish of {task}")
    first = (finish if objective.from_finish else start).format(
        task=plan.tasks.mention(chain.head[0])
    )
    last = (finish if objective.to_finish else start).format(
        task=plan.tasks.mention(chain.tail[-1])
    )
    if objective.from_origin:
        first = tr("the project start")
    return tr(
        "From {first} to {last}, these add up to {total}:", first=first, last=last, total=total
    )


def signed_words(units: Units, amount: int) -> str:
    """Word a line's amount as `+2 days` or `−5 days`, or nothing for 0."""
    return ("+" if amount > 0 else "") + units.words(amount) if amount else ""


def why_slider_is_stuck(schedule: Schedule) -> str:
    """Say why the slider cannot move, or nothing if it has room."""
    optimum, holds = schedule.optimum, schedule.holds
    if not len(holds.lower) or not np.array_equal(holds.lower, holds.upper):
        return ""
    if not optimum.unique:
        return tr("The held bars fix every task. Release one to give it room.")
    if optimum.horizon is not None or optimum.deadline_blocks:
        last = schedule.timeline.words(int(schedule.bars.end.max()))
        phrase = tr("No room to slide: a “Finish by” later than {last} gives some.")
        return phrase.format(last=last)
    return tr("The optimum is unique: no other schedule does as well.")


def suspension_notice(schedule: Schedule) -> str:
    """Say which holds are suspended, or nothing if every hold fits."""
    rows = schedule.holds.suspended
    if not len(rows):
        return ""
    names = some_tasks(schedule.plan, rows)
    phrase = tr("Hold suspended, as no optimal schedule has room for it: {names}")
    return ". ".join(
        filter(
            None,
            [
                phrase.format(names=names),
                horizon_notice(schedule) * stopped_by_horizon(schedule, rows),
            ],
        )
    )


def some_tasks(plan: PlanData, rows: Ints, named: int = _NAMED_AT_MOST) -> str:
    """Name some tasks as `Tile, Paint and 4 more`."""
    return first_few(map(plan.tasks.mention, rows[:named]), len(rows))


def stopped_by_horizon(schedule: Schedule, rows: Ints) -> bool:
    """Whether one of the first of these holds lies past a latest start that the horizon sets."""
    optimum, held = schedule.optimum, schedule.plan.tasks.held
    past = rows[schedule.timeline.times_of(held[rows], rows) > optimum.latest[rows]]
    return any(
        explain_latest(schedule, k).chain.rule[-1] is HORIZON
        for k in past[:_NAMED_AT_MOST].tolist()
    )
