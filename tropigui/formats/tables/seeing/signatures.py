"""The lines under a workbook's table on which people sign and date it."""

from __future__ import annotations

from collections.abc import Sequence

from tropigui.formats.tables.columns.contents import CellKind, kind_of
from tropigui.formats.tables.columns.headers import read_title
from tropigui.formats.tables.notation.cells import DIGIT
from tropigui.formats.tables.notation.words import cell_words, key_of
from tropigui.formats.tables.seeing.bars import WORK
from tropigui.formats.tables.seeing.scale import Scale
from tropigui.formats.tables.sheets import Row

_MOST_LINES, _LONGEST_PHRASE = 8, 3


def signature_rows(rows: Sequence[Row], scale: Scale | None) -> set[int]:
    """The numbers of the last rows, if they follow a gap and open with such as `Approved by`."""
    for place in range(max(len(rows) - _MOST_LINES, 2), len(rows)):
        row, *rest = rows[place:]
        if not row.looks or row.number == rows[place - 1].number + 1 or not _is_signed(row):
            continue
        # `Approved by the client` beside a date is a milestone.
        is_line = _first_text(row).endswith(":") or not _has_times(row, scale)
        if is_line and all(_is_signed(x) or _is_date(x) or not _has_times(x, scale) for x in rest):
            return {x.number for x in (row, *rest)}
    return set()


def _first_text(row: Row) -> str:
    return next(filter(None, map(str.strip, row.cells)), "")[:80]


def _is_signed(row: Row) -> bool:
    words = _first_text(row).replace(":", " ").split()
    phrases = (" ".join(words[: k + 1]) for k in range(_LONGEST_PHRASE))
    return not cell_words("signature").isdisjoint(map(key_of, phrases))


def _is_date(row: Row) -> bool:
    """Whether a row holds only dates, or opens with `Date:`."""
    is_bare = all(kind_of(x) is CellKind.DATE for x in map(str.strip, row.cells) if x)
    return is_bare or read_title(_first_text(row).partition(":")[0]).meanings == {"date"}


def _has_times(row: Row, scale: Scale | None) -> bool:
    is_bar = scale is not None and WORK in row.text(scale.columns.start)
    return is_bar or any(map(DIGIT.search, row.cells))
