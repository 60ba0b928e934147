"""A calendar's days in a Primavera XER file."""

from __future__ import annotations

import re
from functools import partial

from tropigui.formats.planners.primavera.xer_text import DAY_ZERO
from tropigui.formats.planners.record import Record, parse_clock, parse_whole
from tropigui.formats.planners.workdays import Recurrence, Workdays, tidy_hours, weekday_of_code
from tropigui.plan.time.calendar import Hours, Period
from tropigui.plan.time.points import DAY, wall_of
from tropigui.support.errors import PlanError, quoted
from tropigui.support.translation import tr

_DAY_ZERO = wall_of(DAY_ZERO) // DAY
_MOST_ENTRIES = 400_000
# A node reads `(0||name(values)(children))`. The order of names and values says what belongs
# where, so the brackets, which not every program nests as P6 does, need no matching.
_TOKEN = re.compile(
    r"\|\|(?P<name>[^()|]{0,200})\((?P<no_values> *\))?"
    r"|\bd\|(?P<day>[^()|]{1,200})"
    r"|\b(?P<first_key>[sf])\|(?P<first>[^()|]{1,200})\| *[sf]\|(?P<second>[^()|]{1,200})"
)


def read_days(calendar: Record, workdays: Workdays) -> tuple[Hours, ...]:
    """Add the exceptions to `workdays`. Returns the week, if there is one."""
    return calendar.read("clndr_data", partial(_parse_days, workdays), ())


def _parse_days(workdays: Workdays, text: str) -> tuple[Hours, ...]:
    week: dict[int, list[Period]] = {}
    exceptions: dict[int, list[Period]] = {}
    section, periods = "", list[Period]()
    for count, token in enumerate(_TOKEN.finditer(text.replace("\x7f", ""))):
        if count > _MOST_ENTRIES:
            raise PlanError(
                tr("more than the limit of {limit:,} calendar entries", limit=_MOST_ENTRIES)
            )
        if token["first_key"]:
            first, second = parse_clock(token["first"]), parse_clock(token["second"])
            periods.append((first, second) if token["first_key"] == "s" else (second, first))
        elif token["day"]:
            periods = exceptions[_DAY_ZERO + parse_whole(token["day"].strip())] = []
        elif not (name := token["name"].strip()).isdecimal():
            section, periods = name, []
        elif section == "DaysOfWeek" and token["no_values"]:
            if not 1 <= int(name) <= 7:
                raise PlanError(
                    tr("{name} is not a day of the week, from 1 to 7", name=quoted(name))
                )
            periods = week[weekday_of_code(int(name))] = []
    for day, hours in exceptions.items():
        workdays.add(Recurrence(day, day, tidy_hours(hours)))
    return tuple(tidy_hours(week.get(weekday, ())) for weekday in range(7)) if week else ()
