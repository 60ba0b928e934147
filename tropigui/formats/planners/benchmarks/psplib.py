"""Reading PSPLIB's single-mode projects (`.sm`): activities with finish-start links."""

from __future__ import annotations

from array import array

from tropigui.formats.options import Imported, ReadOptions
from tropigui.formats.planners.benchmarks.number_lines import (
    Activities,
    NumberLines,
    third_cell,
    whole,
)
from tropigui.plan.model.fields import Links
from tropigui.plan.model.link_type import LinkType
from tropigui.support.errors import PlanError
from tropigui.support.limits import check_counts
from tropigui.support.translation import tr


def read(data: bytes, options: ReadOptions) -> Imported:
    lines = NumberLines(data, options.progress)
    jobs, renewable, used_up, both = (
        _count(lines, title) for title in ("jobs", "- renewable", "- nonrenewable", "- doubly")
    )
    activities = Activities(range(1, jobs + 1), renewable, used_up + both)
    _skip_past(lines, "PRECEDENCE RELATIONS", "jobnr")
    links = _read_links(lines, activities)
    _skip_past(lines, "REQUESTS/DURATIONS", "jobnr", "---")
    activities.read_work(lines)
    if activities.has_resources:
        _skip_past(lines, "RESOURCEAVAILABILITIES", "")
    return activities.read_capacities(lines, links)


def _skip_past(lines: NumberLines, *titles: str) -> None:
    """Go past the next line that begins with each of these, in turn."""
    for title in titles:
        _find(lines, title, tr('the heading "{titles}" of a PSPLIB file', titles=titles[0]))


def _find(lines: NumberLines, title: str, wanted: str) -> str:
    while True:
        with lines.next(wanted) as cells:
            if (line := " ".join(cells)).casefold().startswith(title.casefold()):
                return line


def _count(lines: NumberLines, title: str) -> int:
    line = _find(lines, title, tr('the line "{title}" of a PSPLIB file', title=title))
    with lines.at_line():
        if (count := whole([*line.partition(":")[2].split(), ""][0])) < 0:
            raise PlanError(tr("the count {count} is negative", count=count))
    return count


def _read_links(lines: NumberLines, activities: Activities) -> Links:
    source, target = array("q"), array("q")
    for row, activity in enumerate(activities.numbers):
        with lines.next(tr("the successors of activity {activity}", activity=activity)) as cells:
            successors = third_cell(cells, activity)
            check_counts(links=len(source) + successors)
            if len(cells) != 3 + successors:
                named = len(cells) - 3
                raise PlanError(
                    tr(
                        "activity {activity} has {successors} successors, not {named}",
                        activity=activity,
                        successors=successors,
                        named=named,
                    )
                )
            source.extend([row] * successors)
            target.extend(map(activities.successor, cells[3:]))
    return Links.of(len(source), source=source, target=target, type=LinkType.FS)
