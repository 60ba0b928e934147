"""Walks through the window's screens in a language, and reports their texts as JSON.

python -m tests.translation.screens HOME CATALOGUES LANGUAGE [WIDTH HEIGHT PICTURES]
"""

import html
import json
import os
import re
import sys
from pathlib import Path

from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialog,
    QGroupBox,
    QLabel,
    QLineEdit,
    QMenu,
    QTabBar,
    QToolButton,
    QWidget,
)

from tests.running import application, open_window, settle
from tropigui.support import translation
from tropigui.support.assets import resource
from tropigui.ui.document.selection import Selection
from tropigui.ui.widgets.text import ShortLabel

DIALOGS = ("calendar", "settings", "shortcuts")


def texts_of(widget):
    yield from (widget.toolTip(), widget.accessibleName())
    if isinstance(widget, QLabel | QAbstractButton):
        yield widget.text()
    elif isinstance(widget, QLineEdit):
        yield widget.placeholderText()
    elif isinstance(widget, QGroupBox):
        yield widget.title()
    elif isinstance(widget, QTabBar):
        yield from map(widget.tabText, range(widget.count()))
    elif isinstance(widget, QMenu):
        yield from (entry.text() for entry in widget.actions())


def plain(text):
    return html.unescape(re.sub("<[^>]*>", " ", text))


def is_cut(widget):
    """A `ShortLabel` ends in an ellipsis by design, and has the whole text in its tooltip."""
    is_one_line = isinstance(widget, QLabel) and not widget.wordWrap()
    if isinstance(widget, ShortLabel) or not (is_one_line or isinstance(widget, QAbstractButton)):
        return False
    if isinstance(widget, QToolButton) and not widget.icon().isNull():
        is_bare = widget.toolButtonStyle() == Qt.ToolButtonStyle.ToolButtonIconOnly
        return not is_bare and widget.width() + 2 < widget.sizeHint().width()
    return bool(widget.text()) and widget.width() + 2 < widget.sizeHint().width()


def screens(window):
    yield "start", window
    for example in ("footbridge", "lemma-2"):
        window.files.open_example(resource("examples", f"{example}.tropi"))
        settle(window)
        window.document.select(Selection.of_ends(window.document.plan, 1))
        for view in window.workspace.views if example == "footbridge" else ["maths"]:
            window.workspace.go_to(view)
            yield f"{example}-{view}", window
        window.workspace.go_to("plan")
        window.workspace.show_inspector(True)
        yield f"{example}-task", window
        for topic in ("theta", "finish"):
            window.workspace.explain(topic)
            yield f"{example}-{topic}", window
        window.workspace.show_inspector(False)
    for name in DIALOGS:
        window.named[name].trigger()
        dialog = next(x for x in window.findChildren(QDialog) if x.isVisible())
        yield name, dialog
        dialog.reject()


def main(home, catalogues, language, width=1366, height=768, pictures=None):
    translation.resource = lambda *parts: Path(catalogues, *parts[1:])
    os.environ.update(LANGUAGE=language, LC_ALL="C.UTF-8")
    texts, cut, widths = set(), set(), []
    with application(home):
        window = open_window()
        window.resize(int(width), int(height))
        for name, top in screens(window):
            settle(window)
            for _ in range(5):  # Layouts settle in several rounds.
                QApplication.processEvents()
            widgets = top.findChildren(QWidget)
            texts.update(plain(x) for each in widgets for x in texts_of(each))
            cut.update(f"{name}: {x.text()}" for x in widgets if x.isVisible() and is_cut(x))
            widths.append(top.width())
            if pictures:
                top.grab().save(f"{pictures}/{name}.png")
        print(
            json.dumps(
                {
                    "texts": sorted(texts),
                    "cut": sorted(cut),
                    "widest": max(widths),
                    "mark": QLocale().decimalPoint(),
                }
            )
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
