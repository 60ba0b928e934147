"""The rows under a header, by columns, without whatever else shares the sheet with them."""

from __future__ import annotations

import re
import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace

from tropigui.formats.importing.notes import listed, row_numbers
from tropigui.formats.tables.columns.contents import MEASURES, CellKind, kind_of, plain_number
from tropigui.formats.tables.columns.headers import (
    ESTIMATES,
    OUTLINE_FIELDS,
    PLAIN,
    named_fields,
    read_title,
)
from tropigui.formats.tables.columns.roles.casting import LISTS
from tropigui.formats.tables.columns.roles.further import is_part
from tropigui.formats.tables.notation.cells import DIGIT
from tropigui.formats.tables.notation.words import cell_words, is_no_value, key_of
from tropigui.formats.tables.report import Report
from tropigui.formats.tables.rows import rejoining
from tropigui.formats.tables.rows.ladders import on_one_column
from tropigui.formats.tables.rows.records import second_rows
from tropigui.formats.tables.seeing.bars import LEGEND
from tropigui.formats.tables.seeing.blocks import Block
from tropigui.formats.tables.seeing.layout import Layout
from tropigui.formats.tables.seeing.signatures import signature_rows
from tropigui.formats.tables.sheets import OWN, NumberCell, Row, Sheet, column_letters
from tropigui.plan.blanks import is_empty, trimmed
from tropigui.support.errors import quoted
from tropigui.support.limits import MAX_TASKS, check_counts
from tropigui.support.translation import N_, tr

SPLIT_NOTE = N_("A bar with gaps became a task for each of its parts")
GUESSED_NOTE = N_("The chart does not say how long its periods are, so each counts as a day.")
TIMES = frozenset(["duration", "likely", "start", "finish", "period", "marks"])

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
_FILLED_BY_MERGES = frozenset(
    ["phase", "sync_group", "start", "finish", "period", "uses", "latest_finish"]
)
_NEAR_HEADING = 2
_JUDGED_ROWS, _FEWEST_SPANNED = 4, 3
_ALIKE = 0.6
"""The share of its titles in which a row must agree with the header, to be the header again."""

START_LINKS = "start_links"
"""The cells of Starts such as `after dig`, in rows that have predecessors too."""


@dataclass
class Body:
    sheet: Sheet
    layout: Layout
    numbers: list[int] = field(default_factory=list)
    cells: dict[str, list[str]] = field(default_factory=dict)
    """For each field, its cells as they were written."""
    skipped: list[int] = field(default_factory=list)
    """The numbers of the rows that were left out."""
    lone: dict[int, str] = field(default_factory=dict)
    """By their numbers, the rows that hold just one text, or a phase and no task."""
    unnamed: list[int] = field(default_factory=list)
    """Those of the skipped rows that have times."""
    broken_bars: int = 0
    """How many rows have a bar with gaps."""
    unplaced: list[int] = field(default_factory=list)
    """The rows that only a bar places, on a chart that could not be dated."""
    has_bars: bool = False
    """Whether most rows have a bar that can be seen. Those that formulas colour cannot."""
    bars_show_durations: bool = False
    """Whether the bars beside typed dates have as many cells as the durations have days."""
    headings: list[int] = field(default_factory=list)
    """The numbers of the rows that became the Phase cells of those under them."""
    head: Sequence[Row] = ()
    """The sheet's first rows, whether or not they belong to the table."""
    styled: dict[int, Row] = field(default_factory=dict)
    """The rows that have looks, by their numbers."""

    def __len__(self) -> int:
        return len(self.numbers)

    @property
    def keeps_own_dates(self) -> bool:
        """Whether Start and Finish are the plan, and not just one schedule of it."""
        return not self.cells.keys() & {"earliest_start", "sync_group"}

    @property
    def labels(self) -> list[str]:
        return self.cells.get("name") or self.cells.get("id", [])

    def taking(self, indices: Sequence[int]) -> Body:
        cells = {name: [own[k] for k in indices] for name, own in self.cells.items()}
        return replace(self, numbers=[self.numbers[k] for k in indices], cells=cells)

    def leaving_out(self, indices: Set[int]) -> Body:
        if not indices:
            return self
        kept = self.taking([k for k in range(len(self)) if k not in indices])
        return replace(kept, skipped=sorted([*self.skipped, *(self.numbers[k] for k in indices)]))

    def with_cells(self, *gone: str, **cells: list[str]) -> Body:
        """The body without the fields that are `gone`, and with these cells for others."""
        return replace(self, cells={k: x for k, x in self.cells.items() if k not in gone} | cells)

    def as_own(self, name: str) -> Body:
        """The body with a field's column as one of the user's own."""
        column = self.column_of(name)
        layout = replace(self.layout, own=sorted([*self.layout.own, column]))
        return replace(self.with_cells(name, **{own_key(column): self.cells[name]}), layout=layout)

    def column_of(self, name: str) -> int:
        """The sheet's column that a field's cells came from, or -1."""
        if name.startswith(OWN):
            return int(name.split()[1])
        columns = self.layout.columns
        source = "start" if name in (START_LINKS, "predecessors") else "period"
        return columns.get(name, columns.get(source, -1))

    def is_filled(self, name: str) -> bool:
        return any(map(trimmed, self.cells.get(name, ())))


def own_key(column: int) -> str:
    """Under which a body has the cells of an own column."""
    return f"{OWN} {column}"


def read_body(block: Block, layout: Layout, chosen: Mapping[int, str], report: Report) -> Body:
    """Collect the rows under the header. `chosen` is what the user has said of some."""
    collector = _Collector(Body(block.sheet, layout, head=block.head), block.rows, report)
    named = layout.columns.get("name", layout.columns.get("id", -1))
    wide = {x.top: x.left for x in block.sheet.merges if x.left < named <= x.right}
    signed = signature_rows(block.rows, block.scale) if not layout.is_export else set()
    second = second_rows(block, layout) - chosen.keys()
    rows: Iterator[Row] = (row for row in block.all_rows() if row.number not in second)
    if layout.roles.ladder:
        rows = on_one_column(rows, layout, collector.body.headings)
    for row in rows:
        if row.number in wide and not row.text(named):
            # A name that is merged across the column of names is kept left of it.
            left = wide[row.number]
            is_free = left not in layout.roles.used() - {layout.columns.get("phase")}
            if is_free and sum(map(bool, row.cells)) > 1:
                row = (
                    row.with_cells({left: "", named: row.cells[left]}, {named: row.look(left)})
                    if row.text(left)
                    else row
                )
        if row.looks:
            collector.body.styled[row.number] = row
        if 0 <= layout.header_row - row.number <= 1:
            collector.header.append(row)
        if row.number in chosen:
            collector.obey(row, chosen[row.number])
        elif 0 < layout.header_row - row.number <= _NEAR_HEADING:
            collector.above = row
        elif row.number in signed and collector.body.numbers and not collector.second_table:
            collector.body.skipped.append(row.number)
        elif row.number > layout.header_row and not collector.second_table:
            collector.take(row)
        elif collector.second_table and row.number > max(chosen, default=0):
            break
    collector.finish()
    collector.body.skipped = sorted({*collector.body.skipped, *second})
    return collector.body


class _Collector:
    def __init__(self, body: Body, rows: Sequence[Row], report: Report) -> None:
        self._rows = rows
        self.body, self._report, self._layout = body, report, body.layout
        self.second_table, self._of_links = 0, body.layout.of_links
        columns = body.layout.columns | {own_key(k): k for k in body.layout.own}
        body.cells = {name: [] for name in columns}
        self._further = body.layout.roles.further
        self._targets = [
            (name in self._further and name, body.cells[name], k) for name, k in columns.items()
        ]
        self._width = max(body.layout.roles.used()) + 1
        self._full_width = max([self._width, *(k + 1 for k in body.layout.own)])
        keys = [body.layout.columns.get(name) for name in ("id", "name", "from", "to")]
        known = [column for column in keys if column is not None]
        self._keys = known[0], known[-1]
        self._untitled = [
            k
            for k, title in enumerate(body.layout.titles)
            if not title.text and k not in columns.values()
        ]
        self._filled_untitled: set[int] = set()
        self.header: list[Row] = []
        """The header's last row, and the one over it."""
        self.above: Row | None = None
        """The row that is nearest over the header."""
        self._skipped = body.skipped
        self._sums = {
            x.top
            for x in body.sheet.merges
            if x.left == columns.get("start") and x.right - x.left >= _FEWEST_SPANNED
            if sum(x.left <= k <= x.right for k in columns.values()) > _FEWEST_SPANNED
        }
        """The rows that have one value across the columns of several fields."""
        self._rejoined: list[int] = []
        self._uncut: list[int] = []
        self._is_in_subitems = False
        self._first_told = int(body.layout.is_help(0))
        self._last = body.layout.header_row
        self._heading, self._heading_text = 0, ""

    def obey(self, row: Row, kind: str) -> None:
        if kind == "task":
            self._add(row)
        elif kind == "phase":
            texts = [self._cell(row, "name"), self._cell(row, "id"), *map(trimmed, row.cells)]
            self.body.lone[row.number] = next(filter(None, texts))
        self._last = row.number

    def take(self, row: Row) -> None:
        """Add a row if it belongs to the table."""
        after_gap, self._last = row.number > self._last + 1, row.number
        heading, self._heading = self._heading, 0
        if self._is_subitem(row, after_gap) or self._is_caption(row):
            self._skipped.append(row.number)
        elif not after_gap and self._is_plainly_data(row.cells):
            self._add(row)
        elif filled := [text for text in map(trimmed, row.cells[self._first_told :]) if text]:
            if len(filled) == 1 and after_gap:
                self._heading, self._heading_text = row.number, filled[0]
            is_wordy = len(filled) > 1 and not self._has_measures(row)
            if self._is_legend(row, filled[0]):
                self._end_at(row.number)
            elif heading and len(filled) > 1 and self._follows_title(row, self._heading_text):
                self._end_at(heading)
            elif is_wordy and self._repeats_header(row):
                self._take_first_heading(row)
            elif (
                is_wordy
                and self.body.numbers
                and not self._cell(row, "marks")
                and self._is_header(row, filled, after_gap or heading > 0)
            ):
                if self._goes_on(row):
                    self._skipped.append(row.number)
                else:
                    self._end_at(heading or row.number)
            else:
                self._take_or_skip(row, filled)

    def _is_caption(self, row: Row) -> bool:
        """Whether a row is hidden with no times, is a legend or sums, or titles the names."""
        if (scale := self._layout.scale) and row.number <= scale.bottom + 1:
            name = self._cell(row, "name") or self._cell(row, "id")
            is_bar = row.number > scale.bottom and any(row.look(k).fill for k in scale.columns)
            if row.number <= scale.bottom and read_title(name).meanings == {"date"}:
                return True
            if read_title(name).strength("name") >= PLAIN and not (is_bar or DIGIT.search(name)):
                return not self._layout.title_at(self._keys[1]).strength("name")
        if self._cell(row, "marks") == LEGEND or (
            row.number in self._sums and self._cell(row, "start")
        ):
            return True
        return row.is_hidden and (not self._has_times(row) or self._repeats_header(row))

    def _is_legend(self, row: Row, first: str) -> bool:
        """Whether a row opens the legend of a workbook's colours."""
        if not (row.looks and self.body.numbers and key_of(first[:30]) in cell_words("legend")):
            return False
        return first.endswith(":") or not self._has_measures(row)

    def _take_or_skip(self, row: Row, filled: list[str]) -> None:
        is_bar = bool(self._cell(row, "marks"))
        if len(filled) == 1 and not (is_bar or is_total(filled[0]) or _FOOTNOTE.match(filled[0])):
            self.body.lone[row.number] = filled[0]
        if not self._is_remark(row, filled):
            self._add(row)
            return
        if is_bar and len(filled) == 2 and any(map(row.text, range(self._keys[1]))):
            self.body.lone[row.number] = filled[0]  # A heading may have a bar of its own.
            self._skipped.append(row.number)
            return
        if len(filled) > 1 or not is_bar:
            self._skipped.append(row.number)
        if not any(map(is_total, filled)):
            if phase := self._cell(row, "phase"):
                self.body.lone[row.number] = phase
            elif (len(filled) > 2 and self._has_times(row)) or (
                is_bar and "start" not in self.body.cells
            ):
                self.body.unnamed.append(row.number)

    def _has_times(self, row: Row) -> bool:
        cells = [self._cell(row, name) for name in (*TIMES, "from", "latest_finish")]
        return (
            bool(self._cell(row, "marks"))
            or self._of_links
            or any(x != "0" and kind_of(x) in MEASURES for x in cells)
        )

    def finish(self) -> None:
        layout, report = self._layout, self._report
        if self._rejoined:
            rows = row_numbers(self._rejoined)
            report.notes.say(
                tr(
                    "Cells beyond the header were read as part of its last column: {rows}.",
                    rows=rows,
                )
            )
        if self._uncut:
            rows = row_numbers(self._uncut)
            report.notes.say(
                tr("A text that the separator had cut was read as one cell: {rows}.", rows=rows)
            )
        if self.second_table:
            report.notes.say(
                tr("A second table, from row {row} on, was left out.", row=self.second_table)
            )
        unread = self._filled_untitled - layout.roles.used() - layout.roles.left_out
        unread -= {*layout.own, *(layout.scale.columns if layout.scale else ())}
        unread |= {
            k for k, x in enumerate(layout.titles) if x.text and self._of_links
        } - layout.roles.used()
        report.notes.about(
            tr("These columns were not read"),
            [layout.title_at(k).text or column_letters(k) for k in sorted(unread)],
        )
        self._fill_merged()
        # A lone second row under a name, as for the actual bar, leaves no task out.
        second = {k + 1 for k in self.body.numbers} - {k - 1 for k in self.body.unnamed}
        end = max(self.body.numbers, default=0)
        for number in self.body.unnamed:  # Those far below the table are its workings.
            end = max(end, number) if number <= end + _JUDGED_ROWS else end
        self.body.unnamed = [k for k in self.body.unnamed if k not in second and k <= end]

    def _is_subitem(self, row: Row, after_gap: bool) -> bool:
        """Monday puts them under their item, one column in, with a header of their own."""
        first = row.cells[0]
        if self._is_in_subitems and not (first or after_gap):
            return True
        is_titled = 7 < len(first) < 16 and key_of(first) in cell_words("subitems")
        self._is_in_subitems = is_titled and "name" in named_fields(row)
        if self._is_in_subitems:
            self._report.notes.say(tr("Subitems, which have columns of their own, were left out."))
        return self._is_in_subitems

    def _cell(self, row: Row, name: str) -> str:
        if name in self._further:
            return trimmed(self._joined(row.cells + [""] * self._width, name))
        column = self._layout.columns.get(name, len(row.cells))
        return trimmed(row.cells[column]) if column < len(row.cells) else ""

    def _joined(self, cells: list[str], name: str) -> str:
        """The one text of a field that has several columns."""
        parts = [trimmed(cells[k]) for k in (self._layout.columns[name], *self._further[name])]
        if name in ("start", "finish") and kind_of(parts[-1]) is CellKind.DATE:
            if not is_no_value(parts[0]):
                return parts[0]
            title = quoted(self._layout.column_name(self._further[name][-1]))
            self._report.notes.say(
                tr("A row with no start of its own took that under {title}.", title=title)
                if name == "start"
                else tr("A row with no finish of its own took that under {title}.", title=title)
            )
            return parts[-1]
        if name == "duration" and None not in (days := [plain_number(x or "0") for x in parts]):
            return NumberCell(f"{sum(filter(None, days)):g}" * any(parts))
        if name in ("duration", *ESTIMATES):  # A number, and its unit.
            return NumberCell(" ".join(parts).strip().replace(",", ".")) if parts[0] else ""
        if name == "wbs":
            return next(filter(None, reversed(parts)), "")
        return ("; " if name in LISTS else " ").join(x for x in parts if not is_empty(x))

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
        texts = [(k, x) for k in range(self._width) if (x := row.text(k))]
        same = sum(any(x == own.text(k) for own in self.header) for k, x in texts)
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
        texts = [text for text in map(trimmed, self.above.cells) if text] if self.above else []
        gap = self._layout.header_row - self.above.number if self.above else 0
        if self.above and len(texts) == 1 and header.number - gap in self.body.lone:
            self.body.lone = {self.above.number: texts[0]} | self.body.lone
        self.above = None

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
        ids = self.body.cells.get("id", [""])[:20]
        coded = all(map(_is_code, ids[: max(1, len(ids) - 1)]))
        return coded and bool(word := self._cell(row, "id")) and not _is_code(word)

    def _follows_title(self, row: Row, heading: str) -> bool:
        """Whether a lone `Resources` or `Totals` heads a table, not a further group of tasks."""
        is_task = self._cell(row, "predecessors") or _is_code(self._cell(row, "id"))
        return bool(self.body.numbers and _TABLE_TITLE.fullmatch(heading)) and not is_task

    def _end_at(self, number: int) -> None:
        self.second_table = number
        if self.body.numbers[-1:] == [number]:
            self.body.numbers.pop()
            for values in self.body.cells.values():
                values.pop()
        self.body.lone.pop(number, None)
        if self._skipped[-1:] == [number]:
            self._skipped.pop()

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
        if self._layout.is_export or self._cell(row, "predecessors") or not self.body.numbers:
            return False
        is_sum = is_total(label.split()[0]) or is_total(label)
        return is_sum and bool(DIGIT.match(self._cell(row, "name")))

    def _add(self, row: Row) -> None:
        if 1024 >= len(row.cells) > len(self._layout.titles) > 0:
            row = self._rejoined_row(row)
        if self._layout.roles.parts:
            for part in self._parts(row):
                self._append(part)
        else:
            self._append(row)

    def _rejoined_row(self, row: Row) -> Row:
        if (mark := self.body.sheet.delimiter) not in (",", ";"):
            return row
        if cells := rejoining.with_texts_whole(row.cells, self._layout, mark):
            self._uncut.append(row.number)
            row = Row(row.number, cells)
        if cells := rejoining.with_last_cell_whole(row.cells, self._layout, mark):
            self._rejoined.append(row.number)
            row = Row(row.number, cells)
        return row

    def _parts(self, row: Row) -> Iterator[Row]:
        """A row for each pair of a start and a finish."""
        cells, start = row.cells, self._layout.columns["start"]
        later = [cells[a : b + 1] for a, b in self._layout.roles.parts if is_part(cells[a : b + 1])]
        if not later:
            yield row
            return
        self._report.notes.about(tr(SPLIT_NOTE), [self._cell(row, "name") or self._cell(row, "id")])
        for count, ends in enumerate([cells[start : start + 2], *later], 1):
            own = [*cells[:start], *ends, *cells[start + 2 :]]
            for column in {k for k in self._keys if k < len(own) and trimmed(own[k])}:
                own[column] = f"{own[column].rstrip()} ({count})"
            yield Row(row.number, own)

    def _append(self, row: Row) -> None:
        cells, body = row.cells, self.body
        if len(cells) < self._full_width:
            cells = cells + [""] * (self._full_width - len(cells))
        if self._of_links:  # Ids and lags repeat by the million there, so equal cells share a text.
            cells = [sys.intern(x) if type(x) is str else x for x in cells]
        for spread, values, column in self._targets:
            cell = self._joined(cells, spread) if spread else cells[column]
            values.append(cell)
        body.numbers.append(row.number)
        if self._untitled or len(row.cells) > len(self._layout.titles):
            self._check_other_cells(row)
        if len(body.numbers) > MAX_TASKS:
            self._check_count(len(body.numbers))

    def _check_count(self, rows: int) -> None:
        if self._of_links:
            check_counts(links=rows)
        else:  # Summaries are rows but no tasks.
            check_counts(tasks=rows // 2 if self.body.cells.keys() & OUTLINE_FIELDS else rows)

    def _check_other_cells(self, row: Row) -> None:
        cells, titled = row.cells, len(self._layout.titles)
        untitled = self._untitled[: bisect_left(self._untitled, len(cells))]
        self._filled_untitled.update(k for k in untitled if trimmed(cells[k]))
        if not titled or len(cells) <= titled:
            return
        beyond = [k for k in range(max(titled, self._width), len(cells)) if trimmed(cells[k])]
        delimiter = self.body.sheet.delimiter
        if beyond and delimiter in (",", ";") and titled < len(cells) < 1024:
            self._report.problem(
                self.body.sheet.name,
                row.number,
                tr(
                    "{names} lies beyond the header's last column; put a cell that holds"
                    " {delimiter} in quotes",
                    names=listed([cells[k] for k in beyond]),
                    delimiter=quoted(delimiter),
                ),
            )
        else:
            self._filled_untitled.update(beyond)

    def _fill_merged(self) -> None:
        """A label or a date merged down a column belongs to every row beside it."""
        numbers = self.body.numbers
        merges = sorted(x for x in self.body.sheet.merges if x.top < x.bottom)
        for name in self.body.cells.keys() & _FILLED_BY_MERGES:
            if self._layout.columns[name] in self._layout.roles.ladder:
                continue
            cells, done = self.body.cells[name], 0
            for column, top, bottom, _ in merges:
                first, end = bisect_left(numbers, top), bisect_right(numbers, bottom)
                if column == self._layout.columns[name] and done <= first < end:
                    cells[first:end], done = [cells[first]] * (end - first), end


def _names_fields(row: Row, filled: list[str]) -> bool:
    if max(map(len, filled[:2])) > 40:
        return False
    named = named_fields(row)
    is_usable = not named.keys().isdisjoint(["id", "name", "from"])
    return is_usable and sum(read_title(row.cells[k]).is_plain for k in named.values()) > 1


def is_total(text: str) -> bool:
    return len(text) < 24 and re.sub("duration$|days$", "", key_of(text)) in cell_words("total")


def _is_code(cell: str) -> bool:
    return 0 < len(trimmed(cell)) <= 3 or bool(DIGIT.search(cell))
