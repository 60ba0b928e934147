"""An XML element or a table's row, whose texts are read as values or refused by place."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from functools import lru_cache
from typing import TypeVar

from tropigui.plan.model.own_columns import OwnValue
from tropigui.plan.time.points import ABSENT, DAY, datetime_of, wall_of
from tropigui.plan.time.units import checked_ticks
from tropigui.support.errors import PlanError, quoted
from tropigui.support.limits import check_nesting
from tropigui.support.translation import tr

T = TypeVar("T")

_NUMBER = re.compile(r"[-+]?(?:[0-9]{1,30}(?:[.,][0-9]{0,40})?|[.,][0-9]{1,40})(?:[eE][-+]?\d\d?)?")
_MOMENT = re.compile(
    r"(\d{4})-(\d\d?)-(\d\d?)"
    r"(?:[T ](\d\d?)[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d{1,9})?)?)? ?(?:Z|[-+]\d\d:?\d\d)?"
)
_CLOCK = re.compile(
    r"(\d\d?)[:.](\d\d)(?:[:.]\d\d(?:\.\d+)?)? ?(?:([AP])\.?M\.?|Z|[-+]\d\d:?\d\d)?", re.I
)
_FLAGS = {"1": True, "true": True, "y": True, "0": False, "false": False, "n": False}
_PLACEHOLDER_MIDNIGHTS = {wall_of(datetime(year, 1, 1)) for year in (1, 1984, 2000)}
_PLACEHOLDER_DAYS = {
    wall_of(datetime(*day)) // DAY for day in ((1970, 1, 1), (2049, 12, 31), (2149, 12, 31))
}


class Record:
    """An XML element or a table's row. A field that is missing reads like a blank one."""

    __slots__ = ("children", "fields", "kind", "line", "number", "offset", "parent")

    def __init__(
        self, kind: str, fields: dict[str, str], line: int, number: int,
        parent: Record | None = None,
    ) -> None:  # fmt: skip
        self.kind, self.fields, self.line, self.parent = kind, fields, line, parent
        self.number = number
        """Grows in the order in which records begin."""
        self.offset = 0
        """Where an element begins in its document's UTF-8."""
        self.children: list[Record] = []

    def all(self, *path: str) -> Iterator[Record]:
        """The descendants that these kinds lead to."""
        for child in self.children:
            if child.kind == path[0]:
                yield from child.all(*path[1:]) if path[1:] else (child,)

    def text(self, name: str) -> str:
        return self.fields.get(name, "")

    def word(self, name: str) -> str:
        return self.fields.get(name, "").strip()

    def read(self, name: str, parse: Callable[[str], T], default: T) -> T:
        if not (text := self.word(name)):
            return default
        try:
            return parse(text)
        except PlanError as error:
            raise PlanError(f"{self.place}: {name}: {error}") from None

    def spare(self, name: str, parse: Callable[[str], T], default: T) -> T:
        """A field that the plan can do without, and that is therefore never refused."""
        try:
            return self.read(name, parse, default)
        except PlanError:
            return default

    def spare_amount(self, name: str, default: float = 0) -> float:
        return self.spare(name, parse_number, default)

    def stated_amount(self, *names: str) -> float | None:
        """The sum of these fields, or None if none of them holds a number."""
        found = [self.spare(name, parse_number, None) for name in names]
        return None if set(found) == {None} else sum(filter(None, found))

    def spare_wall(self, name: str) -> int:
        return _unless_placeholder(self.spare(name, parse_wall, ABSENT))

    def is_set(self, name: str) -> bool:
        """Read a flag, and take anything unreadable as false."""
        return _FLAGS.get(self.word(name).lower(), False)

    def whole(self, name: str, default: int = 0) -> int:
        return self.read(name, parse_whole, default)

    def amount(self, name: str) -> float:
        return self.read(name, parse_number, 0.0)

    def holds_amount(self, name: str) -> bool:
        """Whether a field that is not imported is other than zero. It is never refused."""
        return bool(self.word(name).strip("-0.,"))

    def length(self, name: str, unit: int, default: int = 0) -> int:
        return self.read(name, lambda text: checked_ticks(parse_number(text) * unit, text), default)

    def flag(self, name: str, default: bool = False) -> bool:
        return self.choice(name, _FLAGS, default)

    def choice(self, name: str, meanings: Mapping[str, T], default: T) -> T:
        """The meaning of a code. The keys of `meanings` are in lower case."""

        def look_up(text: str) -> T:
            if text.lower() not in meanings:
                raise PlanError(
                    tr("{text} is none of {names}", text=quoted(text), names=", ".join(meanings))
                )
            return meanings[text.lower()]

        return self.read(name, look_up, default)

    def wall(self, *names: str) -> int:
        """The first of these dates that is filled."""
        for name in names:
            if (wall := self.read(name, parse_wall, ABSENT)) != ABSENT:
                return wall
        return ABSENT

    def real_wall(self, name: str) -> int:
        """A date, unless it is one that programs write when they mean none."""
        return _unless_placeholder(self.wall(name))

    @property
    def place(self) -> str:
        return tr("line {line}, {kind}", line=self.line, kind=self.kind)


def _unless_placeholder(wall: int) -> int:
    return ABSENT if wall in _PLACEHOLDER_MIDNIGHTS or wall // DAY in _PLACEHOLDER_DAYS else wall


def with_bases(records: Mapping[str, Record], key: str, base_field: str) -> list[Record]:
    """The record of `key`, after those that it is based on."""
    found: list[Record] = []
    while key in records and records[key] not in found:
        found.insert(0, records[key])
        check_nesting(len(found))
        key = records[key].word(base_field)
    return found


@lru_cache(4096)
def parse_number(text: str) -> float:
    if not _NUMBER.fullmatch(text):
        raise PlanError(tr("{text} is not a number", text=quoted(text)))
    return float(text.replace(",", "."))


def parse_whole(text: str) -> int:
    number = parse_number(text)
    if not number.is_integer() or abs(number) >= 2**31:
        raise PlanError(tr("{text} is not a whole number of a usual size", text=quoted(text)))
    return int(number)


@lru_cache(4096)
def parse_wall(text: str) -> int:
    """Read a date as wall time, ignoring any time zone, as the planners themselves do."""
    if text.upper() == "NA" or text.startswith("0001-01-01"):
        return ABSENT
    if not (match := _MOMENT.fullmatch(text)):
        raise PlanError(tr("{text} is not a date such as 2026-03-06 08:00", text=quoted(text)))
    year, month, day, hour, minute, second = (int(part or 0) for part in match.groups())
    ends_day = (hour, minute, second) == (24, 0, 0) and year < 9999
    try:
        moment = datetime(year, month, day, 0 if ends_day else hour, minute, second)
    except ValueError:
        raise PlanError(tr("{text} is an impossible date", text=quoted(text))) from None
    return wall_of(moment) + DAY * ends_day


def parse_clock(text: str) -> int:
    """Read a time of day as minutes from midnight."""
    if match := _CLOCK.fullmatch(text.strip()):
        hour, minute = int(match[1]), int(match[2])
        if match[3]:
            hour = hour % 12 + 12 * (match[3] in "Pp")
        if minute < 60 and hour * 60 + minute <= 24 * 60:
            return hour * 60 + minute
    raise PlanError(tr("{text} is not a time of day such as 08:00", text=quoted(text)))


def own_value(kind: str, text: str) -> OwnValue | None:
    """Read a custom field as a cell of an own column of this type. A faulty one is blank."""
    try:
        if kind == "number":
            return parse_number(text.strip())
        if kind == "date":
            wall = _unless_placeholder(parse_wall(text.strip()))
            return None if wall == ABSENT else datetime_of(wall).date()
    except PlanError:
        return None
    return _FLAGS.get(text.strip().lower()) if kind == "flag" else text


def number_in(text: str | None) -> float:
    """Read a number of a file, of which a faulty one counts as 0."""
    try:
        return parse_number((text or "").strip())
    except PlanError:
        return 0
