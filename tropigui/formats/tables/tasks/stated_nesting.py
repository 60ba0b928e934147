"""The outline that a table states: by levels, by codes or by Primavera's bands."""

from __future__ import annotations

import re

from tropigui.formats.tables.cells.values import Values
from tropigui.formats.tables.rows.body import Body
from tropigui.formats.tables.rows.nesting import Nesting, by_codes, indents_of, outline_code
from tropigui.plan.text.predecessors import id_key
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_LEVEL = re.compile(r"([0-9]{1,9})(?:[.,]0+)?")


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
    return by_codes(values.each(body, "wbs", outline_code, ""))


def banded_levels(body: Body, names: list[str]) -> list[int] | None:
    """Read levels from Primavera's bands: rows with no name, whose ids are indented less."""
    if "id" not in body.cells or "name" not in body.cells or all(names) or not any(names):
        return None
    levels = indents_of(body.cells["id"])
    above = [row for row in range(len(levels) - 1) if levels[row] < levels[row + 1]]
    return levels if above and not any(names[row] for row in above) else None


def _level(_: int, text: str) -> int:
    if not (match := _LEVEL.fullmatch(id_key(text))):
        raise PlanError(tr("{text} is not a whole number", text=quoted(text)))
    return int(match[1])
