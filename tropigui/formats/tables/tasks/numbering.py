"""The numbers of the tasks in a table without ids, counted as its predecessors count them."""

from __future__ import annotations

import re

import numpy as np

from tropigui.formats.tables.cells.values import Values
from tropigui.formats.tables.rows.body import Body
from tropigui.plan.time.kinds import Ints
from tropigui.plan.time.points import ABSENT
from tropigui.support.errors import quoted
from tropigui.support.translation import N_, tr

_NUMBER = re.compile(r"(?:^|[;,]) ?([0-9]{1,7})(?![0-9.])(?! ?(?:SS|FF|SF))", re.I)
_JUDGED_ROWS = 20_000


def task_numbers(body: Body, values: Values, start: Ints, finish: Ints) -> list[str]:
    """Number the tasks from 1, counting empty rows and the header if the predecessors do."""
    rows = np.array(body.numbers, np.int64)
    plain, with_gaps = np.arange(len(rows)) + 1, rows - body.layout.header_row
    cells = body.cells.get("predecessors", [])[:_JUDGED_ROWS]
    pairs = [(k, int(x)) for k, cell in enumerate(cells) for x in _NUMBER.findall(cell[:1000])]
    if values.choices.counts_gaps is not None:
        return list(map(str, (with_gaps if values.choices.counts_gaps else plain).tolist()))
    if not pairs:
        return list(map(str, plain.tolist()))
    target, named = np.array(pairs).T

    def sources(numbers: Ints) -> Ints:
        found = numbers.searchsorted(named).clip(max=len(numbers) - 1)
        return np.where(numbers[found] == named, found, np.where(named == 0, -2, -1))

    def faults(numbers: Ints) -> tuple[int, int]:
        source = sources(numbers)
        is_known = (source >= 0) & (start[target] != ABSENT) & (finish[source] != ABSENT)
        is_early = is_known & (start[target] < finish[source])
        return int(((source == -1) | (source == target)).sum()), int(is_early.sum())

    ways = {
        N_(
            "Tasks were numbered without counting the rows between them, as their predecessors"
            " show."
        ): plain,
        N_(
            "Tasks were numbered by their rows under the header, the empty ones too, as their"
            " predecessors show."
        ): with_gaps,
        N_(
            "Tasks were numbered as the spreadsheet numbers their rows, as their predecessors show."
        ): rows,
        N_("Tasks were numbered from 0, as their predecessors show."): plain - 1,
    }
    how, numbers = min(ways.items(), key=lambda way: faults(way[1]))
    if faults(numbers)[0]:
        how, numbers = next(iter(ways.items()))  # So that the errors are the plain ones.
    differ = np.flatnonzero(sources(plain) != sources(with_gaps))
    if numbers is plain and len(differ) and faults(plain) == faults(with_gaps) < (1, 0):
        index = int(target[differ[0]])
        cause = tr("{cells} may count the empty rows or not", cells=quoted(cells[index]))
        values.report.open_count = values.problem(body, "predecessors", index, cause)
    elif numbers is not plain or len(differ):
        values.report.notes.say(tr(how))
    return list(map(str, numbers.tolist()))
