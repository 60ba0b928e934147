import time
from datetime import date, datetime

import numpy as np
import pytest
from PySide6.QtCore import QLocale

from tests.plans import DAY as WORKING_DAY
from tropigui.plan.time.points import DAY, FIRST_WALL, LAST_WALL, datetime_of, wall_of
from tropigui.plan.time.units import Units
from tropigui.ui.sheet.chart.model.axis import date_tiers, number_tier

EMS = 60
BEGIN = wall_of(datetime(2027, 3, 28))  # Clocks in Europe change on this day.


@pytest.mark.parametrize(
    ("days", "coarse", "fine"),
    [
        (0.5, "Sun 28 Mar 2027", ["00:00", "01:00", "02:00", "03:00"]),
        (10, "Mar 2027", ["Sun 28", "Mon 29", "Tue 30", "Wed 31", "Thu 1"]),
        (35, "Mar 2027", ["28", "29", "30", "31", "1"]),
        (90, "Mar 2027", ["22 Mar", "29 Mar", "5 Apr"]),
        (500, "2027", ["Mar", "Apr", "May"]),
        (2000, "2027", ["Q1", "Q2", "Q3", "Q4", "Q1"]),
        (20_000, None, ["2025", "2030", "2035"]),
    ],
)
def test_dates_read_at_every_zoom_in_any_zone_and_locale(monkeypatch, days, coarse, fine):
    QLocale.setDefault(QLocale("ar_EG"))
    refresh_zone = getattr(time, "tzset", lambda: None)
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "Europe/Berlin")
        refresh_zone()
        upper, lower = date_tiers(BEGIN, BEGIN + days * DAY, EMS)
    refresh_zone()
    assert next(iter(upper.labels), None) == coarse
    assert lower.labels[: len(fine)] == fine


def test_marks_cover_the_view_and_are_neither_crowded_nor_rare():
    for span in np.geomspace(600_000, 200 * 365 * DAY, 80):
        for begin in (BEGIN, wall_of(date(1931, 2, 3))):
            edges = date_tiers(begin, begin + span, EMS)[1].edges
            assert edges[0] <= begin and begin + span <= edges[-1]
            assert 4 <= len(edges) <= EMS


def test_weeks_begin_on_mondays():
    edges = date_tiers(BEGIN, BEGIN + 90 * DAY, EMS)[1].edges
    assert {datetime_of(edge).weekday() for edge in edges} == {0}


def test_the_first_and_last_years_have_marks():
    assert date_tiers(LAST_WALL - 400 * DAY, LAST_WALL, EMS)[0].labels[-1] == "9999"
    assert date_tiers(FIRST_WALL, FIRST_WALL + 400 * DAY, EMS)[0].labels[0] == "1"


def test_numbers_are_round_and_in_the_plans_unit():
    def labels(units, begin, end):
        return number_tier(units, begin * WORKING_DAY, end * WORKING_DAY, EMS).labels

    assert labels(Units(), -2, 3) == ["−2", "−1", "0", "1", "2", "3"]
    assert labels(Units(), 0, 1000)[:3] == ["0", "100", "200"]
    assert labels(Units(), 1, 2)[:3] == ["1", "1.2", "1.4"]
    assert labels(Units("hour"), 0, 1)[-1] == "8"
