"""Points in time as sentences name them. The machine's locale has no say in it."""

from collections.abc import Iterable
from datetime import date, datetime

from tropigui.support.translation import tr


def month_names() -> list[str]:
    return tr("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split()


def weekday_names() -> list[str]:
    return tr("Mon Tue Wed Thu Fri Sat Sun").split()


def date_words(when: date) -> str:
    """Write a date as `Fri 6 Mar 2026`, with the time if it has one."""
    weekday, month = weekday_names()[when.weekday()], month_names()[when.month - 1]
    day = f"{weekday} {when.day} {month} {when.year}"
    return f"{day} {when.hour:02}:{when.minute:02}" if isinstance(when, datetime) else day


def short_date_words(when: date) -> str:
    """Write a date for a narrow column: `Fri 6 Mar 26`, or `6 Mar 26 14:00`."""
    day = f"{when.day} {month_names()[when.month - 1]} {when.year % 100:02}"
    if isinstance(when, datetime):
        return f"{day} {when.hour:02}:{when.minute:02}"
    return f"{weekday_names()[when.weekday()]} {day}"


def day_range_texts(ranges: Iterable[tuple[date, date]]) -> list[str]:
    """Write ranges of days in order, as `2027-05-17/2027-05-21`, or `2027-06-04` for one day."""
    return [f"{first}/{last}" if last != first else str(first) for first, last in sorted(ranges)]
