"""A row of P6's table of activities."""

from __future__ import annotations

from dataclasses import dataclass

from tropigui.formats.planners.model import BOTH_FINISHES, BOTH_STARTS, ImportedRow, Reason
from tropigui.formats.planners.primavera.codes import PHYSICAL
from tropigui.formats.planners.record import Record, parse_number
from tropigui.plan.time.points import ABSENT
from tropigui.plan.time.units import HOUR, MINUTE, checked_ticks
from tropigui.support.errors import PlanError

_CONSTRAINTS: dict[str, tuple[str, ...]] = {
    "cs_msoa": ("earliest_start",),
    "cs_msob": ("latest_start",),
    "cs_meoa": ("earliest_finish",),
    "cs_meob": ("latest_finish",),
    "cs_mso": BOTH_STARTS,
    "cs_mandstart": BOTH_STARTS,
    "cs_meo": BOTH_FINISHES,
    "cs_mandfin": BOTH_FINISHES,
    "cs_alap": (),
}
_MANDATORY = ("cs_mandstart", "cs_mandfin")
_MILESTONES = ("tt_mile", "tt_finmile")
_SPANNING = ("tt_loe", "tt_wbs")


@dataclass(slots=True)
class Activity:
    row: ImportedRow
    project: str
    node: str
    only_spans: bool
    """A level of effort or a WBS summary, which follows other activities."""
    fault: str = ""
    """It refuses the file only if the activity is wanted."""

    @classmethod
    def of(cls, task: Record) -> Activity:
        row = ImportedRow(
            task.number, task.word("task_id"), task.text("task_code"), task.text("task_name")
        )
        kind = task.word("task_type").lower()
        activity = cls(row, task.word("proj_id"), task.word("wbs_id"), kind in _SPANNING)
        row.calendar, row.follows_resources = task.word("clndr_id"), kind == "tt_rsrc"
        row.head = row.key and f"TASK {row.key}"
        if task.word("complete_pct_type").lower() == "cp_phys" and (
            measured := task.spare_amount("phys_complete_pct")
        ):
            row.values = {PHYSICAL: measured}
        row.work = task.stated_amount("act_work_qty", "remain_work_qty") or 0
        if task.spare_wall("external_early_start_date") != ABSENT:
            row.reason = Reason.OUTSIDE_LINK
        try:
            _read_work(row, task, kind)
            _read_constraints(row, task)
        except PlanError as error:
            activity.fault = str(error)
        return activity


def parse_hours(text: str) -> int:
    """Read P6's decimal hours as ticks, rounded to the minutes in which P6 counts."""
    return round(checked_ticks(parse_number(text) * HOUR, text) / MINUTE) * MINUTE


def _read_work(row: ImportedRow, task: Record, kind: str) -> None:
    row.actual_start = task.real_wall("act_start_date")
    row.actual_finish = task.real_wall("act_end_date")
    row.start = task.wall("restart_date", "early_start_date", "target_start_date")
    row.finish = task.wall("reend_date", "early_end_date", "target_end_date")
    if kind in _MILESTONES:
        _make_milestone(row, is_finish=kind == "tt_finmile")
    elif row.actual_start == row.actual_finish == ABSENT:
        name = "remain_drtn_hr_cnt" if task.word("remain_drtn_hr_cnt") else "target_drtn_hr_cnt"
        row.duration = task.read(name, parse_hours, ABSENT)
        if row.start > task.spare_wall("early_start_date") != ABSENT:
            row.reason = Reason.LEVELLING
    else:
        row.duration = task.spare("target_drtn_hr_cnt", parse_hours, ABSENT)
        row.remaining = task.spare("remain_drtn_hr_cnt", parse_hours, ABSENT)
        row.finish = task.wall("reend_date", "early_end_date")  # Progress outdates the planned one.
        row.resume = task.spare_wall("restart_date")


def _make_milestone(row: ImportedRow, is_finish: bool) -> None:
    """A milestone has one date, and P6 may leave its other end blank or stale."""

    def own_end(start: int, finish: int) -> int:
        first, second = (finish, start) if is_finish else (start, finish)
        return second if first == ABSENT else first

    row.duration = 0
    row.actual_start = row.actual_finish = own_end(row.actual_start, row.actual_finish)
    row.start = row.finish = own_end(row.start, row.finish)


def _read_constraints(row: ImportedRow, task: Record) -> None:
    for kind, when in (("cstr_type", "cstr_date"), ("cstr_type2", "cstr_date2")):
        code = task.word(kind).lower()
        row.as_late_as_possible |= code == "cs_alap"
        if fields := task.choice(kind, _CONSTRAINTS, ()):
            (row.mandate if code in _MANDATORY else row.bound)(fields, task.real_wall(when))
