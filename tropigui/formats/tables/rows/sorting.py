"""Which rows under a header belong to its table, and where the table ends."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping
from enum import Enum, auto

from tropigui.formats.importing.notes import Notes
from tropigui.formats.tables.columns.contents import MEASURES, CellKind, kind_of
from tropigui.formats.tables.columns.headers import (
    PLAIN,
    named_fields,
    read_title,
)
from tropigui.formats.tables.notation.cells import DIGIT
from tropigui.formats.tables.notation.words import cell_words, key_of
from tropigui.formats.tables.rows.body import TIMES, is_total
from tropigui.formats.tables.rows.row_fields import RowFields
from tropigui.formats.tables.seeing.bars import LEGEND
from tropigui.formats.tables.seeing.blocks import Block
from tropigui.formats.tables.seeing.layout import Layout
from tropigui.formats.tables.seeing.signatures import signature_rows
from tropigui.formats.tables.sheets import Row
from tropigui.plan.blanks import is_empty, trimmed
from tropigui.support.translation import tr

_FOOTNOTE = re.compile(
    r"[*#] |(?:notes?|source):|(?:generated|exported|printed) (?:on|by|from)"
    r"|(?:to add more data, )?insert new rows",
    re.I,
)
_OTHER_TITLE = re.compile(
    r"(?:resource|total|role|rate|cost|budget|e-?mail|phone|person|people|team|crew|holiday"
    r"|legend|ресурсы?|роль|ставка|стоимость|итоги?|итого)s?(?: names?)?:?",
    re.I,
)
_TABLE_TITLE = re.compile(r"(?:resources|totals|legend|ресурсы|итоги):?", re.I)
_UNDECIDED = re.compile(r"tb[acd]|unknown|\?+", re.I)
_NEAR_HEADING, _JUDGED_ROWS, _FEWEST_SPANNED, _JUDGED_IDS = 2, 4, 3, 20
_ALIKE = 0.6
"""The share of its titles in which a row must agree with the header, to be the header again."""


class _Kind(Enum):
    TAKEN = auto()
    LEFT_OUT = auto()
    SILENT = auto()
    """Such as the header again, which nobody would miss."""
    END = auto()
    """It opens another table, or a legend."""


_TAKEN, _LEFT_OUT, _SILENT, _END = _Kind


class RowSorter:
    """Yields the rows of a table, and records what became of the others."""

    def __init__(self, block: Block, layout: Layout, notes: Notes) -> None:
        self._rows, self._layout, self._notes = block.rows, layout, notes
        self._cell, self._of_links = RowFields(layout, notes).text, layout.of_links
        columns = layout.columns
        keys = [columns[name] for name in ("id", "name", "from", "to") if name in columns]
        self._keys, self._width = (keys[0], keys[-1]), max(layout.roles.used()) + 1
        self._header = [x for x in block.head if 0 <= layout.header_row - x.number <= 1]
        self._above = [x for x in block.head if 0 < layout.header_row - x.number <= _NEAR_HEADING]
        self._signed = set() if layout.is_export else signature_rows(block.rows, block.scale)
        self._sums = {
            x.top
            for x in block.sheet.merges
            if x.left == columns.get("start") and x.right - x.left >= _FEWEST_SPANNED
            if sum(x.left <= k <= x.right for k in (*columns.values(), *layout.own))
            > _FEWEST_SPANNED
        }
        """The rows that have one value across the columns of several fields."""
        self._wide = {(x.top, x.left) for x in block.sheet.merges if x.left < x.right}
        self._first: list[Row] = []
        """The first rows that were taken."""
        self._is_in_subitems = False
        self.skipped: list[int] = []
        self.lone: dict[int, str] = {}
        self.unnamed: list[int] = []
        self.second_table = 0

    def table_rows(self, rows: Iterable[Row], chosen: Mapping[int, str]) -> Iterator[Row]:
        """`chosen` is what the user has said of some rows."""
        last, heading = self._layout.header_row, ""
        held: Row | None = None
        for row in rows:
            is_inside = row.number > self._layout.header_row and not self.second_table
            if not is_inside and row.number not in chosen:
                if self.second_table and row.number > max(chosen, default=0):
                    break
                continue
            after_gap = row.number > last + 1
            if row.number in chosen:
                kind = self._obeyed(row, chosen[row.number])
            else:
                kind = self._kind(row, after_gap, heading)
            if kind is _END:
                self._end_at(last if heading else row.number)
            if held and not (kind is _END and heading):
                yield held  # It has waited, as a lone text may be the title of another table.
            held, last, heading = None, row.number, ""
            if kind is _TAKEN:
                held = row
                if len(self._first) < _JUDGED_IDS:
                    self._first.append(row)
            elif kind is _LEFT_OUT:
                self.skipped.append(row.number)
            if after_gap and row.number not in chosen and len(filled := self._filled(row)) == 1:
                heading = filled[0]
        if held:
            yield held

    def _obeyed(self, row: Row, kind: str) -> _Kind:
        if kind == "phase":
            texts = [self._cell(row, "name"), self._cell(row, "id"), *map(trimmed, row.cells)]
            self.lone[row.number] = next(filter(None, texts))
        return _TAKEN if kind == "task" else _SILENT

    def _kind(self, row: Row, after_gap: bool, heading: str) -> _Kind:
        """`heading` is the text of the row before, if that stands alone after a gap."""
        is_dressed = row.looks or row.is_hidden or self._layout.scale
        if self._is_subitem(row, after_gap) or (is_dressed and self._is_caption(row)):
            return _LEFT_OUT
        if not after_gap and self._is_plainly_data(row.cells):
            return _TAKEN
        if not (filled := self._filled(row)):
            return _SILENT
        if self._is_legend(row, filled[0]) or (
            len(filled) > 1 and self._follows_title(row, heading)
        ):
            return _END
        if len(filled) > 1 and not self._has_measures(row):
            if self._repeats_header(row):
                self._take_first_heading(row)
                return _SILENT
            may_open = self._first and not self._cell(row, "marks")
            if may_open and self._is_header(row, filled, after_gap or bool(heading)):
                return _LEFT_OUT if self._goes_on(row) else _END
        return self._task_or_remark(row, filled)

    def _filled(self, row: Row) -> list[str]:
        if (scale := self._layout.scale) and "marks" not in self._layout.columns:
            row = row.with_cells({scale.columns.start: ""})
        return [x for x in map(trimmed, row.cells[self._layout.is_help(0) :]) if x]

    def _end_at(self, number: int) -> None:
        self.second_table = number
        self.lone.pop(number, None)
        self.skipped = [k for k in self.skipped if k != number]

    def _task_or_remark(self, row: Row, filled: list[str]) -> _Kind:
        is_bar = bool(self._cell(row, "marks"))
        is_lone = len(filled) == 1 and not (is_bar or self._is_aside(row))
        if is_lone and not (is_total(filled[0]) or _FOOTNOTE.match(filled[0])):
            self.lone[row.number] = filled[0]
        if not self._is_remark(row, filled):
            return _TAKEN
        if is_bar and len(filled) == 2 and any(map(row.text, range(self._keys[1]))):
            self.lone[row.number] = filled[0]  # A heading may have a bar of its own.
        elif not any(map(is_total, filled)):
            columns, is_timed = self._layout.columns, len(filled) > 2 and self._has_times(row)
            if phase := self._cell(row, "phase"):
                self.lone[row.number] = phase
            elif is_timed or (is_bar and not columns.keys() & {"start", "period"}):
                self.unnamed.append(row.number)
        return _LEFT_OUT if len(filled) > 1 or not is_bar else _SILENT

    def _is_aside(self, row: Row) -> bool:
        """Whether a row's one text is a figure, or a value of a column right of the names."""
        column = next(k for k in range(len(row.cells) - 1, -1, -1) if row.text(k))
        is_titled = column > max(self._keys) and self._layout.title_at(column).text
        is_figure = column not in self._keys and not any(map(str.isalpha, row.text(column)))
        return (
            bool((is_titled or is_figure) and row.looks) and (row.number, column) not in self._wide
        )

    def _is_caption(self, row: Row) -> bool:
        """Whether a row is hidden with no times, is a legend or sums, or titles the names."""
        if (scale := self._layout.scale) and row.number <= scale.bottom + 2:
            name = self._cell(row, "name") or self._cell(row, "id")
            is_bar = row.number > scale.bottom and any(row.look(k).fill for k in scale.columns)
            if row.number <= scale.bottom and read_title(name).meanings == {"date"}:
                return True
            if read_title(name).meanings == {"actual"} and not is_bar:
                return True  # The second line of a legend in the corner.
            if read_title(name).strength("name") >= PLAIN and not (is_bar or DIGIT.search(name)):
                return not self._layout.title_at(self._keys[1]).strength("name")
        if row.number in self._signed and self._first:
            return True
        if self._cell(row, "marks") == LEGEND or (
            row.number in self._sums and self._cell(row, "start")
        ):
            return True
        return row.is_hidden and (
            not (self._cell(row, "marks") or self._has_times(row)) or self._repeats_header(row)
        )

    def _is_legend(self, row: Row, first: str) -> bool:
        """Whether a row opens the legend of a workbook's colours."""
        if not (row.looks and self._first and key_of(first[:30]) in cell_words("legend")):
            return False
        return first.endswith(":") or not self._has_measures(row)

    def _has_times(self, row: Row) -> bool:
        cells = [self._cell(row, name) for name in (*TIMES, "from", "latest_finish")]
        return self._of_links or any(x != "0" and kind_of(x) in MEASURES for x in cells)

    def _is_subitem(self, row: Row, after_gap: bool) -> bool:
        """Monday puts them under their item, one column in, with a header of their own."""
        first = row.cells[0]
        if self._is_in_subitems and not (first or after_gap):
            return True
        is_titled = 7 < len(first) < 16 and key_of(first) in cell_words("subitems")
        self._is_in_subitems = is_titled and "name" in named_fields(row)
        if self._is_in_subitems:
            self._notes.say(tr("Subitems, which have columns of their own, were left out."))
        return self._is_in_subitems

    def _is_plainly_data(self, cells: list[str]) -> bool:
        """Settles most rows at little cost: both key cells are filled, the first with a digit."""
        first, second = self._keys
        return (
            len(cells) >= self._width
            and first != second
            and cells[first][-1:].isdigit()
            and cells[second][:1].isalnum()
        )

    def _has_measures(self, row: Row) -> bool:
        return not MEASURES.isdisjoint(map(kind_of, row.cells[: self._width]))

    def _repeats_header(self, row: Row) -> bool:
        """Blocks with like headers are one table."""
        named, columns = named_fields(row), self._layout.columns
        alike = [name for name, k in named.items() if self._layout.title_at(k).strength(name)]
        is_full = all(row.text(k) for k in columns.values() if self._layout.title_at(k).text)
        if len(alike) == len(named) > 2 and (is_full or row.is_hidden):
            return True
        if any(self._cell(row, x) == self._layout.title(x).text != "" for x in TIMES - {"marks"}):
            return True
        texts = [(k, x) for k in range(self._width) if (x := row.text(k))]
        same = sum(any(x == own.text(k) for own in self._header) for k, x in texts)
        return same > max(1, _ALIKE * len(texts))

    def _goes_on(self, header: Row) -> bool:
        """Whether the rows under other titles have their names and dates where the table has."""
        first = bisect_right(self._rows, header.number, key=lambda row: row.number)
        fits = [
            kind_of(row.text(self._keys[1])) is CellKind.TEXT
            and all(kind_of(self._cell(row, x)) is CellKind.DATE for x in ("start", "finish"))
            for row in self._rows[first : first + _JUDGED_ROWS]
        ]
        named = named_fields(header)
        is_moved = any(self._layout.columns.get(x, k) != k for x, k in named.items())
        return sum(fits) > 1 and not is_moved and not any(x.startswith("actual") for x in named)

    def _take_first_heading(self, header: Row) -> None:
        """Where each section has a heading and then the header, so has the first."""
        for above in self._above[-1:]:
            texts = [text for text in map(trimmed, above.cells) if text]
            if (
                len(texts) == 1
                and header.number - self._layout.header_row + above.number in self.lone
            ):
                self.lone = {above.number: texts[0]} | self.lone
        self._above = []

    def _is_header(self, row: Row, filled: list[str], after_gap: bool) -> bool:
        """Whether a row without digits opens another table."""
        times = [self._cell(row, x) for x in ("duration", "likely", "start", "finish", "lag")]
        is_worded = any(not is_empty(x) and not _UNDECIDED.fullmatch(x) for x in times)
        if not after_gap:
            is_nameless = len(filled) > 2 and not any(map(row.text, self._keys))
            return not self._of_links and (
                _names_fields(row, filled) or (is_nameless and is_worded)
            )
        if _names_fields(row, filled) or any(map(_OTHER_TITLE.fullmatch, filled[:1])):
            return True
        return is_worded or self._breaks_ids(row) or all(map(_OTHER_TITLE.fullmatch, filled[1:]))

    def _breaks_ids(self, row: Row) -> bool:
        """Whether a word stands where the tasks so far have codes such as `7`, `B` or `A1010`."""
        ids = [self._cell(x, "id") for x in self._first]
        coded = all(map(_is_code, ids[: max(1, len(ids) - 1)]))
        return coded and bool(word := self._cell(row, "id")) and not _is_code(word)

    def _follows_title(self, row: Row, heading: str) -> bool:
        """Whether a lone `Resources` or `Totals` heads a table, not a further group of tasks."""
        is_task = self._cell(row, "predecessors") or _is_code(self._cell(row, "id"))
        return bool(self._first and _TABLE_TITLE.fullmatch(heading)) and not is_task

    def _is_remark(self, row: Row, filled: list[str]) -> bool:
        """Whether the row is a total, a heading or a footnote."""
        columns = self._layout.columns
        if self._of_links:
            source, target = self._cell(row, "from"), self._cell(row, "to")
            return not target and (not source or is_total(source))
        task_id, name = self._cell(row, "id"), self._cell(row, "name")
        if all(is_empty(x) or not key_of(x[:20]) for x in filled):
            return True
        if task_id and name:
            return self._is_sum_line(row, task_id)
        if "from" in columns and self._cell(row, "from"):
            return False  # An arrow needs no name.
        text, has_both = task_id or name, "id" in columns and "name" in columns
        if not text or (is_total(text) and (has_both or not self._cell(row, "predecessors"))):
            return True
        if len(filled) > 1 or len(columns) == 1:
            return False
        return bool(_FOOTNOTE.match(text)) or (has_both and (not task_id or " " in task_id))

    def _is_sum_line(self, row: Row, label: str) -> bool:
        """`Total cost, 1200` where an id and a name would be."""
        if self._layout.is_export or self._cell(row, "predecessors") or not self._first:
            return False
        is_sum = is_total(label.split()[0]) or is_total(label)
        return is_sum and bool(DIGIT.match(self._cell(row, "name")))


def _names_fields(row: Row, filled: list[str]) -> bool:
    if max(map(len, filled[:2])) > 40:
        return False
    named = named_fields(row)
    is_usable = not named.keys().isdisjoint(["id", "name", "from"])
    return is_usable and sum(read_title(row.cells[k]).is_plain for k in named.values()) > 1


def _is_code(cell: str) -> bool:
    return 0 < len(trimmed(cell)) <= 3 or bool(DIGIT.search(cell))
