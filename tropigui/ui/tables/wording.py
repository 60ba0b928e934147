"""What the columns are called, and what they hold."""

from __future__ import annotations

from PySide6.QtCore import QCoreApplication

from tropigui.plan.fields import WINDOW_FIELDS
from tropigui.schedule.objectives import OBJECTIVES
from tropigui.ui.document.computed import COMPUTED
from tropigui.ui.document.texts import column_title


def title(field: str) -> str:
    own = {
        "words": QCoreApplication.translate("Table", "In words"),
        "gap": QCoreApplication.translate("Table", "Gap"),
        "critical": QCoreApplication.translate("Table", "Critical"),
    }
    return own.get(field) or column_title(field)


def result_title(field: str, objective: str, outdated: bool) -> str:
    """Title a computed column, naming the objective where the values depend on it."""
    if outdated:
        return QCoreApplication.translate("Table", "{}\n(outdated)").format(title(field))
    if field in ("float", "critical"):
        return f"{title(field)}\n({OBJECTIVES[objective].wording().title})"
    return title(field)


def task_explanation(field: str, has_calendar: bool) -> str:
    if field in COMPUTED:
        return COMPUTED[field].explanation
    is_point = field in (*WINDOW_FIELDS, "actual_start", "actual_finish")
    if is_point and has_calendar:
        return QCoreApplication.translate(
            "Table", "A date such as 2026-03-06 or 6 Mar 2026 14:00. Alt+Down opens a picker."
        )
    if is_point:
        return QCoreApplication.translate("Table", "Time from the project start, such as 5 or 2w")
    return {
        "duration": QCoreApplication.translate("Table", "Such as 2, 1.5h or 1w; 0 is a milestone"),
        "remaining": QCoreApplication.translate(
            "Table", "The work left at the status date. Empty for what the duration leaves."
        ),
        "predecessors": QCoreApplication.translate(
            "Table", "Ids or names, such as 3; 4 SS+2d; 5 FS+1d..3d. No type means FS."
        ),
        "outline": QCoreApplication.translate("Table", "The place in the outline of phases"),
        "critical": QCoreApplication.translate(
            "Table",
            "Tasks that have no float, are on the chain that forces θ, or are in a conflict",
        ),
    }.get(field, "")


def link_explanation(field: str) -> str:
    return {
        "source": QCoreApplication.translate("Table", "The id or name of a task or a phase"),
        "target": QCoreApplication.translate("Table", "The id or name of a task or a phase"),
        "type": QCoreApplication.translate("Table", "SS, FS, FF or SF: S is start, F is finish"),
        "lag": QCoreApplication.translate("Table", "The least gap, such as 2, 1.5h or -1d"),
        "max_lag": QCoreApplication.translate("Table", "The greatest gap; empty if there is none"),
        "gap": QCoreApplication.translate("Table", "In the schedule that the slider chooses"),
        "critical": QCoreApplication.translate("Table", "Links that force θ, or in a conflict"),
    }.get(field, "")
