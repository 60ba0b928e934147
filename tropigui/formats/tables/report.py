"""What reading a table has to tell: its notes, every bad row, and the questions left open."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from tropigui.formats.importing.notes import Notes
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import MAX_TASKS
from tropigui.support.translation import N_, tr

_FEW = 5


class Problem(NamedTuple):
    sheet: str
    row: int
    """0 if it is not about one row."""
    cause: str
    column: int = -1
    column_name: str = ""

    def __str__(self) -> str:
        place = [
            self.sheet and tr("sheet {sheet}", sheet=quoted(self.sheet)),
            self.row and tr("row {row}", row=self.row),
        ]
        where = ", ".join(part for part in (*place, self.column_name) if part)
        return f"{where}: {self.cause}" if where else self.cause


@dataclass
class Report:
    notes: Notes = field(default_factory=Notes)
    problems: list[Problem] = field(default_factory=list)
    open_date: Problem | None = None
    """The first date that may have the day or the month first, if nothing in the table tells."""
    open_number: Problem | None = None
    """Likewise, the first number whose mark may be a decimal mark or group its digits."""
    open_count: Problem | None = None
    """Likewise, the first predecessor that depends on whether empty rows are counted."""
    open_plan: Problem | None = None
    """Why the plan is implausible, if the user has yet to confirm it."""
    way_out: str = ""
    """How the command line can settle the first problem. The dialog has its own ways."""

    def problem(self, sheet: str, row: int, cause: str, column: int = -1, name: str = "") -> None:
        self.problems.append(Problem(sheet, row, cause, column, name))
        if len(self.problems) > MAX_TASKS:
            raise PlanError(tr("reading stopped after {limit:,} errors", limit=MAX_TASKS))

    @property
    def is_clean(self) -> bool:
        return not (self.problems or any(doubt for doubt, _ in self._questions()))

    def error(self) -> PlanError:
        """Return every problem as one error, for callers that cannot ask the user."""
        texts = list(map(str, self.problems[:_FEW]))
        if self.way_out:
            texts[0] += f". {self.way_out}"
        if len(self.problems) > _FEW:
            texts.append(tr("and {count:,} more errors", count=len(self.problems) - _FEW))
        texts += [tr(text, doubt=doubt) for doubt, text in self._questions() if doubt]
        return PlanError("\n".join(texts))

    def _questions(self) -> list[tuple[Problem | None, str]]:
        """Each doubt, and how the command line settles it."""
        return [
            (self.open_date, N_("{doubt}: say which with --day-first or --month-first")),
            (self.open_number, N_("{doubt}: write it without the mark, or add a fourth decimal")),
            (self.open_count, N_("{doubt}: add a column of ids, or remove those rows")),
            (
                self.open_plan,
                N_("{doubt}: correct the table, or take it as it is with --accept"),
            ),
        ]
