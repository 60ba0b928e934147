"""Open, edit, slide and save 100,000 tasks in the window, timing the gaps between heartbeats."""

import os
import subprocess
import sys
import time
from itertools import pairwise
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSlider

from tests.running import open_window, settle, wait_while
from tropigui.ui.document.commands.edits import set_deadline, set_field, set_objective
from tropigui.ui.document.selection import Selection

# In another process, so that making the file does not count towards the window's memory.
MAKE = """
import json, sys, tests.plans
record = tests.plans.long_record(100_000)
record = {**tests.plans.outlined(record), "version": 2} if sys.argv[2] else {**record, "version": 1}
open(sys.argv[1], "w").write(json.dumps({"format": "tropigui", **record}))
"""
WHOLE_PLAN = ("copy", "hold", "releaseAll", "together", "ungroup", "layOut", "deleteItems", "undo")


def peak_memory():
    if sys.platform == "win32":
        return "not measured"
    import resource

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return f"{peak / (2**20 if sys.platform == 'darwin' else 2**10):.0f} MB"


def steps(window, path):
    document, workspace = window.document, window.workspace
    slider = window.findChild(QSlider, "scheduleSlider")
    yield "open", lambda: window.files.load(path)
    pages = ("view-maths", "linkList", "goToGraph", "sheetAlone", "sidePanel", "explain-theta")
    for page, name in enumerate(pages):
        yield f"show {name}", window.named[name].trigger
        yield f"select, {name}", lambda p=page: document.select(Selection.of(document.plan, p))
        yield f"edit, {name}", lambda p=page: set_field(document, "links", p, "lag", "-99")
        yield f"slide, {name}", lambda: slider.setValue(slider.value() + 100)
        yield f"delete, {name}", window.named["deleteItems"].trigger
        yield f"undo, {name}", document.undo_stack.undo
    if len(document.plan.phases):
        yield "unfold", window.named["allLevels"].trigger
        yield "select a phase", lambda: document.select(Selection.of_ends(document.plan, ~10))
        for name in ("moveDown", "outdent", "indent", "level2"):
            yield name, window.named[name].trigger
    workspace.bring_up(workspace.graph)
    for name in WHOLE_PLAN:
        yield "select all", window.named["selectAll"].trigger
        yield name, window.named[name].trigger
    yield "another objective", lambda: set_objective(document, "makespan")
    yield "a deadline", lambda: set_deadline(document, "soonest")
    yield "save", window.files.save


def rows(kind=""):
    path = Path(os.environ["BENCHMARK_HOME"], "largest.tropi")
    subprocess.run([sys.executable, "-c", MAKE, path, kind], check=True)
    window, beats, stalls = open_window(), [], {}
    heart = QTimer(interval=2, timerType=Qt.PreciseTimer)
    heart.timeout.connect(lambda: beats.append(time.perf_counter()))
    heart.start()
    for name, step in steps(window, path):
        beats[:] = [time.perf_counter()]
        step()
        settle(window)
        calm = len(beats) + 20
        wait_while(lambda calm=calm: len(beats) < calm)
        stalls[name] = max(stalls.get(name, 0), *(b - a for a, b in pairwise(beats)))
    assert len(window.document.solver.current.start) == 100_000
    assert not window.isWindowModified()
    worst = max(stalls, key=stalls.get)
    work = (
        f"longest stall, 100,000 tasks in the window{kind} ({worst}; peak memory {peak_memory()})"
    )
    yield work, stalls[worst], None, None
