"""Tables of other shapes, brought to one row for each task and one column for each field."""

from __future__ import annotations

import re
from collections import Counter
from itertools import zip_longest

from tropigui.formats.importing.notes import Notes, row_numbers
from tropigui.formats.tables.columns.contents import CellKind, kind_of, plain_number
from tropigui.formats.tables.columns.roles.casting import LISTS
from tropigui.formats.tables.notation import relations
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.report import Report
from tropigui.formats.tables.rows import bars, programs
from tropigui.formats.tables.rows.body import START_LINKS, Body
from tropigui.formats.tables.rows.kinds import sorted_rows
from tropigui.formats.tables.sheets import HEAD_ROWS, OWN, Choices
from tropigui.plan.blanks import is_empty, trimmed
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.text.predecessors import id_key, link_type
from tropigui.support.errors import quoted
from tropigui.support.translation import tr

_ARROW = re.compile(r"\(?([0-9]{1,6}) ?(?:[-–,→]|->) ?([0-9]{1,6})\)?")
_TWO_PARTS = re.compile(r"([0-9]{1,6})\.([0-9]{1,6})")
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]{2}", re.I)


def reshaped(body: Body, choices: Choices, report: Report) -> Body:
    notes = report.notes
    if not body.layout.of_links and not body.layout.is_export:
        body = _without_empty_dates(_without_spoilt_codes(body, notes), notes)
        body = _without_helpers(sorted_rows(programs.with_folders(body), choices.rows, notes))
        for step in (
            bars.with_periods_split,
            _with_links_from_starts,
            _with_lengths_from_finishes,
            programs.with_relations,
            _with_types_and_lags,
            _with_ids_restored,
            _with_tenths_restored,
            _with_arrows,
            _with_repeats_merged,
            bars.with_bars,
        ):
            body = step(body, notes)
    if hidden := [k for k in body.numbers if k in body.styled and body.styled[k].is_hidden]:
        notes.say(tr("Hidden rows were read too: {rows}.", rows=row_numbers(hidden)))
    if body.skipped and body.layout.of_links:
        notes.say(tr("Left out, as no link: {rows}.", rows=row_numbers(body.skipped)))
    elif body.skipped:
        notes.say(tr("Left out, as no task: {rows}.", rows=row_numbers(body.skipped)))
    return body


def _without_spoilt_codes(body: Body, notes: Notes) -> Body:
    """A spreadsheet makes dates of codes such as `1.2`, which no longer tell the outline."""
    spoilt = [
        name
        for name in ("id", "wbs")
        if (kinds := list(map(kind_of, body.cells.get(name, ())[:HEAD_ROWS])))
        and kinds.count(CellKind.DATE) > 1
        and CellKind.NUMBER in kinds
    ]
    if not spoilt or "name" not in body.cells or body.is_filled("predecessors"):
        return body
    notes.say(tr("The codes were left out: a spreadsheet has made dates of them."))
    return body.with_cells(*spoilt)


def _without_empty_dates(body: Body, notes: Notes) -> Body:
    """A formula that refers to an empty cell shows 0, the day before, or a day in January 1900."""
    for name in ("start", "finish") if body.styled else ():
        cells = body.cells.get(name, [])
        rows = {k for k, x in enumerate(cells) if x in ("0", "-1") or x.startswith("1900-01-")}
        if rows and sum(x.startswith("20") and x[4:5] == "-" for x in cells) > len(rows):
            notes.about(
                tr("A date that only an empty cell gives was left out"),
                [cells[k] for k in sorted(rows)],
            )
            body = body.with_cells(**{name: ["" if k in rows else x for k, x in enumerate(cells)]})
    return body


def _without_helpers(body: Body) -> Body:
    """A hidden column of lengths, beside the dates, only serves the sheet's formulas."""
    is_hidden = body.layout.columns.get("duration") in body.sheet.hidden_columns
    return (
        body.with_cells("duration")
        if is_hidden and body.is_filled("start") and body.is_filled("finish")
        else body
    )


def _with_links_from_starts(body: Body, notes: Notes) -> Body:
    starts = body.cells.get("start", [])
    waits = {
        row: x
        for row, cell in enumerate(starts)
        if not cell[:1].isdigit() and (x := relations.after(cell.lstrip()))
    }
    if not waits:
        return body
    notes.about(tr("Starts became links"), [trimmed(starts[row]) for row in waits])
    links, more = list(body.cells.get("predecessors", [""] * len(body))), [""] * len(body)
    for row, named in waits.items():  # Two lists are kept apart, as their notations may differ.
        (links if is_no_value(trimmed(links[row])) else more)[row] = named
    starts = ["" if row in waits else x for row, x in enumerate(starts)]
    return body.with_cells(
        start=starts, predecessors=links, **{START_LINKS: more} if any(more) else {}
    )


def _with_lengths_from_finishes(body: Body, notes: Notes) -> Body:
    """Beside a start that is a date, a finish such as `3w` tells how long the task takes."""
    starts, finishes = (body.cells.get(x, []) for x in ("start", "finish"))
    if "duration" in body.cells or not body.keeps_own_dates:
        return body
    if CellKind.LENGTH not in map(kind_of, finishes[:HEAD_ROWS]) or CellKind.DATE not in map(
        kind_of, starts[:HEAD_ROWS]
    ):
        return body
    lengths = [x if kind_of(x) is CellKind.LENGTH else "" for x in finishes]
    notes.say(tr("A length in place of a finish was read as the duration."))
    return body.with_cells(
        duration=lengths, finish=["" if x else y for x, y in zip(lengths, finishes, strict=True)]
    )


def _with_types_and_lags(body: Body, _: Notes) -> Body:
    """Columns for the type and the lag of a row's links join the Predecessors notation."""
    if not body.cells.keys() & {"type", "lag"} or "predecessors" not in body.cells:
        return body
    unit, blank = body.layout.title("lag").unit or "", [""] * len(body)
    rows = zip(*(body.cells.get(x, blank) for x in ("predecessors", "type", "lag")), strict=True)
    return body.with_cells(
        "type", "lag", predecessors=[_spelt(unit, *map(trimmed, x)) for x in rows]
    )


def _spelt(unit: str, cell: str, kinds: str, lags: str) -> str:
    if is_no_value(cell) or (is_no_value(kinds) and (is_no_value(lags) or lags == "0")):
        return cell
    names = re.split("[;,]", cell)
    each_kind = re.split("[;,]", kinds)
    each_lag = re.split("[;,]" if len(names) > 1 and "," in cell else ";", lags)
    items = []
    for name, kind, lag in zip_longest(names, each_kind[: len(names)], each_lag[: len(names)]):
        kind = (each_kind[0] if kind is None else kind).strip()
        lag = (each_lag[0] if lag is None else lag).strip()
        code = link_type(kind)
        spelt = "FS" if is_no_value(kind) else kind if code is None else LINK_TYPES[code]
        if not is_no_value(lag):
            bare_unit = unit if plain_number(lag) is not None else ""
            spelt += "+" * (lag[0] not in "+-−") + lag + bare_unit
        items.append(f"{name.strip()} {spelt}")
    return "; ".join(items)


def _with_ids_restored(body: Body, notes: Notes) -> Body:
    """A spreadsheet shows 1 as `1E+00`, and rounds long ids until they are all alike."""
    ids = body.cells.get("id", [])
    if not any(_ROUNDED.fullmatch(trimmed(cell)) for cell in ids[:HEAD_ROWS]):
        return body
    values = [id_key(trimmed(cell)) for cell in ids]
    if len(set(values)) == len(values):
        return body.with_cells(id=values)
    if "name" not in body.cells or len(set(ids)) == len(ids):
        return body
    notes.say(
        tr("The ids were left out: a spreadsheet has rounded them, as in {id}.", id=quoted(ids[0]))
    )
    return body.with_cells("id")


def _with_tenths_restored(body: Body, notes: Notes) -> Body:
    """A spreadsheet makes `1.1` of the code `1.10`, which shows by its place after `1.9`."""
    restored: set[int] = set()
    columns = {name: list(body.cells[name]) for name in body.cells.keys() & {"id", "wbs"}}
    for cells in columns.values():
        last: dict[str, int] = {}
        for index, cell in enumerate(cells):
            if "." in cell and (code := _TWO_PARTS.fullmatch(trimmed(cell))):
                number = int(code[2])
                if last.get(code[1]) == 10 * number - 1:
                    cells[index], number = code[0] + "0", 10 * number
                    restored.add(body.numbers[index])
                last[code[1]] = number
    if restored:
        rows = row_numbers(sorted(restored))
        notes.say(tr("A code such as 1.1 right after 1.9 was read as 1.10: {rows}.", rows=rows))
    return body.with_cells(**columns)


def _with_arrows(body: Body, notes: Notes) -> Body:
    """An activity on an arrow may be called after its two events, as `1-2`."""
    cells = dict(body.cells)
    if "id" in cells and not cells.keys() & {"from", "predecessors", "successors", "start"}:
        found = [_ARROW.fullmatch(trimmed(cell)) for cell in cells["id"]]
        pairs = [(x[1], x[2]) for x in found if x and int(x[1]) < int(x[2])]
        if len(pairs) == len(body) and {x for x, _ in pairs} & {x for _, x in pairs}:
            cells["from"], cells["to"] = [x for x, _ in pairs], [x for _, x in pairs]
    if "from" in cells:
        uses = Counter(ids := list(map(trimmed, cells.get("id", [""] * len(body)))))
        cells["id"] = [
            f"{trimmed(tail)}-{trimmed(head)}" if is_empty(own) or uses[own] > 1 else own
            for own, tail, head in zip(ids, cells["from"], cells["to"], strict=True)
        ]
        notes.say(tr("Each row was read as an activity on an arrow between two events."))
    return body.with_cells(**cells)


def _with_repeats_merged(body: Body, notes: Notes) -> Body:
    """Rows that differ only in a predecessor, a successor or a resource are one task."""
    ids = body.cells.get("id", [])
    lists = {name: list(body.cells[name]) for name in LISTS if name in body.cells}
    if not lists or len(set(ids)) == len(ids):
        return body
    others = [
        x
        for name, x in body.cells.items()
        if name not in (*LISTS, "notes") and not name.startswith(OWN)
    ]
    rows_of: dict[tuple[str, ...], list[int]] = {}
    for index, key in enumerate(zip(*others, strict=True)):
        rows_of.setdefault(key if trimmed(ids[index]) else (str(index),), []).append(index)
    merged: set[int] = set()
    for rows in rows_of.values():
        if len(rows) > 1 and len({tuple(cells[k] for cells in lists.values()) for k in rows}) > 1:
            merged.update(rows[1:])
            for cells in lists.values():
                items = dict.fromkeys(trimmed(cells[k]) for k in rows)
                cells[rows[0]] = "; ".join(x for x in items if not is_no_value(x))
    if merged:
        numbers = row_numbers([body.numbers[k] for k in sorted(merged)])
        notes.say(tr("A row that repeats a task only adds to it: {rows}.", rows=numbers))
    return body.with_cells(**lists).taking([k for k in range(len(body)) if k not in merged])
