from datetime import date

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QLineEdit, QMenu

from tests.outlines import link_names, outline_of
from tests.plans import link, make, task
from tests.ui.printing.paper import needs_poppler, page_texts
from tests.ui.sheet.table.cells import texts, type_keys
from tests.ui.support import choose_file, dialog, drag, load, type_over, wait_files
from tropigui.plan.edits import add_links
from tropigui.plan.edits.resources import remove_resources, rename_resource
from tropigui.plan.model.layouts import TaskFilter
from tropigui.plan.model.link_type import LinkType
from tropigui.plan.time.points import DAY, wall_of
from tropigui.ui.printing.page_dialog import PageDialog
from tropigui.ui.shell.command_list import commands_of
from tropigui.ui.views.resources.form import ResourceForm
from tropigui.ui.widgets.messages import FormDialog

AREA = "values:Area"


def crewed(**settings):
    fields = {
        "a": {"uses": {"Ann": 1}, "values": {"Area": "10"}},
        "b": {"uses": {"Ann": 1, "Bob": 1}, "values": {"Area": "roof"}},
        "c": {"uses": {"Bob": 1}, "values": {"Area": "9"}},
        "P": {"values": {"Area": "7"}},
    }
    resources = [{"id": "Ann", "values": {"Area": "3"}}, {"id": "Bob"}]
    links = [link("b", "c", type="FS")]
    usual = {"resources": resources, "columns": [{"name": "Area"}], "objective": "finish"}
    return outline_of("P(a b) c d", links, fields, **usual | settings)


def command(sheet, *path):
    """Run a command as the search field does, given the end of its path."""
    found = commands_of(sheet.window.menuBar())
    (action,) = (x.action for x in found if (*x.menus, x.title)[-len(path) :] == path)
    action.trigger()
    sheet.settle()


def fill_in(sheet, *typed, kind=None):
    form = dialog(sheet.qtbot, sheet.window, FormDialog)
    for field, text in zip(form.findChildren(QLineEdit), typed, strict=True):
        field.setText(text)
    if kind:
        form.findChild(QComboBox).setCurrentText(kind)
    QTest.keyClick(field, Qt.Key_Return)
    remark = form.remark.text() if form.isVisible() else ""
    sheet.settle()
    return remark


def test_a_task_of_two_people_is_one_task_on_two_lines(open_sheet):
    sheet = open_sheet(crewed())
    command(sheet, "Group By", "Resources")
    assert sheet.names() == ["Ann", "a", "b", "Bob", "b", "c", "(none)", "d"]
    rows, links = sheet.document.order.rows, sheet.document.plan.links
    assert [x.tolist() for x in rows.link_lines(links.source, links.target)] == [[4], [5]]
    sheet.click("b", "predecessors")
    sheet.click("c", "predecessors", Qt.ShiftModifier)
    assert sheet.selected() == ["b", "c"]
    type_keys("d\n")
    sheet.settle()
    assert len(link_names(sheet.document.plan)) == 2
    second = sheet.point("Bob", 1.5) + (sheet.point("b", 0) - sheet.point("a", 0))
    QTest.mouseClick(sheet.port, Qt.LeftButton, pos=second)
    assert sheet.selected() == ["b"]
    QTest.keyClick(sheet.canvas, Qt.Key_Down)
    assert sheet.selected() == ["c"]
    drag(sheet.port, sheet.point("a", 0.5), second)
    assert texts(sheet.table, "predecessors")[2:5] == ["d FS; a FS", "", "d FS; a FS"]
    command(sheet, "Filter", "Resource", "Bob")
    assert sheet.names() == ["Bob", "b", "c"]


def test_phases_that_tie_keep_their_order(open_sheet):
    fields = {"a": {"values": {"Area": "2"}}, "b": {"values": {"Area": "1"}}}
    sheet = open_sheet(outline_of("P(a b) c Q(d)", (), fields, columns=[{"name": "Area"}]))
    command(sheet, "Sort By", "Area")
    assert sheet.names() == ["P", "b", "a", "c", "Q", "d"]


def test_a_column_is_added_typed_into_and_undone(open_sheet):
    sheet = open_sheet(crewed())
    command(sheet, "Add Column…")
    assert "Another column is called" in fill_in(sheet, "Area")
    fill_in(sheet, "Hot & <b>", kind="Yes or no")
    sheet.window.activateWindow()
    sheet.table.model().enter(0, sheet.table.fields.index("values:Hot & <b>"), "y")
    assert dict(sheet.document.plan.phases.values[0])["Hot & <b>"] is True
    for _ in range(2):
        sheet.document.undo_stack.undo()
    assert "values:Hot & <b>" not in sheet.table.fields


def test_retyping_converts_what_it_can_and_keeps_the_rest(open_sheet):
    sheet = open_sheet(crewed())
    command(sheet, "Rename or Retype Column", "Area")
    fill_in(sheet, "Size", kind="Number")
    plan = sheet.document.plan
    assert list(map(dict, plan.tasks.values)) == [
        {"Size": 10}, {"Size (not converted)": "roof"}, {"Size": 9}, {},
    ]  # fmt: skip
    assert (dict(plan.phases.values[0]), dict(plan.resources.values[0])) == (
        {"Size": 7},
        {"Size": 3},
    )
    assert sheet.notice.startswith("1 value could not be converted")
    command(sheet, "Group By", "Size")
    assert sheet.names() == ["9", "c", "10", "a", "(none)", "b", "d"]


def test_the_sheet_and_its_layouts_follow_renaming_and_removing(open_sheet):
    sheet = open_sheet(crewed())
    document = sheet.document
    for menu in ("Group By", "Sort By", "Colour Bars By", "Label Bars With"):
        command(sheet, menu, "Area")
    document.set_filter(TaskFilter(resource="Bob", values=frozenset({("Area", "roof")})))
    solved = document.solver.schedule.optimum
    command(sheet, "Save Layout…")
    fill_in(sheet, "Mine")
    command(sheet, "Rename or Retype Column", "Area")
    fill_in(sheet, "Zone")
    document.edit("Rename", rename_resource(document.plan, 1, "Rob"))
    assert document.solver.schedule.optimum is solved and sheet.names() == ["roof", "b"]
    command(sheet, "Usual Layout")
    assert sheet.names() == ["P", "a", "b", "c", "d"]
    command(sheet, "Layouts", "Mine")
    assert sheet.names() == ["roof", "b"] and sheet.table.sorted_by == "values:Zone"
    assert sheet.canvas.source.chart.colors.names == ("9", "10", "roof", "")
    command(sheet, "Remove Column", "Zone")
    assert "5 values" in sheet.notice and sheet.names() == ["P", "b", "c"]
    document.edit("Remove", remove_resources(document.plan, [1]))
    (layout,) = document.plan.layouts
    assert not (layout.filter or document.filter or layout.group_by or layout.color_by)
    assert not sheet.window.grab().isNull()


def test_a_layouts_columns_do_not_reach_another_plan(open_sheet):
    sheet = open_sheet(crewed(layouts=[{"name": "Few", "columns": ["name", AREA, "finish"]}]))
    usual = sheet.table.fields
    command(sheet, "Layouts", "Few")
    assert sheet.table.fields == ("name", AREA, "finish")
    load(sheet.qtbot, sheet.document, crewed())
    assert sheet.table.fields == usual


def test_menus_stay_short_with_500_columns(open_sheet):
    sheet = open_sheet(make([task("A")], columns=[{"name": f"Code {k}"} for k in range(500)]))
    command(sheet, "Group By", "Code 480 – Code 499", "Code 499")
    assert sheet.document.order.choice.group_by == "values:Code 499"
    assert max(len(menu.actions()) for menu in sheet.window.findChildren(QMenu)) <= 32


def test_a_time_is_typed_and_the_chart_shows_it(open_sheet):
    sheet = open_sheet(crewed(calendar={"start": "2027-03-08"}))
    command(sheet, "From and Until…")
    assert "must come after" in fill_in(sheet, "9 Mar 12:00", "11:00")
    fill_in(sheet, "9 Mar", "Tue")
    day = wall_of(date(2027, 3, 9))
    assert sheet.names() == ["c"]
    assert sheet.canvas.camera.span == pytest.approx((day, day + DAY), abs=DAY / 10)
    assert "Tue 9 Mar 2027" in sheet.window.filter_bar.count.text()


@needs_poppler
def test_crews_pages_remember_their_columns(open_sheet, qtbot, tmp_path):
    sheet = open_sheet(crewed())
    for untick in (True, False):
        command(sheet, "A Page for Each Crew as PDF…")
        pages = dialog(qtbot, sheet.window, PageDialog)
        if untick:
            pages.form.columns.findItems("Phase", Qt.MatchExactly)[0].setCheckState(Qt.Unchecked)
        QTest.mouseClick(pages.pdf_button, Qt.LeftButton)
        choose_file(qtbot, sheet.window, path := tmp_path / f"{untick}.pdf")
        wait_files(qtbot, sheet.window)
        found = page_texts(path)
        assert [page.split()[0] for page in found] == ["Ann", "Bob", "No"]
        assert "Resources" in found[0] and "Phase" not in found[0]


@needs_poppler
def test_many_loads_get_a_page_and_many_colours_a_true_legend(open_sheet, qtbot, tmp_path):
    areas = [*"ABCDEFGHIJ", "J"]
    tasks = [task(f"t{k}", uses={x: 1}, values={"Area": f"Zone{x}"}) for k, x in enumerate(areas)]
    resources = [{"id": x} for x in areas[:-1]]
    sheet = open_sheet(make(tasks, resources=resources, columns=[{"name": "Area"}]))
    command(sheet, "Colour Bars By", "Area")
    sheet.window.named["ganttPdf"].trigger()
    pages = dialog(qtbot, sheet.window, PageDialog)
    pages.form.with_loads.setChecked(True)
    QTest.mouseClick(pages.pdf_button, Qt.LeftButton)
    choose_file(qtbot, sheet.window, path := tmp_path / "a.pdf")
    wait_files(qtbot, sheet.window)
    _, loads = page_texts(path)
    assert loads.count("Load of") == 10 and "ZoneF ZoneJ Others" in loads


def test_a_resource_has_its_own_values_too(open_sheet):
    sheet = open_sheet(crewed(columns=[{"name": "Area"}, {"name": "Badge", "type": "number"}]))
    sheet.window.named["view-resources"].trigger()
    form = sheet.window.findChild(ResourceForm)
    form.show_rows(np.array([0]))
    assert form.own_value.text() == "3"
    QTest.keyClick(form.own_column, Qt.Key_Down)
    type_over(form.own_value, "41")
    assert dict(sheet.document.plan.resources.values[0]) == {"Area": "3", "Badge": 41}
    command(sheet, "Remove Column", "Badge")
    assert (form.own_column.currentText(), form.own_value.text()) == ("Area", "3")


def test_columns_come_and_go_while_the_plan_is_in_conflict(open_sheet):
    sheet = open_sheet(crewed())
    document = sheet.document
    document.edit("Loop", add_links(document.plan, 2, 1, type=LinkType.FS))
    sheet.settle()
    command(sheet, "Add Column…")
    fill_in(sheet, "New")
    for menu in ("Group By", "Sort By", "Colour Bars By", "Label Bars With"):
        command(sheet, menu, "New")
    command(sheet, "Next Shift")
    sheet.window.grab()
    command(sheet, "Remove Column", "New")
    assert document.solver.conflict and sheet.names() == ["P", "a", "b", "d"]
