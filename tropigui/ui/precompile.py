"""Compiling every kernel ahead of need, in a process that takes only idle time.

A compiler in the window's own process would hold the GIL for seconds.
"""

import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from threading import Thread

from tropigui.analysis.shortening.flow_kernel import push
from tropigui.support import jit
from tropigui.support.own_process import own_command

_MODULES = (
    "maxplus.path_kernels",
    "plan.time.clock_table",
    "schedule.solver.clocked_kernel",
    "ui.graph.routing.router",
    "analysis.levelling.searches.serial_kernel",
    "analysis.risk.outlook",
    "maxplus.sparse_star",
    "maxplus.star_kernels",
)


def compile_all(for_a_window: bool) -> None:
    """Fill the cache. A window's process gives way to others, and ends with the window."""
    if for_a_window:
        Thread(target=_end_with_input, daemon=True).start()
        if hasattr(os, "nice"):
            os.nice(19)
    for name in _MODULES:
        import_module(f"tropigui.{name}")
    for kernel in sorted(jit.KERNELS, key=lambda kernel: kernel is push):
        kernel.compiled()


@contextmanager
def compiling_meanwhile() -> Iterator[None]:
    """Fill the kernels' cache while the block runs, unless it is full already."""
    # That kernel is compiled last. To look for it elsewhere would delay the window.
    if jit.caches_in_place() and push.is_cached:
        yield
        return
    child = None
    with suppress(OSError):  # Each kernel is then compiled when it is needed.
        flags = getattr(subprocess, "IDLE_PRIORITY_CLASS", 0)
        quiet = subprocess.DEVNULL
        child = subprocess.Popen(
            own_command("--compile", "-"),
            stdin=subprocess.PIPE,
            stdout=quiet,
            stderr=quiet,
            creationflags=flags,
        )
    try:
        yield
    finally:
        if child:
            child.terminate()
            child.communicate()


def _end_with_input() -> None:
    os.read(0, 1)
    os._exit(0)
