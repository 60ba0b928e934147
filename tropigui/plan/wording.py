"""Points in time as sentences name them. The machine's locale has no say in it."""

from datetime import date, datetime

from tropigui.plan import points
from tropigui.plan.data import PlanData
from tropigui.plan.language import translate
from tropigui.plan.units import decimal_text


def month_names() -> list[str]:
    return translate("Dates", "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec").split()


def weekday_names() -> list[str]:
    return translate("Dates", "Mon Tue Wed Thu Fri Sat Sun").split()


def date_words(when: date) -> str:
    """`Fri 6 Mar 2026`, with the time if `when` has one."""
    weekday, month = weekday_names()[when.weekday()], month_names()[when.month - 1]
    day = f"{weekday} {when.day} {month} {when.year}"
    return f"{day} {when.hour:02}:{when.minute:02}" if isinstance(when, datetime) else day


def point_words(plan: PlanData, point: int, finish: bool = False) -> str:
    """`day 6`, or a date. A tick at a break reads as after it or, for a `finish`, before it."""
    if points.is_dated(point):
        return date_words(points.date_of(point))
    if calendar := plan.calendar:
        wall = int((calendar.finish_walls if finish and point else calendar.start_walls)(point))
        if points.FIRST_WALL <= wall <= points.LAST_WALL:
            return date_words(points.datetime_of(wall))
    phrase = {
        "minute": translate("Dates", "minute {}"),
        "hour": translate("Dates", "hour {}"),
        "day": translate("Dates", "day {}"),
        "week": translate("Dates", "week {}"),
    }[plan.units.unit]
    return phrase.format(decimal_text(point / plan.units.ticks).replace("-", "−"))
