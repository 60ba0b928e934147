"""The application object, to which macOS sends the files that Finder or the Dock opens."""

from __future__ import annotations

from pathlib import Path

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication


class Application(QApplication):
    file_requested = Signal(Path)

    def event(self, event: QEvent) -> bool:
        # An event filter would do, but would run Python for every event of every widget.
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_requested.emit(Path(event.file()))
            return True
        return super().event(event)
