"""The second stage: which rows are the header, and the title of each column."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from tropigui.formats.tables.columns.contents import MEASURES, CellKind, Contents, kind_of
from tropigui.formats.tables.columns.headers import (
    DESCRIPTIVE,
    IDENTITY,
    LINK_FIELDS,
    Title,
    named_fields,
    read_title,
)
from tropigui.formats.tables.notation.cells import DIGIT
from tropigui.formats.tables.seeing.bars import GAP
from tropigui.formats.tables.seeing.scale import Scale
from tropigui.formats.tables.seeing.signatures import signature_rows
from tropigui.formats.tables.sheets import Merge, Row
from tropigui.plan.blanks import is_empty, trimmed
from tropigui.plan.time.length_text import unit_of

_WIDEST_HEADER = 1024
_COMPARED_ROWS, _COMPARED_COLUMNS = 8, 40
_NEAR_THE_SCALE = 3
"""How many rows the titles may lie over or under a time scale."""
_PAIR, _LISTED_PAIRS = 2, 3
_NEAR_THE_TOP = 4
"""How many rows may come before the title of a list that has one column."""
_QUALIFYING = frozenset(["actual", "baseline"])
_VALUE = re.compile(r"\s*-?[0-9]")


@dataclass(frozen=True)
class Header:
    number: int
    """Of its last row, or 0 if the table has none."""
    titles: list[Title]
    rows: list[Row]
    """Those under it that can judge the columns."""


def find_header(
    head: Sequence[Row],
    merges: Sequence[Merge] = (),
    scale: Scale | None = None,
    number: int | None = None,
) -> Header:
    """Find the header, or read the titles of the row with a given `number`."""
    by_number = {row.number: row for row in head}
    if number is None:
        number = _beside_scale(head, scale) if scale else _header_row(head)
        after = by_number.get(number + 1)
        has_bar = scale and after and after.text(scale.columns.start)
        number += number in by_number and not has_bar and _goes_on(after)
    header = by_number.get(number, Row(number, []))
    tall = (x for x in merges if x.top < number <= x.bottom and x.top in by_number)
    header = header.with_cells(
        {x.left: by_number[x.top].text(x.left) for x in tall if not header.text(x.left)}
    )
    signed = signature_rows(head, scale)
    below = [row for row in head if row.number > number and row.number not in signed]
    titles = _with_second_row(_titles(header), below[0]) if below else _titles(header)
    if above := by_number.get(number - 1):
        titles = _with_row_above(titles, above, _goes_on(header) and len(named_fields(above)) > 1)
        titles = _with_numbered_parts(titles, above, merges)
    rows = _same_table(header, _with_merged_times(below, merges))
    return Header(number, _over_filled_columns(titles, number, merges, rows), rows)


def _with_merged_times(rows: list[Row], merges: Sequence[Merge]) -> list[Row]:
    """A date or a week that is merged down a column counts in each of its rows."""
    found = {row.number: row for row in rows}
    for left, top, bottom, _ in (
        x for x in merges if x.left < _COMPARED_COLUMNS and x.top in found
    ):
        if top < bottom and kind_of(text := found[top].text(left)) in MEASURES:
            for row in (x for x in found.values() if top < x.number <= bottom and not x.text(left)):
                found[row.number] = row.with_cells({left: text})
    return list(found.values())


def _beside_scale(head: Sequence[Row], scale: Scale) -> int:
    """The row near a chart's scale that names most fields, or else the scale's last."""
    first, last = scale.top - _NEAR_THE_SCALE, scale.bottom + _NEAR_THE_SCALE + 1
    bids = [
        (len(named), -abs(row.number - scale.bottom), row.number)
        for row in head
        if first <= row.number <= last
        if (named := named_fields(row)) and not _has_values(row, named)
        if len(named) > 2 or GAP not in row.text(scale.columns.start)
        if len(named) > 1
        or (
            scale.top <= row.number <= scale.bottom + 1
            and IDENTITY & named.keys()
            and not any(map(DIGIT.search, row.cells))
        )
    ]
    # Titles in an unknown language are words over numbers or dates.
    place = next((k for k, row in enumerate(head) if row.number > scale.bottom), len(head))
    for at, row in enumerate(head[place : place + _NEAR_THE_SCALE] if not bids else (), place):
        if _contrast(row, head[at + 1 :][:_COMPARED_ROWS]) > 1:
            return row.number
    titled = (x for x in head[place:][:_COMPARED_ROWS] if sum(t.is_plain for t in _titles(x)) > 2)
    return max(bids)[2] if bids else next((x.number for x in titled), scale.bottom)


def _goes_on(row: Row | None) -> bool:
    """Whether a row is the lower half of a header: words that titles are made of, and no value."""
    texts = [x for x in map(trimmed, row.cells[:_COMPARED_COLUMNS]) if x] if row else []
    known = sum(bool(x.meanings or x.unit) and len(x.text) < 16 for x in map(read_title, texts))
    is_units = all(unit_of(x.strip("()[]")) or is_empty(x) for x in texts)
    return (
        known > 1
        and 3 * known >= 2 * len(texts)
        and not is_units
        and not any(map(DIGIT.search, texts))
    )


def _over_filled_columns(
    titles: list[Title], number: int, merges: Sequence[Merge], rows: list[Row]
) -> list[Title]:
    """A title that is merged across several columns names the one with most text under it."""
    found = list(titles)
    for left, top, bottom, right in merges:
        if (
            left < right < left + _COMPARED_ROWS
            and top <= number <= bottom + 1
            and left < len(found)
        ):
            if any(x.text for x in found[left + 1 : right + 1]):
                continue
            under = [Contents(rows, k) for k in range(left, right + 1)]
            words = [round(x.share(CellKind.TEXT) * len(set(x.filled))) for x in under]
            is_named = found[left].strength("name") and under[0].share(CellKind.TEXT) < 0.5
            sizes = words if is_named else [len(x.filled) * (not under[0].filled) for x in under]
            found += [Title("")] * (right + 1 - len(found))
            best = left + sizes.index(max(sizes))
            found[left], found[best] = found[best], found[left]
    return found


def _header_row(head: Sequence[Row]) -> int:
    """The number of the row that names fields and differs in kind from those below it, or 0."""
    found = [(row, named) for row in head if (named := named_fields(row))]
    index = {row.number: k for k, row in enumerate(head)}

    def contrast(row: Row) -> int:
        return _contrast(row, head[index[row.number] + 1 :][:_COMPARED_ROWS])

    plain = [(row, named) for row, named in found if not _has_values(row, named)]
    certain = [(row, named) for row, named in plain if _is_telling(named)]
    if certain:
        # A block of the project's own dates may stand over the tasks.
        is_apart = {row.number for row in head[1:] if _filled(head[index[row.number] - 1]) < 2}
        is_apart |= {row.number for row in head if row.number - 1 not in index}
        if IDENTITY.isdisjoint(certain[0][1]) and not certain[0][1].keys() & set(LINK_FIELDS):
            later = [
                (row, named)
                for row, named in certain
                if IDENTITY & named.keys()
                if row.number in is_apart or len(named) > len(certain[0][1])
            ]
            certain = later or certain
        if len(certain) > 1 and certain[1][0].number in is_apart and contrast(certain[1][0]) > 1:
            (first, few), (second, more) = certain[:2]
            is_tally = index[second.number] - index[first.number] == 2 and len(more) > len(few)
            certain = certain[is_tally:]  # One row of totals, under titles of its own.
        row, named = certain[0]
        # Primavera puts a row of database names over the titles, and people a row of headings.
        for after, more in certain[1:2]:
            if after.number == row.number + 1 and len(more) >= len(named):
                return after.number
        return row.number
    # A chart beside the table may put its dates right after the titles.
    charts = [(len(named), -row.number) for row, named in found if _is_telling(named)]
    if charts and contrast(head[index[-max(charts)[1]]]) > 0:
        return -max(charts)[1]
    counts = {row.number: len(named) for row, named in plain}
    widest = max((_filled(row) for row in head), default=0)
    merits = [
        (counts.get(row.number, 0) + contrast(row), -row.number)
        for row in [*head[:30], *(row for row, _ in plain[:30])]
        if 2 * _filled(row) >= min(widest, 4)
        and not _is_particular(head[index[row.number] :], widest)
        and not _follows_data(row, head, index[row.number])
        and (row is not head[-1] or len(head) < 3)
        and (widest > 1 or index[row.number] < _NEAR_THE_TOP)
    ]
    merit, number = max(merits, default=(0, 0))
    return -number if merit > 0 else 0


def _is_particular(rows: Sequence[Row], widest: int) -> bool:
    """Whether the first row is a label and its value, over more such or a wider table."""
    is_listed = widest > _PAIR + 1 and all(_filled(x) == _PAIR for x in rows[:_LISTED_PAIRS])
    return _filled(rows[0]) == _PAIR and (
        is_listed or any(trimmed(x).endswith(":") for x in rows[0].cells)
    )


def _is_telling(named: Mapping[str, int]) -> bool:
    return len(named) > 1 and not DESCRIPTIVE.issuperset(named)


def _titles(row: Row) -> list[Title]:
    return list(map(read_title, row.cells[:_WIDEST_HEADER]))


def _filled(row: Row) -> int:
    return sum(1 for cell in row.cells[:_COMPARED_COLUMNS] if trimmed(cell))


def _kinds(row: Row) -> list[CellKind]:
    return list(map(kind_of, row.cells[:_COMPARED_COLUMNS]))


def _contrast(row: Row, below: Sequence[Row]) -> int:
    """In how many columns it has a word over numbers or dates, less those in which it has one."""
    under, found = list(map(_kinds, below)), 0
    for column, kind in enumerate(_kinds(row)):
        seen = [x[column] for x in under if column < len(x) and x[column] is not CellKind.EMPTY]
        if kind is not CellKind.EMPTY and seen and sum(x in MEASURES for x in seen) > len(seen) / 2:
            found += -2 if kind in MEASURES else 1
    return found


def _follows_data(row: Row, head: Sequence[Row], index: int) -> bool:
    """Whether the row right above it is as wide and holds numbers or dates."""
    above = head[index - 1] if index else None
    if above is None or above.number != row.number - 1 or _filled(above) < _filled(row):
        return False
    return not MEASURES.isdisjoint(_kinds(above))


def _has_values(row: Row, named: Mapping[str, int]) -> bool:
    """Whether the row reads like `Title, Roof, Start date, 2026-03-02`, or like a task."""
    used = set(named.values())
    beside = {column + step for column in used for step in (-1, 1)} - used
    values = [k for k in beside if 0 <= k < len(row.cells) and _VALUE.match(row.cells[k][:80])]
    labelled = any(trimmed(row.cells[column]).endswith(":") for column in used)
    inside = [column for column in values if column < max(used)]
    has_date = len(used) <= 2 and CellKind.DATE in _kinds(row)
    return bool(inside or (values and len(used) <= 2) or (labelled and values) or has_date)


def _with_second_row(titles: list[Title], below: Row) -> list[Title]:
    """Units may have a row of their own, under the titles."""
    words = [trimmed(cell[:40]).strip("()[]") for cell in below.cells[: len(titles)]]
    if not all(is_empty(word) or unit_of(word) for word in words):
        return titles
    pairs = zip_longest(titles, map(unit_of, words))
    return [replace(title, unit=title.unit or unit) for title, unit in pairs]


def _with_row_above(titles: list[Title], above: Row, is_titled: bool) -> list[Title]:
    """Titles may fill two rows: `Task` over nothing, and `Actual` over both `Start` and `End`."""
    pairs = list(zip_longest(_titles(above), titles, fillvalue=Title("")))
    is_titled |= any(
        (top.claims and not own.text) or (top.meanings == {"actual"} and own.claims)
        for top, own in pairs
    )
    if not is_titled or _filled(above) < 2 or _has_values(above, named_fields(above) or {"": 0}):
        return titles
    found, spanning = [], Title("")
    for top, own in pairs:
        spanning = top if top.text else spanning
        both = read_title(f"{spanning.text} {own.text}")
        is_qualified = own.claims and spanning.meanings & _QUALIFYING
        is_half = top.text and (both.claims or not own.is_plain) and (own.text or not own.claims)
        adds = own.text and (
            is_qualified or (own.claims and both.is_plain) or (is_half and top.key != own.key)
        )
        adds = adds and not (
            own.is_plain and own.claims.keys() >= both.claims.keys() and not both.unit
        )
        found.append(both if adds else own if own.text else top)
    return found


def _with_numbered_parts(titles: list[Title], above: Row, merges: Sequence[Merge]) -> list[Title]:
    """`1 2 3` under a merged `Predecessors` are its columns."""
    found = list(titles)
    for left, _, _, right in (x for x in merges if x.bottom == above.number):
        text, under = above.text(left), titles[left : right + 1]
        if read_title(text).strength("predecessors") and all(x.text.isdigit() for x in under):
            found[left : right + 1] = [read_title(f"{text} {x.text}") for x in under]
    return found


def _same_table(header: Row, below: Sequence[Row]) -> list[Row]:
    """The rows that can judge the columns: no headings, and nothing of a second table."""
    rows: list[Row] = []
    last = header.number
    for row in below:
        is_wordy = MEASURES.isdisjoint(_kinds(row))
        if rows and is_wordy and row.number > last + 1 and len(named_fields(row)) > 1:
            break
        last = row.number
        if row.cells != header.cells and (_filled(row) > 1 or _filled(header) < 2):
            rows.append(row)
    return rows or list(below)
