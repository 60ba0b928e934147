from datetime import date

import pytest

from tropigui.support.cancellation import unwatched
from tropigui.ui.dialogs.calendar.days_off import holidays_in


@pytest.mark.parametrize(
    ("country", "region", "off", "worked"),
    [
        ("SE", None, "06-25 12-24 12-31", "01-05 04-30 06-24"),
        ("GB", None, "03-29 08-30", "03-17 08-02 11-30"),
        ("GB", "SCT", "08-02", "03-29 08-30"),
        ("DK", None, "12-24 12-31", "05-01"),
        ("CH", None, "03-26 03-29 05-17", "05-27"),
        ("AU", None, "06-14 12-27 12-28", "03-08"),
        ("CA", None, "05-24 10-11 12-28", "09-30 11-11"),
        ("BR", None, "02-08 02-09 05-27", "02-10 10-28"),
        ("JP", None, "01-02 01-03 12-31", "12-24"),
        ("HK", None, "03-26 03-29", "12-24"),
        ("DE", None, "03-29", "05-27 10-31 11-01"),
    ],
)
def test_the_days_that_nearly_everyone_has_off(country, region, off, worked):
    found = holidays_in(country, region, range(2027, 2028), unwatched).days_off
    days = f"{off} {worked}".split()
    assert [day for day in days if date.fromisoformat(f"2027-{day}") in found] == off.split()
