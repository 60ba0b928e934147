"""Named, undoable edits that more than one view or menu makes. Each may raise `PlanError`."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from tropigui.analysis.maths.edits import measure_of_goal
from tropigui.columns.computed import PERCENT
from tropigui.columns.table import column_named, entered
from tropigui.plan import edits
from tropigui.plan.edits.actuals import FACT_FIELDS
from tropigui.plan.edits.calendar import with_holds
from tropigui.plan.edits.paste import append_plan
from tropigui.plan.edits.phases import Place, extracted, moved, topmost
from tropigui.plan.model.link_type import LINK_TYPES, fitting
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.points import ABSENT
from tropigui.support.limits import MAX_POSITION
from tropigui.support.translation import tr
from tropigui.ui.document import fields, typed_dates
from tropigui.ui.document.commands.outline import place_of_selection
from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection

_COPY_OFFSET = 40

_MEASURED_AT_ONCE = 500


def setting_name(field: str, plan: PlanData | None = None) -> str:
    """Name the undo step for setting a field, as `Set lag`."""
    title = column_named(plan or PlanData(), field).title
    name = tr("Set {title}")
    return name.format(title=title if title.isupper() else title.lower())


def set_field(document: Document, part: str, rows: ArrayLike, field: str, text: str) -> None:
    """Type into some rows of the plan's `tasks`, `links`, `phases` or `resources`."""
    plan, is_progress = document.plan, field in (*FACT_FIELDS, PERCENT)
    planned = document.update.planned(plan, document.solver.schedule) if is_progress else None
    is_one_task = part == "tasks" and not isinstance(rows, slice) and np.size(rows) == 1
    row = int(np.ravel(rows)[0]) if is_one_task else -1
    near = typed_dates.start_day(plan, document.solver.schedule, row)
    changed = entered(plan, part, rows, field, text, fields.spelling(plan, near), planned)
    document.edit(setting_name(field, plan), changed)


def set_deadline(document: Document, text: str) -> None:
    finish_by(document, fields.from_text(document.plan, "deadline", text))


def finish_by(document: Document, point: int) -> None:
    plan = edits.set_settings(document.plan, deadline=point)
    document.edit(tr("Set deadline"), plan)


def set_setting(document: Document, field: str, value: Any) -> None:
    document.edit(setting_name(field), edits.set_settings(document.plan, **{field: value}))


def switch_links(document: Document) -> None:
    """Switch the selected links off or, if all of them are off, on again."""
    rows = document.selection.link_rows(document.plan)
    off = not document.plan.links.ignored[rows].all()
    name = tr("Switch link off") if off else tr("Switch link on")
    document.edit(name, edits.set_link_values(document.plan, rows, ignored=off))


def set_objective(document: Document, objective: str) -> None:
    """A custom measure that has no entries yet begins as the present goal's A, if that is small."""
    plan = document.plan
    is_new = objective == "custom" != plan.objective and not len(plan.measure)
    if is_new and len(plan.tasks) <= _MEASURED_AT_ONCE and not plan.has_several_clocks:
        plan = replace(plan, measure=measure_of_goal(plan))
    document.edit(tr("Set objective"), replace(plan, objective=objective))


def slide(document: Document, at: Decimal, gesture: object = None) -> None:
    name = tr("Move slider")
    document.edit(name, replace(document.plan, at=at), gesture)


def hold(document: Document, rows: ArrayLike, times: Any, gesture: object = None) -> None:
    plan = with_holds(document.plan, rows, times)
    document.edit(tr("Hold bar"), plan, gesture)


def release(document: Document, rows: ArrayLike | slice = slice(None)) -> None:
    plan = edits.set_task_values(document.plan, rows, held=ABSENT)
    document.edit(tr("Release bar"), plan)


def delete_selection(document: Document) -> None:
    plan, selection = document.plan, document.selection
    rows, shown = selection.member_rows(plan), document.shown
    remaining = edits.remove(plan, rows, selection.link_rows(plan))
    document.edit(tr("Delete"), remaining)
    if shown is not None and (unseen := np.count_nonzero(~shown[rows])):
        notice = tr("Tasks removed that the filter hid: {unseen:,}")
        document.noticed.emit(notice.format(unseen=unseen))


def select_all(document: Document) -> None:
    keys = document.plan.tasks.key
    document.select(Selection(keys if document.shown is None else keys[document.shown]))


def selected_part(document: Document) -> PlanData:
    """The selection with its inner links, as a plan. Tasks alone keep the phases round them."""
    plan, selection = document.plan, document.selection
    if len(selection.phases):
        return extracted(plan, selection.ends(plan))
    return edits.pick_tasks(plan, selection.task_rows(plan))


def insert_part(
    document: Document,
    name: str,
    part: PlanData,
    whole_phases: bool = False,
    place: Place | None = None,
) -> None:
    """Add another plan's tasks and links, beside any that they would cover, and select them.

    They go to `place` in the outline, or last. Unless `whole_phases`, they join phases alike.
    """
    if place and not whole_phases and len(np.unique(part.tasks.parent)) == 1:
        part = extracted(part, np.arange(len(part.tasks)))
    taken = document.plan.tasks.x + 1j * document.plan.tasks.y
    while np.isin(part.tasks.x + 1j * part.tasks.y, taken[~np.isnan(taken)]).any():
        x, y = part.tasks.x + _COPY_OFFSET, part.tasks.y + _COPY_OFFSET
        if np.nanmax(np.abs([x, y])) > MAX_POSITION:
            break
        part = replace(part, tasks=replace(part.tasks, x=x, y=y))
    before, plan = document.plan, append_plan(document.plan, part, not whole_phases)
    tasks, phases = (
        plan.tasks.key[len(before.tasks) :],
        np.setdiff1d(plan.phases.key, before.phases.key),
    )
    if place and len(tasks) and len(phases) == len(part.phases):
        ends = Selection(tasks, phases=phases).ends(plan)
        parent = plan.phases.row_of(before.phases.key[place.parent]) if place.parent >= 0 else None
        plan = moved(plan, ends, place._replace(parent=-1 if parent is None else parent))
    document.edit(name, plan)
    document.select(Selection(tasks, phases=phases if whole_phases else phases[:0]))
    if renamed := sorted(plan.calendars.keys() - before.calendars.keys() - part.calendars.keys()):
        notice = tr(
            "This plan has other calendars of the same names, so the pasted ones are: {names}"
        )
        document.noticed.emit(notice.format(names=", ".join(renamed)))


def duplicate(document: Document) -> None:
    name, whole = (
        tr("Duplicate"),
        len(document.selection.phases) > 0,
    )
    place = place_of_selection(document, after=True) if whole else None
    part = selected_part(document)
    yet_to_do = edits.set_task_values(part, slice(None), **dict.fromkeys(FACT_FIELDS, ABSENT))
    insert_part(document, name, yet_to_do, whole, place)


def link_as_chain(document: Document) -> None:
    """Link the selected tasks in the order in which they were picked; with phases, from the top."""
    plan, kind = document.plan, document.new_link_type
    selection, links, size = document.selection, plan.links, len(plan.tasks) + len(plan.phases)
    ends = selection.task_rows_as_picked(plan)
    if len(selection.phases):
        ends = topmost(plan, selection.ends(plan))
    source, target, kinds = ends[:-1], ends[1:], fitting(kind, ends[:-1], ends[1:])
    existing = (links.source * size + links.target) * len(LINK_TYPES) + links.type
    new = ~np.isin((source * size + target) * len(LINK_TYPES) + kinds, existing)
    if new.any():
        linked = edits.add_links(plan, source[new], target[new], type=kinds[new])
        document.edit(tr("Link as chain"), linked)


def start_together(document: Document) -> None:
    """Make the selected tasks a sync group of their own."""
    plan = document.plan
    taken, pattern = set(plan.tasks.sync_group), tr("Group {value}")
    name = next(pattern.format(value=k) for k in count(1) if pattern.format(value=k) not in taken)
    plan = edits.set_task_values(plan, document.selection.task_rows(plan), sync_group=name)
    document.edit(tr("Keep together"), plan)


def leave_group(document: Document) -> None:
    rows = document.selection.task_rows(document.plan)
    plan = edits.set_task_values(document.plan, rows, sync_group="")
    document.edit(tr("Leave sync group"), plan)
