"""Every optimal schedule of a plan, and what can be said of them all."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tropigui.maxplus.paths import Nodes, Paths
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.units import untagged
from tropigui.plan.timeline import Timeline
from tropigui.schedule.critical_path import CriticalPath, critical_path
from tropigui.schedule.objectives import OBJECTIVES, measured_groups
from tropigui.schedule.solver.arcs import Bound
from tropigui.schedule.solver.lateness import MissedBound
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.rule_chain import Chain
from tropigui.schedule.solver.trace_path import chain_of
from tropigui.support.frozen import frozen, frozen_property


@dataclass(frozen=True, eq=False)
class OptimalSet:
    """Every optimal schedule of a plan: those between the times `earliest` and `latest`.

    It is shared by all plans that pose the same problem, so `is` tells whether a result is new.
    """

    network: Network
    thetas: Ints
    """The optimum of each of `groups` or, without any, of all tasks, in the plan's ticks."""
    tolls: Ints
    """What each may reach, as its hub counts it."""
    cycles: Sequence[Nodes]
    unforced: Paths
    """The least schedule if θ did not count."""
    early: Paths
    late: Paths
    """In the reversed graph, so its lengths are minus the latest times."""
    earliest: Ints
    latest: Ints
    soonest: int
    """The instant of the soonest finish."""
    horizon: int | None
    """The instant that stands in as a latest finish where nothing else bounds a task."""
    beyond: Bound | None
    """That bound, unless it is in the network."""
    missed: tuple[MissedBound, ...] = ()
    """If there are any, this is the least late version of its plan."""
    deadline_blocks: bool = False
    """The optimum is unique, but would not be with a later deadline."""

    @classmethod
    def of_no_tasks(cls, network: Network, paths: Paths) -> OptimalSet:
        zero, none = np.zeros(1, np.int64), np.empty(0, np.int64)
        return cls(
            network,
            thetas=zero,
            tolls=zero,
            cycles=[np.empty(0, np.int32)],
            unforced=paths,
            early=paths,
            late=paths,
            earliest=none,
            latest=none,
            soonest=0,
            horizon=None,
            beyond=None,
        )

    def __post_init__(self) -> None:
        frozen((self.thetas, self.tolls, self.earliest, self.latest))

    @property
    def theta(self) -> int:
        return int(self.thetas.max())

    @property
    def allowed(self) -> Ints:
        """Each group's θ with the tolerance added."""
        return self.thetas + self.timeline.plan.tolerance

    @property
    def timeline(self) -> Timeline:
        """The timeline of the plan that was solved, which may have older names than a result's."""
        return self.network.timeline

    @frozen_property
    def step(self) -> int:
        """The grid on which times can move while a schedule stays optimal."""
        step = self.timeline.bounds.step
        if self.is_custom:
            step = math.gcd(step, int(np.gcd.reduce(untagged(self.timeline.plan.measure.weight))))
        return step if self.timeline.clocks else math.gcd(step, int(np.gcd.reduce(self.tolls)))

    @property
    def is_custom(self) -> bool:
        """Whether θ is that of a custom measure, for which 0 is a value like any other."""
        return OBJECTIVES[self.timeline.plan.objective].is_custom

    @property
    def unique(self) -> bool:
        return np.array_equal(self.earliest, self.latest)

    @property
    def lower(self) -> Ints:
        """The paper's g: each task's tightest own bound."""
        return self.network.lower

    @property
    def upper(self) -> Ints:
        """The paper's h, with `OPEN` for none."""
        return self.network.upper

    @frozen_property
    def soonest_times(self) -> Ints:
        """Each task's least time if θ did not count."""
        return self.network.by_row(self.unforced.length)

    @frozen_property
    def groups(self) -> tuple[list[str], Ints]:
        """The sync groups that θ measures: their names, and each task's number or -1."""
        return measured_groups(self.timeline.plan)

    @frozen_property
    def room(self) -> Ints:
        """The length of each task's optimal range, on its own clock."""
        return self.latest - self.earliest

    @frozen_property
    def critical_path(self) -> CriticalPath:
        return critical_path(self.network, self.unforced, self.soonest)

    @property
    def critical(self) -> Flags:
        """The tasks on the critical path. Finished work never is."""
        return self.critical_path.on_path

    @frozen_property
    def total_floats(self) -> Ints:
        """How far each task can slip, on its own clock, with no later finish or missed bound."""
        return self.critical_path.late - self.critical_path.early

    @frozen_property
    def chain(self) -> Chain:
        """The rules that alone force θ."""
        return self.chain_of_group(int(self.thetas.argmax()))

    @frozen_property
    def forcing(self) -> tuple[Ints, Ints]:
        """The rows of the tasks and of the links that views mark as forcing θ. None, at θ = 0."""
        chain = self.chain if self.theta or self.is_custom else self.chain.take(slice(0))
        return chain.task_rows[~self.timeline.finished[chain.task_rows]], chain.link_rows

    def chain_of_group(self, number: int) -> Chain:
        """The rules that keep this group's θ, or under `worst` the plan's, from being less."""
        return chain_of(self.network, self.cycles[number], self.early.length, self.thetas)

    def greatest_by(self, rows: Ints, times: Ints) -> Ints:
        """The greatest optimal schedule that is no later than these times."""
        network = self.network
        nodes, floor = network.node_of_row[rows], self.late.length
        return -network.by_row(
            network.backward.longest_paths(nodes, -times, self.tolls, floor).length
        )

    def least_from(self, rows: Ints, times: Ints, floor: Ints | None = None) -> Ints:
        """The paper's G u: the least optimal schedule that is no sooner than these times."""
        network, floor = self.network, self.early.length if floor is None else floor
        raised = times > floor[network.node_of_row[rows]]
        nodes, times = network.node_of_row[rows[raised]], times[raised]
        order = np.argsort(nodes)
        return network.by_row(
            network.forward.longest_paths(nodes[order], times[order], self.tolls, floor).length
        )
