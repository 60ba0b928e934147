"""The command line's way into Qt. Where Qt cannot start, it says why instead of aborting."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tropigui.formats.options import PictureOptions, ReadOptions
from tropigui.schedule.schedule import Schedule
from tropigui.support.errors import PlanError
from tropigui.support.translation import N_, tr
from tropigui.ui.precompile import fill_cache_meanwhile

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_WITHOUT_WINDOW = N_("`tropigui solve FILE` and `tropigui export FILE OUT` need no window.")


def open_window(path: Path | None, options: ReadOptions) -> int:
    with _loading_qt():
        application = _application([])
        from tropigui.ui.app import run
    fill_cache_meanwhile()
    return run(application, path, options)


def export_picture(path: Path, schedule: Schedule, options: PictureOptions) -> list[str]:
    with _loading_qt():
        # Windows and macOS need no display, and keep their fonts from the offscreen platform.
        _application([] if sys.platform in ("win32", "darwin") else ["-platform", "offscreen"])
        from tropigui.ui.printing.choices import CREW_COLUMNS, OnScreen, PageSetup
        from tropigui.ui.printing.export import write_picture
    shown = OnScreen.of(options.layout, schedule)
    setup = PageSetup(by_crew=options.by_crew, with_loads=options.with_loads)
    if options.by_crew and not options.layout.columns:
        shown = replace(shown, columns=CREW_COLUMNS)
    return write_picture(path, schedule, options.view, shown=shown, setup=setup)


@contextmanager
def _loading_qt() -> Iterator[None]:
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
    gc.disable()  # Importing makes many objects and no garbage.
    try:
        yield
    except ImportError as error:
        raise PlanError(
            tr(
                "Qt cannot be loaded: {error}. In a checkout, `python3 packaging/bootstrap.py`"
                " installs what is missing. {without_window}",
                error=error,
                without_window=tr(_WITHOUT_WINDOW),
            )
        ) from error
    finally:
        gc.enable()


def _application(arguments: list[str]) -> QApplication:
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    from tropigui.ui.runtime.application import Application

    if isinstance(existing := QApplication.instance(), QApplication):
        return existing
    remarks: list[str] = []

    def intercept(kind: QtMsgType, context: object, message: str) -> None:
        if kind == QtMsgType.QtDebugMsg:  # Somebody asked for it, as with QT_DEBUG_PLUGINS.
            print(message, file=sys.stderr)
            return
        if kind != QtMsgType.QtFatalMsg:
            remarks.append(message)
            return
        cause = _why_no_window(remarks or [message])
        print(
            tr(
                "tropigui: {cause}. {without_window}",
                cause=cause,
                without_window=tr(_WITHOUT_WINDOW),
            ),
            file=sys.stderr,
            flush=True,
        )
        os._exit(2)  # Qt aborts the process as soon as this returns.

    qInstallMessageHandler(intercept)
    application = Application(["tropigui", *arguments])
    qInstallMessageHandler(None)
    return application


def _why_no_window(remarks: list[str]) -> str:
    if not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY"))) and sys.platform == "linux":
        return tr("there is no display to open a window on")
    said = "; ".join(remark.strip().rstrip(".") for remark in remarks[:2])
    return tr("no window can be opened on this display ({said})", said=said)
