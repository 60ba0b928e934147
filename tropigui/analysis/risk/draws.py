"""What is uncertain in a plan, as the arrays from which runs are drawn."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from tropigui.analysis.risk.draw_kernel import draw, mixed
from tropigui.analysis.risk.pert import quantile_terms
from tropigui.analysis.risk.run_graph import Block
from tropigui.plan.model.columns import Floats
from tropigui.plan.model.fields import ESTIMATES
from tropigui.plan.model.outline import inherited
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.clocks import ALWAYS
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import is_elapsed
from tropigui.plan.timeline import Timeline
from tropigui.support.limits import MAX_TICKS

_ALL = slice(0, None)


def has_uncertainty(plan: PlanData) -> bool:
    """Tell whether a plan states a spread, an estimate or a risk."""
    return bool(plan.uncertainty or plan.risks) or any(map(plan.tasks.has, ESTIMATES))


@dataclass(frozen=True, eq=False)
class Draws:
    """The distribution of the work of each task that has one, and the effects of the risks."""

    seed: int
    step: int
    rows: Ints
    """The tasks that are drawn, or that a risk hits."""
    nodes: Ints
    keys: NDArray[np.uint32]
    planned: Floats
    low: Floats
    width: Floats
    quantile: NDArray[np.float32]
    risk: Ints
    """The risk of each effect. All factors come before all delays."""
    risk_keys: NDArray[np.uint32]
    chance: Floats
    factor: Floats
    first_hit: Ints
    hit: Ints
    """The nodes of each effect in turn."""
    delay: Floats

    @classmethod
    def of(cls, timeline: Timeline, node_of_row: Ints, seed: int) -> Draws:
        plan, (low, likely, high) = timeline.plan, _estimates(timeline)
        effects = [(k, x.factor, 0) for k, x in enumerate(plan.risks) if x.factor != 1]
        effects += [(k, 1, x.delay) for k, x in enumerate(plan.risks) if x.delay]
        members = _members(timeline)
        hits = [members[k] for k, _, _ in effects]
        hit = np.concatenate([np.empty(0, np.int64), *hits])
        delay = np.repeat(np.array([x for _, _, x in effects], np.int64), list(map(len, hits)))
        is_drawn = ((low != timeline.work) | (high != timeline.work)) & ~timeline.finished
        is_drawn[hit] = True
        rows, risk = np.flatnonzero(is_drawn), np.array([k for k, _, _ in effects], np.int64)
        rows = rows[np.argsort(node_of_row[rows])]
        width = (high - low)[rows]
        return cls(
            seed=crc32(str(seed).encode()),
            step=timeline.clocks.step if timeline.clocks else 1,
            rows=rows,
            nodes=node_of_row[rows].astype(np.int64),
            keys=_keys(plan.tasks.id[rows].tolist()),
            planned=timeline.work[rows].astype(float),
            low=low[rows],
            width=width,
            quantile=quantile_terms((likely - low)[rows] / np.maximum(width, 1)),
            risk=risk,
            risk_keys=_keys(_risk_names(plan))[risk],
            chance=np.array([plan.risks[k].chance for k in risk], float),
            factor=np.array([x for _, x, _ in effects], float),
            first_hit=np.cumsum([0, *map(len, hits)]),
            hit=node_of_row[hit].astype(np.int64),
            delay=plan.units.recounted(delay, timeline.clock[hit] == ALWAYS).astype(float),
        )

    def fill(self, block: Block, first_run: int, places: slice = _ALL) -> None:
        """Draw the block's runs from `first_run` on, for the tasks at these `places` of `rows`."""
        numbers = np.arange(first_run, first_run + len(block.conflict), dtype=np.uint32)
        runs = (block.work, mixed(mixed(numbers) + self.seed), *places.indices(len(self.rows))[:2])
        tasks = (self.nodes, self.keys, self.low, self.width, self.quantile)
        risks = (self.risk_keys, self.chance, self.first_hit, self.hit, self.factor, self.delay)
        draw.run(*runs, *tasks, *risks, float(self.step), float(MAX_TICKS), small=block.small)

    def differing(self, other: Draws) -> slice:
        """Return the places in `rows` outside which the other draws are the same."""
        hit = self.hit[np.repeat(self.chance != other.chance, np.diff(self.first_hit))]
        is_changed = (self.low != other.low) | (self.width != other.width)
        places = np.flatnonzero(is_changed | np.isin(self.nodes, hit))
        return slice(places[0], places[-1] + 1) if len(places) else _ALL

    def without_spread(self, row: int) -> Draws:
        """Return the same draws but for one task, which takes just its duration."""
        its = self.rows == row
        return replace(self, low=np.where(its, self.planned, self.low), width=self.width * ~its)

    def without_risk(self, number: int) -> Draws:
        return replace(self, chance=self.chance * (self.risk != number))


def _estimates(timeline: Timeline) -> tuple[Floats, Floats, Floats]:
    """The least, the likeliest and the greatest of each task's work, or of what remains of it."""
    plan, duration = timeline.plan, timeline.duration.astype(float)
    stated = np.array([getattr(plan.tasks, name) for name in ESTIMATES])
    factors = np.insert(plan.uncertainty or (1, 1), 1, 1)[:, None]
    usual = np.where((stated == ABSENT).all(axis=0), factors * duration, duration)
    own = plan.units.recounted(stated.clip(0), is_elapsed(timeline.stated_work))
    found = np.where(stated == ABSENT, usual, own)
    scaled = np.where(duration > 0, found, factors) / np.maximum(duration, 1) * timeline.work
    low, likely, high = np.where(timeline.started, scaled, found).clip(0, MAX_TICKS)
    return np.minimum(low, likely), likely, np.maximum(high, likely)


def _members(timeline: Timeline) -> list[Ints]:
    """The unfinished tasks of each risk."""
    plan, found = timeline.plan, []
    row_of = {name: row for row, name in enumerate(plan.tasks.id.tolist() if plan.risks else ())}
    for risk in plan.risks:
        is_named = np.array([name in risk.tasks for name in plan.phases.id.tolist()], bool)
        is_hit = inherited(plan.phases, is_named, np.logical_or, False)[plan.tasks.parent]
        is_hit[[row_of[name] for name in risk.tasks if name in row_of]] = True
        found.append(np.flatnonzero(is_hit & ~timeline.finished))
    return found


def _risk_names(plan: PlanData) -> list[str]:
    """Each differs from all ids and from the others, so that two of one name are drawn apart."""
    names = [risk.name for risk in plan.risks]
    return [f"\0{name}\0{names[:k].count(name)}" for k, name in enumerate(names)]


def _keys(names: Iterable[str]) -> NDArray[np.uint32]:
    """Keys go by name, so that adding or moving a task leaves the others' draws alone."""
    return np.array([crc32(name.encode(errors="replace")) for name in names], np.uint32)
