"""The layout of the product's own export, by its exact titles. Nothing is guessed."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache

from tropigui.columns.computed import PERCENT
from tropigui.columns.table import columns_of
from tropigui.formats.tables.columns.headers import read_title
from tropigui.formats.tables.columns.roles.casting import Roles
from tropigui.formats.tables.notation.cells import undefused
from tropigui.formats.tables.notation.words import key_of
from tropigui.formats.tables.seeing.layout import Layout, chosen_columns
from tropigui.formats.tables.sheets import OWN, Choices, Row
from tropigui.plan.model.plan_data import PlanData

_OWN_MARK = " (own)"
_COMPUTED = "computed"
_SEARCHED_ROWS = 20
_REQUIRED = frozenset(["id", "duration", "optimal_start"])


def export_layout(head: Sequence[Row], choices: Choices) -> Layout | None:
    """The layout of an export, or None for any other table. Columns may have been moved."""
    for row in head[:_SEARCHED_ROWS]:
        if choices.header_row in (None, row.number) and "optimal" in "".join(row.cells).lower():
            titles = [read_title(undefused(cell)) for cell in row.cells]
            names = ["" if x.text.endswith(_OWN_MARK) else _fields().get(x.key, "") for x in titles]
            if _REQUIRED.issubset(names):
                chosen = chosen_columns(choices, titles)
                found = {k: x or OWN for k, x in enumerate(names) if titles[k].text}
                roles = _roles(chosen | {k: x for k, x in found.items() if k not in chosen})
                return Layout(row.number, titles, roles, is_export=True, own=sorted(roles.kept))
    return None


def own_title(name: str) -> str:
    """An own column's title in an export, which is marked if it could be taken for another."""
    is_taken = read_title(name).key in _fields() or name.endswith(_OWN_MARK)
    return name + _OWN_MARK * is_taken


def _roles(names: dict[int, str]) -> Roles:
    roles = Roles()
    for column, name in names.items():
        if name in ("", _COMPUTED):
            roles.left_out.add(column)
        elif name == "plan_details" and name in roles.columns:
            roles.further.setdefault(name, []).append(column)
        elif name == OWN or name in roles.columns:
            roles.kept.add(column)
        else:
            roles.columns[name], roles.confidence[name] = column, 1
    return roles


@cache
def _fields() -> dict[str, str]:
    """What each title of an export holds, by the title's key."""
    columns = [x for x in columns_of(PlanData()).values() if x.heading]
    headings = {x.heading: x.name if x.field else _COMPUTED for x in columns}
    headings |= {x.heading: "percent_complete" for x in columns if x.name == PERCENT}
    headings |= {"Task": "id", "Start": "start", "Finish": "finish", "Phase": "phase"}
    headings |= {"Earliest optimal start": "optimal_start", "Latest optimal start": _COMPUTED}
    headings |= {"Predecessors": "predecessors", "Link details": "link_details"}
    headings |= {"Plan details" + f" {k}" * (k > 1): "plan_details" for k in range(1, 1000)}
    return {key_of(heading): name for heading, name in headings.items() if heading != "ID"}
