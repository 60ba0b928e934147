"""The window in other languages: no text is missed, and none is cut."""

import json
import re
import subprocess
import sys

from babel.messages.catalog import Catalog

from translations import FOLDER, source_messages, write

WORD_LISTS = ("Jan Feb", "Mon Tue", "m h d w", "em eh", "SS SF", "for after")
MARKED = re.compile("⟦.*⟧", re.DOTALL)
NO_MESSAGES = {"TropiGUI", "LaTeX", "English", "Deutsch", "Strg", "Umschalt", "min"}


def stretched(message):
    """A third longer, as most languages are, and in brackets that show where it ends."""
    if message.startswith(WORD_LISTS):
        return " ".join(word + "ж" for word in message.split())
    return f"⟦{message}{'·' * (len(message) // 3)}⟧"


def walk(tmp_path, pytestconfig, catalogues, language, *size):
    run = subprocess.run(
        [sys.executable, "-m", "tests.translation.screens", tmp_path, catalogues, language, *size],
        cwd=pytestconfig.rootpath,
        capture_output=True,
        encoding="utf-8",
    )
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def test_a_stretched_language_is_one_file_and_finds_no_missed_or_cut_text(tmp_path, pytestconfig):
    catalogue = Catalog("de")
    for message in source_messages().values():
        is_one = isinstance(message, str)
        catalogue.add(message, stretched(message) if is_one else tuple(map(stretched, message)))
    write(tmp_path / "de.po", catalogue)
    seen = walk(tmp_path, pytestconfig, tmp_path, "de")
    texts = {text.replace("&", "") for text in seen["texts"]}
    assert {"Abbrechen", "⟦Save·⟧"} <= texts  # Qt's own words follow ours.
    unmarked = (MARKED.sub("", text) for text in texts - {"Abbrechen"})
    words = {word for text in unmarked for word in re.findall(r"\b[A-Za-z]{3,}\b", text)}
    assert sorted(words - NO_MESSAGES) == []
    assert seen["cut"] == []
    assert seen["widest"] <= 1366


def test_russian_fits_a_projector(tmp_path, pytestconfig):
    seen = walk(tmp_path, pytestconfig, FOLDER, "ru", "1024", "768")
    assert {"&Сохранить", "Отмена"} <= set(seen["texts"])
    assert seen["cut"] == []
    assert seen["widest"] <= 1024
    assert seen["mark"] == ","
