import pytest

from tests.ui.inspector.driving import unfold
from tests.ui.support import type_over
from tests.ui.views.progress.driving import facts, set_status_date
from tropigui.ui.document.selection import Selection
from tropigui.ui.inspector.inspector import Inspector


def details(window, row):
    window.document.select(Selection.of(window.document.plan, row))
    window.workspace.show_inspector(True)
    form = window.findChild(Inspector).tasks
    unfold(form, "progress")
    return form.editors


def test_a_per_cent_starts_a_task_when_it_was_due(qtbot, window, document):
    set_status_date(qtbot, window, "2027-03-08")
    editors = details(window, 1)
    type_over(editors["percent_complete"], "25")
    assert facts(document, 1) == ["2027-03-04", "", "3d"]
    assert (editors["actual_start"].text(), editors["remaining"].text()) == ("4 Mar 2027", "3d")
    type_over(editors["remaining"], "1")
    assert editors["percent_complete"].text() == "75%"
    type_over(editors["actual_start"], "")
    assert facts(document, 1) == ["", "", ""]


@pytest.mark.parametrize(
    ("field", "text", "cause"),
    [
        ("actual_finish", "2027-03-01", "before the actual start"),
        ("remaining", "-2", "cannot be negative"),
        ("percent_complete", "120", "from 0 to 100"),
    ],
)
def test_a_bad_fact_is_told_at_its_field(qtbot, window, document, field, text, cause):
    set_status_date(qtbot, window, "2027-03-08")
    editors = details(window, 1)
    type_over(editors["actual_start"], "2027-03-04")
    type_over(editors[field], text)
    assert cause in editors[field].problem
    assert facts(document, 1) == ["2027-03-04", "", ""]
