"""Printing answers, notes and errors, whatever the streams are."""

from __future__ import annotations

import io
import os
import re
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

from tropigui.support.errors import PlanError
from tropigui.support.translation import tr

# In a name, these would break a line or command the terminal.
_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f]")


def set_output_encoding() -> None:
    """Files and pipes get UTF-8. On Windows they would get a code page, which seldom has a θ."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            is_settled = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if is_settled else "utf-8", errors="backslashreplace")


def print_answer(lines: Iterable[str]) -> None:
    try:
        _print(lines, sys.stdout)
    except BrokenPipeError:
        pass  # The reader has had enough, as `head` does.
    except OSError as error:
        raise PlanError(
            tr("the answer cannot be written: {strerror}", strerror=error.strerror or error)
        ) from error


def print_notes(notes: Iterable[str]) -> None:
    tell(tr("note: {note}", note=note) for note in notes)


def tell(lines: Iterable[str]) -> None:
    with suppress(OSError):  # The exit status still tells.
        _print(lines, sys.stderr)


def _print(lines: Iterable[str], stream: TextIO | None) -> None:
    if stream is None:
        return
    try:
        stream.write("".join(_CONTROLS.sub(" ", line) + "\n" for line in lines))
        stream.flush()
    except OSError:
        # Else Python tries again on the way out, and changes the exit status.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
