"""Tables of other shapes, brought to one row for each task and one column for each field."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from itertools import zip_longest

from tropigui.formats.importing.notes import listed, row_numbers
from tropigui.formats.tables.columns.contents import plain_number
from tropigui.formats.tables.columns.headers import OUTLINE_FIELDS
from tropigui.formats.tables.columns.roles.casting import LISTS
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.report import Report
from tropigui.formats.tables.rows.bars import read_marks, split_periods
from tropigui.formats.tables.rows.body import Body, is_total
from tropigui.formats.tables.rows.nesting import codes_in_names
from tropigui.formats.tables.rows.worded_links import spell_worded_links
from tropigui.plan.blanks import is_empty, trimmed
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.text.predecessors import id_key, link_type
from tropigui.support.errors import quoted
from tropigui.support.translation import tr

_TIMES = frozenset(["duration", "likely", "start", "finish", "period", "marks"])
_DIGITS = re.compile(r"[0-9]{1,9}")
_ARROW = re.compile(r"\(?([0-9]{1,6}) ?(?:[-–,→]|->) ?([0-9]{1,6})\)?")
_TWO_PARTS = re.compile(r"([0-9]{1,6})\.([0-9]{1,6})")
_PLACEHOLDER = re.compile(r"[. ]*\[[^\[\]]+\]")
_FOLDER = re.compile(r"(?:/[^/]+)+/")
_ROUNDED = re.compile(r"[0-9](?:[.,][0-9]+)?E\+[0-9]{2}", re.I)


def reshape(body: Body, report: Report) -> None:
    if not body.layout.of_links and not body.layout.is_export:
        _drop_last_total(body)
        _drop_placeholders(body)
        _take_folders(body)
        _take_headings(body, report)
        _fill_phases_down(body, report)
        split_periods(body, report)
        spell_worded_links(body, report)
        _spell_types_and_lags(body)
        _restore_ids(body, report)
        _restore_tenths(body, report)
        _find_arrows(body, report)
        _merge_repeated_rows(body, report)
        read_marks(body, report)
    if body.skipped:
        kind = "link" if body.layout.of_links else "task"
        report.notes.say(
            tr("Left out, as no {kind}: {rows}.", kind=kind, rows=row_numbers(body.skipped))
        )


def _drop_last_total(body: Body) -> None:
    """`Total for release 1` closes a table, has the greatest length, and follows no task."""
    cells = body.cells
    if len(body) < 3 or "duration" not in cells or not cells.keys() & {"id", "name"}:
        return
    label = trimmed(cells.get("id", cells.get("name", []))[-1]) or trimmed(
        cells.get("name", [""])[-1]
    )
    is_placed = any(trimmed(cells[x][-1]) for x in cells.keys() & {"predecessors", "start"})
    if not is_placed and any(map(is_total, label.split()[:1])):
        *others, last = (int(x[0]) if (x := _DIGITS.search(c)) else 0 for c in cells["duration"])
        if last > max(others):
            body.skipped[:] = sorted([*body.skipped, body.numbers[-1]])
            body.keep(range(len(body) - 1))


def _drop_placeholders(body: Body) -> None:
    """A template's spare rows, such as `[Task]`, have no times where the others have dates."""
    cells = body.cells
    if not body.is_filled("start"):
        return
    told = [cells[x] for x in cells.keys() & {*_TIMES, "predecessors"}]
    spare = {
        row
        for row, name in enumerate(cells.get("name") or cells.get("id", ()))
        if _PLACEHOLDER.fullmatch(trimmed(name)) and all(is_no_value(x[row]) for x in told)
    }
    # One that heads real tasks stays.
    for row in sorted(spare, reverse=True):
        if row + 1 < len(body) and row + 1 not in spare and _heads_next(body, row):
            spare.remove(row)
    if spare:
        body.skipped[:] = sorted([*body.skipped, *(body.numbers[row] for row in spare)])
        body.keep([row for row in range(len(body)) if row not in spare])


def _heads_next(body: Body, row: int) -> bool:
    codes = body.cells.get("wbs")
    return not codes or trimmed(codes[row + 1]).startswith(trimmed(codes[row]) + ".")


def _take_folders(body: Body) -> None:
    """Wrike writes a row such as `/Refit/Build/` over the tasks of each folder."""
    names = body.cells.get("name", [])
    if not (names and _FOLDER.fullmatch(names[0])) or body.cells.keys() & {"wbs", "outline_level"}:
        return
    if all(map(_FOLDER.fullmatch, names)):
        return
    levels, depth = [], 0
    for row, parent in enumerate(body.cells.get("parent", [""] * len(body))):
        if _FOLDER.fullmatch(names[row]):
            *above, names[row] = names[row].strip("/").split("/")
            levels.append(depth := len(above) + 1)
        else:
            levels.append(depth + 1 + bool(trimmed(parent)))
    body.cells["outline_level"] = list(map(str, levels))


def _take_headings(body: Body, report: Report) -> None:
    """Lone texts that divide the whole table into sections name its phases."""
    numbers, lone = body.numbers, body.lone
    if len(lone) < 2 or not body.cells.keys() & _TIMES or body.cells.keys() & OUTLINE_FIELDS:
        return
    codes = dict(zip(numbers, codes_in_names(body), strict=True))
    if all(codes.get(number) for number in lone):
        return  # Their codes tell how deep each lies.
    tasks = [k for k, number in enumerate(numbers) if number not in lone]
    task_numbers = [numbers[k] for k in tasks]
    heading_at = {bisect_left(task_numbers, number): number for number in lone}
    heading_at.pop(len(tasks), None)
    is_named = {trimmed(x) for x in body.cells.get("predecessors", ())} & set(lone.values())
    is_labelled = any(trimmed(body.cells["phase"][k]) for k in tasks if "phase" in body.cells)
    if 0 not in heading_at or len(heading_at) < 2 or is_named or is_labelled:
        return
    headings = set(heading_at.values())
    body.keep([k for k, number in enumerate(numbers) if number not in headings])
    body.skipped[:] = [number for number in body.skipped if number not in headings]
    order = sorted(headings)
    places = (bisect_left(order, number) for number in body.numbers)
    body.cells["phase"] = [lone[order[place - 1]] if place else "" for place in places]
    report.notes.say(
        tr("Headings became phases: {names}.", names=listed([lone[number] for number in order]))
    )


def _fill_phases_down(body: Body, report: Report) -> None:
    """A label that is written once, beside the first of its rows, belongs to them all."""
    cells = list(map(trimmed, body.cells.get("phase", ())))
    labels = Counter(filter(None, cells))
    if len(labels) > 1 and cells[0] and len(labels) == labels.total() < 0.7 * len(cells):
        for index in range(1, len(cells)):
            cells[index] = cells[index] or cells[index - 1]
        body.cells["phase"] = cells
        report.notes.say(tr("A task without a phase was put in that of the row above."))


def _spell_types_and_lags(body: Body) -> None:
    """Columns for the type and the lag of a row's links join the Predecessors notation."""
    if not body.cells.keys() & {"type", "lag"} or "predecessors" not in body.cells:
        return
    unit, blank = body.layout.title("lag").unit or "", [""] * len(body)
    columns = (
        body.cells["predecessors"],
        body.cells.pop("type", blank),
        body.cells.pop("lag", blank),
    )
    body.cells["predecessors"] = [
        _spelt(unit, *map(trimmed, row)) for row in zip(*columns, strict=True)
    ]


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


def _restore_ids(body: Body, report: Report) -> None:
    """A spreadsheet shows 1 as `1E+00`, and rounds long ids until they are all alike."""
    ids = body.cells.get("id", [])
    if not any(_ROUNDED.fullmatch(trimmed(cell)) for cell in ids[:100]):
        return
    values = [id_key(trimmed(cell)) for cell in ids]
    if len(set(values)) == len(values):
        body.cells["id"] = values
    elif "name" in body.cells and len(set(ids)) < len(ids):
        del body.cells["id"]
        report.notes.say(
            tr(
                "The ids were left out: a spreadsheet has rounded them, as in {ids}.",
                ids=quoted(ids[0]),
            )
        )


def _restore_tenths(body: Body, report: Report) -> None:
    """A spreadsheet makes `1.1` of the code `1.10`, which shows by its place after `1.9`."""
    restored: set[int] = set()
    for name in body.cells.keys() & {"id", "wbs"}:
        cells, last = body.cells[name], dict[str, int]()
        for index, cell in enumerate(cells):
            if code := _TWO_PARTS.fullmatch(trimmed(cell)):
                number = int(code[2])
                if last.get(code[1]) == 10 * number - 1:
                    cells[index], number = code[0] + "0", 10 * number
                    restored.add(body.numbers[index])
                last[code[1]] = number
    if restored:
        rows = row_numbers(sorted(restored))
        report.notes.say(
            tr("A code such as 1.1 right after 1.9 was read as 1.10: {rows}.", rows=rows)
        )


def _find_arrows(body: Body, report: Report) -> None:
    """An activity on an arrow may be called after its two events, as `1-2`."""
    cells = body.cells
    if "id" in cells and not cells.keys() & {"from", "predecessors", "successors", "start"}:
        found = [_ARROW.fullmatch(trimmed(cell)) for cell in cells["id"]]
        pairs = [(x[1], x[2]) for x in found if x and int(x[1]) < int(x[2])]
        if len(pairs) == len(body) and {x for x, _ in pairs} & {x for _, x in pairs}:
            cells["from"], cells["to"] = [x for x, _ in pairs], [x for _, x in pairs]
    if "from" in cells:
        ids = list(map(trimmed, cells.get("id", [""] * len(body))))
        uses = Counter(ids)
        cells["id"] = [
            f"{trimmed(tail)}-{trimmed(head)}" if is_empty(own) or uses[own] > 1 else own
            for own, tail, head in zip(ids, cells["from"], cells["to"], strict=True)
        ]
        report.notes.say(tr("Each row was read as an activity on an arrow between two events."))


def _merge_repeated_rows(body: Body, report: Report) -> None:
    """Rows that differ only in a predecessor, a successor or a resource are one task."""
    ids = body.cells.get("id", [])
    lists = [body.cells[name] for name in LISTS if name in body.cells]
    if not lists or len(set(ids)) == len(ids):
        return
    others = [cells for name, cells in body.cells.items() if name not in (*LISTS, "notes")]
    rows_of: dict[tuple[str, ...], list[int]] = {}
    for index, key in enumerate(zip(*others, strict=True)):
        rows_of.setdefault(key if trimmed(ids[index]) else (str(index),), []).append(index)
    merged: set[int] = set()
    for rows in rows_of.values():
        if len(rows) > 1 and len({tuple(cells[k] for cells in lists) for k in rows}) > 1:
            merged.update(rows[1:])
            for cells in lists:
                items = dict.fromkeys(trimmed(cells[k]) for k in rows)
                cells[rows[0]] = "; ".join(x for x in items if not is_no_value(x))
    if merged:
        numbers = [body.numbers[k] for k in sorted(merged)]
        report.notes.say(
            tr("A row that repeats a task only adds to it: {rows}.", rows=row_numbers(numbers))
        )
        body.keep([k for k in range(len(body)) if k not in merged])
