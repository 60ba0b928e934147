"""Making merged XER tables a file that P6 takes, with its references met."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping

from tropigui.formats.planners.exporting.edits import Edits
from tropigui.formats.planners.primavera.writing.column_tables import LONGEST_TITLE
from tropigui.formats.planners.primavera.writing.defaults import CELLS
from tropigui.formats.planners.primavera.writing.merge import KEYS, grouped
from tropigui.formats.planners.primavera.xer_text import (
    ID_COLUMNS,
    MEMOS,
    NUMERIC,
    Row,
    Tables,
    cell,
    with_units,
)
from tropigui.formats.planners.record import number_in
from tropigui.support.limits import MAX_NESTING

_DEFINED_IN = {
    "clndr_id": "CALENDAR",
    "base_clndr_id": "CALENDAR",
    "unit_id": "UMEASURE",
    "memo_type_id": "MEMOTYPE",
    "udf_type_id": "UDFTYPE",
    "actv_code_id": "ACTVCODE",
}
_TITLES = {"ACTVTYPE": "actv_code_type", "UDFTYPE": "udf_type_label"}
_DECIMAL = re.compile(r"-?\d*([.,])\d+")


def settle(own: Tables, after: Tables, rebooked: set[str], edits: Edits) -> None:
    """Drop what refers to deleted rows, and add what the edited ones refer to."""
    tasks, resources, nodes = (
        {row.get(ID_COLUMNS[table], ""): row for row in own[table]}
        for table in ("TASK", "RSRC", "PROJWBS")
    )
    own["TASKPRED"] = [
        x
        for x in own["TASKPRED"]
        if (x.get("pred_task_id"), x.get("task_id")) not in edits.unlinked
    ]
    for table, text in MEMOS.items():
        own[table] = [row for row in own[table] if row.get(text)]
    roots = {x.get("proj_id"): key for key, x in nodes.items() if x.get("proj_node_flag") == "Y"}
    for row in (x for rows in own.values() for x in rows) if edits.has_lost_rows else ():
        for name in ("rsrc_id", "parent_rsrc_id"):
            if row.get(name) and row[name] not in resources:
                row[name] = ""
    for table, name in (("TASK", "wbs_id"), ("PROJWBS", "parent_wbs_id")) * edits.has_lost_rows:
        for row in own[table]:
            if row.get(name) and row[name] not in nodes and row.get("proj_node_flag") != "Y":
                row[name] = roots.get(row.get("proj_id"), "")
    assignments = grouped(own["TASKRSRC"], ("task_id",))
    for key in rebooked & tasks.keys():
        for row in (booked := assignments.get((key,), [])):
            row["rsrc_type"] = resources.get(row.get("rsrc_id", ""), row).get("rsrc_type", "")
        with_units(tasks[key], booked)
    fresh = {id(row) for table in ("PROJWBS", "RSRC") for row in after[table]}
    for row in (x for x in own["PROJWBS"] if id(x) in fresh):
        row["obs_id"] = nodes.get(roots.get(row["proj_id"], ""), {}).get("obs_id", "")
    for row in (x for x in own["RSRC"] if id(x) in fresh):
        row["curr_id"] = next((x.get("curr_id", "") for x in own.get("CURRTYPE", [])), "")
    own["PROJWBS"] = _parents_first(own["PROJWBS"], nodes)
    _define(own, after)


def _parents_first(rows: list[Row], nodes: Mapping[str, Row]) -> list[Row]:
    found: dict[int, Row] = {}
    for row in rows:
        line = [row]
        while (
            (parent := nodes.get(line[-1].get("parent_wbs_id") or "?"))
            and id(parent) not in found
            and len(line) <= MAX_NESTING
        ):
            line.append(parent)
        for each in reversed(line):
            found.setdefault(id(each), each)
    return list(found.values())


def _define(own: Tables, after: Tables) -> None:
    for column, table in _DEFINED_IN.items():
        missing = {row.get(column) for rows in own.values() for row in rows}
        missing -= {row.get(ID_COLUMNS[table]) for row in own.get(table, [])}
        own[table] = own.get(table, []) + [
            x for x in after[table] if x[ID_COLUMNS[table]] in missing
        ]
    codes = grouped(own["ACTVCODE"], ("actv_code_type_id",))
    for kind in own.get("ACTVTYPE", []):  # P6 takes no value that is longer than its code allows.
        values = codes.get((kind.get("actv_code_type_id", ""),), [])
        longest = max((len(x.get("short_name", "")) for x in values), default=0)
        if longest > number_in(kind.get("actv_short_len")):
            kind["actv_short_len"] = str(longest)


def retitle(own: Tables, titles: Mapping[str, str]) -> None:
    """Rename activity codes and user-defined fields, which go by their columns' keys."""
    for table, column in _TITLES.items():
        for row in own.get(table, []):
            if title := titles.get(f"{table} {row.get(ID_COLUMNS[table])}"):
                row[column] = cell(title[:LONGEST_TITLE])


def has_decimal_commas(header: str, own: Tables) -> bool:
    """P6 spells numbers with the decimal mark of the currency that the header names."""
    if mark := next(
        (x[1] for row, name in _numbers(own) if (x := _DECIMAL.fullmatch(row[name]))), ""
    ):
        return mark == ","
    currency = header.rpartition("\t")[2].strip()
    rows = (x for x in own.get("CURRTYPE", []) if x.get("curr_short_name") == currency)
    return next(rows, {}).get("decimal_symbol") == ","


def use_decimal_commas(own: Tables) -> None:
    for row, name in _numbers(own):
        if _DECIMAL.fullmatch(row[name]):
            row[name] = row[name].replace(".", ",")


def _numbers(own: Tables) -> Iterator[tuple[Row, str]]:
    for rows in own.values():
        names = [name for name in {name for row in rows for name in row} if NUMERIC.search(name)]
        yield from ((row, name) for row in rows for name in names if name in row)


def complete(own: Tables, after: Tables) -> None:
    """Give tables that were made of P6's XML the cells and rows that XER needs besides."""
    for table in ("CURRTYPE", "OBS"):
        own[table] = own.get(table) or after[table]
    has_options = {row.get("proj_id") for row in own.setdefault("SCHEDOPTIONS", [])}
    own["SCHEDOPTIONS"] += [
        {"proj_id": row["proj_id"], "sched_calendar_on_relationship_lag": "rcal_Predecessor"}
        for row in after["SCHEDOPTIONS"]
        if row["proj_id"] not in has_options
    ]
    for k, row in enumerate(own["SCHEDOPTIONS"], 1):
        row["schedoptions_id"] = str(k)
        row["sched_retained_logic"] = cell(row.get("sched_progress_override") != "Y")
    usual_ids = {
        "obs_id": own["OBS"][0].get("obs_id", ""),
        "curr_id": own["CURRTYPE"][0].get("curr_id", ""),
    }
    for table, cells in CELLS.items():
        usual = cells | {name: key for name, key in usual_ids.items() if name in cells}
        for row in own.get(table, []):
            row |= {name: text for name, text in usual.items() if not row.get(name)}
    for table, columns in KEYS.items():
        ours = grouped(after[table], columns)
        for key, rows in grouped(own.get(table, []), columns).items():
            for row in rows:
                row |= {name: x for name, x in ours.get(key, [{}])[0].items() if name not in row}
