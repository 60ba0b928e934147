"""What the two formats of scheduling research share: lines of numbers, and numbered activities."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

from tropigui.formats.importing.encoding import guess_encoding
from tropigui.formats.options import Imported
from tropigui.plan.model.fields import Links, Resources, Tasks, Uses
from tropigui.plan.model.plan_data import PlanData
from tropigui.plan.model.use_notation import hundredths
from tropigui.plan.time.units import Units, checked_ticks
from tropigui.support.cancellation import Progress
from tropigui.support.errors import PlanError, at_place, quoted
from tropigui.support.limits import MAX_RESOURCES, MAX_USES, check_count, check_counts
from tropigui.support.translation import N_, tr

_UNIT = Units().ticks
_LONGEST_LINE = 2**22
_WHOLE = re.compile(r"[-+]?[0-9]{1,18}")
_CELL = re.compile(r"\[[^\[\]]{0,40}\]|[^\s\[]+|\[")


class NumberLines:
    """The cells of each line that is not blank."""

    def __init__(self, data: bytes, progress: Progress) -> None:
        self._raw, self._size, self._progress = io.BytesIO(data), max(len(data), 1), progress
        self._stream = io.TextIOWrapper(self._raw, guess_encoding(data), "replace")
        self._number = self._reported = 0

    @contextmanager
    def next(self, wanted: str = "") -> Iterator[list[str]]:
        """Yield the next line's cells, and name that line in any error raised meanwhile."""
        cells: list[str] = []
        while not cells and (line := self._stream.readline(_LONGEST_LINE)):
            self._number += 1
            if len(line) == _LONGEST_LINE:
                raise PlanError(
                    tr(
                        "line {number}: past the limit of {limit} MB",
                        number=self._number,
                        limit=_LONGEST_LINE >> 20,
                    )
                )
            if self._raw.tell() > self._reported:
                self._reported = self._raw.tell()
                self._progress(self._reported / self._size)
            cells = _CELL.findall(line.rstrip("\0\x1a"))
        if wanted and not cells:
            raise PlanError(
                tr(
                    "line {number}: the file breaks off before {wanted}",
                    number=self._number + 1,
                    wanted=wanted,
                )
            )
        with self.at_line():
            yield cells

    def at_line(self) -> AbstractContextManager[None]:
        return at_place(tr("line {number}", number=self._number))


class Activities:
    """Reads the durations, demands and capacities, which both formats lay out alike."""

    def __init__(self, numbers: range, renewable: int, others: int) -> None:
        check_counts(tasks=len(numbers))
        check_count(renewable, MAX_RESOURCES, N_("resources"))
        self.numbers = numbers
        self._ids = [f"R{k + 1}" for k in range(renewable)]
        self._others = others
        self._durations: list[int] = []
        self._uses: list[Uses] = []
        self._use_count = 0

    @property
    def has_resources(self) -> bool:
        return bool(self._ids or self._others)

    def successor(self, cell: str) -> int:
        """Return the row of the activity that a successor's cell names."""
        if (activity := whole(cell)) not in self.numbers:
            known = tr(
                "{numbers} to {other_numbers}",
                numbers=self.numbers[0],
                other_numbers=self.numbers[-1],
            )
            raise PlanError(
                tr(
                    "the successor {activity} is none of the activities {known}",
                    activity=activity,
                    known=known,
                )
            )
        return activity - self.numbers[0]

    def read_work(self, lines: NumberLines) -> None:
        for activity in self.numbers:
            with lines.next(tr("the duration of activity {activity}", activity=activity)) as cells:
                if any(cell.startswith("[") for cell in cells):
                    wanted = tr("the duration of activity {activity}", activity=activity)
                    raise PlanError(tr("{wanted} should stand here, not lags", wanted=wanted))
                self._durations.append(ticks(third_cell(cells, activity), cells[2]))
                demands = zip(self._ids, self._amounts(cells[3:], "demands"), strict=True)
                self._uses.append(frozenset(use for use in demands if use[1]))
                self._use_count += len(self._uses[-1])
                check_count(self._use_count, MAX_USES, N_("uses"))

    def read_capacities(self, lines: NumberLines, links: Links) -> Imported:
        wanted = tr("the capacities of the resources") if self.has_resources else ""
        with lines.next(wanted) as cells:
            capacities = self._amounts(cells, "capacities") if wanted else []
        ids = list(map(str, self.numbers))
        tasks = Tasks.of(len(ids), id=ids, duration=self._durations, uses=self._uses)
        resources = Resources.of(len(self._ids), id=self._ids, capacity=capacities)
        note = tr("Resources that are used up, and not given back, were dropped.")
        return Imported(PlanData(tasks, links, resources=resources), (note,) * bool(self._others))

    def _amounts(self, cells: list[str], what: str) -> list[int]:
        """Of the renewable resources, which come first."""
        if len(cells) < (count := len(self._ids) + self._others):
            raise PlanError(
                tr(
                    "{what}: {count} expected, one for each resource, not {other_count}",
                    what=what,
                    count=count,
                    other_count=len(cells),
                )
            )
        return [hundredths(number) for number in list(map(whole, cells))[: len(self._ids)]]


def third_cell(cells: list[str], activity: int) -> int:
    """What follows an activity's number and mode: a count or a duration."""
    if len(cells) < 3 or whole(cells[0]) != activity:
        raise PlanError(
            tr(
                "activity {activity}, its mode and a number should begin this line",
                activity=activity,
            )
        )
    if whole(cells[1]) != 1:
        raise PlanError(
            tr(
                "activity {activity} has {cells} modes, and only one can be read",
                activity=activity,
                cells=cells[1],
            )
        )
    if (number := whole(cells[2])) < 0:
        raise PlanError(tr("{cells} is negative", cells=quoted(cells[2])))
    return number


def ticks(units: int, cell: str) -> int:
    return checked_ticks(units * _UNIT, cell)


def whole(cell: str) -> int:
    if not _WHOLE.fullmatch(cell):
        raise PlanError(tr("{cell} is not a whole number", cell=quoted(cell)))
    return int(cell)
