"""Tying an edited custom value to its entry in the file's lookup table, as MS Project needs."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from tropigui.formats.planners.msproject.custom_fields import entry_path
from tropigui.formats.planners.msproject.writing.trees import insert, keyed, put, word


class Lookups:
    def __init__(self, root: Element) -> None:
        self._entries: dict[tuple[str, str], Element] = {}
        self._written: set[str] = set()
        fields = root.findall("ExtendedAttributes/ExtendedAttribute")
        for table in root.iterfind("OutlineCodes/OutlineCode"):
            entries = keyed(table.find("Values"), "Value", "ValueID")
            texts = {
                k: (word(x, "ParentValueID"), x.findtext("Value", "")) for k, x in entries.items()
            }
            guid = word(table, "Guid")
            users = [x for x in fields if guid and word(x, "Ltuid") == guid]
            for key in {word(x, "FieldID") for x in (table, *users)}:
                self._entries |= {(key, entry_path(texts, k)): x for k, x in entries.items()}
        self._outline_codes = {
            word(x, "FieldID") for x in fields if word(x, "FieldName").startswith("Outline Code")
        }
        if self._entries:
            self._outline_codes |= {word(x, "FieldID") for x in root.iterfind("*/*/OutlineCode")}

    def is_written(self, field: str) -> bool:
        """Tell whether a value of this field was put into the file."""
        return field in self._written

    def completed(self, row: Element) -> Element:
        """Complete all values of a new task or resource."""
        for value in row.findall("ExtendedAttribute"):
            self.complete(row, value)
        return row

    def complete(self, row: Element, value: Element) -> None:
        self._written.add(field := word(value, "FieldID"))
        if (entry := self._entries.get((field, value.findtext("Value", "")))) is None:
            return
        put(value, "ValueGUID", entry.findtext("FieldGUID"))
        if field in self._outline_codes:
            insert(row, code := Element("OutlineCode"))
            put(code, "FieldID", field)
            put(code, "ValueID", word(entry, "ValueID"))
