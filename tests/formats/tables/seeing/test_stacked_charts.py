"""Charts one under another that name the same tasks."""

from tests.formats.tables.support import JOBS, day, dressed, notes_of, opened, read_text


def chart(title, first, bars):
    """Four days from `first`, and a mark in each task's columns."""
    rows = [
        [job, *("x" if k in bar else None for k in range(4))]
        for job, bar in zip(JOBS, bars, strict=True)
    ]
    return [[title, *(day(first + k) for k in range(4))], *rows, []]


PLANNED = chart("Task", 1, [[0], [1], [2], [3]])


def test_the_same_tasks_under_the_same_scale_are_another_version():
    data = dressed(PLANNED + chart("Actual", 1, [[1], [2], [3], [3]]))
    assert opened(data) == {job: (f"03-0{k}",) * 2 for k, job in enumerate(JOBS, 1)}
    assert "no task: rows 8, 9, 10, 11" in notes_of(read_text(data))


def test_the_same_tasks_under_a_later_scale_go_on():
    first = chart("Task", 1, [[0], [1], [], [3]])
    found = opened(dressed(first + chart("Task", 5, [[], [], [3], [0]])))
    assert (list(found), found["Sweep"], found["Pave"]) == (
        JOBS,
        ("03-08",) * 2,
        ("03-04", "03-05"),
    )


def test_the_same_tasks_under_another_heading_are_further_ones():
    rows = [["East wing"], *PLANNED, ["West wing"], *chart("Task", 1, [[1], [2], [3], [3]])]
    assert len(read_text(dressed(rows, bold=["A1", "A8"])).plan.tasks) == 8
