from dataclasses import replace
from datetime import date, datetime

import numpy as np
import pytest

from tropigui.formats.importing import outline
from tropigui.plan.model.fields import Links, Tasks
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.model.outline import spelt_out
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.calendar import Calendar
from tropigui.plan.time.points import ABSENT, dated
from tropigui.support.errors import PlanError

NAMES = ["Build", "dig", "Walls", "north", "south", "Fit", "wire", "paint", "open"]
LEVELS = [1, 2, 2, 3, 3, 1, 4, 2, 1]


def outlined(*given):
    found = outline.outlined(*given)
    return replace(found, plan=spelt_out(found.plan))


def plan_of(*links, names=NAMES, max_lag=ABSENT, **columns):
    parts = [link.split() for link in links]
    return PlanData(
        Tasks.of(len(names), id=names, **columns),
        Links.of(
            len(parts),
            source=[names.index(part[0]) for part in parts],
            type=[LINK_TYPES.index(part[1]) for part in parts],
            target=[names.index(part[2]) for part in parts],
            max_lag=max_lag,
        ),
        calendar=Calendar(date(2026, 3, 2)),
    )


def spelt(flat):
    ids, links = flat.plan.tasks.id, flat.plan.links
    rows = zip(links.source, links.type, links.target, strict=True)
    return [f"{ids[a]} {LINK_TYPES[kind]} {ids[b]}" for a, kind, b in rows]


def column(**values):
    return np.array([values.get(name, ABSENT) for name in NAMES])


def test_summaries_become_the_phases_of_their_leaves():
    flat = outlined(plan_of(), LEVELS)
    assert list(flat.plan.tasks.id) == ["dig", "north", "south", "wire", "paint", "open"]
    assert list(flat.plan.phase_paths) == ["Build", *["Build / Walls"] * 2, "Fit", "Fit", ""]
    assert list(flat.rows) == [1, 3, 4, 6, 7, 8]
    assert flat.notes == ()


@pytest.mark.parametrize("names", [[], ["a"], ["a", "b"]])
def test_a_flat_list_stays_as_it_is(names):
    plan = plan_of(names=names)
    assert outlined(plan, [1] * len(names)).plan is plan


def test_a_link_from_finish_to_start_joins_all_leaves():
    flat = outlined(plan_of("Walls FS Fit", "dig SS open"), LEVELS)
    pairs = [f"{a} FS {b}" for a in ("north", "south") for b in ("wire", "paint")]
    assert spelt(flat) == [*pairs, "dig SS open"]
    assert flat.notes == ()


def test_a_start_is_the_first_leaf_and_a_finish_the_last():
    plan = plan_of("Build SF Fit")
    assert spelt(outlined(plan, LEVELS)) == ["dig SF paint"]
    flat = outlined(plan, LEVELS, column(north=5, south=3), column(wire=9, paint=8))
    assert spelt(flat) == ["south SF wire"]
    assert ["Build" in flat.notes[0], "Fit" in flat.notes[1]] == [True, True]


@pytest.mark.parametrize("link", ["Build FS north", "north FS Build", "Walls FS Build"])
def test_a_link_within_a_summary_is_dropped(link):
    flat = outlined(plan_of(link), LEVELS)
    assert spelt(flat) == []
    assert "Build" in flat.notes[0]


def test_a_maximum_lag_cannot_hold_for_every_leaf():
    flat = outlined(plan_of("Walls FS open", "dig FS open", max_lag=7), LEVELS)
    assert list(flat.plan.links.max_lag) == [ABSENT, ABSENT, 7]
    assert "maximum lag" in flat.notes[0]


def test_the_tighter_bound_reaches_each_leaf():
    day, noon = dated(date(2026, 3, 4)), dated(datetime(2026, 3, 4, 12))
    plan = plan_of(
        earliest_start=column(Build=day, dig=1, north=noon),
        latest_finish=column(Build=day, Walls=noon, south=1),
        latest_start=column(Fit=day),
    )
    flat = outlined(plan, LEVELS)
    assert list(flat.plan.tasks.earliest_start) == [day, noon, day, ABSENT, ABSENT, ABSENT]
    assert list(flat.plan.tasks.latest_finish) == [day, noon, 1, ABSENT, ABSENT, ABSENT]
    assert set(flat.plan.tasks.latest_start) == {ABSENT}
    assert "Fit" in flat.notes[0]


def test_nesting_is_limited():
    names = list(map(str, range(65)))
    assert len(outlined(plan_of(names=names[:64]), range(64)).plan.tasks) == 1
    with pytest.raises(PlanError, match="64 levels"):
        outlined(plan_of(names=names), range(65))


def test_links_that_would_multiply_past_the_limit_are_refused():
    names = list(map(str, range(4002)))
    with pytest.raises(PlanError, match="2,000,000 links"):
        outlined(plan_of("0 FS 2001", names=names), ([1] + [2] * 2000) * 2)
