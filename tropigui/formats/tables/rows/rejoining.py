"""Cells that the separator has cut, since nobody put them in quotes."""

from __future__ import annotations

from tropigui.formats.tables.columns.contents import MEASURES, CellKind, kind_of
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.seeing.layout import Layout
from tropigui.plan.blanks import trimmed

_TIMES = ("duration", "likely", "start", "finish", "latest_finish", "period")


def with_texts_whole(cells: list[str], layout: Layout, mark: str) -> list[str] | None:
    """Rejoin a row that is too long because a text held the separator, and was not quoted."""
    timed = sorted(layout.columns[x] for x in _TIMES if x in layout.columns)
    if not any(kind_of(cells[k]) is CellKind.TEXT for k in timed if k < len(cells)):
        return None
    # People put a space after a comma in a sentence, and none after a separator.
    pieces: list[list[str]] = []
    for cell in cells:
        if cell[:1] == " " and pieces and kind_of(pieces[-1][0]) is CellKind.TEXT:
            pieces[-1].append(cell)
        else:
            pieces.append([cell])
    ways = [list(map(mark.join, pieces))]
    name, spare = (
        layout.columns.get("name", layout.columns.get("id")),
        len(cells) - len(layout.titles),
    )
    if name is not None and name + 1 == timed[0]:
        end = name + spare + 1
        if all(kind_of(cell) is CellKind.TEXT for cell in cells[name:end]):
            ways.append([*cells[:name], mark.join(cells[name:end]), *cells[end:]])
    for way in ways:
        kinds = {kind_of(way[k]) for k in timed if k < len(way)} - {CellKind.EMPTY}
        if kinds and kinds <= MEASURES and len(way) > timed[-1]:
            return way
    return None


def with_last_cell_whole(cells: list[str], layout: Layout, mark: str) -> list[str] | None:
    """Rejoin a last cell of predecessors or prose that held the separator."""
    last = len(layout.titles) - 1
    if not any(map(trimmed, cells[last + 1 :])) or max(used := layout.roles.used()) > last:
        return None
    if (listed_at := layout.columns.get("predecessors", -1)) != last:
        is_free = last == layout.columns.get("notes") or last not in used
        # If an earlier cell were the one that is cut, these would be out of place.
        is_prose = all(_is_words(cells[k]) for k in (last, listed_at + 1 or last))
        if not (is_free and layout.titles[last].text and is_prose):
            return None
    return [*cells[:last], mark.join(cells[last:])]


def _is_words(cell: str) -> bool:
    return kind_of(cell) is CellKind.TEXT or (len(cell) > 4 and is_no_value(cell))
