"""Where in a sheet the header is, and which field each column holds."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, zip_longest

from tropigui.formats.importing.notes import listed
from tropigui.formats.tables.columns import marks
from tropigui.formats.tables.columns.contents import MEASURES, CellKind, kind_of
from tropigui.formats.tables.columns.headers import ESTIMATES, LINK_FIELDS, Title, read_title
from tropigui.formats.tables.columns.roles.casting import Roles
from tropigui.formats.tables.columns.roles.steps import find_roles
from tropigui.formats.tables.notation import periods
from tropigui.formats.tables.notation.dates import loose_date
from tropigui.formats.tables.notation.words import key_of
from tropigui.formats.tables.sheets import Choices, Row, column_letters
from tropigui.plan.blanks import is_empty, trimmed
from tropigui.plan.time.length_text import unit_of
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

HEAD_ROWS = 200
"""How many rows that are not empty are searched for the header, and judge the columns."""

_WIDEST_HEADER, _SEARCHED_COLUMNS = 1024, 64
_COMPARED_ROWS, _COMPARED_COLUMNS = 8, 40
_NAMES_A_FIELD = 0.6
_IDENTITY = frozenset(["id", "name"])
_DESCRIPTIVE = frozenset(
    ["id", "name", "notes", "phase", "wbs", "outline_level", "uses", "type", "milestone", "parent"]
)
_LONE_TITLES = ("name", "task", "taskname", "activityname")
_QUALIFYING = frozenset(["actual", "baseline"])
_VALUE = re.compile(r"\s*-?[0-9]")


@dataclass(frozen=True)
class Layout:
    header_row: int = 0
    """0 if the table has no header."""
    titles: Sequence[Title] = ()
    roles: Roles = field(default_factory=Roles)

    @property
    def columns(self) -> dict[str, int]:
        return self.roles.columns

    @property
    def of_links(self) -> bool:
        return {"from", "to"} <= self.columns.keys() <= set(LINK_FIELDS)

    @property
    def is_usable(self) -> bool:
        return {"from", "to"} <= self.columns.keys() or not _IDENTITY.isdisjoint(self.columns)

    @property
    def is_certain(self) -> bool:
        """Whether the layout has enough fields to be a schedule, and no mere list of people."""
        return self.is_usable and not _DESCRIPTIVE.issuperset(self.columns)

    @property
    def is_log(self) -> bool:
        """Whether a bare `Date` is all its time, as in a list of revisions or holidays."""
        is_bare = self.title("start").meanings == {"date"}
        return is_bare and self.columns.keys() - _DESCRIPTIVE == {"start"}

    @property
    def is_export(self) -> bool:
        return "optimal_start" in self.columns

    def title(self, name: str) -> Title:
        return self.title_at(self.columns.get(name, len(self.titles)))

    def title_at(self, column: int) -> Title:
        return self.titles[column] if column < len(self.titles) else Title("")

    def column_name(self, column: int) -> str:
        return self.title_at(column).text or tr("column {column}", column=column_letters(column))


def read_head(rows: Iterable[Row]) -> list[Row]:
    return list(islice(rows, HEAD_ROWS))


def find_layout(head: Sequence[Row], choices: Choices) -> Layout:
    """The likeliest reading that agrees with the user's choices, whether or not it is usable."""
    number = find_header(head) if choices.header_row is None else choices.header_row
    header = next((row for row in head if row.number == number), Row(number, []))
    below = [row for row in head if row.number > number]
    titles = _with_second_row(_titles(header), below[0]) if below else _titles(header)
    if above := next((row for row in head if row.number == number - 1), None):
        titles = _with_row_above(titles, above)
    rows = _same_table(header, below)
    chosen = {_column(key, titles): name for key, name in choices.columns.items()}
    roles = find_roles(titles, rows, chosen, len(head) < HEAD_ROWS)
    layout = Layout(number, _without_false_minutes(titles, roles), roles)
    # With no titles to go by, a column of text could be anything.
    is_blind = not chosen and not number and "start" not in layout.columns
    return Layout() if is_blind and not layout.is_certain else layout


def _without_false_minutes(titles: list[Title], roles: Roles) -> list[Title]:
    """In `dur_min` or `dur_m`, beside other estimates, the last word is no unit."""
    own = [k for x in ESTIMATES if (k := roles.columns.get(x, len(titles))) < len(titles)]
    if len(own) < len(ESTIMATES) or titles[own[-1]].unit:
        return titles
    return [
        replace(x, unit=None) if k in own and x.unit == "minute" else x
        for k, x in enumerate(titles)
    ]


def find_header(head: Sequence[Row]) -> int:
    """The number of the row that names fields and differs in kind from those below it, or 0."""
    found = [(row, named) for row in head if (named := named_fields(row))]
    index = {row.number: k for k, row in enumerate(head)}

    def contrast(row: Row) -> int:
        return _contrast(row, head[index[row.number] + 1 :][:_COMPARED_ROWS])

    plain = [(row, named) for row, named in found if not _has_values(row, named)]
    certain = [(row, named) for row, named in plain if _is_telling(named)]
    if certain:
        # A block of the project's own dates may stand over the tasks.
        is_apart = {row.number for row in head[1:] if _filled(head[index[row.number] - 1]) < 2}
        is_apart |= {row.number for row in head if row.number - 1 not in index}
        if _IDENTITY.isdisjoint(certain[0][1]) and not certain[0][1].keys() & set(LINK_FIELDS):
            later = [x for x in certain if x[0].number in is_apart and _IDENTITY & x[1].keys()]
            certain = later or certain
        row, named = certain[0]
        at = index[row.number] + 1
        if at < len(head) and _is_axis_under(row, head[at], head[at + 1 :][:_COMPARED_ROWS]):
            return head[at].number
        # Primavera puts a row of database names over the titles, and people a row of headings.
        for after, more in certain[1:2]:
            if after.number == row.number + 1 and len(more) >= len(named):
                return after.number
        return row.number
    # A chart beside the table may put its dates right after the titles.
    charts = [(len(named), -row.number) for row, named in found if _is_telling(named)]
    if charts and contrast(head[index[-max(charts)[1]]]) > 0:
        return -max(charts)[1]
    counts = {row.number: len(named) for row, named in plain}
    for place, row in enumerate(head[:5]):
        if _heads_marks(row, head[place + 1 :][:_COMPARED_ROWS]):
            return row.number
    widest = max((_filled(row) for row in head), default=0)
    merits = [
        (counts.get(row.number, 0) + contrast(row), -row.number)
        for row in [*head[:30], *(row for row, _ in plain[:30])]
        if 2 * _filled(row) >= min(widest, 4)
        and not _follows_data(row, head, index[row.number])
        and (row is not head[-1] or len(head) < 3)
    ]
    merit, number = max(merits, default=(0, 0))
    return -number if merit > 0 else 0


def named_fields(row: Row) -> dict[str, int]:
    """The fields that a row would name as the header, with the first column of each."""
    named: dict[str, int] = {}
    for column, cell in enumerate(row.cells[:_SEARCHED_COLUMNS]):
        if (
            cell
            and len(cell) < 80
            and not cell[:1].isdigit()
            and not (cell[-1].isdigit() and loose_date(cell))
            and (claims := read_title(cell).claims)
        ):
            name = max(claims, key=claims.__getitem__)
            if claims[name] >= _NAMES_A_FIELD + 0.01:
                named.setdefault("id" if name == "name" and name in named else name, column)
    return named


def _heads_marks(row: Row, below: Sequence[Row]) -> bool:
    """Whether it is the time axis of a chart that is typed into the cells."""
    axis = marks.axis(row.cells, with_words=True)
    under = [trimmed(cell) for other in below for cell in other.cells[axis.start : axis.stop]]
    if not any(under):
        return False
    if named_fields(row) and not trimmed(row.cells[axis.start]).isdigit():  # Over figures.
        return all(
            marks.is_mark(x) or kind_of(x) not in (CellKind.DATE, CellKind.PERIOD) for x in under
        )
    return all(map(marks.is_mark, under))


def _is_axis_under(header: Row, row: Row, below: Sequence[Row]) -> bool:
    """Whether a row holds nothing but the time axis, and so is the rest of the header."""
    first = marks.axis(row.cells, with_words=True).start
    is_next = row.number == header.number + 1 and not any(map(trimmed, row.cells[:first]))
    return is_next and _heads_marks(row, below)


def _is_telling(named: Mapping[str, int]) -> bool:
    return len(named) > 1 and not _DESCRIPTIVE.issuperset(named)


def _titles(row: Row) -> list[Title]:
    return list(map(read_title, row.cells[:_WIDEST_HEADER]))


def _filled(row: Row) -> int:
    return sum(1 for cell in row.cells[:_COMPARED_COLUMNS] if trimmed(cell))


def _kinds(row: Row) -> list[CellKind]:
    return list(map(kind_of, row.cells[:_COMPARED_COLUMNS]))


def _contrast(row: Row, below: Sequence[Row]) -> int:
    """In how many columns it has a word over numbers or dates, less those in which it has one."""
    under, found = list(map(_kinds, below)), 0
    for column, kind in enumerate(_kinds(row)):
        seen = [x[column] for x in under if column < len(x) and x[column] is not CellKind.EMPTY]
        if kind is not CellKind.EMPTY and seen and sum(x in MEASURES for x in seen) > len(seen) / 2:
            found += -2 if kind in MEASURES else 1
    return found


def _follows_data(row: Row, head: Sequence[Row], index: int) -> bool:
    """Whether the row right above it is as wide and holds numbers or dates."""
    above = head[index - 1] if index else None
    if above is None or above.number != row.number - 1 or _filled(above) < _filled(row):
        return False
    return not MEASURES.isdisjoint(_kinds(above))


def _has_values(row: Row, named: Mapping[str, int]) -> bool:
    """Whether the row reads like `Title, Roof, Start date, 2026-03-02`, or like a task."""
    used = set(named.values())
    beside = {column + step for column in used for step in (-1, 1)} - used
    values = [k for k in beside if 0 <= k < len(row.cells) and _VALUE.match(row.cells[k][:80])]
    labelled = any(trimmed(row.cells[column]).endswith(":") for column in used)
    inside = [column for column in values if column < max(used)]
    has_date = len(used) <= 2 and CellKind.DATE in _kinds(row)
    return bool(inside or (values and len(used) <= 2) or (labelled and values) or has_date)


def _with_second_row(titles: list[Title], below: Row) -> list[Title]:
    """Units may have a row of their own, under the titles."""
    words = [trimmed(cell[:40]).strip("()[]") for cell in below.cells[: len(titles)]]
    if not all(is_empty(word) or unit_of(word) for word in words):
        return titles
    pairs = zip_longest(titles, map(unit_of, words))
    return [replace(title, unit=title.unit or unit) for title, unit in pairs]


def _with_row_above(titles: list[Title], above: Row) -> list[Title]:
    """Titles may fill two rows: `Task` over nothing, and `Actual` over both `Start` and `End`."""
    upper = _titles(above)
    pairs = list(zip_longest(upper, titles, fillvalue=Title("")))
    if not any(top.claims and not own.text for top, own in pairs) or _filled(above) < 2:
        return titles
    found, spanning = [], Title("")
    for top, own in pairs:
        spanning = top if top.text else spanning
        both = read_title(f"{spanning.text} {own.text}")
        counts = own.text.isdigit() and periods.numbered(both.text, needs_unit=True)
        adds = own.claims and (spanning.meanings & _QUALIFYING or both.is_plain)
        found.append(both if counts or adds else own if own.text else top)
    return found


def _same_table(header: Row, below: Sequence[Row]) -> list[Row]:
    """The rows that can judge the columns: no headings, and nothing of a second table."""
    rows: list[Row] = []
    last = header.number
    for row in below:
        is_wordy = MEASURES.isdisjoint(_kinds(row))
        if rows and is_wordy and row.number > last + 1 and len(named_fields(row)) > 1:
            break
        last = row.number
        if row.cells != header.cells and (_filled(row) > 1 or _filled(header) < 2):
            rows.append(row)
    return rows or list(below)


def _column(key: int | str, titles: Sequence[Title]) -> int:
    """The column that the user means by a position, a title or a letter."""
    if isinstance(key, int):
        return key
    for spelling in (str.strip, key_of):
        for column, title in enumerate(titles):
            if title.text and spelling(title.text) == spelling(key):
                return column
    if re.fullmatch("[A-Z]{1,2}", key):
        return next(k for k in range(27 * 26) if column_letters(k) == key)
    known = listed([title.text for title in titles if title.text], 40)
    raise PlanError(
        tr(
            "no column has the title {key}; the header has {known}",
            key=quoted(key),
            known=known or "none",
        )
    )


def is_titled_table(rows: Sequence[Row]) -> bool:
    """Whether one of the first rows is a header, so that these are more than some loose cells."""
    first = [read_title(cell) for cell in rows[0].cells] if rows else []
    if len(rows) > 1 and len(first) == 1 and first[0].key.removesuffix("s") in _LONE_TITLES:
        return True
    number = find_header(rows)
    header = next((row for row in rows[:-1] if row.number == number), None)
    return bool(header and len(named_fields(header)) > 1 and find_layout(rows, Choices()).is_usable)
