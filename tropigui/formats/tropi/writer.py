"""Writing a project file."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, BinaryIO

from tropigui.formats.tropi.versions import FORMAT, VERSION
from tropigui.plan.model.carried import pruned
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.records.write import stated_baselines, stated_holds, stated_rows, stated_settings
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.limits import check_size

_PIECE = 4096
_encode = json.JSONEncoder(ensure_ascii=False).encode


def write(stream: BinaryIO, plan: PlanData, progress: Progress = unwatched) -> None:
    lines, size, done = _lines(pruned(plan)), 0, 0
    while piece := list(islice(lines, _PIECE)):
        # A lone surrogate has no UTF-8, and this spells it as JSON does.
        size += stream.write("".join(piece).encode("utf-8", "backslashreplace"))
        check_size(size)
        done += len(piece)
        progress(min(1, done / (len(plan.tasks) + len(plan.links) + 1)))


def _lines(plan: PlanData) -> Iterator[str]:
    yield f'{{\n  "format": "{FORMAT}", "version": {VERSION}'
    settings = stated_settings(plan)
    calendar = settings.pop("calendar", None)
    lists = {key: settings.pop(key) for key in ("columns", "risks", "layouts") if key in settings}
    carried = settings.pop("carried", None)
    named = {key: settings.pop(key) for key in ("calendars", "group_limits") if key in settings}
    yield ",\n  " + _encode(settings)[1:-1]
    if calendar:
        yield from _block("  ", "calendar", "{}", _calendar_members(calendar))
    for key, record in named.items():
        yield from _block("  ", key, "{}", _members(record))
    for name, items in lists.items():
        yield from _block("  ", name, "[]", map(_encode, items))
    for part in ("resources", "phases", "tasks", "links", "measure"):
        if part in ("tasks", "links") or len(getattr(plan, part)):
            records = stated_rows(plan, part)
            yield from _block("  ", part, "[]", map(_encode, records))
    if plan.baselines:
        yield from _baselines(plan)
    if held := stated_holds(plan):
        yield f',\n  "choice": {{"at": {plan.at:f}'
        yield from _block("    ", "held", "{}", _members(held))
        yield "}"
    elif plan.at:
        yield f',\n  "choice": {{"at": {plan.at:f}}}'
    if carried:
        yield f',\n  "carried": {_encode(carried)}'
    yield "\n}\n"


def _baselines(plan: PlanData) -> Iterator[str]:
    for number, baseline in enumerate(stated_baselines(plan)):
        yield "," if number else ',\n  "baselines": ['
        yield f'\n    {{"name": {_encode(baseline["name"])}'
        yield from _block("     ", "tasks", "{}", _members(baseline["tasks"]))
        yield "}"
    yield "\n  ]"


def _block(indent: str, key: str, brackets: str, items: Iterable[str]) -> Iterator[str]:
    """A further member of an object, with each of its items on a line of its own."""
    yield f',\n{indent}"{key}": {brackets[0]}'
    separator = ""
    for item in items:
        yield f"{separator}\n{indent}  {item}"
        separator = ","
    yield f"\n{indent}{brackets[1]}" if separator else brackets[1]


def _members(record: dict[str, Any]) -> Iterator[str]:
    return (f"{_encode(key)}: {_encode(value)}" for key, value in record.items())


def _calendar_members(calendar: dict[str, Any]) -> Iterator[str]:
    for key, value in calendar.items():
        if isinstance(value, dict):
            yield "".join(_block("    ", key, "{}", _members(value))).lstrip(",\n ")
        else:
            yield f'"{key}": {_encode(value)}'
