"""How closely an imported plan opens on the dates that its file holds."""

from __future__ import annotations

from dataclasses import dataclass

from tropigui.plan.model.columns import Texts
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import DAY, datetime_of, iso_text
from tropigui.plan.timeline import Spans
from tropigui.support.errors import quoted
from tropigui.support.translation import tr, tr_n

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
        slots = {
            "kept": self.dated - len(self.keys),
            "stored": wall_text(self.stored_finish),
            "opened": wall_text(self.finish),
        }
        if self.keeps_finish:
            return tr_n(
                "{kept:,} of {count:,} task is on its stored dates; the finish is the same.",
                "{kept:,} of {count:,} tasks are on their stored dates; the finish is the same.",
                self.dated,
                **slots,
            )
        return tr_n(
            "{kept:,} of {count:,} task is on its stored dates; the finish moved from {stored} to"
            " {opened}.",
            "{kept:,} of {count:,} tasks are on their stored dates; the finish moved from"
            " {stored} to {opened}.",
            self.dated,
            **slots,
        )

    def note(self) -> str:
        """The headline, and the first few tasks that moved."""
        lines = [
            tr(
                "{labels} was stored as {dates} and opens as {other_dates}: {causes}.",
                labels=quoted(self.labels[k]),
                dates=span_text(self.stored, k),
                other_dates=span_text(self.opened, k),
                causes=self.causes[k],
            )
            for k in range(min(len(self.keys), _FEW))
        ]
        rest = len(self.keys) - _FEW
        return " ".join(
            [self.headline(), *lines, *[tr("{rest:,} more moved.", rest=rest)] * (rest > 0)]
        )


def wall_text(wall: int) -> str:
    return iso_text(datetime_of(int(wall)), " ")


def span_text(spans: Spans, row: int) -> str:
    first, last = (wall_text(ends[row]) for ends in spans)
    return first if first == last else tr("{first} to {last}", first=first, last=last)
