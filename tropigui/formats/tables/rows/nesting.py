"""Which rows of a table lie beneath which."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from itertools import compress, pairwise
from statistics import median_low
from typing import NamedTuple

import numpy as np

from tropigui.formats.tables.cells.values import Values
from tropigui.formats.tables.columns.headers import SUMMARIES, meaning_of
from tropigui.formats.tables.notation.cells import leading_code
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.sheets import HEAD_ROWS, PLAIN_LOOK, Look
from tropigui.plan.blanks import is_empty, trimmed
from tropigui.plan.model.fields import PHASE_SEPARATOR
from tropigui.plan.text.predecessors import id_key, numbered_id
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import untagged
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import check_nesting
from tropigui.support.translation import tr

_LEVEL = re.compile(r"([0-9]{1,9})(?:[.,]0+)?")
_BORNE_OUT, _BORNE_OUT_BY_LOOKS = 0.7, 0.66
"""The share of summaries whose times must agree with those beneath them."""
_BULLETS = ">•·-–└├│ "
_STRIPED = 0.4
_MOSTLY_SPANNED, _NEARLY_SPANNED = 0.8, 0.8
_MOST_SPANNED_ROWS = 500


@dataclass(frozen=True)
class Nesting:
    order: Sequence[int]
    """The rows, each summary followed by all that lie beneath it."""
    levels: Sequence[int]
    """In that order."""
    is_coded: bool = False
    """Whether looks or names such as `2.1 Dig` show it, so the dates need agree only roughly."""

    def without(self, rows: Set[int]) -> Nesting:
        """The nesting in which these rows head no others."""
        levels = list(self.levels)
        for place, end in _extents(self.levels) if rows else ():
            if self.order[place] in rows:
                levels[place] = min(levels[place + 1 : end])
        return replace(self, levels=levels)

    def with_summaries_of(self, other: Nesting, verdicts: Mapping[int, bool]) -> Nesting:
        """The nesting with those further summaries of another that their times bear out."""
        levels, is_summary = list(self.levels), self.is_summary
        for place, end in _extents(other.levels) if list(other.order) == list(self.order) else ():
            if verdicts.get(place) and not is_summary[self.order[place]]:
                stop = next((k for k in range(place, end) if levels[k] < levels[place]), end)
                levels[place + 1 : stop] = [x + 1 for x in levels[place + 1 : stop]]
        return replace(self, levels=levels)

    def under_headings(self, paths: Sequence[str], first: int) -> tuple[Nesting, list[str]]:
        """The nesting with a row for each heading in `paths`, from row `first`; and their names."""
        order, levels, names = list[int](), list[int](), list[str]()
        above: list[tuple[int, list[str], list[object]]] = [(-1, [], [])]
        last: list[object] = []
        for row, level in zip(self.order, self.levels, strict=True):
            while len(above) > 1 and above[-1][0] >= level:
                above.pop()
            (_, outer, chain), path = above[-1], paths[row].split(PHASE_SEPARATOR)
            chain = [*chain, *(x for x in path if x and x not in outer), row]
            for depth, key in enumerate(chain):
                if chain[: depth + 1] != last[: depth + 1]:
                    order.append(row if key == row else first + len(names))
                    names += [key] if isinstance(key, str) else []
                    levels.append(depth + 1)
            above.append((level, path, last := chain))
        return Nesting(order, levels), names

    @property
    def is_summary(self) -> Flags:
        """Whether each row is a summary of the rows beneath it."""
        flags = np.zeros(len(self.order), bool)
        flags[np.array(self.order, np.int64)[:-1]] = np.diff(self.levels) > 0
        return flags


class RowTimes(NamedTuple):
    start: Ints
    finish: Ints
    duration: Ints


def stated_nesting(body: Body, values: Values) -> Nesting | None:
    """Nest the rows by outline levels or codes, or return None if the table has neither."""
    if "outline_level" in body.cells:
        levels = values.each(body, "outline_level", _level, -1)
        if max(levels, default=-1) >= 0:
            top = min(level for level in levels if level >= 0)
            return Nesting(range(len(body)), [max(level, top) for level in levels])
    if body.layout.roles.ladder and not body.cells.keys() & {"wbs", "phase", "predecessors"}:
        return Nesting(range(len(body)), indents_of(body.labels))
    # Primavera's code names the node that an activity belongs to, not the activity itself.
    titles = body.layout.title("id").key, body.layout.title("wbs").key
    if "wbs" not in body.cells or titles == ("activityid", "wbscode"):
        return None
    return _by_codes(values.each(body, "wbs", _code, ""))


def under_project_row(nesting: Nesting, body: Body, times: RowTimes) -> Nesting:
    """Nest all rows under MS Project's row for the whole project, whose code is 0."""
    codes, (start, finish, duration) = body.cells.get("wbs", ()), times
    if len(codes) < 3 or trimmed(codes[0]) != "0" or nesting.is_summary[0]:
        return nesting
    if ABSENT not in (start[0], finish[0]):
        covers = start[0] == start[start != ABSENT].min() and finish[0] == finish.max()
    else:
        covers = duration[0] > duration[1:].max()
    is_first = nesting.order[0] == 0 and min(nesting.levels) > 0
    return Nesting(nesting.order, [0, *nesting.levels[1:]]) if covers and is_first else nesting


def under_title_row(nesting: Nesting | None, body: Body, times: RowTimes) -> Nesting | None:
    """Nest all rows under a first one that spans them, if it is set off or stands over phases."""
    looks, (start, finish, duration) = row_looks(body), times
    if (
        not looks
        or len(body) < 4
        or body.layout.is_export
        or body.is_filled("predecessors")
        or (start[1:] == ABSENT).all()
    ):
        return nesting
    found = nesting or Nesting(range(len(body)), [0] * len(body))
    own = [looks.get(number) for number in body.numbers]
    is_set_off = own[0] and own[0].bold and 2 * own.count(own[0]) <= len(own)
    spans = start[0] == start[1:][start[1:] != ABSENT].min() and finish[0] >= finish[1:].max()
    spans &= finish[0] != ABSENT or duration[0] > duration[1:].max()
    if (
        not spans
        or found.is_summary[0]
        or found.order[0]
        or not (is_set_off or found.is_summary.sum() > 1)
    ):
        return nesting
    return Nesting(found.order, [1, *(level + 2 for level in found.levels[1:])])


def ended_at_headings(nesting: Nesting, body: Body) -> Nesting:
    """A summary's rows end at a heading that looks as it does, but has no times."""
    looks, levels = row_looks(body), list(nesting.levels)
    numbers = [body.numbers[row] for row in nesting.order]
    if not looks or numbers != body.numbers:
        return nesting
    extents = list(_extents(levels))
    for heading in body.headings:
        first = bisect_left(numbers, heading)
        for place, end in extents:
            if place < first < end and looks.get(heading) == looks.get(numbers[place]):
                step = max(levels[first] - levels[place], 0)
                levels[first:end] = [max(x - step, levels[place]) for x in levels[first:end]]
    return replace(nesting, levels=levels)


def tasks_among_summaries(nesting: Nesting, body: Body, times: RowTimes) -> set[int]:
    """Where headings are set off, a plain `1.1` that does not span its `1.1.1` is a task too."""
    looks, (start, finish, _) = row_looks(body), times
    own = [looks.get(number) for number in body.numbers]
    is_summary = nesting.is_summary
    plain = Counter(x for x, is_head in zip(own, is_summary, strict=True) if not is_head)
    heads = [*compress(own, is_summary), *map(looks.get, body.headings)]
    if not looks or body.is_filled("outline_level") or all(x in plain for x in heads):
        return set()
    found = set()
    for place, end in _extents(nesting.levels):
        row, inner = nesting.order[place], list(nesting.order[place + 1 : end])
        is_dated = ABSENT not in (start[row], finish[row], *start[inner], *finish[inner])
        spans = start[row] <= start[inner].min() and finish[inner].max() <= finish[row]
        spans &= not start[row] < finish[row] <= start[inner[0]]  # Else that one follows it.
        if is_dated and not spans and own[row] == own[inner[0]] and len(inner) < 3:
            found.add(row)
    return found


def banded_levels(body: Body, names: list[str]) -> list[int] | None:
    """Read levels from Primavera's bands: rows with no name, whose ids are indented less."""
    if "id" not in body.cells or "name" not in body.cells or all(names) or not any(names):
        return None
    levels = indents_of(body.cells["id"])
    above = [row for row in range(len(levels) - 1) if levels[row] < levels[row + 1]]
    return levels if above and not any(names[row] for row in above) else None


def implied_nesting(
    body: Body, ids: list[str], names: list[str], parents: list[str], times: RowTimes
) -> Nesting | None:
    """Nest the rows by parents, types, indents or dotted ids, where their times bear it out."""
    if "parent" in body.cells:
        nesting = _by_parents(_parent_rows(parents, ids, names))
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
        if is_outline and (not is_dated or _is_borne_out(_verdicts(typed, times, body, ids))):
            return typed
    found: Nesting | None = None
    partly: Nesting | None = None
    for nesting in () if body.layout.is_export else _shown(body, ids):
        verdicts = _verdicts(nesting, times, body, ids)
        if _is_borne_out(verdicts, _BORNE_OUT_BY_LOOKS if nesting.is_coded else _BORNE_OUT):
            found = found.with_summaries_of(nesting, verdicts) if found else nesting
        elif not (found or partly):
            partly = _with_untimed_summaries(nesting, verdicts, times)
    found = found or partly
    for nesting in () if found or body.layout.is_export else _guessed(body, times):
        if _is_borne_out(_verdicts(nesting, times, body, ids)):
            return nesting
    return found


def _with_untimed_summaries(
    nesting: Nesting, verdicts: Mapping[int, bool], times: RowTimes
) -> Nesting | None:
    """Rows without any times head others, even where the dates belie the rest of an outline."""
    is_blank = (np.array(times) == ABSENT).all(axis=0)
    heads = {nesting.order[k] for k, x in verdicts.items() if x and is_blank[nesting.order[k]]}
    others = set(np.flatnonzero(nesting.is_summary).tolist()) - heads
    return nesting.without(others) if len(heads) > 1 else None


def heads_are_tasks(nesting: Nesting, body: Body, ids: list[str], times: RowTimes) -> bool:
    """Whether most summaries have a length, and the first row beneath waits for them."""
    cells, is_summary = body.cells.get("predecessors"), nesting.is_summary
    if not cells or (times.finish[is_summary] != ABSENT).any():
        return False
    waits = [
        times.duration[head] > 0 and _lists(cells[first], ids[head])
        for head, first in pairwise(nesting.order)
        if is_summary[head]
    ]
    return 2 * sum(waits) > len(waits) > 1


def _lists(predecessors: str, task_id: str) -> bool:
    return task_id in re.split(r"\s*[;,]\s*", trimmed(predecessors))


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
    if is_dotted and (nesting := _by_codes([_code(0, task_id) for task_id in ids])):
        yield nesting
    indents = indents_of(body.labels)
    if sum(map(bool, indents)) > 1 or max(indents, default=0) > 1:  # Not one stray space.
        yield Nesting(rows, indents)
    if any(codes := codes_in_names(body)) and (nesting := _by_codes(codes)):
        yield replace(nesting, is_coded=True)
    yield from (Nesting(rows, x, is_coded=True) for x in _under_set_off_rows(body))


def _guessed(body: Body, times: RowTimes) -> Iterator[Nesting]:
    rows = range(len(body))
    if levels := _under_undated_rows(body, times):
        yield Nesting(rows, levels)
    if (times.start != ABSENT).any():
        yield from (Nesting(rows, levels) for levels in _under_set_off_names(body))
        if not any(map(body.is_filled, ("predecessors", "phase"))):
            yield Nesting(rows, _under_spanning_rows(times))


def row_looks(body: Body) -> dict[int, Look]:
    """The look of each row's name, or else of its first text, by the row's number."""
    named = body.layout.columns.get("name", body.layout.columns.get("id", 0))
    return {
        number: row.look(next((k for k in (named, *range(len(row.cells))) if row.text(k)), named))
        for number, row in body.styled.items()
    }


def _under_set_off_rows(body: Body) -> Iterator[list[int]]:
    """Rows that stand out by their font or their fill head those of the commonest look."""
    found = row_looks(body)
    looks = [found.get(number, PLAIN_LOOK) for number in body.numbers]
    fills = Counter(x.fill for x in looks)  # Each phase may have a colour of its own.
    ways: list[list[Hashable]] = [
        [x[1:] for x in looks],
        [(x.fill if fills[x.fill] > 1 else None, x.bold) for x in looks],
        [x.bold for x in looks],
    ]
    for keys in ways if found and looks else ():
        usual = max(Counter(keys).most_common(), key=lambda x: (x[1], x[0] != keys[0]))[0]
        size = median_low(x.size for x in looks)
        unusual = (key for key, x in zip(keys, looks, strict=True) if x.bold or x.size >= size)
        ranks = {key: k for k, key in enumerate(dict.fromkeys(x for x in unusual if x != usual))}
        levels = [ranks.get(key, len(ranks)) for key in keys]
        heads = [a < b for a, b in pairwise([*levels, 0]) if a < len(ranks)]
        # Stripes colour about every other row, in the same font.
        fonts = {x[1:] for x in looks}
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


def codes_in_names(body: Body) -> list[str]:
    """Split outline codes off the names, where most begin like `2.1 Dig`."""
    names = body.labels
    if not any(map(leading_code, map(trimmed, names[:HEAD_ROWS]))):
        return [""] * len(body)
    codes = [(code := leading_code(trimmed(name))) and _code(0, code) for name in names]
    if 2 * sum("." in code for code in codes) <= len(codes):
        return [""] * len(body)
    known = set(codes)
    for row, below in enumerate(codes[1:]):
        if not codes[row] and (top := below.partition(".")[0]) not in known:
            codes[row] = top
            known.add(top)
    return codes


def _is_borne_out(verdicts: Mapping[int, bool], share: float = _BORNE_OUT) -> bool:
    return bool(verdicts) and sum(verdicts.values()) >= share * len(verdicts)


def _verdicts(nesting: Nesting, times: RowTimes, body: Body, ids: list[str]) -> dict[int, bool]:
    """By its place, whether each summary's times are those of the rows beneath it."""
    order, is_summary = np.array(nesting.order), nesting.is_summary
    start, finish, duration = (column[order] for column in times)
    is_leaf, verdicts = ~is_summary[order], {}
    follows = body.cells.get("predecessors", [""] * len(body))
    phases = body.cells["phase"] if body.headings and "phase" in body.cells else [""] * len(body)
    for place, end in list(_extents(nesting.levels))[:2000]:
        beneath = place + 1 + np.flatnonzero(is_leaf[place + 1 : end])
        starts, finishes, lengths = (
            x[beneath][x[beneath] != ABSENT] for x in (start, finish, duration)
        )
        head, first = order[place : place + 2]
        is_any_timed = len(starts) + len(finishes) + len(lengths) > 0
        if _lists(follows[first], ids[head]) or not phases[first].startswith(phases[head]):
            verdicts[place] = False
        elif nesting.is_coded and ABSENT != start[place] < finish[place] and not is_any_timed:
            verdicts[place] = True
        elif ABSENT not in (start[place], finish[place]) and len(starts) and len(finishes):
            own_span = start[place], finish[place]
            verdicts[place] = _sums_up(own_span, (starts.min(), finishes.max()), nesting.is_coded)
        elif duration[place] > 0 and not (
            nesting.is_coded and len(starts) and start[place] == ABSENT
        ):
            own, lengths = untagged(duration[place]), untagged(lengths)
            is_first = start[place] <= starts.min(initial=start[place])
            is_like_them = nesting.is_coded and (lengths == own).all()
            fits = len(lengths) > 0 and lengths.max() <= own <= lengths.sum()
            verdicts[place] = is_first and fits and not is_like_them
        else:
            has_times = len(starts) + len(lengths) > 0
            if has_times or start[place] != ABSENT:  # Or else it is yet to be planned.
                is_first = start[place] == ABSENT or not len(starts) or start[place] == starts.min()
                verdicts[place] = has_times and is_first and ABSENT in (start[place], finish[place])
    return verdicts


def _sums_up(own: tuple[int, int], inner: tuple[int, int], is_set_off: bool) -> bool:
    """A summary's span covers its rows', or nearly if typed by hand. A milestone's is a day."""
    first, last, begin, end = map(int, (*own, *inner))
    if first <= begin and end <= last:
        return True
    shared, whole = min(last, end) - max(first, begin), max(last, end) - min(first, begin)
    return shared >= _NEARLY_SPANNED * whole or (is_set_off and begin == first < last)


def _extents(levels: Sequence[int]) -> Iterator[tuple[int, int]]:
    """The place of each summary, and the place after the last row beneath it."""
    above: list[int] = []
    for place, level in enumerate([*levels, -1]):
        while above and levels[above[-1]] >= level:
            if (top := above.pop()) + 1 < place:
                yield top, place
        above.append(place)


def indents_of(cells: list[str]) -> list[int]:
    """A bullet indents its text too."""
    return [len(cell) - len(cell.lstrip().lstrip(_BULLETS)) for cell in cells]


def _level(_: int, text: str) -> int:
    if not (match := _LEVEL.fullmatch(id_key(text))):
        raise PlanError(tr("{text} is not a whole number", text=quoted(text)))
    return int(match[1])


def _code(_: int, text: str) -> str:
    """`2.0` and `2.` head `2.1` just as `2` does, and a spreadsheet may have made that `2,1`."""
    code = id_key(text).replace(",", ".").rstrip(".")
    check_nesting(code.count(".") + 1)
    while code.endswith(".0"):
        code = code[:-2]
    return "" if is_empty(code) else code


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


def _by_codes(codes: list[str]) -> Nesting | None:
    """Where several rows have a code, the parent is the nearest above."""
    row_of = {code: row for row, code in reversed(list(enumerate(codes))) if code}
    parents = []
    for row, own in enumerate(codes):
        code = own
        while (code := code.rpartition(".")[0]) and code not in row_of:
            pass
        parents.append(row_of.get(code, -1))
        row_of |= {own: row} if own else {}
    counts = Counter(filter(None, codes))
    is_shared = any(codes[row] == codes[row - 1] for row in set(parents) if row > 0)
    return None if is_shared or 4 * len(counts) < 3 * counts.total() else _by_parents(parents)


def _by_parents(parents: list[int]) -> Nesting:
    children: dict[int, list[int]] = {}
    for row, parent in enumerate(parents):
        children.setdefault(parent, []).append(row)
    order, levels = [], []
    waiting = [(row, 1) for row in reversed(children.get(-1, []))]
    while waiting:
        row, level = waiting.pop()
        order.append(row)
        levels.append(level)
        waiting += [(child, level + 1) for child in reversed(children.get(row, []))]
    in_circles = sorted(set(range(len(parents))) - set(order))
    return Nesting(order + in_circles, levels + [1] * len(in_circles))
