"""XER as text: spelling its values and tables, and cutting it up for the way back."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from datetime import date
from functools import lru_cache
from itertools import repeat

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
TABLE_ORDER = """
    COSTTYPE CURRTYPE MEMOTYPE OBS PCATTYPE RCATTYPE UDFTYPE UMEASURE ACCOUNT PCATVAL RCATVAL ROLES
    PROJECT ROLELIMIT ROLERATE CALENDAR PROJPCAT SCHEDOPTIONS PROJWBS RSRC ACTVTYPE RSRCRATE
    RSRCRCAT TASK WBSMEMO ACTVCODE TASKPROC PROJCOST TASKMEMO TASKPRED TASKRSRC TASKACTV UDFVALUE
""".split()  # noqa: SIM905
"""The same, and those that only P6's XML fills."""
MEMOS = {"TASKMEMO": "task_memo", "WBSMEMO": "wbs_memo"}
"""The tables of notebook entries, and the cell that holds the text."""
NUMERIC = re.compile(
    r"qty(?!_[a-z_]*(?:name|type|flag))|_hr_cnt$|_cost$|_pct$|udf_number|_wt$|_factor$|_rate$|_value$|^pct_"
)
"""Finds the columns whose numbers may have decimals."""
DAY_ZERO = date(1899, 12, 30)

_UNITS = {"target": ["target_qty"], "remain": ["remain_qty"], "act": ["act_reg_qty", "act_ot_qty"]}
_CONTROLS = re.compile(r"\r\n|[\x00-\x1f\x7f]")


@lru_cache(2**14, typed=True)
def cell(value: Hashable) -> str:
    if isinstance(value, bool):
        return "Y" if value else "N"
    if isinstance(value, float):
        return f"{round(value, 6) + 0.0:.6f}".rstrip("0").rstrip(".")
    return _CONTROLS.sub(" ", str(value)).replace('"', '""')


def row_of(**values: Hashable) -> Row:
    return dict(zip(values, map(cell, values.values()), strict=True))


@lru_cache(4096)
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
            units = sum([number_in(row.get(name)) for row in own for name in names], 0.0)
            task[f"{total}_{word}_qty"] = cell(units)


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
            yield from ("\t".join(["%R", *map(row.get, columns, repeat(""))]) for row in rows)
    yield "%E"


def tables_of(entries: Iterable[str]) -> tuple[str, Tables]:
    """Split a file's entries into its header and its tables, leaving each cell as it is spelt."""
    header, tables = "", Tables()
    for table, columns, entry in entries_by_table(entries):
        if entry.startswith("%R"):
            row = dict(zip(columns, entry.split("\t")[1:], strict=False))
            tables.setdefault(table, []).append(row)
        elif "ERMHDR" in entry[:16]:
            header = entry.lstrip("\ufeff ")
    return header, tables


def entries_by_table(entries: Iterable[str]) -> Iterator[tuple[str, list[str], str]]:
    """Return each entry with the name and the columns of the table that it is in."""
    table, columns = "", list[str]()
    for entry in filter(None, entries):
        if entry.startswith("%T"):
            table = entry[2:].strip().upper()
        elif entry.startswith("%F"):
            columns = [name.strip() for name in entry[3:].replace("\n", "").lower().split("\t")]
        yield table, columns, entry
