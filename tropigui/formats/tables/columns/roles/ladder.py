"""The columns over which names step to the right, each dividing the one before it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, groupby, pairwise, takewhile

from tropigui.formats.tables.columns.contents import CellKind, Contents
from tropigui.formats.tables.columns.headers import OUTLINE_FIELDS, TASK_WORDS, meaning_of
from tropigui.formats.tables.columns.roles.casting import BY_CONTENTS, Casting
from tropigui.formats.tables.notation.date_words import weekdays_of
from tropigui.formats.tables.sheets import Row
from tropigui.plan.blanks import is_empty

_TIMES = ("start", "finish", "period", "marks", "duration", "likely", "latest_finish")
_OF_WORK = frozenset([*TASK_WORDS, "name", "description", "id", "type", "level", "planned"])
_VARIED = 0.6
"""The share of its texts that differ, in a column that names the parts of another."""
_FEW_PARTS, _SPARSE = 3, 0.5


def find_ladder(cast: Casting) -> None:
    """The last column of a ladder names the tasks. Those before it name their phases."""
    has = cast.has
    name = "name" if "name" in has else "id"
    if name not in has or has[name] in cast.chosen:
        return
    if cast.contents[has[name]].filled and not cast.is_wordy(has[name]):
        return
    times = [cast.contents[has[x]].cells for x in _TIMES if x in has]
    timed = [row for row, *own in zip(cast.rows, *times, strict=True) if any(own)] or cast.rows
    ladder = [has[name]]
    for column in _beside(cast, ladder[0], 1):
        if not _divides(cast, timed, ladder, column):
            break
        ladder.append(column)
    for column in _beside(cast, ladder[0], -1):
        if not _groups(cast, timed, column, ladder):
            break
        ladder.insert(0, column)
    if len(ladder) < 2:
        return
    phase = has.get("phase", ladder[0])
    if phase < ladder[0] and phase not in cast.chosen and cast.is_wordy(phase):
        ladder.insert(0, phase)
    if has[name] != ladder[-1]:
        confidence = cast.roles.confidence[name] if not cast.titles[ladder[-1]].text else 0
        del has[name]
        cast.give(name if "predecessors" in has else "name", ladder[-1], confidence)
    if len(set(cast.contents[ladder[0]].filled)) == 1 and cast.contents[ladder[0]].fullness == 1:
        return
    cast.roles.ladder = ladder
    # A label on a row of its own is a summary, if it may have dates or links to keep.
    is_summed = has.keys() & {"start", "duration", "predecessors"}
    is_labelled = not is_summed or any(len(_labels(row, ladder)) > 1 for row in cast.rows)
    if (
        is_labelled
        and phase < ladder[-1]
        and not (has.keys() & OUTLINE_FIELDS or phase in cast.chosen)
    ):
        cast.give("phase", ladder[0], BY_CONTENTS)


def _beside(cast: Casting, named: int, step: int) -> list[int]:
    """The columns of text on one side of the names, the nearest first. Codes may lie between."""
    found, free = [], {*cast.free(), cast.has.get("phase")} - {*cast.chosen}
    for column in takewhile(cast.titles.__contains__, count(named + step, step)):
        title, contents = cast.titles[column], cast.contents[column]
        may_be_short = not title.text if step > 0 else "milestone" in title.meanings
        is_short = may_be_short and contents.share(CellKind.CODE) > 0.5
        is_text = (cast.is_wordy(column) or is_short) and contents.share_of(weekdays_of) < 0.5
        if column in free and is_text and (is_short or title.meanings <= _OF_WORK):
            found.append(column)
        elif is_text and step > 0 and column != cast.has.get("id"):
            break
    return found


def _labels(row: Row, columns: Sequence[int]) -> list[str]:
    return [x for x in map(row.text, columns) if not is_empty(x)]


def _divides(cast: Casting, timed: Sequence[Row], ladder: list[int], column: int) -> bool:
    """Whether the column tells apart rows to which the ladder so far gives no name, or one."""
    parts = [
        row.text(column)
        for above, row in pairwise([Row(0, []), *timed])
        if _labels(row, [column]) and _labels(row, ladder) in ([], _labels(above, ladder))
    ]
    whole, title = Contents(timed, column), cast.titles[column]
    if any(meaning_of(x) == "actual" for x in parts) and len(set(whole.filled)) < _FEW_PARTS:
        return False  # `Plan` and `Actual` tell a task's two rows apart.
    nameless = sum(not _labels(row, ladder) for row in timed if _labels(row, [column]))
    if nameless > 1 and title.meanings & {"task", "item"}:
        return True
    if not title.text and 4 * nameless > len(timed) and len(set(parts)) > _FEW_PARTS:
        return True
    if len(set(parts)) < _VARIED * len(parts):
        return False
    if title.meanings & {"task", "item"} and title.key != cast.titles[ladder[-1]].key:
        return 3 * len(parts) >= len(whole.filled) > 0
    if not title.text:
        return nameless > 1 or 3 * len(parts) >= len(whole.filled) > _FEW_PARTS
    return whole.variety >= _VARIED and (nameless > 1 or 2 * len(parts) >= len(timed) > _FEW_PARTS)


def _groups(cast: Casting, timed: Sequence[Row], column: int, ladder: list[int]) -> bool:
    """Whether each label of the column stands once, or in one run, beside or over several rows."""
    found, title = cast.contents[column], cast.titles[column]
    if any(_labels(row, [column]) and not _labels(row, ladder) for row in timed):
        named = [row for row in timed if _labels(row, ladder)]
        return len(set(Contents(named, column).filled)) <= len(named) / 2
    runs = [label for label, _ in groupby(found.filled)]
    is_grouping = 1 < len(runs) == len(set(runs)) <= _VARIED * len(found.cells)
    is_grouping |= title.strength("phase") > 0 and len(runs) > 1 and found.fullness <= _SPARSE
    is_plain = not title.text or title.meanings & _OF_WORK  # Else they may be people.
    is_first = found.cells[0] or not _labels(cast.rows[0], ladder)
    return bool(is_grouping and is_first and (is_plain or found.fullness <= _SPARSE))
