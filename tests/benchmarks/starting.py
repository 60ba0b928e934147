"""From starting the process to a painted window that handles events."""

import compileall
import subprocess
import sys
from functools import partial

import tropigui
from tests.benchmarks.timing import medians

# The process ends at its first idle moment after a window was painted.
UNTIL_USABLE = """
import os
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from tests.private import live_in

def leave_once_painted():
    if any(window.isExposed() for window in application.topLevelWindows()):
        application.processEvents()
        os._exit(0)

live_in(os.environ["BENCHMARK_HOME"])
application = QApplication([])
timer = QTimer(interval=1, timeout=leave_once_painted)
timer.start()
"""
OURS = "from tropigui.cli.main import main; main([]); os._exit(1)"
EMPTY = """
import pyqtgraph
plot = pyqtgraph.PlotWidget()
plot.resize(1280, 800)
plot.show()
application.exec()
os._exit(1)
"""


def start(script):
    subprocess.run([sys.executable, "-c", UNTIL_USABLE + script], check=True, capture_output=True)


def rows():
    # As installing does, and as the baseline's libraries have it.
    compileall.compile_dir(tropigui.__path__[0], quiet=1)
    ours, theirs = medians(partial(start, OURS), partial(start, EMPTY))
    yield "start to a usable window", ours, "an empty pyqtgraph window", theirs
