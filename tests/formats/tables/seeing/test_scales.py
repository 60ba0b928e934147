"""The time scales that people write over their charts."""

from datetime import date

import pytest

from tests.formats.tables.support import JOBS, day, dressed, notes_of, opened, read_text, tasks_of
from tropigui.support.errors import PlanError

MONDAYS = [day(1 + 7 * k) for k in range(6)]


def spread(width, *labels):
    return [x for label in labels for x in (label, *[None] * (width - 1))]


def chart(*tiers, **looks):
    """Felt has the first column, Tile the second and third, Sweep the fourth, Pave the fifth."""
    top = len(tiers)
    bars = [f"{a}{top + k}:{b}{top + k}" for k, (a, b) in enumerate(["BB", "CD", "EE", "FF"], 1)]
    return dressed([*([None, *x] for x in tiers), *([x] for x in JOBS)], painted=bars, **looks)


@pytest.mark.parametrize(
    "label",
    [
        "Week {k} ({a:%d/%m} - {b:%d/%m})",
        "Week {k}\n{a:%d/%m}",
        "Sprint {k} ({a:%d/%m}-{b:%d/%m})",
        "WEEK {a:%m/%d}",
        "W{k} {a:%d.%m}",
        "Week of {a:%b %d}",
        "{a:%d/%m}\n{b:%d/%m}",
        "{a:%d.%m}",
        "{a:%d-%m}",
        "{a:%b-%d}",
        "{a:%m/%d}~",
        "{a:%Y%m%d}",
        "{a:%G-W%V}",
    ],
)
def test_a_date_within_a_label_dates_its_column(label):
    labels = [label.format(k=k + 1, a=a, b=day(7 + 7 * k)) for k, a in enumerate(MONDAYS)]
    assert opened(chart(labels))["Tile"] == ("03-08", "03-21")


@pytest.mark.parametrize("label", ["Week #{}", "Minggu ke-{}", "Viikko {}", "Тиждень {}", "第{}周"])
def test_weeks_are_counted_in_any_language(label):
    data = chart([label.format(k) for k in range(1, 7)])
    assert (opened(data)["Tile"], read_text(data).plan.units.unit) == ((1, 3), "week")


@pytest.mark.parametrize(
    ("tiers", "bar"),
    [
        ([spread(3, 2027, 2028), [10, 11, 12, 1, 2, 3]], ("11-01", "12-31")),
        ([spread(6, 2027), list("JASOND")], ("08-01", "09-30")),
        ([spread(4, 2027, 2028), ["Q1", "Q2", "Q3", "Q4"] * 2], ("04-01", "09-30")),
        ([["March 2027"], [4, 5, 6, 7, 8, 9, 10, 11]], ("03-05", "03-06")),
        (
            [["March 2027"], ["Thu 4", "Fri 5", "Mon 8", "Tue 9", "Wed 10", "Thu 11", "Fri 12"]],
            ("03-05", "03-08"),
        ),
        ([MONDAYS, [day(5 + 7 * k) for k in range(6)]], ("03-08", "03-19")),
        ([[*MONDAYS[:2], "Holiday", *MONDAYS[3:]]], ("03-08", "03-21")),
        ([[46447 + 7 * k for k in range(6)]], ("03-08", "03-21")),
    ],
)
def test_tiers_date_the_columns_together(tiers, bar):
    assert opened(chart(*tiers))["Tile"] == bar


def test_months_may_have_a_short_year():
    data = chart([f"{x}/25" for x in ("Jan", "Feb", "Mar", "Apr", "May")])
    assert read_text(data).plan.calendar.start == date(2025, 1, 1)


def test_a_first_label_with_the_wrong_year_follows_the_others():
    data = chart([date(2025, 3, 1), *MONDAYS[1:]])
    assert read_text(data).plan.calendar.start == day(1)


@pytest.mark.parametrize("caption", ["Project timeline in weeks", "Haftalar"])
def test_a_caption_tells_what_bare_numbers_count(caption):
    assert read_text(chart([caption], range(1, 9))).plan.units.unit == "week"


def test_periods_of_no_known_length_are_days_with_a_note():
    data = chart([f"Sprint {k}" for k in range(1, 7)])
    assert opened(data)["Tile"] == (1, 3)
    assert "does not say how long" in notes_of(read_text(data))


def test_numbered_titles_over_no_bars_are_columns():
    text = "Task,Days,Part 1,Part 2,Part 3\nFelt,1,Done,Open,Open\nTile,2,Done,Done,Open\n"
    assert [x.name for x in read_text(text).plan.columns] == ["Part 1", "Part 2", "Part 3"]


def test_a_few_columns_of_a_week_are_parts_of_it():
    found = opened(chart(spread(2, "Week 1", "Week 2", "Week 3")))
    assert list(found.values()) == [(0, 2), (2, 7), (7, 10), (10, 12)]


def test_bars_may_go_on_past_the_last_label():
    rows = [["Task", *MONDAYS[:3]], *([x] for x in JOBS)]
    data = dressed(rows, painted=["B2:B2", "C3:C3", "D4:E4", "E5:F5"])
    assert opened(data)["Pave"] == ("03-22", "04-04")


def test_each_month_may_have_a_chart_of_its_own():
    rows = []
    for month, name in (("March", "Felt"), ("April", "Tile")):
        rows += [[month, *range(1, 31)], [name, None, "x", "x"], []]
    assert opened(dressed(rows)) == {"Felt": ("03-02", "03-03"), "Tile": ("04-02", "04-03")}


def test_texts_on_the_bars_do_not_cut_a_scale_of_merged_labels():
    rows = [[None, *spread(2, *MONDAYS[:4])], *([x, None, "began"] for x in JOBS[:3])]
    data = dressed(
        [*rows, ["Pave", *[None] * 6, "last"]], merged=["B1:C1", "D1:E1", "F1:G1", "H1:I1"]
    )
    assert (opened(data)["Felt"], opened(data)["Pave"]) == (("03-04", "03-07"), ("03-22", "03-24"))


def test_a_bar_may_lie_in_the_row_under_its_name():
    rows = [["Task", *map(day, range(1, 5))], ["Felt"], [], ["Tile"], [], ["Pave"]]
    found = opened(dressed(rows, painted=["B3:C3", "D5:D5", "E7:E7"]))
    assert list(found.values()) == [("03-01", "03-02"), ("03-03", "03-03"), ("03-04", "03-04")]


def test_the_colour_at_both_ends_of_a_row_is_no_bar():
    rows = [["Task", *map(day, range(1, 6))], *([x] for x in JOBS)]
    data = dressed(rows, grey=["B2:F5"], painted=["B2:C2", "C3:D3", "D4:E4", "E5:F5"])
    assert opened(data)["Tile"] == ("03-02", "03-03")


def test_one_column_of_names_beside_periods_is_a_table():
    rows = [["Day", "Task"], ["Day 1", "Felt"], [], ["Day 2-4", "Tile"], [], ["Day 5", "Pave"]]
    merged = [f"{x}{k}:{x}{k + 1}" for x in "AB" for k in (2, 4, 6)]
    assert opened(dressed(rows, merged=merged)) == {"Felt": (0, 1), "Tile": (1, 4), "Pave": (4, 5)}


def test_dates_under_unknown_titles_count_for_more_than_the_bars():
    rows = [["Zqa", "Zqb", "Zqc", "Week 1", "Week 2", "Week 3"]]
    rows += [[name, day(k), day(k + 1), "x"] for k, name in enumerate(JOBS, 1)]
    assert opened(dressed(rows))["Tile"] == ("03-02", "03-03")


def test_unknown_titles_under_the_scale_are_no_task():
    rows = [[None] * 3 + MONDAYS, ["Zqa", "Zqb", "Zqc"], *([x, day(1), day(2), "x"] for x in JOBS)]
    assert len(tasks_of(read_text(dressed(rows)))) == len(JOBS)


def test_a_bar_gives_the_finish_of_a_task_that_has_only_a_start():
    rows = [["Task", "Start", *map(day, range(1, 5))], ["Felt", day(1)], ["Tile", day(3)]]
    found = opened(dressed(rows, painted=["C2:D2", "E3:F3"]))
    assert found == {"Felt": ("03-01", "03-02"), "Tile": ("03-03", "03-04")}


def test_the_user_may_point_out_a_chart_whose_labels_are_not_understood():
    data = chart(["Soon", "Later", "Then", "After", "Last"])
    with pytest.raises(PlanError):
        read_text(data)
    assert opened(data, columns={"B": "marks"})["Tile"] == (1, 3)


def test_a_legend_below_the_chart_has_no_bars():
    rows = [["Task", *MONDAYS], *([x] for x in JOBS), [], ["Done"], ["Late"]]
    data = dressed(rows, painted=["B2:B2", "C3:D4", "E5:E5", "B7:B7"], grey=["B8:B8"])
    assert list(opened(data)) == JOBS


def test_stripes_across_the_chart_are_no_bars():
    found = opened(chart(MONDAYS, grey=["B3:G3", "B5:G5"]))
    assert found == opened(chart(MONDAYS))


def test_a_row_of_sums_under_coloured_bars_is_no_task():
    rows = [["Task", *MONDAYS], *([x] for x in JOBS), ["Hours a week", 8, 16, 16, 8, 4, 4]]
    assert list(opened(dressed(rows, painted=["B2:B2", "C3:D4", "E5:G5"], bold=["A6"]))) == JOBS


def test_a_row_for_the_actual_bar_under_each_task_is_no_cause_for_doubt():
    rows = [["Task", None, *MONDAYS]]
    for place, name in enumerate([*JOBS, "Gate"]):
        rows += [[name, "plan", *[None] * place, "x"], [None, "real", *[None] * place, None, "x"]]
    assert opened(dressed(rows))["Tile"] == ("03-08", "03-14")


def test_a_row_with_a_bar_is_no_part_of_the_header():
    rows = [["Task", *MONDAYS[:3], "Status"], ["Project plan", "x", None, None, "Finished"]]
    assert list(opened(dressed([*rows, ["Felt", None, "x"]]))) == ["Project plan", "Felt"]


def test_numbers_beside_a_chart_name_its_bars():
    rows = [["Zqa", *MONDAYS], [7, "x"], [3, None, "x"]]
    assert list(opened(dressed(rows))) == ["7", "3"]


def test_a_scale_may_count_the_hours_of_a_day():
    text = "Task,9:00,10:00,11:00,12:00\nRig,x,x,,\nPlay,,,x,x\n"
    assert opened(text) == {"Rig": (9, 11), "Play": (11, 13)}
