"""Carrying a plan's edits into the XER tables that it came from.

`own` is a row of that file, and `before` and `after` are what we write for it without and with the
edits. Cells that belong together change together, and what P6 derives from them is blanked.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping

from tropigui.formats.planners.exporting.edits import Edits
from tropigui.formats.planners.primavera.xer_text import MEMOS, Row, Tables, cell
from tropigui.formats.planners.record import number_in
from tropigui.support.cancellation import Progress

KEYS = {
    "PROJECT": ("proj_id",),
    "PROJWBS": ("wbs_id",),
    "RSRC": ("rsrc_id",),
    "RSRCRATE": ("rsrc_id",),
    "TASK": ("task_id",),
    "WBSMEMO": ("wbs_id",),
    "TASKMEMO": ("task_id",),
    "TASKPRED": ("task_id", "pred_task_id", "pred_type"),
    "TASKRSRC": ("task_id", "rsrc_id"),
    "TASKACTV": ("task_id", "actv_code_type_id"),
    "UDFVALUE": ("udf_type_id", "fk_id"),
}
_PLANNED = {"target_start_date", "target_end_date"}
_DATES = {*_PLANNED, "early_start_date", "early_end_date", "restart_date", "reend_date"}
_DATES |= {"act_start_date", "act_end_date", "remain_drtn_hr_cnt"}
_CONSTRAINTS = {"cstr_type", "cstr_date", "cstr_type2", "cstr_date2"}
_COSTS = {"target_cost", "remain_cost", "act_cost", "act_reg_cost"}
_OF_PROGRESS = {"suspend_date", "resume_date", "actual_crv"}
_CENT = 0.005
_QUANTITIES = {"remain_qty", "act_reg_qty", "act_ot_qty"}
_DERIVED = {
    *("late_start_date", "late_end_date", "rem_late_start_date", "rem_late_end_date"),
    *("total_float_hr_cnt", "free_float_hr_cnt", "expect_end_date", "target_crv", "remain_crv"),
}


def merge(
    own: Tables, before: Tables, after: Tables, calendars: Mapping[str, list[str]],
    edits: Edits, progress: Progress,
) -> set[str]:  # fmt: skip
    """Change `own` by the edits. Returns the activities whose assignments changed.

    `calendars` gives each of ours, by its id, the ids of those in the file that it stands for.
    """
    _merge_calendars(own, before, after, calendars)
    _keep_sequence(before["PROJWBS"], after["PROJWBS"])
    added = {uid for uid, keys in calendars.items() if not keys}
    rebooked, unbooked = set[str](), defaultdict[str, float](float)
    for k, (table, columns) in enumerate(KEYS.items()):
        progress(k / len(KEYS))
        mine, old, new = (grouped(x.get(table, []), columns) for x in (own, before, after))
        for key in {**old, **new}:
            if old.get(key) != new.get(key):
                had, was = mine.get(key, []), old.get(key, [])
                kept = _CONSTRAINTS if table == "TASK" and key[0] in edits.still_late else set()
                mine[key] = _merged(table, had, was, new.get(key, []), kept)
                if table == "TASK" and had and was:
                    _keep_stand_in(mine[key], was[0], new.get(key, []), added)
                if table == "TASKRSRC":
                    rebooked.add(key[0])
                    if mine[key] is not had:  # What it cost beyond its rate is a fixed cost to us.
                        unbooked[key[0]] += sum(map(_total, had)) - sum(map(_total, was))
        own[table] = [row for rows in mine.values() for row in rows]
    mine, old, new = (grouped(x.get("PROJCOST", []), ("task_id",)) for x in (own, before, after))
    for key in {**old, **new}:
        if old.get(key) != new.get(key) or unbooked[key[0]]:
            rows = (x.get(key, [{}])[0] for x in (old, new))
            mine[key] = _merged_expenses(
                mine.get(key, []), next(rows), next(rows), unbooked[key[0]]
            )
    own["PROJCOST"] = [row for rows in mine.values() for row in rows]
    return rebooked


def grouped(rows: list[Row], columns: tuple[str, ...]) -> dict[tuple[str, ...], list[Row]]:
    found: dict[tuple[str, ...], list[Row]] = defaultdict(list)
    for row in rows:
        found[tuple(row.get(name, "").strip() for name in columns)].append(row)
    return dict(found)


def _merge_calendars(
    own: Tables, before: Tables, after: Tables, calendars: Mapping[str, list[str]]
) -> None:
    mine, old, new = (
        {row.get("clndr_id"): row for row in x.get("CALENDAR", [])} for x in (own, before, after)
    )
    for uid, keys in calendars.items():
        if uid in old and uid in new:
            edits = {name: text for name, text in new[uid].items() if old[uid].get(name) != text}
            for key in mine.keys() & set(keys):
                mine[key] |= edits | ({"base_clndr_id": ""} if "clndr_data" in edits else {})


def _keep_sequence(before: list[Row], after: list[Row]) -> None:
    """Have all nodes of a parent numbered anew if their order changed, and else none."""
    old, new = (grouped(rows, ("parent_wbs_id",)) for rows in (before, after))
    for key, rows in old.items():
        if [x["wbs_id"] for x in rows] != [x["wbs_id"] for x in new.get(key, [])]:
            for row in rows:
                row["seq_num"] = ""


def _merged(
    table: str, own: list[Row], before: list[Row], after: list[Row], kept: set[str]
) -> list[Row]:
    """`kept` are the cells that stay in any case."""
    if table in MEMOS and own and after:  # The first entry keeps its topic, and takes the text.
        return [own[0] | {MEMOS[table]: after[0][MEMOS[table]]}]
    if table == "RSRCRATE" and before and after:  # An edit holds for all time.
        before, after = before * len(own or [0]), after * len(own or [0])
    if not len(own) == len(before) == len(after):
        return after
    for mine, old, new in zip(own, before, after, strict=True):
        names = {name for name, text in new.items() if old.get(name) != text}
        if names & _DATES:
            names |= _DATES & new.keys()
            mine |= dict.fromkeys(_DERIVED & mine.keys(), "")
        names |= _CONSTRAINTS if names & _CONSTRAINTS else set()
        names |= _QUANTITIES if names & _QUANTITIES else set()
        if new.get("act_start_date"):  # Progress leaves the planned dates alone.
            names -= _PLANNED
        elif old.get("act_start_date"):
            mine |= dict.fromkeys(_OF_PROGRESS & mine.keys(), "")
        if old.get("act_reg_qty") != new.get("act_reg_qty") and "actual_crv" in mine:
            mine["actual_crv"] = ""
        if names & _COSTS:
            change = (_total(new) - _total(old), _planned(new) - _planned(old))
            _reprice(mine, *change, new, "act_reg_cost" in names)
        mine |= {name: new[name] for name in names - _COSTS - kept}
    return own


def _keep_stand_in(own: list[Row], before: Row, after: list[Row], added: set[str]) -> None:
    """New dates depend on the calendar that the import gave an activity which works in time off."""
    for mine, new in zip(own, after, strict=False):
        is_moved = any(before.get(name) != new.get(name) for name in _DATES)
        if is_moved and new["clndr_id"] in added and new["remain_drtn_hr_cnt"] != "0":
            mine["clndr_id"] = new["clndr_id"]


def _merged_expenses(own: list[Row], before: Row, after: Row, unbooked: float) -> list[Row]:
    """The fixed cost is the sum of an activity's expenses, which take a change in turn."""
    if not after:
        return []
    total = _total(after) - _total(before) + unbooked
    planned = _planned(after) - _planned(before) + unbooked
    if not own and max(total, planned) > _CENT:
        own = [after | dict.fromkeys(_COSTS & after.keys(), "0")]
    for row in own:
        had = _total(row), _planned(row)
        _reprice(row, total, planned, after, after["act_cost"] != before.get("act_cost", "0"))
        total, planned = total + had[0] - _total(row), planned + had[1] - _planned(row)
        row["cost_per_qty"] = cell(_planned(row) / (number_in(row.get("target_qty")) or 1))
    return own


def _spent(row: Row) -> float:
    return sum(number_in(row.get(name)) for name in ("act_cost", "act_reg_cost", "act_ot_cost"))


def _total(row: Row) -> float:
    return _spent(row) + number_in(row["remain_cost"]) if row.get("remain_cost") else _planned(row)


def _planned(row: Row) -> float:
    return float(number_in(row.get("target_cost") or row.get("remain_cost")))


def _reprice(own: Row, more: float, more_planned: float, after: Row, is_spent_anew: bool) -> None:
    """Change costs by as much as ours changed, so that what we do not model stays in them."""
    total, planned = max(_total(own) + more, 0.0), max(_planned(own) + more_planned, 0.0)
    if is_spent_anew:
        own |= {"act_ot_cost": "0"} if own.get("act_ot_cost") else {}
        share = _spent(after) / (_total(after) or 1)
        own["act_cost" if "act_cost" in after else "act_reg_cost"] = cell(total * share)
    own |= {"target_cost": cell(planned), "remain_cost": cell(max(total - _spent(own), 0.0))}
