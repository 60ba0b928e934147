"""How long work reports its progress and learns that it was cancelled."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called between pieces of work with the fraction done. It may raise `Cancelled`."""


class Cancelled(Exception):
    """Raised by a `Progress` callback to stop the work that called it."""


def unwatched(fraction: float) -> None:
    """The `Progress` of work that nobody watches."""


def stretch(progress: Progress, start: float, end: float) -> Progress:
    """The `Progress` of one stage, which covers `start` to `end` of the whole."""
    return lambda fraction: progress(start + fraction * (end - start))
