"""The quirks of the tables that named programs export: MS Project, Wrike, Redmine and Jira."""

from __future__ import annotations

import re
from collections import Counter

from tropigui.formats.importing.notes import Notes
from tropigui.formats.tables.notation import relations
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.report import Report
from tropigui.formats.tables.rows.body import TIMES, Body, own_key
from tropigui.formats.tables.seeing.layout import Layout
from tropigui.formats.tables.sheets import HEAD_ROWS
from tropigui.plan.blanks import trimmed
from tropigui.plan.model.use_notation import written_name
from tropigui.support.translation import tr

_FOLDER = re.compile(r"(?:/[^/]+)+/")
_ISSUE_KEY = re.compile(r"([A-Z][A-Z0-9]{1,9})-[0-9]{1,9}")
_UNITS = re.compile(r"[0-9]{1,6}(?:[.,][0-9]{1,9})? ?%?")


def lists_assignments(layout: Layout) -> bool:
    """Whether it is MS Project's sheet of who does what: a task's name and then a resource's."""
    is_paired = (
        layout.title("name").meanings == {"task", "name"}
        and "resource" in layout.title("uses").meanings
    )
    is_timed = layout.title("duration").is_plain or layout.columns.keys() & {
        *TIMES - {"duration"},
        "predecessors",
    }
    return is_paired and not is_timed


def with_assignments(body: Body, assignments: Body, report: Report) -> Body:
    """Give each task the resources that MS Project lists for its name, with their units."""
    last = own_key(len(assignments.layout.titles) - 1)
    units = assignments.cells.get(last, [""] * len(assignments))
    uses: dict[str, list[str]] = {}
    for task, name, amount in zip(
        assignments.cells["name"], assignments.cells["uses"], units, strict=True
    ):
        if trimmed(name):
            share = f"[{amount}]" if _UNITS.fullmatch(amount) else ""
            uses.setdefault(trimmed(task), []).append(
                written_name(trimmed(name), is_no_value) + share
            )
    names = list(map(trimmed, body.labels))
    shared = {name for name, count in Counter(names).items() if count > 1} & uses.keys()
    report.notes.about(
        tr("Assignments were left out where several tasks have one name"), sorted(shared)
    )
    return body.with_cells(uses=["" if x in shared else "; ".join(uses.get(x, ())) for x in names])


def with_folders(body: Body) -> Body:
    """Wrike writes a row such as `/Refit/Build/` over the tasks of each folder."""
    names = list(body.cells.get("name", ()))
    if (
        not (names and _FOLDER.fullmatch(names[0]))
        or all(map(_FOLDER.fullmatch, names))
        or body.cells.keys() & {"wbs", "outline_level"}
    ):
        return body
    levels, depth = [], 0
    for row, parent in enumerate(body.cells.get("parent", [""] * len(body))):
        if _FOLDER.fullmatch(names[row]):
            *above, names[row] = names[row].strip("/").split("/")
            levels.append(depth := len(above) + 1)
        else:
            levels.append(depth + 1 + bool(trimmed(parent)))
    return body.with_cells(name=names, outline_level=list(map(str, levels)))


def with_relations(body: Body, notes: Notes) -> Body:
    """Spell a tracker's relations as predecessors, without those to issues outside the table."""
    if not body.cells.keys() >= {"id", "predecessors"}:
        return body
    cells, ids = list(body.cells["predecessors"]), set(map(trimmed, body.cells["id"]))
    outside: list[str] = []
    # Redmine lists a relation at both of its ends, so those that look back are enough.
    for row, cell in enumerate(cells if any(map(relations.followed, cells[:HEAD_ROWS])) else ()):
        if (found := relations.followed(trimmed(cell))) is not None:
            outside += [f"#{x}" for x, _ in found if x not in ids]
            cells[row] = "; ".join(f"{x} FS{int(lag or 0):+}d" for x, lag in found if x in ids)
    # `OPS-7` among Jira's issues of `ENG` is no slip of the pen.
    if all(map(_ISSUE_KEY.fullmatch, ids)):
        projects, names = {x.partition("-")[0] for x in ids}, set(map(trimmed, body.labels))
        for row, cell in enumerate(cells):
            items = list(map(trimmed, re.split("[;,]", cell)))
            keys = filter(None, map(_ISSUE_KEY.fullmatch, items))
            if foreign := [x[0] for x in keys if x[1] not in projects and x[0] not in names]:
                outside += dict.fromkeys(foreign)
                cells[row] = ",".join(x for x in items if x not in foreign)
    notes.about(tr("Links to issues that are not in the table were left out"), outside)
    return body.with_cells(predecessors=cells)
