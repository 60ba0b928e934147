"""What the captions and labels of a chart say, and what they must not be taken for."""

from datetime import date

import pytest
from openpyxl.styles import PatternFill

from tests.formats.tables.support import (
    JOBS,
    day,
    dressed,
    notes_of,
    opened,
    read_text,
    workbook_of,
)

GUESSED = "each counts as a day"


def steps():
    return [[job, *[None] * k, "x"] for k, job in enumerate(JOBS)]


def numbered(caption, duration="Duration"):
    rows = ([job, k, 1] for k, job in enumerate(JOBS, 1))
    return dressed([["Task", "Start", duration, caption], [None] * 3 + [*range(1, 9)], *rows])


@pytest.mark.parametrize("caption", ["VIIKOT", "Veckor", "Projektuge", "Ugenr", "Projektwoche"])
def test_a_plural_or_a_compound_names_the_unit_of_a_scale(caption):
    for data in (numbered(caption), dressed([[caption, *range(1, 9)], *steps()])):
        imported = read_text(data)
        assert imported.plan.units.unit == "week"
        assert opened(data)["Tile"] == (1, 2)
        assert GUESSED not in notes_of(imported)


@pytest.mark.parametrize("caption", ["PERIODS", "Refuge"])
def test_starts_that_count_unnamed_periods_get_a_note(caption):
    assert GUESSED in notes_of(read_text(numbered(caption)))
    assert GUESSED not in notes_of(read_text(numbered(caption, "Duration (days)")))


def test_a_short_word_for_day_is_no_month():
    data = dressed([["Task", *(f"dag {k}" for k in range(1, 7))], *steps()])
    assert opened(data) == {job: (k, k + 1) for k, job in enumerate(JOBS)}


@pytest.mark.parametrize("first", ["11/6-11/12", "11/6-11-12"])
@pytest.mark.parametrize("after", ["1/22-1/28", date(2028, 1, 22)])
def test_a_week_ends_before_a_break_in_the_scale(first, after):
    labels = [first, "11/13-11/19", "11/20-11/26", after, "1/29-2/4", "2/5-2/11"]
    data = dressed([["Task", *labels], *steps()])
    found = opened(data)
    assert found["Felt"] == ("11-06", "11-12")
    assert found["Sweep"] == ("11-20", "11-26")
    assert found["Pave"] == ("01-22", "01-28")
    assert "out of step" not in notes_of(read_text(data))


def test_the_cells_beside_planned_are_the_tasks():
    data = dressed([["Plan", *(f"Week {k}" for k in range(1, 5))], ["Planned", *JOBS], ["Actual"]])
    assert opened(data) == {job: (k, k + 1) for k, job in enumerate(JOBS)}
    assert 'Each cell beside "Planned" became a task' in notes_of(read_text(data))


def test_the_heading_of_a_legend_is_no_task():
    def paint(book):
        colours = {
            "B2": 1,
            "C3": 2,
            "D4": 3,
            "E5": 1,
            "B8": 4,
            "D8": 4,
            "B9": 1,
            "B10": 2,
            "B11": 3,
        }
        for cell, k in colours.items():
            book.active[cell].fill = PatternFill("solid", fgColor=f"{k}0{k}0CC")

    rows = [["Task", *map(day, range(1, 9))], *([job] for job in JOBS), [], []]
    rows.append(["Who", "Sign", None, "Trade"])
    rows += [[None, x[:2].upper(), None, x] for x in ("Roofer", "Tiler", "Sweeper")]
    assert list(opened(workbook_of(paint, Plan=rows))) == JOBS


def test_the_caption_of_a_row_of_dates_is_no_phase():
    rows = [["Task", "Start", "End"], ["Date:", None, None, *map(day, range(1, 9))]]
    rows += [[job, day(k), day(k), *[None] * (k - 1), "x"] for k, job in enumerate(JOBS, 1)]
    imported = read_text(dressed(rows, bold=["A2"], merged=["A2:C2"]))
    assert list(imported.plan.tasks.labels()) == JOBS
    assert not len(imported.plan.phases)
    assert "Date:" not in notes_of(imported)
