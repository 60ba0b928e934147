"""The tiers of a time scale: a row's run of labels that follow one another in time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Set
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import median_low

from tropigui.formats.tables.notation.date_words import month_of_initials, weekdays_of
from tropigui.formats.tables.notation.dates import WrittenDate
from tropigui.formats.tables.seeing.labels import KINDS, Label, readings
from tropigui.formats.tables.sheets import STYLED_COLUMNS, Merge, Row

FEWEST_COLUMNS = 3
WEEK, WEEKS_OF_A_MONTH, DAYS_OF_A_MONTH = 7, 6, 31
_STEADY = 0.75
"""The share of a tier's labels that must follow the one before. People make slips."""
_MOST_ODD_LABELS = 2
"""One after another, such as `Holiday` among the weeks."""
_LONGEST_LABEL = 60


@dataclass(frozen=True)
class Tier:
    row: Row
    kind: str
    columns: list[int]
    labels: list[Label]
    stop: int
    """The column after the last label's."""

    @property
    def widths(self) -> list[int]:
        return [b - a for a, b in pairwise([*self.columns, self.stop])]

    @property
    def width(self) -> int:
        return median_low(self.widths)

    @property
    def unit(self) -> str:
        """What most of its labels count."""
        return Counter(x.unit for x in self.labels).most_common(1)[0][0]

    @property
    def step(self) -> int:
        """What each column adds, if the labels are sums such as `5 10 15 20`; else 1."""
        numbers = [x.first for x in self.labels]
        sums = [numbers[0] * (k + 1) for k in range(len(numbers))]
        is_summed = self.kind == "count" and len(numbers) > WEEK and self.width == 1
        return max(numbers[0], 1) if is_summed and numbers == sums else 1

    @property
    def is_bare(self) -> bool:
        """Whether it is numbers that do not say what they count."""
        return self.kind == "count" and not self.unit

    @property
    def is_weak(self) -> bool:
        return 2 * sum(x.is_weak for x in self.labels) > len(self.labels)

    @property
    def dates(self) -> list[WrittenDate]:
        return [x.when for x in self.labels if x.when]

    @property
    def counts_days_of_months(self) -> bool:
        """Whether numbers go on by a week at most, and into another month: `17 24 31 7 14`."""
        days = [x.first for x in self.labels]
        return (
            self.is_bare
            and len(days) > WEEKS_OF_A_MONTH
            and max(days) <= DAYS_OF_A_MONTH
            and days != sorted(days)
            and sum(0 < (b - a) % DAYS_OF_A_MONTH <= WEEK + 3 * (b < a) for a, b in pairwise(days))
            >= len(days) - 1 - (max(days) > 2 * WEEK) * (1 + len(days) // 10)
        )

    def as_months(self, numbers: list[int]) -> Tier:
        labels = [Label(x, when=WrittenDate("", 0, x, 0)) for x in numbers]
        return replace(self, kind="month", labels=labels)


def find_tier(
    row: Row, merged: Mapping[tuple[int, int], Merge], after: int, worded: Set[int]
) -> Tier | None:
    """The row's first tier right of column `after`. It does not reach over `worded` columns."""
    filled = [k for k in range(after + 1, min(len(row.cells), STYLED_COLUMNS)) if row.text(k)]
    if len(filled) > 1:  # The names of a chart beside this one end its labels.
        merges = filter(None, (merged.get((row.number, k)) for k in filled))
        worded = worded - {k for x in merges for k in range(x.left + 1, x.right + 1)}
        filled = sorted({*filled, *(k for k in worded if filled[0] < k < filled[-1])})
    if sum(row.text(k).isdigit() for k in filled) > DAYS_OF_A_MONTH:  # A month has no fifth week.
        filled = [k for k in filled if row.text(k) != "0" or k == filled[0]]
    read = _with_days_as_counts({k: readings(row.text(k)[:_LONGEST_LABEL]) for k in filled})
    tiers = [
        tier
        for kind in KINDS
        for run in _runs(read, kind, worded)
        if (tier := _tier(row, kind, run, merged, filled))
    ]
    first = min(tiers, key=lambda x: x.columns[0], default=None)
    rivals = [x for x in tiers if first and x.columns[0] < first.stop]
    most = max((x.stop - x.columns[0] for x in rivals), default=0)
    return next((x for x in rivals if x.stop - x.columns[0] >= _STEADY * most), None)


def _with_days_as_counts(read: dict[int, dict[str, Label]]) -> dict[int, dict[str, Label]]:
    """Among the numbers of days, a few are whole dates."""
    numbers = {k: x["count"].first for k, x in read.items() if "count" in x}
    dates = {k: x["date"].when for k, x in read.items() if "date" in x and k not in numbers}
    for k, when in reversed(dates.items()) if len(numbers) > WEEK > len(dates) else ():
        step = (numbers.get(k + 1, 0) - when.day) % DAYS_OF_A_MONTH if when else 0
        if when and (k - 1 in numbers or (k + 1 in numbers and 0 < step < WEEK)):
            read[k], numbers[k] = {"count": Label(when.day, when.day, when=when)}, when.day
    return read


def _runs(
    read: Mapping[int, Mapping[str, Label]], kind: str, worded: Set[int]
) -> Iterator[dict[int, Label]]:
    """The labels of one kind, by their columns, with no more than a few odd ones between."""
    run: dict[int, Label] = {}
    odd = 0
    for column, own in read.items():
        if kind in own:
            run[column], odd = own[kind], 0
        elif (odd := odd + 1) > _MOST_ODD_LABELS or column in worded or len(run) < 2:
            yield from [run] if run else []
            run = {}
    yield from [run] if run else []


def _tier(
    row: Row,
    kind: str,
    run: dict[int, Label],
    merged: Mapping[tuple[int, int], Merge],
    filled: list[int],
) -> Tier | None:
    columns = list(run)
    steps = [b - a for a, b in pairwise(columns)] or [1]
    if max(steps) > DAYS_OF_A_MONTH + 366 * (kind == "year"):
        return None
    usual, merge = median_low(steps), merged.get((row.number, columns[-1]))
    beside = next((k for k in filled if k > columns[-1]), STYLED_COLUMNS)
    stop = min(merge.right + 1 if merge else columns[-1] + usual, beside)
    if kind == "month":  # It may be written again over each of its weeks.
        run = dict(next(own) for _, own in groupby(run.items(), lambda pair: pair[1]))
    tier = Tier(row, kind, list(run), list(run.values()), stop)
    if kind == "weekday" and (first := month_of_initials([x.unit for x in tier.labels])):
        return tier.as_months([(first + k - 1) % 12 + 1 for k in range(len(run))])
    is_enough = len(run) >= FEWEST_COLUMNS or kind == "month"
    is_enough |= (
        kind in ("count", "date") and len(run) > 1 and usual > 1 and bool(merge or kind == "count")
    )
    return tier if stop - columns[0] >= FEWEST_COLUMNS and is_enough and _is_steady(tier) else None


def _is_steady(tier: Tier) -> bool:
    labels, widths = tier.labels, tier.widths
    if tier.kind == "weekday":
        is_named = all(len(x.unit) > 1 and weekdays_of(x.unit) for x in labels)
        return len({x.unit for x in labels}) > 2 and (
            is_named or (len(labels) > 6 and max(widths) == 1 and _repeats(labels))
        )
    if tier.kind == "date":
        orders = ([x.parts(day_first) for x in tier.dates] for day_first in (True, False))
        steps = max((_rises(x) for x in orders), key=sum)
    elif tier.kind == "month":
        steps = [
            (b.month - a.month) % 12 in (1, 3) or (0 < a.year < b.year)
            for a, b in pairwise(tier.dates)
        ]
    elif tier.kind == "clock":
        steps = [a.first < b.first for a, b in pairwise(labels)]
    elif tier.counts_days_of_months or tier.step > 1:
        return True
    else:
        steps = [
            b.first - a.last in (1, width, 3 * (len(labels) > 5) or 1)
            or (b.first <= 3 and a.last > b.first)
            for (a, b), width in zip(pairwise(labels), widths, strict=False)
        ]
    return sum(steps) >= _STEADY * len(steps)


def _rises(days: list[tuple[int, int, int]]) -> list[bool]:
    """Whether each day follows the one before. One without a year may be in the next."""
    return [
        (a <= b or (not b[0] and (a[1], b[1]) == (12, 1))) and len(set(days)) > 1
        for a, b in pairwise(days)
    ]


def _repeats(labels: list[Label]) -> bool:
    return any(
        labels[week : 2 * week] == labels[: min(week, len(labels) - week)] for week in (5, 6, 7)
    )
