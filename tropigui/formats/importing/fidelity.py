"""How closely an imported plan opens on the dates that its file holds."""

from __future__ import annotations

from dataclasses import dataclass

from tropigui.plan.model.columns import Texts
from tropigui.plan.time.points import DAY, Ints, datetime_of, iso_text
from tropigui.plan.timeline import Spans
from tropigui.support.errors import quoted

_FEW = 3


@dataclass(frozen=True, eq=False)
class Fidelity:
    """The tasks that an import moved off their stored days, and what became of the finish."""

    dated: int
    """How many tasks have stored dates."""
    stored_finish: int
    finish: int
    keys: Ints
    """Those of the tasks that moved, which the remaining fields describe."""
    labels: Texts
    stored: Spans
    opened: Spans
    causes: Texts

    @property
    def keeps_finish(self) -> bool:
        return (self.stored_finish - 1) // DAY == (self.finish - 1) // DAY

    @property
    def is_whole(self) -> bool:
        return self.keeps_finish and not len(self.keys)

    def headline(self) -> str:
        kept = self.dated - len(self.keys)
        subject = "task is on its" if self.dated == 1 else "tasks are on their"
        moved = f"moved from {wall_text(self.stored_finish)} to {wall_text(self.finish)}"
        finish = "is the same" if self.keeps_finish else moved
        return f"{kept:,} of {self.dated:,} {subject} stored dates; the finish {finish}."

    def note(self) -> str:
        """The headline, and the first few tasks that moved."""
        lines = [
            f"{quoted(self.labels[k])} was stored as {span_text(self.stored, k)} and opens as"
            f" {span_text(self.opened, k)}: {self.causes[k]}."
            for k in range(min(len(self.keys), _FEW))
        ]
        rest = len(self.keys) - _FEW
        return " ".join([self.headline(), *lines, *[f"{rest:,} more moved."] * (rest > 0)])


def wall_text(wall: int) -> str:
    return iso_text(datetime_of(int(wall)), " ")


def span_text(spans: Spans, row: int) -> str:
    return " to ".join(dict.fromkeys(wall_text(ends[row]) for ends in spans))
