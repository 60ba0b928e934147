"""How well the contents of a column suit a field, from 0 to 1."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from itertools import pairwise

from tropigui.formats.tables.columns.contents import (
    MEASURES,
    CellKind,
    Contents,
    kind_of,
    plain_number,
)
from tropigui.formats.tables.columns.headers import (
    MONEY_FIELDS,
    SUMMARIES,
    TASK_WORDS,
    Title,
    meaning_of,
)
from tropigui.formats.tables.notation import money, periods, relations
from tropigui.formats.tables.notation.relations import with_type_last
from tropigui.formats.tables.notation.words import cell_words, key_of
from tropigui.plan.model.fields import WINDOW_FIELDS
from tropigui.plan.text.predecessors import id_key, link_type, numbered_id

_LENGTHS = (
    "duration",
    "remaining",
    "lag",
    "max_lag",
    "optimistic",
    "likely",
    "pessimistic",
    "actual_duration",
    "work",
    "shortest",
)
_OUTLINE_CODE = re.compile(r"\w{1,12}(?:[.,]\w{1,12})*\.?")
_BETWEEN_ITEMS = re.compile(r"[;,\n、，；|]")
_BETWEEN_IDS = re.compile(r"[\s/+&.-]+")
_AFTER_AN_ID = re.compile(r"(?<=[0-9])[^\W\d_]{2}(?:[-+ ].*)?$|[:( ].*|[-+][0-9.]+ ?[^\W\d_].*")


def fitness(name: str, title: Title, contents: Contents) -> float:
    share = contents.share
    if name == "work" and contents.share_of(lambda cell: cell[0] in "-−"):
        return 0
    if name in _LENGTHS:
        ranges = contents.share_of(_is_rough_length)
        return min(share(CellKind.NUMBER, CellKind.LENGTH, CellKind.CLOCK) + ranges, 1)
    if name in ("start", "finish", *WINDOW_FIELDS):
        counted = share(CellKind.NUMBER, CellKind.LENGTH, CellKind.CLOCK, CellKind.PERIOD)
        counted = max(counted, contents.share_of(periods.numbered))
        is_named = title.strength(name) >= 0.6 or (name in ("start", "finish") and title.unit)
        waits = contents.share_of(relations.after) if name == "start" else 0
        return max(contents.date_share + waits, 0.8 * counted if is_named else 0)
    if name in ("actual_start", "actual_finish"):
        return max(contents.date_share, share(CellKind.NUMBER, CellKind.LENGTH))
    if name == "period":
        return _as_period(title, contents)
    if name == "phase":  # A phase's name says more than its code.
        addresses = contents.share_of(lambda cell: cell.startswith(("http://", "https://")))
        return 1 - 0.05 * share(CellKind.NUMBER, CellKind.CODE) - addresses
    if name == "percent_complete":
        if title.meanings == {"complete"} and contents.share_of(_is_flag) == 1:
            return 1
        return contents.share_of(lambda cell: 0 <= (_percent(cell) or 0) <= 100) * share(
            CellKind.NUMBER, CellKind.PERCENT
        )
    if name == "outline_level":
        levels = [x for x in contents.numbers if x is not None]
        steps = [b - a <= 1 for a, b in pairwise(levels)]
        is_outline = levels[:1] == [min(levels, default=0)] and all(steps)
        return share(CellKind.NUMBER) * (1 if is_outline else 0.5)
    if name in MONEY_FIELDS:
        return contents.share_of(money.is_money) == 1
    if name == "wbs":
        return contents.share_of(_OUTLINE_CODE.fullmatch)
    if name == "type":
        return contents.share_of(lambda x: link_type(_BETWEEN_ITEMS.split(x)[0]) is not None)
    if name == "milestone":
        if "milestone" in title.meanings:
            return contents.share_of(_is_flag)
        kinds = set(map(meaning_of, contents.filled))
        return "milestone" in kinds or (
            "task" in kinds and meaning_of(contents.filled[0]) in SUMMARIES
        )
    if name in ("uses", "calendar"):
        return share(CellKind.TEXT, CellKind.CODE)
    if name == "name":
        return (1 - share(*MEASURES)) * math.pow(contents.fullness * contents.variety, 0.3)
    if name == "id":
        return contents.variety**2 * math.pow(contents.fullness, 0.3) * (1 - share(CellKind.DATE))
    return 1


def named_share(references: Contents, targets: Iterable[str]) -> float:
    """The share of a column's cells in which every item is one of the `targets`."""
    keys = {id_key(target).casefold() for target in targets if target}

    def is_known(item: str) -> bool:
        item = numbered_id(with_type_last(item)).strip(" '\"[](){}#")
        if not item or id_key(item).casefold() in keys:
            return True
        if id_key(_AFTER_AN_ID.sub("", item)).casefold() in keys and item.count(" ") < 4:
            return True
        words = item.casefold().split(maxsplit=4)
        if len(words) > 1 and not keys.isdisjoint(_leading_ids(words)):
            return True
        parts = _BETWEEN_IDS.split(item) if _BETWEEN_IDS.search(item) else list(item)
        is_list = not item.isdigit() and (item.isupper() or len(parts) < len(item))
        return is_list and all(part.casefold() in keys for part in parts if part)

    def names_targets(cell: str) -> bool:
        first, *rest = _BETWEEN_ITEMS.split(cell)
        is_listed = all(is_known(x) or link_type(x.strip()[:2]) is not None for x in rest)
        return is_known(cell) or (is_known(first) and is_listed)

    return references.share_of(lambda cell: cell == "0" or names_targets(cell))


def _leading_ids(words: list[str]) -> Iterator[str]:
    """The id may be followed by notation or prose, or follow a word such as `Task`."""
    yield from (x for x in (words[0], " ".join(words[:2])) if x[-1].isdigit())
    yield from (word[1:] for word in words if word.startswith("#"))
    if meaning_of(words[0]) in TASK_WORDS:
        yield words[1]


def in_order(first: Contents, second: Contents) -> bool:
    """Whether, row by row, the first column's dates or numbers are hardly ever the greater."""
    for day_first in (True, False):
        pairs = [
            (a, b)
            for a, b in zip(_ranks(first, day_first), _ranks(second, day_first), strict=True)
            if a and b
        ]
        if pairs and sum(a <= b for a, b in pairs) >= 0.9 * len(pairs):
            return True
    return False


def _ranks(contents: Contents, day_first: bool) -> list[tuple[float, ...]]:
    if contents.share(CellKind.NUMBER) > 0.5:
        return [() if x is None else (x,) for x in contents.numbers]
    return [x.parts(day_first) if x else () for x in contents.dates]


def _is_rough_length(cell: str) -> bool:
    plain = periods.without_hedge(cell)
    return periods.upper_end(cell) != cell or (plain != cell and kind_of(plain) is CellKind.LENGTH)


def _is_flag(cell: str) -> bool:
    return key_of(cell) in cell_words("yes") | cell_words("no")


def _percent(cell: str) -> float | None:
    return plain_number(cell.strip("% "))


def _as_period(title: Title, contents: Contents) -> float:
    if contents.is_timeline or contents.has_dotted_days(title):
        return 1
    if title.unit and title.strength("period") >= 0.8:
        spans = (periods.numbered(cell, unit=title.unit) for cell in contents.filled)
        found = [float(x.first) for x in spans if x]
        falls = sum(b < a for a, b in pairwise(found))  # Work that is added late comes last.
        is_rising = falls <= len(found) // 7 and len(set(found)) > 1
        if is_rising or contents.share(CellKind.NUMBER) < 0.5:
            return max(len(found) / max(len(contents.filled), 1), contents.share(CellKind.PERIOD))
    months = sum(bool(x and not x.day) for x in contents.dates) / max(len(contents.filled), 1)
    share = max(contents.share(CellKind.PERIOD), contents.share_of(periods.two_dates)) + months
    if share:
        share += contents.date_share - months + contents.share(CellKind.CLOCK)
    return min(share, 1)
