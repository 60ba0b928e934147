"""Writing own columns as MS Project's custom fields."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from datetime import date

from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.msproject import markup
from tropigui.formats.planners.msproject.custom_fields import (
    FIELDS,
    ID_FIELD,
    WBS,
    is_of_tasks,
    scale_of,
)
from tropigui.plan.model.own_columns import OwnColumn, OwnValue, OwnValues
from tropigui.plan.model.plan_data import PlanData
from tropigui.support.translation import tr


class ColumnFields:
    """Gives each own column a custom field, for tasks and for resources: its old one, or a free."""

    def __init__(
        self, plan: PlanData, notes: Notes, stated: Mapping[str, OwnColumn] | None
    ) -> None:
        """`stated` are the fields of the file that is returned to, named as their columns are."""
        self._notes = notes
        self.id_field = ID_FIELD
        """The field that holds each task's id. A file that had none gets none."""
        if stated is not None:
            self.id_field = next((k for k, x in stated.items() if x.name == markup.ID_ALIAS), "")
        self._aliases = {self.id_field: markup.ID_ALIAS} if self.id_field else {}
        self._key_of: dict[tuple[str, bool], str] = {}
        taken = {*self._aliases, *(stated or ())}
        old = {(x.name, x.type, is_of_tasks(k)): k for k, x in (stated or {}).items()}
        for of_tasks, tables in ((True, (plan.tasks, plan.phases)), (False, (plan.resources,))):
            used = {k for x in tables for own in x.values[x.rows_with("values")] for k, _ in own}
            for column in (x for x in plan.columns if x.name in used):
                key = old.get((column.name, column.type, of_tasks))
                if not key and not (key := _free_field(column, of_tasks, taken)):
                    notes.about(tr("No custom field is left for the column"), [column.name])
                    continue
                taken.add(key)
                self._key_of[column.name, of_tasks] = key
                if key != WBS:
                    self._aliases[key] = column.name

    def definitions(self) -> Iterator[str]:
        for key, alias in self._aliases.items():
            name = FIELDS[key].name if key in FIELDS else ""
            fields = {"FieldID": markup.text(key, self._notes), "FieldName": name}
            alias = "" if alias == name else markup.name(alias, self._notes, 50)
            yield markup.line("ExtendedAttribute", **fields, Alias=alias)

    def wbs(self, values: OwnValues) -> str:
        if not values or self._key_of.get((WBS, True)) != WBS:
            return ""
        return markup.name(str(dict(values).get(WBS, "")), self._notes)

    def elements(self, values: OwnValues, of_tasks: bool, own_id: str = "") -> str:
        cells = {self._key_of.get((name, of_tasks), WBS): cell for name, cell in values}
        cells |= {self.id_field: own_id} if own_id and self.id_field else {}
        return "".join(
            markup.line(
                "ExtendedAttribute",
                FieldID=markup.text(key, self._notes),
                Value=self._text(key, cells[key]),
            )
            for key in sorted(cells.keys() - {WBS})
        )

    def _text(self, key: str, cell: OwnValue) -> str:
        if isinstance(cell, bool):
            return str(int(cell))
        if isinstance(cell, date):
            return f"{cell}T08:00:00"
        if isinstance(cell, str):
            return markup.cut(cell, self._notes)
        return markup.decimal(cell * scale_of(key))


def _free_field(column: OwnColumn, of_tasks: bool, taken: set[str]) -> str:
    if of_tasks and column == OwnColumn(WBS):
        return WBS
    free = [
        key
        for key, field in FIELDS.items()
        if field.type == column.type and is_of_tasks(key) == of_tasks and key not in taken
    ]
    return next((key for key in free if FIELDS[key].name == column.name), free[0] if free else "")
