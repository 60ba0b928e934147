"""MS Project's custom fields: their numbers, and reading them as own columns."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from tropigui.formats.planners.record import Record, own_value
from tropigui.plan.model.own_columns import OwnColumn, OwnValue
from tropigui.support.limits import MAX_NESTING

WBS = "WBS"
"""The key and the name of the column of WBS codes."""

_OF_TASKS, _OF_RESOURCES = 0x0B40_0000, 0x0C40_0000
_NUMBERS: dict[int, dict[str, Iterable[int]]] = {
    _OF_TASKS: {
        "Text": [*range(51, 67, 3), *range(67, 71), *range(317, 337)],
        "Number": [*range(87, 92), *range(302, 317)],
        "Flag": [*range(72, 82), *range(292, 302)],
        "Date": range(265, 275),
        "Cost": [*range(106, 109), *range(258, 265)],
        "Start": [*range(52, 65, 3), *range(282, 291, 2)],
        "Finish": [*range(53, 66, 3), *range(283, 292, 2)],
    },
    _OF_RESOURCES: {
        "Text": [8, 9, 30, 31, 32, *range(97, 102), *range(225, 245)],
        "Number": [*range(112, 117), *range(205, 220)],
        "Flag": [*range(127, 136), 126, *range(195, 205)],
        "Date": range(173, 183),
    },
}
_TYPES = {"Text": "text", "Number": "number", "Cost": "number", "Flag": "flag"}
FIELDS = {
    str(base + number): OwnColumn(f"{family}{k}", _TYPES.get(family, "date"))
    for base, families in _NUMBERS.items()
    for family, numbers in families.items()
    for k, number in enumerate(numbers, 1)
}
"""The name and type of each numbered field, by its `FieldID`."""
ID_FIELD = next(iter(FIELDS))


def is_of_tasks(key: str) -> bool:
    return not (key.isdecimal() and len(key) < 12 and int(key) >= _OF_RESOURCES)


def scale_of(key: str) -> int:
    """Return how many of a number field's stored units make one, as costs are in hundredths."""
    return 100 if key in FIELDS and FIELDS[key].name.startswith("Cost") else 1


class CustomFields:
    """Collects a file's definitions and values, in whichever order they come."""

    def __init__(self) -> None:
        self.columns: dict[str, OwnColumn] = {WBS: OwnColumn(WBS)}
        self._texts: dict[int, dict[str, str]] = {}
        self._listed: dict[int, dict[str, str]] = {}
        self._entries: dict[str, tuple[str, str]] = {}
        """The parent and the text of each entry of a lookup table."""

    def take(self, record: Record) -> None:
        assert record.parent
        key, holder = record.word("FieldID"), record.parent
        if record.kind == "Value":
            self._entries[record.word("ValueID")] = (
                record.word("ParentValueID"),
                record.text("Value"),
            )
        elif holder.kind in ("Task", "Resource"):
            self.columns.setdefault(key, FIELDS.get(key) or OwnColumn(key))
            is_listed = not record.text("Value") and record.word("ValueID")
            found = (self._listed if is_listed else self._texts).setdefault(holder.number, {})
            found[key] = record.word("ValueID") if is_listed else record.text("Value")
        elif name := record.word("Alias") or record.word("FieldName"):
            self.columns[key] = OwnColumn(name, FIELDS[key].type if key in FIELDS else "text")

    def values(self, holder: int) -> dict[str, OwnValue]:
        """Return the cells of the task or resource whose record has this number."""
        texts = {
            key: entry_path(self._entries, x) for key, x in self._listed.get(holder, {}).items()
        }
        found: dict[str, OwnValue] = {}
        for key, text in (texts | self._texts.get(holder, {})).items():
            if (cell := own_value(self.columns[key].type, text)) is not None:
                found[key] = cell / scale_of(key) if isinstance(cell, float) else cell
        return found


def entry_path(entries: Mapping[str, tuple[str, str]], entry: str) -> str:
    """Spell an entry of a lookup table, given each one's parent and text."""
    path: dict[str, str] = {}
    while entry in entries and entry not in path and len(path) < MAX_NESTING:
        parent, path[entry] = entries[entry]
        entry = parent
    return ".".join(reversed(path.values()))
