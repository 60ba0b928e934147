"""The one way from a plan to its result, by a handful of longest-path passes."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.maxplus.paths import CLOSED, Paths, PositiveCycle
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, DAY, datetime_of
from tropigui.plan.timeline import EVERY, Timeline
from tropigui.schedule.objectives import OBJECTIVES, keeps_soonest_finish
from tropigui.schedule.optimal_set import OptimalSet
from tropigui.schedule.result import Result, RuleConflict
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.solver.arcs import Bound
from tropigui.schedule.solver.clocked_graph import NoTimeFits
from tropigui.schedule.solver.lateness import MissedBound, eased
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.rules import arcs_of
from tropigui.schedule.solver.rules.measure import check_solvable
from tropigui.schedule.solver.rules.windows import HORIZON, SOONEST_FINISH, ending_by
from tropigui.schedule.solver.theta_one_clock import Tolls, least_tolls, turned_to
from tropigui.schedule.solver.theta_several_clocks import least_tolls_on_clocks
from tropigui.schedule.solver.trace_path import chain_of
from tropigui.support.cancellation import Progress, unwatched
from tropigui.support.errors import PlanError, at_place
from tropigui.support.translation import tr


def solve(plan: PlanData, progress: Progress = unwatched) -> Result:
    """Find θ and every optimal schedule of a plan, or the conflict that rules them all out.

    This is Krivulin's Theorem 1 on a sparse graph, in three steps:

    1. The least schedule of the rules, C*g, which exists unless some cycle is positive.
    2. θ, the least toll at the hubs that closes no positive cycle.
    3. The least and the greatest optimal schedule, Gg and (h⁻G)⁻, between which all others lie.

    On one clock each is a few longest-path passes, close to O(links) on project networks. With
    several clocks θ is found by bisection. Raises `PlanError` only if a date would pass the limit
    of years, or if the theorem does not hold for a custom measure.
    """
    if OBJECTIVES[plan.objective].is_custom and len(plan.tasks):
        check_solvable(plan)
    network = Network(arcs_of(plan))
    progress(0.3)
    try:
        unforced = _unforced(network, progress)
    except PositiveCycle as cycle:
        return _conflict(network, cycle, progress)
    optimum = _optimum(network, unforced, missed=(), progress=progress)
    if plan.deadline != ABSENT and optimum.unique and _has_room_without_deadline(plan, progress):
        optimum = replace(optimum, deadline_blocks=True)
    return Schedule.of(plan, optimum)


def _has_room_without_deadline(plan: PlanData, progress: Progress) -> bool:
    if OBJECTIVES[plan.objective].keeps_finish:
        return False
    free = solve(replace(plan, deadline=ABSENT), progress)
    return isinstance(free, Schedule) and (
        free.optimum.horizon is not None or not free.optimum.unique
    )


def least_times(plan: PlanData) -> Ints | None:
    """The least schedule if neither θ nor any upper bound counted; None if the rest conflict."""
    network = Network(arcs_of(plan), [])
    try:
        return network.by_row(_unforced(network, unwatched).length)
    except PositiveCycle:
        return None


def _unforced(network: Network, progress: Progress) -> Paths:
    if network.timeline.clocks:
        return network.from_origin(CLOSED, pulse=partial(progress, 0.4))
    return network.from_origin(CLOSED)


def _conflict(network: Network, cycle: PositiveCycle, progress: Progress) -> RuleConflict:
    """Return the plan's conflict, preferring a loop of links to a missed bound."""
    if network.origin not in network.forward.tail[cycle.arcs]:
        return _described(network, cycle)
    free = Network(network.arcs, [])
    try:
        paths = _unforced(free, progress)
    except PositiveCycle as other:
        return _described(free, other)
    least = free.by_row(paths.length)
    if not network.timeline.clocks:
        cycle = _worst_miss(network, paths, least)
    ceilings, missed = eased(network.arcs, least)
    late = Network(network.arcs, ceilings)
    conflict = _described(network, cycle)
    with suppress(PlanError):  # Its dates may lie past the limit of years.
        optimum = _optimum(late, _unforced(late, progress), missed, progress)
        return replace(conflict, least_late=Schedule.of(conflict.plan, optimum))
    return conflict


def _worst_miss(network: Network, free: Paths, least: Ints) -> PositiveCycle:
    """The path to the task that is latest for its bound, closed by that bound's arc."""
    node = network.node_of_row[(least - network.upper).argmax()]
    closing = np.flatnonzero(network.forward.tail == node)[-1]  # The ceilings' arcs come last.
    return PositiveCycle(np.append(free.arcs_to(node), closing).astype(np.int32))


def _described(network: Network, cycle: PositiveCycle) -> RuleConflict:
    if not isinstance(cycle, NoTimeFits):
        chain = chain_of(network, turned_to(network, cycle.arcs, network.origin))
        return RuleConflict(network.arcs.plan, network, chain, chain.total)
    # At the times where it closed, the last arc is the one that does not hold.
    chain = chain_of(network, cycle.arcs, cycle.times)
    chain.wait[-1] = 0
    chain.wait[-1] = cycle.miss - chain.total if chain.total <= 0 else 0
    return RuleConflict(network.arcs.plan, network, chain, chain.total, in_no_week=cycle.endless)


def _optimum(
    network: Network, unforced: Paths, missed: tuple[MissedBound, ...], progress: Progress
) -> OptimalSet:
    """Take steps 2 and 3 from the least schedule, `unforced`."""
    plan, timeline, least = network.arcs.plan, network.timeline, network.by_row(unforced.length)
    if not len(least):
        return OptimalSet.of_no_tasks(network, unforced)
    soonest = timeline.last_instant(least)
    network, horizon = _with_an_end(network, least, soonest)
    if network.forward is not unforced.graph:
        unforced = _unforced(network, progress)

    find_theta = least_tolls_on_clocks if timeline.clocks else least_tolls
    found = find_theta(network, unforced, progress)
    thetas, tolls = _allowed(network, found, OBJECTIVES[plan.objective].from_origin)

    early = network.from_origin(tolls) if plan.tolerance else found.earliest
    late, beyond = _latest(network, found, tolls, early)
    earliest, latest = network.by_row(early.length), -network.by_row(late.length)
    _check_years(timeline, earliest, latest)
    return OptimalSet(
        network=network,
        thetas=thetas,
        tolls=tolls,
        cycles=found.cycles,
        unforced=unforced,
        early=early,
        late=late,
        earliest=earliest,
        latest=latest,
        soonest=soonest,
        horizon=int(beyond.instants[0]) if beyond else horizon,
        beyond=beyond,
        missed=missed,
    )


def _with_an_end(network: Network, least: Ints, soonest: int) -> tuple[Network, int | None]:
    """Add the finish that θ is sought within, and return it too if it is only a horizon."""
    plan, timeline, horizon = network.arcs.plan, network.timeline, None
    if keeps_soonest_finish(plan):
        end = ending_by(network.arcs, SOONEST_FINISH, soonest)
    elif timeline.clocks and plan.deadline == ABSENT and not OBJECTIVES[plan.objective].from_origin:
        # On several clocks θ depends on when the work is done, so the search needs an end.
        begin, finish = timeline.work_spans(least)
        horizon = soonest + int((finish - begin).max()) + 7 * DAY
        end = ending_by(network.arcs, HORIZON, horizon)
    else:
        return network, None
    return Network(network.arcs, [*network.ceilings, end]), horizon


def _check_years(timeline: Timeline, earliest: Ints, latest: Ints) -> None:
    if timeline.is_dated:
        first = timeline.instant_position(timeline.instants(earliest, EVERY, False).min())
        last = timeline.instant_position(timeline.last_instant(latest), True)
        with at_place(tr("the schedule")):
            datetime_of(int(first))
            datetime_of(int(last))


def _allowed(network: Network, found: Tolls, from_origin: bool) -> tuple[Ints, Ints]:
    """Each θ in the plan's ticks, and its toll with the tolerance."""
    timeline, tolerance = network.timeline, network.arcs.plan.tolerance
    if not timeline.clocks:
        return found.least, found.least + tolerance
    thetas = timeline.instant_ticks(found.least) if from_origin else np.maximum(found.least, 0)
    if not tolerance:
        return thetas, found.least
    eased_tolls = thetas + tolerance
    return thetas, timeline.instant_at(
        timeline.position(eased_tolls, True)
    ) if from_origin else eased_tolls


def _latest(
    network: Network, found: Tolls, tolls: Ints, early: Paths
) -> tuple[Paths, Bound | None]:
    """The greatest schedule, with the horizon for the tasks that nothing else bounds."""
    none = np.empty(0, np.int64)
    late = network.to_origin(tolls, none, none)
    if not (unbounded := network.by_row(late.length) == UNREACHED).any():
        return late, None
    horizon = _last_finish(network, late, tolls, early)
    if tolerance := network.arcs.plan.tolerance:
        strict = network.to_origin(found.least, none, none)
        horizon = max(
            horizon, _last_finish(network, strict, found.least, found.earliest) + tolerance
        )
    beyond = ending_by(network.arcs, HORIZON, horizon, np.flatnonzero(unbounded))
    return network.to_origin(tolls, beyond.rows, beyond.times), beyond


def _last_finish(network: Network, late: Paths, tolls: Ints, early: Paths) -> int:
    """That of the least schedule in which every task that has a latest time is at it."""
    nodes = np.sort(network.node_of_row[network.by_row(late.length) != UNREACHED])
    nodes = nodes[-late.length[nodes] > early.length[nodes]]
    if len(nodes):
        early = network.forward.longest_paths(nodes, -late.length[nodes], tolls, early.length)
    return network.timeline.last_instant(network.by_row(early.length))
