"""A project that is scheduled from its finish. 2 March 2026 is a Monday."""

from tests.formats.planners.files import after, march, open_project, span, task
from tests.plans import DAY
from tropigui.plan.edits.tasks import set_task_values
from tropigui.schedule.solve import solve


def test_late_work_stays_late_when_it_is_shortened():
    opened = open_project(
        task(1, days=8, ConstraintType=1, **span("02 08:00", "11 17:00")),
        task(2, days=3, ConstraintType=1, **span("09 08:00", "11 17:00")),
        task(3, after(1), after(2), days=2, ConstraintType=1, **span("12 08:00", "13 17:00")),
        task(4, days=1, ConstraintType=0, **span("02 08:00", "02 17:00")),
        ScheduleFromStart=0,
        FinishDate=march("13 17:00"),
    )

    def starts(*days):
        plan = set_task_values(opened.plan, [0, 1], duration=[x * DAY for x in days])
        return (solve(plan).start / DAY).tolist()

    assert starts(8, 3) == [0, 5, 8, 0]
    assert starts(2, 3) == [6, 5, 8, 0]
    assert starts(8, 5) == [0, 3, 8, 0]
