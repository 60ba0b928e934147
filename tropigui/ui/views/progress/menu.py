"""The Progress view, and its commands for progress and baselines."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QMenu,
    QWidget,
)

from tropigui.analysis.tracking.comparison import Comparison
from tropigui.columns.computed import PERCENT
from tropigui.plan.edits import baselines
from tropigui.plan.edits.actuals import has_progress
from tropigui.schedule.schedule import Schedule
from tropigui.schedule.sentences import working
from tropigui.support.errors import PlanError
from tropigui.support.translation import tr
from tropigui.ui.dialogs import file_dialogs
from tropigui.ui.views.host import Invitation, View, ViewHost
from tropigui.ui.views.progress.compare_page import Letter
from tropigui.ui.views.progress.tracker import Tracker
from tropigui.ui.widgets import messages
from tropigui.ui.widgets.figure import Figure
from tropigui.ui.widgets.text import PlainLabel, as_sentence, plain_tooltip

_NAME = "progress"
_COLUMNS = (
    *("id", "name", PERCENT, "actual_start", "actual_finish", "remaining"),
    *("start", "finish", "start_variance", "finish_variance"),
)
_Button = QDialogButtonBox.StandardButton


class BaselineNameDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, name: str, take: Callable[[str], None]) -> None:
        """If `take` raises `PlanError`, the dialog stays and says why."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self._take = take
        self.name, self.problem = QLineEdit(name), PlainLabel(wrap=True)
        self.name.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 36))
        self.name.selectAll()
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        form = QFormLayout(self)
        form.addRow(tr("&Name:"), self.name)
        form.addRow(self.problem)
        form.addRow(buttons)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def accept(self) -> None:
        try:
            self._take(self.name.text())
        except PlanError as error:
            self.problem.setText(f"⚠ {as_sentence(error)}")
        else:
            super().accept()


if TYPE_CHECKING:
    from tropigui.ui.views.progress.panel import ProgressPanel


class TrackMenu(QMenu):
    def __init__(self, host: ViewHost) -> None:
        super().__init__(host.window)
        self.setTitle(tr("&Progress"))
        self._host, self._document = host, host.document
        self.tracker = Tracker(self._document, self)
        self.panel: ProgressPanel | None = None
        self._add_progress_actions()
        self.addSeparator()
        self._add_baseline_actions()
        self.addSeparator()
        self._add_comparison_actions()
        self.tracker.failed.connect(self._refuse)
        self.tracker.compared.connect(self._show_comparison)
        self.figure = Figure()
        self.figure.clicked.connect(self._show_comparison)
        host.add_figure(self.figure)
        host.add_view(self._view())
        self._document.solved.connect(self._show_figure)

    def _view(self) -> View:
        return View(
            _NAME,
            tr("Progress"),
            columns=_COLUMNS,
            side_page=self._made_panel,
            invitation=Invitation(
                lambda plan: bool(plan.baselines) or has_progress(plan),
                tr("Record what has been done, and compare the dates with those that were agreed."),
                tr("Update Progress"),
                self._show_update,
            ),
        )

    def _add_progress_actions(self) -> None:
        add, document = partial(self._host.named.add, self), self._document
        add("updateProgress", tr("&Update Progress"), self._show_update, "Ctrl+U")
        add(
            "markAll", tr("Mark &All as on Schedule"), self._mark, when=self._has_tasks
        ).setIconText(tr("Mark All as on Schedule"))
        add(
            "markSelected",
            tr("&Mark Selection as on Schedule"),
            partial(self._mark, selected=True),
            "Ctrl+Shift+M",  # With U, Linux input methods begin a character code.
            when=lambda: len(document.selection.tasks) + len(document.selection.phases),
        ).setIconText(tr("Selection Only"))

    def _add_baseline_actions(self) -> None:
        add, some = partial(self._host.named.add, self), lambda: self._document.plan.baselines
        keep, remove = tr("&Keep as Baseline…"), tr("Remo&ve Baseline")
        add("keepBaseline", keep, self._keep, "Ctrl+B", when=self._has_tasks).setIconText(
            tr("Keep…")
        )
        add("renameBaseline", tr("&Rename Baseline…"), self._rename, when=some).setIconText(
            tr("Rename…")
        )
        add(
            "removeBaseline", remove, self.tracker.remove_baseline, "Ctrl+Shift+B", when=some
        ).setIconText(tr("Remove"))

    def _add_comparison_actions(self) -> None:
        add, tracker = partial(self._host.named.add, self), self.tracker
        add("compare", tr("&Compare with Baseline"), self._show_comparison)
        choose = partial(file_dialogs.ask_to_open, self._host.window, tracker.compare_with_file)
        add("compareFile", tr("Compare with &File…"), choose, when=self._has_tasks).setIconText(
            tr("File…")
        )
        for name, text, short, act in (
            ("copyComparison", tr("C&opy Comparison"), tr("Copy"), self._copy),
            ("printComparison", tr("&Print Comparison…"), tr("Print…"), self._print),
            (
                "stayClose",
                tr("&Stay Close to the Baseline"),
                tr("Stay Close to It"),
                tracker.stay_close,
            ),
        ):
            add(name, text, act, when=self._can_compare).setIconText(short)

    def _has_tasks(self) -> bool:
        return len(self._document.plan.tasks) > 0

    def _can_compare(self) -> bool:
        return bool(self._document.plan.baselines) and self._has_tasks()

    def _show_figure(self) -> None:
        schedule = self._document.solver.feasible
        is_compared = bool(schedule and schedule.plan.baselines and len(schedule.times))
        if schedule and is_compared:
            comparison = Comparison(schedule)
            length = working(schedule.plan, abs(comparison.delay))
            moved = tr("{length} later") if comparison.delay > 0 else tr("{length} sooner")
            value = moved.format(length=length) if comparison.delay else tr("same finish")
            self.figure.say(tr("Since the baseline"), value)
            self.figure.setToolTip(plain_tooltip(comparison.brief()))
        self.figure.setVisible(is_compared)

    def _made_panel(self) -> ProgressPanel:
        from tropigui.ui.views.progress.panel import ProgressPanel

        named = self._host.named
        self.panel = self.panel or ProgressPanel(self._document, self.tracker, named.__getitem__)
        return self.panel

    def _bring_up(self) -> ProgressPanel:
        self._host.show_view(_NAME)
        return self._made_panel()

    def _show_update(self) -> None:
        panel = self._bring_up()
        panel.setCurrentWidget(panel.update_page)
        panel.update_page.status_date.setFocus()
        panel.update_page.status_date.selectAll()

    def _show_comparison(self) -> None:
        panel = self._bring_up()
        panel.setCurrentWidget(panel.compare_page)

    def _mark(self, selected: bool = False) -> None:
        document = self._document
        if self.tracker.has_status_date:
            self.tracker.mark_on_schedule(
                document.selection.member_rows(document.plan) if selected else None
            )
        else:
            self._show_update()
            document.noticed.emit(tr("Type a status date first: work is marked up to it."))

    def _keep(self) -> None:
        def keep(name: str) -> None:
            self.tracker.keep_baseline(baselines.checked_name(self._document.plan, name))

        self._ask_name(tr("Keep as Baseline"), baselines.fresh_name(self._document.plan), keep)

    def _rename(self) -> None:
        name = baselines.title(self._document.plan)
        self._ask_name(tr("Rename Baseline"), name, self.tracker.rename_baseline)

    def _ask_name(self, title: str, name: str, take: Callable[[str], None]) -> None:
        messages.open_dialog(BaselineNameDialog(self._host.window, title, name, take))

    def _copy(self) -> None:
        def copy(letter: Letter) -> None:
            QApplication.clipboard().setMimeData(letter.for_clipboard())
            self._document.noticed.emit(tr("The comparison is on the clipboard."))

        self._with_letter(copy)

    def _print(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(
            tr("{file_stem} comparison", file_stem=file_dialogs.file_stem(self._document))
        )

        def send(letter: Letter) -> None:
            letter.print_on(printer)
            if printer.printerState() == QPrinter.PrinterState.Error:
                self._refuse(PlanError(tr("the comparison could not be printed")))

        def choose_printer(letter: Letter) -> None:
            dialog = QPrintDialog(printer, self._host.window)
            dialog.finished.connect(lambda ok: send(letter) if ok else None)
            messages.open_dialog(dialog)

        self._with_letter(choose_printer)

    def _with_letter(self, then: Callable[[Letter], None]) -> None:
        title = self._document.plan.name or file_dialogs.file_stem(self._document)

        def write(schedule: Schedule) -> None:
            if self._can_compare():
                self.tracker.worker.start(partial(Letter.of, title, schedule), then, self._refuse)

        self.tracker.with_schedule(write)

    def _refuse(self, error: PlanError) -> None:
        messages.tell(self._host.window, as_sentence(error))


def install(host: ViewHost) -> TrackMenu:
    """Give a window its Progress view."""
    host.add_menu(menu := TrackMenu(host))
    host.add_job(menu.tracker.worker, tr("Working…"))
    return menu
