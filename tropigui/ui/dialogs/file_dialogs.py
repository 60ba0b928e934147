"""Asking for a file, and remembering the last folder and the recent files."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from pathlib import Path
from urllib.parse import unquote_to_bytes

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from tropigui.formats import registry
from tropigui.support.translation import tr
from tropigui.ui.document.document import Document
from tropigui.ui.widgets import messages

_RECENT_FILES = 10


def recent_files() -> list[Path]:
    saved = QSettings().value("recentFiles", [], list)
    return list(map(_restored, saved)) if isinstance(saved, list) else []


def remember(path: Path) -> None:
    recent = list(dict.fromkeys([path, *recent_files()]))[:_RECENT_FILES]
    QSettings().setValue("recentFiles", list(map(_stored, recent)))
    QSettings().setValue("lastFolder", _stored(path.parent))


def readable(name: Path | str) -> str:
    """A file's name with a mark for each byte that is not text, which Qt would leave out."""
    return re.sub("[\ud800-\udfff]", "\ufffd", str(name))


def _stored(path: Path) -> str:
    """Qt keeps only valid text, so any other name goes as a URI."""
    return str(path) if readable(path) == str(path) else path.absolute().as_uri()


def _restored(saved: object) -> Path:
    text = str(saved)
    if text.startswith("file://"):
        return Path(os.fsdecode(unquote_to_bytes(text.removeprefix("file://"))))
    return Path(text)


def plan_title(document: Document) -> str:
    path = document.origin.path
    untitled = tr("Untitled")
    return readable(path.name) if path else document.plan.name or untitled


def file_stem(document: Document) -> str:
    path = document.origin.path
    return path.stem if path else re.sub(r'[\\/:*?"<>|\s]+', " ", plan_title(document))[:80]


def ask_to_open(parent: QWidget, then: Callable[[Path], None]) -> None:
    dialog = _dialog(parent, tr("Open"), _last_folder())
    every = " ".join(f"*{suffix}" for suffix in registry.READABLE)
    dialog.setNameFilters(
        [
            tr("Plans and tables ({every})", every=every),
            *(f"{tr(found.title)} (*{suffix})" for suffix, found in registry.READABLE.items()),
            tr("All files (*)"),
        ]
    )
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    dialog.accepted.connect(lambda: then(Path(dialog.selectedFiles()[0])))
    messages.open_dialog(dialog)


def ask_to_write(
    parent: QWidget, document: Document, title: str, suffix: str, then: Callable[[Path], None]
) -> None:
    """Ask for a file name that ends in `suffix`, confirm any overwriting, and call `then`."""
    origin, stem = document.origin.path, file_stem(document)
    suggestion = (origin.parent if origin else _last_folder()) / (stem + suffix)
    if suggestion == origin and suffix != registry.NATIVE:
        suggestion = suggestion.with_stem(tr("{stem} schedule", stem=stem))
    dialog = _dialog(parent, title, suggestion, f"*{suffix}")
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suffix)

    def accept() -> None:
        typed = Path(dialog.selectedFiles()[0])
        path = typed if registry.extension(typed) == suffix else Path(f"{typed}{suffix}")
        QSettings().setValue("lastFolder", _stored(path.parent))
        if path != typed and path.exists():
            question = tr("{name} exists. Replace it?")
            confirm_overwriting(parent, question.format(name=path.name), lambda: then(path))
        else:
            then(path)

    dialog.accepted.connect(accept)
    messages.open_dialog(dialog)


def confirm_overwriting(
    parent: QWidget, question: str, overwrite: Callable[[], None], *others: messages.Answer
) -> None:
    replace = messages.Answer(tr("Replace"), overwrite)
    cancel = messages.Answer(QMessageBox.StandardButton.Cancel)
    box = messages.ask(parent, question, *others, replace, cancel)
    box.setDefaultButton(QMessageBox.StandardButton.Cancel)


def _dialog(parent: QWidget, title: str, start: Path, pattern: str = "") -> QFileDialog:
    dialog = QFileDialog(parent, title, str(start), pattern)
    # Qt gave these two labels accelerators, and its own translations have not followed.
    dialog.setLabelText(QFileDialog.DialogLabel.LookIn, tr("&Look in:"))
    dialog.setLabelText(QFileDialog.DialogLabel.FileType, tr("Files of &type:"))
    return dialog


def _last_folder() -> Path:
    folder = _restored(QSettings().value("lastFolder", Path.cwd()))
    return folder if folder.is_dir() else Path.cwd()
