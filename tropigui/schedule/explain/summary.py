"""A whole result in a sentence or two."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tropigui.plan.model.plan_data import FIELDS, PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.units import Units
from tropigui.plan.timeline import point_words
from tropigui.schedule.bound_points import day_of
from tropigui.schedule.explain.figures import (
    length_between,
    start_delay,
    worst_missed,
)
from tropigui.schedule.explain.steps import Explanation, explain_latest
from tropigui.schedule.objectives import OBJECTIVES, has_spread
from tropigui.schedule.result import Result, RuleConflict
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import is_levelled, working
from tropigui.schedule.solver.lateness import MissedBound
from tropigui.schedule.solver.rules.windows import HORIZON
from tropigui.schedule.whole_days import has_times_of_day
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
    return list(filter(None, (theta_words(result), finish_words(result))))


def finish_words(schedule: Schedule) -> str:
    """When the schedule shown finishes, and how much later that is than it could or should be."""
    plan, timeline = schedule.plan, schedule.timeline
    last = timeline.last_instant(schedule.times)
    delay = length_between(timeline, schedule.optimum.soonest, last)
    if delay <= 0:
        phrase = tr("Finishes {when}")
    elif is_levelled(plan):
        phrase = tr("Finishes {when}, {length} later than the present levelling order allows")
    else:
        phrase = tr("Finishes {when}, {length} later than possible")
    text = phrase.format(when=end_words(schedule, schedule.bars.end), length=working(plan, delay))
    return ". ".join(filter(None, (text, lateness_words(schedule))))


def lateness_words(schedule: Schedule) -> str:
    """Say by how much the plan is late, or nothing if it is on time."""
    if not (worst := worst_missed(schedule)):
        return ""
    return tr("The plan is {length} late", length=working(schedule.plan, worst.length))


def least_late_notice(plan: PlanData) -> str:
    """Say what the schedule of a late plan is, and claim no more than is known."""
    if is_levelled(plan):
        return tr(
            "The schedule shown is the least late in the present levelling order. Another order"
            " may do better."
        )
    return tr("The schedule shown is the least late.")


def late_start_notice(schedule: Schedule) -> str:
    """Say that the goal starts the plan later than it could, or nothing if it does not."""
    if not (delay := start_delay(schedule)):
        return ""
    return tr(
        "“{goal}” starts the plan {length} later than it could.",
        goal=OBJECTIVES[schedule.plan.objective].wording().title,
        length=working(schedule.plan, delay),
    )


def end_words(schedule: Schedule, ends: Ints) -> str:
    """Word the last of some positions, without a time of day in a plan of whole days."""
    plan, last = schedule.plan, int(ends.max())
    if schedule.timeline.is_dated and not has_times_of_day(schedule):
        return point_words(plan, day_of(last, at_finish=True))
    return schedule.timeline.words(last)


def _conflict_words(conflict: RuleConflict) -> str:
    if conflict.least_late:
        return lateness_words(conflict.least_late)
    phrase = (
        tr("No schedule fits in any week: the working times miss by {length}")
        if conflict.in_no_week
        else tr("No schedule fits: the plan misses by {length}")
    )
    return phrase.format(length=working(conflict.plan, conflict.excess))


def theta_words(schedule: Schedule) -> str:
    """Say how closely together the tasks are, or nothing where θ is no spread."""
    plan = schedule.plan
    if not has_spread(plan):
        return ""
    if not plan.tolerance:
        return _spread_words(schedule)
    length = plan.units.words(plan.tolerance)
    return tr("{answer} ({length} more accepted)", answer=_spread_words(schedule), length=length)


def _spread_words(schedule: Schedule) -> str:
    plan, optimum = schedule.plan, schedule.optimum
    wording, theta = OBJECTIVES[plan.objective].wording(), working(plan, optimum.theta)
    if not (names := optimum.groups[0]):
        return ("" if optimum.theta else wording.at_once) or wording.for_all.format(theta=theta)
    phrase = ("" if optimum.theta else wording.groups_at_once) or wording.for_groups
    hubs = optimum.chain.hubs.tolist() if optimum.theta else []
    # A language may need to say "the group" before a name, as it does in "Every group".
    group = tr("{sync_group}", sync_group=names[hubs[0] if hubs else 0])
    answer = phrase.format(
        group=group if len(names) == 1 or hubs else tr("Every group"), theta=theta
    )
    if len(names) == 1 or not hubs:
        return answer
    return tr("{answer}, and no other group is wider", answer=answer)


def instant_words(result: Result, instant: int) -> str:
    """Word an instant as the finish of something."""
    return result.timeline.words(int(result.timeline.instant_position(instant, True)))


def horizon_notice(schedule: Schedule) -> str:
    """Say that the horizon stands in for an open bound, or nothing if it does not."""
    if schedule.optimum.horizon is None:
        return ""
    phrase = tr(
        "Nothing limits how late some tasks can start, so they stop at {when}. Set a deadline."
    )
    return phrase.format(when=instant_words(schedule, schedule.optimum.horizon))


def lateness_lines(schedule: Schedule) -> Iterator[str]:
    """For each bound that a least late schedule misses, by how much."""
    return (missed_words(schedule.plan, missed) for missed in schedule.optimum.missed)


def missed_words(plan: PlanData, missed: MissedBound) -> str:
    rule, owner = missed.rule, missed.owner
    title = FIELDS[rule.field].title if rule.field in FIELDS else ""
    if rule.owner == "link":
        phrase = tr("{task} misses its maximum lag after {other} by {length}")
        other = plan.mention(plan.links.source[owner])
    elif rule.owner == "group":
        phrase = tr("{task} misses the limit of {other} by {length}")
        other = plan.tasks.sync_group[missed.task]
    elif rule.owner == "phase":
        phrase = tr("{task} misses the “{title}” of {other} by {length}")
        other = plan.mention(~owner)
    elif rule.field == "deadline":
        phrase, other = tr("{task} misses the deadline by {length}"), ""
    else:
        phrase, other = tr("{task} misses “{title}” by {length}"), ""
    length = working(plan, missed.length)
    return phrase.format(task=plan.mention(missed.task), title=title, other=other, length=length)


def chain_heading(steps: Explanation) -> str:
    """What the lines of `explain_chain` or `explain_group` add up to."""
    result, chain, plan = steps.result, steps.chain, steps.result.plan
    total = working(plan, steps.total)
    if isinstance(result, RuleConflict):
        if result.in_no_week:
            return tr("These fit in no week, as the working times never suit:")
        return tr("These cannot all hold. They miss by {total}:", total=total)
    if not len(chain):
        return ""
    if steps.is_custom:
        if len(chain.hubs) == 1:
            return tr("These lead round in a cycle, and add up to {total}:", total=total)
        return tr_n(
            "These add up to {total} round a cycle, which {count} entry of the measure shares:",
            "These add up to {total} round a cycle, which {count} entries of the measure share:",
            len(chain.hubs),
            total=total,
        )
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
    if objective.from_origin:
        phrase = tr("From the project start to the finish of {last}, these add up to {total}:")
    elif objective.from_finish:
        phrase = tr("From the finish of {first} to that of {last}, these add up to {total}:")
    elif objective.to_finish:
        phrase = tr("From the start of {first} to the finish of {last}, these add up to {total}:")
    else:
        phrase = tr("From the start of {first} to that of {last}, these add up to {total}:")
    first, last = (plan.tasks.mention(row) for row in (chain.head[0], chain.tail[-1]))
    return phrase.format(first=first, last=last, total=total)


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
        phrase = tr("No room to slide: a deadline later than {last} gives some.")
        return phrase.format(last=last)
    return tr("No other schedule does as well.")


def suspension_notice(schedule: Schedule) -> str:
    """Say which holds are suspended, or nothing if every hold fits."""
    rows = schedule.holds.suspended
    if not len(rows):
        return ""
    names = some_tasks(schedule.plan, rows)
    phrase = tr("Hold suspended, as none of the best schedules has room for it: {names}")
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
