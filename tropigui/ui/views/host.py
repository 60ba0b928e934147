"""What a view says about itself, and what a window offers to the views that it holds."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtWidgets import QMenu, QWidget

from tropigui.plan.model.plan_data import PlanData
from tropigui.ui.document.document import Document
from tropigui.ui.runtime.worker import Worker
from tropigui.ui.sheet.sheet import ScheduleSheet
from tropigui.ui.widgets.commands.actions import Actions

Build = Callable[[], QWidget]
"""Makes a part of a view, when that part is first shown."""


@dataclass(frozen=True)
class Invitation:
    """What a view shows while the plan makes no use of it: one line and one button."""

    in_use: Callable[[PlanData], bool]
    """Asked after every edit while the view is shown, so it must be quick."""
    text: str
    button: str
    begin: Callable[[], object] = lambda: None
    """Called by the button, once the view's drawer and side page are there."""


@dataclass(frozen=True)
class View:
    """An entry in the list down the window's left."""

    name: str
    """Also names its icon in `resources/icons`, and its remembered columns."""
    title: str
    columns: tuple[str, ...] = ()
    """The fields that the task table shows until the user chooses others."""
    drawer: Build | None = None
    """Lies under the whole sheet. `sheet.gantt.canvas` gives it the chart's time axis."""
    side_page: Build | None = None
    """Stands at the right, whenever the inspector does not."""
    whole_page: Build | None = None
    """Takes the place of the graph and the sheet."""
    invitation: Invitation | None = None


@dataclass(frozen=True)
class ViewHost:
    window: QWidget
    document: Document
    named: Actions
    sheet: ScheduleSheet
    add_view: Callable[[View], None]
    show_view: Callable[[str], None]
    """Goes to a view by name, and opens its drawer and side page even if it is unused."""
    show_links: Callable[[], None]
    add_menu: Callable[[QMenu], object]
    """Puts a view's commands in the Plan menu, where the search field finds them too."""
    add_job: Callable[[Worker, str], None]
    """Shows a worker's progress in the status bar, under a label."""
    add_figure: Callable[[QWidget], None]
    """Puts a `widgets.figure.Figure`, which gives way in a narrow window, or a button in the
    answer strip. Either starts hidden, and is shown by its view while it has something to say."""
    add_note: Callable[[QWidget], None]
    """Puts a line under the strip, which likewise starts hidden."""
    context_actions: list[Callable[[], str]] = field(default_factory=list)
    """Each gives the names of the actions that it adds to the context menu just now."""
