"""Single cells: lengths, dates and predecessors."""

from datetime import date, datetime

import pytest
from PySide6.QtCore import QCalendar

from tropigui.formats.tables.notation.dates import typed_date
from tropigui.plan.model.link_type import LINK_TYPES
from tropigui.plan.records.read import read_plan
from tropigui.plan.text.predecessors import PredecessorParser, predecessors_text
from tropigui.plan.time.length_text import LengthReader
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import HOUR, Units
from tropigui.support.errors import PlanError

DAY = 8 * HOUR
NAMES = {"1": "Dig, then fill", "3": "Lay pipe", "5": "Twin", "A": "Twin"}
IDS = [*NAMES, "A-1", "BO", "BOSS", "B; C", "NA"]
PLAN = read_plan({"tasks": [{"id": x, "name": NAMES.get(x), "duration": 4} for x in IDS]})


def parsed(text, decimal_mark="."):
    return [
        (IDS[source], LINK_TYPES[kind], lag / DAY, *[max_lag / DAY] * (max_lag != ABSENT))
        for source, kind, lag, max_lag in PredecessorParser.of(PLAN, decimal_mark).parse(text)
    ]


@pytest.mark.parametrize(
    ("text", "hours"),
    {
        "3": 24, "3d": 24, "3 days?": 24, "2 wks": 80, "4 HRS": 4, "90 min": 1.5, "6d 2h": 50,
        "5 дней": 40, "2ed": 16, "2 edays": 16, "−1,5h": -1.5, "1 200 h": 1200, "1.200,5h": 1200.5,
        "1,200.5h": 1200.5, "1'200h": 1200, "1 mon": 160, "2:30": 2.5, "PT12H30M0S": 12.5,
        "3 working days": 24, "1.5E+1": 120, "3 day(s)": 24, "2 дн.": 16, "e3d": 24,
        "half a day": 4, "2 Wochen": 80, "3 días hábiles": 24, "4小时": 4,
    }.items(),
)  # fmt: skip
def test_lengths(text, hours):
    assert LengthReader(Units()).read(text) == hours * HOUR


@pytest.mark.parametrize(
    "text", ["soon", "2 3", "2-3 days", "1.2.3", "3 years", "nan", "1e99", "?"]
)
def test_what_is_no_length(text):
    with pytest.raises(PlanError):
        LengthReader(Units()).read(text)


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-06", "2026/3/6", "06.03.2026", "6.3.26", "6 Mar 2026", "6-Mar-26", "06MAR2026",
        "March 6, 2026", "Fri 3/6/26", "Fri 6/3/26", "Friday, March 6th, 2026", "Пт 06.03.26",
        "6 марта 2026 г.", "06-Mar-26 A", "06-Mar-26*", "Fri Mar 6, '26", "6 Mar 2026 (Fri)",
    ],
)  # fmt: skip
def test_ways_to_write_a_day(text):
    assert typed_date(text, None) == date(2026, 3, 6)


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-06T14:00", "2026-03-06 14:00:00", "March 6, 2026 2:00 PM", "6 Mar 2026 at 2pm",
        "06/Mar/26 2:00 PM", "06.03.2026 14:00", "2026-03-06T14:00:00.000Z", "06-Mar-26 14:00 A",
    ],
)  # fmt: skip
def test_ways_to_write_a_moment(text):
    assert typed_date(text, None) == datetime(2026, 3, 6, 14)


def test_the_order_counts_only_where_the_text_does_not_tell():
    assert typed_date("3/4/2026", True) == date(2026, 4, 3)
    assert typed_date("3/4/2026", False) == date(2026, 3, 4)
    assert typed_date("13/4/2026", False) == date(2026, 4, 13)
    assert typed_date("4/4/2026", None) == date(2026, 4, 4)
    assert typed_date("12 days", True) is None


@pytest.mark.parametrize(
    "text", ["3/4/2026", "2026-02-29", "31 Apr 2026", "Mon 6 Mar 2026", "2026-03-06 25:00"]
)
def test_a_doubtful_or_impossible_date_is_named(text):
    with pytest.raises(PlanError, match=text):
        typed_date(text, None)


@pytest.mark.parametrize(
    ("text", "links"),
    {
        "3": [("3", "FS", 0)],
        "3ss, 1 FF": [("3", "SS", 0), ("1", "FF", 0)],
        "3 SS -1 day": [("3", "SS", -1)],
        "3FF+50%": [("3", "FF", 2)],
        "3+2": [("3", "FS", 2)],
        "A SS+2d..5d": [("A", "SS", 2, 5)],
        "A SF-3d..−1d": [("A", "SF", -3, -1)],
        "1ОН;1НН+1д;1ОО;1НО": [("1", "FS", 0), ("1", "SS", 1), ("1", "FF", 0), ("1", "SF", 0)],
        "3-SS;1-FS=P-1D;1-FS>P2D": [("3", "SS", 0), ("1", "FS", -1), ("1", "FS", 2)],
        "A: SS 5, BO: FS": [("A", "SS", 5), ("BO", "FS", 0)],
        "A-1, BOSS, A-1 SS": [("A-1", "FS", 0), ("BOSS", "FS", 0), ("A-1", "SS", 0)],
        '"B; C" SS+4h; 3': [("B; C", "SS", 0.5), ("3", "FS", 0)],
        "Lay\u00a0pipe SS; Dig, then fill": [("3", "SS", 0), ("1", "FS", 0)],
        "3.0\n5,": [("3", "FS", 0), ("5", "FS", 0)],
        "3FS+1,5": [("3", "FS", 1), ("5", "FS", 0)],
        "NA": [("NA", "FS", 0)],
        "—": [],
        "None": [],
    }.items(),
)
def test_predecessors(text, links):
    assert parsed(text) == links


def test_a_comma_inside_a_lag_is_decimal_where_the_table_has_such():
    assert parsed("3FS+1,5d..2,5d,5", ",") == [("3", "FS", 1.5, 2.5), ("5", "FS", 0)]
    assert parsed("3SS+240000,0m", ",") == [("3", "SS", 500)]
    assert parsed("3,5", ",") == [("3", "FS", 0), ("5", "FS", 0)]
    assert parsed("A-1,5", ",") == [("A-1", "FS", 0), ("5", "FS", 0)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("3; 9", 'id or name "9"'), ("Twin", "several tasks"), ("3FS+soon", "no link type and lag")],
)
def test_a_bad_predecessor_names_its_cause(text, cause):
    with pytest.raises(PlanError, match=cause):
        parsed(text)


def test_written_predecessors_have_their_type_and_quote_what_would_mislead():
    links = [
        {"from": "A", "to": "Z", "lag": 2},
        {"from": "B", "to": "Z", "type": "FS", "lag": -1, "max_lag": 3},
        {"from": "C, D", "to": "Z", "max_lag": "90m"},
    ]
    plan = read_plan(
        {"tasks": [{"id": x} for x in ("A", "B", "C, D", "Z", "B FS")], "links": links}
    )
    assert predecessors_text(plan, range(3)) == 'A SS+2d; "B" FS-1d..3d; "C, D" SS+0d..1.5h'


def test_a_phase_and_an_elapsed_lag_read_as_they_are_written():
    plan = read_plan(
        {
            "calendar": {"start": "2027-03-01"},
            "phases": [{"id": "P"}, {"id": "Q", "name": "Roof"}],
            "tasks": [{"id": "A", "parent": "P"}, {"id": "B", "parent": "Q"}, {"id": "Z"}],
            "links": [{"from": "Q", "to": "Z", "type": "FS", "lag": "3ed"}],
        }
    )
    assert predecessors_text(plan, [0]) == "Q FS+3ed"
    for text in ("Q FS+3ed", "Roof+3ed"):
        (link,) = PredecessorParser.of(plan).parse(text)
        assert (link.source, link.lag) == (plan.links.source[0], plan.links.lag[0])


@pytest.mark.parametrize("year", range(1370, 1440, 3))
def test_solar_hijri_dates_agree_with_qt(year):
    calendar = QCalendar(QCalendar.System.Jalali)
    for month, day in ((1, 10), (6, 31), (7, 1), (12, 29)):
        found = typed_date(f"{year}/{month:02}/{day:02}", None)
        assert found == calendar.dateFromParts(year, month, day).toPython()
