"""The messages of every layer: their slots are named, and each catalogue keeps them."""

import ast
import string
from pathlib import Path

import pytest
from babel.messages.catalog import Catalog

import tropigui
from translations import FOLDER, KEYWORDS, faults, read, untranslated, updated

SOURCE = Path(tropigui.__file__).parent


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


CATALOGUES = pytest.mark.parametrize("path", sorted(FOLDER.glob("*.po")), ids=lambda x: x.stem)


@CATALOGUES
def test_no_translation_loses_a_slot(path):
    assert list(faults(read(path))) == []


@pytest.mark.parametrize("text", ["Шаг", "{lenght}", "{length:dat}", "{length", "{length} {x}"])
def test_a_translation_with_wrong_slots_is_found(text):
    catalogue = Catalog("ru")
    catalogue.add("lasts {length}", text)
    assert len(list(faults(catalogue))) == 1


def test_an_update_adds_new_messages_keeps_cases_and_drops_unused_ones():
    catalogue = Catalog("ru")
    catalogue.add("day {number}", "день {number}")
    catalogue.add("day {number}", "дня {number}", context="gen")
    catalogue.add("No such message", "Нет такого")
    catalogue = updated(catalogue)
    assert catalogue.get("day {number}", "gen").string == "дня {number}"
    assert "No such message" not in catalogue
    assert catalogue.get("{amount} day").string == ["", "", ""]
    missing = untranslated(catalogue)
    assert "{amount} day" in missing and "day {number}" not in missing


@CATALOGUES
def test_every_message_is_translated(path):
    """`python packaging/translations.py update` adds the missing entries, to be filled in."""
    assert untranslated(read(path)) == []
