"""How closely together some of the tasks are, and how closely they alone could be."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tropigui.maxplus.paths import CLOSED
from tropigui.plan.model.fields import MEASURES
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.schedule.result import allowing_late
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solve import solve
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.rules import arcs_of
from tropigui.schedule.solver.theta_one_clock import least_tolls
from tropigui.schedule.solver.theta_several_clocks import least_tolls_on_clocks
from tropigui.support.cancellation import Progress, unwatched


def least_spread(
    schedule: Schedule, rows: Ints, objective: str, progress: Progress = unwatched
) -> int:
    """The θ that the tasks of `rows` would have as the only sync group. Usually one pass."""
    timeline, network = schedule.timeline, schedule.optimum.network
    measure = _measure(objective)
    if timeline.clocks or timeline.has_facts:
        return _solved_alone(schedule, rows, measure, progress)
    rows = rows[np.argsort(network.node_of_row[rows])]
    nodes, duration = network.node_of_row[rows], timeline.duration[rows]
    paths = network.forward.longest_paths(
        nodes, -duration * OBJECTIVES[measure].from_finish, toll=CLOSED
    )
    return int((paths.length[nodes] + duration * OBJECTIVES[measure].to_finish).max())


def spread_finishing_first(schedule: Schedule, rows: Ints, progress: Progress = unwatched) -> int:
    """The θ that the tasks of `rows` would have as the only group, with no later finish."""
    plan = schedule.plan
    alone = np.full(len(plan.tasks), "", object)
    alone[rows] = "alone"
    tasks = replace(plan.tasks, sync_group=alone)
    plan = replace(plan, tasks=tasks, objective="finish-then-spread", group_limits={})
    result = allowing_late(solve(plan, progress))
    assert isinstance(result, Schedule)  # It has fewer rules than a plan that has a schedule.
    return result.optimum.theta


def present_spreads(schedule: Schedule, group: Ints, objective: str) -> Ints:
    """The spread of each group in this schedule. `group` is each task's group, or -1."""
    measure, ends = OBJECTIVES[_measure(objective)], (schedule.start, schedule.finish)
    members = np.flatnonzero(group >= 0)
    low, high = np.full((2, group.max(initial=-1) + 1), [[CLOSED], [-CLOSED]])
    np.minimum.at(low, group[members], ends[measure.from_finish][members])
    np.maximum.at(high, group[members], ends[measure.to_finish][members])
    spreads: Ints = high - low
    return spreads


def _measure(objective: str) -> str:
    """`finish` measures no spread: that of the starts stands in."""
    return "start-spread" if objective not in MEASURES else objective


def _solved_alone(schedule: Schedule, rows: Ints, measure: str, progress: Progress) -> int:
    """The groups' limits stay, as arcs, while only these tasks have a hub."""
    plan, old = replace(schedule.plan, objective=measure), schedule.optimum.network
    alone = np.full(len(plan.tasks), "", object)
    alone[rows] = "alone"
    arcs = arcs_of(plan, measured=replace(plan, tasks=replace(plan.tasks, sync_group=alone)))
    network = Network(arcs, old.ceilings)
    find = least_tolls_on_clocks if schedule.timeline.clocks else least_tolls
    return max(int(find(network, network.from_origin(CLOSED), progress).least[0]), 0)
