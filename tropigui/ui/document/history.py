"""The undo stack, which forgets its oldest steps before it fills the memory."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import cast

from PySide6.QtCore import QObject, QSignalBlocker, QTimer
from PySide6.QtGui import QUndoCommand, QUndoStack

from tropigui.plan.model.plan_data import PlanData
from tropigui.ui.runtime.memory import added_bytes, return_free_memory

_MOST_BYTES = 256 * 2**20
_FEWEST_STEPS = 10
_SHARE_KEPT = 0.85  # Forgetting rebuilds the stack, so make room for many more steps at once.
_LEAST_STEP_BYTES = 2**14  # This bounds the number of steps, and so the time for rebuilding.
_VIEWS_LET_GO_MS = 500


@dataclass(frozen=True)
class _Step:
    name: str
    before: PlanData
    after: PlanData
    gesture: object
    bytes_before: int
    bytes_after: int
    """What all steps have added so far, forgotten ones included."""


def _cost(before: PlanData, after: PlanData) -> int:
    return max(added_bytes(before, after), _LEAST_STEP_BYTES)


class _Edit(QUndoCommand):
    """Every edit is this one command: plans share their columns, so keeping both is cheap."""

    def __init__(self, step: _Step, show: Callable[[PlanData], None]) -> None:
        super().__init__(step.name)
        self.step, self._show = step, show

    def redo(self) -> None:
        self._show(self.step.after)

    def undo(self) -> None:
        self._show(self.step.before)

    def id(self) -> int:
        return -1 if self.step.gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Edit) or other.step.gesture is not self.step.gesture:
            return False
        step, after = self.step, other.step.after
        total = step.bytes_before + _cost(step.before, after)
        self.step = replace(step, after=after, bytes_after=total)
        return True


class History(QUndoStack):
    def __init__(self, apply: Callable[[PlanData], None], parent: QObject) -> None:
        super().__init__(parent)
        self._apply = apply
        self.is_recording = False
        """Whether the plan being applied is a new edit, and not one undone or redone."""

    def record(self, name: str, before: PlanData, after: PlanData, gesture: object) -> None:
        """Apply an edit, as a new step or as part of the last one if that has the same gesture."""
        total = self._step(self.index() - 1).bytes_after if self.index() else 0
        step = _Step(name, before, after, gesture, total, total + _cost(before, after))
        self.is_recording = True
        try:
            self.push(_Edit(step, self._show))
        finally:
            self.is_recording = False
        if self.count() > _FEWEST_STEPS and self._bytes_from(0) > _MOST_BYTES:
            self._forget_oldest()
            return_free_memory()

    def restart(self, saved: bool) -> None:
        self.clear()
        if not saved:
            self.resetClean()
        QTimer.singleShot(_VIEWS_LET_GO_MS, self, return_free_memory)

    def _show(self, plan: PlanData) -> None:
        if not self.signalsBlocked():
            self._apply(plan)

    def _step(self, index: int) -> _Step:
        return cast(_Edit, self.command(index)).step

    def _bytes_from(self, index: int) -> int:
        return self._step(self.count() - 1).bytes_after - self._step(index).bytes_before

    def _forget_oldest(self) -> None:
        """Qt cannot shorten a stack, so this builds it again, unseen."""
        first, last_first = 0, self.count() - _FEWEST_STEPS
        while first < last_first and self._bytes_from(first) > _SHARE_KEPT * _MOST_BYTES:
            first += 1
        kept = [self._step(index) for index in range(first, self.count())]
        clean = self.cleanIndex() - first
        with QSignalBlocker(self):
            self.clear()
            if clean < 0:
                self.resetClean()
            for count, step in enumerate(kept, 1):
                # Steps that were apart must not merge, but the last gesture may be under way.
                self.push(command := _Edit(replace(step, gesture=None), self._show))
                if count == len(kept):
                    command.step = step
                if count == clean:
                    self.setClean()
