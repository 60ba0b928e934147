"""The last stage: whether enough of a table was understood, and its plan is plausible."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import cast

import numpy as np

from tropigui.formats.importing.notes import listed, row_numbers
from tropigui.formats.tables.columns.contents import CellKind, Contents, kind_of
from tropigui.formats.tables.columns.headers import ESTIMATES, FIELD_TITLES
from tropigui.formats.tables.columns.roles.casting import SURE
from tropigui.formats.tables.notation import clock_times, periods
from tropigui.formats.tables.report import Problem, Report
from tropigui.formats.tables.rows.body import Body, own_key
from tropigui.formats.tables.rows.nesting import RowTimes
from tropigui.formats.tables.seeing.layout import Layout
from tropigui.formats.tables.sheets import HEAD_ROWS, Choices, Row
from tropigui.plan.blanks import trimmed
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time import points
from tropigui.plan.time.kinds import Points
from tropigui.plan.time.points import ABSENT, DAY
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_LENGTHS = frozenset(["duration", "likely", "period", "marks"])
_DATES = frozenset(["start", "finish", "actual_start", *WINDOW_FIELDS])
_LINKS = frozenset(["predecessors", "successors", "from"])
_MOSTLY_MILESTONES, _NEARLY_ALL = 0.75, 0.85
"""From which share of tasks with no times a plan is implausible: if few have any, or else."""
_FEWEST_JUDGED = 4
_JUDGED_COLUMNS = 40
_FEW_NAMES = 3
_ALIKE = 0.9
_SHORT_CHART = 7
"""In columns. Many bars may well fill a chart that has no more."""
_FAR = 3 * 365 * DAY
_YEAR_OF_EMPTY_CELLS = 1900
"""A formula that adds days to an empty cell gives a date in it."""


def check_layout(layout: Layout, head: Sequence[Row], report: Report) -> None:
    if not layout.is_usable:
        report.way_out = tr(
            "Name one with --column A=name. Known titles: Task or ID, Name, Duration,"
            " Predecessors, Start, Finish; for a list of links From, To, Type, Lag, Max lag"
        )
        raise PlanError(tr("no header with a column of ids or names was found"))
    if not (layout.of_links or layout.is_export):
        _check_lengths(layout, [row for row in head if row.number > layout.header_row], report)
    guesses = [
        tr("{column} as {field}", column=_called(layout, column), field=tr(FIELD_TITLES[name]))
        for name, column in layout.columns.items()
        if layout.roles.confidence[name] < SURE
        and name not in (*ESTIMATES, "notes", "milestone", "work")
    ]
    if guesses:
        report.notes.say(
            tr(
                "By their contents, these columns were read: {names}. The preview or --column can"
                " change that.",
                names=", ".join(guesses),
            )
        )


def check_plan(
    plan: PlanData, body: Body, times: RowTimes | None, choices: Choices, report: Report
) -> None:
    """Put a question in the report if the plan is implausible, unless the user has confirmed it."""
    if not len(plan.tasks) and not (body.skipped or body.layout.scale):
        report.notes.say(tr("The table has a header but no tasks."))
    elif not len(plan.tasks):
        raise PlanError(tr("no row under the header was understood as a task"))
    elif times and not body.layout.is_export:
        doubts = (
            _untimed(plan, body, times)
            or _far_off(plan, body, times)
            or _left_out(body)
            or _unread_dates(body)
            or _few_names(body)
            or _timetable(body)
            or _shading(body)
            or _no_chart(body, times)
            or _unread_chart(plan, body, times)
            or _cut_off(body, times)
            or _two_scales(body, times)
        )
        if doubts and choices.is_confirmed:
            report.notes.say(tr("The plan was taken as it is, though {doubt}.", doubt=doubts))
        elif doubts:
            report.open_plan = Problem(body.sheet.name, 0, doubts)


def _untimed(plan: PlanData, body: Body, times: RowTimes) -> str:
    """Links, typed lists of names, a tracker's issues and dated rows may well be all milestones."""
    is_tracked = body.is_filled("latest_finish") or "parent" in body.cells
    is_list = not (body.styled or body.cells.keys() & {"start", "finish", "duration"})
    if len(plan.links) or is_tracked or is_list:
        return ""
    is_blank = (np.array(times) == ABSENT).all(axis=0)
    count = min(int(is_blank.sum()), int((plan.tasks.duration == 0).sum()))
    share = _MOSTLY_MILESTONES if len(plan.tasks) - count <= _FEWEST_JUDGED else _NEARLY_ALL
    if count < _FEWEST_JUDGED or count < share * len(plan.tasks):
        return ""
    return tr(
        "{count:,} of the {total:,} tasks have no length and no date",
        count=count,
        total=len(plan.tasks),
    )


def _far_off(plan: PlanData, body: Body, times: RowTimes) -> str:
    """A few rows years from all the others are slips of the pen, or no part of the plan."""
    start, finish = (
        np.where(points.is_dated(x), points.walls(x), ABSENT)
        for x in (cast(Points, times.start), cast(Points, times.finish))
    )
    rows = np.flatnonzero(start != ABSENT)
    if plan.calendar and plan.calendar.start.year <= _YEAR_OF_EMPTY_CELLS:
        return tr("the dates begin in the year {year}", year=plan.calendar.start.year)
    if not plan.calendar or len(rows) < _FEWEST_JUDGED:
        return ""
    rows = rows[np.argsort(start[rows])]
    first, last = (
        start[rows],
        np.maximum.accumulate(np.maximum(start, finish)[rows]),
    )
    cut = int((gaps := first[1:] - last[:-1]).argmax()) + 1
    few, span = (
        (rows[:cut], last[-1] - first[cut])
        if 2 * cut < len(rows)
        else (rows[cut:], last[cut - 1] - first[0])
    )
    if gaps[cut - 1] < max(_FAR, 3 * span):
        return ""
    numbers = row_numbers(sorted(body.numbers[k] for k in few.tolist()))
    return tr("the dates in {rows} lie years from all the others", rows=numbers)


def _few_names(body: Body) -> str:
    """A few texts that name all the rows are captions, as in a calendar or a rota."""
    names = set(dict(zip(reversed(body.numbers), reversed(body.labels), strict=True)).values())
    names = {trimmed(x).removesuffix(" (1)") for x in names}
    is_guessed = body.layout.roles.confidence.get("name", 1) < SURE
    if not is_guessed or len(names) > min(_FEW_NAMES, len(set(body.numbers)) / _FEW_NAMES):
        return ""
    return tr("the tasks have no other names than {names}", names=listed(sorted(names)))


def is_timetable(layout: Layout, rows: Sequence[Row]) -> bool:
    """Whether the rows of a chart are named after times of day."""
    named = layout.named_column
    if named is None or not layout.scale:
        return False
    return Contents(rows, named).share_of(_is_time_of_day) > 0.5


def _is_time_of_day(text: str) -> bool:
    return clock_times.is_clock(text) or bool(clock_times.two_times(text))


def _timetable(body: Body) -> str:
    taken = set(body.numbers[:HEAD_ROWS])
    if not is_timetable(body.layout, [x for x in body.head if x.number in taken]):
        return ""
    return tr("the rows are times of day, so the grid may be a timetable")


def _shading(body: Body) -> str:
    """Where most bars have gaps, the chart's background may have been taken for work."""
    if body.broken_bars <= max(_FEWEST_JUDGED, len(set(body.numbers)) / 2):
        return ""
    return tr("most of the chart's bars have gaps, so its shading may have been read as work")


def _no_chart(body: Body, times: RowTimes) -> str:
    """A grid that is filled alike in every row is a timetable or a rota, and has no bars."""
    if "marks" not in body.layout.columns or body.layout.columns.keys() & {"start", "finish"}:
        return ""
    bars = zip(times.start.tolist(), times.finish.tolist(), strict=True)
    counts = Counter(x for x in bars if x[0] != ABSENT)
    if (total := counts.total()) < _FEWEST_JUDGED:
        return ""
    whole = counts[min(x for x, _ in counts), max(x for _, x in counts)]
    is_long = body.layout.scale and len(body.layout.scale.columns) > _SHORT_CHART
    if not (is_long and 2 * whole > total) and max(counts.values()) < _ALIKE * total:
        return ""
    return tr("most of the bars are alike, so the grid may be no chart of tasks")


def _unread_chart(plan: PlanData, body: Body, times: RowTimes) -> str:
    """Where bars alone say when tasks start, a plan without them has all start at once."""
    if len(plan.links):
        return ""
    if len(body.unplaced) >= max(_FEWEST_JUDGED, len(body) / 4):
        rows = row_numbers(body.unplaced)
        return tr("{rows} have only bars, and the chart does not fit the typed dates", rows=rows)
    if (times.start != ABSENT).any() or (times.finish != ABSENT).any():
        return ""
    for column in body.layout.own:
        cells = [x for x in map(trimmed, body.cells.get(own_key(column), ())[:HEAD_ROWS]) if x]
        if sum(bool(periods.two_dates(x.partition(" (")[0])) for x in cells) > max(
            1, len(cells) / 4
        ):
            name = _called(body.layout, column)
            return tr("the tasks have no dates, though {column} holds periods", column=name)
    if body.layout.scale:
        return tr("no bars were found under the chart's time scale")
    edge = max(body.layout.roles.used()) + 1
    firsts = {
        next((k for k in range(edge, len(row.looks)) if row.look(k).fill), edge)
        for row in map(body.styled.get, body.numbers)
        if row
    }
    firsts |= {x.columns.start for x in body.sheet.shapes if x.row in body.numbers[:HEAD_ROWS]}
    if len(firsts) < _FEWEST_JUDGED:
        return ""
    return tr("the colours or shapes look like a chart, but no time scale was understood over them")


def _cut_off(body: Body, times: RowTimes) -> str:
    """Tasks that are coloured only beyond the scale show that its end was not understood."""
    if not (scale := body.layout.scale):
        return ""
    titled = [k for k, x in enumerate(body.layout.titles) if x.text]
    edge = max(
        (k for k in (*body.layout.roles.used(), *titled) if k < scale.columns.start),
        default=0,
    )
    painted = {
        number: {
            k for k, x in enumerate(row.looks) if k > edge and k not in scale.columns and x.fill
        }
        - {k for k, x in enumerate(row.cells) if x}
        for number in body.numbers
        if (row := body.styled.get(number))
    }
    uses = Counter(k for columns in painted.values() for k in columns)
    rows = [
        number
        for number, start in zip(body.numbers, times.start.tolist(), strict=True)
        if start == ABSENT and any(2 * uses[k] < len(body) for k in painted.get(number, ()))
        if not body.styled[number].look(scale.columns[-1]).fill
    ]
    if len(rows) < 2 or body.layout.columns.keys() & {"start", "finish"}:
        return ""
    return tr("{rows} have bars beyond the end of the time scale", rows=row_numbers(rows))


def _two_scales(body: Body, times: RowTimes) -> str:
    """Nothing says on which date `Week 1` begins."""
    is_dated = points.is_dated(cast(Points, times.start))
    counted = np.flatnonzero((times.start != ABSENT) & ~is_dated).tolist()
    if "period" not in body.layout.columns or not is_dated.any() or len(counted) < _FEWEST_JUDGED:
        return ""
    rows = row_numbers([body.numbers[k] for k in counted])
    return tr("{rows} count periods, while other rows have dates", rows=rows)


def _unread_dates(body: Body) -> str:
    """Rows with a name of their own and two dates are tasks, wherever they are on the sheet."""
    taken, names = {*body.numbers, *body.headings, *body.skipped}, {*map(trimmed, body.labels)}
    rows = []
    for row in (x for x in body.head if x.number not in taken):
        texts = list(map(trimmed, row.cells[:_JUDGED_COLUMNS]))
        kinds = Counter(map(kind_of, texts))
        if (
            kinds[CellKind.DATE] > 1
            and kinds[CellKind.TEXT]
            and names.isdisjoint(filter(None, texts))
        ):
            rows.append(row.number)
    if len(rows) < max(_FEWEST_JUDGED, len(body) / 2):
        return ""
    return tr("{rows} have names and dates too, but were not read", rows=row_numbers(rows))


def _left_out(body: Body) -> str:
    if len(body.unnamed) <= max(_FEWEST_JUDGED, len(body) / 2):
        return ""
    return tr("{rows} have times but no name, and so are no tasks", rows=row_numbers(body.unnamed))


def _check_lengths(layout: Layout, rows: Sequence[Row], report: Report) -> None:
    """A plan of milestones is no reading of a table whose other columns were not understood."""
    filled = {name for name, k in layout.columns.items() if Contents(rows, k).filled}
    if {"start", "marks"} <= filled and Contents(rows, layout.columns["marks"]).fullness < 0.5:
        filled.remove("marks")  # So few are marks of milestones, or of today.
    if filled & _LENGTHS or (
        filled & {"start", "actual_start"} and filled & {"finish", "actual_finish"}
    ):
        return
    width = min(max((len(row.cells) for row in rows), default=0), 256)
    settled = layout.roles.used() | layout.roles.left_out | layout.roles.kept
    left = {
        k: found for k in range(width) if k not in settled and (found := Contents(rows, k)).filled
    }
    if filled & (_DATES | _LINKS):
        is_listed = not filled & {"start", *_LINKS}  # A list of deadlines needs no lengths.
        left = {
            k: found
            for k, found in left.items()
            if layout.title_at(k).is_unknown and not is_listed and found.may_be_lengths
            if k > min(layout.columns.values()) or layout.title_at(k).text  # Else it counts rows.
        }
    if not left and not (layout.scale and not filled & (_DATES | _LINKS)):
        return
    names = listed([layout.column_name(k) for k in left], 12)
    report.way_out = tr(
        "Say what they hold with --column TITLE=FIELD, such as duration, start, finish or"
        " predecessors, or leave one out with --column TITLE="
    )
    if not left:
        raise PlanError(tr("no bars were found under the chart's time scale"))
    if filled & (_DATES | _LINKS):
        raise PlanError(
            tr("no duration was understood, and these columns are left: {names}", names=names)
        )
    raise PlanError(
        tr(
            "no duration, date or link was understood, and these columns are left: {names}",
            names=names,
        )
    )


def _called(layout: Layout, column: int) -> str:
    text = layout.title_at(column).text
    return quoted(text) if text else layout.column_name(column)
