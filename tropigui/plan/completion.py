"""Per cent complete: a way to type and show a task's remaining work. No file stores it."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.plan.model.outline import gathered
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import DAY
from tropigui.plan.time.units import HOUR, MINUTE, elapsed, is_elapsed, untagged
from tropigui.plan.timeline import Timeline
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_PERCENT = re.compile(r"\s*([0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)\s*%?\s*")


def phase_shares_done(timeline: Timeline) -> Floats:
    plan, weights = timeline.plan, _weights(timeline)
    done, whole = (gathered(plan, x, np.add, 0.0) for x in (timeline.share_done * weights, weights))
    shares: Floats = done / whole
    return shares


def share_of_plan_done(timeline: Timeline) -> float:
    return float(np.average(timeline.share_done, weights=_weights(timeline)))


def percents(shares: Floats) -> Ints:
    """Whole per cents, of which 0 means nothing at all and 100 means everything."""
    rounded = np.floor(shares * 100 + 0.5).clip(1, 99)
    return np.where(shares <= 0, 0, np.where(shares >= 1, 100, rounded)).astype(np.int64)


def parse_percent(text: str) -> float:
    """`40`, `40%` or `12,5 %`, as a number from 0 to 100."""
    match = _PERCENT.fullmatch(text)
    if not match or (percent := float(match[1].replace(",", "."))) > 100:
        cause = tr("{text} is not a per cent from 0 to 100")
        raise PlanError(cause.format(text=quoted(text.strip())))
    return percent


def remaining_at(durations: Any, percent: Any) -> Ints:
    """What `remaining` holds for these `tasks.duration` values at so many per cent.

    It is the roundest length that reads as the same per cent, since one odd length would put
    every later start at an odd time of day.
    """
    ticks = untagged(np.asarray(durations, np.int64))
    exact = ticks * (100 - np.asarray(percent, np.float64)) / 100
    found, wanted = np.rint(exact), percents(np.asarray(percent) / 100)
    for grain in (MINUTE, 15 * MINUTE, HOUR):
        rounded = np.rint(exact / grain) * grain
        same = percents(1 - rounded / np.maximum(ticks, 1)) == wanted
        found = np.where(same & (rounded <= ticks), rounded, found)
    whole: Ints = found.astype(np.int64)
    return np.where(is_elapsed(np.asarray(durations)) & (whole > 0), elapsed(whole), whole)


def _weights(timeline: Timeline) -> Floats:
    """The days that each task lasts, and a trifle, by which milestones alone are counted."""
    plan = timeline.plan
    day = np.where(is_elapsed(timeline.stated_work), DAY, plan.units.ticks_per("day"))
    return timeline.duration / day + 1e-9
