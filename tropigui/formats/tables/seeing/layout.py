"""The third stage: which field each column holds."""

from __future__ import annotations

import re
from collections.abc import Sequence, Set
from dataclasses import dataclass, field, replace

from tropigui.formats.importing.notes import listed
from tropigui.formats.tables.columns.contents import Contents
from tropigui.formats.tables.columns.headers import (
    DESCRIPTIVE,
    ESTIMATES,
    IDENTITY,
    LINK_FIELDS,
    Title,
    named_fields,
    read_title,
)
from tropigui.formats.tables.columns.roles.casting import Roles
from tropigui.formats.tables.columns.roles.steps import find_roles
from tropigui.formats.tables.notation.words import key_of
from tropigui.formats.tables.seeing.header import Header, find_header
from tropigui.formats.tables.seeing.scale import Scale
from tropigui.formats.tables.sheets import HEAD_ROWS, Choices, Row, column_letters
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_OWN_COLUMNS
from tropigui.support.translation import tr

_LONGEST_TITLE = 40
_WELL_FILLED = 0.5
_LONE_TITLES = ("name", "task", "taskname", "activityname")


@dataclass(frozen=True)
class Layout:
    header_row: int = 0
    """0 if the table has no header."""
    titles: Sequence[Title] = ()
    roles: Roles = field(default_factory=Roles)
    scale: Scale | None = None
    is_export: bool = False
    own: Sequence[int] = ()
    """The columns that hold no field, and are kept as the user's own."""

    @property
    def columns(self) -> dict[str, int]:
        return self.roles.columns

    @property
    def of_links(self) -> bool:
        return {"from", "to"} <= self.columns.keys() <= set(LINK_FIELDS)

    @property
    def is_usable(self) -> bool:
        return {"from", "to"} <= self.columns.keys() or not IDENTITY.isdisjoint(self.columns)

    @property
    def is_certain(self) -> bool:
        """Whether the layout has enough fields to be a schedule, and no mere list of people."""
        return self.is_usable and not DESCRIPTIVE.issuperset(self.columns)

    @property
    def is_log(self) -> bool:
        """Whether a bare `Date` is all its time, as in a list of revisions or holidays."""
        is_bare = self.title("start").meanings == {"date"}
        return is_bare and self.columns.keys() - DESCRIPTIVE == {"start"}

    @property
    def named_column(self) -> int | None:
        """The column of names, or else of ids."""
        return self.columns.get("name", self.columns.get("id"))

    def title(self, name: str) -> Title:
        return self.title_at(self.columns.get(name, len(self.titles)))

    def title_at(self, column: int) -> Title:
        return self.titles[column] if column < len(self.titles) else Title("")

    def is_help(self, column: int) -> bool:
        """Whether it is the first column of a template, with its help for screen readers."""
        return (
            column == 0
            and len(self.title_at(0).text) > _LONGEST_TITLE
            and 0 not in self.roles.used()
        )

    def column_name(self, column: int) -> str:
        return self.title_at(column).text or tr("column {column}", column=column_letters(column))


def find_layout(header: Header, choices: Choices, scale: Scale | None = None) -> Layout:
    """The likeliest reading that agrees with the user's choices, whether or not it is usable."""
    titles, rows = header.titles, header.rows
    chosen = chosen_columns(choices, titles)
    if scale and "" not in (chosen.get(k) for k in scale.columns[:1]):
        is_drawn = any(row.text(scale.columns.start) for row in rows)
        chosen = {k: x for k, x in chosen.items() if x != "marks"}
        chosen |= {scale.columns.start: "marks" * is_drawn}
    roles = find_roles(titles, rows, chosen, not rows or rows[-1].number < HEAD_ROWS - 1)
    if scale and roles.columns.get("finish", scale.columns.stop) < scale.columns.start:
        # Beyond a chart of dated tasks, a window is the working of its formulas.
        for name in roles.columns.keys() & {*WINDOW_FIELDS} - {*chosen.values()}:
            if roles.columns[name] >= scale.columns.stop:
                del roles.columns[name]
    layout = Layout(header.number, _without_false_minutes(titles, roles), roles, scale)
    # With no titles to go by, a column of text could be anything.
    is_blind = not chosen and not header.number and "start" not in layout.columns
    return Layout() if is_blind and not layout.is_certain else layout


def with_own_columns(layout: Layout, rows: Sequence[Row], hidden: Set[int]) -> Layout:
    """Keep each column that has no role, if it has a title or is well filled, and can be seen."""
    roles, scale = layout.roles, layout.scale.columns if layout.scale else ()
    settled = roles.used() | roles.left_out | hidden | {*scale}

    def is_kept(column: int) -> bool:
        title = layout.title_at(column).text
        if title:
            return not layout.is_help(column) and (
                len(rows) > HEAD_ROWS // 2 or any(row.text(column) for row in rows)
            )
        return column < len(layout.titles) and Contents(rows, column).fullness > _WELL_FILLED

    width = min(max((len(row.cells) for row in rows), default=0), MAX_OWN_COLUMNS)
    found = [k for k in range(max(width, len(layout.titles))) if k not in settled and is_kept(k)]
    own = sorted({*found[:MAX_OWN_COLUMNS], *roles.kept})[:MAX_OWN_COLUMNS]
    return layout if layout.of_links else replace(layout, own=own)


def chosen_columns(choices: Choices, titles: Sequence[Title]) -> dict[int, str]:
    return {_column(key, titles): name for key, name in choices.columns.items()}


def _without_false_minutes(titles: list[Title], roles: Roles) -> list[Title]:
    """In `dur_min` or `dur_m`, beside other estimates, the last word is no unit."""
    own = [k for x in ESTIMATES if (k := roles.columns.get(x, len(titles))) < len(titles)]
    if len(own) < len(ESTIMATES) or titles[own[-1]].unit:
        return titles
    return [
        replace(x, unit=None) if k in own and x.unit == "minute" else x
        for k, x in enumerate(titles)
    ]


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
            known=known or tr("no titles"),
        )
    )


def is_titled_table(rows: Sequence[Row]) -> bool:
    """Whether one of the first rows is a header, so that these are more than some loose cells."""
    first = [read_title(cell) for cell in rows[0].cells] if rows else []
    if len(rows) > 1 and len(first) == 1 and first[0].key.removesuffix("s") in _LONE_TITLES:
        return True
    header = find_header(rows)
    is_named = any(x.number == header.number and len(named_fields(x)) > 1 for x in rows[:-1])
    return is_named and find_layout(header, Choices()).is_usable
