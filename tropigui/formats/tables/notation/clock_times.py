"""Times of day on their own, as an agenda has them: `9:30 am`, `9:00-10:30`, `14h–15h30`."""

from __future__ import annotations

import re

from tropigui.formats.tables.notation.periods import UNTIL

_TIME = r"([0-2]?[0-9])(?:[:h]([0-5][0-9])?(?::00)?)? ?(?:([ap])\.?m\.?)?"
_CLOCK = re.compile(r"[0-2]?[0-9]:[0-5][0-9](?::[0-5][0-9])?(?: ?[ap]m)?", re.I)
_ONE = re.compile(_TIME, re.I)
_TWO = re.compile(rf"{_TIME}\s*(?:{UNTIL})\s*{_TIME}", re.I)
# `2-3` and `2h-3h` are lengths.
_TELLS_TIME = re.compile(r"[:h][0-5][0-9]|[ap]\.?m", re.I)
_NOON = 12 * 60


def is_clock(text: str) -> bool:
    return bool(_CLOCK.fullmatch(text))


def written(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02}"


def in_24_hours(text: str) -> str:
    """`14:00` for `2 pm`; any other text as it is."""
    match = _ONE.fullmatch(text[:20])
    return written(_minutes(*match.groups())) if match and match[3] else text


def two_times(text: str) -> tuple[int, int] | None:
    """Read `9:00-10:30` as two counts of minutes from midnight. The second may pass 24 hours."""
    if len(text) > 40 or not (match := _TWO.fullmatch(text)) or not _TELLS_TIME.search(text):
        return None
    first, last = _minutes(*match.groups()[:3]), _minutes(*match.groups()[3:])
    if match[6] and not match[3] and first + _NOON < last:  # `1:00-2:30 pm`
        first += _NOON
    if not match[6] and last < first < last + _NOON and first < _NOON + 60:  # `12:00-1:00`
        last += _NOON
    return first, last + 2 * _NOON * (last < first)


def _minutes(hour: str, minute: str | None, half: str | None) -> int:
    hours = int(hour) % 12 + 12 * (half.lower() == "p") if half else int(hour)
    return 60 * hours + int(minute or 0)
