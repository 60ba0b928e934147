"""Links and lengths that stand outside their own columns, or in a tracker's words."""

from __future__ import annotations

import re

from tropigui.formats.tables.columns.contents import CellKind, kind_of
from tropigui.formats.tables.notation import relations
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.report import Report
from tropigui.formats.tables.rows.body import START_LINKS, Body
from tropigui.plan.blanks import trimmed
from tropigui.support.translation import tr

_ISSUE_KEY = re.compile(r"([A-Z][A-Z0-9]{1,9})-[0-9]{1,9}")
_OUTSIDE = "Links to issues that are not in the table were left out"
_JUDGED_ROWS = 200


def spell_worded_links(body: Body, report: Report) -> None:
    _take_links_from_starts(body, report)
    _take_lengths_from_finishes(body, report)
    if body.cells.keys() >= {"id", "predecessors"}:
        _spell_relations(body, report)
        _drop_other_projects(body, report)


def _take_links_from_starts(body: Body, report: Report) -> None:
    starts = body.cells.get("start", [])
    waits = {row: x for row, cell in enumerate(starts) if (x := relations.after(cell.lstrip()))}
    if not waits:
        return
    links = body.cells.setdefault("predecessors", [""] * len(body))
    report.notes.about(tr("Starts became links"), [trimmed(starts[row]) for row in waits])
    for row, named in waits.items():
        starts[row] = ""
        if is_no_value(trimmed(links[row])):
            links[row] = named
        else:  # Kept apart, as the two lists may be in different notations.
            body.cells.setdefault(START_LINKS, [""] * len(body))[row] = named


def _take_lengths_from_finishes(body: Body, report: Report) -> None:
    """Beside a start that is a date, a finish such as `3w` tells how long the task takes."""
    starts, finishes = (body.cells.get(x, []) for x in ("start", "finish"))
    has_lengths = CellKind.LENGTH in map(kind_of, finishes[:_JUDGED_ROWS])
    if "duration" in body.cells or not (has_lengths and body.keeps_own_dates):
        return
    if CellKind.DATE in map(kind_of, starts[:_JUDGED_ROWS]):
        lengths = [x if kind_of(x) is CellKind.LENGTH else "" for x in finishes]
        body.cells["duration"] = lengths
        body.cells["finish"] = ["" if x else y for x, y in zip(lengths, finishes, strict=True)]
        report.notes.say(tr("A length in place of a finish was read as the duration."))


def _spell_relations(body: Body, report: Report) -> None:
    """Redmine lists a relation at both of its ends, so those that look back are enough."""
    cells = body.cells["predecessors"]
    if not any(map(relations.followed, cells[:_JUDGED_ROWS])):
        return
    ids = set(map(trimmed, body.cells["id"]))
    for row, cell in enumerate(cells):
        if (found := relations.followed(trimmed(cell))) is not None:
            report.notes.about(_OUTSIDE, [f"#{x}" for x, _ in found if x not in ids])
            cells[row] = "; ".join(f"{x} FS{int(lag or 0):+}d" for x, lag in found if x in ids)


def _drop_other_projects(body: Body, report: Report) -> None:
    """`OPS-7` among the issues of `ENG` is no slip of the pen."""
    projects = set()
    for cell in body.cells["id"]:
        if not (key := _ISSUE_KEY.fullmatch(trimmed(cell))):
            return
        projects.add(key[1])
    cells, names = body.cells["predecessors"], set(map(trimmed, body.cells.get("name", ())))
    for row, cell in enumerate(cells):
        items = list(map(trimmed, re.split("[;,]", cell)))
        keys = filter(None, map(_ISSUE_KEY.fullmatch, items))
        outside = dict.fromkeys(x[0] for x in keys if x[1] not in projects and x[0] not in names)
        if outside:
            report.notes.about(_OUTSIDE, outside)
            cells[row] = ",".join(x for x in items if x not in outside)
