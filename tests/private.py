"""Keeping a run of the real application away from the user's settings and data."""

from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths


def live_in(home):
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(home))
    QStandardPaths.writableLocation = lambda kind: str(Path(home, kind.name))
