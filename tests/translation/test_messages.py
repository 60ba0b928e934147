"""The messages of every layer: extracted by Babel, with named slots, and spoken by the window."""

import ast
import string
import subprocess
import sys
from pathlib import Path

import pytest
from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import write_po

import tropigui

SOURCE = Path(tropigui.__file__).parent
KEYWORDS = {"tr": (1,), "tr_n": (1, 2), "N_": (1,)}
IN_GERMAN = """
import sys
from pathlib import Path
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QDialogButtonBox
from tests.plans import fair, make
from tests.running import application, open_window
from tropigui.cli.text_report import result_lines
from tropigui.support import translation
from tropigui.ui.document import fields

home = Path(sys.argv[1])
translation.resource = lambda *parts: home.joinpath(*parts[1:])
QLocale.setDefault(QLocale("de_DE"))
with application(home):
    window = open_window(fair())
    buttons = QDialogButtonBox(QDialogButtonBox.Cancel)
    print(buttons.buttons()[0].text())
    print(fields.title("lag"))
    print(next(iter(result_lines(window.document.solver.schedule))))
    for menu in window.menuBar().actions():
        print(menu.text())
    print(window.named["save"].text())
    try:
        make(deadline=True)
    except ValueError as error:
        print(str(error).removeprefix("deadline: "))
"""


def slots_of(message):
    return {name for _, name, _, _ in string.Formatter().parse(message) if name is not None}


def calls():
    for path in SOURCE.rglob("*.py"):
        tree = ast.parse(path.read_text("utf-8"))
        deferred = {
            id(inner)
            for node in ast.walk(tree)
            if isinstance(node, ast.FunctionDef | ast.Lambda)
            for inner in ast.walk(node)
        }
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in KEYWORDS:
                yield f"{path.relative_to(SOURCE)}:{node.lineno}", node, id(node) in deferred


def test_each_message_has_named_slots_that_its_call_fills():
    faults = []
    for place, call, is_deferred in calls():
        texts = [x.value for x in call.args[:2] if isinstance(getattr(x, "value", 0), str)]
        slots = set().union(*map(slots_of, texts))
        given = {x.arg for x in call.keywords} | ({"count"} if call.func.id == "tr_n" else set())
        if not all(map(str.isidentifier, slots)):
            faults.append(f"{place}: a slot has no name")
        if given and None not in given and slots - given:
            faults.append(f"{place}: nothing fills {slots - given}")
        if isinstance(call.args[0], ast.JoinedStr):
            faults.append(f"{place}: an f-string cannot be translated")
        if call.func.id != "N_" and not is_deferred:
            faults.append(f"{place}: translated at import, before the language is known")
    assert faults == []


@pytest.fixture
def marked_language(tmp_path):
    """A catalogue in which every message that Babel finds is itself in «guillemets»."""
    catalogue = Catalog("de")
    for _, _, message, _, _ in extract_from_dir(SOURCE, keywords=KEYWORDS):
        marked = f"«{message}»" if isinstance(message, str) else [f"«{x}»" for x in message]
        catalogue.add(message, marked)
    catalogue.fuzzy = False
    with (tmp_path / "de.po").open("wb") as stream:
        write_po(stream, catalogue)


def test_the_window_explanations_errors_and_qt_speak_it(marked_language, tmp_path, pytestconfig):
    run = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", IN_GERMAN, tmp_path],
        cwd=pytestconfig.rootpath,
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 0, run.stderr
    cancel, *ours = run.stdout.splitlines()
    assert cancel.replace("&", "") == "Abbrechen"
    assert {"«Lag»", "«&File»", "«&Save»"} <= set(ours)
    assert [line for line in ours if not line.startswith("«")] == []
