"""With which row of the plan each row of XER travels, and which rows stay behind."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from tropigui.formats.planners.model import Source
from tropigui.formats.planners.primavera.xer_text import ID_COLUMNS, MEMOS, entries_by_table
from tropigui.plan.model.carried import KEEPS, NOTES, VALUE, guarded, storable
from tropigui.support.translation import tr

_SHARED = {
    **{x: ID_COLUMNS[x] for x in ("CALENDAR", "RSRC", "ROLES", "OBS", "UDFTYPE", "MEMOTYPE")},
    **{x: ID_COLUMNS[x] for x in ("ACTVTYPE", "ACTVCODE", "UMEASURE")},
    "PCATTYPE": "proj_catg_type_id",
    "PCATVAL": "proj_catg_id",
    "RCATTYPE": "rsrc_catg_type_id",
    "RCATVAL": "rsrc_catg_id",
    "ACCOUNT": "acct_id",
    "COSTTYPE": "cost_type_id",
    "DOCCATG": "doc_catg_id",
    "FUNDSRC": "fund_id",
    "LOCATION": "location_id",
    "POBS": "pobs_id",
}
"""The tables whose rows any project may refer to, and their ids."""
_IDS = ID_COLUMNS | _SHARED | {"TASKPROC": "proc_id", "DOCUMENT": "doc_id"}
_TABLE_OF = {column: table for table, column in _IDS.items() if column}
_TABLE_OF |= {
    f"{relation}_{column}": table
    for column, table in _TABLE_OF.items()
    for relation in ("parent", "base", "pred")
}
_OF_PLAN = ("TASK", "PROJWBS", "RSRC")
_READ = {*_TABLE_OF, "fk_id", "proj_node_flag", "clndr_type", "table_name"}
_ACCOUNTS = ("USER", "PROFILE", "PROFPRIV", "RSRCSEC", "USESSION")
"""How the names of the tables of a database's users begin. P6 never imports them."""


@dataclass(slots=True, eq=False)
class _Row:
    place: int
    table: str
    entry: str
    columns: list[str]
    keys: dict[str, str]
    head: str = ""
    holder: _Row | None = None
    """The row that this one is a part of, as an assignment is of its activity."""

    def lineage(self) -> list[_Row]:
        found = [self]
        while (holder := found[-1].holder) and holder not in found:
            found.append(holder)
        return found


@dataclass
class Projects:
    chosen: set[str] = field(default_factory=set)
    """Those that make the plan."""
    baselines: dict[str, str] = field(default_factory=dict)
    """The chosen project of which each of these is a copy."""
    unchosen: set[str] = field(default_factory=set)
    twins: dict[str, str] = field(default_factory=dict)
    """For an activity of a baseline, the head of the task of which it is a copy."""


def load(source: Source, entries: Iterable[str], projects: Projects) -> dict[str, int]:
    """Hand each entry to the row of the plan that it is about. Returns each table's highest id.

    The resources that only unchosen projects use leave the `source`.
    """
    rows = list(_rows(source, entries))
    known = {row.head: row for row in reversed(rows) if row.head}
    last: dict[str, int] = {}
    for row in rows:
        row.holder = _holder(row, known)
        if (own := row.head.partition(" ")[2]).isdecimal() and len(own) < 18:
            last[row.table] = max(last.get(row.table, 0), int(own))
    if projects.unchosen:
        rows = _needed(rows, known, projects)
        kept = {row.head for row in rows}
        source.resources = {k: x for k, x in source.resources.items() if x.head in kept}
    shown = {x.head for x in source.rows} | {x.head for x in source.resources.values()}
    shown = {*shown, *source.phases.carried.tolist()} - {""}
    shared = {x.keys.get("clndr_id") for x in rows if x.table not in ("RSRC", "CALENDAR")}
    shared |= {x.keys.get("base_clndr_id") for x in rows}
    for row in rows:
        lineage = row.lineage()
        owner = next((x.head for x in lineage if x.table in _OF_PLAN and x.head), "")
        if row.keys.get("proj_node_flag") == "Y":
            owner = ""
        needs = list(_other_rows(lineage, projects.twins))
        if row.keys.get("clndr_type") == "CA_Rsrc" and row.keys.get("clndr_id") not in shared:
            needs.append(row.head)
        if owner in shown:
            text = _of_shown_row(row, needs, len(projects.chosen) > 1)
        else:  # Of several projects, one goes when its last task has gone.
            project = projects.baselines.get(own := _project(lineage), own)
            needs += [f"PROJECT {project}"] * (len(projects.chosen) > 1 and bool(project))
            text = guarded(row.entry, *needs)
        source.cargo.add(projects.twins.get(owner, owner), row.place, text)
    return last


def _rows(source: Source, entries: Iterable[str]) -> Iterator[_Row]:
    """The rows of the tables. The entries that are no rows go straight into the cargo."""
    wanted: list[tuple[int, str]] = []
    for place, (table, columns, entry) in enumerate(entries_by_table(map(storable, entries))):
        if table.startswith(_ACCOUNTS) and not entry.startswith("%E"):
            source.notes.say(tr("The file's user accounts were left out, and do not go back."))
        elif not entry.startswith("%R"):
            source.cargo.add("", place, entry)
            wanted = [(k, name) for k, name in enumerate(columns, 1) if name in _READ]
        else:
            cells = entry.split("\t")
            keys = {name: x for k, name in wanted if k < len(cells) and (x := cells[k].strip())}
            own = keys.get(_IDS.get(table, ""))
            yield _Row(place, table, entry, columns, keys, f"{table} {own}" if own else "")


def _holder(row: _Row, known: Mapping[str, _Row]) -> _Row | None:
    keys = row.keys
    if row.table == "UDFVALUE":
        kind = known.get(f"UDFTYPE {keys.get('udf_type_id')}")
        return kind and known.get(f"{kind.keys.get('table_name', '').upper()} {keys.get('fk_id')}")
    if row.table == "ACTVCODE":
        kind = known.get(f"ACTVTYPE {keys.get('actv_code_type_id')}")
        return kind if kind and "proj_id" in kind.keys else None
    if row.table in _SHARED or row.table in (*_OF_PLAN, "PROJECT"):
        return None
    names = ["taskrsrc_id", "task_id", "wbs_id"]
    names += [] if "proj_id" in keys else ["rsrc_id", "role_id", "doc_id", "schedoptions_id"]
    found = (known.get(f"{_TABLE_OF[name]} {keys[name]}") for name in names if name in keys)
    return next((each for each in found if each and each is not row), None)


def _project(lineage: list[_Row]) -> str:
    return next((row.keys["proj_id"] for row in lineage if "proj_id" in row.keys), "")


def _needed(rows: list[_Row], known: Mapping[str, _Row], projects: Projects) -> list[_Row]:
    """The rows of the chosen projects and what they refer to, as if P6 had exported only these."""
    parts: dict[_Row, list[_Row]] = {}
    waiting, foreign, own = [], set[_Row](), {*projects.chosen, *projects.baselines}
    for row in rows:
        project = _project(lineage := row.lineage())
        if project in projects.unchosen:
            foreign.add(row)
        elif project in own or not (project or lineage[-1].table in _SHARED):
            waiting.append(row)
        elif row.table == "TASKPRED":  # A link to an outside project's activity.
            waiting += [row] * (row.keys.get("pred_proj_id") in own)
        elif row.holder:
            parts.setdefault(row.holder, []).append(row)
    needed = set(waiting)
    while waiting:
        row = waiting.pop()
        named = (known.get(f"{_TABLE_OF.get(name)} {key}") for name, key in row.keys.items())
        for each in (*named, *parts.get(row, ())):
            if each and each not in needed and each not in foreign:
                needed.add(each)
                waiting.append(each)
    return [row for row in rows if row in needed]


def _other_rows(lineage: list[_Row], twins: Mapping[str, str]) -> Iterator[str]:
    """The heads of the rows that an assignment or a link is about, besides its owner."""
    for row in lineage:
        if row.table == "TASKRSRC" and "rsrc_id" in row.keys:
            yield f"RSRC {row.keys['rsrc_id']}"
        elif row.table == "TASKPRED":
            yield twins.get(head := f"TASK {row.keys.get('pred_task_id')}", head)


def _of_shown_row(row: _Row, needs: list[str], has_projects: bool) -> str:
    keys = row.keys
    if (memo := MEMOS.get(row.table)) in row.columns:
        cells = row.entry.split("\t")
        k = row.columns.index(memo) + 1
        cells[k : k + 1] = [guarded(text, NOTES) for text in cells[k : k + 1]]
        return "\t".join(cells)
    if row.table == "UDFVALUE":
        needs.append(f"{VALUE} UDFTYPE {keys.get('udf_type_id')}")
    elif row.table == "TASKACTV":
        needs.append(f"{VALUE} ACTVTYPE {keys.get('actv_code_type_id')}")
    kept = [f"PROJECT {keys.get('proj_id')}"] * (row.table == "TASK" and has_projects)
    kept += [f"CALENDAR {keys.get('clndr_id')}"] * (row.table == "RSRC")
    return guarded(row.entry, *needs) + "".join(guarded("", KEEPS + head) for head in kept)
