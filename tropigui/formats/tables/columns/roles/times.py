"""The columns that say when: lengths, dates, periods, and the ends of arrows."""

from __future__ import annotations

from contextlib import suppress
from datetime import date

import numpy as np

from tropigui.formats.tables.columns.contents import CellKind, Contents, kind_of
from tropigui.formats.tables.columns.headers import ESTIMATES, PLAIN
from tropigui.formats.tables.columns.roles.casting import BY_CONTENTS, Casting
from tropigui.formats.tables.columns.roles.fitness import fitness, in_order
from tropigui.formats.tables.notation import clock_times, periods
from tropigui.formats.tables.notation.cells import DIGIT
from tropigui.support.errors import PlanError

_FEW_PERIODS, _LEADING_DATES = 6, 6
_WHEN = frozenset(["date", "planned", "period", "time"])


def finds_ends(cast: Casting) -> bool:
    """Whether two columns are the ends of links or of arrows."""
    ends = {}
    for name in ("from", "to"):
        bids = [(cast.titles[k].strength(name), -k) for k in cast.free()]
        strength, column = max(bids, default=(0, 0))
        ends[name] = cast.has.get(name, -column if strength >= 0.85 else None)
    source, target = ends.values()
    if source is None or target is None or source == target:
        return False
    if not {"from", "to"} <= cast.has.keys():
        is_dated = cast.contents[source].share(CellKind.DATE, CellKind.CLOCK) > 0.5
        # Tasks may list their predecessors and their successors, side by side.
        is_list = cast.titles[source].strength("predecessors") and any(
            max(title.strength("id"), title.strength("name")) >= 0.8
            for title in cast.titles.values()
        )
        if is_dated or (is_list and "from" not in cast.has):
            return False
    cast.give("from", source, 1)
    cast.give("to", target, 1)
    return True


def is_arrows(cast: Casting) -> bool:
    """Whether the rows between two events have durations, and so are the tasks."""
    return "duration" in cast.has or any(
        cast.contents[k].filled and max(cast.score("duration", k), cast.score("likely", k))
        for k in cast.free()
        if max(cast.titles[k].strength("duration"), cast.titles[k].strength("likely")) >= 0.6
    )


def find_estimates(cast: Casting) -> None:
    """Three estimates stand beside a duration that a title plainly names, or else in for it."""
    is_plain = cast.strength("duration") >= PLAIN and cast.contents[cast.has["duration"]].filled
    # `dur_m` names minutes, unless `dur_o` and `dur_p` stand beside it.
    if is_plain and cast.titles[cast.has["duration"]].unit != "minute":
        titled = {x for x in ESTIMATES for k in cast.free() if x in cast.titles[k].meanings}
        cast.by_titles(list(titled) if {"optimistic", "pessimistic"} <= titled else [])
        return
    before = dict(cast.has)
    cast.drop("duration")
    cast.by_titles(ESTIMATES)
    found = [cast.contents[cast.has[x]] for x in ESTIMATES if x in cast.has]
    is_own = not is_plain or before["duration"] in (cast.has.get(x) for x in ESTIMATES[:2])
    if len(found) < 3 or not is_own or not in_order(found[0], found[2]):
        cast.has.clear()
        cast.has.update(before)


def find_dates(cast: Casting) -> None:
    has, contents = cast.has, cast.contents
    for name in ("start", "finish"):
        is_empty = name in has and cast.rows and not contents[has[name]].filled
        if is_empty and "period" in has:
            cast.drop(name)
    has_work = "duration" in has or "likely" in has
    if "marks" in has:
        # Dates that are typed count for more than bars, and bars for more than other numbers.
        if not has.keys() & {"start", "period"}:
            _pair_dates(cast, [k for k in _untitled_dates(cast) if k < has["marks"]])
        ends = [has[x] for x in ("start", "finish") if x in has]
        is_typed = (
            "start" in has and contents[has["start"]].fullness >= contents[has["marks"]].fullness
        )
        is_typed |= any(
            contents[k].date_share + contents[k].share(CellKind.CLOCK) > 0.5 for k in ends
        )
        is_typed |= "period" in has and contents[has["period"]].share_of(periods.two_dates) > 0.5
        if not is_typed:
            cast.drop("start", "finish", "period", "duration")
            return
    if _finds_agenda(cast):
        return
    _find_tracked_dates(cast)
    if "start" not in has:
        _prefer_dated_periods(cast)
    if not has_work and _finds_dated_weeks(cast):
        return
    is_bare = "period" in has and contents[has["period"]].share(CellKind.NUMBER) > 0.5
    if "start" in has or (is_bare and has_work and "predecessors" in has):
        cast.drop("period")
    elif "period" in has:
        cast.drop("finish")
    dated = _untitled_dates(cast)
    if "finish" in has and "start" not in has:  # The start's title may have been copied too.
        twins = [k for k in cast.near() if cast.titles[k].key == cast.titles[has["finish"]].key]
        if twins[:1] == [has["finish"] + 1] and _is_dated(contents[twins[0]]):
            cast.drop("finish")
            dated = [twins[0] - 1, twins[0]]
    if 0 < cast.strength("start") < 0.5:  # A bare `Date` may be either end.
        dated = sorted([has.pop("start"), *dated])
    if "period" not in has and "earliest_start" not in has:
        _pair_dates(cast, dated)
    is_open = "finish" not in has or not contents[has["finish"]].filled
    is_started = "start" in has or ("actual_start" in has and not has_work)
    is_gappy = "duration" in has and (_lacks_lengths(cast) or _runs_to_due_dates(cast))
    if is_open and is_started and (cast.strength("duration") < PLAIN or is_gappy):
        due = has.get("latest_finish")
        is_due = due is not None and "latest" not in cast.titles[due].meanings
        if is_due and due not in cast.chosen and "earliest_start" not in has:
            cast.give("finish", has.pop("latest_finish"), 0.7)


def _untitled_dates(cast: Casting) -> list[int]:
    """The free columns of dates whose titles name no field. A template may say `date` in some."""
    is_alone = not cast.has.keys() & {"start", "actual_start"}  # Then `Date started` is the start.
    meanings = _WHEN | {"actual", "duration"} if is_alone else _WHEN
    unnamed = (k for k in cast.near() if cast.titles[k].meanings <= meanings)
    return [k for k in unnamed if _is_dated(cast.contents[k])]


def _is_dated(contents: Contents) -> bool:
    dates = contents.share(CellKind.DATE)
    first = [kind_of(x) for x in contents.filled[:_LEADING_DATES]]  # Remarks may follow below.
    return (
        dates >= 0.8
        or first.count(CellKind.DATE) == _LEADING_DATES
        or (
            dates >= 0.3
            and len(set(contents.filled)) * dates > 1
            and contents.share_of(DIGIT.search) == dates
        )
    )


def _lacks_lengths(cast: Casting) -> bool:
    """Whether a row has a start and a later due date, but no duration to go between them."""
    names = ("start", "latest_finish", "duration")
    rows = zip(
        *(cast.contents[cast.has[x]].cells if x in cast.has else () for x in names), strict=False
    )
    return any(
        start and due and start != due and length in ("", "0") for start, due, length in rows
    )


def _runs_to_due_dates(cast: Casting) -> bool:
    """Whether a chart draws tasks up to their due dates, or the durations measure them so."""
    if not {"start", "latest_finish"} <= cast.has.keys():
        return False
    if "marks" in cast.has and "predecessors" not in cast.has:
        return True
    start, due, length = (
        cast.contents[cast.has[x]] for x in ("start", "latest_finish", "duration")
    )
    for day_first in (True, False):
        with suppress(PlanError):
            rows = [
                (days, *_differences(first.read(day_first), last.read(day_first)))
                for first, last, days in zip(start.dates, due.dates, length.numbers, strict=True)
                if first and first.year and last and last.year and days
            ]
            exact = sum(days in (worked, whole, whole + 1) for days, whole, worked in rows)
            near = sum(worked <= days <= whole + 1 for days, whole, worked in rows)
            if exact > max(1, len(rows) / 3) and near > 0.75 * len(rows):
                return True
    return False


def _differences(first: date, last: date) -> tuple[int, int]:
    """In days, and in working days."""
    begin, end = (np.datetime64(x, "D") for x in (first, last))
    return last.toordinal() - first.toordinal(), int(np.busday_count(begin, end))


def _find_tracked_dates(cast: Casting) -> None:
    """Beside a due date, a tracker's `Started` and `Completed` tell what has happened."""
    has, titles, contents = cast.has, cast.titles, cast.contents
    if "latest_finish" not in has or not contents[has["latest_finish"]].filled:
        return
    for column in cast.near() + [k for x, k in has.items() if x == "finish"]:
        said = titles[column].meanings - {"date"}
        if column in cast.chosen or contents[column].share(CellKind.DATE) < 1:
            continue
        if said == {"actual"} and titles[column].key.startswith("start"):
            if "actual_start" not in has:
                cast.give("actual_start", column, 0.85)
        elif said == {"complete"} and "actual_finish" not in has:
            is_rarer = contents[column].fullness < contents[has["latest_finish"]].fullness
            if is_rarer and has.keys() & {"start", "actual_start"}:
                if has.get("finish") == column:
                    cast.drop("finish")
                cast.give("actual_finish", column, 0.85)


def _finds_dated_weeks(cast: Casting) -> bool:
    """Whether a column has a date for each numbered week. The weeks then give only lengths."""
    has, contents = cast.has, cast.contents
    if "period" not in has or "finish" in has or cast.titles[has["period"]].unit != "week":
        return False
    weeks = [periods.numbered(cell, unit="week") for cell in contents[has["period"]].cells]
    unnamed = [k for k in cast.near() if cast.titles[k].meanings <= _WHEN]
    for column in [has["start"]] if "start" in has else unnamed:
        for day_first in (True, False):
            with suppress(PlanError):
                origins = {
                    when.read(day_first).toordinal() - 7 * float(week.first)
                    for when, week in zip(contents[column].dates, weeks, strict=True)
                    if when and when.year and when.day and week
                }
                if len(origins) == 1 and len(set(contents[column].filled)) > 2:
                    cast.give("start", column, 1 if column in cast.chosen else BY_CONTENTS)
                    return True
    return False


def find_weights(cast: Casting) -> None:
    """In a list of links, the weight of an arc is its lag."""
    for column in cast.unknown() if "lag" not in cast.has else ():
        if cast.titles[column].key == "weight" and cast.contents[column].may_be_lengths:
            cast.give("lag", column, BY_CONTENTS)


def _prefer_dated_periods(cast: Casting) -> None:
    """Pairs of dates say more than the numbers of weeks, whatever their title."""
    columns = [cast.has["period"]] if "period" in cast.has else []
    for column in columns + cast.near():
        if column in cast.chosen:
            return
        is_open = cast.titles[column].is_unknown or cast.titles[column].strength("period")
        found = cast.contents[column]
        is_counted = not (columns or cast.titles[column].text) and found.share(CellKind.PERIOD) == 1
        if is_open and (is_counted or found.share_of(periods.dates_within) > 0.6):
            if column not in columns:
                cast.give("period", column, BY_CONTENTS)
            return


def _finds_agenda(cast: Casting) -> bool:
    """Whether a column has both times of day. Another may then give the days."""
    has, contents = cast.has, cast.contents
    columns = [*(has[x] for x in ("start", "period") if x in has), *cast.near()]
    times = next((k for k in columns if contents[k].share_of(clock_times.two_times) > 0.5), None)
    if (
        times is None
        or "finish" in has
        or not cast.chosen.keys().isdisjoint({times} - {has.get("period")})
    ):
        return False
    days = [
        k
        for k in columns
        if k != times
        and (contents[k].date_share > 0.8 or cast.titles[k].unit == "day")
        and max(cast.titles[k].strength("period"), cast.titles[k].strength("start"))
    ]
    cast.drop("start", "period", "duration")
    cast.give("period", times, 1)
    if days and "start" not in has:
        cast.give("start", days[0], 1)
    return True


def _pair_dates(cast: Casting, dated: list[int]) -> None:
    has = cast.has
    ends = has.get("finish", has.get("latest_finish"))
    if ends is not None and not cast.contents[ends].filled:
        ends = None
    starts = [has["start"]] if "start" in has else dated
    for start in starts:
        for finish in dated if ends is None else [ends]:
            if start != finish and in_order(cast.contents[start], cast.contents[finish]):
                for name, column in (("start", start), ("finish", finish)):
                    if column in dated:
                        cast.give(name, column, BY_CONTENTS)
                return
    if dated and "start" not in has and ends is None:
        cast.give("start", dated[0], BY_CONTENTS)


def find_lengths(cast: Casting) -> None:
    has, contents = cast.has, cast.contents
    if "remaining" in has and "finish" not in has:
        _add_days_done(cast)
    spans = all(x in has and contents[has[x]].filled for x in ("start", "finish"))
    if spans and "duration" in has:  # Few finishes leave most lengths to the estimates.
        spans = 2 * len(contents[has["finish"]].filled) > len(contents[has["duration"]].filled)
    is_period = "period" in has and contents[has["period"]].share_of(periods.last_date) < 0.5
    if is_period and "duration" in has:  # Only the phases may have periods.
        is_period = _FEW_PERIODS * len(contents[has["period"]].filled) > len(
            contents[has["duration"]].filled
        )
    if "duration" in has and (spans or is_period):
        # Beside dates an estimate is the effort, which may be spread over any time.
        title = cast.titles[has["duration"]]
        is_effort = cast.strength("duration") < 0.85 and (spans or "predecessors" not in has)
        is_effort &= not (spans and title.unit not in (None, "day") and _is_difference(cast))
        if is_effort or not fitness("duration", title, contents[has["duration"]]):
            cast.drop("duration")
    elif not spans and not has.keys() & {"duration", "likely", "period", "marks"}:
        for column in [
            k for k in cast.near() if cast.titles[k].strength("period")
        ] + cast.unknown():
            if contents[column].share(CellKind.LENGTH) >= 0.8 and "duration" not in has:
                cast.give("duration", column, BY_CONTENTS)
    if "actual_duration" in has and not has.keys() & {"duration", "likely"} and not spans:
        cast.rename("actual_duration", "duration")
    if "actual_start" not in has or "actual_finish" in has:
        cast.drop("actual_duration")
    if {"remaining", "duration"} <= has.keys() and _outlasts_durations(cast):
        cast.drop("remaining")
    if "remaining" in has and not has.keys() & {"actual_start", "percent_complete"}:
        if not has.keys() & {"duration", "likely"} and not spans:
            cast.give("duration", has["remaining"], 0.7)
        cast.drop("remaining")


def _is_difference(cast: Casting) -> bool:
    """Whether the durations are mostly Finish minus Start, as bare numbers. They name the unit."""
    columns = (cast.contents[cast.has[x]].numbers for x in ("start", "finish", "duration"))
    rows = [(a, b, x) for a, b, x in zip(*columns, strict=True) if a is not None and b and x]
    return 2 * sum(b - a == x for a, b, x in rows) > len(rows)


def _add_days_done(cast: Casting) -> None:
    """The table behind a stacked bar chart has the days done, and then the days left."""
    has, left = cast.has, cast.has["remaining"]
    if left - 1 not in (*cast.free(), has.get("duration"), has.get("percent_complete")):
        return
    title, done = cast.titles[left - 1], cast.contents[left - 1]
    is_titled = title.meanings & {"complete", "actual"} and "percent" not in title.meanings
    is_counted = done.share(CellKind.NUMBER) == 1 and max(filter(None, done.numbers), default=0) > 1
    if is_titled and is_counted and has.get("duration", left - 1) == left - 1 and "start" in has:
        cast.drop("remaining", *["percent_complete"] * (has.get("percent_complete") == left - 1))
        cast.give("duration", left - 1, BY_CONTENTS)
        cast.roles.further["duration"] = [left]


def _outlasts_durations(cast: Casting) -> bool:
    """Whether bare numbers that remain mostly exceed the durations, and so are hours of effort."""
    left, whole = (cast.contents[cast.has[x]].numbers for x in ("remaining", "duration"))
    over = [a > b for a, b in zip(left, whole, strict=True) if a and b]
    return not cast.titles[cast.has["remaining"]].unit and sum(over) > max(1, len(over) / 2)


def find_bare_lengths(cast: Casting) -> None:
    """Numbers with no known title could be costs, unless the starts or the table's shape tell."""
    has, contents = cast.has, cast.contents
    if has.keys() & {"duration", "likely", "period", "marks", "finish"}:
        return
    found = [k for k in cast.unknown() if contents[k].may_be_lengths]
    if "start" in has:
        found = [k for k in found if _leads_to_starts(contents[has["start"]], contents[k])]
    elif "predecessors" not in has or any(cast.titles[k].text for k in found):
        return
    if len(found) == 1:
        cast.give("duration", found[0], BY_CONTENTS)


def _leads_to_starts(starts: Contents, lengths: Contents) -> bool:
    """Whether so many days after most starts, be it only working days, another task starts."""
    for day_first in (True, False):
        try:
            rows = [
                (when.read(day_first), int(length))
                for when, length in zip(starts.dates, lengths.numbers, strict=True)
                if when and when.year and length and length >= 1
            ]
        except PlanError:
            continue
        days, counts = np.array([x for x, _ in rows], "datetime64[D]"), [x for _, x in rows]
        for week in ("1111111", "1111100") if rows else ():
            ends = np.busday_offset(days, counts, "forward", week)
            if np.isin(ends, days).sum() >= max(2, 0.6 * (len(rows) - 1)):
                return True
    return False
