"""What a window offers to the views that install themselves in it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtWidgets import QMenu, QSplitter, QTabWidget, QVBoxLayout, QWidget

from tropigui.ui.document.document import Document
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.sheet.sheet import ScheduleSheet
from tropigui.ui.widgets.actions import Actions


@dataclass(frozen=True)
class ViewHost:
    window: QWidget
    document: Document
    named: Actions
    sheet: ScheduleSheet
    above_sheet: QVBoxLayout
    drawers: QSplitter
    """Holds the sheet, and under it any chart on the same time axis."""
    panels: QTabWidget
    show_panel: Callable[[QWidget], None]
    plan_menu: QMenu
    add_menu: Callable[[QMenu], None]
    add_job: Callable[[Worker, str], None]
    """Shows a worker's progress in the status bar, under a label."""
    context_actions: list[Callable[[], str]] = field(default_factory=list)
    """Each gives the names of the actions that it adds to the context menu just now."""
