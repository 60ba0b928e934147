"""Run the benchmarks: `python -m tests.benchmarks [NAME ...]`. Prints one Markdown table.

Each module's `rows()` yields the work, our seconds, and the baseline's name and seconds if it has
one. Each runs in a process of its own, so that none inherits another's memory or settings.
"""

import argparse
import importlib
import os
import subprocess
import sys
import tempfile

PLAIN = (
    "solving",
    "grouping",
    "kleene",
    "loading",
    "exporting",
    "starting",
    "first_uses",
    "levelling",
    "recovering",
)
WINDOWED = (
    "slider",
    "loads",
    "spending",
    "pushing",
    "panning",
    "drawing",
    "editing",
    "forecasting",
    "largest",
    "largest_outline",
    "undoing",
)


def shown(seconds):
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def print_rows(name):
    for work, ours, baseline, theirs in importlib.import_module(f"tests.benchmarks.{name}").rows():
        cells = [work, shown(ours), "", "", ""]
        if baseline:
            ratio = (
                f"{theirs / ours:.1f}× faster"
                if ours < theirs
                else f"{ours / theirs:.2f}× its time"
            )
            cells[2:] = baseline, shown(theirs), ratio
        print("| " + " | ".join(cells) + " |", flush=True)


def run_here(name):
    if name in PLAIN:
        print_rows(name)
        return
    from tests.running import application

    with application(os.environ["BENCHMARK_HOME"]):
        print_rows(name)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(PLAIN + WINDOWED)}")
    parser.add_argument("--here", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.here:
        return run_here(options.here)
    if unknown := set(options.names) - {*PLAIN, *WINDOWED}:
        parser.error(f"no such benchmark: {', '.join(unknown)}")
    print("| work | ours | baseline | its time | ratio |\n|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as home:
        environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "BENCHMARK_HOME": home}
        command = [sys.executable, "-m", "tests.benchmarks", "--here"]
        names = options.names or PLAIN + WINDOWED
        return max(subprocess.call([*command, name], env=environment) for name in names)


sys.exit(main())
