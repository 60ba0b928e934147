"""The command line by which this very copy of the program runs in another process."""

import sys
from pathlib import Path

_START = """import runpy, sys
sys.path.insert(0, sys.argv.pop(1))
runpy.run_module("tropigui", run_name="__main__")"""


def own_command(*arguments: str) -> list[str]:
    if getattr(sys, "frozen", False):
        return [sys.executable, *arguments]
    return [sys.executable, "-P", "-c", _START, str(Path(__file__).parents[2]), *arguments]
