"""What a window's menus act on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from tropigui.ui.document.document import Document
from tropigui.ui.shell.clipboard import Clipboard
from tropigui.ui.shell.exports import Exports
from tropigui.ui.shell.files import Files
from tropigui.ui.shell.filter_bar import FilterBar
from tropigui.ui.shell.workspace import Workspace
from tropigui.ui.widgets.commands.actions import Actions


@dataclass(frozen=True)
class Services:
    window: QWidget
    document: Document
    named: Actions
    workspace: Workspace
    filter_bar: FilterBar
    files: Files
    exports: Exports
    clipboard: Clipboard
    open_another: Callable[[], object]
    close_all: Callable[[], object]
