"""Cheap cuts on several clocks, where a flow only proposes them and the solver judges.

A cut there gains more or less than its length, as it carries work over a break or not. So the flow
takes the rules as they weigh at one schedule, and is asked again at the schedule that it leads to.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tropigui.analysis.shortening.cuts import most_cuts, unit_prices, with_shorter_work
from tropigui.analysis.shortening.flow import Flow
from tropigui.analysis.shortening.formulation import problem_near
from tropigui.maxplus.path_kernels import UNREACHED
from tropigui.maxplus.paths import CLOSED, PositiveCycle
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT, OPEN
from tropigui.plan.timeline import Timeline
from tropigui.schedule.solver.end_arcs import EndArcs, end_bounds
from tropigui.schedule.solver.network import Network
from tropigui.schedule.solver.rules import arcs_of
from tropigui.support.cancellation import Progress

_FREE_ROUNDS, _ROUNDS = 5, 20
"""After the free rounds cuts only grow, so that the proposals cannot go round in a circle."""


@dataclass(frozen=True, eq=False)
class Trial:
    """The least schedule of a plan with some cuts, if no upper bound counted."""

    cuts: Ints
    network: Network
    least: Ints
    """For each node."""

    @property
    def is_on_time(self) -> bool:
        return bool((self.network.by_row(self.least) <= self.network.typed_upper).all())

    @property
    def finish(self) -> int:
        """An instant."""
        return self.network.timeline.last_instant(self.network.by_row(self.least))

    @cached_property
    def room_to_grow(self) -> Ints:
        """The most work that each task alone could gain with the plan still on time, or more."""
        network, timeline = self.network, self.network.timeline
        rows = np.flatnonzero(network.typed_upper != OPEN)
        late = network.to_origin(CLOSED, rows, network.typed_upper[rows]).length
        arcs = EndArcs.of(network)
        arcs = arcs.take((arcs.tail < network.origin) & (arcs.head < network.origin))
        leaving = arcs.take(arcs.leaves_finish & (late[arcs.head] != UNREACHED))
        latest = np.full(len(late), OPEN)
        latest[network.node_of_row] = (
            end_bounds(network, network.arcs.ceilings, False)[1] - timeline.work
        )
        allowed = -network.backward.across(leaving.number, late[leaving.head], CLOSED)
        np.minimum.at(latest, leaving.tail, allowed)
        # One whose finish is held back may grow by starting sooner. One of no work changes clock.
        holding = arcs.take(arcs.enters_finish)
        if (arcs.tail < arcs.head).all():  # Round a cycle even a slack rule may come to matter.
            offers = network.forward.across(holding.number, self.least[holding.tail], CLOSED)
            holding = holding.take(offers == self.least[holding.head])
        latest[holding.head] = OPEN
        is_held = end_bounds(network, network.arcs.floors, True)[1] != ABSENT
        room = network.by_row(latest) - network.by_row(self.least)
        return np.where(is_held | (timeline.work == 0), OPEN, room)


class CutSearch:
    def __init__(self, timeline: Timeline, progress: Progress) -> None:
        self._timeline, self._progress, self._count = timeline, progress, 0
        self.most, self._price = most_cuts(timeline), unit_prices(timeline)
        self._step = timeline.bounds.step

    def tried(self, cuts: Ints) -> Trial | None:
        """Solve the plan with these cuts. None means that its links conflict."""
        self._count += 1
        self._pulse()
        network = Network(arcs_of(with_shorter_work(self._timeline, cuts)), [])
        try:
            return Trial(cuts, network, network.from_origin(CLOSED).length)
        except PositiveCycle:
            return None

    def cheapest(self) -> Trial | None:
        """Return the cheapest trial found that is on time, with no cut that could be less."""
        uncut = self.tried(np.zeros_like(self.most))
        if uncut and uncut.is_on_time:
            return uncut
        utmost = self.tried(self.most)
        trial, found, seen = uncut or utmost, list[Trial](), set[bytes]()
        for turn in range(_ROUNDS):
            if not trial or (found and (turn > _FREE_ROUNDS or trial.cuts.tobytes() in seen)):
                break
            seen.add(trial.cuts.tobytes())
            found += [trial] * trial.is_on_time
            trial = self._proposed(trial, only_more=turn >= _FREE_ROUNDS)
        found += [x for x in (trial, utmost) if x and x.is_on_time]
        if not found:
            return None
        best = min(found, key=lambda x: (x.cuts @ self._price, x.cuts.sum()))
        dearest_first = np.argsort(-self._price, kind="stable")
        while True:  # Under a maximum lag, undoing one cut can make another needless.
            eased = self._eased(best, dearest_first[best.cuts[dearest_first] > 0])
            if eased is best:
                return best
            best = eased

    def _pulse(self) -> None:
        self._progress(self._count / (self._count + 60))

    def _proposed(self, trial: Trial, only_more: bool) -> Trial | None:
        back = trial.cuts * (not only_more)
        problem, pace = problem_near(
            trial.network, trial.least, back, self.most - trial.cuts, self._price
        )
        with suppress(PositiveCycle):
            flow = Flow(problem, lambda _: self._pulse())
            if not flow.finish_by(0):
                return None
            steps = np.ceil(flow.cuts / pace / self._step - 1e-3).astype(np.int64)
            return self.tried(np.minimum(trial.cuts - back + steps * self._step, self.most))
        return None

    def _eased(self, trial: Trial, rows: Ints) -> Trial:
        """Undo as much of these tasks' cuts as keeps the plan on time: at once, or by halves."""
        least = np.maximum(trial.cuts - trial.room_to_grow // self._step * self._step, 0)
        rows = rows[least[rows] < trial.cuts[rows]]
        if not len(rows) or (whole := self._with(trial, rows, least[rows])):
            return whole if len(rows) and whole else trial
        if len(rows) > 1:
            return self._eased(self._eased(trial, rows[: len(rows) // 2]), rows[len(rows) // 2 :])
        late, enough = int(least[rows[0]]) // self._step, -(-int(trial.cuts[rows[0]]) // self._step)
        steps = enough - 1  # Most cuts are needed whole, which this first guess shows.
        while late < steps < enough:
            if milder := self._with(trial, rows, steps * self._step):
                trial, enough = milder, steps
            else:
                late = steps
            steps = (late + enough) // 2
        return trial

    def _with(self, trial: Trial, rows: Ints, cut: Ints | int) -> Trial | None:
        cuts = trial.cuts.copy()
        cuts[rows] = cut
        other = self.tried(cuts)
        return other if other and other.is_on_time else None
