"""A layout's filter follows what it names."""

from dataclasses import replace

import pytest

from tropigui.plan.edits.calendar import with_further_calendars
from tropigui.plan.edits.sync_groups import with_group_renamed
from tropigui.plan.model.layouts import Layout, TaskFilter
from tropigui.plan.records.read import read_plan


def filtered(**task):
    record = {"calendar": {"start": "2026-03-02"}, "calendars": {"Nights": {}}}
    plan = read_plan(record | {"tasks": [{"id": "A", "sync_group": "Crew"} | task, {"id": "B"}]})
    return replace(
        plan, layouts=(Layout("Mine", filter=TaskFilter(group="Crew", calendar="Nights")),)
    )


@pytest.mark.parametrize("name", ["Gang", ""])
def test_a_layout_follows_a_sync_group_that_is_renamed_or_dissolved(name):
    wanted = with_group_renamed(filtered(), "Crew", name).layouts[0].filter
    assert wanted == TaskFilter(group=name, calendar="Nights")


@pytest.mark.parametrize("task", [{}, {"calendar": "Nights"}])
def test_a_layout_follows_a_calendar_that_is_renamed_or_removed(task):
    plan = filtered(**task)
    renamed = with_further_calendars(plan, {"Late": plan.calendars["Nights"]}, {"Nights": "Late"})
    assert renamed.layouts[0].filter.calendar == "Late"
    assert with_further_calendars(plan, {}, {}).layouts[0].filter == TaskFilter(group="Crew")
