"""The spelling of MS Project XML's values and elements."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache
from xml.sax.saxutils import escape

from tropigui.formats.importing.notes import Notes
from tropigui.formats.planners.msproject.element_order import RANKS
from tropigui.formats.planners.record import parse_number
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.time.calendar import WHOLE_DAY
from tropigui.plan.time.points import ABSENT, FIRST_WALL, LAST_WALL, datetime_of
from tropigui.plan.time.units import HOUR, MINUTE, checked_ticks
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_LONGEST_NAME = 255
_NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_BREAKS = re.compile(r"\r\n|[\t\n\r]")
_DURATION = re.compile(
    r"(-?)P(?:0+Y)?(?:0+M)?(?:{0}D)?(?:T(?:{0}H)?(?:{0}M)?(?:{0}S)?)?".format(r"(-?[\d.,]+)")
)
_CONTROL_PICTURES = 0x2400


def elements(**contents: object) -> str:
    """An element for each content, which is markup already, unless it is empty."""
    return "".join(f"<{tag}>{text}</{tag}>" for tag, x in contents.items() if (text := str(x)))


def line(tag: str, **contents: object) -> str:
    return f"<{tag}>{elements(**contents)}</{tag}>\n"


def in_order(kind: str, contents: dict[str, object]) -> str:
    """Spell the elements of a task, resource or assignment in the order that the schema demands."""
    tags = _ordered(kind, tuple(contents))
    return "".join([f"<{tag}>{x}</{tag}>" for tag in tags if (x := str(contents[tag]))])


@lru_cache(256)
def _ordered(kind: str, tags: tuple[str, ...]) -> list[str]:
    return sorted(tags, key=RANKS[kind].__getitem__)


def text(plain: str, notes: Notes) -> str:
    plain, count = _NOT_XML.subn(_visible, plain)
    if count:
        notes.say(tr("XML cannot hold control characters, so they became visible signs."))
    return escape(plain, {"\r": "&#13;"})  # A parser would read a bare return as a line feed.


def name(plain: str, notes: Notes, longest: int = _LONGEST_NAME) -> str:
    if (line := _BREAKS.sub(" ", plain)) != plain:
        notes.about(tr("Line breaks and tabs in a name became spaces"), [plain])
    return cut(line, notes, longest)


def cut(plain: str, notes: Notes, longest: int = _LONGEST_NAME) -> str:
    """Cut a text to the length that MS Project accepts, which it counts in UTF-16."""
    units = plain.encode("utf-16-le", "surrogatepass")
    if len(units) > 2 * longest:
        notes.about(tr("A name or id was cut to {limit} characters", limit=longest), [plain])
        plain = units[: 2 * longest - 2].decode("utf-16-le", "ignore") + "…"
    return text(plain, notes)


def decimal(number: float) -> str:
    return f"{round(number, 6) + 0.0:.6f}".rstrip("0").rstrip(".")


def hundredths(money: float) -> str:
    """Spell a cost as the file holds it, or nothing if it is 0."""
    return decimal(round(money * 100, 2)) if money else ""


def clock(minute: int) -> str:
    return f"{minute % WHOLE_DAY // 60:02}:{minute % 60:02}:00"


@lru_cache(4096)
def moment(wall: int) -> str:
    """Spell a wall time, or nothing if it is absent or past the limit of years."""
    if wall == ABSENT or not FIRST_WALL <= wall <= LAST_WALL:
        return ""
    return datetime_of(int(wall)).isoformat(timespec="seconds")


@lru_cache(4096)
def duration(ticks: int) -> str:
    minutes, seconds = divmod(int(ticks) // 1000, 60)
    return f"PT{minutes // 60}H{minutes % 60}M{seconds}S"


def parse_duration(day: Callable[[], int], text: str) -> int:
    """Read a duration as ticks. `day` gives the ticks of a day."""
    return _parse_duration(text, day() if "D" in text else 0)  # Finding a day takes time.


@lru_cache(4096)
def _parse_duration(text: str, day: int) -> int:
    if not (match := _DURATION.fullmatch(text)):
        raise PlanError(tr("{text} is not a duration such as PT12H30M0S", text=quoted(text)))
    parts = zip(match.groups()[1:], (day, HOUR, MINUTE, 1000), strict=True)
    ticks = sum(parse_number(amount) * unit for amount, unit in parts if amount)
    return checked_ticks(-ticks if match[1] else ticks, text)


def _visible(match: re.Match[str]) -> str:
    return chr(_CONTROL_PICTURES + ord(match[0])) if match[0] < " " else "\ufffd"


NAMESPACE = "http://schemas.microsoft.com/project"
PROLOGUE = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
ID_ALIAS = "TropiGUI id"

IN_DAYS, IN_ELAPSED_DAYS, ESTIMATED = 7, 8, 32
"""Formats of a duration. The last is added to another."""
LAG_UNIT = MINUTE // 10
LINK_TYPE_OF_CODE = tuple(map(LINK_TYPES.index, ("FF", "FS", "SF", "SS")))

BASELINES = 11
NOBODY = "-65535"
"""The resource of the assignment that holds the progress of a task without any."""
MOST_UID = 2**21 - 1


def is_elapsed_format(code: int) -> bool:
    return code % ESTIMATED in (4, 6, IN_ELAPSED_DAYS, 10, 12)


def baseline_name(number: int) -> str:
    return f"Baseline {number}" if number else "Baseline"
