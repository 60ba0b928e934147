"""The rows of a table that are no tasks: totals, and what is left of a template."""

from __future__ import annotations

import re
from collections import Counter
from itertools import compress, pairwise, takewhile

from tropigui.formats.tables.columns.headers import is_stock_name, read_title
from tropigui.formats.tables.notation.cells import DIGIT, leading_code
from tropigui.formats.tables.notation.dates import loose_date
from tropigui.formats.tables.notation.words import key_of
from tropigui.formats.tables.rows.body import TIMES, Body, is_total
from tropigui.formats.tables.rows.nesting import indents_of
from tropigui.formats.tables.sheets import BrokenCell
from tropigui.plan.blanks import trimmed
from tropigui.plan.model.fields import WINDOW_FIELDS

DATES = frozenset(["start", "finish", "period", "marks"])
PLACING = TIMES | {
    *WINDOW_FIELDS,
    "actual_start",
    "actual_finish",
    "predecessors",
    "successors",
    "from",
}
_DIGITS = re.compile(r"[0-9]{1,9}")
_PLACEHOLDER = re.compile(r"[. ]*\[[^\[\]]+\]")
_SAMPLE_YEARS = 2
"""Rows that lie apart from the table, and more years than this before it, are a template's."""
FEW_ROWS = 3
_MOSTLY_CODED = 0.8


def spare_rows(body: Body, timed: list[bool]) -> set[int]:
    """The indices of the spare rows. `timed` tells which rows say anything about their time."""
    found = (
        _last_total(body) | _numbered_ahead(body) | _unfilled(body, timed) | _samples(body, timed)
    )
    return (
        found
        | _descriptions(body, timed)
        | _overview(body)
        | _unused_samples(body, timed)
        | _project_dates(body)
    )


def after_last(flags: list[bool]) -> int:
    """The index after the last true flag, or 0 if there is none."""
    return len(flags) - flags[::-1].index(True) if any(flags) else 0


def named_by_links(body: Body) -> set[str]:
    cells = [
        x for name in ("predecessors", "successors", "parent") for x in body.cells.get(name, ())
    ]
    return {*map(trimmed, cells), *re.findall(r"[0-9.]+|[^;,\s]+", ";".join(cells))}


def _last_total(body: Body) -> set[int]:
    """`Total for release 1` closes a table, is placed nowhere, and is longer than any task."""
    cells = body.cells
    if len(body) < 3 or not body.labels:
        return set()
    label = trimmed(cells.get("id", body.labels)[-1]) or trimmed(body.labels[-1])
    is_placed = any(trimmed(cells[x][-1]) for x in cells.keys() & {"predecessors", "start"})
    if is_placed or not any(map(is_total, label.split()[:1])):
        return set()
    if "duration" not in cells:
        return {len(body) - 1} if body.is_filled("start") else set()
    *others, last = (int(x[0]) if (x := _DIGITS.search(c)) else 0 for c in cells["duration"])
    return {len(body) - 1} if last > max(others) else set()


def _numbered_ahead(body: Body) -> set[int]:
    """A workbook's last rows may have their numbers, and nothing else yet."""
    if not (body.styled and body.is_filled("name") and "id" in body.cells):
        return set()
    ids, linked = body.cells["id"], named_by_links(body)
    others = [x for x in body.cells.values() if x is not ids]
    return set(
        takewhile(
            lambda k: ids[k].isdigit() and ids[k] not in linked and not any(x[k] for x in others),
            reversed(range(FEW_ROWS, len(body))),
        )
    )


def _unfilled(body: Body, timed: list[bool]) -> set[int]:
    """A template's unused rows have no times, and no name but `[Task]`, or a formula's error."""
    names = list(map(trimmed, body.labels))
    if not any(map(body.is_filled, (*DATES, "latest_finish"))) or not any(
        x and y for x, y in zip(names, timed, strict=False)
    ):
        return set()
    ids, linked = body.cells.get("id", names), named_by_links(body)
    codes = list(map(trimmed, body.cells.get("wbs", ids)))
    spare: set[int] = set()
    owners = body.cells.get("uses", [""] * len(body))
    uses, last = Counter(names), after_last(timed)
    for row in reversed(range(len(body))):
        is_broken = any(isinstance(x[row], BrokenCell) for x in body.cells.values())
        is_broken &= not (names[row] and owners[row])
        is_nameless = not names[row] and not any(map(str.isalpha, ids[row]))
        if timed[row] or (ids[row] and trimmed(ids[row]) in linked):
            continue
        if (
            uses[names[row]] > FEW_ROWS
            and names[row].endswith(":")
            and not any(timed[row + 1 : row + 2])
        ):
            spare.add(row)  # The caption of something that is drawn.
        elif (is_stock_name(names[row]) and (row >= last or uses[names[row]] > 1)) or (
            names[row] and not key_of(names[row][:20])
        ):
            spare.add(row)
        elif is_broken or is_nameless or _PLACEHOLDER.fullmatch(names[row]):
            is_over_task = row + 1 < len(body) and row + 1 not in spare
            is_head = (
                codes[row + 1].startswith(codes[row] + ".")
                if is_over_task and DIGIT.search(codes[row])
                else is_over_task and not (is_nameless or is_broken)
            )
            spare |= set() if is_head else {row}
    return spare


def _unused_samples(body: Body, timed: list[bool]) -> set[int]:
    """A template's rows may keep their times: `[Task]`, or a hidden `Feature 12`."""
    names = list(map(trimmed, body.labels))
    uses = Counter(names)
    found = {k for k, x in enumerate(names) if _PLACEHOLDER.fullmatch(x) and uses[x] > 1}
    is_last = True
    for row in reversed(range(len(names))):
        is_hidden = (shown := body.styled.get(body.numbers[row])) and shown.is_hidden
        is_last &= bool(is_hidden) and names[row].rpartition(" ")[2].isdigit()
        if is_last or (is_hidden and is_stock_name(names[row])):
            found.add(row)
    times = zip(*(body.cells[x] for x in body.cells.keys() & TIMES), strict=True)
    found |= {
        k for k, x in enumerate(times) if set(x) == {"0"} and len(x) > 1 and is_stock_name(names[k])
    }
    found |= _stock_tail(body, names[: after_last(timed)])
    own = {x for k, x in enumerate(names) if x and k not in found and not _PLACEHOLDER.fullmatch(x)}
    return found if len(own) > 1 and not body.is_filled("predecessors") else set()


def _stock_tail(body: Body, names: list[str]) -> set[int]:
    """The last rows, if still called `Task 7`, and either older than the rest or the 7th row."""
    first = len(names) - len(list(takewhile(is_stock_name, reversed(names))))
    dates = [loose_date(trimmed(x)) for x in body.cells.get("start", ())]
    own, stock = ([x.year for x in part if x and x.year] for part in (dates[:first], dates[first:]))
    is_older = (
        own and stock and min(stock) < min(own) and not any(map(is_stock_name, names[:first]))
    )
    numbers = [int(x.rpartition(" ")[2][:9]) for x in names[first:]]
    is_untouched = not any(dates) and first >= FEW_ROWS and len(numbers) >= FEW_ROWS
    is_untouched &= bool(body.layout.scale) and numbers == list(range(first + 1, len(names) + 1))
    return set(range(first, len(names))) if is_older or is_untouched else set()


def _descriptions(body: Body, timed: list[bool]) -> set[int]:
    """Where tasks are named like `2.1 Dig`, a bare text that is indented under one describes it."""
    is_coded = [bool(leading_code(trimmed(x))) for x in body.labels]
    if not body.styled or sum(compress(is_coded, timed)) < _MOSTLY_CODED * sum(timed):
        return set()
    found, above = set(), None
    for row, indent in enumerate(indents_of(body.labels)):
        if timed[row] or is_coded[row]:
            above = indent if timed[row] else None
        elif above is not None and indent > above and body.numbers[row] in body.lone:
            found.add(row)
    return found


def _overview(body: Body) -> set[int]:
    """The first rows, if their codes all come again, each over its own subtasks."""
    codes = list(map(trimmed, body.cells.get("wbs", body.cells.get("id", ()))))
    if not codes or codes[0] not in codes[1:]:
        return set()
    count = codes.index(codes[0], 1)
    heads = {a for a, b in pairwise(codes[count:]) if b.startswith(a + ".")}
    return set(range(count)) if count > 1 and heads.issuperset(codes[:count]) else set()


def _project_dates(body: Body) -> set[int]:
    """Below a gap, `Project start` and `Project end` each caption one date in the same column."""
    if len(body) < 4 or not body.labels or body.numbers[-2] == body.numbers[-3] + 1:
        return set()
    rows = [len(body) - 2, len(body) - 1]
    said = [read_title(body.labels[k]).meanings - {"date"} for k in rows]
    filled = {x for x in body.cells.keys() & PLACING for k in rows if trimmed(body.cells[x][k])}
    ids = {trimmed(body.cells.get("id", body.labels)[k]) for k in rows} - {""}
    is_pair = said == [{"project", "start"}, {"project", "finish"}] and len(filled) == 1
    return set(rows) if is_pair and ids.isdisjoint(named_by_links(body)) else set()


def _samples(body: Body, timed: list[bool]) -> set[int]:
    """The rows below the table's last gap, if they are all dated years before it."""
    dates = map(loose_date, map(trimmed, body.cells.get("start", ())))
    years = [(k, x.year) for k, x in enumerate(dates) if x and x.year]
    for place in range(1, len(years)):
        before, row = years[place - 1][0], years[place][0]
        is_apart = body.numbers[row] - body.numbers[before] > 2
        is_older = is_apart and years[place][1] + _SAMPLE_YEARS < years[place - 1][1]
        if is_older and max(x for _, x in years[place:]) + _SAMPLE_YEARS < min(
            x for _, x in years[:place]
        ):
            return set(range(before + 1, len(body)))
    return set()
