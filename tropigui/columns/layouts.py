"""Layouts against the table of columns: finding one, checking it, and its order of rows."""

from __future__ import annotations

from dataclasses import replace

from tropigui.columns.categories import category_fields
from tropigui.columns.cells import TaskTexts
from tropigui.columns.computed import CRITICALITY
from tropigui.columns.filtering import passing
from tropigui.columns.table import columns_of
from tropigui.plan.model.layouts import PLAIN_LIST, Layout
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.resources import resource_row
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr


def layout_named(plan: PlanData, name: str) -> Layout:
    for layout in plan.layouts:
        if layout.name == name:
            return layout
    raise PlanError(tr("no layout is called {name}", name=quoted(name)))


def for_resource(layout: Layout, plan: PlanData, name: str) -> Layout:
    """Narrow a layout to the tasks of the resource with this id or name."""
    if (row := resource_row(plan.resources, name)) is None:
        raise PlanError(tr("no resource is called {name}", name=quoted(name)))
    return replace(layout, filter=replace(layout.filter, resource=plan.resources.id[row]))


def with_layouts_checked(plan: PlanData) -> PlanData:
    """Return a plan that was just read, or raise `PlanError` for the first damaged layout."""
    for number, layout in enumerate(plan.layouts, 1):
        place = tr("layout {number}", number=number) + f" ({quoted(layout.name)})"
        with at_place("layouts"), at_place(place):
            check_layout(plan, layout)
    return plan


def check_layout(plan: PlanData, layout: Layout) -> None:
    """Raise `PlanError` if a layout names a column or a resource that the plan lacks."""
    known, of_categories = columns_of(plan), category_fields(plan)
    for key, names, fitting in (
        ("columns", layout.columns, known),
        ("sort_by", [layout.sort_by], known),
        ("label_by", [layout.label_by], known),
        ("color_by", [layout.color_by], [*of_categories, CRITICALITY]),
        ("group_by", [layout.group_by], [*of_categories, PLAIN_LIST]),
    ):
        for name in names:
            if name not in fitting and (name or key == "columns"):
                cause = (
                    tr("{name} does not divide tasks into groups")
                    if name in known
                    else tr("no column is called {name}")
                )
                raise PlanError(f"{key}: {cause.format(name=quoted(name))}")
    if (resource := layout.filter.resource) and resource not in plan.resources.id.tolist():
        with at_place("filter"), at_place("resource"):
            raise PlanError(tr("no resource has the id {name}", name=quoted(resource)))


def shown_keys(layout: Layout, schedule: Schedule) -> Ints | None:
    """Return the keys of the tasks that pass a layout's filter, or None if it has none."""
    plan = schedule.plan
    return plan.tasks.key[passing(layout.filter, plan, schedule)] if layout.filter else None


def sorted_keys(layout: Layout, schedule: Schedule) -> Ints | None:
    """Return the keys of the tasks and phases in a layout's order, or None for the plan's."""
    if not layout.sort_by:
        return None
    return TaskTexts(schedule.plan, schedule).sorted_keys(layout.sort_by, layout.descending)
