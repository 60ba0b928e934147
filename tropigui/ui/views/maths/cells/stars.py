"""C* and G for the solver's latest result, computed apart from it so that θ never waits."""

from __future__ import annotations

from functools import partial

import numpy as np
from PySide6.QtCore import QObject, Signal

from tropigui.analysis.maths.stars import Star, WholeStar
from tropigui.plan.model.columns import Floats
from tropigui.plan.time.kinds import Ints
from tropigui.schedule.result import Result, chain_of_result
from tropigui.schedule.schedule import Schedule
from tropigui.support.cancellation import Progress, stretch
from tropigui.support.errors import PlanError
from tropigui.support.limits import MAX_MATRIX_TASKS
from tropigui.ui.runtime.worker import Worker

WITH_EVERY_SOLVE = 500
"""Up to this many tasks, whole stars are computed unasked."""

_SPARE_ROWS = 32


def _wholes(stars: dict[str, Star], progress: Progress) -> dict[str, WholeStar]:
    share = 1 / len(stars)
    return {
        symbol: star.whole(stretch(progress, k * share, (k + 1) * share))
        for k, (symbol, star) in enumerate(stars.items())
    }


def _rows(
    stars: dict[str, Star], keys: list[tuple[str, int]], size: int, progress: Progress
) -> list[Floats]:
    return [
        stars[symbol].block(np.array([row]), np.arange(size), progress)[0] for symbol, row in keys
    ]


class Stars(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.whole_worker = Worker(self)
        self.result: Result | None = None
        self.by_symbol: dict[str, Star] = {}
        self.wholes: dict[str, WholeStar] = {}
        self.problem = ""
        """Why there is no C*."""
        self._row_worker = Worker(self)
        self._rows: dict[tuple[str, int], Floats] = {}
        self._awaited: set[tuple[str, int]] = set()

    @property
    def size(self) -> int:
        return len(self.result.plan.tasks) if self.result else 0

    def follow(self, result: Result | None) -> None:
        """Take up a result. One that poses the same problem as the last costs nothing."""
        before, self.result = self.result, result
        if (before and chain_of_result(before)) is not (result and chain_of_result(result)):
            self.stop()
            self.by_symbol, self.wholes, self._rows, self.problem = {}, {}, {}, ""
            if result:
                self.by_symbol["C*"] = Star(result)
            if isinstance(result, Schedule):
                self.by_symbol["G"] = Star(result, with_theta=True)

    def catch_up(self, rows: Ints) -> None:
        """Have a small plan's stars computed, or else these rows of them."""
        if self.wholes or self.problem:
            return
        if self.size > WITH_EVERY_SOLVE:
            self._fetch_rows(rows)
        elif not self.whole_worker.busy:
            self.compute_whole()

    def stop(self) -> None:
        self.whole_worker.cancel()
        self.stop_rows()

    def stop_rows(self) -> None:
        self._row_worker.cancel()
        self._awaited = set()

    def can_compute_whole(self) -> bool:
        wanted = not (self.wholes or self.problem or self.whole_worker.busy)
        return wanted and WITH_EVERY_SOLVE < self.size <= MAX_MATRIX_TASKS

    def compute_whole(self) -> None:
        if self.size:
            self.whole_worker.start(partial(_wholes, self.by_symbol), self._take_wholes, self._fail)

    def _fetch_rows(self, rows: Ints) -> None:
        wanted = {(symbol, row) for symbol in self.by_symbol for row in rows.tolist()}
        missing = wanted - self._rows.keys()
        if missing <= self._awaited:
            return
        for key in [key for key in self._rows if key not in wanted][:-_SPARE_ROWS]:
            del self._rows[key]
        self._awaited, keys = missing, sorted(missing)
        work = partial(_rows, self.by_symbol, keys, self.size)
        self._row_worker.start(work, partial(self._take_rows, keys), self._fail)

    def value(self, symbol: str, row: int, column: int) -> float | None:
        """Return one entry of a star, or None if it has not been computed."""
        if whole := self.wholes.get(symbol):
            return float(whole.steps[row, column]) * whole.step
        values = self._rows.get((symbol, row))
        return None if values is None else float(values[column])

    def _take_wholes(self, wholes: dict[str, WholeStar]) -> None:
        self.stop_rows()
        self.wholes, self._rows = wholes, {}
        self.changed.emit()

    def _take_rows(self, keys: list[tuple[str, int]], values: list[Floats]) -> None:
        self._rows |= zip(keys, values, strict=True)
        self._awaited = set()
        self.changed.emit()

    def _fail(self, error: PlanError) -> None:
        self.problem = str(error)
        self.changed.emit()
