"""Exporting XER: afresh, or back into the file that the plan came from."""

from __future__ import annotations

import re
from collections.abc import Mapping
from datetime import date
from functools import partial
from typing import BinaryIO

import numpy as np

from tropigui.formats.importing.encoding import CODE_PAGE_NAMES, guess_encoding
from tropigui.formats.importing.notes import Notes
from tropigui.formats.options import ReadOptions, WriteOptions
from tropigui.formats.planners.exporting.edits import Edits, renamed_columns
from tropigui.formats.planners.exporting.links import LagCalendars, successors_calendars
from tropigui.formats.planners.exporting.numbering import Numbering
from tropigui.formats.planners.exporting.restate import restate
from tropigui.formats.planners.exporting.returning import Original, original_of
from tropigui.formats.planners.model import Source
from tropigui.formats.planners.primavera import xer
from tropigui.formats.planners.primavera.codes import PHYSICAL
from tropigui.formats.planners.primavera.writing import merge, whole
from tropigui.formats.planners.primavera.writing.plan_tables import (
    Layout,
    PlanTables,
    Project,
    projects_of,
)
from tropigui.formats.planners.primavera.xer_text import (
    ID_COLUMNS,
    Tables,
    cell,
    lines_of,
    tables_of,
)
from tropigui.plan.model.columns import Texts
from tropigui.plan.model.plan_data import PlanData
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.translation import tr

_ENTRY = re.compile(r"\n(?=%[TFR]\t|%E)")


def write(stream: BinaryIO, schedule: Schedule, options: WriteOptions) -> list[str]:
    notes, plan = Notes(), schedule.plan
    if original := original_of(plan, options, "xer", _source_of, notes):
        text = _returned(original, schedule, stretch(options.progress, 0.45, 1), notes)
    else:
        tables = _afresh(schedule, options, notes, Numbering(), Layout(), successors_calendars)
        text = "\n".join(lines_of(_header(plan), tables))
    encoding = str(original.origin.get("encoding")) if original else ""
    stream.write(_encoded(text.replace("\n", "\r\n") + "\r\n", encoding, notes))
    return list(notes.sentences())


def _source_of(data: bytes, progress: Progress) -> Source:
    return xer.source_of(data, ReadOptions(progress=progress, encoding="utf-8"))


def _header(plan: PlanData) -> str:
    user, currency = ("admin", "admin", "dbxDatabaseNoName"), cell(plan.currency or "USD")
    return "\t".join(
        ["ERMHDR", "20.12", str(date.today()), "Project", *user, "Project Management", currency]
    )


def _afresh(
    schedule: Schedule, options: WriteOptions, notes: Notes, numbering: Numbering, layout: Layout,
    lags: LagCalendars,
) -> Tables:  # fmt: skip
    export = restate(schedule, options, notes, lags)
    return PlanTables(export, notes, numbering, layout).filled(stretch(options.progress, 0.2, 1))


def _returned(original: Original, schedule: Schedule, progress: Progress, notes: Notes) -> str:
    header, own = tables_of(_ENTRY.split(original.text))
    renamed = renamed_columns(original.schedule.plan, schedule.plan)
    numbering, layout = _numbering(original, own), _layout(original.source, own, renamed)
    lags = partial(_lag_calendars, original.source, own, numbering, layout)
    said = Notes(), Notes()
    before, after = (
        _afresh(
            each, WriteOptions(progress=stretch(progress, *share)), told, numbering, layout, lags
        )
        for each, told, share in zip(
            (original.schedule, schedule), said, ((0, 0.4), (0.4, 0.8)), strict=True
        )
    )
    notes.add_news(said[1], said[0])
    edits = Edits.of(
        original, schedule.plan, lambda x: numbering.of_rows("TASK", x.tasks) + [""] * len(x.phases)
    )
    is_made = original.origin.get("in_part")
    if before == after and not (edits or renamed or is_made):
        return original.text
    keys = original.source.calendar_keys
    calendars = {numbering.id_of("CALENDAR", name): keys[name] for name in keys}
    has_commas = not is_made and whole.has_decimal_commas(header, own)
    rebooked = merge.merge(own, before, after, calendars, edits, stretch(progress, 0.8, 1))
    whole.settle(own, after, rebooked | edits.bereft, edits)
    whole.retitle(
        own, {k: renamed[x] for k, x in original.source.column_names.items() if x in renamed}
    )
    if has_commas:
        whole.use_decimal_commas(own)
    if is_made:
        whole.complete(own, after)
        if isinstance(unread := original.origin.get("unwritten"), list) and unread:
            notes.say(
                tr("Of P6's XML these did not go back: {names}.", names=", ".join(map(str, unread)))
            )
    return "\n".join(
        lines_of(_header(schedule.plan) if is_made else header, _in_order(own, original.text))
    )


def _in_order(tables: Tables, text: str) -> Tables:
    """The tables in the file's order, and each new one before those that may refer to it."""
    order = [
        name for x in re.findall(r"^%T\t(.*)", text, re.M) if (name := x.strip().upper()) in tables
    ]
    usual = list(ID_COLUMNS)
    for table in (x for x in tables if x not in order):
        later = usual[usual.index(table) + 1 :] if table in usual else []
        order.insert(next((k for k, x in enumerate(order) if x in later), len(order)), table)
    return {table: tables[table] for table in order}


def _numbering(original: Original, own: Tables) -> Numbering:
    numbering = Numbering(original.last_ids)
    for name, keys in original.source.calendar_keys.items():
        if keys and keys[0]:
            numbering.known["CALENDAR", name] = keys[0]
    for table, column in (("UMEASURE", "unit_abbrev"), ("MEMOTYPE", "memo_type")):
        for row in own.get(table, []):
            numbering.known[table, row.get(column)] = row.get(ID_COLUMNS[table], "")
    for row in own.get("ACTVCODE", []):
        key = row.get("actv_code_type_id"), row.get("short_name", "").strip()
        numbering.known.setdefault(("ACTVCODE", key), row.get("actv_code_id", ""))
    return numbering


def _layout(source: Source, own: Tables, renamed: Mapping[str, str]) -> Layout:
    roots = {
        x.get("proj_id"): x.get("wbs_id", "")
        for x in own.get("PROJWBS", [])
        if x.get("proj_node_flag") == "Y"
    }
    every = [x for x in own.get("PROJECT", []) if not x.get("orig_proj_id")] or own.get(
        "PROJECT", []
    )
    layout = Layout()
    for row in [x for x in every if x.get("export_flag") == "Y"] or every or [{}]:
        uid = row.get("proj_id", "")
        layout.projects.append(Project(uid, roots.get(uid, ""), row.get("proj_short_name", "")))
    table_of = {
        f"UDFTYPE {x.get('udf_type_id')}": x.get("table_name", "") for x in own.get("UDFTYPE", [])
    }
    for row in own.get("ACTVTYPE", []):
        layout.project_of_code[f"ACTVTYPE {row.get('actv_code_type_id')}"] = row.get("proj_id", "")
    for key, column in source.columns.items():
        if key in table_of or key in layout.project_of_code or key == PHYSICAL:
            name = source.column_names.get(key, column.name)
            for title in {name, renamed.get(name, name)}:
                place = title, column.type, table_of.get(key, "TASK")
                layout.columns.setdefault(place, []).append(key)
    return layout


def _lag_calendars(
    source: Source, own: Tables, numbering: Numbering, layout: Layout, plan: PlanData
) -> Texts:
    """The calendar that each link's lag counts in, by the options of its successor's project."""
    basis = {
        row.get("proj_id"): row.get("sched_calendar_on_relationship_lag", "").lower()
        for row in own.get("SCHEDOPTIONS", [])
    }
    name_of = {key: name for name, keys in source.calendar_keys.items() for key in keys}
    usual = {
        x.get("proj_id"): name_of.get(x.get("clndr_id", ""), "") for x in own.get("PROJECT", [])
    }
    projects = projects_of(plan, numbering.of_rows("PROJWBS", plan.phases), layout.projects)
    tasks, found = plan.tasks, np.empty(len(plan.links), object)
    for k, (tail, head) in enumerate(zip(plan.links.source, plan.links.target, strict=True)):
        project = projects[tasks.parent[head]].id
        if (option := basis.get(project, "")) == "rcal_24hour":
            found[k] = None
        elif option.startswith("rcal_proj"):
            found[k] = usual[project] if usual.get(project) in plan.calendars else ""
        else:
            found[k] = tasks.calendar[head if option == "rcal_successor" else tail]
    return found


def _encoded(text: str, wanted: str, notes: Notes) -> bytes:
    """XER declares no encoding, and P6 reads it in the code page of its language."""
    text = text.replace("\ufffd", "?")
    is_kept = wanted in CODE_PAGE_NAMES or (wanted.startswith("utf") and not text.isascii())
    words = " ".join(x for x in dict.fromkeys(text.split("\t")) if not x.isascii())
    for encoding in [wanted] * is_kept + list(CODE_PAGE_NAMES):
        try:
            sample = words.encode(encoding)
            # Several pages hold Cyrillic, say, and a reader must be able to tell which it is.
            if encoding not in (wanted, "cp1252") and guess_encoding(sample) != encoding:
                continue
        except (UnicodeError, LookupError):
            continue
        if encoding not in (wanted, "cp1252"):
            kind = tr(CODE_PAGE_NAMES[encoding])
            notes.say(
                tr(
                    "The text was written as {encoding} ({kind}), which P6 must be set to.",
                    encoding=encoding,
                    kind=kind,
                )
            )
        return text.encode(encoding)
    notes.say(tr("No one code page suits the letters, so the text was written as UTF-8."))
    return text.encode(errors="replace")
