"""Starts and finishes from the cells that hold both: periods, and the marks of a chart."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from functools import cache, partial

from tropigui.formats.tables.columns import marks
from tropigui.formats.tables.columns.headers import OUTLINE_FIELDS
from tropigui.formats.tables.notation import clock_times, periods
from tropigui.formats.tables.notation.dates import loose_date
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.report import Report
from tropigui.formats.tables.rows.body import SPLIT_NOTE, Body
from tropigui.plan.blanks import trimmed
from tropigui.plan.time.calendar import WHOLE_DAY
from tropigui.support.errors import quoted
from tropigui.support.limits import check_counts
from tropigui.support.translation import tr

_NEED_ONE_ROW = (*OUTLINE_FIELDS, "predecessors", "successors")


def split_periods(body: Body, report: Report) -> None:
    if "period" not in body.cells:
        return
    texts = list(map(trimmed, body.cells.pop("period")))
    if any(map(clock_times.two_times, texts[:200])):
        _split_agenda(body, texts, report)
        return
    if "start" in body.cells:  # Dates beside the numbers of weeks.
        weeks = [periods.numbered(text, unit="week") for text in texts]
        counts = [float(x.last) - float(x.first) + 1 if x else None for x in weeks]
        body.cells.setdefault("duration", [f"{x:g}w" if x else "" for x in counts])
        return
    ends = list(map(cache(partial(_ends, body.layout.title("period").unit)), texts))
    body.cells["start"] = [first for first, _ in ends]
    # Beside a duration, a lone day or week tells only when the task starts.
    lengths = map(trimmed, body.cells.get("duration", [""] * len(body)))
    body.cells["finish"] = [
        "" if first == last and length else last
        for (first, last), length in zip(ends, lengths, strict=True)
    ]


def _ends(title_unit: str | None, text: str) -> tuple[str, str]:
    if dates := periods.two_dates(text):
        return dates
    if last := periods.last_date(text):
        return "", last
    if found := periods.numbered(text, unit=title_unit) or periods.offsets(text):
        unit = f"{found.unit} " if found.unit else ""
        return unit + found.first, unit + found.last
    return text, text


def _split_agenda(body: Body, texts: list[str], report: Report) -> None:
    """A day is often written only beside its first item."""
    days = list(map(trimmed, body.cells.get("start", [""] * len(body))))
    for index in range(1, len(days)):
        days[index] = days[index] or days[index - 1]
    is_dated = any(loose_date(day) for day in days[:200])
    order = {day: k for k, day in enumerate(dict.fromkeys(days))}
    starts, finishes, lengths = ([""] * len(body) for _ in range(3))
    for index, (day, text) in enumerate(zip(days, texts, strict=True)):
        before, shift = (f"{day} ", 0) if is_dated else ("", order[day] * WHOLE_DAY)
        if not (times := clock_times.two_times(text) or clock_times.two_times(f"{text}-{text}")):
            starts[index] = day if is_dated and is_no_value(text) else text
            continue
        first, last = times
        starts[index] = before + clock_times.written(shift + first)
        if is_dated and last > WHOLE_DAY:
            lengths[index] = f"{last - first} min"
        else:
            finishes[index] = before + clock_times.written(shift + last)
    body.cells |= {"start": starts, "finish": finishes}
    if any(lengths):
        body.cells.setdefault("duration", lengths)
    if not is_dated:
        report.notes.say(tr("With no date, times of day count the hours from the first midnight."))


def read_marks(body: Body, report: Report) -> None:
    if "marks" not in body.cells:
        return
    layout, rows = body.layout, body.cells.pop("marks")
    columns = [layout.columns["marks"], *layout.roles.further.get("marks", ())]
    titles = [layout.title_at(k).text for k in columns]
    rows = _with_merged_marks(body, rows, columns)
    starts, finishes = marks.ends(titles)
    first, last = (quoted(layout.column_name(k)) for k in (columns[0], columns[-1]))
    report.notes.say(
        tr(
            "A task runs from its first mark to its last, under {first} to {last}.",
            first=first,
            last=last,
        )
    )
    idle = [k for k in marks.weekend_columns(titles) if all(row[k] != "x" for row in rows)]
    runs = [_runs(row, idle) for row in rows]
    name = "name" if "name" in body.cells else "id"
    split = [trimmed(body.cells[name][k]) for k, own in enumerate(runs) if len(own) > 1]
    if any(map(body.is_filled, _NEED_ONE_ROW)):
        report.notes.about(tr("A task runs on through the gaps between its marks"), split)
        runs = [[(own[0][0], own[-1][1])] if own else [] for own in runs]
    elif split:
        report.notes.about(SPLIT_NOTE, split)
        _repeat_rows(body, [len(own) or 1 for own in runs])
    bars = [bar for own in runs for bar in [(starts[a], finishes[b]) for a, b in own] or [("", "")]]
    body.cells["start"], body.cells["finish"] = [x for x, _ in bars], [x for _, x in bars]


def _with_merged_marks(body: Body, rows: list[str], columns: list[int]) -> list[str]:
    """A mark in merged cells covers them all."""
    index = {number: k for k, number in enumerate(body.numbers)}
    for merge in body.sheet.merges:
        first, end = bisect_left(columns, merge.left), bisect_right(columns, merge.right)
        if (row := index.get(merge.top)) is not None and rows[row][first:end].startswith("x"):
            rows[row] = rows[row][:first] + "x" * (end - first) + rows[row][end:]
    return rows


def _runs(row: str, idle: list[int]) -> list[tuple[int, int]]:
    """The first and last column of each run of marks. `idle` columns break none."""
    signs = list(row)
    for column in idle:
        signs[column] = "-"
    return [(run.start(), run.end() - 1) for run in re.finditer("x(?:[-x]*x)?", "".join(signs))]


def _repeat_rows(body: Body, counts: list[int]) -> None:
    check_counts(tasks=sum(counts))
    body.keep([row for row, count in enumerate(counts) for _ in range(count)])
    tails = [f" ({part + 1})" * (count > 1) for count in counts for part in range(count)]
    for name in body.cells.keys() & {"id", "name"}:
        pairs = zip(body.cells[name], tails, strict=True)
        body.cells[name] = [x.rstrip() + tail if tail and x else x for x, tail in pairs]
