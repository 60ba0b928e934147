"""The inspector's editors. Each shows one value, or None for several that differ."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QPlainTextEdit,
    QSizePolicy,
    QWidget,
)

from tropigui.plan.model.link_type import USUAL_ORDER
from tropigui.support.translation import tr
from tropigui.ui.document import fields
from tropigui.ui.widgets.text import Paragraph
from tropigui.ui.widgets.value_edit import ValueEdit


class FieldRow(QWidget):
    """A title beside its value. Every row divides its width alike, so the values line up."""

    def __init__(self, title: str, value: QWidget) -> None:
        super().__init__()
        layout, label = QHBoxLayout(self), Paragraph(title)
        layout.setContentsMargins(0, 0, 0, 0)
        value.setAccessibleName(title)
        policy = value.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        value.setSizePolicy(policy)
        layout.addWidget(label, 2)
        layout.addWidget(value, 3)
        self._label, self._value = label, value

    def set_title(self, title: str) -> None:
        self._label.setText(title)
        self._value.setAccessibleName(title)


class FigureLabel(Paragraph):
    """A value that is worked out, and cannot be typed."""

    def __init__(self) -> None:
        super().__init__()
        self.setContentsMargins(7, 2, 0, 2)  # In line with the text of a field.
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    def show_shared(self, text: str | None, force: bool) -> None:
        self.setText(tr("Mixed") if text is None else text or "–")


class FlagBox(QCheckBox):
    def show_shared(self, text: str | None, force: bool) -> None:
        self.setTristate(text is None)
        known = Qt.CheckState.Checked if text == tr("Yes") else Qt.CheckState.Unchecked
        self.setCheckState(Qt.CheckState.PartiallyChecked if text is None else known)


class FieldEdit(ValueEdit):
    def __init__(self, commit: Callable[[str], None], blank: str = "") -> None:
        """`blank` says what an empty field means."""
        super().__init__(commit)
        self._blank = blank

    def show_shared(self, text: str | None, force: bool) -> None:
        self.setPlaceholderText(tr("Mixed") if text is None else self._blank)
        self.show_value(text or "", force)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        super().keyPressEvent(event)
        erasing = event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace)
        if erasing and not self.text():  # Mixed values leave no text to erase.
            self.setPlaceholderText(self._blank)
            self.setModified(True)


class NotesEdit(QPlainTextEdit):
    """A notes field that commits every keystroke. One visit to it is one undo step."""

    typed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.gesture = object()
        self._value: str | None = ""
        self.setTabChangesFocus(True)
        self.setFixedHeight(4 * self.fontMetrics().lineSpacing() + 12)
        self.textChanged.connect(self._pass_on)

    def show_shared(self, text: str | None, force: bool) -> None:
        if force or text != self._value:
            self._value, self.gesture = text, object()
            self.setPlaceholderText(tr("Mixed") if text is None else "")
            with QSignalBlocker(self):
                self.setPlainText(text or "")

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.gesture = object()

    def _pass_on(self) -> None:
        # Unlike `toPlainText`, the raw text keeps no-break spaces.
        self._value = self.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")
        self.setPlaceholderText("")
        self.typed.emit(self._value)


class LinkTypeBox(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setPlaceholderText(tr("Mixed"))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        for kind in USUAL_ORDER:
            self.addItem(fields.link_type_title(kind), kind.name)

    def show_shared(self, text: str | None, force: bool) -> None:
        self.setCurrentIndex(self.findData(text))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling the form past the box must not change the plan."""
        event.ignore()


Editor = FieldEdit | NotesEdit | LinkTypeBox | FlagBox | FigureLabel
