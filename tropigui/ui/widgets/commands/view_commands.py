"""What a view may offer to the window's Edit and View menus while it has the focus."""

from __future__ import annotations

from typing import Protocol, runtime_checkable

from PySide6.QtWidgets import QWidget


def focused(window: QWidget, kind: type) -> QWidget | None:
    """The widget with the focus, or its nearest ancestor, that is of this kind."""
    widget: QWidget | None = window.focusWidget()
    while widget is not None and not isinstance(widget, kind):
        widget = widget.parentWidget()
    return widget


class CellEditor:
    """Mixed into a widget that takes some of the Edit menu's commands for its own content.

    A method that returns False, as each does here, leaves its command to whole tasks and links.
    """

    def copy_cells(self) -> bool:
        return False

    def paste_cells(self) -> bool:
        return False

    def clear_cells(self) -> bool:
        return False

    def fill_down(self) -> bool:
        return False


@runtime_checkable
class Zoomable(Protocol):
    def zoom_by(self, factor: float) -> None: ...

    def zoom_to_fit(self) -> None: ...
