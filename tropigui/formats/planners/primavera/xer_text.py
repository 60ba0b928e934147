"""XER as text: spelling its values and tables, and cutting it up for the way back."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date

from tropigui.formats.planners.cargo import Cargo
from tropigui.formats.planners.record import number_in
from tropigui.formats.planners.workdays import weekday_of_code
from tropigui.plan.time.calendar import WHOLE_DAY, Hours
from tropigui.plan.time.points import ABSENT, FIRST_WALL, LAST_WALL, datetime_of
from tropigui.plan.time.units import HOUR

Row = dict[str, str]
"""Cells as the file spells them, by column."""
Tables = dict[str, list[Row]]

ID_COLUMNS = {
    "CURRTYPE": "curr_id",
    "MEMOTYPE": "memo_type_id",
    "OBS": "obs_id",
    "UDFTYPE": "udf_type_id",
    "UMEASURE": "unit_id",
    "ROLES": "role_id",
    "PROJECT": "proj_id",
    "CALENDAR": "clndr_id",
    "SCHEDOPTIONS": "schedoptions_id",
    "PROJWBS": "wbs_id",
    "RSRC": "rsrc_id",
    "ACTVTYPE": "actv_code_type_id",
    "RSRCRATE": "rsrc_rate_id",
    "TASK": "task_id",
    "WBSMEMO": "wbs_memo_id",
    "ACTVCODE": "actv_code_id",
    "PROJCOST": "cost_item_id",
    "TASKMEMO": "memo_id",
    "TASKPRED": "task_pred_id",
    "TASKRSRC": "taskrsrc_id",
    "TASKACTV": "",
    "UDFVALUE": "",
}
"""The tables that we write, each after those that it refers to, and their own ids."""
DAY_ZERO = date(1899, 12, 30)

_OWNERS = {"task_id": "TASK", "wbs_id": "PROJWBS", "rsrc_id": "RSRC"}
_SHARED = {"PROJECT", "ACTVTYPE", "RSRCLEVELLIST"}
_UNITS = {"target": ["target_qty"], "remain": ["remain_qty"], "act": ["act_reg_qty", "act_ot_qty"]}
_CONTROLS = re.compile(r"\r\n|[\x00-\x1f\x7f]")


def cell(value: object) -> str:
    if isinstance(value, bool):
        return "Y" if value else "N"
    if isinstance(value, float):
        return f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip(".")
    return _CONTROLS.sub(" ", str(value)).replace('"', '""')


def row_of(**values: object) -> Row:
    return {name: cell(value) for name, value in values.items()}


def moment(wall: int) -> str:
    if wall == ABSENT or not FIRST_WALL <= wall <= LAST_WALL:
        return ""
    return datetime_of(int(wall)).isoformat(" ", "minutes")


def hours(ticks: float) -> float:
    return float(ticks) / HOUR


def with_units(task: Row, assignments: list[Row]) -> None:
    """Set an activity's labour and other units to the sums of its assignments."""
    for kind, word in (("RT_Labor", "work"), ("RT_Equip", "equip")):
        own = [row for row in assignments if (row.get("rsrc_type") or "RT_Labor") == kind]
        for total, names in _UNITS.items():
            units = sum(number_in(row.get(name)) for row in own for name in names)
            task[f"{total}_{word}_qty"] = cell(float(units))


def calendar_data(week: Iterable[Hours], exceptions: Mapping[date, Hours]) -> str:
    """Spell a calendar's days. A week without any day stands for that of the base calendar."""

    def node(name: object, values: str = "", children: Iterable[str] = ()) -> str:
        return f"(0||{name}({values})({''.join(children)}))"

    def periods(own: Hours) -> Iterator[str]:
        for k, ends in enumerate(own):
            begin, end = (f"{x % WHOLE_DAY // 60:02}:{x % 60:02}" for x in ends)
            yield node(k, f"s|{begin}|f|{end}")

    week = tuple(week)
    days = [node(k, "", periods(week[weekday_of_code(k)])) for k in range(1, 8) if week]
    odd = (
        node(k, f"d|{(day - DAY_ZERO).days}", periods(own))
        for k, (day, own) in enumerate(sorted(exceptions.items()))
    )
    return node("CalendarData", "", [node("DaysOfWeek", "", days), node("Exceptions", "", odd)])


def lines_of(header: str, tables: Tables) -> Iterator[str]:
    yield header
    for table, rows in tables.items():
        if rows:
            columns = list({name: None for row in rows for name in row})
            yield f"%T\t{table}"
            yield "\t".join(["%F", *columns])
            yield from ("\t".join(["%R", *(row.get(x, "") for x in columns)]) for row in rows)
    yield "%E"


def tables_of(entries: Iterable[str]) -> tuple[str, Tables]:
    """Split a file's entries into its header and its tables, leaving each cell as it is spelt."""
    header, tables = "", Tables()
    for table, row, entry in _rows(entries):
        if row is not None:
            tables.setdefault(table, []).append(row)
        elif "ERMHDR" in entry[:16]:
            header = entry.lstrip("\ufeff ")
    return header, tables


def load(
    cargo: Cargo, entries: Iterable[str], left_out: set[str], described: Callable[[str], str]
) -> dict[str, int]:
    """Hand each entry to the row that it is about. Returns each table's highest id.

    Those of the projects `left_out` stay behind. `described` names the table of a custom field.
    """
    last: dict[str, int] = {}
    for place, (table, row, entry) in enumerate(_rows(entries)):
        owner = ""
        if row is not None:
            own = row.get(ID_COLUMNS.get(table, ""), "")
            if own.isdecimal() and len(own) < 18:
                last[table] = max(last.get(table, 0), int(own))
            if row.get("proj_id") in left_out:
                continue
            if table == "UDFVALUE":
                owner = f"{described(row.get('udf_type_id', ''))} {row.get('fk_id')}"
            elif table not in _SHARED and row.get("proj_node_flag") != "Y":
                owner = next(
                    (f"{x} {row[k].strip()}" for k, x in _OWNERS.items() if row.get(k)), ""
                )
        cargo.add(owner, place, entry)
    return last


def _rows(entries: Iterable[str]) -> Iterator[tuple[str, Row | None, str]]:
    table, columns = "", list[str]()
    for entry in filter(None, entries):
        mark, _, rest = entry.partition("\t")
        if mark == "%T":
            table = rest.strip().upper()
        elif mark == "%F":
            columns = [name.strip() for name in rest.replace("\n", "").lower().split("\t")]
        row = dict(zip(columns, rest.split("\t"), strict=False)) if mark == "%R" else None
        yield table, row, entry
