"""The columns of a table, and the fields that they have been given so far."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain

from tropigui.formats.tables.columns.contents import CellKind, Contents
from tropigui.formats.tables.columns.headers import PLAIN, Title
from tropigui.formats.tables.columns.roles.fitness import fitness
from tropigui.formats.tables.notation import periods
from tropigui.formats.tables.notation.cells import short_names
from tropigui.formats.tables.sheets import OWN, Row
from tropigui.plan.model.fields import WINDOW_FIELDS

SURE = 0.72
"""A column that is read with less confidence gets a note."""

LISTS = ("predecessors", "successors", "uses")
"""The fields that may be spread over several columns."""

FITS = 0.6
BY_CONTENTS = 0.5
LEAST_SCORE = 0.3
# These are read only if their cells make sense, so that they never cause a refusal.
_INCIDENTAL = frozenset(["type", "lag", "max_lag", "actual_start", "actual_finish"])
_POINTS = frozenset(["start", "finish", *WINDOW_FIELDS])
_WIDEST, _NEAR = 256, 40


@dataclass
class Roles:
    columns: dict[str, int] = field(default_factory=dict)
    """The column of each field. One column may be both the id and the WBS."""
    further: dict[str, list[int]] = field(default_factory=dict)
    """More columns of a list or of codes, or a date's time of day."""
    ladder: list[int] = field(default_factory=list)
    """The columns over which the names step to the right, if there are several."""
    confidence: dict[str, float] = field(default_factory=dict)
    """From 0 to 1, for each field."""
    parts: list[tuple[int, int]] = field(default_factory=list)
    """Further pairs of a start and a finish, for work that stops and goes on."""
    left_out: set[int] = field(default_factory=set)
    """By the user."""
    kept: set[int] = field(default_factory=set)
    """By the user, as own columns."""

    def used(self) -> set[int]:
        more = chain(*self.further.values(), *self.parts, self.ladder)
        return {*self.columns.values(), *more}


class Casting:
    def __init__(
        self,
        titles: Sequence[Title],
        rows: Sequence[Row],
        chosen: Mapping[int, str],
        is_whole: bool,
    ) -> None:
        width = min(max([len(titles), *(len(row.cells) for row in rows)]), _WIDEST)
        claimed = [k for k in range(width, len(titles)) if titles[k].claims]
        columns = sorted({*range(width), *claimed, *chosen})
        self.titles = {k: titles[k] if k < len(titles) else Title("") for k in columns}
        self.contents = {k: Contents(rows, k) for k in columns}
        self.header = titles
        self.rows, self.chosen, self.is_whole = rows, chosen, is_whole
        self.roles = Roles(left_out={k for k, name in chosen.items() if not name})
        self.has = self.roles.columns
        for column, name in chosen.items():
            if name == OWN:
                self.roles.kept.add(column)
            elif name in LISTS and name in self.has:
                self.roles.further.setdefault(name, []).append(column)
            elif name:
                self.give(name, column, 1)

    def give(self, name: str, column: int, confidence: float) -> None:
        strength = self.titles[column].strength(name)
        self.has[name] = column
        self.roles.confidence[name] = max(confidence, strength if strength >= PLAIN else 0)

    def drop(self, *names: str) -> None:
        """Take these fields from their columns, unless the user chose them."""
        for name in names:
            if name in self.has and self.has[name] not in self.chosen:
                del self.has[name]

    def rename(self, old: str, new: str) -> None:
        if self.has[old] not in self.chosen:
            self.give(new, self.has.pop(old), self.roles.confidence[old])

    def free(self) -> list[int]:
        used = self.roles.used()
        return [k for k in self.titles if k not in used and k not in self.chosen]

    def near(self) -> list[int]:
        """The free columns that are worth judging by their contents alone."""
        return [k for k in self.free() if k < _NEAR or self.titles[k].claims]

    def unknown(self) -> list[int]:
        """The free columns that have contents, and whose titles say nothing."""
        return [k for k in self.near() if self.titles[k].is_unknown and self.contents[k].filled]

    def strength(self, name: str) -> float:
        if name not in self.has:
            return 0
        return 1 if self.has[name] in self.chosen else self.titles[self.has[name]].strength(name)

    def score(self, name: str, column: int) -> float:
        title, contents = self.titles[column], self.contents[column]
        if not (strength := title.strength(name)):
            return 0
        is_plain = strength >= PLAIN and name not in _INCIDENTAL
        if not contents.filled:
            return strength * 0.5 * (strength >= 0.8)
        fit = fitness(name, title, contents)
        if name in _POINTS and contents.share_of(periods.two_dates) > 0.3:
            return 0
        if name == "duration" and _tells_when(title, contents):
            return 0
        if name == "duration" and title.strength("period") > strength:  # `Week` may count them.
            fit *= fitness("period", title, contents) < FITS
        is_plain &= bool(fit or title.meanings or name != "duration")  # `Day` may name weekdays.
        if not fit and name in _POINTS and len(contents.filled) > 1:
            is_undated = contents.share_of(lambda cell: any(map(str.isdigit, cell))) < 0.5
            is_plain &= not is_undated and bool(title.meanings)  # `Release` may name versions.
        if is_plain or (strength >= PLAIN and "from" in self.has):
            return strength * (0.55 + 0.45 * fit)  # A cell that does not fit is then an error.
        return strength * fit if fit >= FITS else 0

    def by_titles(self, names: Sequence[str]) -> None:
        free = set(self.free())
        bids = [
            (-round(score, 3), column, name)
            for column in free
            for name in self.titles[column].claims
            if name in names and (score := self.score(name, column)) >= LEAST_SCORE
        ]
        for score, column, name in sorted(bids):
            if column in free and name not in self.has:
                self.give(name, column, -score if self.contents[column].filled else 1)
                free.remove(column)

    def targets(self, column: int | None) -> list[str]:
        """What a reference may call the rows: a column's cells, or else their numbers."""
        if column is None:
            return list(map(str, range((self.rows[-1].number if self.rows else 0) + 1)))
        cells, title = self.contents[column].cells, self.titles[column].text
        worded = [f"{word} {cell}" for word in (title, "Task") for cell in cells]
        return [*cells, *worded, *(x for cell in cells for x in short_names(cell))]

    def is_wordy(self, column: int) -> bool:
        return self.contents[column].share(CellKind.TEXT) > 0.5


def _tells_when(title: Title, contents: Contents) -> bool:
    """Whether a column under a title such as `Time` or `Weeks` says when, and not how long."""
    is_dated = title.meanings == {"time"} and contents.share(CellKind.DATE) > 0.5
    counts = (
        not title.meanings
        and title.unit != "day"
        and contents.is_serial
        and len(contents.filled) > 3
    )
    is_dated |= contents.has_dotted_days(title)
    return is_dated or counts or contents.is_timeline or contents.share(CellKind.PERIOD) >= 0.5
