"""`version-2.tropi` was saved by version 2, uses every field of it, and is never edited."""

import json
from pathlib import Path

import tropigui

FILE = Path(__file__).with_name("version-2.tropi")


def test_it_opens_whole_and_is_saved_in_the_current_version(tmp_path):
    tropigui.save(tropigui.load(FILE), path := tmp_path / "plan.tropi")
    assert json.loads(path.read_bytes()) == json.loads(FILE.read_bytes()) | {"version": 3}
