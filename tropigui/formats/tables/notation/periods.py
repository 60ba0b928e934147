"""Cells that hold a stretch of time: `1 Mar 2027 – 5 Mar 2027`, `Weeks 3-4`, `2-3 days`."""

from __future__ import annotations

import re
from calendar import monthrange
from typing import NamedTuple

from tropigui.formats.tables.notation.cells import without_remark
from tropigui.formats.tables.notation.date_words import ENGLISH_MONTHS, month_of
from tropigui.formats.tables.notation.dates import loose_date
from tropigui.formats.tables.notation.words import cell_words, key_of
from tropigui.plan.time.length_text import unit_of

UNTIL = r"[-–—~～〜→]|\.\.|->|\b(?:to|until|a|al|à|au|até|bis|по|до|s/d|t/m|tot|till?|đến|do)\b|至"
_BETWEEN_DATES = re.compile(rf"\s*(?:{UNTIL})\s*", re.I)
_FROM = re.compile(r"^(?:from|del?|du|vo[mn]|dal?|od|с|от) ", re.I)
_DAY_ENDING = re.compile(r"(?<=[0-9])(?:st|nd|rd|th)\b")
_BY = re.compile(r"(?:by|until|before|hasta|até|bis|до) (.+)", re.I)
_WORD = r"([^\W\d_]+)\.?"
_NUMBERED = re.compile(
    r"(?:by |(?:by )?(?:the )?end of )?"
    rf"第?(?:{_WORD} ?\+?)?([0-9]{{1,4}}(?:\.5)?)[周週天주]?차?"
    rf"(?: ?(?:{UNTIL}|&|\b(?:and|e|y|et)\b) ?(?:{_WORD} ?)?([0-9]{{1,4}}(?:\.5)?))?"
    r"[周週天주]?[차目]?",
    re.I,
)
_UNIT_SIGN = re.compile(r"[周週天주]")
_ORDINAL = r"([0-9]{1,4})(?:st|nd|rd|th|ª|º|-?я)"
_ORDINALS = re.compile(rf"{_ORDINAL}(?: ?(?:{UNTIL}) ?{_ORDINAL})? {_WORD}", re.I)
_RUN = re.compile(r"[0-9]{1,3}(?:, ?[0-9]{1,3})+")
_LENGTHS = re.compile(r"[0-9]+(?:[.,][0-9]+)? ?(?:[-–~]|to) ?([0-9]+(?:[.,][0-9]+)? ?\D*)")
_HEDGED = re.compile(
    r"(?:[~≈±<>≤≥约約약]|about|approx\.?|ca\.|up to)? ?([0-9][^()]{0,30}?)(?: ?\([^()]{1,60}\))?",
    re.I,
)
_OR_MORE = re.compile(r"(?<=[0-9])\+(?= ?[^\W\d]|$)")
_OFFSETS = re.compile(rf"([0-9]{{1,4}})(?: ?(?:{UNTIL}) ?([0-9]{{1,4}})|\+)? ?{_WORD}", re.I)
# Pairs whose ends are no dates on their own, and the two dates that each stands for.
_SHORT_PAIRS = [
    (re.compile(shape.replace("~", rf" ?(?:{UNTIL}) ?")), first, last)
    for shape, first, last in (
        (r"([^\W\d_]+\.? )(\d\d?)~(\d\d?)(,? .+|)", r"\1\2\4", r"\1\3\4"),
        (r"(\d\d?)\.?~(\d\d?)([,./]? .+|[./].+|[^\W\d_]{3}.*)", r"\1\3", r"\2\3"),
        (r"(.*[月월] ?)(\d\d?)[日일]?~(\d\d?)[日일]", r"\1\2日", r"\1\3日"),
        (r"(\d\d\.\d\d)~(\d\d\.\d\d)", r"\1.", r"\2."),
        (r"(20\d\d)\.(\d\d?)~(20\d\d)\.(\d\d?)", r"\1-\2", r"\3-\4"),
        (r"(Q[1-4])~(Q[1-4]) (\d{4})", r"\1 \3", r"\2 \3"),
    )
]
_DOTTED_DAY = r"(0?[1-9]|[12][0-9]|3[01])\.(0?[1-9]|[12][0-9]|3[01])"
_DOTTED_DAYS = re.compile(rf"{_DOTTED_DAY} ?(?:{UNTIL}) ?{_DOTTED_DAY}")
_WORDS, _ONE_NUMBER = re.compile(r"[^\W\d_]+"), re.compile(r"(\D*)([1-5])(\D*)")
_MONTH_SIGN = re.compile(r"([0-9]{1,2}) ?[月월]")
_LONGEST = 100


class Numbered(NamedTuple):
    unit: str | None
    first: str
    last: str


def two_dates(text: str) -> tuple[str, str] | None:
    if not 6 <= len(text) < _LONGEST:
        return None
    if week := week_of_month(text):
        return week
    text = _DAY_ENDING.sub("", _FROM.sub("", text))
    pairs = [(text[: gap.start()], text[gap.end() :]) for gap in _BETWEEN_DATES.finditer(text)]
    for shape, *both in _SHORT_PAIRS if pairs else ():
        if short := shape.fullmatch(text):
            pairs.append((short.expand(both[0]), short.expand(both[1])))
    for first, last in pairs:
        first, last = (week_of_month(first) or (first,))[0], (week_of_month(last) or (last,))[-1]
        if (begin := loose_date(first)) and (end := loose_date(last)):
            is_later = begin.month > end.month and not begin.may_swap
            year = f" {end.year - is_later}" if end.year and not begin.year else ""
            return first + year, last
    return None


def dates_within(text: str) -> tuple[str, str] | None:
    """The two dates that a text is, or has in brackets as `Week 2 (8/3 - 14/3)` does."""
    return two_dates(text) or two_dates(in_brackets(text))


def in_brackets(text: str) -> str:
    return text.partition("(")[2].rstrip(") ")


def week_of_month(text: str) -> tuple[str, str] | None:
    """`8 March` and `14 March` for `2nd week of March`. Its fourth week ends a month."""
    if not (number := _ONE_NUMBER.fullmatch(_MONTH_SIGN.sub("", text[:40], 1))):
        return None
    sign, words = _MONTH_SIGN.search(text), _WORDS.findall(" ".join(number.group(1, 3)))
    if not any(unit_of(x) == "week" or x == "주차" for x in words):
        return None
    months = [int(sign[1])] if sign else [k for x in words if len(x) > 2 and (k := month_of(x))]
    if len(months) != 1 or not 0 < months[0] <= 12:
        return None
    name, week = ENGLISH_MONTHS.split()[months[0] - 1], int(number[2])
    days = monthrange(2001, months[0])[1]
    return f"{min(7 * week - 6, days)} {name}", f"{7 * week if week < 4 else days} {name}"


def dotted_days(text: str) -> tuple[str, str] | None:
    """`4/8` and `4/14` of `4.8-4.14`. Only its column tells that it is no range of lengths."""
    match = _DOTTED_DAYS.fullmatch(text[:_LONGEST])
    ends = (f"{match[1]}/{match[2]}", f"{match[3]}/{match[4]}") if match else None
    return ends if ends and all(map(loose_date, ends)) else None


def last_date(text: str) -> str | None:
    """`6 March` of `by 6 March`."""
    match = _BY.fullmatch(text[:_LONGEST])
    return match[1] if match and loose_date(match[1]) else None


def numbered(text: str, needs_unit: bool = False, unit: str | None = None) -> Numbered | None:
    """`Week 3`, `W3–W5`, `3rd week` or `3-5`, perhaps before a remark.

    Under a title with a `unit`, an unknown word is short for it, and `3, 4` is a run.
    """
    if unit and _RUN.fullmatch(text[:_LONGEST]):
        run = [int(x) for x in text[:_LONGEST].split(",")]
        is_whole = run == list(range(run[0], run[-1] + 1))
        return Numbered(None, str(run[0]), str(run[-1])) if is_whole else None
    text = without_remark(text[:_LONGEST]) if unit else text
    if len(text) > 40:
        return None
    if ordinal := _ORDINALS.fullmatch(text):
        text = f"{ordinal[3]} {ordinal[1]}-{ordinal[2] or ordinal[1]}"
    if not (match := _NUMBERED.fullmatch(text)):
        return None
    word = match[1] or (sign[0] if (sign := _UNIT_SIGN.search(text)) else "")
    word = "week" if key_of(word) in cell_words("weeks") else word
    unit = "month" if word in ("M", "m") else unit_of(word) or (unit if word else None)
    if word and unit not in ("day", "week", "month"):
        return None
    # On its own `D3` or `T1` is more likely an id, and `3天` is a length.
    is_plain = len(match[1] or "") > 1 or text.startswith("第") or text.endswith(("차", "目"))
    return Numbered(unit, match[2], match[4] or match[2]) if is_plain or not needs_unit else None


def offsets(text: str) -> Numbered | None:
    """`0–3 months` or `12+ months`. Only its column tells that it is no length."""
    match = _OFFSETS.fullmatch(text[:_LONGEST])
    unit = unit_of(match[3]) if match else None
    return Numbered(unit, match[1], match[2] or match[1]) if match and unit else None


def upper_end(text: str) -> str:
    """`3 days` for `2-3 days`; any other text as it is."""
    match = _LENGTHS.fullmatch(text[:_LONGEST])
    return match[1] if match else text


def without_hedge(text: str) -> str:
    """`2 days` for `about 2 days`, `2+ days` or `2 days (at least)`; any other text as it is."""
    match = _HEDGED.fullmatch(_OR_MORE.sub("", text[:_LONGEST]))
    return match[1] if match else text
