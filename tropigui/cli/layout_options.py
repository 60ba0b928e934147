"""The options of `tropigui export` that choose and arrange its rows."""

from __future__ import annotations

import argparse
from dataclasses import replace
from typing import Any

from tropigui.analysis.look_ahead import check_bounds
from tropigui.columns.layouts import check_layout, for_resource, layout_named
from tropigui.columns.table import columns_of
from tropigui.plan.model.layouts import LOOK_AHEADS, PLAIN_LIST, STATES, Layout, TaskFilter
from tropigui.plan.model.own_columns import OwnValue
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.text import field_text
from tropigui.plan.time.points import parse_date
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.translation import tr


def add_layout_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(tr("which tasks, and how they are arranged")).add_argument
    add("--layout", metavar="NAME", help=tr("one that the plan keeps; other options add to it"))
    add(
        "--ahead", choices=LOOK_AHEADS, help=tr("the next shift, this week or the next three weeks")
    )
    add("--from", dest="since", metavar="POINT", help=tr("tasks that work from then on"))
    add("--until", metavar="POINT", help=tr("tasks that work before then"))
    add("--only", choices=STATES, action="append", default=[], help=tr("repeat it to combine"))
    add("--resource", metavar="NAME", help=tr("the tasks that use it"))
    text = tr("what one of the plan's own columns must hold")
    add("--where", metavar="COLUMN=VALUE", action="append", default=[], help=text)
    add("--sort", metavar="COLUMN", help=tr("such as start"))
    text = tr("such as resources, or list for no phases; in a picture")
    add("--group", metavar="COLUMN", help=text)
    add("--crews", action="store_true", help=tr("a PDF with a page for each crew"))
    add("--loads", action="store_true", help=tr("a PDF with the resources' loads"))


def chosen_layout(options: argparse.Namespace, plan: PlanData) -> Layout:
    with at_place("--layout"):
        layout = Layout() if options.layout is None else layout_named(plan, options.layout)
    layout = replace(layout, filter=_chosen_filter(options, plan, layout.filter))
    if options.resource is not None:
        with at_place("--resource"):
            layout = for_resource(layout, plan, options.resource)
    if options.sort is not None:
        with at_place("--sort"):
            layout = replace(layout, sort_by=_column(plan, options.sort), descending=False)
    if options.group is not None:
        with at_place("--group"):
            name = PLAIN_LIST if options.group == PLAIN_LIST else _column(plan, options.group)
            check_layout(plan, layout := replace(layout, group_by=name))
    return layout


def _chosen_filter(options: argparse.Namespace, plan: PlanData, wanted: TaskFilter) -> TaskFilter:
    parts: dict[str, Any] = dict.fromkeys(options.only, True)
    parts |= {"ahead": options.ahead} if options.ahead else {}
    for flag, name in (("--from", "since"), ("--until", "until")):
        if (text := getattr(options, name)) is not None:
            with at_place(flag):
                parts[name] = field_text.reader(plan, "status_date")[1](text)
    with at_place("--where"):
        values = dict(wanted.values) | dict(_wanted_value(plan, x) for x in options.where)
    wanted = replace(wanted, values=frozenset(values.items()), **parts)
    with at_place("--until"):
        check_bounds(plan, wanted.since, wanted.until)
    return wanted


def _wanted_value(plan: PlanData, text: str) -> tuple[str, OwnValue]:
    title, sign, typed = text.partition("=")
    own = [x for x in plan.columns if x.name.casefold() == title.strip().casefold()]
    if not sign or not own:
        cause = tr("{text} is not the name of one of the plan's own columns, = and a value")
        raise PlanError(cause.format(text=quoted(text)))
    column = next((x for x in own if x.name == title.strip()), own[0])
    cell = field_text.read_own(column.type, typed, ".", parse_date)
    return column.name, "" if cell is None or cell is False else cell


def _column(plan: PlanData, typed: str) -> str:
    """A column goes by its name or by its title."""
    known = columns_of(plan)
    titled = (name for name, x in known.items() if x.title.casefold() == typed.casefold())
    if found := typed if typed in known else next(titled, ""):
        return found
    raise PlanError(tr("no column is called {name}", name=quoted(typed)))
