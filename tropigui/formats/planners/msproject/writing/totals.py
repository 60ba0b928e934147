"""The sums of work and cost in an MS Project file whose assignments have changed."""

from __future__ import annotations

from collections import defaultdict
from contextlib import suppress
from xml.etree.ElementTree import Element

from tropigui.formats.planners.msproject import markup
from tropigui.formats.planners.msproject.writing.trees import copy_fields, keyed, put, remove, word
from tropigui.formats.planners.record import number_in
from tropigui.plan.time.units import HOUR
from tropigui.support.errors import PlanError

WORK = ("Work", "ActualWork", "RemainingWork")
COSTS = ("Cost", "ActualCost", "RemainingCost")
DERIVED = (
    *("RegularWork", "OvertimeWork", "ActualOvertimeWork", "RemainingOvertimeWork"),
    *("WorkVariance", "CostVariance", "PeakUnits"),
)


def sum_up(
    root: Element,
    planned: dict[str, Element],
    rebooked: set[str],
    is_reordered: bool,
    staffed: set[str],
) -> None:
    """Sum again for these tasks, the summaries above them, and the resources.

    `planned` has each task as we write it. What was spent on one is the plan's to say. One that
    is not and was not `staffed` keeps the work that it has without a resource.
    """
    resources = keyed(root.find("Resources"), "Resource", "UID")
    of_task: dict[str, list[Element]] = defaultdict(list)
    of_resource: dict[str, list[Element]] = defaultdict(list)
    for each in root.iterfind("Assignments/Assignment"):
        if (key := word(each, "ResourceUID")) in resources:
            of_task[word(each, "TaskUID")].append(each)
            of_resource[key].append(each)
    for uid, resource in resources.items() if rebooked or is_reordered else ():
        if resource.find("Work") is not None or resource.find("Cost") is not None:
            _put_sums(resource, of_resource[uid], of_resource[uid], 0)

    below: list[tuple[float, Element, bool]] = []
    for task in reversed(root.findall("Tasks/Task")):
        if word(task, "IsNull") in ("1", "true") or word(task, "Active") in ("0", "false"):
            continue
        level, uid = number_in(task.findtext("OutlineLevel")), word(task, "UID")
        children, is_stale = [], uid in rebooked
        while below and below[-1][0] > level:
            _, child, has_changed = below.pop()
            children.append(child)
            is_stale |= has_changed or is_reordered
        if is_stale:
            own = of_task[uid]
            people = [x for x in own if word(resources[word(x, "ResourceUID")], "Type") != "0"]
            working = people + children or [task] * (uid not in staffed)
            _put_sums(task, working, own + children, number_in(task.findtext("FixedCost")))
            if not children and uid in planned:
                spent = (number_in(x.findtext("ActualCost")) for x in (task, planned[uid]))
                if abs(next(spent) - next(spent)) > 1:
                    copy_fields(task, planned[uid], COSTS)
        below.append((level, task, is_stale))


def _put_sums(total: Element, working: list[Element], costing: list[Element], fixed: float) -> None:
    for tag in WORK:
        ticks = sum(_ticks(each, tag) for each in working)
        if ticks or total.find(tag) is not None:
            put(total, tag, markup.duration(ticks))
    cost, spent = (sum(number_in(x.findtext(tag)) for x in costing) for tag in COSTS[:2])
    cost, spent = cost + fixed, spent + fixed * number_in(total.findtext("PercentComplete")) / 100
    for tag, amount in zip(COSTS, (cost, spent, cost - spent), strict=True):
        if amount or total.find(tag) is not None:
            put(total, tag, markup.decimal(round(amount, 2)))
    remove(total, [*DERIVED, "PercentWorkComplete"])


def _ticks(element: Element, tag: str) -> int:
    with suppress(PlanError):
        return markup.parse_duration(lambda: 8 * HOUR, word(element, tag))
    return 0
