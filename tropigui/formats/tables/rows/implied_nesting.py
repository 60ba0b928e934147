"""The outline of a table that states none, from its parents, codes, indents, looks or spans."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import median_low

import numpy as np

from tropigui.formats.tables.columns.headers import SUMMARIES, meaning_of
from tropigui.formats.tables.notation.cells import leading_code
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.rows.nesting import (
    Nesting,
    RowTimes,
    by_codes,
    by_parents,
    codes_in_names,
    indents_of,
    outline_code,
    row_looks,
)
from tropigui.formats.tables.rows.summaries import (
    BORNE_OUT,
    BORNE_OUT_BY_LOOKS,
    is_borne_out,
    summary_verdicts,
)
from tropigui.formats.tables.sheets import PLAIN_LOOK, STYLED_ROWS
from tropigui.plan.blanks import trimmed
from tropigui.plan.text.predecessors import id_key, numbered_id
from tropigui.plan.time.points import ABSENT

_STRIPED = 0.4
_MOSTLY_SPANNED = 0.8
_MOST_SPANNED_ROWS = 500


def implied_nesting(
    body: Body, ids: list[str], names: list[str], parents: list[str], times: RowTimes
) -> Nesting | None:
    """Nest the rows by parents, types, indents or dotted ids, where their times bear it out."""
    if "parent" in body.cells:
        nesting = by_parents(_parent_rows(parents, ids, names))
        is_timed = (np.array(times) != ABSENT).any(axis=0)
        lasts = (times.duration > 0) | ((times.duration == ABSENT) & (times.finish > times.start))
        is_summary = nesting.is_summary
        is_inner = np.array(nesting.order)[np.array(nesting.levels) > 1]
        # Subtasks with no times, or no lengths, of their own would leave their parents with none.
        if all(has[is_inner].any() or not has[is_summary].any() for has in (is_timed, lasts)):
            return nesting
    if "milestone" in body.cells:
        levels = [int(meaning_of(trimmed(x)) not in SUMMARIES) for x in body.cells["milestone"]]
        typed, is_dated = Nesting(range(len(body)), levels), (times.start != ABSENT).any()
        is_outline = levels[:2] == [0, 1] and not _has_hammocks(typed, body, ids)
        if is_outline and (not is_dated or is_borne_out(summary_verdicts(typed, times, body, ids))):
            return typed
    found: Nesting | None = None
    for nesting in () if body.layout.is_export else _shown(body, ids):
        verdicts = summary_verdicts(nesting, times, body, ids)
        if is_borne_out(verdicts, BORNE_OUT_BY_LOOKS if nesting.is_coded else BORNE_OUT):
            found = found.with_summaries_of(nesting, verdicts) if found else nesting
    for nesting in () if found or body.layout.is_export else _guessed(body, times):
        if is_borne_out(summary_verdicts(nesting, times, body, ids)):
            return nesting
    return found


def _parent_rows(cells: list[str], ids: list[str], names: list[str]) -> list[int]:
    """Where several rows have the name, the parent is the nearest above."""
    row_of_id = {key: row for keys in (map(id_key, ids), ids) for row, key in enumerate(keys)}
    row_of_name = {name: row for row, name in reversed(list(enumerate(names)))}
    parents = []
    for row, text in enumerate(cells):
        named = (
            -1
            if is_no_value(text)
            else row_of_id.get(id_key(numbered_id(text)), row_of_name.get(text, -1))
        )
        parents.append(row_of_id.get(text, named))
        row_of_name[names[row]] = row
    return parents


def _has_hammocks(nesting: Nesting, body: Body, ids: list[str]) -> bool:
    """Whether a summary follows the row beneath it: then links, not places, say what it spans."""
    cells = body.cells.get("predecessors", [""] * len(body))
    rows = np.flatnonzero(nesting.is_summary).tolist()
    return any(ids[row + 1] in re.split(r"[\s;,]+", cells[row]) for row in rows)


def _shown(body: Body, ids: list[str]) -> Iterator[Nesting]:
    """The outlines that groups, indents, codes and looks show. Each may show only a part."""
    rows = range(len(body))
    if body.sheet.groups:
        yield Nesting(rows, [body.sheet.groups.get(number, 0) for number in body.numbers])
    is_dotted = 0 < max((task_id.count(".") for task_id in ids), default=0) < 16
    if is_dotted and (nesting := by_codes([outline_code(0, task_id) for task_id in ids])):
        yield nesting
    indents = indents_of(body.labels)
    if sum(map(bool, indents)) > 1 or max(indents, default=0) > 1:  # Not one stray space.
        yield Nesting(rows, indents)
    if any(codes := codes_in_names(body)) and (nesting := by_codes(codes)):
        yield replace(nesting, is_coded=True)
    if len(body) <= STYLED_ROWS:  # The looks of further rows are not known.
        yield from (Nesting(rows, x, is_coded=True) for x in _under_set_off_rows(body))


def _guessed(body: Body, times: RowTimes) -> Iterator[Nesting]:
    rows = range(len(body))
    if levels := _under_undated_rows(body, times):
        yield Nesting(rows, levels)
    if (times.start != ABSENT).any():
        yield from (Nesting(rows, levels) for levels in _under_set_off_names(body))
        if not any(map(body.is_filled, ("predecessors", "phase"))):
            yield Nesting(rows, _under_spanning_rows(times))


def _under_set_off_rows(body: Body) -> Iterator[list[int]]:
    """Rows that stand out by their font or their fill head those of the commonest look."""
    if not ((found := row_looks(body)) and len(body)):
        return
    looks = [found.get(number, PLAIN_LOOK) for number in body.numbers]
    fills = Counter(x.fill for x in looks)  # Each phase may have a colour of its own.
    ways: list[list[Hashable]] = [
        [x[1:] for x in looks],
        [(x.fill if fills[x.fill] > 1 else None, x.bold) for x in looks],
        [x.bold for x in looks],
    ]
    size, fonts = median_low(x.size for x in looks), {x[1:] for x in looks}
    for keys in ways:
        usual = max(Counter(keys).most_common(), key=lambda x: (x[1], x[0] != keys[0]))[0]
        unusual = (key for key, x in zip(keys, looks, strict=True) if x.bold or x.size >= size)
        ranks = {key: k for k, key in enumerate(dict.fromkeys(x for x in unusual if x != usual))}
        levels = [ranks.get(key, len(ranks)) for key in keys]
        heads = [a < b for a, b in pairwise([*levels, 0]) if a < len(ranks)]
        # Stripes colour about every other row, in the same font.
        is_striped = len(ranks) == 1 and (
            all(a != b for a, b in pairwise(levels))
            or (len(fonts) == 1 and len(heads) >= _STRIPED * len(looks))
        )
        is_highlighted = len(fonts) == 1 and keys[0] == usual  # Headings would begin at the top.
        if sum(heads) >= max(2, len(heads) / 2) and not (is_striped or is_highlighted):
            yield levels


def _under_spanning_rows(times: RowTimes) -> list[int]:
    """Rows that each span exactly the several after them, if most of the table falls so."""
    spans = list(zip(times.start.tolist(), times.finish.tolist(), strict=True))
    levels, heads = [0] * len(spans), list[int]()
    for row, (first, last) in enumerate(spans if len(spans) <= _MOST_SPANNED_ROWS else ()):
        end = row + 1
        while end < len(spans) and ABSENT != first <= spans[end][0] <= spans[end][1] <= last:
            if levels[end] < levels[row]:
                break
            end += 1
        inner = spans[row + 1 : end]
        is_hull = len(inner) > 1 and inner[0][0] == first and max(x for _, x in inner) == last
        if is_hull and (first, last) not in inner:
            levels[row + 1 : end] = [levels[row] + 1] * len(inner)
            heads.append(row)
    top = int(heads[:1] == [0] and all(levels[1:]))  # A row for the whole project proves nothing.
    covered = len(heads) + sum(x > top for k, x in enumerate(levels) if k not in heads)
    is_outline = len(heads) > 1 + top and covered >= _MOSTLY_SPANNED * len(spans)
    return levels if is_outline else [0] * len(spans)


def _under_set_off_names(body: Body) -> Iterator[list[int]]:
    """A few names that alone are numbered, in capitals or called a phase head the others."""
    names = list(map(trimmed, body.labels))
    tests: list[Callable[[str], object]] = [
        lambda name: leading_code(name).isdigit(),
        lambda name: name.isupper() and len(name) > 4,
        lambda name: meaning_of(name.partition(" ")[0]) == "phase",
        lambda name: meaning_of(name.partition(" ")[0]) == "milestone",
    ]
    for is_heading in tests if len(names) > 3 else ():
        if is_heading(names[0]) or is_heading(names[1]):  # The first may be the project's.
            levels = [int(not is_heading(name)) for name in names]
            heads_rows = all(a or b for a, b in pairwise([*levels, 0]))
            if heads_rows and 1 < levels.count(0) < len(levels) / 2:
                yield levels


def _under_undated_rows(body: Body, times: RowTimes) -> list[int] | None:
    """Rows with no times head the dated ones, if there are several and each heads several."""
    if {"id", "name"} <= body.cells.keys() or any(map(body.is_filled, ("predecessors", "phase"))):
        return None
    is_heading = (np.array(times) == ABSENT).all(axis=0)
    headings = np.flatnonzero(is_heading)
    is_dated = (times.start != ABSENT)[~is_heading].all()
    if len(headings) < 2 or not is_dated or np.diff(headings, append=len(body)).min() < 3:
        return None
    return [int(row > headings[0] and not is_heading[row]) for row in range(len(body))]
