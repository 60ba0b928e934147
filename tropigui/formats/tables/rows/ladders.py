"""Names that step over several columns, brought into one, with their phases in another."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import chain, pairwise

from tropigui.formats.tables.rows.body import is_total
from tropigui.formats.tables.seeing.layout import Layout
from tropigui.formats.tables.sheets import Row
from tropigui.plan.blanks import is_empty
from tropigui.plan.model.fields import PHASE_SEPARATOR

_WHEN = ("start", "finish", "period", "marks")


def on_one_column(rows: Iterable[Row], layout: Layout, headings: list[int]) -> Iterator[Row]:
    """Each row with its last text as its name. The rows that only head others go to `headings`."""
    ladder, columns = layout.roles.ladder, layout.columns
    when = [columns[x] for x in _WHEN if x in columns]
    is_list = not columns.keys() & {"duration", "period", "marks"} and len(when) < 2
    days = [k for x, k in columns.items() if is_list and x.endswith(("start", "finish"))]
    has_paths = columns.get("phase") == ladder[0]
    above: dict[int, str] = {}
    timed: dict[int, Row] = {}
    for row, after in pairwise(chain(rows, [Row(0, [])])):
        own = _texts(row, ladder)
        if row.number <= layout.header_row or not own:
            yield row
            continue
        first, last = min(own), max(own)
        cells = {ladder[last]: "", ladder[-1]: "  " * last + own[last]}
        if has_paths:
            above = {k: x for k, x in above.items() if k < first} | own
            timed = {k: x for k, x in timed.items() if k < first}
            is_timed = any(map(row.text, when))
            is_aside = after.number > row.number + 1 or any(
                map(is_total, _texts(after, ladder).values())
            )
            is_over_remark = is_timed and is_aside and not any(map(after.text, when))
            if (
                min(_texts(after, ladder), default=0) > last
                and not is_over_remark
                and len(own) == 1
                and not any(map(row.text, days))
            ):
                headings.append(row.number)
                timed |= {last: row} if is_timed else {}
                continue
            path = PHASE_SEPARATOR.join(dict.fromkeys(x for k, x in above.items() if k < last))
            cells = {ladder[0]: path, ladder[-1]: own[last]}
            if timed and not is_timed:
                cells |= {k: timed[max(timed)].text(k) for k in when}
        yield row.with_cells(
            dict.fromkeys(ladder, "") | cells, {ladder[-1]: row.look(ladder[last])}
        )


def _texts(row: Row, ladder: list[int]) -> dict[int, str]:
    return {k: x for k, x in enumerate(map(row.text, ladder)) if not is_empty(x)}
