"""What a view may offer to the window's Edit and View menus while it has the focus."""

from __future__ import annotations

from typing import Protocol, runtime_checkable


@runtime_checkable
class CellEditor(Protocol):
    """A grid of cells. A method returns False to leave the action to whole tasks and links."""

    def copy_cells(self) -> bool: ...

    def paste_cells(self) -> bool: ...

    def clear_cells(self) -> bool: ...

    def fill_down(self) -> bool: ...


@runtime_checkable
class Zoomable(Protocol):
    def zoom_by(self, factor: float) -> None: ...

    def zoom_to_fit(self) -> None: ...
