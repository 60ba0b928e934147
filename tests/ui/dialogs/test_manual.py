import re

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest

from tests.ui.support import dialog, press, type_over
from tropigui.support.assets import shipped
from tropigui.ui.dialogs.manual import ManualDialog, pages


@pytest.fixture
def manual(qtbot, window):
    press(qtbot, window, "Shift+F1")
    return dialog(qtbot, window, ManualDialog)


def heading(manual):
    return manual.view.document().firstBlock().text()


def test_help_opens_the_first_page_and_the_method_in_one_window(window, manual):
    assert manual.contents.currentRow() == 0
    window.named["method"].trigger()
    assert window.findChildren(ManualDialog) == [manual]
    assert "Krivulin" in manual.view.toPlainText()
    assert manual.contents.currentItem().text() == heading(manual) == "The method"
    QTest.mouseClick(manual.back_button, Qt.LeftButton)
    assert manual.contents.currentRow() == 0


def test_every_page_is_listed_and_shows_its_pictures(manual):
    assert {*pages(), "LICENSE"} == {path.stem for path in shipped("docs").glob("*.md")}
    for row, name in enumerate(pages()):
        manual.contents.setCurrentRow(row)
        source = shipped("docs", f"{name}.md").read_text(encoding="utf-8")
        assert heading(manual) == source.splitlines()[0].removeprefix("# ").replace("`", "")
        for link in re.findall(r"!\[.*\]\((.+)\)", source):
            picture = manual.view.document().resource(QTextDocument.ImageResource, QUrl(link))
            assert 0 < picture.width() <= manual.view.viewport().width()


def test_a_link_leads_to_its_heading(manual):
    manual.resize(700, 300)
    source = shipped("docs", "maxplus.md").read_text(encoding="utf-8")
    title = re.findall("^## (.+)", source, re.MULTILINE)[2]
    manual.view.anchorClicked.emit(QUrl(f"maxplus.md#{title.lower().replace(' ', '-')}"))
    assert manual.view.cursorForPosition(QPoint(30, 20)).block().text() == title


def test_finding_goes_on_through_the_other_pages(manual):
    type_over(manual.search, "doi 10.1007")
    assert heading(manual) == "The method"
    assert manual.view.textCursor().selectedText() == "DOI 10.1007"
    assert manual.isVisible()
