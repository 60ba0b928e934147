"""The set-up speaks on standard error only: standard output belongs to what it then runs."""

from __future__ import annotations

import subprocess
import sys

_STANDARD_ERROR = 2


class SetupError(Exception):
    """Says what could not be done, and what the user can do about it."""


def say(message: str) -> None:
    print(f"set-up: {message}", file=sys.stderr, flush=True)


def succeeds(command: list[str], variables: dict[str, str] | None = None) -> bool:
    """Run a step where the user can watch it."""
    status = subprocess.call(
        command, stdin=subprocess.DEVNULL, stdout=_STANDARD_ERROR, env=variables
    )
    return status == 0
