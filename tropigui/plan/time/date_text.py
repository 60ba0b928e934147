"""Points in time as sentences name them. The machine's locale has no say in it."""

from collections.abc import Iterable
from datetime import date, datetime

from tropigui.plan.time.points import iso_text
from tropigui.support import translation
from tropigui.support.translation import tr

Days = tuple[date, date]
"""A first and a last day."""

_FIRST_PLAIN_YEAR = 1900


def month_names(alone: bool = False) -> list[str]:
    """Name the months as they stand after a day's number, or `alone`."""
    names = tr("Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")
    return (names if alone else translation.in_case(names, "date")).split()


def weekday_names(alone: bool = True) -> list[str]:
    """Name the days of the week `alone`, or as they stand in a date."""
    names = tr("Mon Tue Wed Thu Fri Sat Sun")
    return (names if alone else translation.in_case(names, "date")).split()


def date_words(when: date) -> str:
    """Write a date as `Fri 6 Mar 2026`, with the time if it has one."""
    weekday, month = weekday_names(alone=False)[when.weekday()], month_names()[when.month - 1]
    day = f"{weekday} {when.day} {month} {when.year}"
    return f"{day} {when.hour:02}:{when.minute:02}" if isinstance(when, datetime) else day


def short_date_words(when: date) -> str:
    """Write a date for a narrow column: `Fri 6 Mar 26`, or `6 Mar 26 14:00`."""
    day = f"{when.day} {month_names()[when.month - 1]} {when.year % 100:02}"
    if isinstance(when, datetime):
        return f"{day} {when.hour:02}:{when.minute:02}"
    return f"{weekday_names(alone=False)[when.weekday()]} {day}"


def edited_date(when: date) -> str:
    """Write a date for a field: `6 Mar 2026 14:00`. A weekday would not follow an edited day."""
    has_seconds = isinstance(when, datetime) and (when.second or when.microsecond)
    if has_seconds or when.year < _FIRST_PLAIN_YEAR:
        return iso_text(when, " ")
    return date_words(when).partition(" ")[2]


def edited_days(days: Days) -> str:
    """Write a range of days for a field: `17–21 May 2027` or `28 May 2027 – 4 Jun 2027`."""
    first, last = map(edited_date, days)
    if first == last:
        return last
    is_one_month = days[0].replace(day=1) == days[1].replace(day=1)
    return f"{days[0].day}–{last}" if is_one_month else f"{first} – {last}"


def days_words(days: Days) -> str:
    """Write a range of days for a sentence, as `17 to 21 May` or `28 May to 4 Jun`."""
    first, last = (f"{x.day} {month_names()[x.month - 1]}" for x in days)
    if days[0] == days[1]:
        return last
    if days[0].year != days[1].year:
        first, last = f"{first} {days[0].year}", f"{last} {days[1].year}"
    elif days[0].month == days[1].month:
        first = str(days[0].day)
    return tr("{first} to {last}", first=first, last=last)


def day_range_texts(ranges: Iterable[Days]) -> list[str]:
    """Write ranges of days in order, as `2027-05-17/2027-05-21`, or `2027-06-04` for one day."""
    return [f"{first}/{last}" if last != first else str(first) for first, last in sorted(ranges)]
