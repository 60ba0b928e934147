"""What a row for each task cannot say, as JSON with the project file's keys, beside those rows."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from dataclasses import replace
from typing import Any

import numpy as np

from tropigui.plan.model import outline
from tropigui.plan.model.carried import without_carried
from tropigui.plan.model.fields import OBJECTIVE_NAMES, Resources, fields_of
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.records.values import stated_time
from tropigui.plan.records.write import stated_rows, stated_settings
from tropigui.plan.time.calendar import STANDARD_WEEK
from tropigui.plan.time.points import ABSENT
from tropigui.plan.windows import PHASE_WINDOWS

GOES_ON = "…"
"""Ends a cell whose text goes on in the next column, and begins that one."""
UNLISTED = "links_unlisted"

# A table of a plan with no other settings has no Plan details: its titles tell these, or a note.
_TOLD_OR_MINOR = frozenset(
    [
        "name",
        "unit",
        "hours_per_day",
        "days_per_week",
        "calendar",
        "status_date",
        "objective",
        "deadline",
        "tighten",
        "tolerance",
        "group_limits",
    ]
)
_MINOR_OBJECTIVES = OBJECTIVE_NAMES[:4]
_NAME_NO_PHASE = frozenset(
    ["calendars", "columns", "resources", "currency", "overhead", "measure", "at", UNLISTED]
)
_PIECE = 30_000  # A workbook's cell holds little more.


def needs_details(plan: PlanData) -> bool:
    plan, own = replace(without_carried(plan), uid=""), plan.calendar
    is_odd = bool(own and (own.week != STANDARD_WEEK or own.exceptions or own.start_minute))
    has_more = (
        stated_settings(plan).keys() - _TOLD_OR_MINOR or plan.objective not in _MINOR_OBJECTIVES
    )
    has_more = (
        has_more
        or len(plan.measure) > 0
        or _has_resource_details(plan)
        or plan.phases.has("values")
    )
    return is_odd or bool(has_more) or bool(plan.calendars) or not outline.is_told_by_paths(plan)


def _has_resource_details(plan: PlanData) -> bool:
    return any(map(plan.resources.has, fields_of(Resources).keys() - {"id", "name", "capacity"}))


def details_cells(plan: PlanData, are_links_listed: bool) -> dict[int, list[str]]:
    """Write the Plan details by row: settings with the first task, a phase with its own first."""
    plan = replace(without_carried(plan), layouts=(), uid="")
    records: dict[int, dict[str, Any]] = defaultdict(dict)
    records[0] = {
        k: x for k, x in stated_settings(plan).items() if k not in ("name", "status_date")
    }
    if len(plan.measure):
        records[0]["measure"] = list(stated_rows(plan, "measure"))
    if _has_resource_details(plan) or plan.resources.has("name"):
        records[0]["resources"] = list(stated_rows(plan, "resources"))
    if plan.at:
        records[0]["at"] = float(plan.at)
    if not are_links_listed:
        records[0][UNLISTED] = True
    if (
        not outline.is_told_by_paths(plan)
        or plan.phases.has("values")
        or records[0].keys() - _TOLD_OR_MINOR - _NAME_NO_PHASE
    ):
        first = outline.first_tasks(plan)
        for row, phase in zip(first.tolist(), stated_rows(plan, "phases"), strict=True):
            records[row].setdefault("phases", []).append(phase)
        links = plan.links.take(plan.links.at_phase)
        rows = outline.by_end(np.arange(len(plan.tasks)), first)[links.target].tolist()
        for row, link in zip(rows, stated_rows(replace(plan, links=links), "links"), strict=True):
            records[row].setdefault("links", []).append(link)
    for row, key, value in _hidden_values(plan):
        records[row].setdefault("task", {})[key] = value
    return {row: _pieces(record) for row, record in records.items()}


def phase_windows(plan: PlanData) -> PlanData:
    """The plan with only those earliest starts and latest finishes that its phases give."""
    bare = plan.tasks.with_values(slice(None), **dict.fromkeys(PHASE_WINDOWS, ABSENT))
    return outline.spelt_out(replace(plan, tasks=bare, links=plan.links.take(slice(0))))


def _hidden_values(plan: PlanData) -> list[tuple[int, str, Any]]:
    """Holds, parents that a path would confuse, and windows behind a phase's tighter ones."""
    tasks, uses = plan.tasks, Counter(plan.phases.paths.tolist())
    confused = np.flatnonzero([uses[path] > 1 for path in plan.phase_paths.tolist()])
    found = [(row, "parent", plan.phases.id[tasks.parent[row]]) for row in confused.tolist()]
    given = phase_windows(plan).tasks
    shown = outline.spelt_out(replace(plan, links=plan.links.take(slice(0)))).tasks
    for name in ("held", *PHASE_WINDOWS):
        own = getattr(tasks, name)
        is_hidden = (own != ABSENT) & (getattr(shown, name) == getattr(given, name))
        for row in np.flatnonzero(is_hidden).tolist():
            found.append((row, name, stated_time(int(own[row]), plan.units)))
    return found


def _pieces(record: dict[str, Any]) -> list[str]:
    text = json.dumps(record, ensure_ascii=False).replace(GOES_ON, json.dumps(GOES_ON)[1:-1])
    starts = range(0, len(text), _PIECE)
    return [GOES_ON * (k > 0) + text[k : k + _PIECE] + GOES_ON * (k < starts[-1]) for k in starts]
