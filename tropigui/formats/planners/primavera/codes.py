"""P6's activity codes and user-defined fields, as own columns."""

from __future__ import annotations

from collections.abc import Callable

from tropigui.formats.planners.record import Record, own_value
from tropigui.plan.model.own_columns import OwnColumn, OwnValue
from tropigui.support.limits import MAX_USES, check_count
from tropigui.support.translation import N_

TABLES = {"ACTVTYPE", "ACTVCODE", "TASKACTV", "UDFTYPE", "UDFVALUE"}
WBS, PHYSICAL = "WBS", "physical"
"""The keys of two columns. The others are `ACTVTYPE` or `UDFTYPE` and an id."""
CELL_OF_TYPE = {"text": "udf_text", "number": "udf_number", "date": "udf_date"}

_TYPES = {"ft_start_date": "date", "ft_end_date": "date"} | dict.fromkeys(
    ("ft_int", "ft_money", "ft_float", "ft_float_2_decimals"), "number"
)


class Codes:
    def __init__(self) -> None:
        self.columns: dict[str, OwnColumn] = {}
        self.table_of: dict[str, str] = {}
        """The table whose rows a column describes, by the column's key."""
        self._names: dict[str, str] = {}
        self._cells: list[tuple[str, str, str]] = []
        """A column's key, a row's id, and a text or the id of a code."""

    def take(self, record: Record) -> None:
        code = f"ACTVTYPE {record.word('actv_code_type_id')}"
        field = f"UDFTYPE {record.word('udf_type_id')}"
        if record.kind == "ACTVTYPE":
            self.columns[code] = OwnColumn(record.text("actv_code_type"))
            self.table_of[code] = "TASK"
        elif record.kind == "UDFTYPE":
            kind = _TYPES.get(record.word("logical_data_type").lower(), "text")
            self.columns[field] = OwnColumn(record.text("udf_type_label"), kind)
            self.table_of[field] = record.word("table_name").upper()
        elif record.kind == "ACTVCODE":
            self._names[record.word("actv_code_id")] = record.text("short_name")
        elif record.kind == "TASKACTV":
            self._cells.append((code, record.word("task_id"), record.word("actv_code_id")))
        else:
            text = next(filter(None, map(record.word, CELL_OF_TYPE.values())), "")
            self._cells.append((field, record.word("fk_id"), text))
        count = len(self._cells) + len(self._names) + len(self.columns)
        check_count(count, 5 * MAX_USES, N_("codes and custom values"))

    def values(self, decoded: Callable[[str], str]) -> dict[str, dict[str, OwnValue]]:
        """Decode the columns' names. Returns each row's cells, by a head such as `TASK 12`."""
        self.columns = {k: OwnColumn(decoded(x.name), x.type) for k, x in self.columns.items()}
        found: dict[str, dict[str, OwnValue]] = {}
        for key, row, text in self._cells:
            if column := self.columns.get(key):
                text = self._names.get(text, "") if key.startswith("ACTVTYPE") else text
                if (cell := own_value(column.type, decoded(text))) is not None:
                    found.setdefault(f"{self.table_of[key]} {row}", {})[key] = cell
        return found
