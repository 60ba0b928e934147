"""What gestures, the overview and the in-place editor need of the graph view."""

from __future__ import annotations

from typing import Protocol

from PySide6.QtCore import QRectF

from tropigui.ui.document.document import Document
from tropigui.ui.document.selection import Selection
from tropigui.ui.graph.model.camera import GraphCamera
from tropigui.ui.graph.model.emphasis import GraphMarks
from tropigui.ui.graph.model.scene import Scene
from tropigui.ui.graph.paint.frame import GraphFrame
from tropigui.ui.graph.placement import Placement


class Surface(Protocol):
    document: Document
    placement: Placement
    scene: Scene

    @property
    def camera(self) -> GraphCamera: ...

    @property
    def marks(self) -> GraphMarks: ...

    @property
    def screen_rect(self) -> QRectF: ...

    def keep_in_view(self, items: Selection) -> None: ...

    def frame(self) -> GraphFrame: ...

    def look(self, camera: GraphCamera) -> None: ...
