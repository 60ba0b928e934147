"""Reading a project file of any version."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from tropigui.columns.layouts import with_layouts_checked
from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.tropi.versions import FORMAT, upgraded
from tropigui.plan.records.read import read_plan
from tropigui.plan.records.read_columns import record_keys
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import (
    MAX_BASELINES,
    MAX_LINKS,
    MAX_NESTING,
    MAX_OWN_COLUMNS,
    MAX_PHASES,
    MAX_TASKS,
    check_nesting,
)
from tropigui.support.translation import tr

_PIECE = 4096
_TEXT_PIECE = 2**20
# Objects and lists: tasks, their positions and uses, links and phases.
_MOST_CONTAINERS = 3 * MAX_TASKS + MAX_LINKS + MAX_PHASES


def read(data: bytes, options: ReadOptions) -> Imported:
    record = _parse(_decode(data), stretch(options.progress, 0, 0.6))
    if not isinstance(record, dict) or record.pop("format", None) != FORMAT:
        raise PlanError(tr('not a TropiGUI plan: it lacks "format": "{format}"', format=FORMAT))
    record = upgraded(record)
    notes: list[str] = []
    plan = with_layouts_checked(read_plan(record, stretch(options.progress, 0.6, 1), notes))
    for records in record.values():
        # Freeing every record in one go would hold the GIL for long.
        while isinstance(records, list) and records:
            del records[-_PIECE:]
    return Imported(plan, tuple(notes), is_native=True)


def _decode(data: bytes) -> str:
    if not re.search(rb"[^\0 \t\r\n]", data):
        raise PlanError(tr("the file is empty, or holds only zero bytes"))
    try:
        return data.decode(json.detect_encoding(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise PlanError(
            tr("line {line}: this is not UTF-8 text; save the file as UTF-8", line=line)
        ) from None


def _check_bulk(text: str) -> None:
    """Refuse more values than any plan has, before `json` takes gigabytes to build them."""
    containers = commas = 0
    most = _MOST_CONTAINERS + MAX_BASELINES * MAX_TASKS * ('"baselines"' in text)
    most += MAX_TASKS * ('"columns"' in text)
    per_object = len(record_keys("tasks")) + MAX_OWN_COLUMNS * ('"columns"' in text)
    for piece in _outside_strings(text):
        containers += piece.count("{") + piece.count("[")
        commas += piece.count(",")
        if max(containers, commas - containers * per_object) > most:
            raise PlanError(
                tr(
                    "past the limits of {limit:,} tasks and {other_limit:,} links",
                    limit=MAX_TASKS,
                    other_limit=MAX_LINKS,
                )
            )


def _outside_strings(text: str) -> Iterator[str]:
    inside, escape = 0, ""
    for first in range(0, len(text), _TEXT_PIECE):
        piece = (escape + text[first : first + _TEXT_PIECE]).replace("\\\\", "")
        escape = "\\" if piece.endswith("\\") else ""
        parts = piece.replace('\\"', "").split('"')
        yield "".join(parts[inside::2])
        inside = (inside + len(parts) - 1) % 2


def _counts(text: str, marks: bytes) -> list[int]:
    """Several times quicker than `str.count`."""
    found = [0] * len(marks)
    for first in range(0, len(text), _TEXT_PIECE):
        piece = np.frombuffer(text[first : first + _TEXT_PIECE].encode(errors="replace"), np.uint8)
        found = [n + int(np.count_nonzero(piece == x)) for n, x in zip(found, marks, strict=True)]
    return found


def _parse(text: str, progress: Progress) -> Any:
    braces, brackets, commas, colons = _counts(text, b"{[,:")
    expected, count, keys = max(braces, 1), 0, 0
    if braces + brackets + commas > _MOST_CONTAINERS:
        _check_bulk(text)

    # Being Python, this hook also hands the GIL to other threads, which `json` alone never does.
    def tally(record: dict[str, Any]) -> dict[str, Any]:
        nonlocal count, keys
        count += 1
        keys += len(record)
        if not count % _PIECE:
            progress(count / expected)
        return record

    parsed = _loads(text, object_hook=tally)
    # `json` drops a repeated key in silence, but its colon gives it away.
    if keys != colons and keys != sum(p.count(":") for p in _outside_strings(text)):
        _loads(text, object_pairs_hook=_refuse_repeats)
    return parsed


def _refuse_repeats(pairs: list[tuple[str, Any]]) -> None:
    if len(record := dict(pairs)) != len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise PlanError(
            tr("the key {key} stands twice in {record}", key=quoted(key), record=quoted(record))
        )


def _loads(text: str, **hooks: Any) -> Any:
    try:
        return json.loads(text, **hooks)
    except json.JSONDecodeError as error:
        cause = (
            tr("the file breaks off") if error.pos >= len(text.rstrip()) else tr("not valid JSON")
        )
        place = tr("line {lineno}, column {colno}", lineno=error.lineno, colno=error.colno)
        raise PlanError(f"{place}: {cause} ({error.msg.removesuffix(' at')})") from None
    except RecursionError:
        check_nesting(MAX_NESTING + 1)
    except PlanError:
        raise
    except ValueError:
        raise PlanError(tr("a number has too many digits")) from None
