"""The fourth stage: which rows are tasks, which head them, and which are neither."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import compress, groupby, pairwise
from statistics import median_low

from tropigui.formats.importing.notes import Notes, listed
from tropigui.formats.tables.columns.contents import CellKind, kind_of
from tropigui.formats.tables.columns.headers import OUTLINE_FIELDS
from tropigui.formats.tables.notation.cells import DIGIT
from tropigui.formats.tables.notation.dates import loose_date
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.rows.body import TIMES, Body
from tropigui.formats.tables.rows.nesting import codes_in_names, indents_of, row_looks
from tropigui.formats.tables.rows.spare_rows import (
    DATES,
    FEW_ROWS,
    PLACING,
    after_last,
    named_by_links,
    spare_rows,
)
from tropigui.formats.tables.sheets import PLAIN_LOOK, STYLED_ROWS, BrokenCell, Look
from tropigui.plan.blanks import trimmed
from tropigui.plan.model.fields import PHASE_SEPARATOR
from tropigui.support.translation import tr

_OF_TASKS = ("id", "wbs", "uses", "percent_complete")
_COLONS = (":", "：")
_WIDEST_GAP = 2
_MOST_REMARKS = 2
"""For each row with times."""
_RARE_LOOK = 0.2
_SPARSE_LABELS = 0.7


def sorted_rows(body: Body, chosen: Mapping[int, str], notes: Notes) -> Body:
    """The body with only its tasks and summaries. Its headings become Phase cells."""
    if len(body) > STYLED_ROWS:  # No hand has made it.
        return _with_phases_filled(_under_headings(body, {}, chosen, notes), notes)
    body = _with_periods_filled(body)
    timed = [_is_timed(body, k) for k in range(len(body))]
    timed = _without_closing_bars(body, timed)
    spare = spare_rows(body, timed)
    timed = [x and k not in spare for k, x in enumerate(timed)]
    set_off = _announcing(body, timed) | _set_off(body, timed) | _barred_headings(body, timed)
    spare |= _closing_rows(body, timed, set_off, spare)
    body = body.leaving_out({k for k in spare if body.numbers[k] not in chosen})
    return _with_phases_filled(_under_headings(body, set_off, chosen, notes), notes)


def _with_periods_filled(body: Body) -> Body:
    """A day or a week that stands left of the names, beside the first of its rows, is for all."""
    timing = body.cells.keys() & PLACING
    if len(timing) != 1 or not timing <= {"start", "period"} or not body.labels:
        return body
    (name,), named = timing, body.column_of("name" if "name" in body.cells else "id")
    cells = list(body.cells[name])
    if body.column_of(name) > named or sum(map(bool, cells)) > _SPARSE_LABELS * len(cells):
        return body
    for row in range(1, len(body)):
        if not cells[row] and body.numbers[row] == body.numbers[row - 1] + 1:
            cells[row] = cells[row - 1]
    return body.with_cells(**{name: cells})


def _is_timed(body: Body, row: int) -> bool:
    for name in body.cells.keys() & PLACING:
        cell = body.cells[name][row]
        if name == "marks" and body.labels and not trimmed(body.labels[row]):
            continue
        if name in ("duration", "likely") and body.cells.keys() & DATES:
            if DIGIT.search(cell.replace("0", "")):
                return True
        elif name in ("start", "finish") and not isinstance(cell, BrokenCell):
            if DIGIT.search(cell) or loose_date(trimmed(cell)) or " " in trimmed(cell):
                return True
        elif not is_no_value(trimmed(cell)) or isinstance(cell, BrokenCell):
            return True
    return False


def _without_closing_bars(body: Body, timed: list[bool]) -> list[bool]:
    """Where every task has typed dates, colours below a gap are a legend's, and no times."""
    typed = [bool(DIGIT.search(x)) for x in body.cells.get("start", ())]
    last = after_last(typed)
    if "marks" not in body.cells or not FEW_ROWS < last < len(body) or typed[:last] != timed[:last]:
        return timed
    is_apart = body.numbers[last] > body.numbers[last - 1] + 2
    return typed if is_apart else timed


def _set_off(body: Body, timed: list[bool]) -> dict[int, Look]:
    """The rows without times that differ from the tasks in font, fill or merge, by number."""
    looks = row_looks(body)
    of_tasks = [number for number, x in zip(body.numbers, timed, strict=True) if x]
    if not looks or not of_tasks:
        return {}
    wide = {
        x.top
        for x in body.sheet.merges
        if x.left < x.right
        and x.left <= body.layout.columns.get("name", body.layout.columns.get("id", 0))
    }
    fonts = Counter((looks[k][1:], k in wide) for k in of_tasks if k in looks)
    fills = {looks[k].fill for k in of_tasks if k in looks}
    others = ({*body.numbers, *body.lone} - {*of_tasks}) & looks.keys()
    shared = Counter(looks[k].fill for k in others)
    found = {
        k: looks[k]
        for k in others
        if fonts[looks[k][1:], k in wide] < _RARE_LOOK * len(of_tasks)
        or (
            looks[k].fill
            and looks[k].fill not in fills
            and (k in body.lone or len(fills) < 3 or shared[looks[k].fill] > 1)
        )
    }
    for look, run in [(x, list(own)) for x, own in groupby(body.numbers, found.get)]:
        if look and not look.bold and len(run) >= FEW_ROWS and run[0] not in wide:
            for number in run:  # Tasks of a colour.
                del found[number]
    if "marks" in body.cells and "start" not in body.cells:  # One heading may have a bar.
        bold = {x for x in found.values() if x.bold}
        alike = [k for k in of_tasks if looks.get(k) in bold]
        found |= {k: looks[k] for k in alike if len(alike) < len(found)}
    return found


def _announcing(body: Body, timed: list[bool]) -> dict[int, Look]:
    """A workbook's rows without times over rows with times, if they all end in a colon."""
    looks = row_looks(body)
    rows = zip(body.numbers, map(trimmed, body.labels), pairwise(timed), strict=False)
    found = {k: name for k, name, (own, below) in rows if k in looks and below and not own}
    return {k: looks[k] for k in found} if all(x.endswith(_COLONS) for x in found.values()) else {}


def _barred_headings(body: Body, timed: list[bool]) -> dict[int, Look]:
    """Where most times are typed, marks are no bar in a heading that is bold, or one of several."""
    if "marks" not in body.cells:
        return {}
    is_dated = body.is_filled("finish") and not body.is_linked  # Then a length alone says nothing.
    unmarked = body.with_cells("marks", *["duration"] * is_dated)
    typed = [x and _is_timed(unmarked, k) for k, x in enumerate(timed)]
    if 2 * sum(typed) <= sum(timed):
        return {}
    found = _set_off(unmarked, typed)
    barred = set(compress(body.numbers, timed))
    plain = {x for k, x in found.items() if k not in barred}
    return {k: x for k, x in found.items() if x.bold or (x.fill and x in plain)}


def _closing_rows(
    body: Body, timed: list[bool], set_off: Mapping[int, Look], spare: set[int]
) -> set[int]:
    """Below the last row with times, the table ends at a gap or at a row that is set off."""
    if not any(timed):
        return set()
    linked, is_dated = named_by_links(body), any(map(body.is_filled, DATES))
    ids, looks = body.cells.get("id", body.labels), row_looks(body)
    step = median_low([b - a for a, b in pairwise(body.numbers)] or [1])
    bare = {k for k in body.numbers if not looks.get(k, PLAIN_LOOK).fill}
    if not all(k in body.lone for k in bare):  # Else the table's colours end where it does.
        bare = set()
    for row in range(_end_of_like_rows(body, timed, set_off, spare), len(body)):
        is_remark = is_dated or (body.numbers[row] in body.lone and body.numbers[row] in looks)
        is_apart = is_remark and body.numbers[row] > body.numbers[row - 1] + step
        if is_apart or body.numbers[row] in set_off or body.numbers[row] in bare:
            if len(set(range(row, len(body))) - spare) > _MOST_REMARKS * sum(timed):
                break  # So many are tasks whose times were missed, which the verdict will tell.
            return {k for k in range(row, len(body)) if trimmed(ids[k]) not in linked - {""}}
    return set()


def _end_of_like_rows(
    body: Body, timed: list[bool], set_off: Mapping[int, Look], spare: set[int]
) -> int:
    """Where the last rows end that have the tasks' font, and an id, owner or numbered heading."""
    first = after_last(timed)
    looks = row_looks(body)
    fonts = [looks.get(number, PLAIN_LOOK).bold for number in body.numbers]
    usual = Counter(compress(fonts, timed)).most_common(1)[0][0]
    marks = [x for name, x in body.cells.items() if name in _OF_TASKS and x is not body.labels]
    end, is_headed = first, False
    heads = {x for number, x in set_off.items() if number < body.numbers[first - 1]}
    for row in range(first, len(body) if looks and body.labels else 0):
        if body.numbers[row] > body.numbers[row - 1] + _WIDEST_GAP or row > end + _WIDEST_GAP:
            break
        if look := set_off.get(body.numbers[row]):
            is_headed = look in heads and trimmed(body.labels[row])[:1].isdigit()
        is_marked = any(x[row] and not x[row].endswith(_COLONS) for x in marks)
        is_like = fonts[row] == usual and (is_marked or (is_headed and not look))
        if is_like and trimmed(body.labels[row]) and row not in spare:
            end = row + 1
    return end


def _under_headings(
    body: Body, set_off: Mapping[int, Look], chosen: Mapping[int, str], notes: Notes
) -> Body:
    texts = dict(zip(body.numbers, map(trimmed, body.labels), strict=False))
    ids = zip(body.numbers, map(trimmed, body.cells.get("id", ())), strict=False)
    worded = {k: x for k, x in ids if k in set_off and kind_of(x) is CellKind.TEXT}
    texts = worded | body.lone | {k: x for k, x in texts.items() if x}
    found = _headings(body, set_off, texts) - {k for k, kind in chosen.items() if kind != "phase"}
    found |= {k for k, kind in chosen.items() if kind == "phase" and k in texts}
    if not found:
        return body
    for number, first in _heading_at_header(body, found, set_off).items():
        set_off = {**set_off, number: set_off[min(found)]}
        found, texts = found | {number}, texts | {number: first}
    paths: dict[int, str] = {}
    lines: dict[int, list[int]] = {}
    above: list[int] = []
    tasks = [k for k, number in enumerate(body.numbers) if number not in found]
    numbers, order = [body.numbers[k] for k in tasks], sorted(found)
    indents = dict(zip(body.numbers, indents_of(body.labels), strict=False))

    def rank(number: int) -> tuple[Look | None, int]:
        return set_off.get(number), indents.get(number, 0) > 0

    for number in order:
        # A heading right under one of another look is inside it.
        alike = [place for place, k in enumerate(above) if rank(k) == rank(number)]
        is_inner = (
            above
            and number in set_off
            and bisect_left(numbers, above[-1]) == bisect_left(numbers, number)
        )
        above = [*above[: alike[0] if alike else None if is_inner else -1], number]
        lines[number] = above
        paths[number] = PHASE_SEPARATOR.join(texts[k] for k in above)
    phases = [paths[order[place - 1]] if (place := bisect_left(order, k)) else "" for k in numbers]
    heads = {order[place - 1] for k in numbers if (place := bisect_left(order, k))}
    used = {k for number in heads for k in lines[number]}
    body = body.taking(tasks)
    if body.is_filled("phase"):
        pairs = zip(phases, map(trimmed, body.cells["phase"]), strict=True)
        phases = [PHASE_SEPARATOR.join(dict.fromkeys(filter(None, pair))) for pair in pairs]
    if used:
        names = listed([texts[k] for k in sorted(used)])
        notes.say(tr("Headings became phases: {names}.", names=names))
    skipped = sorted({*body.skipped, *found} - used)  # A heading over no task is left out.
    return replace(
        body.with_cells(phase=phases), skipped=skipped, headings=sorted({*body.headings, *used})
    )


def _heading_at_header(
    body: Body, headings: set[int], set_off: Mapping[int, Look]
) -> dict[int, str]:
    """The first heading may look like the others, and stand over the header or as its title."""
    first, number, title = min(headings), body.layout.header_row, body.layout.title("name")
    if first not in set_off or min(body.numbers, default=first) >= first:
        return {}
    for row in (x for x in body.head if number - 1 <= x.number <= number):
        filled = [k for k in range(len(row.cells)) if row.text(k)]
        if row.number < number and len(filled) == 1 and row.look(filled[0]) == set_off[first]:
            return {row.number: row.text(filled[0])}
        is_alike = row.look(body.layout.columns.get("name", -1)) == set_off[first]
        if row.number == number and is_alike and body.layout.scale and title.text:
            return {} if title.claims else {number: title.text}
    return {}


def _headings(body: Body, set_off: Mapping[int, Look], texts: Mapping[int, str]) -> set[int]:
    """Rows that are set off over tasks, or else lone texts that divide the whole table."""
    if (
        not body.cells.keys() & {*TIMES, "latest_finish"}
        or any(map(body.is_filled, OUTLINE_FIELDS))
        or not len(body)
    ):
        return set()
    if not (set_off or body.lone):
        return set()
    codes = dict(zip(body.numbers, codes_in_names(body), strict=False))
    ids = dict(zip(body.numbers, map(trimmed, body.cells.get("id", ())), strict=False))
    linked = named_by_links(body) - {""}
    styled = {k for k in set_off if k in texts and k < body.numbers[-1]}
    bold = {k for k, x in row_looks(body).items() if x.bold}
    styled -= {k for k in styled - bold if k + 1 in bold and k + 1 not in set_off}
    labels = list(zip(body.numbers, map(trimmed, body.cells.get("phase", ())), strict=False))
    steps = zip([(0, ""), *labels], labels, labels[1:], strict=False)
    styled -= {k for (_, a), (k, own), (_, b) in steps if own not in ("", a) and b not in ("", own)}
    candidates = styled or set(body.lone)
    if all(codes.get(k) for k in candidates) or any(
        {texts[k], ids.get(k)} & linked for k in candidates
    ):
        return set()  # Their codes tell how deep each lies, or links make tasks of them.
    if styled:
        return styled
    tasks = [number for number in body.numbers if number not in body.lone]
    heading_at = {bisect_left(tasks, number): number for number in body.lone}
    heading_at.pop(len(tasks), None)
    is_labelled = any(x for number, x in labels if number not in body.lone)
    return (
        set()
        if 0 not in heading_at or len(heading_at) < 2 or is_labelled
        else {*heading_at.values()}
    )


def _with_phases_filled(body: Body, notes: Notes) -> Body:
    """A label written once, beside the first of its rows, is for them all. `ROOF` is `Roof`."""
    if not (cells := list(map(trimmed, body.cells.get("phase", ())))):
        return body
    labels = Counter(filter(None, cells))
    if len(labels) > 1 and cells[0] and len(labels) == labels.total() < _SPARSE_LABELS * len(cells):
        for index in range(1, len(cells)):
            cells[index] = cells[index] or cells[index - 1]
        notes.say(tr("A task without a phase was put in that of the row above."))
    usual = {label.casefold(): label for label, _ in reversed(labels.most_common())}
    return body.with_cells(phase=[usual.get(x.casefold(), x) for x in cells])
