"""Whether enough of a table was understood to go on, and what was only inferred."""

from __future__ import annotations

from collections.abc import Sequence

from tropigui.formats.importing.notes import listed
from tropigui.formats.tables.columns.contents import Contents
from tropigui.formats.tables.columns.headers import ESTIMATES, known_titles
from tropigui.formats.tables.columns.layout import Layout
from tropigui.formats.tables.columns.roles.casting import SURE
from tropigui.formats.tables.report import Report
from tropigui.formats.tables.sheets import Row
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_LENGTHS = frozenset(["duration", "likely", "period", "marks"])
_DATES = frozenset(["start", "finish", "actual_start", *WINDOW_FIELDS])
_LINKS = frozenset(["predecessors", "successors", "from"])
_WAY_OUT = (
    "Say what they hold with --column TITLE=FIELD, such as duration, start, finish or"
    " predecessors, or leave one out with --column TITLE="
)
_SPOKEN = {"uses": "resources", "wbs": "WBS"}


def check_layout(layout: Layout, head: Sequence[Row], report: Report) -> None:
    if not layout.is_usable:
        report.way_out = tr(
            "Name one with --column A=name. Known titles: {known_titles}",
            known_titles=known_titles(),
        )
        raise PlanError(tr("no header with a column of ids or names was found"))
    rows = [row for row in head if row.number > layout.header_row]
    if not layout.of_links:
        _check_lengths(layout, rows, report)
    guesses = [
        tr(
            "{called} as the {get}",
            called=_called(layout, column),
            get=_SPOKEN.get(name, name.replace("_", " ")),
        )
        for name, column in layout.columns.items()
        if layout.roles.confidence[name] < SURE and name not in (*ESTIMATES, "notes", "milestone")
    ]
    if guesses:
        report.notes.say(
            tr("By their contents, these columns were read: {names}.", names=", ".join(guesses))
        )


def _check_lengths(layout: Layout, rows: Sequence[Row], report: Report) -> None:
    """A plan of milestones is no reading of a table whose other columns were not understood."""
    filled = {name for name, k in layout.columns.items() if Contents(rows, k).filled}
    if filled & _LENGTHS or (
        filled & {"start", "actual_start"} and filled & {"finish", "actual_finish"}
    ):
        return
    width = min(max((len(row.cells) for row in rows), default=0), 256)
    settled = layout.roles.used() | layout.roles.left_out
    left = {
        k: found for k in range(width) if k not in settled and (found := Contents(rows, k)).filled
    }
    if filled & (_DATES | _LINKS):
        is_listed = not filled & {"start", *_LINKS}  # A list of deadlines needs no lengths.
        left = {
            k: found
            for k, found in left.items()
            if layout.title_at(k).is_unknown and not is_listed and found.may_be_lengths
        }
    if left:
        what = "duration" if filled & (_DATES | _LINKS) else tr("duration, date or link")
        names = listed([layout.column_name(k) for k in left], 40)
        report.way_out = _WAY_OUT
        raise PlanError(
            tr(
                "no {what} was understood, and these columns are left: {names}",
                what=what,
                names=names,
            )
        )


def _called(layout: Layout, column: int) -> str:
    text = layout.title_at(column).text
    return quoted(text) if text else layout.column_name(column)
