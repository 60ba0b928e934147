"""The first stage: a sheet's rows, with its charts told apart from the table beside them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice

from tropigui.formats.tables.columns.headers import named_fields, read_title
from tropigui.formats.tables.notation.dates import loose_date
from tropigui.formats.tables.notation.periods import two_dates
from tropigui.formats.tables.seeing.bars import GAP, LEGEND, WORK, named_bars
from tropigui.formats.tables.seeing.labels import readings
from tropigui.formats.tables.seeing.lanes import lanes_across, lanes_down
from tropigui.formats.tables.seeing.scale import Scale, find_scale
from tropigui.formats.tables.seeing.stacking import with_chart_added
from tropigui.formats.tables.seeing.turning import turned
from tropigui.formats.tables.sheets import HEAD_ROWS, STYLED_ROWS, Merge, Row, Sheet
from tropigui.support.errors import quoted
from tropigui.support.translation import tr

_CLOSING_ROWS, _FEWEST_BARS = 8, 3
_DATED = 0.8
"""The share of labelled bars that state their dates, from which the labels place the tasks."""


@dataclass(frozen=True)
class Block:
    """The rows that may hold a table. Those under a scale have their bar in its first column."""

    sheet: Sheet
    """Its rows are those after `rows`, if it is long."""
    rows: list[Row]
    shown: list[Row]
    """The first rows as the sheet has them."""
    scale: Scale | None = None
    note: str = ""
    """How its rows were made, if they are not the sheet's."""
    painted: Sequence[Row] = ()
    """The sheet's rows that have colours and no text. They are not among `rows`."""
    is_turned: bool = False
    """Whether it is a chart whose time runs down the page."""

    @property
    def head(self) -> list[Row]:
        return self.rows[:HEAD_ROWS]

    def all_rows(self) -> Iterator[Row]:
        return chain(self.rows, self.sheet.rows)


def whole_sheet(sheet: Sheet) -> Block:
    """A sheet as it is. Of a long one, only the first rows are read yet."""
    first = list(islice(sheet.rows, STYLED_ROWS + 1))
    rows = [row for row in first if row.has_text]
    return Block(sheet, rows, rows[:HEAD_ROWS], painted=[x for x in first if not x.has_text])


def find_block(block: Block) -> Block:
    scale = find_scale(block.rows, block.sheet.merges)
    if not scale or not any(
        any(x.cells[: scale.columns.start]) for x in block.head if x.number > scale.bottom
    ):
        block, scale = _with_scale_on_top(block) or (block, scale)
    if scale and (dated := _with_dated_bars(block, scale)):
        return dated
    sheet, rows = block.sheet, block.rows
    if scale and sheet.shapes:
        block = _with_shapes(block, scale)
        sheet, rows = block.sheet, block.rows
    plain = replace(sheet, merges=[], groups={}, hidden_columns=set())
    if (
        lanes := lanes_across(rows, sheet.merges, scale)
        if scale
        else lanes_down(rows, sheet.merges)
    ):
        note = tr("Each bar of the chart was given a row of its own.")
        if lanes.caption:
            note = tr(
                "Each cell beside {caption} became a task. No other row was read.",
                caption=quoted(lanes.caption),
            )
        return Block(
            plain, lanes.rows, lanes.rows[:HEAD_ROWS], lanes.scale, note, is_turned=not scale
        )
    if scale:
        rows = [*rows, *sheet.rows]
        rows, scale = _with_bars(rows, block.painted, sheet.merges, scale)
        return replace(block, rows=rows, scale=scale)
    if rows_of_columns := turned(block.head):
        note = tr("Each task has a column, so the table was turned: row 2 is column B.")
        return Block(plain, rows_of_columns, rows_of_columns[:HEAD_ROWS], note=note)
    return block


def _with_scale_on_top(block: Block) -> tuple[Block, Scale] | None:
    """A scale under the bars, as a graph has it, is moved over them."""
    rows = block.rows
    for place in range(max(len(rows) - _CLOSING_ROWS, _FEWEST_BARS), len(rows)):
        if len(rows) < HEAD_ROWS and not any(rows[place].cells[:1]) and rows[place].looks:
            tiers = [x._replace(number=k) for k, x in enumerate(rows[place : place + 2], -1)]
            # A title and a legend may stand apart, over the first bar.
            first = next((k for k in (1, 2) if rows[k].number > rows[k - 1].number + 1), 0)
            moved = [*tiers, *rows[first:place]]
            if (
                (scale := find_scale(moved, []))
                and scale.top < 0 >= scale.bottom
                and loose_date(scale.starts[0])
                and not any(_has_titles_in(row, scale.columns) for row in rows[:place])
            ):
                return replace(block, rows=moved), scale
    return None


def _has_titles_in(row: Row, columns: range) -> bool:
    return sum(k in columns for k in named_fields(row).values()) > 1


def _with_dated_bars(block: Block, scale: Scale) -> Block | None:
    """Bars that are labelled with their first and last day give a column of periods."""
    below = [row for row in block.head if row.number > scale.bottom]
    labels = [[x for x in map(row.text, scale.columns) if x] for row in below]
    dated = [x[0] if len(x) == 1 and two_dates(x[0]) else "" for x in labels]
    if len(block.rows) > HEAD_ROWS or sum(map(bool, dated)) < max(
        _FEWEST_BARS, _DATED * sum(map(bool, labels)), len(below) / 2
    ):
        return None
    rows = [_blanked(row, scale.columns, x) for row, x in zip(below, dated, strict=True)]
    header = _blanked(block.head[-len(below) - 1], scale.columns, "Period")
    return replace(block, rows=[header, *rows])


def _with_shapes(block: Block, scale: Scale) -> Block:
    """A shape under the scale counts as a merged cell, which holds the shape's text or a mark."""
    rows = {row.number: row for row in block.rows}
    merges = list(block.sheet.merges)
    left, right = scale.columns.start, scale.columns.stop
    shapes = [x for x in block.sheet.shapes if x.row > scale.bottom]
    shapes = [x for x in shapes if x.columns[len(x.columns) // 2] in scale.columns]
    if 2 * len({x.row for x in shapes if x.text}) > sum(k > scale.bottom for k in rows):
        # Where labelled shapes draw the bars, the colours are a backdrop.
        rows = {k: row._replace(looks=row.looks[:left]) for k, row in rows.items()}
        block = replace(block, painted=())
    else:  # Beside marks, or in a row with no name, a shape is a remark.
        shapes = [x for x in shapes if x.row in rows and not any(rows[x.row].cells[left:right])]
    for number, columns, text in sorted(shapes, key=lambda x: -len(x.columns)):
        first, row = max(columns.start, left), rows.get(number, Row(number, []))
        cells = row.cells + [""] * (first + 1 - len(row.cells))
        cells[first] = cells[first] or text or WORK
        rows[number] = row._replace(cells=cells)
        merges.append(Merge(first, number, number, min(columns.stop, right) - 1))
    return replace(block, sheet=replace(block.sheet, merges=merges), rows=sorted(rows.values()))


def with_chart_from(block: Block, column: int, header_row: int) -> Block:
    """The block with a chart that the user has pointed out. Its columns are counted from 1."""
    rows = list(block.all_rows())
    ends = (
        k + 1
        for row in block.head
        for k in range(len(row.cells) + len(row.looks))
        if row.text(k) or row.look(k).fill
    )
    columns = range(column, max(column + 1, *ends))
    days = [f"day {k + 1}" for k in range(len(columns))]
    scale = Scale(header_row, header_row, columns, days, days, frozenset(), True, (), False, "")
    rows, scale = _with_bars(rows, block.painted, block.sheet.merges, scale)
    return replace(block, rows=rows, scale=scale)


def _with_bars(
    rows: list[Row], painted: Sequence[Row], merges: Sequence[Merge], first: Scale
) -> tuple[list[Row], Scale]:
    """The rows without the charts' cells, and one scale for all the charts that they hold."""
    found: list[Row] = []
    whole, last, done = first, rows[-1].number, 0

    def bars_of(below: list[Row], scale: Scale) -> list[str]:
        nonlocal whole
        if before := 0 if scale.label == first.label else len(whole.starts):
            whole = whole.followed_by(scale)
        elif len(scale.starts) > len(whole.starts):
            whole = replace(whole, starts=scale.starts, finishes=scale.finishes)
        bars = named_bars(below, painted, merges, scale)
        return [GAP * before + x if WORK in x else x * (x == LEGEND) for x in bars]

    beside: list[Row] = []
    scale: Scale | None = first
    while scale:
        above = [row for row in rows if row.number <= scale.bottom]
        rows, columns = rows[len(above) :], scale.columns
        above = [row for row in above if row.number > done]
        following = _next_scale(rows, merges, scale, above)
        below = [row for row in rows if not following or row.number < following.top]
        if following:  # Its titles may begin over its scale.
            titles = {row.text(k) for row in above for k in range(columns.start)} - {""}
            while below and not titles.isdisjoint(map(below[-1].text, range(columns.start))):
                below.pop()
        bars, other = (
            bars_of(below, scale),
            find_scale([*above, *below], merges, after=columns.stop),
        )
        # A like chart beside this one, with names of its own, is read as if it stood below.
        if (
            other
            and other.top == scale.top
            and (left := other.columns.start - columns.start) >= columns.stop
        ):
            for row, bar in zip(below, bars_of(below, other), strict=True):
                if any(cells := list(map(row.text, range(left, other.columns.start)))):
                    beside.append(Row(last + len(beside) + 1, [*cells, bar]))
            columns = range(columns.start, other.columns.stop)
        found += [_without_labels(row, scale, columns) for row in above if scale is first]
        drawn = [_blanked(row, columns, bar) for row, bar in zip(below, bars, strict=True)]
        found = with_chart_added(found, drawn, columns.start, scale.label == first.label)
        done = below[-1].number if below else scale.bottom
        scale = following
    return [row for row in found + beside if any(map(str.strip, row.cells))], whole


def _next_scale(
    rows: list[Row], merges: Sequence[Merge], scale: Scale, above: list[Row]
) -> Scale | None:
    """The scale of a further chart under this one, which has no titles or the same again."""
    titles = {"", *(row.text(k) for row in above for k in range(scale.columns.start))}
    for place, row in enumerate(rows[:HEAD_ROWS]):
        texts = set(map(row.text, range(scale.columns.start))) - titles
        is_titled = all(
            "month" in readings(x[:40]) or "actual" in read_title(x).meanings for x in texts
        )
        if is_titled and (other := find_scale(rows[place : place + HEAD_ROWS], merges)):
            is_alike = other.starts[0][:1].isdigit() == scale.starts[0][:1].isdigit()
            if is_alike and other.top == row.number and other.columns.start == scale.columns.start:
                return other
    return None


def _without_labels(row: Row, scale: Scale, columns: range) -> Row:
    """A row over the bars, without the scale and a caption such as `Week` beside it."""
    first = columns.start
    for column in range(max(first - 2, 0), first) if row.number >= scale.top else ():
        title = read_title(row.text(column))
        is_alone = not any(map(row.text, range(column)))
        if is_alone and (title.meanings == {"date"} or (title.unit and not title.meanings)):
            return _blanked(row, range(column, columns.stop), "")
    return _blanked(row, columns, "")


def _blanked(row: Row, columns: range, first: str) -> Row:
    cells = row.cells[: columns.start] + [""] * (columns.start - len(row.cells)) + [first]
    if rest := row.cells[columns.stop :]:
        cells += [""] * (len(columns) - 1) + rest
    return row._replace(cells=cells)
