"""Links, from the columns of a task table and from a list of links."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from dataclasses import replace
from functools import cache

import numpy as np

from tropigui.formats.importing.notes import listed
from tropigui.formats.tables.cells.values import Values
from tropigui.formats.tables.notation.cells import DIGIT
from tropigui.formats.tables.notation.link_details import read_details
from tropigui.formats.tables.notation.words import is_no_value
from tropigui.formats.tables.rows.body import START_LINKS, Body
from tropigui.formats.tables.tasks.lists import ListReader
from tropigui.plan.blanks import is_empty, trimmed
from tropigui.plan.model.fields import Links, Resources, Tasks
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text.predecessors import TYPE_CODES, PredecessorParser, id_key, link_type
from tropigui.plan.time.points import ABSENT
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_LINKS, check_counts
from tropigui.support.translation import tr

_PIECE = 4096
_LINK_COLUMNS = ("target", "source", "type", "lag", "max_lag")


def with_own_links(plan: PlanData, names: list[str], body: Body, values: Values) -> PlanData:
    """Add the links that a table of tasks holds itself."""
    parser = _parser(plan.tasks, names, values, body.layout.title("predecessors").unit)
    reader = ListReader(parser, plan.tasks.id.tolist(), names, values.report.notes)
    reader.id_title = body.layout.title("id").key
    links = _listed_in("predecessors", reader, body, values)
    if START_LINKS in body.cells:
        waits, known = _listed_in(START_LINKS, reader, body, values), set(_keys(links))
        links = links.followed_by(
            waits.take(np.flatnonzero([x not in known for x in _keys(waits)]))
        )
    if "successors" in body.cells:
        turned = _listed_in("successors", reader, body, values)
        links = links.followed_by(replace(turned, source=turned.target, target=turned.source))
    if "from" in body.cells:
        links = links.followed_by(_between_arrows(body, values))
    if "link_details" in body.cells:
        links = _with_details(links, parser, body, values)
    check_counts(links=len(links))
    return _with_named_things(replace(plan, links=links))


def _listed_in(name: str, reader: ListReader, body: Body, values: Values) -> Links:
    """The links into each row from the tasks that its cell lists."""
    found = array("q")
    sample = body.cells.get(name, ())[:_PIECE]
    reader.has_dashed_lists = not any("," in cell or ";" in cell for cell in sample)

    # A task that has a start of its own loses no date with a link.
    starts = body.cells.get("start") if body.keeps_own_dates else None

    # Where links are codes, words are no misspelt link.
    filled = [x for x in map(trimmed, sample) if not is_no_value(x)]
    coded = sum(map(_is_coded, filled))
    is_by_codes = coded > 1 and 2 * coded > len(filled) and not body.layout.is_export

    def read(row: int, text: str) -> None:
        if len(found) > 5 * MAX_LINKS:
            return
        if (source := reader.row_of_id(text)) is not None:  # Most cells are one id.
            found.extend((row, *reader.plain(source)))
            return
        may_skip = starts is not None and not is_no_value(trimmed(starts[row]))
        may_skip |= is_by_codes and not DIGIT.search(text) and len(text) > 6
        for count, link in enumerate(reader.each(values.text(body, text), row, may_skip), 1):
            found.extend((row, *link))
            if count % _PIECE == 0:
                values.keep_alive()
                if len(found) > 5 * MAX_LINKS:
                    return

    values.each(body, name, read, None)
    check_counts(links=len(found) // 5)
    rows = np.array(found, np.int64).reshape(-1, 5)
    if name in body.layout.roles.further:  # Two tables side by side may list the same links.
        rows = rows[np.sort(np.unique(rows, axis=0, return_index=True)[1])]
    return Links.of(len(rows), **dict(zip(_LINK_COLUMNS, rows.T, strict=True)))


def _keys(links: Links) -> Iterator[tuple[int, ...]]:
    return zip(*(getattr(links, x).tolist() for x in _LINK_COLUMNS), strict=True)


def _is_coded(cell: str) -> bool:
    return bool(DIGIT.search(cell)) or cell[:200].replace(",", "").replace(" ", "").isupper()


def _between_arrows(body: Body, values: Values) -> Links:
    """An activity follows all those that end in the event which it leaves."""
    tails, heads = (list(map(id_key, values.texts(body, name))) for name in ("from", "to"))
    entering: dict[str, list[int]] = {}
    for row, head in enumerate(heads):
        entering.setdefault(head, []).append(row)
    entering.pop("", None)
    sources = [entering.get(tail, []) for tail in tails]
    check_counts(links=sum(map(len, sources)))
    target = np.repeat(np.arange(len(tails)), list(map(len, sources)))
    source = [row for rows in sources for row in rows]
    return Links.of(len(source), source=source, target=target, type=TYPE_CODES["FS"])


def _with_details(links: Links, parser: PredecessorParser, body: Body, values: Values) -> Links:
    """A detail belongs to the same link in Predecessors. An ignored link is not listed there."""
    rows_of: dict[tuple[int, ...], list[int]] = {}
    for row, key in enumerate(_keys(links)):
        rows_of.setdefault(key, []).append(row)
    ignored: list[tuple[int, ...]] = []
    columns: dict[str, dict[int, object]] = {}

    def read(target: int, text: str) -> None:
        for notation, fields in read_details(values.text(body, text)):
            for key in ((target, *link) for link in parser.parse(notation)):
                if fields.get("ignored"):
                    rows_of.setdefault(key, []).append(len(links) + len(ignored))
                    ignored.append(key)
                if rows_of.get(key):
                    row = rows_of[key].pop()
                    for name, value in fields.items():
                        columns.setdefault(name, {})[row] = value

    values.each(body, "link_details", read, None)
    added = np.array(ignored, np.int64).reshape(-1, 5).T
    found = links.followed_by(
        Links.of(len(ignored), **dict(zip(_LINK_COLUMNS, added, strict=True)))
    )
    for name, own in columns.items():
        found = found.with_values(list(own), **{name: list(own.values())})
    return found.take(np.argsort(found.target, kind="stable"))


def _with_named_things(plan: PlanData) -> PlanData:
    """Add the resources and calendars that only links name. Such a calendar is the plan's."""
    links = plan.links
    ids = sorted(set(links.resource[links.rows_with("resource")]) - set(plan.resources.id))
    plan = replace(plan, resources=plan.resources.followed_by(Resources.of(len(ids), id=ids)))
    if not links.has("calendar"):
        return plan
    if not plan.calendar:
        return replace(plan, links=links.with_values(slice(None), calendar=""))
    names = sorted(set(links.calendar) - {"", *plan.calendars})
    return replace(plan, calendars={**plan.calendars, **dict.fromkeys(names, plan.calendar)})


def with_listed_links(plan: PlanData, body: Body, values: Values) -> PlanData:
    """Add a list of links. An id that no task has becomes a task of duration 0."""
    known = _parser(plan.tasks, plan.tasks.name.tolist(), values)
    added: dict[str, int] = {}
    ends = {name: values.texts(body, name) for name in ("from", "to")}
    rows: dict[str, list[int]] = {"from": [], "to": []}
    for index in range(len(body)):
        if index % _PIECE == 0:
            values.keep_alive()
            check_counts(tasks=len(plan.tasks) + len(added))
        for name, texts in ends.items():
            try:
                if (row := known.row_of(_required(texts[index]))) is None:
                    row = added.setdefault(texts[index], len(plan.tasks) + len(added))
            except PlanError as error:
                row = 0
                values.refuse(body, name, index, str(error))
            rows[name].append(row)
    if added and len(plan.tasks):
        values.report.notes.say(
            tr("Ids found only among the links became tasks: {names}.", names=listed(list(added)))
        )
    tasks = plan.tasks.followed_by(Tasks.of(len(added), id=list(added)))
    links = _listed_links(tasks, rows["from"], rows["to"], body, values)
    check_counts(links=len(plan.links) + len(links))
    return replace(plan, tasks=tasks, links=plan.links.followed_by(links))


def _parser(
    tasks: Tasks, names: list[str], values: Values, unit: str | None = None
) -> PredecessorParser:
    ids, durations = tasks.id.tolist(), tasks.duration.tolist()
    return PredecessorParser(ids, names, durations, values.lengths, unit)


def _required(task_id: str) -> str:
    if not trimmed(task_id):
        raise PlanError(tr("the id is missing"))
    return task_id


def _listed_links(
    tasks: Tasks, source: list[int], target: list[int], body: Body, values: Values
) -> Links:
    parser = _parser(tasks, [], values)

    def lags(name: str, default: int) -> list[int]:
        unit = body.layout.title(name).unit
        length = cache(lambda _, text: default if is_empty(text) else values.length(text, unit))

        def read(index: int, text: str) -> int:
            if "%" in text and len(tasks):
                return parser.lag(text, source[index])
            return length(type(text), text)

        return values.each(body, name, read, default)

    # `From` and `To` are the paper's words, where arcs join starts. `Predecessor` is a planner's.
    is_planners = "predecessor" in body.layout.title("from").meanings
    usual = TYPE_CODES["FS" if is_planners else "SS"]
    kinds = values.each(body, "type", lambda _, x: usual if is_empty(x) else _type(x), usual)
    lag, max_lag = lags("lag", 0), lags("max_lag", ABSENT)
    return Links.of(len(body), source=source, target=target, type=kinds, lag=lag, max_lag=max_lag)


def _type(text: str) -> int:
    if (code := link_type(text)) is None:
        raise PlanError(tr("{text} is none of the link types SS, FS, FF and SF", text=quoted(text)))
    return code
