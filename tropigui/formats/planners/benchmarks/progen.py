"""Reading ProGen/max networks (`.sch`): activities with start-start lags of either sign."""

from __future__ import annotations

from array import array

from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.planners.benchmarks.number_lines import (
    Activities,
    NumberLines,
    third_cell,
    ticks,
    whole,
)
from tropigui.plan.model.fields import Links
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import check_counts
from tropigui.support.translation import tr


def read(data: bytes, options: ReadOptions) -> Imported:
    lines = NumberLines(data, options.progress)
    with lines.next(tr("the number of activities")) as cells:
        counts = [whole(cell) for cell in cells]
        if len(counts) < 2 or min(counts) < 0:
            raise PlanError(
                tr("not a ProGen/max file, which begins by counting activities and resources")
            )
        activities = Activities(range(counts[0] + 2), counts[1], sum(counts[2:]))
    links = _read_links(lines, activities)
    activities.read_work(lines)
    imported = activities.read_capacities(lines, links)
    with lines.next() as cells:
        if cells:
            raise PlanError(tr("the network has ended, but the file goes on"))
    return imported


def _read_links(lines: NumberLines, activities: Activities) -> Links:
    source, target, lag = array("q"), array("q"), array("q")
    for activity in activities.numbers:
        with lines.next(tr("the successors of activity {activity}", activity=activity)) as cells:
            successors = third_cell(cells, activity)
            check_counts(links=len(lag) + successors)
            if len(cells) != 3 + 2 * successors:
                raise PlanError(
                    tr(
                        "activity {activity} has {successors} successors, so {value} cells must"
                        " name them and their lags, but there are {count}",
                        activity=activity,
                        successors=successors,
                        value=2 * successors,
                        count=len(cells) - 3,
                    )
                )
            source.extend([activity] * successors)
            target.extend(map(activities.successor, cells[3 : 3 + successors]))
            lag.extend(map(_lag, cells[3 + successors :]))
    return Links.of(len(lag), source=source, target=target, lag=lag)


def _lag(cell: str) -> int:
    if not (cell.startswith("[") and cell.endswith("]")):
        raise PlanError(tr("{cell} is not a lag in brackets, such as [-22]", cell=quoted(cell)))
    return ticks(whole(cell[1:-1].strip()), cell)
