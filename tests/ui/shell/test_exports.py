"""Exports and printing, from the menu to the file."""

from xml.etree import ElementTree

import pytest
from PySide6.QtCore import Qt
from PySide6.QtPrintSupport import QPrintDialog
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog

import tropigui
from tests.plans import fair, make, task
from tests.ui.printing.paper import needs_poppler, page_texts, paper_points
from tests.ui.support import PATIENCE_MS, answer, choose_file, dialog, load, wait_files
from tropigui.plan.model.layouts import TaskFilter
from tropigui.ui.printing.page_dialog import PageDialog

NAMES = ["Raise tent", "Wire lights", "Open fair", "Print tickets"]


@pytest.fixture
def filtered(qtbot, window):
    load(qtbot, window.document, fair(calendar={"start": "2027-03-01"}))
    window.document.set_filter(TaskFilter(text="ts"))
    return window


def preview(qtbot, window):
    found = dialog(qtbot, window, PageDialog)
    qtbot.waitUntil(
        lambda: not found.busy and not found.preview.image.isNull(), timeout=PATIENCE_MS
    )
    return found


def names_in(path):
    if path.suffix == ".pdf":
        return [name for name in NAMES if name in " ".join(page_texts(path))]
    if path.suffix == ".svg":
        texts = [text.text for text in ElementTree.parse(path).iterfind(".//{*}text")]
        return [name for name in NAMES if name in texts]
    return [task.name for task in tropigui.load(path).tasks]


@pytest.mark.parametrize(("choice", "names"), [("Shown", NAMES[1::2]), ("All", NAMES)])
@pytest.mark.parametrize(
    ("action", "suffix"),
    [
        ("exportCsv", ".csv"),
        ("exportXlsx", ".xlsx"),
        ("exportXml", ".xml"),
        ("exportXer", ".xer"),
        ("ganttSvg", ".svg"),
        ("graphSvg", ".svg"),
        pytest.param("ganttPdf", ".pdf", marks=needs_poppler),
        pytest.param("graphPdf", ".pdf", marks=needs_poppler),
    ],
)
def test_with_a_filter_every_export_asks(qtbot, filtered, tmp_path, action, suffix, choice, names):
    filtered.named[action].trigger()
    assert "2 of 4 tasks" in answer(qtbot, filtered, choice)
    if suffix == ".pdf":
        QTest.mouseClick(preview(qtbot, filtered).pdf_button, Qt.LeftButton)
    choose_file(qtbot, filtered, path := tmp_path / f"out{suffix}")
    wait_files(qtbot, filtered)
    assert names_in(path) == names
    if suffix == ".pdf":
        assert ("2 of 4 tasks: “ts”" in page_texts(path)[0]) == (choice == "Shown")


def test_a_copied_picture_asks_too_and_cancel_exports_nothing(qtbot, filtered):
    heights = []
    for choice in ("Shown", "All"):
        filtered.exports.copy_picture("gantt")
        answer(qtbot, filtered, choice)
        wait_files(qtbot, filtered)
        heights.append(QApplication.clipboard().image().height())
    assert 0 < heights[0] < heights[1]
    filtered.named["exportCsv"].trigger()
    answer(qtbot, filtered, "Cancel")
    assert not filtered.findChildren(QFileDialog)


@needs_poppler
def test_the_set_up_shows_in_the_preview_and_the_pdf_and_is_remembered(qtbot, window, tmp_path):
    load(qtbot, window.document, fair())
    window.named["ganttPdf"].trigger()
    pages = preview(qtbot, window)
    form, size = pages.form, pages.preview.image.size()
    assert size.width() > size.height() and pages.page.text() == "Page 1 of 1"
    QTest.keyClicks(form.paper, "A3")
    QTest.keyClick(form.orientation, Qt.Key_Down)
    QTest.keyClick(form.across, Qt.Key_Up)
    form.title.selectAll()
    QTest.keyClicks(form.title, "<b>Fair</b>")
    for title in ("Duration", "Room"):
        form.columns.setCurrentItem(form.columns.findItems(title, Qt.MatchExactly)[0])
        QTest.keyClick(form.columns, Qt.Key_Space)
    QTest.keyClick(form.some_dates, Qt.Key_Space)
    form.first.setValue(3)
    first = preview(qtbot, window).preview.image
    assert first.width() < first.height() and pages.page.text() == "Page 1 of 2"
    QTest.keyClick(pages.page, Qt.Key_Up)
    assert preview(qtbot, window).preview.image != first
    QTest.mouseClick(pages.pdf_button, Qt.LeftButton)
    choose_file(qtbot, window, path := tmp_path / "out.pdf")
    wait_files(qtbot, window)
    left, _ = page_texts(path)
    assert left.startswith("<b>Fair</b>") and "Room" in left and "Duration" not in left
    assert names_in(path) == NAMES[1:3] and paper_points(path) == (842, 1191)
    window.named["printGantt"].trigger()
    assert preview(qtbot, window).form.paper.currentText() == "A3"
    preview(qtbot, window).reject()


@needs_poppler
@pytest.mark.parametrize("action", ["printGantt", "printGraph"])
def test_printing_goes_through_the_preview_to_the_printer(qtbot, window, tmp_path, action):
    load(qtbot, window.document, fair(deadline=5))
    window.named[action].trigger()
    QTest.keyClick(preview(qtbot, window).form.title, Qt.Key_Return)
    chooser = dialog(qtbot, window, QPrintDialog)
    chooser.printer().setOutputFileName(str(printed := tmp_path / "fair.pdf"))
    chooser.done(QDialog.Accepted)
    wait_files(qtbot, window)
    assert names_in(printed) == NAMES and "least late" in page_texts(printed)[0]
    assert window.statusBar().currentMessage() == "Exported fair.pdf. The plan is 2 days late."


@needs_poppler
def test_a_crews_page_has_its_name_its_progress_and_the_baseline(qtbot, window, tmp_path):
    tasks = [
        task("A", 4, name=NAMES[0], uses={"r": 1}, actual_start=0),
        task("B", 2, name=NAMES[1]),
    ]
    agreed = {"name": "Agreed", "tasks": {"A": [0, 3]}}
    riggers = {"id": "r", "name": "Riggers"}
    plan = make(tasks, resources=[riggers], status_date=2, baselines=[agreed])
    load(qtbot, window.document, plan)
    window.document.set_filter(TaskFilter(resource="r"))
    window.named["ganttPdf"].trigger()
    answer(qtbot, window, "Shown")
    QTest.mouseClick(preview(qtbot, window).pdf_button, Qt.LeftButton)
    choose_file(qtbot, window, path := tmp_path / "out.pdf")
    wait_files(qtbot, window)
    (page,) = page_texts(path)
    assert names_in(path) == NAMES[:1] and "1 of 2 tasks: Riggers · Status date: day 2" in page
    assert "Agreed" in page and "Done" in page
