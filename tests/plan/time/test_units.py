import pytest
from hypothesis import given
from hypothesis import strategies as st

from tropigui import PlanError
from tropigui.plan.records.values import read_length, stated_time
from tropigui.plan.time.length_text import parse_length
from tropigui.plan.time.units import HOUR, MINUTE, UNITS, Units
from tropigui.support.limits import MAX_TICKS


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("2", 960),
        ("2d", 960),
        ("1.5h", 90),
        ("1,5 h", 90),
        (" -45m ", -45),
        ("−1 day", -480),
        ("+.5D", 240),
        ("1w", 2400),
        ("6d 2h", 3000),
        ("5 дней", 2400),
    ],
)
def test_lengths_as_people_type_them(text, minutes):
    assert parse_length(text, Units()) == minutes * MINUTE


@pytest.mark.parametrize(
    "text", ["", "d", "2x", "2 3", "--1", "1.2.3", "nan", "1e3", "2d3", "9" * 30]
)
def test_other_texts_are_refused(text):
    with pytest.raises(PlanError):
        parse_length(text, Units(), strict=True)


def test_a_comma_before_three_digits_is_decimal_only_where_it_is_the_users_mark():
    assert parse_length("1,500", Units("hour"), decimal_mark=",") == 90 * MINUTE
    with pytest.raises(PlanError, match="ambiguous"):
        parse_length("1,500", Units("hour"))


def test_words_pick_a_unit_that_is_exact():
    days = Units()
    assert [days.words(t) for t in (8 * HOUR, -12 * HOUR, 20 * MINUTE, 0)] == [
        "1 day",
        "−1.5 days",
        "20 minutes",
        "0 days",
    ]


def test_a_short_length_is_shown_in_a_unit_in_which_it_is_whole():
    lengths = (3 * HOUR, 4 * HOUR, 11 * HOUR, 90 * MINUTE)
    assert [Units().fitted_to(t).short(t) for t in lengths] == ["3h", "0.5d", "1.375d", "90m"]


@given(
    st.integers(-MAX_TICKS, MAX_TICKS) | st.integers(-9999, 9999).map(lambda m: m * MINUTE),
    st.builds(
        Units, st.sampled_from(UNITS), st.sampled_from([8, 7.5, 22 / 3, 24]), st.integers(1, 7)
    ),
)
def test_every_length_reads_back_exactly(ticks, units):
    assert parse_length(units.short(ticks), units) == ticks
    assert read_length(stated_time(ticks, units), units) == ticks


def test_a_long_length_is_rounded_and_not_told_in_minutes():
    assert Units("day").words(11_720 * MINUTE) == "24.417 days"
