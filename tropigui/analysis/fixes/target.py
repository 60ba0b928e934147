"""Fixes for a finish that the user names, in a plan that need not be late."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from tropigui.analysis.fixes.ranking import Fix, ranked_fixes
from tropigui.plan.edits.tasks import set_settings
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.timeline import point_words
from tropigui.schedule.explain.figures import Figures, as_opening
from tropigui.schedule.objectives import OBJECTIVES, keeps_soonest_finish
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.translation import tr


def sooner_by(schedule: Schedule, ticks: int) -> int:
    """Return the point that lies so much working time before the earliest best finish."""
    timeline = schedule.timeline
    return int(timeline.points(timeline.position(Figures.at_best(schedule).finish - ticks, True)))


def fixes_for_target(schedule: Schedule, target: int, progress: Progress = unwatched) -> list[Fix]:
    """List what would bring the finish to the point `target`.

    The deadline stays as it is, unless the goal is a spread, which only a deadline makes hurry.
    """
    plan, due = schedule.plan, partial(set_settings, deadline=target)
    result = solve(due(plan), stretch(progress, 0, 0.1))
    hurries = keeps_soonest_finish(plan) or OBJECTIVES[plan.objective].from_origin
    if isinstance(result, Schedule):
        effect = Figures.at_best(schedule).change_words(Figures.at_best(result), plan.units)
        text = tr("Set the deadline to {when}", when=point_words(plan, target, True))
        return [Fix(text, as_opening(effect), due, True)] * bool(effect and not hurries)

    def applying(fix: Fix, given: PlanData) -> PlanData:
        return fix.apply(given if hurries else due(given))

    fixes = ranked_fixes(result, progress=stretch(progress, 0.1, 1))
    useful = [x for x in fixes if x.apply(result.plan).deadline == target]
    return [replace(x, apply=partial(applying, x)) for x in useful]
