"""Another process that fills the kernels' cache in idle time, and ends with this one.

A compiler in this process would hold the GIL for seconds, and could not be stopped.
"""

import atexit
import os
import subprocess
from contextlib import suppress
from threading import Lock, Thread

from tropigui.support.own_process import own_command

_STARTED = Lock()


def compile_meanwhile(first: str = "-") -> None:
    """Start the process, unless that has been done. It begins with the kernel of this name."""
    if not _STARTED.acquire(blocking=False):
        return
    with suppress(OSError):  # Each kernel is then compiled here, once it is overdue.
        child = subprocess.Popen(
            own_command("--compile", first),
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "IDLE_PRIORITY_CLASS", 0),
        )
        atexit.register(child.communicate)
        atexit.register(child.terminate)


def be_the_idle_compiler() -> None:
    """Make this process give way to others, and end when the one that started it has."""
    Thread(target=_end_with_input, daemon=True).start()
    if hasattr(os, "nice"):
        os.nice(19)


def _end_with_input() -> None:
    os.read(0, 1)
    os._exit(0)
