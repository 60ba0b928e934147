"""The fields that are spread over several columns."""

from __future__ import annotations

import re

from tropigui.formats.tables.columns.contents import CellKind, Contents, kind_of
from tropigui.formats.tables.columns.headers import ESTIMATES, OUTLINE_FIELDS
from tropigui.formats.tables.columns.roles.casting import BY_CONTENTS, LISTS, Casting
from tropigui.formats.tables.columns.roles.fitness import in_order, named_share
from tropigui.formats.tables.columns.roles.ladder import find_ladder
from tropigui.formats.tables.notation.cells import shows_work
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.plan.time.length_text import unit_of

_SPARSE = 0.5
_DOTTED = re.compile(r"[0-9]{1,3}(?:\.[0-9]{1,3})*\.?")


def find_further_columns(cast: Casting) -> None:
    has, further = cast.has, cast.roles.further
    for name in filter(has.__contains__, LISTS):
        first = cast.titles[has[name]]
        for column in cast.free():
            title = cast.titles[column]
            is_alike = title.key.strip("0123456789") == first.key.strip("0123456789")
            is_next = column == further.get(name, [has[name]])[-1] + 1
            is_next &= column < len(cast.header) or not cast.header
            is_spilt = name == "predecessors" and is_next and not title.text
            if is_spilt and cast.contents[column].filled:
                is_spilt = named_share(cast.contents[column], cast.targets(has.get("id"))) == 1
            if is_spilt or (title.text and is_alike and title.remark == first.remark):
                further.setdefault(name, []).append(column)
    _join_units(cast)
    _join_times_of_day(cast)
    _join_stand_ins(cast)
    find_ladder(cast)
    _find_outline_codes(cast)
    _find_parts(cast)


def _join_units(cast: Casting) -> None:
    """Each length may have its unit in a column of its own, further right."""
    names = [x for x in ("duration", *ESTIMATES) if x in cast.has and x not in cast.roles.further]
    for column in cast.free() if names else ():
        found = cast.contents[column]
        if column > cast.has[names[0]] and found.filled and found.share_of(unit_of) == 1:
            for name in names:
                if cast.contents[cast.has[name]].share(CellKind.NUMBER) == 1:
                    cast.roles.further[name] = [column]
            return


def _find_parts(cast: Casting) -> None:
    """`Start, End, Start, End`, where the second pair follows the first and is no rival of it."""
    has, titles, contents = cast.has, cast.titles, cast.contents
    if not {"start", "finish"} <= has.keys() or has["finish"] != has["start"] + 1:
        return
    if not titles[has["start"]].claims or has.keys() & {
        "duration",
        "predecessors",
        "successors",
        *OUTLINE_FIELDS,
    }:
        return
    keys = [titles[has[x]].key.strip("0123456789") for x in ("start", "finish")]
    column, free, parts, follows = has["finish"] + 1, set(cast.free()), [], True
    while {column, column + 1} <= free:
        if [titles[k].key.strip("0123456789") for k in (column, column + 1)] != keys:
            break
        later = [row for row in cast.rows if is_part(row.cells[column : column + 2])]
        follows &= not later or in_order(Contents(later, column - 1), Contents(later, column))
        parts.append((column, column + 1))
        column += 2
    if (follows or len(parts) > 2) and any(contents[start].filled for start, _ in parts):
        cast.roles.parts = parts


def is_part(ends: list[str]) -> bool:
    """Tell whether two columns are a further start and finish, not empty or zero padding."""
    return len(ends) == 2 and all(shows_work(x) and not is_no_value(x) for x in ends)


def _join_stand_ins(cast: Casting) -> None:
    """A second column of starts or finishes, such as Jira's inferred ones, fills the gaps."""
    has, contents, further = cast.has, cast.contents, cast.roles.further
    for name, other in (("start", "start"), ("finish", "latest_finish")):
        if name not in has or name in further or contents[has[name]].fullness == 1:
            continue
        for column in cast.free():
            title, found = cast.titles[column], contents[column]
            is_titled = max(title.strength(name), title.strength(other)) > 0.5
            is_fuller = found.fullness > contents[has[name]].fullness
            if is_titled and is_fuller and found.share(CellKind.DATE) == 1:
                further.setdefault(name, [column])


def _find_outline_codes(cast: Casting) -> None:
    """Untitled codes such as `1.2.1` that mostly extend an earlier one. They too may step right."""
    if cast.has.keys() & OUTLINE_FIELDS:
        return
    columns: list[int] = []
    for column in cast.unknown():
        is_next = not columns or column == columns[-1] + 1
        found = cast.contents[column]
        counts_rows = found.is_serial and found.fullness > _SPARSE
        if is_next and found.share_of(_DOTTED.fullmatch) == 1 and not counts_rows:
            columns.append(column)
    rows = [
        list(filter(None, x)) for x in zip(*(cast.contents[k].cells for k in columns), strict=True)
    ]
    codes = [row[0].rstrip(".").removesuffix(".0") for row in rows if len(row) == 1]
    parts = [tuple(map(int, code.split("."))) for code in codes if _DOTTED.fullmatch(code)]
    known = set(parts)
    beneath = sum(x[:-1] in known for x in parts)
    if len(parts) >= 0.9 * len(rows) and parts == sorted(known) and 2 * beneath > len(rows):
        cast.give("wbs", columns[0], BY_CONTENTS)
        if columns[1:]:
            cast.roles.further["wbs"] = columns[1:]


def _join_times_of_day(cast: Casting) -> None:
    """`Start date` and `Start time`, or one `Date` for both times."""
    has, contents = cast.has, cast.contents
    columns = [*cast.free(), *(has[x] for x in ("start", "finish") if x in has)]
    for name in ("start", "finish"):
        titled = [k for k in columns if cast.titles[k].strength(name) and k not in cast.chosen]
        days = [k for k in titled if contents[k].share(CellKind.DATE) > 0.8]
        days += [k for k in columns if cast.titles[k].meanings == {"date"}]
        days += [has["start"]] if name == "finish" and "start" in cast.roles.further else []
        times = [k for k in titled if contents[k].share(CellKind.CLOCK) > 0.8]
        if days and times and contents[days[0]].share_of(_is_bare_date) > 0.8:
            cast.give(name, days[0], 1)
            cast.roles.further[name] = times[:1]


def _is_bare_date(cell: str) -> bool:
    return ":" not in cell and kind_of(cell) is CellKind.DATE
