"""Each command on 300 tasks and three calendars, with no kernel compiled yet and with all."""

import compileall
import json
import shutil
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import tropigui
from tests.benchmarks.timing import medians
from tests.sites import site

COMMANDS = (
    "solve site.tropi",
    "simulate site.tropi",
    "level site.tropi out.tropi --seconds 2",
    "export site.tropi out.pdf",
    "export site.tropi out.pdf --view graph",
)


def run(folder, command, forget=False):
    for path in folder.rglob("*.sha256") if forget else ():
        path.unlink()
    words = [sys.executable, "-m", "tropigui", *command.split()]
    subprocess.run(words, cwd=folder, check=True, capture_output=True)


def rows():
    root = Path(tropigui.__file__).parents[1]
    record = site(1) | {"format": "tropigui", "version": 3, "uncertainty": [0.9, 1.3]}
    with tempfile.TemporaryDirectory() as scratch:
        cold, warm = Path(scratch, "cold"), Path(scratch, "warm")
        for folder in (cold, warm):
            for name in ("tropigui", "resources"):
                shutil.copytree(root / name, folder / name, ignore=lambda *_: ["__pycache__"])
            compileall.compile_dir(folder, quiet=1)
            (folder / "site.tropi").write_text(json.dumps(record))
        run(warm, "--compile")
        for command in COMMANDS:
            runs = partial(run, cold, command, forget=True), partial(run, warm, command)
            first, later = medians(*runs, rounds=3)
            yield f"the first `{command}` ever, 300 tasks", first, "with all compiled", later
