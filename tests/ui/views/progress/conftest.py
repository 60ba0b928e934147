import pytest

from tests.plans import link, make, task
from tests.ui.support import load


@pytest.fixture
def document(qtbot, window):
    """Dig, Pour and Build in a row from Monday 1 March, and Paint beside them."""
    tasks = [task(k, days) for k, days in (("Dig", 3), ("Pour", 4), ("Build", 5), ("Paint", 2))]
    links = [link("Dig", "Pour", type="FS"), link("Pour", "Build", type="FS")]
    plan = make(tasks, links, objective="finish", calendar={"start": "2027-03-01"})
    load(qtbot, window.document, plan)
    return window.document
