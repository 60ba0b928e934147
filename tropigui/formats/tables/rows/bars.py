"""Starts and finishes from the cells that hold both: periods, and the marks of a chart."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from datetime import date
from functools import cache, partial
from itertools import chain, compress

from tropigui.formats.importing.notes import Notes
from tropigui.formats.tables.columns.contents import plain_number
from tropigui.formats.tables.columns.headers import OUTLINE_FIELDS
from tropigui.formats.tables.notation import clock_times, periods
from tropigui.formats.tables.notation.cells import DIGIT
from tropigui.formats.tables.notation.dates import loose_date
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.rows.body import GUESSED_NOTE, SPLIT_NOTE, Body
from tropigui.formats.tables.rows.nesting import row_looks
from tropigui.formats.tables.seeing.bars import IDLE, WORK
from tropigui.formats.tables.seeing.scale import Scale
from tropigui.formats.tables.sheets import HEAD_ROWS, PLAIN_LOOK, column_letters
from tropigui.plan.blanks import trimmed
from tropigui.plan.time.calendar import WHOLE_DAY
from tropigui.support.limits import check_counts
from tropigui.support.translation import tr

_RUN = re.compile(f"{WORK}(?:[{IDLE}{WORK}]*{WORK})?")
_FEW_TYPED = 5
"""So many bars for each typed date count for more than those dates."""
_NEED_ONE_ROW = (*OUTLINE_FIELDS, "predecessors", "successors")


def with_periods_split(body: Body, notes: Notes) -> Body:
    if "period" not in body.cells:
        return body
    texts, body = list(map(trimmed, body.cells["period"])), body.with_cells("period")
    if any(map(clock_times.two_times, texts[:HEAD_ROWS])):
        return _as_agenda(body, texts, notes)
    if "start" in body.cells:  # Dates beside the numbers of weeks.
        weeks = [periods.numbered(text, unit="week") for text in texts]
        counts = [f"{float(x.last) - float(x.first) + 1:g}w" if x else "" for x in weeks]
        return body.with_cells(duration=body.cells.get("duration", counts))
    asides = list(map(periods.in_brackets, texts))
    if all(periods.two_dates(x) or loose_date(x) for x in compress(asides, texts)):
        texts = asides  # Dates say more than the numbers of their weeks.
    ends = list(map(cache(partial(_ends, body.layout.title("period").unit)), texts))
    # Beside a duration, a lone day or week tells only when the task starts.
    pairs = zip(ends, map(trimmed, body.cells.get("duration", [""] * len(body))), strict=True)
    finishes = ["" if first == last and length else last for (first, last), length in pairs]
    return body.with_cells(start=[first for first, _ in ends], finish=finishes)


def _ends(title_unit: str | None, text: str) -> tuple[str, str]:
    if dates := periods.two_dates(text) or (not title_unit and periods.dotted_days(text)):
        return dates
    if last := periods.last_date(text):
        return "", last
    if found := periods.numbered(text, unit=title_unit) or periods.offsets(text):
        unit = f"{found.unit} " if found.unit else ""
        return unit + found.first, unit + found.last
    return text, text


def _as_agenda(body: Body, texts: list[str], notes: Notes) -> Body:
    """A day is often written only beside its first item."""
    days = list(map(trimmed, body.cells.get("start", [""] * len(body))))
    for index in range(1, len(days)):
        days[index] = days[index] or days[index - 1]
    is_dated = any(loose_date(day) for day in days[:HEAD_ROWS])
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
    if not is_dated:
        notes.say(tr("With no date, times of day count the hours from the first midnight."))
    if any(lengths) and "duration" not in body.cells:
        body = body.with_cells(duration=lengths)
    return body.with_cells(start=starts, finish=finishes)


def with_bars(body: Body, notes: Notes) -> Body:
    """Give the rows that have no times of their own those of their bars."""
    if "marks" not in body.cells or not (scale := body.layout.scale):
        return body
    blank = [""] * len(body)
    own = list(zip(*(body.cells.get(x, blank) for x in ("start", "finish")), strict=True))
    runs = [_runs(bar, scale) for bar in body.cells["marks"]]
    body, is_typed = body.with_cells("marks"), [any(map(DIGIT.search, ends)) for ends in own]
    body = replace(
        body,
        has_bars=2 * sum(map(bool, runs)) > len(runs),
        bars_show_durations=_show_durations(runs, body.cells.get("duration", [])),
    )
    if body.has_bars and loose_date(scale.starts[0]) and all(map(_is_day_of_month, chain(*own))):
        own, is_typed = [("", "")] * len(body), [False] * len(body)  # The chart has their months.
    if (
        any(is_typed)
        and _FEW_TYPED * sum(is_typed) < sum(map(bool, runs))
        and not _like_typed(scale, own, runs)
    ):
        notes.about(
            tr("A lone date beside the chart was left out"),
            [x[0] or x[1] for x in compress(own, is_typed)],
        )
        own, is_typed = [("", "")] * len(body), [False] * len(body)
    if any(is_typed) and not (scale := _like_typed(scale, own, runs)):
        rows = zip(body.numbers, runs, is_typed, strict=True)
        return replace(body, unplaced=[k for k, bars, typed in rows if bars and not typed])
    if not body.is_filled("finish") and not body.cells.keys() & {"duration", "likely"}:
        pairs = zip(own, runs, is_typed, strict=True)
        own = [
            (x[0], scale.finishes[bars[-1][1]]) if bars and typed else x for x, bars, typed in pairs
        ]
        body = body.with_cells(finish=[x for _, x in own]) if any(is_typed) else body
    runs = [[] if typed else bars for typed, bars in zip(is_typed, runs, strict=True)]
    if not any(runs):
        return body
    first, last = map(column_letters, (scale.columns[0], scale.columns[-1]))
    notes.say(
        tr(
            "Tasks were placed by their bars in the chart. Its columns {first} to {last} were"
            " read as {start} to {end}.",
            start=scale.starts[0],
            end=scale.finishes[-1],
            first=first,
            last=last,
        )
    )
    notes.about(
        tr("Where the time scale is out of step, a column was dated by its neighbours"),
        map(column_letters, scale.slips),
    )
    if scale.may_swap:
        notes.say(
            tr(
                "The time scale may have the day or the month first. If it was misread, write its"
                " months as words."
            )
        )
    if scale.is_guessed and not any(is_typed):
        notes.say(tr(GUESSED_NOTE))
    for row in _bold_rows(body):  # A summary's bar may have the gaps of its tasks.
        runs[row] = _spanned(runs[row])
    split = [trimmed(body.labels[k]) for k, bars in enumerate(runs) if len(bars) > 1]
    body = replace(body, broken_bars=len(split))
    if any(is_typed) or any(map(body.is_filled, _NEED_ONE_ROW)):
        notes.about(tr("A task runs on through the gaps between its marks"), split)
        runs = list(map(_spanned, runs))
    elif split:
        notes.about(tr(SPLIT_NOTE), split)
        body = _with_rows_repeated(body, [len(bars) or 1 for bars in runs])
    ends = [
        pair
        for bars, typed in zip(runs, own, strict=True)
        for pair in [(scale.starts[a], scale.finishes[b]) for a, b in bars] or [typed]
    ]
    return body.with_cells(start=[x for x, _ in ends], finish=[x for _, x in ends])


def _bold_rows(body: Body) -> list[int]:
    """The rows whose names are bold, if most are not."""
    looks = row_looks(body)
    rows = [k for k, number in enumerate(body.numbers) if looks.get(number, PLAIN_LOOK).bold]
    return rows if 2 * len(rows) < len(body) else []


def _spanned(bars: list[tuple[int, int]]) -> list[tuple[int, int]]:
    return [(bars[0][0], bars[-1][1])] if bars else []


def _runs(bar: str, scale: Scale) -> list[tuple[int, int]]:
    """The first and last column of each piece. A gap that takes no whole day breaks none."""
    found: list[tuple[int, int]] = []
    for run in _RUN.finditer(bar):
        first, last = run.start(), run.end() - 1
        if found and {*scale.starts[found[-1][1] : first]} <= {
            scale.starts[found[-1][1]],
            scale.starts[first],
        }:
            first = found.pop()[0]
        found.append((first, last))
    return found


def _is_day_of_month(cell: str) -> bool:
    return len(cell) < 3 and (not cell or cell.isdigit())


def _show_durations(runs: list[list[tuple[int, int]]], durations: list[str]) -> bool:
    """A bar that begins at the chart's edge may have been cut short by scrolling."""
    fits = [
        any(b - a + 1 == days or (a == 0 and b < days) for a, b in bars)
        for bars, days in zip(runs, map(plain_number, durations), strict=False)
        if bars and days
    ]
    return 2 * sum(fits) > len(fits)


def _like_typed(
    scale: Scale, own: list[tuple[str, ...]], runs: list[list[tuple[int, int]]]
) -> Scale | None:
    """The scale in the terms of the typed starts. Those that have a bar can date counted days."""
    dates = [loose_date(trimmed(start)) for start, _ in own]
    if bool(loose_date(scale.starts[0])) == any(dates):
        # A chart that belies the typed dates is a template's, which nobody has kept up.
        pairs = [
            (x, loose_date(scale.starts[bars[0][0]]))
            for x, bars in zip(dates, runs, strict=True)
            if x and bars
        ]
        fits = [
            y is not None and y.year in (0, x.year) and (x.may_swap or x.month == y.month)
            for x, y in pairs
        ]
        return scale if 2 * sum(fits) >= len(fits) else None
    step = {"day": 1, "week": 7}.get(scale.starts[0].partition(" ")[0])
    origins = [
        when.read(None).toordinal() - step * bars[0][0]
        for when, bars in zip(dates, runs, strict=True)
        if step and bars and when and when.year and when.day and not when.may_swap
    ]
    mondays = [x - (x - 1) % 7 for x in origins if step == 7]  # Work may start within a week.
    for origin, count in Counter(origins).most_common(1) + Counter(mondays).most_common(1):
        if step and count > 1 and 2 * count > len(origins):
            firsts = [origin + step * k for k in range(len(scale.columns))]
            starts, finishes = (
                [str(date.fromordinal(x + more)) for x in firsts] for more in (0, step - 1)
            )
            return replace(scale, starts=starts, finishes=finishes)
    return None


def _with_rows_repeated(body: Body, counts: list[int]) -> Body:
    check_counts(tasks=sum(counts))
    rows = [row for row, count in enumerate(counts) for _ in range(count)]
    tails = [f" ({part + 1})" * (count > 1) for count in counts for part in range(count)]
    body, cells = body.taking(rows), {}
    for name in body.cells.keys() & {"id", "name"}:
        pairs = zip(body.cells[name], tails, strict=True)
        cells[name] = [x.rstrip() + tail if tail and x else x for x, tail in pairs]
    for name in body.cells.keys() & {"fixed_cost", "actual_cost", "work"}:  # Counted once.
        cells[name] = [
            x * (tail in ("", " (1)")) for x, tail in zip(body.cells[name], tails, strict=True)
        ]
    return body.with_cells(**cells)
