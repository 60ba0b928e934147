"""Fixes for a finish that the user names, in a plan that need not be late."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

import numpy as np

from tropigui.analysis.fixes.ranking import Fix, ranked_fixes
from tropigui.plan.edits.tasks import set_settings
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text.field_text import reader
from tropigui.plan.time import points
from tropigui.plan.time.length_text import parse_length
from tropigui.plan.timeline import point_words
from tropigui.schedule.explain.figures import Figures, as_opening
from tropigui.schedule.objectives import OBJECTIVES, keeps_soonest_finish
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, stretch, unwatched
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr


def sooner_by(schedule: Schedule, ticks: int) -> int:
    """Return the point that lies so much working time before the earliest best finish."""
    timeline = schedule.timeline
    return int(timeline.points(timeline.position(Figures.at_best(schedule).finish - ticks, True)))


def read_target(
    schedule: Schedule,
    text: str,
    decimal_mark: str = ".",
    read_date: Callable[[str], date | None] = points.parse_date,
) -> int:
    """Read a target such as `12 hours sooner`, `2d`, `day 30` or a date, as a point."""
    plan = schedule.plan
    words = ("sooner", "earlier", tr("sooner"), tr("earlier"), tr("by"))
    typed = " ".join(x for x in text.split() if x.casefold() not in words)
    is_sooner = len(typed.split()) < len(text.split())
    if is_sooner or not (read_date(typed) or typed[:1].isalpha()):
        length = parse_length(typed.lstrip("-−"), plan.units, decimal_mark)
        ticks = int(plan.units.recounted(np.array([length]), False)[0])
        if ticks > Figures.at_best(schedule).finish:
            raise PlanError(tr("that is before the plan starts"))
        return sooner_by(schedule, ticks)
    return int(reader(plan, "latest_finish", (), decimal_mark, read_date)[1](typed))


def meets(schedule: Schedule, target: int) -> bool:
    """Tell whether the earliest best finish is no later than the point `target`."""
    due = schedule.timeline.point_ticks(np.array([target]), True)[0]
    return bool(Figures.at_best(schedule).finish <= due)


def fixes_for_target(
    schedule: Schedule, target: int, progress: Progress = unwatched, decimal_mark: str = "."
) -> list[Fix]:
    """List what would bring the finish to the point `target`.

    The deadline stays as it is, unless the goal is a spread, which only a deadline makes hurry.
    """
    plan, due = schedule.plan, partial(set_settings, deadline=target)
    result = solve(due(plan), stretch(progress, 0, 0.1))
    hurries = keeps_soonest_finish(plan) or OBJECTIVES[plan.objective].from_origin
    if isinstance(result, Schedule):
        effect = Figures.at_best(schedule).change_words(Figures.at_best(result), plan)
        text = tr("Set the deadline to {when}", when=point_words(plan, target, True))
        return [Fix(text, as_opening(effect), due, True)] * bool(effect and not hurries)

    def applying(fix: Fix, given: PlanData) -> PlanData:
        return fix.apply(given if hurries else due(given))

    fixes = ranked_fixes(result, False, stretch(progress, 0.1, 1), decimal_mark)
    useful = [x for x in fixes if x.apply(result.plan).deadline == target]
    return [replace(x, apply=partial(applying, x)) for x in useful]
