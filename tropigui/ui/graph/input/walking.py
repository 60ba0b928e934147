"""Going from card to card and from arrow to arrow by keyboard."""

from __future__ import annotations

import numpy as np

from tropigui.plan.model.columns import Floats
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.input.surface import Surface
from tropigui.ui.graph.model import captions, card
from tropigui.ui.graph.model.diagram import HIDDEN

_ASIDE = 2.5
"""How much further a card seems for lying off the direction of the key."""


class Walk:
    """The graph's stops, numbered: first the cards, then the boxes, then the arrows."""

    def __init__(self, view: Surface) -> None:
        self._view, self._scene, self._plan = view, view.scene, view.document.plan
        self._diagram, self._topology = view.scene.diagram, view.scene.topology
        self._nodes = self._topology.cards + self._topology.boxes

    def towards(self, x: int, y: int) -> Selection:
        """Return the nearest card in a direction. From an arrow, that is one of its ends."""
        if (here := self._current()) is None:
            return self._first_in_view()
        if here >= self._nodes:
            ends = self._topology.target if x + y > 0 else self._topology.source
            return self._items(int(ends[here - self._nodes]))
        centre = self._scene.frame(here).center()
        offsets = self._centres() - [centre.x(), centre.y()]
        ahead, aside = offsets @ [x, y], np.abs(offsets @ [y, x])
        distance = np.where(ahead > 1, ahead + _ASIDE * aside, np.inf)
        return self._items(int(distance.argmin()) if np.isfinite(distance).any() else here)

    def onward(self, step: int) -> Selection:
        """Return the next stop, or the last, in an order with each card before its arrows."""
        if (here := self._current()) is None:
            return self._first_in_view()
        order = np.argsort(np.r_[np.arange(self._nodes), self._topology.source], kind="stable")
        return self._items(int(order[(np.argmax(order == here) + step) % len(order)]))

    def words(self, dates: captions.CardDates) -> str:
        """Describe the stop that is selected, for a screen reader."""
        if (here := self._current()) is None:
            return ""
        if here >= self._nodes:
            links = self._diagram.links_on(here - self._nodes)
            return captions.link_details(self._plan, links.tolist())
        end = int(self._diagram.ends[here])
        details = captions.task_details if end >= 0 else captions.phase_details
        return f"{details(self._plan, max(end, ~end))}\n{dates.text(self._plan, end)}".strip()

    def _current(self) -> int | None:
        plan, selection = self._plan, self._view.document.selection
        if len(selection.tasks):
            stop = self._diagram.node_of[selection.task_rows_as_picked(plan)[-1]]
        elif len(selection.phases):
            stop = self._diagram.node_of[selection.ends(plan)[-1]]
        elif len(selection.links):
            arrow = self._diagram.arrow_of[selection.link_rows(plan)[-1]]
            stop = HIDDEN if arrow == HIDDEN else self._nodes + arrow
        else:
            return None
        return None if stop == HIDDEN else int(stop)

    def _first_in_view(self) -> Selection:
        view = self._view.camera.rect_to_scene(self._view.screen_rect)
        distance = np.abs(self._centres() - [view.left(), view.top()]) @ [1, 1]
        distance[~self._scene.cards_in(view)] += view.width() + view.height()
        return self._items(int(distance.argmin()))

    def _centres(self) -> Floats:
        return np.asarray(self._scene.corners + card.SIZE / 2)

    def _items(self, stop: int) -> Selection:
        if stop < self._nodes:
            return Selection.of_ends(self._plan, self._diagram.ends[stop])
        return Selection.of(self._plan, link_rows=self._diagram.links_on(stop - self._nodes))
