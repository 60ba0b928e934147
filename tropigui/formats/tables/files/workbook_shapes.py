"""The shapes that are drawn over a sheet of an Excel workbook, as the cells that they cover."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from math import floor

from tropigui.formats.tables.files.workbook_parts import Package, real_number
from tropigui.formats.tables.sheets import STYLED_COLUMNS, STYLED_ROWS, Shape

CHARACTER, POINT = 71_000, 12_700
"""The units of a column's width and of a row's height, in those of a drawing."""
_TALLEST = {"sp": 2.5, "cxnSp": 0.3}
"""In rows, for a box and for a line. A line that is steeper links two bars."""
_LONGEST_TEXT, _MOST_SHAPES = 1000, 2000


@dataclass
class Axis:
    """The sizes of a sheet's columns or of its rows, in the units of a drawing."""

    usual: float
    count: int
    sizes: dict[int, float] = field(default_factory=dict)

    def place(self, cell: float, offset: float) -> float:
        """How many cells from the sheet's edge a point lies, which is `offset` into a cell."""
        offset = max(offset, 0)
        for index in range(int(cell), self.count) if 0 <= cell < self.count else ():
            size = self.sizes.get(index, self.usual)
            if 0 <= offset < size:
                return index + offset / size
            offset -= size
        return self.count


def shapes(package: Package, path: str, columns: Axis, rows: Axis) -> Iterator[Shape]:
    """The boxes and arrows of a drawing that lie along one row. Pictures and charts are none."""
    at: dict[str, float] = {}
    text, tallest, anchors = "", 0.0, 0
    for name, parent, given, content in package.elements(path):
        if parent in ("from", "to"):
            at[f"{parent} {name}"] = real_number(content or 0)
        elif (name, parent) == ("ext", "oneCellAnchor"):
            at |= {x: real_number(given.get(x, 0)) for x in ("cx", "cy")}
        elif name in ("t", "p"):
            text = (text + (content if name == "t" else " "))[:_LONGEST_TEXT]
        elif name in _TALLEST:
            tallest = _TALLEST[name]
        elif name.endswith("Anchor"):
            left, right = _ends(at, columns, "col", "cx")
            top, bottom = _ends(at, rows, "row", "cy")
            if 0 <= bottom - top < tallest and bottom < rows.count:
                first, stop = round(left), round(right)
                if first >= stop:  # It is narrower than a column, as a milestone's sign is.
                    first = floor((left + right) / 2)
                row = floor((top + bottom) / 2) + 1
                yield Shape(row, range(first, max(stop, first + 1)), text.strip())
            at, text, tallest = {}, "", 0
            if (anchors := anchors + 1) > _MOST_SHAPES:
                return


def axes() -> tuple[Axis, Axis]:
    """The columns and the rows of a sheet that states no sizes."""
    return Axis(9 * CHARACTER, STYLED_COLUMNS), Axis(15 * POINT, STYLED_ROWS)


def _ends(at: dict[str, float], axis: Axis, name: str, size: str) -> tuple[float, float]:
    """Where a shape begins and ends on one axis. An anchor gives its far corner, or its size."""
    cell, offset = at.get(f"from {name}", -1), at.get(f"from {name}Off", 0)
    far = at.get(f"to {name}", cell), at.get(f"to {name}Off", offset + at.get(size, 0))
    return axis.place(cell, offset), axis.place(*far)
