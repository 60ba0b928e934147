"""The Predecessors notation, both ways: `3`, `3SS`, `A FS-1d..3d; "B, C" FF+50%`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

from tropigui.plan.blanks import in_quotes, is_empty, trimmed
from tropigui.plan.model.columns import Texts
from tropigui.plan.model.link_type import LINK_TYPES, local_link_types
from tropigui.plan.model.outline import by_end
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.length_text import LengthReader
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import checked_ticks, untagged
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

TYPE_CODES = {name: code for code, name in enumerate(LINK_TYPES)}
_TYPES_ABROAD = {
    "SS": "НН CC II DD AA RR BB",
    "SF": "НО CF IT IF DF AE RZ BE",
    "FS": "ОН FC TI FI FD EA ZR EB",
    "FF": "ОО TT EE ZZ",
}
TYPE_CODES |= {
    spelling: TYPE_CODES[name]
    for name, listed in _TYPES_ABROAD.items()
    for spelling in listed.split()
}
"""Upper-case spellings of a link's type, with its index in `LINK_TYPES`."""

_TYPES = "|".join(TYPE_CODES)
# `CC` is a link type after `2`, but no part of the list `BCC`.
_NOTATION_START = re.compile(
    rf"(?=[-+−–:(]|\.\.|{'|'.join(LINK_TYPES)}|[НО]{{2}})|(?<![^\W\d])(?={_TYPES})", re.IGNORECASE
)
_TYPE_WORDS = re.compile(r"(start|finish|end)[-_ ]*(?:to)?[-_ ]*(start|finish|end)")
_NUMBERED = re.compile(r"[\w ]{1,40} #([0-9]{1,12}): ")
_SCIENTIFIC = re.compile(r"[0-9](?:[.,][0-9]{1,20})?[eE]\+[0-9]{2}")
# The type may follow GanttProject's dash or Primavera's colon.
_NOTATION = re.compile(
    rf"(?:[-:]?\s*(?P<type>{_TYPES})\s*[=>]?|(?=[-+−–]|\.\.))(?P<lag>.*?)(?:\.\.(?P<max>.+))?",
    re.IGNORECASE,
)
_PIECE = re.compile(r'\s*(?:"(?P<quoted>(?:[^"]|"")++)")?(?P<rest>[^;,\n]*)(?P<end>[;,\n]|\Z)')
_PERCENT = re.compile(r"\s*([-+−–]?)\s*([0-9.,]+)\s*e?%\??\s*")
_NEEDS_QUOTES = re.compile(r'[;,"\r\n]')
_TYPE_INSIDE = re.compile(rf"(?= (?:{'|'.join(LINK_TYPES)}|[НО]{{2}}))")
_LONGEST_NOTATION = 120
_MOST_JOINED = 8
_REPEATED = -1


class Predecessor(NamedTuple):
    source: int
    """A task's row, or `~k` for phase k."""
    type: int
    lag: int
    max_lag: int
    """`ABSENT` if there is none."""


class _Lag(NamedTuple):
    ticks: int
    share: Fraction | None = None
    """Of the predecessor's duration, for a percentage."""


def predecessors_text(
    plan: PlanData, link_rows: Iterable[int], decimal_mark: str = ".", local: bool = True
) -> str:
    """One task's cell, from the rows of the links that enter it. A file's is not `local`."""
    ids, links = plan.tasks.id, plan.links
    types = local_link_types() if local else LINK_TYPES
    short = plan.units.local_short if local else plan.units.short
    parts = []
    for row in link_rows:
        lag, max_lag = int(links.lag[row]), int(links.max_lag[row])
        gap = ""
        if lag or max_lag != ABSENT:
            gap = "+" * (lag >= 0) + short(lag).replace(".", decimal_mark)
        if max_lag != ABSENT:
            gap += ".." + short(max_lag).replace(".", decimal_mark)
        name = _written_id(plan.id_at(links.source[row]), ids)
        parts.append(f"{name} {types[links.type[row]]}{gap}")
    return "; ".join(parts)


def _written_id(name: str, ids: Texts) -> str:
    if _NEEDS_QUOTES.search(name) or name != trimmed(name) or name in _shadowed.among(ids):
        return in_quotes(name)
    return name


class _Shadowed:
    """Ids that would read as another id once a type follows them: `A`, beside `A SS`."""

    def __init__(self) -> None:
        self._last: tuple[Texts | None, frozenset[str]] = (None, frozenset())

    def among(self, ids: Texts) -> frozenset[str]:
        known, found = self._last
        if known is not ids:  # Columns never change, so a table's cells share one search.
            names = ids.tolist()
            spaced = [name for name in names if " " in name] if " " in "".join(names) else []
            found = frozenset(x[: m.start()] for x in spaced for m in _TYPE_INSIDE.finditer(x))
            self._last = (ids, found)
        return found


_shadowed = _Shadowed()


class PredecessorParser:
    """Reads the cells of one table. Its notes join those of `lengths`."""

    def __init__(
        self,
        ids: Sequence[str],
        names: Sequence[str],
        durations: Sequence[int],
        lengths: LengthReader,
        lag_unit: str | None = None,
        phases: int = 0,
    ) -> None:
        """The last `phases` of the ids are those of phases, from the last to the first."""
        self._tasks = len(ids) - phases
        self._ids, self._names, self._durations = ids, names, durations
        self._lengths, self._lag_unit = lengths, lag_unit
        self._notation = cache(self._read_notation)

    @classmethod
    def of(cls, plan: PlanData, decimal_mark: str = ".") -> PredecessorParser:
        tasks, phases = plan.tasks, plan.phases
        ids, names = by_end(tasks.id, phases.id), by_end(tasks.name, phases.name)
        durations = tasks.duration.tolist() + [0] * len(phases)
        lengths = LengthReader(plan.units, decimal_mark, keeps_elapsed=plan.calendar is not None)
        return cls(ids.tolist(), names.tolist(), durations, lengths, phases=len(phases))

    def parse(self, text: str) -> list[Predecessor]:
        return list(self.each(text))

    def each(self, text: str) -> Iterator[Predecessor]:
        """The predecessors in a cell, one by one, as a cell may be of any length."""
        text = trimmed(text)
        if is_empty(text) and text not in self._row_of_id:
            return
        position = 0
        while position < len(text):
            piece = _PIECE.match(text, position)
            assert piece, "the pattern matches everywhere"
            position = piece.end()
            if piece["quoted"] or trimmed(piece["rest"]):
                found, position = self._starting_with(piece)
                yield found

    def row_of(self, name: str) -> int | None:
        """The row of the task with this id, or else with this name."""
        if name in self._row_of_id:
            return self._row_of_id[name]
        if self._row_of_name.get(name) == _REPEATED:
            raise PlanError(tr("several tasks are named {name}: give the id", name=quoted(name)))
        return self._only_named(name)

    def row_of_id(self, task_id: str) -> int | None:
        return self._row_of_id.get(task_id)

    def plain(self, source: int) -> Predecessor:
        """What an id on its own means."""
        return Predecessor(source, TYPE_CODES["FS"], 0, ABSENT)

    def lag(self, text: str, source: int, bare_unit: str | None = None) -> int:
        """A lag on its own: a length, or a percentage of the predecessor's duration."""
        lag = self._read_lag(text, bare_unit) or _Lag(self._lengths.read(text))
        return self._ticks(lag, source)

    @cached_property
    def _row_of_id(self) -> dict[str, int]:
        return dict(zip(self._ids, range(len(self._ids)), strict=True))

    @cached_property
    def _row_of_name(self) -> dict[str, int]:
        rows: dict[str, int] = {}
        for row, name in enumerate(self._names):
            rows[name] = _REPEATED if name in rows else row
        loose: dict[str, int] = {}
        for texts in (self._ids, self._names):
            for row, key in enumerate(map(id_key, texts)):
                loose[key] = row if loose.get(key, row) == row else _REPEATED
        rows = {key: row for key, row in loose.items() if row != _REPEATED} | rows
        rows.pop("", None)
        return rows

    def _only_named(self, name: str) -> int | None:
        row = self._row_of_name.get(name, self._row_of_name.get(id_key(name)))
        return None if row == _REPEATED else row

    def _starting_with(self, piece: re.Match[str]) -> tuple[Predecessor, int]:
        """The predecessor that begins with this piece of the cell, and where it ends."""
        name = (piece["quoted"] or "").replace('""', '"')
        rest = trimmed(piece["rest"])
        # A separator may be the decimal comma of a lag or of its maximum,
        is_id = not name and rest in self._row_of_id
        if self._may_be_cut(piece, is_id) and (joined := self._joined(name, piece, 2)):
            return joined
        if alone := self._reading(name, rest, piece):
            return alone, piece.end()
        # or part of a name that nobody put in quotes.
        if joined := self._joined(name, piece, _MOST_JOINED):
            return joined
        raise self._error(name, rest)

    def _joined(self, name: str, piece: re.Match[str], most: int) -> tuple[Predecessor, int] | None:
        """The longest reading that takes in up to `most` further pieces."""
        text, pieces = piece.string, [piece]
        while len(pieces) <= most and pieces[-1]["end"]:
            pieces.append(next(_PIECE.finditer(text, pieces[-1].end())))
        for last in reversed(pieces[1:]):
            joined = trimmed(text[piece.start("rest") : last.end("rest")])
            if found := self._reading(name, joined, piece):
                return found, last.end()
        return None

    def _may_be_cut(self, piece: re.Match[str], is_id: bool) -> bool:
        if is_id or piece["end"] != "," or self._lengths.decimal_mark != ",":
            return False
        return piece.string[piece.end() - 2 : piece.end() + 1 : 2].isdigit()

    def _reading(self, name: str, rest: str, piece: re.Match[str]) -> Predecessor | None:
        if not name:
            return self._split(rest, self._row_of_id.get) or self._split(rest, self._only_named)
        if (row := self.row_of(name)) is not None:
            return self._link(row, rest)
        return self._reading("", f'"{piece["quoted"]}"{piece["rest"]}'.strip(), piece)

    def _split(self, text: str, find: Callable[[str], int | None]) -> Predecessor | None:
        """The reading with the longest id or name that leaves valid notation."""
        if (row := find(text)) is not None:
            return self._link(row, "")
        for cut in _cuts(text):
            row = find(text[:cut].rstrip())
            if row is not None and (found := self._link(row, text[cut:])):
                if text[cut] == "-" and text[cut + 1 :].isdigit():
                    note = tr(
                        "{text} is no id, so it was read as one with a negative lag.",
                        text=quoted(text),
                    )
                    self._lengths.notes.setdefault("dash", note)
                return found
        return None

    def _link(self, source: int, notation: str) -> Predecessor | None:
        if len(notation) > _LONGEST_NOTATION or not (read := self._notation(notation)):
            return None
        kind, lag, max_lag = read
        if source >= self._tasks and lag.share is not None:
            raise PlanError(tr("a lag cannot be a percentage of a phase"))
        end = source if source < self._tasks else source - len(self._ids)
        return Predecessor(end, kind, self._ticks(lag, source), self._ticks(max_lag, source))

    def _ticks(self, lag: _Lag, source: int) -> int:
        if lag.share is None:
            return lag.ticks
        return checked_ticks(
            lag.share * untagged(self._durations[source]), f"{float(lag.share):.0%}"
        )

    def _read_notation(self, text: str) -> tuple[int, _Lag, _Lag] | None:
        if text.startswith("(") and text.endswith(")"):
            text = text[1:-1].strip()
        if not (match := _NOTATION.fullmatch(text or "FS")):
            return None
        least, most = match["lag"].strip(), match["max"]
        lag = self._read_lag(least, self._lag_unit) if least else _Lag(0)
        max_lag = self._read_lag(most, self._lag_unit) if most else _Lag(ABSENT)
        kind = TYPE_CODES.get((match["type"] or "FS").upper())
        return (kind, lag, max_lag) if lag and max_lag and kind is not None else None

    def _read_lag(self, text: str, bare_unit: str | None) -> _Lag | None:
        if len(text) <= _LONGEST_NOTATION and (percent := _PERCENT.fullmatch(text)):
            share = self._lengths.number(percent[2])
            sign = 1 if percent[1] in ("", "+") else -1
            return None if share is None else _Lag(0, sign * share / 100)
        ticks = self._lengths.read_if_length(text, bare_unit)
        return None if ticks is None else _Lag(ticks)

    def _error(self, name: str, rest: str) -> PlanError:
        splits = [(name, rest)] if name else [(rest[:k].rstrip(), rest[k:]) for k in _cuts(rest)]
        self.row_of(name or rest)  # A name that several tasks have is refused as such.
        for head, tail in splits:
            if self.row_of(head) is not None:
                return PlanError(
                    tr(
                        "{name} is no task, and {tail} is no link type and lag such as SS, FS+2d"
                        " or SS-1d..3d",
                        name=quoted(name + rest),
                        tail=quoted(tail),
                    )
                )
        return PlanError(tr("no task has the id or name {name}", name=quoted(name or rest)))


def id_key(name: str) -> str:
    """Without what spreadsheets change unseen: the kind of space, and `3.0` or `3E+00` for `3`."""
    if _SCIENTIFIC.fullmatch(name):
        return f"{Decimal(name.replace(',', '.')).normalize():f}"
    return name[:-2] if name.endswith(".0") and name[:-2].isdigit() else " ".join(name.split())


def numbered_id(text: str) -> str:
    """`11` for `Phase #11: Prepare`, as OpenProject writes a reference; any other text as it is."""
    match = _NUMBERED.match(text)
    return match[1] if match else text


def link_type(text: str) -> int | None:
    """The type that `FS`, `PR_FS` or `Finish to start` names."""
    letters = text.strip().upper().removeprefix("PR_")
    if letters not in TYPE_CODES and (words := _TYPE_WORDS.match(text.casefold())):
        letters = "".join("S" if word == "start" else "F" for word in words.groups())
    return TYPE_CODES.get(letters)


def _cuts(text: str) -> list[int]:
    """Where the notation after an id could begin, from the right."""
    found = _NOTATION_START.finditer(text, max(1, len(text) - _LONGEST_NOTATION))
    return [match.start() for match in found][::-1]
