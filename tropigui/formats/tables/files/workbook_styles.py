"""How an Excel workbook shows its cells: formats of numbers, fills, fonts and indents."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from tropigui.formats.tables.files import workbook_numbers
from tropigui.formats.tables.files.workbook_parts import (
    Attributes,
    Package,
    real_number,
    required,
    whole_number,
)
from tropigui.formats.tables.sheets import PLAIN_LOOK, Look, fill_of
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_NESTING
from tropigui.support.translation import tr

_MOST_STYLES = 2**17
_THEME = ("lt1", "dk1", "lt2", "dk2", *(f"accent{k}" for k in range(1, 7)), "hlink", "folHlink")
_WHITE, _GREY = "FFFFFF", "808080"


class Style(NamedTuple):
    shown: workbook_numbers.Shown
    look: Look = PLAIN_LOOK
    indent: int = 0


class Styles:
    def __init__(self, package: Package, parts: Mapping[str, str], from_1904: bool) -> None:
        self._package, self._parts, self._from_1904 = package, parts, from_1904
        self._codes = dict(workbook_numbers.BUILT_IN)
        self._lists = {x: list[dict[str, Attributes]]() for x in ("cellXfs", "fonts", "fills")}
        inner: dict[str, Attributes] = {}
        elements = package.elements(parts["styles"]) if "styles" in parts else ()
        for name, parent, given, _ in elements:
            inner[name] = given
            if (name, parent) == ("numFmt", "numFmts"):
                number = whole_number(required(given, "numFmtId"))
                self._codes[number] = given.get("formatCode", "")[:255]
            elif name in ("xf", "font", "fill"):
                self._lists.get(parent, []).append(inner)
                inner = {}
            if len(self._codes) + sum(map(len, self._lists.values())) > _MOST_STYLES:
                raise PlanError(
                    tr("more than the limit of {limit:,} styles in a workbook", limit=_MOST_STYLES)
                )

    def style(self, index: str) -> Style:
        own = self._entry("cellXfs", index)
        given = own.get("xf", {})
        code = self._codes.get(whole_number(given.get("numFmtId", 0)), "")
        font = self._entry("fonts", given.get("fontId", "0"))
        bold, italic = (x in font and font[x].get("val") not in ("0", "false") for x in "bi")
        fill = self._fill(self._entry("fills", given.get("fillId", "0")))
        return Style(
            workbook_numbers.shown_as(code, self._from_1904),
            Look(fill, bold, italic, real_number(font.get("sz", {}).get("val", 0))),
            min(whole_number(own.get("alignment", {}).get("indent", 0)), MAX_NESTING),
        )

    def _entry(self, kind: str, index: str) -> dict[str, Attributes]:
        entries, place = self._lists[kind], whole_number(index)
        return entries[place] if 0 <= place < len(entries) else {}

    def _fill(self, fill: dict[str, Attributes]) -> int:
        pattern = fill.get("patternFill", {}).get("patternType", "none")
        if pattern == "none" and "gradientFill" not in fill:
            return 0
        colour = fill.get("fgColor", {})
        tint = min(max(real_number(colour.get("tint", 0)), -1), 1)
        with suppress(ValueError):
            red, green, blue = (
                round(x + (255 - x if tint > 0 else x) * tint)
                for x in bytes.fromhex(self._rgb(colour)[-6:])
            )
            return fill_of(red, green, blue)
        return 0

    def _rgb(self, colour: Attributes) -> str:
        if "theme" in colour:
            name = _THEME[whole_number(colour["theme"]) % len(_THEME)]
            return self._theme.get(name, _WHITE if name == "lt1" else _GREY)
        if "indexed" in colour:
            from openpyxl.styles.colors import COLOR_INDEX

            index = whole_number(colour["indexed"])
            return str(COLOR_INDEX[index]) if 0 <= index < len(COLOR_INDEX) else _WHITE
        return colour.get("rgb", _GREY)

    @cached_property
    def _theme(self) -> dict[str, str]:
        found = self._package.elements(self._parts["theme"]) if "theme" in self._parts else ()
        return {
            parent: given.get("lastClr") or given.get("val", _GREY)
            for _, parent, given, _ in found
            if parent in _THEME
        }
