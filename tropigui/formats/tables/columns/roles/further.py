"""The fields that are spread over several columns."""

from __future__ import annotations

import re
from collections import Counter
from itertools import groupby
from operator import and_, or_

from tropigui.formats.tables.columns.contents import CellKind, Contents, kind_of
from tropigui.formats.tables.columns.headers import OUTLINE_FIELDS
from tropigui.formats.tables.columns.roles.casting import BY_CONTENTS, LISTS, Casting
from tropigui.formats.tables.columns.roles.fitness import in_order, named_share
from tropigui.formats.tables.notation.cells import shows_work
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.sheets import Row
from tropigui.plan.blanks import is_empty

_SPARSE, _FULL = 0.5, 0.8
_NEAR = 2
_TIMES = ("start", "finish", "period", "marks", "duration")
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
    _join_times_of_day(cast)
    _join_stand_ins(cast)
    _find_first_step(cast)
    _join_steps(cast)
    _join_wider_names(cast)
    _prefer_fuller_names(cast)
    _find_outline_codes(cast)
    _find_untitled_phases(cast)
    _find_parts(cast)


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
    column, free, parts = has["finish"] + 1, set(cast.free()), []
    while {column, column + 1} <= free:
        if [titles[k].key.strip("0123456789") for k in (column, column + 1)] != keys:
            break
        later = [row for row in cast.rows if is_part(row.cells[column : column + 2])]
        if later and not in_order(Contents(later, column - 1), Contents(later, column)):
            return
        parts.append((column, column + 1))
        column += 2
    if any(contents[start].filled for start, _ in parts):
        cast.roles.parts = parts


def is_part(ends: list[str]) -> bool:
    """Tell whether two columns are a further start and finish, not empty or zero padding."""
    return len(ends) == 2 and all(shows_work(x) and not is_no_value(x) for x in ends)


def _find_untitled_phases(cast: Casting) -> None:
    """Labels left of the names, each written once beside its first row, or in a run of rows."""
    has = cast.has
    if has.keys() & {"phase", *OUTLINE_FIELDS} or not cast.header:
        return
    named = has.get("name", has.get("id", 0))
    before = [k for k in cast.unknown() if k < named and cast.is_wordy(k)]
    for column in sorted(before, key=lambda k: k != named - 1):
        found = cast.contents[column]
        is_plain = column == named - 1 and not cast.titles[column].text  # Else they may be people.
        runs = [label for label, _ in groupby(found.filled)]
        is_grouping = found.cells[0] and 1 < len(runs) == len(set(runs)) <= len(found.cells) / 2
        if is_grouping and (is_plain or found.fullness <= _SPARSE):
            cast.give("phase", column, BY_CONTENTS)
            return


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


def _find_first_step(cast: Casting) -> None:
    """The plainest title of names may stand over the last of three levels, each on its own rows."""
    has = cast.has
    name = "name" if "name" in has else "id"
    if name not in has or has[name] in cast.chosen or has.keys() & {"predecessors", "successors"}:
        return
    first, *rest = steps = range(has[name] - 2, has[name] + 1)
    if not {*steps[:2]} <= {*cast.free()} or not all(map(cast.is_wordy, steps)):
        return
    levels = [own for row in cast.rows if (own := [k for k in steps if row.text(k)])]
    if levels[:3] == [[k] for k in steps] and max(map(len, levels)) == 1:
        del has[name]
        cast.give("name", first, BY_CONTENTS)
        cast.roles.further["name"] = rest


def _join_steps(cast: Casting) -> None:
    """Names may step to the right, a column for each level of the outline."""
    has, contents = cast.has, cast.contents
    name = "name" if "name" in has else "id"
    if name not in has or not cast.is_wordy(has[name]) or contents[has[name]].fullness > 0.9:
        return
    taken = list(map(bool, contents[column := has[name]].cells))
    while (column := column + 1) in cast.free():
        title, filled = cast.titles[column], list(map(bool, contents[column].cells))
        is_named = cast.is_wordy(column) or (
            not title.text and contents[column].share(CellKind.CODE) > 0.5
        )
        # A group's name may stand beside its first row.
        is_beside = 3 * sum(map(and_, taken, filled)) > sum(filled)
        if not (is_named and (title.is_unknown or title.strength("name"))) or is_beside:
            return
        cast.roles.further.setdefault(name, []).append(column)
        taken = list(map(or_, taken, filled))


def _join_wider_names(cast: Casting) -> None:
    """Under `Task` and `Subtask` the subtask is the name, in the rows that have one."""
    has, titles, contents = cast.has, cast.titles, cast.contents
    name = "name" if "name" in has else "id"
    if name not in has or name in cast.roles.further or has[name] in cast.chosen:
        return
    for wide, own in ((has[name] - 1, has[name]), (has[name], has[name] + 1)):
        if not {wide, own} <= {has[name], *cast.free()}:
            continue
        is_titled = all("task" in cast.titles[k].meanings and cast.is_wordy(k) for k in (wide, own))
        if (
            is_titled
            and titles[wide].key != titles[own].key
            and contents[wide].variety < contents[own].variety
        ):
            has[name] = own
            if any(map(is_empty, contents[own].cells)):
                cast.roles.further[name] = [wide]
            if "phase" not in has:
                cast.give("phase", wide, BY_CONTENTS)
            return


def _prefer_fuller_names(cast: Casting) -> None:
    """Labels that rows with times lack or share group them, and the next text names them."""
    has, contents = cast.has, cast.contents
    name = "name" if "name" in has else "id"
    times = [contents[has[x]].cells for x in _TIMES if x in has]
    if name not in has or name in cast.roles.further or has[name] in cast.chosen:
        return
    rows = [row for row, *own in zip(cast.rows, *times, strict=True) if any(own)]
    wide = has[name]
    if len(rows) < 4 or not cast.is_wordy(wide):
        return
    near = [
        k
        for k in cast.free()
        if abs(k - wide) <= _NEAR and cast.is_wordy(k)
        if cast.titles[k].is_unknown or cast.titles[k].strength("name")
    ]
    labels = set(Contents(rows, wide).filled)
    last = max((row.number for row in rows if row.text(wide)), default=0)  # A legend may follow.
    nameless = [row for row in rows if is_empty(row.text(wide)) and row.number < last]
    for column in [k for k in near if k > wide][:1]:
        names = set(Contents(rows, column).filled)
        is_fuller = len(names) >= max(2 * len(labels), _FULL * len(rows))
        is_subtask = "task" in cast.titles[column].meanings and len(names) > len(labels)
        if is_fuller or is_subtask or _names_all(nameless, contents[column], column):
            del has[name]
            cast.give("name", column, BY_CONTENTS)
            if not is_fuller:
                cast.roles.further["name"] = [wide]
            if "phase" not in has and len(labels) > 1:
                cast.give("phase", wide, BY_CONTENTS)
            return
    # A task that has no parts is named only in a wider column.
    if wider := [k for k in near if k < wide and _names_all(nameless, contents[k], k)]:
        cast.roles.further[name] = wider[-1:]


def _names_all(rows: list[Row], found: Contents, column: int) -> bool:
    """Whether a column that others fill too has a text of its own for nearly each of these rows."""
    uses = Counter(found.filled)
    own = sum(uses[row.text(column)] == 1 for row in rows)
    return len(found.filled) > own >= max(2, _FULL * len(rows))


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
