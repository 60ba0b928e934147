"""Writing own columns as P6's user-defined fields, or as the activity codes that they were."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from datetime import date

from tropigui.formats.planners.exporting.numbering import Numbering
from tropigui.formats.planners.primavera.codes import CELL_OF_TYPE, PHYSICAL, WBS
from tropigui.formats.planners.primavera.xer_text import Row, Tables, cell, row_of
from tropigui.plan.model.own_columns import OwnValue, OwnValues
from tropigui.plan.model.plan_data import PlanData

LONGEST_TITLE, _LONGEST_CODE, _LONGEST_TEXT = 40, 60, 255
_DATA_TYPES = {"number": "FT_FLOAT_2_DECIMALS", "date": "FT_START_DATE"}


class ColumnTables:
    def __init__(
        self, plan: PlanData, tables: Tables, numbering: Numbering,
        keys: Mapping[tuple[str, str, str], list[str]], project_of: Mapping[str, str],
        cut: Callable[[str, int], str],
    ) -> None:  # fmt: skip
        self._tables, self._numbering, self._keys = tables, numbering, keys
        self._project_of, self._cut = project_of, cut
        self._types = {column.name: column.type for column in plan.columns}
        self._defined: set[tuple[str, str]] = set()

    def add(self, table: str, uid: str, project: str, values: OwnValues) -> Row:
        """Add a row's cells. Returns those that belong in the row itself."""
        own: Row = {}
        for name, value in sorted(values):
            keys = self._keys.get((name, self._types[name], table), [])
            key = next((x for x in keys if self._project_of.get(x, "") in ("", project)), "")
            if key == PHYSICAL:
                own["phys_complete_pct"] = cell(value)
            elif key.startswith("ACTVTYPE"):
                self._add_code(
                    key.partition(" ")[2], uid, project, self._cut(str(value), _LONGEST_CODE)
                )
            elif (table, name) != ("PROJWBS", WBS):
                field = key.partition(" ")[2] or self._new_field(table, name)
                column = CELL_OF_TYPE.get(self._types[name], "udf_text")
                cells = dict.fromkeys(CELL_OF_TYPE.values(), "") | {column: self._spelt(value)}
                row = row_of(udf_type_id=field, fk_id=uid, proj_id=project)
                self._tables["UDFVALUE"].append(row | cells)
        return own

    def _define(self, table: str, uid: str, **cells: object) -> None:
        if (table, uid) not in self._defined:
            self._defined.add((table, uid))
            self._tables[table].append(row_of(**cells))

    def _new_field(self, table: str, name: str) -> str:
        uid = self._numbering.id_of("UDFTYPE", (table, name, self._types[name]))
        if ("UDFTYPE", uid) in self._defined:
            return uid
        title = self._cut(name, LONGEST_TITLE)
        if title != name:  # Two titles may now be alike.
            title = f"{title[: -len(uid) - 1]} {uid}"
        self._define(
            "UDFTYPE",
            uid,
            udf_type_id=uid,
            table_name=table,
            udf_type_name=f"user_field_{uid}",
            udf_type_label=title,
            logical_data_type=_DATA_TYPES.get(self._types[name], "FT_TEXT"),
            super_flag=False,
        )
        return uid

    def _add_code(self, kind: str, task: str, project: str, text: str) -> None:
        uid = self._numbering.id_of("ACTVCODE", (kind, cell(text)))
        keys = {"actv_code_type_id": kind, "actv_code_id": uid}
        self._define("ACTVCODE", uid, **keys, actv_code_name=text, short_name=text, seq_num=uid)
        self._tables["TASKACTV"].append(row_of(task_id=task, **keys, proj_id=project))

    def _spelt(self, value: OwnValue) -> str:
        if isinstance(value, date):
            return f"{value} 00:00"
        return cell(self._cut(value, _LONGEST_TEXT) if isinstance(value, str) else value)
