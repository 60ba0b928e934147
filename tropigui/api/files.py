"""Plans to and from files."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from tropigui.api.pictures import write_picture
from tropigui.api.plans import Plan
from tropigui.columns.layouts import check_layout, for_resource, layout_named
from tropigui.formats import registry
from tropigui.formats.importing.encoding import named_encoding
from tropigui.formats.options import PictureOptions, ReadOptions, WriteOptions
from tropigui.plan.model.layouts import Layout
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.records.layouts import read_layout
from tropigui.plan.records.values import read_name
from tropigui.schedule.explain.summary import headline
from tropigui.schedule.result import RuleConflict, allowing_late
from tropigui.schedule.solve import solve
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import tr


def load(
    path: str | os.PathLike[str],
    *,
    day_first: bool | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
    projects: str | Iterable[str] = (),
    accept: bool = False,
) -> Plan:
    """Read a plan in any known format, or raise `PlanError`.

    `day_first` settles a table's dates, such as 03/04/2026, where nothing in the table does.
    `encoding`, `sheet` and `columns`, the field under each title, correct how a table is read.
    `projects` names those to take from a Primavera file, if not all.
    `accept` takes a table's plan though it looks implausible, which is otherwise an error.
    """
    codec = named_encoding(encoding) if encoding else None
    chosen: dict[int | str, str] = dict((columns or {}).items())
    names = (projects,) if isinstance(projects, str) else tuple(projects)
    options = ReadOptions(
        day_first, chosen, encoding=codec, sheet=sheet, projects=names, accept=accept
    )
    imported = registry.read_file(Path(path), options)
    return Plan._of(imported.plan, imported.report)


def save(
    plan: Plan,
    path: str | os.PathLike[str],
    *,
    allow_late: bool = False,
    view: str = "gantt",
    resource: str | None = None,
    layout: str | Mapping[str, Any] | None = None,
    crews: bool = False,
    loads: bool = False,
) -> tuple[str, ...]:
    """Write the format of the path's extension, whole or not at all, or raise `PlanError`.

    Any format but `.tropi` holds a schedule, so it needs a feasible plan, or a late one and
    `allow_late`. A picture shows the `view`, `gantt` or `graph`. A `resource` keeps to its tasks.
    A `layout`, the name of one of the plan's or a record like those, chooses and arranges them. A
    PDF can have a page for each of the `crews`, and their `loads`.
    Returns notes on what the format could not hold.
    """
    target = Path(path)
    registry.check_writable(target, registry.writable_extensions() + registry.PICTURES)
    with at_place("view"):
        read_name(view, ("gantt", "graph"))
    with at_place("layout"):
        chosen = _layout(plan._data, layout)
    if resource is not None:
        with at_place("resource"):
            chosen = for_resource(chosen, plan._data, resource)
    picture = PictureOptions(view, chosen, bool(crews), bool(loads))
    with at_place(target):
        picture.check(registry.extension(target))
    if registry.extension(target) == registry.NATIVE:
        registry.write_plan(target, plan._data)
        return ()
    result = allowing_late(solve(plan._data), allow_late)
    if isinstance(result, RuleConflict):
        raise PlanError(
            tr(
                "{target}: nothing was written. {headline}",
                target=target,
                headline=headline(result),
            )
        )
    if registry.extension(target) in registry.PICTURES:
        return write_picture(target, plan._data, picture)
    return tuple(registry.write_schedule(target, result, WriteOptions.of(chosen, result)))


def _layout(plan: PlanData, given: str | Mapping[str, Any] | None) -> Layout:
    if isinstance(given, str):
        return layout_named(plan, given)
    check_layout(plan, layout := read_layout(plan, {} if given is None else given))
    return layout
