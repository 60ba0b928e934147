"""The way back into the file that a plan came from.

The file is put together from what the plan carries, and imported again. That plan and today's are
both written afresh, and only where these two differ was anything edited.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from tropigui.formats.importing.notes import Notes
from tropigui.formats.options import WriteOptions
from tropigui.formats.planners.cargo import carrying_rows, joined
from tropigui.formats.planners.convert.to_plan import convert
from tropigui.formats.planners.model import Source
from tropigui.plan.model.carried import bereft, origin_of, pruned
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

_RESOURCES = {"xml": "Resource", "xer": "RSRC"}


@dataclass(frozen=True)
class Original:
    text: str
    """The file, without the parts of the rows that were deleted."""
    source: Source
    schedule: Schedule
    """That of the plan before any edit."""
    last_ids: dict[str, int]
    has_lost_rows: bool
    origin: dict[str, Any]
    bereft: set[str]
    """The unique ids of the tasks whose part has lost the assignment of a deleted resource."""


def original_of(
    plan: PlanData, options: WriteOptions, kind: str,
    read: Callable[[bytes, Progress], Source], notes: Notes,
) -> Original | None:  # fmt: skip
    """Return the plan's file if it is of this `kind`. If there is no way back, a note says why."""
    origin = origin_of(plan)
    if not origin or origin.get("only_ids"):
        return None
    if len(options.rows(plan)) < len(plan.tasks):
        notes.say(tr("What the imported file held besides is left out of an export of some tasks."))
        return None
    if origin.get("format") != kind:
        notes.say(
            tr("What the imported file held besides goes back only as XER.")
            if origin.get("format") == "xer"
            else tr("What the imported file held besides goes back only as MS Project XML.")
        )
        return None
    try:
        text = joined(plan := pruned(plan), "\n")
        source = read(text.encode(errors="replace"), stretch(options.progress, 0, 0.2))
        first, last = map(int, origin["days"])
        source.plan_calendar, source.days = str(origin["calendar"]), (first, last)
        last_ids = {str(table): int(uid) for table, uid in dict(origin["last"]).items()}
        before = convert(source, stretch(options.progress, 0.2, 0.4)).plan
        schedule = _schedule_of(before, stretch(options.progress, 0.4, 0.45))
    except (ValueError, TypeError, LookupError, OverflowError, PlanError) as error:
        change = tr("What travelled with the imported file is damaged, and was left out")
        notes.about(change, [str(error)])
        return None
    has_lost_rows = carrying_rows(plan) != origin.get("rows")
    poorer = {head.partition(" ")[2] for head in bereft(plan.tasks, _RESOURCES[kind])}
    return Original(text, source, schedule, last_ids, has_lost_rows, origin, poorer)


def _schedule_of(plan: PlanData, progress: Progress) -> Schedule:
    """A file whose links form a loop has a schedule without them."""
    for each in (plan, replace(plan, links=plan.links.with_values(slice(None), ignored=True))):
        if isinstance(result := allowing_late(solve(each, progress)), Schedule):
            return result
    raise PlanError(tr("no schedule fits it"))
