"""Which cards, boxes and arrows stand for a plan, given what is folded or in focus."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from tropigui.plan.model import outline
from tropigui.plan.model.link_type import LinkType, commonest
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.time.kinds import Flags, Ints
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import untagged
from tropigui.support.limits import MAX_LINKS
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model.topology import NO_BOX, Topology


@dataclass(frozen=True, eq=False)
class Focus:
    items: Selection
    with_neighbours: bool
    newest_key: int
    """Tasks and links that are added later never vanish at once."""

    @classmethod
    def on(cls, plan: PlanData, items: Selection, with_neighbours: bool = False) -> Focus:
        newest = max(int(table.key.max(initial=-1)) for table in (plan.tasks, plan.links))
        return cls(items, with_neighbours, newest)

    def parts(self, plan: PlanData) -> tuple[Flags, Flags]:
        """Return which tasks and links are in focus. A task's phases' links count as its own."""
        tasks, links = plan.tasks, plan.links
        shown = tasks.key > self.newest_key
        shown[self.items.member_rows(plan)] = True
        drawn = np.isin(links.key, self.items.links)
        centre = outline.by_end(shown, outline.gathered(plan, shown, np.logical_or, False))
        if self.with_neighbours:
            drawn |= centre[links.source] | centre[links.target]
        drawn |= links.key > self.newest_key
        ends = np.r_[links.source[drawn], links.target[drawn]]
        shown[ends[ends >= 0]] = True
        return shown, drawn


HIDDEN = -1
_ROW_BITS = MAX_LINKS.bit_length()


class ArrowLook(IntEnum):
    BINDING = 0
    IGNORED = 1
    LEVELLING = 2


@dataclass(frozen=True)
class Scope:
    folded: frozenset[int] = frozenset()
    """Keys of phases. A focus sees through them."""
    focus: Focus | None = None
    boxes: bool = True
    """Without them, only a phase that has a link keeps its box."""
    levelling: bool = True


class Diagram:
    """The graph's cards and arrows. A folded phase is one card, and gathers its links.

    With nothing folded, hidden or in focus, cards and arrows are numbered as tasks and links are.
    """

    def __init__(self, plan: PlanData, scope: Scope) -> None:
        tasks, phases, links = plan.tasks, plan.phases, plan.links
        self.scope = scope
        drawn = np.ones(len(links), bool)
        if not scope.levelling and links.has("resource"):
            drawn = links.resource == ""
        if scope.focus:
            shown, wanted = scope.focus.parts(plan)
            drawn &= wanted
            is_open, folded = _round_focus(plan, shown, _linked_phases(plan, drawn))
            stand_in = np.append(np.where(folded, np.arange(len(phases)), HIDDEN), HIDDEN)
        else:
            stand_in = _outermost_folded(plan, scope.folded)
            shown, is_open = stand_in[tasks.parent] == HIDDEN, stand_in[:-1] == HIDDEN
            folded = stand_in[:-1] == np.arange(len(phases))
        self.is_whole = not scope.focus and not folded.any()
        """Whether every task has a card, so that the positions stored in the plan apply."""
        boxed = is_open if scope.boxes else is_open & _linked_phases(plan, drawn)

        cards = np.r_[np.flatnonzero(shown), ~np.flatnonzero(folded)]
        if folded.any():
            row = outline.by_end(np.arange(len(tasks)), outline.first_tasks(plan))
            cards = cards[np.argsort(row[cards])]
        self.ends: Ints = np.r_[cards, ~np.flatnonzero(boxed)]
        """For each node, a task's row or `~k` for phase k, as at a link's end."""
        self.keys: Ints = outline.by_end(tasks.key, phases.key)[self.ends]

        own = np.full(len(tasks) + len(phases), HIDDEN)
        own[self.ends] = np.arange(len(self.ends))
        cover = outline.by_end(stand_in[tasks.parent], stand_in[:-1])
        self.node_of: Ints = np.where(cover == HIDDEN, own, own[~cover]) if folded.any() else own
        """For each end, the node that shows it or has it folded inside."""
        self.card_of = self.node_of[: len(tasks)]

        # Inner phases come later, so the greatest number is the innermost box.
        number = np.where(boxed, np.cumsum(boxed) - 1, NO_BOX)
        holder = outline.inherited(phases, number, np.maximum, NO_BOX)
        holders = holder[outline.by_end(tasks.parent, phases.parent)[self.ends]]
        self.topology = self._wired(plan, drawn, own, holders[: len(cards)], holders[len(cards) :])
        self.link_keys = links.key[self.link_of]

    @cached_property
    def members(self) -> Ints:
        """How many tasks each card stands for."""
        return np.bincount(self.card_of[self.card_of != HIDDEN], minlength=self.topology.cards)

    def cards_for(self, rows: Ints) -> Ints:
        wanted = np.zeros(self.topology.cards + 1, bool)
        wanted[self.card_of[rows]] = True
        return np.flatnonzero(wanted[:HIDDEN])

    def links_on(self, arrow: int) -> Ints:
        return np.flatnonzero(self.arrow_of == arrow)

    def _wired(
        self, plan: PlanData, drawn: Flags, own: Ints, box_of: Ints, box_parent: Ints
    ) -> Topology:
        links = plan.links
        source, target, kind = self.node_of[links.source], self.node_of[links.target], links.type
        look = links.ignored.astype(np.int64) * ArrowLook.IGNORED.value
        if links.has("resource"):
            look[(links.resource != "") & ~links.ignored] = ArrowLook.LEVELLING
        backward = (untagged(links.lag) < 0) & (kind == LinkType.SS.value)
        self.usual_type = commonest(np.delete(kind, links.rows_with("resource")))
        """The type of link that needs no label."""
        captioned = (kind != self.usual_type) | (links.lag != 0) | (links.max_lag != ABSENT)
        captioned |= look == ArrowLook.LEVELLING.value
        self.link_of: Ints = np.arange(len(links))
        """For each arrow, its link, or the first of those that it gathers."""
        self.arrow_of: Ints = self.link_of
        self.gathers: Ints = np.zeros(len(links), np.int64)
        """For each arrow, how many links into or out of folded phases it stands for."""
        if self.is_whole and drawn.all():
            return Topology(box_of, box_parent, source, target, backward, look, captioned)

        is_inside = self.node_of != own
        gathered = is_inside[links.source] | is_inside[links.target]
        drawn = drawn & (source != HIDDEN) & (target != HIDDEN) & ~(gathered & (source == target))
        pair = (source * len(self.ends) + target) << 2 | look
        self._gather(pair, np.flatnonzero(drawn & gathered), np.flatnonzero(drawn & ~gathered))
        captioned[self.link_of] |= self.gathers > 1
        topology = Topology(box_of, box_parent, source, target, backward, look, captioned)
        return topology.with_arrows(self.link_of)

    def _gather(self, pair: Ints, gathered: Ints, single: Ints) -> None:
        """One arrow for all the `gathered` links of a pair, then one for each `single` link."""
        # Each row rides in the low bits, since a plain sort is far quicker than a stable one.
        packed = np.sort(~pair[gathered] << _ROW_BITS | gathered)
        rows, pairs = packed & (2**_ROW_BITS - 1), packed >> _ROW_BITS
        firsts = np.flatnonzero(np.r_[len(pairs) > 0, pairs[1:] != pairs[:-1]])
        counts = np.diff(firsts, append=len(rows))
        self.arrow_of = np.full(len(pair), HIDDEN)
        self.arrow_of[rows] = np.arange(len(firsts)).repeat(counts)
        self.arrow_of[single] = len(firsts) + np.arange(len(single))
        self.link_of, self.gathers = np.r_[rows[firsts], single], np.r_[counts, 0 * single]


def _outermost_folded(plan: PlanData, keys: frozenset[int]) -> Ints:
    """For each phase and then for none: the folded phase that it is, or is in, or `HIDDEN`."""
    count = len(plan.phases)
    own = np.where(np.isin(plan.phases.key, list(keys)), np.arange(count), count)
    found = outline.inherited(plan.phases, own, np.minimum, count)
    return np.where(found == count, HIDDEN, found)


def _linked_phases(plan: PlanData, drawn: Flags) -> Flags:
    ends = np.r_[plan.links.source[drawn], plan.links.target[drawn]]
    return np.bincount(~ends[ends < 0], minlength=len(plan.phases)) > 0


def _round_focus(plan: PlanData, shown: Flags, linked: Flags) -> tuple[Flags, Flags]:
    """The phases that hold something in focus, and those that only a link brings into it."""
    phases = plan.phases
    holds = np.append(outline.gathered(plan, shown, np.logical_or, False), False)
    for rows in reversed(phases.inner_levels):
        holds[phases.parent[rows[holds[rows] | linked[rows]]]] = True
    return holds[:-1], linked & ~holds[:-1]
