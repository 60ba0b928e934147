"""Retake the manual's pictures: `python -m tests.screenshots [FOLDER]`."""

import os
import sys
import tempfile
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from PySide6.QtTest import QTest

from tests.plans import fair
from tests.running import application, open_window, settle
from tropigui.support.assets import resource
from tropigui.ui import theme
from tropigui.ui.document.commands.edits import set_deadline, slide
from tropigui.ui.document.selection import Selection


def scenes(window):
    document = window.document

    def open_example(name):
        document.undo_stack.setClean()
        window.files.open_example(resource("examples", name))
        settle(window)

    yield "start"
    open_example("clinic-opening.tropi")
    slide(document, Decimal("0.4"))
    yield "solved"
    document.reset(replace(fair(), name="Village fair"))
    settle(window)
    set_deadline(document, "6")
    window.workspace.explain("problem")
    yield "conflict"
    theme.choose_mode("dark")
    open_example("shop-relaunch.tropi")
    document.select(Selection.of(document.plan, 5))
    window.workspace.choose_mode("schedule")
    window.workspace.show_inspector(True)
    yield "dark"


def main(folder):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    with tempfile.TemporaryDirectory() as home, application(home):
        window = open_window()
        window.resize(1366, 768)
        for name in scenes(window):
            settle(window)
            QTest.qWait(100)
            assert window.grab().save(str(folder / f"{name}.png"))
        window.recovery.autosave.discard()


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent / "docs" / "images")
